//! The table over MPI. Rank 0 holds it and only ever answers; the others ask one thing at a time.
//!
//! MPI's blocking calls keep a core busy while they wait, so messages are looked for between naps.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};
use mpi::{Rank, Threading};
use serde::{Deserialize, Serialize};

use super::{Access, Key, Ledger, Query, Record, Status};
use crate::context::Context;

/// A call that is over this soon is not worth telling the other ranks of.
const HEAD_START: Duration = Duration::from_millis(20);
/// How often a rank asks whether its call is still wanted, or whether there is a new one.
const POLL: Duration = Duration::from_millis(10);
/// Naps are short while the last message is recent.
const NAPS: [Duration; 2] = [Duration::from_micros(150), Duration::from_millis(1)];
/// Messages go in parts, since MPI counts bytes in 31 bits.
const PART: usize = 1 << 30;

#[derive(Serialize, Deserialize)]
enum RankMessage {
    /// With the number of the last job that the rank has heard of.
    News(u64),
    Query(u64, Query),
    HandIn(u64, Vec<Key>, Vec<(Key, Option<Arc<[u8]>>)>),
}

#[derive(Serialize, Deserialize)]
enum News {
    Same,
    Nothing,
    Job(u64, Arc<[u8]>),
    End,
}

/// A part that is not full is the last.
fn send(to: Rank, message: &impl Serialize) {
    let bytes = postcard::to_stdvec(message).expect("messages are plain data");
    let last = bytes.len().is_multiple_of(PART).then_some(&[][..]);
    bytes
        .chunks(PART)
        .chain(last)
        .for_each(|part| SimpleCommunicator::world().process_at_rank(to).send(part));
}

/// The next message, and its sender.
fn receive<T: Record>(last_heard: Instant) -> (T, Rank) {
    let world = SimpleCommunicator::world();
    let (mut bytes, status) = loop {
        // The first probe may only move the message in.
        match (0..2).find_map(|_| world.any_process().immediate_matched_probe()) {
            Some(message) => break message.matched_receive_vec::<u8>(),
            None => sleep(NAPS[usize::from(last_heard.elapsed() > 5 * POLL)]),
        }
    };
    let mut length = bytes.len();
    while length == PART {
        let part = world.process_at_rank(status.source_rank()).receive_vec::<u8>().0;
        length = part.len();
        bytes.extend(part);
    }
    (postcard::from_bytes(&bytes).expect("all ranks run one program"), status.source_rank())
}

/// This process among the ranks.
pub struct Cluster {
    /// MPI ends when this is dropped.
    _universe: Universe,
    /// Both are asked for once, before any thread starts: MPI takes calls from only one thread at a time.
    size: usize,
    rank: Rank,
}

impl Cluster {
    /// None unless a launcher of MPI has started this process.
    pub fn join() -> Result<Option<Self>, String> {
        if ["PMI_RANK", "PMIX_RANK", "OMPI_COMM_WORLD_RANK"]
            .iter()
            .all(|name| std::env::var_os(name).is_none())
        {
            return Ok(None);
        }
        match mpi::initialize_with_threading(Threading::Serialized) {
            Some((universe, threading)) if threading >= Threading::Serialized => {
                let world = universe.world();
                Ok(Some(Self {
                    size: world.size() as usize,
                    rank: world.rank(),
                    _universe: universe,
                }))
            }
            _ => Err("this MPI cannot be called from threads".into()),
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn leads(&self) -> bool {
        self.rank == 0
    }

    /// On rank 0: answers the others while `work` runs, and then tells them to end.
    pub fn lead<T>(&self, ledger: &Ledger, work: impl FnOnce() -> T) -> T {
        let (helpers, is_over) = (self.size() - 1, AtomicBool::new(false));
        thread::scope(|scope| {
            scope.spawn(|| serve(ledger, helpers, &is_over));
            let result = work();
            is_over.store(true, Relaxed);
            result
        })
    }

    /// On another rank: has `join` take part in each call, until rank 0 is through.
    pub fn help(&self, context: &Context, join: &(dyn Fn(&[u8], Context) + Sync)) {
        let (line, mut number) = (Arc::new(Uplink::default()), 0);
        let mut stop = Arc::new(AtomicBool::new(false));
        thread::scope(|scope| {
            loop {
                let news = line.news(number);
                stop.fetch_or(!matches!(news, News::Same), Relaxed);
                match news {
                    News::Job(new, description) => {
                        (number, stop) = (new, Arc::default());
                        let access = Arc::new(Remote { line: line.clone(), job: number });
                        let context = context.with_stop_flag(stop.clone()).with_ledger(
                            access,
                            self.size(),
                            false,
                        );
                        scope.spawn(move || join(&description, context));
                    }
                    News::Same | News::Nothing => sleep(POLL),
                    News::End => return,
                }
            }
        });
    }
}

fn serve(ledger: &Ledger, mut helpers: usize, is_over: &AtomicBool) {
    let mut last_heard = Instant::now();
    while helpers > 0 {
        let (request, rank) = receive(last_heard);
        match request {
            RankMessage::News(_) if is_over.load(Relaxed) => {
                send(rank, &News::End);
                helpers -= 1;
            }
            RankMessage::News(known) => send(
                rank,
                &match ledger.job() {
                    Some(job) if job.number == known => News::Same,
                    Some(job) if job.since.elapsed() > HEAD_START => {
                        News::Job(job.number, job.description)
                    }
                    _ => News::Nothing,
                },
            ),
            RankMessage::Query(job, query) => {
                send(rank, &ledger.query_for(Some(job), query));
                last_heard = Instant::now();
            }
            RankMessage::HandIn(job, scopes, results) => {
                ledger.hand_in_for(Some(job), &scopes, results)
            }
        }
    }
}

/// The way to rank 0, and whether that has stopped listening.
#[derive(Default)]
struct Uplink(Mutex<bool>);

impl Uplink {
    fn when_open<T>(&self, talk: impl FnOnce() -> T) -> Option<T> {
        let is_closed = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        (!*is_closed).then(talk)
    }

    fn news(&self, known: u64) -> News {
        let mut is_closed = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let news = exchange(&RankMessage::News(known));
        *is_closed = matches!(news, News::End);
        news
    }
}

fn exchange<T: Record>(request: &RankMessage) -> T {
    send(0, request);
    receive(Instant::now()).0
}

struct Remote {
    line: Arc<Uplink>,
    job: u64,
}

impl Access for Remote {
    fn query(&self, query: Query) -> Option<Vec<Status>> {
        self.line.when_open(|| exchange(&RankMessage::Query(self.job, query))).flatten()
    }

    fn hand_in(&self, scopes: &[Key], results: Vec<(Key, Option<Arc<[u8]>>)>) {
        self.line.when_open(|| send(0, &RankMessage::HandIn(self.job, scopes.to_vec(), results)));
    }

    fn is_remote(&self) -> bool {
        true
    }
}
