//! Which modular factors of an integer polynomial belong together, by lattice reduction ([vH02]).
//!
//! For a true factor `g` of `f`, the coefficients of `f*g'/g` are small, and they are the sums of
//! those of its modular factors. So the 0-1 vector of `g` solves a knapsack problem for each
//! coefficient. As in [HHN11] the constraints are fed in gradually; here every 30 bits of a
//! coefficient form a constraint of their own, which keeps all entries in machine words.
//!
//! Invariant: the rows span the vectors of all true factors, none longer than `length_bound`.

use crate::arith::{BigPrimeField, Integer, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::linear::reduce_lattice;
use crate::poly::{Univariates, reversed, upper_hull};

/// The information in one constraint, and the least that is worth a coordinate.
const FEED_BITS: u64 = 30;
const FEW_BITS: u64 = 8;

/// One number modulo `2^bits` for each modular factor. Over a true factor they sum to nearly 0.
pub(super) struct Constraint {
    values: Vec<i64>,
    bits: u64,
}

/// A lattice whose first coordinates, divided by `weight`, count the modular factors.
pub(super) struct Knapsack {
    rows: Vec<Vec<i64>>,
    factors: usize,
    /// Bounds the error of a constraint's sum: 1/2 for each rounding and 1 for the true value.
    weight: i64,
}

impl Knapsack {
    pub fn new(factors: usize) -> Self {
        let weight = factors as i64 / 2 + 2;
        let unit = |i| (0..factors).map(|j| if i == j { weight } else { 0 }).collect();
        Self { rows: (0..factors).map(unit).collect(), factors, weight }
    }

    fn length_bound(&self) -> f64 {
        self.weight as f64 * (self.rows[0].len() as f64).sqrt()
    }

    /// The constraints from the `count` lowest and highest coefficients, most promising first.
    /// The factors are monic modulo `modulus`, and their constant terms are units.
    pub fn constraints(
        &self,
        f: &[Integer],
        factors: &[Vec<Integer>],
        modulus: &Integer,
        count: usize,
        context: &Context,
    ) -> Result<Vec<Constraint>> {
        let (residues, degree) = (BigPrimeField::new(modulus.clone()), f.len() - 1);
        let (ring, count) = (Univariates(&residues), count.min(degree.div_ceil(2)));
        let ends = [f.to_vec(), reversed(f)].map(|f| ring.image(&f[..count]));
        let mut series = Vec::new();
        for g in factors {
            context.spend(8 * ring.work(&ends[0], &ends[0]))?;
            let derivative = ring.derivative(g);
            let quotient = |a: &[Integer], b: &[Integer]| {
                ring.mul_low(a, &ring.series_inverse(b, count), count)
            };
            let logarithmic = [quotient(&derivative, g), {
                let mut padded = derivative.clone();
                padded.resize(g.len() - 1, Integer::ZERO);
                quotient(&reversed(&padded), &reversed(g))
            }];
            series.push([0, 1].map(|end| ring.mul_low(&ends[end], &logarithmic[end], count)));
        }
        let (bounds, weight_bits) = (coefficient_bits(f), u64::from(self.weight.ilog2()) + 1);
        let mut constraints = Vec::new();
        for (index, end) in (0..count).flat_map(|index| [(index, 1), (index, 0)]) {
            let bound = bounds[if end == 0 { index } else { degree - 1 - index }];
            let useful = modulus.bits().saturating_sub(bound + 1);
            let scaled = |s: &[Vec<Integer>; 2]| {
                &s[end].get(index).cloned().unwrap_or(residues.zero()) << (useful + 1)
            };
            let fractions: Vec<_> = series.iter().map(|s| scaled(s) / modulus).collect();
            for skipped in
                (0..useful.saturating_sub(weight_bits + FEW_BITS)).step_by(FEED_BITS as usize)
            {
                let bits = (FEED_BITS + weight_bits).min(useful - skipped);
                let rounded = |x: &Integer| &((x >> (useful - skipped - bits)) + Integer::ONE) >> 1;
                let values =
                    fractions.iter().map(|x| rounded(x).modulo_word(1 << bits) as i64).collect();
                constraints.push(Constraint { values, bits });
            }
        }
        Ok(constraints)
    }

    /// Adds a constraint, unless the rows meet it already, and tells which.
    pub fn feed(
        &mut self,
        Constraint { values, bits }: &Constraint,
        context: &Context,
    ) -> Result<bool> {
        let sum = |row: &Vec<i64>| {
            let terms = row
                .iter()
                .zip(values)
                .map(|(count, &value)| (count / self.weight).wrapping_mul(value));
            terms.fold(0, i64::wrapping_add) << (64 - bits) >> (64 - bits)
        };
        let sums: Vec<_> = self.rows.iter().map(sum).collect();
        let is_noise = |(row, sum): (&Vec<i64>, &i64)| {
            sum.abs() <= row[..self.factors].iter().map(|c| c.abs()).sum()
        };
        if self.rows.iter().zip(&sums).all(is_noise) {
            return Ok(false);
        }
        let mut wrap = vec![0; self.rows[0].len()];
        wrap.push(1 << bits);
        self.rows.iter_mut().zip(sums).for_each(|(row, sum)| row.push(sum));
        self.rows.insert(0, wrap);
        let lengths = reduce_lattice(&mut self.rows, context)?;
        // A vector that needs the last row is at least as long as that row's orthogonal part.
        let needed = lengths.iter().rposition(|&length| length <= 1.01 * self.length_bound());
        self.rows.truncate(needed.map_or(1, |last| last + 1));
        Ok(true)
    }

    /// The classes of modular factors that no row tells apart, unless they outnumber the rows.
    /// Each true factor is a union of classes.
    pub fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let classes = equal_columns(&self.rows, self.factors);
        (classes.len() <= self.rows.len()).then_some(classes)
    }
}

/// The first `count` columns of a matrix, grouped by their contents.
pub fn equal_columns<C: PartialEq>(rows: &[Vec<C>], count: usize) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for column in 0..count {
        match classes.iter_mut().find(|class| rows.iter().all(|row| row[class[0]] == row[column])) {
            Some(class) => class.push(column),
            None => classes.push(vec![column]),
        }
    }
    classes
}

/// For each exponent, a bound in bits on that coefficient of `f*g'/g`, for any factor `g` of `f`.
///
/// That is a sum of `f/(x-a)` over roots `a`, whose coefficient `j` is the sum of the
/// `f[i]*a^(i-j-1)` for `i > j`, and also minus their sum for `i <= j`. In one of the two, no term
/// exceeds the upper convex hull of the points `(i, log f[i])` at `j+1`.
fn coefficient_bits(f: &[Integer]) -> Vec<u64> {
    let terms = 2.0 * (f.len() as f64).log2();
    upper_hull(f)[1..].iter().map(|height| (height + terms).ceil() as u64).collect()
}
