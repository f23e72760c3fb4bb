//! Discrete comprehensive Gröbner systems, for parameters that take finitely many values ([KN07]).
//!
//! The quotient of K[A] by a zero-dimensional radical ideal is a product of fields, so each of its
//! elements is a unit or a zero divisor. We compute over it as if it were a field, and split it in
//! two when a head coefficient turns out to be a zero divisor. Nothing is ever factored.
//!
//! Unlike the paper, we leave the arithmetic of the quotient to the Gröbner engine, by adding the
//! equations to the generators. It inverts every unit, so a head coefficient that is left in the
//! reduced basis is a zero divisor. Each part goes on from that basis.

use itertools::Itertools;

use super::description::Segment;
use super::space::{Condition, Space};
use crate::error::{Error, Result};
use crate::poly::{Generator, Ring};

/// A partition of the finitely many zeros of `conditions`, with a reduced basis for each part whose
/// head coefficients are numbers.
pub fn discrete_system(
    generators: &[Generator],
    conditions: &[Condition],
    ring: &Ring,
    space: &Space,
) -> Result<Vec<Segment<Vec<Generator>>>> {
    let ideal = space.ideals().ideal(&[conditions, &space.relations].concat())?;
    match ideal.dimension()? {
        None => Ok(Vec::new()),
        Some(0) if space.parameters() == 0 => split(generators, &[], ring, space),
        Some(0) => split(generators, &ideal.radical()?.into_basis(), ring, space),
        Some(dimension) => Err(Error::InvalidInput(format!(
            "the conditions must leave finitely many parameter values, but those form a set of \
             dimension {dimension}"
        ))),
    }
}

fn split(
    generators: &[Generator],
    radical: &[Condition],
    ring: &Ring,
    space: &Space,
) -> Result<Vec<Segment<Vec<Generator>>>> {
    let zero = space.ideals().basis_in(&space.ring, radical)?;
    let basis = space.ideals().basis_in(&space.whole(ring), &ring.joined(&zero, generators))?;
    let is_equation = |g: &Generator| ring.as_coefficient(g).is_some_and(|c| zero.contains(&c));
    let basis = basis.into_iter().filter(|g| !is_equation(g)).collect_vec();
    let heads = ring.head_terms(&basis);
    let Some(doubtful) = heads.iter().find(|head| !head.coefficient.is_constant()) else {
        return Ok(vec![Segment { zero, nonzero: vec![space.ring.one()], value: basis }]);
    };
    let alike = heads.iter().filter(|head| head.monomial == doubtful.monomial);
    let divisors = alike.map(|head| head.coefficient.clone()).collect_vec();
    let invertible = space.ideals().ideal(&zero)?.quotient(&divisors)?.into_basis();
    let vanishing = [zero, divisors].concat();
    let parts =
        space.context.map([invertible, vanishing], |part| split(&basis, &part, ring, space))?;
    Ok(parts.into_iter().flatten().collect())
}
