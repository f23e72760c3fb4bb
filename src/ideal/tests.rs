//! The laws of ideals, one algorithm against another, and classical examples.

use itertools::Itertools;
use proptest::prelude::*;

use super::primary::PrimaryComponent;
use super::*;
use crate::arith::{Integer, Integers};
use crate::poly::tests::{parse, polys};

pub fn in_ring<T>(nvars: usize, p: i64, test: impl FnOnce(Ideals) -> T) -> T {
    test(Ideals::new(
        &Ring::new(Field::of_characteristic(p.into()), MonomialOrder::grevlex(nvars)),
        &Context::default(),
    ))
}

pub fn system(names: &str, text: &str) -> Vec<Generator> {
    text.split(',').map(|f| parse(names, f)).collect()
}

pub fn generators(count: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Vec<Generator>> {
    prop::collection::vec(polys(3, 3, 2, 2), count)
}

/// Products of few short factors, which have many components, embedded ones among them.
pub fn reducible() -> impl Strategy<Value = Vec<Generator>> {
    let choices = prop::collection::vec(prop::collection::vec(0..4usize, 2..4), 2..4);
    (prop::collection::vec(polys(3, 2, 1, 1), 4), choices).prop_map(|(factors, choices)| {
        let times =
            |f: Generator, &i: &usize| f.mul(&factors[i], &Integers, &Context::default()).unwrap();
        choices.iter().map(|choice| choice.iter().fold(Poly::one(3, &Integers), times)).collect()
    })
}

fn check_decomposition(ideal: &Ideal) -> Result<usize> {
    let components = ideal.ring.primary_decomposition(&ideal.basis)?;
    let meet = |except: usize| {
        let others = components.iter().enumerate().filter(|(i, _)| *i != except);
        others
            .into_iter()
            .try_fold(ideal.ring.unit_ideal(), |meet, (_, c)| meet.intersection(&c.primary))
    };
    assert!(meet(usize::MAX)? == *ideal);
    for (index, PrimaryComponent { primary, prime }) in components.iter().enumerate() {
        assert!(meet(index)? != *ideal);
        assert!(prime.includes(primary)?);
        assert!(prime.basis.iter().all(|g| primary.radical_contains(g).unwrap()));
        // What lies outside the prime is no zero divisor.
        for other in components.iter().flat_map(|c| &c.prime.basis).unique() {
            assert!(
                prime.contains_all(std::slice::from_ref(other))?
                    || primary.saturation_by(other)? == *primary
            );
        }
    }
    Ok(components.len())
}

proptest! {
    #![proptest_config(crate::seeded(60))]



    #[test]
    fn operations_obey_their_laws(
        f in generators(1..=2),
        g in generators(1..=2),
        p in prop::sample::select(vec![0, 7]),
    ) {
        in_ring(3, p, |ring| {
            let (i, j) = (ring.ideal(&f)?, ring.ideal(&g)?);
            let products = |a: &[Generator]| {
                a.iter().cartesian_product(&g).map(|(a, b)| ring.mul(a, b).unwrap()).collect_vec()
            };
            let (meet, quotient, saturation) =
                (i.intersection(&j)?, i.quotient(&g)?, i.saturation(&g)?);
            assert!(i.includes(&meet)? && j.includes(&meet)? && meet.contains_all(&products(&f))?);
            assert!(i.contains_all(&products(&quotient.basis))? && meet.quotient(&g)? == quotient);
            assert!(saturation.includes(&quotient)? && saturation.quotient(&g)? == saturation);
            for member in &meet.basis {
                let (cofactors, denominator) =
                    crate::groebner::combination(member, &f, &ring, ring.context)?.unwrap();
                let terms = cofactors.iter().zip(&f).map(|(c, f)| ring.mul(c, f).unwrap());
                let difference =
                    terms.fold(ring.mul(member, &denominator)?, |d, term| d.sub(&term, &Integers));
                assert!(ring.ideal(&[difference])?.basis.is_empty());
            }
            Result::Ok(())
        })?;
    }

    #[test]
    fn components_intersect_back(f in reducible()) {
        in_ring(3, 0, |ring| check_decomposition(&ring.ideal(&f)?))?;
    }

    #[test]
    fn radicals_by_primes_and_by_frobenius_agree(f in reducible(), p in 2..=3i64) {
        let agree = |ring: Ideals| {
            ring.ideal(&f).and_then(|i| Ok(i.radical()? == i.radical_by_frobenius()?))
        };
        prop_assert!(in_ring(3, p, agree)?);
    }

    #[test]
    fn components_intersect_back_on_every_field(f in reducible(), field in 0..6usize) {
        // The last variable becomes the root or the parameter.
        let root = |text| vec![parse("a", text)];
        let (nvars, field) = [
            (3, Field::Prime(2.into())),
            (3, Field::Prime(3.into())),
            (3, Field::Prime(32003.into())),
            (2, Field::Rationals.with_roots(root("a^2-2"))),
            (2, Field::Prime(2.into()).with_roots(root("a^2+a+1"))),
            (2, Field::Prime(3.into()).with_parameters(1)),
        ][field]
            .clone();
        let (ring, context) = (Ring::new(field, MonomialOrder::grevlex(nvars)), Context::default());
        check_decomposition(&Ideals::new(&ring, &context).ideal(&f)?)?;
    }

    #[test]
    fn factors_over_a_number_field_multiply_back(
        parts in prop::collection::vec(polys(3, 3, 2, 2), 1..=3),
    ) {
        let field = Field::Rationals.with_roots(vec![parse("a", "a^3-a-1")]);
        let (ring, context) = (Ring::new(field, MonomialOrder::grevlex(2)), Context::default());
        let ring = Ideals::new(&ring, &context);
        let whole = ring.ideal(&ring.products(std::slice::from_ref(&parts))?)?;
        prop_assume!(!whole.basis.is_empty());
        let factors = ring.factors(&whole.basis[0])?.into_iter();
        let repeated = factors.flat_map(|(g, e)| vec![g; e as usize]).collect_vec();
        prop_assert!(repeated.len() >= parts.iter().filter(|f| !ring.is_scalar(f)).count());
        prop_assert!(ring.ideal(&ring.products(&[repeated])?)? == whole);
    }
}

#[test]
fn small_fields_and_inseparable_extensions_have_their_primes() {
    // The names, the generators, the characteristic and the degrees of the primes.
    let examples: [(_, _, _, &[i64]); 5] = [
        ("xyz", "x^2+x+1,y^2+y+1,z^2+z+1", 2, &[2; 4]),
        ("xy", "x^3+x+1,y^2+y+1", 2, &[6]),
        ("xyuv", "x^2+u,y^2+v", 2, &[4]),
        ("xyu", "x^3-u,y^3-u^2", 3, &[3]),
        ("xyu", "x^2+x+u,y^2+y+u", 2, &[2, 2]),
    ];
    for (names, text, p, degrees) in examples {
        let found: Result<Vec<_>> = in_ring(names.len(), p, |ring| {
            ring.minimal_primes(&system(names, text))?.iter().map(Ideal::degree).collect()
        });
        assert_eq!(found, Ok(degrees.iter().map(|&d| d.into()).collect()), "{text}");
    }
}

#[test]
fn decomposes_classical_examples() {
    let examples = [
        ("xy", "x^2,x*y", 2),
        ("xyz", "x^3,x^2*y,x*y^2*z", 3),
        ("xyz", "x^2-z,y^2-z", 2),
        ("xyz", "x^2-2*z^2,y^2-8*z^2", 2),
        ("xy", "x^4-4*x^2+4,y^2-2", 2),
        ("abcd", "a^2+b*c,a*b+b*d,a*c+c*d,b*c+d^2", 2),
    ];
    for (names, text, count) in examples {
        assert_eq!(
            in_ring(names.len(), 0, |ring| check_decomposition(&ring.ideal(&system(names, text))?)),
            Ok(count),
            "{text}"
        );
    }
}

#[test]
fn counts_the_twisted_cubic() {
    in_ring(4, 0, |ring| {
        let series = ring
            .ideal(&system("wxyz", "w*y-x^2,x*z-y^2,w*z-x*y"))
            .unwrap()
            .hilbert_series()
            .unwrap();
        assert_eq!(series.dimension_and_degree(), Some((2, 3.into())));
        assert_eq!(series.function(&5.into()), 16.into());
        assert_eq!(series.polynomial().clear_denominators().0, parse("t", "3*t+1"));
        assert_eq!(
            series.fraction(ring.context),
            Ok([parse("t", "2*t+1"), parse("t", "t^2-2*t+1")])
        );
    });
}

#[test]
fn a_slice_is_reduced_or_not_in_the_field_of_its_ideal() {
    let p: Integer = (&Integer::ONE << 89) - Integer::ONE;
    let (ring, context) =
        (Ring::new(Field::Prime(p), MonomialOrder::grevlex(3)), Context::default());
    let radical = Ideals::new(&ring, &context).radical(&system("xyz", "x,2*y^2-3*x")).unwrap();
    assert_eq!(radical.basis, system("xyz", "y,x"));
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn toric_ideals_agree_with_elimination(
        terms in prop::collection::vec((0..3u32, 0..3u32, 1..3u32, 1..4i32, -3..0i32), 1..6),
        p in prop::sample::select(vec![0, 5]),
    ) {
        let nvars = 3 + terms.len();
        let definition = |(v, &(i, j, k, a, b)): (usize, &(u32, u32, u32, i32, i32))| {
            let (mut term, mut own) = (vec![0; nvars], vec![0; nvars]);
            term[..3].copy_from_slice(&[i, j, k]);
            own[3 + v] = 1;
            Generator::from_terms(nvars, [(term, a.into()), (own, b.into())], &crate::arith::Integers)
        };
        in_ring(terms.len(), p, |ring| {
            let mut generators = ring.non_zero(&terms.iter().enumerate().map(definition).collect::<Vec<_>>());
            let toric = ring.toric(3, &generators).unwrap().unwrap();
            // A repeated generator hides the shape.
            generators.push(generators[0].clone());
            assert_eq!(toric.basis(), ring.eliminating(3, &generators).unwrap().basis());
        });
    }

    #[test]
    fn the_shape_of_the_generators_gives_the_primes_of_the_search(
        f in prop_oneof![
            generators(1..=3),
            prop::collection::vec(polys(3, 1, 2, 2), 1..4),
            reducible(),
        ],
    ) {
        in_ring(3, 0, |ring| {
            let (found, searched) = (ring.minimal_primes(&f).unwrap(), ring.ideal(&f).unwrap().minimal_primes().unwrap());
            assert!(found.len() == searched.len() && found.iter().all(|prime| searched.contains(prime)));
        });
    }
}

#[test]
fn forms_that_vanish_only_at_the_origin_need_no_basis() {
    in_ring(2, 0, |ring| {
        let origin = |text| ring.origin_alone(&system("xy", text)).unwrap().map(Ideal::into_basis);
        assert_eq!(origin("x^2+3*y^2,x^3-y^3"), Some(system("xy", "y,x")));
        assert_eq!(origin("x^2-y^2,x^3-y^3"), None);
    });
}
