//! The algorithms against one another, against the definition, and against unlucky primes.

use proptest::prelude::*;

use super::modular::Primes;
use super::reduce::Tuning;
use super::stages::Problem;
use super::*;
use crate::arith::{Integer, Integers};
use crate::context::{Context, Statistic};
use crate::error::Error;
use crate::poly::tests::{parse, polys};
use crate::poly::{BlockKind, MonomialOrder, Poly};

fn system(names: &str, text: &str) -> Polynomials {
    text.split(',').map(|f| parse(names, f)).collect()
}

fn ring(order: MonomialOrder, characteristic: u128) -> Ambient {
    Ambient::new(order, characteristic.into())
}

fn cyclic(n: usize) -> Polynomials {
    let monomial = |start: usize, length: usize| {
        ((0..n).map(|v| u32::from((v + n - start) % n < length)).collect::<Vec<_>>(), Integer::ONE)
    };
    let sum = |length| Poly::from_terms(n, (0..n).map(|start| monomial(start, length)), &Integers);
    let last = Poly::from_terms(n, [monomial(0, n), (vec![0; n], Integer::from(-1))], &Integers);
    (1..n).map(sum).chain([last]).collect()
}

fn count(context: &Context, name: &str) -> u64 {
    match context.statistics().iter().find(|counter| counter.0 == name) {
        Some((_, Statistic::Count(count))) => *count,
        _ => panic!("no counter {name}"),
    }
}

/// Every algorithm with every switch.
fn methods() -> Vec<Method> {
    let mut algorithms =
        vec![Algorithm::Buchberger, Algorithm::F4 { crt: true }, Algorithm::F4 { crt: false }];
    for order in [ModuleOrder::Schreyer, ModuleOrder::PositionOverTerm] {
        for (tails, koszul) in [(true, true), (true, false), (false, true), (false, false)] {
            algorithms.push(Algorithm::Signature(SignatureOptions {
                order,
                tails,
                koszul,
                restarts: koszul,
            }));
        }
    }
    let variants = |algorithm| {
        let homogenised = Method { homogenise: true, ..Method::new(algorithm) };
        [
            Method::new(algorithm),
            Method { trace: TracePrime::Any, ..homogenised.clone() },
            homogenised,
        ]
    };
    let tuning = Tuning { content_growth: 0.0, inter_reduce_every: 1 };
    let plain = Method { sugar: false, tails: false, tuning, ..Method::new(Algorithm::Buchberger) };
    let eliminating = |algorithm| Method {
        route: Route::Elimination,
        trace: TracePrime::Any,
        ..Method::new(algorithm)
    };
    let others = [
        plain,
        Method::new(Algorithm::Automatic),
        eliminating(Algorithm::Automatic),
        eliminating(Algorithm::Buchberger),
    ];
    algorithms.into_iter().flat_map(variants).chain(others).collect()
}

/// The basis on which all methods agree.
fn agreed_basis(generators: &[Poly<Integer>], ambient: &Ambient) -> Polynomials {
    let context = &Context::default();
    let expected =
        basis_by(&Method::new(Algorithm::Buchberger), generators, ambient, context).unwrap();
    for (number, method) in methods().iter().enumerate() {
        assert_eq!(
            basis_by(method, generators, ambient, context).as_ref(),
            Ok(&expected),
            "method {number}"
        );
    }
    expected
}

fn orders() -> impl Strategy<Value = MonomialOrder> {
    prop::sample::select(vec![
        MonomialOrder::grevlex(3),
        MonomialOrder::lex(3),
        MonomialOrder::elimination(1, 3),
        MonomialOrder::weighted_blocks(&[(BlockKind::Grlex, 3)], &[2, 1, 3]),
        MonomialOrder::matrix(&[vec![0, 1, 1], vec![1, -1, 0], vec![0, 0, -1]], 3).unwrap(),
    ])
}

fn characteristics() -> impl Strategy<Value = u128> {
    prop::sample::select(vec![
        0,
        0,
        0,
        2,
        3,
        32003,
        2147483647,
        4294967291,
        (1 << 61) - 1,
        (1 << 89) - 1,
    ])
}

fn combination(
    factors: &[Poly<Integer>],
    polynomials: &[Poly<Integer>],
    ambient: &Ambient,
) -> Poly<Integer> {
    let products = factors
        .iter()
        .zip(polynomials)
        .map(|(a, f)| a.mul(f, &Integers, &Context::default()).unwrap());
    strategy::residue(
        &products.fold(Poly::zero(factors[0].nvars()), |sum, f| sum.add(&f, &Integers)),
        ambient,
    )
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn all_methods_give_the_basis(
        generators in prop::collection::vec(polys(3, 3, 2, 3), 1..4),
        order in orders(),
        characteristic in characteristics(),
    ) {
        let (ambient, context) = (&ring(order, characteristic), &Context::default());
        let basis = agreed_basis(&generators, ambient);
        prop_assert!(is_groebner_basis(&basis, ambient, context)?);
        prop_assert!(normal_forms(&generators, &basis, ambient, context)?.iter().all(|(n, _)| n.is_zero()));
        let lifted = cofactors(&generators, ambient, context)?;
        for Cofactors { element, cofactors } in &lifted {
            prop_assert_eq!(&combination(cofactors, &generators, ambient), element);
        }
        let elements: Vec<_> = lifted.into_iter().map(|lifted| lifted.element).collect();
        prop_assert_eq!(reduced(&elements, ambient, context)?, basis);
        for relation in syzygies(&generators, ambient, context)? {
            prop_assert!(combination(&relation, &generators, ambient).is_zero());
        }
    }

    #[test]
    fn the_modular_routes_agree_on_tiny_ideals_too(
        generators in prop::collection::vec(polys(3, 4, 2, 20), 1..4),
        target in orders(),
    ) {
        let (ambient, context) = (&ring(MonomialOrder::grevlex(3), 0), &Context::default());
        let polynomials = &strategy::non_zero(&generators, ambient);
        let expected = basis_by(&Method::new(Algorithm::F4 { crt: true }), polynomials, ambient, context)?;
        for checks in [Checks::ALL, Checks::MEMBERSHIP, Checks::NONE] {
            let problem = Problem { polynomials, ambient, context };
            prop_assert_eq!(&problem.multi_modular(checks, Primes::seeded_by(&0))?, &expected);
        }
        let target = target.with_degree_weights(&[]);
        let problem = Problem { polynomials: &expected, ambient: &ring(target, 0), context };
        let changed = problem.change_order(&ambient.order, Checks::ALL)?;
        prop_assert!(is_groebner_basis(&changed, problem.ambient, context)?);
        for (members, basis, ambient) in [(&changed, &expected, ambient), (polynomials, &changed, problem.ambient)] {
            prop_assert!(normal_forms(members, basis, ambient, context)?.iter().all(|(n, _)| n.is_zero()));
        }
    }

    #[test]
    fn all_methods_agree_over_a_field_of_parameters(
        generators in prop::collection::vec(polys(4, 3, 1, 3), 1..4),
        lex: bool,
        characteristic in characteristics(),
    ) {
        let order = if lex { MonomialOrder::lex(2) } else { MonomialOrder::grevlex(2) };
        agreed_basis(&generators, &ring(order, characteristic));
    }
}

#[test]
fn cyclic_five_by_all_methods() {
    for characteristic in [0, 2, 32003] {
        let basis = agreed_basis(&cyclic(5), &ring(MonomialOrder::grevlex(5), characteristic));
        assert!(characteristic == 2 || basis.len() == 20);
    }
}

#[test]
fn randomised_elimination_and_threads_change_nothing() {
    for characteristic in [0, 2, 3, 65521] {
        let (generators, ambient) = (cyclic(6), &ring(MonomialOrder::grevlex(6), characteristic));
        let traced = Method {
            homogenise: true,
            trace: TracePrime::Any,
            ..Method::new(Algorithm::Buchberger)
        };
        let expected = basis_by(&traced, &generators, ambient, &Context::default());
        assert_eq!(groebner(&generators, ambient, &Context::new(3)), expected);
    }
    let (generators, ambient) = (cyclic(7), &ring(MonomialOrder::grevlex(7), 32003));
    let expected =
        basis_by(&Method::new(Algorithm::Buchberger), &generators, ambient, &Context::default());
    assert_eq!(groebner(&generators, ambient, &Context::new(2)), expected);
}

#[test]
fn threads_share_long_coefficients_and_change_nothing() {
    let mut random = Context::default().random();
    let mut quadric = |nvars: usize, words: usize| {
        let pairs = (0..=nvars).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let terms = pairs.map(|(i, j)| {
            let words: Vec<_> = (0..words).map(|_| random.u64(..)).collect();
            let exponents = (0..nvars).map(|v| u32::from(v == i) + u32::from(v == j));
            (exponents.collect::<Vec<_>>(), Integer::from_words(&words))
        });
        Poly::from_terms(nvars, terms, &Integers)
    };
    // With five indeterminates and two variables, the others are parameters.
    for (equations, nvars, words) in [(3, 3, 40), (2, 5, 1)] {
        let generators: Vec<_> = (0..equations).map(|_| quadric(nvars, words)).collect();
        let ambient = ring(MonomialOrder::grevlex(equations), 0);
        let by = |threads| {
            let context = Context::new(threads);
            basis_by(&Method::new(Algorithm::Buchberger), &generators, &ambient, &context).unwrap()
        };
        assert_eq!(by(3), by(1));
    }
}

#[test]
fn buchberger_overtakes_a_slow_proof_of_a_small_ideal_only() {
    let context = &Context::default();
    let ambient = &ring(MonomialOrder::grevlex(2), 0);
    let polynomials = &system("xy", "x^25000-y,x^2-x-1");
    let endless = |context: &Context| loop {
        context.check()?;
    };
    let expected = basis_by(&Method::new(Algorithm::Buchberger), polynomials, ambient, context);
    assert_eq!(Problem { polynomials, ambient, context }.unless_small(endless), expected);

    let (polynomials, ambient) = (&cyclic(7), &ring(MonomialOrder::grevlex(7), 0));
    let slow = |context: &Context| {
        std::thread::sleep(std::time::Duration::from_millis(300));
        context.check().map(|()| Vec::new())
    };
    assert_eq!(Problem { polynomials, ambient, context }.unless_small(slow), Ok(Vec::new()));
}

#[test]
fn degenerate_inputs() {
    let ambient = &ring(MonomialOrder::grevlex(2), 5);
    assert_eq!(agreed_basis(&system("xy", "5*x,0"), ambient), []);
    assert_eq!(agreed_basis(&system("xy", "x*y-1,x,0,x"), ambient), system("xy", "1"));
    assert_eq!(
        agreed_basis(&system("a", "a+1"), &ring(MonomialOrder::grevlex(0), 0)),
        system("a", "1")
    );
}

#[test]
fn degrees_stay_low_in_a_block_order() {
    let order = MonomialOrder::blocks(&[(BlockKind::Grlex, 2), (BlockKind::Lex, 2)]);
    let generators = system("stxy", "s*y-t^2+1,s^2-t*x,x^2*t-y^2+s");
    for algorithm in [Algorithm::Buchberger, Algorithm::F4 { crt: true }] {
        let context = &Context::default();
        reset_statistics(context);
        basis_by(&Method::new(algorithm), &generators, &ring(order.clone(), 0), context).unwrap();
        assert!(count(context, "coefficient_bits") < 64);
    }
}

#[test]
fn forty_variables() {
    let variable = |v| Poly::variable(40, v, &Integers);
    let link = |v: usize| {
        variable(v).mul_power(v % 3 + 37, 1).unwrap().sub(&variable((v + 13) % 40), &Integers)
    };
    let generators: Vec<_> = (0..40).step_by(6).map(link).collect();
    assert!(
        agreed_basis(&generators, &ring(MonomialOrder::grevlex(40), 2)).len() > generators.len()
    );
}

#[test]
fn exponents_widen_up_to_the_limit() {
    let (lex, context) = (&ring(MonomialOrder::lex(9), 7), &Context::default());
    let generators = system("abcdefghi", "a-b^300,a^300-i");
    for algorithm in [Algorithm::Buchberger, Algorithm::F4 { crt: true }] {
        let basis = basis_by(&Method::new(algorithm), &generators, lex, context);
        assert_eq!(basis, Ok(system("abcdefghi", "b^90000+6*i,a+6*b^300")));
    }
    let at_limit = system("xy", "x^2147483647*y^2147483647+1");
    assert_eq!(groebner(&at_limit, &ring(MonomialOrder::grevlex(2), 0), context), Ok(at_limit));
    let beyond =
        groebner(&system("xy", "x-y^2147483647,x^2"), &ring(MonomialOrder::lex(2), 0), context);
    assert_eq!(beyond, Err(Error::ExponentOverflow));
}

#[test]
fn primes_that_all_see_another_ideal_do_not_deceive() {
    let mut primes = Primes::below(1 << 29);
    let product: Integer = (0..20).map(|_| Integer::from(primes.draw().modulus())).product();
    let (ambient, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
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
        let expected = basis_by(&Method::new(Algorithm::Buchberger), polynomials, ambient, context);
        let problem = Problem { polynomials, ambient, context };
        assert_eq!(problem.multi_modular(Checks::ALL, Primes::below(1 << 29)), expected, "{trap}");
    }
}

#[test]
fn the_certificate_sees_an_error_that_many_primes_miss() {
    let (ambient, context) = (&ring(MonomialOrder::grevlex(6), 0), &Context::default());
    let mut basis = groebner(&cyclic(6), ambient, context).unwrap();
    assert_eq!(is_groebner_basis(&basis, ambient, context), Ok(true));
    // The check's primes depend on the input, so we try one matrix with primes of our choice.
    let mut primes = Primes::below(1 << 29);
    let product: Integer = (0..30).map(|_| Integer::from(primes.draw().modulus())).product();
    let spoilt = system("xy", &format!("3*x+y,3*x^2+{}*x*y", product + Integer::ONE));
    let problem =
        Problem { polynomials: &spoilt, ambient: &ring(MonomialOrder::grevlex(2), 0), context };
    let verdict = problem.in_engine(|mut basis, coefficients| {
        basis.activate(0);
        let mut queue = pairs::Pairs::default();
        queue.add_generators(&basis, [1]);
        let batch = queue.take_lowest_degree(&basis).unwrap();
        let recipe = modular::Recipe::of_whole(
            &mut f4::Matrix::of_pairs(&basis, &batch, context)?,
            context,
        )?;
        modular::reduces_to_zero(
            &recipe,
            &mut modular::Store::new(stages::exact(coefficients), Primes::below(1 << 29)),
            context,
        )
    });
    assert_eq!(verdict, Ok(false));
    basis[30] = basis[30].add(&Poly::one(6, &Integers), &Integers);
    assert_eq!(is_groebner_basis(&basis, ambient, context), Ok(false));
}

#[test]
fn a_named_prime_is_right_or_unlucky() {
    let named = |p: u128| Method {
        trace: TracePrime::Only(p.into()),
        ..Method::new(Algorithm::Buchberger)
    };
    let run = |p, text: &str| {
        basis_by(
            &named(p),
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
fn a_tower_of_number_fields() {
    let over = |roots| Ambient { roots: system("xyba", roots), ..ring(MonomialOrder::lex(2), 0) };
    let basis = agreed_basis(&system("xyba", "b*x-a*y,a*y^2+b*y^2-1"), &over("b^2-a-1,a^2-5"));
    assert!(basis.len() == 2 && basis[1].exponents(0) == [1, 0, 0, 0], "{basis:?}");
    for method in methods() {
        let outcome = basis_by(
            &method,
            &system("xyba", "a*x-x-1"),
            &over("b^2-3,a^2-1"),
            &Context::default(),
        );
        assert_eq!(outcome, Err(Error::NotAField));
    }
}

#[test]
fn a_regular_sequence_has_no_zero_reduction_by_position() {
    let generators =
        system("wxyz", "w^2+3*x*y-z^2+w*z,x^2-5*w*z+y*z+w*y,y^2+w*x+7*x*z+z^2,w*x*y+z^3+x^3");
    for (koszul, none) in [(true, true), (false, false)] {
        let options = SignatureOptions {
            order: ModuleOrder::PositionOverTerm,
            tails: true,
            koszul,
            restarts: false,
        };
        let context = &Context::default();
        reset_statistics(context);
        basis_by(
            &Method::new(Algorithm::Signature(options)),
            &generators,
            &ring(MonomialOrder::grevlex(4), 32003),
            context,
        )
        .unwrap();
        assert!(count(context, "normal_forms") > 0);
        assert_eq!(count(context, "zero_reductions") == 0, none);
    }
}

#[test]
fn signatures_start_again_after_falls_in_degree() {
    let run = |names: &str, restarts, characteristic| {
        let powers = |e: usize| {
            let terms = names.chars().zip("+-".chars().cycle());
            terms.fold("-1".to_owned(), |sum, (name, sign)| format!("{sum}{sign}2*{name}^{e}"))
        };
        let reimer = system(names, &(2..names.len() + 2).map(powers).collect::<Vec<_>>().join(","));
        let options = SignatureOptions { restarts, ..SignatureOptions::default() };
        let method =
            Method { trace: TracePrime::Any, ..Method::new(Algorithm::Signature(options)) };
        let (ambient, context) =
            (&ring(MonomialOrder::grevlex(names.len()), characteristic), &Context::default());
        reset_statistics(context);
        let basis = basis_by(&method, &reimer, ambient, context);
        let redundant = count(context, "redundant");
        assert_eq!(basis, groebner(&reimer, ambient, context));
        redundant
    };
    assert!(2 * run("abcdfg", true, 32003) < run("abcdfg", false, 32003));
    run("abcdf", true, 0);
}

#[test]
fn every_method_stops_when_interrupted() {
    let context = &Context::default();
    context.interrupt_flag().store(true, std::sync::atomic::Ordering::Relaxed);
    for method in methods() {
        let outcome = basis_by(&method, &cyclic(9), &ring(MonomialOrder::grevlex(9), 0), context);
        assert_eq!(outcome, Err(Error::Interrupted));
    }
}
