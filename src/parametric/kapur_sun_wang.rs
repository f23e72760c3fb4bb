//! Comprehensive Gröbner systems with disjoint segments, by algorithm PGBMain of [KSW10].
//!
//! Let G be the Gröbner basis of the generators and the equations of a region, with the parameters
//! as the least variables. Where a member of G in the parameters alone does not vanish, the ideal is
//! everything. Elsewhere, one member for each minimal head monomial makes a minimal basis, provided
//! that their head coefficients do not vanish (theorem 4.3). The rest is treated in the same way.
//!
//! Unlike the paper, we branch on irreducible varieties: none is visited twice, no branch is empty,
//! and the depth is at most the number of parameters. Tails are reduced and contents removed, so a
//! basis specialises to the reduced one up to scalars. It then often holds beyond its own segment,
//! which is how segments come to be merged.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;

use super::division::minimal_heads;
use super::region::{Case, Region, merged};
use super::ring::Term;
use super::space::{Locus, Space, complexity};
use crate::arith::Integers;
use crate::context::Key;
use crate::error::Result;
use crate::poly::Generator;
use crate::route::groebner;

type Basis = Vec<Generator>;

/// A partition of `region`, with bases that specialise to the reduced ones up to non-zero scalars.
pub fn comprehensive_system(
    generators: &[Generator],
    region: &Region,
    space: &Space,
) -> Result<Vec<Case<Basis>>> {
    let search = Search { generators, space, found: AtomicUsize::new(0) };
    let mut cases = search.cover(region)?;
    cases.sort_by_key(|case| case.region.components[0].len());
    space.ring.audience.progress(|| format!("merging {} segments", cases.len()));
    merged(cases, &|first, second| common_basis(first, second, space), space)
}

struct Search<'a> {
    generators: &'a [Generator],
    space: &'a Space<'a>,
    found: AtomicUsize,
}

impl Search<'_> {
    fn cover(&self, region: &Region) -> Result<Vec<Case<Basis>>> {
        let (space, ring) = (self.space, self.space.ring);
        let parts = region.irreducible_parts().into_iter().collect_vec();
        let key = |part: &Region| {
            Key::of(&(
                self.generators,
                part,
                &ring.order,
                &ring.parameter_order,
                ring.space.characteristic(),
            ))
        };
        let branches = ring.context.map_jointly(&parts, key, |part| {
            let (value, exceptions) = self.generic_basis(part)?;
            let found = self.found.fetch_add(1, Ordering::Relaxed) + 1;
            ring.audience.progress(|| format!("{found} segments so far"));
            let mut cases = vec![Case { region: part.outside(&exceptions, space)?, value }];
            cases.extend(self.cover(&part.within_any(&exceptions, space)?)?);
            Ok(cases)
        })?;
        Ok(branches.into_iter().flatten().filter(|case| !case.region.is_empty()).collect())
    }

    /// The basis on almost all of an irreducible region, and the loci where it may fail.
    fn generic_basis(&self, region: &Region) -> Result<(Basis, Vec<Locus>)> {
        let (ring, zero) = (self.space.ring, &region.components[0]);
        let mut basis =
            groebner(&ring.joined(self.generators, zero), &ring.whole(), &ring.context)?;
        let conditions = basis.iter().map_while(|g| ring.as_condition(g)).collect_vec();
        if !ring.implies(zero, &conditions)? {
            return Ok((vec![ring.lifted(&ring.unit())], vec![conditions.into()]));
        }
        basis.drain(..conditions.len());
        let (chosen, exceptions) = self.minimal_dickson_basis(&ring.heads(&basis), region)?;
        let minimal = chosen.into_iter().map(|index| basis[index].clone()).collect();
        Ok((ring.inter_reduced(minimal, zero)?, exceptions))
    }

    /// The index of one head for each minimal monomial, and the factors of their coefficients.
    /// Where there is a choice, it falls on the head that brings the fewest new factors.
    fn minimal_dickson_basis(
        &self,
        heads: &[Term],
        region: &Region,
    ) -> Result<(Vec<usize>, Vec<Locus>)> {
        let (mut chosen, mut exceptions) = (Vec::new(), Vec::<Locus>::new());
        for group in minimal_heads(heads).into_iter().sorted_by_key(Vec::len) {
            let mut options = Vec::new();
            for index in group {
                let mut factors = self.space.ring.factors(&heads[index].coefficient)?;
                factors.retain(|factor| {
                    let mut known = exceptions.iter().chain(&region.holes);
                    !known.any(|locus| **locus == *std::slice::from_ref(factor))
                });
                options.push((index, factors));
            }
            let cheapest = options.into_iter().min_by_key(|(_, factors)| complexity(factors).1);
            let (index, factors) = cheapest.expect("a group has a member");
            chosen.push(index);
            exceptions.extend(factors.into_iter().map(|factor| Locus::from([factor])));
        }
        chosen.sort_unstable();
        Ok((chosen, exceptions))
    }
}

/// A basis for both cases, each of whose members comes from one of them.
fn common_basis(first: &Case<Basis>, second: &Case<Basis>, space: &Space) -> Result<Option<Basis>> {
    let ring = space.ring;
    if first.value.len() != second.value.len() {
        return Ok(None);
    }
    let heads = ring.heads(&first.value).into_iter().zip(ring.heads(&second.value)).collect_vec();
    if heads.iter().any(|(s, t)| s.monomial != t.monomial) {
        return Ok(None);
    }
    let mut basis = Vec::new();
    for ((f, g), (s, t)) in first.value.iter().zip(&second.value).zip(&heads) {
        // Where the head coefficients do not vanish and this does, the two are proportional.
        let difference = ring
            .mul(f, &ring.lifted(&t.coefficient))?
            .sub(&ring.mul(g, &ring.lifted(&s.coefficient))?, &Integers);
        let gaps = ring.terms(&ring.residue(difference)).into_iter().map(|term| term.coefficient);
        let gaps = gaps.collect_vec();
        let serves = |head: &Term, region: &Region| -> Result<bool> {
            Ok(region.annuls(&gaps, space)?
                && region.where_zero(std::slice::from_ref(&head.coefficient), space)?.is_empty())
        };
        if f == g || serves(s, &second.region)? {
            basis.push(f.clone());
        } else if serves(t, &first.region)? {
            basis.push(g.clone());
        } else {
            return Ok(None);
        }
    }
    Ok(Some(basis))
}
