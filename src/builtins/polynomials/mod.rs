//! Polynomials and matrices: their parts, division, factors and determinants.

pub mod determinants;
pub mod division;
pub mod echelon;
pub mod expressions;
pub mod factors;
pub mod matrices;
pub mod points;

const CHAPTER: &str = "Polynomials and matrices";
