//! Arithmetic on script polynomials. Rational ones go to the engine's kernels as integer
//! polynomials with one denominator; other coefficients are handled term by term.

use std::borrow::Cow;

use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::{Number, Polynomial, Terms, Var, check_bits};
use crate::arith::{Integer, Integers, Rational};
use crate::context::Context;
use crate::error::Error;
use crate::interpreter::fault::{Fault, Result};
use crate::poly::{Poly, checked_exponent};
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Subtract};

/// A power that surely takes more bytes than this is refused before any work is done.
const MAX_POWER_BYTES: f64 = (1u64 << 33) as f64;

fn scaled<'a>(f: &'a Poly<Integer>, factor: &Integer) -> Cow<'a, Poly<Integer>> {
    if factor.is_one() { Cow::Borrowed(f) } else { Cow::Owned(f.scale(factor, &Integers)) }
}

impl Polynomial {
    /// `a op b` for `+ - *`.
    pub fn apply(op: Arithmetic, a: &Self, b: &Self, context: &Context) -> Result<Self> {
        let vars = Self::common_vars([a, b]);
        let terms = match (op, &*a.terms_in(&vars), &*b.terms_in(&vars)) {
            (Multiply, Terms::Rational(f, d), Terms::Rational(g, e)) => {
                check_bits((f.height_bits() + g.height_bits()).max(d.bits() + e.bits()) as f64)?;
                Terms::Rational(f.mul(g, &Integers, context)?, d * e)
            }
            (_, Terms::Rational(f, d), Terms::Rational(g, e)) => {
                let common = d.lcm(e);
                let (f, g) = (scaled(f, &(&common / d)), scaled(g, &(&common / e)));
                let sum = if op == Add { f.add(&g, &Integers) } else { f.sub(&g, &Integers) };
                Terms::Rational(sum, common)
            }
            (Multiply, f, g) => general_product(vars.len(), f, g, context)?,
            (_, f, g) => {
                let mut terms = f.iter().map(|(m, c)| (m.to_vec(), c)).collect_vec();
                for (m, c) in g.iter() {
                    terms.push((m.to_vec(), if op == Subtract { c.negate(context)? } else { c }));
                }
                Terms::from_unsorted(vars.len(), terms, context)?
            }
        };
        Ok(Self::new(&vars, terms))
    }

    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self> {
        Self::apply(Multiply, self, other, context)
    }

    pub fn negate(&self, context: &Context) -> Result<Self> {
        self.multiply(&Number::from(-1).into(), context)
    }

    pub fn divide(&self, divisor: &Number, context: &Context) -> Result<Self> {
        match (self.as_rational(), divisor.as_rational()) {
            _ if divisor.is_zero() => Err(Error::DivisionByZero.into()),
            (Some((f, d)), Some(q)) => {
                let terms = Terms::Rational(scaled(f, q.denom()).into_owned(), d * q.numer());
                Ok(Self::new(self.vars(), terms))
            }
            _ => self.map_coefficients(&mut |c| Number::apply(Divide, &c, divisor, context)),
        }
    }

    /// The sum of many polynomials, added in a balanced tree.
    pub fn sum(terms: impl IntoIterator<Item = Self>, context: &Context) -> Result<Self> {
        let add = |a: Result<Self>, b: Result<Self>| {
            context.check()?;
            Self::apply(Add, &a?, &b?, context)
        };
        terms.into_iter().map(Ok).tree_reduce(add).unwrap_or_else(|| Ok(Number::ZERO.into()))
    }

    pub fn power(&self, exponent: &Integer, context: &Context) -> Result<Self> {
        if let Some(number) = self.as_constant() {
            return Ok(number.power(exponent, context)?.into());
        }
        let exponent = checked_exponent(exponent.to_u64().unwrap_or(u64::MAX))?;
        if let Some((f, denominator)) = self.as_rational() {
            let norm: Integer = f.coefficients().iter().map(Integer::abs).sum();
            let bits = f64::from(exponent) * (norm.max(denominator.clone()).bits() - 1) as f64;
            check_bits(bits)?;
            if least_terms_of_power(f, exponent) * (bits / 16.0 + 16.0) > MAX_POWER_BYTES {
                return Err(Fault::new("this power would take more than 8 GiB"));
            }
            let terms =
                Terms::Rational(f.pow(exponent, &Integers, context)?, denominator.pow(exponent));
            return Ok(Self::new(self.vars(), terms));
        }
        let mut power = Self::from(Number::ONE);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power.multiply(&power, context)?;
            if exponent >> bit & 1 == 1 {
                power = power.multiply(self, context)?;
            }
        }
        Ok(power)
    }

    /// The partial derivative, with all other indeterminates held constant.
    pub fn partial_derivative(&self, var: &Var, context: &Context) -> Result<Self> {
        let Some(v) = self.position(var) else { return Ok(Number::ZERO.into()) };
        if let Some((f, denominator)) = self.as_rational() {
            let terms = Terms::Rational(f.derivative(v, &Integers), denominator.clone());
            return Ok(Self::new(self.vars(), terms));
        }
        let mut terms = Vec::new();
        for (monomial, coefficient) in self.terms().iter().filter(|(m, _)| m[v] > 0) {
            let (exponent, mut lowered) = (i64::from(monomial[v]).into(), monomial.to_vec());
            lowered[v] -= 1;
            terms.push((lowered, Number::apply(Multiply, &coefficient, &exponent, context)?));
        }
        Ok(Self::new(self.vars(), Terms::from_unsorted(self.vars().len(), terms, context)?))
    }

    /// The value at `var` = `point`, if the coefficients are rational and `var` occurs.
    pub fn evaluate(&self, var: &Var, point: &Rational, context: &Context) -> Result<Option<Self>> {
        let (Some((f, denominator)), Some(v)) = (self.as_rational(), self.position(var)) else {
            return Ok(None);
        };
        let (a, b, degree) = (point.numer(), point.denom(), f.degree(v));
        check_bits(f64::from(degree) * (a.bits().max(b.bits()) - 1) as f64)?;
        let mut weights = FxHashMap::default();
        let mut exponents = Vec::with_capacity(f.len() * (f.nvars() - 1));
        let mut coefficients = Vec::with_capacity(f.len());
        for (monomial, coefficient) in f.terms() {
            context.check()?;
            let e = monomial[v];
            let weight = weights.entry(e).or_insert_with(|| a.pow(e) * b.pow(degree - e));
            exponents.extend(monomial[..v].iter().chain(&monomial[v + 1..]));
            coefficients.push(coefficient * &*weight);
        }
        let value = Poly::from_unsorted(f.nvars() - 1, exponents, coefficients, &Integers);
        let vars = [&self.vars()[..v], &self.vars()[v + 1..]].concat();
        Ok(Some(Self::new(&vars, Terms::Rational(value, denominator * b.pow(degree)))))
    }

    /// The same polynomial with the roots in its coefficients turned into variables. `None` if a
    /// root stands in a denominator.
    pub fn with_roots_as_variables(&self, context: &Context) -> Result<Option<Self>> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in self.terms().iter() {
            let fraction = coefficient.to_fraction();
            if fraction.denominator.as_constant().is_none() {
                return Ok(None);
            }
            let monomial = Self::integral(self.vars(), Poly::term(monomial, Integer::ONE));
            terms.push(monomial.multiply(&fraction.numerator, context)?);
        }
        Self::sum(terms, context).map(Some)
    }

    /// The inverse of `with_roots_as_variables`.
    pub fn with_roots_as_numbers(self) -> Self {
        let outer =
            self.vars().iter().filter(|var| var.root_index().is_none()).cloned().collect_vec();
        if outer.len() == self.vars().len() {
            return self;
        }
        let mut terms = Poly::zero(outer.len());
        for (monomial, coefficient) in
            self.collect_by(&outer).into_iter().sorted_by(|a, b| b.0.cmp(&a.0))
        {
            terms.push(&monomial, Number::in_roots(coefficient));
        }
        Self::new(&outer, Terms::General(terms))
    }
}

/// About the fewest terms that `f^exponent` has: `exponent + 1`, or all monomials of that degree in
/// the terms of a linear `f`.
fn least_terms_of_power(f: &Poly<Integer>, exponent: u32) -> f64 {
    let independent = if f.total_degree() == 1 { f.len() } else { f.len().min(2) };
    (1..independent).map(|k| 1.0 + f64::from(exponent) / k as f64).product()
}

fn general_product(nvars: usize, f: &Terms, g: &Terms, context: &Context) -> Result<Terms> {
    let mut sums: FxHashMap<Vec<u32>, Number> = FxHashMap::default();
    for (m, a) in f.iter() {
        context.check()?;
        for (n, b) in g.iter() {
            let add = |(&i, &j)| checked_exponent(u64::from(i) + u64::from(j));
            let monomial = m.iter().zip(n).map(add).try_collect()?;
            let sum = sums.entry(monomial).or_insert(Number::ZERO);
            *sum = Number::apply(Add, sum, &Number::apply(Multiply, &a, &b, context)?, context)?;
        }
    }
    Terms::from_unsorted(nvars, sums.into_iter().collect(), context)
}
