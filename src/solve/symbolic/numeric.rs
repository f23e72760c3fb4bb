//! The closed form of each coordinate of a numerical solution.
//!
//! A coordinate is solved from its own minimal polynomial if radicals reach that, and otherwise over the other
//! coordinates. The atoms of a closed form are then solved for as numbers, which tells their branches.

use std::collections::hash_map::Entry;
use std::f64::consts::TAU;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::chain::Ground;
use super::expression::{ClosedForm, Expression, Generic, Surd};
use crate::arith::{Integer, Integers, Rational};
use crate::error::Result;
use crate::factor::pseudo_remainder;
use crate::ideal::Ideals;
use crate::parametric::Space;
use crate::poly::Generator;
use crate::roots::AlgebraicNumber;
use crate::solve::{Solution, solutions};

/// Up to this degree, a coordinate is tried for being a pure root, or a function of radicals in the other coordinates.
const MOST_DEGREE: u32 = 64;

struct FormMatcher<'a> {
    ring: Ideals<'a>,
    /// For a prime ideal, its closed form and the numerical solutions for its unknowns and atoms.
    known: FxHashMap<Vec<Generator>, (ClosedForm, Vec<Solution>)>,
    /// The real roots of a polynomial, or all, in the order of solutions.
    roots: FxHashMap<(Generator, bool), Vec<AlgebraicNumber>>,
}

/// The first `count` coordinates of some points over Q. An expression has no positions but those of its surds.
pub fn exact_points(
    points: &[&Solution],
    count: usize,
    ring: Ideals,
) -> Result<Vec<Vec<Expression>>> {
    let mut matcher =
        FormMatcher { ring, known: FxHashMap::default(), roots: FxHashMap::default() };
    points.iter().map(|point| matcher.point(point, count)).collect()
}

/// A number in closed form. The expression has no positions but those of its surds.
pub fn exact_number(number: &AlgebraicNumber, ring: Ideals) -> Result<Expression> {
    let mut matcher =
        FormMatcher { ring, known: FxHashMap::default(), roots: FxHashMap::default() };
    matcher.alone(number)?.map_or_else(|| matcher.numbered(number), Ok)
}

impl FormMatcher<'_> {
    fn point(&mut self, point: &Solution, count: usize) -> Result<Vec<Expression>> {
        let numbers: Vec<_> = (0..count).map(|v| point.number(v, self.ring)).try_collect()?;
        let mut own: Vec<_> = numbers.iter().map(|number| self.alone(number)).try_collect()?;
        let is_radical =
            |own: &Option<Expression>| own.as_ref().is_some_and(|own| !own.surds.is_empty());
        if own.contains(&None)
            && own.iter().any(is_radical)
            && point.degree() <= MOST_DEGREE as usize
        {
            let joint = self.matched(point.prime(count, self.ring)?, &numbers)?;
            own = own.into_iter().zip(joint).map(|(own, joint)| own.or(joint)).collect();
        }
        own.into_iter()
            .zip(&numbers)
            .map(|(own, number)| own.map_or_else(|| self.numbered(number), Ok))
            .collect()
    }

    fn numbered(&mut self, number: &AlgebraicNumber) -> Result<Expression> {
        let (polynomial, context) = (number.minimal_polynomial(1), self.ring.context);
        let roots = match self.roots.entry((polynomial.clone(), number.is_real())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let roots = AlgebraicNumber::roots_of(&polynomial, number.is_real(), context)?;
                new.insert(AlgebraicNumber::sorted(roots, |root| root, context)?)
            }
        };
        let gap = |&place: &usize, bits| {
            Ok(roots[place].ball(bits, context)?.minus(&number.ball(bits, context)?))
        };
        let root = Surd::Root {
            polynomial,
            place: AlgebraicNumber::zeros_among((0..roots.len()).collect(), 1, gap)?[0],
        };
        Ok(Expression {
            surds: vec![root],
            numerator: Generator::variable(1, 0, &Integers),
            denominator: Generator::one(1, &Integers),
        })
    }

    fn alone(&mut self, number: &AlgebraicNumber) -> Result<Option<Expression>> {
        if let Some(q) = number.as_rational() {
            let [numerator, denominator] =
                [q.numer(), q.denom()].map(|n| Generator::constant(0, n.clone(), &Integers));
            return Ok(Some(Expression { surds: Vec::new(), numerator, denominator }));
        }
        let minimal = number.minimal_polynomial(1);
        Ok(self
            .matched(
                vec![self.binomial_multiple(&minimal)?.unwrap_or(minimal)],
                std::slice::from_ref(number),
            )?
            .swap_remove(0))
    }

    /// The least multiple of `f` that has two terms, if there is any and square roots would be longer.
    fn binomial_multiple(&self, f: &Generator) -> Result<Option<Generator>> {
        if !(5..=MOST_DEGREE).contains(&f.degree(0)) {
            return Ok(None);
        }
        // The quotient of a power by its remainder is kept as the multiple of the power that the remainder stands for.
        let (mut remainder, mut multiple) = (Generator::one(1, &Integers), Integer::ONE);
        // A root of unity of degree d has an order below 6d.
        for exponent in 1..6 * f.degree(0) {
            remainder = remainder.mul_power(0, 1)?;
            if remainder.degree(0) == f.degree(0) {
                remainder = pseudo_remainder(&remainder, f, 0, &Integers, self.ring.context)?;
                multiple = &multiple * &f.coefficients()[0];
            }
            if remainder.is_constant() {
                return Ok(Some(Generator::term(&[exponent], multiple).sub(&remainder, &Integers)));
            }
        }
        Ok(None)
    }

    /// Those of some `numbers` that radicals give, by the closed form of an ideal that has them as a zero.
    fn matched(
        &mut self,
        ideal: Vec<Generator>,
        numbers: &[AlgebraicNumber],
    ) -> Result<Vec<Option<Expression>>> {
        let (count, context) = (numbers.len(), self.ring.context);
        let (form, points) = match self.known.entry(ideal) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let solved = solved(new.key(), self.ring.of(&self.ring.resized(count)))?;
                new.insert(solved)
            }
        };
        if points.is_empty() {
            return Ok(vec![None; count]);
        }
        let balls = |bits| numbers.iter().map(|number| number.ball(bits, context)).collect();
        let point = points[Solution::place_of(balls, points, context)?].coordinates(40, context)?;
        let surd = |(atom, value): (&Generic, &crate::solve::Coordinate)| match atom {
            // The radicand takes the sign that keeps it away from the negative axis, where the principal root jumps.
            Generic::Radical { radicand, degree } => {
                let half_steps = (2.0 * f64::from(*degree) * value.angle() / TAU).round() as i64;
                let radicand =
                    if half_steps % 2 == 0 { radicand.clone() } else { radicand.neg(&Integers) };
                Surd::Radical {
                    radicand,
                    degree: *degree,
                    turn: Rational::new(
                        half_steps.rem_euclid(2 * i64::from(*degree)).into(),
                        (2 * degree).into(),
                    ),
                }
            }
            Generic::Root(polynomial) => Surd::Root { polynomial: polynomial.clone(), place: 0 },
        };
        let surds = form.atoms.iter().zip(&point[count..]).map(surd).collect_vec();
        Ok(form
            .at(&surds)
            .into_iter()
            .map(|own| own.is_in_radicals().then(|| own.without_first(count)))
            .collect())
    }
}

/// The closed form, with the values of the unknowns and atoms at each point unless no radical occurs.
fn solved(ideal: &[Generator], ring: Ideals) -> Result<(ClosedForm, Vec<Solution>)> {
    let space = &Space::of(&ring, ring.method, ring.context);
    let form =
        Ground { ring: &ring, space, zero: &[], walls: &[], is_flat: false }.best_form(ideal)?.0;
    if form.atoms.iter().all(|atom| matches!(atom, Generic::Root(_))) {
        return Ok((form, Vec::new()));
    }
    let atoms = (form.first..).zip(&form.atoms).map(|(position, atom)| atom.equation(position));
    let unknowns = form
        .coordinates
        .iter()
        .enumerate()
        .map(|(v, [top, bottom])| Ok(bottom.mul_power(v, 1)?.sub(top, &Integers)));
    let equations: Vec<_> = atoms.chain(unknowns).try_collect()?;
    let points =
        solutions(ring.of(&ring.resized(form.first + form.atoms.len())), &equations, false)?;
    Ok((form, points))
}

impl Expression {
    /// The same expression without some first positions, which do not occur.
    fn without_first(self, count: usize) -> Self {
        let narrowed = |f: &Generator| f.select(&(count..f.nvars()).collect_vec());
        let surd = |surd: Surd| match surd {
            Surd::Radical { radicand, degree, turn } => {
                Surd::Radical { radicand: narrowed(&radicand), degree, turn }
            }
            Surd::Root { polynomial, place } => {
                Surd::Root { polynomial: narrowed(&polynomial), place }
            }
        };
        Self {
            surds: self.surds.into_iter().map(surd).collect(),
            numerator: narrowed(&self.numerator),
            denominator: narrowed(&self.denominator),
        }
    }
}
