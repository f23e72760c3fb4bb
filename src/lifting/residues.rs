//! The images of some vectors modulo a growing set of primes.
//!
//! A vector that has been reconstructed leaves the search, so short entries never meet the long
//! modulus that other vectors need.

use super::{Primes, Supports, fractions};
use crate::arith::{CrtBasis, DenseRing, Integer, PrimeField, RingOps, make_primitive};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

enum LiftedVector {
    /// The residues of the entries, by prime.
    Open(Vec<Vec<u32>>),
    /// Primitive, with a positive first entry.
    Done(Vec<Integer>),
}

impl LiftedVector {
    fn is_open(&self) -> bool {
        matches!(self, Self::Open(_))
    }

    /// Tries to finish, and gives the denominator. `hint` is that of a related vector.
    fn attempt(&mut self, crt: &CrtBasis, hint: &Integer) -> Option<Integer> {
        if let Self::Open(images) = self {
            let unhinted =
                || fractions(crt, images, Some(&Integer::ONE).filter(|_| !hint.is_one())?);
            let mut entries = fractions(crt, images, hint).or_else(unhinted)?;
            make_primitive(&mut entries);
            *self = Self::Done(entries);
        }
        let Self::Done(entries) = self else { return None };
        Some(entries[0].clone())
    }
}

pub struct Residues {
    fields: Vec<PrimeField>,
    /// The basis for the primes of the last reconstruction.
    crt: CrtBasis,
    vectors: Vec<LiftedVector>,
    /// The number of primes at which a conclusion is next tried.
    due: usize,
    confirms: bool,
    /// The work of making the images.
    pub work: u64,
}

fn is_proportional(field: &PrimeField, entries: &[Integer], image: &[u32]) -> bool {
    let (entries, first) = (field.embed_all(entries), u64::from(image[0]));
    let agree = |(a, &b): (&u64, &u32)| field.mul(a, &first) == field.mul(&entries[0], &b.into());
    entries.iter().zip(image).all(agree)
}

impl Residues {
    pub(super) fn new(confirms: bool) -> Self {
        Self {
            fields: Vec::new(),
            crt: CrtBasis::default(),
            vectors: Vec::new(),
            due: 1,
            confirms,
            work: 0,
        }
    }

    /// Adds an image, and says whether a conclusion is due. Tries thin out, so that the failed ones
    /// cost little.
    pub(super) fn push(&mut self, field: PrimeField, images: Vec<Vec<u32>>) -> bool {
        debug_assert!(field.modulus() >> 32 == 0 && !self.fields.contains(&field));
        self.vectors.resize_with(images.len(), || LiftedVector::Open(Vec::new()));
        for (vector, image) in self.vectors.iter_mut().zip(images) {
            match vector {
                LiftedVector::Open(all) => all.push(image),
                LiftedVector::Done(entries)
                    if self.confirms && !is_proportional(&field, entries, &image) =>
                {
                    // The false vector still has the right residues modulo the earlier primes.
                    let earlier = |field: &PrimeField| {
                        field.embed_all(entries).iter().map(|&residue| residue as u32).collect()
                    };
                    *vector = LiftedVector::Open(
                        self.fields.iter().map(earlier).chain([image]).collect(),
                    );
                }
                LiftedVector::Done(_) => {}
            }
        }
        self.fields.push(field);
        let (count, is_due) = (self.fields.len(), self.fields.len() >= self.due);
        if is_due {
            self.due = count + (count / 10).max(1);
        }
        is_due
    }

    /// How many more primes the next conclusion waits for.
    pub(super) fn lacking(&self) -> usize {
        self.due - self.fields.len()
    }

    pub fn primes(&self) -> usize {
        self.fields.len()
    }

    /// A lower bound on the logarithm of the product of the primes.
    pub fn bits(&self) -> u64 {
        self.fields.iter().map(|field| (field.modulus() as f64).log2() - 1e-6).sum::<f64>() as u64
    }

    /// Whether the product of the primes exceeds `2^bits`. If not, the next conclusion waits for
    /// about as many primes as that takes.
    pub fn exceeds(&mut self, bits: u64) -> bool {
        let lacking = (bits + 1).saturating_sub(self.bits());
        let each = (self.bits() / self.primes() as u64).max(Primes::BITS) + 1;
        self.due = self.primes() + lacking.div_ceil(each).max(1) as usize;
        lacking == 0
    }

    /// The vectors of least integers that have these images.
    pub fn integers(&self) -> Vec<Vec<Integer>> {
        let crt = CrtBasis::new(&self.fields);
        let weights = &crt.weights(std::iter::repeat(1));
        let lifted = |vector: &LiftedVector| match vector {
            LiftedVector::Open(images) => crt.lift(images, weights, 0..images[0].len()),
            LiftedVector::Done(entries) => entries.clone(),
        };
        self.vectors.iter().map(lifted).collect()
    }

    /// The polynomials with the least integers that have these images.
    pub fn polynomials(&self, supports: &Supports) -> Vec<Poly<Integer>> {
        supports
            .iter()
            .zip(self.integers())
            .map(|(f, integers)| f.with_coefficients(integers))
            .collect()
    }

    /// The [`Self::polynomials`], if their coefficients are so much smaller than the modulus that they are
    /// worth a test.
    pub fn plausible_polynomials(&self, supports: &Supports) -> Option<Vec<Poly<Integer>>> {
        Some(self.polynomials(supports))
            .filter(|all| all.iter().all(|f| f.height_bits() + 5 < self.bits()))
    }

    /// Primitive vectors that are proportional to the images, once the modulus is long enough to
    /// make them all plausible. No image may begin with 0.
    pub fn rational(&mut self, context: &Context) -> Result<Option<Vec<&[Integer]>>> {
        self.reconstruct(&[self.vectors.len()], context)?;
        fn done(vector: &LiftedVector) -> Option<&[Integer]> {
            if let LiftedVector::Done(entries) = vector { Some(entries) } else { None }
        }
        Ok(self.vectors.iter().map(done).collect())
    }

    /// As [`Self::rational`], for vectors that come in `groups` of these sizes with related
    /// denominators. It hands them over, and so has to be the conclusion.
    pub fn take_rational(
        &mut self,
        groups: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<Vec<Integer>>>> {
        self.reconstruct(groups, context)?;
        if self.vectors.iter().any(LiftedVector::is_open) {
            return Ok(None);
        }
        let done =
            |vector| if let LiftedVector::Done(entries) = vector { Some(entries) } else { None };
        Ok(self.vectors.drain(..).map(done).collect())
    }

    fn reconstruct(&mut self, groups: &[usize], context: &Context) -> Result<()> {
        self.crt.extend_to(&self.fields);
        let (crt, mut rest) = (&self.crt, &mut self.vectors[..]);
        for &size in groups {
            let group;
            (group, rest) = rest.split_at_mut(size);
            // The last open vector is tried alone. Its denominator is the hint for the others.
            let mut open: Vec<_> = group.iter_mut().filter(|vector| vector.is_open()).collect();
            let Some(hint) = open.pop().and_then(|last| last.attempt(crt, &Integer::ONE)) else {
                continue;
            };
            let entries = |vector: &&mut LiftedVector| match &**vector {
                LiftedVector::Open(images) => images[0].len() as u64,
                LiftedVector::Done(_) => 0,
            };
            let (before, primes) =
                (open.iter().map(entries).sum::<u64>(), self.fields.len() as u64);
            let share = open.len().div_ceil(8).max(if before * primes > 1 << 16 { 1 } else { 16 });
            context.map(open.chunks_mut(share), |share| {
                let mut hint = hint.clone();
                for vector in share.iter_mut().rev() {
                    context.check()?;
                    let Some(denominator) = vector.attempt(crt, &hint) else { break };
                    hint = denominator;
                }
                Ok(())
            })?;
            let finished = before - open.iter().map(entries).sum::<u64>();
            context.spend(finished * (100 + primes * (2 + primes.min(1000) / 32)))?;
        }
        Ok(())
    }
}
