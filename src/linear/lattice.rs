//! Reduction of integer lattices with word-sized entries ([LLL82]).
//!
//! The basis is exact. Its triangular factor is floating-point, is updated by a plane rotation at
//! each swap, and is recomputed from the basis until a pass changes nothing. That suffices for a
//! basis that is reduced but for one coordinate of about 30 bits, which is how it is used.

use multiversion::multiversion;

use crate::context::Context;
use crate::error::Result;

/// Lovász's constant.
const DELTA: f64 = 0.9;
/// A Gram-Schmidt coefficient up to this size counts as reduced.
const ETA: f64 = 0.52;

/// Reduces independent rows in place, and gives the lengths of their Gram-Schmidt vectors.
pub fn reduce_lattice(rows: &mut [Vec<i64>], context: &Context) -> Result<Vec<f64>> {
    loop {
        let mut triangle = triangular_factor(rows);
        if !reduce_once(rows, &mut triangle, context)? {
            return Ok(triangle.iter().enumerate().map(|(i, row)| row[i].abs()).collect());
        }
    }
}

/// The coordinates of the rows in their orthonormalised basis, by Householder's reflections.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn triangular_factor(rows: &[Vec<i64>]) -> Vec<Vec<f64>> {
    let mut matrix: Vec<Vec<f64>> =
        rows.iter().map(|r| r.iter().map(|&x| x as f64).collect()).collect();
    for k in 0..matrix.len() {
        let mut normal = matrix[k][k..].to_vec();
        let length = dot(&normal, &normal).sqrt().copysign(normal[0]);
        normal[0] += length;
        let scale = 1.0 / (length * normal[0]);
        for row in &mut matrix[k..] {
            let factor = dot(&row[k..], &normal) * scale;
            row[k..].iter_mut().zip(&normal).for_each(|(x, n)| *x -= factor * n);
        }
        matrix[k][k + 1..].fill(0.0);
    }
    matrix
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| lanes[lane] += a[lane] * b[lane]);
    }
    lanes.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// Makes row `k` short against row `j`, and tells whether that changed it.
#[inline(always)]
fn size_reduce(rows: &mut [Vec<i64>], triangle: &mut [Vec<f64>], k: usize, j: usize) -> bool {
    if triangle[k][j].abs() <= ETA * triangle[j][j].abs() {
        return false;
    }
    let factor = (triangle[k][j] / triangle[j][j]).round_ties_even();
    let (earlier, later) = triangle.split_at_mut(k);
    later[0].iter_mut().zip(&earlier[j][..=j]).for_each(|(x, y)| *x -= factor * y);
    let ((earlier, later), factor) = (rows.split_at_mut(k), factor as i64);
    later[0]
        .iter_mut()
        .zip(&earlier[j])
        .for_each(|(x, y)| *x = x.wrapping_sub(y.wrapping_mul(factor)));
    true
}

/// One run of the algorithm; tells whether it swapped any rows.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn reduce_once(
    rows: &mut [Vec<i64>],
    triangle: &mut [Vec<f64>],
    context: &Context,
) -> Result<bool> {
    let (mut k, mut swapped) = (1, false);
    while k < rows.len() {
        size_reduce(rows, triangle, k, k - 1);
        let (along, across) = (triangle[k][k - 1], triangle[k][k]);
        let square = along * along + across * across;
        if square >= DELTA * triangle[k - 1][k - 1] * triangle[k - 1][k - 1] {
            context.spend((k * triangle.len()) as u64)?;
            for j in (0..k - 1).rev() {
                size_reduce(rows, triangle, k, j);
            }
            k += 1;
            continue;
        }
        rows.swap(k - 1, k);
        triangle.swap(k - 1, k);
        let (cosine, sine) = (along / square.sqrt(), across / square.sqrt());
        for row in &mut triangle[k - 1..] {
            (row[k - 1], row[k]) =
                (cosine * row[k - 1] + sine * row[k], cosine * row[k] - sine * row[k - 1]);
        }
        triangle[k - 1][k] = 0.0;
        (k, swapped) = ((k - 1).max(1), true);
    }
    Ok(swapped)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_minimal_polynomial_of_the_golden_ratio() {
        let scaled = |e: i32| (1.618_033_988_749_895f64.powi(e) * 1e8).round() as i64;
        let mut rows =
            [vec![1, 0, 0, scaled(0)], vec![0, 1, 0, scaled(1)], vec![0, 0, 1, scaled(2)]];
        let lengths = reduce_lattice(&mut rows, &Context::default()).unwrap();
        assert_eq!(rows[0][..3].iter().map(|c| c * rows[0][0]).collect::<Vec<_>>(), [1, 1, -1]);
        assert!(lengths[0] < 2.5 && lengths[1] > 1000.0);
    }
}
