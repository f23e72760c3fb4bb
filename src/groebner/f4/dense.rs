//! The reduced echelon form of the remainders, which are dense on the free columns.
//!
//! Rows arrive in blocks. A block is halved recursively, so that nearly all the work is in long
//! sums for the lane kernel, not in updates of one row by another.
//!
//! Invariant: each row is 1 in its leading column, where all other rows are 0.

use std::ops::Range;

use super::symbolic::Column;
use crate::arith::Field;
use crate::arith::lanes::{Grid, LANES, LaneField, SumList};

pub struct Echelon {
    field: LaneField,
    /// The first free column.
    offset: usize,
    free: usize,
    grid: Grid,
    /// For each row; none for a row that has vanished.
    leads: Vec<Option<usize>>,
}

impl Echelon {
    /// No rows yet, on these columns.
    pub fn new(field: LaneField, free: Range<usize>) -> Self {
        let grid = Grid::new(0, free.len());
        Self { field, offset: free.start, free: free.len(), grid, leads: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.leads.len()
    }

    /// Takes in the first `count` lanes of a reduced block, and says which of them raised the rank.
    pub fn absorb(&mut self, block: &Grid, count: usize) -> Vec<usize> {
        let (old, new) = (0..self.rank(), self.rank()..self.rank() + count);
        self.grid.resize(new.end);
        self.leads.resize(new.end, None);
        for start in (0..self.free).step_by(LANES) {
            let lines = self.offset + start..self.offset + self.free.min(start + LANES);
            for (lane, row) in new.clone().enumerate() {
                let entries = self.grid[row][start..].iter_mut().zip(lines.clone());
                entries.for_each(|(entry, line)| *entry = block[line][lane]);
            }
        }
        self.reduce(new.clone(), old.clone());
        self.echelonise(new.clone());
        self.reduce(old, new.clone());

        let survivors: Vec<_> =
            (0..count).filter(|lane| self.leads[new.start + lane].is_some()).collect();
        for (row, lane) in
            new.clone().zip(&survivors).filter(|&(row, lane)| row != new.start + lane)
        {
            self.grid.copy_row(new.start + lane, row);
        }
        self.leads.retain(Option::is_some);
        survivors
    }

    fn echelonise(&mut self, rows: Range<usize>) {
        if rows.len() > 1 {
            let middle = rows.start + rows.len() / 2;
            let (upper, lower) = (rows.start..middle, middle..rows.end);
            self.echelonise(upper.clone());
            self.reduce(lower.clone(), upper.clone());
            self.echelonise(lower.clone());
            self.reduce(upper, lower);
        } else if let Some(row) = rows.last() {
            let entries = &mut self.grid[row];
            self.leads[row] = entries.iter().position(|&entry| entry != 0);
            let inverse =
                self.leads[row].and_then(|lead| self.field.field().inv(&entries[lead].into()));
            inverse.into_iter().for_each(|inverse| self.field.scale(entries, inverse));
        }
    }

    /// Clears the leading columns of the `reducers` in the `rows`.
    fn reduce(&mut self, rows: Range<usize>, reducers: Range<usize>) {
        let reducers: Vec<_> = reducers.filter_map(|row| Some((row, self.leads[row]?))).collect();
        let (mut sums, p) = (SumList::default(), self.field.modulus());
        for row in rows {
            let entries = reducers.iter().map(|&(reducer, lead)| (reducer, self.grid[row][lead]));
            let terms = entries
                .filter(|term| term.1 != 0)
                .map(|(reducer, entry)| (reducer, p - u64::from(entry)));
            sums.add(&self.field, row, terms);
        }
        sums.apply(&self.field, &mut self.grid);
    }

    /// The rows by ascending leading column, as negated factors. Entry 0 is the first free column.
    pub fn finish(&mut self) -> impl Iterator<Item = &[u32]> {
        let (mut order, minus_one): (Vec<_>, _) =
            ((0..self.rank()).collect(), self.field.negated_factor(1));
        order.sort_by_key(|&row| self.leads[row]);
        self.grid.resize(order.len());
        self.field.scale(self.grid.entries_mut(), minus_one.into());
        order.into_iter().map(|row| &self.grid[row][..self.free])
    }

    /// The columns and negated factors of the rows, by ascending leading column.
    pub fn into_sparse(mut self) -> Vec<(Vec<Column>, Vec<u32>)> {
        let offset = self.offset as Column;
        let compress = |entries: &[u32]| {
            let length = entries.iter().filter(|&&entry| entry != 0).count();
            let (mut columns, mut factors, mut next) =
                (vec![0; length + 1], vec![0; length + 1], 0);
            // Without a branch, since zeros come at random.
            for (column, &entry) in (offset..).zip(entries) {
                (columns[next], factors[next]) = (column, entry);
                next += usize::from(entry != 0);
            }
            columns.pop();
            factors.pop();
            (columns, factors)
        };
        self.finish().map(compress).collect()
    }
}
