//! Work that cannot poll the interrupt flag, because another crate does it in one call.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use super::Context;
use crate::error::Result;

const POLL: Duration = Duration::from_millis(10);

impl Context {
    /// The result of `work`. If it may be `long`, it gets a thread of its own, which an interrupt
    /// abandons.
    pub fn detached<T: Send + 'static>(
        &self,
        long: bool,
        work: impl Fn() -> T + Send + Sync + 'static,
    ) -> Result<T> {
        self.check()?;
        if !long {
            return Ok(work());
        }
        let (work, (sender, receiver)) = (Arc::new(work), channel());
        let shared = work.clone();
        // Without a thread the sender is dropped, and the work is done here after all.
        drop(thread::Builder::new().spawn(move || drop(sender.send(shared()))));
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => self.check()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(work()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering;

    use super::*;
    use crate::error::Error;

    #[test]
    fn an_interrupt_does_not_wait_for_the_work() {
        let context = Context::default();
        assert_eq!(context.detached(true, || 7), Ok(7));
        let flag = context.interrupt_flag().clone();
        let endless = move || {
            flag.store(true, Ordering::Relaxed);
            thread::sleep(Duration::MAX);
        };
        assert_eq!(context.detached(true, endless), Err(Error::Interrupted));
    }
}
