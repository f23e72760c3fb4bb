//! Pseudo-division in K[A][X].
//!
//! Invariant: a dividend is only ever multiplied by factors of the divisors' head coefficients. So
//! wherever those do not vanish, a remainder specialises to a non-zero multiple of a remainder.

use itertools::Itertools;

use super::ring::{Condition, ParametricRing, Term};
use crate::arith::Integers;
use crate::error::Result;
use crate::poly::Generator;
use crate::poly::divides;

/// The step `f -> scale*f - multiplier*divisors[divisor]`.
struct Step {
    scale: Generator,
    multiplier: Generator,
    divisor: usize,
}

impl ParametricRing {
    /// The step that cancels `term` against `head`, the head of the divisor with this index.
    fn cancelling(&self, term: &Term, head: &Term, divisor: usize) -> Result<Step> {
        let common = self.gcd(&[&head.coefficient, &term.coefficient])?;
        let shift = term.monomial.iter().zip(&head.monomial).map(|(t, h)| t - h).collect_vec();
        Ok(Step {
            scale: self.lifted(&self.div(&head.coefficient, &common)?),
            multiplier: self.term(&self.div(&term.coefficient, &common)?, &shift),
            divisor,
        })
    }

    /// The step that cancels the greatest reducible term of `f`, if there is one.
    fn next_step(&self, f: &Generator, heads: &[Term]) -> Result<Option<Step>> {
        self.context.check()?;
        let terms = self.terms(f);
        let divisor = |term: &Term| heads.iter().position(|h| divides(&h.monomial, &term.monomial));
        let reducible = terms.iter().filter_map(|term| Some((term, divisor(term)?)));
        let greatest = reducible.max_by(|s, t| self.order.compare(&s.0.monomial, &t.0.monomial));
        greatest.map(|(term, index)| self.cancelling(term, &heads[index], index)).transpose()
    }

    fn after(&self, step: &Step, f: &Generator, divisors: &[Generator]) -> Result<Generator> {
        let subtrahend = self.mul(&step.multiplier, &divisors[step.divisor])?;
        Ok(self.residue(self.mul(&step.scale, f)?.sub(&subtrahend, &Integers)))
    }

    /// The head of each polynomial.
    pub fn heads(&self, polynomials: &[Generator]) -> Vec<Term> {
        polynomials.iter().map(|g| self.head(g)).collect()
    }

    /// A pseudo-remainder of `f`, modulo the Gröbner basis `zero`.
    pub fn remainder(
        &self,
        mut f: Generator,
        divisors: &[Generator],
        zero: &[Condition],
    ) -> Result<Generator> {
        let heads = self.heads(divisors);
        loop {
            f = self.normalised(&self.modulo(f, zero)?);
            let Some(step) = self.next_step(&f, &heads)? else { return Ok(f) };
            f = self.after(&step, &f, divisors)?;
        }
    }

    pub fn s_polynomial(&self, f: &Generator, g: &Generator) -> Result<Generator> {
        let (first, second) = (self.head(f), self.head(g));
        let lacking =
            first.monomial.iter().zip(&second.monomial).map(|(a, b)| b.saturating_sub(*a));
        let multiple = self.mul(f, &self.term(&self.unit(), &lacking.collect_vec()))?;
        let step = self.cancelling(&self.head(&multiple), &second, 0)?;
        self.after(&step, &multiple, std::slice::from_ref(g))
    }

    /// A minimal basis, by ascending head, with its tails reduced and its contents removed.
    ///
    /// A member stays as it is if it would lose its head. A product of head coefficients then lies
    /// in the ideal of `zero`, so the basis holds at no point.
    pub(super) fn inter_reduced(
        &self,
        basis: Vec<Generator>,
        zero: &[Condition],
    ) -> Result<Vec<Generator>> {
        let mut reduced = Vec::new();
        for member in basis {
            let g = self.remainder(member.clone(), &reduced, zero)?;
            if g.is_zero() || self.head(&g).monomial != self.head(&member).monomial {
                reduced.push(member);
                continue;
            }
            let terms = self.terms(&g);
            let content = self.gcd(&terms.iter().map(|term| &term.coefficient).collect_vec())?;
            reduced.push(self.normalised(&self.div(&g, &self.lifted(&content))?));
        }
        Ok(reduced)
    }

    /// What becomes of `witnesses` under the steps that reduce the tails of the minimal `basis`.
    pub(super) fn inter_reduced_alike(
        &self,
        mut basis: Vec<Generator>,
        mut witnesses: Vec<Generator>,
    ) -> Result<Vec<Generator>> {
        for index in 1..basis.len() {
            let heads = self.heads(&basis[..index]);
            while let Some(step) = self.next_step(&basis[index], &heads)? {
                basis[index] = self.after(&step, &basis[index], &basis)?;
                witnesses[index] = self.after(&step, &witnesses[index], &witnesses)?;
            }
        }
        Ok(witnesses.iter().map(|witness| self.normalised(witness)).collect())
    }
}

/// For each minimal monomial among ascending `heads`, the indices of the heads that have it.
pub(super) fn minimal_heads(heads: &[Term]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, head) in heads.iter().enumerate() {
        match groups.iter_mut().find(|group| divides(&heads[group[0]].monomial, &head.monomial)) {
            Some(group) if heads[group[0]].monomial == head.monomial => group.push(index),
            Some(_) => {}
            None => groups.push(vec![index]),
        }
    }
    groups
}
