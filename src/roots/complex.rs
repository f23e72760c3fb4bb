//! Non-real roots of irreducible integer polynomials, by Aberth's iteration from Bini's starting
//! points ([Bin96]). Only roots in the upper half-plane move; their conjugates and the real roots,
//! which are known, repel them.
//!
//! The result is certified: the disc of radius `n*|f(z)/f'(z)|` about any `z` holds a root, so if
//! as many such discs as there are roots lie apart in the half-plane, each holds exactly one.

use num_complex::Complex64;

use super::{Dyadic, RealRoot};
use crate::arith::{Integer, Integers};
use crate::context::{Context, seeded_by};
use crate::error::Result;
use crate::poly::{Univariates, upper_hull};

/// The real roots gain this many bits in every so many sweeps, in case other roots hide near them.
const REAL_BITS: i64 = 50;
const SWEEPS: usize = 40;

/// A point from which Newton's iteration converges to one root in the upper half-plane.
#[derive(Clone, Debug)]
pub struct ComplexRoot {
    centre: Dyadic,
    /// `f/f'` at the centre.
    step: Dyadic,
    log_radius: i64,
    /// The bits that cancel in `f` and `f'`.
    losses: [i64; 2],
}

impl ComplexRoot {
    fn at(
        centre: Dyadic,
        [f, derivative]: [&[Integer]; 2],
        bits: u64,
        mut losses: [i64; 2],
    ) -> Self {
        let value = centre.relative_value_of(f, bits, &mut losses[0]);
        let slope = centre.relative_value_of(derivative, bits, &mut losses[1]);
        let step =
            if slope.mantissa_bits() == 0 { centre.clone() } else { value.over(&slope, bits) };
        let log_radius = match step.mantissa_bits() {
            0 => i64::MIN / 4,
            _ => (step.log_size() + (f.len() as f64).log2()).ceil() as i64,
        };
        Self { centre, step, log_radius, losses }
    }

    /// The centre and the logarithm of the radius of a disc that holds the root.
    pub fn disc(&self) -> (Dyadic, i64) {
        (self.centre.clone(), self.log_radius)
    }

    /// Shrinks the disc to a radius of at most `2^log_radius`.
    pub fn refine(&mut self, f: &[Integer], log_radius: i64, context: &Context) -> Result<()> {
        let derivative = Univariates(&Integers).derivative(f);
        while self.log_radius > log_radius {
            context.check()?;
            let next = self.centre.minus(&self.step);
            let known = (next.log_size() as i64 - self.log_radius).max(16);
            let goal = (self.log_radius - known).max(log_radius) - i64::from(f.len().ilog2()) - 8;
            *self =
                Self::at(next.with_exponent(goal), [f, &derivative], 2 * known as u64, self.losses);
        }
        Ok(())
    }
}

/// The roots in the upper half-plane, given all the real ones.
pub fn isolate_complex_roots(
    f: &[Integer],
    real: &mut [RealRoot],
    context: &Context,
) -> Result<Vec<ComplexRoot>> {
    let polys = [f, &Univariates(&Integers).derivative(f)];
    let starts = starting_points(f, (f.len() - 1 - real.len()) / 2);
    let mut roots: Vec<_> =
        starts.into_iter().map(|z| ComplexRoot::at(z, polys, 20, [0; 2])).collect();
    let (mut fixed, mut random) = (Vec::new(), seeded_by(f));
    for sweep in (0..).take_while({
        let any = !roots.is_empty();
        move |_| any
    }) {
        if sweep % SWEEPS == 0 {
            real.iter_mut()
                .try_for_each(|root| root.refine(f, root.disc().1 - REAL_BITS, context))?;
            fixed = real.iter().map(|root| root.disc().0).collect();
        }
        let mut moved = false;
        for i in 0..roots.len() {
            context.check()?;
            let others = roots
                .iter()
                .enumerate()
                .filter(|&(j, _)| j != i)
                .map(|(_, root)| root.centre.clone());
            let others = others
                .chain(roots.iter().map(|root| root.centre.conjugate()))
                .chain(fixed.iter().cloned());
            let (root, (step, exponent)) = (&roots[i], roots[i].step.to_float());
            let (mut repulsion, mut nearest) = (Complex64::ZERO, f64::INFINITY);
            for (gap, gap_exponent) in others.map(|other| root.centre.minus(&other).to_float()) {
                repulsion +=
                    step / gap * 2f64.powi((exponent - gap_exponent).clamp(-400, 400) as i32);
                nearest = nearest.min(gap.norm_sqr().log2() / 2.0 + gap_exponent as f64);
            }
            if (root.log_radius as f64) < nearest - (f.len() as f64).log2() - 3.0 {
                continue;
            }
            // A slight jolt keeps symmetric configurations from cycling, and coincident points
            // apart.
            let jolt = Complex64::new(1.0 + random.f64() / 1024.0, random.f64() / 1024.0);
            let correction =
                Some(step / (1.0 - repulsion)).filter(|c| c.is_finite()).unwrap_or(step / 2.0);
            let correction = Dyadic::from_float(correction * jolt, exponent);
            let mut next = root
                .centre
                .minus(&correction)
                .with_exponent(correction.log_size().min(nearest.max(-1e9)) as i64 - 24);
            next.im = next.im.abs().max(Integer::ONE);
            (roots[i], moved) = (ComplexRoot::at(next, polys, 20, root.losses), true);
        }
        if !moved {
            break;
        }
    }
    Ok(roots)
}

/// Points in the upper half-plane, on circles whose radii the Newton polygon suggests.
fn starting_points(f: &[Integer], count: usize) -> Vec<Dyadic> {
    let heights = upper_hull(f);
    let point = |k: usize| {
        let edge = (2 * k + 1) * (f.len() - 1) / (2 * count);
        let log_radius = heights[edge] - heights[edge + 1];
        // Multiples of the golden ratio spread evenly over any run of points.
        let angle =
            std::f64::consts::PI * (0.01 + 0.98 * (0.3 + k as f64 * 0.618_033_988_749_895).fract());
        Dyadic::from_float(
            Complex64::from_polar(log_radius.fract().exp2(), angle),
            log_radius as i64,
        )
    };
    (0..count).map(point).collect()
}
