//! Comparison by value, where the written form does not tell.
//!
//! Algebraic numbers are compared exactly. Other constants are evaluated ever more precisely, until the
//! difference stands clear of its rounding errors; if it never does, that is an error.

use std::cmp::Ordering;

use itertools::Itertools;

use super::nature::{nature_of, related};
use crate::arith::{Integer, Rational};
use crate::context::seeded_by;
use crate::roots::AlgebraicNumber;
use crate::syntax::tree::Arithmetic::Divide;
use crate::value::{
    Algebra, Fault, Fraction, MAX_PRECISION, Nature, Number, Polynomial, Result, Value, Var,
};

/// Beyond the length of its numbers, a constant that may be zero is evaluated to at most so many bits.
const PATIENT_BITS: usize = 1 << 12;

/// What a comparison is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Asked {
    /// Only whether the values are equal.
    Equality,
    Order,
}

impl Value {
    /// Whether its written form may hide what a scalar equals.
    pub fn may_be_disguised(&self) -> bool {
        match self {
            Self::Fraction(_) => true,
            Self::Number(number) => matches!(**number, Number::Algebraic(_)),
            Self::Polynomial(f) => {
                f.has_algebraic_numbers() || f.vars().iter().any(Var::is_constant)
            }
            _ => false,
        }
    }
}

impl Algebra {
    /// Whether a value counts as true in a condition. If it is taken `by_value`, a zero in disguise does not.
    #[inline]
    pub fn is_true(&self, value: &Value, by_value: bool) -> Result<bool> {
        if !(by_value && value.may_be_disguised()) {
            return Ok(!value.is_false());
        }
        Ok(self.compare(value, &Value::ZERO, Some(Asked::Equality))?.is_ne())
    }

    /// How two scalars compare, if they are equal or differ by a constant.
    pub(in crate::value) fn compare_scalars(
        &self,
        a: &Value,
        b: &Value,
        asked: Asked,
    ) -> Result<Option<Ordering>> {
        // Numbers of different fields have no difference, and keep their structural order.
        let Ok(difference) = self.subtract(a, b) else {
            return self.context.check().map(|()| None).map_err(Fault::from);
        };
        let difference = self.exact_twin(&difference, &mut None)?;
        let Some(Fraction { numerator, denominator }) = Fraction::of(&difference) else {
            return Ok(None);
        };
        let numerator = self.simplified(&numerator.into(), &Integer::ZERO)?;
        if numerator.is_zero() {
            return Ok(Some(Ordering::Equal));
        }
        let difference = self.divide(&numerator, &denominator.into())?;
        let constants = numerator.as_polynomial().map_or(Vec::new(), |f| f.vars().to_vec());
        let is_certain = related(&constants, &[]).is_none();
        match nature_of(if asked == Asked::Equality { &numerator } else { &difference }) {
            Nature::Free => Ok(None),
            _ if asked == Asked::Equality && is_certain => Ok(Some(Ordering::Greater)),
            Nature::Algebraic => {
                let zero = AlgebraicNumber::from(&Rational::default());
                Ok(Some(self.algebraic_number(&difference)?.compare(&zero, &self.context)?))
            }
            Nature::Transcendental if asked == Asked::Equality => {
                self.numerical_sign(&numerator, is_certain).map(Some)
            }
            Nature::Transcendental => self.numerical_sign(&difference, is_certain).map(Some),
        }
    }

    /// The complex number that an algebraic constant is.
    pub fn algebraic_number(&self, value: &Value) -> Result<AlgebraicNumber> {
        let Fraction { numerator, denominator } =
            Fraction::of(value).ok_or_else(|| Fault::needs("a number", value))?;
        let tower = self.tower(&self.numbers_in([&numerator, &denominator], &[])?.roots)?;
        let (embedding, context) = (tower.embedding(self)?, &self.context);
        let ring = &super::RootTower::ring(embedding.tower().to_vec());
        let [top, bottom] =
            [numerator, denominator].map(|part| part.written_out(&tower.roots, ring, context));
        let quotient =
            ring.quotient(&top?, &bottom?, context)?.ok_or(crate::error::Error::DivisionByZero)?;
        Ok(embedding.value(&quotient, context)?)
    }

    /// The sign of a constant, by real part and then by imaginary part. It is not zero if that `is_certain`.
    fn numerical_sign(&self, constant: &Value, is_certain: bool) -> Result<Ordering> {
        let length = 4 * crate::value::to_bytes(self, constant)?.len().next_power_of_two();
        let most = if is_certain { MAX_PRECISION } else { length + PATIENT_BITS };
        for bits in
            itertools::iterate(length.max(128), |bits| 2 * bits).take_while(|&bits| bits <= most)
        {
            let [rough, fine] = [bits / 2, bits].map(|bits| self.approximate(constant, Some(bits)));
            let (Some(rough), Some(fine)) = (rough?.as_number(), fine?.as_number()) else { break };
            let [rough, fine] = [rough, fine].map(|z| <[_; 2]>::from(z.parts()));
            let is_settled = |(rough, fine): &(&Number, &Number)| {
                let ratio = Number::apply(Divide, rough, fine, &self.context)
                    .ok()
                    .and_then(|ratio| ratio.to_double());
                let is_visible = fine
                    .binary_value()
                    .is_some_and(|q| q.denom().bits() < q.numer().bits() + bits as u64 / 4);
                is_visible && ratio.is_some_and(|ratio| (ratio - 1.0).abs() < 1e-6)
            };
            if let Some((_, part)) = rough
                .iter()
                .zip(&fine)
                .take_while_inclusive(|pair| pair.1.is_zero())
                .find(is_settled)
            {
                return Ok(part.compare(&Number::ZERO));
            }
        }
        Err(Fault::new(format!("cannot tell whether {} is zero", constant.abbreviated()))
            .help("eval(e,digits) gives its value to any number of digits"))
    }

    /// Whether a polynomial is zero for all values of its names, whatever relations its functions obey.
    pub fn vanishes(&self, f: &Polynomial) -> Result<bool> {
        let mut value = self.simplified(&f.clone().into(), &Integer::ZERO)?;
        if related(f.vars(), f.vars()).is_some() {
            let names = f.vars().iter().flat_map(|var| {
                var.names_within().into_iter().chain(var.arguments().is_none().then(|| var.clone()))
            });
            let mut random = seeded_by(&f.len());
            let point = names
                .unique()
                .map(|name| (name, Rational::new(random.u32(1..).into(), u32::MAX.into()).into()))
                .collect_vec();
            value = self.substitute(&value, &point, true)?;
        }
        let undecided = |fault: Fault| {
            if fault.help.is_some() {
                fault.reworded(format!(
                    "cannot tell whether {} is zero",
                    Value::from(f.clone()).abbreviated()
                ))
            } else {
                fault
            }
        };
        Ok(self.compare_scalars(&value, &Value::ZERO, Asked::Equality).map_err(undecided)?
            == Some(Ordering::Equal))
    }
}
