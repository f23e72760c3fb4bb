//! Every route and every proof that applies, on ideals too small for the rules to choose them, and with
//! coefficients that the first primes take for others. `benches/sweep.py` runs this with many seeds.

use super::super::survey::ModularSurvey;
use super::*;
use crate::groebner::{Ending, Learning};
use crate::lifting::until_lucky;

fn first_primes() -> Primes {
    Primes::below(1 << 29)
}

/// `f + P*g`, where P is the product of a few first primes.
fn deceptive() -> impl Strategy<Value = Generator> {
    let hidden = prop_oneof![2 => Just(Poly::zero(3)), 1 => polys(3, 1, 1, 1)];
    (polys(3, 3, 1, 2), polys(3, 2, 1, 1), hidden, 1..4usize).prop_map(|(f, factor, g, count)| {
        let product =
            first_primes().take(count).map(|field| Integer::from(field.modulus())).product();
        let f =
            if count == 1 { f.mul(&factor, &Integers, &Context::default()).unwrap() } else { f };
        f.add(&g.scale(&product, &Integers), &Integers)
    })
}

/// The basis by this proof, unless the first lucky prime shows that it does not apply.
fn by_proof(task: &Task, proof: Proof, context: &Context) -> Result<Option<Vec<Generator>>> {
    let learning = Learning {
        selection: Selection::Degree,
        series: None,
        will_replay: true,
        ending: Ending::Reduced,
    };
    until_lucky(first_primes(), |primes| {
        groebner::learn(task.input(context), learning, (primes.draw(), primes), |learnt| {
            let survey = ModularSurvey::of(task, &learnt, context)?;
            let applies = match proof {
                Proof::CompleteIntersection => survey.complete_intersection,
                Proof::Flatness => survey.regular,
                Proof::Arnold => !survey.falls,
                Proof::Integrality => survey.integral,
                _ => true,
            };
            Ok(if applies {
                proof.establish(learnt, task.input(context))?.map(Some)
            } else {
                Some(None)
            })
        })
    })
}

fn check(generators: &[Generator], target: &Ring, context: &Context) -> Result<()> {
    let (graded, method) = (&ring(MonomialOrder::grevlex(3), 0), &Method::AUTOMATIC);
    let [known, expected] = &[graded, target]
        .map(|ring| basis_by(&named(Algorithm::Buchberger), generators, ring, context).unwrap());
    let task = &Task::new(graded, Given::Generators(generators), method);
    for proof in [
        Proof::CompleteIntersection,
        Proof::Flatness,
        Proof::Arnold,
        Proof::Integrality,
        Proof::Criterion,
    ] {
        assert!(
            by_proof(task, proof, context)?
                .is_none_or(|members| members == known.members.as_slice()),
            "{proof:?}"
        );
    }
    let by_sugar = modular::from_primes(task, Selection::Sugar, first_primes(), context)?;
    assert_eq!(by_sugar.members.as_slice(), known.members.as_slice());

    let change = &Task::new(target, Given::Basis(known), method);
    for is_traced in [false, true] {
        let (members, _) = modular::hilbert_driven(change, is_traced, first_primes(), context)?;
        assert_eq!(members.as_slice(), expected.members.as_slice(), "traced: {is_traced}");
    }
    assert_eq!(
        Route::ViaGrevlex.run(&Task { ring: target, ..*task }, context)?.members.as_slice(),
        expected.members.as_slice()
    );
    let count = known.quotient(context).map(|algebra| algebra.dimension());
    if count.is_ok() {
        assert_eq!(
            Route::Fglm.run(change, context)?.members.as_slice(),
            expected.members.as_slice()
        );
    }
    if generators.len() >= 3
        && let Points::Represented(form) = points::from_primes(task, first_primes(), context)?
    {
        assert_eq!(Ok(form.eliminant.len() - 1), count);
        assert!(form.satisfies(known.members.as_slice(), context)?);
    }
    Ok(())
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn every_route_and_proof_gives_the_basis(
        generators in prop::collection::vec(deceptive(), 1..5),
        order in orders(),
        threads in 1..3usize,
    ) {
        let target = &ring(order.with_degree_weights(&[]), 0);
        let generators = &target.non_zero(&generators);
        if !generators.is_empty() {
            check(generators, target, &Context::new(threads))?;
        }
    }
}
