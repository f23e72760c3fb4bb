//! The closed sets of a parameter space.
//!
//! Any Gröbner basis defines one. On an irreducible variety, vanishing is membership in a prime ideal, so one
//! division answers what would otherwise take a further basis, and the conditions are short. So each intersection
//! is split into its components, if that takes little work. The same ones recur often, and are remembered.

use std::slice::from_ref;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::space::{Condition, Space, complexity};
use crate::arith::{Integer, Integers};
use crate::context::seeded_by;
use crate::error::Result;
use crate::ideal::Ideal;
use crate::poly::{Poly, Ring};

/// The work that one decomposition may take.
const PATIENCE: u64 = 6_000_000;

/// The common zeros of some conditions.
pub type Locus = Arc<[Condition]>;

/// A closed set that is not empty.
#[derive(Clone, Hash, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Variety {
    /// The reduced grevlex basis of an ideal that has these zeros.
    pub basis: Locus,
    /// Whether that ideal is known to be prime.
    pub is_prime: bool,
}

impl Variety {
    pub(super) fn prime(basis: impl Into<Locus>) -> Self {
        Self { basis: basis.into(), is_prime: true }
    }
}

/// The components of some ideals beside some walls, each with the work that they took.
type KnownComponents = FxHashMap<[Vec<Condition>; 2], (Vec<Variety>, u64)>;

#[derive(Clone)]
pub(super) struct Decompositions {
    patience: u64,
    known: Arc<Mutex<KnownComponents>>,
}

impl Default for Decompositions {
    fn default() -> Self {
        Self { patience: PATIENCE, known: Arc::default() }
    }
}

impl Space {
    /// The space in which all varieties are irreducible, whatever that takes.
    pub fn with_primes_only(mut self) -> Self {
        self.decompositions = Decompositions { patience: u64::MAX, known: Arc::default() };
        self
    }

    /// The part of `variety` where all `conditions` vanish, as a union. What lies in the `holes` may be left out.
    pub(super) fn components(
        &self,
        variety: &Variety,
        conditions: &[Condition],
        holes: &[Locus],
    ) -> Result<Vec<Variety>> {
        let rest = self.beyond(conditions, &variety.basis)?;
        if rest.is_empty() {
            return Ok(vec![variety.clone()]);
        } else if rest.iter().any(Condition::is_constant) {
            return Ok(Vec::new());
        }
        let generators = [&variety.basis[..], &rest].concat();
        if let [only] = &generators[..] {
            return Ok(self.factors(only)?.into_iter().map(|f| Variety::prime([f])).collect());
        }
        let key = [generators, walls(holes)];
        let known = || self.decompositions.known.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().get(&key).cloned();
        // The work counts again, or a budget would depend on which thread came first.
        if let Some((components, work)) = found {
            return self.context.inherit(work).map(|()| components);
        }
        let found = self
            .context
            .tallied(|context| self.in_context(context).decomposition(&key[0], &key[1]))?;
        known().insert(key, found.clone());
        Ok(found.0)
    }

    fn decomposition(&self, generators: &[Condition], walls: &[Condition]) -> Result<Vec<Variety>> {
        let ideal = self.ideals().ideal(generators)?;
        if let Some(primes) = self.primes(&ideal, walls)? {
            return Ok(primes);
        }
        // What lies in the walls is often the hard part.
        let saturated = self.within(PATIENCE, |space| {
            let ideal = space.ideals().with_basis(ideal.basis().to_vec());
            Ok(walls.iter().try_fold(ideal, |ideal, wall| ideal.saturation_by(wall))?.into_basis())
        })?;
        let rest = saturated.map_or(ideal.clone(), |basis| self.ideals().with_basis(basis));
        let primes = if rest == ideal { None } else { self.primes(&rest, walls)? };
        Ok(primes
            .unwrap_or_else(|| vec![Variety { basis: rest.into_basis().into(), is_prime: false }]))
    }

    /// The components that lie in no wall, and perhaps others, unless they take too long to find.
    fn primes(&self, ideal: &Ideal, walls: &[Condition]) -> Result<Option<Vec<Variety>>> {
        if ideal.is_unit() {
            return Ok(Some(Vec::new()));
        } else if ideal.basis().iter().all(|g| g.total_degree() == 1) {
            return Ok(Some(vec![Variety::prime(ideal.basis())]));
        }
        self.within(self.decompositions.patience, |space| {
            let primes =
                space.ideals().with_basis(ideal.basis().to_vec()).minimal_primes_without(walls)?;
            Ok(primes.into_iter().map(Ideal::into_basis).map(Variety::prime).collect())
        })
    }

    /// Whether `variety` lies within the union of `loci`.
    pub(super) fn covers<'l>(
        &self,
        loci: impl IntoIterator<Item = &'l Locus>,
        variety: &Variety,
    ) -> Result<bool> {
        let mut open = Vec::new();
        for locus in loci {
            if self.implies(&variety.basis, locus)? {
                return Ok(true);
            } else if !variety.is_prime {
                let rest = self.beyond(locus, &variety.basis)?;
                open.extend((!rest.iter().any(Condition::is_constant)).then_some(rest));
            }
        }
        if open.is_empty() || self.has_witness(variety, &open)? {
            return Ok(false);
        }
        // The newest locus is the likeliest cause. Its conditions are taken one by one, which is far easier.
        let (newest, mut zero) = (open.pop().unwrap_or_default(), variety.basis.to_vec());
        for condition in newest {
            let others = [&open[..], &[vec![condition.clone()]]].concat();
            if !self.is_nilpotent(&condition, &variety.basis)?
                && self.has_point(&zero, &others, &self.ring)?
            {
                return Ok(false);
            }
            zero.push(condition);
        }
        Ok(true)
    }

    /// Whether the square or the cube of `condition` is soon found to reduce to 0 by the basis `zero`.
    pub(super) fn is_nilpotent(&self, condition: &Condition, zero: &[Condition]) -> Result<bool> {
        let powers = |space: &Self| {
            let mut power = vec![condition.clone()];
            for _ in 0..2 {
                let Some(last) = power.pop() else { break };
                power =
                    space.beyond(&[space.product([&last.primitive_part(), condition])?], zero)?;
            }
            Ok(power.is_empty())
        };
        Ok(self.within(PATIENCE / 4, powers)? == Some(true))
    }

    /// Whether a point outside all `loci` shows up when the independent parameters take random values modulo a prime.
    ///
    /// That proves a point over Q: modulo a prime that divides no head coefficient of the basis, a product of
    /// powers that lies in the ideal still does.
    fn has_witness(&self, variety: &Variety, loci: &[Vec<Condition>]) -> Result<bool> {
        let (basis, ideals) = (&variety.basis, self.ideals());
        let (ring, mut random) = (&ideals.probe(basis), seeded_by(basis));
        if basis.iter().any(|g| g.head(&ring.order).1.modulo(ring.characteristic()).is_zero()) {
            return Ok(false);
        }
        let dependent = ideals.with_basis(basis.to_vec()).dependent_variables()?;
        let free = (0..self.parameters()).filter(|v| !dependent.contains(v));
        let point = free
            .map(|v| (v, Integer::from(random.u32(..)).modulo(ring.characteristic())))
            .collect_vec();
        let at_point = |conditions: &[Condition]| {
            let value = |c: &Condition| {
                point
                    .iter()
                    .fold(c.clone(), |c, (v, value)| ring.residue(c.evaluate(*v, value, &Integers)))
            };
            conditions.iter().map(value).collect_vec()
        };
        self.has_point(
            &at_point(basis),
            &loci.iter().map(|locus| at_point(locus)).collect_vec(),
            ring,
        )
    }

    /// Whether `zero` has a zero outside all `loci`, over the field of `ring`. Outside a locus, some combination of
    /// its conditions is 1, and the factors of that are new variables.
    fn has_point(&self, zero: &[Condition], loci: &[Vec<Condition>], ring: &Ring) -> Result<bool> {
        let new = loci.iter().map(Vec::len).sum::<usize>();
        let (width, mut factors) = (new + self.parameters(), 0..new);
        let widened = |c: &Condition| c.remap(width, &(new..width).collect_vec());
        let mut system = zero.iter().map(widened).collect_vec();
        for locus in loci {
            let mut sum = Poly::one(width, &Integers);
            for (condition, factor) in locus.iter().zip(&mut factors) {
                sum = sum.add(&widened(condition).mul_power(factor, 1)?, &Integers);
            }
            system.push(sum);
        }
        let wider = &self.ideals().of(ring).resized(width);
        Ok(!self.ideals().of(wider).ideal(&system)?.is_unit())
    }

    /// The varieties without those whose ideals hold another's, the simplest first.
    pub(super) fn maximal(&self, varieties: Vec<Variety>) -> Result<Vec<Variety>> {
        let mut rest = varieties.into_iter().unique().collect_vec();
        rest.sort_by_key(|variety| complexity(&variety.basis));
        for index in (0..rest.len()).rev() {
            let variety = rest.remove(index);
            let within = loci(&rest).map(|other| self.implies(&variety.basis, other));
            if !within.process_results(|mut within| within.contains(&true))? {
                rest.insert(index, variety);
            }
        }
        Ok(rest)
    }
}

/// The conditions of those `holes` that are hypersurfaces, the simplest first.
pub(super) fn walls(holes: &[Locus]) -> Vec<Condition> {
    let walls = holes.iter().filter(|hole| hole.len() == 1).map(|hole| hole[0].clone());
    walls.sorted_by_key(|wall| complexity(from_ref(wall))).collect()
}

pub(super) fn loci(varieties: &[Variety]) -> impl Iterator<Item = &Locus> {
    varieties.iter().map(|variety| &variety.basis)
}
