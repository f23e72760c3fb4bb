//! Left multiples in the Weyl algebra.
//!
//! Coordinates multiply from the left as they would in a commutative ring. So `x^a * d^b * g` is an
//! ordinary multiple of the *derivative* `d^b * g`, which is stored as one more element that is never
//! active. Each derivative comes from an earlier one by a single derivation. The basis holds that
//! linear map, and any arithmetic applies it to its own coefficients.
//!
//! Invariant: a derivative has the head coefficient of its source. Other coefficients may be zero.

use std::sync::Arc;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashMap;

use super::basis::{Element, Multiple, PartialBasis};
use super::monomial::{Monomial, PackedWords};
use crate::arith::{PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;

/// A term that Leibniz's rule adds: `times` the source's term `from` goes to the place `to`.
pub struct Lowered {
    pub from: u32,
    pub to: u32,
    pub times: u64,
}

/// How the coefficients of a derivative come from those of its source.
pub struct Derivation {
    source: Element,
    length: usize,
    /// The place of each term of the source, once it is multiplied by the derivation.
    raised: Vec<u32>,
    pub lowered: Vec<Lowered>,
}

impl Derivation {
    /// The coefficients before any lowered term is added.
    pub fn raise<C: Clone>(&self, source: &[C], zero: C) -> Vec<C> {
        let mut coefficients = vec![zero; self.length];
        self.raised.iter().zip(source).for_each(|(&to, c)| coefficients[to as usize] = c.clone());
        coefficients
    }

    pub fn of_residues(&self, field: &PrimeField, source: &[u32]) -> Vec<u32> {
        let mut residues = self.raise(source, 0);
        for &Lowered { from, to, times } in &self.lowered {
            let product = field.reduce(times) * u64::from(source[from as usize]);
            residues[to as usize] = field.reduce(product + u64::from(residues[to as usize])) as u32;
        }
        residues
    }

    pub fn apply<R: RingOps>(&self, ring: &R, source: &[R::Elem]) -> Vec<R::Elem> {
        let mut sums = self.raise(source, ring.zero());
        for &Lowered { from, to, times } in &self.lowered {
            ring.add_product(
                &mut sums[to as usize],
                &source[from as usize],
                &ring.embed(&times.into()),
            );
        }
        sums
    }
}

/// The derivation of each element that is a derivative.
#[derive(Default)]
pub struct Derivations(Vec<Option<Arc<Derivation>>>);

impl Derivations {
    #[inline]
    fn get(&self, element: Element) -> Option<&Derivation> {
        self.0.get(element as usize)?.as_deref()
    }

    pub fn is_derivative(&self, element: Element) -> bool {
        self.get(element).is_some()
    }

    /// The element that `element` is a derivative of, or else itself.
    pub fn root(&self, element: Element) -> Element {
        let chain = std::iter::successors(Some(element), |&e| Some(self.get(e)?.source));
        chain.last().unwrap_or(element)
    }

    /// Copies the derivations that `all` has gained. They stay here when `all` lets them go.
    pub fn follow(&mut self, all: &Self) {
        self.0.extend_from_slice(&all.0[self.0.len()..]);
    }

    /// Gives `element` its coefficients in `all`, if it is a derivative that has none yet.
    #[inline]
    pub fn supply<C>(
        &self,
        element: Element,
        all: &mut Vec<Vec<C>>,
        mut apply: impl FnMut(&Derivation, &[C]) -> Result<Vec<C>>,
    ) -> Result<()> {
        let (mut lacking, mut next) = (Vec::new(), element);
        while let Some(derivation) = self.get(next)
            && all.get(next as usize).is_none_or(Vec::is_empty)
        {
            lacking.push((next as usize, derivation));
            next = derivation.source;
        }
        for (element, derivation) in lacking.into_iter().rev() {
            all.resize_with(all.len().max(element + 1), Vec::new);
            all[element] = apply(derivation, &all[derivation.source as usize])?;
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Derivatives {
    pub derivations: Derivations,
    /// By element and relation; none if the derivation commutes with the element.
    known: FxHashMap<(Element, usize), Option<Element>>,
    /// The derivatives whose coefficients have become useless.
    pub discarded: Vec<Element>,
}

impl PartialBasis {
    /// The same multiple, with a factor that multiplies term by term.
    #[inline]
    pub fn termwise(&mut self, mut multiple: Multiple, context: &Context) -> Result<Multiple> {
        for relation in 0..self.algebra.relations().len() {
            let (variable, source) =
                (self.algebra.relations()[relation].derivation, multiple.element);
            for _ in 0..self.layout().exponent(&multiple.factor, variable) {
                let Some(derivative) = self.derivative(multiple.element, relation, context)? else {
                    break;
                };
                multiple.element = derivative;
            }
            if multiple.element != source {
                let taken = self.layout().quotient(self.head(multiple.element), self.head(source));
                multiple.factor = self.layout().quotient(&multiple.factor, &taken);
            }
        }
        Ok(multiple)
    }

    fn derivative(
        &mut self,
        source: Element,
        relation: usize,
        context: &Context,
    ) -> Result<Option<Element>> {
        if let Some(&known) = self.derivatives.known.get(&(source, relation)) {
            return Ok(known);
        }
        let (layout, rule) = (self.table.layout().clone(), &self.algebra.relations()[relation]);
        let unit = |variable: usize| layout.pack(|v| (v == variable).into());
        let (coordinate, derivation) = (unit(rule.coordinate)?, unit(rule.derivation)?);
        let commutator = layout
            .pack(|v| rule.commutator.iter().filter(|c| c.0 == v).map(|c| u64::from(c.1)).sum())?;
        let (support, mut lowered) = (&self.shapes[source as usize].support, Vec::new());
        context.spend(200 + 60 * support.len() as u64)?;
        for (from, &monomial) in (0u32..).zip(support) {
            let times = layout.exponent(&self.table[monomial], rule.coordinate);
            if times > 0 {
                let rest: PackedWords = layout.quotient(&self.table[monomial], &coordinate);
                lowered.push((
                    self.table.intern(&layout.product(&rest, &commutator)?),
                    from,
                    times,
                ));
            }
        }
        if lowered.is_empty() {
            self.derivatives.known.insert((source, relation), None);
            return Ok(None);
        }
        let (raised, table) = (self.table.multiply(&derivation, support)?, &self.table);
        let descending = |a: &Monomial, b: &(Monomial, _, _)| {
            if *a == b.0 { std::cmp::Ordering::Equal } else { table.compare(b.0, *a) }
        };
        let (mut map, mut merged) =
            (Derivation { source, length: 0, raised: Vec::new(), lowered: Vec::new() }, Vec::new());
        for (to, terms) in (0..).zip(raised.into_iter().merge_join_by(lowered, descending)) {
            merged.push(match terms {
                EitherOrBoth::Left(monomial) | EitherOrBoth::Both(monomial, _) => monomial,
                EitherOrBoth::Right((monomial, ..)) => monomial,
            });
            map.raised.extend(terms.has_left().then_some(to));
            map.lowered.extend(terms.right().map(|(_, from, times)| Lowered { from, to, times }));
        }
        debug_assert!(map.lowered[0].to > 0, "the order is admissible");
        map.length = merged.len();
        let derivative = self.push(merged, self.shape(source).sugar + layout.degree(&derivation));
        self.derivatives.derivations.0.resize(derivative as usize, None);
        self.derivatives.derivations.0.push(Some(Arc::new(map)));
        self.derivatives.known.insert((source, relation), Some(derivative));
        Ok(Some(derivative))
    }

    /// Frees the derivatives of an element whose tail goes.
    pub(super) fn discard_derivatives(&mut self, element: Element) {
        let mut pending = Vec::from_iter((!self.algebra.is_commutative()).then_some(element));
        while let Some(source) = pending.pop() {
            for relation in 0..self.algebra.relations().len() {
                if let Some(Some(derivative)) = self.derivatives.known.remove(&(source, relation)) {
                    let support = &mut self.shapes[derivative as usize].support;
                    *support = vec![support[0]];
                    self.derivatives.derivations.0[derivative as usize] = None;
                    self.derivatives.discarded.push(derivative);
                    pending.push(derivative);
                }
            }
        }
    }
}
