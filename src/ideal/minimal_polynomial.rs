//! The minimal polynomial of an element of a zero-dimensional quotient.

use itertools::Itertools;

use super::Ideals;
use crate::arith::{Integer, Integers};
use crate::error::{Error, Result};
use crate::groebner::normal_forms;
use crate::groebner::quotient::FiniteAlgebra;
use crate::lifting::Rigour;
use crate::poly::{Generator, Poly, Scaled};
use crate::route::{Basis, rigour_of_fglm};

impl Ideals<'_> {
    /// The minimal polynomial of a variable of a finite `algebra`, as a polynomial in one variable.
    pub fn minimal_in(&self, algebra: &FiniteAlgebra, variable: usize) -> Result<Generator> {
        let minimal = algebra.minimal_polynomial(
            variable,
            rigour_of_fglm(self.method, algebra),
            self.context,
        )?;
        Ok(Poly::from_dense(1, 0, &minimal, &Integers))
    }

    /// The proved minimal polynomial of `f` modulo a `basis`, in one variable and the generators of the field. Over a prime field it is the
    /// first relation among the powers of `f`; over any other, it is found by elimination.
    pub fn minimal_polynomial(&self, f: &Scaled, basis: &Basis) -> Result<Generator> {
        let (nvars, width, context) = (self.nvars(), self.width(), self.context);
        if self.field.is_prime_field() {
            let mut algebra = basis.quotient(context)?;
            let variable = match (0..nvars).find(|&v| *f == self.variable(v).into()) {
                Some(variable) => variable,
                None => {
                    let forms = normal_forms(
                        std::slice::from_ref(&f.numerator),
                        basis.members.as_slice(),
                        &basis.ring,
                        context,
                    )?;
                    algebra.adjoin(&forms[0].0, &(&f.denominator * &forms[0].1.coefficients()[0]))
                }
            };
            return Ok(Poly::<Integer>::from_dense(
                1,
                0,
                &algebra.minimal_polynomial(variable, Rigour::Proved, context)?,
                &Integers,
            ));
        }
        let (wider, places) =
            (&self.resized(nvars + 1), (0..nvars).chain(nvars + 1..=width).collect_vec());
        let value = wider.sub(
            &wider.variable(nvars).scale(&f.denominator, &Integers),
            &f.numerator.remap(width + 1, &places),
        );
        let generators = basis
            .members
            .as_slice()
            .iter()
            .map(|g| g.remap(width + 1, &places))
            .chain([value])
            .collect_vec();
        let relations = self.of(wider).eliminate(&generators, &places[..nvars])?.into_basis();
        let relation = relations
            .first()
            .ok_or_else(|| Error::InvalidInput("the ideal is not zero-dimensional".into()))?;
        Ok(relation.select(&(nvars..=width).collect_vec()))
    }
}
