//! A thread that watches over computations. It flushes their output, draws the progress line, and
//! stops them on Ctrl-C or when they take too much memory.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::terminal::Terminal;
use crate::context::ProgressSink;
use crate::context::memory::{MemoryLimits, MemoryUse, format_size};
use crate::interpreter::{Console, Fault, FaultKind, Result, Stopwatch};

const TICK: Duration = Duration::from_millis(20);
const TICKS_PER_REDRAW: usize = 5;
/// So many presses of Ctrl-C that one computation has not heeded end the program.
const PRESSES_TO_QUIT: usize = 3;
pub const INTERRUPTED_STATUS: u8 = 130;

pub struct Monitor {
    terminal: Arc<Terminal>,
    interrupt: Arc<AtomicBool>,
    state: Mutex<MonitorState>,
}

#[derive(Default)]
struct MonitorState {
    running: Option<Computation>,
    /// The memory that was in use after the last computation that took too much.
    floor: Option<MemoryUse>,
}

#[derive(Default)]
struct Computation {
    clock: Stopwatch,
    cpu_at_last_redraw: f64,
    progress: String,
    presses: usize,
    exceeded_limit: Option<u64>,
}

impl Monitor {
    pub fn start(
        terminal: Arc<Terminal>,
        interrupt: Arc<AtomicBool>,
        max_memory: Option<u64>,
    ) -> Arc<Self> {
        let monitor = Arc::new(Self { terminal, interrupt, state: Mutex::default() });
        let (watcher, listener) = (monitor.clone(), monitor.clone());
        // Without either thread, computations still run; they only cannot be stopped gently.
        drop(std::thread::Builder::new().spawn(move || watcher.keep_watch(max_memory)));
        drop(ctrlc::set_handler(move || listener.on_control_c()));
        monitor
    }

    fn state(&self) -> MutexGuard<'_, MonitorState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where the engine should report, if there is a terminal to show it.
    pub fn progress_sink(self: &Arc<Self>) -> Option<ProgressSink> {
        let monitor = self.clone();
        let sink = move |line: &str| {
            if let Some(computation) = &mut monitor.state().running {
                line.clone_into(&mut computation.progress);
            }
        };
        can_draw().then(|| Arc::new(sink) as _)
    }

    /// Runs `work` under watch.
    pub fn watch(&self, work: impl FnOnce() -> Result<()>) -> Result<()> {
        self.interrupt.store(false, Ordering::Relaxed);
        self.state().running = Some(Computation::default());
        let outcome = work();
        let mut state = self.state();
        let exceeded_limit =
            state.running.take().and_then(|computation| computation.exceeded_limit);
        self.terminal.erase_progress();
        match (outcome, exceeded_limit) {
            (Err(fault), Some(limit)) if fault.kind == FaultKind::Interrupted => {
                state.floor = MemoryUse::now();
                Err(out_of_memory(fault, limit))
            }
            (outcome, _) => outcome,
        }
    }

    fn on_control_c(&self) {
        // The press is counted first. Once the flag is set the computation may end, and a press
        // without a computation ends the program.
        let presses = self.state().running.as_mut().map(|computation| {
            computation.presses += 1;
            computation.presses
        });
        self.interrupt.store(true, Ordering::Relaxed);
        match presses {
            Some(1) => {}
            Some(..PRESSES_TO_QUIT) => {
                self.terminal.note("Still stopping. Ctrl-C once more quits.")
            }
            _ => std::process::exit(INTERRUPTED_STATUS.into()),
        }
    }

    fn keep_watch(&self, max_memory: Option<u64>) {
        std::thread::sleep(TICK);
        let (limits, can_draw) = (MemoryLimits::new(max_memory), can_draw());
        for tick in 0.. {
            self.terminal.flush_in_passing();
            if let MonitorState { running: Some(computation), floor } = &mut *self.state() {
                let memory = MemoryUse::now();
                if let Some(limit) =
                    memory.as_ref().and_then(|now| limits.exceeded(now, floor.as_ref()))
                {
                    computation.exceeded_limit = Some(limit);
                    self.interrupt.store(true, Ordering::Relaxed);
                }
                if can_draw && tick % TICKS_PER_REDRAW == 0 {
                    self.redraw(computation, memory);
                }
            }
            std::thread::sleep(TICK);
        }
    }

    fn redraw(&self, computation: &mut Computation, memory: Option<MemoryUse>) {
        let (cpu, seconds) = (computation.clock.cpu_seconds(), computation.clock.elapsed_seconds());
        // A script that waits for input or for a shell command must keep the line to itself.
        let is_busy = cpu - std::mem::replace(&mut computation.cpu_at_last_redraw, cpu) > 0.005;
        if !is_busy || seconds < 1.0 {
            return self.terminal.erase_progress();
        }
        let memory =
            memory.map_or(String::new(), |memory| format!(", {}", format_size(memory.resident)));
        let detail = if computation.progress.is_empty() {
            "Ctrl-C stops"
        } else {
            computation.progress.trim()
        };
        self.terminal.show_progress(&format!("computing ({seconds:.1} s{memory}): {detail}"));
    }
}

fn can_draw() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

fn out_of_memory(fault: Fault, limit: u64) -> Fault {
    let message = format!("the computation needs more than {} of memory", format_size(limit));
    fault
        .into_error()
        .reworded(message)
        .help("--max-memory sets the limit; modulo a prime, most computations need far less")
}
