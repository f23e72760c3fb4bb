//! The block triangular form of a square matrix, from the places of its entries alone ([DM58]).
//!
//! A matching of rows and columns puts entries on the whole diagonal. The diagonal blocks are then the
//! strongly connected components of the graph in which each row points to the rows of its columns.

use itertools::Itertools;

use super::{SparseRow, is_odd};
use crate::context::Context;
use crate::error::Result;

/// Square matrices whose determinants multiply to that of a larger one, or to its negative.
pub struct Blocks<T> {
    pub blocks: Vec<Vec<SparseRow<T>>>,
    pub is_negated: bool,
}

/// The diagonal blocks; `None` if the places of the entries already make the determinant zero.
pub fn diagonal_blocks<T>(
    mut rows: Vec<SparseRow<T>>,
    context: &Context,
) -> Result<Option<Blocks<T>>> {
    let Some(row_of) = matching(&rows, context)? else { return Ok(None) };
    let size = rows.len();
    let forward =
        rows.iter().map(|row| row.iter().map(|entry| row_of[entry.0]).collect_vec()).collect_vec();
    let mut backward = vec![Vec::new(); size];
    for (row, targets) in forward.iter().enumerate() {
        targets.iter().for_each(|&target| backward[target].push(row));
    }
    // Kosaraju's algorithm: each search of the second pass finds one component.
    let mut seen = vec![false; size];
    let finished = (0..size).flat_map(|row| postorder(row, &forward, &mut seen)).collect_vec();
    seen.fill(false);
    let mut blocks = Vec::new();
    for &start in finished.iter().rev() {
        let members = postorder(start, &backward, &mut seen).into_iter().sorted().collect_vec();
        let inner = |&row: &usize| {
            let entries = std::mem::take(&mut rows[row]).into_iter();
            let mut inner = entries
                .filter_map(|(column, c)| Some((members.binary_search(&row_of[column]).ok()?, c)))
                .collect_vec();
            inner.sort_by_key(|entry| entry.0);
            inner
        };
        blocks.extend((!members.is_empty()).then(|| members.iter().map(inner).collect()));
    }
    Ok(Some(Blocks { blocks, is_negated: is_odd(&row_of) }))
}

/// For each column a row of its own that has an entry there, by shortest augmenting paths.
fn matching<T>(rows: &[SparseRow<T>], context: &Context) -> Result<Option<Vec<usize>>> {
    let size = rows.len();
    let (mut row_of, mut column_of) = (vec![None; size], vec![None; size]);
    // For each column, the last search that reached it, and the row from which it did.
    let mut reached = vec![(usize::MAX, 0); size];
    for start in 0..size {
        let (mut queue, mut next, mut open) = (vec![start], 0, None);
        while open.is_none() {
            let Some(&row) = queue.get(next) else { return Ok(None) };
            context.spend(2 * rows[row].len() as u64)?;
            next += 1;
            for &(column, _) in &rows[row] {
                if reached[column].0 != start {
                    reached[column] = (start, row);
                    match row_of[column] {
                        Some(other) => queue.push(other),
                        None => open = open.or(Some(column)),
                    }
                }
            }
        }
        while let Some(column) = open {
            let row = reached[column].1;
            row_of[column] = Some(row);
            open = column_of[row].replace(column);
        }
    }
    Ok(row_of.into_iter().collect())
}

/// The vertices not yet `seen` that `start` leads to, as a depth-first search leaves them.
fn postorder(start: usize, edges: &[Vec<usize>], seen: &mut [bool]) -> Vec<usize> {
    let (mut path, mut left) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[start], true) {
        path.push((start, edges[start].iter()));
    }
    while let Some((_, targets)) = path.last_mut() {
        match targets.find(|&&target| !std::mem::replace(&mut seen[target], true)) {
            Some(&target) => path.push((target, edges[target].iter())),
            None => left.extend(path.pop().map(|(vertex, _)| vertex)),
        }
    }
    left
}
