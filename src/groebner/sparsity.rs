//! Where the entries of one of F4's matrices are, before and after elimination.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::basis::{Element, Preference};
use super::convert::CoefficientList;
use super::f4::{Column, Elimination, F4, MacaulayMatrix};
use super::input::Input;
use super::pairs::Selection;
use super::reduce::Tuning;
use super::run::RunCoefficients;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::checked_exponent;

/// Each row is the list of its columns. The columns of the pivots come first.
pub struct SparsityPattern {
    /// The highest degree of the head of a row.
    pub degree: u64,
    pub monomials: Vec<Vec<u32>>,
    pub pivots: Vec<Vec<Column>>,
    pub rows: Vec<Vec<Column>>,
    /// The echelon form of the rows' remainders, without its zero rows.
    pub echelon: Vec<Vec<Column>>,
}

/// Passes the matrices on, and keeps the wanted one.
struct Recorder<'a> {
    inner: &'a mut dyn Elimination,
    wanted: Option<u64>,
    degrees: BTreeSet<u64>,
    pattern: Option<SparsityPattern>,
    context: &'a Context,
}

impl Elimination for Recorder<'_> {
    fn echelon(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>> {
        let (layout, echelon) = (matrix.basis().layout(), self.inner.echelon(matrix)?);
        let rows = matrix.get(matrix.rows()).iter().map(|row| row.columns.clone()).collect_vec();
        let degree =
            rows.iter().map(|row| layout.degree(matrix.monomial(row[0]))).max().unwrap_or(0);
        self.degrees.insert(degree);
        let is_larger =
            self.pattern.as_ref().is_none_or(|old| old.monomials.len() < matrix.columns());
        if self.wanted.map_or(is_larger, |wanted| wanted == degree) {
            let exponents =
                |column| layout.exponents(matrix.monomial(column)).map(checked_exponent).collect();
            let monomials =
                (0..matrix.columns() as Column).map(exponents).collect::<Result<_>>()?;
            let pivots =
                matrix.spell_out(self.context)?.0.iter().map(|row| row.columns.clone()).collect();
            self.pattern =
                Some(SparsityPattern { degree, monomials, pivots, rows, echelon: echelon.clone() });
            if self.wanted.is_some() {
                return Err(Error::Interrupted);
            }
        }
        Ok(echelon)
    }

    fn coefficients(&self, element: Element) -> CoefficientList {
        self.inner.coefficients(element)
    }

    fn release(&mut self, element: Element) {
        self.inner.release(element);
    }
}

/// The first matrix of the `wanted` degree, or else the widest of the run. There are generators.
pub fn sparsity_pattern(input: Input, wanted: Option<u64>) -> Result<SparsityPattern> {
    let (order, context) = (&input.ring.order, input.context);
    input.in_engine(|mut basis, coefficients| {
        if !order.is_graded() {
            basis.preference = Preference::OldestOfAll;
        }
        let mut arithmetic =
            RunCoefficients::for_matrices(input, coefficients, true, Tuning::DEFAULT, None)?;
        let mut recorder = Recorder {
            inner: arithmetic.elimination(),
            wanted,
            degrees: BTreeSet::new(),
            pattern: None,
            context,
        };
        let outcome = F4 { selection: Selection::for_f4(order), series: None, shortens_end: false }
            .run(&mut basis, &mut recorder, context);
        if wanted.is_none() || recorder.pattern.is_none() {
            outcome?;
        }
        recorder.pattern.ok_or_else(|| {
            let (wanted, degrees) = (wanted.unwrap_or(0), recorder.degrees.iter().join(", "));
            Error::InvalidInput(format!(
                "F4 has no matrix of degree {wanted} here; its degrees are {degrees}"
            ))
        })
    })
}
