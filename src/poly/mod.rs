//! Monomial orders and polynomials.

mod content;
mod dense;
mod determinant;
mod division;
mod euclid;
mod interpolation;
mod order;
mod packing;
mod product;
mod sparse;
mod strips;
#[cfg(test)]
pub mod tests;
mod variables;

pub use content::integer_content;
pub use dense::{Dense, Modulus, Univariates, dense_length, reversed, upper_hull};
pub use determinant::{Inverse, PolyMatrix, determinant, inverse};
pub use interpolation::Interpolant;
pub use order::{BlockKind, Key, MonomialOrder, divides};
pub use sparse::{MAX_EXPONENT, Poly, checked_exponent};
