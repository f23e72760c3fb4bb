//! Runs of a named algorithm, and the trace algorithm's round of primes: candidate, dehomogenise,
//! inter-reduce, check ([Nor], section 1).

use super::{Checks, Proof, ProofArgument, Task, TracePrime};
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, PrimeField};
use crate::context::{Context, seeded_by};
use crate::error::{Error, Result};
use crate::factor::FiniteField;
use crate::groebner::{
    self, Algorithm, Counter, Ending, Input, Learning, Members, RunOptions, Selection,
    Specialisation, Strategy,
};
use crate::lifting::{Primes, until_lucky};
use crate::poly::{Field, Generator};

/// How many points a trace over GF(p)(t) tries before the run goes without one.
const POINTS: u64 = 3;

pub type MonicImage<'a> = &'a dyn Fn(&Generator) -> Result<Generator>;

/// The map under which a trace foresees zero reductions.
pub struct TraceMap {
    map: Specialisation,
    /// Whether the prime is one of ours. A caller's may be small, and would then miss terms of the
    /// supports that a replay needs.
    is_drawn: bool,
}

/// One run of a named algorithm.
pub struct NamedRun<'a> {
    pub strategy: &'a Strategy,
    pub homogenise: bool,
    pub trace: Option<&'a TraceMap>,
    pub monic: Option<MonicImage<'a>>,
}

impl NamedRun<'_> {
    pub fn on(&self, input: Input, ending: Ending) -> Result<Members> {
        let run = |input: Input, ending| match self.replay_field(input) {
            Some(field) => {
                let selection = Selection::for_f4(&input.ring.order);
                let learning = Learning {
                    selection,
                    series: None,
                    will_replay: true,
                    keeps_matrices: false,
                    ending,
                };
                let primes = (field, &Primes::seeded_by(&(input.polynomials, field.modulus())));
                groebner::learn(input, learning, primes, |mut learnt| {
                    Ok(learnt.replay(input.context)?.into())
                })
            }
            None => {
                let options = RunOptions {
                    max_degree: None,
                    trace: self.trace.map(|trace| &trace.map),
                    series: None,
                    monic: self.monic,
                };
                groebner::run(input, self.strategy, options, ending)
            }
        };
        if self.homogenise {
            groebner::via_homogenisation(input, ending, run)
        } else {
            run(input, ending)
        }
    }

    /// F4 over Q with a trace learns modulo this prime, and replays the useful rows.
    fn replay_field(&self, input: Input) -> Option<LaneField> {
        let replays = self.strategy.algorithm == Algorithm::F4 { crt: true }
            && input.ring.field == Field::Rationals;
        LaneField::new(self.trace.filter(|trace| trace.is_drawn && replays)?.map.field.modulus())
    }
}

pub fn direct(
    task: &Task,
    strategy: &Strategy,
    homogenise: bool,
    prime: Option<&TracePrime>,
    monic: Option<MonicImage>,
    context: &Context,
) -> Result<(Members, Proof)> {
    let (input, ending) = (task.input(context), task.method.ending());
    let (members, proof) = checked(task, prime, context, &|trace| {
        NamedRun { strategy, homogenise, trace, monic }.on(input, ending)
    })?;
    let is_f4 = matches!(strategy.algorithm, Algorithm::F4 { .. });
    Ok((
        members,
        if is_f4 && matches!(task.ring.field, Field::Prime(_)) { Proof::Randomised } else { proof },
    ))
}

/// The basis from a `candidate` that is made with a trace modulo `prime`, and checked if it had one.
pub fn checked(
    task: &Task,
    prime: Option<&TracePrime>,
    context: &Context,
    candidate: &dyn Fn(Option<&TraceMap>) -> Result<Members>,
) -> Result<(Members, Proof)> {
    let (input, field) = (task.input(context), &task.ring.field);
    // A point of GF(p) is too often unlucky to go unchecked.
    let checks = if field.characteristic().is_zero() { task.method.checks } else { Checks::ALL };
    let attempt = |prime: PrimeField, round: u64, is_drawn| {
        Counter::Primes.add(context, 1);
        let mut random = seeded_by(&(input.polynomials, prime.modulus(), round));
        let point = (0..field.parameters()).map(|_| prime.random(&mut random)).collect();
        let trace = TraceMap { map: Specialisation { field: prime, point }, is_drawn };
        let members = match Counter::CandidateTime.timing(context, || candidate(Some(&trace))) {
            Err(Error::UnluckyPrime) => return Ok(None),
            outcome => outcome?,
        };
        let proof = if checks == Checks::ALL {
            Proof::Proved(ProofArgument::Criterion)
        } else {
            Proof::None
        };
        Ok(passes(input, members.as_slice(), checks)?.then_some((members, proof)))
    };
    let any_prime = || {
        until_lucky(Primes::seeded_by(input.polynomials), |primes| {
            attempt(*primes.draw().field(), 0, true)
        })
    };
    let exactly =
        || Ok((Counter::CandidateTime.timing(context, || candidate(None))?, Proof::Exact));
    match prime {
        None => exactly(),
        // Over GF(p)(t) the trace is at a point. A small field may have no good one.
        Some(_) if !field.characteristic().is_zero() => {
            let own = PrimeField::of(field.characteristic()).filter(|_| field.parameters() > 0);
            let mut attempts = own
                .into_iter()
                .flat_map(|own| (0..POINTS).map(move |round| attempt(own, round, false)));
            attempts.find_map(Result::transpose).unwrap_or_else(exactly)
        }
        Some(TracePrime::Any) => any_prime(),
        Some(TracePrime::Only(prime)) => match PrimeField::of(prime) {
            Some(field) => attempt(field, 0, false)?.ok_or(Error::UnluckyPrime),
            None if loses_a_head(input, prime) => Err(Error::UnluckyPrime),
            None => any_prime(),
        },
    }
}

fn passes(input: Input, candidate: &[Generator], checks: Checks) -> Result<bool> {
    let generators = if checks.generators { input.polynomials } else { &[] };
    let test = if checks.pairs { groebner::satisfies_criterion } else { groebner::reduce_to_zero };
    test(input.with(candidate), generators)
}

/// Whether `prime` divides the head coefficient of a generator made primitive.
fn loses_a_head(input: Input, prime: &Integer) -> bool {
    input.polynomials.iter().any(|f| (f.head(&input.ring.order).1 / f.content() % prime).is_zero())
}
