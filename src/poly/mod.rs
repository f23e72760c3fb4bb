//! Rings, monomial orders and polynomials.

mod coefficients;
mod content;
mod dense;

mod division;
mod euclid;
mod field;
mod interpolation;
mod module;
mod order;
mod packing;
mod parts;
mod point;
mod positions;
mod product;
mod remainder;
mod ring;
mod scaled;
mod sparse;
mod strips;
#[cfg(test)]
pub mod tests;
mod text;
mod variables;
mod weyl;

pub use coefficients::Term;
pub use content::integer_content;
pub use dense::{Dense, Modulus, Univariates, dense_length, reversed, upper_hull};
pub use field::Field;
pub use interpolation::Interpolant;
pub use module::FreeModule;
pub use order::{BlockKind, MonomialOrder, OrderKey, are_coprime, divides};
pub use parts::connected_parts;
pub use point::PointPowers;
pub use positions::PositionOrder;
pub use remainder::{Cancellation, Divisors, Exponents, Reach, TermOrder, remainder, s_polynomial};
pub use ring::{Generator, Ring, RootsAsVariables};
pub use scaled::Scaled;
pub use sparse::{MAX_EXPONENT, Poly, checked_exponent};
pub use text::{monomial_text, sum_text, term_text};
pub use weyl::{Commutation, Commutator};
