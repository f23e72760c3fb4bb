//! The solutions of equations and inequalities: complex, real, or modulo a prime.
//!
//! All algebra is over Q or GF(p). Algebraic coefficients are further variables, whose defining
//! polynomials join the equations; the solutions are those at which they have their [`Embedding`].

mod annihilator;
mod binomial;
mod classify;
mod constants;
mod hermite;
mod modular;
mod real;
mod representation;
mod solution;
mod structure;
mod symbolic;
mod system;
#[cfg(test)]
mod tests;

pub use classify::{Count, classification};
pub use hermite::{Hermite, pivots};
use itertools::Itertools;
pub use modular::{multiplicities_modulo, points_modulo};
use num_traits::Signed;
pub use representation::whole_representation;
pub use solution::{Coordinate, Solution};
pub use structure::solutions;
pub use symbolic::{Expression, Surd, exact_number, generic_solutions, solutions_by_cases};
pub use system::{Conjunction, Relation};

use crate::arith::{Integer, Rational};
use crate::error::{Error, Result};
use crate::ideal::{Ideal, Ideals};
use crate::poly::Generator;
use crate::roots::Embedding;

/// Which solutions are asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Complex,
    Real,
    /// A point on each connected component of the real ones.
    Samples,
}

/// The solutions of any one of some conjunctions.
pub struct Problem<'a> {
    /// Over Q. Its last variables are the constants of the embedding.
    pub ring: Ideals<'a>,
    pub alternatives: &'a [Conjunction],
    pub embedding: &'a Embedding,
}

impl Problem<'_> {
    fn unknowns(&self) -> usize {
        self.ring.nvars() - self.embedding.values().len()
    }

    /// The distinct solutions. The unknowns are their first coordinates.
    pub fn solve(&self, wanted: Wanted) -> Result<Vec<Solution>> {
        if wanted != Wanted::Complex && !self.embedding.is_real() {
            let (count, context) = (self.embedding.values().len(), self.ring.context);
            let embedding = constants::real_parts(self.embedding, context)?;
            let alternatives: Vec<_> =
                self.alternatives.iter().map(|c| c.in_real_parts(count, context)).try_collect()?;
            let ring = &self.ring.resized(self.unknowns() + embedding.values().len());
            let (ring, embedding) = (self.ring.of(ring), &embedding);
            return Problem { ring, alternatives: &alternatives, embedding }.solve(wanted);
        }
        let (mut found, context) = (Vec::new(), self.ring.context);
        for (index, conjunction) in self.alternatives.iter().enumerate() {
            let conjunction = &conjunction.with_relations(self.embedding, self.ring.nvars());
            let candidates = match wanted {
                Wanted::Samples => self.samples(conjunction)?,
                _ => match self.finitely_many(conjunction, wanted == Wanted::Real) {
                    Err(Error::InfinitelyManySolutions { .. }) if wanted == Wanted::Real => {
                        self.isolated_real_points(conjunction)?
                    }
                    candidates => candidates?,
                },
            };
            for point in candidates {
                let earlier =
                    self.alternatives[..index].iter().map(|c| c.holds_at(&point, context));
                if self.admits(conjunction, &point)?
                    && !earlier.process_results(|mut holds| holds.contains(&true))?
                {
                    found.push(point);
                }
            }
        }
        Ok(found)
    }

    /// Whether a solution of the equations obeys the rest too.
    fn admits(&self, conjunction: &Conjunction, point: &Solution) -> Result<bool> {
        let context = self.ring.context;
        Ok(point.extends(self.embedding, context)?
            && conjunction.inequalities_hold_at(point, context)?)
    }

    /// The solutions of the equations, once any curves on which an inequality fails are gone.
    fn finitely_many(&self, conjunction: &Conjunction, only_real: bool) -> Result<Vec<Solution>> {
        match solutions(self.ring, &conjunction.equations(), only_real) {
            Err(Error::InfinitelyManySolutions { .. }) if !conjunction.nonzero().is_empty() => {
                solutions(self.ring, conjunction.closure(self.ring)?.basis(), only_real)
            }
            outcome => outcome,
        }
    }

    /// The coordinates of the unknowns with `bits` correct bits each: real points first, then in
    /// ascending order. Each comes with its place among the `solutions`, which were found for `wanted`.
    pub fn approximations(
        &self,
        solutions: &[Solution],
        wanted: Wanted,
        bits: u64,
    ) -> Result<Vec<(usize, Vec<Coordinate>)>> {
        let context = self.ring.context;
        let approximate = |solutions: &[Solution], bits| {
            context.map(solutions, |point| point.certified(self.unknowns(), bits, context))
        };
        let mut points = approximate(solutions, bits)?;
        let mut is_real = solutions.iter().map(Solution::is_real).collect_vec();
        if wanted == Wanted::Complex && !self.embedding.is_real() {
            // Then the representation does not tell which are real. They are solved for, and matched.
            for real in self.solve(Wanted::Real)? {
                let place = real.place_among(solutions, self.unknowns(), context)?;
                (points[place], is_real[place]) = (approximate(&[real], bits)?.remove(0), true);
            }
        }
        let Some(ranks) = ranks(&points, bits) else {
            return self.approximations(solutions, wanted, 2 * bits);
        };
        Ok(points
            .into_iter()
            .enumerate()
            .sorted_by_key(|(place, _)| (!is_real[*place], &ranks[*place]))
            .collect())
    }

    /// The coordinates of the unknowns in closed form, in the order of [`Self::approximations`] and with the same places.
    pub fn closed_forms(
        &self,
        solutions: &[Solution],
        wanted: Wanted,
    ) -> Result<Vec<(usize, Vec<Expression>)>> {
        let places = self
            .approximations(solutions, wanted, 61)?
            .into_iter()
            .map(|point| point.0)
            .collect_vec();
        let points = symbolic::exact_points(
            &places.iter().map(|&place| &solutions[place]).collect_vec(),
            self.unknowns(),
            self.ring,
        )?;
        Ok(places.into_iter().zip(points).collect())
    }

    /// The multiplicity of each solution of a single conjunction.
    pub fn multiplicities(&self, solutions: &[Solution]) -> Result<Vec<Integer>> {
        let (ring, context) = (self.ring, self.ring.context);
        let ideal =
            self.alternatives[0].with_relations(self.embedding, ring.nvars()).closure(ring)?;

        // Real solutions over a complex embedding have the parts of the constants as coordinates.

        if solutions.first().is_some_and(|point| point.len() > ring.nvars()) {
            let all = self.solve(Wanted::Complex)?;
            let multiplicities = self.multiplicities(&all)?;
            let place = |point: &Solution| point.place_among(&all, self.unknowns(), context);
            return solutions
                .iter()
                .map(|point| Ok(multiplicities[place(point)?].clone()))
                .collect();
        }
        multiplicities(&ideal, solutions, |point, prime| point.satisfies(prime, context))
    }
}

/// For each of some distinct points, the rank of each real and imaginary part among those of the others. Parts that
/// agree to nearly so many `bits` tie, so that rounding errors decide nothing. None if two points tie in all.
fn ranks(points: &[Vec<Coordinate>], bits: u64) -> Option<Vec<Vec<usize>>> {
    let (mut ranks, margin) =
        (vec![Vec::new(); points.len()], Rational::from(&Integer::ONE << (bits - 4)));
    for (v, part) in (0..points.first().map_or(0, Vec::len)).cartesian_product(0..2) {
        let sorted = points
            .iter()
            .map(|point| point[v].parts()[part].clone())
            .zip(0..)
            .sorted()
            .collect_vec();
        let mut rank = 0;
        for (index, (value, place)) in sorted.iter().enumerate() {
            let (lower, other) = &sorted[index.saturating_sub(1)];
            let are_exact = [place, other]
                .iter()
                .all(|&&place: &&usize| matches!(points[place][v], Coordinate::Exact(_)));
            rank += usize::from(
                value != lower && (are_exact || (value - lower) * &margin > value.abs()),
            );
            ranks[*place].push(rank);
        }
        if ranks.iter().all_unique() {
            break;
        }
    }
    ranks.iter().all_unique().then_some(ranks)
}

/// The multiplicities of some points of a zero-dimensional ideal. `lies_on` tells whether the
/// generators of a prime vanish at a point.
fn multiplicities<P>(
    ideal: &Ideal,
    points: &[P],
    lies_on: impl Fn(&P, &[Generator]) -> Result<bool>,
) -> Result<Vec<Integer>> {
    if let Some(dimension @ 1..) = ideal.dimension()? {
        return Err(Error::InfinitelyManySolutions { dimension });
    }
    let mut multiplicities = vec![Integer::ONE; points.len()];
    if ideal.radical()? == *ideal {
        return Ok(multiplicities);
    }
    for component in ideal.ring().primary_decomposition(ideal.basis())? {
        let length = component.primary.degree()? / component.prime.degree()?;
        for (point, multiplicity) in points.iter().zip(&mut multiplicities) {
            if !length.is_one() && lies_on(point, component.prime.basis())? {
                multiplicity.clone_from(&length);
            }
        }
    }
    Ok(multiplicities)
}
