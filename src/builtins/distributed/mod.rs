//! Distributed polynomials, whose terms follow a monomial order, and division by several polynomials.

pub mod heads;
pub mod marked;
pub mod module_polynomials;
pub mod remainders;
pub mod terms;
pub mod weyl_operators;

const CHAPTER: &str = "Distributed polynomials";
