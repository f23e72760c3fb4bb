//! Determinants modulo a word-sized prime, by sparse elimination for as long as the rows stay short.
//!
//! Each pivot is in a shortest row, and there in the column that has held the fewest entries ([Mar57]).

use std::collections::BTreeSet;

use itertools::{EitherOrBoth, Itertools};

use super::modular::ModularEchelon;
use super::{SparseRow, is_odd};
use crate::arith::lanes::LaneField;
use crate::arith::{FieldOps, Integer, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;

/// The lane kernel takes over once each row has an entry in one of so many columns.
const DENSE: usize = 24;

/// The determinant of a square matrix modulo a prime.
pub fn determinant_modulo(
    field: &PrimeField,
    matrix: &[SparseRow<Integer>],
    context: &Context,
) -> Result<u64> {
    Ok(eliminate(field, matrix, context)?.0)
}

/// The determinant, and the size of the dense matrix that the sparse elimination left.
pub(super) fn eliminate(
    field: &PrimeField,
    matrix: &[SparseRow<Integer>],
    context: &Context,
) -> Result<(u64, usize)> {
    let (size, lanes) = (matrix.len(), LaneField::new(field.modulus()));
    let image = |row: &SparseRow<Integer>| {
        let mut image = row.iter().map(|(column, c)| (*column, field.embed(c))).collect_vec();
        image.retain(|entry| entry.1 != 0);
        image
    };
    let mut rows = matrix.iter().map(image).collect_vec();
    let mut open: BTreeSet<_> = rows.iter().map(Vec::len).zip(0..).collect();
    let (mut holders, mut column_of, mut product) = (None, vec![size; size], 1);
    while let Some(&(length, chosen)) = open.first()
        && (lanes.is_none() || length * DENSE <= open.len())
    {
        open.pop_first();
        let holders = holders.get_or_insert_with(|| rows_by_column(&rows));
        let pivot = std::mem::take(&mut rows[chosen]);
        let Some(&(column, lead)) = pivot.iter().min_by_key(|entry| holders[entry.0].len()) else {
            return Ok((0, 0));
        };
        let inverse = field.inv(&lead).expect("entries are not zero");
        (column_of[chosen], product) = (column, field.mul(&product, &lead));
        for other in std::mem::take(&mut holders[column]) {
            let row = &rows[other];
            let Ok(place) = row.binary_search_by_key(&column, |entry| entry.0) else { continue };
            context.spend(100 + 6 * (row.len() + length) as u64)?;
            let factor = field.neg(&field.mul(&row[place].1, &inverse));
            let sum = |pair: EitherOrBoth<&(usize, u64)>| match pair {
                EitherOrBoth::Left(&entry) => entry,
                EitherOrBoth::Right(&(column, c)) => {
                    holders[column].push(other);
                    (column, field.mul(&c, &factor))
                }
                EitherOrBoth::Both(a, b) => (a.0, field.add(&a.1, &field.mul(&b.1, &factor))),
            };
            let merged = row.iter().merge_join_by(&pivot, |a, b| a.0.cmp(&b.0));
            let new = merged.map(sum).filter(|entry| entry.1 != 0).collect_vec();
            open.remove(&(row.len(), other));
            open.insert((new.len(), other));
            rows[other] = new;
        }
    }
    let rest = column_of.iter().positions(|&column| column == size).collect_vec();
    let (taken, mut places) = (column_of.iter().copied().collect::<BTreeSet<_>>(), vec![0; size]);
    for (place, column) in (0..size).filter(|column| !taken.contains(column)).enumerate() {
        (places[column], column_of[rest[place]]) = (place, column);
    }
    if let Some(lanes) = lanes {
        let dense = rest.iter().map(|&row| {
            let mut dense = vec![0; rest.len()];
            rows[row].iter().for_each(|&(column, c)| dense[places[column]] = c);
            dense
        });
        let form = ModularEchelon::new(lanes, dense, rest.len(), context)?;
        product = if form.rows.len() < rest.len() { 0 } else { field.mul(&product, &form.minor) };
    }
    Ok((if is_odd(&column_of) { field.neg(&product) } else { product }, rest.len()))
}

fn rows_by_column(rows: &[SparseRow<u64>]) -> Vec<Vec<usize>> {
    let mut holders = vec![Vec::new(); rows.len()];
    for (number, row) in rows.iter().enumerate() {
        row.iter().for_each(|entry| holders[entry.0].push(number));
    }
    holders
}
