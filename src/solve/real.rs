//! Real points of systems that have infinitely many complex ones ([ARS02]).
//!
//! Each connected component of a real variety has a point nearest to a given centre. On an
//! irreducible variety, that point is critical for the distance or lies outside the smooth chart, and
//! for nearly every centre such points form a variety of lower dimension. So induction ends with
//! finitely many points. Strict inequalities are met by a further coordinate, the inverse of their
//! product, which sends their boundary to infinity.

use itertools::Itertools;

use super::{Conjunction, Problem, Solution, solutions};
use crate::arith::{Integer, Integers};
use crate::context::seeded_by;
use crate::error::{Error, Result};
use crate::ideal::Ideal;
use crate::poly::Generator;

/// Ideals of dimension 0 whose real points meet each connected component of those of `ideal`.
fn critical_ideals<'a>(ideal: &Ideal<'a>) -> Result<Vec<Ideal<'a>>> {
    let (mut finite, mut seen, mut waiting) = (Vec::new(), Vec::new(), vec![ideal.clone()]);
    while let Some(ideal) = waiting.pop() {
        let parts =
            if ideal.dimension()? == Some(0) { vec![ideal] } else { ideal.minimal_primes()? };
        for part in parts {
            if seen.contains(&part) {
                continue;
            }
            seen.push(part.clone());
            match part.dimension()? {
                Some(0) => finite.push(part),
                _ => waiting.push(critical_locus(&part)?),
            }
        }
    }
    Ok(finite)
}

/// A proper subvariety of an irreducible one, that holds its points nearest to some centre.
fn critical_locus<'a>(prime: &Ideal<'a>) -> Result<Ideal<'a>> {
    let (ring, mut random) = (prime.ring(), seeded_by(prime.basis()));
    let gradients = prime.chart()?.gradients;
    for range in (0..).map(|attempt: i64| attempt * attempt * 3) {
        let offset = |v| {
            let centre = ring.one().scale(&Integer::from(random.i64(-range..=range)), &Integers);
            ring.sub(&ring.variable(v), &centre)
        };
        let rows = [&gradients[..], &[(0..ring.nvars()).map(offset).collect()]].concat();
        let columns = (0..ring.nvars()).combinations(rows.len());
        let minors: Vec<_> = columns.map(|columns| ring.minor(&rows, &columns)).try_collect()?;
        let minors = ring.non_zero(&prime.remainders(&minors)?);
        if !minors.is_empty() {
            return prime.plus(&minors);
        }
    }
    unreachable!("the centres that are critical for a whole variety lie in a hyperplane")
}

/// The real points of some ideals of dimension 0, each once.
fn real_points(ideals: &[Ideal]) -> Result<Vec<Solution>> {
    let mut points = Vec::new();
    for (index, ideal) in ideals.iter().enumerate() {
        let context = ideal.ring().context;
        for point in solutions(ideal.ring(), ideal.basis(), true)? {
            let earlier =
                ideals[..index].iter().map(|other| point.satisfies(other.basis(), context));
            if !earlier.process_results(|mut holds| holds.contains(&true))? {
                points.push(point);
            }
        }
    }
    Ok(points)
}

/// A point on each connected component of the real points of `ideal` at which none of `nonzero`
/// vanishes.
fn samples_off(ideal: &Ideal, nonzero: &[Generator]) -> Result<Vec<Solution>> {
    let ring = ideal.ring();
    let product = nonzero.iter().try_fold(ring.one(), |f, g| ring.mul(&f, g))?;
    if product.is_constant() || ideal.dimension()?.is_none_or(|dimension| dimension == 0) {
        return real_points(&critical_ideals(ideal)?);
    }
    let wider = &ring.resized(ring.nvars() + 1);
    let graph = ring.of(wider).ideal(&ideal.with_inverse_of(&product)?)?;
    let points = real_points(&critical_ideals(&graph)?)?;
    Ok(points.into_iter().map(|point| point.without_first(1)).collect())
}

impl Problem<'_> {
    /// Distinct real solutions of the equations, among them one on each connected component of the
    /// solutions of the whole conjunction.
    pub(super) fn samples(&self, conjunction: &Conjunction) -> Result<Vec<Solution>> {
        let mut points = Vec::new();
        for stratum in conjunction.strata() {
            let (ideal, nonzero) =
                (stratum.closure(self.ring)?, stratum.nonzero_factors(self.ring)?);
            points.extend(self.admitted(&stratum, samples_off(&ideal, &nonzero)?)?);
        }
        Ok(points)
    }

    fn admitted(&self, conjunction: &Conjunction, points: Vec<Solution>) -> Result<Vec<Solution>> {
        let test = |point| Ok(self.admits(conjunction, &point)?.then_some(point));
        points.into_iter().map(test).flatten_ok().collect()
    }

    /// All real solutions, if they are finitely many: that is, if none is a smooth point of a
    /// component of positive dimension.
    pub(super) fn isolated_real_points(&self, conjunction: &Conjunction) -> Result<Vec<Solution>> {
        let mut points = Vec::new();
        for stratum in conjunction.strata() {
            let (mut finite, mut waiting) =
                (Vec::new(), stratum.closure(self.ring)?.minimal_primes()?);
            let nonzero = stratum.nonzero_factors(self.ring)?;
            while let Some(prime) = waiting.pop() {
                if prime.dimension()? == Some(0) {
                    finite.push(prime);
                } else if !prime.contains_any(&nonzero)? {
                    let minor = prime.chart()?.minor;
                    if self.has_point_off(&prime, &minor, &stratum)? {
                        return Err(Error::InfinitelyManyRealSolutions);
                    }
                    waiting.extend(prime.plus(&[minor])?.minimal_primes()?);
                }
            }
            points.extend(self.admitted(&stratum, real_points(&finite)?)?);
        }
        Ok(points)
    }

    /// Whether a solution of `stratum` lies on `prime` and off `minor`. Samples of the whole variety
    /// are cheaper, and mostly tell.
    fn has_point_off(
        &self,
        prime: &Ideal,
        minor: &Generator,
        stratum: &Conjunction,
    ) -> Result<bool> {
        let mut smooth = stratum.clone();
        smooth.0.push((minor.clone(), super::Relation::NonZero));
        let plain = samples_off(prime, &[])?;
        if plain.is_empty() {
            return Ok(false);
        }
        Ok(!self.admitted(&smooth, plain)?.is_empty()
            || !self
                .admitted(&smooth, samples_off(prime, &smooth.nonzero_factors(self.ring)?)?)?
                .is_empty())
    }
}
