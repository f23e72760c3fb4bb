//! What an algorithm is given, and its way into the engine's form.

use super::basis::{PartialBasis, Preference};
use super::convert::{CoefficientList, import};
use super::f4::WordElimination;
use super::modular::{ExactElements, Store};
use super::monomial::Layout;
use super::reduce::{Reduction, Specialisation, Tuning, reduction};
use crate::arith::lanes::LaneField;
use crate::arith::{PrimeField, make_primitive};
use crate::context::{Context, Key};
use crate::error::Result;
use crate::lifting::Primes;
use crate::poly::{Field, Generator, Poly, Ring};

/// Up to this many terms in all, long arithmetic is cheaper than setting up modular matrices.
const FEW_TERMS: usize = 400;

/// Non-zero polynomials of a ring whose field has no roots, and the context to work on them in.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub ring: &'a Ring,
    pub polynomials: &'a [Generator],
    pub context: &'a Context,
}

/// The primitive forms of rational coefficients.
fn exact(coefficients: Vec<CoefficientList>) -> ExactElements {
    let mut exact: ExactElements =
        coefficients.into_iter().map(CoefficientList::into_numbers).collect();
    exact.iter_mut().for_each(|element| make_primitive(element));
    exact
}

/// Rational coefficients, ready to be taken modulo `primes`, or else modulo their own.
pub(super) fn store(coefficients: Vec<CoefficientList>, primes: Option<Primes>) -> Store {
    let exact = exact(coefficients);
    let primes = primes.unwrap_or_else(|| Primes::seeded_by(&exact));
    Store::new(exact, primes)
}

impl<'a> Input<'a> {
    /// The same ring with other polynomials.
    pub fn with<'b>(&'b self, polynomials: &'b [Generator]) -> Input<'b> {
        Input { polynomials, ..*self }
    }

    /// Whether no polynomial has over two terms. That lasts through a run, so dense rows are a waste.
    pub fn is_binomial(&self) -> bool {
        self.ring.algebra.is_commutative() && self.polynomials.iter().all(|f| f.len() <= 2)
    }

    /// Whether a reduction of these polynomials repays a matrix.
    pub(super) fn repays_matrices(&self) -> bool {
        !self.is_binomial() && self.polynomials.iter().map(Poly::len).sum::<usize>() > FEW_TERMS
    }

    /// The field of the lane kernel, if the coefficients are in one.
    pub(super) fn lane_field(&self) -> Option<LaneField> {
        let Field::Prime(p) = &self.ring.field else { return None };
        LaneField::new(p.as_small()? as u64)
    }

    /// The field of a prime too large for the lanes, if it fits a word and dense rows are worthwhile.
    pub(super) fn wide_field(&self) -> Option<PrimeField> {
        let Field::Prime(p) = &self.ring.field else { return None };
        PrimeField::of(p)
            .filter(|_| p.bits() > 32 && self.ring.algebra.is_commutative() && !self.is_binomial())
    }

    /// Runs `work` on the polynomials in the engine's form, again if exponents need more room.
    pub(super) fn in_engine<T>(
        &self,
        mut work: impl FnMut(PartialBasis, Vec<CoefficientList>) -> Result<T>,
    ) -> Result<T> {
        debug_assert!(self.ring.field.tower().is_empty());
        debug_assert!(
            self.polynomials.iter().all(|f| !f.is_zero() && f.nvars() == self.ring.width())
        );
        let mut counters = None;
        Layout::widening(&self.ring.order, |layout| {
            // A run that starts again counts from where it started.
            match &counters {
                None => counters = Some(self.context.statistics().clone()),
                Some(counters) => self.context.statistics().clone_from(counters),
            }
            let (mut basis, coefficients) = import(layout, self.polynomials, self.context)?;
            basis.algebra = self.ring.algebra.clone();
            if let Field::Prime(_) = self.ring.field {
                basis.preference = Preference::Shortest;
            }
            if self.context.keeps_records() {
                basis.origin = Key::of(&(
                    format!("{:?}", self.ring),
                    self.polynomials,
                    basis.layout().words(),
                ));
            }
            work(basis, coefficients)
        })
    }

    /// Arithmetic on one polynomial at a time.
    pub(super) fn reduction(
        &self,
        coefficients: Vec<CoefficientList>,
        tuning: Tuning,
        trace: Option<&Specialisation>,
    ) -> Result<Box<dyn Reduction + 'a>> {
        let mut reduction = reduction(&self.ring.field, tuning, trace.cloned(), self.context);
        coefficients.into_iter().try_for_each(|coefficients| reduction.push(coefficients))?;
        Ok(reduction)
    }

    /// Arithmetic in the lane kernel.
    pub(super) fn word_elimination(
        &self,
        field: LaneField,
        coefficients: Vec<CoefficientList>,
    ) -> Result<WordElimination<'a>> {
        let residues: Vec<_> =
            coefficients.into_iter().map(CoefficientList::into_numbers).collect();
        WordElimination::new(field, &residues, self.context)
    }
}
