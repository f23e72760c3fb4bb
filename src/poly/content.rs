//! Moving polynomials between Q, Z and other rings: contents, denominators and residues.

use super::Poly;
use crate::arith::{FieldOps, Integer, Integers, Rational, RingOps, common_denominator};

/// The non-negative gcd of some integers.
pub fn integer_content<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Integer {
    let mut content = Integer::ZERO;
    for value in values {
        content = content.gcd(value);
        if content.is_one() {
            break;
        }
    }
    content
}

impl Poly<Integer> {
    /// The non-negative gcd of the coefficients.
    pub fn content(&self) -> Integer {
        integer_content(self.coefficients())
    }

    /// The content with the sign of the leading coefficient.
    pub fn signed_content(&self) -> Integer {
        let negative = self.leading_coefficient().is_some_and(Integer::is_negative);
        if negative { -self.content() } else { self.content() }
    }

    /// The quotient by the signed content, so with a positive leading coefficient.
    pub fn primitive_part(&self) -> Self {
        self.div_integer(&self.signed_content())
    }

    /// The quotient by an integer that divides every coefficient.
    pub fn div_integer(&self, divisor: &Integer) -> Self {
        if divisor.is_one() { self.clone() } else { self.map_nonzero(|c| c / divisor) }
    }

    /// The image in any ring; for a prime field, the residue.
    pub fn embed<R: RingOps>(&self, ring: &R) -> Poly<R::Elem> {
        self.map(ring, |c| ring.embed(c))
    }

    /// The product with a fraction.
    pub fn times_rational(&self, factor: &Rational) -> Poly<Rational> {
        self.scale(factor.numer(), &Integers).map_nonzero(|c| match factor.denom() {
            denominator if denominator.is_one() => c.clone().into(),
            denominator => Rational::new(c.clone(), denominator.clone()),
        })
    }
}

impl Poly<Rational> {
    /// An integer polynomial and the least positive denominator under which it equals this one.
    pub fn clear_denominators(&self) -> (Poly<Integer>, Integer) {
        let (numerators, denominator) = common_denominator(self.coefficients());
        (self.with_coefficients(numerators), denominator)
    }

    /// A primitive polynomial with a positive leading coefficient, and the factor that restores
    /// this one.
    pub fn to_primitive(&self) -> (Poly<Integer>, Rational) {
        let (numerator, denominator) = self.clear_denominators();
        let content = numerator.signed_content();
        (numerator.div_integer(&content), Rational::new(content, denominator))
    }
}

impl<C: Clone> Poly<C> {
    /// The multiple whose leading coefficient is 1; zero for zero.
    pub fn monic(&self, field: &impl FieldOps<Elem = C>) -> Self {
        match self.leading_coefficient().and_then(|c| field.inv(c)) {
            Some(inverse) => self.scale(&inverse, field),
            None => self.clone(),
        }
    }
}
