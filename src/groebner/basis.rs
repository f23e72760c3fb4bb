//! The polynomials of a run, without their coefficients.
//!
//! Pairs, criteria and the search for reducers need monomials only. Coefficients live beside the
//! basis, under the same element numbers, so this code is shared by all coefficient rings, and a
//! trace can keep two sets of coefficients for one basis.
//!
//! Invariant: a support is never empty and is sorted from its head down.

use std::sync::Arc;

use super::derivative::Derivatives;
use super::monomial::{DivisorIndex, Layout, Monomial, PackedWords, Table};
use crate::context::Key;
use crate::error::Result;
use crate::poly::Commutation;

/// The number of a polynomial in its [`PartialBasis`]. The generators come first.
pub type Element = u32;

/// `factor * element`
#[derive(Clone, Hash)]
pub struct Multiple {
    pub element: Element,
    pub factor: PackedWords,
}

/// The monomial side of a polynomial.
pub struct ElementShape {
    pub support: Vec<Monomial>,
    /// The degree that the polynomial would have in a homogenised run.
    pub sugar: u64,
    /// The degree of the head.
    pub degree: u64,
    /// Whether it is used for reduction and new pairs.
    pub active: bool,
    /// How often its tail was replaced.
    pub revision: u32,
}

/// Which of several reducers is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preference {
    /// Over Q, old elements have far shorter coefficients.
    Oldest,
    /// Even a superseded one. Under the sugar strategy this imitates a homogenised run, whose
    /// degrees and coefficients stay low where those of the minimal reducers would explode.
    OldestOfAll,
    /// Modulo a prime, this gives the smallest matrices.
    Shortest,
    /// The reducer whose degree exceeds that of its head the least, and then the shortest. Under an order that
    /// is not graded, each step raises the degree by that écart.
    LeastEcart,
}

/// All polynomials met so far, of which the active ones form the current basis.
pub struct PartialBasis {
    pub table: Table,
    pub shapes: Vec<ElementShape>,
    /// The heads of the active elements.
    pub heads: DivisorIndex,
    /// The heads of all that have been active, if they may still reduce.
    former_heads: DivisorIndex,
    /// How often the active elements were chosen anew.
    pub generation: u32,
    pub preference: Preference,
    /// Whether the rows of a matrix are kept from their first look-up. That pays where most are read again, but
    /// they are then the largest thing in memory.
    pub spells_out: bool,
    /// Pairs of a higher degree are left out.
    pub max_degree: Option<u64>,
    pub algebra: Commutation,
    pub derivatives: Derivatives,
    /// A hash of the ring and the generators, if the context keeps records.
    pub origin: Key,
}

impl PartialBasis {
    pub fn new(layout: Layout) -> Self {
        let table = Table::new(Arc::new(layout));
        Self {
            table,
            shapes: Vec::new(),
            heads: DivisorIndex::default(),
            former_heads: DivisorIndex::default(),
            generation: 0,
            preference: Preference::Oldest,
            spells_out: false,
            max_degree: None,
            algebra: Commutation::default(),
            derivatives: Derivatives::default(),
            origin: Key::default(),
        }
    }

    #[inline]
    pub fn layout(&self) -> &Layout {
        self.table.layout()
    }

    pub fn elements(&self) -> std::ops::Range<Element> {
        0..self.shapes.len() as Element
    }

    #[inline]
    pub fn shape(&self, element: Element) -> &ElementShape {
        &self.shapes[element as usize]
    }

    #[inline]
    pub fn support(&self, element: Element) -> &[Monomial] {
        &self.shape(element).support
    }

    #[inline]
    pub fn head(&self, element: Element) -> &[u64] {
        &self.table[self.support(element)[0]]
    }

    /// Whether two heads have a common multiple. A polynomial without a position acts on all.
    #[inline]
    pub fn meet(&self, a: &[u64], b: &[u64]) -> bool {
        self.algebra.position().is_none_or(|variable| {
            let [a, b] = [a, b].map(|head| self.layout().exponent(head, variable));
            a == b || a == 0 || b == 0
        })
    }

    /// The product criterion, which holds only where multiplication commutes.
    #[inline]
    pub fn are_independent(&self, a: &[u64], b: &[u64]) -> bool {
        self.algebra.is_commutative() && self.layout().coprime(a, b)
    }

    /// The highest sum of exponents in a term, whatever the weights.
    pub fn total_degree(&self, element: Element) -> u64 {
        let degree = |&monomial: &Monomial| self.layout().exponents(&self.table[monomial]).sum();
        self.support(element).iter().map(degree).max().unwrap_or(0)
    }

    pub fn is_constant(&self, element: Element) -> bool {
        self.head(element).iter().all(|&word| word == 0)
    }

    /// Stores a polynomial, not yet active, whose sugar is at least `sugar`.
    pub fn push(&mut self, support: Vec<Monomial>, sugar: u64) -> Element {
        let leading = if self.layout().order().is_graded() { &support[..1] } else { &support };
        let sugar = leading.iter().map(|&m| self.table.degree(m)).fold(sugar, u64::max);
        let degree = self.table.degree(support[0]);
        self.shapes.push(ElementShape { support, sugar, degree, active: false, revision: 0 });
        self.shapes.len() as Element - 1
    }

    /// Gives `element` another support with the same head.
    pub fn replace_tail(&mut self, element: Element, support: Vec<Monomial>) {
        let shape = &mut self.shapes[element as usize];
        debug_assert_eq!(shape.support[0], support[0]);
        shape.support = support;
        shape.revision += 1;
        self.discard_derivatives(element);
    }

    /// Frees the tail of an element that will not be used again.
    pub fn release(&mut self, element: Element) {
        let support = &mut self.shapes[element as usize].support;
        *support = vec![support[0]];
        self.discard_derivatives(element);
    }

    pub fn support_of(&mut self, multiple: &Multiple) -> Result<Vec<Monomial>> {
        self.table.multiply(&multiple.factor, &self.shapes[multiple.element as usize].support)
    }

    /// Makes `element` active beside all those that are.
    pub fn activate(&mut self, element: Element) {
        let shape = &mut self.shapes[element as usize];
        shape.active = true;
        let (layout, head) = (self.table.layout(), &self.table[shape.support[0]]);
        self.heads.insert(layout, head, element);
        if self.preference == Preference::OldestOfAll {
            self.former_heads.insert(layout, head, element);
        }
    }

    /// Makes `element` active in place of those whose head it divides.
    pub fn supersede_multiples(&mut self, element: Element) {
        let head = &self.table[self.support(element)[0]];
        let retire = |other: Element| self.shapes[other as usize].active = false;
        self.heads.remove_multiples(self.table.layout(), head, retire);
        self.activate(element);
    }

    /// Keeps active just a minimal subset of `elements`: no head divides another.
    pub fn minimalise(&mut self, mut elements: Vec<Element>) {
        (self.heads, self.former_heads) = Default::default();
        self.generation += 1;
        self.shapes.iter_mut().for_each(|shape| shape.active = false);
        elements.sort_by(|&a, &b| {
            let shorter = || self.support(a).len().cmp(&self.support(b).len());
            self.layout().compare(self.head(a), self.head(b)).then_with(shorter)
        });
        for element in elements {
            if !self.is_reducible(self.head(element)) {
                self.activate(element);
            }
        }
    }

    /// The active elements, by ascending head.
    pub fn active(&self) -> Vec<Element> {
        let mut active: Vec<_> = self.heads.members(self.layout()).map(|member| member.0).collect();
        active.sort_by(|&a, &b| self.layout().compare(self.head(a), self.head(b)));
        active
    }

    /// How many variables have a power that is an active head.
    pub fn bounded_variables(&self) -> usize {
        let layout = self.layout();
        let is_power = |head| layout.exponents(head).filter(|&e| e > 0).count() == 1;
        self.heads.members(layout).filter(|member| is_power(member.1)).count()
    }

    pub fn is_reducible(&self, monomial: &[u64]) -> bool {
        self.heads.has_divisor(self.layout(), monomial)
    }

    /// The active elements whose tail holds a reducible monomial, by ascending head.
    pub fn unreduced(&self) -> Vec<Element> {
        let mut reducible = vec![None; self.table.len()];
        let mut elements = self.active();
        elements.retain(|&element| {
            self.support(element)[1..].iter().any(|&m| {
                *reducible[m as usize].get_or_insert_with(|| self.is_reducible(&self.table[m]))
            })
        });
        elements
    }

    /// How much `element` is to be avoided as a reducer.
    #[inline]
    pub fn cost(&self, element: Element) -> usize {
        match self.preference {
            Preference::Oldest | Preference::OldestOfAll => element as usize,
            Preference::Shortest => self.support(element).len(),
            Preference::LeastEcart => {
                let ElementShape { support, sugar, degree, .. } = self.shape(element);
                let ecart = (sugar - degree).min(u16::MAX.into()) as usize;
                ecart << 16 | support.len().min(u16::MAX.into())
            }
        }
    }

    /// Whether an element that has been active may still reduce.
    #[inline]
    pub fn may_reduce(&self, element: Element) -> bool {
        self.preference == Preference::OldestOfAll || self.shape(element).active
    }

    /// The preferred reducer that `accept` takes and whose head divides `monomial`.
    /// The first `since` activations may be passed over.
    #[inline]
    pub fn reducer(
        &self,
        monomial: &[u64],
        since: usize,
        mut accept: impl FnMut(Element) -> bool,
    ) -> Option<Element> {
        match self.preference {
            Preference::Oldest => return self.heads.find(self.layout(), monomial, since, accept),
            Preference::OldestOfAll => {
                return self.former_heads.find(self.layout(), monomial, since, accept);
            }
            Preference::Shortest | Preference::LeastEcart => {}
        }
        let mut best = None;
        self.heads.find(self.layout(), monomial, since, |element| {
            if best.is_none_or(|best| self.cost(element) < self.cost(best)) && accept(element) {
                best = Some(element);
            }
            // A binomial is short enough to end the search.
            best.is_some_and(|best| self.cost(best) <= 2)
        });
        best
    }

    /// The multiple of `element` whose head is `monomial`.
    pub fn multiple(&self, element: Element, monomial: &[u64]) -> Multiple {
        Multiple { element, factor: self.layout().quotient(monomial, self.head(element)) }
    }

    /// `element` as a multiple of itself.
    pub fn itself(&self, element: Element) -> Multiple {
        Multiple { element, factor: self.layout().one() }
    }

    pub fn sugar(&self, multiple: &Multiple) -> u64 {
        self.shape(multiple.element).sugar.saturating_add(self.layout().degree(&multiple.factor))
    }
}
