//! F4's linear algebra modulo a prime below 2^32.
//!
//! Most rows reduce to zero. So we reduce random combinations of all rows instead, until `k` more
//! have been tried than the rank has grown.
//!
//! The chance of a wrong basis: while `j` dimensions are still missing, a uniform combination
//! brings nothing new with probability `p^-j`. The number of such combinations is thus a sum of
//! independent geometric variables, one for each `j`, and reaches `k` with probability at most
//! `p^-k * prod(1/(1 - p^(1-j)), j >= 2) < 4 * p^-k`. The `n`-th matrix takes `p^k >= 8 * n^2 / e`,
//! for the run's share `e` of the session's chance of error. So the run errs with probability below
//! `e * sum(1/n^2) / 2 < e`, also for p = 2. This holds for every input, since the combinations come from
//! the operating system.

use std::ops::Range;

use rand::distributions::{Distribution, Uniform};

use super::plan::{BLOCK, Plan, Rows};
use super::sparse::MonicRow;
use super::{Column, Elimination, MacaulayMatrix, MatrixSize, Row, narrow, sparse};
use crate::arith::lanes::{Grid, LANES, LaneField};
use crate::arith::{FieldOps, Integer, RingOps};
use crate::context::{Context, Key, Unpredictable, fork};
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::convert::CoefficientList;
use crate::groebner::derivative::Derivation;
use crate::linear::LaneEchelon;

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

/// Below this many entries, waking another thread costs more than it gains.
const PARALLEL_ENTRIES: usize = 1 << 15;

/// A smaller matrix is reduced sooner than its result is recorded.
const RECORDED_ENTRIES: usize = 1 << 17;

/// The plan of a smaller matrix stays in cache, and costs no more than a narrow pass. Tests have only small ones.
const NARROW_ENTRIES: usize = if cfg!(test) { 1 } else { 1 << 19 };

/// A matrix has almost no density if fewer than one in so many of its places hold an entry.
const SPARSE: usize = 200;

/// What a caller wants of an elimination.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Aim {
    /// The new rows.
    Span,
    /// Also the rows that they come from.
    UsefulRows,
    /// Both, with no help from chance.
    Certainty,
}

/// The pivots or the rows of a matrix. Their plan is made when the first block needs it.
struct Stage {
    numbers: Range<usize>,
    /// Where their multipliers start in a block.
    line: usize,
    plan: Option<Plan>,
}

impl Stage {
    fn new(numbers: Range<usize>, line: usize) -> Self {
        Self { numbers, line, plan: None }
    }
}

pub struct WordElimination<'a> {
    pub field: LaneField,
    /// The [`monic_factors`] of each element.
    pub factors: Vec<Vec<u32>>,
    /// How many matrices were reduced by random combinations, and the run's share of the error in bits.
    matrices: u32,
    share: Option<f64>,
    /// A hash of the first elements and of the matrices so far, if the context keeps records.
    history: Key,
    /// The ranks of the last matrix and of the one before it.
    last_rank: usize,
    earlier_rank: usize,
    /// Drawn when a matrix first has enough rows to need it.
    random: Option<Unpredictable>,
    /// One block for each thread, kept from matrix to matrix.
    blocks: Vec<Grid>,
    context: &'a Context,
}

impl<'a> WordElimination<'a> {
    /// Fails if the prime divides the head coefficient of an element.
    pub fn new(field: LaneField, elements: &[Vec<Integer>], context: &'a Context) -> Result<Self> {
        let factors: Vec<_> =
            elements.iter().map(|element| monic_factors(&field, element)).collect::<Result<_>>()?;
        Ok(Self {
            history: if context.keeps_records() {
                Key::of(&(field.modulus(), &factors))
            } else {
                Key::default()
            },
            field,
            factors,
            matrices: 0,
            share: None,
            last_rank: 0,
            earlier_rank: 0,
            random: None,
            blocks: Vec::new(),
            context,
        })
    }

    /// The `k` of the bound above.
    fn surplus(&mut self) -> usize {
        self.matrices += 1;
        let share = *self.share.get_or_insert_with(|| self.context.share_of_error());
        let bits = share + 3.0 + 2.0 * f64::from(self.matrices).log2();
        (bits / (self.field.modulus() as f64).log2()).ceil() as usize
    }

    /// How many blocks to reduce side by side, if so many `lanes` are wanted. Narrow blocks are
    /// slow, so a thread had better make the plan, while that is still to do.
    fn blocks_at_once(&self, pivots: &Stage, lanes: usize) -> usize {
        match &pivots.plan {
            Some(plan) if plan.entries() < PARALLEL_ENTRIES => 1,
            Some(_) => self.context.threads(),
            None => (lanes / (2 * LANES)).clamp(1, self.context.threads()),
        }
    }

    /// Makes a block from each item, and takes it through the stages.
    fn reduce_blocks<T: Send>(
        &mut self,
        matrix: &MacaulayMatrix,
        items: Vec<T>,
        fill: impl Fn(T, &[Vec<u32>], &mut Grid) + Sync,
        stages: &mut [&mut Stage],
    ) -> Result<Vec<Grid>> {
        let (field, factors, context) = (&self.field, &self.factors[..], self.context);
        let blocks = std::iter::repeat_with(|| self.blocks.pop().unwrap_or_default());
        let made = stages.iter().take_while(|stage| stage.plan.is_some()).count();
        let mut blocks = context.map(items.into_iter().zip(blocks), |(item, mut block)| {
            fill(item, factors, &mut block);
            for plan in stages[..made].iter().flat_map(|stage| &stage.plan) {
                plan.apply(field, factors, &mut block, context)?;
            }
            Ok(block)
        })?;
        for Stage { numbers, line, plan } in stages[made..].iter_mut().map(|stage| &mut **stage) {
            debug_assert!(plan.is_none());
            let lines = (*line..).zip(numbers.clone().map(|n| matrix.length(n))).collect();
            let get = &|part: Range<usize>| {
                matrix.get(numbers.start + part.start..numbers.start + part.end)
            };
            let (rows, blocks) = (Rows { lines, get }, &mut blocks[..]);
            *plan = Some(Plan::applied(rows, &matrix.sequence, (field, factors), blocks, context)?);
        }
        Ok(blocks)
    }

    /// Reduces the rows themselves until `rank` is reached, and says which of them raised it.
    fn reduce_rows(
        &mut self,
        matrix: &MacaulayMatrix,
        pivots: &mut Stage,
        rank: usize,
        echelon: &mut LaneEchelon,
    ) -> Result<Vec<usize>> {
        let (mut rest, mut useful) = (matrix.rows(), Vec::new());
        while !rest.is_empty() && echelon.rank() < rank {
            let (count, done) =
                (self.blocks_at_once(pivots, rest.len()), rest.start - matrix.rows().start);
            let width = rest.len().div_ceil(count).next_multiple_of(LANES).min(self.field.strip());
            let part = |start: usize| start..rest.end.min(start + width);
            let parts: Vec<_> = rest.clone().step_by(width).map(part).take(count).collect();
            let fill = |part, factors: &[Vec<u32>], block: &mut Grid| {
                scatter(&matrix.get(part), factors, matrix.columns(), block);
            };
            let blocks = self.reduce_blocks(matrix, parts.clone(), fill, &mut [pivots])?;
            let filled: Vec<_> = blocks.iter().zip(parts.iter().map(Range::len)).collect();
            let raised = echelon.absorb(&filled, self.context)?;
            useful.extend(raised.into_iter().map(|lane| done + lane));
            rest.start += count * width;
            self.blocks.extend(blocks);
        }
        Ok(useful)
    }

    /// The lanes of a [`narrow`] pass, if one is likely to find the whole rank and the `surplus`.
    fn narrow_lanes(&self, matrix: &MacaulayMatrix, surplus: usize) -> Option<usize> {
        let (rank, rows) = (self.last_rank, matrix.rows().len());
        // A rank that falls is expected to go on falling at half the rate.
        let expected = if rank < self.earlier_rank {
            rank * (rank + self.earlier_rank) / (2 * self.earlier_rank)
        } else {
            rank
        };
        let lanes = rows.min(expected + surplus).next_multiple_of(8);
        let suits = self.field.modulus().ilog2() < narrow::MAX_BITS && !matrix.keeps_heads;
        // Where the rows are short, a wide line for each column would outweigh the plan.
        let MatrixSize { entries, columns, .. } = matrix.size();
        let most = if entries > 64 * columns { 32 } else { 16 };
        (suits && lanes <= most && entries >= NARROW_ENTRIES).then_some(lanes)
    }

    /// Reduces random combinations of the rows until [`Self::surplus`] of them have brought nothing new.
    fn reduce_combinations(
        &mut self,
        matrix: &MacaulayMatrix,
        pivots: &mut Stage,
        echelon: &mut LaneEchelon,
    ) -> Result<()> {
        let (columns, rows, surplus) = (matrix.columns(), matrix.rows().len(), self.surplus());
        let mut tried = 0;
        if let Some(lanes) = self.narrow_lanes(matrix, surplus) {
            let random = self.random.get_or_insert_with(|| self.context.unpredictable());
            let reduce = match lanes {
                8 => narrow::reduced_combinations::<8>,
                16 => narrow::reduced_combinations::<16>,
                24 => narrow::reduced_combinations::<24>,
                _ => narrow::reduced_combinations::<32>,
            };
            self.blocks.clear();
            let block = reduce(matrix, (&self.field, &self.factors), random, self.context)?;
            echelon.absorb(&[(&block, lanes)], self.context)?;
            tried = lanes;
        }
        let uniform = Uniform::new(0, self.field.modulus() as u32);
        // The multipliers of the rows are in the lines that follow the columns.
        let mut combine = Stage::new(matrix.rows(), columns);
        while tried < echelon.rank() + surplus && echelon.rank() < rows {
            // Wide blocks are more efficient, but waste more of the last one. Ranks change slowly.
            let expected = (self.last_rank.min(rows / 2) * 3 / 4).saturating_sub(tried);
            let lanes = expected.max(tried / 2);
            let count = self.blocks_at_once(pivots, lanes);
            let width = (lanes / count).clamp(LANES, self.field.strip()) / LANES * LANES;
            let random = self.random.get_or_insert_with(|| self.context.unpredictable());
            let sources = (0..count).map(|_| fork(random)).collect();
            let fill = |mut random: Unpredictable, _: &[Vec<u32>], block: &mut Grid| {
                block.reset(columns + rows, width);
                block.entries_mut()[columns * width..].fill_with(|| uniform.sample(&mut random));
            };
            let blocks = self.reduce_blocks(matrix, sources, fill, &mut [&mut combine, pivots])?;
            let filled: Vec<_> = blocks.iter().map(|block| (block, width)).collect();
            echelon.absorb(&filled, self.context)?;
            tried += count * width;
            self.blocks.extend(blocks);
        }
        Ok(())
    }

    /// Reduces the matrix, and gives the new supports. Except for [`Aim::Span`], also says which
    /// rows suffice to span them.
    pub fn eliminate(
        &mut self,
        matrix: &MacaulayMatrix,
        aim: Aim,
    ) -> Result<(Vec<Vec<Column>>, Vec<usize>)> {
        let (basis, known) = (matrix.basis(), self.factors.len() as Element);
        for element in known..basis.elements().end {
            let derive = |derivation: &Derivation, source: &[u32]| {
                Ok(derivation.of_residues(self.field.field(), source))
            };
            basis.derivatives.derivations.supply(element, &mut self.factors, derive)?;
        }
        let context = self.context;
        if context.keeps_records() {
            self.history = self.history.and(&(matrix.key(), aim));
        }
        let (key, size) = (self.history, matrix.size());
        let is_sparse = size.entries * SPARSE < (size.pivots + size.rows) * size.columns;
        let (rows, useful) = match context.keeps_records() && size.entries >= RECORDED_ENTRIES {
            true => context.remembered(|| key, |_| self.new_rows(matrix, aim))?,
            false => self.new_rows(matrix, aim)?,
        };
        if is_sparse {
            // The next matrix may well do without blocks, and they would be its largest part.
            self.blocks.clear();
        }
        (self.earlier_rank, self.last_rank) = (self.last_rank, rows.len());
        let (supports, factors): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        self.factors.extend(factors);
        Ok((supports, useful))
    }

    fn new_rows(
        &mut self,
        matrix: &MacaulayMatrix,
        aim: Aim,
    ) -> Result<(Vec<MonicRow>, Vec<usize>)> {
        if let Some(found) = sparse::eliminate(matrix, self.field, &self.factors, self.context)? {
            return Ok(found);
        }
        let (field, free) = (self.field, matrix.pivots..matrix.columns());
        let (mut pivots, mut echelon) =
            (Stage::new(0..matrix.pivots, 0), LaneEchelon::new(field, free.clone()));
        let few = (64 / self.field.modulus().ilog2()) as usize
            + if aim == Aim::Span { 2 * LANES } else { 2 * BLOCK };
        let mut useful = Vec::new();
        let is_narrow = aim == Aim::Span && self.narrow_lanes(matrix, 8).is_some();
        if aim == Aim::Certainty || matrix.keeps_heads || matrix.rows().len() <= few && !is_narrow {
            useful = self.reduce_rows(matrix, &mut pivots, free.len(), &mut echelon)?;
        } else {
            self.reduce_combinations(matrix, &mut pivots, &mut echelon)?;
            if aim == Aim::UsefulRows {
                // Knowing the rank, we can stop at the last useful row.
                let rank = std::mem::replace(&mut echelon, LaneEchelon::new(field, free)).rank();
                useful = self.reduce_rows(matrix, &mut pivots, rank, &mut echelon)?;
            }
        }
        drop(pivots);
        Ok((echelon.into_sparse(self.context)?, useful))
    }
}

/// Makes `block` hold the rows, one in each lane, given the factors of their elements.
pub fn scatter(rows: &[Row], factors: &[Vec<u32>], columns: usize, block: &mut Grid) {
    block.reset(columns, rows.len());
    let (width, entries) = (block.width(), block.entries_mut());
    for (lane, row) in rows.iter().enumerate() {
        for (&column, &factor) in row.columns.iter().zip(&factors[row.element as usize]) {
            entries[column as usize * width + lane] = factor;
        }
    }
}

impl Elimination for WordElimination<'_> {
    fn echelon(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>> {
        Ok(self.eliminate(matrix, Aim::Span)?.0)
    }

    fn release(&mut self, element: Element) {
        self.factors[element as usize] = Vec::new();
    }

    fn coefficients(&self, element: Element) -> CoefficientList {
        CoefficientList::of_monic_factors(&self.field, &self.factors[element as usize])
    }
}
