//! The reduced echelon form of dense rows modulo a prime below 2^32.
//!
//! Rows arrive in blocks. A block is halved recursively, so that nearly all the work is in long
//! sums for the lane kernel, not in updates of one row by another.
//!
//! Invariant: each row is 1 in its leading column, where all other rows are 0.

use std::ops::Range;

use crate::arith::lanes::{Grid, LaneField, SumList};
use crate::arith::{FieldOps, RingOps};
use crate::context::Context;
use crate::error::Result;

/// Columns are stored in slabs this wide, each contiguous: a slab stays in cache while all sums are
/// done on it, and is one thread's task. Not a power of two, so that rows spread over the cache.
const SLAB: usize = 192;

/// Below this many products, waking another thread costs more than it gains.
const PARALLEL_PRODUCTS: usize = 1 << 19;

pub struct LaneEchelon {
    field: LaneField,
    /// The number of the first column.
    offset: usize,
    width: usize,
    /// The columns, [`SLAB`] at a time.
    slabs: Vec<Grid>,
    /// The leading column of each row; none for a row that has vanished.
    leads: Vec<Option<usize>>,
    pivot_product: u64,
}

impl LaneEchelon {
    /// No rows yet, on these columns.
    pub fn new(field: LaneField, columns: Range<usize>) -> Self {
        let slabs = (0..columns.len())
            .step_by(SLAB)
            .map(|start| Grid::new(0, SLAB.min(columns.len() - start)))
            .collect();
        Self {
            field,
            offset: columns.start,
            width: columns.len(),
            slabs,
            leads: Vec::new(),
            pivot_product: 1,
        }
    }

    pub fn rank(&self) -> usize {
        self.leads.len()
    }

    /// The leading column of each row, counted from the first.
    pub(super) fn leads(&self) -> impl Iterator<Item = usize> {
        self.leads.iter().flatten().copied()
    }

    /// The product of the entries that the rows were divided by.
    pub(super) fn pivot_product(&self) -> u64 {
        self.pivot_product
    }

    /// Takes in rows of residues, and says which of them raised the rank.
    pub(super) fn absorb_rows(
        &mut self,
        rows: &[Vec<u64>],
        context: &Context,
    ) -> Result<Vec<usize>> {
        debug_assert!(rows.iter().all(|row| row.len() == self.width));
        let rank = self.rank();
        for (first, slab) in (0..).step_by(SLAB).zip(&mut self.slabs) {
            slab.resize(rank + rows.len());
            for (place, row) in (rank..).zip(rows) {
                slab[place].iter_mut().zip(&row[first..]).for_each(|(entry, &c)| *entry = c as u32);
            }
        }
        self.settle(rows.len(), context)
    }

    /// Takes in the first so many lanes of each reduced block. Says which of these lanes, counted
    /// through all blocks, raised the rank.
    pub fn absorb(&mut self, blocks: &[(&Grid, usize)], context: &Context) -> Result<Vec<usize>> {
        let count: usize = blocks.iter().map(|block| block.1).sum();
        let new = self.rank()..self.rank() + count;
        context.map((self.offset..).step_by(SLAB).zip(&mut self.slabs), |(first, slab)| {
            slab.resize(new.end);
            let (mut row, width) = (new.start, slab.width());
            for &(block, count) in blocks {
                let entries = &mut slab.entries_mut()[row * width..];
                for (column, line) in (first..self.offset + self.width).take(SLAB).enumerate() {
                    let lanes = block[line][..count].iter().zip(entries.chunks_exact_mut(width));
                    lanes.for_each(|(&entry, row)| row[column] = entry);
                }
                row += count;
            }
            Ok(())
        })?;
        self.settle(count, context)
    }

    /// Restores the invariant after `count` rows have been appended to the slabs. Says which of them are left.
    fn settle(&mut self, count: usize, context: &Context) -> Result<Vec<usize>> {
        let (old, new) = (0..self.rank(), self.rank()..self.rank() + count);
        self.leads.resize(new.end, None);
        self.reduce(new.clone(), old.clone(), context)?;
        self.echelonise(new.clone(), context)?;
        self.reduce(old, new.clone(), context)?;

        let survivors: Vec<_> =
            (0..count).filter(|lane| self.leads[new.start + lane].is_some()).collect();
        for (row, lane) in
            new.clone().zip(&survivors).filter(|&(row, lane)| row != new.start + lane)
        {
            self.slabs.iter_mut().for_each(|slab| slab.copy_row(new.start + lane, row));
        }
        self.leads.retain(Option::is_some);
        Ok(survivors)
    }

    fn echelonise(&mut self, rows: Range<usize>, context: &Context) -> Result<()> {
        if rows.len() > 1 {
            let middle = rows.start + rows.len() / 2;
            let (upper, lower) = (rows.start..middle, middle..rows.end);
            self.echelonise(upper.clone(), context)?;
            self.reduce(lower.clone(), upper.clone(), context)?;
            self.echelonise(lower.clone(), context)?;
            self.reduce(upper, lower, context)?;
        } else if let Some(row) = rows.last() {
            let lead = |(number, slab): (usize, &Grid)| {
                Some(number * SLAB + slab[row].iter().position(|&entry| entry != 0)?)
            };
            self.leads[row] = self.slabs.iter().enumerate().find_map(lead);
            let pivot = self.leads[row].map_or(0, |lead| self.entry(row, lead));
            if let Some(inverse) = self.field.field().inv(&pivot) {
                self.pivot_product = self.field.field().mul(&self.pivot_product, &pivot);
                self.slabs.iter_mut().for_each(|slab| self.field.scale(&mut slab[row], inverse));
            }
        }
        Ok(())
    }

    fn entry(&self, row: usize, column: usize) -> u64 {
        self.slabs[column / SLAB][row][column % SLAB].into()
    }

    /// Clears the leading columns of the `reducers` in the `rows`.
    fn reduce(
        &mut self,
        rows: Range<usize>,
        reducers: Range<usize>,
        context: &Context,
    ) -> Result<()> {
        let reducers: Vec<_> = reducers.filter_map(|row| Some((row, self.leads[row]?))).collect();
        // Left of their first lead, the reducers are zero.
        let Some(first) = reducers.iter().map(|reducer| reducer.1 / SLAB).min() else {
            return Ok(());
        };
        let (mut sums, field, work) =
            (SumList::default(), &self.field, rows.len() * reducers.len() * self.width);
        for row in rows {
            let terms = reducers
                .iter()
                .map(|&(reducer, lead)| (reducer, field.field().neg(&self.entry(row, lead))));
            sums.add(field, row, terms);
        }
        let apply = |slab: &mut Grid| {
            sums.apply(field, slab);
            Ok(())
        };
        if work < PARALLEL_PRODUCTS {
            self.slabs[first..].iter_mut().try_for_each(apply)
        } else {
            context.map(&mut self.slabs[first..], apply).map(drop)
        }
    }

    /// Turns the entries into negated factors, and gives the rows by ascending leading column.
    pub fn finish(&mut self) -> Vec<usize> {
        let (mut rows, minus_one): (Vec<_>, _) =
            ((0..self.rank()).collect(), self.field.negated_factor(1));
        rows.sort_by_key(|&row| self.leads[row]);
        for slab in &mut self.slabs {
            slab.resize(rows.len());
            self.field.scale(slab.entries_mut(), minus_one.into());
        }
        rows
    }

    /// The entry in a column of the matrix.
    #[inline]
    pub fn at(&self, row: usize, column: u32) -> u32 {
        self.entry(row, column as usize - self.offset) as u32
    }

    /// The number of non-zero entries in a row.
    pub fn length(&self, row: usize) -> usize {
        self.slabs
            .iter()
            .map(|slab| slab[row].iter().map(|&entry| u32::from(entry != 0)).sum::<u32>() as usize)
            .sum()
    }

    /// The columns and negated factors of the rows, by ascending leading column.
    pub fn into_sparse(mut self, context: &Context) -> Result<Vec<(Vec<u32>, Vec<u32>)>> {
        let rows = self.finish();
        let compress = |row: usize| {
            let length = self.length(row);
            let (mut columns, mut factors, mut next) =
                (vec![0; length + 1], vec![0; length + 1], 0);
            for (first, slab) in (self.offset as u32..).step_by(SLAB).zip(&self.slabs) {
                // Without a branch, since zeros come at random.
                for (column, &entry) in (first..).zip(&slab[row]) {
                    (columns[next], factors[next]) = (column, entry);
                    next += usize::from(entry != 0);
                }
            }
            columns.pop();
            factors.pop();
            (columns, factors)
        };
        let parts = context.map(rows.chunks(64), |rows| {
            Ok(rows.iter().copied().map(compress).collect::<Vec<_>>())
        })?;
        Ok(parts.into_iter().flatten().collect())
    }
}
