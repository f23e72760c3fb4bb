//! Long calls. They run on a thread of their own, while the caller's thread lets go of the
//! interpreter's lock, passes on output and progress, and looks out for Ctrl-C.

use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use rasir::{Control, Output};

use crate::convert::{error, raised, support};

const TICK: Duration = Duration::from_millis(50);
const STACK: usize = 64 << 20;

enum Event {
    Output(Output),
    Progress(String),
    End,
}

/// What has happened within one tick. Text is joined, so a flood of it costs Python little.
fn gather(events: &mut Receiver<Event>) -> Vec<Event> {
    let (end, mut all) = (Instant::now() + TICK, Vec::new());
    while Instant::now() < end && all.len() < 256 && !matches!(all.last(), Some(Event::End)) {
        match (events.recv_timeout(end.saturating_duration_since(Instant::now())), all.last_mut()) {
            (Ok(Event::Output(Output::Text(more))), Some(Event::Output(Output::Text(text)))) => {
                *text += &more
            }
            (Ok(event), _) => all.push(event),
            (Err(RecvTimeoutError::Timeout), _) => {}
            (Err(RecvTimeoutError::Disconnected), _) => all.push(Event::End),
        }
    }
    all
}

pub fn compute<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, rasir::Error> + Send,
) -> PyResult<T> {
    compute_showing(py, |_| work(), |_| Ok(()))
}

/// What `work` hands to its argument arrives at `show`. An exception, there or from a signal, cancels it.
pub fn compute_showing<T: Send>(
    py: Python,
    work: impl FnOnce(&dyn Fn(Output)) -> Result<T, rasir::Error> + Send,
    mut show: impl FnMut(Output) -> PyResult<()>,
) -> PyResult<T> {
    let (sender, mut events) = sync_channel(1024);
    let reporter = sender.clone();
    let limit: Option<u64> = support(py, "current_memory_limit")?.call0()?.extract()?;
    let control = &limit
        .into_iter()
        .fold(Control::new(), Control::with_memory_limit)
        .with_progress(move |line| drop(reporter.try_send(Event::Progress(line.into()))));
    let watched = move || {
        let guarded = std::panic::AssertUnwindSafe(|| {
            control.watch(|| work(&|output| drop(sender.send(Event::Output(output)))))
        });
        let outcome = std::panic::catch_unwind(guarded);
        drop(sender.send(Event::End));
        outcome.ok()
    };
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, watched)?;
        let (mut heard, mut has_ended) = (Ok(()), false);
        while !has_ended {
            for event in py.detach(|| gather(&mut events)) {
                match event {
                    Event::End => has_ended = true,
                    Event::Output(output) => heard = heard.and_then(|()| show(output)),
                    Event::Progress(line) => {
                        heard = heard.and_then(|()| support(py, "report")?.call1((line,)).map(drop))
                    }
                }
            }
            heard = heard.and_then(|()| py.check_signals()).inspect_err(|_| control.cancel());
        }
        let outcome = worker.join().ok().flatten();
        heard?;
        outcome
            .ok_or_else(|| {
                error("internal", "the computation has ended through an internal error".into())
            })?
            .map_err(raised)
    })
}
