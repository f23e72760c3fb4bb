//! The multi-modular driver: from images modulo more and more primes to a result over Q.
//!
//! A caller supplies two things. Its *source* gives the image modulo each prime: some vectors of
//! residues, and their *shape*, such as the monomials that they are coefficients of. Its
//! *conclusion* looks at the [`Residues`] gathered for one shape, and either returns the result or
//! waits for more primes. Unlucky primes show in a shape of their own, whose residues never come
//! to a conclusion.
//!
//! Images are made side by side on all threads but taken up one by one, so the primes that a result
//! rests on do not depend on the number of threads. Nor does the work: an image is made in a context of its
//! own, whose work is counted when it is taken up.

mod extension;
mod fractions;
mod functions;
mod primes;
mod residues;
mod trials;

use std::collections::VecDeque;
use std::hash::Hash;
use std::ops::Range;

pub use extension::{ScaledResidues, extension_agrees};
pub use fractions::{fractions, fractions_modulo};
pub use functions::{BlackBox, InterpolationPlan, Values};
pub use primes::{Primes, until_lucky, word_fields};
pub use residues::Residues;
use rustc_hash::FxHashMap;
#[cfg(test)]
pub use trials::Trials;
pub use trials::{Claim, Rigour, TrialField, log_monomials};

use crate::arith::PrimeField;
use crate::context::{Context, Key, Record};
use crate::error::{Error, Result};
use crate::poly::Poly;

/// The most images that wait to be taken up, unless more are made at once.
const BATCH: usize = 64;

/// Something modulo a prime below 2^32.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Image<S> {
    pub shape: S,
    /// Within one shape, their number and lengths are fixed.
    pub vectors: Vec<Vec<u32>>,
}

impl<S> Image<S> {
    pub fn new(shape: S, vectors: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Self {
        let narrowed = |vector: &[u64]| vector.iter().map(|&residue| residue as u32).collect();
        Self { shape, vectors: vectors.into_iter().map(|v| narrowed(v.as_ref())).collect() }
    }
}

/// The monomials of some polynomials.
pub type Supports = Vec<Poly<()>>;

impl Image<Supports> {
    /// A prime that divides a coefficient gives another shape, and so goes unused.
    pub fn of_polynomials(polynomials: &[Poly<u64>]) -> Self {
        let supports = polynomials.iter().map(|f| f.map_nonzero(|_| ())).collect();
        Self::new(supports, polynomials.iter().map(Poly::coefficients))
    }
}

/// A prime, with its image unless it is plainly unlucky.
pub type PrimeSample<S> = (PrimeField, Option<Image<S>>);

/// How the driver is to run.
#[derive(Clone, Copy)]
pub struct Lifting<'a> {
    /// How many images it pays to make at once.
    pub threads: usize,
    /// Whether a reconstructed vector is held against all later images. A proof by a bound on the
    /// height needs this; a candidate that is checked by other means does not.
    pub confirms: bool,
    pub context: &'a Context,
}

impl<'a> Lifting<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { threads: context.threads(), confirms: true, context }
    }

    /// The first conclusion from the images modulo `primes`.
    pub fn by_primes<S: Hash + Eq + Clone + Send + Record, T>(
        self,
        primes: impl Iterator<Item = PrimeField>,
        image: impl Fn(&PrimeField, &Context) -> Result<Option<Image<S>>> + Sync,
        conclude: impl FnMut(&S, &mut Residues) -> Result<Option<T>>,
    ) -> Result<T> {
        self.by_batches(
            None,
            (primes, 1),
            |fields, context| Ok(vec![image(&fields[0], context)?]),
            conclude,
        )
    }

    /// As [`Self::by_primes`], for images that depend on nothing but `subject` and the prime. So they
    /// can be kept in a checkpoint, and made by other ranks.
    pub fn by_shared_primes<S: Hash + Eq + Clone + Send + Record, T>(
        self,
        subject: &impl Hash,
        primes: impl Iterator<Item = PrimeField>,
        image: impl Fn(&PrimeField, &Context) -> Result<Option<Image<S>>> + Sync,
        conclude: impl FnMut(&S, &mut Residues) -> Result<Option<T>>,
    ) -> Result<T> {
        let subject = self.context.keeps_records().then(|| Key::of(subject));
        self.by_batches(
            subject,
            (primes, 1),
            |fields, context| Ok(vec![image(&fields[0], context)?]),
            conclude,
        )
    }

    /// As [`Self::by_shared_primes`], where up to `width` images are made at once. Without a
    /// `subject` they are not recorded.
    pub fn by_batches<S: Hash + Eq + Clone + Send + Record, T>(
        self,
        subject: Option<Key>,
        (mut primes, width): (impl Iterator<Item = PrimeField>, usize),
        images: impl Fn(&[PrimeField], &Context) -> Result<Vec<Option<Image<S>>>> + Sync,
        conclude: impl FnMut(&S, &mut Residues) -> Result<Option<T>>,
    ) -> Result<T> {
        let at_once = self.threads * width;
        let source = |count| {
            let fields: Vec<_> = primes.by_ref().take(count).collect();
            let make = &mut |places: Range<usize>, context: &Context| {
                let batch = |fields: &[PrimeField]| {
                    let (images, work) =
                        context.uncounted().tallied(|context| images(fields, context))?;
                    let each = work / fields.len() as u64;
                    Ok(images.into_iter().map(move |image| (image, each)))
                };
                Ok(context
                    .map(fields[places].chunks(width), batch)?
                    .into_iter()
                    .flatten()
                    .collect())
            };
            let images = match subject {
                None => make(0..fields.len(), self.context)?,
                Some(subject) => {
                    let keys: Vec<_> = fields
                        .iter()
                        .map(|field| subject.and(&("image", field.modulus())))
                        .collect();
                    self.context.share(&keys, at_once, make)?
                }
            };
            Ok(fields
                .into_iter()
                .zip(images)
                .map(|(field, (image, work))| ((field, image), work))
                .collect())
        };
        Self { threads: at_once * subject.map_or(1, |_| self.context.ranks()), ..self }
            .run(source, conclude)
    }

    /// The first conclusion from `samples` that are made one after another, if they lead to one.
    pub fn in_turn<S: Hash + Eq + Clone, T>(
        self,
        mut samples: impl Iterator<Item = Result<PrimeSample<S>>>,
        conclude: impl FnMut(&S, &mut Residues) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        match (Self { threads: 1, ..self }).run(
            |count| samples.by_ref().take(count).map(|sample| Ok((sample?, 0))).collect(),
            conclude,
        ) {
            Err(Error::UnluckyPrime) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The first conclusion from a `source` that gives so many more samples on each call, each with its work. Fails with
    /// [`Error::UnluckyPrime`] if the source runs dry, or if most primes have no image.
    pub fn run<S: Hash + Eq + Clone, T>(
        self,
        mut source: impl FnMut(usize) -> Result<Vec<(PrimeSample<S>, u64)>>,
        mut conclude: impl FnMut(&S, &mut Residues) -> Result<Option<T>>,
    ) -> Result<T> {
        let (mut by_shape, mut waiting) = (FxHashMap::default(), VecDeque::new());
        let (mut lacking, mut majority) = (1, 3);
        while majority > 0 {
            if waiting.is_empty() {
                let count = usize::min(lacking, BATCH.max(self.threads));
                waiting.extend(source(count.next_multiple_of(self.threads))?);
            }
            let Some(((field, image), work)) = waiting.pop_front() else { break };
            self.context.spend(work)?;
            majority += if image.is_some() { 1 } else { -1 };
            let Some(Image { shape, vectors }) = image else { continue };
            let residues =
                by_shape.entry(shape.clone()).or_insert_with(|| Residues::new(self.confirms));
            residues.work += work;
            if residues.push(field, vectors)
                && let Some(result) = conclude(&shape, residues)?
            {
                return Ok(result);
            }
            lacking = residues.lacking();
        }
        Err(Error::UnluckyPrime)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::{DenseRing, Integer, RingOps, make_primitive};

    /// The vector that the driver finds, and how many bits of primes it took up.
    fn lifted(vector: &[Integer], unlucky: usize, threads: usize) -> Result<(Vec<Integer>, u64)> {
        let (context, first) = (&Context::new(threads), Primes::seeded_by(&0).nth(unlucky));
        let image = |field: &PrimeField, _: &Context| {
            let is_unlucky = first.is_some_and(|first| field.modulus() > first.modulus());
            let wrong = || vec![1, field.modulus() / 3 * 2 % 1009 + field.modulus() / 7];
            let residues = if is_unlucky { wrong() } else { field.embed_all(vector) };
            Ok((field.embed(&vector[0]) != 0).then(|| Image::new(is_unlucky, [residues])))
        };
        Lifting::new(context).by_primes(Primes::seeded_by(&0), image, |_, residues| {
            Ok(residues.rational(context)?.map(|found| found[0].to_vec()))
                .map(|found| found.map(|found| (found, residues.bits())))
        })
    }

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn a_vector_comes_back_whatever_the_threads_and_the_first_primes(
            words in prop::collection::vec(prop::collection::vec(1..u64::MAX, 1..9), 1..9),
            unlucky in 0usize..5,
        ) {
            let mut vector: Vec<_> = words.iter().map(|words| Integer::from_words(words)).collect();
            vector.push(Integer::from(-7));
            make_primitive(&mut vector);
            let alone = lifted(&vector, unlucky, 1)?;
            prop_assert_eq!(&alone.0, &vector);
            prop_assert_eq!(lifted(&vector, unlucky, 3)?, alone);
        }
    }

    #[test]
    fn a_false_reconstruction_gives_way_to_later_images() {
        let product: Integer = Primes::seeded_by(&0).take(6).map(|p| p.characteristic()).product();
        let (vector, context) = ([Integer::ONE, product + Integer::ONE], &Context::default());
        let image =
            |field: &PrimeField, _: &Context| Ok(Some(Image::new((), [field.embed_all(&vector)])));
        let mut seen = Vec::new();
        let found =
            Lifting::new(context).by_primes(Primes::seeded_by(&0), image, |(), residues| {
                let found = residues.rational(context)?.map(|found| found[0].to_vec());
                seen.extend(found.clone());
                Ok(found.filter(|_| residues.exceeds(400)))
            });
        assert_eq!((&seen[0][..], found), (&[Integer::ONE; 2][..], Ok(vector.to_vec())));
    }

    #[test]
    fn it_gives_up_when_primes_keep_failing() {
        let context = &Context::default();
        let nothing = |_: &PrimeField, _: &Context| Ok(None::<Image<()>>);
        let outcome = Lifting::new(context).by_primes(word_fields(), nothing, |_, _| Ok(Some(())));
        assert_eq!(outcome, Err(Error::UnluckyPrime));
    }
}
