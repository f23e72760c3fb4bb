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

    /// Hands out the place and the row of each multiple of a group, given a number for each monomial of the
    /// union that was formed last.
    fn distribute(
        &mut self,
        basis: &PartialBasis,
        group: &[(usize, &Multiple)],
        numbers: Vec<Column>,
        mut take: impl FnMut(usize, Vec<Column>),
    ) {
        if let [(place, _)] = group {
            return take(*place, numbers);
        }
        let columns = &mut self.columns[..];
        self.union.iter().zip(numbers).for_each(|(&m, number)| columns[m as usize] = number);
        for (place, multiple) in group {
            take(
                *place,
                basis.support(multiple.element).iter().map(|&m| columns[m as usize]).collect(),
            );
        }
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
    /// are new are added serially. If it `spells` the multiples out, it gives the monomials of each.
    pub fn add_monomials(
        &self,
        multiples: &[Multiple],
        table: &mut Table,
        spells: bool,
        context: &Context,
    ) -> Result<Vec<Vec<Monomial>>> {
        let mut spelt = vec![Vec::new(); if spells { multiples.len() } else { 0 }];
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
            let found = context.map(tasks, |task| {
                let (mut products, mut terms) = (Products::default(), Vec::new());
                self.with_scratch(|scratch| {
                    let mut first = 0;
                    for group in task {
                        let union = scratch.union(basis, group);
                        basis.table.append_products(&group[0].1.factor, union, &mut products);
                        let places = first..first + union.len() as Column;
                        first = places.end;
                        if spells {
                            scratch.distribute(basis, group, places.collect(), |place, row| {
                                terms.push((place, row))
                            });
                        }
                    }
                });
                let numbers = if spells {
                    table.find_all(&products)
                } else {
                    table.keep_missing(&mut products)
                };
                Ok((products, numbers, terms))
            })?;
            for (products, mut numbers, terms) in found {
                table.add_missing(&products, &mut numbers)?;
                for (place, mut row) in terms {
                    row.iter_mut().for_each(|term| *term = numbers[*term as usize]);
                    spelt[place] = row;
                }
            }
        }
        Ok(spelt)
    }

    /// The multiples as rows. `table` holds their monomials, and `column_of` places these.
    pub fn rows(&self, multiples: &[Multiple], table: &Table, column_of: &[Column]) -> Vec<Row> {
        let (basis, mut rows) = (self.basis, vec![Row::default(); multiples.len()]);
        self.with_scratch(|scratch| {
            for group in by_factor(multiples).chunk_by(same_factor) {
                let union = scratch.union(basis, group);
                let mut products = table.find_products(&group[0].1.factor, &basis.table, union);
                products.iter_mut().for_each(|product| *product = column_of[*product as usize]);
                scratch.distribute(basis, group, products, |place, columns| {
                    rows[place] = Row { element: multiples[place].element, columns };
                });
            }
        });
        rows
    }
}
