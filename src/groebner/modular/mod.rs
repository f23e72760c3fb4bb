//! F4 over Q by way of many word-sized primes.
//!
//! One prime shows which rows of each matrix are useful, and what shape the new elements have
//! (`step`). Other primes replay just those rows, and the results are reconstructed (`lift`).
//! `certificate` then proves, modulo enough primes for a height bound, that rows reduce to zero
//! over Q. `trace` strings steps together into a whole run; `checked` does them one at a time.

mod certificate;
mod checked;
mod lift;
mod recipe;
mod residues;
mod step;
mod store;
mod trace;

use std::hash::{Hash, Hasher};

pub use certificate::reduces_to_zero;
pub use checked::CheckedElimination;
pub use recipe::Recipe;
pub use store::Store;
pub use trace::Trace;

use crate::arith::lanes::LaneField;
use crate::arith::{Integer, is_prime_word};

/// The primitive integer coefficients of each element; empty for those that are not known.
pub type Exact = Vec<Vec<Integer>>;

/// A supply of distinct 29-bit primes. With these, the kernel adds 56 products between folds.
#[derive(Clone)]
pub struct Primes {
    /// All primes to come lie below this.
    bound: u64,
}

impl Primes {
    /// Each prime exceeds 2 to this power.
    const BITS: u64 = 28;

    /// Starts at a place that depends on `seed`. If that is the input, then each run gives the same
    /// answer, and yet no fixed constant in an input spoils the first primes.
    pub fn seeded_by(seed: &impl Hash) -> Self {
        let mut hasher = rustc_hash::FxHasher::default();
        seed.hash(&mut hasher);
        Self { bound: (1 << 29) - hasher.finish() % (1 << 24) }
    }

    /// Starts just below `bound`.
    #[cfg(test)]
    pub fn below(bound: u64) -> Self {
        Self { bound }
    }

    pub fn draw(&mut self) -> LaneField {
        // There are 13 million such primes: no memory holds numbers that would use them up.
        let prime = (1 << Self::BITS..self.bound).rev().find(|&n| is_prime_word(n));
        self.bound = prime.expect("29-bit primes outlast the memory");
        LaneField::new(self.bound).expect("the prime has 29 bits")
    }
}
