//! Complex binary fractions, and the values of integer polynomials at them with bounded error.

use num_complex::Complex64;
use num_traits::ToPrimitive;

use crate::arith::{FixedPoint, Integer, Rational};

/// The exact number `(re + im*i) * 2^exponent`.
#[derive(Clone, Debug)]
pub struct Dyadic {
    pub re: Integer,
    pub im: Integer,
    pub exponent: i64,
}

/// `n * 2^by`, rounded down.
pub(super) fn shifted(n: &Integer, by: i64) -> Integer {
    if by >= 0 { n << by as u64 } else { n >> by.unsigned_abs() }
}

/// A bound on the logarithm of the sum of the terms' sizes, where `|x|` is at most `2^log_size`.
pub fn log_term_sum(f: &[Integer], log_size: f64) -> i64 {
    let terms = f.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let largest =
        terms.map(|(e, c)| c.bits() as f64 + e as f64 * log_size).fold(f64::MIN, f64::max);
    (largest + (f.len() as f64).log2()).ceil() as i64
}

impl Dyadic {
    pub fn real(re: Integer, exponent: i64) -> Self {
        Self { re, im: Integer::ZERO, exponent }
    }

    /// `value * 2^exponent`, to about 50 bits.
    pub(super) fn from_float(value: Complex64, exponent: i64) -> Self {
        let scale = 50 - value.l1_norm().max(1e-200).log2() as i32;
        let [re, im] = [value.re, value.im].map(|x| Integer::small((x * 2f64.powi(scale)) as i64));
        Self { re, im, exponent: exponent - i64::from(scale) }
    }

    /// The leading bits, and the exponent that goes with them.
    pub(super) fn to_float(&self) -> (Complex64, i64) {
        let dropped = self.mantissa_bits().saturating_sub(62);
        let [re, im] = [&self.re, &self.im].map(|n| (n >> dropped).to_f64().unwrap_or(0.0));
        (Complex64::new(re, im), self.exponent + dropped as i64)
    }

    pub(super) fn mantissa_bits(&self) -> u64 {
        self.re.bits().max(self.im.bits())
    }

    /// The logarithm to base 2 of the absolute value, too high by a trace; very low for zero.
    pub fn log_size(&self) -> f64 {
        let (value, exponent) = self.to_float();
        value.norm_sqr().max(1e-300).log2() / 2.0 + exponent as f64 + 1e-6
    }

    /// The real and the imaginary part.
    pub fn to_rationals(&self) -> [Rational; 2] {
        let denominator = shifted(&Integer::ONE, (-self.exponent).max(0));
        [&self.re, &self.im]
            .map(|n| Rational::new(shifted(n, self.exponent.max(0)), denominator.clone()))
    }

    /// Rounded down to a multiple of `2^exponent`.
    pub(super) fn with_exponent(&self, exponent: i64) -> Self {
        let [re, im] = [&self.re, &self.im].map(|n| shifted(n, self.exponent - exponent));
        Self { re, im, exponent }
    }

    pub(super) fn conjugate(&self) -> Self {
        Self { im: -&self.im, ..self.clone() }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        let [a, b] = [self, other].map(|z| z.with_exponent(self.exponent.min(other.exponent)));
        Self { re: a.re - b.re, im: a.im - b.im, exponent: a.exponent }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let exponent = self.exponent + other.exponent;
        if self.im.is_zero() && other.im.is_zero() {
            return Self::real(&self.re * &other.re, exponent);
        }
        let re = &self.re * &other.re - &self.im * &other.im;
        Self { re, im: &self.re * &other.im + &self.im * &other.re, exponent }
    }

    /// The quotient with a relative error below `2^-bits`; zero for a zero divisor.
    pub fn over(&self, divisor: &Self, bits: u64) -> Self {
        let (top, bottom) = (self.times(&divisor.conjugate()), divisor.times(&divisor.conjugate()));
        if bottom.re.is_zero() {
            return bottom;
        }
        let extra = (bits + 4 + bottom.re.bits()) as i64 - top.mantissa_bits() as i64;
        let [re, im] = [&top.re, &top.im].map(|n| shifted(n, extra) / &bottom.re);
        Self { re, im, exponent: top.exponent - bottom.exponent - extra }
    }

    /// The value of `f` here, with an error below `2^log_error`.
    ///
    /// Horner's rule runs in fixed point, with the variable scaled into the unit disc, where
    /// rounding errors do not grow.
    pub fn value_of(&self, f: &[Integer], log_error: i64) -> Self {
        let (scale, unit) =
            (self.log_size().ceil() as i64, log_error - i64::from(f.len().max(1).ilog2()) - 3);
        if self.im.is_zero() && !self.re.is_zero() {
            return Self::real(self.real_value_of(f, scale, unit), unit);
        }
        f.iter().enumerate().rfold(Self::real(Integer::ZERO, 0), |sum, (e, c)| {
            let mut sum = sum.times(self).with_exponent(unit - scale * e as i64);
            sum.re += shifted(c, -sum.exponent);
            sum
        })
    }

    /// [`Self::value_of`] on the real line, in units of `2^unit`. The variable is scaled by `2^scale`.
    fn real_value_of(&self, f: &[Integer], scale: i64, unit: i64) -> Integer {
        let bits = (log_term_sum(f, scale as f64) - unit).max(0) as u64;
        let mut sum = FixedPoint::new(bits, &self.re.abs(), (scale - self.exponent) as u64);
        for (e, c) in f.iter().enumerate().rev() {
            sum.scale();
            sum.add(c, scale * e as i64 - unit, self.re.is_negative() && e % 2 == 1);
        }
        sum.value()
    }

    /// The value of `f` here with a relative error below `2^-bits`, unless it is zero. `loss`
    /// carries the bits that cancel from one call to the next, as a first guess.
    pub(super) fn relative_value_of(&self, f: &[Integer], bits: u64, loss: &mut i64) -> Self {
        let size = log_term_sum(f, self.log_size());
        loop {
            let log_error = size - *loss - bits as i64 - 16;
            let value = self.value_of(f, log_error);
            if value.mantissa_bits() > 0 && value.log_size() > (log_error + bits as i64 + 1) as f64
            {
                *loss = size - value.log_size() as i64;
                return value;
            }
            // A value that is not zero is a multiple of this power of 2.
            if log_error + bits as i64 + 3 < self.exponent.min(0) * f.len() as i64 {
                return Self::real(Integer::ZERO, 0);
            }
            *loss += (*loss / 2).max(bits as i64 + 32);
        }
    }
}
