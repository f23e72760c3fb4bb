//! Conditions that describe a region to the user.
//!
//! In the short form, the equations generate the intersection of the components' ideals. The inequations cut out
//! the boundary: by single factors where those suffice, and otherwise by several that must not all vanish. Where
//! that takes too much work, each component is a segment, and its holes are multiplied out as they are.

use super::merging::merged_alike;
use crate::logic::{Proposition, Signs};
use itertools::Itertools;

use super::region::{Case, Region};
use super::space::{Condition, Space, complexity};
use super::variety::{Locus, Variety};
use crate::error::Result;

/// The work that the short form of one region may take.
const PATIENCE: u64 = 60_000_000;

/// Where the gates have more products, they are intersected.
const MOST_PRODUCTS: usize = 100;

/// Something that holds where all of `zero` vanish and not all of `nonzero` do.
pub struct Segment<T> {
    pub zero: Vec<Condition>,
    pub nonzero: Vec<Condition>,
    pub value: T,
}

/// The points of some components where no wall vanishes, and not all of any gate do.
struct Outline {
    components: Vec<Variety>,
    /// The equations of their union.
    zero: Vec<Condition>,
    walls: Vec<Condition>,
    gates: Vec<Vec<Condition>>,
}

impl Space {
    /// The cases with their regions put into words.
    pub fn segments<T: Clone + Send>(&self, cases: Vec<Case<T>>) -> Result<Vec<Segment<T>>> {
        let segments = self.context.map(cases, |Case { region, value }| {
            let segment = |Outline { zero, walls, gates, .. }| {
                Ok(Segment { zero, nonzero: self.inequations(walls, gates)?, value: value.clone() })
            };
            self.outlines(&region)?.into_iter().map(segment).collect::<Result<Vec<_>>>()
        })?;
        Ok(segments.into_iter().flatten().collect())
    }

    /// Each value that occurs, with where it does. The atoms are irreducible.
    pub fn propositions<T: Clone + PartialEq + Send>(
        &self,
        mut cases: Vec<Case<T>>,
    ) -> Result<Vec<(Proposition, T)>> {
        cases.sort_by_key(|case| case.region.variety().basis.len());
        let described =
            self.context.map(merged_alike(cases, self)?, |Case { region, value }| {
                let parts: Vec<_> = self
                    .outlines(&region)?
                    .iter()
                    .map(|outline| self.proposition(outline))
                    .try_collect()?;
                Ok((Proposition::or(parts), value))
            })?;
        let mut all = Vec::<(Proposition, T)>::new();
        for (proposition, value) in described {
            match all.iter_mut().find(|known| known.1 == value) {
                Some(known) => known.0 = Proposition::or([known.0.clone(), proposition]),
                None => all.push((proposition, value)),
            }
        }
        Ok(all)
    }

    fn proposition(&self, outline: &Outline) -> Result<Proposition> {
        let factored = |condition: &Condition, signs| {
            let atoms =
                self.factors(condition)?.into_iter().map(|factor| Proposition::Atom(factor, signs));
            Ok(Proposition::joined(signs == Signs::NONZERO, atoms))
        };
        let all = |conditions: &[Condition], signs| {
            conditions.iter().map(|c| factored(c, signs)).collect::<Result<Vec<_>>>()
        };
        let equations = |variety: &Variety| {
            let basis = self.simplest_first(
                &variety.basis,
                &self.ideals().basis_in(&self.ring, &self.relations)?,
            )?;
            let fewer =
                self.within(PATIENCE, |space| space.irredundant(basis.clone(), &space.relations))?;
            all(&fewer.unwrap_or(basis), Signs::ZERO).map(Proposition::and)
        };
        let mut parts = vec![Proposition::or(
            outline.components.iter().map(equations).collect::<Result<Vec<_>>>()?,
        )];
        parts.extend(all(&outline.walls, Signs::NONZERO)?);
        for gate in &outline.gates {
            parts.push(Proposition::or(all(gate, Signs::NONZERO)?));
        }
        Ok(Proposition::and(parts))
    }

    /// One outline in the short form, or else one for each component.
    fn outlines(&self, region: &Region) -> Result<Vec<Outline>> {
        // The edges of a variety that was too hard to decompose are no easier.
        let is_prime = region.components.iter().all(|variety| variety.is_prime);
        let edges = is_prime.then(|| region.edges(self)).transpose()?;
        let short = |space: &Self| {
            let zero = space.union_of(&region.components)?;
            match edges.filter(|edges| edges.iter().all(|edge| edge.is_prime)) {
                Some(edges) => space.outline(region, edges, zero).map(Ok),
                None => Ok(Err(zero)),
            }
        };
        match self.within(PATIENCE, short)? {
            Some(Ok(outline)) => Ok(vec![outline]),
            Some(Err(zero)) => Ok(vec![self.plain_outline(region, zero)?]),
            None => region
                .parts(self)?
                .iter()
                .map(|part| self.plain_outline(part, part.variety().basis.to_vec()))
                .collect(),
        }
    }

    /// A Gröbner basis of the intersection of the ideals of some varieties.
    fn union_of(&self, varieties: &[Variety]) -> Result<Vec<Condition>> {
        if varieties.iter().all(|variety| variety.basis.len() == 1) {
            return Ok(vec![self.product(varieties.iter().map(|variety| &variety.basis[0]))?]);
        }
        let mut ideals =
            varieties.iter().map(|variety| self.ideals().with_basis(variety.basis.to_vec()));
        let first = ideals.next().expect("a region has a component");
        Ok(ideals.try_fold(first, |common, ideal| common.intersection(&ideal))?.into_basis())
    }

    /// Conditions that all vanish exactly where a wall does, or all of a gate do.
    fn inequations(
        &self,
        walls: Vec<Condition>,
        gates: Vec<Vec<Condition>>,
    ) -> Result<Vec<Condition>> {
        let mut products = vec![walls];
        for gate in gates {
            let factors: Vec<_> = gate.iter().map(|c| self.factors(c)).try_collect()?;
            let longer = products.iter().cartesian_product(&factors);
            let longer =
                longer.map(|(old, new)| old.iter().chain(new).unique().cloned().collect_vec());
            // A multiple of another product adds nothing.
            let mut kept: Vec<Vec<Condition>> = Vec::new();
            for product in longer.sorted_by_key(Vec::len) {
                self.context.check()?;
                if !kept.iter().any(|shorter| shorter.iter().all(|factor| product.contains(factor)))
                {
                    kept.push(product);
                }
            }
            products = kept;
        }
        let products: Vec<_> =
            products.iter().map(|factors| self.product(factors)).try_collect()?;
        Ok(products.into_iter().sorted_by_key(|c| (c.total_degree(), c.len())).collect())
    }

    /// The holes of a region on which `zero` vanishes, as they are.
    fn plain_outline(&self, region: &Region, equations: Vec<Condition>) -> Result<Outline> {
        let zero = &equations[..];
        let (mut walls, mut gates) = (Vec::new(), Vec::new());
        for hole in &region.holes {
            match &self.simplest_first(hole, zero)?[..] {
                [first, ..] if first.is_constant() => {}
                [only] if hole.len() == 1 && hole[0].len() < only.len() => {
                    walls.extend(self.factors(&hole[0])?)
                }
                [only] => walls.extend(self.factors(only)?),
                several => gates.push(several.to_vec()),
            }
        }
        // Gates multiply, so those go that shut out nothing of their own.
        for index in (0..gates.len()).rev() {
            let gate = gates.remove(index);
            let others = walls.iter().map(|wall| Locus::from([wall.clone()]));
            let holes = others.chain(gates.iter().map(|gate| Locus::from(&gate[..]))).collect();
            let wider = Region { components: region.components.clone(), holes };
            if gates.is_empty() || !wider.where_zero(&gate, self)?.is_empty() {
                gates.insert(index, gate);
            }
        }
        while gates.iter().map(Vec::len).fold(1, usize::saturating_mul) > MOST_PRODUCTS
            && gates.len() > 1
        {
            gates.sort_by_key(Vec::len);
            let [first, second] = [gates.remove(0), gates.remove(0)]
                .map(|gate| self.ideals().ideal(&[zero, &gate].concat()));
            gates.push(self.simplest_first(first?.intersection(&second?)?.basis(), zero)?);
        }
        Ok(Outline {
            components: region.components.clone(),
            zero: equations,
            walls: walls.into_iter().unique().collect(),
            gates,
        })
    }

    /// The fewest walls for a region on which `zero` vanishes, and at most one gate.
    fn outline(
        &self,
        region: &Region,
        boundary: Vec<Variety>,
        equations: Vec<Condition>,
    ) -> Result<Outline> {
        let zero = &equations[..];
        // Each of these hypersurfaces meets the components only within the boundary.
        let mut walls: Vec<Locus> = Vec::new();
        for locus in region.holes.iter().chain(boundary.iter().map(|edge| &edge.basis)) {
            if let [only] = &self.simplest_first(locus, zero)?[..] {
                walls.extend(self.loci_of(std::slice::from_ref(only))?);
            }
        }
        let (mut walled, mut deep) = (Vec::new(), Vec::new());
        for edge in boundary {
            if self.covers(&walls, &edge)? { &mut walled } else { &mut deep }.push(edge);
        }
        let (walls, mut gates) = (self.fewest(walls, &walled)?.concat(), Vec::new());
        if !deep.is_empty() {
            gates.push(self.irredundant(self.simplest_first(&self.union_of(&deep)?, zero)?, zero)?);
        }
        Ok(Outline { components: region.components.clone(), zero: equations, walls, gates })
    }

    /// The remainders of `conditions` by `zero` that are left.
    fn simplest_first(
        &self,
        conditions: &[Condition],
        zero: &[Condition],
    ) -> Result<Vec<Condition>> {
        let left = self.beyond(conditions, zero)?.into_iter().map(|c| c.primitive_part()).unique();
        Ok(left.sorted_by_key(|c| (c.total_degree(), c.len())).collect())
    }

    /// Some of `walls` that still cover `edges`. The most complex are dropped first.
    fn fewest(&self, walls: Vec<Locus>, edges: &[Variety]) -> Result<Vec<Locus>> {
        let mut walls = walls.into_iter().unique().sorted_by_key(|w| complexity(w)).collect_vec();
        for index in (0..walls.len()).rev() {
            let wall = walls.remove(index);
            for edge in edges {
                if self.implies(&edge.basis, &wall)? && !self.covers(&walls, edge)? {
                    walls.insert(index, wall);
                    break;
                }
            }
        }
        Ok(walls)
    }

    /// `conditions` without those that vanish wherever the others and `zero` do. The simpler ones are preferred.
    fn irredundant(
        &self,
        conditions: Vec<Condition>,
        zero: &[Condition],
    ) -> Result<Vec<Condition>> {
        let mut kept = Vec::new();
        for condition in conditions {
            let known = || self.ideals().ideal(&[zero, &kept].concat());
            if kept.is_empty() || !known()?.radical_contains(&condition)? {
                kept.push(condition);
            }
        }
        for index in (0..kept.len().saturating_sub(1)).rev() {
            let condition = kept.remove(index);
            if !self.ideals().ideal(&[zero, &kept].concat())?.radical_contains(&condition)? {
                kept.insert(index, condition);
            }
        }
        Ok(kept)
    }
}
