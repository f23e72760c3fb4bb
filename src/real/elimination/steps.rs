//! The choice of the next step for a conjunction under existential quantifiers.

use itertools::Itertools;

use super::substitution::Substitution;
use crate::error::Result;
use crate::logic::Signs;
use crate::real::simplify::Knowledge;
use crate::real::workspace::{Factor, Factored, Workspace};

/// A way to make a problem smaller.
pub enum EliminationStep {
    /// Put in the roots of an equation of degree at most 2.
    Solve(usize, Factor),
    /// Reduce the other equations by one.
    Reduce(usize, Factor),
    /// Take the parts of the disjunction at this place one by one.
    Split(usize),
    /// Put in the test points from one side.
    Substitute(usize, Signs),
}

/// The kinds of steps, the preferred ones first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Merit {
    /// A linear equation whose coefficient cannot vanish.
    Unconditional,
    /// A variable that a single conjunct holds.
    Isolated,
    Linear,
    /// A disjunction that has an equation in each part.
    OfEquations,
    Euclidean,
    Quadratic,
    Bounds,
    /// Any other disjunction.
    OfAnything,
}

impl Workspace {
    pub fn substitution(&self, variable: usize, direction: Signs) -> Substitution<'_> {
        Substitution { work: self, variable, direction }
    }

    /// The steps that apply to a conjunction, the best first.
    pub fn steps(
        &self,
        bound: &[usize],
        matrix: &Factored,
        known: &Knowledge,
    ) -> Result<Vec<(Merit, EliminationStep)>> {
        let (mut steps, all_known) = (Vec::new(), &known.and(matrix));
        let factors = matrix.atoms().map(|atom| atom.0).unique().collect_vec();
        let is_plain = !matrix.has_quantifier();
        for &v in bound {
            let own = factors.iter().filter(|f| f.holds(v)).collect_vec();
            // About the number of terms that the substitution of a root of `f` makes.
            let growth = |f: &Factor| {
                let terms = |g: &&&Factor| {
                    g.poly.len() as f64
                        * (f.poly.len() as f64 - 1.0)
                            .max(1.0)
                            .powf(f64::from(g.degrees[v] * f.degrees[v]).sqrt())
                        * (f.total_degree as f64).powi(2)
                };
                own.iter().filter(|g| ****g != *f).map(terms).sum::<f64>()
            };
            let is_isolated = matrix
                .conjuncts()
                .iter()
                .filter(|part| part.atoms().any(|atom| atom.0.holds(v)))
                .count()
                == 1
                && own.len() == 1;
            let equations = matrix.equations().filter(|f| f.holds(v)).collect_vec();
            let least = equations.iter().map(|f| f.degrees[v]).min();
            for &f in equations.iter().filter(|f| Some(f.degrees[v]) == least) {
                let lead = f.poly.leading_coefficient_in(v);
                let is_safe = !self.possible_signs(&lead, all_known)?.meets(Signs::ZERO);
                let (merit, step) = match f.degrees[v] {
                    1 if is_safe => (Merit::Unconditional, EliminationStep::Solve(v, f.clone())),
                    _ if !is_plain => continue,
                    1 | 2 if is_isolated => continue,
                    1 => (Merit::Linear, EliminationStep::Solve(v, f.clone())),
                    _ if equations.len() > 1 => {
                        (Merit::Euclidean, EliminationStep::Reduce(v, f.clone()))
                    }
                    2 => (Merit::Quadratic, EliminationStep::Solve(v, f.clone())),
                    _ => continue,
                };
                steps.push((
                    merit,
                    growth(f)
                        * (1 + lead.total_degree() * lead.len() as u64).pow(2) as f64
                        * if is_safe { 1.0 } else { 4.0 },
                    step,
                ));
            }
            if is_plain
                && (equations.is_empty() || is_isolated)
                && own.iter().all(|f| f.degrees[v] <= 2)
            {
                let [below, above] = [Signs::POSITIVE, Signs::NEGATIVE].map(|side| {
                    self.substitution(v, side).count(matrix).map(|count| (count, side))
                });
                let (count, side) = std::cmp::min_by_key(below?, above?, |pair| pair.0);
                let cost = count as f64
                    * (1.0
                        + own
                            .iter()
                            .map(|f| growth(f) * f64::from(f.degrees[v]).powi(3))
                            .sum::<f64>()
                            / own.len() as f64);
                steps.push((
                    if is_isolated || count == 1 { Merit::Isolated } else { Merit::Bounds },
                    cost,
                    EliminationStep::Substitute(v, side),
                ));
            }
        }
        for (place, part) in matrix
            .conjuncts()
            .iter()
            .enumerate()
            .filter(|(_, part)| matches!(part, Factored::Or(_)))
        {
            let has_equations =
                part.parts().iter().all(|branch| branch.equations().any(|f| f.holds_any(bound)));
            let without =
                part.parts().iter().filter(|branch| branch.equations().next().is_none()).count();
            steps.push((
                if has_equations { Merit::OfEquations } else { Merit::OfAnything },
                (part.parts().len() + 3 * without) as f64,
                EliminationStep::Split(place),
            ));
        }
        steps.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Ok(steps.into_iter().map(|(merit, _, step)| (merit, step)).collect())
    }

    /// Formulas whose disjunction has the same projection as `matrix`.
    pub fn branches(&self, matrix: &Factored, step: &EliminationStep) -> Result<Vec<Factored>> {
        match step {
            EliminationStep::Solve(v, equation) | EliminationStep::Reduce(v, equation) => {
                let substitution = self.substitution(*v, Signs::POSITIVE);
                let mut branches = match step {
                    EliminationStep::Solve(..) => substitution.at_roots(matrix, equation)?,
                    _ => vec![substitution.with_remainders(matrix, equation)?],
                };
                branches.push(substitution.degenerate(matrix, equation)?);
                Ok(branches)
            }
            EliminationStep::Split(place) => {
                let mut others = matrix.conjuncts().to_vec();
                let alternatives = others.remove(*place);
                Ok(alternatives
                    .parts()
                    .iter()
                    .map(|part| Factored::and(others.iter().chain([part]).cloned()))
                    .collect())
            }
            EliminationStep::Substitute(v, side) => {
                let (own, others): (Vec<_>, Vec<_>) = matrix
                    .conjuncts()
                    .iter()
                    .cloned()
                    .partition(|part| part.atoms().any(|atom| atom.0.holds(*v)));
                let is_local = own.len() <= 2;
                let (own, others) = (Factored::and(own), Factored::and(others));
                let branches: Vec<_> =
                    self.substitution(*v, *side).branches(&own)?.try_collect()?;
                let branches = if is_local { vec![Factored::or(branches)] } else { branches };
                Ok(branches
                    .into_iter()
                    .map(|branch| Factored::and([others.clone(), branch]))
                    .collect())
            }
        }
    }
}
