//! The fields GF(p), for a word-sized and for a multi-word prime. Elements lie in `0..p`.

use super::{FieldOps, Integer, Integers, Rational, RingOps};

/// GF(p) for a prime below 2^63.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    p: u64,
    /// `floor((2^64 - 1) / p)`, for Barrett's reduction.
    reciprocal: u64,
}

impl PrimeField {
    /// The field of a prime `p` below 2^63.
    pub fn new(p: u64) -> Self {
        debug_assert!((2..1 << 63).contains(&p));
        Self { p, reciprocal: u64::MAX / p }
    }

    /// The field of the prime `p`, if that is small enough.
    pub fn of(p: &Integer) -> Option<Self> {
        p.as_small().filter(|&p| p > 1).map(|p| Self::new(p as u64))
    }

    #[inline]
    pub fn modulus(&self) -> u64 {
        self.p
    }

    /// `n mod p`, without a division: the estimated quotient is short by at most 1.
    #[inline]
    pub fn reduce(&self, n: u64) -> u64 {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let remainder = n - quotient * self.p;
        remainder.min(remainder.wrapping_sub(self.p))
    }
}

impl RingOps for PrimeField {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn embed(&self, n: &Integer) -> u64 {
        match n.as_small() {
            // Without a division, and without a branch on the sign.
            Some(small) if small.unsigned_abs() < self.p => {
                (small + (small >> 63 & self.p as i64)) as u64
            }
            _ => n.modulo_word(self.p),
        }
    }

    fn characteristic(&self) -> Integer {
        self.p.into()
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if self.p >> 32 == 0 {
            self.reduce(a * b)
        } else {
            (u128::from(*a) * u128::from(*b) % u128::from(self.p)) as u64
        }
    }

    fn lift(&self, a: &u64) -> Option<Rational> {
        Some(Integer::from(*a).into())
    }

    fn div_exact(&self, a: &u64, b: &u64) -> Option<u64> {
        Some(self.mul(a, &self.inv(b)?))
    }
}

impl FieldOps for PrimeField {
    fn inv(&self, a: &u64) -> Option<u64> {
        let (mut r0, mut r1) = (self.p, *a);
        let (mut t0, mut t1) = (0i64, 1i64);
        while r1 != 0 {
            let quotient = r0 / r1;
            (r0, r1) = (r1, r0 - quotient * r1);
            (t0, t1) = (t1, t0 - quotient as i64 * t1);
        }
        (r0 == 1).then(|| t0.rem_euclid(self.p as i64) as u64)
    }
}

/// GF(p) for a prime of any size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigPrimeField {
    p: Integer,
}

impl BigPrimeField {
    pub fn new(p: Integer) -> Self {
        Self { p }
    }
}

impl RingOps for BigPrimeField {
    type Elem = Integer;

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn one(&self) -> Integer {
        Integer::ONE
    }

    fn embed(&self, n: &Integer) -> Integer {
        n.modulo(&self.p)
    }

    fn characteristic(&self) -> Integer {
        self.p.clone()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum < self.p { sum } else { sum - &self.p }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        let difference = a - b;
        if difference.is_negative() { difference + &self.p } else { difference }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b % &self.p
    }

    fn product_work(&self, like: [&Integer; 2]) -> u64 {
        Integers.product_work(like)
    }

    fn lift(&self, a: &Integer) -> Option<Rational> {
        Some(a.clone().into())
    }

    fn div_exact(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        Some(self.mul(a, &b.inverse_modulo(&self.p)?))
    }
}

impl FieldOps for BigPrimeField {}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn both_fields_agree(
            p in prop::sample::select(vec![2u64, 3, 65521, 4294967291, 4294967311, (1 << 63) - 25]),
            a: u64,
            b: u64,
        ) {
            let (word, big) = (PrimeField::new(p), BigPrimeField::new(p.into()));
            let (x, y) = (big.embed(&a.into()), big.embed(&b.into()));
            let (a, b) = (word.reduce(a), word.reduce(b));
            prop_assert_eq!(big.add(&x, &y), word.add(&a, &b).into());
            prop_assert_eq!(big.sub(&x, &y), word.sub(&a, &b).into());
            prop_assert_eq!(big.mul(&x, &y), word.mul(&a, &b).into());
            prop_assert_eq!(big.div_exact(&x, &y), word.div_exact(&a, &b).map(Integer::from));
        }
    }
}
