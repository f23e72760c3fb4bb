//! The counters that a run adds to its context.

use std::time::Instant;

use crate::context::{Context, Round, Statistic};

#[derive(Clone, Copy)]
pub enum Counter {
    Pairs,
    NormalForms,
    ZeroReductions,
    ContentRemovals,
    CoefficientBits,
    Primes,
    CandidateTime,
    CheckTime,
    Redundant,
    SyzygyCriterion,
    SignatureCriterion,
    LeastHeadCriterion,
}

/// In the order of [`Counter`].
const NAMES: [&str; 12] = [
    "pairs",
    "normal_forms",
    "zero_reductions",
    "content_removals",
    "coefficient_bits",
    "primes",
    "candidate_time",
    "check_time",
    "redundant",
    "syzygy_criterion",
    "signature_criterion",
    "least_head_criterion",
];

/// The rounds follow the counters. The last is the one under way.
const OPEN_ROUND: (&str, Statistic) =
    ("round", Statistic::Round(Round { degree: 0, rows: 0, columns: 0, bits: 0 }));

/// Sets all counters to zero.
pub fn reset_statistics(context: &Context) {
    let zero = |name: &str| match name.ends_with("_time") {
        true => Statistic::Seconds(0.0),
        false => Statistic::Count(0),
    };
    *context.statistics() =
        NAMES.iter().map(|&name| (name, zero(name))).chain([OPEN_ROUND]).collect();
}

impl Counter {
    /// Nothing is counted before the first reset.
    fn change(self, context: &Context, change: impl FnOnce(&mut Statistic)) {
        if let Some((name, value)) = context.statistics().get_mut(self as usize)
            && *name == NAMES[self as usize]
        {
            change(value);
        }
    }

    pub fn add(self, context: &Context, amount: u64) {
        self.change(context, |value| {
            if let Statistic::Count(count) = value {
                *count += amount;
            }
        });
    }

    pub fn raise_to(self, context: &Context, level: u64) {
        self.change(context, |value| {
            if let Statistic::Count(count) = value {
                *count = level.max(*count);
            }
        });
    }

    /// Adds the time that `work` takes.
    pub fn timing<T>(self, context: &Context, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let outcome = work();
        self.change(context, |value| {
            if let Statistic::Seconds(seconds) = value {
                *seconds += start.elapsed().as_secs_f64();
            }
        });
        outcome
    }
}

/// Counts `tried` normal forms, of which `useful` were not zero.
pub fn count_normal_forms(context: &Context, tried: usize, useful: usize) {
    Counter::NormalForms.add(context, tried as u64);
    Counter::ZeroReductions.add(context, (tried - useful) as u64);
}

/// The place of the round under way.
pub fn current_round(context: &Context) -> usize {
    context.statistics().len().saturating_sub(1)
}

/// Notes a coefficient of so many bits, in the round at this place or else in that under way.
pub fn note_bits(context: &Context, place: Option<usize>, bits: u64) {
    Counter::CoefficientBits.raise_to(context, bits);
    let place = place.unwrap_or_else(|| current_round(context));
    if let Some((_, Statistic::Round(round))) = context.statistics().get_mut(place) {
        round.bits = round.bits.max(bits);
    }
}

/// Ends the round under way, which had this degree, these rows and these columns.
pub fn end_round(context: &Context, degree: u64, rows: usize, columns: usize) {
    let mut statistics = context.statistics();
    if let Some((_, Statistic::Round(round))) = statistics.last_mut() {
        *round = Round { degree, rows: rows as u64, columns: columns as u64, ..*round };
        statistics.push(OPEN_ROUND);
    }
}

/// The rounds that have ended, and the bits of the longest coefficient.
pub fn rounds(context: &Context) -> (Vec<Round>, u64) {
    let (mut rounds, mut longest) = (Vec::new(), 0);
    for (place, (_, value)) in context.statistics().iter().enumerate() {
        match *value {
            Statistic::Round(round) if round.rows > 0 => rounds.push(round),
            Statistic::Count(bits) if place == Counter::CoefficientBits as usize => longest = bits,
            _ => {}
        }
    }
    (rounds, longest)
}
