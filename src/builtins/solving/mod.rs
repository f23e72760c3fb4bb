//! Solutions, with and without parameters.

pub mod parametric;
pub mod real;
pub mod segments;
pub mod solutions;
pub mod symbolic;

const CHAPTER: &str = "Solving and parameters";
