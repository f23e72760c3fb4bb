//! The complex values of algebraic constants.
//!
//! Once the older constants have their values, a constant is the greatest real root of its defining
//! polynomial. If there is none, it is the root of greatest real part, and of those the highest.
//! That makes `@i` and radicals mean what they usually do. The defining polynomials may be reducible.

use itertools::Itertools;
use num_traits::{Signed, Zero};

use super::{Conjunction, Coordinate, Relation, Solution, solutions};
use crate::arith::{Integer, Integers, Rational};
use crate::context::Context;
use crate::error::Result;
use crate::ideal::Ideals;
use crate::poly::{Generator, MonomialOrder, Poly};

/// The accuracy at which points are first told apart.
const BITS: u64 = 256;

/// The real and the imaginary part of each coordinate.
type Parts = Vec<[Rational; 2]>;

/// Values for some constants, newest first.
#[derive(Default)]
pub struct Embedding {
    /// Generators of the prime ideal of the relations among the values, in the constants alone.
    relations: Vec<Generator>,
    /// The solutions of the relations; the values come first.
    conjugates: Vec<Solution>,
}

fn parts(point: &Solution, bits: u64, context: &Context) -> Result<Parts> {
    Ok(point.coordinates(bits, context)?.iter().map(Coordinate::parts).collect())
}

/// Whether approximations with so many correct bits may be of the same numbers.
fn may_agree(a: &[[Rational; 2]], b: &[[Rational; 2]], bits: u64) -> bool {
    a.iter().zip(b).all(|(x, y)| {
        let distance = (&x[0] - &y[0]).abs() + (&x[1] - &y[1]).abs();
        distance * (&Integer::ONE << (bits - 4)) <= x[0].abs() + x[1].abs()
    })
}

/// The place of the one of some distinct `points` that is known to agree with a given point. `given`
/// approximates some coordinates of that, which are compared with the first ones.
fn identify(
    points: &[Solution],
    given: impl Fn(u64) -> Result<Parts>,
    context: &Context,
) -> Result<usize> {
    let (mut places, mut bits) = ((0..points.len()).collect_vec(), 64);
    while places.len() > 1 {
        let target = given(bits)?;
        let agrees = |place| {
            Ok(may_agree(&target, &parts(&points[place], bits, context)?, bits).then_some(place))
        };
        places = places.into_iter().map(agrees).flatten_ok().collect::<Result<_>>()?;
        bits *= 2;
    }
    Ok(places[0])
}

/// The place of the one of `points` whose first `count` coordinates are those of `point`.
pub(super) fn place_among(
    point: &Solution,
    points: &[Solution],
    count: usize,
    context: &Context,
) -> Result<usize> {
    identify(points, |bits| Ok(parts(point, bits, context)?[..count].to_vec()), context)
}

impl Embedding {
    /// For the defining polynomials of the variables of `ring`, newest first.
    pub fn new(ring: Ideals, defining: &[Generator]) -> Result<Self> {
        if defining.is_empty() {
            return Ok(Self::default());
        }
        let all = solutions(ring, defining, false)?;
        let approximate = |point| Ok((parts(point, BITS, ring.context)?, point));
        let mut candidates: Vec<_> = all.iter().map(approximate).collect::<Result<_>>()?;
        for v in (0..ring.nvars()).rev() {
            if candidates.iter().any(|(parts, _)| parts[v][1].is_zero()) {
                candidates.retain(|(parts, _)| parts[v][1].is_zero());
            }
            for part in 0..2 {
                let only = |parts: &Parts| [[parts[v][part].clone(), Rational::zero()]];
                let best =
                    candidates.iter().map(|(parts, _)| only(parts)).max().unwrap_or_default();
                candidates.retain(|(parts, _)| may_agree(&best, &only(parts), BITS / 2));
            }
        }
        Self::at(candidates[0].1, ring, defining)
    }

    /// The embedding that is one solution of some equations.
    fn at(point: &Solution, ring: Ideals, equations: &[Generator]) -> Result<Self> {
        for prime in ring.minimal_primes(equations)? {
            if point.satisfies(prime.basis(), ring.context)? {
                let mut conjugates = solutions(ring, prime.basis(), false)?;
                let place = place_among(point, &conjugates, ring.nvars(), ring.context)?;
                conjugates.swap(0, place);
                return Ok(Self { relations: prime.into_basis(), conjugates });
            }
        }
        unreachable!("each solution lies on a prime")
    }

    /// The number of constants.
    pub fn len(&self) -> usize {
        self.conjugates.first().map_or(0, Solution::len)
    }

    pub fn is_real(&self) -> bool {
        self.conjugates.first().is_none_or(Solution::is_real)
    }

    /// The minimal polynomial of each constant over the older ones, newest first.
    pub fn tower(&self, ring: Ideals) -> Result<Vec<Generator>> {
        let lex = &ring.with_order(MonomialOrder::lex(self.len()));
        Ok(ring.basis_in(lex, &self.relations)?.into_iter().rev().collect())
    }

    /// Whether `f` is 0 at the values, in a ring whose last variables are the constants.
    pub fn annuls(&self, f: &Generator, ring: Ideals) -> Result<bool> {
        let relations = self.joined(&Conjunction::default(), ring).equations();
        ring.with_basis(relations).contains_all(std::slice::from_ref(f))
    }

    /// The conjunction with the relations, in a ring whose last variables are the constants.
    pub(super) fn joined(&self, conjunction: &Conjunction, ring: Ideals) -> Conjunction {
        let places = (ring.nvars() - self.len()..ring.nvars()).collect_vec();
        let relations =
            self.relations.iter().map(|f| (f.remap(ring.nvars(), &places), Relation::Zero));
        Conjunction(conjunction.0.iter().cloned().chain(relations).collect())
    }

    /// Whether the last coordinates of a solution of the relations are the values.
    pub(super) fn holds_at(&self, point: &Solution, context: &Context) -> Result<bool> {
        let constants = |bits| Ok(parts(point, bits, context)?.split_off(point.len() - self.len()));
        Ok(self.len() == 0 || identify(&self.conjugates, constants, context)? == 0)
    }

    /// The same conditions on real unknowns, with the real and the imaginary part of each constant
    /// as constants.
    pub(super) fn split(
        &self,
        alternatives: &[Conjunction],
        ring: Ideals,
    ) -> Result<(Self, Vec<Conjunction>)> {
        let (count, context) = (self.len(), ring.context);
        let pairs = &ring.resized(2 * count);
        let relations: Vec<_> =
            self.relations.iter().map(|f| split(f, count, context)).flatten_ok().try_collect()?;
        let real = solutions(ring.of(pairs), &relations, true)?;
        let mut bits = 64;
        let point = loop {
            let values = parts(&self.conjugates[0], bits, context)?;
            let mut close = Vec::new();
            for point in &real {
                let halves = parts(point, bits, context)?.into_iter().map(|[re, _]| re);
                let joined = halves.tuples().map(|(re, im)| [re, im]).collect_vec();
                close.extend(may_agree(&values, &joined, bits).then_some(point));
            }
            if let [point] = close[..] {
                break point;
            }
            bits *= 2;
        };
        let mut split_alternatives = Vec::new();
        for conjunction in alternatives {
            let mut conditions = Vec::new();
            for (f, relation) in &conjunction.0 {
                let [re, im] = split(f, count, context)?;
                if *relation == Relation::NonZero && !im.is_zero() {
                    let norm = re
                        .pow(2, &Integers, context)?
                        .add(&im.pow(2, &Integers, context)?, &Integers);
                    conditions.push((norm, Relation::NonZero));
                } else {
                    conditions.extend([(re, *relation), (im, Relation::Zero)]);
                }
            }
            split_alternatives.push(Conjunction(conditions));
        }
        Ok((Self::at(point, ring.of(pairs), &relations)?, split_alternatives))
    }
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
