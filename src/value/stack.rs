//! The interpreter recurses, so it runs on a thread with a large stack and watches how much is left.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::value::fault::{Fault, Result};

/// Address space only: pages are not touched until a script recurses that deep.
const SIZE: usize = 1 << 30;
/// Kept free for what does not check: the parser and the engine.
const RESERVE: usize = 1 << 26;

thread_local! {
    /// The lowest address that checked recursion may reach.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Runs `work` on a stack of its own. Under a limit on the address space, each further one is smaller.
pub fn with_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    static IN_USE: AtomicUsize = AtomicUsize::new(0);
    let share = crate::context::memory::address_limit().map_or(SIZE, |limit| {
        usize::try_from(limit).unwrap_or(usize::MAX)
            / 4
            / (1 + IN_USE.load(Ordering::Relaxed)).pow(2)
    });
    IN_USE.fetch_add(1, Ordering::Relaxed);
    let outcome = std::thread::scope(|scope| {
        let work = &work;
        let spawn = |size: usize| {
            let run = move || {
                FLOOR.set(position().saturating_sub(size - RESERVE));
                work()
            };
            std::thread::Builder::new().stack_size(size).spawn_scoped(scope, run).ok()
        };
        match [share.clamp(SIZE / 8, SIZE), SIZE / 8].into_iter().find_map(spawn) {
            Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => work(),
        }
    });
    IN_USE.fetch_sub(1, Ordering::Relaxed);
    outcome
}

#[inline]
pub fn is_low() -> bool {
    position() < FLOOR.get()
}

/// Guards a descent into a value.
pub fn check() -> Result<()> {
    if is_low() {
        return Err(Fault::new("this value contains itself, or is nested too deeply"));
    }
    Ok(())
}

/// Runs `work` on this thread, where its checked recursion may take so many `bytes` of the stack.
pub fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let outer = FLOOR.replace(position().saturating_sub(bytes).max(FLOOR.get()));
    let result = work();
    FLOOR.set(outer);
    result
}
