//! A matrix prepared once, so that its rows can be reduced modulo any number of primes.

use std::sync::Arc;

use itertools::Itertools;

use crate::arith::lanes::{Grid, LANES, LaneField};
use crate::context::{Context, Key};
use crate::error::Result;
use crate::groebner::basis::Element;
use crate::groebner::f4::{Column, MacaulayMatrix, Plan, Row, Rows, scatter};

pub struct Recipe {
    plan: Plan,
    /// Shared with the parts.
    sequence: Arc<[Column]>,
    /// The elements of which a pivot or a row is a multiple.
    pub elements: Vec<Element>,
    /// The leading column and the element of each pivot, from left to right.
    pub pivots: Vec<(Column, Element)>,
    pub rows: Vec<Row>,
    /// A hash of the rows and pivots, if the context keeps records. A part has none.
    pub key: Key,
}

impl Recipe {
    /// `sequence` holds the columns as the rows meet them.
    pub fn new(
        pivots: &[Row],
        rows: Vec<Row>,
        sequence: Vec<Column>,
        context: &Context,
    ) -> Result<Self> {
        let elements = rows.iter().map(|row| row.element).collect();
        let mut recipe = Self {
            key: if context.keeps_records() { Key::of(&rows) } else { Key::default() },
            plan: Plan::default(),
            sequence: sequence.into(),
            elements,
            pivots: Vec::new(),
            rows,
        };
        recipe.add_pivots(pivots, context)?;
        Ok(recipe)
    }

    pub fn of_whole(matrix: &mut MacaulayMatrix, context: &Context) -> Result<Self> {
        let sequence = matrix.sequence.clone();
        let (pivots, rows) = matrix.spell_out(context)?;
        Self::new(pivots, rows.to_vec(), sequence, context)
    }

    /// Appends pivots, sorted by leading column and further right than the earlier ones.
    pub fn add_pivots(&mut self, pivots: &[Row], context: &Context) -> Result<()> {
        if context.keeps_records() {
            self.key = self.key.and(&pivots);
        }
        self.pivots.extend(pivots.iter().map(|pivot| (pivot.columns[0], pivot.element)));
        self.elements.extend(pivots.iter().map(|pivot| pivot.element));
        self.elements.sort_unstable();
        self.elements.dedup();
        let lines =
            pivots.iter().map(|pivot| (pivot.columns[0] as usize, pivot.columns.len())).collect();
        self.plan.add(Rows { lines, get: &|range| pivots[range].into() }, &self.sequence, context)
    }

    /// Some rows, with just the pivots that they reach.
    pub fn part(&self, rows: &[Row]) -> Self {
        let mut reached = vec![false; self.columns()];
        rows.iter()
            .flat_map(|row| &row.columns)
            .for_each(|&column| reached[column as usize] = true);
        let plan = self.plan.reached_from(&mut reached);
        let pivots: Vec<_> =
            self.pivots.iter().copied().filter(|pivot| reached[pivot.0 as usize]).collect();
        let elements = pivots.iter().map(|pivot| pivot.1).chain(rows.iter().map(|row| row.element));
        let elements = elements.sorted_unstable().dedup().collect();
        Self {
            key: Key::default(),
            plan,
            sequence: self.sequence.clone(),
            elements,
            pivots,
            rows: rows.to_vec(),
        }
    }

    pub fn columns(&self) -> usize {
        self.sequence.len()
    }

    /// The work of reducing the rows modulo one prime.
    pub fn work(&self) -> u64 {
        let lanes = self.rows.len().next_multiple_of(LANES);
        (2000 + (self.plan.entries() + 8 * self.columns() + self.rows.len().pow(2)) * lanes / 6)
            as u64
    }

    /// How many threads it is worth giving a prime each.
    pub fn threads(&self, context: &Context) -> usize {
        if self.plan.entries() < 1 << 13 { 1 } else { context.threads() }
    }

    /// Reduces some of the rows, one in each lane, given the monic factors of the elements. A
    /// pivot's line then holds its multipliers, and a free one the remainders, as negated factors.
    pub fn reduce(
        &self,
        field: &LaneField,
        factors: &[Vec<u32>],
        rows: &[Row],
        block: &mut Grid,
        context: &Context,
    ) -> Result<()> {
        scatter(rows, factors, self.columns(), block);
        self.plan.apply(field, factors, block, context)
    }
}
