//! What reduction asks of a coefficient ring, and the prime fields.
//!
//! Over a field, elements are kept monic. Over Z and over polynomial rings, which stand for their
//! fields of fractions, they are kept primitive, and a step scales the reduced polynomial.

use super::integers::add_multiple;
use crate::arith::{BigPrimeField, FieldOps, Integer, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::convert::CoefficientList;

/// A map from a coefficient ring onto a prime field, for a trace.
#[derive(Clone)]
pub struct Specialisation {
    pub field: PrimeField,
    /// The values of the parameters.
    pub point: Vec<u64>,
}

/// A ring of coefficients with greatest common divisors.
pub trait Domain: Sync {
    type Coefficient: Clone + Send + Sync;

    fn zero(&self) -> Self::Coefficient;
    fn import(&self, coefficients: CoefficientList) -> Vec<Self::Coefficient>;
    fn export(&self, coefficients: &[Self::Coefficient]) -> CoefficientList;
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

    /// The work of adding one product like `a*b` to a sum.
    fn work(&self, like: [&Self::Coefficient; 2]) -> u64;

    /// The threads that should share `count` products like `a*b`, if these take long enough.
    fn threads_for(&self, _count: usize, _like: [&Self::Coefficient; 2]) -> Option<&Context> {
        None
    }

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

/// The operations that follow from [`RingOps`], and from elements being monic.
macro_rules! field {
    ($coefficient:ty) => {
        type Coefficient = $coefficient;

        fn zero(&self) -> $coefficient {
            RingOps::zero(self)
        }

        fn import(&self, coefficients: CoefficientList) -> Vec<$coefficient> {
            coefficients.into_numbers().iter().map(|number| self.embed(number)).collect()
        }

        fn export(&self, coefficients: &[$coefficient]) -> CoefficientList {
            CoefficientList::Numbers(coefficients.iter().cloned().map(Integer::from).collect())
        }

        fn image(&self, coefficient: &$coefficient, map: &Specialisation) -> u64 {
            map.field.embed(&coefficient.to_owned().into())
        }

        fn mul(&self, a: &$coefficient, b: &$coefficient) -> Result<$coefficient> {
            Ok(RingOps::mul(self, a, b))
        }

        fn cancel(
            &self,
            term: &$coefficient,
            _head: &$coefficient,
        ) -> Result<(Option<$coefficient>, $coefficient)> {
            Ok((None, self.neg(term)))
        }

        fn normalise(&mut self, coefficients: &mut [$coefficient]) -> Result<bool> {
            let inverse = self.inv(&coefficients[0]).ok_or(crate::error::Error::UnluckyPrime)?;
            coefficients.iter_mut().for_each(|c| *c = RingOps::mul(self, c, &inverse));
            Ok(false)
        }
    };
}

impl Domain for PrimeField {
    field!(u64);

    fn work(&self, _: [&u64; 2]) -> u64 {
        3
    }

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

    fn work(&self, like: [&Integer; 2]) -> u64 {
        self.product_work(like)
    }

    fn add_multiple(
        &self,
        sums: &mut [Integer],
        positions: &[u32],
        coefficients: &[Integer],
        factor: &Integer,
    ) -> Result<()> {
        add_multiple(sums, positions, coefficients, factor);
        Ok(())
    }

    fn settle(&self, sum: &mut Integer) -> bool {
        *sum = self.embed(sum);
        !sum.is_zero()
    }
}
