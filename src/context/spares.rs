//! Working memory that the tasks of parallel loops borrow, so that there is one piece for each
//! thread, however many tasks there are.

use std::sync::{Mutex, PoisonError};

pub struct Spares<T>(Mutex<Vec<T>>);

impl<T> Default for Spares<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Spares<T> {
    /// Lends `work` a piece that nobody is using, or a new one from `make`.
    pub fn lend<U>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> U) -> U {
        let spares = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = spares().pop();
        let mut piece = kept.unwrap_or_else(make);
        let outcome = work(&mut piece);
        spares().push(piece);
        outcome
    }
}
