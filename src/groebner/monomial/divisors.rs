//! Finds all the divisors of a monomial among a growing set.
//!
//! This is the divisibility mask, transposed: for each variable and small exponent, a bit set
//! of the members whose exponent is larger. One `or` for each variable rules out 512 members at
//! once, where masks would be tried one by one. Most exponents of a monomial in many variables are 0,
//! so for those, one bit set serves four variables.

use super::Layout;

const CHUNK_WORDS: usize = 8;
const CHUNK: usize = 64 * CHUNK_WORDS;

/// Exponents from this one on look alike to the bit sets; the packed words tell them apart.
const LEVELS: u64 = 64;

/// Up to this many members, trying each is faster than the bit sets.
const FEW: usize = 24;

type MemberBits = [u64; CHUNK_WORDS];

struct Chunk {
    present: MemberBits,
    /// The members that cannot divide a monomial. First, for each [`GROUP`] of variables and each subset
    /// of it, those in which one of the subset occurs. Then, for each exponent from 1 on and each
    /// variable, those whose exponent is larger.
    excluded: Vec<MemberBits>,
}

const GROUP: usize = 4;

/// The place of the bit set for a variable and an exponent that is not 0.
#[inline]
fn level(layout: &Layout, variable: usize, exponent: u64) -> usize {
    (layout.nvars().div_ceil(GROUP) << GROUP) + (exponent as usize - 1) * layout.nvars() + variable
}

/// Labelled monomials, at positions that count insertions.
#[derive(Default)]
pub struct DivisorIndex {
    words: Vec<u64>,
    labels: Vec<u32>,
    present: Vec<bool>,
    /// The [`Layout::occurring`] variables of each.
    variables: Vec<u64>,
    /// Empty while there are few members.
    chunks: Vec<Chunk>,
}

impl DivisorIndex {
    /// How many monomials were ever inserted.
    pub fn insertions(&self) -> usize {
        self.labels.len()
    }

    /// The monomial at a position, even if it has been removed.
    #[inline]
    pub fn inserted(&self, layout: &Layout, position: u32) -> Option<&[u64]> {
        let start = position as usize * layout.words();
        self.words.get(start..start + layout.words())
    }

    pub fn insert(&mut self, layout: &Layout, monomial: &[u64], label: u32) {
        self.words.extend_from_slice(monomial);
        self.labels.push(label);
        self.present.push(true);
        self.variables.push(layout.occurring(monomial));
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
            let excluded = vec![MemberBits::default(); level(layout, 0, 1)];
            self.chunks.push(Chunk { present: MemberBits::default(), excluded });
        }
        let chunk = &mut self.chunks[position / CHUNK];
        let (word, bit) = (position % CHUNK / 64, 1 << (position % 64));
        chunk.present[word] |= if self.present[position] { bit } else { 0 };
        let monomial = &self.words[position * layout.words()..];
        for (v, exponent) in layout.exponents(monomial).enumerate().filter(|&(_, e)| e > 0) {
            let subsets = (0..1 << GROUP).filter(|subset| subset >> (v % GROUP) & 1 == 1);
            let levels = (1..exponent.min(LEVELS)).map(|e| level(layout, v, e));
            for place in subsets.map(|subset| (v / GROUP) << GROUP | subset).chain(levels) {
                chunk.excluded.resize(chunk.excluded.len().max(place + 1), MemberBits::default());
                chunk.excluded[place][word] |= bit;
            }
        }
    }

    /// Removes the members that `monomial` divides, and passes on their labels.
    pub fn remove_multiples(
        &mut self,
        layout: &Layout,
        monomial: &[u64],
        mut removed: impl FnMut(u32),
    ) {
        let (needed, members) =
            (layout.occurring(monomial), self.words.chunks_exact(layout.words()));
        for (position, (member, variables)) in members.zip(&self.variables).enumerate() {
            if needed & !variables == 0
                && layout.divides(monomial, member)
                && std::mem::take(&mut self.present[position])
            {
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

    /// As [`Self::members`], newest first, for those whose [`Layout::occurring`] variables pass a test.
    #[inline]
    pub fn members_with(
        &self,
        layout: &Layout,
        test: impl Fn(u64) -> bool,
    ) -> impl Iterator<Item = (u32, &[u64], u64)> {
        let (width, all) = (layout.words(), self.variables.iter().copied().enumerate().rev());
        all.filter(move |&(position, variables)| test(variables) && self.present[position]).map(
            move |(position, variables)| {
                (self.labels[position], &self.words[position * width..][..width], variables)
            },
        )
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
        if self.labels.len() <= since + FEW {
            return (since..self.labels.len()).find(|&p| matches(p)).map(|p| self.labels[p]);
        }
        // Exponents are 0 at random, so a place is written in any case, and is kept if it counts.
        let room = layout.nvars() + layout.nvars().div_ceil(GROUP) + 1;
        // A `SmallVec` of this size would be copied, which takes as long as the search.
        let (mut inline, mut spilled) = ([0u32; 96], Vec::new());
        let places = inline.get_mut(..room).unwrap_or_else(|| {
            spilled.resize(room, 0);
            &mut spilled
        });
        let (mut count, mut absent) = (0, 0);
        for (v, exponent) in layout.exponents(monomial).enumerate() {
            absent |= usize::from(exponent == 0) << (v % GROUP);
            places[count] = level(layout, v, exponent.clamp(1, LEVELS)) as u32;
            count += usize::from((1..LEVELS).contains(&exponent));
            if v % GROUP == GROUP - 1 || v + 1 == layout.nvars() {
                places[count] = ((v / GROUP) << GROUP | absent) as u32;
                count += usize::from(std::mem::take(&mut absent) != 0);
            }
        }
        for (number, chunk) in self.chunks.iter().enumerate().skip(since / CHUNK) {
            let mut candidates = chunk.present;
            for &place in &places[..count] {
                let excluded = chunk.excluded.get(place as usize).unwrap_or(&[0; CHUNK_WORDS]);
                candidates.iter_mut().zip(excluded).for_each(|(word, excluded)| *word &= !excluded);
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
        fn finds_what_a_scan_finds(
            members in prop::collection::vec([0u64..90, 0..9, 0..3], 2..600),
        ) {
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
            let scan =
                (0..).zip(&members).filter(|&(_, &m)| divides(m, query) && !divides(removed, m));
            prop_assert_eq!(found, scan.map(|member| member.0).collect::<Vec<u32>>());
        }
    }
}
