//! Symbolic preprocessing: gathers a reducer for each reducible monomial of a matrix.
//!
//! Each matrix numbers its monomials in a table of its own, which stays small and in cache. A row
//! is only a list of columns; it shares the coefficients of the element it is a multiple of.

use std::fmt;
use std::mem::take;
use std::ops::Range;

use crate::context::Context;
use crate::error::Result;
use crate::groebner::basis::{Basis, Element, Multiple};
use crate::groebner::monomial::{Monomial, Table};
use crate::groebner::pairs::Pair;

/// How many terms a thread multiplies before the new monomials among them are added.
const TERMS_IN_A_TASK: usize = 1 << 16;

pub type Column = u32;

/// A multiple of `element`: the column of each of its terms.
#[derive(Clone)]
pub struct Row {
    pub element: Element,
    pub columns: Vec<Column>,
}

/// Rows to be reduced, and their reducers. Pivot and free columns each go by descending monomial.
#[derive(Clone)]
pub struct Matrix {
    /// Pivot `i` leads in column `i`.
    pub pivots: Vec<Row>,
    pub rows: Vec<Row>,
    pub columns: usize,
    /// Whether random combinations are of no use: the rows are independent, or certainty is wanted.
    pub row_by_row: bool,
}

#[derive(Clone, Copy)]
pub struct Size {
    pub pivots: usize,
    pub rows: usize,
    pub columns: usize,
    pub entries: usize,
}

impl Matrix {
    pub fn size(&self) -> Size {
        let entries = self.pivots.iter().chain(&self.rows).map(|row| row.columns.len()).sum();
        Size { pivots: self.pivots.len(), rows: self.rows.len(), columns: self.columns, entries }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (height, width) = (self.pivots + self.rows, self.columns);
        let density = 100.0 * self.entries as f64 / (height * width).max(1) as f64;
        write!(f, "matrix {height} x {width}, density {density:.2}%")
    }
}

/// The monomials of a matrix's columns.
pub struct ColumnMonomials {
    table: Table,
    by_column: Vec<Monomial>,
}

impl ColumnMonomials {
    /// Stores rows as new elements of `basis`.
    pub fn store(&self, basis: &mut Basis, rows: Vec<Vec<Column>>, sugar: u64) -> Range<Element> {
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

/// A matrix in the making. Its rows hold monomials of `table` until the columns are known.
pub struct Preprocessing<'a> {
    basis: &'a Basis,
    table: Table,
    pivots: Vec<Row>,
    context: &'a Context,
}

impl<'a> Preprocessing<'a> {
    fn new(basis: &'a Basis, context: &'a Context) -> Self {
        Self { basis, table: Table::new(basis.table.layout().clone()), pivots: Vec::new(), context }
    }

    /// The matrix of these pairs, which are sorted with the least lcm last. For each lcm, the
    /// shortest multiple is the pivot and the others are rows.
    pub fn of_pairs(
        basis: &'a Basis,
        pairs: &[Pair],
        context: &'a Context,
    ) -> Result<(Matrix, ColumnMonomials)> {
        let (mut pivots, mut rows) = (Vec::new(), Vec::new());
        for group in pairs.chunk_by(|a, b| a.lcm == b.lcm).rev() {
            let mut paired = Vec::new();
            for pair in group {
                match pair.second {
                    Some(second) => paired.extend([pair.first, second]),
                    None => rows.push(basis.itself(pair.first)),
                }
            }
            paired.sort_unstable_by_key(|&element| (basis.support(element).len(), element));
            paired.dedup();
            let lcm = &basis.table[group[0].lcm];
            let mut multiples = paired.into_iter().map(|element| basis.multiple(element, lcm));
            pivots.extend(multiples.next());
            rows.extend(multiples);
        }
        let mut this = Self::new(basis, context);
        this.pivots = this.expand(&pivots)?;
        let rows = this.expand(&rows)?;
        this.finish(rows, false)
    }

    /// The matrix whose echelon form is `elements`, given by ascending head, with reduced tails.
    pub fn of_tails(
        basis: &'a Basis,
        elements: &[Element],
        context: &'a Context,
    ) -> Result<(Matrix, ColumnMonomials)> {
        let mut this = Self::new(basis, context);
        let rows: Vec<_> = elements.iter().rev().map(|&element| basis.itself(element)).collect();
        let rows = this.expand(&rows)?;
        this.finish(rows, true)
    }

    /// Multiplies out. Threads look the products up; only the few new ones are added serially.
    fn expand(&mut self, multiples: &[Multiple]) -> Result<Vec<Row>> {
        let (basis, threads) = (self.basis, self.context.threads());
        let mut rows = Vec::with_capacity(multiples.len());
        while let Some(rest @ [_, ..]) = multiples.get(rows.len()..) {
            // While the table is small most products are new, and a long task would miss them often.
            let budget = if threads == 1 { 0 } else { TERMS_IN_A_TASK.min(8 * self.table.len()) };
            let mut terms = 0;
            let within = |multiple: &&Multiple| {
                terms += basis.support(multiple.element).len();
                terms <= budget * threads
            };
            let wave = &rest[..rest.iter().take_while(within).count().max(1)];
            let find = |multiple: &Multiple| {
                self.table.find_products(
                    &multiple.factor,
                    &basis.table,
                    basis.support(multiple.element),
                )
            };
            let found = if terms < TERMS_IN_A_TASK / 4 || wave.len() == 1 {
                self.context.check()?;
                vec![wave.iter().map(find).collect::<Vec<_>>()]
            } else {
                let tasks = wave.chunks(wave.len().div_ceil(4 * threads));
                self.context.map(tasks, |task| Ok(task.iter().map(find).collect()))?
            };
            for (Multiple { element, factor }, products) in
                wave.iter().zip(found.into_iter().flatten())
            {
                let columns = self.table.add_products(factor, Some(&basis.table), products)?;
                rows.push(Row { element: *element, columns });
            }
        }
        Ok(rows)
    }

    fn pivot_monomials(&self) -> Vec<bool> {
        let mut has_pivot = vec![false; self.table.len()];
        self.pivots.iter().for_each(|pivot| has_pivot[pivot.columns[0] as usize] = true);
        has_pivot
    }

    /// Finds reducers for all monomials that lack one, and for those that the reducers bring in.
    fn gather_reducers(&mut self) -> Result<()> {
        let (has_pivot, mut done) = (self.pivot_monomials(), 0);
        while done < self.table.len() {
            let open = (done..self.table.len()).filter(|&m| has_pivot.get(m) != Some(&true));
            let open: Vec<_> = open.map(|m| m as Monomial).collect();
            done = self.table.len();
            let reducer = |&m: &Monomial| {
                let element = self.basis.reducer(&self.table[m], 0, |_| true)?;
                Some(self.basis.multiple(element, &self.table[m]))
            };
            let search =
                |task: &[Monomial]| Ok(task.iter().filter_map(reducer).collect::<Vec<_>>());
            let reducers = self.context.map(open.chunks(1024), search)?.concat();
            let rows = self.expand(&reducers)?;
            self.pivots.extend(rows);
        }
        Ok(())
    }

    /// Orders the columns. With `keep_heads`, the head of each row gets a free column of its own,
    /// left of all others, so that it is not reduced and leads in the echelon form.
    fn finish(mut self, mut rows: Vec<Row>, keep_heads: bool) -> Result<(Matrix, ColumnMonomials)> {
        self.gather_reducers()?;
        let (has_pivot, mut pivots) = (self.pivot_monomials(), take(&mut self.pivots));
        let mut monomials: Vec<_> = (0..self.table.len() as Monomial).collect();
        self.table.sort_descending(&mut monomials);
        let (mut by_column, free): (Vec<_>, Vec<_>) =
            monomials.iter().partition(|&&m| has_pivot[m as usize]);
        let heads = pivots.len()..pivots.len() + if keep_heads { rows.len() } else { 0 };
        by_column.extend(rows.iter().take(heads.len()).map(|row| row.columns[0]).chain(free));

        let mut column_of = vec![0; self.table.len()];
        for column in (0..by_column.len()).filter(|column| !heads.contains(column)) {
            column_of[by_column[column] as usize] = column as Column;
        }
        let renumber = |row: &mut Row| {
            row.columns.iter_mut().for_each(|entry| *entry = column_of[*entry as usize])
        };
        self.context.map(pivots.chunks_mut(1024), |task| {
            task.iter_mut().for_each(renumber);
            Ok(())
        })?;
        rows.iter_mut().for_each(renumber);
        rows.iter_mut().zip(heads).for_each(|(row, column)| row.columns[0] = column as Column);
        pivots.sort_by_cached_key(|pivot| pivot.columns[0]);
        let matrix = Matrix { pivots, rows, columns: by_column.len(), row_by_row: keep_heads };
        Ok((matrix, ColumnMonomials { table: self.table, by_column }))
    }
}
