//! Monomial orders and polynomials.

mod content;
mod division;
mod order;
mod packing;
mod product;
mod sparse;
#[cfg(test)]
pub mod tests;
mod variables;

pub use content::{common_denominator, integer_content};
pub use order::{BlockKind, Key, MonomialOrder};
pub use sparse::{MAX_EXPONENT, Poly, checked_exponent};
