//! F4's linear algebra modulo a prime between 2^32 and 2^63.
//!
//! It follows the plans and the random combinations of the `word` module, with a few rows at a time in
//! scalar registers. Four combinations that bring nothing new more than meet the bound given there.

use std::collections::BTreeMap;
use std::ops::Range;

use rand::Rng;

use super::{Column, Elimination, Matrix, Plan, Rows};
use crate::arith::{DenseRing, PrimeField, WideField};
use crate::context::{Context, fork};
use crate::error::Result;
use crate::groebner::basis::Element;
use crate::groebner::convert::Coefficients;

/// The rows in a block. Their sums take two registers each.
const WIDTH: usize = 4;
const SURPLUS: usize = 4;

pub struct WideElimination<'a> {
    field: WideField,
    /// The monic factors of each element.
    factors: Vec<Vec<u64>>,
    context: &'a Context,
}

/// The monic factors of the new rows from their leading column on, by that column.
type NewRows = BTreeMap<usize, Vec<u64>>;

impl<'a> WideElimination<'a> {
    pub fn new(field: PrimeField, coefficients: Vec<Coefficients>, context: &'a Context) -> Self {
        let wide = WideField::new(field);
        let factors =
            |element: Coefficients| wide.monic_factors(&field.embed_all(&element.into_numbers()));
        Self { field: wide, factors: coefficients.into_iter().map(factors).collect(), context }
    }

    /// Clears the leading columns of the new rows in a row that starts at `first`. Gives the first column
    /// that is left, and the monic factors from there on.
    fn cleared(&self, first: usize, row: &[u64], new: &NewRows) -> Option<(usize, Vec<u64>)> {
        let (field, mut added) = (&self.field, 0);
        let mut sums: Vec<_> = row.iter().copied().map(WideField::start).collect();
        for (&lead, factors) in new.range(first..) {
            let rest = &mut sums[lead - first..];
            let multiplier = u128::from(field.finish(field.fold(rest[0])));
            if multiplier != 0 {
                rest.iter_mut()
                    .zip(factors)
                    .for_each(|(sum, &factor)| *sum += multiplier * u128::from(factor));
                added += 1;
            }
            if added == field.run {
                sums.iter_mut().for_each(|sum| *sum = field.fold(*sum));
                added = 0;
            }
        }
        let entries: Vec<_> = sums.into_iter().map(|sum| field.finish(field.fold(sum))).collect();
        let lead = entries.iter().position(|&entry| entry != 0)?;
        Some((first + lead, field.monic_factors(&entries[lead..])))
    }

    fn plan(&self, matrix: &Matrix, numbers: Range<usize>, line: usize) -> Result<Plan> {
        let (lines, mut plan) =
            ((line..).zip(numbers.clone().map(|n| matrix.length(n))).collect(), Plan::default());
        let get =
            &|part: Range<usize>| matrix.get(numbers.start + part.start..numbers.start + part.end);
        plan.add(Rows { lines, get }, &matrix.sequence, self.context)?;
        Ok(plan)
    }
}

impl Elimination for WideElimination<'_> {
    fn echelon(&mut self, matrix: &mut Matrix) -> Result<Vec<Vec<Column>>> {
        let (columns, rows, first, context) =
            (matrix.columns(), matrix.rows().len(), matrix.pivots, self.context);
        let plans = [self.plan(matrix, matrix.rows(), columns)?, self.plan(matrix, 0..first, 0)?];
        let (mut new, mut tried, mut random) = (NewRows::new(), 0, context.unpredictable());
        while tried < new.len() + SURPLUS && new.len() < rows {
            let sources: Vec<_> = (0..context.threads()).map(|_| fork(&mut random)).collect();
            let blocks = context.map(sources, |mut random| {
                let mut block = vec![[0; WIDTH]; columns + rows];
                block[columns..]
                    .as_flattened_mut()
                    .fill_with(|| random.gen_range(0..self.field.field.modulus()));
                plans.iter().try_for_each(|plan| {
                    plan.apply_wide(&self.field, &self.factors, &mut block, context)
                })?;
                Ok(block)
            })?;
            for (block, lane) in
                blocks.iter().flat_map(|block| (0..WIDTH).map(move |lane| (block, lane)))
            {
                let row: Vec<_> = block[first..columns].iter().map(|line| line[lane]).collect();
                new.extend(self.cleared(first, &row, &new));
                tried += 1;
            }
        }
        let mut reduced = NewRows::new();
        while let Some((lead, row)) = new.pop_last() {
            context.check()?;
            reduced.extend(self.cleared(lead, &row, &reduced));
        }
        let sparse = |(lead, row): (usize, Vec<u64>)| {
            (lead as Column..).zip(row).filter(|term| term.1 != 0).unzip()
        };
        let (supports, factors): (Vec<_>, Vec<Vec<u64>>) = reduced.into_iter().map(sparse).unzip();
        self.factors.extend(factors);
        Ok(supports)
    }

    fn coefficients(&self, element: Element) -> Coefficients {
        let factors = self.factors[element as usize].iter();
        Coefficients::Numbers(
            factors.map(|&factor| self.field.value_of_negated(factor).into()).collect(),
        )
    }

    fn release(&mut self, element: Element) {
        self.factors[element as usize] = Vec::new();
    }
}
