//! F4's linear algebra modulo a prime below 2^32.
//!
//! Most rows reduce to zero. So we reduce random combinations of all rows instead, until `k` more
//! have been tried than the rank has grown.
//!
//! The chance of a wrong basis: while `j` dimensions are still missing, a uniform combination
//! brings nothing new with probability `p^-j`. The number of such combinations is thus a sum of
//! independent geometric variables, one for each `j`, and reaches `k` with probability at most
//! `p^-k * prod(1/(1 - p^(1-j)), j >= 2) < 4 * p^-k`. The `n`-th matrix takes `p^k >= 2^63 * n^2`,
//! so a whole run errs with probability below `4 * 2^-63 * sum(1/n^2) < 2^-60`, also for p = 2.

use super::plan::{BLOCK, PARALLEL_ENTRIES, Plan};
use super::{Column, Echelon, Elimination, Matrix, Row};
use crate::arith::lanes::{Grid, LANES, LaneField};
use crate::arith::{Field, Integer, Ring};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::convert::Coefficients;

/// A polynomial modulo the prime, made monic, as negated factors: the kernel's form of a reducer.
pub fn monic_factors(lanes: &LaneField, coefficients: &[Integer]) -> Result<Vec<u32>> {
    let field = lanes.field();
    let inverse = field.inv(&field.embed(&coefficients[0])).ok_or(Error::UnluckyPrime)?;
    // A residue is the product of the words with these weights, which needs no division.
    let radix = field.add(&field.reduce(u64::MAX), &1);
    let mut weights = vec![u64::from(lanes.negated_factor(inverse))];
    let residue = |coefficient: &Integer| {
        while 64 * (weights.len() as u64) < coefficient.bits() {
            weights.push(field.mul(&weights[weights.len() - 1], &radix));
        }
        let sum = coefficient.weighted_word_sum(&weights);
        let sum = field.reduce(field.reduce((sum >> 64) as u64) * radix + field.reduce(sum as u64));
        (if coefficient.is_negative() { field.neg(&sum) } else { sum }) as u32
    };
    Ok(coefficients.iter().map(residue).collect())
}

pub struct WordElimination<'a> {
    pub field: LaneField,
    /// The [`monic_factors`] of each element.
    pub factors: Vec<Vec<u32>>,
    matrices: u32,
    random: Random,
    /// One block for each thread, kept from matrix to matrix.
    blocks: Vec<Grid>,
    context: &'a Context,
}

impl<'a> WordElimination<'a> {
    /// Fails if the prime divides the head coefficient of an element.
    pub fn new(field: LaneField, elements: &[Vec<Integer>], context: &'a Context) -> Result<Self> {
        let factors =
            elements.iter().map(|element| monic_factors(&field, element)).collect::<Result<_>>()?;
        Ok(Self {
            field,
            factors,
            matrices: 0,
            random: context.random(),
            blocks: Vec::new(),
            context,
        })
    }

    fn factors_of(&self, element: Element) -> impl Iterator<Item = u32> {
        self.factors[element as usize].iter().copied()
    }

    /// The `k` of the bound above.
    fn surplus(&mut self) -> usize {
        self.matrices += 1;
        let bits = 63.0 + 2.0 * f64::from(self.matrices).log2();
        (bits / (self.field.modulus() as f64).log2()).ceil() as usize
    }

    fn threads_for(&self, plan: &Plan) -> usize {
        if plan.entries() < PARALLEL_ENTRIES { 1 } else { self.context.threads() }
    }

    /// Takes `count` blocks out of the store.
    fn take_blocks(&mut self, count: usize) -> Vec<Grid> {
        (0..count).map(|_| self.blocks.pop().unwrap_or_default()).collect()
    }

    /// Reduces the rows themselves until `rank` is reached, and says which of them raised it.
    fn reduce_rows(
        &mut self,
        pivots: &Plan,
        rows: &[Row],
        columns: usize,
        rank: usize,
        echelon: &mut Echelon,
    ) -> Result<Vec<usize>> {
        let (threads, mut useful, mut next) = (self.threads_for(pivots), Vec::new(), 0);
        let width = rows.len().div_ceil(threads).next_multiple_of(LANES).min(BLOCK);
        while next < rows.len() && echelon.rank() < rank {
            let tasks: Vec<_> = rows[next..].chunks(width).take(threads).collect();
            let blocks = self.take_blocks(tasks.len());
            let reduced =
                self.context.map(tasks.into_iter().zip(blocks), |(rows, mut block)| {
                    block.reset(columns, rows.len());
                    for (lane, row) in rows.iter().enumerate() {
                        row.scatter(&self.factors[row.element as usize], &mut block, lane);
                    }
                    pivots.apply(&self.field, &mut block, self.context)?;
                    Ok((block, rows.len()))
                })?;
            for (block, count) in reduced {
                useful.extend(echelon.absorb(&block, count).into_iter().map(|lane| next + lane));
                next += count;
                self.blocks.push(block);
            }
        }
        Ok(useful)
    }

    /// Reduces random combinations of the rows until `surplus` of them have brought nothing new.
    fn reduce_combinations(
        &mut self,
        pivots: &Plan,
        rows: Vec<Row>,
        columns: usize,
        surplus: usize,
        echelon: &mut Echelon,
    ) -> Result<()> {
        let (count, p, mut combine) = (rows.len(), self.field.modulus() as u32, Plan::default());
        combine.add_combined_rows(
            rows,
            columns,
            |element| self.factors_of(element),
            self.context,
        )?;
        let (threads, mut tried) = (self.threads_for(pivots), 0);
        while tried < echelon.rank() + surplus && echelon.rank() < count {
            // Wide blocks are more efficient, but waste more of the last one.
            let width = (tried / (2 * threads)).clamp(1, BLOCK).next_multiple_of(LANES);
            let tasks: Vec<_> =
                self.take_blocks(threads).into_iter().map(|b| (b, self.random.fork())).collect();
            let reduced = self.context.map(tasks, |(mut block, mut random)| {
                block.reset(columns + count, width);
                block.entries_mut()[columns * width..].fill_with(|| random.u32(..p));
                combine.apply(&self.field, &mut block, self.context)?;
                pivots.apply(&self.field, &mut block, self.context)?;
                Ok(block)
            })?;
            for block in reduced {
                echelon.absorb(&block, width);
                tried += width;
                self.blocks.push(block);
            }
        }
        Ok(())
    }

    /// Reduces the matrix. With `traced`, also says which rows suffice to span the result.
    pub fn eliminate(
        &mut self,
        matrix: Matrix,
        traced: bool,
    ) -> Result<(Vec<Vec<Column>>, Vec<usize>)> {
        let Matrix { pivots, rows, columns, row_by_row } = matrix;
        let (field, free, mut plan) = (self.field, pivots.len()..columns, Plan::default());
        plan.add_pivots(pivots, columns, |element| self.factors_of(element), self.context)?;
        let (surplus, mut echelon) = (self.surplus(), Echelon::new(field, free.clone()));
        let mut useful = Vec::new();
        if row_by_row || rows.len() <= surplus + if traced { 2 * BLOCK } else { 2 * LANES } {
            useful = self.reduce_rows(&plan, &rows, columns, free.len(), &mut echelon)?;
        } else if traced {
            // Knowing the rank, we can stop at the last useful row.
            self.reduce_combinations(&plan, rows.clone(), columns, surplus, &mut echelon)?;
            let rank = std::mem::replace(&mut echelon, Echelon::new(field, free)).rank();
            useful = self.reduce_rows(&plan, &rows, columns, rank, &mut echelon)?;
        } else {
            self.reduce_combinations(&plan, rows, columns, surplus, &mut echelon)?;
        }
        drop(plan);
        let (supports, factors): (Vec<_>, Vec<_>) = echelon.into_sparse().into_iter().unzip();
        self.factors.extend(factors);
        Ok((supports, useful))
    }
}

impl Row {
    /// Writes the row, with these entries, into one lane of a block.
    pub fn scatter(&self, entries: &[u32], block: &mut Grid, lane: usize) {
        for (&column, &entry) in self.columns.iter().zip(entries) {
            block[column as usize][lane] = entry;
        }
    }
}

impl Elimination for WordElimination<'_> {
    fn echelon(&mut self, matrix: Matrix) -> Result<Vec<Vec<Column>>> {
        Ok(self.eliminate(matrix, false)?.0)
    }

    fn coefficients(&self, element: Element) -> Coefficients {
        let values = self.factors_of(element).map(|factor| self.field.value_of_negated(factor));
        Coefficients::Numbers(values.map(|value| Integer::small(value as i64)).collect())
    }
}
