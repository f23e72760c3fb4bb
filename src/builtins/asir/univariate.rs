//! Dense polynomials in one variable, over Q and finite fields.

use crate::arith::{DenseRing, FieldOps, Integers, RingOps};
use crate::builtins::numbers::finite_fields::{as_integers, field_for};
use crate::builtins::prelude::*;
use crate::context::Context;
use crate::error::Error;
use crate::factor::{Model, with_model};
use crate::poly::{Dense, Modulus, Poly, Scaled, Univariates, dense_length};
use crate::value::Galois;

type Operand = Rc<Polynomial>;

enum UnivariateOperation {
    Product,
    /// The quotient and the remainder.
    Division,
    /// The inverse as a power series, to so many terms.
    SeriesInverse(usize),
    /// The first to this power, modulo the second.
    Power(Integer),
    /// The powers of the first, modulo the second, up to its degree.
    Powers,
    /// The sum of so many repeated squares of the first, modulo the second.
    Trace(usize),
}

builtin! {
    topic "Polynomials in one variable";

    /// The product over Q, in which elements of a prime field count as integers.
    #[example("umul(x+1, x-1);" => "x^2-1")]
    #[see_also(umul_ff, usquare, utmul)]
    fn umul(call, f: Value, g: Value) -> Result<Value> {
        integer_product(call, &f, &g)
    }

    /// `umul(f,f)`.
    #[example("usquare(x+1);" => "x^2+2*x+1")]
    fn usquare(call, f: Value) -> Result<Value> {
        integer_product(call, &f, &f)
    }

    /// `umul(f,g)` up to the degree `d`.
    #[example("utmul(x+1, x^2+1, 2);" => "x^2+x+1")]
    fn utmul(call, f: Operand, g: Operand, d: u32) -> Result<Value> {
        let product = integer_product(call, &low(call, &f, d)?, &low(call, &g, d)?)?;
        low(call, &Argument::from_value(&product, 0)?, d)
    }

    /// The product over the field of the coefficients.
    #[example("setmod_ff(3)$ umul_ff(simp_ff(x+1), x+2);" => "1*x^2+2")]
    #[alias(kmul)]
    fn umul_ff(call, f: Operand, g: Operand) -> Result<Value> {
        first(call, UnivariateOperation::Product, &[f, g])
    }

    /// `umul_ff(f,f)`.
    #[example("setmod_ff(2)$ usquare_ff(simp_ff(x+1));" => "1*x^2+1")]
    #[alias(ksquare)]
    fn usquare_ff(call, f: Operand) -> Result<Value> {
        first(call, UnivariateOperation::Product, &[f.clone(), f])
    }

    /// `umul_ff(f,g)` up to the degree `d`.
    #[example("ktmul(x+1, x^2+1, 1);" => "x+1")]
    #[alias(ktmul)]
    fn utmul_ff(call, f: Operand, g: Operand, d: u32) -> Result<Value> {
        let operand = |value: Value| Argument::from_value(&value, 0);
        low(call, &operand(first(
                call,
                UnivariateOperation::Product,
                &[operand(low(call, &f, d)?)?, operand(low(call, &g, d)?)?],
            )?)?,
            d,
        )
    }

    /// The terms of `f` up to the degree `d`.
    #[example("utrunc((x+1)^10, 2);" => "45*x^2+10*x+1")]
    fn utrunc(call, f: Operand, d: u32) -> Result<Value> {
        low(call, &f, d)
    }

    /// `[g,h]` with `f = g+x^(d+1)*h`, where `g` is `utrunc(f,d)`.
    #[example("udecomp((x+1)^4, 1);" => "[4*x+1,x^2+4*x+6]")]
    fn udecomp(call, f: Operand, d: u32) -> Result<Vec<Value>> {
        Ok(vec![low(call, &f, d)?, moved(call, &f, |e, _| e.checked_sub(d)?.checked_sub(1))?])
    }

    /// `x^d*f(1/x)`, where `d` is the degree of `f` unless it is given. Higher terms are dropped.
    #[example("ureverse(3*x^3+x^2+2*x);" => "2*x^2+x+3")]
    fn ureverse(call, f: Operand, d: Option<u32>) -> Result<Value> {
        reversed(call, &f, d)
    }

    /// The power series `1/f` up to the degree `d`.
    #[example("uinv_as_power_series(1-x-x^2, 4);" => "5*x^4+3*x^3+2*x^2+x+1")]
    fn uinv_as_power_series(call, f: Operand, d: u32) -> Result<Value> {
        first(call, UnivariateOperation::SeriesInverse(dense_length(d.into())?), &[f])
    }

    /// `uinv_as_power_series(ureverse(f),d)`.
    #[example("ureverse_inv_as_power_series(x^10+x^9, 3);" => "-x^3+x^2-x+1")]
    fn ureverse_inv_as_power_series(call, f: Operand, d: u32) -> Result<Value> {
        let reversed = Argument::from_value(&reversed(call, &f, None)?, 0)?;
        first(call, UnivariateOperation::SeriesInverse(dense_length(d.into())?), &[reversed])
    }

    /// The quotient of `f` by `g`.
    #[example("udiv(x^3, 2*x-2);" => "1/2*x^2+1/2*x+1/2")]
    #[see_also(urem, sdiv)]
    fn udiv(call, f: Operand, g: Operand) -> Result<Value> {
        first(call, UnivariateOperation::Division, &[f, g])
    }

    /// The remainder of `f` by `g`. Long divisions go by way of a power series.
    ///
    /// An `inverse` that was computed in advance is accepted, and not needed.
    #[example("urem(x^3, x^2+1);" => "-x")]
    #[alias(urembymul, urembymul_precomp)]
    fn urem(call, f: Operand, g: Operand, _inverse: Option<Value>) -> Result<Value> {
        Ok(computed(call, None, UnivariateOperation::Division, &[f, g])?.remove(1))
    }

    /// The gcd: monic over a finite field, and as `gcd` gives it over Q.
    #[example("setmod_ff(5)$ ugcd(simp_ff(x^2+1), x+2);" => "1*x+2")]
    fn ugcd(call, _f: OnePoly, _g: OnePoly) -> Result<Value> {
        call.interpreter.invoke("gcd", call.arguments)
    }

    /// `g^n` modulo `f`, over their finite field.
    #[example("setmod_ff(5)$ generic_pwrmod_ff(x+1, x^2+2, 3);" => "1*x")]
    #[see_also(pwrmod_ff)]
    fn generic_pwrmod_ff(call, g: Operand, f: Operand, n: Integer) -> Result<Value> {
        if n.is_negative() {
            return Err(Fault::needs("a non-negative exponent", &n.into()).argument(2));
        }
        Ok(over_finite(call, UnivariateOperation::Power(n), &[g, f])?.remove(0))
    }

    /// `x^q` modulo `f`, where `q` is the order of its finite field.
    #[example("setmod_ff(5)$ pwrmod_ff(x^2+2);" => "4*x")]
    fn pwrmod_ff(call, f: Operand) -> Result<Value> {
        let order = field_for(call, std::slice::from_ref(&f))?.order();
        let x = f.vars().first().ok_or_else(|| {
            Fault::needs("a polynomial of positive degree", &call.arguments[0]).argument(0)
        })?;
        Ok(over_finite(call, UnivariateOperation::Power(order), &[Rc::new(x.clone().into()), f.clone()])?
            .remove(0))
    }

    /// The vector of the powers of `g` modulo `f`, as many as its degree, over their finite field.
    #[example("setmod_ff(5)$ pwrtab_ff(x^3+2, x^2);" => "[ 1 1*x^2 3*x ]")]
    fn pwrtab_ff(call, f: Operand, g: Operand) -> Result<Vector> {
        Ok(over_finite(call, UnivariateOperation::Powers, &[g, f])?.into_iter().collect())
    }

    /// `g+g^2+g^4+...` modulo `f`, with `e*n` terms, over GF(2^n).
    #[example("setmod_ff(x^2+x+1)$ tracemod_gf2n(x, x^2+x+@, 1);" => "(@)")]
    fn tracemod_gf2n(call, g: Operand, f: Operand, e: u32) -> Result<Value> {
        let operands = [g, f];
        let terms = e as usize * field_for(call, &operands)?.degree();
        Ok(over_finite(call, UnivariateOperation::Trace(terms), &operands)?.remove(0))
    }
}

/// The terms of `f` to whose exponent `place` gives a new one. That is also told the degree.
fn moved(call: &Call, f: &Operand, place: impl Fn(u32, u32) -> Option<u32>) -> Result<Value> {
    let (exact, unit) = call.algebra.without_floats(&Polynomial::clone(f).into())?;
    let f = OnePoly::from_value(&exact, 0)?;
    let ring = ring_of(call, None, &f)?;
    let Scaled { numerator, denominator } = ring.import_one(&f)?;
    let degree = numerator.degree(0);
    let term =
        |(e, c): (&[u32], &Integer)| Some(([&[place(e[0], degree)?], &e[1..]].concat(), c.clone()));
    let moved = Poly::from_terms(numerator.nvars(), numerator.terms().filter_map(term), &Integers);
    call.algebra.multiply(&ring.export(Scaled::new(moved, denominator)), &unit)
}

fn low(call: &Call, f: &Operand, degree: u32) -> Result<Value> {
    moved(call, f, |e, _| (e <= degree).then_some(e))
}

fn reversed(call: &Call, f: &Operand, degree: Option<u32>) -> Result<Value> {
    crate::poly::checked_exponent(degree.unwrap_or(0).into())?;
    moved(call, f, |e, own| degree.unwrap_or(own).checked_sub(e))
}

fn integer_product(call: &Call, f: &Value, g: &Value) -> Result<Value> {
    let operands: [Operand; 2] =
        [call.argument(0)?, Argument::from_value(g, 1).map_err(|fault| fault.argument(1))?];
    if call
        .algebra
        .numbers_in(operands.iter().map(|f| &**f), &[])?
        .finite
        .is_some_and(|field| field.degree() > 1)
    {
        return Err(Fault::other_coefficients("they lie in an extension field")
            .help("umul_ff multiplies there"));
    }
    call.algebra.multiply(&as_integers(call, f)?, &as_integers(call, g)?)
}

fn first(call: &Call, operation: UnivariateOperation, operands: &[Operand]) -> Result<Value> {
    Ok(computed(call, None, operation, operands)?.remove(0))
}

fn over_finite(
    call: &Call,
    operation: UnivariateOperation,
    operands: &[Operand],
) -> Result<Vec<Value>> {
    computed(call, Some(field_for(call, operands)?), operation, operands)
}

fn computed(
    call: &Call,
    field: Option<Rc<Galois>>,
    operation: UnivariateOperation,
    operands: &[Operand],
) -> Result<Vec<Value>> {
    let operands = Polys::from_value(
        &call.exact(&Value::list(operands.iter().map(|f| Polynomial::clone(f))))?,
        0,
    )?;
    let ring = ring_of(call, field.as_ref(), &operands)?;
    with_model!(ring.scalars, call.context(), |field| {
        let dense = |f| field.lowered(f, call.context())?.to_dense(0, field);
        let operands: Vec<_> = ring.import_exact(&operands)?.iter().map(dense).try_collect()?;
        let results = operation.on_dense(
            field,
            &operands[0],
            &operands[operands.len() - 1],
            call.context(),
        )?;
        Ok(results
            .iter()
            .map(|f| ring.export(field.raised(&Poly::from_dense(1, 0, f, field))))
            .collect())
    })
}

impl UnivariateOperation {
    fn on_dense<K: FieldOps + DenseRing>(
        &self,
        field: &K,
        f: &Dense<K>,
        g: &Dense<K>,
        context: &Context,
    ) -> crate::error::Result<Vec<Dense<K>>> {
        let ring = Univariates(field);
        let modulus = || {
            if g.is_empty() {
                Err(Error::DivisionByZero)
            } else {
                Ok(Modulus::new(field, &ring.monic(g)))
            }
        };
        Ok(match self {
            Self::Product => vec![ring.mul(f, g)],
            Self::SeriesInverse(length) if f.first().is_some_and(|c| !field.is_zero(c)) => {
                vec![ring.series_inverse(f, *length)]
            }
            Self::Division if !g.is_empty() => <[_; 2]>::from(ring.div_rem(f.clone(), g)).into(),
            Self::SeriesInverse(_) | Self::Division => return Err(Error::DivisionByZero),
            Self::Power(_) | Self::Trace(_) if g.len() == 1 => vec![Vec::new()],
            Self::Power(n) => modulus().and_then(|modulus| {
                Ok(vec![modulus.pow(&modulus.reduce(f.clone()), n, context)?])
            })?,
            Self::Powers => {
                let modulus = modulus()?;
                let powers = itertools::iterate(ring.one(), |power| modulus.mul(power, f));
                powers
                    .take(modulus.degree())
                    .map(|power| context.check().map(|()| power))
                    .try_collect()?
            }
            Self::Trace(terms) => {
                let (modulus, mut sum) = (modulus()?, Vec::new());
                for square in itertools::iterate(modulus.reduce(f.clone()), |f| modulus.mul(f, f))
                    .take(*terms)
                {
                    context.check()?;
                    ring.add_assign(&mut sum, &square);
                }
                vec![sum]
            }
        })
    }
}

/// The ring in the one variable of the operands.
fn ring_of(call: &Call, field: Option<&Rc<Galois>>, operands: &Polys) -> Result<CallRing> {
    let mut vars = crate::bridge::names_in(&[operands]);
    vars.resize_with(1, || call.named("x"));
    CallRing::over(field, call, &vars, &[operands], Accepts::NUMBERS)
}
