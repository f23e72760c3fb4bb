//! The limit on the memory of computations. While any runs, one thread looks at the size of the process now and then.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use super::{Error, ErrorKind, Result};
use crate::context::Context;
use crate::context::memory::{MemoryLimits, MemoryUse, format_size};

const TICK: Duration = Duration::from_millis(20);

/// A running computation.
struct Budget {
    requested: Option<u64>,
    stop: Arc<AtomicBool>,
    /// The limits, and the size of the process when the computation was first seen.
    start: OnceLock<(MemoryLimits, Option<MemoryUse>)>,
    exceeded: OnceLock<u64>,
}

struct Budgets {
    running: Vec<std::sync::Weak<Budget>>,
    /// The process in which the thread runs, if it does. A forked process has lost it.
    watched_in: Option<u32>,
}

fn budgets() -> MutexGuard<'static, Budgets> {
    static BUDGETS: Mutex<Budgets> = Mutex::new(Budgets { running: Vec::new(), watched_in: None });
    BUDGETS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops the computations that are over their limits, until none runs.
fn keep_watch() {
    loop {
        std::thread::sleep(TICK);
        let running: Vec<_> = {
            let mut budgets = budgets();
            budgets.running.retain(|budget| budget.strong_count() > 0);
            if budgets.running.is_empty() {
                budgets.watched_in = None;
                return;
            }
            budgets.running.iter().filter_map(std::sync::Weak::upgrade).collect()
        };
        for budget in running {
            let (limits, floor) = budget
                .start
                .get_or_init(|| (MemoryLimits::new(budget.requested), MemoryUse::now()));
            if let Some(limit) =
                MemoryUse::now().and_then(|now| limits.exceeded(&now, floor.as_ref()))
            {
                budget.exceeded.get_or_init(|| limit);
                budget.stop.store(true, Ordering::Relaxed);
            }
        }
    }
}

/// Runs `work` in a context that stops when the process grows beyond `requested` bytes, or else beyond most of the machine.
pub fn limited<T>(
    context: &Context,
    requested: Option<u64>,
    work: impl FnOnce(&Context) -> Result<T>,
) -> Result<T> {
    let budget = Arc::new(Budget {
        requested,
        stop: Arc::default(),
        start: OnceLock::new(),
        exceeded: OnceLock::new(),
    });
    {
        let (mut budgets, process) = (budgets(), Some(std::process::id()));
        budgets.running.pop_if(|last| last.strong_count() == 0);
        budgets.running.push(Arc::downgrade(&budget));
        if budgets.watched_in != process
            && std::thread::Builder::new().stack_size(1 << 18).spawn(keep_watch).is_ok()
        {
            budgets.watched_in = process;
        }
    }
    work(&context.with_stop_flag(budget.stop.clone())).map_err(|error| {
        match budget.exceeded.get() {
            Some(&limit) if error.kind() == &ErrorKind::Cancelled => Error::new(
                ErrorKind::OutOfMemory,
                format!("the computation needs more than {} of memory", format_size(limit)),
            ),
            _ => error,
        }
    })
}
