//! What only Risa/Asir's packages call.

pub mod elliptic;
pub mod monomial_ideals;
pub mod original_trace;
pub mod schreyer;
pub mod splitting;
pub mod univariate;

const CHAPTER: &str = "For Risa/Asir's packages";
