//! What reduction asks of a coefficient ring, and the rings of numbers.
//!
//! Over a field, elements are kept monic. Over Z and over polynomial rings, which stand for their
//! fields of fractions, they are kept primitive, and a step scales the reduced polynomial.

use crate::arith::{BigPrimeField, Field, Integer, Integers, PrimeField, Reciprocal, Ring};
use crate::error::Result;
use crate::groebner::convert::Coefficients;

/// A map from a coefficient ring onto a prime field, for a trace.
#[derive(Clone)]
pub struct Specialisation {
    pub field: PrimeField,
    /// The values of the parameters.
    pub point: Vec<u64>,
}

/// A ring of coefficients with greatest common divisors.
pub trait Domain {
    type Coefficient: Clone;

    fn zero(&self) -> Self::Coefficient;
    fn import(&self, coefficients: Coefficients) -> Vec<Self::Coefficient>;
    fn export(&self, coefficients: &[Self::Coefficient]) -> Coefficients;
    fn image(&self, coefficient: &Self::Coefficient, map: &Specialisation) -> u64;

    /// `sums[positions[i]] += factor * coefficients[i]`. A sum may be left unsettled.
    fn add_multiple(
        &self,
        sums: &mut [Self::Coefficient],
        positions: &[u32],
        coefficients: &[Self::Coefficient],
        factor: &Self::Coefficient,
    ) -> Result<()>;

    /// Brings a sum to its normal form, and says whether that is not zero.
    fn settle(&self, sum: &mut Self::Coefficient) -> bool;

    /// The least `(scale, factor)` with `scale*term + factor*head = 0`; no scale means 1.
    fn cancel(
        &self,
        term: &Self::Coefficient,
        head: &Self::Coefficient,
    ) -> Result<(Option<Self::Coefficient>, Self::Coefficient)>;

    fn mul(&self, a: &Self::Coefficient, b: &Self::Coefficient) -> Result<Self::Coefficient>;

    /// Makes a polynomial monic or primitive, and says whether a content was removed.
    fn normalise(&mut self, coefficients: &mut [Self::Coefficient]) -> Result<bool>;

    /// Removes content from a polynomial whose reduction is under way.
    fn shrink(&mut self, coefficients: &mut [Self::Coefficient]) -> Result<bool> {
        self.normalise(coefficients)
    }

    /// A measure that shows coefficient swell; 0 where there is none.
    fn size(&self, _coefficient: &Self::Coefficient) -> u64 {
        0
    }

    /// The length of the longest integer in the coefficient, in characteristic 0.
    fn bits(&self, coefficient: &Self::Coefficient) -> u64 {
        self.size(coefficient)
    }
}

/// The operations that all rings of numbers take from [`Ring`].
macro_rules! numbers {
    ($coefficient:ty) => {
        type Coefficient = $coefficient;

        fn zero(&self) -> $coefficient {
            Ring::zero(self)
        }

        fn import(&self, coefficients: Coefficients) -> Vec<$coefficient> {
            coefficients.into_numbers().iter().map(|number| self.embed(number)).collect()
        }

        fn export(&self, coefficients: &[$coefficient]) -> Coefficients {
            Coefficients::Numbers(coefficients.iter().cloned().map(Integer::from).collect())
        }

        fn image(&self, coefficient: &$coefficient, map: &Specialisation) -> u64 {
            map.field.embed(&coefficient.to_owned().into())
        }

        fn mul(&self, a: &$coefficient, b: &$coefficient) -> Result<$coefficient> {
            Ok(Ring::mul(self, a, b))
        }
    };
}

/// The operations that follow from elements being monic.
macro_rules! field {
    ($coefficient:ty) => {
        numbers!($coefficient);

        fn cancel(
            &self,
            term: &$coefficient,
            _head: &$coefficient,
        ) -> Result<(Option<$coefficient>, $coefficient)> {
            Ok((None, self.neg(term)))
        }

        fn normalise(&mut self, coefficients: &mut [$coefficient]) -> Result<bool> {
            let inverse = self.inv(&coefficients[0]).ok_or(crate::error::Error::UnluckyPrime)?;
            coefficients.iter_mut().for_each(|c| *c = Ring::mul(self, c, &inverse));
            Ok(false)
        }
    };
}

impl Domain for PrimeField {
    field!(u64);

    #[inline]
    fn add_multiple(
        &self,
        sums: &mut [u64],
        positions: &[u32],
        coefficients: &[u64],
        factor: &u64,
    ) -> Result<()> {
        let (p, terms) = (self.modulus(), positions.iter().zip(coefficients));
        if p >> 31 == 0 {
            // Delays the reduction: a sum only sheds a huge multiple of p when it reaches it.
            let huge = p << (p.leading_zeros() - 1);
            for (&position, coefficient) in terms {
                let sum = sums[position as usize] + coefficient * factor;
                sums[position as usize] = sum.min(sum.wrapping_sub(huge));
            }
        } else {
            terms.for_each(|(&position, c)| {
                self.add_product(&mut sums[position as usize], c, factor)
            });
        }
        Ok(())
    }

    #[inline]
    fn settle(&self, sum: &mut u64) -> bool {
        *sum = self.reduce(*sum);
        *sum != 0
    }
}

impl Domain for BigPrimeField {
    field!(Integer);

    fn add_multiple(
        &self,
        sums: &mut [Integer],
        positions: &[u32],
        coefficients: &[Integer],
        factor: &Integer,
    ) -> Result<()> {
        Integers.add_multiple(sums, positions, coefficients, factor)
    }

    fn settle(&self, sum: &mut Integer) -> bool {
        *sum = self.embed(sum);
        !sum.is_zero()
    }
}

impl Domain for Integers {
    numbers!(Integer);

    fn add_multiple(
        &self,
        sums: &mut [Integer],
        positions: &[u32],
        coefficients: &[Integer],
        factor: &Integer,
    ) -> Result<()> {
        // Long coefficients are out of cache. Reading them ahead lets the misses overlap.
        if factor.as_small().is_none() {
            std::hint::black_box(coefficients.iter().map(Integer::bits).max());
        }
        for (&position, coefficient) in positions.iter().zip(coefficients) {
            sums[position as usize].add_product(coefficient, factor);
        }
        Ok(())
    }

    fn settle(&self, sum: &mut Integer) -> bool {
        !sum.is_zero()
    }

    fn cancel(&self, term: &Integer, head: &Integer) -> Result<(Option<Integer>, Integer)> {
        let (quotient, remainder) = term.div_rem(head);
        if remainder.is_zero() {
            return Ok((None, -quotient));
        }
        let gcd = head.gcd(&remainder);
        Ok((Some(head / &gcd), -(term / &gcd)))
    }

    fn normalise(&mut self, coefficients: &mut [Integer]) -> Result<bool> {
        Ok(make_primitive(coefficients))
    }

    fn size(&self, coefficient: &Integer) -> u64 {
        coefficient.bits()
    }
}

/// Divides by the content, signed so that the first coefficient becomes positive, and says
/// whether that was more than a unit. The first coefficient is not zero.
///
/// A gcd costs far more than a division. So we guess the content from two combinations of the
/// coefficients, and take another gcd only if a division leaves a remainder.
pub fn make_primitive(coefficients: &mut [Integer]) -> bool {
    let sign = Integer::from(if coefficients[0].is_negative() { -1 } else { 1 });
    let mut combination = Integer::ZERO;
    for (weight, coefficient) in (1..).zip(&coefficients[1..]) {
        combination.add_product(coefficient, &Integer::small(weight));
    }
    let bits = coefficients.iter().map(Integer::bits).max().unwrap_or(0);
    let mut content = Reciprocal::new(coefficients[0].gcd(&combination) * &sign, bits);
    for index in 0..coefficients.len() {
        if content.divisor.is_one() {
            return false;
        }
        let (mut quotient, remainder) = content.div_rem(&coefficients[index]);
        if !remainder.is_zero() {
            let smaller = content.divisor.gcd(&remainder) * &sign;
            let surplus = content.divisor / &smaller;
            coefficients[..index].iter_mut().for_each(|earlier| *earlier *= &surplus);
            quotient = quotient * surplus + remainder / &smaller;
            content = Reciprocal::new(smaller, bits);
        }
        coefficients[index] = quotient;
    }
    content.divisor.bits() > 1
}
