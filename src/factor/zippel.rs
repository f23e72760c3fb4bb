//! Sparse interpolation of gcds and factors, one variable at a time ([Zip79]).
//!
//! The wanted polynomials are known with the later variables fixed at a random point. Freeing one
//! more is assumed to bring no new monomials in the earlier ones, so a few images that are
//! bivariate in variable 0 and the new one determine them, through Vandermonde systems.
//!
//! Unlike [Zip79], and as in [CM23], leading coefficients need no preparation: an image is
//! primitive, and is scaled to agree with what is known at the point. So only polynomials that are
//! primitive in variable 0 are found. Any result is a candidate that the caller must check.

use super::FiniteField;
use crate::arith::RingOps;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::{Dense, Poly, Univariates, dense_length};

/// For each power of variable 0, a dense polynomial in a second variable.
pub(super) type Bivariate<K> = Vec<Dense<K>>;

/// Solves a bivariate problem: from the images of the inputs, a value of the second variable and
/// the wanted polynomials at that value, to the wanted polynomials, each primitive in variable 0.
pub(super) type BivariateSolver<'a, K> = &'a dyn Fn(
    &[Bivariate<K>],
    &<K as RingOps>::Elem,
    &[Dense<K>],
) -> Result<Option<Vec<Bivariate<K>>>>;

/// The polynomials whose images at `point`, variable 0 aside, are multiples of `start`.
pub(super) fn interpolate<K: FiniteField>(
    field: &K,
    inputs: &[&Poly<K::Elem>],
    point: &[K::Elem],
    start: &[Dense<K>],
    solve: BivariateSolver<K>,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Vec<Poly<K::Elem>>>> {
    let (nvars, ring) = (point.len(), Univariates(field));
    let mut stages = vec![inputs.iter().map(|&f| f.clone()).collect::<Vec<_>>()];
    for v in (2..nvars).rev() {
        stages
            .push(stages[nvars - 1 - v].iter().map(|f| f.evaluate(v, &point[v], field)).collect());
    }
    let mut known: Vec<_> = start.iter().map(|f| Poly::from_dense(nvars, 0, f, field)).collect();
    for (variable, inputs) in (1..nvars).zip(stages.iter().rev()) {
        let mut ratios = vec![field.one(); nvars];
        ratios[1..variable].clone_from_slice(&field.random_point(variable - 1, random));
        let progression = |f| Progression::new(field, f, &ratios);
        let mut inputs = inputs.iter().map(progression).collect::<Result<Vec<_>>>()?;
        let mut skeletons = known.iter().map(progression).collect::<Result<Vec<_>>>()?;
        let count = known.iter().flat_map(runs).map(|run| run.len()).max().unwrap_or(0);
        let mut samples = vec![Vec::new(); known.len()];
        for _ in 0..count {
            context.spend(
                inputs.iter().chain(&skeletons).map(|f| 10 * f.poly.len() as u64).sum::<u64>()
                    + 3 * count as u64,
            )?;
            let images: Vec<_> = inputs.iter_mut().map(|f| f.advance(variable)).collect();
            let anchors: Vec<_> = skeletons
                .iter_mut()
                .map(|f| at(field, &f.advance(variable), &field.zero()))
                .collect();
            if anchors.iter().zip(start).any(|(anchor, f)| anchor.len() != f.len()) {
                return Ok(None);
            }
            let Some(solutions) = solve(&images, &point[variable], &anchors)? else {
                return Ok(None);
            };
            for ((solution, anchor), samples) in solutions.iter().zip(&anchors).zip(&mut samples) {
                let lead =
                    solution.last().map_or(field.zero(), |c| ring.evaluate(c, &point[variable]));
                let scale = field.div_exact(&anchor[anchor.len() - 1], &lead);
                let Some(scale) = scale.filter(|_| solution.len() == anchor.len()) else {
                    return Ok(None);
                };
                samples.push(solution.iter().map(|c| ring.scale(c, &scale)).collect());
            }
        }
        let solved = skeletons.iter().zip(&samples).map(|(f, samples)| f.fit(variable, samples));
        let Some(solved) = solved.collect() else { return Ok(None) };
        known = solved;
    }
    Ok(Some(known))
}

/// The image at a value of the second variable.
pub(super) fn at<K: FiniteField>(field: &K, f: &Bivariate<K>, value: &K::Elem) -> Dense<K> {
    let ring = Univariates(field);
    ring.trimmed(f.iter().map(|c| ring.evaluate(c, value)).collect())
}

/// The value of each monomial of `f` at a point.
pub(super) fn monomial_values<K: FiniteField>(
    field: &K,
    f: &Poly<K::Elem>,
    point: &[K::Elem],
) -> Result<Vec<K::Elem>> {
    let mut values = vec![field.one(); f.len()];
    for (v, degree) in f.degrees().into_iter().enumerate() {
        if degree > 0 && !field.is_one(&point[v]) {
            let powers = Univariates(field).powers(&point[v], dense_length(degree.into())?);
            for (value, exponents) in values.iter_mut().zip(f.monomials()) {
                *value = field.mul(value, &powers[exponents[v] as usize]);
            }
        }
    }
    Ok(values)
}

/// The image in variable 0 when the others are set to the coordinates of `point`.
pub(super) fn univariate_image<K: FiniteField>(
    field: &K,
    f: &Poly<K::Elem>,
    point: &[K::Elem],
) -> Result<Dense<K>> {
    let point = [&[field.one()], &point[1..]].concat();
    let mut image = vec![field.zero(); dense_length(f.degree(0).into())?];
    for ((exponents, c), value) in f.terms().zip(monomial_values(field, f, &point)?) {
        field.add_product(&mut image[exponents[0] as usize], c, &value);
    }
    Ok(Univariates(field).trimmed(image))
}

/// The ranges of terms that share their exponent of variable 0.
fn runs<C>(f: &Poly<C>) -> Vec<std::ops::Range<usize>> {
    let starts = (0..f.len()).filter(|&i| i == 0 || f.exponents(i)[0] != f.exponents(i - 1)[0]);
    let bounds: Vec<_> = starts.chain([f.len()]).collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// A polynomial at the successive powers of a point.
struct Progression<'a, K: RingOps> {
    field: &'a K,
    poly: &'a Poly<K::Elem>,
    degrees: Vec<u32>,
    /// The monomials at the point, and the terms at its current power.
    nodes: Vec<K::Elem>,
    values: Vec<K::Elem>,
}

impl<'a, K: FiniteField> Progression<'a, K> {
    fn new(field: &'a K, poly: &'a Poly<K::Elem>, point: &[K::Elem]) -> Result<Self> {
        let (nodes, values) = (monomial_values(field, poly, point)?, poly.coefficients().to_vec());
        Ok(Self { field, poly, degrees: poly.degrees(), nodes, values })
    }

    /// The image at the next power, in variable 0 and `variable`.
    fn advance(&mut self, variable: usize) -> Bivariate<K> {
        let row = vec![self.field.zero(); self.degrees[variable] as usize + 1];
        let mut image = vec![row; self.degrees[0] as usize + 1];
        for ((value, node), e) in self.values.iter_mut().zip(&self.nodes).zip(self.poly.monomials())
        {
            *value = self.field.mul(value, node);
            self.field.add_assign(&mut image[e[0] as usize][e[variable] as usize], value);
        }
        image.into_iter().map(|row| Univariates(self.field).trimmed(row)).collect()
    }

    /// The polynomial with these monomials, times powers of `variable`, that has the given images
    /// at the first powers of the point. `None` if the point does not tell the monomials apart.
    fn fit(&self, variable: usize, samples: &[Bivariate<K>]) -> Option<Poly<K::Elem>> {
        let (field, ring) = (self.field, Univariates(self.field));
        let mut fitted = Poly::zero(self.poly.nvars());
        for run in runs(self.poly) {
            let row = self.poly.exponents(run.start)[0] as usize;
            let rows = || samples[..run.len()].iter().map(|sample| &sample[row]);
            let series =
                |e| rows().map(|row| row.get(e).cloned().unwrap_or(field.zero())).collect();
            let series: Vec<Vec<_>> = (0..rows().map(Vec::len).max()?).map(series).collect();
            let linear: Vec<_> =
                self.nodes[run.clone()].iter().map(|node| ring.linear(node)).collect();
            let master = ring.product(&linear);
            for (index, linear) in run.zip(&linear) {
                let (others, node) = (ring.quotient(&master, linear), &self.nodes[index]);
                let weight = field.inv(&field.mul(&ring.evaluate(&others, node), node))?;
                let mut monomial = self.poly.exponents(index).to_vec();
                for (exponent, values) in series.iter().enumerate().rev() {
                    let coefficient = field.mul(&field.dot(&others, values), &weight);
                    if !field.is_zero(&coefficient) {
                        monomial[variable] = exponent as u32;
                        fitted.push(&monomial, coefficient);
                    }
                }
            }
        }
        Some(fitted)
    }
}

/// The order of variables that brings `main` to the front.
pub(super) fn with_first(main: usize, nvars: usize) -> Vec<usize> {
    std::iter::once(main).chain((0..nvars).filter(|&v| v != main)).collect()
}
