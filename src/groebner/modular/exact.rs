//! Proves that the rows of a matrix over Q are combinations of its pivots, without long arithmetic.
//!
//! For a monic row `s` and primitive pivots `a_r`, we show integers `D` and `X_r` with
//!
//! ```text
//! D*s = sum(X_r * a_r).
//! ```
//!
//! Reducing `s` modulo a prime gives the `X_r/D` modulo that prime, and shows that the equation
//! holds there. `D` is guessed from a few random sums of the multipliers. We then *define* `X_r` by
//! Chinese remaindering from the first primes, with product `M`, which bounds it. It is never built:
//! its residues modulo the other primes are linear in those modulo the first ones (base extension,
//! [SK89]), and are compared with the multipliers found there. Now the equation holds modulo all
//! the primes, whose product exceeds the bound on both its sides; so it holds in Z.
//!
//! Chance only affects how soon this succeeds. The conclusion is certain.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::recipe::Recipe;
use super::store::{Modulo, PrimeJob, Store};
use crate::arith::lanes::{FactorSource, Grid, LANES, LaneField, SumRange, Sums, is_zero};
use crate::arith::{CrtBasis, Integer, RingOps};
use crate::context::{Context, Key, Random, seeded_by};
use crate::error::Result;
use crate::groebner::f4::{BLOCK, Row};
use crate::lifting::{Primes, ScaledResidues, extension_agrees, fractions};

/// How many random sums the denominator is guessed from.
const PROBES: usize = 6;

/// How many lines are summed for all probes while they are in cache.
const PROBED_AT_ONCE: usize = 256;

/// Small primes drop out of a random sum's denominator too easily, so it is multiplied by this.
const SMALL_FACTORS: i64 = 64 * 27 * 5 * 7;

/// The most multipliers, over all primes, that a batch of rows should store.
const STORE: usize = 1 << 27;

/// The multipliers of a batch of rows modulo one prime: one line for each pivot, as negated factors.
struct MultiplierImage {
    field: LaneField,
    multipliers: Grid,
    /// The number 1 and then the random sums, as negated factors too.
    probes: Vec<u32>,
}

/// The proof for one batch of rows.
struct BatchProof<'a> {
    recipe: &'a Recipe,
    store: &'a mut Store,
    /// How many of the store's primes it has tried.
    tried: usize,
    random: Random,
    context: &'a Context,
}

/// Whether all rows reduce to zero over Q.
pub fn reduces_to_zero(recipe: &Recipe, store: &mut Store, context: &Context) -> Result<bool> {
    let mut prover = Prover::new(recipe, store);
    if !context.keeps_records() {
        return prover.prove(&recipe.rows, context);
    }
    let (parts, keys) = prover.parts();
    let verdicts =
        context.share(&keys, 1, &mut |some, context| prover.verdicts(&parts[some], context))?;
    let all: u64 = verdicts.iter().map(|verdict| verdict.1).sum();
    context.inherit(all.saturating_sub(prover.work))?;
    context.spend(prover.work)?;
    Ok(verdicts.iter().all(|verdict| verdict.0))
}

/// Proves the rows that no other rank has claimed, for [`reduces_to_zero`] to find. False if one of
/// those does not reduce to zero.
pub fn help_to_reduce(recipe: &Recipe, store: &mut Store, context: &Context) -> Result<bool> {
    let mut prover = Prover::new(recipe, store);
    let (parts, keys) = prover.parts();
    context
        .work_on_unclaimed(&keys, 1, &mut |some, context| prover.verdicts(&parts[some], context))?;
    context.spend(prover.work)?;
    Ok(!prover.has_failed)
}

/// The proof of some rows after others. Neighbouring rows reach the same pivots, often few of all, and
/// have much the same `D`.
struct Prover<'a> {
    recipe: &'a Recipe,
    store: &'a mut Store,
    denominator: Integer,
    heads: FxHashSet<Integer>,
    /// How many rows the next batch has.
    width: usize,
    has_failed: bool,
    /// The work of the verdicts that were reached in this process.
    work: u64,
}

impl<'a> Prover<'a> {
    fn new(recipe: &'a Recipe, store: &'a mut Store) -> Self {
        // The first batch has to find `D`, which takes up to twice the primes; so that one is narrow.
        let width = if recipe.rows.len() <= 2 * LANES { 2 * LANES } else { LANES };
        Self {
            recipe,
            store,
            denominator: SMALL_FACTORS.into(),
            heads: FxHashSet::default(),
            width,
            has_failed: false,
            work: 0,
        }
    }

    /// The rows in the parts that are recorded and shared out, and their keys.
    fn parts(&self) -> (Vec<&'a [Row]>, Vec<Key>) {
        let (first, rest) = self.recipe.rows.split_at(self.width.min(self.recipe.rows.len()));
        let parts = std::iter::once(first).chain(rest.chunks(BLOCK)).collect_vec();
        let key = self.store.key(self.recipe.key, &self.recipe.elements);
        let keys = (0..parts.len()).map(|part| key.and(&("proof", part))).collect();
        (parts, keys)
    }

    /// For each part, whether it and those before it reduce to zero; and the work.
    fn verdicts(&mut self, parts: &[&[Row]], context: &Context) -> Result<Vec<(bool, u64)>> {
        let verdict = |rows: &&[Row]| {
            let verdict = context.tallied(|context| self.prove(rows, context))?;
            self.work += verdict.1;
            Ok(verdict)
        };
        parts.iter().map(verdict).collect()
    }

    fn prove(&mut self, mut rest: &[Row], context: &Context) -> Result<bool> {
        while !rest.is_empty() && !self.has_failed {
            let rows;
            (rows, rest) = rest.split_at(self.width.min(rest.len()));
            let (recipe, denominator) = (&self.recipe.part(rows), &mut self.denominator);
            // The rows' heads make `D*s` integral. The pivots' heads nearly always divide `D`, and each
            // bit of it that is known spares a bit of primes.
            for &element in &recipe.elements {
                let head = &self.store.exact()[element as usize][0];
                if self.heads.insert(head.clone()) {
                    *denominator = denominator.lcm(head);
                }
            }
            let batch = BatchProof {
                recipe,
                store: self.store,
                tried: 0,
                random: seeded_by(denominator),
                context,
            };
            let Some(used) = batch.prove(denominator)? else {
                self.has_failed = true;
                break;
            };
            context.spend(
                used as u64
                    * (2 * recipe.work() + (used * recipe.pivots.len() * rows.len() / 16) as u64),
            )?;
            self.width =
                (STORE / (used * recipe.pivots.len()).max(1)).clamp(LANES, BLOCK) / LANES * LANES;
        }
        Ok(!self.has_failed)
    }
}

/// How many primes it takes for their product to exceed `2^bits`.
fn primes_for(bits: u64) -> usize {
    bits.div_ceil(Primes::BITS) as usize
}

impl BatchProof<'_> {
    /// The number of primes that proved the rows to reduce to zero; none if they do not. `last`
    /// is a multiple of the rows' heads, and becomes this batch's `D`, which is a multiple of it.
    fn prove(mut self, last: &mut Integer) -> Result<Option<usize>> {
        let (rows, exact) = (&self.recipe.rows, self.store.exact());
        let coefficients = |row: &Row| &exact[row.element as usize];
        let pivots = self.recipe.pivots.iter().map(|pivot| pivot.1 as usize);
        let pivots = pivots.sorted_unstable().dedup().map(|element| &exact[element]);
        let pivot_height = pivots.map(|pivot| Integer::height(pivot)).max().unwrap_or(0);
        let mut hint = last.clone();
        let row_height = rows
            .iter()
            .map(|row| Integer::height(coefficients(row)) + 1 - coefficients(row)[0].bits())
            .max()
            .unwrap_or(0);
        let (mut images, mut crt, mut slack) = (Vec::new(), CrtBasis::default(), 16);
        let mut wanted = primes_for(hint.bits());
        loop {
            let weights = self.weights();
            self.probe_again(&mut images, &weights)?;
            let mut numerators = loop {
                if !self.extend(&mut images, wanted, &weights)? {
                    return Ok(None);
                }
                let (fields, probes): (Vec<_>, Vec<_>) =
                    images.iter().map(|image| (*image.field.field(), &image.probes)).unzip();
                crt.extend_to(&fields);
                if let Some(found) = fractions(&crt, &probes, &hint) {
                    break found;
                }
                wanted = images.len() + 1 + images.len() / 10;
            };
            let denominator = numerators.swap_remove(0);
            // |X_r| <= defining*M, so |sum(X_r * a_r)| < M * 2^(height + counts); |D*s| < 2^left.
            let defining = primes_for(Integer::height(&numerators) + slack);
            let counts = Integer::from(defining * self.recipe.pivots.len()).bits();
            let left = denominator.bits() + row_height;
            wanted = (defining + primes_for(pivot_height + counts + 1)).max(primes_for(left + 1));
            if !self.extend(&mut images, wanted, &weights)? {
                return Ok(None);
            }
            if self.extension_agrees(&images[..wanted], defining, &denominator)? {
                *last = denominator;
                return Ok(Some(wanted));
            }
            (hint, slack) = (denominator, 2 * slack);
        }
    }

    /// For each probe, small random weights for the pivots and then for the lanes.
    fn weights(&mut self) -> Vec<u32> {
        let count = PROBES * (self.recipe.pivots.len() + BLOCK);
        std::iter::repeat_with(|| self.random.u8(..).into()).take(count).collect()
    }

    /// Solves modulo more primes until there are `wanted`. False if a remainder is not zero.
    fn extend(
        &mut self,
        images: &mut Vec<MultiplierImage>,
        wanted: usize,
        weights: &[u32],
    ) -> Result<bool> {
        let (recipe, context) = (self.recipe, self.context);
        let solve = |modulo: Modulo| {
            let (field, multipliers) = (modulo.field, multipliers(recipe, modulo, context)?);
            Ok(multipliers.map(|multipliers| {
                MultiplierImage { field, multipliers, probes: Vec::new() }.probed(weights)
            }))
        };
        while images.len() < wanted {
            let threads = recipe.threads(context);
            let batch = self.tried..self.tried + (wanted - images.len()).next_multiple_of(threads);
            self.tried = batch.end;
            let job = PrimeJob { elements: &recipe.elements, threads, cost: 0, work: &solve };
            for image in self
                .store
                .for_each_prime(batch, &job, context)?
                .into_iter()
                .filter_map(|sample| sample.1)
            {
                let Some(image) = image else { return Ok(false) };
                images.push(image);
            }
        }
        Ok(true)
    }

    fn probe_again(&self, images: &mut Vec<MultiplierImage>, weights: &[u32]) -> Result<()> {
        *images = self.context.map(std::mem::take(images), |image| Ok(image.probed(weights)))?;
        Ok(())
    }

    /// Whether the integers that are `denominator` times the multipliers modulo the first
    /// `defining` primes, and near zero, are that modulo the other primes as well.
    fn extension_agrees(
        &self,
        images: &[MultiplierImage],
        defining: usize,
        denominator: &Integer,
    ) -> Result<bool> {
        let scaled =
            images.iter().map(|MultiplierImage { field: lanes, multipliers, .. }| ScaledResidues {
                field: *lanes,
                entries: &multipliers.entries()[..self.recipe.pivots.len() * multipliers.width()],
                scale: lanes
                    .field()
                    .mul(&lanes.field().embed(denominator), &lanes.value_of_negated(1)),
            });
        extension_agrees(&scaled.collect_vec(), defining, self.context)
    }
}

/// The multipliers of the primitive pivots in the monic rows; none if a remainder is not zero.
fn multipliers(recipe: &Recipe, mut modulo: Modulo, context: &Context) -> Result<Option<Grid>> {
    let (lanes, rows) = (modulo.field, &recipe.rows);

    let mut multipliers = Grid::new(recipe.pivots.len() + PROBES, rows.len());
    recipe.reduce(&lanes, modulo.factors, rows, modulo.block, context)?;
    let mut leads = recipe.pivots.iter().enumerate().peekable();
    for column in 0..recipe.columns() {
        match leads.next_if(|(_, pivot)| pivot.0 as usize == column) {
            Some((line, _)) => multipliers[line].copy_from_slice(&modulo.block[column]),
            None if is_zero(&modulo.block[column]) => {}
            None => return Ok(None),
        }
    }
    // Neighbouring pivots are often multiples of one element.
    let (width, mut rest) = (multipliers.width(), multipliers.entries_mut());
    for run in recipe.pivots.chunk_by(|a, b| a.1 == b.1) {
        let lines;
        (lines, rest) = rest.split_at_mut(run.len() * width);
        lanes.scale(lines, modulo.head_inverse(run[0].1)?);
    }
    Ok(Some(multipliers))
}

impl MultiplierImage {
    /// Takes sums of all multipliers, with integer weights that are the same for each prime.
    fn probed(mut self, weights: &[u32]) -> Self {
        let pivots = self.multipliers.rows() - PROBES;
        let probes = (pivots..).zip(weights.chunks(pivots + BLOCK));
        probes.clone().for_each(|(line, _)| self.multipliers[line].fill(0));
        let sources: [u16; PROBED_AT_ONCE] = std::array::from_fn(|source| source as u16);
        // Taken as they are, the factors stand for the weights over the radix; `factor` undoes that.
        for base in (0..pivots).step_by(PROBED_AT_ONCE) {
            let end = PROBED_AT_ONCE.min(pivots - base) as u32;
            for (line, weights) in probes.clone() {
                let segments = &[SumRange { target: line as u32, end }];
                let factors = FactorSource::ByTerm(&weights[base..]);
                self.field.accumulate(
                    &mut self.multipliers,
                    Sums { segments, base, sources: &sources, factors },
                );
            }
        }
        let across = |(line, weights): (usize, &[u32])| {
            let terms = self.multipliers[line].iter().zip(&weights[pivots..]);
            let sum = terms.map(|(&entry, &weight)| u64::from(entry) * u64::from(weight)).sum();
            self.field.factor(self.field.field().reduce(sum))
        };
        self.probes =
            std::iter::once(self.field.negated_factor(1)).chain(probes.map(across)).collect();
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::groebner::f4::MacaulayMatrix;
    use crate::groebner::input::{Input, store};
    use crate::groebner::pairs::Pairs;
    use crate::poly::tests::system;
    use crate::poly::{Field, MonomialOrder, Ring};

    #[test]
    fn it_sees_an_error_that_many_primes_miss() {
        let (primes, context) = (Primes::below(1 << 29), &Context::default());
        let product: Integer =
            primes.clone().take(30).map(|field| field.characteristic()).product();
        let polynomials = &system("xy", &format!("3*x+y,3*x^2+{}*x*y", product + Integer::ONE));
        let ring = &Ring::new(Field::Rationals, MonomialOrder::grevlex(2));
        let verdict = Input { ring, polynomials, context }.in_engine(|mut basis, coefficients| {
            basis.activate(0);
            let mut queue = Pairs::default();
            queue.add_generators(&basis, [1]);
            let batch = queue.take_lowest_degree(&basis).unwrap();
            let recipe = Recipe::of_whole(
                &mut MacaulayMatrix::of_pairs(&mut basis, &batch, context)?,
                context,
            )?;
            reduces_to_zero(&recipe, &mut store(coefficients, Some(primes.clone())), context)
        });
        assert_eq!(verdict, Ok(false));
    }
}
