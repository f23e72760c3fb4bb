//! The kernel itself, written once over a vector of 64-bit words, and its portable form.
//!
//! A word holds two entries. The even and the odd ones have an accumulator each, since vector
//! units multiply the low halves of words to whole words.

use super::{FactorSource, LANES, LaneField, Sums};

/// How many sums early a target is fetched.
const TARGETS_AHEAD: usize = 6;

/// A vector of 64-bit words.
pub(super) trait WordVector: Copy {
    /// How many 32-bit entries it holds.
    const ENTRIES: usize;

    fn load(entries: &[u32]) -> Self;
    fn store(self, entries: &mut [u32]);
    /// The same value in the low half of each word, and anything in the high half.
    fn splat(value: u32) -> Self;
    fn add(self, other: Self) -> Self;
    /// The products of the low halves.
    fn mul(self, other: Self) -> Self;
    fn low(self) -> Self;
    fn high(self) -> Self;
    /// Words made of the high halves of `even` and, above them, those of `odd`.
    fn interleave_high(even: Self, odd: Self) -> Self;
    /// The differences of the entries, plus `p` where they are negative.
    fn sub_modulo(self, other: Self, p: u32) -> Self;
    /// Hints that the memory at `address`, which need not be valid, will be read before long.
    #[inline(always)]
    fn prefetch(_address: *const u32) {}
}

impl WordVector for u64 {
    const ENTRIES: usize = 2;

    #[inline(always)]
    fn load(entries: &[u32]) -> Self {
        u64::from(entries[0]) | u64::from(entries[1]) << 32
    }

    #[inline(always)]
    fn store(self, entries: &mut [u32]) {
        entries[..2].copy_from_slice(&[self as u32, (self >> 32) as u32]);
    }

    #[inline(always)]
    fn splat(value: u32) -> Self {
        value.into()
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.low() * other.low()
    }

    #[inline(always)]
    fn low(self) -> Self {
        self & 0xffff_ffff
    }

    #[inline(always)]
    fn high(self) -> Self {
        self >> 32
    }

    #[inline(always)]
    fn interleave_high(even: Self, odd: Self) -> Self {
        even.high() | odd.high() << 32
    }

    #[inline(always)]
    fn sub_modulo(self, other: Self, p: u32) -> Self {
        let half = |a: u64, b: u64| if a < b { a + u64::from(p) - b } else { a - b };
        half(self.low(), other.low()) | half(self.high(), other.high()) << 32
    }
}

/// Does all the sums on one strip of columns before the next, so that the strip stays in cache.
#[inline(always)]
pub(super) fn run<V: WordVector>(
    field: &LaneField,
    entries: &mut [u32],
    width: usize,
    own: u32,
    sums: Sums,
) {
    let mut column = 0;
    while column < width {
        let (entries, vectors) = (&mut entries[column..], (width - column) / V::ENTRIES);
        column += match sums.factors {
            FactorSource::ByTerm(factors) => {
                widest_strip::<V>(vectors, field, entries, width, own, sums, |term, _| {
                    factors[term]
                })
            }
            FactorSource::BySource(lists) => {
                // These loads and stores use the scalar units, which the vector work leaves idle.
                let cursors = &mut lists.iter().map(|list| list.iter()).collect::<Vec<_>>()[..];
                let next = |_, source: usize| {
                    // The processor cannot follow hundreds of lists by itself.
                    V::prefetch(cursors[source].as_slice().as_ptr().wrapping_add(2 * LANES));
                    *cursors[source].next().expect("a factor for each term")
                };
                widest_strip::<V>(vectors, field, entries, width, own, sums, next)
            }
        };
    }
}

#[inline(always)]
fn widest_strip<V: WordVector>(
    vectors: usize,
    field: &LaneField,
    entries: &mut [u32],
    width: usize,
    own: u32,
    sums: Sums,
    factor: impl FnMut(usize, usize) -> u32,
) -> usize {
    match vectors {
        1 => strip::<V, 1>(field, entries, width, own, sums, factor),
        2 => strip::<V, 2>(field, entries, width, own, sums, factor),
        3 => strip::<V, 3>(field, entries, width, own, sums, factor),
        _ => strip::<V, 4>(field, entries, width, own, sums, factor),
    }
}

/// Does the sums on the first `N` vectors of each row, and says how many columns that is.
/// `factor` is given the number of a term and its source.
#[inline(always)]
fn strip<V: WordVector, const N: usize>(
    field: &LaneField,
    entries: &mut [u32],
    width: usize,
    own: u32,
    sums: Sums,
    mut factor: impl FnMut(usize, usize) -> u32,
) -> usize {
    let (span, wrap) = (N * V::ENTRIES, V::splat(field.wrap));
    let (mut next, base) = (0, sums.base * width);
    for (number, segment) in sums.segments.iter().enumerate() {
        // Targets are scattered over a grid far larger than the cache, and most sums are short.
        if let Some(later) = sums.segments.get(number + TARGETS_AHEAD) {
            let later = entries.as_ptr().wrapping_add(later.target as usize * width);
            (0..span).step_by(LANES).for_each(|column| V::prefetch(later.wrapping_add(column)));
        }
        let target = segment.target as usize * width;
        let mut accumulators = [[V::splat(0); 2]; N];
        add_multiple(&mut accumulators, &entries[target..target + span], own);
        let sources = &entries[base..];
        loop {
            let stop = (next + field.run).min(segment.end as usize);
            for (term, &source) in (next..).zip(&sums.sources[next..stop]) {
                let row = &sources[usize::from(source) * width..][..span];
                add_multiple(&mut accumulators, row, factor(term, source.into()));
            }
            // Folding keeps the residue, and brings the word below `2^32 * p`.
            for accumulator in accumulators.as_flattened_mut() {
                *accumulator = accumulator.low().add(accumulator.high().mul(wrap));
            }
            next = stop;
            if next == segment.end as usize {
                break;
            }
        }
        let target = &mut entries[target..target + span];
        for (i, &[even, odd]) in accumulators.iter().enumerate() {
            reduce(field, even, odd).store(&mut target[i * V::ENTRIES..]);
        }
    }
    span
}

#[inline(always)]
fn add_multiple<V: WordVector, const N: usize>(sums: &mut [[V; 2]; N], row: &[u32], factor: u32) {
    let factor = V::splat(factor);
    for (i, [even, odd]) in sums.iter_mut().enumerate() {
        let source = V::load(&row[i * V::ENTRIES..]);
        *even = even.add(source.mul(factor));
        *odd = odd.add(source.high().mul(factor));
    }
}

/// Montgomery's reduction: subtracts the multiple of p that clears the low half.
#[inline(always)]
fn reduce<V: WordVector>(field: &LaneField, even: V, odd: V) -> V {
    let p = field.modulus() as u32;
    if p == 2 {
        // The parity, moved to the high half.
        let (top, two) = (V::splat(1 << 31), V::splat(2));
        return V::interleave_high(even.mul(top).mul(two), odd.mul(top).mul(two));
    }
    let (inverse, modulus) = (V::splat(field.inverse), V::splat(p));
    let multiples =
        V::interleave_high(even.mul(inverse).mul(modulus), odd.mul(inverse).mul(modulus));
    V::interleave_high(even, odd).sub_modulo(multiples, p)
}
