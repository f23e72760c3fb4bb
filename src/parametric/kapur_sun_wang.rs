//! Comprehensive Gröbner systems with disjoint segments, by algorithm PGBMain of [KSW10].
//!
//! Let G be the Gröbner basis of the generators and the equations of a region, with the parameters
//! as the least variables. Where a member of G in the parameters alone does not vanish, the ideal is
//! everything. Elsewhere, one member for each minimal head monomial makes a minimal basis, provided
//! that their head coefficients do not vanish (theorem 4.3). The rest is treated in the same way.
//!
//! A branch starts from its parent's G, which often holds there too. If not, its basis comes from the given generators:
//! that is faster than from the many members of G.
//!
//! Unlike the paper, we branch on irreducible varieties where those are cheap to find. Tails are reduced and
//! contents removed, so a basis specialises to the reduced one up to scalars. It then often holds beyond its own
//! segment, which is how segments come to be merged.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;

use super::description::Segment;
use super::generic::{BlockBasis, GenericBasis, generic_basis};
use super::merging::merged;
use super::region::{Case, Region};
use super::space::Space;
use crate::context::Key;
use crate::error::Result;
use crate::poly::{Generator, Ring, Term};

type SegmentBasis = Vec<Generator>;

/// A partition of `region`, with bases that specialise to the reduced ones up to non-zero scalars.
pub fn comprehensive_system(
    generators: &[Generator],
    ring: &Ring,
    region: &Region,
    space: &Space,
) -> Result<Vec<Case<SegmentBasis>>> {
    merged_bases(unmerged_system(generators, ring, region, space)?, ring, space)
}

/// The system of some segments into which values have been put: without the empty ones, reduced and merged.
pub fn tidied(
    segments: Vec<Segment<SegmentBasis>>,
    ring: &Ring,
    space: &Space,
) -> Result<Vec<Case<SegmentBasis>>> {
    let parts = space.context.map(segments, |Segment { zero, nonzero, value }| {
        let case = |region: Region| {
            Ok(Case { value: space.inter_reduced(&value, &region.variety().basis, ring)?, region })
        };
        Region::assuming(&zero, &nonzero, space)?
            .parts(space)?
            .into_iter()
            .map(case)
            .collect::<Result<Vec<_>>>()
    })?;
    merged_bases(parts.concat(), ring, space)
}

fn merged_bases(
    mut cases: Vec<Case<SegmentBasis>>,
    ring: &Ring,
    space: &Space,
) -> Result<Vec<Case<SegmentBasis>>> {
    cases.sort_by_key(|case| case.region.variety().basis.len());
    space.reporter.progress(|| format!("merging {} segments", cases.len()));
    let heads = |basis: &SegmentBasis| basis.iter().map(|g| ring.head(g).to_vec()).collect_vec();
    merged(cases, heads, &|first, second| common_basis(first, second, ring, space), space)
}

/// A comprehensive system as the search finds it.
pub fn unmerged_system(
    generators: &[Generator],
    ring: &Ring,
    region: &Region,
    space: &Space,
) -> Result<Vec<Case<SegmentBasis>>> {
    let key = Key::of(&(generators, &ring.order, &ring.field));
    SegmentSearch { generators, ring, space, key, found: AtomicUsize::new(0) }
        .cover(&region.parts(space)?, None)
}

struct SegmentSearch<'a> {
    generators: &'a [Generator],
    ring: &'a Ring,
    space: &'a Space,
    key: Key,
    found: AtomicUsize,
}

impl SegmentSearch<'_> {
    /// The conditions of the `parent` vanish on the `parts`.
    fn cover(
        &self,
        parts: &[Region],
        parent: Option<&BlockBasis>,
    ) -> Result<Vec<Case<SegmentBasis>>> {
        let cover = |part: &Region| self.cover_part(part, parent);
        Ok(self.space.context.map_jointly(parts, |part| self.key.and(part), cover)?.concat())
    }

    fn cover_part(
        &self,
        part: &Region,
        parent: Option<&BlockBasis>,
    ) -> Result<Vec<Case<SegmentBasis>>> {
        let (ring, space, zero) = (self.ring, self.space, &part.variety().basis[..]);
        let mut inherited = None;
        if let Some(parent) = parent {
            let nilpotent = if part.variety().is_prime {
                Vec::new()
            } else {
                parent.nilpotent_heads(zero, space)?
            };
            if !nilpotent.is_empty() {
                return self
                    .cover(&part.where_zero(&nilpotent, space)?.parts(space)?, Some(parent));
            }
            inherited = parent.on(part, ring, space)?;
        }
        let (GenericBasis { members, exceptions }, own) = match inherited {
            Some(generic) => (generic, None),
            None => generic_basis(self.generators, part, ring, space)?,
        };
        let mut cases =
            Vec::from_iter(self.case(part.outside(&exceptions, space)?, &members, zero)?);
        if let Some((block, monic)) = own.as_ref().and_then(|block| Some((block, block.monic()?))) {
            let region = part.within_any(&exceptions, space)?;
            let zero = if let [only] = &region.components[..] {
                only.basis.to_vec()
            } else {
                block.conditions.clone()
            };
            cases.extend(self.case(region, &monic, &zero)?);
        } else {
            cases.extend(
                self.cover(&part.parts_within(&exceptions, space)?, own.as_ref().or(parent))?,
            );
        }
        Ok(cases)
    }

    fn case(
        &self,
        region: Region,
        basis: &[Generator],
        zero: &[Generator],
    ) -> Result<Option<Case<SegmentBasis>>> {
        if region.is_empty() {
            return Ok(None);
        }
        let found = self.found.fetch_add(1, Ordering::Relaxed) + 1;
        self.space.reporter.progress(|| format!("{found} segments so far"));
        Ok(Some(Case { region, value: self.space.inter_reduced(basis, zero, self.ring)? }))
    }
}

/// For two cases with the same heads, a basis for both, each of whose members comes from one of them.
fn common_basis(
    first: &Case<SegmentBasis>,
    second: &Case<SegmentBasis>,
    ring: &Ring,
    space: &Space,
) -> Result<Option<SegmentBasis>> {
    let mut basis = Vec::new();
    for (f, g) in first.value.iter().zip(&second.value) {
        if f == g {
            basis.push(f.clone());
            continue;
        }
        let ([s, t], context) = ([f, g].map(|member| ring.head_term(member)), &space.context);
        // Where the head coefficients do not vanish and this does, the two are proportional.
        let difference = ring.sub(
            &ring.mul(f, &ring.lifted(&t.coefficient), context)?,
            &ring.mul(g, &ring.lifted(&s.coefficient), context)?,
        );
        let gaps = ring.coefficients(&difference);
        let serves = |head: &Term, region: &Region| -> Result<bool> {
            Ok(region.annuls(&gaps, space)?
                && region.where_zero(std::slice::from_ref(&head.coefficient), space)?.is_empty())
        };
        if serves(&s, &second.region)? {
            basis.push(f.clone());
        } else if serves(&t, &first.region)? {
            basis.push(g.clone());
        } else {
            return Ok(None);
        }
    }
    Ok(Some(basis))
}
