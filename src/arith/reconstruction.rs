//! Rational reconstruction: from a residue back to a fraction, by the Euclidean algorithm.

use super::{Integer, Rational};
use crate::context::Context;
use crate::error::Result;

/// From so many leading bits on, it pays to find the steps that they decide by recursion.
const LONG_LEAP: u64 = 1024;

/// The first fraction congruent to `value` whose parts together are `margin` bits shorter than
/// `modulus`, however unequal their lengths ([Mon04]). `margin` is at least 36.
pub fn fraction_with_margin(value: &Integer, modulus: &Integer, margin: u64) -> Option<Rational> {
    // Such a fraction comes just before a huge quotient, and no leap crosses one.
    let mut euclid = Euclid::new(value, modulus);
    while euclid.remainders[1].bits() + euclid.cofactors[0][1].bits() + margin > modulus.bits() {
        if euclid.remainders[1].is_zero() {
            return None;
        }
        euclid.leap(modulus.bits());
    }
    let Euclid { remainders: [_, numerator], cofactors: [[_, denominator]] } = euclid;
    let sign = Integer::from(if denominator.is_negative() { -1 } else { 1 });
    numerator
        .gcd(&denominator)
        .is_one()
        .then(|| Rational::new_raw(numerator * sign, denominator.abs()))
}

/// The first fraction congruent to `value` whose numerator is below `bound` in size.
pub fn fraction_below(
    value: &Integer,
    modulus: &Integer,
    bound: &Integer,
    context: &Context,
) -> Result<Option<Rational>> {
    let mut euclid = Euclid::new(value, modulus);
    while euclid.remainders[1] >= *bound && !euclid.remainders[1].is_zero() {
        context.spend(300 + modulus.bits() / 4)?;
        euclid.step();
    }
    let Euclid { remainders: [_, numerator], cofactors: [[_, denominator]] } = euclid;
    let is_congruent = |q: &Rational| (q.numer() - q.denom() * value).modulo(modulus).is_zero();
    Ok((denominator < *bound).then(|| Rational::new(numerator, denominator)).filter(is_congruent))
}

/// Beyond so many bits, the half-gcd beats Lehmer's algorithm.
pub(super) const HALF_GCD_BITS: u64 = 100_000;

/// Two natural numbers with the same gcd as these, the second of which has at most [`HALF_GCD_BITS`].
pub(super) fn shortened(mut pair: [Integer; 2]) -> [Integer; 2] {
    pair.sort_by(|a, b| b.cmp(a));
    let mut euclid = Euclid { remainders: pair, cofactors: [] };
    while euclid.remainders[1].bits() > HALF_GCD_BITS {
        euclid.leap(euclid.remainders[0].bits());
    }
    euclid.remainders
}

/// The last two rows of the extended Euclidean algorithm, with `N` columns of cofactors.
struct Euclid<const N: usize> {
    remainders: [Integer; 2],
    cofactors: [[Integer; 2]; N],
}

impl Euclid<1> {
    /// Invariant: `remainder = cofactor*value` modulo the modulus.
    fn new(value: &Integer, modulus: &Integer) -> Self {
        Self {
            remainders: [modulus.clone(), value.modulo(modulus)],
            cofactors: [[Integer::ZERO, Integer::ONE]],
        }
    }
}

impl<const N: usize> Euclid<N> {
    fn apply(&mut self, [p, q, r, s]: &[Integer; 4]) {
        for [a, b] in self.pairs() {
            (*a, *b) = (p * &*a + q * &*b, r * &*a + s * &*b);
        }
    }

    fn step(&mut self) {
        let quotient = &self.remainders[0] / &self.remainders[1];
        self.apply(&[Integer::ZERO, Integer::ONE, Integer::ONE, -quotient]);
    }

    fn is_before_huge_quotient(&self) -> bool {
        self.remainders[0].bits() > self.remainders[1].bits() + 32
    }

    /// Takes the steps that the leading bits decide, which shorten the remainders by up to about `room`
    /// bits. This is the half-gcd ([GG13], chapter 11), but for its last steps: they may differ from the true
    /// ones by a sign or an exchange, which keeps a short row short.
    fn leap(&mut self, room: u64) {
        let length = self.remainders[0].bits();
        let leading = (2 * room).min(length / 2);
        if leading < LONG_LEAP || self.is_before_huge_quotient() {
            let steps = (length > 62).then(|| lehmer_steps(&self.remainders)).flatten();
            return match steps {
                Some(steps) => self.apply(&steps),
                None => self.step(),
            };
        }
        let mut top = Euclid {
            remainders: self.remainders.each_ref().map(|remainder| remainder >> (length - leading)),
            cofactors: [[Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]],
        };
        while let Some(room) = top.remainders[1].bits().checked_sub(leading / 2 + 64)
            && !top.is_before_huge_quotient()
        {
            top.leap(room);
        }
        let [[p, r], [q, s]] = top.cofactors;
        self.apply(&[p, q, r, s]);
        for row in 0..2 {
            if self.remainders[row].is_negative() {
                self.pairs().for_each(|pair| pair[row] = -&pair[row]);
            }
        }
        if self.remainders[0] < self.remainders[1] {
            self.pairs().for_each(|pair| pair.swap(0, 1));
        }
    }

    fn pairs(&mut self) -> impl Iterator<Item = &mut [Integer; 2]> {
        std::iter::once(&mut self.remainders).chain(&mut self.cofactors)
    }
}

/// The matrix of as many Euclidean steps as the leading words decide ([Knu97]), if any.
fn lehmer_steps([a, b]: &[Integer; 2]) -> Option<[Integer; 4]> {
    let shift = a.bits() - 62;
    let (mut x, mut y) = ((a >> shift).as_small()?, (b >> shift).as_small()?);
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then(|| [p, q, r, s].map(Integer::small))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::integer::tests::integers;

    #[test]
    fn the_half_gcd_keeps_the_gcd() {
        let power = |e: u32| Integer::from(3).pow(e) - Integer::ONE;
        let scrambled = |e: u32, base: u32| power(e) * Integer::from(base).pow(30_000);
        assert_eq!(scrambled(70_002, 1009).gcd(&-scrambled(65_004, 1013)), power(6));
    }

    proptest! {
        #![proptest_config(crate::seeded(60))]

        #[test]
        fn a_fraction_comes_back_whatever_its_length(
            n in prop_oneof![integers(9), integers(300)],
            d in prop_oneof![integers(9), integers(300)],
            spare in 30..2000u32,
        ) {
            let modulus = Integer::from(3).pow(((n.bits() + d.bits()) * 2 / 3) as u32 + spare);
            if let Some(inverse) = d.inverse_modulo(&modulus) {
                let value = (&n * inverse).modulo(&modulus);
                let found = fraction_with_margin(&value, &modulus, 40).unwrap();
                prop_assert!((found.numer() - found.denom() * &value).modulo(&modulus).is_zero());
                prop_assert!(found.numer().bits() + found.denom().bits() + 40 <= modulus.bits());
            }
        }

        #[test]
        fn a_random_fraction_is_the_first_that_is_short(seed: u64, words in [1..400usize, 1..400usize]) {
            let mut random = fastrand::Rng::with_seed(seed);
            let [n, d] = words.map(|count| Integer::from_words(&(0..count).map(|_| random.u64(1..)).collect::<Vec<_>>()));
            let modulus = Integer::from(1_000_003).pow((n.bits() + d.bits()) as u32 / 19 + 3);
            let value = &n * d.inverse_modulo(&modulus).unwrap();
            prop_assert_eq!(fraction_with_margin(&value, &modulus, 40), Some(Rational::new(n, d)));
        }
    }
}
