//! The router of quantifier elimination.
//!
//! A universal block is the negation of an existential one. That is simplified, and split into its alternatives and its
//! independent parts. What is left takes the best of the `steps`, unless it is small enough for a cylindrical decomposition or
//! has finitely many points. At the first choice, the steps take turns with the other methods.

mod equations;
mod guess;
mod steps;
mod substitution;

use itertools::Itertools;

use self::steps::{EliminationStep, Merit};
use super::simplify::Knowledge;
use super::workspace::{Contender, Factored, Workspace, variables_of};
use crate::error::Result;
use crate::logic::{Quantifier, Signs};
use crate::solve::Count;

/// The work that may go into finding that a conjunction has finitely many points.
const POINTS_WORK: u64 = 30 << 20;
/// Up to so many variables, a decomposition is tried first, with this much work.
const FEW_VARIABLES: usize = 3;
const FEW_VARIABLES_WORK: u64 = 8 << 20;
/// Up to so many variables a decomposition takes turns with the steps, and up to so many free ones counting does.
const MOST_DECOMPOSED: usize = 8;
const MOST_COUNTED: usize = 3;

/// How a search goes about it.
#[derive(Clone, Copy)]
struct Tactics {
    /// Whether values are tried for bound variables, beside the complete search.
    guesses: bool,
    /// Whether other searches take turns with this one.
    has_rivals: bool,
}

/// The conjuncts in groups that share none of the `linking` variables.
pub(super) fn independent_parts(conjuncts: &[Factored], linking: &[usize]) -> Vec<Factored> {
    let mut groups: Vec<(Vec<usize>, Vec<Factored>)> = Vec::new();
    for part in conjuncts {
        let mut own = (
            variables_of([part]).into_iter().filter(|v| linking.contains(v)).collect_vec(),
            vec![part.clone()],
        );
        let variables = own.0.clone();
        for (variables, parts) in
            groups.extract_if(.., |group| group.0.iter().any(|v| variables.contains(v)))
        {
            own.0.extend(variables);
            own.1.extend(parts);
        }
        groups.push(own);
    }
    groups.into_iter().map(|group| Factored::and(group.1)).collect()
}

/// The formula without the existential quantifiers that no other encloses, whose variables join the `bound` ones.
fn opened(formula: Factored, bound: &mut Vec<usize>) -> Factored {
    match formula {
        Factored::Quantified(Quantifier::Exists, variables, body) => {
            bound.extend(variables);
            opened(*body, bound)
        }
        Factored::And(parts) => Factored::and(parts.into_iter().map(|part| opened(part, bound))),
        Factored::Or(parts) => Factored::or(parts.into_iter().map(|part| opened(part, bound))),
        other => other,
    }
}

impl Workspace {
    /// A short formula without quantifiers that is equivalent wherever all that is `known` holds.
    pub fn eliminated(&self, formula: &Factored, known: &Knowledge) -> Result<Factored> {
        let tactics = Tactics { guesses: true, has_rivals: false };
        self.without_quantifiers(&self.simplified(formula, known)?, known, tactics)
    }

    fn without_quantifiers(
        &self,
        formula: &Factored,
        known: &Knowledge,
        tactics: Tactics,
    ) -> Result<Factored> {
        match formula {
            _ if !formula.has_quantifier() => Ok(formula.clone()),
            Factored::Quantified(Quantifier::Exists, bound, body) => {
                self.tidied(&self.exists(bound, body, known, tactics)?, known)
            }
            Factored::And(parts) => {
                let (quantified, plain): (Vec<_>, Vec<_>) =
                    parts.iter().cloned().partition(Factored::has_quantifier);
                let mut found = Factored::and(plain);
                for part in quantified.iter().sorted_by_key(|part| variables_of([*part]).len()) {
                    let known = &known.and(&found);
                    let more =
                        self.without_quantifiers(&self.simplified(part, known)?, known, tactics)?;
                    found = Factored::and([found, more]);
                    if found.truth() == Some(false) {
                        break;
                    }
                }
                self.simplified(&found, known)
            }
            _ => self
                .without_quantifiers(&formula.clone().negated(), known, tactics)
                .map(Factored::negated),
        }
    }

    /// The formula that the `matrix` holds for some values of the `bound` variables.
    fn exists(
        &self,
        bound: &[usize],
        matrix: &Factored,
        known: &Knowledge,
        tactics: Tactics,
    ) -> Result<Factored> {
        let mut bound = bound.to_vec();
        let matrix = &self.simplified(&opened(matrix.clone(), &mut bound), known)?;
        let occurring = variables_of([matrix]);
        bound.retain(|v| occurring.contains(v));
        let bound = &bound[..];
        if bound.is_empty() {
            return self.without_quantifiers(matrix, known, tactics);
        } else if let Factored::Or(parts) = matrix {
            return self.exists_any(bound, parts.clone(), known, tactics);
        }
        let (inside, outside): (Vec<_>, Vec<_>) = matrix
            .conjuncts()
            .iter()
            .cloned()
            .partition(|part| part.atoms().any(|atom| atom.0.holds_any(bound)));
        if !outside.is_empty() {
            let outside = self.without_quantifiers(&Factored::and(outside), known, tactics)?;
            if self.is_refuted(&outside, known)? {
                return Ok(Factored::FALSE);
            }
            let inside =
                self.exists(bound, &Factored::and(inside), &known.and(&outside), tactics)?;
            return Ok(Factored::and([outside, inside]));
        }
        let parts = independent_parts(&inside, bound);
        if parts.len() > 1 {
            let own = |part: Factored| part.quantified(Quantifier::Exists, bound.to_vec());
            return self.without_quantifiers(
                &Factored::and(parts.into_iter().map(own)),
                known,
                tactics,
            );
        }
        let steps = self.steps(bound, matrix, known)?;
        if let Some((Merit::Unconditional, step @ EliminationStep::Solve(v, equation))) =
            steps.first()
            && (equation.poly.leading_coefficient_in(*v).is_constant() || matrix.has_quantifier())
        {
            return self.exists(bound, &self.branches(matrix, step)?[0], known, tactics);
        } else if matrix.has_quantifier() {
            return self.exists(
                bound,
                &self.without_quantifiers(matrix, known, tactics)?,
                known,
                tactics,
            );
        }
        for &v in bound {
            if let Some(lower) = self.substitution(v, Signs::POSITIVE).deflated(matrix)? {
                return self.exists(bound, &lower, known, tactics);
            }
        }
        self.routed(bound, matrix, known, tactics, steps.first())
    }

    /// As [`Self::exists`], for a connected conjunction without quantifiers, and the best `step` for it.
    fn routed(
        &self,
        bound: &[usize],
        matrix: &Factored,
        known: &Knowledge,
        tactics: Tactics,
        step: Option<&(Merit, EliminationStep)>,
    ) -> Result<Factored> {
        let variables = variables_of([matrix]);
        let (given, free) = (
            &known.about(&variables),
            &variables.iter().copied().filter(|v| !bound.contains(v)).collect_vec(),
        );
        let by_cylinders = move |work: &Self| work.by_cylinders(bound, matrix, known, false);
        let by_step = move |work: &Self, tactics| match step {
            Some((_, step)) => work.exists_any(bound, work.branches(matrix, step)?, known, tactics),
            None => by_cylinders(work),
        };
        if variables.len() == 1 {
            return by_cylinders(self);
        } else if step.is_some_and(|step| step.0 <= Merit::Isolated) {
            return by_step(self, tactics);
        } else if let Some(Some(found)) = self.within(POINTS_WORK, |work| {
            work.by_points(bound, &Factored::and([matrix.clone(), given.clone()]))
        })? {
            return Ok(found);
        } else if variables.len() <= FEW_VARIABLES
            && let Some(found) = self.within(FEW_VARIABLES_WORK, by_cylinders)?
        {
            return Ok(found);
        }
        let (own, assumed) = (matrix.equations().count(), given.equations().count());
        // Where the free variables have finitely many values, finitely many witnesses may do.
        let guesses = tactics.guesses && assumed >= free.len() && own + assumed < variables.len();
        let inner = Tactics { has_rivals: true, guesses: tactics.guesses && !guesses };
        let mut contenders: Vec<Contender<Factored>> =
            vec![(2, Box::new(move |work| by_step(work, inner)))];
        if !tactics.has_rivals && own + assumed >= 2 {
            contenders.push((
                2,
                Box::new(move |work| {
                    work.exists_any(bound, work.by_components(bound, matrix, given)?, known, inner)
                }),
            ));
        }
        if !tactics.has_rivals && step.is_some() && variables.len() <= MOST_DECOMPOSED {
            contenders.push((1, Box::new(by_cylinders)));
        }
        if (!tactics.has_rivals || step.is_none())
            && own >= bound.len()
            && (1..=MOST_COUNTED).contains(&free.len())
        {
            let has_solutions = |count| count != Count::Finite(0);
            contenders.push((
                1,
                Box::new(move |work| {
                    work.by_counting(bound, matrix, &known.about(free), has_solutions)?
                        .formula_for(&true, work)
                }),
            ));
        }
        if step.is_none() && bound.len() == 1 && own > 0 && free.len() > MOST_COUNTED {
            let solvable = |cases: Vec<(Factored, Count)>| {
                Ok(Factored::or(
                    cases.into_iter().filter(|case| case.1 != Count::Finite(0)).map(|case| case.0),
                ))
            };
            contenders.push((
                1,
                Box::new(move |work| {
                    work.by_signatures(bound, matrix)?.map_or_else(|| by_cylinders(work), solvable)
                }),
            ));
        }
        if guesses {
            contenders.push((1, Box::new(move |work| work.guessed(bound, matrix, known))));
        }
        if contenders.len() == 1 { by_step(self, tactics) } else { self.race(contenders) }
    }

    /// As [`Self::exists`], for a disjunction. Each branch may assume that the earlier ones fail.
    fn exists_any(
        &self,
        bound: &[usize],
        branches: Vec<Factored>,
        known: &Knowledge,
        tactics: Tactics,
    ) -> Result<Factored> {
        let mut found = Factored::FALSE;
        for branch in branches {
            let more =
                self.exists(bound, &branch, &known.and(&found.clone().negated()), tactics)?;
            if more.truth() != Some(false) {
                found = self.tidied(&Factored::or([found, more]), known)?;
            }
            if found.truth() == Some(true) {
                break;
            }
        }
        Ok(found)
    }
}
