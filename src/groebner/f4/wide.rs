//! F4's linear algebra modulo a prime between 2^32 and 2^63.
//!
//! It follows the plans and the random combinations of the `word` module. Four combinations that bring nothing
//! new more than meet the bound given there.

use std::ops::Range;

use rand::Rng;

use super::{Column, Elimination, MacaulayMatrix, Plan, Rows};
use crate::arith::{DenseRing, PrimeField, RingOps, WIDE_LANES, WideFactor, WideField};
use crate::context::{Context, fork};
use crate::error::Result;
use crate::groebner::basis::Element;
use crate::groebner::convert::CoefficientList;
use crate::linear::WideEchelon;

const SURPLUS: usize = 4;

pub struct WideElimination<'a> {
    field: WideField,
    /// The monic factors of each element.
    factors: Vec<Vec<WideFactor>>,
    context: &'a Context,
}

impl<'a> WideElimination<'a> {
    pub fn new(
        field: PrimeField,
        coefficients: Vec<CoefficientList>,
        context: &'a Context,
    ) -> Self {
        let wide = WideField::new(field);
        let factors = |element: CoefficientList| {
            wide.monic_factors(&field.embed_all(&element.into_numbers()))
        };
        Self { field: wide, factors: coefficients.into_iter().map(factors).collect(), context }
    }

    fn plan(&self, matrix: &MacaulayMatrix, numbers: Range<usize>, line: usize) -> Result<Plan> {
        let (lines, mut plan) =
            ((line..).zip(numbers.clone().map(|n| matrix.length(n))).collect(), Plan::default());
        let get =
            &|part: Range<usize>| matrix.get(numbers.start + part.start..numbers.start + part.end);
        plan.add(Rows { lines, get }, &matrix.sequence, self.context)?;
        Ok(plan)
    }
}

impl Elimination for WideElimination<'_> {
    fn echelon(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>> {
        let (columns, rows, first, context) =
            (matrix.columns(), matrix.rows().len(), matrix.pivots, self.context);
        let plans = [self.plan(matrix, matrix.rows(), columns)?, self.plan(matrix, 0..first, 0)?];
        let (mut new, mut tried, mut random) =
            (WideEchelon::new(self.field), 0, context.unpredictable());
        while tried < new.rank() + SURPLUS && new.rank() < rows {
            let sources: Vec<_> = (0..context.threads()).map(|_| fork(&mut random)).collect();
            let blocks = context.map(sources, |mut random| {
                let mut block = vec![[0; WIDE_LANES]; columns + rows];
                block[columns..]
                    .as_flattened_mut()
                    .fill_with(|| random.gen_range(0..self.field.field.modulus()));
                plans.iter().try_for_each(|plan| {
                    plan.apply_wide(&self.field, &self.factors, &mut block, context)
                })?;
                let row =
                    |lane: usize| block[first..columns].iter().map(|line| line[lane]).collect();
                Ok((0..WIDE_LANES).map(row).collect::<Vec<Vec<u64>>>())
            })?;
            tried += WIDE_LANES * blocks.len();
            new.absorb(blocks.into_iter().flatten().collect(), context)?;
        }
        let (wide, mut supports) = (&self.field, Vec::new());
        for (places, entries) in new.into_sparse() {
            supports.push(places.into_iter().map(|place| place + first as Column).collect());
            self.factors.push(entries.iter().map(|c| wide.factor(wide.field.neg(c))).collect());
        }
        Ok(supports)
    }

    fn coefficients(&self, element: Element) -> CoefficientList {
        let factors = self.factors[element as usize].iter();
        CoefficientList::Numbers(
            factors.map(|factor| self.field.field.neg(&factor.value()).into()).collect(),
        )
    }

    fn release(&mut self, element: Element) {
        self.factors[element as usize] = Vec::new();
    }
}
