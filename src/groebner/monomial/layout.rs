//! Packs the keys of a monomial order side by side into 64-bit words ([BS98]).
//!
//! Keys are linear in the exponents, so a product is a sum of words, and a comparison is one of
//! words once the reversed fields are flipped. The top bit of each field is a guard: it is clear
//! in a valid monomial, catches an overflowing sum, and stops a borrow in a divisibility test.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use crate::error::{Error, Result};
use crate::poly::{MonomialOrder, OrderKey};

/// The words of one monomial.
pub type PackedWords = SmallVec<[u64; 6]>;

/// Where a field lies.
#[derive(Clone, Copy)]
struct FieldPlace {
    word: usize,
    shift: u32,
}

/// How the monomials of one order are packed, for one width of field.
pub struct Layout {
    order: MonomialOrder,
    graded: bool,
    bits: u32,
    /// The guard bits of a word.
    guards: u64,
    /// For each word, the fields that compare in reverse.
    reversed: PackedWords,
    /// For each word, the fields that hold a single exponent.
    exponent_fields: PackedWords,
    key_places: Vec<FieldPlace>,
    variable_places: Vec<FieldPlace>,
}

impl Layout {
    /// The narrowest layout that we try first.
    const LEAST_BITS: u32 = 7;

    /// Runs `work` with wider and wider fields, until no exponent overflows.
    pub fn widening<T>(
        order: &MonomialOrder,
        mut work: impl FnMut(Self) -> Result<T>,
    ) -> Result<T> {
        let mut layout = Self::new(order, Self::LEAST_BITS);
        loop {
            let bits = layout.bits;
            match work(layout) {
                Err(Error::ExponentOverflow) if bits < 64 => {}
                outcome => return outcome,
            }
            layout = Self::new(order, (bits + bits / 2).min(64));
        }
    }

    /// The layout with the widest fields among those that need no more words than `least_bits`.
    fn new(order: &MonomialOrder, least_bits: u32) -> Self {
        let keys = order.keys();
        let words = keys.len().div_ceil(64 / least_bits as usize).max(1);
        let per_word = keys.len().div_ceil(words).max(1);
        let bits = 64 / per_word as u32;
        let shift = |field: usize| 64 - bits * (field % per_word + 1) as u32;
        let key_places: Vec<_> =
            (0..keys.len()).map(|k| FieldPlace { word: k / per_word, shift: shift(k) }).collect();
        let mut layout = Self {
            order: order.clone(),
            graded: order.is_graded() && matches!(keys.first(), Some(OrderKey::Sum(_))),
            bits,
            guards: (0..per_word).map(|field| 1 << (shift(field) + bits - 1)).sum(),
            reversed: smallvec![0; words],
            exponent_fields: smallvec![0; words],
            variable_places: vec![FieldPlace { word: 0, shift: 0 }; order.nvars()],
            key_places,
        };
        for (key, &place) in keys.iter().zip(&layout.key_places) {
            let field = layout.largest() << place.shift;
            if let OrderKey::Exponent(variable) | OrderKey::Reverse(variable) = key {
                layout.variable_places[*variable] = place;
                layout.exponent_fields[place.word] |= field;
            }
            if let OrderKey::Reverse(_) = key {
                layout.reversed[place.word] |= field;
            }
        }
        layout
    }

    /// The layout for another order whose fields are at least as wide.
    pub fn for_order(&self, order: &MonomialOrder) -> Self {
        Self::new(order, self.bits)
    }

    pub fn order(&self) -> &MonomialOrder {
        &self.order
    }

    pub fn nvars(&self) -> usize {
        self.variable_places.len()
    }

    #[inline]
    pub fn words(&self) -> usize {
        self.reversed.len()
    }

    /// The largest value of a field.
    #[inline]
    fn largest(&self) -> u64 {
        (1 << (self.bits - 1)) - 1
    }

    /// The monomial 1.
    pub fn one(&self) -> PackedWords {
        smallvec![0; self.words()]
    }

    /// Packs the monomial with these exponents, by variable.
    pub fn pack(&self, exponent: impl Fn(usize) -> u64) -> Result<PackedWords> {
        let mut packed = self.one();
        for (key, place) in self.order.keys().iter().zip(&self.key_places) {
            let value = match key {
                OrderKey::Exponent(variable) | OrderKey::Reverse(variable) => exponent(*variable),
                OrderKey::Signed(_) => {
                    return Err(Error::InvalidOrder("the order is no monomial order".into()));
                }
                OrderKey::Sum(sum) => {
                    (sum.iter().map(|&(v, weight)| weight.saturating_mul(exponent(v))))
                        .fold(0, u64::saturating_add)
                }
            };
            if value > self.largest() {
                return Err(Error::ExponentOverflow);
            }
            packed[place.word] |= value << place.shift;
        }
        Ok(packed)
    }

    #[inline]
    pub fn exponent(&self, monomial: &[u64], variable: usize) -> u64 {
        let place = self.variable_places[variable];
        monomial[place.word] >> place.shift & self.largest()
    }

    #[inline]
    pub fn exponents(&self, monomial: &[u64]) -> impl Iterator<Item = u64> {
        let largest = self.largest();
        self.variable_places.iter().map(move |place| monomial[place.word] >> place.shift & largest)
    }

    /// The weighted total degree.
    #[inline]
    pub fn degree(&self, monomial: &[u64]) -> u64 {
        if self.graded {
            return monomial[0] >> (64 - self.bits);
        }
        let weighted = self.exponents(monomial).zip(self.order.degree_weights());
        weighted.map(|(e, &weight)| e.saturating_mul(weight)).fold(0, u64::saturating_add)
    }

    /// Whether a sum of two valid monomials is valid.
    #[inline]
    pub fn fits(&self, monomial: &[u64]) -> bool {
        monomial.iter().all(|word| word & self.guards == 0)
    }

    /// A number that orders monomials correctly whenever it tells them apart.
    #[inline]
    pub fn prefix(&self, monomial: &[u64]) -> u64 {
        self.sort_word(monomial, 0)
    }

    /// A number that orders the monomials that agree before this word.
    #[inline]
    pub fn sort_word(&self, monomial: &[u64], word: usize) -> u64 {
        monomial[word] ^ self.reversed[word]
    }

    #[inline]
    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        self.compare_words(a.iter().copied(), b.iter().copied())
    }

    /// Compares `a*b` with `c*d`. The guard bits make room for the sums.
    #[inline]
    pub fn compare_products(&self, [a, b]: [&[u64]; 2], [c, d]: [&[u64]; 2]) -> Ordering {
        let mut words = (0..self.words()).map(|i| {
            let reversed = self.reversed[i] | (self.reversed[i] << 1);
            ((a[i] + b[i]) ^ reversed).cmp(&((c[i] + d[i]) ^ reversed))
        });
        words.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    #[inline]
    fn compare_words(
        &self,
        a: impl Iterator<Item = u64>,
        b: impl Iterator<Item = u64>,
    ) -> Ordering {
        let difference = a.zip(b).zip(&self.reversed).find(|((a, b), _)| a != b);
        difference.map_or(Ordering::Equal, |((a, b), flip)| (a ^ flip).cmp(&(b ^ flip)))
    }

    /// Words that sort as the monomial does.
    pub fn sort_key(&self, monomial: &[u64]) -> PackedWords {
        monomial.iter().zip(&self.reversed).map(|(word, flip)| word ^ flip).collect()
    }

    #[inline]
    pub fn divides(&self, divisor: &[u64], multiple: &[u64]) -> bool {
        divisor.iter().zip(multiple).all(|(d, m)| m.wrapping_sub(*d) & self.guards == 0)
    }

    #[inline]
    pub fn product(&self, a: &[u64], b: &[u64]) -> Result<PackedWords> {
        let product: PackedWords = a.iter().zip(b).map(|(a, b)| a + b).collect();
        if self.fits(&product) { Ok(product) } else { Err(Error::ExponentOverflow) }
    }

    /// `multiple / divisor`, where the division is exact.
    #[inline]
    pub fn quotient(&self, multiple: &[u64], divisor: &[u64]) -> PackedWords {
        debug_assert!(self.divides(divisor, multiple));
        multiple.iter().zip(divisor).map(|(m, d)| m - d).collect()
    }

    /// The words of `lcm(a,b) / b`, with the exponents alone and every sum left at zero. Such a
    /// bare monomial serves for divisibility and equality, and is far cheaper than a whole one.
    #[inline]
    pub fn excess(&self, a: &[u64], b: &[u64]) -> impl Iterator<Item = u64> {
        a.iter().zip(b).zip(&self.exponent_fields).map(|((a, b), fields)| {
            let difference = (a | self.guards) - b;
            let no_borrow = difference & self.guards;
            difference & (no_borrow - (no_borrow >> (self.bits - 1))) & fields
        })
    }

    /// The monomial with every sum at zero.
    pub fn bare(&self, monomial: &[u64]) -> PackedWords {
        monomial.iter().zip(&self.exponent_fields).map(|(word, fields)| word & fields).collect()
    }

    /// The whole monomial `bare * factor`.
    pub fn complete_product(&self, bare: &[u64], factor: &[u64]) -> Result<PackedWords> {
        self.pack(|variable| self.exponent(bare, variable) + self.exponent(factor, variable))
    }

    pub fn coprime(&self, a: &[u64], b: &[u64]) -> bool {
        self.excess(a, b).eq(a.iter().zip(&self.exponent_fields).map(|(a, fields)| a & fields))
    }

    /// If the bare monomial is a variable, its word and the bits of its field there.
    #[inline]
    pub fn field_of_variable(&self, bare: &[u64]) -> Option<(usize, u64)> {
        let word = bare.iter().position(|&word| word != 0)?;
        let units = self.guards >> (self.bits - 1);
        let alone = bare[word + 1..].iter().all(|&word| word == 0);
        (bare[word].is_power_of_two() && bare[word] & units != 0 && alone)
            .then(|| (word, bare[word] * self.largest()))
    }

    /// A bit for each of the first 64 variables that occurs.
    pub fn occurring(&self, monomial: &[u64]) -> u64 {
        self.exponents(monomial).zip(0..64).fold(0, |bits, (e, v)| bits | u64::from(e > 0) << v)
    }

    /// Bits that say which small powers of variables divide the monomial. A divisor's mask is a
    /// subset of its multiple's.
    pub fn mask(&self, monomial: &[u64]) -> u64 {
        let share = (64 / self.nvars().max(1) as u64).clamp(1, 32);
        let bits = self.exponents(monomial).map(|exponent| (1u64 << exponent.min(share)) - 1);
        bits.fold(0, |mask: u64, bits| mask.rotate_left(share as u32) | bits)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::poly::BlockKind::{Grevlex, Grlex, Lex};

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn packed_operations_agree_with_exponents(
            a in prop::collection::vec(0u32..3, 12),
            b in prop::collection::vec(0u32..3, 12),
            kinds in prop::array::uniform2(prop::sample::select(vec![Grevlex, Grlex, Lex])),
            split in 0usize..12,
            bits in 7u32..=64,
        ) {
            let order = MonomialOrder::weighted_blocks(
                &[(kinds[0], split), (kinds[1], 12 - split)],
                &[2, 3],
            );
            let layout = Layout::new(&order, bits);
            let (x, y) = (layout.pack(|v| a[v].into())?, layout.pack(|v| b[v].into())?);
            prop_assert_eq!(layout.compare(&x, &y), order.compare(&a, &b));
            prop_assert_eq!(layout.compare_products([&x, &x], [&y, &y]), order.compare(&a, &b));
            prop_assert_eq!(layout.degree(&x), order.degree(&a));
            let excess: PackedWords = layout.excess(&x, &y).collect();
            let lcm = layout.complete_product(&excess, &y)?;
            prop_assert_eq!(&lcm, &layout.pack(|v| a[v].max(b[v]).into())?);
            prop_assert!(layout.divides(&x, &lcm) && layout.mask(&x) & !layout.mask(&lcm) == 0);
            prop_assert_eq!(layout.divides(&lcm, &x), lcm == x);
        }
    }
}
