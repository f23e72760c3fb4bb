//! Orders on the terms `t*e_i` of a free module, given an order on the monomials `t`.
//!
//! A term is written as the exponents of `t` followed by its position `i`, which counts from 1.

use std::cmp::Ordering;
use std::sync::Arc;

use super::MonomialOrder;

/// How positions take part in a comparison. Of two positions, the lower is the greater.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum PositionOrder {
    TermFirst,
    PositionFirst,
    /// Position first, from the first one listed down. The others follow.
    Listed(Arc<[u32]>),
    /// The weight of the monomial plus the shift of the position decides first. Missing weights and
    /// shifts are 0; without any weights, the total degree is taken.
    Shifted {
        weights: Option<Arc<[u32]>>,
        shifts: Arc<[i32]>,
        then: Arc<Self>,
    },
    /// `t*e_i` is compared as `t*heads[i-1]` is in the `target`, and then by position.
    Schreyer {
        heads: Arc<[Vec<u32>]>,
        target: Arc<Self>,
    },
}

/// All that an order says about one position.
#[derive(Clone, Debug, PartialEq)]
pub struct PositionOrderPart {
    /// Added to the weight.
    pub shift: i64,
    /// Decides before the monomials do; the lower is the greater.
    pub block: u64,
    /// A factor of the monomial, or empty for 1.
    pub offset: Vec<u64>,
    /// Decides after the monomials have tied; the lower is the greater.
    pub chain: Vec<u32>,
}

impl PositionOrder {
    /// The highest position that can be compared, if there is a limit.
    pub fn rank_limit(&self) -> Option<usize> {
        if let Self::Schreyer { heads, .. } = self { Some(heads.len()) } else { None }
    }

    /// The weights of the variables that decide first, if any do.
    pub fn weights(&self, terms: &MonomialOrder) -> Option<Vec<u64>> {
        match self {
            Self::Shifted { weights: None, .. } => Some(terms.degree_weights().to_vec()),
            Self::Shifted { weights: Some(weights), .. } => {
                let weight = |v| weights.get(v).map_or(0, |&weight| u64::from(weight));
                Some((0..terms.nvars()).map(weight).collect())
            }
            Self::Schreyer { target, .. } => target.weights(terms),
            _ => None,
        }
    }

    /// `position` is within the [`Self::rank_limit`].
    pub fn place(&self, position: u32) -> PositionOrderPart {
        let plain = |block| PositionOrderPart {
            shift: 0,
            block,
            offset: Vec::new(),
            chain: vec![position],
        };
        match self {
            Self::TermFirst => plain(0),
            Self::PositionFirst => plain(position.into()),
            Self::Listed(listed) => {
                let place = listed.iter().position(|&other| other == position);
                plain(place.unwrap_or(listed.len() + position as usize) as u64)
            }
            Self::Shifted { shifts, then, .. } => {
                let shift = shifts.get(position as usize - 1).map_or(0, |&shift| shift.into());
                PositionOrderPart { shift, ..then.place(position) }
            }
            Self::Schreyer { heads, target } => {
                let (&below, monomial) =
                    heads[position as usize - 1].split_last().expect("a term has a position");
                let mut place = target.place(below);
                place.offset.resize(monomial.len(), 0);
                place.offset.iter_mut().zip(monomial).for_each(|(sum, &e)| *sum += u64::from(e));
                place.chain.push(position);
                place
            }
        }
    }

    pub fn compare(&self, terms: &MonomialOrder, a: &[u32], b: &[u32]) -> Ordering {
        let nvars = terms.nvars();
        let by_position = b[nvars].cmp(&a[nvars]);
        match self {
            Self::TermFirst => return terms.compare(a, b).then(by_position),
            Self::PositionFirst => return by_position.then_with(|| terms.compare(a, b)),
            _ => {}
        }
        let weights = self.weights(terms).unwrap_or_default();
        let [(a, p), (b, q)] = [a, b].map(|term| {
            let (place, mut monomial) = (self.place(term[nvars]), term[..nvars].to_vec());
            for (e, &more) in monomial.iter_mut().zip(&place.offset) {
                *e = (u64::from(*e) + more).try_into().unwrap_or(u32::MAX);
            }
            (monomial, place)
        });
        let weight = |monomial: &[u32], place: &PositionOrderPart| {
            let products =
                monomial.iter().zip(&weights).map(|(&e, &w)| i128::from(e) * i128::from(w));
            products.sum::<i128>() + i128::from(place.shift)
        };
        (weight(&a, &p).cmp(&weight(&b, &q)).then(q.block.cmp(&p.block)))
            .then_with(|| terms.compare(&a, &b))
            .then_with(|| q.chain.cmp(&p.chain))
    }
}
