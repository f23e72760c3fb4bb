//! A whole run of F4, learnt modulo one prime and replayed.

use super::certificate::help_to_reduce;
use super::step::Step;
use super::store::{Job, Modulo, Store};
use super::{Exact, Residues, reduces_to_zero};
use crate::arith::Integer;
use crate::arith::lanes::{Grid, LaneField};

use crate::context::{Context, Key, Spares};
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::convert::Coefficients;
use crate::groebner::derivative::Derivations;
use crate::groebner::f4::{Aim, Column, Elimination, Matrix, WordElimination, monic_factors};
use crate::groebner::statistics::{Counter, note_bits};

/// An elimination modulo one prime that records its steps.
pub struct Trace<'a> {
    store: Store,
    word: WordElimination<'a>,
    steps: Vec<Step>,
    derivations: Derivations,
    context: &'a Context,
}

/// The steps of a trace, to be taken from its generators modulo any prime.
pub struct Replay {
    generators: Exact,
    steps: Vec<Step>,
    wanted: Vec<Element>,
    blocks: Spares<Grid>,
}

impl Replay {
    /// The work for one prime.
    pub fn work(&self) -> u64 {
        self.steps.iter().map(|step| step.recipe.work()).sum()
    }

    /// The monic factors of the wanted elements, unless the prime is unlucky. They lie in the ideal.
    pub fn modulo(&self, field: &LaneField, context: &Context) -> Result<Option<Residues>> {
        let replay = |block: &mut Grid| {
            let generators =
                self.generators.iter().map(|f| monic_factors(field, f)).collect::<Result<_>>()?;
            let mut all = replay_steps(
                &self.steps,
                &Derivations::default(),
                (field, generators),
                block,
                context,
            )?;
            Ok(self
                .wanted
                .iter()
                .map(|&element| std::mem::take(&mut all[element as usize]))
                .collect())
        };
        match self.blocks.lend(Grid::default, replay) {
            Err(Error::UnluckyPrime) => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

/// The monic factors of all elements modulo a prime, from those of the generators.
fn replay_steps(
    steps: &[Step],
    derivations: &Derivations,
    (field, mut all): (&LaneField, Residues),
    block: &mut Grid,
    context: &Context,
) -> Result<Residues> {
    for step in steps {
        all.resize(step.elements().start, Vec::new());
        for &element in &step.recipe.elements {
            derivations.supply(element, &mut all, |derivation, source| {
                Ok(derivation.of_residues(field.field(), source))
            })?;
        }
        all.extend(step.replay(field, &all, block, context)?);
    }
    Ok(all)
}

impl Elimination for Trace<'_> {
    fn echelon(&mut self, matrix: &mut Matrix) -> Result<Vec<Vec<Column>>> {
        let (supports, step) = Step::learn(matrix, &mut self.word, self.context)?;
        self.steps.extend(step);
        self.derivations.follow(&matrix.basis().derivatives.derivations);
        Ok(supports)
    }

    fn coefficients(&self, element: Element) -> Coefficients {
        self.word.coefficients(element)
    }
}

impl<'a> Trace<'a> {
    /// Starts from the generators in `store`, and learns modulo the prime of `field`.
    pub fn new(store: Store, field: LaneField, context: &'a Context) -> Result<Self> {
        let word = WordElimination::new(field, store.exact(), context)?;
        Ok(Self { store, word, steps: Vec::new(), derivations: Derivations::default(), context })
    }

    /// Drops the steps that none of the `wanted` elements descends from.
    fn keep_ancestors_of(&mut self, wanted: &[Element]) {
        let mut needed = vec![false; self.word.factors.len()];
        wanted.iter().for_each(|&element| needed[element as usize] = true);
        self.steps.reverse();
        self.steps.retain(|step| {
            let keep = needed[step.elements()].contains(&true);
            if keep {
                step.recipe
                    .elements
                    .iter()
                    .for_each(|&element| needed[self.derivations.root(element) as usize] = true);
            }
            keep
        });
        self.steps.reverse();
    }

    /// Reconstructs the `wanted` elements alone, from replays of the whole run. Nothing is proved.
    pub fn candidate(mut self, wanted: &[Element], context: &Context) -> Result<Exact> {
        self.keep_ancestors_of(wanted);
        let mut wanted = wanted.to_vec();
        wanted.sort_unstable();
        let count_in = |step: &Step| {
            wanted.iter().filter(|&&e| step.elements().contains(&(e as usize))).count()
        };
        let groups: Vec<_> = self.steps.iter().map(count_in).collect();
        let select =
            |all: &Residues| wanted.iter().map(|&element| all[element as usize].clone()).collect();
        let generators: Vec<_> = (0..self.store.exact().len() as Element).collect();
        let replay = |modulo: Modulo| {
            let start = (&modulo.field, modulo.factors.to_vec());
            Ok(select(&replay_steps(&self.steps, &self.derivations, start, modulo.block, context)?))
        };
        let threads = self.steps.iter().map(|step| step.recipe.threads(context)).max().unwrap_or(1);
        context.progress(|| format!("replaying {} steps modulo further primes", self.steps.len()));
        let learnt = (self.word.field, select(&self.word.factors));
        let cost = self.steps.iter().map(|step| step.recipe.work()).sum();
        let job = Job { elements: &generators, threads, cost, work: &replay };
        let subject = || Key::of(&(self.steps.iter().map(Step::key).collect::<Vec<_>>(), &wanted));
        let lifted = self.store.lift(subject, learnt, &groups, &job, context)?;
        let mut exact = vec![Vec::new(); self.word.factors.len()];
        wanted
            .into_iter()
            .zip(lifted)
            .for_each(|(element, lifted)| exact[element as usize] = lifted);
        Ok(exact)
    }

    /// The `wanted` elements modulo the learning prime, and the means to have them modulo others.
    /// The multiplication commutes.
    pub fn into_replay(mut self, wanted: &[Element]) -> (Replay, LaneField, Residues) {
        self.keep_ancestors_of(wanted);
        let (generators, blocks) = (self.store.into_exact(), Spares::default());
        let replay = Replay { generators, steps: self.steps, wanted: wanted.to_vec(), blocks };
        (replay, self.word.field, self.word.factors)
    }

    pub fn is_sparse(&self) -> bool {
        self.word.is_sparse()
    }

    /// Replays the trace over Q up to the `wanted` elements, each step with just the primes that it
    /// needs, and proves that they lie in the ideal.
    ///
    /// The proof of a step shows its rows to be combinations of its pivots and new elements. The
    /// square matrix of the new elements' multipliers is invertible modulo the learning prime, so
    /// over Q; hence these are in turn combinations of the rows and pivots.
    pub fn replay_over_rationals(mut self, wanted: &[Element], context: &Context) -> Result<Exact> {
        self.keep_ancestors_of(wanted);
        let (mut store, count) = (self.store, self.steps.len());
        // Among several ranks, a proof that another is still at is only asked for in the end.
        let mut unproved = Vec::new();
        for (number, step) in (1..).zip(self.steps) {
            store.derive(&self.derivations, step.recipe.elements.iter().copied(), context)?;
            Counter::CandidateTime
                .timing(context, || step.lift(&self.word, &mut store, context))?;
            let bits = store.exact()[step.elements()]
                .iter()
                .flatten()
                .map(Integer::bits)
                .max()
                .unwrap_or(0);
            note_bits(context, Some(step.round), bits);
            context.progress(|| format!("proving step {number} of {count}, with {bits} bits"));
            let Step { mut recipe, outputs, .. } = step;
            let certify = || {
                recipe.add_pivots(&outputs, context)?;
                if context.ranks() == 1 {
                    return reduces_to_zero(&recipe, &mut store, context);
                }
                let may_hold = help_to_reduce(&recipe, &mut store, context);
                unproved.push(recipe);
                may_hold
            };
            if !Counter::CheckTime.timing(context, certify)? {
                return Err(Error::UnluckyPrime);
            }
        }
        for recipe in unproved {
            if !Counter::CheckTime
                .timing(context, || reduces_to_zero(&recipe, &mut store, context))?
            {
                return Err(Error::UnluckyPrime);
            }
        }
        Ok(store.into_exact())
    }

    /// Whether all rows of `matrix` reduce to zero modulo the learning prime, with no help from chance.
    pub fn vanishes(&mut self, matrix: &Matrix) -> Result<bool> {
        Ok(self.word.eliminate(matrix, Aim::Certainty)?.0.is_empty())
    }
}
