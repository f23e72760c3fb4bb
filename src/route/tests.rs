//! The algorithms against one another, and against the definition.

mod certificates;
mod forced;
mod left;
mod parameters;
mod proofs;
mod structure;

use proptest::prelude::*;

use super::*;
use crate::arith::{Integer, Integers};
use crate::context::{Context, Statistic, seeded_by};
use crate::error::Error;
use crate::groebner::{
    self, Algorithm, Cofactors, Ending, Input, Learning, Learnt, ModuleOrder, Selection,
    SignatureOptions, Strategy as Named, cofactors, normal_forms, reset_statistics, syzygies,
};
use crate::lifting::Primes;
use crate::poly::tests::{parse, polys};
use crate::poly::{BlockKind, Commutation, Field, FreeModule, MonomialOrder, Poly, PositionOrder};

fn system(names: &str, text: &str) -> Vec<Generator> {
    text.split(',').map(|f| parse(names, f)).collect()
}

fn ring(order: MonomialOrder, characteristic: u128) -> Ring {
    Ring::new(Field::of_characteristic(characteristic.into()), order)
}

fn named(algorithm: Algorithm) -> Method {
    Method::named(Named::new(algorithm))
}

fn members_by(
    method: &Method,
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<Generator>> {
    Ok(basis_by(method, generators, ring, context)?.members.into_vec())
}

fn by_primes(
    generators: &[Generator],
    ring: &Ring,
    method: &Method,
    primes: Primes,
) -> Result<(Vec<Generator>, Proof)> {
    let generators = &ring.non_zero(generators);
    let task = &Task::new(ring, Given::Generators(generators), method);
    let (members, proof) =
        modular::multi_modular(task, Selection::Degree, false, primes, &Context::default())?;
    Ok((members.into_vec(), proof))
}

/// The supply of primes that the tests know in advance.
fn first_primes() -> Primes {
    Primes::below(1 << 29)
}

fn product_of_first(count: usize) -> Integer {
    first_primes().take(count).map(|field| Integer::from(field.modulus())).product()
}

/// Hands `then` the reduced basis modulo the first prime, which the next ones lift.
fn with_learnt<T>(input: Input, then: impl FnMut(Learnt) -> Result<T>) -> Result<T> {
    let learning = Learning {
        selection: Selection::Degree,
        series: None,
        will_replay: true,
        keeps_matrices: input.ring.order.is_graded(),
        ending: Ending::Reduced,
    };
    let mut primes = first_primes();
    groebner::learn(input, learning, (primes.draw(), &primes), then)
}

fn with_parameters(ring: Ring, count: usize) -> Ring {
    Ring::new(ring.field.with_parameters(count), ring.order)
}

fn cyclic(n: usize) -> Vec<Generator> {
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
            algorithms.extend([false, true].map(|matrices| {
                Algorithm::Signature(SignatureOptions {
                    order,
                    tails,
                    koszul,
                    restarts: koszul,
                    matrices,
                })
            }));
        }
    }
    let variants = |algorithm| {
        let homogenised = named(algorithm).homogenising(true);
        [
            named(algorithm),
            Method { trace: Some(TracePrime::Any), ..homogenised.clone() },
            homogenised,
        ]
    };
    let mut plain = Named { sugar: false, tails: false, ..Named::BUCHBERGER };
    (plain.tuning.content_growth, plain.tuning.inter_reduce_every) = (0.0, 1);
    let eliminating =
        |method: Method| Method { treatment: Treatment::AsVariables, ..method.traced(false) };
    let others = [
        Method::named(plain),
        Method { homogenise: None, ..named(Algorithm::Buchberger) },
        Method::AUTOMATIC,
        Method::CERTAIN,
        eliminating(Method::AUTOMATIC),
        eliminating(named(Algorithm::Buchberger)),
    ];
    algorithms.into_iter().flat_map(variants).chain(others).collect()
}

/// The basis on which all methods agree.
fn agreed_basis(generators: &[Generator], within: &Ring) -> Vec<Generator> {
    let context = &Context::default();
    let expected = members_by(&named(Algorithm::Buchberger), generators, within, context).unwrap();
    for (number, method) in methods().iter().enumerate() {
        assert_eq!(
            members_by(method, generators, within, context).as_ref(),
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

fn combination(factors: &[Generator], polynomials: &[Generator], within: &Ring) -> Generator {
    let products = factors
        .iter()
        .zip(polynomials)
        .map(|(a, f)| a.mul(f, &Integers, &Context::default()).unwrap());
    products.fold(Poly::zero(factors[0].nvars()), |sum, f| within.add(&sum, &f))
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn graphs_are_eliminated_as_any_ideal(
        images in prop::collection::vec(polys(2, 3, 2, 3), 3),
        characteristic in characteristics(),
    ) {
        let (within, context) =
            (&ring(MonomialOrder::elimination(2, 5), characteristic), &Context::default());
        let graph =
            (2..).zip(&images).map(|(v, f)| within.sub(&within.variable(v), &f.remap(5, &[0, 1])));
        let generators = &graph.collect::<Vec<_>>();
        let task = Task::new(within, Given::Generators(generators), &Method::AUTOMATIC);
        prop_assert_eq!(
            Route::ViaGraph.run(&task, context)?.members.into_vec(),
            members_by(&named(Algorithm::Buchberger), generators, within, context)?
        );
    }

    #[test]
    fn points_from_a_trace_are_all_the_solutions(
        generators in prop::collection::vec(polys(3, 6, 2, 9), 3),
    ) {
        let (within, context) = (&ring(MonomialOrder::grevlex(3), 0), &Context::default());
        if let Points::Represented(form) = points(&Method::AUTOMATIC, &generators, within, context)?
        {
            let algebra =
                basis_by(&Method::AUTOMATIC, &generators, within, context)?.quotient(context)?;
            prop_assert_eq!(form.eliminant.len(), algebra.dimension() + 1);
            prop_assert!(form.satisfies(&generators, context)?);
        }
    }

    #[test]
    fn all_methods_give_the_basis(
        generators in prop::collection::vec(polys(3, 3, 2, 3), 1..4),
        order in orders(),
        characteristic in characteristics(),
    ) {
        let (within, context) = (&ring(order, characteristic), &Context::default());
        let basis = agreed_basis(&generators, within);
        prop_assert!(is_groebner_basis(&basis, within, context)?);
        prop_assert!(
            normal_forms(&generators, &basis, within, context)?.iter().all(|(n, _)| n.is_zero())
        );
        let lifted = cofactors(&generators, within, context)?;
        for Cofactors { element, cofactors } in &lifted {
            prop_assert_eq!(&combination(cofactors, &generators, within), element);
        }
        let elements: Vec<_> = lifted.into_iter().map(|lifted| lifted.element).collect();
        prop_assert_eq!(reduced(&elements, within, context)?.into_vec(), basis);
        for relation in syzygies(&generators, within, context)? {
            prop_assert!(combination(&relation, &generators, within).is_zero());
        }
    }

    #[test]
    fn the_modular_routes_agree_on_tiny_ideals_too(
        generators in prop::collection::vec(polys(3, 4, 2, 20), 1..4),
        target in orders(),
    ) {
        let (within, context) = (&ring(MonomialOrder::grevlex(3), 0), &Context::default());
        let polynomials = &within.non_zero(&generators);
        prop_assume!(!polynomials.is_empty());
        let known = basis_by(&Method::named(Named::F4), polynomials, within, context)?;
        for method in [Method::UNCHECKED, Method::AUTOMATIC, Method::CERTAIN] {
            let (members, proof) = by_primes(polynomials, within, &method, Primes::seeded_by(&0))?;
            prop_assert_eq!(&members, known.members.as_slice());
            prop_assert_eq!(proof == Proof::None, method.checks == Checks::NONE);
            prop_assert!(!method.certain || matches!(proof, Proof::Proved(_)));
        }
        let target = &ring(target.with_degree_weights(&[]), 0);
        let task = Task::new(target, Given::Basis(&known), &Method::AUTOMATIC);
        let changed = Route::HilbertDriven.run(&task, context)?.members.into_vec();
        prop_assert!(is_groebner_basis(&changed, target, context)?);
        for (members, basis, ring) in
            [(&changed, known.members.as_slice(), within), (polynomials, &changed, target)]
        {
            prop_assert!(
                normal_forms(members, basis, ring, context)?.iter().all(|(n, _)| n.is_zero())
            );
        }
    }

    #[test]
    fn all_changes_of_order_agree(
        generators in prop::collection::vec(polys(3, 3, 2, 2), 2..4),
        characteristic in prop::sample::select(vec![0, 0, 2, 32003]),
    ) {
        let [graded, lex] = &[MonomialOrder::grevlex(3), MonomialOrder::lex(3)]
            .map(|order| ring(order, characteristic));
        let (context, method) = (&Context::default(), &Method::AUTOMATIC);
        let [first, second] = &[graded, lex].map(|ring| {
            basis_by(&named(Algorithm::Buchberger), &generators, ring, context).unwrap()
        });
        for (from, to) in [(first, second), (second, first)] {
            let changed = Task::new(&to.ring, Given::Basis(from), method).solve(context)?;
            prop_assert_eq!(changed.members.as_slice(), to.members.as_slice());
            let start = Input { ring: &from.ring, polynomials: from.members.as_slice(), context };
            let walked = groebner::walk(start, &to.ring.order, &|forms, ring| {
                groebner(forms, ring, context)
            })?;
            prop_assert_eq!(walked, to.members.as_slice());
        }
    }

    #[test]
    fn all_methods_agree_over_a_field_of_parameters(
        generators in prop::collection::vec(polys(4, 3, 1, 3), 1..4),
        lex: bool,
        characteristic in characteristics(),
    ) {
        let order = if lex { MonomialOrder::lex(2) } else { MonomialOrder::grevlex(2) };
        agreed_basis(&generators, &with_parameters(ring(order, characteristic), 2));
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
        let (generators, within) = (cyclic(6), &ring(MonomialOrder::grevlex(6), characteristic));
        let traced = Method {
            homogenise: Some(true),
            trace: Some(TracePrime::Any),
            ..named(Algorithm::Buchberger)
        };
        let expected = members_by(&traced, &generators, within, &Context::default());
        assert_eq!(groebner(&generators, within, &Context::new(3)), expected);
    }
    let (generators, within) = (cyclic(7), &ring(MonomialOrder::grevlex(7), 32003));
    let expected =
        members_by(&named(Algorithm::Buchberger), &generators, within, &Context::default());
    assert_eq!(groebner(&generators, within, &Context::new(2)), expected);
}

#[test]
fn threads_share_long_coefficients_and_change_nothing() {
    let mut random = seeded_by(&0);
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
        let within = with_parameters(ring(MonomialOrder::grevlex(equations), 0), nvars - equations);
        let by = |threads| {
            let context = Context::new(threads);
            members_by(&named(Algorithm::Buchberger), &generators, &within, &context).unwrap()
        };
        assert_eq!(by(3), by(1));
    }
}

#[test]
fn the_route_depends_on_the_input_alone() {
    let steps = |generators: &[Generator], order: MonomialOrder, context: Context| {
        basis_by(&Method::AUTOMATIC, generators, &ring(order, 0), &context).unwrap().steps
    };
    let small = steps(&system("xy", "x^2-y,x*y-1"), MonomialOrder::grevlex(2), Context::default());
    assert!(matches!(small[..], [Step { route: Route::Direct { .. }, proof: Some(Proof::Exact) }]));
    for order in [MonomialOrder::grevlex(6), MonomialOrder::lex(6)] {
        let alone = steps(&cyclic(6), order.clone(), Context::new(1));
        assert!(alone.iter().any(|step| matches!(step.route, Route::MultiModular { .. })));
        assert_eq!(alone, steps(&cyclic(6), order, Context::new(3).with_seed(5)));
    }
}

#[test]
fn degenerate_inputs() {
    let within = &ring(MonomialOrder::grevlex(2), 5);
    assert_eq!(agreed_basis(&system("xy", "5*x,0"), within), []);
    assert_eq!(agreed_basis(&system("xy", "x*y-1,x,0,x"), within), system("xy", "1"));
    assert_eq!(
        agreed_basis(&system("a", "a+1"), &with_parameters(ring(MonomialOrder::grevlex(0), 0), 1)),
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
        members_by(&named(algorithm), &generators, &ring(order.clone(), 0), context).unwrap();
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
        let basis = members_by(&named(algorithm), &generators, lex, context);
        assert_eq!(basis, Ok(system("abcdefghi", "b^90000+6*i,a+6*b^300")));
    }
    let at_limit = system("xy", "x^2147483647*y^2147483647+1");
    assert_eq!(groebner(&at_limit, &ring(MonomialOrder::grevlex(2), 0), context), Ok(at_limit));
    let beyond =
        groebner(&system("xy", "x-y^2147483647,x^2"), &ring(MonomialOrder::lex(2), 0), context);
    assert_eq!(beyond, Err(Error::ExponentOverflow));
}

#[test]
fn a_tower_of_number_fields() {
    let over =
        |roots| Ring::new(Field::Rationals.with_roots(system("ba", roots)), MonomialOrder::lex(2));
    let basis = agreed_basis(&system("xyba", "b*x-a*y,a*y^2+b*y^2-1"), &over("b^2-a-1,a^2-5"));
    assert!(basis.len() == 2 && basis[1].exponents(0) == [1, 0, 0, 0], "{basis:?}");
    for method in methods() {
        let outcome = members_by(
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
            matrices: false,
        };
        let context = &Context::default();
        reset_statistics(context);
        members_by(
            &named(Algorithm::Signature(options)),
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
            Method { trace: Some(TracePrime::Any), ..named(Algorithm::Signature(options)) };
        let (within, context) =
            (&ring(MonomialOrder::grevlex(names.len()), characteristic), &Context::default());
        reset_statistics(context);
        let basis = members_by(&method, &reimer, within, context);
        let redundant = count(context, "redundant");
        assert_eq!(basis, groebner(&reimer, within, context));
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
        let outcome = members_by(&method, &cyclic(9), &ring(MonomialOrder::grevlex(9), 0), context);
        assert_eq!(outcome, Err(Error::Interrupted));
    }
}

#[test]
fn a_plain_run_that_swells_gives_way_to_the_homogenised_one() {
    let (within, context) = (&ring(MonomialOrder::lex(3), 0), &Context::default());
    let factors = system("xyz", "x^2+2*x*z-3,x-y,536870909*y*z+x-1");
    let generators =
        &[[0, 0], [1, 2]].map(|[f, g]| within.mul(&factors[f], &factors[g], context).unwrap());
    let method = &Method { homogenise: None, ..named(Algorithm::Buchberger) };
    let basis = context.within(1 << 32, |context| basis_by(method, generators, within, context));
    assert_eq!(
        basis.unwrap().map(|basis| basis.members.into_vec()),
        groebner(generators, within, context).ok()
    );
}

#[test]
fn tails_stay_short_after_dehomogenising() {
    let order = MonomialOrder::blocks(&[(BlockKind::Lex, 3), (BlockKind::Grevlex, 2)]);
    let (within, context) = (&ring(order, 0), &Context::default());
    let factors =
        system("xyzuv", "x*y+v+1,2*x^2+2*z,x*z+2147483647*y*z+4611685975477714964,v*y*z+u*x*z,1");
    let generators = &[[0, 1], [2, 2], [3, 4]]
        .map(|[f, g]| within.mul(&factors[f], &factors[g], context).unwrap());
    let method = &named(Algorithm::Buchberger).homogenising(true);
    let basis = context.within(1 << 34, |context| basis_by(method, generators, within, context));
    assert!(basis.unwrap().is_some());
}

#[test]
fn a_replay_by_blocks_gives_the_images_of_that_by_rows() {
    let (ring, context) = (&ring(MonomialOrder::grevlex(5), 0), &Context::default());
    let fields: Vec<_> =
        first_primes().skip(1).take(3).chain([crate::arith::PrimeField::new(5)]).collect();
    let compare = |mut learnt: Learnt| {
        let replay =
            learnt.quotients(ring, context)?.expect("the solutions are finitely many").replay;
        let by_rows = replay.modulo(&fields, context)?;
        assert_eq!(
            by_rows.iter().map(Option::is_some).collect::<Vec<_>>(),
            [true, true, true, false]
        );
        let recipes = replay.recipes(context)?;
        let by_blocks = fields.iter().map(|field| replay.by_blocks(&recipes, field, context));
        Ok(by_blocks.collect::<Result<Vec<_>>>()? == by_rows)
    };
    assert_eq!(with_learnt(Input { ring, polynomials: &cyclic(5), context }, compare), Ok(true));
}
