//! Factorisation over number fields by norms ([Tra76]), and splitting fields.
//!
//! If the norm of `f` down to Q is square-free, its irreducible factors are the norms of those of
//! `f`, which are then found as gcds. Shifting the variable by a combination of the roots makes
//! the norm square-free.

use super::univariate::integers;
use super::zippel::with_first;
use super::{
    Algebraic, NumberField, representatives, resultant, resultant_modulo, splitting,
    squarefree_part,
};
use crate::arith::{Integer, Integers, PrimeField, Rationals, RingOps};
use crate::context::{Context, seeded_by};
use crate::error::{Error, Result};
use crate::lifting::word_fields;
use crate::poly::{Poly, Univariates};

/// A dense polynomial over a number field.
pub type AlgebraicPoly = Vec<Algebraic>;

/// So many random shifts, from a growing range, only fail if the tower has nilpotent elements.
const MAX_SHIFTS: i64 = 60;

/// Up to this degree, a polynomial over Q is split by factoring in the tower, with no search for a prime.
const MAX_DEGREE_BY_NORMS: usize = 4;

impl NumberField {
    /// The newest root.
    pub(super) fn generator(&self) -> Algebraic {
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

    /// The irreducible factors of a monic square-free polynomial.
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
        factors.iter().map(|g| ring.shifted(g, &self.neg(&shift), context)).collect()
    }

    /// A shift, `f(x + shift)`, and the primitive norm of that, which is square-free.
    fn squarefree_norm(
        &self,
        f: &[Algebraic],
        context: &Context,
    ) -> Result<(Algebraic, AlgebraicPoly, Vec<Integer>)> {
        let floors = std::iter::successors(Some(self), |field| field.split_top().map(|top| top.0));
        let roots: Vec<_> = floors.map(Self::generator).collect();
        let mut random = seeded_by(f);
        'shifts: for (attempt, prime) in (0..MAX_SHIFTS).zip(word_fields()) {
            let range = roots.len() as i64 + attempt * attempt;
            let mut multiple =
                |root| self.mul(root, &self.embed(&random.i64(-range..=range).into()));
            let shift = roots.iter().fold(self.zero(), |sum, root| self.add(&sum, &multiple(root)));
            let shifted = Univariates(self).shifted(f, &shift, context)?;
            let (mut field, mut norm) = (self, shifted.clone());
            while let Some((below, modulus)) = field.split_top() {
                let operands = field.norm_operands(below, modulus, &norm);
                // The last resultant is the largest, so its fate is first seen modulo a prime.
                if below.height() == 0 && !has_squarefree_resultant(&operands, &prime, context)? {
                    continue 'shifts;
                }
                let product = resultant(&operands[0], &operands[1], 0, context)?.embed(&Rationals);
                norm = below.polynomial(
                    &product.select(&(1..product.nvars()).collect::<Vec<_>>()),
                    context,
                )?;
                field = below;
            }
            let norm = field.polynomial_to_poly(&norm).to_primitive().0.to_dense(0, &Integers)?;
            return Ok((shift, shifted, norm));
        }
        Err(Error::InvalidInput(
            "a defining polynomial has a repeated factor, so its roots do not generate a field"
                .into(),
        ))
    }

    /// The newest defining polynomial and `f`, whose resultant is a multiple of the norm of `f` to
    /// the field `below`. The variables are that root, the one of `f`, and the older roots.
    fn norm_operands(
        &self,
        below: &Self,
        modulus: &[Algebraic],
        f: &[Algebraic],
    ) -> [Poly<Integer>; 2] {
        let (nvars, order) = (self.height() + 1, with_first(1, self.height() + 1));
        let modulus = below
            .polynomial_to_poly(modulus)
            .to_primitive()
            .0
            .remap(nvars, &(1..nvars).collect::<Vec<_>>());
        [modulus, self.polynomial_to_poly(f).to_primitive().0].map(|g| g.select(&order))
    }

    /// The least extension in which `f` splits, and the distinct roots of `f` in it.
    pub fn splitting_field(
        &self,
        f: &[Algebraic],
        context: &Context,
    ) -> Result<(Self, Vec<Algebraic>)> {
        if self.height() == 0 && f.len() > MAX_DEGREE_BY_NORMS + 1 {
            let integral = self.polynomial_to_poly(f).to_primitive().0;
            let simple = squarefree_part(&integral, &Integers, context)?.to_dense(0, &Integers)?;
            return splitting::over_rationals(&simple, context);
        }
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

/// For a defining polynomial over Q and a polynomial with a rational leading coefficient.
fn has_squarefree_resultant(
    operands: &[Poly<Integer>; 2],
    prime: &PrimeField,
    context: &Context,
) -> Result<bool> {
    let residues = operands.each_ref().map(|f| representatives(prime, &f.embed(prime)));
    let degrees = operands.each_ref().map(|f| f.degree(0));
    let image =
        resultant_modulo(&residues, degrees, &prime.characteristic(), context)?.embed(prime);
    Ok(image.degree(1) == degrees[0] * operands[1].degree(1)
        && Univariates(prime).is_squarefree(&image.to_dense(1, prime)?, context)?)
}
