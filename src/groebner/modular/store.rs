//! The elements over Q, with their images modulo a growing list of primes.
//!
//! Reducing long coefficients costs as much as a narrow matrix does, and step after step needs the
//! same elements modulo the same primes. So images are kept, up to a budget.

use std::ops::Range;

use super::residues::{ReducingPrime, monic_images};
use super::{ElementResidues, ExactElements};
use crate::arith::lanes::{Grid, LaneField};
use crate::arith::{FieldOps, Integer, Integers, RingOps};
use crate::context::{Context, Key, Spares};
use crate::error::{Error, Result};
use crate::groebner::basis::{Element, PartialBasis};
use crate::groebner::derivative::Derivations;
use crate::groebner::statistics::{Counter, note_bits};
use crate::lifting::{self, Lifting, Primes};

/// The most residues that are kept.
const BUDGET: usize = 1 << 27;

/// How many primes a thread reduces the elements by in one go.
const PRIMES_AT_ONCE: usize = 32;

/// So much work is claimed at a time, which outweighs the asking.
const CLAIMED_WORK: u64 = 1 << 25;

/// The work for a prime from which it is worth sharing and recording the primes one by one.
const SHARED_COST: u64 = 1 << 18;

pub struct Store {
    exact: ExactElements,
    pub primes: Primes,
    images: Vec<StoredImage>,
    blocks: Spares<Grid>,
}

/// What is known of the elements modulo one prime.
struct StoredImage {
    reducer: ReducingPrime,
    /// By element; empty until asked for.
    factors: Vec<Vec<u32>>,
    /// The inverses of the head coefficients; 0 until asked for.
    inverses: Vec<u64>,
}

/// A thread's view of the elements modulo one prime.
pub struct Modulo<'a> {
    pub field: LaneField,
    /// The monic factors of at least the elements that the job has named.
    pub factors: &'a [Vec<u32>],
    /// Memory to reduce in.
    pub block: &'a mut Grid,
    inverses: &'a mut [u64],
    exact: &'a ExactElements,
}

/// Work to be done for each of some primes.
pub struct PrimeJob<'a, T> {
    /// The elements that it reads.
    pub elements: &'a [Element],
    pub threads: usize,
    /// The work of the job for one prime.
    pub cost: u64,
    pub work: &'a (dyn Fn(Modulo) -> Result<T> + Sync),
}

impl Modulo<'_> {
    pub fn head_inverse(&mut self, element: Element) -> Result<u64> {
        let (field, inverse) = (self.field.field(), &mut self.inverses[element as usize]);
        if *inverse == 0 {
            *inverse = field
                .inv(&field.embed(&self.exact[element as usize][0]))
                .ok_or(Error::UnluckyPrime)?;
        }
        Ok(*inverse)
    }
}

impl Store {
    pub fn new(exact: ExactElements, primes: Primes) -> Self {
        Self { exact, primes, images: Vec::new(), blocks: Spares::default() }
    }

    pub fn exact(&self) -> &ExactElements {
        &self.exact
    }

    pub fn into_exact(self) -> ExactElements {
        self.exact
    }

    /// Supplies those of the `elements` that are derivatives.
    pub fn derive(
        &mut self,
        derivations: &Derivations,
        elements: impl IntoIterator<Item = Element>,
        context: &Context,
    ) -> Result<()> {
        elements.into_iter().try_for_each(|element| {
            derivations.supply(element, &mut self.exact, |derivation, source| {
                context.spend(source.len() as u64 * (60 + source[0].bits() / 16))?;
                Ok(derivation.apply(&Integers, source))
            })
        })
    }

    /// Supplies the derivatives that `basis` has gained.
    pub fn follow(&mut self, basis: &PartialBasis, context: &Context) -> Result<()> {
        self.derive(
            &basis.derivatives.derivations,
            self.exact.len() as Element..basis.elements().end,
            context,
        )
    }

    /// Stores the elements from number `first` on, in place of any that were there.
    pub fn put(&mut self, first: usize, elements: ExactElements) {
        self.exact.resize(first, Vec::new());
        self.exact.extend(elements);
        for image in &mut self.images {
            image.factors.truncate(first);
            image.inverses.truncate(first);
        }
    }

    /// For work on these `elements` that `subject` describes.
    pub fn key(&self, subject: Key, elements: &[Element]) -> Key {
        subject
            .and(&elements.iter().map(|&element| &self.exact[element as usize]).collect::<Vec<_>>())
    }

    fn draw_primes(&mut self, count: usize) {
        while self.images.len() < count {
            self.images.push(StoredImage {
                reducer: ReducingPrime::new(self.primes.draw()),
                factors: Vec::new(),
                inverses: Vec::new(),
            });
        }
    }

    /// As [`Self::for_each_prime`], for a job with this `key`, whose primes other ranks may take.
    fn for_shared_primes(
        &mut self,
        key: Key,
        places: Range<usize>,
        job: &PrimeJob<ElementResidues>,
        context: &Context,
    ) -> Result<Vec<(LaneField, Option<ElementResidues>)>> {
        self.draw_primes(places.end);
        let fields: Vec<_> =
            self.images[places.clone()].iter().map(|image| image.reducer.field).collect();
        let keys: Vec<_> = fields.iter().map(|field| key.and(&field.modulus())).collect();
        let at_once = (job.threads
            * (CLAIMED_WORK / job.cost.max(1)).clamp(1, PRIMES_AT_ONCE as u64) as usize)
            .min(keys.len().div_ceil(context.ranks()));
        let images = context.share(&keys, at_once, &mut |some, context| {
            let samples = self.for_each_prime(
                places.start + some.start..places.start + some.end,
                job,
                context,
            )?;
            Ok(samples.into_iter().map(|sample| sample.1).collect())
        })?;
        Ok(fields.into_iter().zip(images).collect())
    }

    /// Does the job for the primes at these places in the list. An unlucky one has no result.
    pub fn for_each_prime<T: Send>(
        &mut self,
        places: Range<usize>,
        job: &PrimeJob<T>,
        context: &Context,
    ) -> Result<Vec<(LaneField, Option<T>)>> {
        self.draw_primes(places.end);
        let (exact, allowance) = (&self.exact, BUDGET / self.images.len().max(1));
        let work = |StoredImage { reducer, factors, inverses }: &mut StoredImage| {
            let field = reducer.field;
            let outcome = if job.elements.iter().any(|&e| factors[e as usize].is_empty()) {
                Err(Error::UnluckyPrime)
            } else {
                self.blocks.lend(Grid::default, |block| {
                    (job.work)(Modulo { field, factors, block, inverses, exact })
                })
            };
            if factors.iter().map(Vec::len).sum::<usize>() > allowance {
                *factors = Vec::new();
            }
            match outcome {
                Err(Error::UnluckyPrime) => Ok((field, None)),
                outcome => Ok((field, Some(outcome?))),
            }
        };
        let (alone, mut results) = (context.on_one_thread(), Vec::new());
        let context = if job.threads == 1 { &alone } else { context };
        for group in self.images[places].chunks_mut(PRIMES_AT_ONCE * job.threads) {
            let shares = group.chunks_mut(group.len().div_ceil(job.threads));
            context.map(shares, |share| complete(share, job.elements, exact, context))?;
            // A task for each prime keeps a fast core from waiting for a slow one.
            results.extend(context.map(group, work)?);
        }
        Ok(results)
    }

    /// The primitive forms of the elements that the job makes, which are related
    /// and have the `learnt` images. `subject` describes the job.
    pub fn lift(
        &mut self,
        subject: impl FnOnce() -> Key,
        learnt: (LaneField, ElementResidues),
        job: &PrimeJob<ElementResidues>,
        context: &Context,
    ) -> Result<ExactElements> {
        let is_shared = context.keeps_records() && job.cost >= SHARED_COST;
        // A result that proves false is sought again from another prime.
        let key = is_shared.then(|| self.key(subject().and(&learnt.0.modulus()), job.elements));
        let (lifted, primes) = match key {
            Some(key) => context
                .remembered(|| key, |context| self.reconstruct(Some(key), learnt, job, context))?,
            None => self.reconstruct(None, learnt, job, context)?,
        };
        let bits = lifted.iter().map(|coefficients| Integer::height(coefficients)).max();
        Counter::Primes.raise_to(context, primes as u64);
        note_bits(context, None, bits.unwrap_or(0));
        Ok(lifted)
    }

    /// The elements, and how many primes they took.
    fn reconstruct(
        &mut self,
        key: Option<Key>,
        learnt: (LaneField, ElementResidues),
        job: &PrimeJob<ElementResidues>,
        context: &Context,
    ) -> Result<(ExactElements, usize)> {
        let groups = &[learnt.1.len()];
        let (first, mut learnt, mut tried) = (learnt.0.modulus(), Some(learnt), 0);
        let sample = |field: LaneField, vectors: Option<_>| {
            (
                (*field.field(), vectors.map(|vectors| lifting::Image { shape: (), vectors })),
                job.cost,
            )
        };
        let source = |count| {
            if let Some((field, vectors)) = learnt.take() {
                return Ok(vec![sample(field, Some(vectors))]);
            }
            tried += count;
            let images = match key {
                Some(key) => self.for_shared_primes(key, tried - count..tried, job, context)?,
                None => self.for_each_prime(tried - count..tried, job, context)?,
            };
            Ok(images
                .into_iter()
                .map(|(field, image)| sample(field, image.filter(|_| field.modulus() != first)))
                .collect())
        };
        let threads = job.threads * key.map_or(1, |_| context.ranks());
        let lifting = Lifting { threads, confirms: false, context };
        lifting.run(source, |(), residues| {
            Ok(residues.take_rational(groups, context)?.map(|lifted| (lifted, residues.primes())))
        })
    }
}

/// Gives the images the factors of `elements`, except where the prime kills a head.
fn complete(
    images: &mut [StoredImage],
    elements: &[Element],
    exact: &ExactElements,
    context: &Context,
) -> Result<()> {
    for image in images.iter_mut() {
        image.factors.resize(exact.len(), Vec::new());
        image.inverses.resize(exact.len(), 0);
    }
    for &element in elements {
        context.check()?;
        let all = images
            .iter_mut()
            .map(|image| (&mut image.reducer, &mut image.factors[element as usize]));
        let (mut reducers, places): (Vec<_>, Vec<_>) =
            all.filter(|(_, factors)| factors.is_empty()).unzip();
        if !places.is_empty() {
            let images = monic_images(&exact[element as usize], &mut reducers);
            places.into_iter().zip(images).for_each(|(place, image)| *place = image);
        }
    }
    Ok(())
}
