//! What goes down every long call: the interrupt flag, the progress and statistics sinks, the
//! threads, the count of work and the sources of random numbers.

mod control_group;
mod detached;
mod ledger;
pub mod memory;
mod protocol;
mod random;
mod spares;
mod threads;
mod work;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

#[cfg(feature = "mpi")]
pub use ledger::ranks::Cluster;
pub use ledger::{Key, Ledger, Record};
pub use protocol::Protocol;
pub use random::{Random, Unpredictable, fork, seeded_by};
pub use spares::Spares;
pub use work::Entrant;

use crate::error::{Error, Result};

/// Receives one line about the state of a computation.
pub type ProgressSink = Arc<dyn Fn(&str) + Send + Sync>;

/// Named counters of a computation, in the order of their first use.
pub type Statistics = Vec<(&'static str, Statistic)>;

/// The value of a counter.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Statistic {
    Count(u64),
    Seconds(f64),
    Round(Round),
}

/// The work of a run in one degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Round {
    pub degree: u64,
    /// The rows of the matrix, or else the polynomials that were reduced.
    pub rows: u64,
    /// 0 without a matrix.
    pub columns: u64,
    /// Of the longest coefficient that came about.
    pub bits: u64,
}

/// The surroundings of a computation. Clones share everything but what `with_` methods replace.
#[derive(Clone)]
pub struct Context {
    /// Any of these stops the computation. The first is the user's; portfolios, budgets and `timer` add others.
    stop_flags: Vec<Arc<AtomicBool>>,
    /// The budgets and portfolios that this work is part of, outermost first.
    meters: Vec<Arc<work::Meter>>,
    secret: Arc<random::Secret>,
    progress: Option<ProgressSink>,
    protocol: Option<Arc<Protocol>>,
    statistics: Arc<Mutex<Statistics>>,
    threads: usize,
    /// Where results are entered for a checkpoint or for other ranks.
    connection: Option<ledger::Connection>,
    /// Started on first use, so that short scripts do not pay for it.
    workers: Arc<OnceLock<Option<threads::Workers>>>,
}

impl Default for Context {
    fn default() -> Self {
        Self::new(1)
    }
}

impl Context {
    /// A silent context that may use this many threads.
    pub fn new(threads: usize) -> Self {
        Self {
            stop_flags: vec![Arc::default()],
            meters: Vec::new(),
            secret: Arc::default(),
            progress: None,
            protocol: None,
            statistics: Arc::default(),
            threads: threads.max(1),
            connection: None,
            workers: Arc::default(),
        }
    }

    /// The flag that interrupts computations while it is set.
    pub fn interrupt_flag(&self) -> &Arc<AtomicBool> {
        &self.stop_flags[0]
    }

    /// Fails once the computation should stop. Every long loop calls this.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.stop_flags.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Interrupted);
        }

        Ok(())
    }

    /// A context that `flag` stops as well.
    pub fn with_stop_flag(&self, flag: Arc<AtomicBool>) -> Self {
        let mut context = self.clone();
        context.stop_flags.push(flag);
        context
    }

    /// A silent context for work that goes on by itself: it shares only the threads.
    pub fn independent(&self) -> Self {
        Self {
            workers: self.workers.clone(),
            secret: self.secret.clone(),
            ..Self::new(self.threads)
        }
    }

    /// A context that reports to `sink`, or to nobody.
    pub fn with_progress(&self, sink: Option<ProgressSink>) -> Self {
        Self { progress: sink, ..self.clone() }
    }

    /// A context in which the named algorithms narrate their run.
    pub fn with_protocol(&self, protocol: Arc<Protocol>) -> Self {
        Self { protocol: Some(protocol), ..self.clone() }
    }

    #[inline]
    pub fn protocol(&self) -> Option<&Protocol> {
        self.protocol.as_deref()
    }

    /// A context that goes on from these counters without changing them.
    pub fn with_own_statistics(&self) -> Self {
        Self { statistics: Arc::new(Mutex::new(self.statistics().clone())), ..self.clone() }
    }

    /// A context for work that is itself one thread's share.
    pub fn on_one_thread(&self) -> Self {
        Self { threads: 1, ..self.clone() }
    }

    /// Reports a line, which is only formatted if somebody listens.
    pub fn progress(&self, line: impl FnOnce() -> String) {
        if let Some(sink) = &self.progress {
            sink(&line());
        }
    }

    /// The counters, to read or change.
    pub fn statistics(&self) -> MutexGuard<'_, Statistics> {
        self.statistics.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How many threads parallel work may use.
    pub fn threads(&self) -> usize {
        self.threads
    }
}
