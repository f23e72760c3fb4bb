//! Factorisation over number fields by norms ([Tra76]), and splitting fields.
//!
//! If the norm of `f` down to Q is square-free, its irreducible factors are the norms of those of
//! `f`, which are then found as gcds. Shifting the variable by a combination of the roots makes
//! the norm square-free.
//!
//! [Tra76] Trager, "Algebraic factoring and rational function integration", SYMSAC 1976.

use super::univariate::integers;
use super::{Algebraic, NumberField, resultant};
use crate::arith::{Integer, Integers, Rational, Rationals, Ring, word_fields};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Poly, Univariates};

/// A dense polynomial over a number field.
pub type AlgebraicPoly = Vec<Algebraic>;

/// So many random shifts, from a growing range, only fail if the tower has nilpotent elements.
const MAX_SHIFTS: i64 = 60;

impl NumberField {
    /// The newest root.
    fn generator(&self) -> Algebraic {
        self.split_top().map_or_else(Vec::new, |(below, modulus)| {
            let ring = Univariates(below);
            below.flatten(&ring.rem(ring.variable(), modulus))
        })
    }

    /// The monic square-free parts with their multiplicities.
    pub fn squarefree_parts(
        &self,
        f: &[Algebraic],
        context: &Context,
    ) -> Result<Vec<(AlgebraicPoly, u32)>> {
        let (ring, f) = (Univariates(self), self.monic(f, context)?);
        let mut rest = self.gcd(&f, &ring.derivative(&f), context)?;
        let (mut simple, mut parts) =
            (if f.is_empty() { f } else { ring.quotient(&f, &rest) }, Vec::new());
        for multiplicity in 1.. {
            if simple.len() <= 1 {
                break;
            }
            let repeated = self.gcd(&simple, &rest, context)?;
            parts.extend(
                Some((ring.quotient(&simple, &repeated), multiplicity))
                    .filter(|part| part.0.len() > 1),
            );
            (rest, simple) = (ring.quotient(&rest, &repeated), repeated);
        }
        Ok(parts)
    }

    /// The monic irreducible factors with their multiplicities, by ascending degree.
    pub fn factorise(
        &self,
        f: &[Algebraic],
        context: &Context,
    ) -> Result<Vec<(AlgebraicPoly, u32)>> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.squarefree_parts(f, context)? {
            factors.extend(
                self.irreducible_factors(part, context)?.into_iter().map(|g| (g, multiplicity)),
            );
        }
        factors.sort_by_key(|(g, _)| g.len());
        Ok(factors)
    }

    /// For a monic square-free polynomial.
    fn irreducible_factors(
        &self,
        f: AlgebraicPoly,
        context: &Context,
    ) -> Result<Vec<AlgebraicPoly>> {
        let ring = Univariates(self);
        if f.len() <= 2 {
            return Ok(vec![f]);
        }
        // What a smaller field can split is split there, where the norms are smaller.
        let smaller = self
            .split_top()
            .map(|top| top.0)
            .filter(|below| f.iter().all(|c| c.len() <= below.dimension()));
        let parts = match smaller {
            Some(below) => below.irreducible_factors(f, context)?,
            None => vec![f],
        };
        let (root, mut factors) = (ring.linear(&self.generator()), Vec::new());
        for mut part in parts {
            if let (quotient, remainder) = ring.div_rem(part.clone(), &root)
                && remainder.is_empty()
                && part.len() > 2
            {
                factors.push(root.clone());
                part = quotient;
            }
            factors.extend(self.by_norm(part, context)?);
        }
        Ok(factors)
    }

    fn by_norm(&self, f: AlgebraicPoly, context: &Context) -> Result<Vec<AlgebraicPoly>> {
        let ring = Univariates(self);
        if f.len() <= 2 {
            return Ok(vec![f]);
        }
        let (shift, mut rest, norm) = self.squarefree_norm(&f, context)?;
        let mut norms = integers::irreducible_factors(&norm, context)?;
        if norms.len() == 1 {
            return Ok(vec![f]);
        }
        norms.sort_by_key(Vec::len);
        let mut factors = Vec::new();
        for norm in &norms[..norms.len() - 1] {
            let factor = self.gcd(&rest, &ring.image(norm), context)?;
            rest = ring.quotient(&rest, &factor);
            factors.push(factor);
        }
        factors.push(rest);
        Ok(factors.iter().map(|g| ring.shifted(g, &self.neg(&shift))).collect())
    }

    /// A shift, `f(x + shift)`, and the primitive norm of that, which is square-free.
    fn squarefree_norm(
        &self,
        f: &[Algebraic],
        context: &Context,
    ) -> Result<(Algebraic, AlgebraicPoly, Vec<Integer>)> {
        let floors = std::iter::successors(Some(self), |field| field.split_top().map(|top| top.0));
        let roots: Vec<_> = floors.map(Self::generator).collect();
        let mut random = context.random();
        for (attempt, prime) in (0..MAX_SHIFTS).zip(word_fields()) {
            let range = roots.len() as i64 + attempt * attempt;
            let mut multiple =
                |root| self.mul(root, &self.embed(&random.i64(-range..=range).into()));
            let shift = roots.iter().fold(self.zero(), |sum, root| self.add(&sum, &multiple(root)));
            let shifted = Univariates(self).shifted(f, &shift);
            let (mut field, mut norm) = (self, shifted.clone());
            while let Some((below, _)) = field.split_top() {
                (norm, field) = (field.norm(&norm, context)?, below);
            }
            let norm = field.polynomial_to_poly(&norm).to_primitive().0.to_dense(0, &Integers)?;
            let (ring, residue) = (Univariates(&prime), Univariates(&prime).image(&norm));
            if residue.len() == norm.len() && ring.is_squarefree(&residue, context)? {
                return Ok((shift, shifted, norm));
            }
        }
        Err(Error::InvalidInput(
            "a defining polynomial has a repeated factor, so its roots do not generate a field"
                .into(),
        ))
    }

    /// The product of the conjugates of `f` over the field without the newest root.
    pub fn norm(&self, f: &[Algebraic], context: &Context) -> Result<AlgebraicPoly> {
        let Some((below, modulus)) = self.split_top() else { return Ok(f.to_vec()) };
        let nvars = self.height() + 1;
        let (f, f_scale) = self.polynomial_to_poly(f).to_primitive();
        let (modulus, scale) = below.polynomial_to_poly(modulus).to_primitive();
        let modulus = modulus.remap(nvars, &(1..nvars).collect::<Vec<_>>());
        let power = |scale: Rational, exponent: u32| Rationals.pow(&scale, exponent.into());
        let scale = power(f_scale, modulus.degree(1)) * power(scale, f.degree(1));
        let norm = resultant(&modulus, &f, 1, context)?.times_rational(&scale);
        below.polynomial(&norm.select(&(0..nvars).filter(|&v| v != 1).collect::<Vec<_>>()), context)
    }

    /// The least extension in which `f` splits, and the distinct roots of `f` in it.
    pub fn splitting_field(
        &self,
        f: &[Algebraic],
        context: &Context,
    ) -> Result<(Self, Vec<Algebraic>)> {
        let (mut field, mut roots) = (self.clone(), Vec::new());
        let mut factors: Vec<_> =
            self.factorise(f, context)?.into_iter().map(|factor| factor.0).collect();
        loop {
            roots.extend(factors.extract_if(.., |g| g.len() == 2).map(|g| field.neg(&g[0])));
            factors.sort_by_key(|g| std::cmp::Reverse(g.len()));
            let Some(lowest) = factors.pop() else { return Ok((field, roots)) };
            field = field.extended(lowest.clone());
            let root = Univariates(&field).linear(&field.generator());
            factors.push(Univariates(&field).quotient(&lowest, &root));
            let refined = factors
                .into_iter()
                .map(|g| field.by_norm(g, context))
                .collect::<Result<Vec<_>>>()?;
            factors = [vec![root], refined.concat()].concat();
        }
    }
}
