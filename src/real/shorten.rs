//! Shorter formulas by cylindrical decomposition, within budgets of work.

use itertools::Itertools;

use super::elimination::independent_parts;
use super::simplify::Knowledge;
use super::workspace::{Factored, Workspace, variables_of};
use crate::error::Result;
use crate::logic::Quantifier;

/// The work that may go into refuting a branch's conditions in up to three variables.
const REFUTATION_WORK: u64 = 2 << 20;
/// The work that may go into shortening an intermediate result, by its number of variables.
const TIDYING_WORK: [u64; 4] = [0, u64::MAX, 100 << 20, 10 << 20];

/// What makes a formula long.
fn length(formula: &Factored) -> (usize, u64) {
    (
        formula.atoms().count(),
        formula.atoms().map(|atom| atom.0.total_degree + atom.0.poly.len() as u64).sum(),
    )
}

impl Workspace {
    /// Whether the formula is quickly seen to contradict what is `known`.
    pub(super) fn is_refuted(&self, formula: &Factored, known: &Knowledge) -> Result<bool> {
        let variables = variables_of([formula]);
        if variables.is_empty() || variables.len() > 3 {
            return Ok(formula.truth() == Some(false));
        }
        let whole = Factored::and([formula.clone(), known.about(&variables)]);
        let outcome = self.within(REFUTATION_WORK, |work| {
            work.by_cylinders(&variables, &whole, &Knowledge::default(), false)
        })?;
        Ok(outcome.is_some_and(|outcome| outcome.truth() == Some(false)))
    }

    /// An intermediate result, shortened as far as that is quick.
    pub(super) fn tidied(&self, formula: &Factored, known: &Knowledge) -> Result<Factored> {
        let formula = self.simplified(formula, known)?;
        let Some(&budget) =
            TIDYING_WORK.get(variables_of([&formula]).len()).filter(|_| formula.truth().is_none())
        else {
            return Ok(formula);
        };
        let other = self.within(budget, |work| work.by_cylinders(&[], &formula, known, false))?;
        Ok(other.filter(|other| length(other) <= length(&formula)).unwrap_or(formula))
    }

    /// A final result, shortened as far as this `budget` of work allows for each attempt.
    pub fn shortened(
        &self,
        formula: &Factored,
        known: &Knowledge,
        budget: u64,
    ) -> Result<Factored> {
        let mut formula = self.simplified(formula, known)?;
        let (variables, parts) = (variables_of([&formula]), formula.conjuncts());
        let groups = independent_parts(parts, &variables);
        if formula.atoms().count() <= 1 && variables.len() != 1 {
            return Ok(formula);
        } else if groups.len() > 1 {
            return groups
                .iter()
                .map(|group| self.shortened(group, known, budget))
                .process_results(|groups| Factored::and(groups));
        }
        for is_thorough in [false, true, true] {
            match self
                .within(budget, |work| work.by_cylinders(&[], &formula, known, is_thorough))?
            {
                Some(other) if length(&other) < length(&formula) => formula = other,
                None if !is_thorough => {
                    return self.shortened_in_parts(&formula, known, budget / 4);
                }
                _ if is_thorough => break,
                _ => {}
            }
        }
        Ok(formula)
    }

    /// Drops the parts that the others make needless, and shortens the rest by the atoms beside them.
    fn shortened_in_parts(
        &self,
        formula: &Factored,
        known: &Knowledge,
        budget: u64,
    ) -> Result<Factored> {
        let mut parts = match formula {
            Factored::And(parts) => parts.clone(),
            Factored::Or(_) => {
                return self
                    .shortened_in_parts(&formula.clone().negated(), known, budget)
                    .map(Factored::negated);
            }
            _ => return Ok(formula.clone()),
        };
        let share = budget / parts.len().max(1) as u64;
        for index in (0..parts.len()).rev().filter(|_| share > 1 << 18) {
            let part = parts.remove(index);
            let beside = &known.and(&Factored::and(
                parts.iter().filter(|other| other.as_atom().is_some()).cloned(),
            ));
            let failure = Factored::and(parts.iter().cloned().chain([part.clone().negated()]));
            let failure = Factored::and([known.about(&variables_of([&failure])), failure]);
            let variables = variables_of([&failure]);
            let can_fail = self.within(share, |work| {
                work.eliminated(
                    &failure.quantified(Quantifier::Exists, variables),
                    &Knowledge::default(),
                )
            })?;
            if can_fail.is_none_or(|outcome| outcome.truth() != Some(false)) {
                parts.insert(index, self.shortened(&part, beside, share)?);
            }
        }
        self.simplified(&Factored::and(parts), known)
    }
}
