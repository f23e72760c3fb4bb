//! The values of a linear functional at the powers of a linear form, and at their multiples by each
//! variable.
//!
//! Each step multiplies the functional by the transposed matrix of the form. The matrix is never
//! changed, so its many unit columns cost nothing, and modulo a small prime the full ones go through
//! the lane kernel.

use super::multiplication::NormalFormTable;
use super::vector::{MultiplicationColumn, ResidueVectors};
use super::{FiniteAlgebra, MonomialPlace, Origin};
use crate::arith::lanes::{FactorSource, Grid, LaneField, SumRange, Sums};
use crate::arith::{DenseRing, Integer, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::factor::{FiniteField, representative};
use crate::poly::Dense;

/// A single entry costs about as much as this many of a full column.
const SPARSE: usize = 24;

/// First the sequence of the powers, twice as long as the dimension; then one for each variable.
pub type Sequences<K> = Vec<Dense<K>>;

pub fn sequences<K: FiniteField>(
    algebra: &FiniteAlgebra,
    form: &[Integer],
    functional: Dense<K>,
    field: &K,
    context: &Context,
) -> Result<Sequences<K>> {
    let Some(lanes) = field.order().as_small().and_then(|p| LaneField::new(p as u64)) else {
        return plainly(algebra, form, functional, field, context);
    };
    let word = |c| representative(field, c).as_small().unwrap_or(0) as u32;
    let words = Transposed::new(algebra, form, lanes, context)?
        .sequences(functional.iter().map(word).collect(), context)?;
    Ok(words
        .iter()
        .map(|sequence| sequence.iter().map(|&c| field.embed(&c.into())).collect())
        .collect())
}

/// Over any finite field.
fn plainly<K: FiniteField>(
    algebra: &FiniteAlgebra,
    form: &[Integer],
    mut functional: Dense<K>,
    field: &K,
    context: &Context,
) -> Result<Sequences<K>> {
    let (mut multiplier, dimension) =
        (NormalFormTable::new(algebra, ResidueVectors(field), context), algebra.dimension());
    let variables = (0..algebra.nvars()).map(|v| multiplier.monomial(&algebra.power(v, 1)));
    let variables = variables.collect::<Result<Vec<_>>>()?;
    let mut sequences = vec![Vec::new(); 1 + variables.len()];
    for step in 0..2 * dimension {
        context.spend(dimension.pow(2) as u64)?;
        sequences[0].push(functional[0].clone());
        for (sequence, variable) in
            sequences[1..].iter_mut().zip(&variables).filter(|_| step < dimension)
        {
            sequence.push(field.dot(&functional, variable));
        }
        let mut next = vec![field.zero(); dimension];
        for (variable, c) in
            field.embed_all(form).iter().enumerate().filter(|(_, c)| !field.is_zero(c))
        {
            for (position, column) in multiplier.matrix(variable)? {
                let value = match column {
                    MultiplicationColumn::Unit(target) => functional[target].clone(),
                    MultiplicationColumn::Full(vector) => field.dot(&functional, vector),
                };
                field.add_product(&mut next[position], &value, c);
            }
        }
        functional = next;
    }
    Ok(sequences)
}

/// The map from a functional to the next one, followed by its values at the variables.
struct Transposed {
    lanes: LaneField,
    outputs: usize,
    /// Outputs that are just an entry of the functional, each with that entry's position.
    copies: Vec<(u32, u32)>,
    /// Outputs that are short sums, each with the positions and coefficients of its terms.
    sums: Vec<(u32, Vec<(u32, u32)>)>,
    /// The other outputs, as many at a time as the kernel takes. Each has a column of factors in the
    /// grid, whose last row receives the sums.
    slabs: Vec<(Vec<usize>, Grid)>,
}

impl Transposed {
    fn new(
        algebra: &FiniteAlgebra,
        form: &[Integer],
        lanes: LaneField,
        context: &Context,
    ) -> Result<Self> {
        let (field, dimension) = (lanes.field(), algebra.dimension());
        let mut multiplier = NormalFormTable::new(algebra, ResidueVectors(field), context);
        let weights: Vec<_> =
            field.embed_all(form).into_iter().enumerate().filter(|&(_, c)| c != 0).collect();
        let outputs = dimension + algebra.nvars();
        let mut this =
            Self { lanes, outputs, copies: Vec::new(), sums: Vec::new(), slabs: Vec::new() };
        let (mut full, mut column) = (Vec::new(), Vec::new());
        for output in 0..outputs {
            let (position, weights) = match output.checked_sub(dimension) {
                Some(variable) => (0, &[(variable, 1)][..]),
                None => (output, &weights[..]),
            };
            if let [(variable, 1)] = *weights
                && let MonomialPlace::Standard(target) = algebra.products[variable][position]
            {
                this.copies.push((output as u32, target as u32));
                continue;
            }
            for &(variable, c) in weights {
                let mut add = |target: usize, factor: u32| {
                    column.resize(column.len().max(target + 1), 0);
                    let term = if c == 1 { factor.into() } else { field.mul(&c, &factor.into()) };
                    column[target] = field.add(&u64::from(column[target]), &term) as u32;
                };
                match algebra.products[variable][position] {
                    MonomialPlace::Standard(target) => add(target, lanes.factor(1)),
                    MonomialPlace::Border(index) => match algebra.border[index] {
                        Origin::Member(member) => {
                            algebra.tails().terms(member).for_each(|(target, f)| add(target, f))
                        }
                        _ => (0..)
                            .zip(multiplier.border(index)?)
                            .for_each(|(target, &c)| add(target, lanes.factor(c))),
                    },
                }
            }
            if SPARSE * column.iter().filter(|&&factor| factor != 0).count()
                < column.len().max(SPARSE + 1)
            {
                let terms = (0..).zip(column.drain(..)).filter(|&(_, factor)| factor != 0);
                let value = |factor| field.neg(&lanes.value_of_negated(factor));
                this.sums.push((
                    output as u32,
                    terms.map(|(target, factor)| (target, value(factor) as u32)).collect(),
                ));
            } else {
                full.push((output, std::mem::take(&mut column)));
            }
            if full.len() == lanes.strip() {
                this.add_slab(std::mem::take(&mut full));
            }
        }
        this.add_slab(full);
        Ok(this)
    }

    fn add_slab(&mut self, columns: Vec<(usize, Vec<u32>)>) {
        let Some(length) = columns.iter().map(|(_, column)| column.len()).max() else { return };
        let mut grid = Grid::new(length + 1, columns.len());
        for (lane, (_, column)) in columns.iter().enumerate() {
            column.iter().enumerate().for_each(|(row, &factor)| grid[row][lane] = factor);
        }
        self.slabs.push((columns.into_iter().map(|(output, _)| output).collect(), grid));
    }

    fn sequences(mut self, mut functional: Vec<u32>, context: &Context) -> Result<Vec<Vec<u32>>> {
        let (field, dimension) = (self.lanes.field(), functional.len());
        let sources: Vec<_> = (0..dimension as u16).collect();
        let (mut sequences, mut next) =
            (vec![Vec::new(); 1 + self.outputs - dimension], Vec::new());
        let full: usize = self.slabs.iter().map(|(_, grid)| grid.entries().len()).sum();
        let work = self.copies.len()
            + self.sums.iter().map(|sum| 6 + sum.1.len()).sum::<usize>()
            + full / 16;
        for step in 0..2 * dimension {
            context.spend(100 + work as u64)?;
            next.clear();
            next.resize(self.outputs, 0);
            self.copies
                .iter()
                .for_each(|&(output, target)| next[output as usize] = functional[target as usize]);
            for (output, terms) in &self.sums {
                let product = |&(target, c): &(u32, u32)| {
                    u128::from(u64::from(c) * u64::from(functional[target as usize]))
                };
                let sum: u128 = terms.iter().map(product).sum();
                next[*output as usize] = field
                    .reduce(field.reduce((sum >> 32) as u64) << 32 | u64::from(sum as u32))
                    as u32;
            }
            for (outputs, grid) in &mut self.slabs {
                let last = grid.rows() - 1;
                grid[last].fill(0);
                let segments = &[SumRange { target: last as u32, end: last as u32 }];
                self.lanes.accumulate(
                    grid,
                    Sums {
                        segments,
                        base: 0,
                        sources: &sources,
                        factors: FactorSource::ByTerm(&functional),
                    },
                );
                outputs.iter().zip(&grid[last]).for_each(|(&output, &sum)| next[output] = sum);
            }
            // Taking turns in direction finds the slabs that were read last still in the cache.
            self.slabs.reverse();
            sequences[0].push(functional[0]);
            if step < dimension {
                sequences[1..]
                    .iter_mut()
                    .zip(&next[dimension..])
                    .for_each(|(sequence, &value)| sequence.push(value));
            }
            std::mem::swap(&mut functional, &mut next);
        }
        Ok(sequences)
    }
}
