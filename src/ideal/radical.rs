//! The radical of an ideal.
//!
//! In dimension 0, the square-free parts of the variables' minimal polynomials complete it
//! (Seidenberg's lemma). Otherwise it is the intersection of the minimal primes. In a
//! characteristic too small for finding those, it is the limit of the preimages under Frobenius's
//! map ([Mat01]).

use itertools::Itertools;

use super::Ideal;
use crate::arith::{Integer, Integers};
use crate::error::{Error, Result};

use crate::poly::{Poly, checked_exponent};

impl Ideal<'_> {
    pub fn radical(&self) -> Result<Self> {
        if self.ring.field.parameters() > 0 {
            let flat = &self.ring.flattened();
            return self.ring.ideal(&self.ring.of(flat).ideal(&self.basis)?.radical()?.basis);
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
        match self.minimal_primes() {
            Ok(primes) => primes
                .iter()
                .try_fold(self.ring.unit_ideal(), |meet, prime| meet.intersection(prime)),
            Err(Error::NoPrimitiveElement) => self.radical_by_frobenius(),
            Err(other) => Err(other),
        }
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
            let minimal =
                Poly::from_dense(1, 0, &algebra.minimal_polynomial(variable, context)?, &Integers);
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
        let doubled = self.ring.resized(2 * nvars);
        let variable = |v| doubled.variable(v);
        let graph = (0..nvars)
            .map(|v| Ok(variable(v).mul_power(v, p - 1)?.sub(&variable(nvars + v), &Integers)));
        let graph = graph.collect::<Result<Vec<_>>>()?;
        loop {
            let generators =
                ideal.basis.iter().map(|g| g.remap(2 * nvars, &(0..nvars).collect_vec()));
            let roots =
                self.ring.eliminating(nvars, &generators.chain(graph.clone()).collect_vec())?;
            if roots == ideal {
                return Ok(ideal);
            }
            ideal = roots;
        }
    }
}
