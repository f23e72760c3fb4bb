//! Schreyer's pairs among module monomials that are written out, for scripts that build resolutions
//! themselves. Of two positions that tie, the earlier one leads here, as in [`PositionOrder`].
//!
//! [`PositionOrder`]: crate::poly::PositionOrder

use itertools::Itertools;

use crate::context::Context;
use crate::error::Result;
use crate::poly::divides;

/// The syzygy of the elements `first` and `second`, counted from 0.
pub struct LeadingPair {
    pub first: usize,
    pub second: usize,
    /// Exponents, and then the position `first + 1`.
    pub head: Vec<u32>,
}

/// The pairs whose syzygies are a minimal basis. Each head is its exponents and then its position.
pub fn leading_pairs(heads: &[Vec<u32>], context: &Context) -> Result<Vec<LeadingPair>> {
    let mut pairs = Vec::new();
    for (first, own) in heads.iter().enumerate() {
        context.check()?;
        let quotient = |second: usize| {
            let excess = heads[second].iter().zip(own).map(|(a, b)| a.saturating_sub(*b));
            (excess.take(own.len() - 1).chain([first as u32 + 1]).collect_vec(), second)
        };
        let later = (first + 1..heads.len()).filter(|&second| heads[second].last() == own.last());
        let mut minimal: Vec<LeadingPair> = Vec::new();
        for (head, second) in later.map(quotient).sorted() {
            if !minimal.iter().any(|pair| divides(&pair.head, &head)) {
                minimal.push(LeadingPair { first, second, head });
            }
        }
        pairs.extend(minimal.into_iter().rev());
    }
    Ok(pairs)
}
