//! Whether equations vanish at the points of a rational univariate representation.
//!
//! With the numerators and the denominator put into it, a homogenised equation becomes a polynomial H
//! over Z. It vanishes at the roots of a primitive polynomial G if `H = G*Q` for some Q over Z. For large
//! representations H is never built. The quotients modulo primes are shown to be those of a short Q. So
//! the equation holds modulo their product, and that exceeds the heights of both its sides.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::UnivariateForm;
use crate::arith::lanes::{LaneField, is_zero};
use crate::arith::{DenseRing, Integer, Integers, RingOps, Spectra, divides};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{ScaledResidues, extension_agrees};
use crate::poly::{Generator, Univariates, checked_exponent, dense_length, integer_content};

/// Up to so many bits in all, H is built sooner than primes are set up.
const FEW_BITS: u64 = 1 << 15;

/// A polynomial as a constant plus multiples of powers, in the commonest variable first.
struct Horner {
    constant: Integer,
    multiples: Vec<(usize, u32, Horner)>,
}

impl Horner {
    fn new(mut terms: Vec<(Vec<u32>, &Integer)>) -> Self {
        let (nvars, mut multiples) = (terms.first().map_or(0, |term| term.0.len()), Vec::new());
        loop {
            let frequency = |v: &usize| terms.iter().filter(|term| term.0[*v] > 0).count();
            let Some(variable) = (0..nvars).max_by_key(frequency).filter(|v| frequency(v) > 0)
            else {
                return Self {
                    constant: terms.into_iter().map(|term| term.1.clone()).sum(),
                    multiples,
                };
            };
            let mut cofactor = terms.extract_if(.., |term| term.0[variable] > 0).collect_vec();
            let exponent = cofactor.iter().map(|term| term.0[variable]).min().unwrap_or(0);
            cofactor.iter_mut().for_each(|term| term.0[variable] -= exponent);
            multiples.push((variable, exponent, Self::new(cofactor)));
        }
    }

    fn value<R: RingOps>(&self, powers: &mut KnownPowers<R>, context: &Context) -> Result<R::Elem> {
        let (ring, mut sum) = (powers.ring, powers.ring.embed(&self.constant));
        for (variable, exponent, cofactor) in &self.multiples {
            context.check()?;
            let cofactor = cofactor.value(powers, context)?;
            ring.add_product(&mut sum, powers.get(*variable, *exponent), &cofactor);
        }
        Ok(sum)
    }
}

/// For each variable, the known powers of what stands for it.
struct KnownPowers<'r, R: RingOps> {
    ring: &'r R,
    known: Vec<BTreeMap<u32, R::Elem>>,
}

impl<'r, R: RingOps> KnownPowers<'r, R> {
    fn new(ring: &'r R, bases: impl Iterator<Item = R::Elem>) -> Self {
        Self { ring, known: bases.map(|base| BTreeMap::from([(1, base)])).collect() }
    }

    fn get(&mut self, variable: usize, exponent: u32) -> &R::Elem {
        if !self.known[variable].contains_key(&exponent) {
            let (ring, first) = (self.ring, self.get(variable, exponent / 2).clone());
            let power = ring.mul(&first, self.get(variable, exponent.div_ceil(2)));
            self.known[variable].insert(exponent, power);
        }
        &self.known[variable][&exponent]
    }
}

/// Bounds on the degree and on the sum of the coefficients of an H.
#[derive(Clone, Copy)]
pub(super) struct SizeBounds {
    pub degree: u64,
    pub bits: u64,
}

/// How many primes of [`Spectra`] it takes for their product to exceed `2^bits`.
fn primes_for(bits: u64) -> usize {
    bits.div_ceil(30) as usize
}

impl UnivariateForm {
    pub(super) fn size_of(&self, f: &Generator) -> SizeBounds {
        let count_bits = |count: usize| u64::from(count.max(1).ilog2()) + 1;
        let norm = self.height() + 2 * count_bits(self.eliminant.len());
        SizeBounds {
            degree: f.total_degree().saturating_mul(self.eliminant.len() as u64 - 2),
            bits: f
                .total_degree()
                .saturating_mul(norm)
                .saturating_add(f.height_bits() + count_bits(f.len())),
        }
    }

    /// About the work of [`Self::satisfies`].
    pub fn work_to_satisfy(&self, equations: &[Generator]) -> u64 {
        let work = |f: &Generator| {
            let (size, terms) = (self.size_of(f), f.len() as f64);
            let (primes, words) = (
                primes_for(size.bits.saturating_add(size.degree)) as f64,
                self.height() as f64 / 64.0,
            );
            primes
                * (size.degree as f64 * (20.0 + terms / 2.0 + primes / 30.0)
                    + self.eliminant.len() as f64 * words)
        };
        equations.iter().map(work).sum::<f64>() as u64
    }

    /// Whether all `equations` vanish at all the points, for a square-free eliminant.
    pub fn satisfies(&self, equations: &[Generator], context: &Context) -> Result<bool> {
        context.spend(self.work_to_satisfy(equations))?;
        let content = integer_content(&self.eliminant);
        let primitive = self.eliminant.iter().map(|c| c / &content).collect_vec();
        self.vanish_over(&primitive, equations, context)
    }

    /// Whether all `equations` vanish at the roots of a primitive factor of the eliminant.
    pub fn vanish_over(
        &self,
        factor: &[Integer],
        equations: &[Generator],
        context: &Context,
    ) -> Result<bool> {
        let equations = equations
            .iter()
            .filter(|f| !f.is_zero())
            .sorted_by_key(|f| f.total_degree())
            .collect_vec();
        for alike in equations.chunk_by(|f, g| f.total_degree() == g.total_degree()) {
            let substitution = HomogeneousSubstitution::new(self, factor, alike)?;
            let SizeBounds { degree, bits } = substitution.size;
            let verdict = if degree.saturating_mul(bits) > FEW_BITS {
                substitution.by_primes(context)?
            } else {
                None
            };
            if !verdict.map_or_else(|| substitution.exactly(context), Ok)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The substitution of a representation into equations of one degree.
struct HomogeneousSubstitution<'a> {
    /// The numerators, and then the denominator.
    bases: Vec<Vec<Integer>>,
    factor: &'a [Integer],
    equations: Vec<Horner>,
    size: SizeBounds,
}

/// What a prime shows.
enum ModularQuotients {
    /// The coefficients of each Q in turn.
    Found(LaneField, Vec<u32>),
    Inexact,
    /// G vanishes at one of the points of evaluation.
    Unknown,
}

impl<'a> HomogeneousSubstitution<'a> {
    fn new(form: &UnivariateForm, factor: &'a [Integer], equations: &[&Generator]) -> Result<Self> {
        let degree = checked_exponent(equations[0].total_degree())?;
        let homogenised = |f: &&Generator| {
            Horner::new(
                f.terms()
                    .map(|(e, c)| ([e, &[degree - e.iter().sum::<u32>()]].concat(), c))
                    .collect(),
            )
        };
        let denominator = Univariates(&Integers).derivative(&form.eliminant);
        Ok(Self {
            bases: form.numerators.iter().cloned().chain([denominator]).collect(),
            factor,
            equations: equations.iter().map(homogenised).collect(),
            size: equations
                .iter()
                .map(|f| form.size_of(f))
                .max_by_key(|size| size.bits)
                .expect("there is an equation"),
        })
    }

    fn exactly(&self, context: &Context) -> Result<bool> {
        let mut powers = KnownPowers::new(&Univariates(&Integers), self.bases.iter().cloned());
        for f in &self.equations {
            if !divides(self.factor, &f.value(&mut powers, context)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `None` if too few primes allow a transform of the length of H.
    fn by_primes(&self, context: &Context) -> Result<Option<bool>> {
        let SizeBounds { degree, bits } = self.size;
        let length =
            Spectra::length_for(dense_length(degree)?.max(self.bases[self.bases.len() - 1].len()));
        // By Mignotte's bound, the norms of G and of a true Q multiply to at most 2^degree times that of H.
        let norm = self.factor.iter().map(Integer::abs).sum::<Integer>().bits();
        let defining = primes_for((bits + degree + 16).saturating_sub(norm).max(1));
        let wanted = (defining + primes_for(norm + u64::from(defining.ilog2()) + 3))
            .max(primes_for(bits + 2));
        let (mut supply, mut images) = (Spectra::primes(length), Vec::new());
        while images.len() < wanted {
            // The first prime goes alone, since it nearly always refutes what is false.
            let lacking = if images.is_empty() { 1 } else { wanted - images.len() };
            let batch = supply.by_ref().take(lacking).collect_vec();
            if batch.len() < lacking {
                return Ok(None);
            }
            for outcome in
                context.map(batch, |p| self.quotients(&Spectra::new(p, length), context))?
            {
                match outcome {
                    ModularQuotients::Found(field, entries) => images.push((field, entries)),
                    ModularQuotients::Inexact => return Ok(Some(false)),
                    ModularQuotients::Unknown => {}
                }
            }
        }
        let images = images.iter().map(|(field, entries)| ScaledResidues {
            field: *field,
            entries,
            scale: 1,
        });
        extension_agrees(&images.collect_vec(), defining, context).map(Some)
    }

    fn quotients(&self, ring: &Spectra, context: &Context) -> Result<ModularQuotients> {
        let values = |f: &[Integer]| ring.values(&ring.field.embed_all(f));
        let Some(inverse) = ring.div_exact(&ring.one(), &values(self.factor)) else {
            return Ok(ModularQuotients::Unknown);
        };
        let mut powers = KnownPowers::new(ring, self.bases.iter().map(|f| values(f)));
        let length = (self.size.degree as usize + 2).saturating_sub(self.factor.len());
        let mut all = Vec::with_capacity(length * self.equations.len());
        for f in &self.equations {
            let quotient = ring.coefficients(ring.mul(&f.value(&mut powers, context)?, &inverse));
            if !is_zero(&quotient[length..]) {
                return Ok(ModularQuotients::Inexact);
            }
            all.extend(&quotient[..length]);
        }
        Ok(ModularQuotients::Found(
            LaneField::new(ring.field.modulus()).expect("the prime is small"),
            all,
        ))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::poly::tests::polys;
    use crate::poly::{Field, MonomialOrder, Ring};
    use crate::route::{Method, Points, points};

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn primes_accept_what_vanishes_and_nothing_else(
            equations in prop::collection::vec(polys(2, 6, 3, 100), 2),
            (other, known_primes) in (polys(2, 2, 1, 3), 0..40usize),
        ) {
            let (ring, context) =
                (&Ring::new(Field::Rationals, MonomialOrder::grevlex(2)), &Context::default());
            if let Points::Represented(form) =
                points(&Method::AUTOMATIC, &equations, ring, context)?
            {
                let content = integer_content(&form.eliminant);
                let factor = form.eliminant.iter().map(|c| c / &content).collect_vec();
                prop_assert_eq!(
                    HomogeneousSubstitution::new(&form, &factor, &[&equations[1]])?.by_primes(context)?,
                    Some(true)
                );
                // Modulo the first primes, this is one of the equations.
                let product = Spectra::primes(128).take(known_primes).map(Integer::from).product();
                let changed = ring.add(&equations[0], &other.scale(&product, &Integers));
                if !changed.is_zero() {
                    let substitution = HomogeneousSubstitution::new(&form, &factor, &[&changed])?;
                    prop_assert_eq!(
                        substitution.by_primes(context)?,
                        Some(substitution.exactly(context)?)
                    );
                }
            }
        }
    }
}
