//! Parallel loops, in which the calling thread works too.
//!
//! F4 runs thousands of short loops. Handing each to a pool and sleeping until it is done would cost
//! two wake-ups. Here the caller starts at once, and workers that are idle join in; so a nested loop
//! never waits for a worker that an outer one holds.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::Context;
use crate::error::Result;

/// Fewer items are sorted sooner than another thread wakes.
const LEAST_SORTED: usize = 1 << 12;

/// How long a thread waits before it sleeps. The next loop mostly comes sooner, and waking a core
/// can take as long as a task, above all in a virtual machine.
const PATIENCE: Duration = Duration::from_millis(2);

/// Waits awake, until `done` or the [`PATIENCE`] is spent.
fn linger(done: impl Fn() -> bool) {
    let start = Instant::now();
    while !done() && start.elapsed() < PATIENCE {
        std::thread::yield_now();
    }
}

/// The threads beside the caller's.
pub(super) struct Workers {
    pool: rayon::ThreadPool,
    idle: AtomicUsize,
}

impl Workers {
    fn start(count: usize) -> Option<Self> {
        // Handing memory back to the system interrupts all threads. Once glibc has seen so large a
        // block freed, it keeps freed memory up to twice that size. The block is never touched.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
        let pool = rayon::ThreadPoolBuilder::new().stack_size(32 << 20).num_threads(count).build();
        Some(Self { pool: pool.ok()?, idle: count.into() })
    }

    fn claim(&self) -> bool {
        self.idle
            .fetch_update(Ordering::AcqRel, Ordering::Acquire, |idle| idle.checked_sub(1))
            .is_ok()
    }
}

impl Context {
    /// Applies `work` to each item, on all threads, and gives the results in the items' order.
    pub fn map<T: Send, U: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        // Passing indices to one non-generic loop keeps rayon from being compiled for each caller.
        let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
        self.for_each_index(slots.len(), &|index| {
            let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            slot.1 = slot.0.take().map(&work).transpose()?;
            Ok(())
        })?;
        Ok(slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect())
    }

    /// Like [`Self::map`], while each of the `followers` sees the results in turn. Whichever thread
    /// is free runs a follower, so that overlaps with the making of later results.
    pub fn map_and_follow<T: Send, U: Send + Sync, F: FnMut(&U) + Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(T) -> Result<U> + Sync,
        followers: impl IntoIterator<Item = F>,
    ) -> Result<Vec<U>> {
        let results: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
        let followers: Vec<_> = followers.into_iter().map(|it| Mutex::new((0, it))).collect();
        let catch_up = |follower: &Mutex<(usize, F)>| {
            let Ok(mut follower) = follower.try_lock() else { return Ok(()) };
            let (next, follow) = &mut *follower;
            while let Some(result) = results.get(*next).and_then(OnceLock::get) {
                self.check()?;
                follow(result);
                *next += 1;
            }
            Ok(())
        };
        self.map(items.into_iter().zip(&results), |(item, place)| {
            let result = work(item)?;
            place.get_or_init(|| result);
            followers.iter().try_for_each(catch_up)
        })?;
        // A result may have come just as a follower left.
        followers.iter().try_for_each(catch_up)?;
        Ok(results.into_iter().filter_map(OnceLock::into_inner).collect())
    }

    /// Sorts on all threads.
    pub fn sort<T: Send>(
        &self,
        items: &mut [T],
        compare: impl Fn(&T, &T) -> std::cmp::Ordering + Sync,
    ) -> Result<()> {
        let mut parts = vec![items];
        while parts.len() < self.threads && parts[0].len() > LEAST_SORTED {
            let halves = parts.into_iter().map(|part| {
                let middle = part.len() / 2;
                part.select_nth_unstable_by(middle, &compare);
                <[_; 2]>::from(part.split_at_mut(middle))
            });
            parts = halves.flatten().collect();
        }
        let sort = |part: &mut [T]| {
            part.sort_unstable_by(&compare);
            Ok(())
        };
        self.map(parts, sort).map(drop)
    }

    /// Of several errors, that of the lowest index counts, as it would on one thread.
    fn for_each_index(
        &self,
        count: usize,
        work: &(dyn Fn(usize) -> Result<()> + Sync),
    ) -> Result<()> {
        let step = |index| self.check().and_then(|()| work(index));
        let workers = (count > 1 && self.threads > 1)
            .then(|| self.workers.get_or_init(|| Workers::start(self.threads - 1)));
        let Some(Some(workers)) = workers else { return (0..count).try_for_each(step) };
        let (next, errors) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let take_next = || {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index < count
                && let Err(error) = step(index)
            {
                next.store(count, Ordering::Relaxed);
                errors.lock().unwrap_or_else(PoisonError::into_inner).push((index, error));
            }
            index + 1 < count
        };
        let finished = AtomicUsize::new(0);
        workers.pool.in_place_scope(|scope| {
            let mut helpers = 0;
            loop {
                while next.load(Ordering::Relaxed) + helpers + 1 < count && workers.claim() {
                    helpers += 1;
                    scope.spawn(|_| {
                        while take_next() {}
                        workers.idle.fetch_add(1, Ordering::AcqRel);
                        rayon::spawn(|| {
                            linger(|| rayon::yield_now() == Some(rayon::Yield::Executed))
                        });
                        finished.fetch_add(1, Ordering::Relaxed);
                    });
                }
                if !take_next() {
                    break;
                }
            }
            linger(|| finished.load(Ordering::Relaxed) == helpers);
        });
        let errors = errors.into_inner().unwrap_or_else(PoisonError::into_inner);
        errors.into_iter().min_by_key(|error| error.0).map_or(Ok(()), |(_, error)| Err(error))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn nested_loops_keep_their_order_and_the_first_error() {
        for context in [1, 2, 5].map(Context::new) {
            let sum_up_to = |n: u32| Ok(context.map(0..=n, Ok)?.into_iter().sum::<u32>());
            assert_eq!(
                context.map(0..50, sum_up_to),
                Ok((0..50).map(|n| n * (n + 1) / 2).collect())
            );
            let mut numbers: Vec<_> = (0..20_011).map(|n| n * 7919 % 20_011).collect();
            context.sort(&mut numbers, u32::cmp).unwrap();
            assert!(numbers.into_iter().eq(0..20_011));
            let mut seen = [Vec::new(), Vec::new(), Vec::new()];
            let followers = seen.iter_mut().map(|seen| |sum: &u32| seen.push(*sum));
            let sums = context.map_and_follow((0..50).collect(), sum_up_to, followers).unwrap();
            assert!(sums.len() == 50 && seen.iter().all(|seen| *seen == sums));
            let fail = |n: u32| if n < 7 { Ok(n) } else { Err(Error::InvalidInput(n.to_string())) };
            assert_eq!(context.map(0..50, fail), Err(Error::InvalidInput("7".into())));
        }
    }
}
