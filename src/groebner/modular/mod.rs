//! F4 over Q by way of many word-sized primes.
//!
//! One prime shows which rows of each matrix are useful, and what shape the new elements have
//! (`step`). `trace` strings the steps into a whole run, and `replay` takes them again `rowwise`, modulo
//! other primes or at other points. `claims` certifies the result.
//!
//! For a proof, each step is reconstructed by itself (`store`), and `exact` shows, modulo enough primes
//! for a height bound, that its rows reduce to zero over Q. `checked` does that for one matrix at a time.

mod checked;
mod claims;
mod exact;
mod images;
mod points;
mod recipe;
mod replay;
mod residues;
mod rowwise;
mod step;
mod store;
mod trace;

pub use checked::CheckedElimination;
pub use claims::{Completed, Derivable, Obligation, Vanishing};
pub use exact::reduces_to_zero;
pub use recipe::Recipe;
pub use replay::Replay;
pub use store::Store;
pub use trace::Trace;

use crate::arith::Integer;

/// The primitive integer coefficients of each element; empty for those that are not known.
pub type ExactElements = Vec<Vec<Integer>>;

/// The monic factors of some elements modulo one prime.
type ElementResidues = Vec<Vec<u32>>;
