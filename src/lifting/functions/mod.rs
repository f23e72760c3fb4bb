//! From values at points to rational functions of several variables, modulo one prime.
//!
//! The functions come in vectors, each with a common denominator, and are returned as coprime polynomials.
//!
//! 1. A random line shows the degree of each vector, and its denominator there.
//! 2. Denominators share most of their factors. So each, from the lowest degree on, is divided on the line by
//!    the factors that are known. What is left is found on further `lines`, and factored.
//! 3. With the denominators known, the rest is interpolation of polynomials, for which `grid` picks the points.
//!
//! Nothing is proved, and bad luck gives other terms or none.

mod grid;
mod lines;

use std::sync::atomic::AtomicUsize;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::grid::{GridIndex, GridInterpolant};
use crate::arith::lanes::LaneField;
use crate::arith::{PrimeField, RingOps};
use crate::context::{Context, seeded_by};
use crate::error::{Error, Result};
use crate::poly::{PointPowers, Poly};

/// How many points are asked for at a time, which bounds the values that wait.
const POINTS_AT_ONCE: usize = 256;

/// The entries of each vector at one point.
pub type Values = Vec<Vec<u32>>;

/// Vectors of rational functions modulo a prime, known by their values. The first entry of each is 1.
pub trait BlackBox {
    /// The values at each point, unless it is unlucky.
    fn at(&self, points: &[Vec<u64>]) -> Result<Vec<Option<Values>>>;

    /// The irreducible factors of a square-free polynomial.
    fn factors(&self, f: &Poly<u64>) -> Result<Vec<Poly<u64>>>;
}

/// The sizes of a problem of interpolation, which are the same for all primes.
pub struct InterpolationPlan {
    pub nvars: usize,
    /// The number of entries in each vector.
    pub lengths: Vec<usize>,
    /// How many points the first line has needed modulo earlier primes.
    line_points: AtomicUsize,
}

/// A polynomial in the parameter of a line.
type OnLine = Vec<u64>;

/// A factor of some denominators.
struct DenominatorFactor {
    polynomial: Poly<u64>,
    degrees: Vec<u32>,
    /// The restriction of the factor to the first line.
    image: OnLine,
}

/// A product of factors, by their places and multiplicities.
type Product = Vec<(usize, u64)>;

/// The work modulo one prime.
struct PrimeInterpolation<'a> {
    source: &'a dyn BlackBox,
    lanes: LaneField,
    field: &'a PrimeField,
    /// The common point of all lines, and the direction of the first, whose first coordinate is 1.
    origin: Vec<u64>,
    direction: Vec<u64>,
    /// For each vector, the weights of the combination that stands for it on lines.
    weights: Vec<Vec<u32>>,
    factors: Vec<DenominatorFactor>,
    context: &'a Context,
}

impl InterpolationPlan {
    pub fn new(nvars: usize, lengths: Vec<usize>) -> Self {
        debug_assert!(nvars > 0);
        Self { nvars, lengths, line_points: 8.into() }
    }

    /// For each vector, the coprime polynomials that are proportional to it. Fails with
    /// [`Error::UnluckyPrime`] if the values do not fit together.
    pub fn interpolate(
        &self,
        lanes: LaneField,
        source: &dyn BlackBox,
        context: &Context,
    ) -> Result<Vec<Vec<Poly<u64>>>> {
        let (field, random) = (lanes.field(), &mut seeded_by(&("functions", lanes.modulus())));
        let mut point = || (0..self.nvars).map(|_| random.u64(..field.modulus())).collect_vec();
        let (origin, mut direction) = (point(), point());
        direction[0] = 1;
        let weights = self
            .lengths
            .iter()
            .map(|&length| (0..length).map(|_| random.u32(..)).collect())
            .collect();
        let mut search = PrimeInterpolation {
            source,
            lanes,
            field,
            origin,
            direction,
            weights,
            factors: Vec::new(),
            context,
        };

        let (fractions, known) = search.first_line(&self.line_points)?;
        let mut denominators = vec![Product::new(); fractions.len()];
        for (vector, fraction) in fractions
            .iter()
            .enumerate()
            .sorted_by_key(|(_, [above, below])| (below.len(), above.len()))
        {
            denominators[vector] = search.denominator(vector, fraction, random)?;
        }
        let degree = |[above, below]: &[OnLine; 2]| above.len().max(below.len()) - 1;
        let grid = |(fraction, &length)| {
            GridInterpolant::new(lanes, self.nvars, length, degree(fraction), random)
        };
        let grids = fractions.iter().zip(&self.lengths).map(grid).collect();
        search.numerators(
            grids,
            &denominators,
            fractions.iter().map(degree).max().unwrap_or(0),
            &known,
        )
    }
}

impl PrimeInterpolation<'_> {
    /// `point + t*direction`
    fn along(&self, point: &[u64], direction: &[u64], t: u64) -> Vec<u64> {
        point.iter().zip(direction).map(|(a, b)| self.field.reduce(a + t * b)).collect()
    }

    /// The value of each of some factors at a point.
    fn factors_at(&self, places: impl Iterator<Item = usize>, point: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.factors.len()];
        for place in places {
            let DenominatorFactor { polynomial, degrees, .. } = &self.factors[place];
            values[place] = PointPowers::new(self.field, point, degrees).value(polynomial);
        }
        values
    }

    fn product(&self, product: &Product, factors: &[u64]) -> u64 {
        product.iter().fold(1, |value, &(place, power)| {
            self.field.mul(&value, &self.field.pow(&factors[place], power))
        })
    }

    fn offset(&self, start: &[u64], index: &[u32]) -> Vec<u64> {
        start.iter().zip(index).map(|(a, &n)| self.field.add(a, &n.into())).collect()
    }

    /// Each vector times its denominator. None exceeds this total `degree`. The values at the first points of
    /// the first axis may be `known`.
    fn numerators(
        &self,
        mut grids: Vec<GridInterpolant>,
        denominators: &[Product],
        degree: usize,
        known: &[Values],
    ) -> Result<Vec<Vec<Poly<u64>>>> {
        let terms: usize = self.factors.iter().map(|factor| factor.polynomial.len()).sum();
        loop {
            let mut askers = FxHashMap::<GridIndex, Vec<usize>>::default();
            for (vector, grid) in grids.iter_mut().enumerate() {
                grid.frontier()
                    .into_iter()
                    .for_each(|index| askers.entry(index).or_default().push(vector));
            }
            if askers.is_empty() {
                return grids
                    .into_iter()
                    .map(|grid| grid.finish(&self.origin, self.context))
                    .collect();
            }
            for batch in askers.into_iter().sorted_unstable().collect_vec().chunks(POINTS_AT_ONCE) {
                let points =
                    batch.iter().map(|(index, _)| self.offset(&self.origin, index)).collect_vec();
                let fresh = if known.is_empty() { self.source.at(&points)? } else { Vec::new() };
                for (place, ((index, vectors), point)) in batch.iter().zip(&points).enumerate() {
                    let used = vectors
                        .iter()
                        .flat_map(|&vector| &denominators[vector])
                        .map(|factor| factor.0);
                    let factors = self.factors_at(used.sorted_unstable().dedup(), point);
                    match fresh
                        .get(place)
                        .map_or_else(|| known.get(index[0] as usize), Option::as_ref)
                    {
                        Some(values) => vectors.iter().for_each(|&vector| {
                            grids[vector].add(
                                index.clone(),
                                &values[vector],
                                self.product(&denominators[vector], &factors),
                            );
                        }),
                        None => {
                            let values = self.extrapolated(point, denominators, degree)?;
                            vectors.iter().for_each(|&vector| {
                                grids[vector].add(index.clone(), &values[vector], 1)
                            });
                        }
                    }
                    self.context
                        .spend((10 * terms + vectors.len() * (500 + 10 * degree)) as u64)?;
                }
            }
        }
    }

    /// Each vector times its denominator at an unlucky point, from the next points on a line. Among very many
    /// points, some are unlucky for every prime.
    fn extrapolated(
        &self,
        point: &[u64],
        denominators: &[Product],
        degree: usize,
    ) -> Result<Values> {
        let (field, order) = (self.field, degree as u64 + 1);
        let points = (1..=order).map(|t| self.along(point, &self.direction, t)).collect_vec();
        let mut sums: Values = self.weights.iter().map(|weights| vec![0; weights.len()]).collect();
        // The difference of this order vanishes.
        let mut weight = field.neg(&1);
        for ((t, point), values) in (1..).zip(&points).zip(self.source.at(&points)?) {
            let ratio = field.div_exact(&field.neg(&(order + 1 - t)), &t);
            let (ratio, values) = ratio.zip(values).ok_or(Error::UnluckyPrime)?;
            weight = field.mul(&weight, &ratio);
            let factors = self.factors_at(0..self.factors.len(), point);
            for ((sum, values), denominator) in sums.iter_mut().zip(values).zip(denominators) {
                let scale = field.mul(&weight, &self.product(denominator, &factors));
                for (sum, value) in sum.iter_mut().zip(values) {
                    *sum = field.reduce(u64::from(*sum) + scale * u64::from(value)) as u32;
                }
            }
        }
        Ok(sums)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering::Relaxed;

    use super::*;
    use crate::arith::FieldOps;
    use crate::poly::tests::parse;

    /// One vector of fractions, with no values where a random function of the point says so.
    struct Gappy {
        field: PrimeField,
        vector: Vec<Poly<u64>>,
        calls: AtomicUsize,
        gaps: AtomicUsize,
    }

    impl BlackBox for Gappy {
        fn at(&self, points: &[Vec<u64>]) -> Result<Vec<Option<Values>>> {
            let values = |point: &Vec<u64>| {
                // The first line has to be whole.
                if self.calls.fetch_add(1, Relaxed) > 50 && seeded_by(point).usize(..150) == 0 {
                    self.gaps.fetch_add(1, Relaxed);
                    return None;
                }
                let powers = PointPowers::new(&self.field, point, &[9; 3]);
                let inverse = self.field.inv(&powers.value(&self.vector[0]))?;
                Some(vec![
                    self.vector
                        .iter()
                        .map(|f| self.field.mul(&powers.value(f), &inverse) as u32)
                        .collect(),
                ])
            };
            Ok(points.iter().map(values).collect())
        }

        fn factors(&self, f: &Poly<u64>) -> Result<Vec<Poly<u64>>> {
            Ok(vec![f.clone()])
        }
    }

    #[test]
    fn unlucky_points_are_bridged() {
        let lanes = LaneField::new(536870909).unwrap();
        let field = *lanes.field();
        let vector = ["a^3*b^2*c^2+a-c+5", "a^6*b^6*c^6+b", "7"]
            .map(|f| parse("abc", f).embed(&field))
            .to_vec();
        let source = Gappy { field, vector, calls: 0.into(), gaps: 0.into() };
        let found = InterpolationPlan::new(3, vec![3])
            .interpolate(lanes, &source, &Context::default())
            .unwrap()
            .remove(0);
        let scale = field.inv(&found[0].coefficients()[0]).unwrap();
        assert_eq!(found.iter().map(|f| f.scale(&scale, &field)).collect_vec(), source.vector);
        assert!(source.gaps.into_inner() > 2);
    }
}
