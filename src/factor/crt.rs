//! An integer polynomial from its images modulo more and more primes.

use crate::arith::{Field, Integer, Integers, PrimeField, Ring};
use crate::poly::Poly;

/// The polynomial with the least coefficients that has the images given so far.
pub(super) struct LiftedPoly {
    poly: Poly<Integer>,
    modulus: Integer,
}

impl LiftedPoly {
    pub fn new(nvars: usize) -> Self {
        Self { poly: Poly::zero(nvars), modulus: Integer::ONE }
    }

    pub fn poly(&self) -> &Poly<Integer> {
        &self.poly
    }

    /// Whether a non-zero image has the leading monomial of the earlier ones.
    pub fn has_head_of(&self, image: &Poly<u64>) -> bool {
        self.poly.monomials().next().is_none_or(|head| head == image.exponents(0))
    }

    /// Adds the image modulo a new odd prime.
    pub fn add(&mut self, field: &PrimeField, image: &Poly<u64>) {
        let inverse = field.inv(&field.embed(&self.modulus)).expect("the prime is new");
        let (error, p) = (image.sub(&self.poly.embed(field), field), field.modulus());
        let correction = error.map_nonzero(|c| {
            let digit = field.mul(c, &inverse);
            &self.modulus * Integer::small(digit as i64 - if digit > p / 2 { p as i64 } else { 0 })
        });
        self.poly = self.poly.add(&correction, &Integers);
        self.modulus *= Integer::from(p);
    }

    /// Whether the coefficients are so much smaller than the modulus that they are worth a test.
    pub fn looks_complete(&self) -> bool {
        self.poly.height_bits() + 6 < self.modulus.bits()
    }
}
