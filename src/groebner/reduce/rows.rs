//! F4's elimination over any domain, one sparse row at a time.
//!
//! Each row is reduced by the pivots, as Buchberger's algorithm would reduce it, and then by the
//! new rows. Over Q this is the "F4-flavoured Buchberger algorithm" of Risa/Asir.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::accumulator::PlacedTerms;
use super::domain::Domain;
use super::reducer::DomainSide;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::f4::{Column, Row};

/// The new rows by leading column, each with the number of the row that it came from.
type NewRows<D> = BTreeMap<Column, (usize, PlacedTerms<D>)>;

impl<D: Domain> DomainSide<D> {
    /// The reduced echelon form of the remainders of `rows`. The new rows are inter-reduced after
    /// `every` so many, which keeps their coefficients small, and at the end.
    pub fn echelon(
        &mut self,
        pivots: &[Row],
        rows: &[&Row],
        every: usize,
        context: &Context,
    ) -> Result<Vec<(usize, PlacedTerms<D>)>> {
        let mut new = NewRows::<D>::new();
        for (number, row) in rows.iter().enumerate() {
            self.accumulator.load(&row.columns, &self.coefficients[row.element as usize]);
            if let Some(terms) = self.reduce_row(pivots, &new, context)? {
                new.insert(terms.0[0], (number, terms));
                if new.len().is_multiple_of(every) {
                    self.back_substitute(pivots, &mut new, context)?;
                }
            }
        }
        self.back_substitute(pivots, &mut new, context)?;
        Ok(new.into_values().collect())
    }

    /// The remainder of `row` by the `reducer` of each column, in the sequence of the columns' `places`. Without
    /// `tails`, it stops at the first term that has none.
    pub fn row_remainder<'r>(
        &mut self,
        row: &Row,
        reducer: impl Fn(Column) -> Option<&'r Row>,
        places: &[u32],
        tails: bool,
        context: &Context,
    ) -> Result<Option<PlacedTerms<D>>> {
        let (Self { accumulator, coefficients }, mut heap) = (self, BinaryHeap::new());
        accumulator.load(&row.columns, &coefficients[row.element as usize]);
        loop {
            let waiting =
                accumulator.fresh.drain(..).filter(|&column| !tails || reducer(column).is_some());
            heap.extend(waiting.map(|column| Reverse((places[column as usize], column))));
            let Some(Reverse((_, column))) = heap.pop() else { break };
            if accumulator.holds(column) {
                let Some(Row { element, columns }) = reducer(column) else { break };
                context.spend(accumulator.eliminate(columns, &coefficients[*element as usize])?)?;
            }
        }
        accumulator
            .finish(|columns| columns.sort_unstable_by_key(|&column| places[column as usize]))
    }

    fn back_substitute(
        &mut self,
        pivots: &[Row],
        new: &mut NewRows<D>,
        context: &Context,
    ) -> Result<()> {
        let leads: Vec<_> = new.keys().rev().copied().collect();
        for lead in leads {
            let (number, (columns, coefficients)) = &new[&lead];
            if columns[1..].iter().any(|column| new.contains_key(column)) {
                self.accumulator.load(columns, coefficients);
                self.accumulator.fresh.swap_remove(0); // the head stays
                let reduced =
                    self.reduce_row(pivots, new, context)?.map(|terms| (lead, (*number, terms)));
                new.extend(reduced);
            }
        }
        Ok(())
    }

    /// Reduces the accumulator's fresh terms from left to right.
    fn reduce_row(
        &mut self,
        pivots: &[Row],
        new: &NewRows<D>,
        context: &Context,
    ) -> Result<Option<PlacedTerms<D>>> {
        let reducible =
            |column: &Column| (*column as usize) < pivots.len() || new.contains_key(column);
        let mut heap = BinaryHeap::new();
        loop {
            heap.extend(self.accumulator.fresh.drain(..).filter(reducible).map(Reverse));
            let Some(Reverse(column)) = heap.pop() else { break };
            if self.accumulator.holds(column) {
                let (columns, coefficients) = match pivots.get(column as usize) {
                    Some(pivot) => (&pivot.columns, &self.coefficients[pivot.element as usize]),
                    None => (&new[&column].1.0, &new[&column].1.1),
                };
                context.spend(self.accumulator.eliminate(columns, coefficients)?)?;
            }
        }
        self.accumulator.finish(<[Column]>::sort_unstable)
    }
}
