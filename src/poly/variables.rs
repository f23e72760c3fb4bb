//! A sparse polynomial seen through its variables: degrees, coefficients in one variable,
//! derivatives, substitution and renaming.

use crate::arith::{Integer, Integers};
use std::collections::BTreeMap;

use super::{Poly, checked_exponent};
use crate::arith::RingOps;
use crate::context::Context;
use crate::error::Result;

impl<C> Poly<C> {
    /// The highest exponent of `variable`; 0 for zero.
    pub fn degree(&self, variable: usize) -> u32 {
        let candidates = if variable == 0 { 1 } else { self.len() };
        self.monomials().take(candidates).map(|e| e[variable]).max().unwrap_or(0)
    }

    /// The highest exponent of each variable.
    pub fn degrees(&self) -> Vec<u32> {
        self.fold_exponents(u32::max)
    }

    /// The lowest exponent of each variable: the greatest monomial that divides the polynomial.
    pub fn min_degrees(&self) -> Vec<u32> {
        self.fold_exponents(u32::min)
    }

    fn fold_exponents(&self, pick: impl Fn(u32, u32) -> u32) -> Vec<u32> {
        let mut monomials = self.monomials();
        let mut picked = monomials.next().map_or_else(|| vec![0; self.nvars()], <[u32]>::to_vec);
        for exponents in monomials {
            picked.iter_mut().zip(exponents).for_each(|(p, &e)| *p = pick(*p, e));
        }
        picked
    }

    /// The highest sum of exponents; 0 for zero.
    pub fn total_degree(&self) -> u64 {
        self.monomials().map(|e| e.iter().map(|&e| u64::from(e)).sum()).max().unwrap_or(0)
    }

    /// The variables that occur, in ascending order.
    pub fn variables(&self) -> Vec<usize> {
        let degrees = self.degrees();
        (0..self.nvars()).filter(|&v| degrees[v] > 0).collect()
    }

    /// The first variable that occurs.
    pub fn main_variable(&self) -> Option<usize> {
        self.monomials().next()?.iter().position(|&e| e > 0)
    }
}

impl<C: Clone> Poly<C> {
    /// Renames variable `v` to `targets[v]` among `nvars`. Targets of variables that occur are
    /// distinct; those of the others are ignored.
    pub fn remap(&self, nvars: usize, targets: &[usize]) -> Self {
        self.map_monomials(nvars, |old, new| {
            old.iter().zip(targets).filter(|(e, _)| **e > 0).for_each(|(&e, &v)| new[v] = e);
        })
    }

    /// Renames variable `sources[v]` to `v`; no other occurs. The inverse of `remap`.
    pub fn select(&self, sources: &[usize]) -> Self {
        self.map_monomials(sources.len(), |old, new| {
            new.iter_mut().zip(sources).for_each(|(e, &v)| *e = old[v]);
        })
    }

    /// The coefficient of `variable^exponent`, in the same variables.
    pub fn coefficient_of(&self, variable: usize, exponent: u32) -> Self {
        self.filter(|e| e[variable] == exponent).map_monomials(self.nvars(), |old, new| {
            new.copy_from_slice(old);
            new[variable] = 0;
        })
    }

    /// The coefficient of the highest power of `variable`.
    pub fn leading_coefficient_in(&self, variable: usize) -> Self {
        self.coefficient_of(variable, self.degree(variable))
    }

    /// The exponents of `variable`, highest first, each with its non-zero coefficient.
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u32, Self)> {
        let mut groups = BTreeMap::new();
        let mut rest = vec![0; self.nvars()];
        for (exponents, coefficient) in self.terms() {
            rest.copy_from_slice(exponents);
            let exponent = std::mem::take(&mut rest[variable]);
            let group = groups.entry(exponent).or_insert_with(|| Self::zero(self.nvars()));
            group.push(&rest, coefficient.clone());
        }
        groups.into_iter().rev().collect()
    }

    /// The product with a monomial.
    pub fn mul_monomial(&self, monomial: &[u32]) -> Result<Self> {
        let mut highest = 0;
        let product = self.map_monomials(self.nvars(), |old, new| {
            for ((new, old), shift) in new.iter_mut().zip(old).zip(monomial) {
                *new = old + shift;
                highest = highest.max(*new);
            }
        });
        checked_exponent(highest.into()).map(|_| product)
    }

    /// The quotient by a monomial that divides every term.
    pub fn div_monomial(&self, monomial: &[u32]) -> Self {
        self.map_monomials(self.nvars(), |old, new| {
            new.iter_mut().zip(old).zip(monomial).for_each(|((new, old), m)| *new = old - m);
        })
    }

    /// The product with `variable^exponent`.
    pub fn mul_power(&self, variable: usize, exponent: u32) -> Result<Self> {
        let mut monomial = vec![0; self.nvars()];
        monomial[variable] = exponent;
        self.mul_monomial(&monomial)
    }

    pub fn derivative(&self, variable: usize, ring: &impl RingOps<Elem = C>) -> Self {
        let mut derivative = Self::zero(self.nvars());
        let mut lowered = vec![0; self.nvars()];
        for (exponents, coefficient) in self.terms() {
            let coefficient = ring.mul(coefficient, &ring.embed(&exponents[variable].into()));
            if !ring.is_zero(&coefficient) {
                lowered.copy_from_slice(exponents);
                lowered[variable] -= 1;
                derivative.push(&lowered, coefficient);
            }
        }
        derivative
    }

    /// Sets `variable` to `value`. The number of variables stays.
    pub fn evaluate(&self, variable: usize, value: &C, ring: &impl RingOps<Elem = C>) -> Self {
        let mut powers = BTreeMap::new();
        let mut exponents = Vec::with_capacity(self.len() * self.nvars());
        let scaled = |(index, (monomial, coefficient)): (usize, (&[u32], &C))| {
            exponents.extend_from_slice(monomial);
            let exponent = std::mem::take(&mut exponents[index * self.nvars() + variable]);
            let power = powers.entry(exponent).or_insert_with(|| ring.pow(value, exponent.into()));
            ring.mul(coefficient, power)
        };
        let coefficients = self.terms().enumerate().map(scaled).collect();
        Self::from_unsorted(self.nvars(), exponents, coefficients, ring)
    }

    /// Replaces `variable` by `value`, by Horner's rule.
    pub fn substitute(
        &self,
        variable: usize,
        value: &Self,
        ring: &impl RingOps<Elem = C>,
        context: &Context,
    ) -> Result<Self> {
        if value.is_constant() {
            let value = value.leading_coefficient().cloned().unwrap_or_else(|| ring.zero());
            return Ok(self.evaluate(variable, &value, ring));
        }
        let groups = self.coefficients_in(variable);
        let mut sum = Self::zero(self.nvars());
        for (index, (exponent, coefficient)) in groups.iter().enumerate() {
            let gap = exponent - groups.get(index + 1).map_or(0, |next| next.0);
            sum = sum.add(coefficient, ring).mul(&value.pow(gap, ring, context)?, ring, context)?;
        }
        Ok(sum)
    }
}

impl Poly<Integer> {
    /// The value at `top/bottom` for a variable, times `bottom` to the power of the degree in that.
    pub fn substitute_quotient(
        &self,
        variable: usize,
        [top, bottom]: &[Self; 2],
        context: &Context,
    ) -> Result<Self> {
        let groups = self.coefficients_in(variable);
        let (mut sum, mut scale) = (Self::zero(self.nvars()), Self::one(self.nvars(), &Integers));
        let times = |a: &Self, b: &Self, exponent| {
            a.mul(&b.pow(exponent, &Integers, context)?, &Integers, context)
        };
        for (index, (exponent, coefficient)) in groups.iter().enumerate() {
            let gap = exponent - groups.get(index + 1).map_or(0, |next| next.0);
            sum = times(
                &sum.add(&coefficient.mul(&scale, &Integers, context)?, &Integers),
                top,
                gap,
            )?;
            if index + 1 < groups.len() {
                scale = times(&scale, bottom, gap)?;
            }
        }
        Ok(sum)
    }
}
