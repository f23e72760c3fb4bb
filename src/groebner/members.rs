//! The members of a finished basis, which stay in the engine's compact form until they are read.

use std::mem::take;
use std::sync::{Arc, OnceLock};

use super::basis::{Element, PartialBasis};
use super::convert::{CoefficientList, Unpacker};
use super::monomial::Monomial;
use crate::arith::lanes::LaneField;
use crate::error::Result;
use crate::poly::{Generator, Ring};

/// Polynomials by ascending head.
#[derive(Clone)]
pub struct Members {
    compact: Option<Arc<Compact>>,
    plain: OnceLock<Vec<Generator>>,
}

impl From<Vec<Generator>> for Members {
    fn from(polynomials: Vec<Generator>) -> Self {
        Self { compact: None, plain: polynomials.into() }
    }
}

impl From<Arc<Compact>> for Members {
    fn from(compact: Arc<Compact>) -> Self {
        Self { compact: Some(compact), plain: OnceLock::new() }
    }
}

impl Members {
    pub fn compact(&self) -> Option<&Arc<Compact>> {
        self.compact.as_ref()
    }

    pub fn as_slice(&self) -> &[Generator] {
        let unpacked =
            |compact: &Arc<Compact>| (0..compact.len()).map(|i| compact.member(i)).collect();
        self.plain.get_or_init(|| self.compact().map(unpacked).unwrap_or_default())
    }

    pub fn into_vec(self) -> Vec<Generator> {
        self.as_slice();
        self.plain.into_inner().unwrap_or_default()
    }

    pub fn heads(&self, ring: &Ring) -> Vec<Vec<u32>> {
        match self.compact() {
            Some(compact) => (0..compact.len()).map(|i| compact.head(i).to_vec()).collect(),
            None => self.as_slice().iter().map(|g| ring.head(g).to_vec()).collect(),
        }
    }
}

/// A basis modulo a small prime, at 8 bytes a term. As plain polynomials it takes about ten times
/// that, which would be the peak of the whole computation.
pub struct Compact {
    pub(super) unpacker: Unpacker,
    pub(super) field: LaneField,
    /// The support and the monic factors of each member.
    pub(super) rows: Vec<(Vec<Monomial>, Vec<u32>)>,
}

impl Compact {
    /// The `elements`, given the monic factors of all.
    pub(super) fn new(
        mut basis: PartialBasis,
        elements: &[Element],
        field: LaneField,
        mut factors: Vec<Vec<u32>>,
    ) -> Result<Arc<Self>> {
        let unpacker = Unpacker::new(&basis, elements)?;
        let row = |&e: &Element| {
            (take(&mut basis.shapes[e as usize].support), take(&mut factors[e as usize]))
        };
        Ok(Arc::new(Self { unpacker, field, rows: elements.iter().map(row).collect() }))
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The monomials and the monic factors of a member's terms after the head.
    pub(super) fn tail(&self, member: usize) -> (&[Monomial], &[u32]) {
        (&self.rows[member].0[1..], &self.rows[member].1[1..])
    }

    fn head(&self, member: usize) -> &[u32] {
        self.unpacker.exponents(self.rows[member].0[0])
    }

    /// The variables that occur in a member.
    pub fn variables(&self, member: usize) -> Vec<usize> {
        let mut absent: Vec<_> = (0..self.head(member).len()).collect();
        for &monomial in self.rows[member].0.iter().rev() {
            let exponents = self.unpacker.exponents(monomial);
            absent.retain(|&variable| exponents[variable] == 0);
            if absent.is_empty() {
                break;
            }
        }
        (0..self.head(member).len()).filter(|v| absent.binary_search(v).is_err()).collect()
    }

    pub fn member(&self, member: usize) -> Generator {
        let (support, factors) = &self.rows[member];
        self.unpacker.polynomial(support, CoefficientList::of_monic_factors(&self.field, factors))
    }
}
