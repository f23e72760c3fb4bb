//! The characteristic polynomial of a fraction `N(t)/D(t)` at the roots of a polynomial `f(t)`.
//!
//! It is the resultant of `f` and `D*x-N`, without a content that is far longer than the rest. So it is lifted as a monic
//! polynomial and then certified. If the candidate C is wrong, `R*lead(C) - C*lead(R)` is not zero for that resultant R.

use crate::arith::{Integers, PrimeField};
use crate::context::{Context, Unpredictable};
use crate::error::Result;
use crate::factor::{representatives, resultant, resultant_modulo};
use crate::ideal::Ideals;
use crate::lifting::{Claim, Image, Lifting, TrialField, word_fields};
use crate::poly::{Generator, Poly, Univariates, reversed};

/// Below this degree of `f`, the whole resultant costs less.
const LEAST_LIFTED: u32 = 12;

/// A multiple of the characteristic polynomial. The `equations` are `f` and `D*x-N`, in t and x.
pub(super) fn annihilator(equations: &[Generator; 2], ring: Ideals) -> Result<Generator> {
    let (degrees, context) = (equations.each_ref().map(|f| f.degree(0)), ring.context);
    if ring.method.certain || degrees[0] < LEAST_LIFTED {
        return resultant(&equations[0], &equations[1], 0, context);
    }
    let image = |field: &PrimeField, context: &Context| {
        let residues = equations.each_ref().map(|f| representatives(field, &f.embed(field)));
        if residues.each_ref().map(|f| f.degree(0)) != degrees {
            return Ok(None);
        }
        let norm =
            resultant_modulo(&residues, degrees, &field.modulus().into(), context)?.embed(field);
        (norm.degree(1) == degrees[0])
            .then(|| Ok(Image::new((), [reversed(&norm.monic(field).to_dense(1, field)?)])))
            .transpose()
    };
    Lifting::new(context).by_primes(word_fields(), image, |(), residues| {
        let Some(vectors) = residues.rational(context)? else { return Ok(None) };
        let candidate = Poly::from_dense(2, 1, &reversed(vectors[0]), &Integers);
        Ok(IsCharacteristic { equations, candidate: &candidate }
            .is_certified(context)?
            .then_some(candidate))
    })
}

struct IsCharacteristic<'a> {
    equations: &'a [Generator; 2],
    candidate: &'a Generator,
}

impl Claim for IsCharacteristic<'_> {
    /// Sylvester's matrix has under `2n` rows, each with under `2n+2` terms.
    fn log_size(&self) -> f64 {
        let degree = f64::from(self.equations[0].degree(0));
        let height =
            self.equations.iter().chain([self.candidate]).map(Poly::height_bits).max().unwrap_or(0)
                as f64;
        ((2.0 * degree + 1.0) * (height + (2.0 * degree + 2.0).log2() + 1.0)).log2()
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let [f, linear, candidate] =
            [&self.equations[0], &self.equations[1], self.candidate].map(|f| f.embed(field));
        if f.degree(0) < self.equations[0].degree(0)
            || candidate.degree(1) < self.candidate.degree(1)
        {
            return Ok(false);
        }
        let (ring, point, modulus) =
            (Univariates(field), field.draw(random), f.monic(field).to_dense(0, field)?);
        let norm =
            |g: Poly<K::Elem>| ring.resultant(modulus.clone(), g.to_dense(0, field)?, context);
        let value = ring.evaluate(&candidate.monic(field).to_dense(1, field)?, &point);
        Ok(norm(linear.evaluate(1, &point, field))?
            == field.mul(&value, &norm(linear.coefficient_of(1, 1))?))
    }

    fn work(&self) -> u64 {
        40 * u64::from(self.equations[0].degree(0)).pow(2)
    }
}
