//! Cancelling computations and hearing of their progress.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::Error;
use crate::context::{Context, ProgressSink};

/// A handle on the computations that [`Control::watch`] runs. Its clones cancel the same ones.
///
/// ```
/// use rasir::{Control, ErrorKind, Ring};
///
/// let ideal = Ring::new(&["x", "y"])?.ideal(["x^2+y^2-1", "x*y-2"])?;
/// let control = Control::new();
/// let handle = control.clone();
/// std::thread::spawn(move || handle.cancel()).join().unwrap();
/// assert_eq!(control.watch(|| ideal.degree()).unwrap_err().kind(), &ErrorKind::Cancelled);
/// assert_eq!(ideal.degree()?, 4.into());
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    progress: Option<ProgressSink>,
    /// Instead of the shared threads.
    own: Option<Context>,
    memory_limit: Option<u64>,
}

thread_local! {
    /// The context and the limit on memory of the innermost `watch` of this thread.
    static WATCHED: RefCell<Option<(Context, Option<u64>)>> = const { RefCell::new(None) };
}

/// Threads for all cores. A process that was forked has lost its parent's, and starts its own.
fn shared() -> Context {
    static SHARED: Mutex<Option<(u32, Context)>> = Mutex::new(None);
    let (mut shared, process) =
        (SHARED.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    std::mem::forget(shared.take_if(|shared| shared.0 != process));
    let start =
        || (process, Context::new(std::thread::available_parallelism().map_or(1, usize::from)));
    shared.get_or_insert_with(start).1.clone()
}

pub(super) fn context() -> Context {
    WATCHED
        .with_borrow(|watched| watched.as_ref().map(|watched| watched.0.clone()))
        .unwrap_or_else(shared)
}

fn memory_limit() -> Option<u64> {
    WATCHED.with_borrow(|watched| watched.as_ref()?.1)
}

/// Runs `work` under the control of this thread, and within its limit on memory.
pub(super) fn guarded<T>(work: impl FnOnce(&Context) -> super::Result<T>) -> super::Result<T> {
    super::memory::limited(&context(), memory_limit(), work)
}

/// One call of the engine.
pub(super) fn compute<T>(
    work: impl FnOnce(&Context) -> crate::error::Result<T>,
) -> super::Result<T> {
    guarded(|context| context.check().and_then(|()| work(context)).map_err(Error::of_engine))
}

impl Control {
    /// A control that is silent, and lets computations use all cores.
    ///
    /// ```
    /// assert!(!rasir::Control::new().is_cancelled());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Passes a line to `report`, on any thread, for each round of a long computation.
    ///
    /// ```
    /// let control = rasir::Control::new().with_progress(|line| eprintln!("{line}"));
    /// let ideal = rasir::Ring::new(&["x", "y"])?.ideal(["x^2+y^2-1", "x*y-2"])?;
    /// assert_eq!(control.watch(|| ideal.groebner_basis())?.len(), 3);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    #[must_use]
    pub fn with_progress(self, report: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Computes on this many threads. No result depends on it.
    ///
    /// ```
    /// let ideal = rasir::Ring::new(&["x"])?.ideal(["x^2-2"])?;
    /// assert_eq!(rasir::Control::new().with_threads(1).watch(|| ideal.degree())?, 2.into());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { own: Some(Context::new(threads)), ..self }
    }

    /// Stops a computation once the process takes more than so many bytes of memory. The default is four fifths of what the
    /// machine, the control group and `ulimit -v` allow. The size of the process is known on Linux only.
    ///
    /// ```
    /// let control = rasir::Control::new().with_memory_limit(64 << 20);
    /// let outcome = control.watch(|| rasir::Session::new().run("for (L = []; ; L = cons(2^9999, L));"));
    /// assert_eq!(outcome.unwrap_err().kind(), &rasir::ErrorKind::OutOfMemory);
    /// ```
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Runs `work`. Each call of this library that it makes on this thread is under this control.
    ///
    /// ```
    /// let mut session = rasir::Session::new();
    /// assert_eq!(rasir::Control::new().watch(|| session.run("2^10"))?, "1024\n");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<(Context, Option<u64>)>);
        impl Drop for Restore {
            fn drop(&mut self) {
                WATCHED.set(self.0.take());
            }
        }
        let base = self.own.clone().unwrap_or_else(context);
        let own = base.with_stop_flag(self.cancelled.clone()).with_progress(self.progress.clone());
        let _outer = Restore(WATCHED.replace(Some((own, self.memory_limit.or(memory_limit())))));
        work()
    }

    /// Makes the watched calls, running or later, fail with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    ///
    /// ```
    /// let control = rasir::Control::new();
    /// control.cancel();
    /// assert!(control.watch(|| rasir::Session::new().run("while (1) I++;")).is_err());
    /// ```
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether this control or a clone has been cancelled.
    ///
    /// ```
    /// let control = rasir::Control::new();
    /// control.clone().cancel();
    /// assert!(control.is_cancelled());
    /// ```
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}
