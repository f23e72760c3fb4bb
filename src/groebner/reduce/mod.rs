//! Reduction of one polynomial at a time, written once for every coefficient ring.
//!
//! Buchberger's algorithm and the signature algorithm see coefficients only through
//! [`Reduction`], so neither is generic, and both get the modular trace for nothing.

mod accumulator;
mod domain;
mod integers;
mod multiples;
mod parameters;
mod reducer;
mod rows;

pub use domain::Specialisation;
pub use reducer::{Tuning, reduction};

use super::basis::{Element, Multiple, PartialBasis};
use super::convert::CoefficientList;
use super::f4::{Column, Elimination, MacaulayMatrix};
use super::monomial::Monomial;
use crate::error::Result;

/// Which reduction steps are allowed.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    /// Whether to go on below an irreducible head.
    pub tails: bool,
    /// Whether an element may reduce a monomial. Once true, it stays true for the rest of the run.
    pub allows: &'a dyn Fn(&PartialBasis, Element, Monomial) -> bool,
}

impl Rule<'_> {
    pub const FULL: Self = Rule { tails: true, allows: &|_, _, _| true };
}

/// The coefficients of the elements of a [`PartialBasis`], and the arithmetic on them.
pub trait Reduction: Elimination {
    /// Takes the coefficients of the basis's next element.
    fn push(&mut self, coefficients: CoefficientList) -> Result<()>;

    /// Reduces one multiple, or the S-polynomial of two, by the active elements. A non-zero
    /// remainder is normalised and stored as a new element, not yet active.
    fn remainder(
        &mut self,
        basis: &mut PartialBasis,
        multiples: &[Multiple],
        rule: Rule,
    ) -> Result<Option<Element>>;

    /// Reduces each row of the matrix in turn, by the rows before it and by the pivots that it may use: the pivot of
    /// a column serves the rows from number `first_users[column]` on. The coefficients of the non-zero remainders
    /// become those of the basis's next elements. Gives their supports, by descending monomial.
    fn remainders_in_turn(
        &mut self,
        matrix: &mut MacaulayMatrix,
        first_users: &[usize],
        tails: bool,
    ) -> Result<Vec<Option<Vec<Column>>>>;

    /// Whether [`Self::remainder`] would be zero. Nothing is stored or counted, and no trace is used.
    fn reduces_to_zero(&mut self, basis: &mut PartialBasis, multiples: &[Multiple])
    -> Result<bool>;

    /// Replaces the tail of `element` by its remainder.
    fn reduce_tail(&mut self, basis: &mut PartialBasis, element: Element) -> Result<()>;

    /// Turns a minimal basis into the reduced one.
    fn inter_reduce(&mut self, basis: &mut PartialBasis) -> Result<()> {
        basis.unreduced().into_iter().try_for_each(|element| self.reduce_tail(basis, element))
    }
}
