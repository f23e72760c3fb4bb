//! Locally closed sets of parameter values: a variety without a smaller one.
//!
//! Where the varieties are irreducible, this is close to the P-representation of [MW10], except that holes are
//! decomposed only on demand.
//!
//! Invariant: no component lies within the holes. So a region is empty exactly if it has none.

use itertools::Itertools;

use super::space::{Condition, Space};
use super::variety::{Locus, Variety, loci, walls};
use crate::error::Result;

/// The points that lie on a component and in no hole.
#[derive(Clone, serde::Serialize, serde::Deserialize, Hash)]
pub struct Region {
    pub(super) components: Vec<Variety>,
    pub(super) holes: Vec<Locus>,
}

/// Something that holds throughout a region.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Case<T> {
    pub region: Region,
    pub value: T,
}

impl Region {
    /// The whole space.
    pub fn everything(space: &Space) -> Result<Self> {
        Ok(Self {
            components: space.components(&Variety::prime([]), &space.relations, &[])?,
            holes: Vec::new(),
        })
    }

    /// The points where all of `zero` vanish and, unless there are none, not all of `nonzero`.
    pub fn assuming(zero: &[Condition], nonzero: &[Condition], space: &Space) -> Result<Self> {
        let region = Self::everything(space)?.where_zero(zero, space)?;
        if nonzero.is_empty() { Ok(region) } else { region.where_nonzero(nonzero, space) }
    }

    /// The points of `varieties` that lie in none of the `holes`.
    fn new(varieties: &[Variety], holes: Vec<Locus>, space: &Space) -> Result<Self> {
        let mut components = Vec::new();
        for variety in varieties {
            if !space.covers(&holes, variety)? {
                components.push(variety.clone());
            }
        }
        Ok(Self { components, holes })
    }

    pub fn is_empty(&self) -> bool {
        self.components.is_empty()
    }

    /// The variety of one of the [`Self::parts`].
    pub fn variety(&self) -> &Variety {
        &self.components[0]
    }

    /// The holes that are hypersurfaces.
    pub fn walls(&self) -> Vec<Condition> {
        walls(&self.holes)
    }

    /// The varieties in which the components meet `locus`, but for some that lie in `holes`.
    fn cut_by(&self, locus: &Locus, holes: &[Locus], space: &Space) -> Result<Vec<Variety>> {
        self.components
            .iter()
            .map(|variety| space.components(variety, locus, holes))
            .flatten_ok()
            .collect()
    }

    /// The part that lies in some of `loci`.
    pub(super) fn within_any(&self, loci: &[Locus], space: &Space) -> Result<Self> {
        let new = loci.iter().filter(|locus| !self.holes.contains(locus));
        let cuts: Vec<_> =
            new.map(|locus| self.cut_by(locus, &self.holes, space)).flatten_ok().try_collect()?;
        let Self { components, holes } = Self::new(&cuts, self.holes.clone(), space)?;
        Ok(Self { components: space.maximal(components)?, holes })
    }

    /// The part where all `conditions` vanish.
    pub fn where_zero(&self, conditions: &[Condition], space: &Space) -> Result<Self> {
        self.within_any(&space.loci_of(conditions)?, space)
    }

    /// The part that lies in none of `loci`.
    pub fn outside(&self, loci: &[Locus], space: &Space) -> Result<Self> {
        Self::new(
            &self.components,
            self.holes.iter().chain(loci).unique().cloned().collect(),
            space,
        )
    }

    /// The part where not all `conditions` vanish.
    pub fn where_nonzero(&self, conditions: &[Condition], space: &Space) -> Result<Self> {
        self.outside(&space.loci_of(conditions)?, space)
    }

    /// What is left without a `part` that equations have cut out of this region.
    pub fn beyond(&self, part: &Self, space: &Space) -> Result<Self> {
        self.outside(&loci(&part.components).cloned().collect_vec(), space)
    }

    /// Whether all `conditions` are seen to vanish at every point.
    pub(super) fn annuls(&self, conditions: &[Condition], space: &Space) -> Result<bool> {
        let annulled =
            self.components.iter().map(|variety| space.implies(&variety.basis, conditions));
        annulled.process_results(|mut annulled| annulled.all(|is_annulled| is_annulled))
    }

    /// A partition into regions of one component each.
    pub fn parts(&self, space: &Space) -> Result<Vec<Self>> {
        let mut parts = Vec::new();
        for (index, variety) in self.components.iter().enumerate() {
            let holes = self.holes.iter().chain(loci(&self.components[..index])).cloned().collect();
            let is_left = index == 0 || variety.is_prime || !space.covers(&holes, variety)?;
            parts.extend(is_left.then(|| Self { components: vec![variety.clone()], holes }));
        }
        Ok(parts)
    }

    /// A partition of the part that lies in some of `loci`, into regions of one component each.
    pub fn parts_within(&self, loci: &[Locus], space: &Space) -> Result<Vec<Self>> {
        let parts = space.context.map(0..loci.len(), |index| {
            let holes = self.holes.iter().chain(&loci[..index]).unique().cloned().collect();
            let rest = Self { components: self.components.clone(), holes };
            rest.within_any(&loci[index..=index], space)?.parts(space)
        })?;
        Ok(parts.concat())
    }

    /// Varieties whose union is what the components have beyond the region. Of irreducible ones, none lies in another.
    pub(super) fn edges(&self, space: &Space) -> Result<Vec<Variety>> {
        let cuts = self
            .holes
            .iter()
            .enumerate()
            .map(|(index, hole)| self.cut_by(hole, &self.holes[..index], space));
        space.maximal(cuts.flatten_ok().try_collect()?)
    }
}

impl Space {
    /// Loci whose union is the zero set of `conditions`: one for each factor of a single condition.
    pub fn loci_of(&self, conditions: &[Condition]) -> Result<Vec<Locus>> {
        let conditions = conditions.iter().filter(|c| !c.is_zero()).cloned().collect_vec();
        Ok(match &conditions[..] {
            [only] => self.factors(only)?.into_iter().map(|factor| [factor].into()).collect(),
            _ => vec![conditions.into()],
        })
    }
}
