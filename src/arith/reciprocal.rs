//! Division of many long numbers by one divisor, as two products each.
//!
//! Products have a vector kernel and long division has none, so this is several times faster.

use super::Integer;

/// Below this many bits of the divisor, plain division is as fast.
const LEAST_BITS: u64 = 1024;

/// The guard bits, which keep the error of a quotient below 1/4 before it is rounded.
const GUARD: u64 = 4;

pub struct Reciprocal {
    pub divisor: Integer,
    /// `2^precision / divisor`, where that pays.
    inverse: Option<Integer>,
    precision: u64,
}

impl Reciprocal {
    /// For dividends of at most `bits` bits. The divisor is not zero.
    pub fn new(divisor: Integer, bits: u64) -> Self {
        let precision = bits.max(divisor.bits()) + GUARD;
        let inverse =
            (divisor.bits() >= LEAST_BITS).then(|| (&Integer::ONE << precision) / &divisor);
        Self { divisor, inverse, precision }
    }

    /// A quotient and its remainder, which has either sign and is zero for a multiple of the divisor.
    pub fn div_rem(&self, dividend: &Integer) -> (Integer, Integer) {
        let Some(inverse) = &self.inverse else { return dividend.div_rem(&self.divisor) };
        let dropped = self.divisor.bits() - GUARD;
        let halves = &((dividend >> dropped) * inverse) >> (self.precision - dropped - 1);
        let quotient = &(halves + Integer::ONE) >> 1;
        let remainder = dividend - &quotient * &self.divisor;
        (quotient, remainder)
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
        fn multiples_leave_no_remainder(divisor in integers(60), quotient in integers(60)) {
            prop_assume!(divisor.bits() > 1);
            let multiple = &quotient * &divisor;
            let reciprocal = Reciprocal::new(divisor.clone(), multiple.bits() + 1);
            prop_assert_eq!(reciprocal.div_rem(&multiple), (quotient, Integer::ZERO));
            let (quotient, remainder) = reciprocal.div_rem(&(&multiple + Integer::ONE));
            prop_assert!(!remainder.is_zero() && remainder.abs() < divisor.abs());
            prop_assert_eq!(quotient * divisor + remainder, multiple + Integer::ONE);
        }
    }
}
