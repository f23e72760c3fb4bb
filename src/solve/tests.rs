//! Solutions against enumeration, against the degree of the radical, and on known shapes.

use num_traits::{ToPrimitive, Zero};
use proptest::prelude::*;

use super::*;
use crate::arith::{Integers, Rational};
use crate::ideal::tests::{generators, in_ring, reducible, system};

fn conjunction(equations: &[Generator], others: &[(Generator, Relation)]) -> [Conjunction; 1] {
    let equations = equations.iter().map(|f| (f.clone(), Relation::Zero));
    [Conjunction(equations.chain(others.iter().cloned()).collect())]
}

fn solved(
    ring: Ideals,
    alternatives: &[Conjunction],
    wanted: Wanted,
) -> Result<Vec<Vec<Coordinate>>> {
    let problem = Problem { ring, alternatives, embedding: &Embedding::default() };
    let points = problem.approximations(&problem.solve(wanted)?, wanted, 60)?;
    Ok(points.into_iter().map(|pair| pair.1).collect())
}

fn check_vanishing(f: &Generator, point: &[Coordinate]) {
    let float = |q: &Rational| q.to_f64().unwrap();
    let point = point
        .iter()
        .map(Coordinate::parts)
        .map(|[re, im]| num_complex::Complex64::new(float(&re), float(&im)))
        .collect_vec();
    let terms = f
        .terms()
        .map(|(e, c)| {
            e.iter().zip(&point).map(|(&e, z)| z.powu(e)).product::<num_complex::Complex64>()
                * c.to_f64().unwrap()
        })
        .collect_vec();
    assert!(
        terms.iter().sum::<num_complex::Complex64>().norm()
            <= 1e-13 * terms.iter().map(|t| t.norm()).sum::<f64>()
    );
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn solutions_are_as_many_as_the_radical_has(f in prop_oneof![generators(3..=3), reducible()]) {
        in_ring(3, 0, |ring| {
            let Some((0, count)) = ring.radical(&f)?.hilbert_series()?.dimension_and_degree()
            else {
                return Result::Ok(());
            };
            let alternatives = &conjunction(&f, &[]);
            let [all, real] =
                [Wanted::Complex, Wanted::Real].map(|w| solved(ring, alternatives, w).unwrap());
            assert_eq!(Integer::from(all.len()), count);
            assert_eq!(all[..real.len()], real);
            assert!(
                all[real.len()..].iter().all(|point| point.iter().any(|c| !c.parts()[1].is_zero()))
            );
            all.iter().cartesian_product(&f).for_each(|(point, f)| check_vanishing(f, point));
            let problem = Problem { ring, alternatives, embedding: &Embedding::default() };
            let multiplicities = problem.multiplicities(&problem.solve(Wanted::Complex)?)?;
            assert_eq!(multiplicities.into_iter().sum::<Integer>(), ring.ideal(&f)?.degree()?);
            Ok(())
        })?;
    }

    #[test]
    fn points_modulo_a_prime_are_those_of_a_search(
        f in prop_oneof![generators(1..=3), reducible()],
        g in generators(0..=1),
        p in prop::sample::select(vec![2, 3, 7, 19]),
    ) {
        in_ring(3, p, |ring| {
            let vanishes = |f: &Generator, point: &[Integer]| {
                ring.residue((0..3).fold(f.clone(), |f, v| f.evaluate(v, &point[v], &Integers)))
                    .is_zero()
            };
            let space = (0..3).map(|_| (0..p).map(Integer::from)).multi_cartesian_product();
            let expected = space
                .filter(|x| f.iter().all(|f| vanishes(f, x)) && !g.iter().any(|g| vanishes(g, x)));
            let nonzero = g.iter().map(|g| (g.clone(), Relation::NonZero)).collect_vec();
            assert_eq!(points_modulo(ring, &conjunction(&f, &nonzero)), Ok(expected.collect()));
        });
    }
}

#[test]
fn rational_coordinates_are_exact() {
    in_ring(2, 0, |ring| {
        let solve = |text| solved(ring, &conjunction(&system("xy", text), &[]), Wanted::Complex);
        let (points, third) =
            (solve("9*x^2-6*x+1,y^2-2").unwrap(), Rational::new(1.into(), 3.into()));
        assert_eq!(
            points.iter().map(|point| point[0].clone()).collect_vec(),
            vec![Coordinate::Exact(third); 2]
        );
        assert_eq!(solve("x*y"), Err(Error::InfinitelyManySolutions { dimension: 1 }));
    });
}

#[test]
fn a_large_field_has_too_many_points_on_a_curve_unless_it_has_conjugate_branches() {
    in_ring(2, 2147483647, |ring| {
        let points = |text| points_modulo(ring, &conjunction(&system("xy", text), &[]));
        assert_eq!(points("x^2+y^2"), Ok(vec![vec![Integer::ZERO; 2]]));
        assert_eq!(points("y^2-x^3-1"), Err(Error::TooManySolutions { limit: 1_000_000 }));
    });
}

#[test]
fn samples_meet_each_component() {
    // A curve, what must not vanish on it, and the number of sign patterns of x and y that it has.
    for (curve, nonzero, patterns) in
        [("x*y-1", "1", 2), ("x^2+y^2-1", "x*y", 4), ("y^2-x^3+x^2", "y", 2), ("0", "x*y", 4)]
    {
        let conditions = conjunction(
            &system("xy", curve),
            &[(system("xy", nonzero).remove(0), Relation::NonZero)],
        );
        let points = in_ring(2, 0, |ring| solved(ring, &conditions, Wanted::Samples)).unwrap();
        let signs = |point: &Vec<Coordinate>| {
            point.iter().map(|c| c.parts()[0] > Rational::zero()).collect_vec()
        };
        assert_eq!(points.iter().map(signs).unique().count(), patterns, "{curve}");
    }
}

#[test]
fn real_points_are_finitely_many_only_off_the_smooth_part() {
    let count = |text, others: &[_]| {
        in_ring(3, 0, |ring| solved(ring, &conjunction(&system("xyz", text), others), Wanted::Real))
            .map(|points| points.len())
    };
    let condition = |text, relation| [(system("xyz", text).remove(0), relation)];
    assert_eq!(count("x^4-2*x^2+1+y^2+z^2", &[]), Ok(2));
    assert_eq!(count("x^2+y^2", &[]), Err(Error::InfinitelyManyRealSolutions));
    assert_eq!(count("x^2+y^2+z^2-1", &condition("z-1", Relation::NonNegative)), Ok(1));
    assert_eq!(count("x^2+y^2+z^2-1", &condition("z-1", Relation::Positive)), Ok(0));
    assert_eq!(
        count("x^2+y^2+z^2-1", &condition("z", Relation::Positive)),
        Err(Error::InfinitelyManyRealSolutions)
    );
}

/// The solutions by way of the shape are those of the general route.
fn check_structure(ring: Ideals, equations: &[Generator]) {
    let keys = |points: Vec<Solution>| {
        let rounded = |q: Rational| (q.to_f64().unwrap() * 1e6).round() as i64;
        let key = |point: &Solution| {
            let coordinates = point.coordinates(80, ring.context).unwrap();
            coordinates.iter().flat_map(Coordinate::parts).map(rounded).collect_vec()
        };
        points.iter().map(key).sorted().collect_vec()
    };
    let general = representation::representations(ring, equations, false).map(|forms| {
        forms
            .into_iter()
            .flat_map(|form| Solution::all_of(form, false, ring.context).unwrap())
            .collect()
    });
    assert_eq!(solutions(ring, equations, false).map(keys), general.map(keys));
}

proptest! {
    #![proptest_config(crate::seeded(80))]

    #[test]
    fn the_shape_of_a_system_keeps_its_solutions(f in prop_oneof![generators(3..=3), reducible()]) {
        in_ring(3, 0, |ring| check_structure(ring, &f));
    }

    #[test]
    fn binomial_systems_keep_their_solutions(
        rows in prop::collection::vec((0..4u32, 0..4u32, 0..2u32, -3..4i32), 2),
    ) {
        let binomial = |(i, j, k, c): &(u32, u32, u32, i32)| format!("2*x^{i}*y^{j}{c:+}*y^{k}");
        in_ring(2, 0, |ring| check_structure(ring, &system("xy", &rows.iter().map(binomial).join(","))));
    }
}

#[test]
fn factors_definitions_and_linear_equations_keep_the_solutions() {
    in_ring(3, 0, |ring| {
        check_structure(ring, &system("xyz", "x^2-y^2,x*y+x*z-2*x,z^3-2*z+y^2-x^2"));
        check_structure(ring, &system("xyz", "3*x-y^7+2,2*y^5-4*y^3+2*y,5*z+y^2+y"));
        check_structure(ring, &system("xyz", "x+y+z-1,2*x-3*y+5,z^2*x-7"));
    });
}
