//! The relations between a number and 0.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, Neg, Not};

/// A set of signs, with one bit each for negative, zero and positive. A number that is not real is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0b000);
    pub const NEGATIVE: Self = Self(0b001);
    pub const ZERO: Self = Self(0b010);
    pub const NONPOSITIVE: Self = Self(0b011);
    pub const POSITIVE: Self = Self(0b100);
    pub const NONZERO: Self = Self(0b101);
    pub const NONNEGATIVE: Self = Self(0b110);
    pub const ANY: Self = Self(0b111);

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn is_within(self, other: Self) -> bool {
        !self.meets(!other)
    }

    /// Whether 0 is excluded, so that the numbers with these signs form an open set.
    pub fn is_strict(self) -> bool {
        !self.meets(Self::ZERO)
    }

    /// Whether it tells negative from positive numbers.
    pub fn is_ordered(self) -> bool {
        self != -self
    }

    /// Whether a number with one of these signs has one of the `wanted`, if that is decided.
    pub fn decides(self, wanted: Self) -> Option<bool> {
        if self.is_within(wanted) { Some(true) } else { (!self.meets(wanted)).then_some(false) }
    }

    fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    /// The signs of the product of a number with these signs and one with the `other`.
    pub fn times(self, other: Self) -> Self {
        self.only_if(other.meets(Self::POSITIVE))
            | (-self).only_if(other.meets(Self::NEGATIVE))
            | other & Self::ZERO
    }

    /// The signs of the sum of a number with these signs and one with the `other`.
    pub fn plus(self, other: Self) -> Self {
        let sides = (self | other) & Self::NONZERO;
        sides | Self::ZERO.only_if(sides == Self::NONZERO || !(self & other).is_strict())
    }

    pub fn power(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::POSITIVE,
            _ if exponent % 2 == 1 => self,
            _ => self & Self::ZERO | Self::POSITIVE.only_if(self.meets(Self::NONZERO)),
        }
    }
}

/// The sign of a number that compares so with 0.
impl From<Ordering> for Signs {
    fn from(order: Ordering) -> Self {
        Self(1 << (order as i8 + 1))
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The other signs.
impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}

/// The signs of the opposite numbers.
impl Neg for Signs {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.reverse_bits() >> 5)
    }
}
