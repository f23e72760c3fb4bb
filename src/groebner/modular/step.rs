//! One matrix as the first prime saw it: the useful rows, and the shape of what they yield.

use std::ops::Range;

use super::Residues;
use super::recipe::Recipe;
use super::store::{Job, Modulo, Store};
use crate::arith::lanes::{Grid, LaneField};
use crate::context::{Context, Key};
use crate::error::{Error, Result};
use crate::groebner::f4::{Aim, BLOCK, Column, Echelon, Matrix, Row, WordElimination};
use crate::groebner::statistics::current_round;

pub struct Step {
    /// The useful rows, with only the pivots and columns that they reach.
    pub recipe: Recipe,
    /// The new elements, on the recipe's columns.
    pub outputs: Vec<Row>,
    /// Its place in the statistics.
    pub round: usize,
}

impl Step {
    /// Reduces the matrix modulo the first prime. Gives the new supports, on the matrix's columns,
    /// and the step if there are any.
    pub fn learn(
        matrix: &mut Matrix,
        word: &mut WordElimination,
        context: &Context,
    ) -> Result<(Vec<Vec<Column>>, Option<Self>)> {
        let (first, sequence) = (matrix.basis().elements().end, matrix.sequence.clone());
        matrix.spell_out(context)?;
        let (supports, useful) = word.eliminate(matrix, Aim::UsefulRows)?;
        if useful.is_empty() {
            return Ok((supports, None));
        }
        debug_assert_eq!(useful.len(), supports.len());
        let (all_pivots, all_rows) = matrix.spell_out(context)?;
        let (rows, mut pivots) = (useful.iter().map(|&row| &all_rows[row]), Vec::new());
        let mut reached = vec![false; sequence.len()];
        rows.clone()
            .flat_map(|row| &row.columns)
            .for_each(|&column| reached[column as usize] = true);
        for (lead, pivot) in all_pivots.iter().enumerate() {
            if reached[lead] {
                pivot.columns.iter().for_each(|&column| reached[column as usize] = true);
                pivots.push(pivot);
            }
        }
        let count = |next: &mut Column, &reached: &bool| {
            Some(std::mem::replace(next, *next + Column::from(reached)))
        };
        let numbers: Vec<_> = reached.iter().scan(0, count).collect();
        let renumber = |element, old: &[Column]| Row {
            element,
            columns: old.iter().map(|&c| numbers[c as usize]).collect(),
        };
        let renumber_row = |row: &Row| renumber(row.element, &row.columns);
        let pivots: Vec<_> = pivots.into_iter().map(renumber_row).collect();
        let sequence = sequence
            .iter()
            .filter(|&&c| reached[c as usize])
            .map(|&c| numbers[c as usize])
            .collect();
        let recipe = Recipe::new(&pivots, rows.map(renumber_row).collect(), sequence, context)?;
        let outputs =
            (first..).zip(&supports).map(|(element, support)| renumber(element, support)).collect();
        Ok((supports, Some(Self { recipe, outputs, round: current_round(context) })))
    }

    pub fn key(&self) -> Key {
        self.recipe.key.and(&self.outputs)
    }

    /// The numbers of the new elements.
    pub fn elements(&self) -> Range<usize> {
        let first = self.outputs[0].element as usize;
        first..first + self.outputs.len()
    }

    /// The new elements modulo another prime, given the monic factors of the earlier ones. The prime
    /// is unlucky, or the first one was, if their shape is not the one learnt.
    pub fn replay(
        &self,
        field: &LaneField,
        factors: &[Vec<u32>],
        block: &mut Grid,
        context: &Context,
    ) -> Result<Residues> {
        let mut echelon = Echelon::new(*field, self.recipe.pivots.len()..self.recipe.columns());
        // Each thread has a prime of its own.
        let context = &context.on_one_thread();
        for rows in self.recipe.rows.chunks(BLOCK) {
            self.recipe.reduce(field, factors, rows, block, context)?;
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
    pub fn lift(&self, word: &WordElimination, store: &mut Store, context: &Context) -> Result<()> {
        let work =
            &|modulo: Modulo| self.replay(&modulo.field, modulo.factors, modulo.block, context);
        let (recipe, threads) = (&self.recipe, self.recipe.threads(context));
        let job = Job { elements: &recipe.elements, threads, cost: recipe.work(), work };
        let learnt = (word.field, word.factors[self.elements()].to_vec());
        let lifted = store.lift(|| self.key(), learnt, &[self.outputs.len()], &job, context)?;
        store.put(self.elements().start, lifted);
        Ok(())
    }
}
