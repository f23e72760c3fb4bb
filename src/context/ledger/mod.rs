//! Results that outlast a process, or that are shared among several.
//!
//! Both are one mechanism: a table of results by a hash of their input. A checkpoint is that table on
//! disk. In a cluster every rank runs the same call and asks the table on rank 0 before each piece of
//! work, so that a piece is done by whoever claims it first. No rank relies on another being in step:
//! one that lags finds results waiting, and one that strays only wastes its own time.
//!
//! A piece may lie within larger ones, its *scopes*. Once one of those has its result, the piece is
//! forgotten, and whoever is still at it is stopped and handed that result.

mod folder;
#[cfg(feature = "mpi")]
pub mod ranks;
mod table;

use std::collections::VecDeque;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
pub use table::Ledger;
use xxhash_rust::xxh3::Xxh3Default;

use super::Context;
use crate::error::{Error, Result};

/// The fewest keys that one query asks about.
const WINDOW: usize = 64;

/// How long to wait for results that others are working on: at first, and at most.
const PAUSES: [Duration; 2] = [Duration::from_micros(100), Duration::from_millis(4)];

/// What can be kept in the table.
pub trait Record: Serialize + DeserializeOwned {}

impl<T: Serialize + DeserializeOwned> Record for T {}

/// A hash of everything that a result depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Key(u128);

impl Key {
    /// Another version of the engine may mean something else by the same input.
    pub fn of(input: &impl Hash) -> Self {
        let mut hasher = Xxh3Default::new();
        (env!("CARGO_PKG_VERSION"), input).hash(&mut hasher);
        Self(hasher.digest128())
    }

    pub fn and(self, more: &impl Hash) -> Self {
        Self::of(&(self, more))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Query {
    /// Outermost first.
    scopes: Vec<Key>,
    keys: Vec<Key>,
    /// How many pieces the caller is ready to do.
    claims: usize,
    wants_results: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Status {
    Done(Arc<[u8]>),
    /// The caller must now hand in a result or give the piece back.
    Granted,
    Taken,
    Open,
}

/// The way to the table.
pub trait Access: Send + Sync {
    /// The status of each key; none if one of the scopes is finished.
    fn query(&self, query: Query) -> Option<Vec<Status>>;

    /// Results, or `None` for each piece that is given back.
    fn hand_in(&self, scopes: &[Key], results: Vec<(Key, Option<Arc<[u8]>>)>);

    /// Whether the table is in another process.
    fn is_remote(&self) -> bool {
        false
    }
}

#[derive(Clone)]
pub(super) struct Connection {
    access: Arc<dyn Access>,
    scopes: Vec<Key>,
    ranks: usize,
    /// Whether the table is saved.
    lasts: bool,
}

fn encoded(value: &impl Serialize) -> Option<Arc<[u8]>> {
    postcard::to_stdvec(value).ok().map(Arc::from)
}

impl Connection {
    fn query(&self, keys: Vec<Key>, claims: usize, wants_results: bool) -> Result<Vec<Status>> {
        let query = Query { scopes: self.scopes.clone(), keys, claims, wants_results };
        self.access.query(query).ok_or(Error::Interrupted)
    }
}

/// Does some pieces, given by their positions.
type Work<'a, T> = &'a mut dyn FnMut(Range<usize>, &Context) -> Result<Vec<T>>;

impl Context {
    /// A context whose work is entered in the table behind `access`, which so many `ranks` use.
    pub fn with_ledger(&self, access: Arc<dyn Access>, ranks: usize, lasts: bool) -> Self {
        Self {
            connection: Some(Connection { access, scopes: Vec::new(), ranks, lasts }),
            ..self.clone()
        }
    }

    /// Whether there is a table, and so any point in making keys.
    pub fn keeps_records(&self) -> bool {
        self.connection.is_some()
    }

    /// How many processes share the work.
    pub fn ranks(&self) -> usize {
        self.connection.as_ref().map_or(1, |connection| connection.ranks)
    }

    pub(super) fn is_helper(&self) -> bool {
        self.connection.as_ref().is_some_and(|connection| connection.access.is_remote())
    }

    /// A context for the pieces of the work whose result will have this key.
    pub fn in_scope(&self, key: Key) -> Self {
        let mut context = self.clone();
        context.connection.iter_mut().for_each(|connection| connection.scopes.push(key));
        context
    }

    /// A context in the scope of a piece that this process has claimed. Its own pieces only concern a checkpoint.
    pub fn within_claim(&self, key: Key) -> Self {
        let mut context = self.in_scope(key);
        context.connection = context
            .connection
            .filter(|connection| connection.lasts)
            .map(|connection| Connection { ranks: 1, ..connection });
        context
    }

    pub fn recall<T: Record>(&self, key: Key) -> Result<Option<T>> {
        let Some(connection) = &self.connection else { return Ok(None) };
        Ok(match connection.query(vec![key], 0, true)?.first() {
            Some(Status::Done(bytes)) => postcard::from_bytes(bytes).ok(),
            _ => None,
        })
    }

    pub fn record(&self, key: Key, result: &impl Serialize) {
        if let Some(connection) = &self.connection
            && let Ok([Status::Open | Status::Taken]) =
                connection.query(vec![key], 0, false).as_deref()
        {
            connection.access.hand_in(&connection.scopes, vec![(key, encoded(result))]);
        }
    }

    /// The result of `work`, unless the table has it. All ranks that come here join in the work.
    pub fn remembered<T: Record>(
        &self,
        key: impl FnOnce() -> Key,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let Some(key) = self.keeps_records().then(key) else { return work(self) };
        let recalled = || {
            let known = self.recall::<(T, u64)>(key)?;
            known.map(|(result, spent)| self.inherit(spent).map(|()| result)).transpose()
        };
        if let Some(result) = recalled()? {
            return Ok(result);
        }
        match self.in_scope(key).tallied(work) {
            Ok(outcome) => {
                self.record(key, &outcome);
                Ok(outcome.0)
            }
            Err(Error::Interrupted) => {
                self.check().and_then(|()| recalled()?.ok_or(Error::Interrupted))
            }
            Err(error) => Err(error),
        }
    }

    /// The results of some pieces of work, each of which is done once among all ranks. This one takes
    /// on up to `at_once` at a time. The work is not counted, so it never waits for a turn.
    pub fn share<T: Record>(&self, keys: &[Key], at_once: usize, work: Work<T>) -> Result<Vec<T>> {
        Ok(self.take_part(keys, at_once, true, work)?.into_iter().flatten().collect())
    }

    /// As [`Self::share`], but returns as soon as nothing is left to claim.
    pub fn work_on_unclaimed<T: Record>(
        &self,
        keys: &[Key],
        at_once: usize,
        work: Work<T>,
    ) -> Result<()> {
        self.take_part(keys, at_once, false, work).map(drop)
    }

    /// As [`Self::map`], for work that shares out pieces of its own. A rank that finds no item left
    /// to claim joins in those that are under way.
    pub fn map_jointly<I: Sync, T: Record + Send>(
        &self,
        items: &[I],
        key: impl Fn(&I) -> Key + Sync,
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let Some(connection) = &self.connection else { return self.map(items, work) };
        let result = |item, key| {
            self.recall(key)?
                .map_or_else(|| work(item).inspect(|result| self.record(key, result)), Ok)
        };
        let own = self.map(items, |item| {
            match (key(item), connection.query(vec![key(item)], 1, false)?.first()) {
                (_, Some(Status::Taken)) => Ok(None),
                (key, _) => result(item, key).map(Some),
            }
        })?;
        self.map(items.iter().zip(own), |(item, own)| {
            own.map_or_else(|| result(item, key(item)), Ok)
        })
    }

    fn take_part<T: Record>(
        &self,
        keys: &[Key],
        at_once: usize,
        waits: bool,
        work: Work<T>,
    ) -> Result<Vec<Option<T>>> {
        let Some(connection) = &self.connection else {
            return Ok(work(0..keys.len(), self)?.into_iter().map(Some).collect());
        };
        let mut results: Vec<_> = keys.iter().map(|_| None).collect();
        let (mut open, mut taken, mut pause) =
            (VecDeque::from_iter(0..keys.len()), Vec::new(), PAUSES[0]);
        while !open.is_empty() {
            self.check()?;
            let window: Vec<_> = open.drain(..open.len().min(WINDOW.max(2 * at_once))).collect();
            let statuses =
                connection.query(window.iter().map(|&at| keys[at]).collect(), at_once, waits)?;
            let mut granted = Vec::new();
            for (at, status) in window.into_iter().zip(statuses).rev() {
                match status {
                    Status::Done(_) if !waits => {}
                    Status::Done(bytes) => match postcard::from_bytes(&bytes) {
                        Ok(result) => results[at] = Some(result),
                        Err(_) => granted.push(at),
                    },
                    Status::Granted => granted.push(at),
                    Status::Taken => taken.push(at),
                    Status::Open => open.push_front(at),
                }
            }
            granted.sort_unstable();
            let outcome = granted.chunk_by(|a, b| a + 1 == *b).try_for_each(|run| {
                let done = work(run[0]..run[0] + run.len(), &self.uncounted())?;
                run.iter().zip(done).for_each(|(&at, result)| results[at] = Some(result));
                Ok(())
            });
            if !granted.is_empty() {
                let entry = |&at: &usize| {
                    (
                        keys[at],
                        if waits {
                            results[at].as_ref().and_then(encoded)
                        } else {
                            results[at].take().as_ref().and_then(encoded)
                        },
                    )
                };
                connection.access.hand_in(&connection.scopes, granted.iter().map(entry).collect());
            }
            outcome?;
            if waits && open.is_empty() && !taken.is_empty() {
                std::thread::sleep(if granted.is_empty() { pause } else { Duration::ZERO });
                pause = PAUSES[1].min(pause * 5 / 4);
                open.extend(taken.drain(..));
            }
        }
        Ok(results)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::Relaxed;

    use super::*;

    fn rank(ledger: &Arc<Ledger>) -> Context {
        Context::default().with_ledger(ledger.clone(), 3, false)
    }

    #[test]
    fn each_piece_is_done_once_and_one_that_fails_is_given_back() {
        let (ledger, done) = (&Arc::new(Ledger::default()), &AtomicUsize::new(0));
        let keys: &Vec<_> = &(0..500).map(|n| Key::of(&n)).collect();
        assert_eq!(
            rank(ledger).share::<usize>(keys, 7, &mut |_, _| Err(Error::NotAField)),
            Err(Error::NotAField)
        );
        let run = || {
            let squares = &mut |range: Range<usize>, _: &Context| {
                done.fetch_add(range.len(), Relaxed);
                Ok(range.map(|n| n * n).collect())
            };
            assert_eq!(rank(ledger).share(keys, 3, squares), Ok((0..500).map(|n| n * n).collect()));
        };
        std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(run))));
        assert_eq!(done.load(Relaxed), 500);
    }

    #[test]
    fn a_rank_that_lags_is_handed_the_result() {
        let (ledger, key) = (&Arc::new(Ledger::default()), || Key::of(&"whole"));
        let late = rank(ledger).remembered(key, |context| {
            context.record(Key::of(&"piece"), &1u8);
            rank(ledger).remembered(key, |_| Ok(7u8))?;
            context.share(&[Key::of(&"more")], 1, &mut |_, _| Ok(vec![0u8])).map(|_| 0u8)
        });
        assert_eq!((late, rank(ledger).recall::<u8>(Key::of(&"piece"))), (Ok(7), Ok(None)));
    }
}
