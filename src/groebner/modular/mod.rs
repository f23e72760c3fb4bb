//! F4 over Q by way of many word-sized primes.
//!
//! One prime shows which rows of each matrix are useful, and what shape the new elements have
//! (`step`). Other primes replay just those rows, and the results are reconstructed (`store`).
//! `certificate` then proves, modulo enough primes for a height bound, that rows reduce to zero
//! over Q. `trace` strings steps together into a whole run; `checked` does them one at a time.

mod certificate;
mod checked;
mod recipe;
mod residues;
mod step;
mod store;
mod trace;

pub use certificate::reduces_to_zero;
pub use checked::CheckedElimination;
pub use recipe::Recipe;
pub use store::Store;
pub use trace::{Replay, Trace};

use crate::arith::Integer;

/// The primitive integer coefficients of each element; empty for those that are not known.
pub type Exact = Vec<Vec<Integer>>;

/// The monic factors of some elements modulo one prime.
type Residues = Vec<Vec<u32>>;
