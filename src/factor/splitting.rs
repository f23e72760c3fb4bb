//! Splitting fields over Q, from the roots modulo a power of a prime that splits completely ([Yok97]).
//!
//! The field so far is known by its embeddings into the p-adic numbers, each of which is a tuple of roots. They
//! are one orbit of the Galois group. A factor over that field is known by its roots under each embedding. Factors
//! are split by what the orbit itself shows, and else by a norm. Only the defining polynomials and the roots are
//! ever written in the tower, by interpolation.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::univariate::finite::DegreeClasses;
use super::univariate::{hensel, integers};
use super::{Algebraic, NumberField, resultant};
use crate::arith::{
    BigPrimeField, FieldOps, Integer, Integers, PrimeField, Rational, Rationals, RingOps,
    is_prime_word,
};
use crate::context::{Context, seeded_by};
use crate::error::{Error, Result};
use crate::lifting::{fractions_modulo, word_fields};
use crate::linear::is_odd;
use crate::poly::{Poly, Univariates};

/// The elements of a tower are dense, which bounds the degree that memory allows.
const MAX_DEGREE: usize = 1_000_000;

/// For each embedding, the numbers of the roots of a factor.
type RootNumbers = Vec<Vec<usize>>;

struct FieldSplitter<'a> {
    f: &'a [Integer],
    /// Whether the Galois group is known to be the alternating one, whose orbits need no norm.
    is_alternating: bool,
    prime: PrimeField,
    /// The roots modulo the prime.
    residues: Vec<u64>,
    /// The degree of each floor of the tower.
    degrees: Vec<usize>,
    /// The values of the floors' roots. Those that agree on the lower floors are together.
    embeddings: Vec<Vec<usize>>,
    context: &'a Context,
}

fn check_degree(degree: usize) -> Result<()> {
    let cause = || format!("the splitting field has a degree above the limit of {MAX_DEGREE}");
    if degree > MAX_DEGREE { Err(Error::InvalidInput(cause())) } else { Ok(()) }
}

/// The splitting field and the roots of a primitive square-free polynomial with a positive leading coefficient.
pub(super) fn over_rationals(
    f: &[Integer],
    context: &Context,
) -> Result<(NumberField, Vec<Algebraic>)> {
    let (degree, factors) = (f.len() - 1, integers::irreducible_factors(f, context)?);
    // By Jordan's theorems, a primitive group with a transposition is the symmetric one, and with a 3-cycle it holds the
    // alternating one. A transitive group is primitive if it has a cycle that fixes just one root, or one of a prime
    // length above half the degree.
    let (mut is_primitive, mut has_cycle) = (false, [false; 2]);
    for prime in word_fields() {
        let ring = Univariates(&prime);
        let image = ring.monic(&ring.image(f));
        if image.len() < f.len() || !ring.is_squarefree(&image, context)? {
            continue;
        }
        let classes = DegreeClasses::new(&prime, &image, context)?;
        let cycles = classes.degrees().collect_vec();
        for (found, p) in has_cycle.iter_mut().zip([2, 3]) {
            *found |= cycles.iter().filter(|&length| length % p == 0).eq(&[p]);
        }
        let is_long = |&length: &usize| {
            length + 1 == degree || 2 * length > degree && is_prime_word(length as u64)
        };
        is_primitive |= factors.len() == 1 && cycles.iter().any(is_long);
        if is_primitive && has_cycle[0] {
            return of_symmetric_group(f, context);
        } else if cycles.len() == degree {
            let residues =
                classes.split(&prime, context)?.iter().map(|g| prime.neg(&g[0])).collect();
            let (degrees, embeddings) = (Vec::new(), vec![Vec::new()]);
            let is_alternating =
                is_primitive && has_cycle[1] && has_square_discriminant(f, context)?;
            return FieldSplitter {
                is_alternating,
                f,
                prime,
                residues,
                degrees,
                embeddings,
                context,
            }
            .split(&factors);
        }
    }
    unreachable!("infinitely many primes split completely")
}

fn has_square_discriminant(f: &[Integer], context: &Context) -> Result<bool> {
    let (sparse, degree) = (Poly::from_dense(1, 0, f, &Integers), f.len() - 1);
    let product = resultant(&sparse, &sparse.derivative(0, &Integers), 0, context)?;
    let sign = Integer::from(if degree % 4 < 2 { 1 } else { -1 });
    let discriminant = &product.coefficients()[0] / &f[degree] * sign;
    Ok(discriminant.isqrt().pow(2) == discriminant)
}

/// The splitting field where each root leaves an irreducible cofactor.
fn of_symmetric_group(f: &[Integer], context: &Context) -> Result<(NumberField, Vec<Algebraic>)> {
    check_degree((1..f.len()).fold(1, usize::saturating_mul))?;
    let (mut field, mut roots) = (NumberField::new(Rationals), Vec::new());
    let mut rest = field.monic(&Univariates(&field).image(f), context)?;
    while rest.len() > 2 {
        context.spend((1000 * field.dimension() * rest.len()) as u64)?;
        field = field.extended(rest.clone());
        let (ring, root) = (Univariates(&field), field.generator());
        rest = ring.quotient(&rest, &ring.linear(&root));
        roots.push(root);
    }
    roots.push(field.neg(&rest[0]));
    Ok((field, roots))
}

impl FieldSplitter<'_> {
    fn split(mut self, over_q: &[Vec<Integer>]) -> Result<(NumberField, Vec<Algebraic>)> {
        let ring = Univariates(&self.prime);
        let roots_of = |g: &Vec<Integer>| {
            vec![
                self.residues.iter().positions(|r| ring.evaluate(&ring.image(g), r) == 0).collect(),
            ]
        };
        let mut factors: Vec<RootNumbers> = over_q.iter().map(roots_of).collect();
        let (mut field, mut roots) = (NumberField::new(Rationals), Vec::new());
        loop {
            for linear in factors.extract_if(.., |factor| factor[0].len() == 1) {
                roots.push(field.neg(&self.written_out(&linear, &field)?[0]));
            }
            let Some(lowest) = factors.iter().position_min_by_key(|factor| factor[0].len()) else {
                return Ok((field, roots));
            };
            let adjoined = factors[lowest].clone();
            check_degree(field.dimension() * adjoined[0].len())?;
            field = field.extended(self.written_out(&adjoined, &field)?);
            roots.push(field.generator());
            self.degrees.push(adjoined[0].len());
            let pairs = || {
                adjoined.iter().enumerate().flat_map(|(e, own)| own.iter().map(move |&r| (e, r)))
            };
            self.embeddings =
                pairs().map(|(e, r)| [&self.embeddings[e][..], &[r]].concat()).collect();
            for factor in std::mem::take(&mut factors) {
                let without = |(e, r): (usize, usize)| {
                    factor[e].iter().copied().filter(|&other| other != r).collect()
                };
                let factor: RootNumbers = pairs().map(without).collect();
                if self.is_alternating {
                    factors.extend(self.by_parity(&factor)?);
                    continue;
                }
                for part in self.by_exchanges(&factor)? {
                    factors.extend(if part[0].len() == 1 {
                        vec![part]
                    } else {
                        self.by_norm(&part)?
                    });
                }
            }
        }
    }

    /// The parts of a factor on which a function of the embedding and the root is constant. The Galois group must
    /// keep that function.
    fn parts<T: Ord>(
        &self,
        factor: &RootNumbers,
        label: impl Fn(usize, usize) -> T,
    ) -> Result<Vec<RootNumbers>> {
        let mut parts = BTreeMap::<T, RootNumbers>::new();
        for (e, roots) in factor.iter().enumerate() {
            self.context.spend(300 * roots.len() as u64)?;
            for &root in roots {
                parts.entry(label(e, root)).or_insert_with(|| vec![Vec::new(); factor.len()])[e]
                    .push(root);
            }
        }
        debug_assert!(parts.values().all(|part| part.iter().map(Vec::len).all_equal()));
        Ok(parts.into_values().collect())
    }

    /// Under the alternating group, only the last two roots part: by the sign of the permutation that each completes.
    fn by_parity(&self, factor: &RootNumbers) -> Result<Vec<RootNumbers>> {
        self.parts(factor, |e, root| {
            let other = factor[e].iter().copied().filter(|&other| other != root).exactly_one();
            other.is_ok_and(|other| is_odd(&[&self.embeddings[e][..], &[root, other]].concat()))
        })
    }

    /// Tells roots apart by the places of an embedding in which they can stand and give an embedding again.
    fn by_exchanges(&self, factor: &RootNumbers) -> Result<Vec<RootNumbers>> {
        let orbit: FxHashSet<_> = self.embeddings.iter().collect();
        self.parts(factor, |e, root| {
            let fits = |place: usize| {
                let mut exchanged = self.embeddings[e].clone();
                exchanged[place] = root;
                orbit.contains(&exchanged)
            };
            (0..self.degrees.len()).map(fits).collect_vec()
        })
    }

    /// The irreducible factors, which correspond to those over Q of a square-free norm ([Tra76]).
    fn by_norm(&self, factor: &RootNumbers) -> Result<Vec<RootNumbers>> {
        let (mut random, prime) = (seeded_by(factor), &self.prime);
        let pairs =
            || factor.iter().enumerate().flat_map(|(e, own)| own.iter().map(move |&r| (e, r)));
        let residues = self.residues.iter().map(|&r| Integer::from(r)).collect_vec();
        for range in (2i64..).map(|attempt| attempt * attempt) {
            self.context.check()?;
            let weights = self.degrees.iter().map(|_| random.i64(-range..=range)).collect_vec();
            // An algebraic integer that is to tell all pairs apart.
            let value = |e: usize, root: usize, roots: &[Integer]| {
                let terms = self.embeddings[e].iter().zip(&weights);
                let shift: Integer = terms.map(|(&r, &w)| &roots[r] * Integer::from(w)).sum();
                (shift + &roots[root]) * &self.f[self.f.len() - 1]
            };
            let residue = |e, root| prime.embed(&value(e, root, &residues));
            if !pairs().map(|(e, root)| residue(e, root)).all_unique() {
                continue;
            }
            let size = self.root_bits()
                + Integer::from(2 + weights.iter().map(|w| w.abs()).sum::<i64>()).bits();
            let (modulus, roots) = self.lifted(pairs().count() as u64 * size + 2)?;
            let lifted = &BigPrimeField::new(modulus.clone());
            let ring = Univariates(lifted);
            let linear =
                pairs().map(|(e, root)| ring.linear(&lifted.embed(&value(e, root, &roots))));
            let mut products = linear.collect_vec();
            while products.len() > 1 {
                let product = |pair: &[Vec<Integer>]| {
                    self.context.spend(ring.work(&pair[0], &pair[0])).map(|()| ring.product(pair))
                };
                products = products.chunks(2).map(product).try_collect()?;
            }
            let norm = products[0].iter().map(|c| c.symmetric_modulo(&modulus)).collect_vec();
            let ring = Univariates(prime);
            let images = integers::irreducible_factors(&norm, self.context)?;
            let images = images.iter().map(|g| ring.image(g)).collect_vec();
            return self.parts(factor, |e, root| {
                images.iter().position(|g| ring.evaluate(g, &residue(e, root)) == 0)
            });
        }
        unreachable!("nearly all weights tell the pairs apart")
    }

    /// A bound on the bits of the leading coefficient times any complex root, or times 1 (Fujiwara's bound).
    fn root_bits(&self) -> u64 {
        let lead = self.f[self.f.len() - 1].bits();
        let size = |(gap, c): (u64, &Integer)| (c.bits() + 1).saturating_sub(lead).div_ceil(gap);
        lead + 1 + (1..).zip(self.f.iter().rev().skip(1)).map(size).max().unwrap_or(0)
    }

    /// A power of the prime with more than so many `bits`, and the roots modulo it.
    fn lifted(&self, bits: u64) -> Result<(Integer, Vec<Integer>)> {
        let exponent = (bits / u64::from(self.prime.modulus().ilog2()) + 1) as u32;
        let linear = self.residues.iter().map(|r| Univariates(&self.prime).linear(r)).collect_vec();
        let factors = hensel::lift(self.f, &self.prime, &linear, exponent, self.context)?;
        let modulus = self.prime.characteristic().pow(exponent);
        let roots = factors.iter().map(|g| (-&g[0]).modulo(&modulus)).collect();
        Ok((modulus, roots))
    }

    /// The monic polynomial of a factor, over the `field` so far.
    ///
    /// A candidate `N/d` for a coefficient `c` makes `N - d*c` a multiple of the modulus under each embedding. With
    /// a power of the leading coefficient that is an algebraic integer, and so is zero if all its conjugates are
    /// smaller than the modulus.
    fn written_out(&self, factor: &RootNumbers, field: &NumberField) -> Result<Vec<Algebraic>> {
        let degree = (self.degrees.iter().sum::<usize>() + factor[0].len()) as u64;
        let margin = degree * (self.root_bits() + 1) + u64::from(factor.len().ilog2()) + 4;
        let mut bits = margin + 128;
        loop {
            let (modulus, roots) = self.lifted(bits)?;
            let lifted = &BigPrimeField::new(modulus.clone());
            let values = factor.iter().map(|own| vanishing(lifted, own.iter().map(|&r| &roots[r])));
            let coordinates = self.interpolated(values.collect(), lifted, &roots)?;
            if let Some((numerators, denominator)) =
                fractions_modulo(&coordinates, &modulus, self.context)?
                && Integer::height(&numerators).max(denominator.bits()) + margin < modulus.bits()
            {
                let fraction = |c| Rational::new(c, denominator.clone());
                return Ok(field.unflatten(&numerators.into_iter().map(fraction).collect_vec()));
            }
            bits *= 2;
        }
    }

    /// The coordinates of some elements, one after another, from their `values` under each embedding. Lagrange's
    /// formula takes off one floor at a time.
    fn interpolated(
        &self,
        mut values: Vec<Vec<Integer>>,
        lifted: &BigPrimeField,
        roots: &[Integer],
    ) -> Result<Vec<Integer>> {
        let ring = Univariates(lifted);
        for (floor, &degree) in self.degrees.iter().enumerate().rev() {
            let stride = self.embeddings.len() / values.len();
            let below = |(values, embeddings): (&[Vec<Integer>], &[Vec<usize>])| {
                let points = embeddings.iter().step_by(stride).map(|e| &roots[e[floor]]);
                let all = vanishing(lifted, points.clone());
                let mut sums = vec![Integer::ZERO; values[0].len() * degree];
                for (point, values) in points.zip(values) {
                    self.context.spend(sums.len() as u64 * lifted.product_work([point, point]))?;
                    let others = ring.quotient(&all, &ring.linear(point));
                    let scale =
                        lifted.inv(&ring.evaluate(&others, point)).ok_or(Error::UnluckyPrime)?;
                    let terms = values.iter().cartesian_product(ring.scale(&others, &scale));
                    sums.iter_mut().zip(terms).for_each(|(sum, (a, b))| sum.add_product(a, &b));
                }
                Ok(sums.iter().map(|sum| lifted.embed(sum)).collect())
            };
            let nodes = values.chunks(degree).zip(self.embeddings.chunks(degree * stride));
            values = nodes.map(below).collect::<Result<_>>()?;
        }
        Ok(values.swap_remove(0))
    }
}

/// The monic polynomial with these roots.
fn vanishing<'a>(lifted: &BigPrimeField, roots: impl Iterator<Item = &'a Integer>) -> Vec<Integer> {
    let ring = Univariates(lifted);
    ring.product(&roots.map(|root| ring.linear(root)).collect_vec())
}
