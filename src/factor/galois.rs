//! Gcds and factors over GF(p^n). A field with too few evaluation points is extended further.

use std::hash::Hash;

use super::finite_field::modulus_for;
use super::gcd::Attempt;
use super::univariate::finite;
use super::{FactorDomain, FiniteField, Gcd, GcdDomain, Tower, multivariate};
use crate::arith::RingOps;
use crate::context::{Context, Random, seeded_by};
use crate::error::Result;
use crate::poly::{Dense, Poly};

impl<K: FiniteField> Tower<K> {
    /// A field for an attempt at a problem of this degree. The elements of this one are its own.
    fn large_enough(
        &self,
        degree: u64,
        attempt: u32,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let modulus = modulus_for(self, degree, attempt, random, context)?;
        Ok(modulus.map_or_else(|| self.clone(), |modulus| self.extended(modulus)))
    }

    fn for_attempt(&self, attempt: &mut Attempt<Dense<K>>) -> Result<Self> {
        let degree = attempt.inputs[0].total_degree().max(attempt.inputs[1].total_degree());
        if attempt.bounds.len() == 1 {
            return Ok(self.clone());
        }
        self.large_enough(degree, attempt.number, &mut attempt.random, attempt.context)
    }
}

impl<K: FiniteField> GcdDomain for Tower<K> {
    fn scalar_part(&self, f: &Poly<Dense<K>>) -> Dense<K> {
        f.coefficients()[0].clone()
    }

    fn scalar_gcd(&self, _: &Dense<K>, _: &Dense<K>) -> Dense<K> {
        self.one()
    }

    fn tighten_bounds(&self, attempt: &mut Attempt<Dense<K>>) -> Result<()> {
        let field = self.for_attempt(attempt)?;
        attempt.tighten_in(&field, attempt.inputs)
    }

    fn common_divisor(&self, attempt: &mut Attempt<Dense<K>>) -> Result<Option<Gcd<Dense<K>>>> {
        let field = self.for_attempt(attempt)?;
        let lies_here =
            |g: &Poly<Dense<K>>| g.coefficients().iter().all(|c| c.len() <= self.dimension());
        let candidate = attempt.candidate_in(&field, attempt.inputs)?.filter(lies_here);
        candidate.map_or(Ok(None), |candidate| attempt.check(candidate, self))
    }

    fn frobenius_preimage(&self, c: &Dense<K>, p: u64) -> Dense<K> {
        (1..self.dimension()).fold(c.clone(), |power, _| self.pow(&power, p))
    }
}

impl<K: FiniteField<Elem: Ord + Hash>> FactorDomain for Tower<K> {
    fn univariate_factors(&self, f: &[Dense<K>], context: &Context) -> Result<Vec<Dense<Self>>> {
        finite::irreducible_factors(self, f, context)
    }

    fn multivariate_factors(
        &self,
        f: &Poly<Dense<K>>,
        context: &Context,
    ) -> Result<Vec<Poly<Dense<K>>>> {
        let (mut random, mut attempt) = (seeded_by(f), 0);
        loop {
            let field = self.large_enough(f.total_degree(), attempt, &mut random, context)?;
            if let Some(factors) = multivariate::over_finite_field(&field, f, &mut random, context)?
            {
                return match self.order().as_small().filter(|_| field.height() > self.height()) {
                    Some(order) => {
                        multivariate::norms(&field, factors, order.unsigned_abs(), context)
                    }
                    None => Ok(factors),
                };
            }
            attempt += 1;
        }
    }
}
