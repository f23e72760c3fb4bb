//! Solutions as exact algebraic points, and their coordinates to any accuracy.
//!
//! Over an irreducible factor of the eliminant, a coordinate is one rational number or is
//! irrational at every root, and that is decided exactly. An irrational one is not zero, so
//! narrowing the root's disc eventually gives it any relative accuracy.

use std::cmp::Ordering;
use std::convert::identity;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use num_traits::Signed;

use super::annihilator::annihilator;
use crate::arith::{Integer, Integers, PrimeField, Rational, RingOps, divides};
use crate::context::Context;
use crate::error::Result;
use crate::factor::FactorDomain;
use crate::groebner::quotient::UnivariateForm;
use crate::ideal::Ideals;
use crate::lifting::{Image, Lifting, Primes};
use crate::poly::{Generator, Poly, Univariates};
use crate::roots::{AlgebraicNumber, Ball, Dyadic, IsolatedRoot, log_term_sum, precisions};

/// A coordinate of a solution.
#[derive(Clone, Debug, PartialEq)]
pub enum Coordinate {
    Exact(Rational),
    /// The real and imaginary part. One that is negligible beside the other is 0.
    Approximate([Rational; 2]),
}

impl Coordinate {
    /// The real and imaginary part.
    pub fn parts(&self) -> [Rational; 2] {
        match self {
            Self::Exact(value) => [value.clone(), Integer::ZERO.into()],
            Self::Approximate(parts) => parts.clone(),
        }
    }

    /// The angle with the positive real axis, of a number that is not 0.
    pub(super) fn angle(&self) -> f64 {
        let [re, im] = self.parts();
        let scale = re.abs().max(im.abs());
        let [re, im] = [re, im].map(|part| {
            (part / &scale * Rational::from(Integer::from(1 << 30)))
                .to_integer()
                .as_small()
                .unwrap_or(0) as f64
        });
        im.atan2(re)
    }

    fn conjugate(&self) -> Self {
        match self {
            Self::Exact(_) => self.clone(),
            Self::Approximate([re, im]) => Self::Approximate([re.clone(), -im]),
        }
    }
}

/// The points over the roots of one irreducible factor of the eliminant.
struct Orbit {
    form: Arc<UnivariateForm>,
    factor: Vec<Integer>,
    denominator: Vec<Integer>,
    rational: Vec<Option<Rational>>,
    /// For each variable, all values that it takes and the real ones.
    values: Vec<[OnceLock<Vec<AlgebraicNumber>>; 2]>,
}

/// A point with algebraic coordinates, held exactly.
#[derive(Clone)]
pub struct Solution {
    orbit: Arc<Orbit>,
    root: IsolatedRoot,
    /// The variables of the representation that are its coordinates.
    variables: Vec<usize>,
}

impl Solution {
    /// The points of a representation, or the real ones.
    pub(super) fn all_of(
        form: UnivariateForm,
        only_real: bool,
        context: &Context,
    ) -> Result<Vec<Self>> {
        let form = Arc::new(form);
        let denominator = Univariates(&Integers).derivative(&form.eliminant);
        let primitive = Poly::from_dense(1, 0, &form.eliminant, &Integers)
            .primitive_part()
            .to_dense(0, &Integers)?;
        let mut solutions = Vec::new();
        for factor in Integers.univariate_factors(&primitive, context)? {
            let roots = IsolatedRoot::all_of(&factor, only_real, context)?;
            if roots.is_empty() {
                continue;
            }
            let ratio = |top: &Vec<Integer>| constant_ratio(top, &denominator, &factor, context);
            let rational = form.numerators.iter().map(ratio).collect::<Result<_>>()?;
            let (form, denominator) = (form.clone(), denominator.clone());
            let variables: Vec<_> = (0..form.numerators.len()).collect();
            let orbit = Arc::new(Orbit {
                values: variables.iter().map(|_| Default::default()).collect(),
                form,
                factor,
                denominator,
                rational,
            });
            let at = |root| Self { orbit: orbit.clone(), root, variables: variables.clone() };
            solutions.extend(roots.into_iter().map(at));
        }
        Ok(solutions)
    }

    /// The point without its first coordinates.
    pub(super) fn without_first(mut self, count: usize) -> Self {
        self.variables.drain(..count);
        self
    }

    /// The number of coordinates.
    pub(super) fn len(&self) -> usize {
        self.variables.len()
    }

    /// Whether the two are over roots of the same factor of one eliminant.
    pub(super) fn is_conjugate_to(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.orbit, &other.orbit)
    }

    pub fn is_real(&self) -> bool {
        self.root.is_real()
    }

    /// The number of its conjugates over Q.
    pub fn degree(&self) -> usize {
        self.orbit.factor.len() - 1
    }

    /// The eliminant's factor in the first of `width` variables, and the equation that gives coordinate `v` as variable `place`.
    fn equations(&self, v: usize, place: usize, width: usize) -> Result<[Generator; 2]> {
        let Orbit { form, factor, denominator, .. } = &*self.orbit;
        let [factor, bottom, top] = [factor, denominator, &form.numerators[self.variables[v]]]
            .map(|f| Poly::from_dense(width, 0, f, &Integers));
        Ok([factor, bottom.mul_power(place, 1)?.sub(&top, &Integers)])
    }

    /// A coordinate as an algebraic number.
    pub fn number(&self, v: usize, ring: Ideals) -> Result<AlgebraicNumber> {
        let context = ring.context;
        if let Some(value) = &self.orbit.rational[self.variables[v]] {
            return Ok(value.into());
        }
        let known = &self.orbit.values[self.variables[v]][usize::from(self.is_real())];
        if known.get().is_none() {
            let values = AlgebraicNumber::roots_of(
                &annihilator(&self.equations(v, 1, 2)?, ring)?,
                self.is_real(),
                context,
            )?;
            known.get_or_init(|| values);
        }
        let gap = |value: &AlgebraicNumber, bits| {
            Ok(value.ball(bits, context)?.minus(&self.balls(bits, context)?[v]))
        };
        Ok(AlgebraicNumber::zeros_among(known.get().cloned().unwrap_or_default(), 1, gap)?
            .remove(0))
    }

    /// The ideal of the first `count` coordinates over Q.
    pub(super) fn prime(&self, count: usize, ring: Ideals) -> Result<Vec<Generator>> {
        let equations: Vec<_> =
            (0..count).map(|v| self.equations(v, v + 1, count + 1)).flatten_ok().try_collect()?;
        let wider = &ring.resized(count + 1);
        let basis = ring.of(wider).eliminate(&equations, &[0])?.into_basis();
        Ok(basis.iter().map(|g| g.select(&(1..=count).collect_vec())).collect())
    }

    /// The coordinates, each with a relative error below `2^-bits`.
    pub fn coordinates(&self, bits: u64, context: &Context) -> Result<Vec<Coordinate>> {
        let (orbit, factor) = (&self.orbit, &self.orbit.factor);
        let all = match self.root.clone() {
            IsolatedRoot::Rational => {
                orbit.rational.iter().flatten().cloned().map(Coordinate::Exact).collect()
            }
            IsolatedRoot::Real(mut root) => {
                orbit.point(root.disc().1, bits, &mut |log_radius| {
                    root.refine(factor, log_radius, context).map(|()| root.disc().0)
                })?
            }
            IsolatedRoot::Upper(mut root) | IsolatedRoot::Lower(mut root) => {
                let start = root.disc().1.max(root.disc().0.log_size() as i64 - 64);
                orbit.point(start, bits, &mut |log_radius| {
                    root.refine(factor, log_radius, context).map(|()| root.disc().0)
                })?
            }
        };
        let is_lower = matches!(self.root, IsolatedRoot::Lower(_));
        let own = |&v: &usize| if is_lower { all[v].conjugate() } else { all[v].clone() };
        Ok(self.variables.iter().map(own).collect())
    }

    /// The first `count` coordinates, in which each part that is not 0 has `bits` correct bits of its own. A part is
    /// 0 if it is negligible beside the other; but unless all coordinates are real, some imaginary part is not.
    pub fn certified(&self, count: usize, bits: u64, context: &Context) -> Result<Vec<Coordinate>> {
        let size = |q: &Rational| q.numer().bits() as i64 - q.denom().bits() as i64;
        let mut working = bits + 16;
        loop {
            let (mut point, mut gap, mut is_complex) =
                (self.coordinates(working, context)?, 0, false);
            for coordinate in &mut point {
                let Coordinate::Approximate(parts) = coordinate else { continue };
                match size(&parts[0]) - size(&parts[1]) {
                    _ if parts.iter().any(|part| part.numer().is_zero()) => {}
                    own if own.unsigned_abs() + 8 > working => {
                        parts[usize::from(own > 0)] = Rational::default()
                    }
                    own => gap = gap.max(own.unsigned_abs()),
                }
                is_complex |= !parts[1].numer().is_zero();
            }
            if !is_complex && !self.is_real() && self.variables.len() == self.orbit.rational.len() {
                working *= 2;
            } else if working < bits + gap {
                working = bits + gap + 16;
            } else {
                point.truncate(count);
                return Ok(point);
            }
        }
    }

    /// A ball about each coordinate, whose radius is near `2^-bits` of its absolute value.
    pub(super) fn balls(&self, bits: u64, context: &Context) -> Result<Vec<Ball>> {
        Ok(self
            .coordinates(bits + 2, context)?
            .iter()
            .map(|c| Ball::near(&c.parts(), bits))
            .collect())
    }

    /// Whether all `polynomials` vanish here, exactly.
    pub fn satisfies(&self, polynomials: &[Generator], context: &Context) -> Result<bool> {
        let Orbit { form, factor, .. } = &*self.orbit;
        let widened = |f: &Generator| f.remap(form.numerators.len(), &self.variables);
        form.vanish_over(factor, &polynomials.iter().map(widened).collect::<Vec<_>>(), context)
    }

    /// The sign of `f` at a real point, exactly.
    pub fn sign(&self, f: &Generator, context: &Context) -> Result<Ordering> {
        debug_assert!(self.is_real());
        for (attempt, bits) in precisions().enumerate() {
            if let Some(sign) =
                Ball::value_of(f, &self.balls(bits, context)?, bits, context)?.sign()
            {
                return Ok(sign);
            } else if attempt == 0 && self.satisfies(std::slice::from_ref(f), context)? {
                break;
            }
        }
        Ok(Ordering::Equal)
    }
}

/// The rational number that `top/bottom` is modulo an irreducible polynomial, if it is one.
fn constant_ratio(
    top: &[Integer],
    bottom: &[Integer],
    modulus: &[Integer],
    context: &Context,
) -> Result<Option<Rational>> {
    if let ([] | [_], [bottom]) = (top, bottom) {
        return Ok(Some(Rational::new(top.first().cloned().unwrap_or_default(), bottom.clone())));
    }
    let sample = |field: PrimeField| {
        let ring = Univariates(&field);
        let [a, b] = [top, bottom].map(|f| ring.rem(ring.image(f), &ring.image(modulus)));
        let (ratio, remainder) = (!b.is_empty()).then(|| ring.div_rem(a, &b))?;
        Some(
            (ratio.len() <= 1 && remainder.is_empty())
                .then(|| (field, Some(Image::new((), [[1, ratio.first().copied().unwrap_or(0)]])))),
        )
    };
    // One prime modulo which the ratio is not constant ends the samples.
    let primes =
        Primes::seeded_by(modulus).filter(|field| field.embed(&modulus[modulus.len() - 1]) != 0);
    Lifting::new(context).in_turn(
        primes.filter_map(sample).map_while(identity).map(Ok),
        |(), residues| {
            let Some(vectors) = residues.rational(context)? else { return Ok(None) };
            let (ring, denominator, numerator) =
                (Univariates(&Integers), &vectors[0][0], &vectors[0][1]);
            let difference =
                ring.sub(&ring.scale(top, denominator), &ring.scale(bottom, numerator));
            Ok(divides(modulus, &difference)
                .then(|| Rational::new(numerator.clone(), denominator.clone())))
        },
    )
}

impl Orbit {
    /// The point at one root. `refine` gives a centre within the radius of that logarithm.
    fn point(
        &self,
        isolated: i64,
        bits: u64,
        refine: &mut dyn FnMut(i64) -> Result<Dyadic>,
    ) -> Result<Vec<Coordinate>> {
        let mut gain = 2 * bits as i64 + 64;
        loop {
            match self.point_near(&refine(isolated - gain)?, isolated - gain, bits) {
                Ok(point) => return Ok(point),
                Err(Some(lacking)) => gain += lacking + 32,
                Err(None) => gain *= 2,
            }
        }
    }

    /// The point if the disc is small enough, and otherwise the bits that it lacks, if they are
    /// known.
    fn point_near(
        &self,
        centre: &Dyadic,
        log_radius: i64,
        bits: u64,
    ) -> std::result::Result<Vec<Coordinate>, Option<i64>> {
        let log_size = centre.log_size();
        if log_radius as f64 > log_size - 32.0 {
            return Err(None);
        }
        let value = |f: &[Integer]| {
            // On the disc, the slope is below the degree times the terms' sum, over the centre's
            // size.
            let log_slope = log_term_sum(f, log_size + 1e-6) + i64::from(f.len().ilog2()) + 2
                - log_size.floor() as i64;
            let value = centre.value_of(f, log_slope + log_radius);
            match value.log_size().floor() as i64 - (log_slope + log_radius + 1) - 3 {
                correct if correct >= bits as i64 => Ok(value),
                correct => Err((correct > 0).then(|| bits as i64 - correct)),
            }
        };
        let denominator = value(&self.denominator)?;
        let coordinate = |(numerator, rational): (&Vec<Integer>, &Option<Rational>)| match rational
        {
            Some(rational) => Ok(Coordinate::Exact(rational.clone())),
            None => {
                let mut ratio = value(numerator)?.over(&denominator, bits + 4);
                let [re, im] = [&ratio.re, &ratio.im].map(Integer::bits);
                if re.abs_diff(im) >= bits {
                    *(if re < im { &mut ratio.re } else { &mut ratio.im }) = Integer::ZERO;
                }
                Ok(Coordinate::Approximate(ratio.to_rationals()))
            }
        };
        self.form.numerators.iter().zip(&self.rational).map(coordinate).collect()
    }
}
