//! Every route and every argument that applies, on ideals too small for the rules to choose them, and with
//! coefficients that the first primes take for others. `benches/sweep.py` runs this with many seeds.

use super::super::survey::ModularSurvey;
use super::*;
use crate::lifting::{Rigour, until_lucky};

/// `f + P*g`, where P is the product of a few first primes.
fn deceptive() -> impl Strategy<Value = Generator> {
    let hidden = prop_oneof![2 => Just(Poly::zero(3)), 1 => polys(3, 1, 1, 1)];
    (polys(3, 3, 1, 2), polys(3, 2, 1, 1), hidden, 1..4usize).prop_map(|(f, factor, g, count)| {
        let product = product_of_first(count);
        let f =
            if count == 1 { f.mul(&factor, &Integers, &Context::default()).unwrap() } else { f };
        f.add(&g.scale(&product, &Integers), &Integers)
    })
}

/// The basis by this argument, with a proof if the task needs one and otherwise with a certificate; unless the
/// first lucky prime shows that the argument does not apply.
fn by_argument(
    task: &Task,
    argument: ProofArgument,
    context: &Context,
) -> Result<Option<Vec<Generator>>> {
    // Either way to the criterion gets its turn.
    let keeps_matrices = task.generators()[0].len().is_multiple_of(2);
    let learning = Learning {
        selection: Selection::Degree,
        series: None,
        will_replay: true,
        keeps_matrices,
        ending: Ending::Reduced,
    };
    until_lucky(first_primes(), |primes| {
        groebner::learn(task.input(context), learning, (primes.draw(), primes), |mut learnt| {
            let survey = ModularSurvey::of(task, &learnt, context)?;
            let applies = match argument {
                ProofArgument::CompleteIntersection => survey.complete_intersection,
                ProofArgument::Flatness => survey.regular,
                ProofArgument::Arnold => !survey.falls,
                ProofArgument::Integrality => survey.integral,
                _ => true,
            };
            if !applies {
                return Ok(Some(None));
            } else if task.needs_proof() {
                return Ok(argument.prove(&mut learnt, task.input(context))?.map(Some));
            }
            let mut candidate = learnt.candidate(context)?;
            argument
                .certifies(&mut candidate, context)?
                .then(|| candidate.into_members(context).map(Some))
                .transpose()
        })
    })
}

fn check(
    generators: &[Generator],
    target: &Ring,
    method: &Method,
    context: &Context,
) -> Result<()> {
    let graded = &ring(MonomialOrder::grevlex(3), 0);
    let [known, expected] = &[graded, target]
        .map(|ring| basis_by(&named(Algorithm::Buchberger), generators, ring, context).unwrap());
    let task = &Task::new(graded, Given::Generators(generators), method);
    for argument in [
        ProofArgument::CompleteIntersection,
        ProofArgument::Flatness,
        ProofArgument::Arnold,
        ProofArgument::Integrality,
        ProofArgument::Criterion,
    ] {
        assert!(
            by_argument(task, argument, context)?
                .is_none_or(|members| members == known.members.as_slice()),
            "{argument:?}"
        );
    }
    for (selection, homogenise) in [(Selection::Sugar, false), (Selection::Degree, true)] {
        for (ring, expected) in [(graded, known), (target, expected)] {
            let (members, _) = modular::multi_modular(
                &Task { ring, ..*task },
                selection,
                homogenise,
                first_primes(),
                context,
            )?;
            assert_eq!(members.as_slice(), expected.members.as_slice(), "{selection:?}");
        }
        let ring = &ring(MonomialOrder::elimination(1, 3), 0);
        let eliminating = |method| Task { ring, eliminated: 1, method, ..*task };
        let (members, _) = modular::multi_modular(
            &eliminating(method),
            selection,
            homogenise,
            first_primes(),
            context,
        )?;
        let free: Vec<_> = members.into_vec().into_iter().filter(|g| g.degree(0) == 0).collect();
        assert_eq!(
            free,
            eliminating(&named(Algorithm::Buchberger)).solve(context)?.members.as_slice()
        );
    }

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
    for rigour in [Rigour::Certified, Rigour::Proved].into_iter().filter(|_| count.is_ok()) {
        assert_eq!(
            known.quotient(context)?.basis_for(&target.order, 0, rigour, context)?,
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
        certain: bool,
    ) {
        let target = &ring(order.with_degree_weights(&[]), 0);
        let generators = &target.non_zero(&generators);
        if !generators.is_empty() {
            check(generators, target, &Method { certain, ..Method::AUTOMATIC }, &Context::new(threads))?;
        }
    }
}
