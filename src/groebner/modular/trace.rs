//! A whole run of F4, learnt modulo one prime and replayed.

use super::exact::{help_to_reduce, reduces_to_zero};
use super::images::Embedded;
use super::step::TraceStep;
use super::{ExactElements, Obligation, Replay};
use crate::arith::Integer;
use crate::arith::lanes::LaneField;
use crate::context::{Context, seeded_by};
use crate::error::{Error, Result};
use crate::factor::FiniteField;
use crate::groebner::basis::Element;
use crate::groebner::convert::CoefficientList;
use crate::groebner::f4::{Aim, Column, Elimination, MacaulayMatrix, Row, WordElimination};
use crate::groebner::input::store;
use crate::groebner::statistics::{Counter, note_bits};
use crate::lifting::Primes;

/// The most entries of whole matrices that are kept, at 4 bytes each.
const KEPT_ENTRIES: usize = 1 << 24;

/// An elimination modulo one prime, and at one point if there are parameters, that records its steps.
pub struct Trace<'a> {
    pub word: WordElimination<'a>,
    pub replay: Replay,
    /// All matrices so far, if they are wanted and not too large.
    pub matrices: Option<Vec<Obligation>>,
    context: &'a Context,
}

impl Elimination for Trace<'_> {
    fn echelon(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>> {
        let (supports, step) = TraceStep::learn(matrix, &mut self.word, self.context)?;
        self.replay.steps.extend(step);
        self.replay.derivations.follow(&matrix.basis().derivatives.derivations);
        let kept = self.matrices.iter().flatten().map(|matrix| matrix.entries).sum::<usize>();
        if kept + matrix.size().entries > KEPT_ENTRIES {
            self.matrices = None;
        }
        if let Some(matrices) = &mut self.matrices {
            let new = (matrix.basis().elements().end..).zip(supports.clone());
            let new = new.map(|(element, columns)| Row { element, columns }).collect();
            matrices.push(Obligation::new(matrix, new));
        }
        Ok(supports)
    }

    fn coefficients(&self, element: Element) -> CoefficientList {
        self.word.coefficients(element)
    }
}

impl<'a> Trace<'a> {
    /// Starts from `generators` with so many `parameters`, and learns modulo the prime of `lanes`.
    pub fn new(
        generators: Vec<CoefficientList>,
        parameters: usize,
        lanes: LaneField,
        context: &'a Context,
    ) -> Result<Self> {
        let field = lanes.field();
        let point = field.random_point(parameters, &mut seeded_by(&field.modulus()));
        let integers = |residues: Vec<u64>| residues.into_iter().map(Integer::from).collect();
        let images: Vec<_> =
            Embedded::new(field, &generators).at(&point).into_iter().map(integers).collect();
        let word = WordElimination::new(lanes, &images, context)?;
        Ok(Self { word, replay: Replay::new(generators), matrices: None, context })
    }

    /// Replays the trace over Q up to the wanted elements, each step with just the primes that it
    /// needs, and proves that they lie in the ideal.
    ///
    /// The proof of a step shows its rows to be combinations of its pivots and new elements. The
    /// square matrix of the new elements' multipliers is invertible modulo the learning prime, so
    /// over Q; hence these are in turn combinations of the rows and pivots.
    pub fn replay_over_rationals(
        &self,
        primes: Primes,
        context: &Context,
    ) -> Result<ExactElements> {
        let Replay { generators, steps, derivations, .. } = &self.replay;
        let (mut store, count) = (store(generators.clone(), Some(primes)), steps.len());
        // Among several ranks, a proof that another is still at is only asked for in the end.
        let mut unproved = Vec::new();
        for (number, step) in (1..).zip(steps) {
            let mut recipe = step.recipe(context)?;
            store.derive(derivations, recipe.elements.iter().copied(), context)?;
            Counter::CandidateTime
                .timing(context, || step.lift(&recipe, &self.word, &mut store, context))?;
            let bits = store.exact()[step.elements()]
                .iter()
                .flatten()
                .map(Integer::bits)
                .max()
                .unwrap_or(0);
            note_bits(context, Some(step.round), bits);
            context.progress(|| format!("proving step {number} of {count}, with {bits} bits"));
            let prove = || {
                recipe.add_pivots(&step.outputs, context)?;
                if context.ranks() == 1 {
                    return reduces_to_zero(&recipe, &mut store, context);
                }
                let may_hold = help_to_reduce(&recipe, &mut store, context);
                unproved.push(recipe);
                may_hold
            };
            if !Counter::CheckTime.timing(context, prove)? {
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
    pub fn vanishes(&mut self, matrix: &MacaulayMatrix) -> Result<bool> {
        Ok(self.word.eliminate(matrix, Aim::Certainty)?.0.is_empty())
    }
}
