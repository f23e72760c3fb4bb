//! Quotients of polynomials. As in Asir, nothing is cancelled until the user asks.

use std::cmp::Ordering;

use crate::context::Context;
use crate::syntax::tree::Arithmetic;
use crate::value::{Number, Polynomial, Result, Value};

#[derive(Clone)]
pub struct Fraction {
    pub numerator: Polynomial,
    /// The denominator is never zero.
    pub denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Number::ONE.into() }
    }
}

impl Fraction {
    /// Any scalar as a fraction.
    pub fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Fraction(fraction) => Some(Self::clone(fraction)),
            _ => Some(Polynomial::clone(&*value.as_polynomial()?).into()),
        }
    }

    /// `x op y` for `+ - * /`. A divisor is not zero.
    pub fn apply(op: Arithmetic, x: &Self, y: &Self, context: &Context) -> Result<Self> {
        let (a, b, c, d) = (&x.numerator, &x.denominator, &y.numerator, &y.denominator);
        let times = |f: &Polynomial, g| f.multiply(g, context);
        let numerator = match op {
            Arithmetic::Multiply => times(a, c)?,
            Arithmetic::Divide => times(a, d)?,
            _ => Polynomial::apply(op, &times(a, d)?, &times(c, b)?, context)?,
        };
        let denominator = times(b, if op == Arithmetic::Divide { c } else { d })?;
        Ok(Self { numerator, denominator })
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let numerators = self.numerator.compare(&other.numerator);
        numerators.then_with(|| self.denominator.compare(&other.denominator))
    }
}
