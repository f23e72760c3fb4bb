//! The operators of [`Integer`], and the numeric traits that `num-rational` asks for.

use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Shl, Shr, Sub, SubAssign,
};
use std::sync::Arc;

use num_bigint::{BigInt, ToBigInt};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::integer::Repr::{Big, Small};
use super::integer::{Integer, LONG_BITS};

/// Defines the operator for borrowed operands, and its assigning form, which reuses the storage.
macro_rules! additive {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $checked:ident) => {
        impl $trait<&Integer> for &Integer {
            type Output = Integer;

            #[inline]
            fn $method(self, other: &Integer) -> Integer {
                match (&self.0, &other.0) {
                    (Small(a), Small(b)) => match a.$checked(*b) {
                        Some(value) => Integer::small(value),
                        None => i128::from(*a).$method(i128::from(*b)).into(),
                    },
                    (Small(a), Big(b)) => a.$method(&**b).into(),
                    (Big(a), Small(b)) => (&**a).$method(b).into(),
                    (Big(a), Big(b)) => (&**a).$method(&**b).into(),
                }
            }
        }

        impl $assign_trait<&Integer> for Integer {
            #[inline]
            fn $assign(&mut self, other: &Integer) {
                if let Big(shared) = &mut self.0
                    && let Some(value) = Arc::get_mut(shared)
                {
                    match &other.0 {
                        Small(b) => value.$assign(*b),
                        Big(b) => value.$assign(&**b),
                    }
                    if let Some(small) = value.to_i64() {
                        self.0 = Small(small);
                    }
                } else {
                    *self = (&*self).$method(other);
                }
            }
        }
    };
}
additive!(Add add, AddAssign add_assign, checked_add);
additive!(Sub sub, SubAssign sub_assign, checked_sub);

impl Mul<&Integer> for &Integer {
    type Output = Integer;

    #[inline]
    fn mul(self, other: &Integer) -> Integer {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => (i128::from(*a) * i128::from(*b)).into(),
            (Small(word), Big(big)) | (Big(big), Small(word)) => (&**big * word).into(),
            (Big(a), Big(b)) if a.bits().min(b.bits()) > 32 * LONG_BITS => {
                let product = self.magnitude() * other.magnitude();
                Integer::signed(a.sign() != b.sign(), &product)
            }
            (Big(a), Big(b)) => {
                #[cfg(target_arch = "x86_64")]
                if let Some(product) =
                    super::long_product::long_product(a.magnitude(), b.magnitude())
                {
                    return BigInt::from_biguint(a.sign() * b.sign(), product).into();
                }
                (&**a * &**b).into()
            }
        }
    }
}

impl Div<&Integer> for &Integer {
    type Output = Integer;

    fn div(self, other: &Integer) -> Integer {
        self.div_rem(other).0
    }
}

impl Rem<&Integer> for &Integer {
    type Output = Integer;

    fn rem(self, other: &Integer) -> Integer {
        self.div_rem(other).1
    }
}

macro_rules! assign_by_reference {
    ($($trait:ident $assign:ident $method:ident),*) => {$(
        impl $trait<&Integer> for Integer {
            #[inline]
            fn $assign(&mut self, other: &Integer) {
                *self = (&*self).$method(other);
            }
        }
    )*};
}
assign_by_reference!(MulAssign mul_assign mul, DivAssign div_assign div, RemAssign rem_assign rem);

macro_rules! owned_operands {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident),*) => {$(
        impl $trait<&Integer> for Integer {
            type Output = Integer;

            #[inline]
            fn $method(mut self, other: &Integer) -> Integer {
                self.$assign(other);
                self
            }
        }

        impl $trait for Integer {
            type Output = Integer;

            #[inline]
            fn $method(self, other: Integer) -> Integer {
                self.$method(&other)
            }
        }

        impl $trait<Integer> for &Integer {
            type Output = Integer;

            #[inline]
            fn $method(self, other: Integer) -> Integer {
                self.$method(&other)
            }
        }

        impl $assign_trait for Integer {
            #[inline]
            fn $assign(&mut self, other: Integer) {
                self.$assign(&other);
            }
        }
    )*};
}
owned_operands!(
    Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign, Rem rem RemAssign rem_assign
);

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}

impl Neg for Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        match self.0 {
            Small(value) => (-i128::from(value)).into(),
            Big(value) => (-Arc::unwrap_or_clone(value)).into(),
        }
    }
}

impl Shl<u64> for &Integer {
    type Output = Integer;

    fn shl(self, bits: u64) -> Integer {
        match self.0 {
            Small(value) if bits < 64 => (i128::from(value) << bits).into(),
            _ => (&*self.to_bigint() << bits).into(),
        }
    }
}

/// Rounds down, also for negative numbers.
impl Shr<u64> for &Integer {
    type Output = Integer;

    fn shr(self, bits: u64) -> Integer {
        match &self.0 {
            Small(value) => Integer::small(value >> bits.min(63)),
            Big(value) => (&**value >> bits).into(),
        }
    }
}

impl Sum for Integer {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

/// Multiplies in a balanced tree, so that long factors meet long factors.
impl Product for Integer {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        itertools::Itertools::tree_reduce(factors, Mul::mul).unwrap_or(Self::ONE)
    }
}

impl Zero for Integer {
    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }
}

impl One for Integer {
    fn one() -> Self {
        Self::ONE
    }
}

impl Signed for Integer {
    fn abs(&self) -> Self {
        self.abs()
    }

    fn abs_sub(&self, other: &Self) -> Self {
        (self - other).max(Self::ZERO)
    }

    fn signum(&self) -> Self {
        Self::small(self.cmp(&Self::ZERO) as i64)
    }

    fn is_positive(&self) -> bool {
        *self > Self::ZERO
    }

    fn is_negative(&self) -> bool {
        self.is_negative()
    }
}

impl ToPrimitive for Integer {
    fn to_i64(&self) -> Option<i64> {
        self.as_small()
    }

    fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Small(value) => value.to_u64(),
            Big(value) => value.to_u64(),
        }
    }

    fn to_i128(&self) -> Option<i128> {
        self.as_small().map(i128::from).or_else(|| self.to_bigint().to_i128())
    }

    fn to_f64(&self) -> Option<f64> {
        self.as_small().map(|value| value as f64).or_else(|| self.to_bigint().to_f64())
    }
}

impl ToBigInt for Integer {
    fn to_bigint(&self) -> Option<BigInt> {
        Some(self.clone().into())
    }
}

impl num_integer::Integer for Integer {
    fn div_mod_floor(&self, other: &Self) -> (Self, Self) {
        let (quotient, remainder) = self.div_rem(other);
        if remainder.is_zero() || remainder.is_negative() == other.is_negative() {
            (quotient, remainder)
        } else {
            (quotient - Self::ONE, remainder + other)
        }
    }

    fn div_floor(&self, other: &Self) -> Self {
        self.div_mod_floor(other).0
    }

    fn mod_floor(&self, other: &Self) -> Self {
        self.div_mod_floor(other).1
    }

    fn gcd(&self, other: &Self) -> Self {
        self.gcd(other)
    }

    fn lcm(&self, other: &Self) -> Self {
        self.lcm(other)
    }

    fn is_multiple_of(&self, other: &Self) -> bool {
        self.is_zero() || self.div_exact(other).is_some()
    }

    fn is_even(&self) -> bool {
        !self.is_odd()
    }

    fn is_odd(&self) -> bool {
        match &self.0 {
            Small(value) => value & 1 == 1,
            Big(value) => value.is_odd(),
        }
    }

    fn div_rem(&self, other: &Self) -> (Self, Self) {
        self.div_rem(other)
    }
}
