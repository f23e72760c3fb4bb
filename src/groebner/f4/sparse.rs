//! Elimination modulo a prime below 2^32 for matrices in which a row meets few of the pivots.
//!
//! The lane kernel applies every pivot to every block of rows. Here each row is reduced on its own,
//! and a pivot is multiplied out only when a row first needs it. Nothing is left to chance. The work is
//! counted as it goes, and the attempt ends as soon as it promises to cost more than the lanes would.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Column, MacaulayMatrix};
use crate::arith::lanes::{LANES, LaneField};
use crate::arith::{FieldOps, RingOps};
use crate::context::{Context, Spares};
use crate::error::Result;

/// The work of subtracting a row, besides that of its terms, and the work of one term.
const ROW_WORK: u64 = 24;
const TERM_WORK: u64 = 2;
/// The most rows that are reduced side by side before the new ones among them join the reducers.
const BATCH: usize = 2048;
const ROWS_IN_TASK: usize = 64;
/// Rows that are longer on average meet nearly all pivots, and the attempt is not made.
const LONG_ROW: usize = 200;

/// The columns and the monic factors of a row.
pub type MonicRow = (Vec<Column>, Vec<u32>);

/// A dense row that knows where it is not zero.
struct ScatteredRow {
    entries: Vec<u64>,
    /// A bit for each entry, and above that a bit for each of these words.
    marks: Vec<u64>,
    marked_words: Vec<u64>,
    /// `2^64` modulo the prime.
    wrap: u64,
}

impl ScatteredRow {
    fn new(columns: usize, lanes: &LaneField) -> Self {
        Self {
            entries: vec![0; columns],
            marks: vec![0; columns.div_ceil(64)],
            marked_words: vec![0; columns.div_ceil(64 * 64)],
            wrap: lanes.field().add(&lanes.field().reduce(u64::MAX), &1),
        }
    }

    #[inline]
    fn add(&mut self, columns: &[Column], factors: &[u32], multiplier: u64) {
        for (&column, &factor) in columns.iter().zip(factors) {
            let column = column as usize;
            let (sum, carried) =
                self.entries[column].overflowing_add(multiplier * u64::from(factor));
            self.entries[column] = sum + if carried { self.wrap } else { 0 };
            let marks = &mut self.marks[column / 64];
            if *marks == 0 {
                self.marked_words[column / (64 * 64)] |= 1 << (column / 64 % 64);
            }
            *marks |= 1 << (column % 64);
        }
    }

    /// Removes the leftmost entry. None lies left of `start`.
    #[inline]
    fn take_first(&mut self, start: usize) -> Option<(usize, u64)> {
        let mut words = self.marked_words.iter().enumerate().skip(start / (64 * 64));
        let (top, marked) = words.find(|(_, marked)| **marked != 0)?;
        let word = top * 64 + marked.trailing_zeros() as usize;
        let column = word * 64 + self.marks[word].trailing_zeros() as usize;
        self.marks[word] &= self.marks[word] - 1;
        self.marked_words[top] &= !(u64::from(self.marks[word] == 0) << (word % 64));
        Some((column, std::mem::take(&mut self.entries[column])))
    }
}

struct SparseElimination<'a> {
    matrix: &'a MacaulayMatrix<'a>,
    lanes: LaneField,
    factors: &'a [Vec<u32>],
    /// The columns of each pivot, once they are needed.
    pivots: Vec<OnceLock<Cow<'a, [Column]>>>,
    new: Vec<MonicRow>,
    /// For each free column, the place in `new` of the row that leads there.
    leaders: Vec<Option<u32>>,
    accumulators: Spares<ScatteredRow>,
}

impl SparseElimination<'_> {
    #[inline]
    fn reducer(&self, column: usize) -> Option<(&[Column], &[u32])> {
        let Some(pivot) = self.pivots.get(column) else {
            let (columns, factors) = &self.new[self.leaders[column - self.pivots.len()]? as usize];
            return Some((columns, factors));
        };
        let columns = pivot.get_or_init(|| self.matrix.columns_of(column));
        Some((columns, &self.factors[self.matrix.element(column) as usize]))
    }

    /// The monic remainder of a row, whose first `kept` terms are not reduced. `None` if that takes the
    /// `work` beyond `limit`.
    fn remainder(
        &self,
        (columns, factors): (&[Column], &[u32]),
        kept: usize,
        accumulator: &mut ScatteredRow,
        (work, limit): (&mut u64, u64),
    ) -> Option<MonicRow> {
        let (lanes, field) = (&self.lanes, self.lanes.field());
        let (mut rest, mut start) = ((columns[..kept].to_vec(), factors[..kept].to_vec()), 0);
        accumulator.add(&columns[kept..], &factors[kept..], 1);
        while let Some((column, entry)) = accumulator.take_first(start) {
            let entry = field.reduce(entry);
            start = column;
            match (entry != 0).then(|| self.reducer(column)) {
                None => {}
                Some(None) => {
                    rest.0.push(column as Column);
                    rest.1.push(entry as u32);
                }
                Some(Some((columns, factors))) => {
                    *work += ROW_WORK + TERM_WORK * columns.len() as u64;
                    if *work > limit {
                        while accumulator.take_first(start).is_some() {}
                        return None;
                    }
                    let multiplier = field.neg(&lanes.value_of_negated(entry as u32));
                    accumulator.add(&columns[1..], &factors[1..], multiplier);
                }
            }
        }
        if let Some(inverse) = rest.1.first().and_then(|&lead| field.inv(&lead.into())) {
            let scale = u64::from(lanes.negated_factor(inverse));
            rest.1
                .iter_mut()
                .for_each(|entry| *entry = field.reduce(u64::from(*entry) * scale) as u32);
        }
        Some(rest)
    }

    fn with_accumulator<T>(&self, work: impl FnOnce(&mut ScatteredRow) -> T) -> T {
        self.accumulators.lend(|| ScatteredRow::new(self.matrix.columns(), &self.lanes), work)
    }

    /// The row without the leading columns of the new rows, but for its first `kept` terms.
    fn cleared(&self, row: MonicRow, kept: usize, work: &mut u64) -> MonicRow {
        if row.0[kept..]
            .iter()
            .all(|&column| self.leaders[column as usize - self.pivots.len()].is_none())
        {
            return row;
        }
        self.with_accumulator(|sum| self.remainder((&row.0, &row.1), kept, sum, (work, u64::MAX)))
            .unwrap_or(row)
    }

    /// The remainders of the rows with these numbers, and the work; `None` beyond the `limit`.
    fn remainders(&self, numbers: &[usize], limit: u64) -> Option<(Vec<MonicRow>, u64)> {
        let mut work = 0;
        let rows = self.with_accumulator(|sum| {
            let remainder = |&number: &usize| {
                let factors = &self.factors[self.matrix.element(number) as usize];
                self.remainder(
                    (&self.matrix.columns_of(number), factors),
                    0,
                    sum,
                    (&mut work, limit),
                )
            };
            numbers.iter().map(remainder).collect::<Option<_>>()
        });
        Some((rows?, work))
    }
}

/// The new rows by ascending leading column, and the rows that they come from; `None` if the matrix
/// is better left to the lanes.
pub fn eliminate(
    matrix: &MacaulayMatrix,
    lanes: LaneField,
    factors: &[Vec<u32>],
    context: &Context,
) -> Result<Option<(Vec<MonicRow>, Vec<usize>)>> {
    let (size, rows) = (matrix.size(), matrix.rows().collect::<Vec<_>>());
    if size.entries > LONG_ROW * (size.pivots + size.rows) {
        return Ok(None);
    }
    let free = size.columns - size.pivots;
    let lane_work = |rank: usize| {
        let sweeps = (size.rows.min(rank + LANES) + 2 * LANES) * (size.entries + 12 * size.columns);
        (sweeps + rank * rank * free) as u64 / 6
    };
    let mut state = SparseElimination {
        matrix,
        lanes,
        factors,
        pivots: std::iter::repeat_with(OnceLock::new).take(size.pivots).collect(),
        new: Vec::new(),
        leaders: vec![None; free],
        accumulators: Spares::default(),
    };
    let (mut done, mut work, mut useful) = (0, 0, Vec::new());
    while done < size.rows {
        let end = size.rows.min(done + (done / 2).clamp(1, BATCH));
        // The rank grows fastest at the start, so only half of its growth is counted on.
        let rank = useful.len() + useful.len() * (size.rows - done) / done.max(1) / 2;
        let share = lane_work(rank) as f64 * end as f64 / size.rows as f64;
        let Some(limit) = (share as u64 + size.entries as u64 / 16).checked_sub(work) else {
            return Ok(None);
        };
        let tasks = context.map(rows[done..end].chunks(ROWS_IN_TASK), |numbers| {
            context.check().map(|()| state.remainders(numbers, limit))
        })?;
        let Some(tasks) = tasks.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let batch = tasks.iter().map(|task| task.1).sum::<u64>();
        context.spend(batch)?;
        work += batch;
        for (number, row) in (done..).zip(tasks.into_iter().flat_map(|task| task.0)) {
            context.check()?;
            let row = state.cleared(row, 0, &mut work);
            if let Some(&lead) = row.0.first() {
                state.leaders[lead as usize - size.pivots] = Some(state.new.len() as u32);
                state.new.push(row);
                useful.push(number);
            }
        }
        done = end;
    }
    let places: Vec<_> = state.leaders.iter().flatten().map(|&place| place as usize).collect();
    for &place in places.iter().rev() {
        context.check()?;
        let row = std::mem::take(&mut state.new[place]);
        state.new[place] = state.cleared(row, 1, &mut work);
    }
    Ok(Some((
        places.into_iter().map(|place| std::mem::take(&mut state.new[place])).collect(),
        useful,
    )))
}
