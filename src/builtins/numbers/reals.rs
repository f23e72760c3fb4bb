//! Doubles, bigfloats, complex numbers and the elementary functions.

use std::f64::consts::{LOG2_10, LOG10_2};

use num_integer::Integer as _;

use crate::builtins::prelude::*;
use crate::value::MAX_PRECISION;

/// The exact value of a rational or floating-point number.
struct Real(Rational);

impl Argument for Real {
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        let exact = value.as_number().and_then(|number| number.binary_value());
        exact.map(Self).ok_or_else(|| Fault::needs("a real number", value))
    }
}

/// A precision in bits, given as a number of digits.
pub struct Digits(pub usize);

impl Argument for Digits {
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        checked_precision((usize::from_value(value, position)? as f64 * LOG2_10) as usize).map(Self)
    }
}

fn checked_precision(bits: usize) -> Result<usize> {
    if (2..=MAX_PRECISION).contains(&bits) {
        return Ok(bits);
    }
    Err(Fault::needs_but("a precision from 2 to 2^20 bits", format_args!("this is {bits} bits")))
}

/// Declares the topic, with each elementary function in its symbolic and its double form.
macro_rules! with_elementary_functions {
    (
        symbolic { $($(#[doc = $doc:literal])+ $name:ident: $code:literal => $printed:literal,)* }
        doubles { $($(#[doc = $d_doc:literal])+ $d_name:ident = $method:ident: $d_code:literal => $d_printed:literal,)* }
        $($others:tt)*
    ) => {
        builtin! {
            topic "Real and complex numbers";
            $($others)*
            $(
                $(#[doc = $doc])+
                #[example($code => $printed)]
                #[see_also(eval, deval)]
                fn $name(call, x: Value) -> Result<Value> {
                    symbolic(call, stringify!($name), x)
                }
            )*
            $(
                $(#[doc = $d_doc])+
                #[example($d_code => $d_printed)]
                fn $d_name(_, x: f64) -> Result<Number> {
                    Number::double(x.$method()).map_err(|fault| fault.argument(0))
                }
            )*
        }
    };
}

fn symbolic(call: &Call, name: &str, x: Value) -> Result<Value> {
    if !x.is_scalar() {
        return Err(Fault::needs("a number or an expression", &x).argument(0));
    }
    call.algebra.elementary(name, vec![x], call.algebra.settings.precision)
}

with_elementary_functions! {
    symbolic {
        /// The sine, kept symbolic.
        sin: "diff(sin(x^2), x);" => "2*cos(x^2)*x",
        /// The cosine, kept symbolic.
        cos: "deval(cos(0));" => "1",
        /// The tangent, kept symbolic.
        tan: "diff(tan(x), x);" => "tan(x)^2+1",
        /// The inverse sine, kept symbolic.
        asin: "deval(6*asin(1/2));" => "3.14159",
        /// The inverse cosine, kept symbolic.
        acos: "deval(acos(-1));" => "3.14159",
        /// The inverse tangent, kept symbolic.
        atan: "diff(atan(x), x);" => "(1)/(x^2+1)",
        /// The hyperbolic sine, kept symbolic.
        sinh: "diff(sinh(x), x);" => "cosh(x)",
        /// The hyperbolic cosine, kept symbolic.
        cosh: "deval(cosh(1));" => "1.54308",
        /// The hyperbolic tangent, kept symbolic.
        tanh: "deval(tanh(1));" => "0.761594",
        /// The inverse hyperbolic sine, kept symbolic.
        asinh: "deval(asinh(1));" => "0.881374",
        /// The inverse hyperbolic cosine, kept symbolic.
        acosh: "deval(acosh(2));" => "1.31696",
        /// The inverse hyperbolic tangent, kept symbolic.
        atanh: "deval(atanh(1/2));" => "0.549306",
        /// The exponential function, kept symbolic.
        exp: "eval(exp(1), 20);" => "2.718281828459045235",
        /// The natural logarithm, kept symbolic.
        log: "diff(log(x), x);" => "(1)/(x)",
    }
    doubles {
        /// The absolute value as a double.
        dabs = abs: "dabs(-5/2);" => "2.5",
        /// The sine as a double.
        dsin = sin: "dsin(1);" => "0.841471",
        /// The cosine as a double.
        dcos = cos: "dcos(1);" => "0.540302",
        /// The tangent as a double.
        dtan = tan: "dtan(1);" => "1.55741",
        /// The inverse sine as a double.
        dasin = asin: "dasin(1);" => "1.5708",
        /// The inverse cosine as a double.
        dacos = acos: "dacos(0);" => "1.5708",
        /// The inverse tangent as a double.
        datan = atan: "datan(1);" => "0.785398",
        /// The exponential function as a double.
        dexp = exp: "dexp(1);" => "2.71828",
        /// The natural logarithm as a double.
        dlog = ln: "dlog(100);" => "4.60517",
    }

    /// Turns constants such as `@pi` and applications such as `sin(1)` into bigfloats.
    ///
    /// Exact numbers are left alone. Without `digits`, the precision is that of `setprec`.
    #[example("eval(2^(1/2), 30);" => "1.4142135623730950488016887242")]
    #[see_also(deval, setprec)]
    fn eval(call, e: Value, digits: Option<Digits>) -> Result<Value> {
        call.algebra.approximate(&e, Some(digits.map_or(call.algebra.settings.precision, |digits| digits.0)))
    }

    /// Turns every number, constant and application into a double.
    #[example("deval(x/4+@pi);" => "0.25*x+3.14159")]
    #[alias(todouble)]
    fn deval(call, e: Value) -> Result<Value> {
        call.algebra.approximate(&e, None)
    }

    /// Sets the precision of new bigfloats in digits, and returns the old one.
    #[example("setprec(31)$ eval(@pi);" => "3.14159265358979323846264338328")]
    fn setprec(call, digits: Option<Digits>) -> Result<usize> {
        let old = call.algebra.settings.precision;
        call.algebra.settings.precision = digits.map_or(old, |digits| digits.0);
        Ok((old as f64 * LOG10_2) as usize)
    }

    /// Sets the precision of new bigfloats in bits, and returns the old one.
    #[example("setbprec(100);" => "53")]
    fn setbprec(call, bits: Option<usize>) -> Result<usize> {
        let old = call.algebra.settings.precision;
        call.algebra.settings.precision = checked_precision(bits.unwrap_or(old)).map_err(|f| f.argument(0))?;
        Ok(old)
    }

    /// The same as `x^y`.
    #[example("pow(2, 1/2);" => "((2)^(1/2))")]
    fn pow(call, x: Value, y: Value) -> Result<Value> {
        call.algebra.power(&x, &y)
    }

    /// The absolute value of a real number.
    #[example("abs(-7/3);" => "7/3")]
    fn abs(call, x: Number) -> Result<Number> {
        match x {
            _ if !x.is_real() => Err(Fault::needs("a real number", &x.into()).argument(0)),
            _ if x.compare(&Number::ZERO).is_lt() => x.negate(call.context()),
            _ => Ok(x),
        }
    }

    /// The greatest integer that is at most `x`.
    #[example("floor(-3.2);" => "-4")]
    #[alias(dfloor)]
    fn floor(_, x: Real) -> Result<Rational> {
        Ok(x.0.floor())
    }

    /// The least integer that is at least `x`.
    #[example("ceil(7/2);" => "4")]
    #[alias(dceil)]
    fn ceil(_, x: Real) -> Result<Rational> {
        Ok(x.0.ceil())
    }

    /// The nearest integer; of two, the even one.
    #[example("[rint(2.5), rint(7/2)];" => "[2,4]")]
    #[alias(drint)]
    fn rint(_, x: Real) -> Result<Integer> {
        let (below, rest) = x.0.numer().div_mod_floor(x.0.denom());
        let rounds_up = (&rest << 1).cmp(x.0.denom()).then(below.is_odd().cmp(&false)).is_gt();
        Ok(below + Integer::small(rounds_up.into()))
    }

    /// The square root as a double; complex for a negative number.
    #[example("[dsqrt(2), dsqrt(-4)];" => "[1.41421,(2*@i)]")]
    fn dsqrt(_, x: f64) -> Result<Number> {
        let root = Number::double(x.abs().sqrt())?;
        Ok(if x < 0.0 { Number::complex(Number::ZERO, root) } else { root })
    }

    /// The real part. Indeterminates count as real, so a polynomial is taken coefficient by coefficient.
    #[example("real((3+4*@i)*x+@i);" => "3*x")]
    fn real(call, z: Value) -> Result<Value> {
        complex_part(call, &z, |c| c.parts().0)
    }

    /// The imaginary part, with indeterminates as real.
    #[example("imag(3+4*@i);" => "4")]
    fn imag(call, z: Value) -> Result<Value> {
        complex_part(call, &z, |c| c.parts().1)
    }

    /// The complex conjugate, with indeterminates as real.
    #[example("conj(3+4*@i);" => "(3-4*@i)")]
    fn conj(call, z: Value) -> Result<Value> {
        check_real_indeterminates(call, &z)?;
        call.algebra.map_polynomials(&z, &mut |f| conjugate(call, f))
    }
}

fn conjugate(call: &Call, f: &Polynomial) -> Result<Value> {
    let mut conjugate =
        |c: Number| Ok(Number::complex(c.parts().0, c.parts().1.negate(call.context())?));
    f.map_coefficients(&mut conjugate).map(Value::from)
}

/// The real or the imaginary `part` of each number, polynomial and rational function in `z`.
fn complex_part(call: &Call, z: &Value, part: fn(Number) -> Number) -> Result<Value> {
    check_real_indeterminates(call, z)?;
    let algebra = &call.algebra;
    let of_polynomials = |value: &Value| {
        algebra
            .map_polynomials(value, &mut |f| Ok(f.map_coefficients(&mut |c| Ok(part(c)))?.into()))
    };
    z.map_leaves(&mut |leaf| {
        let Value::Fraction(f) = leaf else { return of_polynomials(leaf) };
        let (top, bottom, mirrored) = (
            f.numerator.clone().into(),
            f.denominator.clone().into(),
            conjugate(call, &f.denominator)?,
        );
        if mirrored.compare(&bottom)?.is_eq() {
            return algebra.divide(&of_polynomials(&top)?, &bottom);
        }
        algebra.divide(
            &of_polynomials(&algebra.multiply(&top, &mirrored)?)?,
            &algebra.multiply(&bottom, &mirrored)?,
        )
    })
}

/// Refuses what is no expression, and a constant or function that hides an imaginary part from the coefficients.
fn check_real_indeterminates(call: &Call, z: &Value) -> Result<()> {
    let check = &mut |f: &Polynomial| {
        for var in f.vars().iter().filter(|_| !call.follows_original()) {
            let arguments = Value::list(var.arguments().unwrap_or_default().to_vec());
            let is_real = match var.is_constant() {
                true => super::ordering::is_real_constant(call, &var.clone().into())?,
                false => complex_part(call, &arguments, |c| c.parts().1)?
                    .items()
                    .iter()
                    .flatten()
                    .all(Value::is_zero),
            };
            if !is_real {
                return Err(Fault::other_coefficients(format_args!(
                    "{} is not real",
                    Value::from(var.clone()).abbreviated()
                ))
                .help("eval(E) puts numbers in place of constants"));
            }
        }
        Ok(Value::ONE)
    };
    let checked =
        z.map_leaves(&mut |leaf| match leaf.is_scalar() || matches!(leaf, Value::Distributed(_)) {
            true => call.algebra.map_polynomials(leaf, check),
            false => Err(Fault::needs("a number or an expression", leaf)),
        });
    checked.map(drop).map_err(|fault| fault.argument(0))
}
