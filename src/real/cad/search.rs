//! Walks over the cells on which a formula holds. A cell is not lifted once its signs decide the formula ([CH91]).

use itertools::Itertools;

use super::ordinate::Ordinate;
use super::projection::CadRequest;
use super::sample::Sample;
use super::stack::{Address, Cylinders, SignedCell, Stack};
use crate::arith::Rational;
use crate::error::Result;
use crate::logic::Proposition;
use crate::real::workspace::{Factored, Workspace};

impl Cylinders {
    /// The stack over `base` that is fine enough for a formula, and the places of that formula's factors in it.
    pub fn stack_for(
        &self,
        formula: &Proposition<Address>,
        base: &SignedCell,
        work: &Workspace,
    ) -> Result<(Stack, Vec<usize>)> {
        let own = formula
            .atoms()
            .filter(|atom| atom.0.0 == base.level())
            .map(|atom| atom.0.1)
            .unique()
            .collect_vec();
        let is_last = formula.atoms().all(|atom| atom.0.0 <= base.level());
        Ok((self.stack(base, |place| !is_last || own.contains(&place), work)?, own))
    }

    /// Shows `visit` cells over `base` that meet each connected component of the formula's solutions there, until it
    /// answers true. Tells whether it did.
    pub fn visit_solutions(
        &self,
        formula: &Proposition<Address>,
        base: &SignedCell,
        work: &Workspace,
        visit: &mut dyn FnMut(&SignedCell) -> bool,
    ) -> Result<bool> {
        let formula = base.rest_of(formula)?;
        if let Some(truth) = formula.truth() {
            return Ok(truth && visit(base));
        }
        let ((stack, own), tier) =
            (self.stack_for(&formula, base, work)?, &self.tiers[base.level()]);
        let slices = stack.slices.iter().enumerate();
        let needed = slices.filter(|(_, slice)| {
            stack.is_constrained
                || slice.roots_of.is_empty()
                || slice.roots_of.iter().any(|&place| tier.is_closed[place])
        });
        for (done, (index, _)) in needed
            .sorted_by_key(|(_, slice)| (slice.value.complexity(), slice.roots_of.len()))
            .enumerate()
        {
            if base.level() == 0 {
                work.progress(|| format!("lifting cell {} of {}", done + 1, stack.slices.len()));
            }
            if self.visit_solutions(
                &formula,
                &self.lifted(base, &stack, index, &own, work)?,
                work,
                visit,
            )? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Workspace {
    /// The formula with the truth at the `point` in place of each atom that holds none of the `open` variables.
    pub fn decided_at(
        &self,
        point: &Sample,
        formula: &Factored,
        open: &[usize],
    ) -> Result<Factored> {
        formula.map_atoms(&mut |f, signs| match f.holds_any(open) {
            true => Ok(Factored::Atom(f.clone(), signs)),
            false => Ok(Factored::constant(signs.meets(point.sign(&f.poly, true, self)?.into()))),
        })
    }
    /// Points that meet each connected component of the formula's solutions in these `variables`, each with the
    /// dimension of its cell. They are all the solutions if those are finitely many, and are rational if they form an open set.
    pub fn cell_samples(
        &self,
        formula: &Factored,
        variables: &[usize],
    ) -> Result<Vec<(Sample, usize)>> {
        self.cell_samples_over(&Sample::default(), formula, variables)
    }

    /// As [`Self::cell_samples`], where the other variables have the values of the `base`.
    pub fn cell_samples_over(
        &self,
        base: &Sample,
        formula: &Factored,
        variables: &[usize],
    ) -> Result<Vec<(Sample, usize)>> {
        let formula = &self.decided_at(base, formula, variables)?;
        let is_open = formula.atoms().all(|atom| atom.1.is_strict());
        self.decomposed(
            &CadRequest { formula, blocks: vec![variables.to_vec()], others: Vec::new(), is_open },
            |cylinders| {
                let mut samples = Vec::new();
                cylinders.visit_solutions(
                    &cylinders.addressed(formula)?,
                    &SignedCell { sample: base.clone(), ..SignedCell::default() },
                    self,
                    &mut |place| {
                        let zeros = cylinders.tiers[place.level()..]
                            .iter()
                            .map(|tier| (tier.variable, Ordinate::Rational(Rational::default())));
                        samples.push((
                            Sample(place.sample.0.iter().cloned().chain(zeros).collect()),
                            place.dimension + variables.len() - place.level(),
                        ));
                        false
                    },
                )?;
                Ok(samples)
            },
        )
    }
}
