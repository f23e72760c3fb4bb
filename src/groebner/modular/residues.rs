//! The coefficients of one long polynomial modulo many primes at once.
//!
//! A residue is the sum of a number's digits times the powers of their base. With one line for each
//! digit and one lane for each coefficient, that is a sum for the lane kernel; and the digits, which
//! would not stay in cache from one prime to the next, are fetched once for all.

use crate::arith::lanes::{FactorSource, Grid, LANES, LaneField, SumRange, Sums};
use crate::arith::{FieldOps, Integer};
use crate::groebner::f4::{BLOCK, monic_factors};
use crate::lifting::Primes;

/// The numbers of digits for which the kernel pays, and that it can address.
const KERNEL_DIGITS: std::ops::Range<usize> = 6..1 << 16;

/// A prime of [`Primes`], with the powers of the base that it has needed so far.
pub struct ReducingPrime {
    pub field: LaneField,
    powers: Vec<u32>,
}

impl ReducingPrime {
    pub fn new(field: LaneField) -> Self {
        Self { field, powers: vec![field.factor(1)] }
    }

    fn powers(&mut self, count: usize) -> &[u32] {
        while let Some(&last) = self.powers.last().filter(|_| self.powers.len() < count) {
            self.powers.push(self.field.field().reduce(u64::from(last) << Primes::BITS) as u32);
        }
        &self.powers[..count]
    }
}

/// The [`monic_factors`] modulo each prime; empty where the prime divides the head coefficient.
pub fn monic_images(
    coefficients: &[Integer],
    reducers: &mut [&mut ReducingPrime],
) -> Vec<Vec<u32>> {
    let digits = Integer::height(coefficients).div_ceil(Primes::BITS) as usize;
    if reducers.len() < 3 || !KERNEL_DIGITS.contains(&digits) {
        return reducers
            .iter()
            .map(|r| monic_factors(&r.field, coefficients).unwrap_or_default())
            .collect();
    }
    let mut images = vec![Vec::new(); reducers.len()];
    let padded = coefficients.len().next_multiple_of(LANES);
    images.iter_mut().for_each(|image| image.reserve_exact(padded));
    let (sources, mut grid): (Vec<_>, _) = ((0..digits as u16).collect(), Grid::default());
    let segments = &[SumRange { target: digits as u32, end: digits as u32 }];
    for tile in coefficients.chunks(BLOCK) {
        grid.reset(digits + 1, tile.len());
        for (lane, coefficient) in tile.iter().enumerate() {
            coefficient.for_each_digit(Primes::BITS, |place, digit| grid[place][lane] = digit);
        }
        for (reducer, image) in reducers.iter_mut().zip(&mut images) {
            let (field, factors) = (reducer.field, FactorSource::ByTerm(reducer.powers(digits)));
            field.accumulate(&mut grid, Sums { segments, base: 0, sources: &sources, factors });
            image.extend_from_slice(&grid[digits]);
            grid[digits].fill(0);
        }
    }
    let negative: Vec<_> =
        coefficients.iter().map(|c| c.is_negative() != coefficients[0].is_negative()).collect();
    for (ReducingPrime { field, .. }, image) in
        reducers.iter().map(|reducer| &**reducer).zip(&mut images)
    {
        let Some(inverse) = field.field().inv(&image[0].into()) else {
            image.clear();
            continue;
        };
        field.scale(image, field.negated_factor(inverse).into());
        image.truncate(coefficients.len());
        let p = field.modulus() as u32;
        for (entry, &negative) in image.iter_mut().zip(&negative) {
            *entry = if negative && *entry != 0 { p - *entry } else { *entry };
        }
    }
    images
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn the_kernel_agrees_with_the_scalar_way(
            numbers in prop::collection::vec((any::<bool>(), prop::collection::vec(any::<u64>(), 0..30)), 1..150),
        ) {
            let number = |(negative, words): &(bool, Vec<u64>)| {
                Integer::from_words(words) * Integer::from(if *negative { -1 } else { 1 })
            };
            let (coefficients, mut primes): (Vec<_>, _) =
                (numbers.iter().map(number).collect(), Primes::seeded_by(&0));
            let mut reducers = [(); 4].map(|()| ReducingPrime::new(primes.draw()));
            let expected = reducers
                .each_ref()
                .map(|r| monic_factors(&r.field, &coefficients).unwrap_or_default());
            prop_assert_eq!(monic_images(&coefficients, &mut reducers.each_mut()), expected);
        }
    }
}
