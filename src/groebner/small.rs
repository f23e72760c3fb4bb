//! Buchberger's algorithm on a budget, for ideals that are too small to repay matrices and primes.
//!
//! It has nothing to set up and nothing to prove, but nothing tells in advance whether it will swell.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Polynomials;
use super::basis::{Basis, Preference};
use super::buchberger::{Buchberger, Review};
use super::convert::export;
use super::method::{Algorithm, Ambient, Method};
use super::modular::Primes;
use super::stages::{FEW_TERMS, Problem};
use super::statistics::Counter;
use super::strategy::non_zero;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

/// What a run may spend, beyond the size of its generators. It is looked at between remainders.
#[derive(Clone, Copy)]
struct Budget {
    /// In all new elements together. A long coefficient counts for several terms.
    terms: usize,
    /// In one coefficient.
    bits: u64,
}

/// Usually costs next to nothing if it fails.
const TINY: Budget = Budget { terms: 600, bits: 600 };

/// Usually lasts for less than a tenth of a second.
const SMALL: Budget = Budget { terms: 5000, bits: u64::MAX };

/// So many bits of a coefficient count as another term.
const BITS_PER_TERM: u64 = 2000;

/// Most small ideals are proved by primes within this time.
const HEAD_START: Duration = Duration::from_millis(25);

impl Problem<'_> {
    /// The reduced basis, if the ideal is tiny.
    pub fn if_tiny(&self) -> Result<Option<Polynomials>> {
        self.if_within(TINY)
    }

    /// The reduced basis over Q by `route`, or by Buchberger's algorithm if that ends first. A proof
    /// of many little steps needs many primes for each, where long arithmetic is soon done.
    pub fn unless_small(
        &self,
        route: impl FnOnce(&Context) -> Result<Polynomials>,
    ) -> Result<Polynomials> {
        if self.terms() > FEW_TERMS {
            return route(self.context);
        }
        // A rival's error only takes it out of the race.
        let rival = |context: &Context| {
            // A run modulo a prime shows cheaply whether the terms stay few.
            let prime = Primes::seeded_by(&self.polynomials).draw().modulus();
            let ambient = &Ambient { characteristic: prime.into(), ..self.ambient.clone() };
            let polynomials = &non_zero(self.polynomials, ambient);
            Problem { polynomials, ambient, context: &context.with_own_statistics() }
                .if_within(SMALL)?
                .ok_or(Error::Interrupted)?;
            Problem { context, ..*self }.if_within(SMALL)?.ok_or(Error::Interrupted)
        };
        self.context.race(HEAD_START, route, rival)
    }

    fn if_within(&self, budget: Budget) -> Result<Option<Polynomials>> {
        let terms = self.terms();
        if terms > FEW_TERMS {
            return Ok(None);
        }
        let (exhausted, method) =
            (Arc::new(AtomicBool::new(false)), Method::new(Algorithm::Buchberger));
        let context = &self.context.with_progress(None).with_stop_flag(exhausted.clone());
        let (problem, counters) = (Problem { context, ..*self }, context.statistics().clone());
        let height = self.polynomials.iter().map(Poly::height_bits).max().unwrap_or(0);
        let run = |mut basis: Basis, coefficients| {
            let mut spent = 0;
            basis.preference = Preference::OldestOfAll;
            let spend: Review = &mut |basis, reduction, element| {
                let bits = reduction.coefficients(element).into_numbers()[0].bits();
                let swell = bits.saturating_sub(height);
                spent += (basis.support(element).len() + 4) * (1 + swell / BITS_PER_TERM) as usize;
                let over = spent > terms + budget.terms || swell > budget.bits;
                exhausted.store(over, Ordering::Relaxed);
                context.check().map(|()| Some(element))
            };
            let mut reduction = problem.reduction(coefficients, method.tuning, None)?;
            Buchberger::new(&method, Some(spend)).run(&mut basis, &mut *reduction, context)?;
            reduction.inter_reduce(&mut basis)?;
            export(&basis, &basis.active(), |element| reduction.coefficients(element), context)
        };
        let outcome = Counter::CandidateTime.timing(context, || problem.in_engine(run));
        if exhausted.load(Ordering::Relaxed) {
            *context.statistics() = counters;
            return Ok(None);
        }
        let basis = outcome?;
        self.context.progress(|| {
            format!("a small ideal: {} elements by Buchberger's algorithm", basis.len())
        });
        Ok(Some(basis))
    }
}
