//! The modular algorithms against plain elimination over Q, and the laws of the normal forms.

use itertools::Itertools;
use proptest::prelude::*;

use super::*;
use crate::arith::{DenseRing, Integer, Integers, PrimeField, Rational, Rationals, RingOps};
use crate::context::Context;
use crate::lifting::Primes;
use crate::poly::Univariates;

type Matrix = Vec<Vec<Integer>>;

/// A matrix in which one of `sparsity` entries is drawn, with up to so many `bits`.
fn random(seed: u64, (height, width): (usize, usize), bits: u64, sparsity: u32) -> Matrix {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut entry = || match random.u32(..sparsity) {
        0 => &Integer::from(random.i64(-9..=9)) << random.u64(..=bits),
        _ => Integer::ZERO,
    };
    (0..height).map(|_| (0..width).map(|_| entry()).collect()).collect()
}

fn transposed(matrix: &Matrix) -> Matrix {
    (0..matrix[0].len()).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect()
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    let columns = transposed(b);
    a.iter().map(|row| columns.iter().map(|column| Integers.dot(row, column)).collect()).collect()
}

fn sparse_rows(matrix: &Matrix) -> Vec<SparseRow<Integer>> {
    let row =
        |row: &Vec<Integer>| row.iter().cloned().enumerate().filter(|c| !c.1.is_zero()).collect();
    matrix.iter().map(row).collect()
}

/// The determinant by Bareiss's elimination.
fn plain_determinant(matrix: &Matrix) -> Integer {
    let (mut rows, mut previous, mut sign) = (matrix.clone(), Integer::ONE, Integer::ONE);
    for k in 0..rows.len() {
        let Some(found) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else {
            return Integer::ZERO;
        };
        rows.swap(k, found);
        sign = if found == k { sign } else { -sign };
        let pivot = rows[k].clone();
        for row in &mut rows[k + 1..] {
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(a, b)| (a * &pivot[k] - b * &row[k]) / &previous)
                .collect();
        }
        previous = pivot[k].clone();
    }
    previous * sign
}

fn check_echelon(matrix: &Matrix, form: &RationalEchelon) {
    let (mut plain, mut free) = (Echelon::new(&Rationals, matrix.len()), form.free.iter());
    for (column, entries) in transposed(matrix).into_iter().enumerate() {
        let Some(mut multiples) = plain.insert(entries.into_iter().map(Rational::from).collect())
        else {
            assert!(form.pivots.contains(&column));
            continue;
        };
        let (place, numerators) = free.next().unwrap();
        multiples.resize(form.pivots.len(), Rational::default());
        let found = numerators.iter().map(|c| Rational::new(-c, form.denominator.clone()));
        assert_eq!((*place, found.collect_vec()), (column, multiples));
    }
    let numerators = form.free.iter().flat_map(|free| &free.1);
    assert!(numerators.fold(form.denominator.clone(), |gcd, c| gcd.gcd(c)).is_one());
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn echelon_forms_agree_with_plain_elimination(
        seed: u64,
        (height, rank, width) in (1..9usize, 1..8usize, 1..9usize),
        bits in prop::sample::select(vec![0, 40, 400]),
        sparsity in 1..4u32,
    ) {
        let factors = [(height, rank), (rank, width)].map(|size| random(seed, size, bits, sparsity));
        let matrix = &product(&factors[0], &factors[1]);
        check_echelon(matrix, &RationalEchelon::new(matrix, width, &Context::default())?);
    }

    #[test]
    fn determinants_agree_with_plain_elimination(
        seed: u64,
        size in prop_oneof![1..8usize, 30..56usize],
        bits in prop::sample::select(vec![0, 35]),
        sparsity in prop::sample::select(vec![1, 3, 12]),
        is_singular in prop::bool::weighted(0.2),
    ) {
        let (mut matrix, context) = (random(seed, (size, size), bits, sparsity), &Context::default());
        (0..size).for_each(|i| matrix[i][(i + seed as usize % 5) % size] += Integer::ONE);
        if is_singular {
            matrix[0] = matrix[size - 1].clone();
        }
        let (expected, rows) = (plain_determinant(&matrix), sparse_rows(&matrix));
        for field in [2, 32003, (1 << 62) - 57].map(PrimeField::new) {
            prop_assert_eq!(determinant_modulo(&field, &rows, context)?, field.embed(&expected));
        }
        prop_assert_eq!(determinant(rows, context)?, expected);
    }

    #[test]
    fn the_adjugate_inverts(seed: u64, size in 1..9usize, sparsity in 1..3u32) {
        let (matrix, context) = (random(seed, (size, size), 30, sparsity), &Context::default());
        let fraction = |(j, c): (usize, Integer)| (j, Rational::new(c, (j + 1).into()));
        let rows = sparse_rows(&matrix).into_iter().map(|row| row.into_iter().map(fraction).collect_vec());
        let (rows, mut whole) = (rows.collect_vec(), RationalMatrix::new(size));
        rows.iter().for_each(|row| whole.push(row.clone()));
        let found = whole.adjugate(context)?;
        prop_assert_eq!(found.is_none(), plain_determinant(&matrix).is_zero());
        let Some((adjugate, determinant)) = found else { return Ok(()) };
        for (i, j) in itertools::iproduct!(0..size, 0..size) {
            let entry: Rational = rows[i].iter().map(|(k, c)| c * &adjugate[*k][j]).sum();
            prop_assert_eq!(entry, if i == j { determinant.clone() } else { Rational::default() });
        }
    }

    #[test]
    fn a_determinant_in_one_variable_has_the_right_values(
        seed: u64,
        size in 1..9usize,
        degree in 1..3u64,
        sparsity in 1..4u32,
    ) {
        let parts = (0..=degree).map(|e| random(seed ^ e, (size, size), 20, sparsity)).collect_vec();
        let ring = Univariates(&Integers);
        let entry = |i: usize, j: usize| ring.trimmed(parts.iter().map(|m| m[i][j].clone()).collect());
        let rows = (0..size).map(|i| (0..size).map(|j| (j, entry(i, j))).collect()).collect_vec();
        let found = univariate_determinant(&rows, &Context::default())?;
        for point in [-3, 1 << 40].map(Integer::small) {
            let values = (0..size).map(|i| (0..size).map(|j| ring.evaluate(&entry(i, j), &point)).collect());
            prop_assert_eq!(ring.evaluate(&found, &point), plain_determinant(&values.collect()));
        }
    }

    #[test]
    fn smiths_form_is_diagonal_and_equivalent(seed: u64, size in (1..6usize, 1..6usize), sparsity in 1..4u32) {
        let matrix = &random(seed, size, 2, sparsity);
        let SmithForm { left, invariants, right } = SmithForm::new(matrix, size.1, &Context::default())?;
        prop_assert!([&left, &right].iter().all(|m| plain_determinant(m).abs().is_one()));
        prop_assert!(invariants.iter().tuple_windows().all(|(a, b)| (b % a).is_zero()));
        let mut diagonal = vec![vec![Integer::ZERO; size.1]; size.0];
        invariants.into_iter().enumerate().for_each(|(k, d)| diagonal[k][k] = d);
        prop_assert_eq!(product(&product(&left, matrix), &right), diagonal);
    }
}

#[test]
fn unlucky_primes_change_neither_the_rank_nor_the_pivots() {
    let primes = Primes::below(1 << 29);
    let trap: Integer = primes.clone().take(6).map(|field| field.characteristic()).product();
    let (one, two) = (Integer::ONE, Integer::from(2));
    for matrix in [
        vec![vec![trap.clone()]],
        vec![vec![trap.clone(), one.clone()]],
        vec![vec![trap.clone(), one.clone(), two.clone(), one.clone()]],
        vec![
            vec![one.clone(), one.clone(), two.clone()],
            vec![one.clone(), &one + &trap, two.clone()],
        ],
        vec![vec![one.clone(), trap.clone(), &trap * &two]],
    ] {
        let form = RationalEchelon::by_primes(
            &matrix,
            matrix[0].len(),
            primes.clone(),
            &Context::default(),
        );
        check_echelon(&matrix, &form.unwrap());
    }
}

#[test]
fn a_long_band_has_the_determinant_of_its_recurrence() {
    let row = |i: usize| {
        let entry = |j: usize| (j, Integer::from(if i == j { 2 } else { -1 }));
        (i.saturating_sub(1)..600.min(i + 2)).map(entry).collect()
    };
    assert_eq!(determinant((0..600).map(row).collect(), &Context::default()), Ok(601.into()));
}
