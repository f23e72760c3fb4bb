//! The curve on which an expression vanishes.

use super::numeric::{numeric, side};
use crate::arith::Integers;
use crate::builtins::prelude::*;
use crate::factor::squarefree_part;
use crate::picture::Curve;
use crate::poly::Poly;
use crate::value::Fraction;

/// A positive multiple of `f`, if that is a polynomial over Q in `vars` alone.
pub fn integral(f: &Polynomial, vars: &[Var]) -> Option<Poly<Integer>> {
    let f = f.vars().iter().all(|var| vars.contains(var)).then(|| f.terms_in(vars))?;
    match f.into_owned() {
        Terms::Rational(f, _) => Some(f),
        Terms::General(_) => None,
    }
}

/// The zeros of an expression, or the solutions of an equation.
pub fn curve(call: &Call, f: &Value, vars: &[Var; 2]) -> Result<Curve> {
    let f = &side(f);
    if f.is_zero() {
        return Err(Fault::needs_but("the equation of a curve", "0 vanishes in the whole plane")
            .help("`==` is decided at once; an equation is written with `@==`"));
    }
    let mut function = numeric(f, vars)?;
    if let Some(Fraction { numerator, .. }) = Fraction::of(f) {
        if let Some(f) = integral(&numerator, vars) {
            return Ok(Curve::of_polynomial(&f, call.context())?);
        }
        // A curve is best found by changes of sign, which a squared factor would hide.
        let simple = numerator
            .as_rational()
            .map(|(g, _)| squarefree_part(g, &Integers, call.context()))
            .transpose()?;
        let simple = simple.map(|g| Polynomial::integral(numerator.vars(), g));
        function = numeric(&simple.unwrap_or(numerator).into(), vars)?;
    }
    Ok(Curve::of_function(Box::new(move |point| function(&point)), call.context())?)
}
