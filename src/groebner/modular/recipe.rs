//! A matrix prepared once, so that its rows can be reduced modulo any number of primes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::arith::lanes::{Grid, LaneField};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::f4::{Column, Matrix, Plan, Row};

pub struct Recipe {
    /// Its values are places in an arena, which holds the factors of `elements` one after another.
    plan: Plan,
    pub elements: Vec<Element>,
    places: FxHashMap<Element, Range<u32>>,
    /// The leading column and the element of each pivot, from left to right.
    pub pivots: Vec<(Column, Element)>,
    pub rows: Vec<Row>,
    pub columns: usize,
}

/// Memory that one thread reuses from prime to prime.
#[derive(Default)]
pub struct Workspace {
    arena: Vec<u32>,
    factors: Vec<u32>,
    block: Grid,
}

impl Recipe {
    pub fn new(matrix: Matrix, context: &Context) -> Result<Self> {
        let mut recipe = Self {
            plan: Plan::default(),
            elements: Vec::new(),
            places: FxHashMap::default(),
            pivots: Vec::new(),
            rows: Vec::new(),
            columns: matrix.columns,
        };
        recipe.make_room(&matrix.rows)?;
        recipe.rows = matrix.rows;
        recipe.add_pivots(matrix.pivots, context)?;
        Ok(recipe)
    }

    /// Appends pivots, sorted by leading column and further right than the earlier ones.
    pub fn add_pivots(&mut self, pivots: Vec<Row>, context: &Context) -> Result<()> {
        self.make_room(&pivots)?;
        self.pivots.extend(pivots.iter().map(|pivot| (pivot.columns[0], pivot.element)));
        self.plan.add_pivots(pivots, self.columns, |element| self.places[&element].clone(), context)
    }

    fn make_room(&mut self, rows: &[Row]) -> Result<()> {
        for row in rows {
            if !self.places.contains_key(&row.element) {
                let start = self.elements.last().map_or(0, |last| self.places[last].end);
                let end = u32::try_from(start as usize + row.columns.len())
                    .map_err(|_| Error::InvalidInput("the basis has over 2^32 terms".into()))?;
                self.places.insert(row.element, start..end);
                self.elements.push(row.element);
            }
        }
        Ok(())
    }

    /// How many threads it is worth giving a prime each.
    pub fn threads(&self, context: &Context) -> usize {
        if self.plan.entries() < 1 << 13 { 1 } else { context.threads() }
    }

    /// Takes in the elements modulo one prime, as monic factors.
    pub fn load(&self, factors: &[Vec<u32>], workspace: &mut Workspace) {
        workspace.arena.clear();
        for &element in &self.elements {
            workspace.arena.extend_from_slice(&factors[element as usize]);
        }
        self.plan.fetch(&workspace.arena, &mut workspace.factors);
    }

    /// Reduces some of the rows, one in each lane. A pivot's line then holds its multipliers, and
    /// a free one the remainders, both as negated factors.
    pub fn reduce<'a>(
        &self,
        field: &LaneField,
        rows: &[Row],
        workspace: &'a mut Workspace,
        context: &Context,
    ) -> Result<&'a Grid> {
        let Workspace { arena, factors, block } = workspace;
        block.reset(self.columns, rows.len());
        for (lane, row) in rows.iter().enumerate() {
            row.scatter(&arena[self.places[&row.element].start as usize..], block, lane);
        }
        self.plan.apply_fetched(field, factors, block, context)?;
        Ok(block)
    }
}
