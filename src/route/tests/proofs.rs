//! Each proof against a false candidate, and against primes that are chosen to deceive it.

use std::collections::BTreeMap;

use super::*;
use crate::lifting::Rigour;

#[test]
fn each_proof_refuses_a_false_candidate() {
    let (ring, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    let prime = first_primes().draw();
    let polynomials = &system("xy", &format!("x^2+y,x^2+{}*y", prime.modulus() + 1));
    let input = Input { ring, polynomials, context };

    for proof in [ProofArgument::Arnold, ProofArgument::Integrality, ProofArgument::Criterion] {
        let verdict = verdict(proof, input, None);
        assert!(matches!(verdict, Ok(None) | Err(Error::UnluckyPrime)), "{proof:?}");
    }
    let known = basis_by(&Method::AUTOMATIC, polynomials, ring, context).unwrap();
    assert_eq!(
        verdict(ProofArgument::KnownSeries, input.with(known.members.as_slice()), None),
        Ok(Some(known.members.as_slice().to_vec()))
    );
    let mistaken = with_learnt(input.with(&system("xy", "x")), |mut learnt| {
        ProofArgument::KnownSeries.prove(&mut learnt, input.with(known.members.as_slice()))
    });
    assert_eq!(mistaken, Ok(None));
}

#[test]
fn a_false_basis_fails_its_test_whatever_primes_it_is_made_for() {
    let fixed = crate::lifting::word_fields().take(9).chain(first_primes().take(9));
    let product: Integer = fixed.map(|field| Integer::from(field.modulus())).product();
    let (ring, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    let passes = |c: Integer| {
        Basis::tested(&system("xy", &format!("x^2-1,x*y-{c}*y")), ring, context).unwrap().is_some()
    };
    assert!(passes(Integer::ONE) && !passes(product + Integer::ONE));
}

#[test]
fn primes_that_all_see_another_ideal_do_not_deceive() {
    let product = product_of_first(20);
    let (within, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    let next = &product + Integer::ONE;
    let traps = [
        format!("x^2+x*y-x,x^2+{next}*x*y"),
        format!("{product}*x*y-1,y^2-x"),
        format!("x^2+y,x^2+{next}*y+{product}"),
        // Modulo the primes these have a common factor, and so are no complete intersection.
        format!("x^2*y-x+{product},x*y^3-y^2"),
    ];
    for trap in traps {
        let polynomials = &system("xy", &trap);
        let expected = members_by(&named(Algorithm::Buchberger), polynomials, within, context);
        for method in [Method::AUTOMATIC, Method::CERTAIN] {
            let basis = by_primes(polynomials, within, &method, first_primes());
            assert_eq!(basis.map(|basis| basis.0), expected, "{trap}");
        }
    }
}

#[test]
fn the_criterion_sees_one_wrong_term() {
    let (within, context) = (&ring(MonomialOrder::grevlex(6), 0), &Context::default());
    let mut basis = groebner(&cyclic(6), within, context).unwrap();
    assert_eq!(is_groebner_basis(&basis, within, context), Ok(true));

    basis[30] = basis[30].add(&Poly::one(6, &Integers), &Integers);
    assert_eq!(is_groebner_basis(&basis, within, context), Ok(false));
}

#[test]
fn a_named_prime_is_right_or_unlucky() {
    let only = |p: u128| Method {
        trace: Some(TracePrime::Only(p.into())),
        ..named(Algorithm::Buchberger)
    };
    let run = |p, text: &str| {
        members_by(
            &only(p),
            &system("xy", text),
            &ring(MonomialOrder::grevlex(2), 0),
            &Context::default(),
        )
    };
    assert_eq!(run(13, "13*x^2-y,x*y-2"), Err(Error::UnluckyPrime));
    assert_eq!(run(17, "x^2+y,x^2+18*y"), Err(Error::UnluckyPrime));
    assert_eq!(run(19, "x^2+y,x^2+18*y"), Ok(system("xy", "y,x^2")));
    assert_eq!(run((1 << 89) - 1, "618970019642690137449562111*x-1"), Err(Error::UnluckyPrime));
}

#[test]
fn solutions_at_infinity_modulo_the_learning_prime_are_not_lost() {
    // Modulo the first prime, the conics meet twice at infinity.
    let p = first_primes().draw().modulus();
    let generators = &system("xy", &format!("x^2+y^2-1,x^2+{}*y^2+x+y-3", p + 1));
    let (within, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    for method in [Method::AUTOMATIC, Method::CERTAIN] {
        let task = &Task::new(within, Given::Generators(generators), &method);
        let found = points::from_primes(task, first_primes(), context).unwrap();
        assert!(!matches!(found, Points::Represented(form) if form.eliminant.len() < 5));
    }
}

#[test]
fn a_trace_that_misses_the_series_is_not_believed() {
    // Modulo the first prime the two forms share a factor, and their pair reduces to zero.
    let p = first_primes().draw().modulus();
    let generators = &system("xyz", &format!("x*y+{p}*z^2,x*z+{p}*y^2"));
    let [graded, lex] =
        &[MonomialOrder::grevlex(3), MonomialOrder::lex(3)].map(|order| ring(order, 0));
    let (context, exact) = (&Context::default(), &named(Algorithm::Buchberger));
    let known = basis_by(exact, generators, graded, context).unwrap();
    let series = &groebner::hilbert_numerator(&known.heads(), &[1; 3], context).unwrap();
    let trace =
        groebner::Specialisation { field: crate::arith::PrimeField::new(p), point: Vec::new() };
    let options =
        groebner::RunOptions { trace: Some(&trace), series: Some(series), ..Default::default() };
    let input = Input { ring: lex, polynomials: generators, context };
    let outcome = groebner::run(input, &Named::BUCHBERGER, options, groebner::Ending::Reduced);
    assert_eq!(outcome.err(), Some(Error::UnluckyPrime));
}

#[test]
fn the_bezout_bound_holds_for_solutions_that_attain_it() {
    // One solution has all the height that the bound allows, but for a few bits.
    let (within, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    let big = Integer::from(10).pow(60);
    for text in [
        format!("x-{big},y-{big}*x"),
        format!("x^2-{big}*x+1,y^3-{big}*x^3"),
        format!("x*y-{big},x*y+y-1"),
    ] {
        let generators = &system("xy", &text);
        let Ok(Points::Represented(form)) = points(&Method::AUTOMATIC, generators, within, context)
        else {
            panic!("{text} has simple solutions");
        };
        let bound = heights::bezout_height(generators) + 8;
        assert!((form.height()..=3 * form.height() + 20).contains(&bound), "{text}: {bound}");
    }
}

#[test]
fn a_representation_that_is_right_modulo_many_primes_is_not_believed() {
    let product = product_of_first(30);
    let (within, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    // With no solution at infinity, and with some.
    let texts = [format!("x^2+y-{product}-2,y^2+x-5"), format!("x*y-{product}-1,x*y^2+x-y-3")];
    for (text, method) in itertools::iproduct!(texts, [Method::AUTOMATIC, Method::CERTAIN]) {
        let generators = &system("xy", &text);
        let task = &Task::new(within, Given::Generators(generators), &method);
        let Ok(Points::Represented(form)) = points::from_primes(task, first_primes(), context)
        else {
            panic!("{text} has simple solutions");
        };
        assert!(
            form.height() > product.bits() && form.satisfies(generators, context).unwrap(),
            "{text}"
        );
    }
}

#[test]
fn the_cheapest_argument_that_applies_is_taken() {
    let within = &ring(MonomialOrder::grevlex(2), 0);
    for (text, proof) in [
        ("x^2+y^2-1,x*y-2", ProofArgument::CompleteIntersection),
        ("x^2*y-1,x*y^2-x-2", ProofArgument::Flatness),
        ("x^2-y^2,x*y,x^3+y^3", ProofArgument::Arnold),
        ("x^3-1,y^2-1,x*y-1", ProofArgument::Integrality),
        ("x^2*y-1,x*y^2-1,x^2*y^2-x", ProofArgument::Criterion),
    ] {
        let basis = by_primes(&system("xy", text), within, &Method::CERTAIN, Primes::seeded_by(&0))
            .unwrap();
        assert_eq!(basis.1, Proof::Proved(proof), "{text}");
    }
}

/// What a proof makes of a trace modulo the first prime below 2^29, which the next ones lift.
fn verdict(
    argument: ProofArgument,
    input: Input,
    series: Option<&BTreeMap<u64, Integer>>,
) -> Result<Option<Vec<Generator>>> {
    let learning = groebner::Learning {
        selection: Selection::Degree,
        series,
        will_replay: true,
        keeps_matrices: false,
        ending: groebner::Ending::Reduced,
    };
    let mut primes = first_primes();
    groebner::learn(input, learning, (primes.draw(), &primes), |mut learnt| {
        argument.prove(&mut learnt, input)
    })
}

#[test]
fn a_step_that_is_right_modulo_all_primes_of_its_lifting_is_refused() {
    let (ring, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    for proof in
        [ProofArgument::CompleteIntersection, ProofArgument::Flatness, ProofArgument::Criterion]
    {
        let with = |c: Integer| {
            let polynomials = &system("xy", &format!("x^2+y^2-1,x*y-{c}"));
            verdict(proof, Input { ring, polynomials, context }, None)
        };
        assert!(matches!(with(2.into()), Ok(Some(_))), "{proof:?}");
        assert_eq!(
            with(product_of_first(20) + Integer::from(2)),
            Err(Error::UnluckyPrime),
            "{proof:?}"
        );
    }
}

#[test]
fn a_run_that_has_missed_an_element_is_refused() {
    // Told the series of the first two heads, F4 skips the pair of degree 3.
    let (ring, context) = (&ring(MonomialOrder::grevlex(3), 0), &Context::default());
    let polynomials = &system("xyz", "x^2+y^2+z^2,x*y-z^2");
    let input = Input { ring, polynomials, context };
    let heads =
        groebner::hilbert_numerator(&[vec![2, 0, 0], vec![1, 1, 0]], &[1; 3], context).unwrap();
    let whole = groebner::complete_intersection([2, 2]);
    for proof in [
        ProofArgument::Flatness,
        ProofArgument::Arnold,
        ProofArgument::Integrality,
        ProofArgument::Criterion,
    ] {
        assert!(matches!(verdict(proof, input, Some(&whole)), Ok(Some(_))), "{proof:?}");
        assert_eq!(verdict(proof, input, Some(&heads)), Ok(None), "{proof:?}");
    }
}

#[test]
fn relations_that_are_right_modulo_many_primes_are_not_believed() {
    let [graded, lex] =
        &[MonomialOrder::grevlex(2), MonomialOrder::lex(2)].map(|order| ring(order, 0));
    let context = &Context::default();
    let generators = |c: &Integer| system("xy", &format!("x^2-y-{c},y^2-x-3"));
    let quotient = |c: &Integer| {
        Basis::trusted(&generators(c), graded, context).unwrap().quotient(context).unwrap()
    };
    // The primes depend on the head coefficients alone.
    let primes = |c: &Integer| {
        quotient(c)
            .admissible_fields()
            .take(30)
            .map(|field| Integer::from(field.modulus()))
            .product::<Integer>()
    };
    let c = &(primes(&Integer::ONE) + Integer::ONE);
    assert_eq!(primes(c), primes(&Integer::ONE));
    for rigour in [Rigour::Certified, Rigour::Proved] {
        assert_eq!(
            quotient(c).basis_for(&lex.order, 0, rigour, context),
            members_by(&named(Algorithm::Buchberger), &generators(c), lex, context)
        );
    }
}
