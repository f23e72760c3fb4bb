//! Matchings of rows to columns in a bipartite graph ([LP86], chapter 1).

use num_traits::One;

use crate::arith::{Integer, Rational};
use crate::context::Context;
use crate::error::Result;

/// Whether each row can have one of its `neighbours` to itself, by augmenting paths.
pub fn can_match(neighbours: &[Vec<usize>], columns: usize) -> bool {
    fn augment(
        row: usize,
        neighbours: &[Vec<usize>],
        owners: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        neighbours[row].iter().any(|&column| {
            let is_won = !std::mem::replace(&mut seen[column], true)
                && owners[column].is_none_or(|owner| augment(owner, neighbours, owners, seen));
            if is_won {
                owners[column] = Some(row);
            }
            is_won
        })
    }
    let mut owners = vec![None; columns];
    (0..neighbours.len())
        .all(|row| augment(row, neighbours, &mut owners, &mut vec![false; columns]))
}

/// A column for each row, all distinct, with the largest product of the edges' positive gains.
///
/// This is the Hungarian method with products in place of sums, since logarithms would not be exact.
/// Invariant: `row_bound * column_bound >= gain` on each edge, with equality on matched edges.
pub fn largest_product(
    edges: &[Vec<(usize, u32)>],
    columns: usize,
    context: &Context,
) -> Result<Option<Vec<usize>>> {
    let mut row_bounds = vec![Rational::one(); edges.len()];
    let mut column_bounds = vec![Rational::one(); columns];
    let mut owners: Vec<Option<usize>> = vec![None; columns];
    let mut matched: Vec<usize> = Vec::new();
    for start in 0..edges.len() {
        // For each column, the least loss on an alternating path to it, and that path's last row.
        let mut paths: Vec<Option<(Rational, usize)>> = vec![None; columns];
        let mut settled: Vec<(usize, Rational)> = Vec::new();
        let mut is_open = vec![true; columns];
        let (mut row, mut loss) = (start, Rational::one());
        let mut column = loop {
            context.check()?;
            for &(column, gain) in edges[row].iter().filter(|edge| is_open[edge.0]) {
                let total =
                    &loss * &row_bounds[row] * &column_bounds[column] / Integer::small(gain.into());
                if paths[column].as_ref().is_none_or(|(known, _)| total < *known) {
                    paths[column] = Some((total, row));
                }
            }
            let open = (0..columns).filter(|&column| is_open[column]);
            let reached = open.filter_map(|column| Some((&paths[column].as_ref()?.0, column)));
            let Some((least, nearest)) = reached.min() else { return Ok(None) };
            (loss, is_open[nearest]) = (least.clone(), false);
            let Some(owner) = owners[nearest] else { break nearest };
            settled.push((nearest, loss.clone()));
            row = owner;
        };
        row_bounds[start] = &row_bounds[start] / &loss;
        for (column, own_loss) in settled {
            let (factor, owner) =
                (&loss / own_loss, owners[column].expect("it was passed through"));
            row_bounds[owner] = &row_bounds[owner] / &factor;
            column_bounds[column] = &column_bounds[column] * factor;
        }
        matched.push(column);
        while let Some((_, row)) = paths[column] {
            owners[column] = Some(row);
            std::mem::swap(&mut matched[row], &mut column);
            if row == start {
                break;
            }
        }
    }
    Ok(Some(matched))
}
