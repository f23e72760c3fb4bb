//! Sums of products modulo a prime between 2^32 and 2^63, with one reduction for each sum.

use super::{FieldOps, PrimeField, RingOps};

/// Factors are in Montgomery's form, and entries are plain residues.
#[derive(Clone, Copy)]
pub struct WideField {
    pub field: PrimeField,
    /// `2^64` modulo p, and the inverse of p modulo `2^64`.
    radix: u64,
    inverse: u64,
    /// How many products a folded sum has room for.
    pub run: usize,
}

impl WideField {
    /// The constants of Montgomery's form, for an odd prime.
    pub fn new(field: PrimeField) -> Self {
        let p = field.modulus();
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        let run = (u128::from(u64::MAX - p) << 64) / u128::from(p).pow(2);
        let radix = field.add(&field.reduce(u64::MAX), &1);
        Self { field, radix, inverse: (0..6).fold(p, newton), run: run.min(1 << 30) as usize }
    }

    /// The factors of `-values/values[0]`, where that is not 0.
    pub fn monic_factors(&self, values: &[u64]) -> Vec<u64> {
        let field = &self.field;
        let inverse = field.inv(&values[0]).expect("the head is not zero");
        let scale = field.mul(&field.neg(&inverse), &field.mul(&self.radix, &self.radix));
        values.iter().map(|&value| self.finish(u128::from(value) * u128::from(scale))).collect()
    }

    pub fn value_of_negated(&self, factor: u64) -> u64 {
        self.field.neg(&self.finish(factor.into()))
    }

    /// A sum that begins with this entry.
    #[inline]
    pub fn start(entry: u64) -> u128 {
        u128::from(entry) << 64
    }

    /// Keeps the residue of a sum, and brings it below `2^64 * p`.
    #[inline]
    pub fn fold(&self, sum: u128) -> u128 {
        Self::start(self.field.reduce((sum >> 64) as u64)) | u128::from(sum as u64)
    }

    /// The entry that a folded sum stands for.
    #[inline]
    pub fn finish(&self, sum: u128) -> u64 {
        let multiple =
            u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.field.modulus());
        self.field.sub(&((sum >> 64) as u64), &((multiple >> 64) as u64))
    }
}
