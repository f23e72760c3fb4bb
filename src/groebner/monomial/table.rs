//! Interns monomials: each distinct one gets a small number, so that a polynomial's support is a
//! list of numbers, and anything known about a monomial is an entry of an array.

use std::cmp::Ordering;
use std::ops::Index;
use std::sync::Arc;

use itertools::Itertools;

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

const TIES_IN_TASK: usize = 256;

/// Evaluates the body with a constant width where it can, which unrolls the loops over words.
macro_rules! unrolled {
    ($table:expr, |$width:ident| $body:expr) => {
        unrolled!($table, $width, $body, 1 2 3 4 5 6)
    };
    ($table:expr, $width:ident, $body:expr, $($constant:literal)*) => {
        match $table.width {
            $($constant => {
                let $width: usize = $constant;
                $body
            })*
            $width => $body,
        }
    };
}

/// The runs of equal keys.
fn ties(keyed: &mut [(u64, Monomial)]) -> impl Iterator<Item = &mut [(u64, Monomial)]> {
    keyed.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1)
}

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
        let mut keyed: Vec<_> = monomials.iter().map(|&m| (0, m)).collect();
        self.sort_from(0, &mut keyed);
        monomials.iter_mut().zip(keyed).for_each(|(monomial, key)| *monomial = key.1);
    }

    /// All monomials, from the greatest down.
    pub fn all_descending(&self, context: &Context) -> Result<Vec<Monomial>> {
        let mut keyed: Vec<_> = (0..self.count as Monomial).map(|m| (self.key(m, 0), m)).collect();
        context.sort(&mut keyed, |a, b| a.0.cmp(&b.0))?;
        let mut ties: Vec<_> = ties(&mut keyed).collect();
        context.map(ties.chunks_mut(TIES_IN_TASK), |ties| {
            ties.iter_mut().for_each(|tie| self.sort_from(1, tie));
            Ok(())
        })?;
        Ok(keyed.iter().map(|key| key.1).collect())
    }

    /// Among monomials that agree before this word, the greater one has the lower key.
    #[inline]
    fn key(&self, monomial: Monomial, word: usize) -> u64 {
        !self.layout.sort_word(&self[monomial], word)
    }

    /// Sorts monomials that agree before this word. Going word by word, no comparison reads the table.
    fn sort_from(&self, word: usize, keyed: &mut [(u64, Monomial)]) {
        keyed.iter_mut().for_each(|(key, monomial)| *key = self.key(*monomial, word));
        keyed.sort_unstable_by_key(|item| item.0);
        if word + 1 < self.width {
            ties(keyed).for_each(|tie| self.sort_from(word + 1, tie));
        }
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
        self.intern_of_width(self.width, monomial)
    }

    #[inline(always)]
    fn intern_of_width(&mut self, width: usize, monomial: &[u64]) -> Monomial {
        let slot = self.slot(width, |i| monomial[i]);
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

    /// Appends `factor` times each monomial of `support`.
    pub fn append_products(&self, factor: &[u64], support: &[Monomial], products: &mut Products) {
        let start = products.0.len();
        products.0.resize(start + support.len() * self.width, 0);
        unrolled!(self, |width| {
            for (product, &m) in products.0[start..].chunks_exact_mut(width).zip(support) {
                let words = &self.words[m as usize * width..][..width];
                (0..width).for_each(|i| product[i] = words[i] + factor[..width][i]);
            }
        });
    }

    /// The number of each product, or a mark that [`Self::add_missing`] replaces.
    ///
    /// A look-up misses the cache twice. So all first slots are fetched, and then all their monomials,
    /// in loops whose branches do not depend on what is fetched. The misses then overlap.
    pub fn find_all(&self, products: &Products) -> Vec<Monomial> {
        unrolled!(self, |width| {
            let products = || products.0.chunks_exact(width);
            let mut numbers = vec![ABSENT; products().len()];
            if self.count == 0 {
                return numbers;
            }
            for (number, product) in numbers.iter_mut().zip(products()) {
                *number = self.slots[self.home(width, |i| product[i])];
            }
            let (mut collisions, mut count) = (vec![0; numbers.len() + 1], 0);
            for (position, (&number, product)) in (0u32..).zip(numbers.iter().zip(products())) {
                let held = (number as usize).min(self.count - 1);
                let words = &self.words[held * width..][..width];
                let difference = (0..width).fold(0, |any, i| any | (words[i] ^ product[i]));
                collisions[count] = position;
                count += usize::from((number != ABSENT) & (difference != 0));
            }
            for &position in &collisions[..count] {
                let product = products().nth(position as usize).unwrap_or_default();
                numbers[position as usize] = self.slots[self.slot(width, |i| product[i])];
            }
            numbers
        })
    }

    /// Drops the products that the table holds. This only reads, so threads can share it. Gives the marks of the
    /// others, as [`Self::find_all`] would.
    pub fn keep_missing(&self, products: &mut Products) -> Vec<Monomial> {
        let (width, mut kept) = (self.width, 0);
        for position in self.find_all(products).into_iter().positions(|number| number == ABSENT) {
            products.0.copy_within(position * width..(position + 1) * width, kept);
            kept += width;
        }
        products.0.truncate(kept);
        vec![ABSENT; kept / width]
    }

    /// Adds the products that have no number yet.
    pub fn add_missing(&mut self, products: &Products, numbers: &mut [Monomial]) -> Result<()> {
        if self.count + numbers.len() >= ABSENT as usize {
            return Err(Error::InvalidInput("the computation needs over 2^32 monomials".into()));
        }
        unrolled!(self, |width| {
            for (number, product) in numbers.iter_mut().zip(products.0.chunks_exact(width)) {
                if *number == ABSENT {
                    if !self.layout.fits(product) {
                        return Err(Error::ExponentOverflow);
                    }
                    *number = self.intern_of_width(width, product);
                }
            }
        });
        Ok(())
    }

    /// The numbers here of `factor` times each monomial of `support`, which is numbered by `source`.
    pub fn find_products(
        &self,
        factor: &[u64],
        source: &Self,
        support: &[Monomial],
    ) -> Vec<Monomial> {
        let mut products = Products::default();
        source.append_products(factor, support, &mut products);
        self.find_all(&products)
    }

    /// The numbers of `factor` times each monomial of `support`.
    pub fn multiply(&mut self, factor: &[u64], support: &[Monomial]) -> Result<Vec<Monomial>> {
        let mut products = Products::default();
        self.append_products(factor, support, &mut products);
        let mut numbers = self.find_all(&products);
        self.add_missing(&products, &mut numbers)?;
        Ok(numbers)
    }
}

/// The words of monomials that are looked up together. Their exponents may have overflowed.
#[derive(Default)]
pub struct Products(Vec<u64>);

impl Index<Monomial> for Table {
    type Output = [u64];

    #[inline]
    fn index(&self, monomial: Monomial) -> &[u64] {
        &self.words[monomial as usize * self.width..][..self.width]
    }
}
