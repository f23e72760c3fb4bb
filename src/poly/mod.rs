//! Rings, monomial orders and polynomials.

mod content;
mod dense;

mod division;
mod euclid;
mod field;
mod interpolation;
mod order;
mod packing;
mod product;
mod remainder;
mod ring;
mod sparse;
mod strips;
#[cfg(test)]
pub mod tests;
mod variables;

pub use content::integer_content;
pub use dense::{Dense, Modulus, Univariates, dense_length, reversed, upper_hull};
pub use field::Field;
pub use interpolation::Interpolant;
pub use order::{BlockKind, Key, MonomialOrder, divides};
pub use remainder::{Divisors, Exponents, Step, remainder};
pub use ring::{Generator, Ring, RootsAsVariables};
pub use sparse::{MAX_EXPONENT, Poly, checked_exponent};
