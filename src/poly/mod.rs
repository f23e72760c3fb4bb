//! Monomial orders and polynomials.

mod order;

pub use order::{BlockKind, Key, MonomialOrder};
