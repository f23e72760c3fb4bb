//! Faugère's F4 ([Fau99]): all the pairs of one degree are reduced together, as one matrix.
//!
//! ```text
//!            pivot columns     free columns
//!           +---------------+----------------+
//!   pivots  | 1 *   *   *   |  *   * *    *  |   one multiple of a basis element for each
//!           |     1   * *   |    * *   *  *  |   reducible monomial (symbolic preprocessing)
//!           |         1   * |  *     *    *  |
//!           +---------------+----------------+
//!   rows    | *   *   *     |  * *     *     |   the other halves of the pairs; the echelon
//!           |     *   *   * |    *   *    *  |   form of their remainders is the new elements
//!           +---------------+----------------+
//! ```
//!
//! The driver knows no coefficients; an [`Elimination`] does the linear algebra.

mod matrix;
mod narrow;
mod plan;
mod products;
mod sparse;
mod symbolic;
mod wide;
mod word;

use std::time::Instant;

pub use matrix::{Column, MacaulayMatrix, MatrixSize, Row};
pub use plan::{BLOCK, Plan, Rows};
pub use wide::WideElimination;
pub use word::{Aim, WordElimination, monic_factors, scatter};

use super::basis::{Element, PartialBasis};
use super::convert::CoefficientList;
use super::hilbert::{HilbertNumerator, complete_intersection, head_numerator, heads_lacking};
use super::narrator::Narrator;
use super::pairs::{Pairs, Selection};
use super::statistics::{Counter, count_normal_forms, end_round};
use crate::context::Context;
use crate::error::Result;

/// The most tails in one matrix, whose echelon form is dense with a column for each head.
const TAILS_AT_ONCE: usize = 512;

/// From so many entries on, a matrix is worth a look at whether the run is about to end. Tests have only small ones.
const LARGE_ENTRIES: usize = if cfg!(test) { 1 } else { 1 << 18 };

/// After a round that has given at most so many elements, the pairs of several degrees are reduced together.
const FEW_NEW: usize = 3;
const MERGED_DEGREES: u64 = 3;

/// The coefficients of the elements of a [`PartialBasis`], and linear algebra on them.
pub trait Elimination {
    /// The supports of the reduced echelon form of the rows' remainders, by ascending leading
    /// column. Their coefficients become those of the basis's next elements.
    fn echelon(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>>;

    /// The coefficients of `element`, monic or primitive.
    fn coefficients(&self, element: Element) -> CoefficientList;

    /// Frees the coefficients of an element that the run has no more use for.
    fn release(&mut self, _element: Element) {}
}

#[derive(Clone, Copy)]
pub struct F4<'a> {
    pub selection: Selection,
    /// The Hilbert series of a homogeneous ideal. A degree in which the heads have reached it can
    /// add nothing, and is skipped ([Tra96]).
    pub series: Option<&'a HilbertNumerator>,
    /// Whether the last rounds of a large run with a finite quotient may be merged or left out. The order is then
    /// graded, the variables commute, and nothing is to be learnt from the rounds.
    pub shortens_end: bool,
}

impl F4<'_> {
    /// Makes the active elements a minimal Gröbner basis of the elements that `basis` holds.
    pub fn run(
        self,
        basis: &mut PartialBasis,
        elimination: &mut dyn Elimination,
        context: &Context,
    ) -> Result<()> {
        let (mut pairs, generators) = (Pairs::new(basis, self.selection), basis.elements().end);
        let mut narrator = Narrator::new(basis, elimination, context)?;
        let (mut has_fallen, mut is_ending) = (false, false);
        let degrees: Vec<_> = basis.elements().map(|element| basis.shape(element).degree).collect();
        while let Some(mut batch) = pairs.take_lowest_degree(basis) {
            let (start, degree) = (Instant::now(), batch[0].degree);
            // Matrices of neighbouring degrees share most of their pivots.
            while is_ending
                && pairs.lowest_degree().is_some_and(|next| next < degree + MERGED_DEGREES)
            {
                batch.splice(..0, pairs.take_lowest_degree(basis).unwrap_or_default());
                batch.sort_by(|a, b| basis.table.compare(b.lcm, a.lcm));
            }
            if let Some(series) = self.series
                && heads_lacking(basis, series, degree, context)? == 0
            {
                continue;
            }
            let mut matrix = MacaulayMatrix::of_pairs(basis, &batch, context)?;
            let (size, supports) = (matrix.size(), elimination.echelon(&mut matrix)?);
            debug_assert!(supports.is_sorted_by(|a, b| a[0] < b[0]) && supports.len() <= size.rows);
            context.spend(size.work(supports.len()))?;
            count_normal_forms(context, size.rows, supports.len());
            let new = matrix.into_monomials().store(basis, supports, degree);
            end_round(context, degree, size.pivots + size.rows, size.columns);
            narrator.matrix(basis, elimination, (&batch, size), new.clone())?;
            has_fallen |= new.clone().any(|element| basis.shape(element).degree < batch[0].degree);
            // Greatest head first, so that a head that divides another supersedes it.
            for element in new.clone() {
                narrator.update(&mut pairs, basis, element)?;
            }
            for element in pairs.unused(basis).filter(|&element| element >= generators) {
                basis.release(element);
                elimination.release(element);
            }
            basis.derivatives.discarded.drain(..).for_each(|element| elimination.release(element));
            context.progress(|| {
                let (pairs, new, seconds) = (batch.len(), new.len(), start.elapsed().as_secs_f64());
                format!("degree {degree}: {pairs} pairs, {size}, {new} new, {seconds:.3} s")
            });
            let is_late = self.shortens_end
                && size.entries >= LARGE_ENTRIES
                && basis.bounded_variables() == basis.layout().nvars();
            // If no degree has fallen, the heads are those of the generators' highest forms. No ideal of as many forms
            // as variables has a smaller series than a complete intersection, so none is missing.
            if is_late
                && !has_fallen
                && degrees.len() == basis.layout().nvars()
                && head_numerator(basis, context)? == complete_intersection(degrees.iter().copied())
            {
                break;
            }
            is_ending = is_late && has_fallen && new.len() <= FEW_NEW;
        }
        Counter::Pairs.add(context, pairs.created);
        Ok(())
    }
}

/// Turns a minimal basis into the reduced one.
pub fn inter_reduce(
    basis: &mut PartialBasis,
    elimination: &mut dyn Elimination,
    context: &Context,
) -> Result<()> {
    for old in basis.unreduced().chunks(TAILS_AT_ONCE) {
        let mut matrix = MacaulayMatrix::of_tails(basis, old, context)?;

        context.spend(matrix.size().work(old.len()))?;
        let supports = elimination.echelon(&mut matrix)?;
        let new = matrix.into_monomials().store(basis, supports, 0);
        let kept = basis.active().into_iter().filter(|element| !old.contains(element));
        basis.minimalise(kept.chain(new).collect());
    }
    Ok(())
}
