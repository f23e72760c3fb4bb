//! Elimination one sparse row at a time, with several primes or points in the vector lanes.
//!
//! The useful rows of a matrix meet few of its pivots, and their echelon form is often sparse. With rows in
//! the lanes, as in `f4`, most products would be with zero; here each lane does the same useful work.

use multiversion::multiversion;

use super::step::TraceStep;
use crate::arith::{LaneSet, RowRing};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::f4::Column;

/// The columns and the entries of a row.
type RowTerms<R> = (Vec<Column>, Vec<<R as crate::arith::RingOps>::Elem>);

/// How many marks are tested at once.
const MARKS: usize = 16;

/// A dense row that knows which of its sums are in use.
///
/// Invariant: a sum that is not marked is zero.
pub struct DenseRow<R: RowRing> {
    sums: Vec<R::Sum>,
    marks: Vec<u8>,
    columns: usize,
    /// The lanes in which all has gone as it was learnt. What the others hold is ignored.
    pub lucky: LaneSet,
}

impl<R: RowRing> Default for DenseRow<R> {
    fn default() -> Self {
        Self { sums: Vec::new(), marks: Vec::new(), columns: 0, lucky: R::ALL_LANES }
    }
}

impl<R: RowRing> DenseRow<R> {
    /// Gives the row, which is zero, so many columns.
    pub fn resize(&mut self, columns: usize) {
        self.sums.resize(self.sums.len().max(columns), R::Sum::default());
        self.marks.resize(self.sums.len() + MARKS, 0);
        self.columns = columns;
    }

    /// Subtracts a multiple of a sparse row.
    #[inline(always)]
    pub fn subtract(
        &mut self,
        ring: &R,
        columns: &[Column],
        entries: &[R::Elem],
        factor: &R::Elem,
    ) {
        // Copies of their own stay in registers.
        let (ring, factor, sums) = (ring.clone(), factor.clone(), &mut self.sums[..]);
        let marks = &mut self.marks[..sums.len()];
        for (&column, entry) in columns.iter().zip(entries) {
            ring.subtract_product(&mut sums[column as usize], entry, &factor);
            marks[column as usize] = 1;
        }
    }

    /// Removes the leftmost entry that is not zero in some lucky lane. None lies left of `start`.
    #[inline(always)]
    pub fn take_first(&mut self, ring: &R, mut start: usize) -> Option<(usize, R::Elem)> {
        while start < self.columns {
            if self.marks[start] == 0 {
                let marks = u128::from_le_bytes(*self.marks[start..].first_chunk::<MARKS>()?);
                start += marks.trailing_zeros() as usize / 8;
                continue;
            }
            self.marks[start] = 0;
            let entry = ring.value_of(&std::mem::take(&mut self.sums[start]));
            if ring.support(&entry) & self.lucky != 0 {
                return Some((start, entry));
            }
            start += 1;
        }
        None
    }

    /// Divides by the first entry. A lane in which that is zero is unlucky.
    fn make_monic(&mut self, ring: &R, entries: &mut [R::Elem]) {
        self.lucky &= ring.support(&entries[0]);
        if !ring.is_one(&entries[0]) {
            scale(ring, entries, &ring.inverse_or_zero(&entries[0]));
        }
    }

    /// As [`Self::make_monic`] for each row, with one inversion for all.
    pub fn make_all_monic(&mut self, ring: &R, rows: &mut [Vec<R::Elem>]) {
        let (mut product, mut earlier) = (ring.one(), Vec::with_capacity(rows.len()));
        for row in rows.iter() {
            let next = ring.mul(&product, &row[0]);
            earlier.push(std::mem::replace(&mut product, next));
        }
        self.lucky &= ring.support(&product);
        let mut inverse = ring.inverse_or_zero(&product);
        for (row, earlier) in rows.iter_mut().zip(earlier).rev() {
            let own = ring.mul(&inverse, &earlier);
            inverse = ring.mul(&inverse, &row[0]);
            scale(ring, row, &own);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+bmi2", "x86_64+avx2+bmi2"))]
fn scale<R: RowRing>(ring: &R, entries: &mut [R::Elem], factor: &R::Elem) {
    for entry in entries {
        *entry = ring.mul(entry, factor);
    }
}

/// The pivots of a step, and the new rows so far. All are monic.
struct Reducers<'a, R: RowRing> {
    step: &'a TraceStep,
    elements: &'a [Vec<R::Elem>],
    /// For each free column, the row that leads there, or an empty one.
    new: Vec<RowTerms<R>>,
}

/// Appends the remainder of a row to `rest`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+bmi2", "x86_64+avx2+bmi2"))]
fn reduce<R: RowRing>(
    ring: &R,
    row: (&[Column], &[R::Elem]),
    reducers: &Reducers<'_, R>,
    dense: &mut DenseRow<R>,
    rest: &mut RowTerms<R>,
) {
    let (pivots, mut start) = (&reducers.step.pivots, 0);
    dense.subtract(ring, row.0, row.1, &ring.neg(&ring.one()));
    while let Some((column, entry)) = dense.take_first(ring, start) {
        start = column + 1;
        let (columns, entries) = match pivots.get(column) {
            Some(pivot) => (&pivot.columns, &reducers.elements[pivot.element as usize]),
            None => {
                let (columns, entries) = &reducers.new[column - pivots.len()];
                (columns, entries)
            }
        };
        if columns.is_empty() {
            rest.0.push(column as Column);
            rest.1.push(entry);
        } else {
            dense.subtract(ring, &columns[1..], &entries[1..], &entry);
        }
    }
}

impl TraceStep {
    /// The new elements, given the earlier ones; all are monic. A lane stays lucky only if they have the
    /// learnt heads there, and no term outside the learnt supports. `None` if no lane does.
    pub fn rowwise<R: RowRing>(
        &self,
        ring: &R,
        elements: &[Vec<R::Elem>],
        dense: &mut DenseRow<R>,
        context: &Context,
    ) -> Result<Option<Vec<Vec<R::Elem>>>> {
        let first = self.pivots.len();
        let new = vec![RowTerms::<R>::default(); self.columns() - first];
        let (mut reducers, mut rest) =
            (Reducers { step: self, elements, new }, RowTerms::<R>::default());
        dense.resize(self.columns());
        for row in &self.rows {
            context.check()?;
            reduce(
                ring,
                (&row.columns, &elements[row.element as usize]),
                &reducers,
                dense,
                &mut rest,
            );
            let Some(&lead) = rest.0.first() else { return Ok(None) };
            dense.make_monic(ring, &mut rest.1);
            reducers.new[lead as usize - first] =
                (rest.0.drain(..).collect(), rest.1.drain(..).collect());
        }
        let mut outputs = Vec::with_capacity(self.outputs.len());
        for support in self.outputs.iter().rev().map(|output| &output.columns) {
            context.check()?;
            let place = support[0] as usize - first;
            let (columns, entries) = std::mem::take(&mut reducers.new[place]);
            if columns.is_empty() {
                return Ok(None);
            }
            let mut row = (vec![columns[0]], vec![ring.one()]);
            row.0.reserve(support.len());
            row.1.reserve(support.len());
            reduce(ring, (&columns[1..], &entries[1..]), &reducers, dense, &mut row);
            if row.0 != *support {
                row = (support.clone(), on_support(ring, row, support, &mut dense.lucky));
            }
            reducers.new[place] = row;
            outputs.push(place);
        }
        let entries =
            outputs.into_iter().rev().map(|place| std::mem::take(&mut reducers.new[place].1));
        Ok((dense.lucky != 0).then(|| entries.collect()))
    }
}

/// The entries of a row in the columns of `support`. A lane in which it has others is not `lucky`.
fn on_support<R: RowRing>(
    ring: &R,
    row: RowTerms<R>,
    support: &[Column],
    lucky: &mut LaneSet,
) -> Vec<R::Elem> {
    let mut entries = vec![ring.zero(); support.len()];
    for (column, entry) in row.0.into_iter().zip(row.1) {
        match support.binary_search(&column) {
            Ok(place) => entries[place] = entry,
            Err(_) => *lucky &= !ring.support(&entry),
        }
    }
    entries
}
