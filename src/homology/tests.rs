//! The laws of a resolution, and tables from the literature.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::*;
use crate::arith::{Integer, Integers};
use crate::groebner::{self, hilbert_numerator, normal_forms};
use crate::poly::tests::{parse, polys};
use crate::poly::{Field, MonomialOrder, Poly};

fn ring(nvars: usize, p: u128) -> Ring {
    Ring::new(Field::of_characteristic(p.into()), MonomialOrder::grevlex(nvars))
}

fn columns(map: &Map, ring: &Ring) -> Vec<Vec<Generator>> {
    let zero = Poly::zero(ring.width());
    let dense = |index: usize| {
        (0..map.rows).map(|row| map.columns[index].get(&row).unwrap_or(&zero).clone()).collect()
    };
    (0..map.columns.len()).map(dense).collect()
}

/// The reduced basis of the span of `vectors`.
fn span(vectors: &[Vec<Generator>], module: &FreeModule) -> Vec<Generator> {
    let elements = vectors.iter().map(|vector| module.element(vector).unwrap()).collect_vec();
    route::groebner(&elements, &module.ring, &Context::default()).unwrap()
}

/// Each map's columns span the relations among those before, as `groebner::syzygies` finds them. So
/// consecutive maps compose to zero, and the complex is exact.
fn check_resolves(maps: &[Map], presentation: &Presentation) {
    let (ring, context) = (presentation.ring, &Context::default());
    let (mut wanted, mut rank) = (presentation.vectors.to_vec(), presentation.shifts.len());
    for map in maps {
        let module = &FreeModule::new(ring, map.rows, &PositionOrder::TermFirst).unwrap();
        let columns = columns(map, ring);
        // A unit in the presentation takes a position away.
        assert!(map.rows < rank || span(&columns, module) == span(&wanted, module));
        let elements = columns.iter().map(|column| module.element(column).unwrap()).collect_vec();
        let relations = groebner::syzygies(&elements, &module.ring, context).unwrap();
        wanted = relations
            .iter()
            .map(|relation| relation.iter().map(|f| module.scalar(f)).collect())
            .collect();
        rank = columns.len();
    }
    assert!(maps.is_empty() || wanted.iter().flatten().all(Poly::is_zero));
    for (lower, upper) in maps.iter().tuple_windows() {
        assert_eq!(upper.rows, lower.columns.len());
        let (lower, upper) = (columns(lower, ring), columns(upper, ring));
        for (factors, row) in upper.iter().cartesian_product(0..lower[0].len()) {
            let products = lower
                .iter()
                .zip(factors)
                .map(|(column, f)| ring.mul(&column[row], f, context).unwrap());
            assert!(products.reduce(|sum, f| ring.add(&sum, &f)).unwrap().is_zero());
        }
    }
}

fn without_zeros(terms: impl Iterator<Item = (u64, Integer)>) -> BTreeMap<u64, Integer> {
    let mut sum = BTreeMap::<_, Integer>::new();
    terms.for_each(|(degree, count)| *sum.entry(degree).or_default() += count);
    sum.retain(|_, count| !count.is_zero());
    sum
}

/// The multiple of each term by a power of the last variable that has this degree.
fn form(f: &Generator, degree: u32) -> Generator {
    let low = f.terms().filter(|term| term.0.iter().sum::<u32>() <= degree);
    let terms = low.map(|(m, c)| ([m, &[degree - m.iter().sum::<u32>()]].concat(), c.clone()));
    Poly::from_terms(f.nvars() + 1, terms, &Integers)
}

fn characteristics() -> impl Strategy<Value = u128> {
    prop::sample::select(vec![0, 0, 2, 32003, (1 << 61) - 1, (1 << 89) - 1])
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn betti_numbers_count_a_minimal_resolution_and_give_the_hilbert_series(
        given in prop::collection::vec((prop::collection::vec(polys(3, 4, 1, 3), 2), 1..4u32), 1..5),
        shifts in prop::sample::select(vec![vec![0], vec![0], vec![0, 0], vec![0, 1]]),
        p in characteristics(),
    ) {
        let (ring, context) = (&ring(4, p), &Context::default());
        let vector = |(entries, degree): &(Vec<Generator>, u32)| {
            entries
                .iter()
                .zip(&shifts)
                .map(|(f, &shift)| ring.residue(form(f, degree - shift as u32)))
                .collect_vec()
        };
        let presentation = &Presentation {
            ring,
            vectors: &given.iter().map(vector).collect_vec(),
            shifts: &shifts,
        };
        let (maps, betti) =
            (free_resolution(presentation, context)?, betti_numbers(presentation, context)?);
        check_resolves(&maps, presentation);
        let entries = maps.iter().flat_map(|map| &map.columns).flat_map(|column| column.values());
        prop_assert!(entries.into_iter().all(|f| !f.is_constant()));
        let totals = betti.iter().filter(|entry| entry.0.0 > 0).chunk_by(|entry| entry.0.0);
        let totals = totals
            .into_iter()
            .map(|level| level.1.map(|entry| entry.1).sum::<usize>())
            .collect_vec();
        prop_assert_eq!(totals, maps.iter().map(|map| map.columns.len()).collect_vec());

        let basis = presentation.basis(context)?;
        let series = shifts.iter().enumerate().flat_map(|(position, &shift)| {
            let heads = basis
                .iter()
                .filter(|g| g.head.0 == position)
                .map(|g| g.head.1.clone())
                .collect_vec();
            let own = hilbert_numerator(&heads, &[1; 4], context).unwrap();
            own.into_iter().map(move |(degree, count)| (degree + shift as u64, count))
        });
        let signed = |(&(level, degree), &count): (&(usize, i64), &usize)| {
            (
                degree as u64,
                Integer::from(if level % 2 == 0 { count as i64 } else { -(count as i64) }),
            )
        };
        prop_assert_eq!(without_zeros(betti.iter().map(signed)), without_zeros(series));
    }

    #[test]
    fn any_ideal_has_a_resolution(
        generators in prop::collection::vec(polys(3, 2, 2, 2), 1..4),
        p in characteristics(),
    ) {
        let (ring, context) = (&ring(3, p), &Context::default());
        let vectors = &generators.iter().map(|f| vec![ring.residue(f.clone())]).collect_vec();
        let presentation = &Presentation { ring, vectors, shifts: &[0] };
        let maps = free_resolution(presentation, context)?;
        check_resolves(&maps, presentation);
        if let Some(first) = maps.first() {
            let basis = route::groebner(&columns(first, ring).concat(), ring, context)?;
            prop_assert!(
                normal_forms(&generators, &basis, ring, context)?
                    .iter()
                    .all(|rest| rest.0.is_zero())
            );
        }
    }
}

fn table(names: &str, generators: &str, p: u128) -> Vec<((usize, i64), usize)> {
    let ring = &ring(names.len(), p);
    let vectors = &generators.split(',').map(|f| vec![ring.residue(parse(names, f))]).collect_vec();
    betti_numbers(&Presentation { ring, vectors, shifts: &[0] }, &Context::default())
        .unwrap()
        .into_iter()
        .collect()
}

#[test]
fn the_projective_plane_has_one_more_syzygy_in_characteristic_2() {
    let reisner = "a*b*c,a*b*d,a*c*e,a*d*f,a*e*f,b*c*f,b*d*e,b*e*f,c*d*e,c*d*f";
    let linear = [((0, 0), 1), ((1, 3), 10), ((2, 4), 15), ((3, 5), 6)];
    assert_eq!(table("abcdef", reisner, 0), linear);
    assert_eq!(table("abcdef", reisner, 2), [&linear[..], &[((3, 6), 1), ((4, 6), 1)]].concat());
}

#[test]
fn dense_quadrics_have_the_koszul_complex() {
    let names = "abcdefg";
    let (mut random, pairs) =
        (fastrand::Rng::with_seed(1), names.chars().combinations_with_replacement(2).collect_vec());
    let mut quadric =
        || pairs.iter().map(|pair| format!("{}*{}*{}", random.u8(1..), pair[0], pair[1])).join("+");
    let quadrics = (0..6).map(|_| quadric()).join(",");
    let koszul = (0..)
        .zip([1, 6, 15, 20, 15, 6, 1])
        .map(|(level, count)| ((level, 2 * level as i64), count));
    assert_eq!(table(names, &quadrics, 32003), koszul.collect_vec());
}
