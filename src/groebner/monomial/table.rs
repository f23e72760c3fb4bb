//! Interns monomials: each distinct one gets a small number, so that a polynomial's support is a
//! list of numbers, and anything known about a monomial is an entry of an array.

use std::cmp::Ordering;
use std::ops::Index;
use std::sync::Arc;

use super::Layout;
use crate::context::Context;
use crate::error::{Error, Result};

/// The number of a monomial in its table.
pub type Monomial = u32;

/// Marks a free slot, and a product that the table does not hold yet.
const ABSENT: Monomial = Monomial::MAX;

/// Slots for each monomial, at the least. With few collisions, the branch of a look-up is
/// predicted, and the processor overlaps the cache misses of consecutive look-ups.
const SLACK: usize = 4;

/// A set of monomials, numbered in the order of their arrival.
#[derive(Clone)]
pub struct Table {
    layout: Arc<Layout>,
    width: usize,
    words: Vec<u64>,
    count: usize,
    /// Open addressing with linear probing. The length is a power of two.
    slots: Vec<Monomial>,
}

impl Table {
    pub fn new(layout: Arc<Layout>) -> Self {
        Self {
            width: layout.words(),
            layout,
            words: Vec::new(),
            count: 0,
            slots: vec![ABSENT; 128],
        }
    }

    #[inline]
    pub fn layout(&self) -> &Arc<Layout> {
        &self.layout
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        self.layout.compare(&self[a], &self[b])
    }

    #[inline]
    pub fn degree(&self, monomial: Monomial) -> u64 {
        self.layout.degree(&self[monomial])
    }

    /// Sorts from the greatest monomial down.
    pub fn sort_descending(&self, monomials: &mut [Monomial]) {
        let mut keyed: Vec<_> = monomials.iter().map(|&m| self.keyed(m)).collect();
        keyed.sort_unstable_by(|a, b| self.descending(a, b));
        monomials.iter_mut().zip(keyed).for_each(|(monomial, key)| *monomial = key.1);
    }

    /// All monomials, from the greatest down.
    pub fn all_descending(&self, context: &Context) -> Result<Vec<Monomial>> {
        let mut keyed: Vec<_> = (0..self.count as Monomial).map(|m| self.keyed(m)).collect();
        context.sort(&mut keyed, |a, b| self.descending(a, b))?;
        Ok(keyed.iter().map(|key| key.1).collect())
    }

    /// A monomial with its prefix, which decides most comparisons.
    #[inline]
    fn keyed(&self, monomial: Monomial) -> (u64, Monomial) {
        (self.layout.prefix(&self[monomial]), monomial)
    }

    #[inline]
    fn descending(&self, a: &(u64, Monomial), b: &(u64, Monomial)) -> Ordering {
        b.0.cmp(&a.0).then_with(|| self.compare(b.1, a.1))
    }

    /// The slot at which the search for a monomial starts.
    #[inline(always)]
    fn home(&self, width: usize, word: impl Fn(usize) -> u64) -> usize {
        let hash = (0..width).fold(0, |hash: u64, i| {
            let wide = u128::from(hash ^ word(i)) * 0x9e37_79b9_7f4a_7c15;
            wide as u64 ^ (wide >> 64) as u64
        });
        (hash >> 20) as usize & (self.slots.len() - 1)
    }

    /// The slot that holds the monomial with these words, or the free one where it belongs.
    #[inline(always)]
    fn slot(&self, width: usize, word: impl Fn(usize) -> u64) -> usize {
        let (mask, mut slot) = (self.slots.len() - 1, self.home(width, &word));
        loop {
            let held = self.slots[slot];
            if held == ABSENT {
                return slot;
            }
            let words = &self.words[held as usize * width..][..width];
            if (0..width).fold(0, |difference, i| difference | (words[i] ^ word(i))) == 0 {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    /// The number of a valid monomial, which is added if it is new.
    pub fn intern(&mut self, monomial: &[u64]) -> Monomial {
        let slot = self.slot(self.width, |i| monomial[i]);
        if self.slots[slot] != ABSENT {
            return self.slots[slot];
        }
        let number = self.count as Monomial;
        self.slots[slot] = number;
        self.words.extend_from_slice(monomial);
        self.count += 1;
        if self.count * SLACK > self.slots.len() {
            self.grow();
        }
        number
    }

    fn grow(&mut self) {
        self.slots = vec![ABSENT; self.slots.len() * 2];
        for number in 0..self.count as Monomial {
            // All are distinct, so none need be read for a comparison.
            let mut slot = self.home(self.width, |i| self[number][i]);
            while self.slots[slot] != ABSENT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = number;
        }
    }

    /// Looks up `factor` times each monomial of `support`, which is numbered by `source`.
    /// This only reads, so threads can share it; [`Self::add_products`] completes its work.
    pub fn find_products(&self, factor: &[u64], source: &Self, support: &[Monomial]) -> Products {
        // A constant width unrolls the loops over words.
        match self.width {
            1 => self.find_products_of_width(1, factor, source, support),
            2 => self.find_products_of_width(2, factor, source, support),
            3 => self.find_products_of_width(3, factor, source, support),
            4 => self.find_products_of_width(4, factor, source, support),
            5 => self.find_products_of_width(5, factor, source, support),
            6 => self.find_products_of_width(6, factor, source, support),
            width => self.find_products_of_width(width, factor, source, support),
        }
    }

    #[inline(always)]
    fn find_products_of_width(
        &self,
        width: usize,
        factor: &[u64],
        source: &Self,
        support: &[Monomial],
    ) -> Products {
        let factor = &factor[..width];
        let mut products = Products { numbers: vec![0; support.len()], missing: Vec::new() };
        for (position, (number, &m)) in products.numbers.iter_mut().zip(support).enumerate() {
            let words = &source.words[m as usize * width..][..width];
            *number = self.slots[self.slot(width, |i| words[i] + factor[i])];
            if *number == ABSENT {
                products.missing.push((position, m));
            }
        }
        products
    }

    /// Adds the products that were not found. Without a `source`, the support is this table's.
    pub fn add_products(
        &mut self,
        factor: &[u64],
        source: Option<&Self>,
        mut products: Products,
    ) -> Result<Vec<Monomial>> {
        for (position, m) in products.missing {
            let product = self.layout.product(factor, &source.unwrap_or(self)[m])?;
            if self.count >= ABSENT as usize {
                return Err(Error::InvalidInput(
                    "the computation needs over 2^32 monomials".into(),
                ));
            }
            products.numbers[position] = self.intern(&product);
        }
        Ok(products.numbers)
    }

    /// The numbers of `factor` times each monomial of `support`.
    pub fn multiply(&mut self, factor: &[u64], support: &[Monomial]) -> Result<Vec<Monomial>> {
        let products = self.find_products(factor, self, support);
        self.add_products(factor, None, products)
    }
}

/// The products of a monomial and a support, some of which may still lack a number.
pub struct Products {
    pub numbers: Vec<Monomial>,
    missing: Vec<(usize, Monomial)>,
}

impl Index<Monomial> for Table {
    type Output = [u64];

    #[inline]
    fn index(&self, monomial: Monomial) -> &[u64] {
        &self.words[monomial as usize * self.width..][..self.width]
    }
}
