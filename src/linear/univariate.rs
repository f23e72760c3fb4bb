//! Determinants of matrices of polynomials in one variable.
//!
//! Modulo a prime, a pencil `A + x*B` with a regular `B` has the determinant of `B` times a characteristic
//! polynomial. Any other determinant is interpolated from its values.

use itertools::Itertools;

use super::characteristic::characteristic_polynomial;
use super::determinant::hadamard_bits;
use super::modular::{ModularEchelon, left_quotient};
use super::{SparseRow, dense_row};
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{Image, Lifting, Primes};
use crate::poly::{Interpolant, Poly, Univariates};

/// A row of dense polynomials.
type PolynomialRow = SparseRow<Vec<Integer>>;

fn row_degree(row: &PolynomialRow) -> usize {
    row.iter().map(|entry| entry.1.len().saturating_sub(1)).max().unwrap_or(0)
}

/// The coefficients of the determinant over Z, perhaps with zeros at the end.
pub fn univariate_determinant(matrix: &[PolynomialRow], context: &Context) -> Result<Vec<Integer>> {
    // No coefficient exceeds the largest value on the unit circle.
    let norm = |(_, f): &(usize, Vec<Integer>)| f.iter().map(Integer::abs).sum::<Integer>();
    let norms = matrix.iter().map(|row| row.iter().map(norm).collect_vec()).collect_vec();
    let bits = hadamard_bits(norms.iter().map(|row| row.iter())) + 1;
    let image = |field: &PrimeField, context: &Context| {
        Ok(univariate_determinant_modulo(field, matrix, context)?.map(|f| Image::new((), [f])))
    };
    let (subject, primes) = (&("determinant", matrix), Primes::seeded_by(matrix));
    Lifting::new(context).by_shared_primes(subject, primes, image, |(), residues| {
        Ok(residues.exceeds(bits).then(|| residues.integers().swap_remove(0)))
    })
}

/// The coefficients up to the sum of the rows' degrees. `None` if the prime does not suit the lanes, or has too
/// few points.
pub fn univariate_determinant_modulo(
    field: &PrimeField,
    matrix: &[PolynomialRow],
    context: &Context,
) -> Result<Option<Vec<u64>>> {
    let Some(lanes) = LaneField::new(field.modulus()) else { return Ok(None) };
    let (size, ring) = (matrix.len(), Univariates(field));
    if matrix.iter().all(|row| row_degree(row) == 1) {
        let pencil = matrix.iter().map(|row| {
            let mut dense = vec![0; 2 * size];
            for (column, f) in row {
                dense[*column] = f.get(1).map_or(0, |c| field.embed(c));
                dense[size + column] = f.first().map_or(0, |c| field.neg(&field.embed(c)));
            }
            dense
        });
        if let Some((quotient, lead)) = left_quotient(lanes, pencil, 2 * size, context)? {
            return Ok(Some(
                ring.scale(&characteristic_polynomial(field, quotient, context)?, &lead),
            ));
        }
    }
    let degree: usize = matrix.iter().map(row_degree).sum();
    if degree as u64 >= field.modulus() {
        return Ok(None);
    }
    let image =
        |row: &PolynomialRow| row.iter().map(|(column, f)| (*column, ring.image(f))).collect_vec();
    let (images, mut interpolant) =
        (matrix.iter().map(image).collect_vec(), Interpolant::new(field, 0));
    for point in 0..=degree as u64 {
        context.spend((degree * (4 * size + 2)) as u64)?;
        let values = images.iter().map(|row| {
            let values = row.iter().map(|(column, f)| (*column, ring.evaluate(f, &point)));
            dense_row(&values.collect_vec(), size, 0)
        });
        let form = ModularEchelon::new(lanes, values, size, context)?;
        let value = if form.rows.len() == size { form.minor } else { 0 };
        interpolant.add(&point, &Poly::constant(0, value, field));
    }
    let mut coefficients = interpolant.poly.into_parts().1.pop().unwrap_or_default();
    coefficients.resize(degree + 1, 0);
    Ok(Some(coefficients))
}
