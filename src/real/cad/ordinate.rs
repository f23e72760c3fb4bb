//! One coordinate of a sample point, and rational numbers between two.

use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::sample::Sample;
use crate::arith::{Integer, Integers, Rational};
use crate::error::Result;
use crate::poly::{Generator, Poly};
use crate::real::workspace::Workspace;
use crate::roots::{AlgebraicNumber, Ball, precisions};

/// One coordinate. The simpler kinds come first.
#[derive(Clone)]
pub enum Ordinate {
    Rational(Rational),
    Algebraic(AlgebraicNumber),
    Nested(Arc<NestedRoot>),
}

/// A simple root of a polynomial over a point, at which the leading coefficient does not vanish.
pub struct NestedRoot {
    pub(super) base: Sample,
    pub(super) variable: usize,
    pub(super) polynomial: Generator,
    /// Its gcd with its derivative there, if it has multiple roots.
    pub(super) surplus: Option<Generator>,
    /// Its real diameter holds no other root, and has none at an end.
    pub(super) isolating: Ball,
    /// The best ball so far, and the precision that it was found with.
    pub(super) best: Mutex<(u64, Ball)>,
}

impl From<AlgebraicNumber> for Ordinate {
    fn from(number: AlgebraicNumber) -> Self {
        number.as_rational().map_or(Self::Algebraic(number), Self::Rational)
    }
}

impl Ordinate {
    /// A ball about it. These shrink to a point as `bits` grows.
    pub fn ball(&self, bits: u64, work: &Workspace) -> Result<Ball> {
        let root = match self {
            Self::Rational(q) => return Ok(Ball::near(&[q.clone(), Rational::default()], bits)),
            Self::Algebraic(number) => return number.ball(bits, work),
            Self::Nested(root) => root,
        };
        let mut best = root.best.lock().unwrap_or_else(PoisonError::into_inner);
        if best.0 < bits {
            let roots = root
                .base
                .enclosed_roots(&root.polynomial, root.surplus.as_ref(), root.variable, bits, work)?
                .unwrap_or_default();
            let near =
                roots.into_iter().filter(|ball| !ball.minus(&best.1).excludes_zero()).exactly_one();
            *best = (bits, near.unwrap_or_else(|_| best.1.clone()));
        }
        Ok(best.1.clone())
    }

    /// A double near it, and a bound on the distance. They may be no numbers.
    pub(super) fn to_doubles(&self, work: &Workspace) -> Result<[f64; 2]> {
        match self {
            Self::Rational(q) => {
                let [top, bottom] = [q.numer(), q.denom()]
                    .map(|n| n.to_f64().filter(|x| x.is_finite()).unwrap_or(f64::NAN));
                Ok([top / bottom, 4.0 * f64::EPSILON * (top / bottom).abs()])
            }
            _ => self.ball(40, work).map(|ball| ball.to_doubles()),
        }
    }

    /// A polynomial of which it is a simple root, as this variable of so many.
    pub fn polynomial(&self, variable: usize, width: usize) -> Generator {
        match self {
            Self::Rational(q) => {
                Poly::from_dense(width, variable, &[-q.numer(), q.denom().clone()], &Integers)
            }
            Self::Algebraic(number) => number.minimal_polynomial(1).remap(width, &[variable]),
            Self::Nested(root) => root.polynomial.clone(),
        }
    }

    /// An open interval in which an irrational one is the only root of its polynomial.
    pub(super) fn isolating_interval(&self) -> Option<[Rational; 2]> {
        match self {
            Self::Rational(_) => None,
            Self::Algebraic(number) => number.isolating_interval(),
            Self::Nested(root) => Some(root.isolating.real_bounds()),
        }
    }

    pub fn as_algebraic(&self) -> Option<AlgebraicNumber> {
        match self {
            Self::Rational(q) => Some(q.into()),
            Self::Algebraic(number) => Some(number.clone()),
            Self::Nested(_) => None,
        }
    }

    /// Lower is cheaper to compute with.
    pub fn complexity(&self) -> (u8, u32) {
        match self {
            Self::Rational(_) => (0, 0),
            Self::Algebraic(_) => (1, 0),
            Self::Nested(root) => (2, root.polynomial.degree(root.variable)),
        }
    }
}

/// A simple rational number strictly between two different values, of which an absent one is infinite.
pub fn between(ends: [Option<&Ordinate>; 2], work: &Workspace) -> Result<Rational> {
    for bits in [36].into_iter().chain(precisions()) {
        let inner = |side: usize| match ends[side] {
            None => Ok(None),
            Some(Ordinate::Rational(q)) => Ok(Some(q.clone())),
            Some(value) => {
                value.ball(bits, work).map(|ball| Some(ball.real_bounds()[1 - side].clone()))
            }
        };
        work.spend(4_000)?;
        match (inner(0)?, inner(1)?) {
            (Some(low), Some(high)) if low >= high => {}
            (low, high) => return Ok(simplest_between(low, high)),
        }
    }
    unreachable!("the precisions never end")
}

/// The fraction of least denominator and size in an open interval, by continued fractions.
fn simplest_between(low: Option<Rational>, high: Option<Rational>) -> Rational {
    let Some(mut low) = low.clone().filter(|low| !low.numer().is_negative()) else {
        let is_negative = high.as_ref().is_some_and(|high| *high <= Rational::default());
        return if is_negative {
            -simplest_between(high.map(|q| -q), low.map(|q| -q))
        } else {
            Rational::default()
        };
    };
    let (mut high, mut quotients) = (high, Vec::new());
    while let Some(top) = high.filter(|high| low.floor() + Integer::ONE >= *high) {
        let whole = low.floor();
        (low, high) = ((top - &whole).recip(), (low != whole).then(|| (low - &whole).recip()));
        quotients.push(whole);
    }
    quotients.into_iter().rev().fold(low.floor() + Integer::ONE, |tail, whole| whole + tail.recip())
}
