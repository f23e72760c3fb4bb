//! The number of real solutions, for all values of the parameters.
//!
//! The count is constant on each cell of a decomposition of the parameters that respects the `boundary`. It is taken at
//! the cell's sample, by solving a lex basis there.

use itertools::Itertools;

use super::boundary::Fibration;
use super::cad::{Address, CadRequest, Cylinders, Judge, Sample, SignTable, SignedCell};
use super::simplify::Knowledge;
use super::workspace::{Factored, Workspace, variables_of};
use crate::error::Result;
use crate::logic::{Proposition, Signs};
use crate::poly::{Generator, MonomialOrder};
use crate::solve::Count;

/// The most products that stand for the equations of a disjunction.
const MOST_PRODUCTS: usize = 64;

const SATURATION_WORK: u64 = 200 << 20;

impl Workspace {
    /// Polynomials that vanish wherever the formula holds.
    fn implied_ideal(&self, formula: &Factored) -> Result<Vec<Generator>> {
        let inner: Vec<_> =
            formula.parts().iter().map(|part| self.implied_ideal(part)).try_collect()?;
        match formula {
            Factored::Atom(f, Signs::ZERO) => Ok(vec![f.poly.clone()]),
            Factored::And(_) => Ok(inner.concat()),
            Factored::Or(_) => inner.iter().try_fold(vec![self.number(1)], |products, own| {
                products
                    .iter()
                    .cartesian_product(own)
                    .take(MOST_PRODUCTS)
                    .map(|(f, g)| self.mul(f, g))
                    .collect()
            }),
            _ => Ok(Vec::new()),
        }
    }

    /// As [`Self::implied_ideal`], without the components on which the formula is seen to fail, if those are quickly found.
    fn saturated_ideal(&self, formula: &Factored, unknowns: &[usize]) -> Result<Vec<Generator>> {
        let equations = self.implied_ideal(formula)?;
        let saturated = |work: &Self| {
            let whole = work.ideals(&work.ring).ideal(&equations)?;
            let mut nonzero = formula
                .conjuncts()
                .iter()
                .filter_map(Factored::as_atom)
                .filter(|(f, signs)| signs.is_strict() && f.holds_any(unknowns));
            let ideal =
                nonzero.try_fold(whole.clone(), |ideal, (f, _)| ideal.saturation_by(&f.poly))?;
            Ok((ideal != whole).then(|| ideal.into_basis()))
        };
        Ok(self.within(SATURATION_WORK, saturated)?.flatten().unwrap_or(equations))
    }

    /// The number of solutions over a point of the parameters and of the first unknowns, unless the `levels` leave one open.
    ///
    /// Each level has the members of a lex basis with one main unknown, by ascending degree. The first whose leading
    /// coefficient does not vanish generates the others there ([FGT01]).
    fn count_along(
        &self,
        levels: &[(usize, Vec<Generator>)],
        rest: &Factored,
        point: &Sample,
    ) -> Result<Option<usize>> {
        let rest =
            self.decided_at(point, rest, &levels.iter().map(|level| level.0).collect_vec())?;
        let Some(((v, members), later)) =
            levels.split_first().filter(|_| rest.truth() != Some(false))
        else {
            return Ok(Some(usize::from(rest.truth() == Some(true))));
        };
        let leads = members.iter().map(|g| point.vanishes(&g.leading_coefficient_in(*v), self));
        let generator = leads.process_results(|mut leads| leads.position(|vanishes| !vanishes))?;
        let tested = if generator.is_some() { &[] } else { &members[..] };
        let roots = members[generator.unwrap_or(0)..].iter().map(|g| point.roots(g, *v, self));
        let Some(roots) = roots.process_results(|roots| roots.flatten().next())? else {
            return Ok(None);
        };
        let mut count = 0;
        for point in roots.into_iter().map(|root| point.with(*v, root)) {
            if tested
                .iter()
                .map(|g| point.vanishes(g, self))
                .process_results(|mut zeros| zeros.all(|is_zero| is_zero))?
            {
                let Some(more) = self.count_along(later, &rest, &point)? else { return Ok(None) };
                count += more;
            }
        }
        Ok(Some(count))
    }

    /// The number of solutions over a point of the parameters, by a decomposition of the fibre.
    fn count_in_cells(&self, fibration: &Fibration, point: &Sample) -> Result<Count> {
        let formula = fibration
            .formula
            .map_atoms(&mut |f, signs| self.atom(&point.specialised(&f.poly, self)?, signs))?;
        let samples = self.cell_samples_over(
            point,
            &self.simplified(&formula, &Knowledge::default())?,
            fibration.unknowns,
        )?;
        Ok(if samples.iter().any(|sample| sample.1 > 0) {
            Count::Infinite
        } else {
            Count::Finite(samples.len())
        })
    }

    /// The formula and its unknowns without those that a linear equation determines.
    pub(super) fn without_linear_unknowns(
        &self,
        formula: &Factored,
        unknowns: &[usize],
    ) -> Result<(Factored, Vec<usize>)> {
        let (mut formula, mut unknowns) =
            (self.simplified(formula, &Knowledge::default())?, unknowns.to_vec());
        loop {
            let solved = formula.equations().cartesian_product(&unknowns).filter(|(f, v)| {
                f.degrees[**v] == 1 && f.poly.leading_coefficient_in(**v).is_constant()
            });
            let Some((equation, &v)) = solved.min() else { return Ok((formula, unknowns)) };
            formula = self.simplified(
                &self.substitution(v, Signs::POSITIVE).at_roots(&formula, equation)?[0],
                &Knowledge::default(),
            )?;
            unknowns.retain(|&other| other != v);
        }
    }

    /// What `outcome` makes of the number of solutions in the `unknowns`, on each cell of the other variables where `given` holds.
    pub fn by_counting<T: Clone + Eq + std::hash::Hash + Send + Sync>(
        &self,
        unknowns: &[usize],
        formula: &Factored,
        given: &Factored,
        outcome: fn(Count) -> T,
    ) -> Result<SignTable<T>> {
        let (formula, unknowns) = &self.without_linear_unknowns(formula, unknowns)?;
        let parameters = &variables_of([formula, given])
            .into_iter()
            .filter(|v| !unknowns.contains(v))
            .collect_vec();
        let fibration = &Fibration {
            formula,
            unknowns,
            parameters,
            equations: self.saturated_ideal(formula, unknowns)?,
        };
        let (others, order) =
            if parameters.is_empty() { Default::default() } else { self.boundary(fibration)? };
        let positions = &[&unknowns[..], parameters].concat();
        let ring = &self.ring.with_order(
            MonomialOrder::lex(unknowns.len()).then(&MonomialOrder::grevlex(parameters.len())),
        );
        let basis = self.ideals(ring).basis_in(
            ring,
            &fibration.equations.iter().map(|f| f.select(positions)).collect_vec(),
        )?;
        let mut members = basis
            .iter()
            .map(|g| {
                (
                    g.main_variable().filter(|&v| v < unknowns.len()),
                    g.remap(self.width(), positions),
                )
            })
            .into_group_map();
        let levels = (0..unknowns.len())
            .rev()
            .map(|v| (unknowns[v], members.remove(&Some(v)).unwrap_or_default()))
            .collect_vec();
        let conditions: Vec<_> =
            members.values().flatten().map(|f| self.atom(f, Signs::ZERO)).try_collect()?;
        let unsettled = formula
            .conjuncts()
            .iter()
            .filter(|part| part.as_atom().is_none_or(|atom| atom.1 != Signs::ZERO));
        let rest = Factored::and(conditions.into_iter().chain(unsettled.cloned()));
        let count = |_: &Cylinders, _: &Proposition<Address>, place: &SignedCell, work: &Self| {
            if place.level() < parameters.len() {
                return Ok(None);
            }
            let count = work.count_along(&levels, &rest, &place.sample)?;
            count
                .map_or_else(
                    || work.count_in_cells(fibration, &place.sample),
                    |count| Ok(Count::Finite(count)),
                )
                .map(|count| Some(outcome(count)))
        };
        let necessary = formula
            .conjuncts()
            .iter()
            .filter(|part| !part.atoms().any(|atom| atom.0.holds_any(unknowns)));
        let request = CadRequest {
            formula: &Factored::and(necessary.chain([given]).cloned()),
            blocks: order.into_iter().map(|v| vec![v]).collect(),
            others,
            is_open: false,
        };
        self.partition(
            request,
            &Judge {
                free: parameters.len(),
                given,
                otherwise: outcome(Count::Finite(0)),
                is_thorough: false,
                outcome: &count,
            },
        )
    }
}
