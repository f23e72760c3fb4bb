//! Echelon forms, kernels and inverses over Q.
//!
//! One prime proposes the pivots. A few other columns are then expressed in theirs by p-adic lifting. For many,
//! that is done for one combination, whose denominator serves nearly all; their numerators come from more primes.
//! Either way the result is shown to hold over Z in every row, which proves the rank and the pivots too.

use itertools::Itertools;

use super::dixon::Dixon;
use super::modular::ModularEchelon;
use super::{SparseRow, dense_row, determinant, determinant_modulo};
use crate::arith::lanes::LaneField;
use crate::arith::{DenseRing, Integer, Integers, PrimeField, Rational, RingOps};
use crate::context::{Context, seeded_by};
use crate::error::{Error, Result};
use crate::lifting::{Image, Lifting, Primes, until_lucky};

/// Lifting a column p-adically costs about as much as this many pivots cost modulo all primes.
const PIVOTS_PER_COLUMN: usize = 24;

/// Whether p-adic lifting, which is quadratic in the length of the entries, suits a matrix of this rank.
pub(super) fn suits_lifting(height: u64, rank: usize) -> bool {
    height <= 256 + 32 * rank as u64
}

/// The reduced row echelon form of an integer matrix.
#[derive(Debug, PartialEq)]
pub struct RationalEchelon {
    /// The leading columns, ascending.
    pub pivots: Vec<usize>,
    /// Each other column, with a numerator for each pivot.
    pub free: Vec<(usize, Vec<Integer>)>,
    /// The least common denominator.
    pub denominator: Integer,
}

/// Some vectors over their least common denominator.
type ScaledColumns = (Vec<Vec<Integer>>, Integer);

impl RationalEchelon {
    /// The echelon form of rows of this `width`.
    pub fn new(matrix: &[Vec<Integer>], width: usize, context: &Context) -> Result<Self> {
        Self::by_primes(matrix, width, Primes::seeded_by(matrix), context)
    }

    /// A basis of the kernel: a vector for each free column, with 1 there and 0 in the others.
    pub fn kernel(&self) -> impl Iterator<Item = Vec<Rational>> {
        self.free.iter().map(|(column, numerators)| {
            let mut vector =
                vec![Rational::from(Integer::ZERO); self.pivots.len() + self.free.len()];
            vector[*column] = Integer::ONE.into();
            for (&pivot, numerator) in self.pivots.iter().zip(numerators) {
                vector[pivot] = Rational::new(-numerator, self.denominator.clone());
            }
            vector
        })
    }

    pub(super) fn by_primes(
        matrix: &[Vec<Integer>],
        width: usize,
        primes: Primes,
        context: &Context,
    ) -> Result<Self> {
        debug_assert!(matrix.iter().all(|row| row.len() == width));
        until_lucky(primes, |primes| {
            let lanes = primes.draw();
            let ModularEchelon { pivots, rows, .. } = modulo(lanes, matrix, width, context)?;
            let free = (0..width).filter(|c| pivots.binary_search(c).is_err()).collect_vec();
            let height = matrix.iter().map(|row| Integer::height(row)).max().unwrap_or(0);
            let problem = Dependence { matrix, height, pivots: &pivots, free: &free, context };
            let (columns, denominator) = match () {
                () if free.is_empty() || height == 0 => {
                    (vec![Vec::new(); free.len()], Integer::ONE)
                }
                () if pivots.is_empty() => return Ok(None),
                () if !suits_lifting(height, pivots.len()) => {
                    problem.by_remaindering(Integer::ONE, 0, primes)?
                }
                () => {
                    let dixon = &Dixon::new(matrix, (&rows, &pivots), lanes, context)?;
                    problem.by_lifting(dixon, primes)?
                }
            };
            let free = free.into_iter().zip(columns).collect_vec();
            let uses_earlier_pivots = |(column, entries): &(usize, Vec<Integer>)| {
                entries[pivots.partition_point(|pivot| pivot < column)..]
                    .iter()
                    .all(Integer::is_zero)
            };
            Ok(free.iter().all(uses_earlier_pivots).then_some(Self { pivots, free, denominator }))
        })
    }
}

fn modulo(
    lanes: LaneField,
    matrix: &[Vec<Integer>],
    width: usize,
    context: &Context,
) -> Result<ModularEchelon> {
    ModularEchelon::new(
        lanes,
        matrix.iter().map(|row| lanes.field().embed_all(row)),
        width,
        context,
    )
}

/// The task of expressing the `free` columns of a matrix in those of the `pivots`.
struct Dependence<'a> {
    matrix: &'a [Vec<Integer>],
    height: u64,
    pivots: &'a [usize],
    free: &'a [usize],
    context: &'a Context,
}

impl Dependence<'_> {
    fn by_lifting(&self, dixon: &Dixon, primes: &mut Primes) -> Result<ScaledColumns> {
        let Self { matrix, free, context, .. } = *self;
        if free.len() > 1 + self.pivots.len() / PIVOTS_PER_COLUMN {
            let mut random = seeded_by(free);
            let weights = free.iter().map(|_| Integer::from(random.i64(1..256))).collect_vec();
            let combined = |row: &Vec<Integer>| {
                Integers
                    .dot(&free.iter().map(|&column| row[column].clone()).collect_vec(), &weights)
            };
            let (numerators, denominator) =
                dixon.solve(&matrix.iter().map(combined).collect_vec(), context)?;
            return self.by_remaindering(denominator, Integer::height(&numerators), primes);
        }
        let solve = |&column: &usize| {
            dixon.solve(&matrix.iter().map(|row| row[column].clone()).collect_vec(), context)
        };
        let solutions = context.map(free, solve)?;
        let common = solutions.iter().fold(Integer::ONE, |common, pair| common.lcm(&pair.1));
        let widened = |(numerators, own): (Vec<Integer>, Integer)| {
            let factor = &common / own;
            numerators.into_iter().map(|c| c * &factor).collect()
        };
        Ok((solutions.into_iter().map(widened).collect(), common))
    }

    /// From a `divisor` of the denominator, over which the numerators are expected to have so many `bits`.
    fn by_remaindering(
        &self,
        divisor: Integer,
        bits: u64,
        primes: &mut Primes,
    ) -> Result<ScaledColumns> {
        let Self { matrix, pivots, free, context, .. } = *self;
        let image = |field: &PrimeField, context: &Context| {
            let lanes = LaneField::new(field.modulus()).ok_or(Error::UnluckyPrime)?;
            let form = modulo(lanes, matrix, pivots.len() + free.len(), context)?;
            let (scale, mut vector) = (field.embed(&divisor), vec![1]);
            if form.pivots != pivots || scale == 0 {
                return Ok(None);
            }
            for &column in free {
                vector.extend((0..pivots.len()).map(|k| field.mul(&form.entry(k, column), &scale)));
            }
            Ok(Some(Image::new((), [vector])))
        };
        // The pivots' columns times the numerators are congruent to the free ones times the denominator.
        let mut needed = bits + 48;
        Lifting::new(context).by_primes(primes, image, |(), residues| {
            if residues.bits() <= needed && !residues.exceeds(needed) {
                return Ok(None);
            }
            let reached = residues.bits();
            let Some(vectors) = residues.rational(context)? else { return Ok(None) };
            let (denominator, numerators) = (&vectors[0][0] * &divisor, &vectors[0][1..]);
            let sum = Integer::height(numerators) + u64::from(pivots.len().ilog2()) + 1;
            needed = self.height + sum.max(denominator.bits()) + 1;
            let columns = || numerators.chunks(pivots.len()).map(<[_]>::to_vec).collect();
            Ok((reached > needed).then(|| (columns(), denominator)))
        })
    }
}

/// A matrix over Q, in which each row has shed its denominators.
pub struct RationalMatrix {
    rows: Vec<SparseRow<Integer>>,
    denominators: Vec<Integer>,
    width: usize,
}

impl RationalMatrix {
    /// No rows yet.
    pub fn new(width: usize) -> Self {
        Self { rows: Vec::new(), denominators: Vec::new(), width }
    }

    pub fn push(&mut self, row: SparseRow<Rational>) {
        let fractions = row.iter().map(|entry| entry.1.denom()).filter(|d| !d.is_one());
        let common = fractions.fold(Integer::ONE, |common, d| common.lcm(d));
        let cleared = |(column, q): (usize, Rational)| (column, q.numer() * (&common / q.denom()));
        self.rows.push(row.into_iter().map(cleared).collect());
        self.denominators.push(common);
    }

    fn dense_rows(&self, width: usize, context: &Context) -> Result<Vec<Vec<Integer>>> {
        let dense =
            |row: &SparseRow<_>| context.check().map(|()| dense_row(row, width, Integer::ZERO));
        self.rows.iter().map(dense).collect()
    }

    pub fn echelon(&self, context: &Context) -> Result<RationalEchelon> {
        RationalEchelon::new(&self.dense_rows(self.width, context)?, self.width, context)
    }

    pub fn determinant(&self, context: &Context) -> Result<Rational> {
        debug_assert_eq!(self.rows.len(), self.width);
        let numerator = determinant(self.rows.clone(), context)?;
        Ok(Rational::new(numerator, self.denominators.iter().cloned().product()))
    }

    /// `None` if the prime divides a denominator.
    pub fn determinant_modulo(&self, field: &PrimeField, context: &Context) -> Result<Option<u64>> {
        let scale = self.denominators.iter().fold(1, |scale, d| field.mul(&scale, &field.embed(d)));
        Ok(field.div_exact(&determinant_modulo(field, &self.rows, context)?, &scale))
    }

    /// The adjugate and the determinant, unless that is zero.
    pub fn adjugate(&self, context: &Context) -> Result<Option<(Vec<Vec<Rational>>, Rational)>> {
        let (size, determinant) = (self.width, self.determinant(context)?);
        if determinant.numer().is_zero() {
            return Ok(None);
        }
        let mut rows = self.dense_rows(2 * size, context)?;
        for (place, (row, denominator)) in rows.iter_mut().zip(&self.denominators).enumerate() {
            row[size + place] = denominator.clone();
        }
        let inverse = RationalEchelon::new(&rows, 2 * size, context)?;
        let scale = &determinant / &inverse.denominator;
        let entry = |c: &Integer| match scale.denom().is_one() {
            true => Rational::from(c * scale.numer()),
            false => Rational::new(c * scale.numer(), scale.denom().clone()),
        };
        let row = |row: usize| {
            context.check().map(|()| inverse.free.iter().map(|free| entry(&free.1[row])).collect())
        };
        Ok(Some(((0..size).map(row).collect::<Result<_>>()?, determinant)))
    }
}
