//! The irreducible varieties of a parameter space.
//!
//! On an irreducible variety, vanishing is membership in a prime ideal, so one division answers
//! what would otherwise take a Gröbner basis. The price is a decomposition for each intersection;
//! the same ones recur often, and are remembered.

use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::ring::{Condition, ParametricRing};
use crate::error::Result;
use crate::ideal::Ideal;

/// The common zeros of some conditions.
pub(super) type Locus = Arc<[Condition]>;

/// An irreducible variety, as a grevlex basis of its prime ideal.
pub(super) type Prime = Locus;

/// The space of the parameters of a ring that orders them by grevlex.
pub struct Space<'a> {
    pub ring: &'a ParametricRing,
    decompositions: Mutex<FxHashMap<Vec<Condition>, Vec<Prime>>>,
}

impl<'a> Space<'a> {
    pub fn new(ring: &'a ParametricRing) -> Self {
        Self { ring, decompositions: Mutex::default() }
    }

    /// The components of the part of `variety` where all `conditions` vanish.
    pub(super) fn components(
        &self,
        variety: &Prime,
        conditions: &[Condition],
    ) -> Result<Vec<Prime>> {
        let mut rest = self.ring.conditions_modulo(conditions, variety)?;
        rest.retain(|c| !c.is_zero());
        if rest.is_empty() {
            return Ok(vec![variety.clone()]);
        }
        if rest.iter().any(Condition::is_constant) {
            return Ok(Vec::new());
        }
        let generators = [&variety[..], &rest].concat();
        let known = || self.decompositions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(primes) = known().get(&generators) {
            return Ok(primes.clone());
        }
        let primes = self.decomposition(&generators)?;
        known().insert(generators, primes.clone());
        Ok(primes)
    }

    fn decomposition(&self, generators: &[Condition]) -> Result<Vec<Prime>> {
        if let [only] = generators {
            return Ok(self.ring.factors(only)?.into_iter().map(|f| [f].into()).collect());
        }
        let ideal = self.ring.ideals().ideal(generators)?;
        if ideal.is_unit() {
            return Ok(Vec::new());
        }
        // Linear members each remove a variable from the others.
        let basis = ideal.clone().into_basis();
        let is_prime = match basis.iter().filter(|g| g.total_degree() > 1).at_most_one() {
            Ok(None) => true,
            Ok(Some(only)) => matches!(self.ring.factorisation(only)?[..], [(_, 1)]),
            Err(_) => false,
        };
        if is_prime {
            return Ok(vec![basis.into()]);
        }
        Ok(ideal.minimal_primes()?.into_iter().map(Ideal::into_basis).map(Prime::from).collect())
    }

    /// Whether `variety` lies within one of `loci`.
    pub(super) fn lies_in_any(&self, variety: &Prime, loci: &[Locus]) -> Result<bool> {
        for locus in loci {
            if self.ring.implies(variety, locus)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The varieties that lie in no other, the simplest first.
    pub(super) fn maximal(&self, varieties: Vec<Prime>) -> Result<Vec<Prime>> {
        let mut rest = varieties.into_iter().unique().collect_vec();
        rest.sort_by_key(|variety| complexity(variety));
        for index in (0..rest.len()).rev() {
            let variety = rest.remove(index);
            if !self.lies_in_any(&variety, &rest)? {
                rest.insert(index, variety);
            }
        }
        Ok(rest)
    }
}

/// How hard some conditions are to read.
pub(super) fn complexity(conditions: &[Condition]) -> (usize, u64, usize) {
    let degrees = conditions.iter().map(Condition::total_degree).sum();
    (conditions.len(), degrees, conditions.iter().map(Condition::len).sum())
}
