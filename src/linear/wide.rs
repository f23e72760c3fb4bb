//! The reduced echelon form of dense rows modulo a prime between 2^32 and 2^63.
//!
//! Invariant: each row is 1 in its leading column, where all other rows are 0.

use multiversion::multiversion;

use crate::arith::{FieldOps, RingOps, WIDE_LANES, WideFactor, WideField, WideLine};
use crate::context::Context;
use crate::error::Result;

/// A leading column, and a row.
type LedRow = (usize, Vec<WideLine>);

pub struct WideEchelon {
    field: WideField,
    rows: Vec<LedRow>,
}

/// Adds the multiples to the `row`, from the line at `first` on.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn add_multiples(
    field: &WideField,
    row: &mut [WideLine],
    multiples: &[(&[WideLine], WideFactor)],
    first: usize,
) {
    for (place, line) in row.iter_mut().enumerate().skip(first) {
        *line = field.sum(
            *line,
            multiples,
            #[inline(always)]
            |(other, factor)| (&other[place], factor),
        );
    }
}

/// Clears the leading columns of the `reducers` in the `row`.
fn reduce(field: &WideField, row: &mut [WideLine], reducers: &[LedRow]) {
    let (mut multiples, mut first) = (Vec::new(), row.len());
    for (lead, reducer) in reducers.iter().filter(|reducer| row.as_flattened()[reducer.0] != 0) {
        multiples.push((&reducer[..], field.factor(field.field.neg(&row.as_flattened()[*lead]))));
        first = first.min(lead / WIDE_LANES);
    }
    add_multiples(field, row, &multiples, first);
}

impl WideEchelon {
    pub fn new(field: WideField) -> Self {
        Self { field, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Takes in a few rows of residues, which have one length.
    pub fn absorb(&mut self, rows: Vec<Vec<u64>>, context: &Context) -> Result<()> {
        let (field, mut new) = (&self.field, Vec::<LedRow>::new());
        let remainder = |mut entries: Vec<u64>| {
            entries.resize(entries.len().next_multiple_of(WIDE_LANES), 0);
            let mut row = entries.as_chunks().0.to_vec();
            reduce(field, &mut row, &self.rows);
            context.check().map(|()| row)
        };
        for mut row in context.map(rows, remainder)? {
            reduce(field, &mut row, &new);
            let first = row.as_flattened().iter().enumerate().find(|entry| *entry.1 != 0);
            let Some((lead, inverse)) =
                first.and_then(|(lead, c)| Some((lead, field.field.inv(c)?)))
            else {
                continue;
            };
            let mut monic = vec![[0; WIDE_LANES]; row.len()];
            add_multiples(
                field,
                &mut monic,
                &[(&row[..], field.factor(inverse))],
                lead / WIDE_LANES,
            );
            let pivot = [(lead, monic)];
            new.iter_mut().for_each(|other| reduce(field, &mut other.1, &pivot));
            new.extend(pivot);
        }
        context.map(self.rows.chunks_mut(32), |rows| {
            rows.iter_mut().for_each(|row| reduce(field, &mut row.1, &new));
            context.check()
        })?;
        self.rows.append(&mut new);
        Ok(())
    }

    /// The columns and the entries that are not zero in each row, by ascending leading column.
    pub fn into_sparse(mut self) -> impl Iterator<Item = (Vec<u32>, Vec<u64>)> {
        self.rows.sort_by_key(|row| row.0);
        let sparse =
            |row: LedRow| (0..).zip(row.1.into_flattened()).filter(|term| term.1 != 0).unzip();
        self.rows.into_iter().map(sparse)
    }
}
