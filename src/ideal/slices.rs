//! What linear slices modulo a prime show about an ideal without embedded or smaller components.
//!
//! If the prime keeps the heads, each component keeps its degree. A slice that has as many distinct points
//! as the whole degree then meets each component in as many as it has degree, and so shows the ideal to be
//! radical. The points on one component are also a union of orbits under Frobenius's map. So the ideal is
//! prime if no proper sum of the lengths of the orbits is common to all slices.

use itertools::Itertools;

use super::Ideal;
use crate::arith::Integer;
use crate::context::{Random, seeded_by};
use crate::error::Result;
use crate::groebner::quotient::FiniteAlgebra;

/// A slice with more points is not worth its linear algebra.
const MAX_SLICE: usize = 2000;
/// Each slice of an absolutely irreducible variety rules out most sums.
const SLICES: usize = 6;

impl Ideal<'_> {
    /// Looks at a random slice and a linear form, if the form takes as many values there as the degree.
    fn with_reduced_slice<T>(
        &self,
        random: &mut Random,
        look: impl FnOnce(&Ideal, FiniteAlgebra, &[Integer]) -> Result<T>,
    ) -> Result<Option<T>> {
        let (image, degree) = (&self.ring.probe(&self.basis), self.degree()?);
        let mut generators = image.non_zero(&self.basis);
        let keeps_heads =
            generators.iter().map(|g| image.head(g)).eq(self.basis.iter().map(|g| image.head(g)));
        if !keeps_heads || image.characteristic().bits() < 10 || degree > MAX_SLICE.into() {
            return Ok(None);
        }
        let mut coefficients =
            || (0..image.nvars()).map(|_| Integer::from(random.u32(..))).collect_vec();
        let hyperplane = |_| image.add(&image.linear_form(&coefficients()), &image.one());
        generators.extend((0..self.dimension()?.unwrap_or(0)).map(hyperplane));
        let (slice, form) = (self.ring.of(image).ideal(&generators)?, coefficients());
        if !slice.is_finite()? {
            return Ok(None);
        }
        let algebra = slice.algebra()?;
        let is_reduced = degree == algebra.distinct_values(&form, 0, self.ring.context)?.into();
        is_reduced.then(|| look(&slice, algebra, &form)).transpose()
    }

    pub(super) fn has_reduced_slice(&self) -> Result<bool> {
        Ok(self.is_unit()
            || self.with_reduced_slice(&mut seeded_by(&self.basis), |_, _, _| Ok(()))?.is_some())
    }

    /// Whether slices show the ideal to be prime.
    pub(super) fn has_irreducible_slices(&self) -> Result<bool> {
        let (mut random, mut common) = (seeded_by(&self.basis), None::<Vec<bool>>);
        for _ in 0..SLICES {
            let Some(lengths) = self.with_reduced_slice(&mut random, orbit_lengths)? else { break };
            let mut sums = vec![true];
            for length in lengths {
                let is_sum = |total: usize| {
                    total.checked_sub(length).is_some_and(|rest| sums[rest])
                        || sums.get(total) == Some(&true)
                };
                sums = (0..sums.len() + length).map(is_sum).collect();
            }
            let common = common.get_or_insert_with(|| sums.clone());
            common.iter_mut().zip(sums).for_each(|(common, is_sum)| *common &= is_sum);
            if common.iter().filter(|&&is_sum| is_sum).count() == 2 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The degrees of the factors of the minimal polynomial of a form that separates the points.
fn orbit_lengths(
    slice: &Ideal,
    mut algebra: FiniteAlgebra,
    form: &[Integer],
) -> Result<Vec<usize>> {
    let (ring, variable) =
        (slice.ring, slice.variable_for(&slice.ring.linear_form(form), &mut algebra)?);
    let minimal = ring.minimal_in(&algebra, variable)?;
    Ok(ring
        .ring
        .factors(&minimal, ring.context)?
        .iter()
        .map(|(factor, _)| factor.degree(0) as usize)
        .collect())
}
