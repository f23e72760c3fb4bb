//! Solutions in closed form, and cases with their formulas, as script values.

use itertools::Itertools;

use super::CallRing;
use crate::arith::{Integer, Rational};
use crate::logic::Proposition;
use crate::poly::Generator;
use crate::solve::{Expression, Surd};
use crate::syntax::tree::{Comparison, Connective};
use crate::value::{
    Algebra, Asked, Formula, Nature, Number, Result, ResultKind, Value, nature_of, signs_of,
};

fn ratio(top: i64, bottom: i64) -> Rational {
    Rational::new(top.into(), bottom.into())
}

/// The root of unity that lies so many turns round the circle, in square roots if it is one of 8 or 12.
fn unity(turn: &Rational, algebra: &Algebra) -> Result<Value> {
    let degrees = Some(turn * Integer::from(360))
        .filter(Rational::is_integer)
        .and_then(|degrees| degrees.numer().as_small());
    let Some(degrees) = degrees.filter(|degrees| degrees % 30 == 0 || degrees % 45 == 0) else {
        let half_turns = turn * Integer::from(2);
        let power = algebra.power(&Value::Int(-1), &half_turns.fract().into())?;
        return if half_turns < ratio(1, 1) { Ok(power) } else { algebra.negate(&power) };
    };
    let cosine = |degrees: i64| {
        let angle = degrees.rem_euclid(360).min((-degrees).rem_euclid(360));
        let half = ratio(if angle > 90 { -1 } else { 1 }, 2).into();
        let root = |n| algebra.power(&Value::Int(n), &ratio(1, 2).into());
        let twice = match angle.min(180 - angle) {
            0 => Value::Int(2),
            30 => root(3)?,
            45 => root(2)?,
            60 => Value::ONE,
            _ => Value::ZERO,
        };
        algebra.multiply(&half, &twice)
    };
    let imaginary = algebra
        .multiply(&cosine(90 - degrees)?, &Number::complex(Number::ZERO, 1.into()).into())?;
    algebra.add(&cosine(degrees)?, &imaginary)
}

impl CallRing {
    /// The value of a polynomial whose last variables stand for these `surds`. The others are those of the ring, or none.
    fn at_surds(&self, f: &Generator, surds: &[Value], algebra: &Algebra) -> Result<Value> {
        let Some((surd, inner)) = surds.split_last() else {
            return Ok(self.export(f.remap(self.scalars.width(), &(0..f.nvars()).collect_vec())));
        };
        let (last, others) = (f.nvars() - 1, (0..f.nvars() - 1).collect_vec());
        let term = |(exponent, c): (u32, Generator)| {
            algebra.multiply(
                &self.at_surds(&c.select(&others), inner, algebra)?,
                &algebra.power(surd, &exponent.into())?,
            )
        };
        algebra.sum(f.coefficients_in(last).into_iter().map(term).try_collect()?)
    }

    pub fn export_expression(&self, expression: &Expression, algebra: &Algebra) -> Result<Value> {
        let mut surds = vec![Value::ONE; expression.surds.len()];
        let first = expression.numerator.nvars() - surds.len();
        for (index, (surd, _)) in expression
            .surds
            .iter()
            .zip(expression.needs())
            .enumerate()
            .filter(|(_, (_, is_needed))| *is_needed)
        {
            surds[index] = match surd {
                Surd::Radical { radicand, degree, turn } => {
                    let root = match self.at_surds(radicand, &surds, algebra)? {
                        Value::Int(1) => Value::ONE,
                        radicand => algebra.power(&radicand, &ratio(1, (*degree).into()).into())?,
                    };
                    algebra.multiply(&unity(turn, algebra)?, &root)?
                }
                Surd::Root { polynomial, place } => {
                    let term = |(exponent, c): (u32, Generator)| {
                        self.at_surds(&c, &surds, algebra).map(|c| (exponent, c))
                    };
                    algebra.numbered_root(
                        polynomial
                            .coefficients_in(first + index)
                            .into_iter()
                            .map(term)
                            .try_collect()?,
                        "t",
                        *place,
                    )?
                }
            };
        }
        algebra.divide(
            &self.at_surds(&expression.numerator, &surds, algebra)?,
            &self.at_surds(&expression.denominator, &surds, algebra)?,
        )
    }

    pub fn export_point(&self, point: &[Expression], algebra: &Algebra) -> Result<Value> {
        point
            .iter()
            .map(|coordinate| self.export_expression(coordinate, algebra))
            .process_results(|values| Value::list(values))
    }

    /// The formula whose atoms `export` gives. Those in constants alone are decided.
    pub(super) fn export_proposition(
        &self,
        proposition: &Proposition,
        export: &dyn Fn(&Generator) -> Value,
        algebra: &Algebra,
    ) -> Result<std::rc::Rc<Formula>> {
        let (parts, connective) = match proposition {
            Proposition::And(parts) => (parts, Connective::And),
            Proposition::Or(parts) => (parts, Connective::Or),
            Proposition::Quantified(..) => unreachable!("no result holds a quantifier"),
            Proposition::Atom(f, signs) => {
                let comparison = Comparison::ALL
                    .into_iter()
                    .find(|&own| signs_of(own) == *signs)
                    .expect("an atom is a comparison");
                let side = export(f);
                if nature_of(&side) == Nature::Free {
                    return Ok(Formula::Atom(side, comparison).into());
                }
                let asked = if signs.is_ordered() { Asked::Order } else { Asked::Equality };
                return Ok(Formula::constant(comparison.holds(algebra.compare(
                    &side,
                    &Value::ZERO,
                    Some(asked),
                )?)));
            }
        };
        let parts: Vec<_> = parts
            .iter()
            .map(|part| self.export_proposition(part, export, algebra))
            .try_collect()?;
        let decisive = parts.iter().find(|part| part.truth() == Some(connective == Connective::Or));
        Ok(decisive.cloned().unwrap_or_else(|| Formula::join(connective, parts)))
    }

    /// A list `[formula, result]` for each case that can occur. The propositions are about the generators of the field.
    pub fn export_outcomes<T>(
        &self,
        cases: Vec<(Proposition, T)>,
        export: impl Fn(T) -> Result<Value>,
        algebra: &Algebra,
    ) -> Result<Vec<Value>> {
        let mut outcomes = Vec::new();
        for (proposition, result) in cases {
            let formula = self.export_proposition(
                &proposition,
                &|c| self.export(self.scalars.lifted(c)),
                algebra,
            )?;
            if formula.truth() != Some(false) {
                outcomes.push(
                    self.known_as(ResultKind::Outcome, [Value::Formula(formula), export(result)?]),
                );
            }
        }
        Ok(outcomes)
    }
}
