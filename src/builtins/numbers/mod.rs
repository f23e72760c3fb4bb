//! Integers, floating-point numbers, algebraic numbers and finite fields.

pub mod finite_fields;
pub mod integers;
pub mod number_fields;
pub mod ordering;
pub mod pari;
pub mod reals;
pub mod roots;

const CHAPTER: &str = "Numbers";
