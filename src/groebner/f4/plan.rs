//! The pivots of a matrix, transposed so that the lane kernel can reduce a block of rows at once.
//!
//! A block is a grid with one line for each column of the matrix and one lane for each row. By the
//! time a pivot's column is reached, its line holds the multipliers of that pivot, and each later
//! column gathers what the pivots subtract from it. Pivots are cut into panels of consecutive
//! lines, so the lines that a panel reads stay in cache and have 16-bit numbers.
//!
//! An entry is just that number. Columns are visited in the sequence of each pivot's own terms, so
//! the entry's coefficient is simply the next one of its element. A plan thus takes two bytes for
//! each entry, and serves for any prime.

use std::borrow::Cow;
use std::ops::Range;

use multiversion::multiversion;

use super::matrix::{Column, Row};
use crate::arith::lanes::{FactorSource, Grid, LaneField, SumRange, Sums};
use crate::arith::{WideFactor, WideField, WideLine};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::basis::Element;

/// The most rows in a block on any processor. [`LaneField::strip`] may ask for fewer.
pub const BLOCK: usize = 64;

/// The lines of a panel. Short pivots need more of them for their sums to be long.
const PANEL_LINES: Range<usize> = 256..8192;

/// Beyond the fewest lines, a panel ends at this many entries. Its rows then stay in the second-level
/// cache while they are transposed, and a small matrix still has panels for all threads.
const PANEL_ENTRIES: usize = 1 << 17;

struct Panel {
    base: usize,
    /// The element of each line from `base` on that has a pivot.
    elements: Vec<Option<Element>>,
    /// How many leading terms of each have no entry.
    skipped: usize,
    segments: Vec<SumRange>,
    sources: Vec<u16>,
}

#[derive(Default)]
pub struct Plan {
    panels: Vec<Panel>,
}

/// Rows that are made on demand.
pub struct Rows<'a> {
    /// For each row, the line of its multipliers and its length. Lines ascend.
    pub lines: Vec<(usize, usize)>,
    pub get: &'a (dyn Fn(Range<usize>) -> Cow<'a, [Row]> + Sync),
}

impl Plan {
    /// Appends rows. Those whose line is a column are pivots that lead there; they follow all
    /// earlier pivots. `sequence` holds the columns as the rows meet them.
    pub fn add(&mut self, rows: Rows, sequence: &[Column], context: &Context) -> Result<()> {
        self.panels.extend(rows.transpose(sequence, None::<fn(&Panel)>, context)?);
        Ok(())
    }

    /// The plan of `rows`, which reduces the `blocks` as it is made. A block cannot be shared among
    /// threads, but this way those without one make the later panels.
    pub fn applied(
        rows: Rows,
        sequence: &[Column],
        (field, factors): (&LaneField, &[Vec<u32>]),
        blocks: &mut [Grid],
        context: &Context,
    ) -> Result<Self> {
        let apply =
            blocks.iter_mut().map(|block| |panel: &Panel| panel.apply(field, factors, block));
        Ok(Self { panels: rows.transpose(sequence, apply, context)? })
    }

    pub fn entries(&self) -> usize {
        self.panels.iter().map(|panel| panel.sources.len()).sum()
    }

    /// The part that a block needs if only the `reached` lines start out non-zero. Marks the lines
    /// that become so.
    pub fn reached_from(&self, reached: &mut [bool]) -> Self {
        Self { panels: self.panels.iter().map(|panel| panel.reached_from(reached)).collect() }
    }

    /// As [`Self::apply`], modulo a prime that is too large for the lanes.
    pub fn apply_wide(
        &self,
        field: &WideField,
        factors: &[Vec<WideFactor>],
        block: &mut [WideLine],
        context: &Context,
    ) -> Result<()> {
        for panel in &self.panels {
            context.check()?;
            apply_wide(panel, field, factors, block);
        }
        Ok(())
    }

    /// Reduces a block, given the monic factors of the elements.
    pub fn apply(
        &self,
        field: &LaneField,
        factors: &[Vec<u32>],
        block: &mut Grid,
        context: &Context,
    ) -> Result<()> {
        for panel in &self.panels {
            context.check()?;
            panel.apply(field, factors, block);
        }
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn apply_wide(
    panel: &Panel,
    field: &WideField,
    factors: &[Vec<WideFactor>],
    block: &mut [WideLine],
) {
    let Panel { base, elements, skipped, segments, sources } = panel;
    let stream = |element: &Option<Element>| {
        element.map_or(&[][..], |e| &factors[e as usize][*skipped..]).iter()
    };
    let (mut cursors, mut start) = (elements.iter().map(stream).collect::<Vec<_>>(), 0);
    for &SumRange { target, end } in segments {
        let sources = &sources[std::mem::replace(&mut start, end as usize)..end as usize];
        block[target as usize] = field.sum(
            block[target as usize],
            sources,
            #[inline(always)]
            |&source| {
                let factor = cursors[usize::from(source)].next().expect("a factor for each term");
                (&block[base + usize::from(source)], factor)
            },
        );
    }
}

impl Rows<'_> {
    /// The panels, which each follower sees in turn.
    fn transpose(
        &self,
        sequence: &[Column],
        followers: impl IntoIterator<Item = impl FnMut(&Panel) + Send>,
        context: &Context,
    ) -> Result<Vec<Panel>> {
        let (mut panels, mut entries): (Vec<Range<usize>>, _) = (Vec::new(), 0);
        for (number, &(line, length)) in self.lines.iter().enumerate() {
            let lines = if entries < PANEL_ENTRIES { PANEL_LINES.end } else { PANEL_LINES.start };
            match panels.last_mut().filter(|panel| line < self.lines[panel.start].0 + lines) {
                Some(panel) => (panel.end, entries) = (number + 1, entries + length),
                None => {
                    panels.push(number..number + 1);
                    entries = length;
                }
            }
        }
        let transpose = |panel: Range<usize>| {
            Ok(Panel::transpose(&self.lines[panel.clone()], &(self.get)(panel), sequence))
        };
        context.map_and_follow(panels, transpose, followers)
    }
}

impl Panel {
    fn apply(&self, field: &LaneField, factors: &[Vec<u32>], block: &mut Grid) {
        let Self { base, elements, skipped, segments, sources } = self;
        let stream = |element: &Option<Element>| {
            element.map_or(&[][..], |e| &factors[e as usize][*skipped..])
        };
        let streams: Vec<_> = elements.iter().map(stream).collect();
        let factors = FactorSource::BySource(&streams);
        field.accumulate(block, Sums { segments, base: *base, sources, factors });
    }

    fn reached_from(&self, reached: &mut [bool]) -> Self {
        let (mut segments, mut sources) = (Vec::new(), vec![0; self.sources.len()]);
        let (mut start, mut kept) = (0, 0);
        for &SumRange { target, end } in &self.segments {
            let before = kept;
            for &source in &self.sources[start..end as usize] {
                sources[kept] = source;
                kept += usize::from(reached[self.base + usize::from(source)]);
            }
            start = end as usize;
            if kept > before {
                reached[target as usize] = true;
                segments.push(SumRange { target, end: kept as u32 });
            }
        }
        sources.truncate(kept);
        let lines = self.elements.iter().zip(&reached[self.base..]);
        let elements = lines.map(|(element, &reached)| element.filter(|_| reached)).collect();
        Self { elements, segments, sources, ..*self }
    }

    /// A counting sort by column.
    fn transpose(lines: &[(usize, usize)], rows: &[Row], sequence: &[Column]) -> Self {
        let base = lines[0].0;
        let skipped = usize::from(base < sequence.len());
        let cursors = &mut vec![0u32; sequence.len()][..];
        for row in rows {
            row.columns[skipped..].iter().for_each(|&column| cursors[column as usize] += 1);
        }
        let (mut segments, mut end) = (Vec::new(), 0);
        for &target in sequence {
            let cursor = &mut cursors[target as usize];
            if *cursor > 0 {
                (*cursor, end) = (end, end + *cursor);
                segments.push(SumRange { target, end });
            }
        }
        let (mut sources, mut elements) = (vec![0; end as usize], Vec::new());
        for (&(line, _), row) in lines.iter().zip(rows) {
            elements.resize(line - base, None);
            elements.push(Some(row.element));
            for &column in &row.columns[skipped..] {
                let cursor = &mut cursors[column as usize];
                sources[*cursor as usize] = (line - base) as u16;
                *cursor += 1;
            }
        }
        segments.shrink_to_fit();
        Self { base, elements, skipped, segments, sources }
    }
}
