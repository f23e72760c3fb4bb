//! What the heads of a basis tell: Hilbert series, dimension, degree and independent variables.
//!
//! All come from the numerator `N` of the Hilbert series `N(t)/(1-t)^n`, which stays sparse.

use super::Ideal;
use crate::arith::{Integer, Integers, Rational, Rationals, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{HilbertNumerator, hilbert_numerator};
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
    pub(super) fn new(monomials: &[Vec<u32>], nvars: usize, context: &Context) -> Result<Self> {
        Ok(Self { numerator: hilbert_numerator(monomials, &vec![1; nvars], context)?, nvars })
    }

    /// The Krull dimension and the degree, from the first term of the numerator's expansion in
    /// powers of `1-t`; `None` for the unit ideal.
    pub fn dimension_and_degree(&self) -> Option<(usize, Integer)> {
        (0..=self.nvars).find_map(|k| {
            let term: Integer =
                self.numerator.iter().map(|(&e, c)| c * binomial(&e.into(), k)).sum();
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

impl Ideal<'_> {
    /// That of the quotient by the ideal of the grevlex heads.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        HilbertSeries::new(&self.heads(), self.ring.nvars, self.ring.context)
    }

    /// The Krull dimension; `None` for the unit ideal.
    pub fn dimension(&self) -> Result<Option<usize>> {
        Ok(self.hilbert_series()?.dimension_and_degree().map(|pair| pair.0))
    }

    /// The degree; 0 for the unit ideal.
    pub fn degree(&self) -> Result<Integer> {
        Ok(self.hilbert_series()?.dimension_and_degree().unwrap_or_default().1)
    }

    /// A least set of variables, early ones preferred, that has one of each head. The others are
    /// algebraically independent modulo the ideal, which is not the unit ideal.
    pub(super) fn dependent_variables(&self) -> Result<Vec<usize>> {
        let codimension = self.ring.nvars - self.dimension()?.unwrap_or(0);
        let support = |head: &Vec<u32>| (0..head.len()).filter(|&v| head[v] > 0).collect();
        let mut chosen = Vec::new();
        cover(
            self.heads().iter().map(support).collect(),
            codimension,
            &mut chosen,
            self.ring.context,
        )?;
        chosen.sort_unstable();
        Ok(chosen)
    }
}

/// Adds at most `budget` variables to `chosen` that meet all `sets`, and tells whether it could.
fn cover(
    mut sets: Vec<Vec<usize>>,
    budget: usize,
    chosen: &mut Vec<usize>,
    context: &Context,
) -> Result<bool> {
    context.check()?;
    let Some(smallest) = sets.iter().min_by_key(|set| set.len()).cloned() else { return Ok(true) };
    for variable in smallest.into_iter().filter(|_| budget > 0) {
        chosen.push(variable);
        if cover(
            sets.iter().filter(|set| !set.contains(&variable)).cloned().collect(),
            budget - 1,
            chosen,
            context,
        )? {
            return Ok(true);
        }
        chosen.pop();
        sets.iter_mut().for_each(|set| set.retain(|&v| v != variable));
    }
    Ok(false)
}
