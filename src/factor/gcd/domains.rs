//! What the gcd algorithm needs from each ring of coefficients.

use super::images;
use crate::arith::{BigPrimeField, DenseRing, Integer, Integers, PrimeField, RingOps};
use crate::context::Context;
use crate::context::Random;
use crate::error::Result;
use crate::factor::finite_field::extension_for;
use crate::factor::{FiniteField, Gcd};
use crate::lifting::{Image, Lifting, word_fields};
use crate::poly::{Poly, Univariates};

/// One try at the gcd of two normalised polynomials. Later tries use other primes or fields.
pub struct Attempt<'a, C> {
    pub(in crate::factor) inputs: [&'a Poly<C>; 2],
    /// Proven upper bounds on the gcd's degree in each variable.
    pub(in crate::factor) bounds: Vec<u32>,
    pub(in crate::factor) number: u32,
    pub(in crate::factor) random: Random,
    pub(in crate::factor) context: &'a Context,
}

/// Z or a finite field. A polynomial is *normalised* if it is primitive with a positive leading
/// coefficient, or monic.
pub trait GcdDomain: DenseRing {
    /// The factor by which a non-zero polynomial differs from a normalised one.
    fn scalar_part(&self, f: &Poly<Self::Elem>) -> Self::Elem;
    /// The normalised gcd of two non-zero scalars.
    fn scalar_gcd(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// Lowers the attempt's bounds, usually to the true degrees.
    fn tighten_bounds(&self, attempt: &mut Attempt<Self::Elem>) -> Result<()>;
    /// With luck, a normalised common divisor that is the gcd or most of it.
    fn common_divisor(&self, attempt: &mut Attempt<Self::Elem>) -> Result<Option<Gcd<Self::Elem>>>;

    /// In characteristic `p`, the element whose `p`-th power is `c`.
    fn frobenius_preimage(&self, c: &Self::Elem, _p: u64) -> Self::Elem {
        c.clone()
    }

    /// The quotient by a scalar that divides `f`.
    fn div_scalar(&self, f: &Poly<Self::Elem>, scalar: &Self::Elem) -> Poly<Self::Elem> {
        match self.div_exact(&self.one(), scalar) {
            Some(inverse) if self.is_one(&inverse) => f.clone(),
            Some(inverse) => f.scale(&inverse, self),
            None => f.map_nonzero(|c| self.div_exact(c, scalar).expect("the scalar divides")),
        }
    }

    fn normalised(&self, f: &Poly<Self::Elem>) -> Poly<Self::Elem> {
        if f.is_zero() { f.clone() } else { self.div_scalar(f, &self.scalar_part(f)) }
    }
}

impl<C: Clone> Attempt<'_, C> {
    /// The candidate with its cofactors, if it divides both inputs.
    pub(in crate::factor) fn check(
        &self,
        candidate: Poly<C>,
        ring: &impl RingOps<Elem = C>,
    ) -> Result<Option<Gcd<C>>> {
        let divide = |i: usize| self.inputs[i].div_exact(&candidate, ring, self.context);
        let Some(first) = divide(0)? else { return Ok(None) };
        Ok(divide(1)?.map(|second| Gcd { gcd: candidate, cofactors: [first, second] }))
    }

    pub(in crate::factor) fn tighten_in<K: FiniteField>(
        &mut self,
        field: &K,
        inputs: [&Poly<K::Elem>; 2],
    ) -> Result<()> {
        images::tighten_bounds(field, inputs, &mut self.bounds, &mut self.random, self.context)
    }

    pub(in crate::factor) fn candidate_in<K: FiniteField>(
        &mut self,
        field: &K,
        inputs: [&Poly<K::Elem>; 2],
    ) -> Result<Option<Poly<K::Elem>>> {
        images::candidate(field, inputs, &self.bounds, &mut self.random, self.context)
    }
}

impl Attempt<'_, Integer> {
    /// The inputs modulo each prime of this attempt that keeps their terms.
    fn residues(&self) -> impl Iterator<Item = (PrimeField, [Poly<u64>; 2])> + use<> {
        let inputs = self.inputs.map(Poly::clone);
        word_fields().skip(self.number as usize).filter_map(move |field| {
            let images = inputs.each_ref().map(|f| f.embed(&field));
            images.iter().zip(&inputs).all(|(a, b)| a.len() == b.len()).then_some((field, images))
        })
    }
}

impl GcdDomain for Integers {
    fn scalar_part(&self, f: &Poly<Integer>) -> Integer {
        f.signed_content()
    }

    fn scalar_gcd(&self, a: &Integer, b: &Integer) -> Integer {
        a.gcd(b)
    }

    fn tighten_bounds(&self, attempt: &mut Attempt<Integer>) -> Result<()> {
        let first = attempt.residues().next();
        first.map_or(Ok(()), |(field, [a, b])| attempt.tighten_in(&field, [&a, &b]))
    }

    fn common_divisor(&self, attempt: &mut Attempt<Integer>) -> Result<Option<Gcd<Integer>>> {
        let [a, b] = attempt.inputs;
        let lead = a.coefficients()[0].gcd(&b.coefficients()[0]);
        // An unlucky image may spoil the lift for good, so each attempt has a budget.
        let budget = (2 * a.height_bits().min(b.height_bits()) / 30 + 4) << attempt.number.min(20);
        let (mut random, context) = (attempt.random.fork(), attempt.context);
        let samples = attempt.residues().take(budget as usize).map(|(field, [a, b])| {
            let image = images::candidate(&field, [&a, &b], &attempt.bounds, &mut random, context)?;
            Ok((
                field,
                image.map(|g| Image::of_polynomials(&[g.scale(&field.embed(&lead), &field)])),
            ))
        });
        Lifting::new(context).in_turn(samples, |supports, residues| {
            let lifted = residues.plausible_polynomials(supports);
            lifted.map_or(Ok(None), |gcd| attempt.check(gcd[0].primitive_part(), self))
        })
    }
}

impl Attempt<'_, u64> {
    fn extension(&mut self, field: &PrimeField) -> Result<Option<crate::factor::GaloisField>> {
        let degree = self.inputs[0].total_degree().max(self.inputs[1].total_degree());
        if self.bounds.len() == 1 {
            return Ok(None);
        }
        extension_for(field, degree, self.number, &mut self.random, self.context)
    }
}

impl GcdDomain for PrimeField {
    fn scalar_part(&self, f: &Poly<u64>) -> u64 {
        f.coefficients()[0]
    }

    fn scalar_gcd(&self, _: &u64, _: &u64) -> u64 {
        1
    }

    fn tighten_bounds(&self, attempt: &mut Attempt<u64>) -> Result<()> {
        let Some(extension) = attempt.extension(self)? else {
            return attempt.tighten_in(self, attempt.inputs);
        };
        let [a, b] = attempt.inputs.map(|f| f.map_nonzero(|&c| vec![c]));
        attempt.tighten_in(&extension, [&a, &b])
    }

    fn common_divisor(&self, attempt: &mut Attempt<u64>) -> Result<Option<Gcd<u64>>> {
        let candidate = match attempt.extension(self)? {
            None => attempt.candidate_in(self, attempt.inputs)?,
            Some(extension) => {
                let [a, b] = attempt.inputs.map(|f| f.map_nonzero(|&c| vec![c]));
                let candidate = attempt.candidate_in(&extension, [&a, &b])?;
                candidate.map(|gcd| gcd.map(self, |c| Univariates(self).evaluate(c, &0)))
            }
        };
        candidate.map_or(Ok(None), |candidate| attempt.check(candidate, self))
    }
}

impl GcdDomain for BigPrimeField {
    fn scalar_part(&self, f: &Poly<Integer>) -> Integer {
        f.coefficients()[0].clone()
    }

    fn scalar_gcd(&self, _: &Integer, _: &Integer) -> Integer {
        Integer::ONE
    }

    fn tighten_bounds(&self, attempt: &mut Attempt<Integer>) -> Result<()> {
        attempt.tighten_in(self, attempt.inputs)
    }

    fn common_divisor(&self, attempt: &mut Attempt<Integer>) -> Result<Option<Gcd<Integer>>> {
        let candidate = attempt.candidate_in(self, attempt.inputs)?;
        candidate.map_or(Ok(None), |candidate| attempt.check(candidate, self))
    }
}
