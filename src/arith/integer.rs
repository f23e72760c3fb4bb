//! Integers of any size, with small values inline.
//!
//! Large values are shared `num-bigint` numbers, so a clone is cheap. Where `num-bigint` is slow
//! (gcd, and the division, product and decimal form of long numbers) we go through `dashu-int`:
//! the conversion is linear and those operations are not.
//!
//! Invariant: a value that fits an `i64` is always stored as one.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::{DivRem, ExtendedGcd, Gcd, SquareRoot};
use num_bigint::{BigInt, BigUint, ParseBigIntError, Sign};
use num_traits::{Num, Signed, ToPrimitive};

use super::reconstruction::{HALF_GCD_BITS, shortened};
use super::{Integers, RingOps};
use crate::context::Context;

/// From this many bits on, `dashu-int`'s subquadratic algorithms repay the conversion.
pub(super) const LONG_BITS: u64 = 64 * 64;

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(pub(super) Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
}

use Repr::{Big, Small};

impl Integer {
    pub const ZERO: Self = Self::small(0);
    pub const ONE: Self = Self::small(1);

    #[inline]
    pub const fn small(value: i64) -> Self {
        Self(Small(value))
    }

    /// The value, if it fits a machine word.
    #[inline]
    pub fn as_small(&self) -> Option<i64> {
        match self.0 {
            Small(value) => Some(value),
            Big(_) => None,
        }
    }

    pub fn to_bigint(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(value) => Cow::Owned(BigInt::from(*value)),
            Big(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(value) => *value < 0,
            Big(value) => value.is_negative(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the absolute value in bits; 0 for zero.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            Big(value) => value.bits(),
        }
    }

    /// The bits of the longest of `values`; 0 for none.
    pub fn height(values: &[Self]) -> u64 {
        values.iter().map(Self::bits).max().unwrap_or(0)
    }

    /// Visits the 64-bit words of the absolute value, least significant first.
    #[inline]
    pub fn for_each_word(&self, mut visit: impl FnMut(u64)) {
        match &self.0 {
            Small(value) => visit(value.unsigned_abs()),
            Big(value) => value.iter_u64_digits().for_each(visit),
        }
    }

    /// Visits the digits of the absolute value, of up to 32 `bits` each, with their places from the lowest on.
    #[inline]
    pub fn for_each_digit(&self, bits: u64, mut visit: impl FnMut(usize, u32)) {
        let (count, mut place, mut pending, mut held) =
            (self.bits().div_ceil(bits) as usize, 0, 0u128, 0);
        let mut put = |pending: u128| {
            if place < count {
                visit(place, (pending as u64 & ((1 << bits) - 1)) as u32);
            }
            place += 1;
        };
        self.for_each_word(|word| {
            (pending, held) = (pending | u128::from(word) << held, held + 64);
            while held >= bits {
                put(pending);
                (pending, held) = (pending >> bits, held - bits);
            }
        });
        put(pending);
    }

    /// The sum of the words of the absolute value, each times its weight below 2^32.
    #[inline]
    pub fn weighted_word_sum(&self, weights: &[u64]) -> u128 {
        let product = |(word, &weight): (u64, &u64)| u128::from(word) * u128::from(weight);
        match &self.0 {
            Small(value) => product((value.unsigned_abs(), &weights[0])),
            Big(value) => value.iter_u64_digits().zip(weights).map(product).sum(),
        }
    }

    /// The natural number with these 64-bit words, least significant first.
    pub fn from_words(words: &[u64]) -> Self {
        let words = &words[..words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)];
        if words.len() <= 1 {
            return words.first().map_or(Self::ZERO, |&word| word.into());
        }
        let halves = words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]);
        BigInt::from(BigUint::new(halves.collect())).into()
    }

    /// `self += a*b`
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Small(sum), Small(a), Small(b)) = (&self.0, &a.0, &b.0) {
            *self = (i128::from(*sum) + i128::from(*a) * i128::from(*b)).into();
        } else if let (Big(sum), (Big(long), Small(short)) | (Small(short), Big(long))) =
            (&mut self.0, (&a.0, &b.0))
        {
            let sum = Arc::make_mut(sum);
            *sum += &**long * *short;
            if let Some(small) = sum.to_i64() {
                *self = Self::small(small);
            }
        } else if self.is_zero() {
            *self = a * b;
        } else {
            *self += a * b;
        }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match self.as_small().and_then(|value| value.checked_pow(exponent)) {
            Some(power) => Self::small(power),
            None => self.to_bigint().pow(exponent).into(),
        }
    }

    /// As [`Self::pow`], for a power that may be long enough to be interrupted.
    pub fn long_pow(&self, exponent: u32, context: &Context) -> crate::error::Result<Self> {
        if self.bits().saturating_mul(exponent.into()) <= LONG_BITS {
            return Ok(self.pow(exponent));
        }
        // The factors 2 take only a shift.
        let twos = self.to_bigint().trailing_zeros().unwrap_or(0);
        let odd = Integers.long_pow(&(self >> twos), exponent.into(), context)?;
        Ok(&odd << (twos * u64::from(exponent)))
    }

    /// The floor of the square root of the absolute value.
    pub fn isqrt(&self) -> Self {
        Self::signed(false, &self.magnitude().sqrt())
    }

    /// The quotient rounded towards zero, and the remainder. `divisor` is not zero.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let (Small(a), Small(b)) = (&self.0, &divisor.0)
            && let Some(quotient) = a.checked_div(*b)
        {
            return (Self::small(quotient), Self::small(a % b));
        }
        if divisor.bits() > LONG_BITS && self.bits() > divisor.bits() + LONG_BITS {
            let (quotient, remainder) = self.magnitude().div_rem(divisor.magnitude());
            let opposite = self.is_negative() != divisor.is_negative();
            return (
                Self::signed(opposite, &quotient),
                Self::signed(self.is_negative(), &remainder),
            );
        }
        let (quotient, remainder) =
            num_integer::Integer::div_rem(&*self.to_bigint(), &divisor.to_bigint());
        (quotient.into(), remainder.into())
    }

    /// The quotient, if the division leaves no remainder.
    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// The residue in `0..|modulus|`.
    pub fn modulo(&self, modulus: &Self) -> Self {
        let remainder = self % modulus;
        if remainder.is_negative() { remainder + modulus.abs() } else { remainder }
    }

    /// The residue of least absolute value, for a positive modulus.
    pub fn symmetric_modulo(&self, modulus: &Self) -> Self {
        let residue = self.modulo(modulus);
        if residue > modulus >> 1 { residue - modulus } else { residue }
    }

    /// The residue in `0..modulus`.
    #[inline]
    pub fn modulo_word(&self, modulus: u64) -> u64 {
        let residue = match &self.0 {
            Small(value) => value.unsigned_abs() % modulus,
            Big(value) => {
                let (words, modulus) = (value.iter_u64_digits().rev(), u128::from(modulus));
                let sum = if words.len() > 4 && modulus >> 62 == 0 {
                    // Horner's rule on two words, which are folded by products and never divided.
                    let base = (1 << 64) % modulus;
                    let [base, square] = [base, base * base % modulus].map(|power| power as u64);
                    let times =
                        |word: u128, power: u64| u128::from(word as u64) * u128::from(power);
                    words.fold(0, |sum, word| {
                        times(sum >> 64, square) + times(sum, base) + u128::from(word)
                    })
                } else {
                    words.fold(0, |sum, word| (sum % modulus) << 64 | u128::from(word))
                };
                (sum % modulus) as u64
            }
        };
        if self.is_negative() && residue != 0 { modulus - residue } else { residue }
    }

    /// The non-negative greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(0), _) => other.abs(),
            (_, Small(0)) => self.abs(),
            (Small(word), _) => {
                let word = word.unsigned_abs();
                num_integer::gcd(word, other.modulo_word(word)).into()
            }
            (_, Small(_)) => other.gcd(self),
            _ if self.bits().min(other.bits()) > HALF_GCD_BITS => {
                let [a, b] = shortened([self.abs(), other.abs()]);
                a.gcd(&b)
            }
            _ => Self::signed(false, &self.magnitude().gcd(other.magnitude())),
        }
    }

    /// The non-negative least common multiple.
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self * (other / self.gcd(other))).abs() }
    }

    /// The inverse in `0..modulus`, if there is one. `modulus` is positive.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let residue = self.modulo(modulus);
        let (gcd, inverse, _) = residue.magnitude().gcd_ext(modulus.magnitude());
        let (sign, magnitude) = inverse.into_parts();
        let negative = sign == dashu_int::Sign::Negative;
        gcd.is_one().then(|| Self::signed(negative, &magnitude).modulo(modulus))
    }

    pub(super) fn magnitude(&self) -> UBig {
        UBig::from_le_bytes(&match &self.0 {
            Small(value) => value.unsigned_abs().to_le_bytes().to_vec(),
            Big(value) => {
                let mut bytes = Vec::with_capacity(value.bits() as usize / 8 + 8);
                value.iter_u64_digits().for_each(|word| bytes.extend(word.to_le_bytes()));
                bytes
            }
        })
    }

    pub(super) fn signed(negative: bool, magnitude: &UBig) -> Self {
        let bytes = magnitude.to_le_bytes();
        let half_word = |chunk: &[u8]| chunk.iter().rfold(0, |sum, &b| sum << 8 | u32::from(b));
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        BigInt::new(sign, bytes.chunks(4).map(half_word).collect()).into()
    }
}

impl Default for Integer {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<BigInt> for Integer {
    #[inline]
    fn from(value: BigInt) -> Self {
        Self(value.to_i64().map_or_else(|| Big(Arc::new(value)), Small))
    }
}

impl From<Integer> for BigInt {
    fn from(value: Integer) -> Self {
        match value.0 {
            Small(value) => value.into(),
            Big(value) => Arc::unwrap_or_clone(value),
        }
    }
}

macro_rules! from_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            #[inline]
            fn from(value: $primitive) -> Self {
                Self(value.to_i64().map_or_else(|| Big(Arc::new(value.into())), Small))
            }
        }
    )*};
}
from_primitives!(i32, u32, i64, u64, i128, u128, usize);

impl serde::Serialize for Integer {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_bigint().to_signed_bytes_le().serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for Integer {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(BigInt::from_signed_bytes_le(&Vec::<u8>::deserialize(deserializer)?).into())
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(a), Small(_)) => a.sign().cmp(&Sign::NoSign),
            (Small(_), Big(b)) => Sign::NoSign.cmp(&b.sign()),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(value) => value.fmt(f),
            Big(_) => f.pad_integral(!self.is_negative(), "", &self.magnitude().to_string()),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Num for Integer {
    type FromStrRadixErr = ParseBigIntError;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseBigIntError> {
        if let Ok(value) = i64::from_str_radix(text, radix) {
            return Ok(Self::small(value));
        }
        match UBig::from_str_radix(text, radix) {
            Ok(magnitude) => Ok(Self::signed(false, &magnitude)),
            Err(_) => BigInt::from_str_radix(text, radix).map(Self::from),
        }
    }
}

impl FromStr for Integer {
    type Err = ParseBigIntError;

    fn from_str(text: &str) -> Result<Self, ParseBigIntError> {
        Self::from_str_radix(text, 10)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use num_integer::Integer as _;
    use proptest::prelude::*;

    use super::*;

    /// Numbers of up to `words` words, often near the boundaries of the inline range.
    pub fn integers(words: usize) -> impl Strategy<Value = Integer> {
        let word = prop_oneof![any::<u64>(), Just(0), Just(1), Just(1 << 63), Just(u64::MAX)];
        (any::<bool>(), prop::collection::vec(word, 0..=words)).prop_map(|(negative, words)| {
            let magnitude = Integer::from_words(&words);
            if negative { -magnitude } else { magnitude }
        })
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn agrees_with_num_bigint(
            a in prop_oneof![integers(2), integers(200)],
            b in prop_oneof![integers(2), integers(100)],
        ) {
            let (x, y) = (BigInt::from(a.clone()), BigInt::from(b.clone()));
            prop_assert_eq!(&a + &b, (&x + &y).into());
            prop_assert_eq!(a.clone() - &b, (&x - &y).into());
            prop_assert_eq!(&a * &b, (&x * &y).into());
            let (mut sum, short) = (a.clone(), Integer::from(-7));
            sum.add_product(&b, &short);
            prop_assert_eq!(&sum, &(&x - &y * 7u32).into());
            sum.add_product(&-short, &b);
            prop_assert_eq!(&sum, &a);
            prop_assert_eq!(&a >> 70, (&x >> 70u32).into());
            prop_assert_eq!(&a << 3, (&x << 3u32).into());
            prop_assert_eq!(a.cmp(&b), x.cmp(&y));
            for word in [2, 32003, (1 << 62) - 57, u64::MAX] {
                prop_assert_eq!(BigInt::from(a.modulo_word(word)), x.mod_floor(&word.into()));
            }
            prop_assert_eq!(a.gcd(&b), x.gcd(&y).into());
            prop_assert_eq!(a.to_string(), x.to_string());
            prop_assert_eq!(a.to_string().parse(), Ok(a.clone()));
            if !b.is_zero() {
                prop_assert_eq!(a.div_rem(&b), ((&x / &y).into(), (&x % &y).into()));
                prop_assert_eq!(a.mod_floor(&b), x.mod_floor(&y).into());
                prop_assert_eq!(
                    a.inverse_modulo(&b.abs()),
                    x.modinv(&y.abs()).map(|i| (i % y.abs()).into())
                );
            }
        }
    }
}
