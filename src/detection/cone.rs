//! The open cone of positive weights under which chosen terms outweigh others (lemma 3.3.3).
//!
//! A cone has a point with `g·w > 0` and `w > 0` exactly if it has one with `g·w >= 1` and `w >= 1`.
//! We keep the one of those with the least sum, and then lexicographically least, and restore it
//! after new inequalities by the lexicographic dual simplex method, which cannot cycle ([Sch86],
//! section 11.7). Pivots are fraction-free, so every entry is a minor of the inequalities.
//!
//! Invariant: the first non-zero entry of each edge is positive.

use std::sync::Arc;

use itertools::Itertools;

use super::{MainExponents, Weights};
use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;
use crate::poly::integer_content;

/// The non-zero entries of the difference `g` of two exponent vectors, by variable.
type Gap = Arc<[(usize, Integer)]>;

/// A vector of weights, after their sum.
type WeightColumn = Vec<Integer>;

#[derive(Clone)]
pub struct Cone {
    gaps: Vec<Gap>,
    /// The least point, times `denominator`.
    vertex: WeightColumn,
    /// For each inequality that is tight there, the direction that loosens it alone.
    edges: Vec<WeightColumn>,
    denominator: Integer,
}

fn product(gap: &Gap, weights: &[Integer]) -> Integer {
    let mut sum = Integer::ZERO;
    gap.iter().for_each(|(variable, entry)| sum.add_product(entry, &weights[*variable]));
    sum
}

impl Cone {
    /// All positive weights.
    pub fn positive(nvars: usize) -> Self {
        let edge = |v| (0..=nvars).map(|i| Integer::small((i == 0 || i == v + 1).into())).collect();
        let mut vertex = vec![Integer::ONE; nvars + 1];
        vertex[0] = Integer::small(nvars as i64);
        let unit = |v| Gap::from([(v, Integer::ONE)]);
        Self {
            gaps: (0..nvars).map(unit).collect(),
            vertex,
            edges: (0..nvars).map(edge).collect(),
            denominator: Integer::ONE,
        }
    }

    /// The part in which `head` outweighs all other `terms`, unless that is empty.
    pub fn leading(
        &self,
        head: &[u32],
        terms: &[MainExponents],
        context: &Context,
    ) -> Result<Option<Self>> {
        self.leading_all(&[(head, terms)], context)
    }

    /// The same for several heads at once.
    pub fn leading_all(
        &self,
        choices: &[(&[u32], &[MainExponents])],
        context: &Context,
    ) -> Result<Option<Self>> {
        let mut cone = self.clone();
        for &(head, terms) in choices {
            cone.gaps.extend(terms.iter().filter(|term| *term != head).map(|term| {
                let gap = head.iter().zip(term).map(|(&h, &t)| i64::from(h) - i64::from(t));
                gap.map(Integer::small).enumerate().filter(|(_, e)| !e.is_zero()).collect()
            }));
        }
        loop {
            context.check()?;
            let slack = |gap: &Gap| product(gap, &cone.vertex[1..]) - &cone.denominator;
            let slacks = cone.gaps.iter().map(|gap| (slack(gap), gap));
            match slacks.min_by(|a, b| a.0.cmp(&b.0)).filter(|worst| worst.0.is_negative()) {
                None => return Ok(Some(cone)),
                Some((slack, gap)) => {
                    if !cone.tighten(&gap.clone(), &slack) {
                        return Ok(None);
                    }
                }
            }
        }
    }

    /// Moves along the cheapest edge until the violated `gap` is tight. False if no edge helps.
    fn tighten(&mut self, gap: &Gap, slack: &Integer) -> bool {
        let rates = self.edges.iter().map(|edge| product(gap, &edge[1..])).collect_vec();
        let by_cost = |&i: &usize, &j: &usize| {
            let entries = self.edges[i].iter().zip(&self.edges[j]);
            let mut orders = entries.map(|(a, b)| (a * &rates[j]).cmp(&(b * &rates[i])));
            orders.find(|order| order.is_ne()).unwrap_or(i.cmp(&j))
        };
        let helping = (0..rates.len()).filter(|&j| rates[j] > Integer::ZERO);
        let Some(entering) = helping.min_by(by_cost) else { return false };
        let (edge, pivot) = (self.edges[entering].clone(), &rates[entering]);
        let others = self.edges.iter_mut().zip(&rates).enumerate().filter(|(j, _)| *j != entering);
        for (column, rate) in others.map(|(_, other)| other).chain([(&mut self.vertex, slack)]) {
            for (entry, along) in column.iter_mut().zip(&edge) {
                *entry = (&*entry * pivot - along * rate) / &self.denominator;
            }
        }
        self.denominator = pivot.clone();
        true
    }

    /// `terms`, heaviest first at some point of the cone. The first is the likeliest to lead.
    pub fn heaviest_first<'t>(
        &self,
        terms: impl Iterator<Item = &'t MainExponents>,
    ) -> Vec<&'t MainExponents> {
        let lightness = |term: &&MainExponents| {
            let products = term.iter().zip(&self.vertex[1..]).filter(|(e, _)| **e > 0);
            products.fold(Integer::ZERO, |sum, (&e, w)| sum - Integer::small(e.into()) * w)
        };
        terms.sorted_by_cached_key(lightness).collect()
    }

    /// Small integers within the cone: the first multiple of the vertex that survives rounding.
    /// One does, since rounding costs each inequality a bounded amount.
    pub fn weights(&self) -> Weights {
        let (mut scale, two) = (Integer::ONE, Integer::small(2));
        loop {
            let rounded =
                |w: &Integer| (w * &scale * &two + &self.denominator) / (&self.denominator * &two);
            let weights = self.vertex[1..].iter().map(rounded).collect_vec();
            if self.gaps.iter().all(|gap| product(gap, &weights) > Integer::ZERO) {
                let common = integer_content(&weights);
                return weights.iter().map(|w| w / &common).collect();
            }
            scale = &scale / &two + &scale + Integer::ONE;
        }
    }
}
