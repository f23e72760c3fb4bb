//! Gcds, determinants, resultants, square-free and irreducible factorisation, and number fields.

mod algebraic;
mod algebraic_lifting;
mod determinant;
mod discriminant;
mod domain;
mod factorisation;
mod finite_field;
mod fraction_field;
mod galois;
mod gcd;
mod in_ring;
mod long_division;
mod matrices;
mod model;
mod multivariate;
mod number_field;
mod pseudo_division;
mod resultant;
mod splitting;
#[cfg(test)]
mod tests;
mod tower;
mod univariate;
mod zippel;

pub use determinant::{Inverse, MIN_MODULAR_SIZE, PolyMatrix, determinant, inverse};
pub use domain::{representative, representatives};
pub(crate) use domain::{with_domain, with_prime_field};
pub use factorisation::{
    FactorDomain, Factorisation, factorise, squarefree_factorisation, squarefree_part,
};
pub use finite_field::{FiniteField, GaloisField, is_irreducible};
pub use fraction_field::FractionField;
pub use gcd::{Gcd, GcdDomain, content_in, gcd, gcd_of_all, gcd_with_cofactors};
pub use in_ring::Factors;
pub use long_division::LongDivision;
pub use matrices::{FractionMatrix, LowestTerms};
pub use model::Model;
pub(crate) use model::{with_finite_model, with_model};
pub use number_field::{Algebraic, NumberField};
pub use pseudo_division::PseudoDivision;
pub use resultant::{pseudo_remainder, resultant, resultant_modulo, subresultants};
pub use tower::Tower;
