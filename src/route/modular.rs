//! The routes that learn a trace modulo one prime, and lift it to Q or to its functions of some parameters.

use super::survey::ModularSurvey;
use super::{Checks, Proof, ProofArgument, Task, choose};
use crate::arith::lanes::LaneField;
use crate::context::{Context, Entrant};
use crate::error::{Error, Result};
use crate::groebner::{
    self, Ending, Input, Learning, Learnt, Members, RunOptions, Selection, Specialisation, Strategy,
};
use crate::lifting::{Primes, until_lucky};
use crate::poly::Field;

/// How much longer its turns become once a route has learnt its trace. Unless it has to prove each step, it is
/// then far less likely to stall than those that are still learning.
const LIFTING_FAVOUR: u64 = 4;

/// The share of a lifting beside the search for a shorter trace, and that of such a trace once it is found.
const LIFTING_SHARE: u64 = 3;
const SHORTER_SHARE: u64 = 60;

/// From so many products in a replay on, a shorter trace is worth a search.
const LONG_TRACE: u64 = 1 << 19;

/// A basis with its proof, unless the candidate has turned out false.
type ModularOutcome = Result<Option<(Members, Proof)>>;

pub fn multi_modular(
    task: &Task,
    selection: Selection,
    homogenise: bool,
    primes: Primes,
    context: &Context,
) -> Result<(Members, Proof)> {
    until_lucky(primes, |primes| {
        let field = primes.draw();
        with_learnt(task, (selection, homogenise), (field, primes), context, &|learnt, argument| {
            let lift = |learnt: Learnt, argument, context: &Context| {
                lifted(task, learnt, argument, task.input(context))
            };
            let (products, is_plain) =
                (learnt.products(), selection == Selection::Degree && !homogenise);
            if !(is_plain && learnt.falls && products >= LONG_TRACE) || task.needs_proof() {
                return lift(learnt, argument, context);
            }
            // After a fall in degree, the trace by sugar is mostly longer, but at times far shorter.
            let by_sugar = |context: &Context| {
                with_learnt(
                    task,
                    (Selection::Sugar, false),
                    (field, primes),
                    context,
                    &|other, argument| {
                        if 2 * other.products() > products {
                            return Err(Error::Interrupted);
                        }
                        context.favoured(SHORTER_SHARE, || lift(other, argument, context))
                    },
                )
            };
            let first = Entrant {
                share: LIFTING_SHARE,
                run: Box::new(|context| lift(learnt, argument, context)),
            };
            let second = Entrant { share: 1, run: Box::new(by_sugar) };
            context.favoured(LIFTING_FAVOUR, || context.portfolio(vec![first, second]))
        })
    })
}

/// Hands `then` the basis modulo the prime of `field`, with the argument for its check if it is to have one.
fn with_learnt(
    task: &Task,
    (selection, homogenise): (Selection, bool),
    (field, primes): (LaneField, &Primes),
    context: &Context,
    then: &dyn Fn(Learnt, Option<ProofArgument>) -> ModularOutcome,
) -> ModularOutcome {
    let homogeneous = task.ring.homogenised().filter(|_| homogenise);
    let polynomials = homogeneous
        .is_some()
        .then(|| groebner::homogenise(task.generators(), task.ring))
        .transpose()?;
    let (input, ending) = match (&homogeneous, &polynomials) {
        (Some(ring), Some(polynomials)) => {
            (Input { ring, polynomials, context }, Ending::Essential)
        }
        _ => (task.input(context), Ending::Minimal),
    };
    let bounds_degrees = task.ring.order.is_graded()
        || task.generators().iter().all(|f| task.ring.is_homogeneous(f));
    let keeps_matrices = task.method.checks == Checks::ALL && !task.needs_proof() && bounds_degrees;
    let learning = Learning {
        selection,
        series: None,
        will_replay: task.needs_proof(),
        keeps_matrices,
        ending,
    };
    groebner::learn(input, learning, (field, primes), |mut learnt| {
        if ending == Ending::Essential {
            learnt.dehomogenise(&task.ring.order)?;
        }
        let survey =
            (task.method.checks == Checks::ALL).then(|| ModularSurvey::of(task, &learnt, context));
        let argument = survey.transpose()?.map(|survey| choose::argument(task, &survey));
        then(learnt, argument)
    })
}

/// The basis from a learnt one, unless its candidate turns out false. Without an `argument` that goes unseen.
pub fn lifted(
    task: &Task,
    mut learnt: Learnt,
    argument: Option<ProofArgument>,
    generators: Input,
) -> ModularOutcome {
    let context = generators.context;
    // The proof of flatness tests the whole basis modulo the prime.
    let needs_all = |argument: ProofArgument| {
        argument.needs_criterion() || argument == ProofArgument::Flatness && task.needs_proof()
    };
    if !argument.is_some_and(needs_all) {
        learnt.eliminate(task.eliminated);
        learnt.drop_matrices();
    }
    learnt.reduce(context)?;
    context.favoured(if task.needs_proof() { 1 } else { LIFTING_FAVOUR }, || {
        checked(task, learnt, argument, generators)
    })
}

fn checked(
    task: &Task,
    mut learnt: Learnt,
    argument: Option<ProofArgument>,
    generators: Input,
) -> ModularOutcome {
    let context = generators.context;
    let Some(argument) = argument else {
        return Ok(Some((learnt.candidate(context)?.into_members(context)?.into(), Proof::None)));
    };
    let proved =
        |members: Option<Vec<_>>| members.map(|members| (members.into(), Proof::Proved(argument)));
    if task.needs_proof() {
        return argument.prove(&mut learnt, generators).map(proved);
    }
    let mut candidate = learnt.candidate(context)?;
    let budget = candidate.work_for_proof(if argument.needs_criterion() { 4 } else { 1 });
    if !argument.certifies(&mut candidate, context)? {
        return Ok(None);
    }
    let certified = (candidate.into_members(context)?.into(), Proof::Certified(argument));
    let Some(budget) = budget.filter(|_| task.eliminated == 0 && !choose::forces_certificates())
    else {
        return Ok(Some(certified));
    };
    let verdict = context
        .within(budget, |context| argument.prove(&mut learnt, Input { context, ..generators }))?;
    Ok(verdict.map_or(Some(certified), proved))
}

/// The homogenisation of a basis for a graded order generates an ideal with no component at infinity
/// and with a known Hilbert series, which tells when a degree is complete ([Tra96]). The algorithm is F4,
/// or if it `is_traced` Buchberger's over Q.
pub fn hilbert_driven(
    task: &Task,
    is_traced: bool,
    primes: Primes,
    context: &Context,
) -> Result<(Members, Proof)> {
    let (known, input) = (task.known(), task.input(context));
    let weights = known.ring.order.degree_weights();
    let series = &groebner::hilbert_numerator(&known.heads(), weights, context)?;
    let ring = &task.ring.with_order(task.ring.order.with_degree_weights(weights).homogenised());
    let homogeneous = Input {
        ring,
        polynomials: &groebner::homogenise(input.polynomials, &known.ring)?,
        context,
    };
    let options = RunOptions { series: Some(series), ..RunOptions::default() };
    let (members, proof) = if is_traced {
        let members = until_lucky(primes, |primes| {
            let trace = Specialisation { field: *primes.draw().field(), point: Vec::new() };
            let options = RunOptions { trace: Some(&trace), ..options };
            groebner::run(homogeneous, &Strategy::BUCHBERGER, options, Ending::Essential).map(Some)
        })?;
        (members, Proof::Proved(ProofArgument::KnownSeries))
    } else if let Field::Prime(_) = task.ring.field {
        (groebner::run(homogeneous, &Strategy::F4, options, Ending::Essential)?, Proof::Randomised)
    } else {
        let argument = (task.method.checks == Checks::ALL).then_some(ProofArgument::KnownSeries);
        let learning = Learning {
            selection: Selection::Degree,
            series: Some(series),
            will_replay: false,
            keeps_matrices: false,
            ending: Ending::Essential,
        };
        return until_lucky(primes, |primes| {
            groebner::learn(homogeneous, learning, (primes.draw(), primes), |mut learnt| {
                if learnt.series(context)? != *series {
                    return Err(Error::UnluckyPrime);
                }
                learnt.dehomogenise(&task.ring.order)?;
                lifted(task, learnt, argument, Input { ring: &known.ring, ..input })
            })
        });
    };
    let mut members = members.into_vec();
    members.retain(|g| ring.head(g)[..task.eliminated].iter().all(|&e| e == 0));
    let members = groebner::dehomogenise(&members, &task.ring.order);
    Ok((groebner::minimal_basis(input.with(&members), Ending::Reduced)?, proof))
}
