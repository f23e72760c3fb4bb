//! The relations between a number and 0.

/// A set of signs, with one bit each for negative, zero and positive. A number that is not real is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    pub const ZERO: Self = Self(0b010);
    pub const NONZERO: Self = Self(0b101);
}
