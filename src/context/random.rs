//! The two sources of random numbers.
//!
//! A choice that costs time at worst, or that picks one right answer among several, is seeded from
//! the input, so that every run is alike. A choice whose bad luck would make an answer wrong comes
//! from the operating system: a bound on the error holds only for numbers that the input cannot know.

use std::hash::{BuildHasher, Hash};
use std::sync::{Arc, OnceLock};

use rand::rngs::StdRng;
use rand::{RngCore, SeedableRng};

use super::Context;

/// Random numbers that repeat from run to run.
pub type Random = fastrand::Rng;

/// Random numbers that no input can foresee.
pub type Unpredictable = StdRng;

/// The repeatable source for work on `input`.
pub fn seeded_by(input: &(impl Hash + ?Sized)) -> Random {
    Random::with_seed(rustc_hash::FxBuildHasher.hash_one(input))
}

impl Context {
    /// The source for a choice on which the truth of an answer depends.
    pub fn unpredictable(&self) -> Unpredictable {
        self.secret.get_or_init(StdRng::from_entropy).clone()
    }

    /// A context in which [`Self::unpredictable`] is fixed, to repeat a run.
    pub fn with_seed(&self, seed: u64) -> Self {
        Self { secret: Arc::new(OnceLock::from(StdRng::seed_from_u64(seed))), ..self.clone() }
    }
}

/// An independent source, for another thread.
pub fn fork(random: &mut Unpredictable) -> Unpredictable {
    let mut key = [0; 32];
    random.fill_bytes(&mut key);
    StdRng::from_seed(key)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_seed_makes_two_sessions_alike() {
        let first = |context: Context| context.unpredictable().next_u64();
        assert_ne!(first(Context::default()), first(Context::default()));
        let seeded = |seed| first(Context::default().with_seed(seed));
        assert!(seeded(1) == seeded(1) && seeded(1) != seeded(2));
    }
}
