//! The linear algebra of a resolution: triangular systems with many right-hand sides, and ranks.

use itertools::Itertools;

use crate::arith::lanes::{Grid, LaneField};
use crate::arith::{BigPrimeField, DenseRing, FieldOps, PrimeField, Rationals};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::f4::{self, Plan, Row, Rows};
use crate::linear::{Echelon, LaneEchelon};

/// So many rows are solved one by one, to see how much of the matrix a row reaches.
const SAMPLES: usize = 4;

/// The lane kernel takes over if a row reaches more than one in so many entries.
const LANE_ADVANTAGE: usize = 12;

/// A field whose elements may fit the lane kernel.
pub trait Scalars: FieldOps + DenseRing {
    /// The kernel's field, with the conversions to its residues and back.
    fn lanes(&self) -> Option<Lanes<Self::Elem>> {
        None
    }
}

pub struct Lanes<E> {
    field: LaneField,
    residue: fn(&E) -> u64,
    element: fn(u64) -> E,
}

impl Scalars for Rationals {}

impl Scalars for BigPrimeField {}

impl Scalars for PrimeField {
    fn lanes(&self) -> Option<Lanes<u64>> {
        Some(Lanes { field: LaneField::new(self.modulus())?, residue: |&c| c, element: |c| c })
    }
}

/// The entries of a row, in any sequence.
pub struct Sparse<E> {
    pub columns: Vec<u32>,
    pub values: Vec<E>,
}

impl<E> Default for Sparse<E> {
    fn default() -> Self {
        Self { columns: Vec::new(), values: Vec::new() }
    }
}

impl<E> Sparse<E> {
    pub fn push(&mut self, column: u32, value: E) {
        self.columns.push(column);
        self.values.push(value);
    }

    fn entries(&self) -> impl Iterator<Item = (usize, &E)> {
        self.columns.iter().map(|&column| column as usize).zip(&self.values)
    }
}

/// Rows, and for each column a pivot that is 1 there. No chain of tails leads back to its start.
pub struct Triangular<E> {
    pub tails: Vec<Sparse<E>>,
    pub rows: Vec<Sparse<E>>,
}

impl<E> Default for Triangular<E> {
    fn default() -> Self {
        Self { tails: Vec::new(), rows: Vec::new() }
    }
}

impl<E: Clone> Triangular<E> {
    /// Renumbers the columns so that each tail lies to the right of its pivot. Gives the old numbers.
    fn sort(&mut self) -> Vec<u32> {
        let mut waiting = vec![0u32; self.tails.len()];
        self.tails
            .iter()
            .flat_map(|tail| &tail.columns)
            .for_each(|&column| waiting[column as usize] += 1);
        let mut old =
            waiting.iter().positions(|&count| count == 0).map(|column| column as u32).collect_vec();
        for done in 0..self.tails.len() {
            for &column in &self.tails[old[done] as usize].columns {
                waiting[column as usize] -= 1;
                old.extend((waiting[column as usize] == 0).then_some(column));
            }
        }
        let mut new = waiting;
        (0..).zip(&old).for_each(|(place, &column)| new[column as usize] = place);
        self.tails =
            old.iter().map(|&column| std::mem::take(&mut self.tails[column as usize])).collect();
        let columns = self.tails.iter_mut().chain(&mut self.rows).flat_map(|row| &mut row.columns);
        columns.for_each(|column| *column = new[*column as usize]);
        old
    }

    /// Writes each row in turn as a combination of the pivots, and passes on the wanted multipliers.
    pub fn solve<K: Scalars<Elem = E>>(
        mut self,
        field: &K,
        is_wanted: &dyn Fn(u32) -> bool,
        context: &Context,
        solved: &mut dyn FnMut(Sparse<E>),
    ) -> Result<()> {
        let names = self.sort().into_iter().map(|old| is_wanted(old).then_some(old)).collect_vec();
        let entries: usize = self.tails.iter().map(|tail| 4 + tail.columns.len()).sum();
        let (mut sums, mut pending) =
            (vec![field.zero(); names.len()], vec![0u64; names.len().div_ceil(64)]);
        let mut work = 0;
        for (done, row) in self.rows.iter().enumerate() {
            let is_dense = done >= SAMPLES
                && work * LANE_ADVANTAGE > done * entries
                && self.rows.len() > done + SAMPLES;
            if let Some(lanes) = is_dense.then(|| field.lanes()).flatten() {
                self.rows.drain(..done);
                return self.solve_in_lanes(&lanes, &names, context, solved);
            }
            let mut multipliers = Sparse::default();
            for (column, value) in row.entries() {
                sums[column] = value.clone();
                pending[column / 64] |= 1 << (column % 64);
            }
            for word in 0..pending.len() {
                while pending[word] != 0 {
                    let pivot = 64 * word + pending[word].trailing_zeros() as usize;
                    pending[word] &= pending[word] - 1;
                    let multiplier = std::mem::replace(&mut sums[pivot], field.zero());
                    if field.is_zero(&multiplier) {
                        continue;
                    }
                    context.check()?;
                    let factor = field.neg(&multiplier);
                    for (column, value) in self.tails[pivot].entries() {
                        field.add_product(&mut sums[column], value, &factor);
                        pending[column / 64] |= 1 << (column % 64);
                    }
                    work += 4 + self.tails[pivot].columns.len();
                    names[pivot]
                        .into_iter()
                        .for_each(|name| multipliers.push(name, multiplier.clone()));
                }
            }
            solved(multipliers);
        }
        Ok(())
    }

    fn solve_in_lanes(
        self,
        Lanes { field, residue, element }: &Lanes<E>,
        names: &[Option<u32>],
        context: &Context,
        solved: &mut dyn FnMut(Sparse<E>),
    ) -> Result<()> {
        let pivot = |(element, tail): (u32, Sparse<E>)| {
            let entries = tail.entries().map(|(column, value)| (column as u32, residue(value)));
            let sorted = entries.chain([(element, 1)]).sorted_unstable_by_key(|entry| entry.0);
            let (columns, factors): (_, Vec<_>) =
                sorted.map(|(c, value)| (c, field.negated_factor(value))).unzip();
            (Row { element, columns }, factors)
        };
        let (pivots, factors): (Vec<_>, Vec<_>) = (0..).zip(self.tails).map(pivot).unzip();
        let (lines, mut plan) =
            (pivots.iter().map(|pivot| pivot.columns.len()).enumerate().collect(), Plan::default());
        plan.add(
            Rows { lines, get: &|range| pivots[range].into() },
            &(0..names.len() as u32).collect_vec(),
            context,
        )?;
        drop(pivots);
        let mut block = Grid::default();
        for rows in self.rows.chunks(field.strip()) {
            scatter(rows, *residue, names.len(), &mut block);
            plan.apply(field, &factors, &mut block, context)?;
            let mut multipliers = rows.iter().map(|_| Sparse::default()).collect_vec();
            for (line, name) in
                names.iter().enumerate().filter_map(|(line, name)| Some((line, (*name)?)))
            {
                let lanes = multipliers.iter_mut().zip(&block[line]).filter(|lane| *lane.1 != 0);
                lanes.for_each(|(row, &value)| row.push(name, element(value.into())));
            }
            multipliers.into_iter().for_each(&mut *solved);
        }
        Ok(())
    }
}

/// Makes `block` hold the rows, one in each lane.
fn scatter<E>(rows: &[Sparse<E>], residue: fn(&E) -> u64, columns: usize, block: &mut Grid) {
    block.reset(columns, rows.len());
    for (lane, row) in rows.iter().enumerate() {
        row.entries().for_each(|(column, value)| block[column][lane] = residue(value) as u32);
    }
}

/// The rank of a matrix. A finer grading splits it into blocks, each of which is taken as dense.
pub fn rank<K: Scalars>(
    field: &K,
    mut rows: Vec<Sparse<K::Elem>>,
    columns: usize,
    context: &Context,
) -> Result<usize> {
    fn root(parents: &mut [u32], mut column: u32) -> u32 {
        while parents[column as usize] != column {
            parents[column as usize] = parents[parents[column as usize] as usize];
            column = parents[column as usize];
        }
        column
    }
    rows.retain(|row| !row.columns.is_empty());
    let parents = &mut (0..columns as u32).collect_vec();
    for (&a, &b) in rows.iter().flat_map(|row| row.columns.iter().tuple_windows()) {
        let (a, b) = (root(parents, a), root(parents, b));
        parents[b as usize] = a;
    }
    let (mut widths, mut places) = (vec![0; columns], Vec::new());
    for column in 0..columns as u32 {
        let width = &mut widths[root(parents, column) as usize];
        places.push(std::mem::replace(width, *width + 1));
    }
    let blocks = rows.into_iter().into_group_map_by(|row| root(parents, row.columns[0]));
    let block_rank = |(root, mut rows): (u32, Vec<Sparse<K::Elem>>)| {
        rows.iter_mut()
            .flat_map(|row| &mut row.columns)
            .for_each(|column| *column = places[*column as usize]);
        dense_rank(field, &rows, widths[root as usize] as usize, context)
    };
    blocks.into_iter().map(block_rank).sum()
}

fn dense_rank<K: Scalars>(
    field: &K,
    rows: &[Sparse<K::Elem>],
    width: usize,
    context: &Context,
) -> Result<usize> {
    if let Some(lanes) = field.lanes().filter(|_| rows.len() > 2 * SAMPLES) {
        let (mut echelon, mut block) = (LaneEchelon::new(lanes.field, 0..width), Grid::default());
        for rows in rows.chunks(f4::BLOCK) {
            if echelon.rank() < width {
                scatter(rows, lanes.residue, width, &mut block);
                echelon.absorb(&[(&block, rows.len())], context)?;
            }
        }
        return Ok(echelon.rank());
    }
    let mut echelon = Echelon::new(field, width);
    for row in rows {
        context.check()?;
        let mut dense = vec![field.zero(); width];
        row.entries().for_each(|(column, value)| dense[column] = value.clone());
        echelon.insert(dense);
    }
    Ok(echelon.rank())
}
