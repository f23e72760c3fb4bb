//! Checkpoints and ranks, as the command sets them up.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::Args;

use super::Arguments;
use super::terminal::Terminal;
use crate::builtins::parallel::long_calls::LongCalls;
use crate::context::Ledger;
use crate::interpreter::{Console, Fault, Result};

/// How often the saving thread looks for SIGTERM.
const TICK: Duration = Duration::from_millis(20);
const TERMINATED_STATUS: i32 = 143;

#[derive(Args)]
#[command(next_help_heading = "For long runs")]
pub struct Checkpoints {
    /// Save long computations in this folder as they go, and go on from what it holds
    #[arg(long, value_name = "FOLDER")]
    checkpoint: Option<PathBuf>,
    /// How often to save; SIGTERM saves at once
    #[arg(long, value_name = "SECONDS", default_value = "60", requires = "checkpoint", value_parser = parse_seconds)]
    checkpoint_every: Duration,
}

fn parse_seconds(text: &str) -> std::result::Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "a number of seconds is wanted, such as 600 or 0.5".into())
}

/// The exit status of `run`, which on a cluster is only called on rank 0. The others help it.
pub(super) fn with_ranks(
    arguments: &Arguments,
    terminal: &Arc<Terminal>,
    run: impl Fn(Option<&LongCalls>) -> u8,
) -> Result<u8> {
    let run_and_save = |calls: &LongCalls| {
        let status = run(Some(calls));
        calls.ledger.save(status != 0);
        status
    };
    #[cfg(feature = "mpi")]
    if let Some(cluster) =
        crate::context::Cluster::join().map_err(Fault::new)?.filter(|cluster| cluster.size() > 1)
    {
        if !cluster.leads() {
            // Rank 0 decides what a signal means, and must outlive this one to do so.
            arguments.checkpoints.catch_signals();
            drop(ctrlc::set_handler(|| {}));
            cluster.help(&arguments.context(), &crate::builtins::parallel::other_ranks::join);
            return Ok(0);
        }
        return match arguments.checkpoints.start(cluster.size(), terminal) {
            Ok(calls) => Ok(cluster.lead(&calls.ledger, || run_and_save(&calls))),
            Err(fault) => cluster.lead(&Ledger::default(), || Err(fault)),
        };
    }
    match arguments.checkpoints.checkpoint {
        Some(_) => Ok(run_and_save(&arguments.checkpoints.start(1, terminal)?)),
        None => Ok(run(None)),
    }
}

impl Checkpoints {
    /// Opens the folder, if there is one, and starts saving.
    fn start(&self, ranks: usize, terminal: &Arc<Terminal>) -> Result<LongCalls> {
        let calls = |ledger| LongCalls { ledger, ranks, interval: self.checkpoint_every };
        let Some(folder) = &self.checkpoint else { return Ok(calls(Arc::default())) };
        let (console, unusable) = (terminal.clone(), |error| {
            Fault::io("keep checkpoints in", &folder.display().to_string(), &error)
        });
        let warn = Box::new(move |problem: &str| console.warn(&Fault::new(problem)));
        let ledger = Arc::new(Ledger::in_folder(folder, warn).map_err(unusable)?);
        let (saved, terminal, interval, is_terminated) =
            (ledger.clone(), terminal.clone(), self.checkpoint_every, self.catch_signals());
        let keep_saving = move || {
            let mut last = Instant::now();
            loop {
                std::thread::sleep(TICK);
                let must_end = is_terminated.load(Ordering::Relaxed);
                if must_end || last.elapsed() >= interval {
                    last = Instant::now();
                    saved.save(true);
                }
                if must_end {
                    terminal.flush_in_passing();
                    std::process::exit(TERMINATED_STATUS);
                }
            }
        };
        std::thread::Builder::new().spawn(keep_saving).map_err(unusable)?;
        Ok(calls(ledger))
    }

    /// With a folder, SIGTERM only sets this flag, and a file that grows too large is just an error.
    fn catch_signals(&self) -> Arc<AtomicBool> {
        let flag = Arc::default();
        if self.checkpoint.is_some() {
            // If a signal cannot be caught, it ends the program as it otherwise would.
            drop(signal_hook::flag::register(signal_hook::consts::SIGTERM, Arc::clone(&flag)));
            #[cfg(unix)]
            drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
        }
        flag
    }
}
