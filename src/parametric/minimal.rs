//! Minimal bases in K[A][X], with reduced tails.

use itertools::Itertools;

use super::space::{Condition, Space};
use crate::error::Result;
use crate::factor::PseudoDivision;
use crate::poly::{Generator, Ring, Term, divides};

impl Space {
    /// A minimal basis, by ascending head, with its tails reduced modulo `zero` and its contents removed.
    ///
    /// A member stays as it is if it would lose its head. A product of head coefficients then lies
    /// in the ideal of `zero`, so the basis holds at no point.
    pub(super) fn inter_reduced(
        &self,
        basis: &[Generator],
        zero: &[Condition],
        ring: &Ring,
    ) -> Result<Vec<Generator>> {
        let (whole, context) = (&self.whole(ring), &self.context);
        let (mut reduced, mut heads) = (Vec::new(), Vec::new());
        for (member, mut g) in basis.iter().zip(self.modulo(basis, zero, ring)?) {
            let is_reducible = |monomial: &[u32]| {
                heads.iter().any(|head: &&[u32]| divides(head, &monomial[..ring.nvars()]))
            };
            if g.monomials().any(is_reducible) {
                g = PseudoDivision::by(&reduced, ring, context).remainder(&g)?;
                g = self.modulo(&[g], zero, ring)?.swap_remove(0);
            }
            heads.push(ring.head(member));
            if g.is_zero() || ring.head(&g) != ring.head(member) {
                reduced.push(member.clone());
                continue;
            }
            let coefficients = ring.coefficients(&g);
            let content = self
                .ring
                .gcd(&coefficients.iter().sorted_by_key(|c| c.len()).collect_vec(), context)?;
            if !content.is_constant() {
                g = whole.div(&g, &ring.lifted(&content), context)?;
            }
            reduced.push(whole.normalised(&g));
        }
        Ok(reduced)
    }

    /// What becomes of `witnesses` under the steps that reduce the tails of the minimal `basis`.
    pub(super) fn inter_reduced_alike(
        &self,
        mut basis: Vec<Generator>,
        mut witnesses: Vec<Generator>,
        ring: &Ring,
    ) -> Result<Vec<Generator>> {
        for index in 1..basis.len() {
            let division = PseudoDivision::by(&basis[..index], ring, &self.context);
            [basis[index], witnesses[index]] =
                division.remainder_alike(&basis[index], &witnesses[index], &witnesses[..index])?;
        }
        let whole = self.whole(ring);
        Ok(witnesses.iter().map(|witness| whole.normalised(witness)).collect())
    }
}

/// For each minimal monomial among ascending `heads`, the indices of the heads that have it.
pub(super) fn minimal_heads(heads: &[Term]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, head) in heads.iter().enumerate() {
        match groups.iter_mut().find(|group| divides(&heads[group[0]].monomial, &head.monomial)) {
            Some(group) if heads[group[0]].monomial == head.monomial => group.push(index),
            Some(_) => {}
            None => groups.push(vec![index]),
        }
    }
    groups
}
