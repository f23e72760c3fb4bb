//! One matrix as the first prime saw it: the useful rows, and the shape of what they yield.

use std::ops::Range;

use super::lift::{Residues, lift};
use super::recipe::{Recipe, Workspace};
use super::store::{Modulo, Store};
use crate::arith::lanes::LaneField;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::f4::{BLOCK, Column, Echelon, Matrix, Row, WordElimination};

pub struct Step {
    /// The useful rows, with only the pivots and columns that they reach.
    pub recipe: Recipe,
    /// The new elements, on the recipe's columns.
    pub outputs: Vec<Row>,
}

impl Step {
    /// Reduces the matrix modulo the first prime. Gives the new supports, on the matrix's columns,
    /// and the step if there are any.
    pub fn learn(
        matrix: &Matrix,
        word: &mut WordElimination,
        context: &Context,
    ) -> Result<(Vec<Vec<Column>>, Option<Self>)> {
        let first = word.factors.len() as Element;
        let (supports, useful) = word.eliminate(matrix.clone(), true)?;
        if useful.is_empty() {
            return Ok((supports, None));
        }
        let mut reached = vec![false; matrix.columns];
        let rows = useful.iter().map(|&row| &matrix.rows[row]);
        rows.clone()
            .flat_map(|row| &row.columns)
            .for_each(|&column| reached[column as usize] = true);
        let mut pivots = Vec::new();
        for (lead, pivot) in matrix.pivots.iter().enumerate() {
            if reached[lead] {
                pivot.columns.iter().for_each(|&column| reached[column as usize] = true);
                pivots.push(pivot);
            }
        }
        let mut columns = 0;
        let numbers: Vec<_> = (reached.iter())
            .map(|&reached| {
                columns += Column::from(reached);
                columns.wrapping_sub(1)
            })
            .collect();
        let renumber = |element, old: &[Column]| Row {
            element,
            columns: old.iter().map(|&c| numbers[c as usize]).collect(),
        };
        let renumber_row = |row: &Row| renumber(row.element, &row.columns);
        let restricted = Matrix {
            pivots: pivots.into_iter().map(renumber_row).collect(),
            rows: rows.map(renumber_row).collect(),
            columns: columns as usize,
            row_by_row: true,
        };
        let outputs =
            (first..).zip(&supports).map(|(element, support)| renumber(element, support)).collect();
        Ok((supports, Some(Self { recipe: Recipe::new(restricted, context)?, outputs })))
    }

    /// The numbers of the new elements.
    pub fn elements(&self) -> Range<usize> {
        let first = self.outputs[0].element as usize;
        first..first + self.outputs.len()
    }

    /// The new elements modulo another prime, whose inputs the workspace has loaded. The prime is
    /// unlucky, or the first one was, if their shape is not the one learnt.
    pub fn replay(
        &self,
        field: &LaneField,
        workspace: &mut Workspace,
        context: &Context,
    ) -> Result<Residues> {
        let free = self.recipe.pivots.len()..self.recipe.columns;
        let mut echelon = Echelon::new(*field, free.clone());
        for rows in self.recipe.rows.chunks(BLOCK) {
            echelon.absorb(self.recipe.reduce(field, rows, workspace, context)?, rows.len());
        }
        if echelon.rank() < self.outputs.len() {
            return Err(Error::UnluckyPrime);
        }
        let non_zero = |entries: &[u32]| entries.iter().filter(|&&entry| entry != 0).count();
        let gather = |(entries, output): (&[u32], &Row)| {
            let factors: Vec<_> =
                output.columns.iter().map(|&c| entries[c as usize - free.start]).collect();
            let as_learnt = factors[0] != 0 && non_zero(&factors) == non_zero(entries);
            if as_learnt { Ok(factors) } else { Err(Error::UnluckyPrime) }
        };
        echelon.finish().zip(&self.outputs).map(gather).collect()
    }

    /// Reconstructs the new elements over Q from exact inputs, and puts them in the store.
    /// They agree with what `word` has learnt.
    pub fn lift(&self, word: &WordElimination, store: &mut Store, context: &Context) -> Result<()> {
        let replay = |mut modulo: Modulo| {
            modulo.load(&self.recipe)?;
            self.replay(&modulo.field, modulo.workspace, context)
        };
        let learnt = (word.field, word.factors[self.elements()].to_vec());
        let lifted = lift(
            learnt,
            &[self.outputs.len()],
            (&replay, self.recipe.threads(context)),
            store,
            context,
        )?;
        store.put(self.elements().start, lifted);
        Ok(())
    }
}
