//! The radical of an ideal.
//!
//! In dimension 0, the square-free parts of the variables' minimal polynomials complete it
//! (Seidenberg's lemma). A complete intersection is radical if one slice is. Otherwise the ideal is
//! split as for its minimal primes, but only until each part is radical.
//! In positive characteristic it is also the limit of the preimages under Frobenius's map
//! ([Mat01]), which inseparable extensions need.

use itertools::Itertools;

use super::primes::Goal;
use super::{Ideal, Ideals};
use crate::arith::{Integer, Integers};
use crate::error::Result;
use crate::poly::{Generator, Poly, checked_exponent};

/// The work that one basis gets, before generators that factor are split into cases with bases of their own.
const WHOLE_BUDGET: u64 = 50_000_000;

impl<'a> Ideals<'a> {
    fn intersection(&self, ideals: &[Ideal<'a>]) -> Result<Ideal<'a>> {
        ideals.iter().try_fold(self.unit_ideal(), |meet, ideal| meet.intersection(ideal))
    }

    /// The radical of the ideal of some generators.
    pub fn radical(&self, generators: &[Generator]) -> Result<Ideal<'a>> {
        let lists = self.factor_lists(generators)?;
        let simple = self.products(&lists)?;
        if simple.len() == 1 && (self.characteristic().is_zero() || self.field.tower().is_empty()) {
            return self.ideal(&simple);
        }
        if let Some(origin) = self.origin_alone(generators)? {
            return Ok(origin);
        }
        if self.field.is_prime_field() {
            if lists.iter().all(|list| list.len() <= 1) {
                return self.ideal(&simple)?.radical_of(simple.len());
            }
            let whole = |context: &_| Ok(Ideals { context, ..*self }.ideal(&simple)?.into_basis());
            return match self.context.within(WHOLE_BUDGET, whole)? {
                Some(basis) => self.with_basis(basis).radical_of(simple.len()),
                None => self.intersection(&self.parts_by_factors(lists, Goal::Radical)?),
            };
        }
        let flat = &self.flattened();
        let generators = self.with_defining_polynomials(&simple);
        self.extended(&self.of(flat).ideal(&generators)?.radical_of(generators.len())?)
    }
}

impl Ideal<'_> {
    /// The radical, over Q or GF(p).
    pub fn radical(&self) -> Result<Self> {
        self.radical_of(self.basis.len())
    }

    /// The radical of an ideal that so many polynomials generate.
    fn radical_of(&self, generators: usize) -> Result<Self> {
        if self.has_squarefree_heads()
            || self.is_complete_intersection(generators)? && self.has_reduced_slice()?
        {
            return Ok(self.clone());
        }
        if self.is_finite()? {
            return self.radical_of_points();
        }
        // Too many points for linear algebra need none, if each variable has a member to itself.
        let members: Option<Vec<_>> = (0..self.ring.nvars()).map(|v| self.member_in(v)).collect();
        if let Some(members) = members {
            let parts = members.into_iter().map(|f| self.squarefree(f));
            return self.plus(&parts.collect::<Result<Vec<_>>>()?);
        }
        self.ring.intersection(&self.radical_parts(generators)?)
    }

    /// The member of the basis in this variable alone, which is its minimal polynomial.
    fn member_in(&self, variable: usize) -> Option<&Poly<Integer>> {
        self.basis.iter().find(|g| g.variables() == [variable])
    }

    fn squarefree(&self, f: &Poly<Integer>) -> Result<Poly<Integer>> {
        self.ring.squarefree(f, self.ring.context)
    }

    fn radical_of_points(&self) -> Result<Self> {
        let (mut radical, context) = (self.clone(), self.ring.context);
        for variable in (0..self.ring.nvars()).rev() {
            if let Some(minimal) = radical.member_in(variable) {
                let simple = self.squarefree(minimal)?;
                if simple.degree(variable) < minimal.degree(variable) {
                    radical = radical.plus(&[simple])?;
                }
                continue;
            }
            let algebra = radical.algebra()?;
            let minimal = self.ring.minimal_in(&algebra, variable)?;
            let simple = self.squarefree(&minimal)?;
            if simple.degree(0) < minimal.degree(0) {
                radical = radical.plus(&algebra.normal_forms(
                    &[simple.to_dense(0, &Integers)?],
                    variable,
                    context,
                )?)?;
            }
            if minimal.degree(0) as usize == algebra.dimension() {
                break;
            }
        }
        Ok(radical)
    }

    /// `f^p` is `f` at the p-th powers of the variables, so its membership is an elimination.
    pub(super) fn radical_by_frobenius(&self) -> Result<Self> {
        let (nvars, mut ideal) = (self.ring.nvars(), self.clone());
        let p = checked_exponent(
            self.ring.characteristic().as_small().map_or(u64::MAX, i64::unsigned_abs),
        )?;
        let powers: Vec<_> = (0..nvars).map(|v| self.ring.one().mul_power(v, p)).try_collect()?;
        loop {
            let roots = ideal.preimage(&powers)?;
            if roots == ideal {
                return Ok(ideal);
            }
            ideal = roots;
        }
    }
}
