//! Rational reconstruction of a vector.
//!
//! The entries of a vector nearly share a denominator. So each is first multiplied by the
//! denominator found so far, and mostly turns out an integer; only the few others need the
//! Euclidean algorithm.

use crate::arith::{CrtBasis, FieldOps, Integer, PrimeField, RingOps, fraction_with_margin};

/// A number is believed when the modulus is this many bits longer than it needs to be.
const MARGIN: u64 = 40;

/// Primes, prepared for reconstruction.
pub struct Moduli<'a> {
    fields: &'a [PrimeField],
    pub(super) crt: CrtBasis,
}

impl<'a> Moduli<'a> {
    pub fn new(fields: &'a [PrimeField]) -> Self {
        let primes: Vec<_> = fields.iter().map(PrimeField::modulus).collect();
        Self { fields, crt: CrtBasis::new(&primes) }
    }

    /// Integers that are proportional to the `images`, one for each prime, whose first entries are
    /// not zero. The first integer is a multiple of `denominator`. Entries are taken from the last
    /// one back, and few primes suffice if the denominator grows slowly in that direction.
    pub fn fractions(
        &self,
        images: &[impl AsRef<[u32]>],
        denominator: &Integer,
    ) -> Option<Vec<Integer>> {
        debug_assert_eq!(images.len(), self.fields.len());
        let (modulus, pairs) = (self.crt.modulus(), || self.fields.iter().zip(images));
        let weight = |(field, image): (&PrimeField, &dyn AsRef<[u32]>)| {
            Some(field.mul(&field.embed(denominator), &field.inv(&image.as_ref()[0].into())?))
        };
        let mut weights: Vec<_> = pairs().map(|(f, i)| weight((f, i))).collect::<Option<_>>()?;
        // Each numerator comes with the factor by which it has raised the denominator.
        let mut found = Vec::new();
        for index in (1..images[0].as_ref().len()).rev() {
            let scaled = pairs().zip(&weights).map(|((field, image), weight)| {
                field.reduce(u64::from(image.as_ref()[index]) * weight)
            });
            let numerator = self.crt.lift_symmetric(scaled);
            if numerator.bits() + MARGIN <= modulus.bits() {
                found.push((numerator, Integer::ONE));
                continue;
            }
            let (numerator, factor) = fraction_with_margin(&numerator, modulus, MARGIN)?.into_raw();
            for (field, weight) in self.fields.iter().zip(&mut weights) {
                *weight = field.mul(weight, &field.embed(&factor));
            }
            found.push((numerator, factor));
        }
        let (mut vector, mut missed) = (vec![Integer::ZERO], Integer::ONE);
        for (numerator, factor) in found.into_iter().rev() {
            vector.push(if missed.is_one() { numerator } else { numerator * &missed });
            if !factor.is_one() {
                missed *= factor;
            }
        }
        vector[0] = missed * denominator;
        Some(vector)
    }
}
