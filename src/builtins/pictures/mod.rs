//! Pictures of curves and of computations.

pub mod curves;
pub mod drawing;
mod locus;
pub mod numeric;
pub mod picture_call;
mod regions;
pub mod runs;

const CHAPTER: &str = "Pictures";
