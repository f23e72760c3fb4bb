//! A few random combinations of the rows of a large matrix, reduced without a plan.
//!
//! The last matrices of a run are its largest, and have hardly any rank. Transposing their pivots would take
//! longer than applying them, and more memory than all else. So each pivot is scattered to its columns as it is
//! multiplied out, and then forgotten.

use std::borrow::Cow;
use std::ops::Range;

use multiversion::multiversion;
use rand::Rng;

use super::{Column, MacaulayMatrix, Row};
use crate::arith::lanes::{Grid, LaneField};
use crate::context::{Context, Unpredictable};
use crate::error::Result;

/// The most bits of a prime whose square leaves a signed word room for a difference.
pub const MAX_BITS: u32 = 31;

/// How many rows a thread multiplies out in one task.
const ROWS_AT_ONCE: usize = 512;

/// The entries of one column. Invariant: each lies in `0..p^2`.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line<const N: usize>([i64; N]);

/// Subtracts a multiple of a row in each lane.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn subtract<const N: usize>(
    lines: &mut [Line<N>],
    (columns, factors): (&[Column], &[u32]),
    multipliers: [u32; N],
    square: i64,
) {
    for (&column, &factor) in columns.iter().zip(factors) {
        let line = &mut lines[column as usize].0;
        for lane in 0..N {
            let difference = line[lane] - (u64::from(multipliers[lane]) * u64::from(factor)) as i64;
            line[lane] = difference + (difference >> 63 & square);
        }
    }
}

/// Visits the pivots or rows with these `numbers` in turn, while threads multiply them out.
fn for_each_row(
    matrix: &MacaulayMatrix,
    numbers: Range<usize>,
    context: &Context,
    mut visit: impl FnMut(&Row) + Send,
) -> Result<()> {
    let parts: Vec<_> = numbers
        .clone()
        .step_by(ROWS_AT_ONCE)
        .map(|start| start..numbers.end.min(start + ROWS_AT_ONCE))
        .collect();
    for wave in parts.chunks(if context.threads() == 1 { 1 } else { 4 * context.threads() }) {
        let follow = |rows: &Cow<[Row]>| rows.iter().for_each(&mut visit);
        context.map_and_follow(wave.to_vec(), |part| Ok(matrix.get(part)), [follow])?;
    }
    Ok(())
}

/// A block whose first `N` lanes hold the remainders of uniformly random combinations of the rows.
pub fn reduced_combinations<const N: usize>(
    matrix: &MacaulayMatrix,
    (lanes, factors): (&LaneField, &[Vec<u32>]),
    random: &mut Unpredictable,
    context: &Context,
) -> Result<Grid> {
    let (field, p) = (lanes.field(), lanes.modulus() as u32);
    debug_assert!(p.ilog2() < MAX_BITS && !matrix.keeps_heads);
    let (mut lines, square) = (vec![Line([0; N]); matrix.columns()], i64::from(p).pow(2));
    for_each_row(matrix, matrix.rows(), context, |row| {
        let multipliers = std::array::from_fn(|_| random.gen_range(0..p));
        subtract(&mut lines, (&row.columns, &factors[row.element as usize]), multipliers, square);
    })?;
    for_each_row(matrix, 0..matrix.pivots, context, |row| {
        let entries = lines[row.columns[0] as usize].0;
        let multipliers =
            entries.map(|c| lanes.value_of_negated(field.reduce(c as u64) as u32) as u32);
        let tail = (&row.columns[1..], &factors[row.element as usize][1..]);
        subtract(&mut lines, tail, multipliers, square);
    })?;
    let mut block = Grid::new(matrix.columns(), N);
    for (column, line) in lines.iter().enumerate().skip(matrix.pivots) {
        block[column][..N].copy_from_slice(&line.0.map(|c| field.reduce(c as u64) as u32));
    }
    Ok(block)
}
