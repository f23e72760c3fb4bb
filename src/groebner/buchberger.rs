//! Buchberger's algorithm, with the sugar strategy and frequent inter-reduction.
//!
//! The new elements of one degree share most of their swell: once they are reduced by one another,
//! large contents come out. Doing so every few elements, not just at the degree's end, spares the
//! later normal forms of that degree those long coefficients ([Nor], section 2). Over a finite
//! field it shortens the reducers. Heads do not change, so the criteria stay valid.

use std::time::Instant;

use super::basis::{Element, PartialBasis};
use super::hilbert::{HilbertNumerator, head_numerator, heads_lacking};
use super::narrator::Narrator;
use super::pairs::{Pairs, Selection};
use super::reduce::{Reduction, Rule};
use super::run::Strategy;
use super::statistics::{Counter, end_round};
use crate::context::Context;
use crate::error::{Error, Result};

/// The work of taking up a pair, beside its reduction.
const PAIR_WORK: u64 = 500;

/// Sees each non-zero remainder first: keeps it, drops it, or gives another in its place.
pub type Review<'a> =
    &'a mut dyn FnMut(&mut PartialBasis, &mut dyn Reduction, Element) -> Result<Option<Element>>;

pub struct Buchberger<'a> {
    selection: Selection,
    /// Whether remainders are reduced below their head.
    tails: bool,
    /// A degree's new elements are inter-reduced after this many; 0 waits for the degree's end.
    inter_reduce_every: usize,
    review: Review<'a>,
    /// The Hilbert series of a homogeneous ideal. A degree ends when the heads have reached it ([Tra96]).
    pub series: Option<&'a HilbertNumerator>,
}

impl<'a> Buchberger<'a> {
    pub fn new(strategy: &Strategy, review: Review<'a>) -> Self {
        let selection = if strategy.sugar { Selection::Sugar } else { Selection::Degree };
        Self {
            selection,
            tails: strategy.tails,
            inter_reduce_every: strategy.tuning.inter_reduce_every,
            review,
            series: None,
        }
    }

    /// Makes the active elements a minimal Gröbner basis of the elements that `basis` holds.
    pub fn run(
        self,
        basis: &mut PartialBasis,
        reduction: &mut dyn Reduction,
        context: &Context,
    ) -> Result<()> {
        let rule = Rule { tails: self.tails, ..Rule::FULL };
        let mut pairs = Pairs::new(basis, self.selection);
        let mut narrator = Narrator::new(basis, reduction, context)?;
        while let Some(degree) = pairs.lowest_degree() {
            let (start, mut tried, mut new) = (Instant::now(), 0, Vec::new());
            let lacking = self
                .series
                .map(|series| heads_lacking(basis, series, degree, context))
                .transpose()?;
            while let Some(pair) = pairs.pop_up_to(basis, degree) {
                if lacking == Some(new.len()) {
                    continue;
                }
                context.spend(PAIR_WORK)?;
                tried += 1;
                let remainder = reduction.remainder(basis, &pair.multiples(basis), rule)?;
                narrator.remainder(basis, reduction, remainder, |told| told.pair(basis, &pair))?;
                let Some(element) = remainder else { continue };
                let Some(element) = (self.review)(basis, reduction, element)? else { continue };
                narrator.update(&mut pairs, basis, element)?;
                new.push(element);
                if new.len().is_multiple_of(self.inter_reduce_every) {
                    self.inter_reduce(basis, reduction, &mut new, &narrator)?;
                }
            }
            self.inter_reduce(basis, reduction, &mut new, &narrator)?;
            end_round(context, degree, tried, 0);
            context.progress(|| {
                let (new, left, seconds) = (new.len(), pairs.len(), start.elapsed().as_secs_f64());
                format!("degree {degree}: {tried} pairs, {new} new, {left} left, {seconds:.3} s")
            });
        }
        Counter::Pairs.add(context, pairs.created);
        if let Some(series) = self.series
            && head_numerator(basis, context)? != *series
        {
            // A trace has skipped a pair that is not zero.
            return Err(Error::UnluckyPrime);
        }
        Ok(())
    }

    /// Reduces the tails in which the head of another of the `new` elements occurs.
    fn inter_reduce(
        &self,
        basis: &mut PartialBasis,
        reduction: &mut dyn Reduction,
        new: &mut [Element],
        narrator: &Narrator,
    ) -> Result<()> {
        if !self.tails || new.len() < 2 {
            return Ok(());
        }
        new.sort_by(|&a, &b| basis.layout().compare(basis.head(a), basis.head(b)));
        let mut is_head = vec![false; basis.table.len()];
        for &element in new.iter() {
            let support = basis.support(element);
            let (head, holds_head) = (support[0], support.iter().any(|&m| is_head[m as usize]));
            if holds_head && basis.shape(element).active {
                reduction.reduce_tail(basis, element)?;
                narrator.new_tail(basis, reduction, element)?;
            }
            is_head[head as usize] = true;
        }
        Ok(())
    }
}
