//! Linear combinations of long rows modulo a prime below 2^32, in vector registers.
//!
//! One kernel does all the heavy modular work of the Gröbner engine. It gathers: a target row
//! receives a whole sum of multiples of source rows, so the sum stays in 64-bit registers, memory
//! is only read, and the reduction modulo the prime happens once at the end. Scattering each
//! source to its targets would read and write 8 bytes for each product instead of reading 4.
//!
//! Factors are given in Montgomery's form ([Mon85], [`LaneField::factor`]); rows hold plain residues.

mod kernel;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Index, IndexMut};

use super::{FieldOps, PrimeField};

/// The width of a [`Grid`] is a multiple of this many entries, which fill one cache line.
pub const LANES: usize = 16;

/// A dense matrix of residues whose rows start on cache lines.
pub struct Grid {
    data: Vec<u32>,
    start: usize,
    rows: usize,
    width: usize,
}

impl Grid {
    /// A zero matrix with at least `width` columns.
    pub fn new(rows: usize, width: usize) -> Self {
        let mut grid = Self { data: Vec::new(), start: 0, rows, width };
        grid.reset(rows, width);
        grid
    }

    fn aligned_start(data: &[u32]) -> usize {
        data.as_ptr().align_offset(4 * LANES) % LANES
    }

    /// Becomes a zero matrix of another size, in the same memory if that suffices.
    pub fn reset(&mut self, rows: usize, width: usize) {
        let width = width.max(1).next_multiple_of(LANES);
        // Growing keeps the pages at hand. Writing the zeros spares each new page a second fault,
        // which would interrupt all other threads.
        self.data.clear();
        self.data.resize(rows * width + LANES, 0);
        (self.start, self.rows, self.width) = (Self::aligned_start(&self.data), rows, width);
    }

    /// Drops rows, or appends zero rows.
    pub fn resize(&mut self, rows: usize) {
        let kept = self.rows.min(rows) * self.width;
        self.data.resize(self.data.len().max(rows * self.width + LANES), 0);
        let start = Self::aligned_start(&self.data);
        if start != self.start {
            self.data.copy_within(self.start..self.start + kept, start);
        }
        (self.start, self.rows) = (start, rows);
        self.entries_mut()[kept..].fill(0);
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// All rows, one after another.
    pub fn entries(&self) -> &[u32] {
        &self.data[self.start..][..self.rows * self.width]
    }

    pub fn entries_mut(&mut self) -> &mut [u32] {
        &mut self.data[self.start..][..self.rows * self.width]
    }

    pub fn copy_row(&mut self, from: usize, to: usize) {
        let width = self.width;
        self.entries_mut().copy_within(from * width..(from + 1) * width, to * width);
    }
}

impl Default for Grid {
    fn default() -> Self {
        Self::new(0, 0)
    }
}

impl Index<usize> for Grid {
    type Output = [u32];

    #[inline]
    fn index(&self, row: usize) -> &[u32] {
        &self.data[self.start + row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Grid {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [u32] {
        &mut self.data[self.start + row * self.width..][..self.width]
    }
}

/// Without a branch, so that it vectorises.
pub fn is_zero(entries: &[u32]) -> bool {
    entries.iter().fold(0, |any, entry| any | entry) == 0
}

/// One sum of [`Sums`]: its target row, and where its terms end.
#[derive(Clone, Copy)]
pub struct SumRange {
    pub target: u32,
    pub end: u32,
}

/// Sums that are added to their targets in turn, so a later one sees the earlier ones' results.
#[derive(Clone, Copy)]
pub struct Sums<'a> {
    pub segments: &'a [SumRange],
    /// The row that sources are counted from.
    pub base: usize,
    pub sources: &'a [u16],
    pub factors: FactorSource<'a>,
}

/// Where the terms of [`Sums`] find their factors.
#[derive(Clone, Copy)]
pub enum FactorSource<'a> {
    /// One for each term.
    ByTerm(&'a [u32]),
    /// A list for each source, whose terms take them in turn.
    BySource(&'a [&'a [u32]]),
}

/// The instructions that the kernel runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Instructions {
    /// The instruction sets of this processor, slowest first.
    fn available() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx512f").then_some(Self::Avx512),
        ]
        .into_iter()
        .flatten()
    }
}

/// GF(p) for a prime below 2^32, with the constants of the kernel.
#[derive(Clone, Copy)]
pub struct LaneField {
    field: PrimeField,
    /// Montgomery's radix modulo p: 2^32, but 1 for p = 2.
    radix: u32,
    radix_inverse: u32,
    /// `2^32 mod p`
    wrap: u32,
    /// The inverse of p modulo 2^32.
    inverse: u32,
    /// How many products a folded accumulator has room for.
    run: usize,
    /// Invariant: one of [`Instructions::available`].
    instructions: Instructions,
}

impl LaneField {
    /// The field of `p`, if the prime is small enough.
    pub fn new(p: u64) -> Option<Self> {
        let small = u32::try_from(p).ok()?;
        let (field, wrap) = (PrimeField::new(p), (1 << 32) % p);
        let radix = wrap.max(1);
        let newton = |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(small.wrapping_mul(x)));
        // Entries of a row may be any numbers with no more bits than p.
        let product = (p - 1) * (p.next_power_of_two() - 1);
        Some(Self {
            field,
            radix: radix as u32,
            radix_inverse: field.inv(&radix)? as u32,
            wrap: wrap as u32,
            inverse: (0..5).fold(small, newton),
            run: ((u64::MAX - u64::from(u32::MAX) * (radix + 1)) / product).min(1 << 30) as usize,
            instructions: Instructions::available().last()?,
        })
    }

    pub fn field(&self) -> &PrimeField {
        &self.field
    }

    pub fn modulus(&self) -> u64 {
        self.field.modulus()
    }

    /// The widest grid that repays its width. The kernel holds no more columns in its registers,
    /// and a pass over part of each row would leave the other parts' cache sets idle.
    pub fn strip(&self) -> usize {
        match self.instructions {
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => 4 * LANES,
            _ => 2 * LANES,
        }
    }

    /// The form in which the kernel takes the factor `value`.
    #[inline]
    pub fn factor(&self, value: u64) -> u32 {
        self.field.reduce(value * u64::from(self.radix)) as u32
    }

    /// The form of the factor `-value`.
    #[inline]
    pub fn negated_factor(&self, value: u64) -> u32 {
        self.factor(self.modulus() - value)
    }

    /// The inverse of [`Self::negated_factor`].
    #[inline]
    pub fn value_of_negated(&self, factor: u32) -> u64 {
        self.field.reduce((self.modulus() - u64::from(factor)) * u64::from(self.radix_inverse))
    }

    /// Adds each sum to its target row.
    pub fn accumulate(&self, grid: &mut Grid, sums: Sums) {
        let width = grid.width;
        self.run_kernel(grid.entries_mut(), width, self.radix, sums);
    }

    /// Multiplies the entries, whose number is a multiple of [`LANES`], by `value`.
    pub fn scale(&self, entries: &mut [u32], value: u64) {
        let segments = &[SumRange { target: 0, end: 0 }];
        let nothing = Sums { segments, base: 0, sources: &[], factors: FactorSource::ByTerm(&[]) };
        self.run_kernel(entries, entries.len(), self.factor(value), nothing);
    }

    /// Each target becomes `own` times itself, plus its sum.
    fn run_kernel(&self, entries: &mut [u32], width: usize, own: u32, sums: Sums) {
        match self.instructions {
            Instructions::Portable => kernel::run::<u64>(self, entries, width, own, sums),
            // SAFETY: `instructions` was detected on this processor.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { x86::run_avx2(self, entries, width, own, sums) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { x86::run_avx512(self, entries, width, own, sums) },
        }
    }
}

/// Independent sums, gathered so that the kernel can do them in one sweep.
#[derive(Default)]
pub struct SumList {
    /// One part for each 2^16 source rows.
    parts: Vec<(Vec<SumRange>, Vec<u16>, Vec<u32>)>,
}

impl SumList {
    /// Notes that `target` is to receive these `(source row, value)` terms.
    pub fn add(
        &mut self,
        field: &LaneField,
        target: usize,
        terms: impl Iterator<Item = (usize, u64)>,
    ) {
        for (source, value) in terms.filter(|term| term.1 != 0) {
            if self.parts.len() <= source >> 16 {
                self.parts.resize_with((source >> 16) + 1, Default::default);
            }
            let (_, sources, factors) = &mut self.parts[source >> 16];
            sources.push(source as u16);
            factors.push(field.factor(value));
        }
        for (segments, sources, _) in &mut self.parts {
            let end = sources.len() as u32;
            if end > segments.last().map_or(0, |segment| segment.end) {
                segments.push(SumRange { target: target as u32, end });
            }
        }
    }

    pub fn apply(&self, field: &LaneField, grid: &mut Grid) {
        for (part, (segments, sources, factors)) in self.parts.iter().enumerate() {
            field.accumulate(
                grid,
                Sums {
                    segments,
                    base: part << 16,
                    sources,
                    factors: FactorSource::ByTerm(factors),
                },
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::RingOps;

    proptest! {
        #![proptest_config(crate::seeded(150))]

        #[test]
        fn every_kernel_agrees_with_the_field(
            p in prop::sample::select(vec![2u64, 3, 65521, 536870909, 1073741827, 2147483647, 2147483659, 4294967291]),
            rows in 1usize..150,
            width in 1usize..130,
            extreme: bool,
            seed: u64,
        ) {
            for instructions in Instructions::available() {
                let lanes = LaneField { instructions, ..LaneField::new(p).unwrap() };
                let (field, mut random) = (lanes.field, fastrand::Rng::with_seed(seed));
                let mut draw = || if extreme { p - 1 } else { random.u64(..p) };
                let mut grid = Grid::new(rows + 1, width);
                grid.entries_mut().fill_with(|| draw() as u32);
                // In Montgomery's form, these factors are the numbers drawn.
                let values: Vec<_> =
                    (0..rows).map(|_| field.neg(&lanes.value_of_negated(draw() as u32))).collect();
                let expected = (0..width).map(|j| {
                    let terms = (0..rows).map(|i| field.mul(&values[i], &grid[i][j].into()));
                    let sum = terms.fold(grid[rows][j].into(), |sum, term| field.add(&sum, &term));
                    field.neg(&sum) as u32
                });
                let expected: Vec<_> = expected.collect();
                let mut sums = SumList::default();
                sums.add(&lanes, rows, values.iter().copied().enumerate());
                sums.apply(&lanes, &mut grid);
                lanes.scale(&mut grid[rows], p - 1);
                prop_assert_eq!(&grid[rows][..width], &expected[..]);
            }
        }
    }
}
