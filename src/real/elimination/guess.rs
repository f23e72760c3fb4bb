//! The search for a witness, by putting in small numbers for some of the bound variables.

use itertools::Itertools;

use super::Tactics;
use crate::arith::Rational;
use crate::context::{Random, seeded_by};
use crate::error::Result;
use crate::real::cad::{Ordinate, Sample};
use crate::real::simplify::Knowledge;
use crate::real::workspace::{Factored, Workspace, variables_of};

/// The work that the first attempts get. Every so often it doubles.
const FIRST_BUDGET: u64 = 2 << 20;
const ATTEMPTS_PER_BUDGET: u64 = 24;

/// A number whose size and denominator are mostly small, and more so in early attempts.
fn small_number(attempt: u64, random: &mut Random) -> Rational {
    let (reach, denominator) =
        (random.u64(1..=2 + attempt / 4) as i64, random.u64(1..=1 + attempt / 3) as i64);
    if random.u8(..3) == 0 {
        Rational::default()
    } else {
        Rational::new(
            random.i64(-reach..=reach).into(),
            denominator.min(random.i64(1..=denominator + 2)).into(),
        )
    }
}

impl Workspace {
    /// The formula with a number in place of a variable.
    fn with_value(
        &self,
        formula: &Factored,
        variable: usize,
        value: &Rational,
    ) -> Result<Factored> {
        let point = Sample::default().with(variable, Ordinate::Rational(value.clone()));
        self.substituted(formula, variable, |f, signs| {
            self.atom(&point.specialised(&f.poly, self)?, signs)
        })
    }

    /// Values for some of the `bound` variables, and the condition for a solution with them, unless that takes too long.
    fn attempt(
        &self,
        attempt: u64,
        bound: &[usize],
        matrix: &Factored,
        known: &Knowledge,
    ) -> Result<Option<(Sample, Factored)>> {
        let mut random = seeded_by(&(matrix, attempt));
        self.spend(10_000)?;
        self.within(FIRST_BUDGET << (attempt / ATTEMPTS_PER_BUDGET).min(30), |work| {
            let (mut rest, mut values, freedom) =
                (matrix.clone(), Sample::default(), random.usize(..3));
            for _ in 0..4 * bound.len() {
                let open =
                    variables_of([&rest]).into_iter().filter(|v| bound.contains(v)).collect_vec();
                let is_solved = |v: &usize| rest.equations().any(|f| f.variables == [*v]);
                let Some(&variable) =
                    random.choice(open.iter().filter(|v| !is_solved(v)).collect_vec())
                else {
                    break;
                };
                if !values.0.is_empty() && open.len() <= rest.equations().count() + freedom {
                    break;
                }
                let value = small_number(attempt, &mut random);
                let narrower =
                    work.simplified(&work.with_value(&rest, variable, &value)?, known)?;
                if narrower.truth() != Some(false) {
                    (rest, values) = (narrower, values.with(variable, Ordinate::Rational(value)));
                }
            }
            let tactics = Tactics { guesses: false, has_rivals: true };
            Ok((
                values,
                work.exists(
                    &variables_of([&rest]).into_iter().filter(|v| bound.contains(v)).collect_vec(),
                    &rest,
                    known,
                    tactics,
                )?,
            ))
        })
    }

    /// The constant true, once witnesses are found for all that is `known` allows. Until then it does not end.
    pub(super) fn guessed(
        &self,
        bound: &[usize],
        matrix: &Factored,
        known: &Knowledge,
    ) -> Result<Factored> {
        let (mut attempts, mut found) = (0.., Factored::FALSE);
        while let Some(attempt) = attempts.next().filter(|_| found.truth() != Some(true)) {
            if let Some((_, more)) = self
                .attempt(attempt, bound, matrix, known)?
                .filter(|pair| pair.1.truth() != Some(false))
            {
                found = self.tidied(&Factored::or([found, more]), known)?;
            }
        }
        Ok(found)
    }

    /// Values for one or more of the `open` variables that extend to a solution. Without any it does not end.
    pub fn guessed_values(&self, open: &[usize], formula: &Factored) -> Result<Sample> {
        let (variables, known) = (&variables_of([formula]), &Knowledge::default());
        let attempts = (0..).map(|attempt| self.attempt(attempt, variables, formula, known));
        let is_new = |values: &Sample| values.0.iter().any(|pair| open.contains(&pair.0));
        attempts.process_results(|attempts| {
            attempts
                .flatten()
                .find(|(values, rest)| rest.truth() == Some(true) && is_new(values))
                .map(|pair| pair.0)
                .unwrap_or_default()
        })
    }
}
