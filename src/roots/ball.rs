//! Ball arithmetic: a complex number that is known to lie in a disc ([Joh17]).
//!
//! Invariant: the result of an operation holds its value at any points of the operands.

use std::cmp::Ordering;

use num_traits::ToPrimitive;

use super::point::{Dyadic, shifted};
use crate::arith::{Integer, Rational};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// A closed disc. The radius is in units of the centre's last place.
#[derive(Clone, Debug)]
pub struct Ball {
    centre: Dyadic,
    radius: Integer,
}

impl From<&Integer> for Ball {
    fn from(n: &Integer) -> Self {
        Self { centre: Dyadic::real(n.clone(), 0), radius: Integer::ZERO }
    }
}

impl Ball {
    /// A ball that holds the disc of radius `2^log_radius` about `centre`.
    pub fn about(centre: &Dyadic, log_radius: i64) -> Self {
        Self { centre: centre.with_exponent(log_radius), radius: 3.into() }
    }

    /// A ball that holds whatever differs from `re + im*i` by a relative error below `2^-bits`.
    pub fn near([re, im]: &[Rational; 2], bits: u64) -> Self {
        let size = |q: &Rational| q.numer().bits() as i64 - q.denom().bits() as i64;
        let sizes = [re, im].into_iter().filter(|q| !q.numer().is_zero()).map(size);
        let Some(exponent) = sizes.max().map(|size| size - bits as i64) else {
            return Self::from(&Integer::ZERO);
        };
        let [re, im] = [re, im].map(|q| shifted(q.numer(), -exponent) / q.denom());
        Self { centre: Dyadic { re, im, exponent }, radius: 8.into() }
    }

    /// A bound on the absolute value of the centre, in units of its last place.
    fn size(&self) -> Integer {
        self.centre.re.abs() + self.centre.im.abs()
    }

    /// A ball that holds this one, and whose last place is `2^exponent`.
    fn with_exponent(&self, exponent: i64) -> Self {
        let by = self.centre.exponent - exponent;
        let rounding = Integer::from(if by < 0 { 3 } else { 0 });
        Self {
            centre: self.centre.with_exponent(exponent),
            radius: shifted(&self.radius, by) + rounding,
        }
    }

    pub(super) fn rounded(self, bits: u64) -> Self {
        match self.centre.mantissa_bits().max(self.radius.bits()).checked_sub(bits) {
            Some(surplus @ 1..) => self.with_exponent(self.centre.exponent + surplus as i64),
            _ => self,
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        let exponent = self.centre.exponent.min(other.centre.exponent);
        let [a, b] = [self, other].map(|ball| ball.with_exponent(exponent));
        Self { centre: a.centre.minus(&b.centre), radius: a.radius + b.radius }
    }

    pub(super) fn negated(&self) -> Self {
        let Dyadic { re, im, exponent } = &self.centre;
        Self {
            centre: Dyadic { re: -re, im: -im, exponent: *exponent },
            radius: self.radius.clone(),
        }
    }

    /// Bounds on the real parts of some balls, all times one power of 2 that gives each centre at least `bits`.
    pub(super) fn scaled_bounds(balls: &[Self], bits: u64) -> Vec<[Integer; 2]> {
        let known = balls.iter().filter(|ball| ball.excludes_zero());
        let places = known.map(|ball| {
            ball.centre.exponent - bits.saturating_sub(ball.centre.mantissa_bits()) as i64
        });
        let exponent = places.min().unwrap_or(0);
        let bounds = |ball: Self| [&ball.centre.re - &ball.radius, &ball.centre.re + &ball.radius];
        balls.iter().map(|ball| bounds(ball.with_exponent(exponent))).collect()
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let radius = (self.size() + &self.radius) * &other.radius + other.size() * &self.radius;
        Self { centre: self.centre.times(&other.centre), radius }
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> [Self; 2] {
        [&self.centre.re, &self.centre.im].map(|part| Self {
            centre: Dyadic::real(part.clone(), self.centre.exponent),
            radius: self.radius.clone(),
        })
    }

    /// The least and the greatest real part.
    pub fn real_bounds(&self) -> [Rational; 2] {
        [&self.centre.re - &self.radius, &self.centre.re + &self.radius].map(|end| {
            let [bound, _] = Dyadic::real(end, self.centre.exponent).to_rationals();
            bound
        })
    }

    /// The real part of the centre as a double, and a bound on the distance of that from any real point of the ball.
    pub fn to_doubles(&self) -> [f64; 2] {
        let unit = 2f64.powi(self.centre.exponent.clamp(-2000, 2000) as i32);
        let [centre, radius] =
            [&self.centre.re, &self.radius].map(|n| n.to_f64().unwrap_or(f64::NAN) * unit);
        if unit.is_normal() {
            [centre, 2.0 * radius + centre.abs() * f64::EPSILON]
        } else {
            [f64::NAN; 2]
        }
    }

    /// The sign of the real part, if it is the same throughout.
    pub fn sign(&self) -> Option<Ordering> {
        (self.centre.re.abs() > self.radius).then(|| self.centre.re.cmp(&Integer::ZERO))
    }

    pub fn excludes_zero(&self) -> bool {
        self.centre.re.abs().max(self.centre.im.abs()) > self.radius
    }

    /// A ball that holds both.
    pub(super) fn hull(&self, other: &Self) -> Self {
        let gap = self.minus(other);
        Self { radius: gap.size() + &gap.radius, ..self.with_exponent(gap.centre.exponent) }
    }

    /// The value of `f` at a point, with each operation rounded to `bits`.
    pub fn value_of(
        f: &Poly<Integer>,
        point: &[Self],
        bits: u64,
        context: &Context,
    ) -> Result<Self> {
        let powers = |(ball, degree): (&Self, u32)| -> Vec<_> {
            let next = |power: &Self| Some(power.times(ball).rounded(bits));
            std::iter::successors(Some(ball.clone()), next).take(degree as usize).collect()
        };
        let powers: Vec<_> = point.iter().zip(f.degrees()).map(powers).collect();
        f.terms().try_fold(Self::from(&Integer::ZERO), |sum, (monomial, c)| {
            context.check()?;
            let factors = powers.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0);
            let negated = factors.fold(Self::from(&-c), |term, (powers, &exponent)| {
                term.times(&powers[exponent as usize - 1]).rounded(bits)
            });
            Ok(sum.minus(&negated).rounded(bits))
        })
    }
}

/// The precisions at which to try a decision, in bits. They never end.
pub fn precisions() -> impl Iterator<Item = u64> {
    (6..).map(|doublings| 1 << doublings)
}
