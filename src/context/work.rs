//! Counted work: budgets, and the portfolio of routes that take turns.
//!
//! Algorithms estimate their work from the sizes of their operands, in units of roughly a
//! nanosecond, and report it from their sequential parts. The count is thus the same on every
//! machine and any number of threads, and so is each decision that rests on it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::Context;
use crate::error::{Error, Result};

/// The work in one turn of a route whose share is 1.
const TURN: u64 = 1 << 21;

/// Rank 0 sees to the other routes, so the other ranks give the first one turns this much longer.
const HELPERS_FAVOUR: u64 = 8;

/// One of several routes to a result.
pub struct Entrant<'a, T> {
    /// How many times as long as the shortest turn each of its turns is.
    pub share: u64,
    pub run: RouteJob<'a, T>,
}

type RouteJob<'a, T> = Box<dyn FnOnce(&Context) -> Result<T> + Send + 'a>;

/// The work of one route, and how much it may do.
pub(super) struct Meter {
    spent: AtomicU64,
    limit: AtomicU64,
    stop: Arc<AtomicBool>,
    /// In a portfolio, the route waits at its limit for another turn. Otherwise it stops there.
    slot: Option<TurnSlot>,
}

struct TurnSlot {
    turns: Arc<Turns>,
    number: usize,
    turn: AtomicU64,
}

struct Turns {
    state: Mutex<Schedule>,
    changed: Condvar,
}

struct Schedule {
    current: usize,
    running: Vec<bool>,
}

impl Turns {
    fn lock(&self) -> MutexGuard<'_, Schedule> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn pass(&self, schedule: &mut Schedule) {
        let count = schedule.running.len();
        let later = (1..=count).map(|step| (schedule.current + step) % count);
        schedule.current =
            later.into_iter().find(|&n| schedule.running[n]).unwrap_or(schedule.current);
        self.changed.notify_all();
    }
}

impl Meter {
    fn is_overdrawn(&self) -> bool {
        self.spent.load(Relaxed) > self.limit.load(Relaxed)
    }

    /// Returns when the route may go on, or has been stopped.
    #[cold]
    fn await_turn(&self) {
        let Some(TurnSlot { turns, number, turn }) = &self.slot else {
            return self.stop.store(true, Relaxed);
        };
        let mut schedule = turns.lock();
        while !self.stop.load(Relaxed) {
            if schedule.current != *number {
                schedule = turns.changed.wait(schedule).unwrap_or_else(PoisonError::into_inner);
            } else if self.is_overdrawn() {
                self.limit.fetch_add(turn.load(Relaxed), Relaxed);
                turns.pass(&mut schedule);
            } else {
                break;
            }
        }
    }
}

/// Takes a route out of the schedule when it ends, even by a panic.
struct Departure<'a> {
    meter: &'a Meter,
    stops_all: bool,
}

impl Drop for Departure<'_> {
    fn drop(&mut self) {
        let Some(TurnSlot { turns, number, .. }) = &self.meter.slot else { return };
        let mut schedule = turns.lock();
        self.meter.stop.fetch_or(self.stops_all, Relaxed);
        schedule.running[*number] = false;
        if schedule.current == *number {
            turns.pass(&mut schedule);
        }
        turns.changed.notify_all();
    }
}

impl Context {
    /// Counts `work`, and then does as [`Self::check`].
    #[inline]
    pub fn spend(&self, work: u64) -> Result<()> {
        for meter in &self.meters {
            meter.spent.fetch_add(work, Relaxed);
            if meter.is_overdrawn() {
                meter.await_turn();
            }
        }
        self.check()
    }

    /// Counts work for which the other routes of a portfolio get no turns. Such is that of an earlier run or of
    /// another rank, or each resumed run would spend longer on them than the last.
    pub fn inherit(&self, work: u64) -> Result<()> {
        for meter in self.meters.iter().filter(|meter| meter.slot.is_some()) {
            meter.limit.fetch_add(work, Relaxed);
        }
        self.spend(work)
    }

    /// Lowers the budget of the innermost [`Self::within`].
    pub fn tighten(&self, budget: u64) {
        if let Some(meter) = self.meters.last().filter(|meter| meter.slot.is_none()) {
            meter.limit.fetch_min(budget, Relaxed);
        }
    }

    /// Does `work` with turns that are so many times as long, if it is part of a route in a portfolio.
    pub fn favoured<T>(&self, factor: u64, work: impl FnOnce() -> T) -> T {
        let Some(slot) = self.meters.last().and_then(|meter| meter.slot.as_ref()) else {
            return work();
        };
        let turn = slot.turn.load(Relaxed);
        slot.turn.store(turn.saturating_mul(factor), Relaxed);
        let outcome = work();
        slot.turn.store(turn, Relaxed);
        outcome
    }

    /// A context for work that is counted by its caller, or that some runs do and others skip.
    pub fn uncounted(&self) -> Self {
        Self { meters: Vec::new(), ..self.clone() }
    }

    /// A context whose work goes on a new meter, and whose statistics are its own.
    fn metered(
        &self,
        limit: u64,
        stop: Arc<AtomicBool>,
        slot: Option<TurnSlot>,
    ) -> (Self, Arc<Meter>) {
        let mut context = self.with_stop_flag(stop.clone()).with_own_statistics();
        let meter = Arc::new(Meter { spent: 0.into(), limit: limit.into(), stop, slot });
        context.meters.push(meter.clone());
        (context, meter)
    }

    /// The result of `run`, and how much work it was.
    pub fn tallied<T>(&self, run: impl FnOnce(&Self) -> Result<T>) -> Result<(T, u64)> {
        let meter = Arc::new(Meter {
            spent: 0.into(),
            limit: u64::MAX.into(),
            stop: Arc::default(),
            slot: None,
        });
        let mut context = self.clone();
        context.meters.push(meter.clone());
        Ok((run(&context)?, meter.spent.load(Relaxed)))
    }

    /// The result of `run`, unless that takes more work than the `budget`.
    pub fn within<T>(
        &self,
        budget: u64,
        run: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let (context, meter) = self.with_progress(None).metered(budget, Arc::default(), None);
        let outcome = run(&context);
        if meter.is_overdrawn() {
            return self.check().map(|()| None);
        }
        self.statistics().clone_from(&context.statistics());
        outcome.map(Some)
    }

    /// The result of the route that ends first when all take turns. Only the first route reports
    /// progress, and only its errors end the others. The statistics are the winner's.
    pub fn portfolio<T: Send>(&self, entrants: Vec<Entrant<T>>) -> Result<T> {
        let schedule = Schedule { current: 0, running: vec![true; entrants.len()] };
        let turns = Arc::new(Turns { state: Mutex::new(schedule), changed: Condvar::new() });
        let (stop, result) = (Arc::<AtomicBool>::default(), Mutex::new(None));
        let enter = |number: usize, Entrant { share, run }: Entrant<T>| {
            let favour = if number == 0 && self.is_helper() { HELPERS_FAVOUR } else { 1 };
            let turn = favour * share * TURN;
            let slot = TurnSlot { turns: turns.clone(), number, turn: turn.into() };
            let (context, meter) = self.metered(turn, stop.clone(), Some(slot));
            let context = if number == 0 { context } else { context.with_progress(None) };
            let mut departure = Departure { meter: &meter, stops_all: true };
            meter.await_turn();
            let outcome = context.check().and_then(|()| run(&context));
            departure.stops_all = outcome.is_ok() || number == 0;
            if departure.stops_all && !stop.load(Relaxed) {
                let mut result = result.lock().unwrap_or_else(PoisonError::into_inner);
                *result = Some((outcome, context.statistics().clone()));
            }
        };
        thread::scope(|scope| {
            let mut entrants = entrants.into_iter().enumerate();
            let first = entrants.next();
            for (number, entrant) in entrants {
                let builder = thread::Builder::new().stack_size(32 << 20);
                if builder.spawn_scoped(scope, move || enter(number, entrant)).is_err() {
                    turns.lock().running[number] = false;
                }
            }
            first.into_iter().for_each(|(number, entrant)| enter(number, entrant));
        });
        let result = result.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (outcome, statistics) = result.ok_or(Error::Interrupted)?;
        *self.statistics() = statistics;
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A route that gives `outcome` after so many turns of work, which it does in small pieces.
    fn working(turns: u64, outcome: Result<u8>) -> Entrant<'static, u8> {
        let run = move |context: &Context| {
            (0..turns.saturating_mul(4)).try_for_each(|_| context.spend(TURN / 4))?;
            outcome
        };
        Entrant { share: 1, run: Box::new(run) }
    }

    #[test]
    fn the_route_with_the_least_work_wins_however_slow_it_is() {
        for context in [Context::new(1), Context::new(3)] {
            let slow = |context: &Context| {
                thread::sleep(std::time::Duration::from_millis(30));
                (working(5, Ok(1)).run)(context)
            };
            let slow = Entrant { share: 1, run: Box::new(slow) };
            let entrants = vec![working(u64::MAX, Ok(0)), working(6, Ok(2)), slow];
            assert_eq!(context.portfolio(entrants), Ok(1));
            let favoured = Entrant { share: 3, ..working(9, Ok(1)) };
            assert_eq!(context.portfolio(vec![working(5, Ok(0)), favoured]), Ok(1));
        }
    }

    #[test]
    fn inherited_work_counts_for_a_budget_but_gives_no_turns() {
        let run = |context: &Context| context.inherit(100 * TURN).map(|()| 0);
        let heir = Entrant { share: 1, run: Box::new(run) };
        assert_eq!(Context::default().portfolio(vec![heir, working(1, Ok(1))]), Ok(0));
        assert_eq!(Context::default().within(99 * TURN, run), Ok(None));
    }

    #[test]
    fn only_the_first_route_fails_for_all() {
        let (context, error) = (Context::default(), Err(Error::DivisionByZero));
        let pair = |first, second| context.portfolio(vec![first, second]);
        assert_eq!(pair(working(9, Ok(0)), working(1, error.clone())), Ok(0));
        assert_eq!(pair(working(3, error.clone()), working(u64::MAX, Ok(1))), error);
        context.interrupt_flag().store(true, Relaxed);
        assert_eq!(pair(working(9, Ok(0)), working(9, Ok(1))), Err(Error::Interrupted));
    }

    #[test]
    fn a_panic_stops_the_other_routes() {
        let panicking = Entrant { share: 1, run: Box::new(|_| panic!("on purpose")) };
        let run = || Context::default().portfolio(vec![working(u64::MAX, Ok(0)), panicking]);
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err());
    }

    #[test]
    fn a_budget_covers_the_portfolios_within_it() {
        let both = |context: &Context| {
            context.portfolio(vec![working(u64::MAX, Ok(0)), working(4, Ok(1))])
        };
        assert_eq!(Context::default().within(6 * TURN, both), Ok(None));
        assert_eq!(Context::default().within(12 * TURN, both), Ok(Some(1)));
    }
}
