//! Linear systems over Q by p-adic lifting ([Dix82]).
//!
//! One inverse modulo p gives each digit of the solution for two products of a matrix and a vector. Unlike the
//! paper, we write the matrix and the residual in base p too, so that no step has long arithmetic.
//!
//! The lifting stops as soon as fractions `N/d` are found that are so short that the congruence
//! `A*N = d*b` must be an identity.

use std::collections::VecDeque;

use itertools::Itertools;
use multiversion::multiversion;

use super::inverse_modulo;
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, RingOps};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::fractions_modulo;

/// So many products of two balanced digits below 2^28 fit a signed word.
const RUN: usize = 128;

/// A matrix with independent columns, prepared for many right sides.
pub(super) struct Dixon<'a> {
    p: i64,
    /// As many rows as there are columns, which are independent modulo p, and their inverse there.
    regular: &'a [usize],
    inverse: Vec<i32>,
    /// The digits of the matrix, row by row for each power of p.
    planes: Vec<Vec<i32>>,
    height: u64,
}

/// The residue of least absolute value.
fn balanced(n: i128, p: i64) -> i32 {
    let residue = n.rem_euclid(p.into()) as i64;
    (if 2 * residue > p { residue - p } else { residue }) as i32
}

/// The balanced digits of `count` numbers, for each power of `p`. There is at least one such plane.
fn planes<'a>(
    numbers: impl Iterator<Item = &'a Integer>,
    count: usize,
    p: i64,
    context: &Context,
) -> Result<Vec<Vec<i32>>> {
    let (mut planes, base) = (vec![vec![0; count]], Integer::small(p));
    for (place, number) in numbers.enumerate() {
        let (mut rest, mut power) = (number.clone(), 0);
        while !rest.is_zero() {
            if power == planes.len() {
                planes.push(vec![0; count]);
            }
            if rest.bits() < 28 {
                planes[power][place] = rest.as_small().unwrap_or(0) as i32;
                break;
            }
            context.spend(100 + rest.bits() / 8)?;
            let digit = balanced(rest.modulo_word(p as u64).into(), p);
            planes[power][place] = digit;
            (rest, power) = ((rest - Integer::from(digit)) / &base, power + 1);
        }
    }
    Ok(planes)
}

/// A matrix of digits, given row by row, times a vector of digits.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn product(matrix: &[i32], vector: &[i32]) -> Vec<i128> {
    let mut sums = vec![0; matrix.len() / vector.len()];
    for (sum, row) in sums.iter_mut().zip(matrix.chunks_exact(vector.len())) {
        for (a, b) in row.chunks(RUN).zip(vector.chunks(RUN)) {
            let mut part = 0i64;
            for (&a, &b) in a.iter().zip(b) {
                part = part.wrapping_add(i64::from(a).wrapping_mul(b.into()));
            }
            *sum += i128::from(part);
        }
    }
    sums
}

/// The numbers that have these digits in base `p`, and the power of `p` that follows the last digit.
fn from_digits(digits: &[Vec<i32>], p: i64) -> (Vec<Integer>, Integer) {
    if let [only] = digits {
        return (only.iter().map(|&digit| digit.into()).collect(), p.into());
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    joined(from_digits(low, p), from_digits(high, p))
}

/// Numbers from their low and their high digits, each part with its modulus.
fn joined(
    (mut low, shift): (Vec<Integer>, Integer),
    (high, modulus): (Vec<Integer>, Integer),
) -> (Vec<Integer>, Integer) {
    low.iter_mut().zip(high).for_each(|(low, high)| low.add_product(&high, &shift));
    (low, shift * modulus)
}

impl<'a> Dixon<'a> {
    /// Prepares some `columns` of a matrix, which are independent on its `regular` rows modulo a prime of 29 bits.
    pub fn new(
        matrix: &[Vec<Integer>],
        (regular, columns): (&'a [usize], &[usize]),
        lanes: LaneField,
        context: &Context,
    ) -> Result<Self> {
        debug_assert!(lanes.modulus().ilog2() == 28 && regular.len() == columns.len());
        let p = lanes.modulus() as i64;
        let image = |&row: &usize| {
            columns.iter().map(|&column| lanes.field().embed(&matrix[row][column])).collect()
        };
        let (inverse, _) = inverse_modulo(lanes, regular.iter().map(image), context)?
            .ok_or(Error::UnluckyPrime)?;
        let entries = || matrix.iter().flat_map(|row| columns.iter().map(|&column| &row[column]));
        Ok(Self {
            p,
            regular,
            inverse: inverse.iter().flatten().map(|&c| balanced(c.into(), p)).collect(),
            planes: planes(entries(), matrix.len() * columns.len(), p, context)?,
            height: entries().map(Integer::bits).max().unwrap_or(0),
        })
    }

    /// The numerators of the solution over their least common denominator. If there is no solution, the prime has
    /// hidden some of the rank, and is unlucky.
    pub fn solve(&self, side: &[Integer], context: &Context) -> Result<(Vec<Integer>, Integer)> {
        let widened = |plane: Vec<i32>| plane.into_iter().map(i128::from).collect();
        let mut residual: VecDeque<Vec<i128>> =
            planes(side.iter(), side.len(), self.p, context)?.into_iter().map(widened).collect();
        let size = self.regular.len();
        let (mut known, mut count) = ((vec![Integer::ZERO; size], Integer::ONE), 0);
        loop {
            let digits = (0..4.max(count / 4)).map(|_| self.next_digit(&mut residual, context));
            let digits: Vec<_> = digits.try_collect()?;
            count += digits.len();
            context.spend((size * digits.len() * (100 + count / 4)) as u64)?;
            known = joined(known, from_digits(&digits, self.p));
            if let Some((numerators, denominator)) = fractions_modulo(&known.0, &known.1, context)?
            {
                let left = self.height + Integer::height(&numerators) + u64::from(size.ilog2()) + 1;
                if left.max(denominator.bits() + Integer::height(side)) + 2 < known.1.bits() {
                    return Ok((numerators, denominator));
                }
            }
        }
    }

    /// The solution modulo p. Takes its product with the matrix off the `residual`, and divides that by p.
    fn next_digit(
        &self,
        residual: &mut VecDeque<Vec<i128>>,
        context: &Context,
    ) -> Result<Vec<i32>> {
        let (p, rows) = (self.p, residual[0].len());
        context.spend((rows * (self.planes.len() + 1) * (20 + self.regular.len() / 8)) as u64)?;
        let side = self.regular.iter().map(|&row| balanced(residual[0][row], p)).collect_vec();
        let digit = product(&self.inverse, &side).into_iter().map(|c| balanced(c, p)).collect_vec();
        residual.resize(residual.len().max(self.planes.len() + 1), vec![0; rows]);
        for (sums, plane) in residual.iter_mut().zip(&self.planes) {
            sums.iter_mut().zip(product(plane, &digit)).for_each(|(sum, term)| *sum -= term);
        }
        let lowest = residual.pop_front().unwrap_or_default();
        for (sum, low) in residual[0].iter_mut().zip(lowest) {
            let carry = low / i128::from(p);
            if carry * i128::from(p) != low {
                return Err(Error::UnluckyPrime);
            }
            *sum += carry;
        }
        Ok(digit)
    }
}
