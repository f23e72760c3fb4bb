//! The narration of a small run, for a user who has asked for one.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A longer protocol is cut short.
const MOST_LINES: usize = 300;

pub struct Protocol {
    /// What the variables and then the parameters are called.
    pub names: Vec<String>,
    lines: Mutex<Vec<String>>,
}

impl Protocol {
    pub fn new(names: Vec<String>) -> Self {
        Self { names, lines: Mutex::default() }
    }

    fn lines(&self) -> MutexGuard<'_, Vec<String>> {
        self.lines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn has_room(&self) -> bool {
        self.lines().len() < MOST_LINES
    }

    pub fn tell(&self, line: String) {
        let mut lines = self.lines();
        if lines.len() < MOST_LINES {
            lines.push(line);
        }
        if lines.len() == MOST_LINES {
            lines.push(format!("The run goes on, but only {MOST_LINES} lines of it are told."));
        }
    }

    pub fn text(&self) -> String {
        self.lines().iter().flat_map(|line| [line, "\n"]).collect()
    }
}
