//! A matrix of F4, held as the multiples that make its rows.
//!
//! Spelt out, the rows would be the largest thing in memory. So modulo a prime they are multiplied out only when
//! asked for, a panel at a time. A row has no coefficients of its own: it shares its element's.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::products::Multiplier;
use crate::context::{Context, Key};
use crate::error::Result;
use crate::groebner::basis::{Element, Multiple, PartialBasis};
use crate::groebner::monomial::{Monomial, Table};

pub type Column = u32;

/// A multiple of `element`: the column of each of its terms.
#[derive(Clone, Default, Hash)]
pub struct Row {
    pub element: Element,
    pub columns: Vec<Column>,
}

/// Rows to be reduced, and their reducers.
///
/// The columns are first those of the pivots, then any that are set aside for the heads of the
/// rows, then the other free ones. Each kind goes by descending monomial.
pub struct MacaulayMatrix<'a> {
    multiplier: Multiplier<'a>,
    monomials: ColumnMonomials,
    column_of: Vec<Column>,
    /// The pivots, of which number `i` leads in column `i`, and then the rows.
    multiples: Vec<Multiple>,
    /// All of `multiples`, or none.
    spelt_out: Vec<Row>,
    pub pivots: usize,
    /// All columns, in the sequence in which every row meets its own.
    pub sequence: Vec<Column>,
    /// Whether the rows keep their heads, which makes them independent.
    pub keeps_heads: bool,
}

/// The monomials of a matrix's columns.
pub struct ColumnMonomials {
    table: Table,
    by_column: Vec<Monomial>,
}

impl<'a> MacaulayMatrix<'a> {
    /// Orders the columns. `table` holds all products, and each pivot comes with its head there.
    /// The monomials of the pivots and then of the rows may be `spelt` out.
    pub(super) fn new(
        multiplier: Multiplier<'a>,
        table: Table,
        pivots: Vec<(Monomial, Multiple)>,
        rows: Vec<Multiple>,
        kept_heads: Vec<Monomial>,
        mut spelt: Vec<Vec<Monomial>>,
        context: &Context,
    ) -> Result<Self> {
        let count = spelt.len();
        let mut pivot_of = vec![usize::MAX; table.len()];
        pivots.iter().enumerate().for_each(|(place, pivot)| pivot_of[pivot.0 as usize] = place);
        let monomials = table.all_descending(context)?;
        let (mut by_column, free): (Vec<_>, Vec<_>) =
            monomials.iter().partition(|&&m| pivot_of[m as usize] < pivots.len());
        let heads = pivots.len() as Column..(pivots.len() + kept_heads.len()) as Column;
        by_column.extend(kept_heads.into_iter().chain(free));

        let mut column_of = vec![0; table.len()];
        for (column, &m) in (0..).zip(&by_column).filter(|(column, _)| !heads.contains(column)) {
            column_of[m as usize] = column;
        }
        let pivot = |&m: &Monomial| pivots[pivot_of[m as usize]].1.clone();
        let multiples: Vec<_> = by_column[..pivots.len()].iter().map(pivot).chain(rows).collect();
        let row = |number: usize| {
            let is_pivot = number < pivots.len();
            let mut columns = std::mem::take(
                &mut spelt[if is_pivot { pivot_of[by_column[number] as usize] } else { number }],
            );
            columns.iter_mut().for_each(|term| *term = column_of[*term as usize]);
            if heads.contains(&(number as Column)) {
                columns[0] = number as Column;
            }
            Row { element: multiples[number].element, columns }
        };
        let spelt_out = (0..count).map(row).collect();
        Ok(Self {
            multiplier,
            monomials: ColumnMonomials { table, by_column },
            pivots: pivots.len(),
            multiples,
            spelt_out,
            keeps_heads: !heads.is_empty(),
            sequence: heads.chain(monomials.iter().map(|&m| column_of[m as usize])).collect(),
            column_of,
        })
    }

    pub fn basis(&self) -> &'a PartialBasis {
        self.multiplier.basis
    }

    pub fn monomial(&self, column: Column) -> &[u64] {
        &self.monomials.table[self.monomials.by_column[column as usize]]
    }

    pub fn columns(&self) -> usize {
        self.sequence.len()
    }

    /// The numbers of the rows to be reduced, which follow those of the pivots.
    pub fn rows(&self) -> Range<usize> {
        self.pivots..self.multiples.len()
    }

    /// The number of terms in a pivot or row.
    pub fn length(&self, number: usize) -> usize {
        self.multiplier.basis.support(self.multiples[number].element).len()
    }

    pub fn element(&self, number: usize) -> Element {
        self.multiples[number].element
    }

    /// The total degree of the factor of a pivot or row.
    pub fn factor_degree(&self, number: usize) -> u64 {
        self.basis().layout().exponents(&self.multiples[number].factor).sum()
    }

    /// The columns of one pivot or row. [`Self::get`] is faster for many.
    pub fn columns_of(&self, number: usize) -> Cow<'_, [Column]> {
        if let Some(row) = self.spelt_out.get(number) {
            return row.columns[..].into();
        }
        let (basis, Multiple { element, factor }) =
            (self.multiplier.basis, &self.multiples[number]);
        let mut columns =
            self.monomials.table.find_products(factor, &basis.table, basis.support(*element));
        columns.iter_mut().for_each(|product| *product = self.column_of[*product as usize]);
        if self.keeps_heads && number >= self.pivots {
            columns[0] = number as Column;
        }
        columns.into()
    }

    /// The pivots or rows with these numbers.
    pub fn get(&self, numbers: Range<usize>) -> Cow<'_, [Row]> {
        if !self.spelt_out.is_empty() {
            return self.spelt_out[numbers].into();
        }
        let multiples = &self.multiples[numbers.clone()];
        let mut rows = self.multiplier.rows(multiples, &self.monomials.table, &self.column_of);
        for (number, row) in
            numbers.zip(&mut rows).filter(|&(n, _)| self.keeps_heads && n >= self.pivots)
        {
            row.columns[0] = number as Column;
        }
        rows.into()
    }

    /// Multiplies everything out, for a caller that goes over it more than once. Gives the pivots
    /// and the rows.
    pub fn spell_out(&mut self, context: &Context) -> Result<(&[Row], &[Row])> {
        if self.spelt_out.is_empty() {
            let count = self.multiples.len();
            let parts = (0..count).step_by(4096).map(|start| start..count.min(start + 4096));
            let parts = context.map(parts, |part| Ok(self.get(part).into_owned()))?;
            self.spelt_out = parts.into_iter().flatten().collect();
        }
        Ok(self.spelt_out.split_at(self.pivots))
    }

    /// The pivots and then the rows, which have been spelt out and are not any more.
    pub fn take_rows(&mut self) -> Vec<Row> {
        debug_assert_eq!(self.spelt_out.len(), self.multiples.len());
        std::mem::take(&mut self.spelt_out)
    }

    /// With the elements that earlier matrices have given, this settles every entry.
    pub fn key(&self) -> Key {
        self.multiplier.basis.origin.and(&(
            &self.multiples,
            self.pivots,
            &self.sequence,
            self.keeps_heads,
        ))
    }

    pub fn size(&self) -> MatrixSize {
        let entries = (0..self.multiples.len()).map(|number| self.length(number)).sum();
        MatrixSize {
            pivots: self.pivots,
            rows: self.rows().len(),
            columns: self.columns(),
            entries,
        }
    }

    pub fn into_monomials(self) -> ColumnMonomials {
        self.monomials
    }
}

impl ColumnMonomials {
    /// Stores rows as new elements of `basis`.
    pub fn store(
        &self,
        basis: &mut PartialBasis,
        rows: Vec<Vec<Column>>,
        sugar: u64,
    ) -> Range<Element> {
        let (start, mut interned) = (basis.elements().end, vec![None; self.by_column.len()]);
        for mut support in rows {
            for entry in &mut support {
                let intern = || basis.table.intern(&self.table[self.by_column[*entry as usize]]);
                *entry = *interned[*entry as usize].get_or_insert_with(intern);
            }
            basis.push(support, sugar);
        }
        start..basis.elements().end
    }
}

#[derive(Clone, Copy)]
pub struct MatrixSize {
    pub pivots: usize,
    pub rows: usize,
    pub columns: usize,
    pub entries: usize,
}

impl MatrixSize {
    /// The work of finding `rank` new rows in the matrix modulo a prime.
    pub fn work(&self, rank: usize) -> u64 {
        let echelon = rank
            * rank
            * (self.columns - self.pivots).min(self.entries / (self.pivots + self.rows).max(1) * 8);
        (4000 + self.entries * self.rows.min(rank + 16) / 6 + echelon / 8) as u64
    }
}

impl fmt::Display for MatrixSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (height, width) = (self.pivots + self.rows, self.columns);
        let density = 100.0 * self.entries as f64 / (height * width).max(1) as f64;
        write!(f, "matrix {height} x {width}, density {density:.2}%")
    }
}
