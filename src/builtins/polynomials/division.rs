//! Division, gcds, contents and resultants of polynomials.

use super::factors::FACTORS;
use crate::arith::Integers;
use crate::bridge::{OneFraction, names_in};
use crate::builtins::prelude::*;
use crate::error::Error;
use crate::factor;
use crate::poly::Scaled;
use crate::value::Nature;

/// The quotient and the remainder of the first two arguments, in characteristic `p`. Floating-point numbers
/// are computed with as fractions.
fn divide(call: &Call, p: &Integer, v: Option<Var>) -> Result<[Value; 2]> {
    let (exact, unit) = call.algebra.without_floats(&call.arguments[..2].to_vec().into())?;
    let exact = exact.items().unwrap_or_default();
    let (f, g) = (&OnePoly::from_arguments(&exact, 0)?, &OnePoly::from_arguments(&exact, 1)?);
    let divisor = match g.items[0].as_rational() {
        Some(_) if p.is_zero() && !g.items[0].has_algebraic_numbers() => g.items[0].clone(),
        _ => CallRing::of_all(p, call, &[], &[g], Accepts::FORMAL)?.cleared(g)?.swap_remove(0).0,
    };
    let mut own = divisor.vars().iter().filter(|var| var.nature() != Nature::Algebraic);
    let v = Vec::from_iter(v.filter(|v| own.clone().contains(v)).or(own.next().cloned()));
    let ring = CallRing::of_all(p, call, &v, &[f, g], Accepts::FORMAL)?;
    let divisor = ring.import_one(g)?;
    check_leading(call, &ring, &divisor)?;
    let parts = ring.scalars.div_rem(&ring.import_one(f)?, &divisor,  call.context()).map_err(|error| match error {
        Error::InexactDivision => Fault::new("the leading coefficient of the divisor does not divide at some step")
            .help("multiply the dividend by a power of that coefficient first, for a pseudo-remainder"),
        other => ring.explain(call, other),
    });
    let [quotient, remainder] = parts.map_err(|fault| fault.argument(1))?;
    // An exact quotient is one whatever the functions in it hold; a remainder is not.
    if !remainder.numerator.is_zero() && v.iter().all(|v| !v.is_constant()) {
        CallRing::modulo(p, call, &v, &[f, g], Accepts::FORMAL)?;
    }
    let rounded = |f| {
        if p.is_zero() && !matches!(unit, Value::Int(1)) {
            call.algebra.multiply(&ring.export(f), &unit)
        } else {
            Ok(ring.export(f))
        }
    };
    Ok([rounded(quotient)?, rounded(remainder)?])
}

/// Refuses a leading coefficient in the first variable that relations among its functions make zero.
fn check_leading(call: &Call, ring: &CallRing, f: &Scaled) -> Result<()> {
    let names = || ring.variables().iter().chain(ring.parameters());
    if ring.variables().is_empty()
        || f.numerator.is_zero()
        || names().all(|var| var.arguments().is_none())
        || call.follows_original()
    {
        return Ok(());
    }
    let lead = ring.export(f.numerator.leading_coefficient_in(0));
    match lead.as_polynomial().map(|lead| call.algebra.vanishes(&lead)) {
        Some(Ok(false)) | None => Ok(()),
        _ => Err(Fault::other_coefficients(format_args!(
            "the leading one, {}, may be zero",
            lead.abbreviated()
        ))),
    }
}

/// The content in `v` and the primitive part.
fn content_and_rest(call: &Call, f: &OnePoly, v: Option<Var>) -> Result<[Value; 2]> {
    let mut own = f.items[0].vars().iter().filter(|var| var.nature() != Nature::Algebraic);
    let Some(v) = v.or(own.clone().next().cloned()).filter(|v| own.contains(v)) else {
        return Ok([Polynomial::clone(&f.items[0]).into(), Value::ONE]);
    };
    let (ring, context) = (CallRing::of_all(OWN_FIELD, call, &[v], &[f], FACTORS)?, call.context());
    let f = ring.import_one(f)?;
    let content = match ring.scalars.field == crate::poly::Field::Rationals {
        true => factor::content_in(&f.numerator, 0, &Integers, context)?,
        false => ring.scalars.gcd(
            &f.numerator.coefficients_in(0).iter().map(|term| &term.1).collect_vec(),
            context,
        )?,
    };
    let content = Scaled::new(content, f.denominator.clone());
    let rest = ring.scalars.quotient(&f, &content, context)?;
    Ok([ring.export(content), rest.map(|rest| ring.export(rest)).into()])
}

/// `value` with each rational function in lowest terms.
pub fn cancel(call: &Call, value: &Value) -> Result<Value> {
    value.map_leaves(&mut |leaf| match leaf {
        Value::Fraction(_) => {
            let (exact, unit) = call.algebra.without_floats(leaf)?;
            let Value::Fraction(fraction) = &exact else {
                return call.algebra.multiply(&exact, &unit);
            };
            let parts = Polys::new([fraction.numerator.clone(), fraction.denominator.clone()], 0);
            let ring = CallRing::of_all(OWN_FIELD, call, &[], &[&parts], Accepts::FORMAL)?;
            let parts = ring.import_exact(&parts)?;
            let lowest = ring
                .scalars
                .cancelled(&parts[0], &parts[1], call.context())
                .map_err(|error| ring.explain(call, error))?;
            call.algebra.multiply(&ring.export_fraction(call, lowest)?, &unit)
        }
        Value::Distributed(f) => Ok(f.map_coefficients(&mut |c| cancel(call, c))?.into()),
        other => Ok(other.clone()),
    })
}

builtin! {
    topic "Division and gcd";

    /// The quotient and remainder of `f` by `g`, as polynomials in `v`.
    ///
    /// If `v` is omitted or absent from `g`, the main variable of `g` is used. Each step must
    /// divide exactly by the leading coefficient of `g`.
    #[example("sqr(x^3+1, 2*x-2);" => "[1/2*x^2+1/2*x+1/2,2]")]
    #[see_also(sdiv, srem, sqrm, tdiv)]
    fn sqr(call, _f: Value, _g: Value, v: Option<Var>) -> Result<Value> {
        divide(call, OWN_FIELD, v).map(Value::list)
    }

    /// The quotient of `f` by `g`, as in `sqr`.
    #[example("sdiv(x^2-y^2, x+y);" => "x-y")]
    #[see_also(sqr, tdiv)]
    fn sdiv(call, _f: Value, _g: Value, v: Option<Var>) -> Result<Value> {
        divide(call, OWN_FIELD, v).map(|[quotient, _]| quotient)
    }

    /// The remainder of `f` by `g`, as in `sqr`.
    #[example("srem(x^2+y^2, x+y, y);" => "2*x^2")]
    #[example("srem(x^2, x-0.5);" => "0.25")]
    #[see_also(sqr, p_nf)]
    fn srem(call, _f: Value, _g: Value, v: Option<Var>) -> Result<Value> {
        divide(call, OWN_FIELD, v).map(|[_, remainder]| remainder)
    }

    /// The quotient and remainder of `f` by `g` modulo the prime `p`.
    #[example("sqrm(x^3+1, 2*x-2, 5);" => "[3*x^2+3*x+3,2]")]
    #[see_also(sqr)]
    fn sqrm(call, _f: OnePoly, _g: OnePoly, p: Prime, v: Option<Var>) -> Result<Value> {
        divide(call, &p, v).map(Value::list)
    }

    /// The quotient of `f` by `g` modulo the prime `p`.
    #[example("sdivm(x^2+1, x+2, 5);" => "x+3")]
    #[see_also(sqrm)]
    fn sdivm(call, _f: OnePoly, _g: OnePoly, p: Prime, v: Option<Var>) -> Result<Value> {
        divide(call, &p, v).map(|[quotient, _]| quotient)
    }

    /// The remainder of `f` by `g` modulo the prime `p`.
    #[example("sremm(x^5, x^2+1, 3);" => "x")]
    #[see_also(sqrm)]
    fn sremm(call, _f: OnePoly, _g: OnePoly, p: Prime, v: Option<Var>) -> Result<Value> {
        divide(call, &p, v).map(|[_, remainder]| remainder)
    }

    /// `f/g` if that is a polynomial, and otherwise 0.
    #[example("[tdiv(x^2-4, 3*x+6), tdiv(x^2+1, x+1)];" => "[1/3*x-2/3,0]")]
    #[see_also(sdiv)]
    fn tdiv(call, f: OnePoly, g: OnePoly) -> Result<Option<Value>> {
        let ring = CallRing::of_all(OWN_FIELD, call, &[], &[&f, &g], Accepts::ALL)?;
        Ok(ring.scalars.quotient(&ring.import_one(&f)?, &ring.import_one(&g)?, call.context())?.map(|q| ring.export(q)))
    }

    /// The greatest common divisor: primitive over Q or a number field, and monic over a finite field or modulo `p`.
    ///
    /// If one argument is 0, the result is the other.
    #[example("gcd(6*x^2-6*y^2, 4*x+4*y);" => "x+y")]
    #[example("gcd(x^2+3, x^2+5*x+6, 7);" => "x+2")]
    #[see_also(gcdz, igcd, cr_gcda)]
    fn gcd(call, f: OnePoly, g: OnePoly, p: Option<Characteristic>) -> Result<Value> {
        let ring = CallRing::of_all(&p.unwrap_or_default(), call, &[], &[&f, &g], Accepts::ALL)?;
        let (a, b) = (ring.import_one(&f)?, ring.import_one(&g)?);
        if ring.characteristic().is_zero() && (a.numerator.is_zero() || b.numerator.is_zero()) {
            return Ok(ring.export(if a.numerator.is_zero() { b } else { a }));
        }
        Ok(ring.export(ring.scalars.gcd(&[&a.numerator, &b.numerator], call.context())?.primitive_part()))
    }

    /// The least common multiple: the product over `gcd(f,g)`, or of two integers as `ilcm` gives it.
    #[example("lcm(x^2-1, x^2+x);" => "x^3-x")]
    fn lcm(call, f: Value, g: Value) -> Result<Value> {
        if f.is_zero() || g.is_zero() {
            return Ok(Value::ZERO);
        }
        if let Some((m, n)) = f.as_integer().zip(g.as_integer()) {
            return Ok(m.lcm(&n).into());
        }
        let gcd = call.interpreter.invoke("gcd", call.arguments)?;
        let cofactor = call.invoke("sdiv", &[g, gcd])?;
        call.algebra.multiply(&f, &cofactor)
    }

    /// The greatest common divisor over Z, integer content included.
    #[example("gcdz(6*x^2-6, 4*x+4);" => "2*x+2")]
    #[see_also(gcd)]
    fn gcdz(call, f: OnePoly, g: OnePoly) -> Result<Value> {
        let ring = CallRing::of_all(OWN_FIELD, call, &[], &[&f, &g], Accepts::ALL)?;
        let (f, g) = (ring.import_one(&f)?, ring.import_one(&g)?);
        Ok(ring.export(Scaled::new(ring.scalars.gcd(&[&f.numerator, &g.numerator], call.context())?, f.denominator.lcm(&g.denominator))))
    }

    /// The gcd of the coefficients of `f` as a polynomial in `v`, by default its main variable.
    #[example("cont(2*x*y+4*y^2);" => "2*y")]
    #[see_also(prim, ptozp)]
    fn cont(call, f: OnePoly, v: Option<Var>) -> Result<Value> {
        content_and_rest(call, &f, v).map(|[content, _]| content)
    }

    /// `f` divided by `cont(f, v)`.
    #[example("prim(2*x*y+4*y^2);" => "x+2*y")]
    #[see_also(cont, ptozp)]
    fn prim(call, f: OnePoly, v: Option<Var>) -> Result<Value> {
        content_and_rest(call, &f, v).map(|[_, rest]| rest)
    }

    /// A distributed polynomial divided by the gcd of its coefficients.
    #[example("dp_prim(dp_ptod(2*a*x+4*a^2, [x]));" => "(1)*<<1>>+(2*a)*<<0>>")]
    #[see_also(dp_ptozp)]
    fn dp_prim(call, f: Distributed) -> Result<Distributed> {
        let coefficients = Polys::from_value(&call.exact(&Value::list(f.terms().map(|term| term.1.clone())))?, 0)?;
        let (ring, context) = (CallRing::of_all(OWN_FIELD, call, &[], &[&coefficients], FACTORS)?, call.context());
        let parts = ring.import_exact(&coefficients)?;
        let common = parts.iter().fold(Integer::ONE, |lcm, part| lcm.lcm(&part.denominator));
        let content = Scaled::new(ring.scalars.gcd(&parts.iter().map(|part| &part.numerator).collect_vec(), context)?, common);
        let mut quotients = parts.iter().map(|part| ring.scalars.quotient(part, &content, context));
        f.map_coefficients(&mut |_| Ok(quotients.next().transpose()?.flatten().map(|quotient| ring.export(quotient)).into()))
    }

    /// A rational function in lowest terms; also each one in a list, vector or matrix.
    #[example("red((x^2-1)/(2*x^2+2*x));" => "(1/2*x-1/2)/(x)")]
    #[see_also(nm, dn)]
    fn red(call, r: Value) -> Result<Value> {
        cancel(call, &r)
    }

    /// The discriminant of `f` with respect to `v`, which vanishes exactly if `f` has a multiple root.
    ///
    /// `v` may be left out if there is no other indeterminate.
    #[example("discriminant(x^3+p*x+q, x);" => "-4*p^3-27*q^2")]
    #[options(MODULUS)]
    #[is(LongIfLarge)]
    #[see_also(res, sqfr)]
    fn discriminant(call, f: OneFraction, v: Option<Var>) -> Result<Value> {
        let several = |_| Fault::needs_but("the variable as its second argument", "it is left out, and there is not just one");
        let v = v.map_or_else(|| names_in(&[&f.0.parts]).into_iter().exactly_one().map_err(several), Ok)?;
        let ring = CallRing::of(call, &[v], &[&f.0.parts], Accepts::ALL)?;
        let ((top, bottom), field) = (ring.import_over_field(&f.0)?.swap_remove(0), ring.fractions());
        let scale = bottom.pow(2 * top.numerator.degree(0).saturating_sub(1), &Integers, call.context())?;
        let scale = ring.scalars.reduced(scale.into(), call.context())?;
        ring.export_fraction(call, field.fraction(ring.scalars.discriminant(&top, call.context())?, scale)?)
    }

    /// The resultant of `f` and `g` with respect to `v`, optionally modulo the prime `p`.
    ///
    /// Swapping `f` and `g` changes the sign when both degrees in `v` are odd.
    #[example("res(t, t^2-x, t^2-y);" => "x^2-2*y*x+y^2")]
    #[is(LongIfLarge)]
    #[see_also(gcd, ideal_eliminate)]
    fn res(call, v: Var, f: OnePoly, g: OnePoly, p: Option<Characteristic>) -> Result<Value> {
        let (p, vars) = (p.unwrap_or_default(), [v]);
        let ring = CallRing::modulo(&p, call, &vars, &[&f, &g], Accepts::FORMAL)?;
        let (a, b) = (ring.import_one(&f)?, ring.import_one(&g)?);
        check_leading(call, &ring, &a)?;
        check_leading(call, &ring, &b)?;
        // Modulo a prime, it is the image of the resultant over Z.
        let degree = |given: &OnePoly, image: &Scaled| match p.is_zero() {
            true => image.numerator.degree(0),
            false => given.items[0].exponents_of(&vars[0]).max().unwrap_or(0),
        };
        Ok(ring.export(ring.scalars.resultant(&a, &b, [degree(&f, &a), degree(&g, &b)], call.context())?))
    }
}
