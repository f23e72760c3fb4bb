//! Finds all the divisors of a monomial among a growing set.
//!
//! This is the divisibility mask, transposed: for each variable and small exponent, a bit set
//! of the members whose exponent is larger. One `or` for each variable rules out 256 members at
//! once, where masks would be tried one by one.

use super::Layout;

const CHUNK_WORDS: usize = 4;
const CHUNK: usize = 64 * CHUNK_WORDS;

/// Exponents from this one on look alike to the bit sets; the packed words tell them apart.
const LEVELS: u64 = 64;

/// Up to this many members, trying each is faster than the bit sets.
const FEW: usize = 24;

type Members = [u64; CHUNK_WORDS];

struct Chunk {
    present: Members,
    /// `larger[v][e]` holds the members whose exponent of variable `v` exceeds `e`.
    larger: Vec<Vec<Members>>,
}

/// Labelled monomials, at positions that count insertions.
#[derive(Default)]
pub struct DivisorIndex {
    words: Vec<u64>,
    labels: Vec<u32>,
    present: Vec<bool>,
    /// Empty while there are few members.
    chunks: Vec<Chunk>,
}

impl DivisorIndex {
    /// How many monomials were ever inserted.
    pub fn insertions(&self) -> usize {
        self.labels.len()
    }

    pub fn insert(&mut self, layout: &Layout, monomial: &[u64], label: u32) {
        self.words.extend_from_slice(monomial);
        self.labels.push(label);
        self.present.push(true);
        match self.labels.len() {
            ..=FEW => {}
            count if count == FEW + 1 => {
                (0..count).for_each(|position| self.mark(layout, position))
            }
            count => self.mark(layout, count - 1),
        }
    }

    fn mark(&mut self, layout: &Layout, position: usize) {
        if position.is_multiple_of(CHUNK) {
            let larger = vec![Vec::new(); layout.nvars()];
            self.chunks.push(Chunk { present: Members::default(), larger });
        }
        let chunk = &mut self.chunks[position / CHUNK];
        let (word, bit) = (position % CHUNK / 64, 1 << (position % 64));
        chunk.present[word] |= if self.present[position] { bit } else { 0 };
        let monomial = &self.words[position * layout.words()..];
        for (levels, exponent) in chunk.larger.iter_mut().zip(layout.exponents(monomial)) {
            let exponent = exponent.min(LEVELS) as usize;
            levels.resize(levels.len().max(exponent), Members::default());
            levels[..exponent].iter_mut().for_each(|members| members[word] |= bit);
        }
    }

    /// Removes the members that `monomial` divides, and passes on their labels.
    pub fn remove_multiples(
        &mut self,
        layout: &Layout,
        monomial: &[u64],
        mut removed: impl FnMut(u32),
    ) {
        for (position, member) in self.words.chunks_exact(layout.words()).enumerate() {
            if layout.divides(monomial, member) && std::mem::take(&mut self.present[position]) {
                if let Some(chunk) = self.chunks.get_mut(position / CHUNK) {
                    chunk.present[position % CHUNK / 64] &= !(1 << (position % 64));
                }
                removed(self.labels[position]);
            }
        }
    }

    /// The labels and monomials of the members, oldest first.
    #[inline]
    pub fn members(&self, layout: &Layout) -> impl DoubleEndedIterator<Item = (u32, &[u64])> {
        let all = self.labels.iter().copied().zip(self.words.chunks_exact(layout.words()));
        all.zip(&self.present).filter_map(|(member, &present)| present.then_some(member))
    }

    /// The label of the oldest divisor of `monomial` that `accept` takes. Members at positions
    /// before `since` may be passed over.
    #[inline]
    pub fn find(
        &self,
        layout: &Layout,
        monomial: &[u64],
        since: usize,
        mut accept: impl FnMut(u32) -> bool,
    ) -> Option<u32> {
        let width = layout.words();
        let mut matches = |position: usize| {
            layout.divides(&self.words[position * width..][..width], monomial)
                && self.present[position]
                && accept(self.labels[position])
        };
        if self.labels.len() - since <= FEW {
            return (since..self.labels.len()).find(|&p| matches(p)).map(|p| self.labels[p]);
        }
        for (number, chunk) in self.chunks.iter().enumerate().skip(since / CHUNK) {
            let mut candidates = chunk.present;
            for (levels, exponent) in chunk.larger.iter().zip(layout.exponents(monomial)) {
                let larger = levels.get(exponent as usize).unwrap_or(&[0; CHUNK_WORDS]);
                candidates.iter_mut().zip(larger).for_each(|(word, larger)| *word &= !larger);
            }
            for (word, mut bits) in candidates.into_iter().enumerate() {
                while bits != 0 {
                    let position = number * CHUNK + word * 64 + bits.trailing_zeros() as usize;
                    if matches(position) {
                        return Some(self.labels[position]);
                    }
                    bits &= bits - 1;
                }
            }
        }
        None
    }

    #[inline]
    pub fn has_divisor(&self, layout: &Layout, monomial: &[u64]) -> bool {
        self.find(layout, monomial, 0, |_| true).is_some()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::poly::MonomialOrder;

    proptest! {
        #![proptest_config(crate::seeded(30))]

        #[test]
        fn finds_what_a_scan_finds(members in prop::collection::vec([0u64..90, 0..9, 0..3], 2..600)) {
            let divides = |a: [u64; 3], b: [u64; 3]| (0..3).all(|v| a[v] <= b[v]);
            let (query, removed) = (members[0], members[1]);
            let found = Layout::widening(&MonomialOrder::grevlex(3), |layout| {
                let (mut index, mut found) = (DivisorIndex::default(), Vec::new());
                for (label, member) in (0..).zip(&members) {
                    index.insert(&layout, &layout.pack(|v| member[v])?, label);
                }
                index.remove_multiples(&layout, &layout.pack(|v| removed[v])?, |_| {});
                index.find(&layout, &layout.pack(|v| query[v])?, 0, |label| {
                    found.push(label);
                    false
                });
                Ok(found)
            })?;
            let scan = (0..).zip(&members).filter(|&(_, &m)| divides(m, query) && !divides(removed, m));
            prop_assert_eq!(found, scan.map(|member| member.0).collect::<Vec<u32>>());
        }
    }
}
