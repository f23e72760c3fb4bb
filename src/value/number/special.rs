//! Special functions of real and complex numbers, to any precision.
//!
//! The gamma function and its logarithmic derivative come from Stirling's series after a shift, and
//! the zeta function from the Euler-Maclaurin formula. Each works with more bits than it can lose.

use crate::arith::{Integer, Rational};
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Subtract};
use crate::value::{Algebra, Fault, MAX_PRECISION, Number, Result};

const GUARD_BITS: usize = 64;

/// Arithmetic at one precision.
struct Working<'a> {
    algebra: &'a Algebra,
    bits: usize,
}

fn ratio(numerator: i64, denominator: i64) -> Number {
    Rational::new(numerator.into(), denominator.into()).into()
}

/// A real or complex number, rounded to `bits`.
pub fn rounded(z: &Number, bits: usize) -> Option<Number> {
    let part = |x: Number| {
        if x.is_zero() { Some(x) } else { Some(Number::Big(x.to_bigfloat(bits)?.with_bits(bits))) }
    };
    let (x, y) = z.parts();
    Some(Number::complex(part(x)?, part(y)?))
}

impl Algebra {
    /// `gamma`, `lngamma`, `digamma`, `zeta` or `erfc` at `z`.
    pub fn special_function(&self, name: &str, z: &Number, bits: usize) -> Result<Number> {
        let wrong = || Fault::needs("a real or complex number", &z.clone().into());
        let (x, y) = z.parts();
        let (real, imaginary) = x.to_double().zip(y.to_double()).ok_or_else(wrong)?;
        let size = real.hypot(imaginary);
        let lost = match name {
            "erfc" => 3.0 * size * size,
            "zeta" if real < 1.0 => (2.0 - real) * (size + bits as f64).log2(),
            _ => 2.0 * (size + 1.0).log2(),
        };
        if lost > MAX_PRECISION as f64 {
            return Err(Fault::needs("a smaller number", &z.clone().into()));
        }
        let integer = x.binary_value().filter(|q| q.is_integer() && y.is_zero());
        match name {
            "zeta" if integer.is_some() && real == 1.0 => return Err(Fault::new("1 is a pole")),
            "zeta" if integer.is_some() && real < 0.0 && real % 2.0 == 0.0 => {
                return Ok(Number::ZERO);
            }
            "lngamma" if integer.is_some() && [1.0, 2.0].contains(&real) => {
                return Ok(Number::ZERO);
            }
            "zeta" | "erfc" => {}
            _ if integer.is_some() && real <= 0.0 => {
                return Err(Fault::new(format!("{real} is a pole")));
            }
            _ => {}
        }
        let working = Working { algebra: self, bits: bits + GUARD_BITS + lost as usize };
        let z = &rounded(z, working.bits).ok_or_else(wrong)?;
        let shift = (working.bits as f64 / 2.0 - real).max(0.0) as i64;
        let value = match name {
            "zeta" => working.zeta(z, size)?,
            "erfc" => working.erfc(z, size)?,
            _ => working.gamma_family(name, z, shift)?,
        };
        rounded(&value, bits).ok_or_else(wrong)
    }
}

impl Working<'_> {
    /// `first`, then each operator with its operand, from the left.
    fn chain(&self, first: &Number, rest: &[(Arithmetic, &Number)]) -> Result<Number> {
        self.algebra.context.check()?;
        rest.iter()
            .try_fold(first.clone(), |a, (op, b)| Number::apply(*op, &a, b, &self.algebra.context))
    }

    fn at(&self, name: &str, arguments: &[Number]) -> Result<Number> {
        Ok(self.algebra.function_at(name, arguments, Some(self.bits))?.unwrap_or(Number::ZERO))
    }

    /// B2, B4, ..., by way of the tangent numbers, which are integers.
    fn bernoulli(&self, count: usize) -> Result<Vec<Number>> {
        let mut tangent = vec![Integer::ONE];
        (1..count).for_each(|k| tangent.push(&tangent[k - 1] * Integer::from(k)));
        for k in 1..count {
            self.algebra.context.check()?;
            for j in k..count {
                tangent[j] =
                    &tangent[j - 1] * Integer::from(j - k) + &tangent[j] * Integer::from(j - k + 2);
            }
        }
        let number = |(t, k): (Integer, i64)| {
            let power = &Integer::ONE << (2 * k as u64);
            let signed = Integer::from(if k % 2 == 1 { 2 * k } else { -2 * k });
            Rational::new(t * signed, &power * (&power - Integer::ONE)).into()
        };
        Ok(tangent.into_iter().zip(1..).map(number).collect())
    }

    fn gamma_family(&self, name: &str, z: &Number, shift: i64) -> Result<Number> {
        let (half, is_derivative) = (&ratio(1, 2), name == "digamma");
        let w = &self.chain(z, &[(Add, &shift.into())])?;
        let logarithm = &self.at("log", std::slice::from_ref(w))?;
        let (mut sum, mut power) = if is_derivative {
            (
                self.chain(&ratio(-1, 2), &[(Divide, w), (Add, logarithm)])?,
                self.chain(w, &[(Multiply, w)])?,
            )
        } else {
            let turn = self.chain(&self.at("@pi", &[])?, &[(Multiply, &2.into())])?;
            let constant = &self.chain(&self.at("log", &[turn])?, &[(Multiply, half)])?;
            (
                self.chain(
                    w,
                    &[(Subtract, half), (Multiply, logarithm), (Subtract, w), (Add, constant)],
                )?,
                w.clone(),
            )
        };
        for (bernoulli, k) in self.bernoulli(self.bits / 8 + 2)?.iter().zip(1i64..) {
            let divisor = if is_derivative { -2 * k } else { 2 * k * (2 * k - 1) };
            sum =
                self.chain(bernoulli, &[(Divide, &divisor.into()), (Divide, &power), (Add, &sum)])?;
            power = self.chain(&power, &[(Multiply, w), (Multiply, w)])?;
        }
        let start = if name == "gamma" { self.at("exp", &[sum])? } else { sum };
        (0..shift).try_fold(start, |value, step| {
            let point = self.chain(z, &[(Add, &step.into())])?;
            match name {
                "gamma" => self.chain(&value, &[(Divide, &point)]),
                "digamma" => self.chain(&(-1).into(), &[(Divide, &point), (Add, &value)]),
                _ => self.chain(&value, &[(Subtract, &self.at("log", &[point])?)]),
            }
        })
    }

    fn zeta(&self, s: &Number, size: f64) -> Result<Number> {
        let (cut, minus_s) =
            ((self.bits as f64 / 2.0 + size) as i64, s.negate(&self.algebra.context)?);
        let term = |n: i64| {
            self.at("exp", &[self.chain(&self.at("log", &[n.into()])?, &[(Multiply, &minus_s)])?])
        };
        let (last, n) = (&term(cut)?, &Number::from(cut));
        let mut sum =
            (2..cut).try_fold(Number::ONE, |sum, k| self.chain(&sum, &[(Add, &term(k)?)]))?;
        let pole = &self.chain(s, &[(Subtract, &Number::ONE)])?;
        sum =
            self.chain(n, &[(Divide, pole), (Add, &ratio(1, 2)), (Multiply, last), (Add, &sum)])?;
        // s(s+1)...(s+2k-2) / ((2k)! n^(s+2k-1))
        let mut factor = self.chain(s, &[(Multiply, last), (Divide, &(2 * cut).into())])?;
        for (bernoulli, k) in self.bernoulli(self.bits / 4 + 2)?.iter().zip(1i64..) {
            sum = self.chain(bernoulli, &[(Multiply, &factor), (Add, &sum)])?;
            for j in [2 * k - 1, 2 * k] {
                factor = self.chain(
                    s,
                    &[
                        (Add, &j.into()),
                        (Multiply, &factor),
                        (Divide, n),
                        (Divide, &(j + 2).into()),
                    ],
                )?;
            }
        }
        Ok(sum)
    }

    /// `1 - 2/sqrt(pi) * exp(-z^2) * (z + 2z^3/3 + 4z^5/15 + ...)`
    fn erfc(&self, z: &Number, size: f64) -> Result<Number> {
        let square = &self.chain(z, &[(Multiply, z)])?;
        let (mut term, mut sum) = (z.clone(), z.clone());
        // From n = 2|z|^2 on, each term is less than half the one before.
        for n in 1..(2.0 * size * size) as i64 + self.bits as i64 {
            term = self.chain(&term, &[(Multiply, square), (Multiply, &ratio(2, 2 * n + 1))])?;
            sum = self.chain(&sum, &[(Add, &term)])?;
        }
        let (growth, root) = (
            self.at("exp", std::slice::from_ref(square))?,
            self.at("pow", &[self.at("@pi", &[])?, ratio(1, 2)])?,
        );
        self.chain(
            &sum,
            &[(Multiply, &(-2).into()), (Divide, &growth), (Divide, &root), (Add, &Number::ONE)],
        )
    }
}
