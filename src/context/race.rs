//! Two routes to one result, run against each other where nothing tells which is the faster.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use super::Context;
use crate::error::Result;

/// With one thread, the favourite and the rival take turns of these lengths.
const TURNS: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(50)];

/// Tells the umpire that a runner has ended, even by a panic.
struct Finish<'a> {
    ended: Sender<()>,
    decides: Option<&'a AtomicBool>,
}

impl Drop for Finish<'_> {
    fn drop(&mut self) {
        self.decides.inspect(|decided| decided.store(true, Ordering::Relaxed));
        self.ended.send(()).ok();
    }
}

impl Context {
    /// The result of whichever route ends first. The favourite runs alone for `head_start`, and its
    /// errors are the race's. Only it reports progress; the counters are the winner's.
    pub fn race<T: Send>(
        &self,
        head_start: Duration,
        favourite: impl FnOnce(&Self) -> Result<T>,
        rival: impl FnOnce(&Self) -> Result<T> + Send,
    ) -> Result<T> {
        let [decided, pauses @ ..]: [Arc<AtomicBool>; 3] = Default::default();
        let [first, mut second] = pauses.each_ref().map(|pause| {
            let mut context = self.with_stop_flag(decided.clone());
            context.pause_flags.push(pause.clone());
            context
        });
        second = second.with_progress(None).with_own_statistics();
        let (ended, ends) = channel();
        let first_end = Finish { ended: ended.clone(), decides: Some(&decided) };
        let (decided, pauses, second) = (&decided, &pauses, &second);
        thread::scope(|scope| {
            // If no thread can be had, the favourite simply runs alone.
            let umpire = thread::Builder::new().spawn_scoped(scope, move || {
                if ends.recv_timeout(head_start).is_ok() {
                    return None;
                }
                let run = move || {
                    let _end = Finish { ended, decides: None };
                    rival(second).inspect(|_| decided.store(true, Ordering::Relaxed))
                };
                let rival =
                    thread::Builder::new().stack_size(32 << 20).spawn_scoped(scope, run).ok()?;
                if self.threads == 1 {
                    alternate(pauses, &ends);
                }
                rival.join().ok()?.ok()
            });
            let outcome = {
                let _end = first_end;
                favourite(&first)
            };
            outcome.or_else(|error| {
                let result = umpire.ok().and_then(|umpire| umpire.join().ok()?).ok_or(error)?;
                self.statistics().clone_from(&second.statistics());
                Ok(result)
            })
        })
    }

    #[cold]
    pub(super) fn await_turn(&self) {
        while self.pause_flags.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

/// Lets one runner work at a time, until one of them ends.
fn alternate(pauses: &[Arc<AtomicBool>; 2], ends: &Receiver<()>) {
    // The rival starts with a double turn, as the favourite has had its head start.
    for runner in std::iter::once(1).chain([1, 0].into_iter().cycle()) {
        pauses[1 - runner].store(true, Ordering::Relaxed);
        pauses[runner].store(false, Ordering::Relaxed);
        if ends.recv_timeout(TURNS[runner]).is_ok() {
            break;
        }
    }
    pauses.iter().for_each(|pause| pause.store(false, Ordering::Relaxed));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    fn endless(context: &Context) -> Result<u8> {
        loop {
            context.check()?;
        }
    }

    #[test]
    fn a_panic_of_the_favourite_stops_the_rival() {
        let (started, wait) = channel();
        let rival = move |context: &Context| started.send(()).map_or(Ok(0), |()| endless(context));
        let favourite = |_: &Context| panic!("after {:?}", wait.recv());
        let race = || Context::new(1).race(Duration::ZERO, favourite, rival);
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(race)).is_err());
    }

    #[test]
    fn either_route_can_win_and_stops_the_other() {
        for context in [Context::new(1), Context::new(2)] {
            assert_eq!(context.race(Duration::ZERO, endless, |_| Ok(2)), Ok(2));
            assert_eq!(context.race(Duration::ZERO, |_| Ok(1), endless), Ok(1));
            let failure = context.race(Duration::ZERO, |_| Err(Error::DivisionByZero), endless);
            assert_eq!(failure, Err(Error::DivisionByZero));
            context.interrupt_flag().store(true, Ordering::Relaxed);
            assert_eq!(context.race(Duration::ZERO, endless, endless), Err(Error::Interrupted));
        }
    }
}
