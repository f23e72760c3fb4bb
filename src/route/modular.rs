//! The routes that learn a trace modulo one prime, and lift it to Q.

use super::run::entrants;
use super::survey::ModularSurvey;
use super::{Basis, Checks, Proof, Route, Task, choose, proof};
use crate::context::{Context, Entrant};
use crate::error::{Error, Result};
use crate::groebner::{
    self, Aids, Ending, Input, Learning, Learnt, Members, Selection, Specialisation, Strategy,
};
use crate::lifting::{Primes, until_lucky};
use crate::poly::Field;

pub fn multi_modular(task: &Task, selection: Selection, context: &Context) -> Result<Basis> {
    from_primes(task, selection, Primes::seeded_by(task.generators()), context)
}

pub fn from_primes(
    task: &Task,
    selection: Selection,
    primes: Primes,
    context: &Context,
) -> Result<Basis> {
    let proves = task.method.checks == Checks::ALL;
    let learning =
        Learning { selection, series: None, will_replay: proves, ending: Ending::Reduced };
    until_lucky(primes, |primes| {
        groebner::learn(task.input(context), learning, (primes.draw(), primes), |learnt| {
            if !proves {
                return lifted(task, selection, learnt, Proof::None, context);
            }
            let survey = ModularSurvey::of(task, &learnt, context)?;
            let proof = choose::proof(&survey);
            let (share, others) = choose::beside_lifting(selection, &survey, proof);
            let lift = move |context: &Context| lifted(task, selection, learnt, proof, context);
            if others.is_empty() {
                return lift(context);
            }

            let first = Entrant { share, run: Box::new(lift) };
            context.portfolio(
                std::iter::once(first).chain(entrants(&others, task).map(always_found)).collect(),
            )
        })
    })
}

fn always_found(Entrant { share, run }: Entrant<'_, Basis>) -> Entrant<'_, Option<Basis>> {
    Entrant { share, run: Box::new(move |context| run(context).map(Some)) }
}

fn lifted(
    task: &Task,
    selection: Selection,
    learnt: Learnt,
    proof: Proof,
    context: &Context,
) -> Result<Option<Basis>> {
    let members = proof.establish(learnt, task.input(context))?;
    Ok(members.map(|members| Basis::new(task.ring, members, Route::MultiModular(selection), proof)))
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
    let dehomogenised = |members: &[_]| groebner::dehomogenise(members, &task.ring.order);
    let aids = Aids { series: Some(series), ..Aids::default() };
    let (members, proof) = if is_traced {
        let members = until_lucky(primes, |primes| {
            let trace = Specialisation { field: *primes.draw().field(), point: Vec::new() };
            let aids = Aids { trace: Some(&trace), ..aids };
            groebner::run(homogeneous, &Strategy::BUCHBERGER, aids, Ending::Essential).map(Some)
        })?;
        (dehomogenised(members.as_slice()), Proof::ReachedSeries)
    } else if task.ring.field == Field::Rationals {
        let proof =
            if task.method.checks == Checks::ALL { Proof::HilbertSeries } else { Proof::None };
        let learning = Learning {
            selection: Selection::Degree,
            series: Some(series),
            will_replay: false,
            ending: Ending::Essential,
        };
        let members = until_lucky(primes, |primes| {
            groebner::learn(homogeneous, learning, (primes.draw(), primes), |mut learnt| {
                if learnt.series(context)? != *series {
                    return Err(Error::UnluckyPrime);
                }
                learnt.eliminate(task.eliminated);

                let members = dehomogenised(&learnt.candidate(context)?);
                let is_true =
                    proof == Proof::None || proof::lie_in_ideal(&members, known, context)?;
                Ok(is_true.then_some(members))
            })
        })?;
        (members, proof)
    } else {
        let mut members =
            groebner::run(homogeneous, &Strategy::F4, aids, Ending::Essential)?.into_vec();
        members.retain(|g| ring.head(g)[..task.eliminated].iter().all(|&e| e == 0));
        (dehomogenised(&members), Proof::Randomised)
    };
    Ok((groebner::minimal_basis(input.with(&members), Ending::Reduced)?, proof))
}
