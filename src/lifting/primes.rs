//! The sequences of primes that modular algorithms draw from.

use std::hash::Hash;
use std::sync::OnceLock;

use crate::arith::lanes::LaneField;
use crate::arith::{PrimeField, is_prime_word, primes_below};
use crate::context::seeded_by;
use crate::error::{Error, Result};

/// The prime fields below 2^31, largest first. The first ones are remembered, which suits the many
/// small calls of gcds and factorisation.
pub fn word_fields() -> impl Iterator<Item = PrimeField> {
    static FIRST: OnceLock<Vec<u64>> = OnceLock::new();
    let first = FIRST.get_or_init(|| primes_below(1 << 31).take(48).collect());
    first.iter().copied().chain(primes_below(first[47])).map(PrimeField::new)
}

/// A supply of distinct 29-bit primes. With these, the lane kernel adds 56 products between folds.
#[derive(Clone)]
pub struct Primes {
    /// All primes to come lie below this.
    bound: u64,
}

impl Primes {
    /// Each prime exceeds 2 to this power.
    pub const BITS: u64 = 28;

    /// Starts at a place that depends on the input. Each run is then alike, and yet no fixed
    /// constant in an input spoils the first primes.
    pub fn seeded_by(input: &(impl Hash + ?Sized)) -> Self {
        Self { bound: (1 << 29) - seeded_by(input).u64(..1 << 24) }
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

impl Iterator for Primes {
    type Item = PrimeField;

    fn next(&mut self) -> Option<PrimeField> {
        Some(*self.draw().field())
    }
}

/// Repeats an attempt that draws on `primes` until it has a result. It has none if its candidate
/// fails a check, or if it meets an unlucky prime on the way.
pub fn until_lucky<T>(
    mut primes: Primes,
    mut attempt: impl FnMut(&mut Primes) -> Result<Option<T>>,
) -> Result<T> {
    loop {
        match attempt(&mut primes) {
            Ok(Some(result)) => return Ok(result),
            Ok(None) | Err(Error::UnluckyPrime) => {}
            Err(error) => return Err(error),
        }
    }
}
