//! One matrix as the first prime saw it: the useful rows, and the shape of what they yield.

use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;

use super::ElementResidues;
use super::recipe::Recipe;
use super::store::{Modulo, PrimeJob, Store};
use crate::arith::lanes::{Grid, LANES, LaneField};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::f4::{Aim, BLOCK, Column, MacaulayMatrix, Row, WordElimination};
use crate::groebner::statistics::current_round;
use crate::linear::LaneEchelon;

/// So many sums of a bundle fill a second-level cache.
const CACHED_COLUMNS: usize = 1 << 14;

pub struct TraceStep {
    /// The pivots that the rows reach, of which number `i` leads in column `i`.
    pub pivots: Vec<Row>,
    /// The useful rows.
    pub rows: Vec<Row>,
    /// The new elements, by ascending leading column.
    pub outputs: Vec<Row>,
    /// The columns as the rows meet them.
    sequence: Vec<Column>,
    /// The elements of the pivots and rows, each with the highest total degree of its factors.
    pub sources: Vec<(Element, u64)>,
    /// The place of the step in the statistics.
    pub round: usize,
}

impl TraceStep {
    /// Reduces the matrix modulo the first prime. Gives the new supports, on the matrix's columns,
    /// and the step if there are any.
    pub fn learn(
        matrix: &mut MacaulayMatrix,
        word: &mut WordElimination,
        context: &Context,
    ) -> Result<(Vec<Vec<Column>>, Option<Self>)> {
        matrix.spell_out(context)?;
        let (supports, useful) = word.eliminate(matrix, Aim::UsefulRows)?;
        if useful.is_empty() {
            return Ok((supports, None));
        }
        debug_assert_eq!(useful.len(), supports.len());

        let (mut reached, mut sources) = (vec![false; matrix.columns()], Vec::new());
        let mut take = |number: usize, reached: &mut [bool]| {
            let row =
                Row { element: matrix.element(number), columns: matrix.columns_of(number).into() };
            row.columns.iter().for_each(|&column| reached[column as usize] = true);
            sources.push((row.element, matrix.factor_degree(number)));
            row
        };
        let mut rows =
            useful.iter().map(|row| take(matrix.pivots + row, &mut reached)).collect_vec();
        let mut pivots = Vec::new();
        for lead in 0..matrix.pivots {
            if reached[lead] {
                context.check()?;
                pivots.push(take(lead, &mut reached));
            }
        }
        sources.sort_unstable_by_key(|&(element, degree)| (element, Reverse(degree)));
        sources.dedup_by_key(|source| source.0);

        let count = |next: &mut Column, &reached: &bool| {
            Some(std::mem::replace(next, *next + Column::from(reached)))
        };
        let numbers = reached.iter().scan(0, count).collect_vec();
        let new = (matrix.basis().elements().end..).zip(supports.clone());
        let mut outputs = new.map(|(element, columns)| Row { element, columns }).collect_vec();
        for row in pivots.iter_mut().chain(&mut rows).chain(&mut outputs) {
            row.columns.iter_mut().for_each(|column| *column = numbers[*column as usize]);
        }
        let sequence = matrix.sequence.iter().filter(|&&column| reached[column as usize]);
        let sequence = sequence.map(|&column| numbers[column as usize]).collect();
        Ok((
            supports,
            Some(Self { pivots, rows, outputs, sequence, sources, round: current_round(context) }),
        ))
    }

    pub fn columns(&self) -> usize {
        self.sequence.len()
    }

    /// About the number of products that it takes row by row.
    pub fn products(&self) -> u64 {
        let entries = |rows: &[Row]| rows.iter().map(|row| row.columns.len()).sum::<usize>();
        let (pivots, outputs) = (entries(&self.pivots), entries(&self.outputs));
        (pivots + 10 * outputs + self.rows.len() * (200 + (pivots + outputs) / 3)) as u64
    }

    /// The work for one lane of a bundle. A product costs far more once the dense row has left the cache.
    pub fn work_by_rows(&self) -> u64 {
        self.products() / if self.columns() > CACHED_COLUMNS { 3 } else { 8 }
    }

    /// The work of [`Self::by_blocks`].
    pub fn work_by_blocks(&self) -> u64 {
        let (rows, entries) =
            (self.rows.len(), self.pivots.iter().map(|pivot| pivot.columns.len()).sum::<usize>());
        let echelon = rows * (self.columns() - self.pivots.len());
        (5000 + (entries + echelon + 16 * self.columns()) * rows.next_multiple_of(LANES) / 20)
            as u64
    }

    /// The step with its rows in the lanes, for work modulo one prime at a time.
    pub fn recipe(&self, context: &Context) -> Result<Recipe> {
        Recipe::new(&self.pivots, self.rows.clone(), self.sequence.clone(), context)
    }

    /// The numbers of the new elements.
    pub fn elements(&self) -> Range<usize> {
        let first = self.outputs[0].element as usize;
        first..first + self.outputs.len()
    }

    /// The new elements modulo another prime, given the monic factors of the earlier ones. The prime
    /// is unlucky, or the first one was, if their shape is not the one learnt.
    pub fn by_blocks(
        &self,
        recipe: &Recipe,
        field: &LaneField,
        factors: &[Vec<u32>],
        block: &mut Grid,
        context: &Context,
    ) -> Result<ElementResidues> {
        let mut echelon = LaneEchelon::new(*field, self.pivots.len()..self.columns());
        // Each thread has a prime of its own.
        let context = &context.on_one_thread();
        for rows in self.rows.chunks(BLOCK) {
            recipe.reduce(field, factors, rows, block, context)?;
            echelon.absorb(&[(block, rows.len())], context)?;
        }
        if echelon.rank() < self.outputs.len() {
            return Err(Error::UnluckyPrime);
        }
        let rows = echelon.finish();
        let gather = |(row, output): (usize, &Row)| {
            let factors: Vec<_> =
                output.columns.iter().map(|&column| echelon.at(row, column)).collect();
            let as_learnt = factors[0] != 0
                && factors.iter().filter(|&&f| f != 0).count() == echelon.length(row);
            if as_learnt { Ok(factors) } else { Err(Error::UnluckyPrime) }
        };
        rows.into_iter().zip(&self.outputs).map(gather).collect()
    }

    /// Reconstructs the new elements over Q from exact inputs, and puts them in the store.
    /// They agree with what `word` has learnt.
    pub fn lift(
        &self,
        recipe: &Recipe,
        word: &WordElimination,
        store: &mut Store,
        context: &Context,
    ) -> Result<()> {
        let work = &|modulo: Modulo| {
            self.by_blocks(recipe, &modulo.field, modulo.factors, modulo.block, context)
        };
        let threads = recipe.threads(context);
        let job = PrimeJob { elements: &recipe.elements, threads, cost: recipe.work(), work };
        let learnt = (word.field, word.factors[self.elements()].to_vec());
        let lifted = store.lift(|| recipe.key.and(&self.outputs), learnt, &job, context)?;
        store.put(self.elements().start, lifted);
        Ok(())
    }
}
