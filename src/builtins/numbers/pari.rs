//! The functions of the PARI system that scripts commonly call, without PARI.

use std::f64::consts::LOG10_2;

use super::reals::Digits;
use crate::arith::{prime_factors, test_prime};
use crate::builtins::prelude::*;
use crate::interpreter::Options;
use crate::value::{ELEMENTARY, rounded};

builtin! {
    topic "Integers and fractions";

    /// A function of the PARI system, by its name, at `x`. Floating-point results have `digits` digits, or those of `setprec`.
    ///
    /// Of integers: `isprime` (or `ispsp`), `nextprime` and `precprime` (which may give `x` itself), `factor` (or
    /// `factorint`; a matrix whose rows are the primes with their exponents), `phi` (or `eulerphi`), `mu` (or `moebius`),
    /// `omega`, `bigomega`, `numdiv`, `sigma`, `issqfree`, `issquare`, `isqrt` and `binary`.
    ///
    /// Of real numbers: `floor`, `ceil`, `round`, `trunc` and `frac`. Of real and complex ones: `abs`, `arg`, `sqrt`, the
    /// elementary functions, `gamma`, `lngamma`, `digamma` (or `psi`), `zeta` and `erfc`.
    ///
    /// `roots` gives the complex roots of a polynomial as a vector, `det` a determinant, and `allocatemem` does nothing.
    #[example("pari(factor, 360);" => "[ 2 3 ]\n[ 3 2 ]\n[ 5 1 ]")]
    #[example("deval(pari(gamma, 1/2)^2);" => "3.14159")]
    fn pari(call, name: Value, _x: Value, digits: Option<Digits>) -> Result<Value> {
        let name =
            name.as_var().map_or_else(|| call.argument(0), |var| Ok(var.name().to_owned()))?;
        let bits = digits.map_or(call.algebra.settings.precision, |digits| digits.0);
        let value = match name.as_str() {
            "allocatemem" => Ok(Value::ZERO),
            "floor" | "ceil" | "det" => call.interpreter.invoke(&name, &call.arguments[1..2]),
            "roots" => roots(call, bits),
            _ => match of_integer(call, &name)?
                .map(Ok)
                .or_else(|| of_number(call, &name, bits).transpose())
            {
                Some(value) => value,
                None => {
                    let fault =
                        Fault::needs_but("one of its functions", format_args!("got {name}"));
                    return Err(fault.help("help(\"pari\") lists them").argument(0));
                }
            },
        };
        value.map_err(|fault| fault.argument(1))
    }
}

fn of_integer(call: &Call, name: &str) -> Result<Option<Value>> {
    let (n, context) = (|| call.argument::<Integer>(1), call.context());
    let factors = || match n()? {
        n if n.is_zero() => Err(Fault::needs("a non-zero integer", &Value::ZERO).argument(1)),
        n => Ok(prime_factors(n.abs(), context)?),
    };
    let product = |of: &dyn Fn(&Integer, u32) -> Integer| {
        Ok::<_, Fault>(factors()?.iter().map(|(p, e)| of(p, *e as u32)).product::<Integer>())
    };
    let prime_from = |mut candidate: Integer, step: i64| {
        while candidate > Integer::ONE && !test_prime(&candidate, context)? {
            candidate += Integer::from(step);
        }
        Ok::<_, Fault>(Some(candidate).filter(|prime| *prime > Integer::ONE))
    };
    Ok(Some(match name {
        "isprime" | "ispsp" => test_prime(&n()?, context)?.into(),
        "nextprime" => prime_from(n()?.max(2.into()), 1)?.into(),
        "precprime" => prime_from(n()?, -1)?.into(),
        "factor" | "factorint" => {
            let row = |(prime, exponent): (Integer, usize)| {
                [prime.into(), exponent.into()].into_iter().collect()
            };
            Matrix::new(prime_factors(n()?, context)?.into_iter().map(row).collect(), 2).into()
        }
        "phi" | "eulerphi" => product(&|p, e| p.pow(e) - p.pow(e - 1))?.into(),
        "mu" | "moebius" => product(&|_, e| (-i64::from(e == 1)).into())?.into(),
        "numdiv" => product(&|_, e| (e + 1).into())?.into(),
        "sigma" => product(&|p, e| (p.pow(e + 1) - Integer::ONE) / (p - Integer::ONE))?.into(),
        "issqfree" => product(&|_, e| u32::from(e == 1).into())?.into(),
        "omega" => factors()?.len().into(),
        "bigomega" => factors()?.iter().map(|factor| factor.1).sum::<usize>().into(),
        "issquare" => (n()?.abs().isqrt().pow(2) == n()?).into(),
        "isqrt" if n()?.is_negative() => {
            return Err(Fault::needs("a non-negative integer", &n()?.into()).argument(1));
        }
        "isqrt" => n()?.isqrt().into(),
        "binary" => Value::Vector(
            n()?.to_bigint()
                .to_radix_be(2)
                .1
                .into_iter()
                .map(|bit| u32::from(bit).into())
                .collect(),
        ),
        _ => return Ok(None),
    }))
}

fn of_number(call: &Call, name: &str, bits: usize) -> Result<Option<Value>> {
    let (algebra, x, half) = (&call.algebra, &call.arguments[1], Rational::new(1.into(), 2.into()));
    let number = || Number::from_value(&algebra.approximate(x, Some(bits + 64))?, 1);
    let real = || number()?.binary_value().ok_or_else(|| Fault::needs("a real number", x));
    let at = |name, arguments: &[Number]| {
        algebra
            .function_at(name, arguments, Some(bits))?
            .ok_or_else(|| Fault::needs("a real number", x))
    };
    Ok(Some(match name {
        "round" => (real()? + half).floor().into(),
        "trunc" => real()?.trunc().into(),
        "frac" => algebra.subtract(x, &real()?.floor().into())?,
        "abs" if number()?.is_real() => {
            if real()?.numer().is_negative() {
                algebra.negate(&number()?.into())?
            } else {
                number()?.into()
            }
        }
        "abs" => at("exp", &[at("log", &[number()?])?.parts().0])?.into(),
        "arg" => at("log", &[number()?])?.parts().1.into(),
        "sqrt" if x.is_zero() => Value::ZERO,
        "sqrt" => at("pow", &[number()?, half.into()])?.into(),
        "psi" => algebra.special_function("digamma", &number()?, bits)?.into(),
        "gamma" | "lngamma" | "digamma" | "zeta" | "erfc" => {
            algebra.special_function(name, &number()?, bits)?.into()
        }
        _ if ELEMENTARY.iter().any(|function| function.0 == name) => at(name, &[number()?])?.into(),
        _ => return Ok(None),
    }))
}

/// The complex roots, each as often as its multiplicity, the real ones first.
fn roots(call: &mut Call, bits: usize) -> Result<Value> {
    let f = call.algebra.exact_twin(&call.arguments[1], &mut None)?;
    let vars = f.as_polynomial().map(|f| f.vars().to_vec()).filter(|vars| vars.len() == 1);
    let vars = Value::from(vars.ok_or_else(|| Fault::needs("a polynomial in one variable", &f))?);
    let options =
        Options::new(vec![("digits".into(), ((bits as f64 * LOG10_2) as usize + 3).into())]);
    let (solve, mut roots) = (call.builtin_named("solve"), Vec::new());
    for factor in &Vec::<Vec<Value>>::from_value(&call.invoke("sqfr", &[f])?, 1)?[1..] {
        let points =
            call.interpreter.call(solve, &[factor[..1].to_vec().into(), vars.clone()], &options)?;
        for root in Vec::<Vec<Number>>::from_value(&points, 1)?.concat() {
            roots.extend(std::iter::repeat_n(
                rounded(&root, bits).unwrap_or(root),
                usize::from_value(&factor[1], 1)?,
            ));
        }
    }
    roots.sort_by(|a, b| b.is_real().cmp(&a.is_real()).then_with(|| a.compare(b)));
    Ok(Value::Vector(roots.into_iter().map(Value::from).collect()))
}
