//! Exact linear algebra: echelon forms, determinants, inverses, characteristic polynomials and lattices.
//!
//! | Over | Modules |
//! |---|---|
//! | any field | `incremental`, `characteristic` |
//! | a word-sized prime field | `lanes`, `wide`, `modular`, `sparse` |
//! | Z and Q | `dixon`, `rational`, `determinant`, `smith`, `lattice` |
//! | polynomials in one variable | `univariate` |
//!
//! Results over Z and Q come from primes, and are certain: each rests on a bound on its height.

mod blocks;
mod characteristic;
mod determinant;
mod dixon;
mod incremental;
mod lanes;
mod lattice;
mod modular;
mod rational;
mod smith;
mod sparse;
#[cfg(test)]
mod tests;
mod univariate;
mod wide;

pub use blocks::diagonal_blocks;
pub use determinant::determinant;
pub use incremental::{Echelon, relations};
pub use lanes::LaneEchelon;
pub use lattice::reduce_lattice;
pub use modular::inverse_modulo;
pub use rational::{RationalEchelon, RationalMatrix};
pub use smith::SmithForm;
pub use sparse::determinant_modulo;
pub use univariate::{univariate_determinant, univariate_determinant_modulo};
pub use wide::WideEchelon;

/// The non-zero entries of a row, by ascending column.
pub type SparseRow<T> = Vec<(usize, T)>;

/// The row with `zero` in all its other places.
pub fn dense_row<T: Clone>(row: &[(usize, T)], width: usize, zero: T) -> Vec<T> {
    let mut dense = vec![zero; width];
    row.iter().for_each(|(column, entry)| dense[*column] = entry.clone());
    dense
}

/// Whether a permutation of `0..n` is odd.
pub fn is_odd(permutation: &[usize]) -> bool {
    let (mut places, mut odd) = (permutation.to_vec(), false);
    for start in 0..places.len() {
        while places[start] != start {
            let target = places[start];
            places.swap(start, target);
            odd = !odd;
        }
    }
    odd
}
