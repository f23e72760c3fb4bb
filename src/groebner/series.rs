//! What a Hilbert series tells: dimension, degree, and the Hilbert function and polynomial.
//!
//! All come from the numerator `N` of the series `N(t)/(1-t)^n`, which stays sparse.

use super::hilbert::{HilbertNumerator, hilbert_numerator};
use crate::arith::{Integer, Integers, Rational, Rationals, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, Univariates, checked_exponent, dense_length};

fn binomial(n: &Integer, k: usize) -> Integer {
    (0..k).fold(Integer::ONE, |product, i| product * (n - Integer::from(i)) / Integer::from(i + 1))
}

/// The Hilbert series of the quotient by a monomial ideal.
pub struct HilbertSeries {
    numerator: HilbertNumerator,
    nvars: usize,
}

impl HilbertSeries {
    pub fn new(monomials: &[Vec<u32>], nvars: usize, context: &Context) -> Result<Self> {
        Ok(Self { numerator: hilbert_numerator(monomials, &vec![1; nvars], context)?, nvars })
    }

    /// The Krull dimension and the degree, from the first term of the numerator's expansion in
    /// powers of `1-t`; `None` for the unit ideal.
    pub fn dimension_and_degree(&self) -> Option<(usize, Integer)> {
        // Each coefficient, times the binomial coefficient of its exponent over `k`.
        let mut terms: Vec<_> = self.numerator.values().cloned().collect();
        (0..=self.nvars).find_map(|k| {
            for (term, &e) in terms.iter_mut().zip(self.numerator.keys()).filter(|_| k > 0) {
                *term = &*term * Integer::from((e + 1).saturating_sub(k as u64)) / Integer::from(k);
            }
            let term: Integer = terms.iter().cloned().sum();
            (!term.is_zero()).then(|| (self.nvars - k, term.abs()))
        })
    }

    /// The numerator and the denominator in lowest terms.
    pub fn fraction(&self, context: &Context) -> Result<[Poly<Integer>; 2]> {
        let dimension = self.dimension_and_degree().map_or(0, |pair| pair.0) as u32;
        let mut numerator = Poly::zero(1);
        for (&exponent, c) in self.numerator.iter().rev() {
            dense_length(exponent)?;
            numerator.push(&[checked_exponent(exponent)?], c.clone());
        }
        let base = Poly::from_dense(1, 0, &[Integer::ONE, Integer::from(-1)], &Integers);
        let common = base.pow(self.nvars as u32 - dimension, &Integers, context)?;
        Ok([numerator.div(&common, &Integers, context)?, base.pow(dimension, &Integers, context)?])
    }

    /// The number of standard monomials of one degree.
    pub fn function(&self, degree: &Integer) -> Integer {
        let monomials = |d: Integer| match self.nvars {
            _ if d.is_negative() => Integer::ZERO,
            0 => u32::from(d.is_zero()).into(),
            n => binomial(&(d + Integer::from(n - 1)), n - 1),
        };
        self.numerator.iter().map(|(&e, c)| c * monomials(degree - Integer::from(e))).sum()
    }

    /// The polynomial that agrees with `function` in high degrees.
    pub fn polynomial(&self) -> Poly<Rational> {
        let (ring, mut sum) = (Univariates(&Integers), Vec::new());
        for (&exponent, c) in self.numerator.iter().filter(|_| self.nvars > 0) {
            let factors: Vec<_> = (1..self.nvars)
                .map(|i| ring.linear(&(Integer::from(exponent) - Integer::from(i))))
                .collect();
            ring.add_scaled(&mut sum, &ring.product(&factors), c);
        }
        let factorial = Rationals.embed(&(1..self.nvars).map(Integer::from).product());
        Poly::from_dense(1, 0, &sum, &Integers).times_rational(&factorial.recip())
    }
}
