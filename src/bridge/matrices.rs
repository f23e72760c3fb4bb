//! Matrices of rational numbers, which reach the linear algebra without a ring.

use crate::linear::{RationalMatrix, SparseRow};
use crate::value::{Matrix, Value};

/// The entries of each row that are not the integer 0.
pub fn sparse_rows(matrix: &Matrix) -> impl Iterator<Item = SparseRow<Value>> {
    let row =
        |row: Vec<Value>| row.into_iter().enumerate().filter(|entry| !entry.1.is_zero()).collect();
    matrix.rows().iter().map(move |vector| row(vector.to_vec()))
}

/// The matrix, if all its entries are rational numbers.
pub fn rational_matrix(matrix: &Matrix) -> Option<RationalMatrix> {
    let mut rational = RationalMatrix::new(matrix.column_count());
    for row in sparse_rows(matrix) {
        let entry = |(column, c): (usize, Value)| Some((column, c.as_number()?.as_rational()?));
        rational.push(row.into_iter().map(entry).collect::<Option<_>>()?);
    }
    Some(rational)
}
