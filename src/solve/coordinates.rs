//! From a rational univariate representation to points.
//!
//! Over an irreducible factor of the eliminant, a coordinate is one rational number or is
//! irrational at every root, and that is decided exactly. An irrational one is not zero, so
//! narrowing the root's disc eventually gives it any relative accuracy.

use std::convert::identity;

use crate::arith::{Integer, Integers, PrimeField, Rational, RingOps, divides};
use crate::context::Context;
use crate::error::Result;
use crate::factor::FactorDomain;
use crate::factor::roots::{Point, isolate_complex_roots, isolate_real_roots, log_term_sum};
use crate::groebner::quotient::UnivariateForm;
use crate::lifting::{Image, Lifting, Primes};
use crate::poly::{Poly, Univariates};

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

    fn conjugate(&self) -> Self {
        match self {
            Self::Exact(_) => self.clone(),
            Self::Approximate([re, im]) => Self::Approximate([re.clone(), -im]),
        }
    }
}

/// The points over the roots of one irreducible factor of the eliminant.
struct Orbit<'a> {
    numerators: &'a [Vec<Integer>],
    denominator: &'a [Integer],
    rational: Vec<Option<Rational>>,
    bits: u64,
}

pub(super) fn points(
    form: &UnivariateForm,
    bits: u64,
    only_real: bool,
    context: &Context,
) -> Result<Vec<Vec<Coordinate>>> {
    let denominator = &Univariates(&Integers).derivative(&form.eliminant);
    let primitive = Poly::from_dense(1, 0, &form.eliminant, &Integers)
        .primitive_part()
        .to_dense(0, &Integers)?;
    let mut points = Vec::new();
    for factor in &Integers.univariate_factors(&primitive, context)? {
        let rational = form
            .numerators
            .iter()
            .map(|numerator| constant_ratio(numerator, denominator, factor, context));
        let orbit = Orbit {
            numerators: &form.numerators,
            denominator,
            rational: rational.collect::<Result<_>>()?,
            bits,
        };
        if factor.len() == 2 {
            points.push(orbit.rational.into_iter().flatten().map(Coordinate::Exact).collect());
            continue;
        }
        let mut real = isolate_real_roots(factor, context)?.0;
        let complex =
            if only_real { Vec::new() } else { isolate_complex_roots(factor, &mut real, context)? };
        points.extend(context.map(real, |mut root| {
            orbit.point(root.disc().1, &mut |log_radius| {
                root.refine(factor, log_radius, context).map(|()| root.disc().0)
            })
        })?);
        let upper = context.map(complex, |mut root| {
            let start = root.disc().1.max(root.disc().0.log_size() as i64 - 64);
            orbit.point(start, &mut |log_radius| {
                root.refine(factor, log_radius, context).map(|()| root.disc().0)
            })
        })?;
        points.extend(
            upper
                .into_iter()
                .flat_map(|point| [point.iter().map(Coordinate::conjugate).collect(), point]),
        );
    }
    Ok(points)
}

/// The rational number that `top/bottom` is modulo an irreducible polynomial, if it is one.
fn constant_ratio(
    top: &[Integer],
    bottom: &[Integer],
    modulus: &[Integer],
    context: &Context,
) -> Result<Option<Rational>> {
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

impl Orbit<'_> {
    /// The point at one root. `refine` gives a centre within the radius of that logarithm.
    fn point(
        &self,
        isolated: i64,
        refine: &mut dyn FnMut(i64) -> Result<Point>,
    ) -> Result<Vec<Coordinate>> {
        let mut gain = 2 * self.bits as i64 + 64;
        loop {
            match self.point_near(&refine(isolated - gain)?, isolated - gain) {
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
        centre: &Point,
        log_radius: i64,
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
                correct if correct >= self.bits as i64 => Ok(value),
                correct => Err((correct > 0).then(|| self.bits as i64 - correct)),
            }
        };
        let denominator = value(self.denominator)?;
        let coordinate = |(numerator, rational): (&Vec<Integer>, &Option<Rational>)| match rational
        {
            Some(rational) => Ok(Coordinate::Exact(rational.clone())),
            None => {
                let mut ratio = value(numerator)?.over(&denominator, self.bits + 4);
                let [re, im] = [&ratio.re, &ratio.im].map(Integer::bits);
                if re.abs_diff(im) >= self.bits {
                    *(if re < im { &mut ratio.re } else { &mut ratio.im }) = Integer::ZERO;
                }
                Ok(Coordinate::Approximate(ratio.to_rationals()))
            }
        };
        self.numerators.iter().zip(&self.rational).map(coordinate).collect()
    }
}
