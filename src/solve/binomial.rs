//! Binomial systems whose solutions have no zero coordinate, by the Smith form of their exponents.
//!
//! A monomial change of coordinates turns the equations `x^A = c` into `y_k^(d_k) = c'_k`. If only the last `d`
//! exceeds 1, all coordinates are terms in the last `y`, and that is a univariate representation.

use itertools::Itertools;

use crate::arith::{Integer, Rational, Rationals, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::quotient::{MAX_DIMENSION, UnivariateForm};
use crate::linear::SmithForm;
use crate::poly::Generator;

/// A constant that would be longer than this is left to the general route.
const MAX_BITS: u64 = 1 << 18;

/// Whether the equations, which are binomials, let no variable vanish.
fn avoid_zero(equations: &[Generator], nvars: usize) -> bool {
    let (mut is_unit, mut has_grown) = (vec![false; nvars], true);
    while std::mem::take(&mut has_grown) {
        for (f, side) in equations.iter().cartesian_product(0..2) {
            let variables = |side| f.exponents(side).iter().positions(|&e| e > 0);
            if variables(side).all(|v| is_unit[v]) {
                variables(1 - side)
                    .for_each(|v| has_grown |= !std::mem::replace(&mut is_unit[v], true));
            }
        }
    }
    !is_unit.contains(&false)
}

/// The product of the powers of some non-zero numbers, unless it may be too long.
fn power_product(bases: &[Rational], exponents: &[Integer]) -> Option<Rational> {
    bases.iter().zip(exponents).try_fold(Rationals.one(), |product, (base, exponent)| {
        let count = exponent.as_small()?.unsigned_abs();
        let bits = (base.numer().bits() + base.denom().bits() - 2).saturating_mul(count);
        let base = if exponent.is_negative() { base.recip() } else { base.clone() };
        (bits <= MAX_BITS).then(|| product * Rationals.pow(&base, count))
    })
}

/// The representation of all solutions of as many binomials as there are variables, if this route applies.
pub(super) fn representation(
    equations: &[Generator],
    context: &Context,
) -> Result<Option<UnivariateForm>> {
    let nvars = equations.len();
    if nvars == 0 || equations.iter().any(|f| f.len() != 2) || !avoid_zero(equations, nvars) {
        return Ok(None);
    }
    debug_assert!(equations.iter().all(|f| f.nvars() == nvars));
    let difference = |f: &Generator| {
        let pairs = f.exponents(0).iter().zip(f.exponents(1));
        pairs.map(|(&a, &b)| Integer::from(i64::from(a) - i64::from(b))).collect()
    };
    let smith = SmithForm::new(&equations.iter().map(difference).collect_vec(), nvars, context)?;
    Ok(of_cyclic(equations, &smith))
}

fn of_cyclic(equations: &[Generator], smith: &SmithForm) -> Option<UnivariateForm> {
    let last = equations.len() - 1;
    let order = smith.invariants.get(last).filter(|&order| *order <= MAX_DIMENSION.into())?;
    let degree =
        order.as_small().filter(|_| smith.invariants[..last].iter().all(Integer::is_one))?;
    let ratio = |f: &Generator| Rational::new(-&f.coefficients()[1], f.coefficients()[0].clone());
    let ratios = equations.iter().map(ratio).collect_vec();
    let sides: Vec<_> =
        smith.left.iter().map(|row| power_product(&ratios, row)).collect::<Option<_>>()?;
    let term = |coefficient: Rational, exponent: usize| {
        let mut vector = vec![Integer::ZERO; 1 + degree as usize];
        (vector[1 + exponent], vector[0]) = coefficient.into_raw();
        vector
    };
    // A coordinate times the derivative of `y^d - c`, modulo that polynomial.
    let numerator = |exponents: &Vec<Integer>| {
        let power = &exponents[last] + order - Integer::ONE;
        let rest = power.modulo(order);
        let exponents = [&exponents[..last], &[(power - &rest) / order]].concat();
        Some(term(power_product(&sides, &exponents)? * order, rest.as_small()? as usize))
    };
    let mut vectors: Vec<_> = smith.right.iter().map(numerator).collect::<Option<_>>()?;
    vectors.push(term(-&sides[last], 0));
    Some(UnivariateForm::of_vectors(&vectors.iter().map(Vec::as_slice).collect_vec()))
}
