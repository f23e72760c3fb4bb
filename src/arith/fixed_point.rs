//! The running sum of Horner's rule in fixed point, which allocates nothing from step to step.

use super::Integer;
use super::product_sum::add_multiple;

/// An integer of bounded length, and a factor of at most 1 that it is multiplied by again and again.
pub struct FixedPoint {
    /// The words of the number in two's complement, from the lowest word on.
    words: Vec<u64>,
    /// The factor, of which so many words follow the point.
    factor: Vec<u64>,
    fraction: usize,
    scratch: Vec<u64>,
}

/// `words += addend`, or with `subtracts` `words -= addend`, modulo the length of `words`.
fn add_signed(words: &mut [u64], addend: impl Fn(usize) -> u64, subtracts: bool) {
    let (flip, mut carry) = (if subtracts { u64::MAX } else { 0 }, u128::from(subtracts));
    for (place, word) in words.iter_mut().enumerate() {
        let sum = u128::from(*word) + u128::from(addend(place) ^ flip) + carry;
        (*word, carry) = (sum as u64, sum >> 64);
    }
}

impl FixedPoint {
    /// Zero, with room for so many `bits` and a few more. The factor is `numerator / 2^shift`, and not negative.
    pub fn new(bits: u64, numerator: &Integer, shift: u64) -> Self {
        let mut factor = Vec::new();
        (numerator << (shift.next_multiple_of(64) - shift)).for_each_word(|word| factor.push(word));
        let words = vec![0; (bits + 4) as usize / 64 + 1];
        Self { words, factor, fraction: shift.div_ceil(64) as usize, scratch: Vec::new() }
    }

    fn is_negative(&self) -> bool {
        self.words[self.words.len() - 1] >> 63 == 1
    }

    /// Multiplies by the factor, and rounds down.
    pub fn scale(&mut self) {
        let (length, is_negative, product) =
            (self.words.len(), self.is_negative(), &mut self.scratch);
        product.clear();
        product.resize(length + self.fraction + 1, 0);
        for (place, &word) in self.factor.iter().enumerate().filter(|(_, word)| **word != 0) {
            add_multiple(&mut product[place..], &self.words, word);
        }
        if is_negative {
            add_signed(
                &mut product[length..],
                |place| self.factor.get(place).copied().unwrap_or(0),
                true,
            );
        }
        self.words.copy_from_slice(&product[self.fraction..][..length]);
    }

    /// Adds `number * 2^shift`, rounded towards zero, or if it `subtracts` its negative.
    pub fn add(&mut self, number: &Integer, shift: i64, subtracts: bool) {
        self.scratch.clear();
        number.for_each_word(|word| self.scratch.push(word));
        let word =
            |place: i64| self.scratch.get(place as usize).map_or(0, |&word| u128::from(word));
        let (first, offset) = ((-shift).div_euclid(64), (-shift).rem_euclid(64));
        let shifted = |place: usize| {
            ((word(first + place as i64 + 1) << 64 | word(first + place as i64)) >> offset) as u64
        };
        add_signed(&mut self.words, shifted, subtracts != number.is_negative());
    }

    pub fn value(&self) -> Integer {
        let unsigned = Integer::from_words(&self.words);
        if self.is_negative() {
            unsigned - (&Integer::ONE << (64 * self.words.len() as u64))
        } else {
            unsigned
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::integer::tests::integers;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn each_step_is_that_of_integers(
            steps in prop::collection::vec((integers(4), -300..200i64, any::<bool>()), 1..8),
            numerator in integers(3),
            spare in 0..130u64,
        ) {
            let (numerator, mut expected) = (numerator.abs(), Integer::ZERO);
            let shift = numerator.bits() + spare;
            let mut sum = FixedPoint::new(459, &numerator, shift);
            for (number, by, subtracts) in steps {
                sum.scale();
                sum.add(&number, by, subtracts);
                let size = if by < 0 { &number.abs() >> by.unsigned_abs() } else { &number.abs() << by as u64 };
                expected = (&(expected * &numerator) >> shift) + if subtracts == number.is_negative() { size } else { -size };
                prop_assert_eq!(&sum.value(), &expected);
            }
        }
    }
}
