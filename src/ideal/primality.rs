//! Whether a contracted ideal is prime, by minimal polynomials over the field of its independent
//! variables.
//!
//! It is prime if some element has an irreducible minimal polynomial of full degree, and splits if
//! one has a reducible one. Such a polynomial is first found at a random value of the independent
//! variables: that is cheap, and irreducibility there proves irreducibility.
//!
//! In characteristic 0 a linear form decides. A small field may have too few of them, and an
//! inseparable extension has no primitive element at all. Then the question is put to the separable
//! part of the radical, which powers of the variables generate, and to elements of any degree.

use itertools::Itertools;

use super::Ideal;
use super::extension::{Extension, MinimalFactor};
use crate::arith::{Integer, Integers};
use crate::context::Random;
use crate::error::Result;
use crate::poly::{Generator, Poly};

/// In positive characteristic, so many linear forms are tried besides the variables.
const LINEAR_FORMS: usize = 5;

pub(super) enum Verdict {
    Prime,
    /// Polynomials outside the ideal whose product lies in its radical.
    Splits(Vec<Generator>),
}

/// What the factors of a minimal polynomial show, if anything, where a field would have this degree.
fn verdict(factors: Vec<MinimalFactor>, degree: &Integer) -> Option<Verdict> {
    match &factors[..] {
        [only] if only.multiplicity == 1 => {
            (*degree == only.degree.into()).then_some(Verdict::Prime)
        }
        _ => Some(Verdict::Splits(factors.into_iter().map(|factor| factor.value).collect())),
    }
}

impl Extension<'_> {
    /// The verdict on the contraction of this extension.
    pub(super) fn verdict(&self, contracted: &Ideal, random: &mut Random) -> Result<Verdict> {
        let (ring, count) = (contracted.ring, self.dependent().len());
        if self.degree.is_one() {
            return Ok(Verdict::Prime);
        }
        let attempts =
            if ring.characteristic().is_zero() { usize::MAX } else { count + LINEAR_FORMS };
        for attempt in 0..attempts {
            // First the variables, the last one first; they reveal any multiplicity.
            let range = 2 + attempt.saturating_sub(count).pow(2) as i64;
            let mut coefficients = vec![Integer::ZERO; ring.nvars()];
            match self.dependent().iter().rev().nth(attempt) {
                Some(&v) => coefficients[v] = Integer::ONE,
                None => self
                    .dependent()
                    .iter()
                    .for_each(|&v| coefficients[v] = random.i64(-range..=range).into()),
            }
            let form = ring.linear_form(&coefficients);
            if !self.is_over_constants() {
                match self.specialised_degree(&form, 50 * range, random)? {
                    Some(degree) if self.degree == degree.into() => return Ok(Verdict::Prime),
                    Some(_) => continue,
                    None => {}
                }
            }
            if let Some(verdict) = verdict(self.minimal_factors(contracted, &form)?, &self.degree) {
                return Ok(verdict);
            }
        }
        self.verdict_on_separable_part(contracted, random)
    }

    fn verdict_on_separable_part(
        &self,
        contracted: &Ideal,
        random: &mut Random,
    ) -> Result<Verdict> {
        let ring = contracted.ring;
        let mut generators = (0..ring.nvars()).map(|v| ring.variable(v)).collect_vec();
        for &v in self.dependent() {
            let factors = self.minimal_factors(contracted, &generators[v])?;
            generators[v] = ring.one().mul_power(v, factors[0].inseparability)?;
            if let Some(verdict) = verdict(factors, &self.degree) {
                return Ok(verdict);
            }
        }
        let mut degree = self.degree.clone();
        if generators.iter().any(|power| power.total_degree() > 1) {
            let radical = contracted.radical_by_frobenius()?;
            if let Some(nilpotent) =
                contracted.remainders(&radical.basis)?.into_iter().find(|f| !f.is_zero())
            {
                return Ok(Verdict::Splits(vec![nilpotent]));
            }
            degree = Extension::new(&contracted.preimage(&generators)?, self.dependent())?.degree;
        }
        let p = ring.characteristic().as_small().unwrap_or(i64::MAX);
        for size in 2usize.. {
            let mut element = Poly::zero(ring.nvars());
            for _ in 0..size + generators.len() {
                let mut term = ring.one().scale(&random.i64(1..p).into(), &Integers);
                for _ in 0..random.usize(1..=size.isqrt() + 1) {
                    term = ring.mul(&term, &generators[random.usize(..generators.len())])?;
                }
                element = ring.add(&element, &term);
            }
            if let Some(verdict) = verdict(self.minimal_factors(contracted, &element)?, &degree) {
                return Ok(verdict);
            }
        }
        unreachable!("nearly every element decides")
    }
}
