//! Monomials as the engine holds them: packed into words, interned, and indexed by divisibility.

mod divisors;
mod layout;
mod table;

pub use divisors::DivisorIndex;
pub use layout::{Layout, PackedWords};
pub use table::{Monomial, Products, Table};
