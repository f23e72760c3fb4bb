//! Smith's normal form of an integer matrix, with its transformations ([Coh93], section 2.4).
//!
//! Each pivot is a least entry, which keeps the numbers short in the sparse matrices of exponents that this is for.

use itertools::{Itertools, iproduct};

use crate::arith::{DenseRing, Integer, Integers};
use crate::context::Context;
use crate::error::Result;

/// `left * matrix * right` is diagonal, for unimodular `left` and `right`.
pub struct SmithForm {
    pub left: Vec<Vec<Integer>>,
    /// The entries of the diagonal that are not zero. Each is positive and divides the next.
    pub invariants: Vec<Integer>,
    pub right: Vec<Vec<Integer>>,
}

impl SmithForm {
    /// The normal form of rows of this `width`.
    pub fn new(matrix: &[Vec<Integer>], width: usize, context: &Context) -> Result<Self> {
        let height = matrix.len();
        let unit =
            |place: usize, count| (0..count).map(move |k| Integer::from(u32::from(k == place)));
        // Identities to the right of the matrix and below it record the operations.
        let bordered = |(i, row): (usize, &Vec<Integer>)| {
            row.iter().cloned().chain(unit(i, height)).collect_vec()
        };
        let mut rows = matrix.iter().enumerate().map(bordered).collect_vec();
        rows.extend((0..width).map(|j| unit(j, width).collect_vec()));
        let mut invariants = Vec::new();
        loop {
            let k = invariants.len();
            let rest = || iproduct!(k..height, k..width);
            let entries = rest().filter(|&(i, j)| !rows[i][j].is_zero());
            let Some((i, j)) = entries.min_by_key(|&(i, j)| rows[i][j].abs()) else { break };
            context.spend((20 + rows[i][j].bits()) * (height + width).pow(2) as u64)?;
            rows.swap(k, i);
            rows.iter_mut().for_each(|row| row.swap(k, j));
            if rows[k][k].is_negative() {
                rows[k].iter_mut().for_each(|c| *c = -&*c);
            }
            let (pivot_row, pivot) = (rows[k].clone(), rows[k][k].clone());
            let multiple = |c: &Integer| (c.symmetric_modulo(&pivot) - c) / &pivot;
            for row in rows[k + 1..height].iter_mut().filter(|row| !row[k].is_zero()) {
                let factor = multiple(&row[k]);
                Integers.add_scaled(row, &pivot_row, &factor);
            }
            let factors = pivot_row[k + 1..width].iter().map(multiple).collect_vec();
            for row in rows.iter_mut().filter(|row| !row[k].is_zero()) {
                let entry = row[k].clone();
                Integers.add_scaled(&mut row[k + 1..], &factors, &entry);
            }
            if rest().skip(1).any(|(i, j)| (i == k || j == k) && !rows[i][j].is_zero()) {
                continue;
            }
            match rest().find(|&(i, j)| !(&rows[i][j] % &pivot).is_zero()) {
                Some((i, j)) => {
                    // That entry joins the pivot's row, and leaves a lesser remainder there.
                    let other = rows[i].clone();
                    Integers.add_scaled(&mut rows[k], &other, &Integer::ONE);
                    let factor = multiple(&rows[k][j]);
                    for row in &mut rows {
                        let entry = row[k].clone();
                        row[j].add_product(&entry, &factor);
                    }
                }
                None => invariants.push(pivot),
            }
        }
        let right = rows.split_off(height);
        let left = rows.iter_mut().map(|row| row.split_off(width)).collect();
        Ok(Self { left, invariants, right })
    }

    /// A basis of the integer combinations of the rows that vanish.
    pub fn relations(&self) -> &[Vec<Integer>] {
        &self.left[self.invariants.len()..]
    }
}
