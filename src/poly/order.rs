//! Monomial orders: graded and lexicographic ones, their blocks and weights, and matrices.
//!
//! Every order is held in one form, a list of keys that are compared in turn. A key is a weighted
//! sum of exponents, or one exponent compared in reverse. Weights are never negative, so keys
//! grow with divisibility and can be packed side by side in machine words.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;
use num_traits::ToPrimitive;

use crate::arith::Integer;
use crate::error::{Error, Result};

/// Whether one monomial divides another.
#[inline]
pub fn divides(divisor: &[u32], monomial: &[u32]) -> bool {
    divisor.iter().zip(monomial).all(|(d, m)| d <= m)
}

/// Whether two monomials have no variable in common.
#[inline]
pub fn are_coprime(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(&a, &b)| a == 0 || b == 0)
}

/// The order within a block of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BlockKind {
    Grevlex,
    Grlex,
    Lex,
}

/// One step of a comparison.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum OrderKey {
    /// The greater sum of exponents times these weights wins. Pairs are `(variable, weight)`.
    Sum(Vec<(usize, u64)>),
    /// The greater exponent of this variable wins.
    Exponent(usize),
    /// The smaller exponent of this variable wins.
    Reverse(usize),
    /// As `Sum`, with weights of any sign. Terms can be sorted by it, but no basis computed.
    Signed(Vec<(usize, i64)>),
}

/// A monomial order on a fixed number of variables, the first of which is the greatest.
///
/// Invariant: each variable has exactly one `Exponent` or `Reverse` key.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MonomialOrder {
    keys: Arc<[OrderKey]>,
    /// The weights of the total degree, which sugar and homogenisation use.
    weights: Arc<[u64]>,
}

impl MonomialOrder {
    pub fn grevlex(nvars: usize) -> Self {
        Self::blocks(&[(BlockKind::Grevlex, nvars)])
    }

    pub fn lex(nvars: usize) -> Self {
        Self::blocks(&[(BlockKind::Lex, nvars)])
    }

    /// Grevlex blocks that eliminate the first `eliminated` of `nvars` variables.
    pub fn elimination(eliminated: usize, nvars: usize) -> Self {
        Self::blocks(&[(BlockKind::Grevlex, eliminated), (BlockKind::Grevlex, nvars - eliminated)])
    }

    /// Consecutive blocks of the given kinds and sizes; earlier blocks decide first.
    pub fn blocks(blocks: &[(BlockKind, usize)]) -> Self {
        Self::weighted_blocks(blocks, &[])
    }

    /// Blocks whose degrees use positive `weights`, by position. Missing weights are 1.
    pub fn weighted_blocks(blocks: &[(BlockKind, usize)], weights: &[u64]) -> Self {
        let weights = padded(weights, blocks.iter().map(|block| block.1).sum());
        let (mut keys, mut start) = (Vec::new(), 0);
        for &(kind, size) in blocks.iter().filter(|block| block.1 > 0) {
            let variables = start..start + size;
            if kind != BlockKind::Lex {
                keys.push(OrderKey::Sum(variables.clone().map(|v| (v, weights[v])).collect()));
            }
            match kind {
                BlockKind::Grevlex => keys.extend(variables.rev().map(OrderKey::Reverse)),
                _ => keys.extend(variables.map(OrderKey::Exponent)),
            }
            start += size;
        }
        Self { keys: keys.into(), weights }
    }

    /// The order in which the first row whose product with the exponents differs decides.
    ///
    /// Fails unless that is a monomial order: the rank is `nvars`, and the first non-zero entry
    /// of each column is positive.
    pub fn matrix(rows: &[Vec<i64>], nvars: usize) -> Result<Self> {
        let refuse = |why: String| Error::InvalidOrder(format!("the order matrix {why}"));
        if let Some(row) = rows.iter().find(|row| row.len() != nvars) {
            return Err(refuse(format!("has {} columns for {nvars} variables", row.len())));
        }
        let leads = |column: usize| rows.iter().map(|row| row[column]).find(|&entry| entry != 0);
        if let Some(column) = (0..nvars).find(|&column| leads(column).is_none_or(|e| e < 0)) {
            return Err(refuse(format!(
                "is no monomial order: the first non-zero entry of column {} must be positive",
                column + 1
            )));
        }
        if rank(rows, nvars) < nvars {
            return Err(refuse(format!(
                "is no monomial order: its rank is below {nvars}, so some monomials tie"
            )));
        }
        let rows = without_negative_entries(rows, nvars)
            .ok_or_else(|| refuse("has entries that are too large".into()))?;
        Ok(rows.iter().rfold(Self::lex(nvars), |order, row| order.refining(row)))
    }

    /// The same order, with other positive weights for the total degree. Missing weights are 1.
    pub fn with_degree_weights(&self, weights: &[u64]) -> Self {
        Self { keys: self.keys.clone(), weights: padded(weights, self.nvars()) }
    }

    /// The order that compares by `weights` first, and breaks ties by this one.
    pub fn refining(&self, weights: &[u64]) -> Self {
        let sum = weights.iter().copied().enumerate().filter(|&(_, weight)| weight > 0).collect();
        let keys = std::iter::once(OrderKey::Sum(sum)).chain(self.keys.iter().cloned()).collect();
        Self { keys, weights: self.weights.clone() }
    }

    /// The order on these variables and then `other`'s, in which this one decides first.
    pub fn then(&self, other: &Self) -> Self {
        let offset = self.nvars();
        let shifted = other.keys.iter().map(|key| match key {
            OrderKey::Sum(sum) => {
                OrderKey::Sum(sum.iter().map(|&(v, w)| (v + offset, w)).collect())
            }
            OrderKey::Exponent(v) => OrderKey::Exponent(v + offset),
            OrderKey::Reverse(v) => OrderKey::Reverse(v + offset),
            OrderKey::Signed(sum) => {
                OrderKey::Signed(sum.iter().map(|&(v, w)| (v + offset, w)).collect())
            }
        });
        Self {
            keys: self.keys.iter().cloned().chain(shifted).collect(),
            weights: self.weights.iter().chain(other.weights.iter()).copied().collect(),
        }
    }

    /// The same order on some of the variables, after a renaming: variable `v` is the old `sources[v]`.
    pub fn renamed(&self, sources: &[usize]) -> Self {
        fn terms<W: Copy + Ord>(
            sum: &[(usize, W)],
            new: &[Option<usize>],
        ) -> Option<Vec<(usize, W)>> {
            let terms = sum.iter().filter_map(|&(v, w)| Some((new[v]?, w))).sorted().collect_vec();
            (!terms.is_empty()).then_some(terms)
        }
        let mut new = vec![None; self.nvars()];
        sources.iter().enumerate().for_each(|(v, &old)| new[old] = Some(v));
        let renamed = |key: &OrderKey| match key {
            OrderKey::Sum(sum) => terms(sum, &new).map(OrderKey::Sum),
            OrderKey::Exponent(v) => new[*v].map(OrderKey::Exponent),
            OrderKey::Reverse(v) => new[*v].map(OrderKey::Reverse),
            OrderKey::Signed(sum) => terms(sum, &new).map(OrderKey::Signed),
        };
        let weights = sources.iter().map(|&old| self.weights[old]).collect();
        Self { keys: self.keys.iter().filter_map(renamed).dedup().collect(), weights }
    }

    /// The graded order with one more variable, the last, under which a homogeneous polynomial
    /// has the same head as it has here once that variable is set to 1.
    pub fn homogenised(&self) -> Self {
        let extended = self.then(&Self::lex(1));
        extended.refining(&extended.weights)
    }

    /// By any matrix and then by lex, for sorting alone. Columns that it lacks are zero.
    pub fn for_sorting(rows: &[Vec<i64>], nvars: usize) -> Self {
        let (lex, row) = (Self::lex(nvars), |row: &Vec<i64>| {
            OrderKey::Signed((0..nvars).zip(row.iter().copied()).collect())
        });
        Self { keys: rows.iter().map(row).chain(lex.keys.iter().cloned()).collect(), ..lex }
    }

    pub fn nvars(&self) -> usize {
        self.weights.len()
    }

    pub fn keys(&self) -> &[OrderKey] {
        &self.keys
    }

    /// The rows of a matrix that gives this order.
    pub fn rows(&self) -> Vec<Vec<Integer>> {
        let row = |key: &OrderKey| {
            let mut row = vec![Integer::ZERO; self.nvars()];
            match key {
                OrderKey::Sum(sum) => sum.iter().for_each(|&(v, weight)| row[v] = weight.into()),
                OrderKey::Signed(sum) => sum.iter().for_each(|&(v, weight)| row[v] = weight.into()),
                OrderKey::Exponent(v) => row[*v] = Integer::ONE,
                OrderKey::Reverse(v) => row[*v] = -Integer::ONE,
            }
            row
        };
        self.keys.iter().map(row).collect()
    }

    /// The weights of the total degree.
    pub fn degree_weights(&self) -> &[u64] {
        &self.weights
    }

    /// The weighted total degree of the first `nvars` exponents.
    pub fn degree(&self, exponents: &[u32]) -> u64 {
        let products = self.weights.iter().zip(exponents).map(|(w, &e)| w.saturating_mul(e.into()));
        products.fold(0, u64::saturating_add)
    }

    /// Whether the total degree decides first.
    pub fn is_graded(&self) -> bool {
        let weights = self.weights.iter().copied().enumerate().filter(|&(_, weight)| weight > 0);
        self.nvars() <= 1
            || matches!(&self.keys[0], OrderKey::Sum(sum) if weights.eq(sum.iter().copied()))
    }

    /// Compares by the first `nvars` exponents; further ones are ignored.
    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        let by_key = |key: &OrderKey| match key {
            OrderKey::Sum(sum) => {
                let gaps = sum.iter().map(|&(v, w)| (i128::from(a[v]) - i128::from(b[v]), w));
                gaps.map(|(gap, weight)| gap * i128::from(weight)).sum::<i128>().cmp(&0)
            }
            OrderKey::Exponent(v) => a[*v].cmp(&b[*v]),
            OrderKey::Reverse(v) => b[*v].cmp(&a[*v]),
            OrderKey::Signed(sum) => {
                let gap = |v: usize| i128::from(a[v]) - i128::from(b[v]);
                sum.iter().map(|&(v, weight)| gap(v) * i128::from(weight)).sum::<i128>().cmp(&0)
            }
        };
        self.keys.iter().map(by_key).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

fn padded(weights: &[u64], nvars: usize) -> Arc<[u64]> {
    (0..nvars).map(|v| weights.get(v).copied().unwrap_or(1)).collect()
}

/// Adds to each row a multiple of those above it, which leaves the order as it is.
fn without_negative_entries(rows: &[Vec<i64>], nvars: usize) -> Option<Vec<Vec<u64>>> {
    // A combination of earlier rows that is positive wherever one of them is not zero.
    let mut cover = vec![0i128; nvars];
    let lift = |row: &Vec<i64>| {
        let needs = row.iter().zip(&cover).filter(|(entry, _)| **entry < 0);
        let times = needs.map(|(&entry, c)| (c - 1 - i128::from(entry)) / c).max().unwrap_or(0);
        let lifted = row.iter().zip(&cover).map(|(&entry, c)| i128::from(entry) + times * c);
        let lifted: Vec<u64> = lifted.map(|entry| entry.to_u64()).collect::<Option<_>>()?;
        if cover.iter().zip(&lifted).any(|(&c, &entry)| c == 0 && entry > 0) {
            cover.iter_mut().zip(&lifted).for_each(|(c, &entry)| *c += i128::from(entry));
        }
        cover.iter().all(|c| c.to_i64().is_some()).then_some(lifted)
    };
    rows.iter().map(lift).collect()
}

/// The rank, by Bareiss's fraction-free elimination.
fn rank(rows: &[Vec<i64>], columns: usize) -> usize {
    let mut rest: Vec<Vec<Integer>> =
        rows.iter().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect();
    let mut divisor = Integer::ONE;
    for column in 0..columns {
        let Some(found) = rest.iter().position(|row| !row[column].is_zero()) else { continue };
        let pivot = rest.swap_remove(found);
        for row in &mut rest {
            for j in (column..columns).rev() {
                row[j] = (&row[j] * &pivot[column] - &row[column] * &pivot[j]) / &divisor;
            }
        }
        divisor = pivot[column].clone();
    }
    rows.len() - rest.len()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn grevlex_is_its_matrix(a in [0u32..4, 0..4, 0..4], b in [0u32..4, 0..4, 0..4]) {
            let matrix = MonomialOrder::matrix(&[vec![1, 1, 1], vec![0, 0, -1], vec![0, -1, 0]], 3);
            prop_assert_eq!(matrix?.compare(&a, &b), MonomialOrder::grevlex(3).compare(&a, &b));
        }
    }

    #[test]
    fn refuses_matrices_that_are_no_orders() {
        assert!(MonomialOrder::matrix(&[vec![1, -1], vec![0, 1]], 2).is_err());
        assert!(MonomialOrder::matrix(&[vec![1, 1], vec![2, 2]], 2).is_err());
        assert!(MonomialOrder::matrix(&[vec![1, 1, 1]], 2).is_err());
    }
}
