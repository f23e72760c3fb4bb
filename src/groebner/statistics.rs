//! The counters that a run adds to its context.

use std::time::Instant;

use crate::context::{Context, Statistic};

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

/// Sets all counters to zero.
pub fn reset_statistics(context: &Context) {
    let zero = |name: &str| match name.ends_with("_time") {
        true => Statistic::Seconds(0.0),
        false => Statistic::Count(0),
    };
    *context.statistics() = NAMES.iter().map(|&name| (name, zero(name))).collect();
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
