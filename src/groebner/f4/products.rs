//! Multiplies supports by monomials, with one look-up in the hash table for each distinct product.
//!
//! Many rows have the same factor, and elements of one degree share most of their monomials. So
//! rows are grouped by factor, and the union of a group's supports is multiplied once. Forming the
//! union costs a branch-free cycle or two for each term, a look-up about ten.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use super::matrix::{Column, Row};
use crate::context::{Context, Spares};
use crate::error::Result;
use crate::groebner::basis::{Multiple, PartialBasis};
use crate::groebner::monomial::{Monomial, Products, Table};

/// The terms in a task: enough to repay handing it out, and at most so many.
const TASK_TERMS: Range<usize> = 1 << 10..1 << 15;

/// How many tasks a thread takes before the new monomials among their products are added. With
/// several, the threads end together although the groups differ in size.
const TASKS_AT_ONCE: usize = 8;

pub struct Multiplier<'a> {
    pub basis: &'a PartialBasis,
    pub spare: Spares<Scratch>,
}

#[derive(Default)]
pub struct Scratch {
    /// By monomial of the basis: whether it is in the union, and the column of its product.
    in_union: Vec<bool>,
    columns: Vec<Column>,
    union: Vec<Monomial>,
}

impl Scratch {
    /// The distinct monomials in the supports of a group.
    fn union<'a>(
        &'a mut self,
        basis: &'a PartialBasis,
        group: &[(usize, &Multiple)],
    ) -> &'a [Monomial] {
        if let [(_, only)] = group {
            return basis.support(only.element);
        }
        let (union, in_union, mut count) = (&mut self.union[..], &mut self.in_union[..], 0);
        for (_, multiple) in group {
            for &m in basis.support(multiple.element) {
                union[count] = m;
                count += usize::from(!std::mem::replace(&mut in_union[m as usize], true));
            }
        }
        union[..count].iter().for_each(|&m| in_union[m as usize] = false);
        &union[..count]
    }
}

/// The multiples with their places, and those with the same factor together.
fn by_factor(multiples: &[Multiple]) -> Vec<(usize, &Multiple)> {
    // Sorting by a hash stays in cache, and a collision would only split a group.
    let hashes = multiples.iter().map(|multiple| FxBuildHasher.hash_one(&multiple.factor) >> 32);
    let mut keys: Vec<_> = hashes.zip(0..).map(|(hash, place)| hash << 32 | place).collect();
    keys.sort_unstable();
    keys.into_iter()
        .map(|key| key as u32 as usize)
        .map(|place| (place, &multiples[place]))
        .collect()
}

fn same_factor(a: &(usize, &Multiple), b: &(usize, &Multiple)) -> bool {
    a.1.factor.iter().eq(&b.1.factor)
}

impl<'a> Multiplier<'a> {
    fn with_scratch<T>(&self, work: impl FnOnce(&mut Scratch) -> T) -> T {
        self.spare.lend(Scratch::default, |scratch| {
            // Derivatives bring new monomials while a matrix is being built.
            let count = self.basis.table.len();
            scratch.in_union.resize(count, false);
            scratch.columns.resize(count, 0);
            scratch.union.resize(count + 1, 0);
            work(scratch)
        })
    }

    /// Adds all monomials of the multiples to `table`. Threads look them up, and only the few that
    /// are new are added serially.
    pub fn add_monomials(
        &self,
        multiples: &[Multiple],
        table: &mut Table,
        context: &Context,
    ) -> Result<()> {
        let (basis, threads, sorted) = (self.basis, context.threads(), by_factor(multiples));
        let mut groups = sorted.chunk_by(same_factor).peekable();
        while groups.peek().is_some() {
            // While the table is small most products are new, and a long task would miss them often.
            let most = if threads == 1 { TASK_TERMS.start } else { TASK_TERMS.end };
            let budget = most.min(2 * table.len());
            let task = |_| {
                let (mut task, mut terms) = (Vec::new(), 0);
                while let Some(group) = groups.next_if(|_| terms <= budget) {
                    terms +=
                        group.iter().map(|(_, m)| basis.support(m.element).len()).sum::<usize>();
                    task.push(group);
                }
                (!task.is_empty()).then_some(task)
            };
            let count = if budget <= TASK_TERMS.start { 1 } else { TASKS_AT_ONCE * threads };
            let tasks: Vec<_> = (0..count).map_while(task).collect();
            let missing = context.map(tasks, |task| {
                let mut products = Products::default();
                self.with_scratch(|scratch| {
                    for group in task {
                        let union = scratch.union(basis, group);
                        basis.table.append_products(&group[0].1.factor, union, &mut products);
                    }
                });
                table.keep_missing(&mut products);
                Ok(products)
            })?;
            missing.iter().try_for_each(|products| table.add_all(products))?;
        }
        Ok(())
    }

    /// The multiples as rows. `table` holds their monomials, and `column_of` places these.
    pub fn rows(&self, multiples: &[Multiple], table: &Table, column_of: &[Column]) -> Vec<Row> {
        let (basis, mut rows) = (self.basis, vec![Row::default(); multiples.len()]);
        self.with_scratch(|scratch| {
            let mut columns = std::mem::take(&mut scratch.columns);
            for group in by_factor(multiples).chunk_by(same_factor) {
                let union = scratch.union(basis, group);
                let mut products = table.find_products(&group[0].1.factor, &basis.table, union);
                products.iter_mut().for_each(|product| *product = column_of[*product as usize]);
                if let [(place, only)] = group {
                    rows[*place] = Row { element: only.element, columns: products };
                    continue;
                }
                union.iter().zip(products).for_each(|(&m, column)| columns[m as usize] = column);
                for &(place, &Multiple { element, .. }) in group {
                    let columns =
                        basis.support(element).iter().map(|&m| columns[m as usize]).collect();
                    rows[place] = Row { element, columns };
                }
            }
            scratch.columns = columns;
        });
        rows
    }
}
