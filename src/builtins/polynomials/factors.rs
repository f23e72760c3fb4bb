//! Factorisation over Q and GF(p), and real roots.

use crate::arith::Integers;
use crate::bridge::{FunctionAtoms, Roots};
use crate::builtins::prelude::*;
use crate::factor::Factors;
use crate::poly::Poly;
use crate::roots;

fn real_polynomial(
    call: &Call,
    f: &OnePoly,
    accepts: Accepts,
) -> Result<(CallRing, Poly<Integer>)> {
    let ring = CallRing::of_all(OWN_FIELD, call, &[], &[f], accepts)?;
    match ring.import_one(f)?.numerator {
        _ if ring.variables().len() > 1 => {
            Err(Fault::needs("a polynomial in one variable", &call.arguments[0]).argument(0))
        }
        f if f.is_zero() => Err(Fault::needs("a non-zero polynomial", &Value::ZERO).argument(0)),
        f => Ok((ring, f)),
    }
}

builtin! {
    topic "Factorisation";

    /// The irreducible factors over the field of the coefficients, as `[[c,1],[f1,e1],...]` with `f = c*f1^e1*...`.
    #[example("fctr(2-2*x^2);" => "[[-2,1],[x-1,1],[x+1,1]]")]
    #[example("fctr(x^3+y^3+z^3-3*x*y*z);" => "[[1,1],[x+y+z,1],[x^2+(-y-z)*x+y^2-z*y+z^2,1]]")]
    #[is(LongIfLarge)]
    #[see_also(sqfr, modfctr, af)]
    fn fctr(call, f: OnePoly) -> Result<Value> {
        factors(call, &[&f], OWN_FIELD, Factors::Irreducible)
    }

    /// As `fctr`, for a polynomial whose factors' degrees are multiples of `d`.
    ///
    /// Lattice recombination has no use for the hint, so a wrong one does no harm.
    #[example("ufctrhint(x^4+4, 2);" => "[[1,1],[x^2-2*x+2,1],[x^2+2*x+2,1]]")]
    #[see_also(fctr)]
    fn ufctrhint(call, f: OnePoly, _d: usize) -> Result<Value> {
        factors(call, &[&f], OWN_FIELD, Factors::Irreducible)
    }

    /// Square-free, pairwise coprime factors, in the form of `fctr`.
    #[example("sqfr((x^2-1)^2*(3*x+6));" => "[[3,1],[x+2,1],[x^2-1,2]]")]
    #[see_also(fctr, asq)]
    fn sqfr(call, f: OnePoly) -> Result<Value> {
        factors(call, &[&f], OWN_FIELD, Factors::Squarefree)
    }

    /// Compares two lists of factors with their multiplicities, pair by pair: 1, 0 or -1.
    #[example("comp_f([[x,2],[y,1]], [[x,1],[y,3]]);" => "1")]
    #[example("comp_f([[x,2]], [[x,2],[y,1]]);" => "-1")]
    fn comp_f(call, first: Vec<Value>, second: Vec<Value>) -> Result<i64> {
        for (a, b) in first.iter().zip(&second) {
            let ordering = call.algebra.compare(a, b, None)?;
            if ordering.is_ne() {
                return Ok(ordering as i64);
            }
        }
        Ok(first.len().cmp(&second.len()) as i64)
    }

    /// The monic irreducible factors modulo the prime `p`, in the form of `fctr`.
    #[example("modfctr(x^4+1, 3);" => "[[1,1],[x^2+x+2,1],[x^2+2*x+2,1]]")]
    #[example("modfctr(x^2+y^2, 2);" => "[[1,1],[x+y,2]]")]
    #[see_also(fctr)]
    fn modfctr(call, f: OnePoly, p: Prime) -> Result<Value> {
        factors(call, &[&f], &p, Factors::Irreducible)
    }

    /// As `sqfr`, modulo the prime `p`.
    #[example("modsqfr(x^7+x^3, 2);" => "[[1,1],[x,3],[x+1,4]]")]
    fn modsqfr(call, f: OnePoly, p: Prime) -> Result<Value> {
        factors(call, &[&f], &p, Factors::Squarefree)
    }

    /// A Sturm chain of a polynomial in one variable, as a vector.
    #[example("sturm(x^3-3*x+1);" => "[ x^3-3*x+1 3*x^2-3 2*x-1 1 ]")]
    #[see_also(count_real_roots)]
    fn sturm(call, f: OnePoly) -> Result<Value> {
        let (ring, f) = real_polynomial(call, &f, Accepts::RATIONAL)?;
        if f.is_constant() {
            return Ok(Value::Vector([ring.export(f)].into_iter().collect()));
        }
        let chain = roots::sturm_chain(&f.to_dense(0, &Integers)?, call.context())?;
        Ok(Value::Vector(
            chain.iter().map(|g| ring.export(Poly::from_dense(1, 0, g, &Integers))).collect(),
        ))
    }

    /// The number of distinct real roots of a polynomial in one variable.
    #[example("count_real_roots((x^2-2)^2*(x^2+1));" => "2")]
    #[see_also(sturm, solve)]
    fn count_real_roots(call, f: OnePoly) -> Result<usize> {
        let (ring, f) = real_polynomial(call, &f, Accepts { roots: Roots::Embedded, ..Accepts::RATIONAL })?;
        if ring.roots().is_empty() {
            return Ok(roots::count_real_roots(&f, call.context())?);
        } else if ring.scalars.is_scalar(&f) {
            return Ok(0);
        }
        Ok(ring.embedding(call)?.roots(&f, call.context())?.iter().filter(|root| root.value.is_real()).count())
    }
}

/// Factors in functions of names are factors, whatever relations those obey.
pub const FACTORS: Accepts =
    Accepts { functions: FunctionAtoms::IndependentConstants, ..Accepts::ALL };

/// `[[c,1],[f1,e1],...]` for the first of `inputs`, over the field of all.
pub fn factors(call: &Call, inputs: &[&Polys], p: &Integer, kind: Factors) -> Result<Value> {
    let ring = CallRing::of_all(p, call, &[], inputs, FACTORS)?;
    Ok(ring.export_factors(ring.scalars.factorisation(
        &ring.import_one(inputs[0])?,
        kind,
        call.context(),
    )?))
}
