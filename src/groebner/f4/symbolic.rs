//! Symbolic preprocessing: gathers a reducer for each reducible monomial of a matrix.
//!
//! Each matrix numbers its monomials in a table of its own, which stays small and in cache.

use super::matrix::MacaulayMatrix;
use super::products::Multiplier;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::basis::{Element, Multiple, PartialBasis};
use crate::groebner::monomial::{Monomial, Table};
use crate::groebner::pairs::Pair;

/// How many monomials a thread seeks reducers for in one task.
const SEARCHED_AT_ONCE: usize = 256;

/// The work for each entry and each column of a matrix. It is counted while the matrix grows, since one
/// matrix under an order that is not graded can take longer than all the rest of a portfolio.
const ENTRY_WORK: u64 = 12;
const COLUMN_WORK: u64 = 300;

impl<'a> MacaulayMatrix<'a> {
    /// The matrix of these pairs, which are sorted with the least lcm last. For each lcm, the
    /// cheapest multiple is the pivot and the others are rows.
    pub fn of_pairs(
        basis: &'a mut PartialBasis,
        pairs: &[Pair],
        context: &Context,
    ) -> Result<Self> {
        let mut table = Table::new(basis.table.layout().clone());
        let (mut pivots, mut rows) = (Vec::new(), Vec::new());
        for group in pairs.chunk_by(|a, b| a.lcm == b.lcm).rev() {
            let mut paired = Vec::new();
            for pair in group {
                match pair.second {
                    Some(second) => paired.extend([pair.first, second]),
                    None => rows.push(basis.itself(pair.first)),
                }
            }
            paired.sort_unstable_by_key(|&element| (basis.cost(element), element));
            paired.dedup();
            let lcm = &basis.table[group[0].lcm];
            let mut multiples = paired.into_iter().map(|element| basis.multiple(element, lcm));
            pivots.extend(multiples.next().map(|pivot| (table.intern(lcm), pivot)));
            rows.extend(multiples);
        }
        let (multiplier, spelt) =
            gather_reducers(basis, &mut table, &mut pivots, &mut rows, preferred, context)?;
        Self::new(multiplier, table, pivots, rows, Vec::new(), spelt, context)
    }

    /// The matrix of these `rows`, with a pivot for each monomial for which `choose` names an element.
    pub fn of_rows(
        basis: &'a mut PartialBasis,
        mut rows: Vec<Multiple>,
        choose: impl Fn(&PartialBasis, &[u64]) -> Option<Element> + Sync,
        context: &Context,
    ) -> Result<Self> {
        let (mut table, mut pivots) = (Table::new(basis.table.layout().clone()), Vec::new());
        let (multiplier, spelt) =
            gather_reducers(basis, &mut table, &mut pivots, &mut rows, choose, context)?;
        Self::new(multiplier, table, pivots, rows, Vec::new(), spelt, context)
    }

    /// The matrix whose echelon form is `elements`, given by ascending head, with reduced tails.
    /// The head of each has a free column of its own, so that it is not reduced.
    pub fn of_tails(
        basis: &'a mut PartialBasis,
        elements: &[Element],
        context: &Context,
    ) -> Result<Self> {
        let (mut table, mut pivots) = (Table::new(basis.table.layout().clone()), Vec::new());
        let mut rows: Vec<_> =
            elements.iter().rev().map(|&element| basis.itself(element)).collect();
        let (multiplier, spelt) =
            gather_reducers(basis, &mut table, &mut pivots, &mut rows, preferred, context)?;
        let heads =
            rows.iter().map(|row| table.intern(multiplier.basis.head(row.element))).collect();
        Self::new(multiplier, table, pivots, rows, heads, spelt, context)
    }
}

fn preferred(basis: &PartialBasis, monomial: &[u64]) -> Option<Element> {
    basis.reducer(monomial, 0, |_| true)
}

/// Adds a pivot for each reducible monomial of the rows and pivots, those added included. At the
/// start, `table` holds just the heads of the pivots. If the basis spells its matrices out, also gives the monomials
/// of each pivot and then of each row.
fn gather_reducers<'a>(
    basis: &'a mut PartialBasis,
    table: &mut Table,
    pivots: &mut Vec<(Monomial, Multiple)>,
    rows: &mut [Multiple],
    choose: impl Fn(&PartialBasis, &[u64]) -> Option<Element> + Sync,
    context: &Context,
) -> Result<(Multiplier<'a>, Vec<Vec<Monomial>>)> {
    let (spells, mut spelt) = (basis.spells_out, Vec::new());
    let waiting = pivots.len()..pivots.len() + rows.len();
    let (mut spare, mut first, mut rows) = (Default::default(), 0, rows);
    loop {
        let mut wave = Vec::new();
        for multiple in
            pivots[first..].iter_mut().map(|pivot| &mut pivot.1).chain(std::mem::take(&mut rows))
        {
            if !basis.algebra.is_commutative() {
                *multiple = basis.termwise(multiple.clone(), context)?;
            }
            wave.push(multiple.clone());
        }
        if wave.is_empty() {
            if spells {
                spelt[waiting.start..].rotate_left(waiting.len());
            }
            return Ok((Multiplier { basis, spare }, spelt));
        }
        let entries: usize =
            wave.iter().map(|multiple| basis.support(multiple.element).len()).sum();
        context.spend(ENTRY_WORK * entries as u64)?;
        let (known, multiplier) = (table.len() as Monomial, Multiplier { basis, spare });
        spelt.extend(multiplier.add_monomials(&wave, table, spells, context)?);
        spare = multiplier.spare;
        let end = table.len() as Monomial;
        context.spend(COLUMN_WORK * u64::from(end - known))?;
        let reducer = |m: Monomial| Some((m, basis.multiple(choose(basis, &table[m])?, &table[m])));
        let search = |start: Monomial| {
            Ok((start..end.min(start + SEARCHED_AT_ONCE as Monomial))
                .filter_map(reducer)
                .collect::<Vec<_>>())
        };
        first = pivots.len();
        pivots.extend(
            context.map((known..end).step_by(SEARCHED_AT_ONCE), search)?.into_iter().flatten(),
        );
    }
}
