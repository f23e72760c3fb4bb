//! Short conditions that describe a region to the user.
//!
//! The equations generate the radical ideal of the closure. The inequations cut out the boundary:
//! by single factors where those suffice, and otherwise by several that must not all vanish.

use itertools::Itertools;

use super::region::{Case, Region};
use super::ring::Condition;
use super::space::{Locus, Prime, Space, complexity};
use crate::error::Result;

/// Something that holds where all of `zero` vanish and not all of `nonzero` do.
pub struct Segment<T> {
    pub zero: Vec<Condition>,
    pub nonzero: Vec<Condition>,
    pub value: T,
}

impl Space<'_> {
    /// The cases with their regions put into words.
    pub fn segments<T: Send>(&self, cases: Vec<Case<T>>) -> Result<Vec<Segment<T>>> {
        self.ring.context.map(cases, |Case { region, value }| {
            let zero = self.union_of(&region.components)?;
            Ok(Segment { nonzero: self.inequations(&region, &zero)?, zero, value })
        })
    }

    /// A Gröbner basis of the intersection of the ideals of some Gröbner bases.
    fn union_of(&self, varieties: &[Prime]) -> Result<Vec<Condition>> {
        if varieties.iter().all(|variety| variety.len() == 1) {
            return Ok(vec![self.ring.product(&varieties.concat())?]);
        }
        if let [only] = varieties {
            return Ok(only.to_vec());
        }
        let ideals = self.ring.ideals();
        let mut common = ideals.ideal(&varieties[0])?;
        for variety in &varieties[1..] {
            common = common.intersection(&ideals.ideal(variety)?)?;
        }
        Ok(common.into_basis())
    }

    fn inequations(&self, region: &Region, zero: &[Condition]) -> Result<Vec<Condition>> {
        let boundary = region.boundary(self)?;
        // Each of these hypersurfaces meets the closure only within the boundary.
        let mut walls: Vec<Locus> = Vec::new();
        for locus in region.holes.iter().chain(&boundary) {
            if let [only] = &self.beyond(locus, zero)?[..] {
                walls.extend(self.ring.factors(only)?.into_iter().map(|f| Locus::from([f])));
            }
        }
        let (mut walled, mut deep) = (Vec::new(), Vec::new());
        for edge in boundary {
            if self.lies_in_any(&edge, &walls)? { &mut walled } else { &mut deep }.push(edge);
        }
        let common = self.ring.product(&self.fewest(walls, &walled)?.concat())?;
        if deep.is_empty() {
            return Ok(vec![common]);
        }
        let alternatives = self.irredundant(self.beyond(&self.union_of(&deep)?, zero)?, zero)?;
        let with_common = |alternative: &Condition| {
            let factors = self.ring.factors(&self.ring.mul(alternative, &common)?)?;
            self.ring.product(&factors)
        };
        alternatives.iter().map(with_common).collect()
    }

    /// The remainders of `conditions` by `zero` that are left, the simplest first.
    fn beyond(&self, conditions: &[Condition], zero: &[Condition]) -> Result<Vec<Condition>> {
        let remainders = self.ring.conditions_modulo(conditions, zero)?.into_iter();
        let left = remainders.filter(|c| !c.is_zero()).map(|c| c.primitive_part()).unique();
        Ok(left.sorted_by_key(|c| (c.total_degree(), c.len())).collect())
    }

    /// Some of `walls` that still cover `edges`. The most complex are dropped first.
    fn fewest(&self, walls: Vec<Locus>, edges: &[Prime]) -> Result<Vec<Locus>> {
        let mut walls = walls.into_iter().unique().sorted_by_key(|w| complexity(w)).collect_vec();
        for index in (0..walls.len()).rev() {
            let wall = walls.remove(index);
            for edge in edges {
                if self.ring.implies(edge, &wall)? && !self.lies_in_any(edge, &walls)? {
                    walls.insert(index, wall);
                    break;
                }
            }
        }
        Ok(walls)
    }

    /// `conditions` without those that vanish wherever the simpler ones and `zero` do.
    fn irredundant(
        &self,
        conditions: Vec<Condition>,
        zero: &[Condition],
    ) -> Result<Vec<Condition>> {
        let mut kept = Vec::new();
        for condition in conditions {
            let known = || self.ring.ideals().ideal(&[zero, &kept].concat());
            if kept.is_empty() || !known()?.radical_contains(&condition)? {
                kept.push(condition);
            }
        }
        Ok(kept)
    }
}
