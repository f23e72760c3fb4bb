//! Algebraic numbers, each as its minimal polynomial over Q and a disc that isolates it.
//!
//! Approximations only ever show that two numbers differ. That they are equal is shown by algebra, so
//! every answer is exact, however close the numbers lie.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;

use super::{
    Ball, ComplexRoot, Dyadic, RealRoot, isolate_complex_roots, isolate_real_roots, precisions,
};
use crate::arith::{Integer, Integers, Rational};
use crate::context::Context;
use crate::error::Result;
use crate::factor::{factorise, resultant};
use crate::poly::Poly;

/// Real parts that agree to so many bits are tested for equality.
const SUSPICIOUS_BITS: u64 = 256;

/// One root of an irreducible polynomial.
#[derive(Clone)]
pub enum IsolatedRoot {
    Rational,
    Real(RealRoot),
    Upper(ComplexRoot),
    /// The conjugate of a root in the upper half-plane.
    Lower(ComplexRoot),
}

impl IsolatedRoot {
    /// The roots of an irreducible polynomial, or the real ones. Those come first, in ascending order.
    pub fn all_of(f: &[Integer], only_real: bool, context: &Context) -> Result<Vec<Self>> {
        if f.len() == 2 {
            return Ok(vec![Self::Rational]);
        }
        let mut real = isolate_real_roots(f, context)?.0;
        let upper =
            if only_real { Vec::new() } else { isolate_complex_roots(f, &mut real, context)? };
        let complex = upper.into_iter().flat_map(|z| [Self::Lower(z.clone()), Self::Upper(z)]);
        Ok(real.into_iter().map(Self::Real).chain(complex).collect())
    }

    pub fn is_real(&self) -> bool {
        matches!(self, Self::Rational | Self::Real(_))
    }

    /// The centre and the logarithm of the radius of a disc, of at most `2^log_radius`, about an
    /// irrational root of `f`.
    fn disc(&mut self, f: &[Integer], log_radius: i64, context: &Context) -> Result<(Dyadic, i64)> {
        match self {
            Self::Rational => unreachable!("a rational root needs no disc"),
            Self::Real(root) => root.refine(f, log_radius, context).map(|()| root.disc()),
            Self::Upper(root) => root.refine(f, log_radius, context).map(|()| root.disc()),
            Self::Lower(root) => {
                root.refine(f, log_radius, context)?;
                Ok((root.disc().0.conjugate(), root.disc().1))
            }
        }
    }
}

/// A complex number that is algebraic over Q. Clones share what is known of its digits.
#[derive(Clone)]
pub struct AlgebraicNumber {
    /// Primitive, with a positive leading coefficient.
    minimal: Arc<[Integer]>,
    root: Arc<Mutex<IsolatedRoot>>,
}

impl From<&Rational> for AlgebraicNumber {
    fn from(q: &Rational) -> Self {
        let minimal = [-q.numer(), q.denom().clone()].into();
        Self { minimal, root: Arc::new(IsolatedRoot::Rational.into()) }
    }
}

impl AlgebraicNumber {
    /// The distinct roots of a non-zero polynomial in one variable, or the real ones, in any order.
    pub fn roots_of(f: &Poly<Integer>, only_real: bool, context: &Context) -> Result<Vec<Self>> {
        let mut roots = Vec::new();
        for (factor, _) in factorise(f, &Integers, context)?.factors {
            let minimal = Arc::from(factor.to_dense(f.main_variable().unwrap_or(0), &Integers)?);
            let number =
                |root| Self { minimal: Arc::clone(&minimal), root: Arc::new(Mutex::new(root)) };
            roots.extend(
                IsolatedRoot::all_of(&minimal, only_real, context)?.into_iter().map(number),
            );
        }
        Ok(roots)
    }

    /// The minimal polynomial, as one in the first of `nvars` variables.
    pub fn minimal_polynomial(&self, nvars: usize) -> Poly<Integer> {
        Poly::from_dense(nvars, 0, &self.minimal, &Integers)
    }

    pub fn as_rational(&self) -> Option<Rational> {
        let [constant, lead] = &self.minimal[..] else { return None };
        Some(Rational::new_raw(-constant, lead.clone()))
    }

    fn root(&self) -> std::sync::MutexGuard<'_, IsolatedRoot> {
        self.root.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_real(&self) -> bool {
        self.root().is_real()
    }

    /// An open interval in which a real irrational number is the only root of its minimal polynomial.
    pub fn isolating_interval(&self) -> Option<[Rational; 2]> {
        if let IsolatedRoot::Real(root) = &*self.root() { Some(root.ends()) } else { None }
    }

    /// A ball about the number, whose radius is near `2^-bits` of its absolute value.
    pub fn ball(&self, bits: u64, context: &Context) -> Result<Ball> {
        if let Some(value) = self.as_rational() {
            return Ok(Ball::near(&[value, Rational::default()], bits));
        }
        let (mut root, mut wanted) = (self.root(), i64::MAX);
        loop {
            let (centre, log_radius) = root.disc(&self.minimal, wanted, context)?;
            wanted = centre.log_size() as i64 - bits as i64;
            if log_radius <= wanted {
                return Ok(Ball::about(&centre, wanted));
            }
        }
    }

    /// The real and the imaginary part, to so many bits of the absolute value. A part that small is 0.
    pub fn approximation(&self, bits: u64, context: &Context) -> Result<[Rational; 2]> {
        let middle = |part: &Ball| {
            let [low, high] = part.real_bounds();
            if part.excludes_zero() { (low + high) / Integer::from(2) } else { Rational::default() }
        };
        Ok(self.ball(bits, context)?.parts().each_ref().map(middle))
    }

    /// Whether this is a certain root of its own minimal polynomial, which `other` encloses to any
    /// precision. It is, once the derivative shows the polynomial to be injective about both.
    pub fn is_root_in(
        &self,
        other: impl Fn(u64) -> Result<Ball>,
        context: &Context,
    ) -> Result<bool> {
        let derivative = self.minimal_polynomial(1).derivative(0, &Integers);
        for bits in precisions() {
            let (own, other) = (self.ball(bits, context)?, other(bits)?);
            if own.minus(&other).excludes_zero() {
                break;
            } else if Ball::value_of(&derivative, &[own.hull(&other)], bits, context)?
                .excludes_zero()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn equals(&self, other: &Self, context: &Context) -> Result<bool> {
        Ok(self.minimal == other.minimal
            && self.is_root_in(|bits| other.ball(bits, context), context)?)
    }

    /// Those of some `candidates` at which a function is zero, given that there are `count`. It is
    /// enclosed to any precision by `value`.
    pub fn zeros_among<T>(
        mut candidates: Vec<T>,
        count: usize,
        value: impl Fn(&T, u64) -> Result<Ball>,
    ) -> Result<Vec<T>> {
        let mut precisions = precisions();
        while candidates.len() > count {
            let bits = precisions.next().unwrap_or(u64::MAX);
            let kept =
                |candidate| Ok((!value(&candidate, bits)?.excludes_zero()).then_some(candidate));
            candidates = candidates.into_iter().map(kept).flatten_ok().collect::<Result<_>>()?;
        }
        Ok(candidates)
    }

    /// The real part (0) or the imaginary part (1).
    pub fn part(&self, index: usize, context: &Context) -> Result<Self> {
        if self.is_real() {
            return Ok(if index == 0 { self.clone() } else { Self::from(&Rational::default()) });
        }
        // The resultant has the half sums, or the half differences, of any two roots as its roots.
        let (f, y) = (self.minimal_polynomial(2), Poly::variable(2, 0, &Integers));
        let twice = Poly::term(&[0, 1], Integer::from(2));
        let partner = if index == 0 { twice.sub(&y, &Integers) } else { y.sub(&twice, &Integers) };
        let halves = resultant(&f, &f.substitute(0, &partner, &Integers, context)?, 0, context)?;
        // Differences come in opposite pairs, so that a quarter turn leaves the coefficients real.
        let turned = |(m, c): (&[u32], &Integer)| {
            ([m[1]], if index == 1 && m[1] % 4 > 1 { -c } else { c.clone() })
        };
        let candidates = Self::roots_of(
            &Poly::from_terms(1, halves.terms().map(turned), &Integers),
            true,
            context,
        )?;
        let gap = |root: &Self, bits| {
            Ok(root.ball(bits, context)?.minus(&self.ball(bits, context)?.parts()[index]))
        };
        Ok(Self::zeros_among(candidates, 1, gap)?.remove(0))
    }

    /// Compares the real parts (0) or the imaginary parts (1).
    pub fn compare_part(&self, other: &Self, index: usize, context: &Context) -> Result<Ordering> {
        let are_real = self.is_real() && other.is_real();
        for bits in precisions() {
            let gap = self.ball(bits, context)?.minus(&other.ball(bits, context)?);
            if let Some(sign) = gap.parts()[index].sign() {
                return Ok(sign);
            }
            let ties = match bits {
                _ if are_real => index == 1 || self.equals(other, context)?,
                SUSPICIOUS_BITS => {
                    self.part(index, context)?.equals(&other.part(index, context)?, context)?
                }
                _ => {
                    self.equals(other, context)?
                        || index == 0 && self.equals(&other.conjugate(), context)?
                        || index == 0
                            && self.is_imaginary(context)?
                            && other.is_imaginary(context)?
                }
            };
            if ties {
                break;
            }
        }
        Ok(Ordering::Equal)
    }

    /// Whether it is its own mirror image in the imaginary axis.
    fn is_imaginary(&self, context: &Context) -> Result<bool> {
        let mirrored = |bits| Ok(self.conjugate().ball(bits, context)?.negated());
        Ok(self.minimal.iter().skip(1).step_by(2).all(Integer::is_zero)
            && self.is_root_in(mirrored, context)?)
    }

    /// The opposite of a real number.
    pub fn negated(&self) -> Self {
        let degree = self.minimal.len() - 1;
        let minimal = self
            .minimal
            .iter()
            .enumerate()
            .map(|(e, c)| if (degree - e) % 2 == 1 { -c } else { c.clone() })
            .collect();
        let root = match &*self.root() {
            IsolatedRoot::Real(root) => IsolatedRoot::Real(root.negated()),
            other => other.clone(),
        };
        debug_assert!(root.is_real());
        Self { minimal, root: Arc::new(root.into()) }
    }

    fn conjugate(&self) -> Self {
        let root = match self.root().clone() {
            IsolatedRoot::Upper(root) => IsolatedRoot::Lower(root),
            IsolatedRoot::Lower(root) => IsolatedRoot::Upper(root),
            real => real,
        };
        Self { minimal: self.minimal.clone(), root: Arc::new(root.into()) }
    }

    /// Compares by real part, and then by imaginary part.
    pub fn compare(&self, other: &Self, context: &Context) -> Result<Ordering> {
        match self.compare_part(other, 0, context)? {
            Ordering::Equal => self.compare_part(other, 1, context),
            unequal => Ok(unequal),
        }
    }

    /// Some items in the order in which solutions are listed: the real ones first, and then ascending.
    pub fn sorted<T>(items: Vec<T>, number: fn(&T) -> &Self, context: &Context) -> Result<Vec<T>> {
        let mut sorted = Vec::with_capacity(items.len());
        for item in items {
            let (mut low, mut high, new) = (0, sorted.len(), number(&item));
            while low < high {
                let (middle, old) = (low.midpoint(high), number(&sorted[low.midpoint(high)]));
                let order = match new.is_real().cmp(&old.is_real()) {
                    Ordering::Equal => old.compare(new, context)?,
                    unequal => unequal,
                };
                (low, high) = if order.is_le() { (middle + 1, high) } else { (low, middle) };
            }
            sorted.insert(low, item);
        }
        Ok(sorted)
    }
}
