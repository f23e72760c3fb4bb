//! Remembers, for each monomial, its reducer and the support of that reducer's multiple.
//!
//! The S-polynomials of one degree meet the same monomials again and again. With this memory,
//! only the first meeting searches for a divisor and multiplies monomials.

use super::Rule;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::basis::{Element, PartialBasis};
use crate::groebner::monomial::{Monomial, Table};

/// When the remembered supports hold more monomials than this, they are all forgotten.
const BUDGET: usize = 48 << 20;

#[derive(Clone, Default)]
struct CachedMultiple {
    reducer: Option<Element>,
    /// None of the first so many activations divides the monomial.
    searched: u32,
    /// The reducer's revision when `support` was made.
    revision: u32,
    sugar: u64,
    /// The element whose coefficients the multiple has: the reducer, or a derivative of it.
    carrier: Element,
    support: Box<[Monomial]>,
}

#[derive(Default)]
pub struct Multiples {
    entries: Vec<CachedMultiple>,
    size: usize,
    generation: u32,
}

impl Multiples {
    /// Forgets all if the active elements were chosen anew, or if memory is short.
    pub fn refresh(&mut self, basis: &PartialBasis) {
        if self.generation != basis.generation || self.size > BUDGET {
            *self = Self { generation: basis.generation, ..Self::default() };
        }
    }

    /// Chooses the reducer of `monomial`, and says whether there is one.
    #[inline]
    pub fn choose(&mut self, basis: &PartialBasis, monomial: Monomial, rule: Rule) -> bool {
        if self.entries.len() <= monomial as usize {
            self.entries.resize(basis.table.len(), CachedMultiple::default());
        }
        let entry = &mut self.entries[monomial as usize];
        if entry.reducer.is_some_and(|element| basis.may_reduce(element)) {
            return true;
        }
        if entry.searched as usize == basis.heads.insertions() {
            return false;
        }
        let mut divisible = false;
        let reducer = basis.reducer(&basis.table[monomial], entry.searched as usize, |element| {
            divisible = true;
            (rule.allows)(basis, element, monomial)
        });
        let searched = if divisible { entry.searched } else { basis.heads.insertions() as u32 };
        self.size -= entry.support.len();
        *entry = CachedMultiple { reducer, searched, ..CachedMultiple::default() };
        reducer.is_some()
    }

    /// The carrier, sugar and support of the multiple that was chosen for `monomial`.
    #[inline]
    pub fn get(
        &mut self,
        basis: &mut PartialBasis,
        monomial: Monomial,
        context: &Context,
    ) -> Result<Option<(Element, u64, &[Monomial])>> {
        let entry = &mut self.entries[monomial as usize];
        let Some(element) = entry.reducer else { return Ok(None) };
        let revision = basis.shape(element).revision;
        if entry.support.is_empty() || entry.revision != revision {
            let multiple =
                basis.termwise(basis.multiple(element, &basis.table[monomial]), context)?;
            entry.carrier = multiple.element;
            self.size -= entry.support.len();
            entry.support = basis.support_of(&multiple)?.into();
            (entry.revision, entry.sugar) = (revision, basis.sugar(&multiple));
            self.size += entry.support.len();
        }
        Ok(Some((entry.carrier, entry.sugar, &entry.support)))
    }
}

/// A binary heap with the greatest monomial on top. The standard one cannot consult a table.
#[derive(Default)]
pub struct MonomialHeap {
    /// Each monomial comes with its prefix, which decides most comparisons.
    items: Vec<(u64, Monomial)>,
}

impl MonomialHeap {
    #[inline]
    fn is_less(table: &Table, a: (u64, Monomial), b: (u64, Monomial)) -> bool {
        if a.0 == b.0 { table.compare(a.1, b.1).is_lt() } else { a.0 < b.0 }
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    #[inline]
    pub fn push(&mut self, table: &Table, monomial: Monomial) {
        let item = (table.layout().prefix(&table[monomial]), monomial);
        self.items.push(item);
        self.raise(table, self.items.len() - 1, item);
    }

    #[inline]
    fn raise(&mut self, table: &Table, mut hole: usize, item: (u64, Monomial)) {
        while hole > 0 && Self::is_less(table, self.items[(hole - 1) / 2], item) {
            self.items[hole] = self.items[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.items[hole] = item;
    }

    #[inline]
    pub fn pop(&mut self, table: &Table) -> Option<Monomial> {
        let last = self.items.pop()?;
        let Some(&top) = self.items.first() else { return Some(last.1) };
        let mut hole = 0;
        while let Some(&left) = self.items.get(2 * hole + 1) {
            let right = self.items.get(2 * hole + 2);
            let child =
                2 * hole + 1 + usize::from(right.is_some_and(|&r| Self::is_less(table, left, r)));
            self.items[hole] = self.items[child];
            hole = child;
        }
        self.raise(table, hole, last);
        Some(top.1)
    }
}
