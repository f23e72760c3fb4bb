//! Fewer cases, by unions of regions. This only refines an answer, and so leaves alone the regions whose components
//! or boundaries were too hard to decompose.

use super::region::{Case, Region};
use super::space::Space;
use super::variety::{Variety, loci};
use crate::error::Result;

impl Region {
    /// What remains of the boundary when `other` is filled in, if that is seen to be a closed set.
    fn boundary_beside(&self, other: &Self, space: &Space) -> Result<Option<Vec<Variety>>> {
        let mut remaining = Vec::new();
        for edge in self.edges(space)? {
            if !edge.is_prime {
                return Ok(None);
            } else if space.covers(&other.holes, &edge)? {
                remaining.push(edge);
            } else if space.covers(loci(&other.components), &edge)? {
                remaining.extend(
                    Self { components: vec![edge], holes: other.holes.clone() }.edges(space)?,
                );
            } else if other.within_any(std::slice::from_ref(&edge.basis), space)?.is_empty() {
                remaining.push(edge);
            } else {
                return Ok(None);
            }
        }
        Ok(remaining.iter().all(|edge| edge.is_prime).then_some(remaining))
    }

    /// The union, if it is seen to be locally closed.
    fn union(&self, other: &Self, space: &Space) -> Result<Option<Self>> {
        let Some(mine) = self.boundary_beside(other, space)? else { return Ok(None) };
        let Some(theirs) = other.boundary_beside(self, space)? else { return Ok(None) };
        let holes = loci(&space.maximal([mine, theirs].concat())?).cloned().collect();
        let components = space.maximal([&self.components[..], &other.components].concat())?;
        Ok(Some(Self { components, holes }))
    }
}

/// Finds a value that serves two cases.
type Reconcile<'a, T> = &'a dyn Fn(&Case<T>, &Case<T>) -> Result<Option<T>>;

/// Merges two cases for as long as one value serves both and their union is locally closed. Only cases of the same
/// `kind` are tried.
pub fn merged<T, K: PartialEq>(
    cases: Vec<Case<T>>,
    kind: impl Fn(&T) -> K,
    common_value: Reconcile<T>,
    space: &Space,
) -> Result<Vec<Case<T>>> {
    // No two of these can be merged. One that has no kind merges with none.
    let mut settled = Vec::<(Option<K>, Case<T>)>::new();
    for mut case in cases {
        let own_kind = case
            .region
            .components
            .iter()
            .all(|variety| variety.is_prime)
            .then(|| kind(&case.value));
        let (mut place, mut index) = (settled.len(), 0);
        while let Some((other_kind, other)) = settled.get(index).filter(|_| own_kind.is_some()) {
            space.context.check()?;
            if *other_kind == own_kind
                && let Some(value) = common_value(other, &case)?
                && let Some(region) = other.region.union(&case.region, space)?
            {
                settled.remove(index);
                (case, place, index) = (Case { region, value }, place.min(index), 0);
            } else {
                index += 1;
            }
        }
        settled.insert(place, (own_kind, case));
    }
    Ok(settled.into_iter().map(|pair| pair.1).collect())
}

/// Merges cases that have the same value.
pub fn merged_alike<T: Clone + PartialEq>(
    cases: Vec<Case<T>>,
    space: &Space,
) -> Result<Vec<Case<T>>> {
    merged(cases, T::clone, &|first, _| Ok(Some(first.value.clone())), space)
}
