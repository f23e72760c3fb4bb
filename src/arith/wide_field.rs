//! Linear combinations modulo a prime between 2^32 and 2^63, in the 32-bit products that vector units have.
//!
//! An entry is cut into two halves. A factor is held with its multiple by 2^32, which goes with the high half, and
//! each is cut into three digits. So a sum takes three words, and is reduced just once, by a quotient that is
//! found in floating point.

use super::{PrimeField, RingOps};

/// How many entries are worked on side by side.
pub const WIDE_LANES: usize = 16;

pub type WideLine = [u64; WIDE_LANES];

/// The digits of a residue, and those of its product with 2^32.
#[derive(Clone, Copy)]
pub struct WideFactor([[u32; 3]; 2]);

impl WideFactor {
    pub fn value(&self) -> u64 {
        self.0[0].iter().rfold(0, |high, &digit| high << DIGIT | u64::from(digit))
    }
}

const DIGIT: u32 = 21;
const HALF: u64 = u32::MAX as u64;

/// So many terms keep each word of a sum below 2^63, and its quotient by the prime below 2^42.
const RUN: usize = 512;

#[derive(Clone, Copy)]
pub struct WideField {
    pub field: PrimeField,
    reciprocal: f64,
}

impl WideField {
    pub fn new(field: PrimeField) -> Self {
        debug_assert!(field.modulus() >> 32 != 0);
        Self { field, reciprocal: 1.0 / field.modulus() as f64 }
    }

    pub fn factor(&self, value: u64) -> WideFactor {
        let shifted = value as f64 * (1u64 << 32) as f64;
        let digits =
            |word: u64| [0, 1, 2].map(|place| (word >> (place * DIGIT)) as u32 % (1 << DIGIT));
        WideFactor([value, self.residue(value << 32, shifted)].map(digits))
    }

    /// The factors of `-values/values[0]`, where that is not 0.
    pub fn monic_factors(&self, values: &[u64]) -> Vec<WideFactor> {
        let scale =
            self.field.div_exact(&self.field.neg(&1), &values[0]).expect("the head is not zero");
        values.iter().map(|value| self.factor(self.field.mul(value, &scale))).collect()
    }

    /// The residue of a number below 2^42 times the prime, from its `low` word and an `estimate` of the whole.
    #[inline(always)]
    fn residue(&self, low: u64, estimate: f64) -> u64 {
        // Adding this rounds to an integer, and leaves that in the low bits.
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let p = self.field.modulus();
        let quotient =
            (estimate * self.reciprocal + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        let balanced = low.wrapping_sub(quotient.wrapping_mul(p));
        balanced.wrapping_add((balanced as i64 >> 63) as u64 & p)
    }

    /// `start`, plus a line times a factor for each item. It is to be inlined where the instructions have been chosen.
    #[inline(always)]
    pub fn sum<'a, T>(
        &self,
        mut start: WideLine,
        items: &'a [T],
        mut term: impl FnMut(&'a T) -> (&'a WideLine, &'a WideFactor),
    ) -> WideLine {
        for run in items.chunks(RUN) {
            let mut sums = [[0u64; WIDE_LANES]; 3];
            for item in run {
                let (line, factor) = term(item);
                // The barrier makes the compiler vectorise the lanes and not this loop.
                let WideFactor([low, high]) = std::hint::black_box(factor);
                for lane in 0..WIDE_LANES {
                    let halves = [line[lane] & HALF, line[lane] >> 32];
                    for place in 0..3 {
                        let product = halves[0]
                            .wrapping_mul(low[place].into())
                            .wrapping_add(halves[1].wrapping_mul(high[place].into()));
                        sums[place][lane] = sums[place][lane].wrapping_add(product);
                    }
                }
            }
            for lane in 0..WIDE_LANES {
                let (a, b, c, base) =
                    (sums[0][lane], sums[1][lane], sums[2][lane], f64::from(1 << DIGIT));
                let low = a.wrapping_add(b << DIGIT).wrapping_add(c << (2 * DIGIT));
                let estimate = (c as i64 as f64 * base + b as i64 as f64) * base + a as i64 as f64;
                start[lane] = self.field.add(&start[lane], &self.residue(low, estimate));
            }
        }
        start
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn sums_agree_with_plain_arithmetic(
            p in prop::sample::select(vec![(1 << 32) + 15, (1 << 62) - 57, (1 << 63) - 25]),
            count in prop::sample::select(vec![1, 7, RUN, 3 * RUN + 1]),
            seed: u64,
            is_extreme: bool,
        ) {
            let (wide, mut random) = (WideField::new(PrimeField::new(p)), fastrand::Rng::with_seed(seed));
            let mut draw = || p - 1 - random.u64(..if is_extreme { 2 } else { p });
            let terms: Vec<(WideLine, u64)> = (0..count).map(|_| (std::array::from_fn(|_| draw()), draw())).collect();
            let plain = |lane: usize| {
                terms.iter().fold(p - 1, |sum, (line, c)| wide.field.add(&sum, &wide.field.mul(&line[lane], c)))
            };
            let factors: Vec<_> = terms.iter().map(|term| (term.0, wide.factor(term.1))).collect();
            prop_assert_eq!(factors[0].1.value(), terms[0].1);
            let found = wide.sum([p - 1; WIDE_LANES], &factors, |(line, factor)| (line, factor));
            prop_assert_eq!(found, std::array::from_fn(plain));
        }
    }
}
