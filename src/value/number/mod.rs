//! The number tower. Mixed operands widen: rational, double, bigfloat; then complex or algebraic.

pub(super) mod bigfloat;
pub(super) mod double;
pub(super) mod float_format;
pub(super) mod galois;
pub(super) mod reduced;
pub(super) mod special;

use std::any::Any;
use std::cmp::Ordering;
use std::rc::Rc;

use num_traits::{One, ToPrimitive, Zero};

use crate::arith::{Integer, Rational, fraction, power_by_squaring};
use crate::context::Context;
use crate::error::Error;
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Subtract};
use crate::value::{BigFloat, Double, Fault, Fraction, Polynomial, Result, Value};

/// The length of the longest integer, in bits.
const MAX_BITS: u64 = 1 << 28;

/// Refuses to make an integer of about this many bits if that is beyond the limit.
pub fn check_bits(bits: f64) -> Result<()> {
    if bits > MAX_BITS as f64 {
        let digits = bits * std::f64::consts::LOG10_2;
        return Err(crate::error::Error::TooLarge(format!(
            "the result would have about {digits:.1e} digits; the limit is 2^28 bits (8.0e7 digits)"
        ))
        .into());
    }
    Ok(())
}

#[derive(Clone)]
pub enum Number {
    Integer(Integer),
    /// The denominator is not 1.
    Ratio(Rational),
    Double(Double),
    Big(BigFloat),
    /// Real and imaginary part; the latter is not zero.
    Complex(Rc<(Number, Number)>),
    /// A polynomial (over the denominator 1) or a fraction in roots `#n`, not free of them.
    Algebraic(Rc<Fraction>),
    /// A non-zero element of GF(p), and p.
    Residue(Integer, Integer),
    /// A non-zero element of a field that a builtin provides.
    Field(Rc<dyn FieldNumber>),
}

/// A kind of number that knows its own field.
pub trait FieldNumber: Any {
    /// `a op b` for `+ - * /`, where `self` is one of the two. A zero result is the integer 0.
    fn apply(&self, op: Arithmetic, a: &Number, b: &Number, context: &Context) -> Result<Number>;
    /// The printed form, by which such numbers are also compared.
    fn text(&self) -> String;
    /// What `ntype` returns.
    fn ntype(&self) -> i64;

    /// How it compares with a number that can be taken into its field.
    fn compare(&self, _other: &Number) -> Option<Ordering> {
        None
    }
}

impl From<i64> for Number {
    fn from(n: i64) -> Self {
        Self::Integer(n.into())
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Self {
        Self::Double(x.into())
    }
}

impl From<Rational> for Number {
    fn from(q: Rational) -> Self {
        if q.denom().is_one() { Self::Integer(q.into_raw().0) } else { Self::Ratio(q) }
    }
}

impl Number {
    pub const ZERO: Self = Self::Integer(Integer::ZERO);
    pub const ONE: Self = Self::Integer(Integer::ONE);

    pub fn complex(real: Number, imaginary: Number) -> Self {
        if imaginary.is_zero() { real } else { Self::Complex(Rc::new((real, imaginary))) }
    }

    /// The number that a fraction in roots stands for.
    pub fn algebraic(fraction: Fraction, context: &Context) -> Result<Self> {
        let Some(denominator) = fraction.denominator.as_constant() else {
            let is_zero = fraction.numerator.is_zero();
            return Ok(if is_zero { Self::ZERO } else { Self::Algebraic(Rc::new(fraction)) });
        };
        Ok(Self::in_roots(fraction.numerator.divide(&denominator, context)?))
    }

    /// The number that a polynomial in roots stands for.
    pub fn in_roots(polynomial: Polynomial) -> Self {
        polynomial.as_constant().unwrap_or_else(|| Self::Algebraic(Rc::new(polynomial.into())))
    }

    /// `n` in GF(p).
    pub fn residue(n: &Integer, p: &Integer) -> Self {
        let n = n.modulo(p);
        if n.is_zero() { Self::ZERO } else { Self::Residue(n, p.clone()) }
    }

    /// Refuses what overflowed or left a function's domain.
    pub fn double(x: f64) -> Result<Self> {
        Double::new(x, None).map(Self::Double)
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Integer(n) => n.is_zero(),
            Self::Double(x) => x.value == 0.0 && x.typed_value().is_none_or(Zero::is_zero),
            Self::Big(x) => x.is_zero(),
            _ => false,
        }
    }

    pub fn is_real(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Ratio(_) | Self::Double(_) | Self::Big(_))
    }

    /// What `ntype` returns.
    pub fn ntype(&self) -> i64 {
        match self {
            Self::Integer(_) | Self::Ratio(_) => 0,
            Self::Double(_) => 1,
            Self::Algebraic(_) => 2,
            Self::Big(_) => 3,
            Self::Complex(_) => 4,
            Self::Residue(..) => 5,
            Self::Field(number) => number.ntype(),
        }
    }

    pub fn as_rational(&self) -> Option<Rational> {
        match self {
            Self::Integer(n) => Some(n.clone().into()),
            Self::Ratio(q) => Some(q.clone()),
            _ => None,
        }
    }

    /// The fraction that a rational number is, or that a decimal was typed as, if it is short.
    fn intended(&self) -> Option<Rational> {
        match self {
            Self::Double(x) => x.typed_value().cloned(),
            Self::Big(x) => x.typed_value().cloned(),
            _ => self.as_rational().filter(Double::is_short),
        }
    }

    /// The number as a coefficient, unless it is zero. A term must not vanish by rounding alone.
    pub fn surviving(self) -> Option<Self> {
        match &self {
            Self::Double(x) if x.value == 0.0 && !self.is_zero() => {
                Some(Self::Double(x.uncancelled()))
            }
            _ => (!self.is_zero()).then_some(self),
        }
    }

    /// The value of a real number. That of a float is the binary fraction that it holds, whatever was typed.
    pub fn binary_value(&self) -> Option<Rational> {
        match self {
            Self::Double(x) => Some(BigFloat::from_double(x.value).to_rational()),
            Self::Big(x) => Some(x.to_rational()),
            _ => self.as_rational(),
        }
    }

    /// The nearest double to a real number.
    pub fn to_double(&self) -> Option<f64> {
        match self {
            Self::Double(x) => Some(x.value),
            Self::Integer(n) => n.to_f64(),
            _ => self.binary_value()?.to_f64(),
        }
    }

    /// If `x^2+y^2` would be a double, a power of two near the larger of the two. Dividing by it
    /// rounds nothing, and keeps that sum in range.
    pub fn scale_of(x: &Self, y: &Self) -> Option<Self> {
        let larger = x.to_double()?.abs().max(y.to_double()?.abs());
        let is_double = matches!((x, y), (Self::Double(_), _) | (_, Self::Double(_)));
        // Within these bounds the sum is safe, and a scale would cost `log` digits near 1.
        let scale =
            (is_double && !(0.25..4.0).contains(&larger) && larger > 0.0 && larger.is_finite())
                .then(|| larger.log2().floor().min(1023.0).exp2())?;
        Double::new(scale, Self::from(scale).binary_value()).ok().map(Self::Double)
    }

    /// A real number as a bigfloat; rationals are rounded to `bits`.
    pub fn to_bigfloat(&self, bits: usize) -> Option<BigFloat> {
        match self {
            Self::Big(x) => Some(x.clone()),
            _ => Some(BigFloat::from_rational(&self.binary_value()?, bits)),
        }
    }

    /// Real and imaginary part.
    pub fn parts(&self) -> (Number, Number) {
        match self {
            Self::Complex(parts) => (**parts).clone(),
            _ => (self.clone(), Self::ZERO),
        }
    }

    /// The number as a fraction in roots.
    pub fn to_fraction(&self) -> Rc<Fraction> {
        match self {
            Self::Algebraic(fraction) => fraction.clone(),
            _ => Rc::new(Polynomial::from(self.clone()).into()),
        }
    }

    pub fn negate(&self, context: &Context) -> Result<Self> {
        Self::apply(Subtract, &Self::ZERO, self, context)
    }

    /// `a op b` for `+ - * /`.
    pub fn apply(op: Arithmetic, a: &Self, b: &Self, context: &Context) -> Result<Self> {
        use Number::{Algebraic, Big, Complex, Field, Residue};
        if op == Divide && b.is_zero() {
            return Err(Error::DivisionByZero.into());
        }
        let intended = || {
            let a = a.intended()?;
            Some(rational(op, &a, &b.intended().filter(|b| op != Divide || !b.is_zero())?))
        };
        match (a, b) {
            (Self::Integer(a), Self::Integer(b)) => integer(op, a, b),
            (Field(number), _) | (_, Field(number)) => number.apply(op, a, b, context),
            (Residue(_, p), _) | (_, Residue(_, p)) => modular(op, a, b, p),
            (Algebraic(_), _) | (_, Algebraic(_)) => {
                let fraction = Fraction::apply(op, &a.to_fraction(), &b.to_fraction(), context)?;
                Self::algebraic(fraction, context)
            }
            (Complex(_), _) | (_, Complex(_)) => complex(op, a.parts(), b.parts(), context),
            (Big(x), _) | (_, Big(x)) => {
                let widen = |n: &Self| n.to_bigfloat(x.bits()).unwrap_or_else(|| x.clone());
                Ok(
                    Big(BigFloat::apply(op, &widen(a), &widen(b), context)?
                        .standing_for(intended())),
                )
            }
            (Self::Double(_), _) | (_, Self::Double(_)) => {
                let exact = intended();
                let [a, b] = [a, b].map(|n| n.to_double().unwrap_or(f64::NAN));
                Double::new(by_operator(op, &a, &b), exact).map(Self::Double)
            }
            _ => {
                let [a, b] = [a, b].map(|n| n.as_rational().unwrap_or_else(Rational::one));
                check_bits((size_in_bits(&a) + size_in_bits(&b)) as f64)?;
                Ok(rational(op, &a, &b).into())
            }
        }
    }

    pub fn power(&self, exponent: &Integer, context: &Context) -> Result<Self> {
        if let Self::Double(x) = self {
            return x.power(exponent).map(Self::Double);
        }
        if exponent.is_negative() {
            let power = self.power(&-exponent, context)?;
            return Self::apply(Divide, &Self::ONE, &power, context);
        }
        let times = exponent.to_f64().unwrap_or(f64::MAX);
        if let Some(q) = self.as_rational().filter(|q| size_in_bits(q) > 1) {
            check_bits(times * log2(q.numer()).max(log2(q.denom())))?;
            let raise = |n: &Integer| n.long_pow(times as u32, context);
            return Ok(Rational::new_raw(raise(q.numer())?, raise(q.denom())?).into());
        }
        if let Self::Complex(parts) = self
            && let (Some(a), Some(b)) = (parts.0.as_rational(), parts.1.as_rational())
        {
            let norm = &a * &a + &b * &b;
            let denominator = a.denom().lcm(b.denom());
            check_bits(times * (log2(norm.numer()) / 2.0).max(log2(&denominator)))?;
        }
        power_by_squaring(Self::ONE, self, exponent.to_bigint().iter_u64_digits(), |a, b| {
            context.check()?;
            Self::apply(Multiply, a, b, context)
        })
    }

    /// By value across the real kinds; complex numbers by real part, then imaginary part.
    pub fn compare(&self, other: &Self) -> Ordering {
        use Number::{Algebraic, Complex, Double, Field, Residue};
        let in_field = match (self, other) {
            (Field(a), b) => a.compare(b),
            (a, Field(b)) => b.compare(a).map(Ordering::reverse),
            _ => None,
        };
        if let Some(ordering) = in_field {
            return ordering;
        }
        match (self, other) {
            (Self::Integer(a) | Residue(a, _), Self::Integer(b) | Residue(b, _)) => a.cmp(b),
            (Field(a), Field(b)) => a.text().cmp(&b.text()),
            (Field(_) | Residue(..), _) | (_, Field(_) | Residue(..)) => {
                self.ntype().cmp(&other.ntype())
            }
            (Algebraic(_), _) | (_, Algebraic(_)) => {
                self.to_fraction().compare(&other.to_fraction())
            }
            (Complex(_), _) | (_, Complex(_)) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                a.compare(&c).then_with(|| b.compare(&d))
            }
            (Double(_), _) | (_, Double(_)) if self.ntype().max(other.ntype()) == 1 => {
                self.to_double().partial_cmp(&other.to_double()).unwrap_or(Ordering::Equal)
            }
            _ => self.binary_value().cmp(&other.binary_value()),
        }
    }
}

pub(in crate::value) fn size_in_bits(q: &Rational) -> u64 {
    q.numer().bits().max(q.denom().bits())
}

fn log2(n: &Integer) -> f64 {
    n.as_small().map_or(n.bits() as f64, |n| (n as f64).abs().log2())
}

fn by_operator<T>(op: Arithmetic, a: &T, b: &T) -> T
where
    for<'a> &'a T: num_traits::NumOps<&'a T, T>,
{
    match op {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        _ => a / b,
    }
}

fn rational(op: Arithmetic, a: &Rational, b: &Rational) -> Rational {
    match op {
        Add => fraction::sum(a, b),
        Subtract => fraction::sum(a, &-b),
        Multiply => fraction::product(a, b),
        _ => fraction::product(a, &b.recip()),
    }
}

fn integer(op: Arithmetic, a: &Integer, b: &Integer) -> Result<Number> {
    match op {
        Divide => return Ok(Rational::new(a.clone(), b.clone()).into()),
        Multiply => check_bits((a.bits() + b.bits()) as f64)?,
        _ => {}
    }
    Ok(Number::Integer(by_operator::<Integer>(op, a, b)))
}

fn modular(op: Arithmetic, a: &Number, b: &Number, p: &Integer) -> Result<Number> {
    let invert = |n: &Integer| n.inverse_modulo(p).ok_or(Error::DivisionByZero);
    let lift = |number: &Number| match number {
        Number::Integer(n) => Ok(n.clone()),
        Number::Residue(n, modulus) if modulus == p => Ok(n.clone()),
        Number::Ratio(q) => Ok(q.numer() * invert(q.denom())?),
        other => {
            let other = Value::from(other.clone()).describe();
            Err(Fault::new(format!("cannot combine a number modulo {p} with {other}")))
        }
    };
    let (a, b) = (lift(a)?, lift(b)?);
    let n = if op == Divide { a * invert(&b)? } else { by_operator::<Integer>(op, &a, &b) };
    Ok(Number::residue(&n, p))
}

fn complex(
    op: Arithmetic,
    (a, b): (Number, Number),
    (c, d): (Number, Number),
    context: &Context,
) -> Result<Number> {
    let apply = |op, x: &Number, y: &Number| Number::apply(op, x, y, context);
    let products = |w: &Number, x: &Number, op, y: &Number, z: &Number| {
        apply(op, &apply(Multiply, w, x)?, &apply(Multiply, y, z)?)
    };
    let (real, imaginary) = match op {
        Add | Subtract => (apply(op, &a, &c)?, apply(op, &b, &d)?),
        Multiply => (products(&a, &c, Subtract, &b, &d)?, products(&a, &d, Add, &b, &c)?),
        _ => {
            let (scale, mut parts) = (Number::scale_of(&c, &d), [a, b, c, d]);
            if let Some(scale) = scale {
                for part in &mut parts {
                    *part = apply(Divide, part, &scale)?;
                }
            }
            let [a, b, c, d] = &parts;
            let norm = products(c, c, Add, d, d)?;
            let real = apply(Divide, &products(a, c, Add, b, d)?, &norm)?;
            (real, apply(Divide, &products(b, c, Subtract, a, d)?, &norm)?)
        }
    };
    Ok(Number::complex(real, imaginary))
}
