//! The pivots of a matrix, transposed so that the lane kernel can reduce a block of rows at once.
//!
//! A block is a grid with one line for each column of the matrix and one lane for each row. By the
//! time a pivot's column is reached, its line holds the multipliers of that pivot, and each later
//! column gathers what the pivots subtract from it. Pivots are cut into panels of consecutive
//! columns, so the lines that a panel reads stay in cache and have 16-bit numbers.

use super::symbolic::Row;
use crate::arith::lanes::{Grid, LaneField, Segment, Sums};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::basis::Element;

/// The most rows in a block.
pub const BLOCK: usize = 64;

/// The most pivots in a panel.
const PANEL: usize = 2048;

/// Below this many entries, waking another thread costs more than it gains.
pub const PARALLEL_ENTRIES: usize = 1 << 15;

struct Panel {
    base: usize,
    segments: Vec<Segment>,
    sources: Vec<u16>,
    /// Factors for the kernel, or the places where they are to be found.
    values: Vec<u32>,
}

#[derive(Default)]
pub struct Plan {
    panels: Vec<Panel>,
}

impl Plan {
    /// Appends pivots, sorted by leading column and further right than the earlier ones.
    /// `values` gives a value for each term of an element.
    pub fn add_pivots<I: Iterator<Item = u32>>(
        &mut self,
        pivots: Vec<Row>,
        columns: usize,
        values: impl Fn(Element) -> I + Sync,
        context: &Context,
    ) -> Result<()> {
        let lines = pivots.into_iter().map(|pivot| (pivot.columns[0] as usize, pivot)).collect();
        self.add(lines, 1, columns, values, context)
    }

    /// Appends rows whose multipliers are given in the lines that follow the columns.
    pub fn add_combined_rows<I: Iterator<Item = u32>>(
        &mut self,
        rows: Vec<Row>,
        columns: usize,
        values: impl Fn(Element) -> I + Sync,
        context: &Context,
    ) -> Result<()> {
        self.add((columns..).zip(rows).collect(), 0, columns, values, context)
    }

    fn add<I: Iterator<Item = u32>>(
        &mut self,
        mut rows: Vec<(usize, Row)>,
        skipped: usize,
        columns: usize,
        values: impl Fn(Element) -> I + Sync,
        context: &Context,
    ) -> Result<()> {
        let panels = rows.chunk_by_mut(|a, b| a.0 / PANEL == b.0 / PANEL);
        let transpose = |rows| Ok(Panel::transpose(rows, skipped, columns, &values));
        self.panels.extend(context.map(panels, transpose)?);
        Ok(())
    }

    pub fn entries(&self) -> usize {
        self.panels.iter().map(|panel| panel.values.len()).sum()
    }

    /// Reduces a block, if the values are factors.
    pub fn apply(&self, field: &LaneField, block: &mut Grid, context: &Context) -> Result<()> {
        for panel in &self.panels {
            context.check()?;
            field.accumulate(block, panel.sums(&panel.values));
        }
        Ok(())
    }

    /// Fetches the factors, if the values are places in `arena`.
    pub fn fetch(&self, arena: &[u32], factors: &mut Vec<u32>) {
        factors.clear();
        for panel in &self.panels {
            factors.extend(panel.values.iter().map(|&place| arena[place as usize]));
        }
    }

    /// Reduces a block with fetched factors.
    pub fn apply_fetched(
        &self,
        field: &LaneField,
        mut factors: &[u32],
        block: &mut Grid,
        context: &Context,
    ) -> Result<()> {
        for panel in &self.panels {
            context.check()?;
            field.accumulate(block, panel.sums(factors));
            factors = &factors[panel.values.len()..];
        }
        Ok(())
    }
}

impl Panel {
    /// A counting sort by column, which frees the rows and leaves out their first `skipped` terms.
    fn transpose<I: Iterator<Item = u32>>(
        rows: &mut [(usize, Row)],
        skipped: usize,
        columns: usize,
        values: &impl Fn(Element) -> I,
    ) -> Self {
        let mut cursors = vec![0u32; columns];
        for (_, row) in rows.iter() {
            row.columns[skipped..].iter().for_each(|&column| cursors[column as usize] += 1);
        }
        let (mut segments, mut end) = (Vec::new(), 0);
        for (target, cursor) in (0..).zip(&mut cursors).filter(|(_, count)| **count > 0) {
            (*cursor, end) = (end, end + *cursor);
            segments.push(Segment { target, end });
        }
        let mut panel = Self {
            base: rows[0].0,
            segments,
            sources: vec![0; end as usize],
            values: vec![0; end as usize],
        };
        for (line, row) in rows {
            let source = (*line - panel.base) as u16;
            let columns = std::mem::take(&mut row.columns);
            for (&column, value) in columns[skipped..].iter().zip(values(row.element).skip(skipped))
            {
                let cursor = &mut cursors[column as usize];
                (panel.sources[*cursor as usize], panel.values[*cursor as usize]) = (source, value);
                *cursor += 1;
            }
        }
        panel
    }

    fn sums<'a>(&'a self, factors: &'a [u32]) -> Sums<'a> {
        Sums { segments: &self.segments, base: self.base, sources: &self.sources, factors }
    }
}
