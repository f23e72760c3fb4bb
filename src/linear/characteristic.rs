//! The characteristic polynomial over a field, by way of Hessenberg's form ([Coh93], algorithm 2.2.9).

use crate::arith::{DenseRing, FieldOps};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Dense;

/// `det(x - matrix)`
pub(super) fn characteristic_polynomial<K: FieldOps + DenseRing>(
    field: &K,
    mut matrix: Vec<Vec<K::Elem>>,
    context: &Context,
) -> Result<Dense<K>> {
    to_hessenberg(field, &mut matrix, context)?;
    // The polynomials of the leading square blocks, each expanded along its last column.
    let mut leading = vec![vec![field.one()]];
    for k in 0..matrix.len() {
        context.spend((k * (20 + k / 6)) as u64)?;
        let (mut next, mut subdiagonal) =
            ([&[field.zero()], &leading[k][..]].concat(), field.one());
        for i in (0..=k).rev() {
            let factor = field.neg(&field.mul(&subdiagonal, &matrix[i][k]));
            if !field.is_zero(&factor) {
                field.add_scaled(&mut next, &leading[i], &factor);
            }
            subdiagonal = field.mul(&subdiagonal, &matrix[i][i.saturating_sub(1)]);
        }
        leading.push(next);
    }
    Ok(leading.swap_remove(matrix.len()))
}

/// Clears all below the subdiagonal by similarities.
fn to_hessenberg<K: FieldOps + DenseRing>(
    field: &K,
    matrix: &mut [Vec<K::Elem>],
    context: &Context,
) -> Result<()> {
    let size = matrix.len();
    for k in 1..size {
        context.spend((size * (40 + (size - k) / 2)) as u64)?;
        let Some((found, inverse)) =
            (k..size).find_map(|i| Some((i, field.inv(&matrix[i][k - 1])?)))
        else {
            continue;
        };
        matrix.swap(k, found);
        matrix.iter_mut().for_each(|row| row.swap(k, found));
        let (upper, lower) = matrix.split_at_mut(k + 1);
        let factors: Vec<_> = lower.iter().map(|row| field.mul(&row[k - 1], &inverse)).collect();
        let Some(count) = factors.iter().rposition(|c| !field.is_zero(c)) else { continue };
        for (row, factor) in lower.iter_mut().zip(&factors).filter(|pair| !field.is_zero(pair.1)) {
            field.add_scaled(&mut row[k - 1..], &upper[k][k - 1..], &field.neg(factor));
        }
        for row in &mut *matrix {
            row[k] = field.add(&row[k], &field.dot(&row[k + 1..], &factors[..=count]));
        }
    }
    Ok(())
}
