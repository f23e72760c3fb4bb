//! The queue of S-pairs, with the criteria that keep needless ones out of it.
//!
//! A generator waits in the queue like a pair, so it enters the basis reduced and in its turn.

use smallvec::{SmallVec, smallvec};

use super::basis::{Element, Multiple, PartialBasis};
use super::monomial::{Layout, Monomial, PackedWords};
use crate::context::Context;
use crate::error::Result;
use crate::poly::MonomialOrder;

/// A longer queue is not searched for each new head. Each pair is then tested once, when it leaves.
const LONG_QUEUE: usize = 2000;

/// What decides which pairs come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    /// The degree of the lcm.
    #[default]
    Degree,
    /// The sugar ([GMNRT91]).
    Sugar,
}

impl Selection {
    /// By degree where that does no harm, since the batches are then larger.
    pub fn for_f4(order: &MonomialOrder) -> Self {
        if order.is_graded() { Self::Degree } else { Self::Sugar }
    }
}

/// An S-pair, or a generator on its own.
#[derive(Clone, Copy)]
pub struct Pair {
    pub first: Element,
    pub second: Option<Element>,
    pub lcm: Monomial,
    /// The degree or the sugar, as the selection has it.
    pub degree: u64,
    lcm_mask: u64,
    /// How many heads there had been when it arrived.
    arrival: u32,
}

impl Pair {
    /// Criterion B, for a `head` that divides the lcm: the pair is needless if its lcm is a proper
    /// multiple of those of both its members with that head.
    fn chains_through(&self, basis: &PartialBasis, head: &[u64]) -> bool {
        let (layout, lcm) = (basis.layout(), &basis.table[self.lcm]);
        let is_proper = |old| layout.excess(basis.head(old), head).ne(layout.excess(lcm, head));
        self.second.is_some_and(is_proper) && is_proper(self.first)
    }

    /// The multiples whose heads cancel, or the generator.
    pub fn multiples(&self, basis: &PartialBasis) -> SmallVec<[Multiple; 2]> {
        let elements = std::iter::once(self.first).chain(self.second);
        elements.map(|element| basis.multiple(element, &basis.table[self.lcm])).collect()
    }
}

#[derive(Default)]
pub struct Pairs {
    selection: Selection,
    /// The pairs of the lowest degree, the least lcm last. Empty until one of them is asked for.
    current: Vec<Pair>,
    later: Vec<Pair>,
    /// From this head on, criterion B has not been applied to all waiting pairs.
    deferred: Option<usize>,
    /// How many pairs have passed the criteria on arrival.
    pub created: u64,
    max_degree: Option<u64>,
}

impl Pairs {
    /// A queue that holds all elements of `basis` as generators.
    pub fn new(basis: &PartialBasis, selection: Selection) -> Self {
        let mut pairs = Self { selection, max_degree: basis.max_degree, ..Self::default() };
        pairs.add_generators(basis, basis.elements());
        pairs
    }

    pub fn add_generators(
        &mut self,
        basis: &PartialBasis,
        generators: impl IntoIterator<Item = Element>,
    ) {
        self.later.extend(generators.into_iter().map(|first| {
            let shape = basis.shape(first);
            Pair {
                first,
                second: None,
                lcm: shape.support[0],
                degree: shape.sugar,
                lcm_mask: 0,
                arrival: 0,
            }
        }));
    }

    /// The pairs that Buchberger's criterion has to try on the active elements, which are minimal.
    pub fn of_active(basis: &mut PartialBasis, context: &Context) -> Result<Self> {
        let (elements, mut pairs) = (basis.active(), Self::default());
        basis.minimalise(Vec::new());
        for element in elements {
            pairs.update(basis, element, context)?;
        }
        Ok(pairs)
    }

    pub fn len(&self) -> usize {
        self.current.len() + self.later.len()
    }

    /// The two elements of each S-pair.
    pub fn members(&self) -> impl Iterator<Item = (Element, Element)> {
        self.current.iter().chain(&self.later).filter_map(|pair| Some((pair.first, pair.second?)))
    }

    /// The elements that neither reduce nor are in a pair, and still have their tail.
    pub fn unused(&self, basis: &PartialBasis) -> impl Iterator<Item = Element> + use<> {
        let is_idle = |e| !basis.may_reduce(e) && !basis.derivatives.derivations.is_derivative(e);
        let mut unused: Vec<_> =
            basis.elements().map(|e| is_idle(e) && basis.support(e).len() > 1).collect();
        for pair in self.current.iter().chain(&self.later) {
            unused[pair.first as usize] = false;
            pair.second.into_iter().for_each(|second| unused[second as usize] = false);
        }
        (0..).zip(unused).filter_map(|(element, unused)| unused.then_some(element))
    }

    pub fn lowest_degree(&self) -> Option<u64> {
        let lowest = self
            .current
            .last()
            .map(|p| p.degree)
            .or_else(|| self.later.iter().map(|p| p.degree).min());
        lowest.filter(|&degree| self.max_degree.is_none_or(|most| degree <= most))
    }

    /// Removes all the pairs of the lowest degree, and gives them with the least lcm last.
    pub fn take_lowest_degree(&mut self, basis: &PartialBasis) -> Option<Vec<Pair>> {
        loop {
            let mut batch = self.lowest_batch(basis)?;
            batch.retain(|pair| !self.is_overtaken(basis, pair));
            if !batch.is_empty() {
                return Some(batch);
            }
        }
    }

    fn lowest_batch(&mut self, basis: &PartialBasis) -> Option<Vec<Pair>> {
        let degree = self.lowest_degree()?;
        let mut batch = std::mem::take(&mut self.current);
        batch.extend(self.later.extract_if(.., |pair| pair.degree == degree));
        batch.sort_by(|a, b| basis.table.compare(b.lcm, a.lcm));
        Some(batch)
    }

    /// Whether criterion B drops a pair by one of the heads for which it was deferred.
    fn is_overtaken(&self, basis: &PartialBasis, pair: &Pair) -> bool {
        self.deferred.is_some_and(|deferred| {
            let (lcm, since) = (&basis.table[pair.lcm], deferred.max(pair.arrival as usize));
            let chains = |middle| pair.chains_through(basis, basis.head(middle));
            basis.heads.find(basis.layout(), lcm, since, chains).is_some()
        })
    }

    /// Removes the pair with the least lcm among those of the lowest degree, unless that exceeds
    /// `degree`.
    pub fn pop_up_to(&mut self, basis: &PartialBasis, degree: u64) -> Option<Pair> {
        loop {
            self.lowest_degree().filter(|&lowest| lowest <= degree)?;
            if self.current.is_empty() {
                self.current = self.lowest_batch(basis)?;
            }
            if let Some(pair) = self.current.pop().filter(|pair| !self.is_overtaken(basis, pair)) {
                return Some(pair);
            }
        }
    }

    fn push(&mut self, basis: &PartialBasis, pair: Pair) {
        self.created += 1;
        if self.current.first().is_some_and(|last| pair.degree <= last.degree) {
            let place = self.current.partition_point(|other| {
                let by_degree = other.degree.cmp(&pair.degree);
                by_degree.then_with(|| basis.table.compare(other.lcm, pair.lcm)).is_gt()
            });
            self.current.insert(place, pair);
        } else {
            self.later.push(pair);
        }
    }

    /// Activates `new`, whose head no active head divides, and updates the queue ([GM88]).
    pub fn update(
        &mut self,
        basis: &mut PartialBasis,
        new: Element,
        context: &Context,
    ) -> Result<()> {
        debug_assert!(!basis.is_reducible(basis.head(new)));
        context.spend((self.len().min(LONG_QUEUE) + 6 * basis.heads.insertions()) as u64)?;
        if basis.is_constant(new) {
            self.current.clear();
            self.later.clear();
        } else {
            self.drop_chains_through(basis, new);
            for Partner { old, excess, .. } in minimal_partners(basis, new) {
                let lcm = basis.layout().complete_product(&excess, basis.head(new))?;
                let degree = match self.selection {
                    Selection::Degree => basis.layout().degree(&lcm),
                    Selection::Sugar => (basis.sugar(&basis.multiple(old, &lcm)))
                        .max(basis.sugar(&basis.multiple(new, &lcm))),
                };
                let (lcm_mask, lcm) = (basis.layout().mask(&lcm), basis.table.intern(&lcm));
                self.push(
                    basis,
                    Pair {
                        first: old,
                        second: Some(new),
                        lcm,
                        degree,
                        lcm_mask,
                        arrival: basis.heads.insertions() as u32,
                    },
                );
            }
        }
        basis.supersede_multiples(new);
        Ok(())
    }

    fn drop_chains_through(&mut self, basis: &PartialBasis, new: Element) {
        if self.len() > LONG_QUEUE {
            self.deferred.get_or_insert(basis.heads.insertions());
            return;
        }
        let (layout, head) = (basis.layout(), basis.head(new));
        let mask = layout.mask(head);
        let needed = |pair: &Pair| {
            mask & !pair.lcm_mask != 0
                || !layout.divides(head, &basis.table[pair.lcm])
                || !pair.chains_through(basis, head)
        };
        self.current.retain(needed);
        self.later.retain(needed);
    }
}

/// An element that may pair with a new one.
struct Partner {
    old: Element,
    /// The bare monomial `lcm / head(new)`.
    excess: PackedWords,
    /// The [`Layout::occurring`] variables of its head that are not in the new one.
    foreign: u64,
}

/// The active elements whose pair with `new` survives criteria M and F and the product criterion.
fn minimal_partners(basis: &PartialBasis, new: Element) -> Vec<Partner> {
    let (layout, head) = (basis.layout(), basis.head(new));
    let mut candidates = match layout.words() {
        // A constant width unrolls the loops over words.
        1 => candidates(basis, layout, &head[..1]),
        2 => candidates(basis, layout, &head[..2]),
        _ => candidates(basis, layout, head),
    };
    // Divisors sort before their multiples. Among equals, a coprime pair condemns all the others.
    let rank = |old| (!basis.are_independent(basis.head(old), head), basis.support(old).len());
    candidates.sort_by(|a, b| a.excess.cmp(&b.excess).then_with(|| rank(a.old).cmp(&rank(b.old))));
    let mut minimal: Vec<Partner> = Vec::new();
    for next in candidates {
        let divides = |other: &Partner| {
            other.foreign & !next.foreign == 0 && layout.divides(&other.excess, &next.excess)
        };
        if !minimal.iter().any(divides) {
            minimal.push(next);
        }
    }
    minimal.retain(|partner| !basis.are_independent(basis.head(partner.old), head));
    minimal
}

/// Criterion M drops most pairs because of one whose excess is a single variable, and a mask of those variables rules
/// them out without any search.
#[inline(always)]
fn candidates(basis: &PartialBasis, layout: &Layout, head: &[u64]) -> Vec<Partner> {
    let (mut variables, mut excess): (PackedWords, PackedWords) =
        (layout.one(), smallvec![0; head.len()]);
    let (variables, excess) = (&mut variables[..head.len()], &mut excess[..head.len()]);
    let involves = |bare: &[u64], variables: &[u64]| {
        bare.iter().zip(variables).fold(0, |common, (word, fields)| common | word & fields) != 0
    };
    let (mut single, mut others) = (Vec::new(), Vec::new());
    // Such a head has at most one variable that the new one lacks. So those heads go first, and then
    // most of the others need not be read.
    let (own, mut ruled_out) = (layout.occurring(head), 0);
    for is_near in [true, false] {
        let excluded = ruled_out;
        let test = |variables: u64| {
            let foreign = variables & !own;
            foreign & excluded == 0 && (foreign & foreign.wrapping_sub(1) == 0) == is_near
        };
        for (old, old_head, occurring) in
            basis.heads.members_with(layout, test).filter(|old| basis.meet(old.1, head))
        {
            excess
                .iter_mut()
                .zip(layout.excess(old_head, head))
                .for_each(|(word, new)| *word = new);
            let partner = || Partner {
                old,
                excess: PackedWords::from_slice(excess),
                foreign: occurring & !own,
            };
            if let Some((word, field)) = layout.field_of_variable(excess) {
                variables[word] |= field;
                ruled_out |= occurring & !own;
                single.push(partner());
            } else if !involves(excess, variables) {
                others.push(partner());
            }
        }
    }
    others.retain(|partner| !involves(&partner.excess, variables));
    single.append(&mut others);
    single
}
