//! F4's linear algebra over Q: the echelon form by Chinese remaindering, with an exact check.
//!
//! The check shows that all rows lie in the span of the pivots and the new rows. The new rows are
//! no more than the rank that one prime has seen, so the two spans are equal.

use super::step::TraceStep;
use super::{Recipe, Store, reduces_to_zero};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::basis::Element;
use crate::groebner::convert::CoefficientList;
use crate::groebner::f4::{Column, Elimination, MacaulayMatrix, Row, WordElimination};

pub struct CheckedElimination<'a> {
    store: Store,
    /// All elements modulo the prime that learns the steps, until that proves unlucky.
    word: Option<WordElimination<'a>>,
    context: &'a Context,
}

impl<'a> CheckedElimination<'a> {
    pub fn new(store: Store, context: &'a Context) -> Self {
        Self { store, word: None, context }
    }

    fn attempt(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>> {
        let (store, context) = (&mut self.store, self.context);
        store.follow(matrix.basis(), context)?;
        let mut word = match self.word.take() {
            Some(word) => word,
            None => WordElimination::new(store.primes.draw(), store.exact(), context)?,
        };
        let first = store.exact().len();
        let (supports, step) = TraceStep::learn(matrix, &mut word, context)?;
        step.map_or(Ok(()), |step| step.lift(&step.recipe(context)?, &word, store, context))?;
        let mut recipe = Recipe::of_whole(matrix, context)?;
        let new = (first as Element..).zip(supports.clone());
        recipe.add_pivots(
            &new.map(|(element, columns)| Row { element, columns }).collect::<Vec<_>>(),
            context,
        )?;
        if !reduces_to_zero(&recipe, store, context)? {
            store.put(first, Vec::new());
            return Err(Error::UnluckyPrime);
        }
        self.word = Some(word);
        Ok(supports)
    }
}

impl Elimination for CheckedElimination<'_> {
    fn echelon(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>> {
        loop {
            match self.attempt(matrix) {
                Err(Error::UnluckyPrime) => self.context.check()?,
                outcome => return outcome,
            }
        }
    }

    fn coefficients(&self, element: Element) -> CoefficientList {
        CoefficientList::Numbers(self.store.exact()[element as usize].clone())
    }
}
