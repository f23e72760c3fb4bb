//! Algebraic constants among the coefficients, as the last coordinates of the solutions.

use itertools::Itertools;

use super::{Conjunction, Relation, Solution};
use crate::arith::Integers;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Generator, Poly};
use crate::roots::{AlgebraicNumber, Ball, Embedding};

impl Conjunction {
    /// The conjunction with the relations among the constants, which are the last of `nvars` variables.
    pub(super) fn with_relations(&self, constants: &Embedding, nvars: usize) -> Self {
        let places = (nvars - constants.values().len()..nvars).collect_vec();
        let relations = constants.tower().iter().map(|f| (f.remap(nvars, &places), Relation::Zero));
        Self(self.0.iter().cloned().chain(relations).collect())
    }

    /// The same conditions on real unknowns, once each of the last `count` variables has given way to
    /// its real and its imaginary part.
    pub(super) fn in_real_parts(&self, count: usize, context: &Context) -> Result<Self> {
        let mut conditions = Vec::new();
        for (f, relation) in &self.0 {
            let [re, im] = split(f, count, context)?;
            if *relation == Relation::NonZero && !im.is_zero() {
                let [re, im] = [re, im].map(|part| part.pow(2, &Integers, context));
                conditions.push((re?.add(&im?, &Integers), Relation::NonZero));
            } else {
                conditions.extend([(re, *relation), (im, Relation::Zero)]);
            }
        }
        Ok(Self(conditions))
    }
}

impl Solution {
    /// Whether the last coordinates, which obey the relations among the constants, are their values.
    pub(super) fn extends(&self, constants: &Embedding, context: &Context) -> Result<bool> {
        for (v, value) in (self.len() - constants.values().len()..).zip(constants.values()) {
            if !value.is_root_in(|bits| Ok(self.balls(bits, context)?.swap_remove(v)), context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The place of the one of some distinct `points` that has the first `count` coordinates of this.
    pub(super) fn place_among(
        &self,
        points: &[Self],
        count: usize,
        context: &Context,
    ) -> Result<usize> {
        Self::place_of(|bits| Ok(self.balls(bits, context)?[..count].to_vec()), points, context)
    }

    /// The place of the one of some distinct `points` whose first coordinates lie in the `balls` of any precision.
    pub fn place_of(
        balls: impl Fn(u64) -> Result<Vec<Ball>>,
        points: &[Self],
        context: &Context,
    ) -> Result<usize> {
        let gap = |&place: &usize, bits| {
            let (own, other) = (balls(bits)?, points[place].balls(bits, context)?);
            let mut gaps = own.iter().zip(&other).map(|(a, b)| a.minus(b)).collect_vec();
            Ok(gaps.swap_remove(gaps.iter().position(|gap| gap.excludes_zero()).unwrap_or(0)))
        };
        Ok(AlgebraicNumber::zeros_among((0..points.len()).collect(), 1, gap)?[0])
    }
}

/// The field of the real and the imaginary part of each constant.
pub(super) fn real_parts(constants: &Embedding, context: &Context) -> Result<Embedding> {
    let mut parts = constants.values().iter().rev().cartesian_product([1, 0]);
    parts.try_fold(Embedding::default(), |field, (value, index)| {
        field.with_number(value.part(index, context)?, context)
    })
}

/// The real and the imaginary part of `f`, when each of its last `count` variables gives way to its
/// own real and imaginary part and the others are real.
fn split(f: &Generator, count: usize, context: &Context) -> Result<[Generator; 2]> {
    let first = f.nvars() - count;
    let (unit, width) = (first + 2 * count, first + 2 * count + 1);
    let variable = |v| Poly::variable(width, v, &Integers);
    let real_parts = (first..unit).step_by(2);
    let mut f = f.remap(width, &(0..first).chain(real_parts.clone()).collect_vec());
    for v in real_parts {
        let value = variable(v).add(&variable(v + 1).mul_power(unit, 1)?, &Integers);
        f = f.substitute(v, &value, &Integers, context)?;
    }
    Ok([0, 1].map(|parity| {
        let terms = f.terms().filter(|(e, _)| e[unit] % 2 == parity);
        let signed = terms.map(|(e, c)| (&e[..unit], if e[unit] % 4 < 2 { c.clone() } else { -c }));
        Poly::from_terms(unit, signed, &Integers)
    }))
}
