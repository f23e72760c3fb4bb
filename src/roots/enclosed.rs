//! Real roots of a polynomial whose coefficients are known only to lie in balls.
//!
//! On each side of 0 the polynomial lies between two with integer coefficients, its *sleeve* ([CGY09]). Where their
//! roots pair off, and the derivative has no zero about a pair, each pair encloses one root and there is no other.

use itertools::Itertools;

use super::Ball;
use super::real::positive_roots;
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Univariates;

/// Disjoint balls in ascending order, each of whose real diameters holds just one root, and not at an end. None if the
/// balls are too wide to tell, as they always are at a multiple root or at 0. `bits` is the precision of the `coefficients`.
pub fn enclose_real_roots(
    coefficients: &[Ball],
    bits: u64,
    context: &Context,
) -> Result<Option<Vec<Ball>>> {
    if !coefficients[0].excludes_zero() || !coefficients[coefficients.len() - 1].excludes_zero() {
        return Ok(None);
    }
    let (bounds, mut roots) = (Ball::scaled_bounds(coefficients, bits), Vec::new());
    for is_mirrored in [true, false] {
        let side = |which: usize| {
            let bound = |(e, pair): (usize, &[Integer; 2])| {
                if is_mirrored && e % 2 == 1 { -&pair[1 - which] } else { pair[which].clone() }
            };
            irreducible_beside(bounds.iter().enumerate().map(bound).collect(), 2 * which as i64 - 1)
        };
        let sleeve = [0, 1].map(side);
        let [low, high] = sleeve.each_ref().map(|f| positive_roots(f, &mut 0, context));
        let (low, high) = (low?, high?);
        if low.len() != high.len() {
            return Ok(None);
        }
        for (mut low, mut high) in low.into_iter().zip(high) {
            let hull = low.ball(&sleeve[0], bits - 28, context)?.hull(&high.ball(
                &sleeve[1],
                bits - 28,
                context,
            )?);
            if is_mirrored { roots.insert(0, hull.negated()) } else { roots.push(hull) }
        }
    }
    let is_simple = |root: &Ball| {
        let term = |slope: Ball, (e, c): (usize, &Ball)| {
            slope.times(root).minus(&c.times(&Ball::from(&-Integer::from(e)))).rounded(bits)
        };
        root.excludes_zero()
            && coefficients
                .iter()
                .enumerate()
                .skip(1)
                .rev()
                .fold(Ball::from(&Integer::ZERO), term)
                .excludes_zero()
    };
    let are_apart = roots.iter().tuple_windows().all(|(a, b)| a.minus(b).excludes_zero());
    Ok((are_apart && roots.iter().all(is_simple)).then_some(roots))
}

/// The coefficients of a multiple of `f/g`, where that is a polynomial.
pub fn enclosed_quotient(mut f: Vec<Ball>, g: &[Ball], bits: u64) -> Vec<Ball> {
    let degree = g.len() - 1;
    for top in (degree..f.len()).rev() {
        let own = f[top].clone();
        for (exponent, c) in f.iter_mut().enumerate().filter(|pair| pair.0 != top) {
            let lower = (exponent + degree).checked_sub(top).filter(|&place| place < degree);
            *c = lower
                .into_iter()
                .fold(c.times(&g[degree]), |c, place| c.minus(&own.times(&g[place])))
                .rounded(bits);
        }
    }
    f.split_off(degree)
}

/// A polynomial that at positive numbers lies just above (1) or below (-1) a positive multiple of `f`. By Eisenstein's
/// criterion at 2, its roots are simple and irrational.
fn irreducible_beside(f: Vec<Integer>, direction: i64) -> Vec<Integer> {
    let ring = Univariates(&Integers);
    let mut f = ring.mul(&f, &vec![Integer::from(4); if f.len() == 2 { 2 } else { 1 }]);
    let last = f.len() - 1;
    f[0] += Integer::from(2 * direction);
    f[last] += Integer::from(direction);
    f
}
