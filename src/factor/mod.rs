//! Gcds, resultants, square-free and irreducible factorisation, and number fields.

mod crt;
mod finite_field;
mod gcd;
mod number_field;
mod tower;
mod zippel;

pub use finite_field::{FiniteField, GaloisField};
pub use gcd::{Gcd, GcdDomain, content_in, gcd, gcd_of_all, gcd_with_cofactors};
pub use number_field::{Algebraic, NumberField};
pub use tower::Tower;
