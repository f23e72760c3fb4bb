//! Polynomials in the parameters, on whose cells the number of real solutions is constant.
//!
//! On a segment of a comprehensive system, the rank of Hermite's form counts the distinct complex solutions, and with
//! a polynomial as its weight those at which that does not vanish. Where all these ranks are constant, the solutions move
//! continuously, and none changes its signs or leaves the reals. So the segments, and the varieties on which a rank
//! drops, must be unions of cells.
//!
//! In a plane over which the solutions are generically simple, the curves suffice, since their singular points are cells anyway.
//! At any other point each sheet of solutions has one curve over the boundary, by Abhyankar's lemma. Sheets that meet
//! share it, because a flat family is connected in codimension 1.
//!
//! Where a segment has infinitely many complex solutions, the formula's own projection is added.

use itertools::Itertools;

use super::cad::{CadRequest, Constraints};
use super::simplify::Knowledge;
use super::workspace::{Factor, Factored, Workspace};
use crate::arith::{Integer, Integers};
use crate::context::seeded_by;
use crate::error::Result;
use crate::factor::PolyMatrix;
use crate::parametric::{Case, Condition, Region, Space, unmerged_system};
use crate::poly::{Field, Generator, MonomialOrder, Ring};
use crate::solve::{Hermite, pivots};

/// A formula in unknowns and parameters.
pub struct Fibration<'a> {
    pub formula: &'a Factored,
    pub unknowns: &'a [usize],
    pub parameters: &'a [usize],
    /// They vanish wherever the formula holds.
    pub equations: Vec<Generator>,
}

/// The ideals of the varieties within a `part` on which the rank of a `form` drops, and of the part itself if its
/// rank is less than that `around` it.
fn rank_drops(
    form: &PolyMatrix<Integer>,
    part: &Region,
    around: usize,
    space: &Space,
) -> Result<Vec<Vec<Condition>>> {
    let zero = &part.variety().basis;
    let minors = pivots(form, zero, space)?;
    let mut found = Vec::from_iter((minors.len() < around).then(|| zero.to_vec()));
    if !minors.is_empty() {
        let lower = part.parts_within(
            &space.loci_of(&space.beyond(&vanishing_minors(form, &minors, zero, space)?, zero)?)?,
            space,
        )?;
        let more = |lower: &Region| match is_finite(lower, space)? {
            true => Ok(vec![lower.variety().basis.to_vec()]),
            false => rank_drops(form, lower, minors.len(), space),
        };
        found.extend(space.context.map(&lower, more)?.concat());
    }
    Ok(found)
}

/// Minors that vanish where the rank of a `form` falls below the number of its `own` pivots. One that is not the determinant
/// also vanishes by accident, but hardly where another does.
fn vanishing_minors(
    form: &PolyMatrix<Integer>,
    own: &[Condition],
    zero: &[Condition],
    space: &Space,
) -> Result<Vec<Condition>> {
    let other =
        if own.len() < form.len() { pivots(&mixed(form), zero, space)?.pop() } else { None };
    Ok(own.last().cloned().into_iter().chain(other).collect())
}

/// A congruent form, in which each vector has got small multiples of the others.
fn mixed(form: &PolyMatrix<Integer>) -> PolyMatrix<Integer> {
    let (mut rows, mut random) = (form.clone(), seeded_by(form));
    for (i, j) in (0..form.len()).cartesian_product(0..form.len()).filter(|(i, j)| i != j) {
        let factor = Integer::from(random.i32(1..=2) * if random.bool() { 1 } else { -1 });
        let plus = |own: &Condition, other: &Condition| {
            own.add(&other.scale(&factor, &Integers), &Integers)
        };
        rows[i] = rows[i].iter().zip(&rows[j]).map(|(own, other)| plus(own, other)).collect();
        rows.iter_mut().for_each(|row| row[i] = plus(&row[i], &row[j]));
    }
    rows
}

fn is_finite(part: &Region, space: &Space) -> Result<bool> {
    space.ideals().with_basis(part.variety().basis.to_vec()).is_finite()
}

/// Adds to some `conditions` until the variety of a basis `zero` is a union of their cells, which are lifted in this `order`.
fn cut_out(
    zero: &[Condition],
    conditions: &mut Vec<Condition>,
    order: &[usize],
    space: &Space,
) -> Result<()> {
    let (ideals, mut through) = (space.ideals(), Vec::new());
    for condition in conditions.iter() {
        through.extend(
            space.implies(zero, std::slice::from_ref(condition))?.then(|| condition.clone()),
        );
    }
    let is_point = ideals.with_basis(zero.to_vec()).is_finite()?;
    let mut candidates =
        zero.iter().cloned().sorted_by_key(|c| (c.total_degree(), c.len())).collect_vec();
    if is_point {
        let (ring, places) = (
            &space.ring.with_order(MonomialOrder::lex(order.len())),
            order.iter().rev().copied().collect_vec(),
        );
        candidates = ideals
            .basis_in(ring, &zero.iter().map(|c| c.select(&places)).collect_vec())?
            .iter()
            .map(|c| c.remap(order.len(), &places))
            .collect();
        // Points of a plane that lie on curves which are not upright need only their first coordinates.
        if let [_, top] = order[..]
            && ideals.with_basis(zero.to_vec()).radical_contains(
                &space.product(conditions.iter().filter(|c| c.degree(top) > 0).unique())?,
            )?
        {
            conditions.push(candidates.swap_remove(0));
            return Ok(());
        }
    }
    for candidate in candidates {
        let known = ideals.ideal(&through)?;
        if is_point && known.is_finite()? {
            break;
        } else if !known.radical_contains(&candidate)? {
            through.push(candidate.clone());
            conditions.push(candidate);
        }
    }
    Ok(())
}

impl Workspace {
    /// The factors, and the order in which the parameters are to be lifted.
    pub(super) fn boundary(&self, fibration: &Fibration) -> Result<(Vec<Factor>, Vec<usize>)> {
        let Fibration { formula, unknowns, parameters, .. } = *fibration;
        let (positions, field) =
            (&[unknowns, parameters].concat(), Field::Rationals.with_parameters(parameters.len()));
        let ring = &Ring::new(field, MonomialOrder::grevlex(unknowns.len()));
        let space = &Space::of(ring, &self.method, self);
        let (watched, mut factors): (Vec<_>, Vec<_>) = formula
            .atoms()
            .map(|atom| atom.0.clone())
            .unique()
            .partition(|f| f.holds_any(unknowns));
        let weights = watched
            .iter()
            .filter(|f| !formula.equations().contains(f))
            .map(|f| f.poly.select(positions))
            .chain([ring.one()])
            .collect_vec();
        let (equations, mut varieties) =
            (fibration.equations.iter().map(|f| f.select(positions)).collect_vec(), Vec::new());
        for Case { region, value: basis } in
            unmerged_system(&equations, ring, &Region::everything(space)?, space)?
        {
            for part in region.parts(space)? {
                let zero = &part.variety().basis;
                varieties.push(zero.to_vec());
                if is_finite(&part, space)? {
                    continue;
                } else if let Some(hermite) = Hermite::new(&basis, ring, space)? {
                    let forms = self.context.map(&weights, |weight| hermite.form(weight))?;
                    let is_plane = zero.is_empty() && parameters.len() == 2;
                    let minors = self
                        .context
                        .map(forms.iter().filter(|_| is_plane), |form| pivots(form, zero, space))?;
                    let curve = |(form, minors): (_, &Vec<_>)| {
                        space
                            .ring
                            .gcd(
                                &vanishing_minors(form, minors, zero, space)?.iter().collect_vec(),
                                self,
                            )
                            .map(|gcd| vec![gcd])
                    };
                    varieties.extend(
                        match minors.last().is_some_and(|plain| plain.len() == forms[0].len()) {
                            true => forms
                                .iter()
                                .zip(&minors)
                                .filter(|pair| !pair.1.is_empty())
                                .map(curve)
                                .try_collect()?,
                            false => self
                                .context
                                .map(&forms, |form| rank_drops(form, &part, 0, space))?
                                .concat(),
                        },
                    );
                } else {
                    let reduced = formula.map_atoms(&mut |f, signs| {
                        self.atom(
                            &space
                                .modulo_alike(&f.poly.select(positions), zero, ring)?
                                .remap(self.width(), positions),
                            signs,
                        )
                    })?;
                    factors.extend(self.shadow(
                        &self.simplified(&reduced, &Knowledge::default())?,
                        parameters,
                        unknowns,
                    )?);
                }
            }
        }
        let factors_of = |conditions: &[Condition]| {
            let all = conditions.iter().map(|c| self.factors(&c.remap(self.width(), parameters)));
            all.process_results(|all| {
                all.flat_map(|powers| powers.factors.clone()).map(|pair| pair.0).collect_vec()
            })
        };
        let (hypersurfaces, lower): (Vec<_>, Vec<_>) =
            varieties.into_iter().unique().partition(|zero| zero.len() < 2);
        factors.extend(factors_of(&hypersurfaces.concat())?);
        let request = CadRequest {
            formula: &Factored::TRUE,
            blocks: vec![parameters.to_vec()],
            others: factors.clone(),
            is_open: false,
        };
        let order = self
            .projection(&request, Constraints::None)?
            .iter()
            .map(|tier| tier.variable)
            .collect_vec();
        let places =
            order.iter().map(|v| parameters.partition_point(|other| other < v)).collect_vec();
        let mut conditions =
            factors.iter().unique().map(|f| f.poly.select(parameters)).collect_vec();
        for zero in
            lower.iter().sorted_by_key(|zero| (zero.len(), crate::parametric::complexity(zero)))
        {
            cut_out(zero, &mut conditions, &places, space)?;
        }
        Ok((factors_of(&conditions)?, order))
    }
}
