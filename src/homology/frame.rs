//! Schreyer's frame: the heads of all syzygies, which the heads of the basis alone determine.
//!
//! Each level is ordered by the heads below it, and of two positions that tie the later one wins.
//! So the heads at position `i` are the minimal generators of `(h_j : j < i) : h_i`, where the `h_j`
//! are the heads below that share their position with `h_i` ([LS98], section 3).

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::Member;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::monomial::{Layout, Monomial, PackedWords, Table};

/// The head of a generator's image in the level below.
#[derive(Clone, Copy)]
pub struct FrameHead {
    pub position: u32,
    pub monomial: Monomial,
    /// That of the generator.
    pub degree: i64,
}

/// The generators of one free module.
#[derive(Default)]
pub struct FrameLevel {
    /// By position, then by ascending degree, then by descending monomial. For a stable ideal, that
    /// sequence gives the minimal resolution of the heads.
    pub heads: Vec<FrameHead>,
    /// Where the heads of each position start, and where the last ones end.
    starts: Vec<usize>,
}

impl FrameLevel {
    /// The numbers of the heads at `position`.
    pub fn at(&self, position: u32) -> Range<usize> {
        self.starts[position as usize]..self.starts[position as usize + 1]
    }

    /// The numbers of the generators of each degree.
    pub fn by_degree(&self) -> BTreeMap<i64, Vec<usize>> {
        (0..self.heads.len()).into_group_map_by(|&i| self.heads[i].degree).into_iter().collect()
    }

    fn new(heads: Vec<FrameHead>, positions: usize) -> Self {
        let start = |position| heads.partition_point(|head| (head.position as usize) < position);
        Self { starts: (0..=positions).map(start).collect(), heads }
    }

    /// The level of the syzygies of this one.
    fn next(&self, table: &mut Table, context: &Context) -> Result<Self> {
        let (layout, mut heads) = (table.layout().clone(), Vec::new());
        for (own, head) in self.heads.iter().enumerate() {
            let earlier = &self.heads[self.at(head.position).start..own];
            context.spend(100 + 20 * earlier.len() as u64)?;
            let quotient = |other: &FrameHead| {
                layout.excess(&table[other.monomial], &table[head.monomial]).collect()
            };
            // Divisors sort before their multiples.
            let (quotients, mut minimal) =
                (earlier.iter().map(quotient).sorted_unstable(), Vec::<PackedWords>::new());
            for quotient in quotients {
                let quotient: PackedWords = quotient;
                if !minimal.iter().any(|other| layout.divides(other, &quotient)) {
                    minimal.push(quotient);
                }
            }
            let first = heads.len();
            for bare in minimal {
                let monomial = table.intern(&layout.complete_product(&bare, &layout.one())?);
                let degree = head.degree + table.degree(monomial) as i64;
                heads.push(FrameHead { position: own as u32, monomial, degree });
            }
            heads[first..].sort_unstable_by(|a, b| in_sequence(table, a, b));
        }
        if u32::try_from(heads.len()).is_err() {
            return Err(Error::InvalidInput("the resolution needs over 2^32 generators".into()));
        }
        Ok(Self::new(heads, self.heads.len()))
    }
}

fn in_sequence(table: &Table, a: &FrameHead, b: &FrameHead) -> std::cmp::Ordering {
    (a.position, a.degree)
        .cmp(&(b.position, b.degree))
        .then_with(|| table.compare(b.monomial, a.monomial))
}

pub struct Frame<'a> {
    pub table: Table,
    /// From the free module of the presentation on, whose heads have only a degree. None is empty.
    pub levels: Vec<FrameLevel>,
    /// In the sequence of level 1.
    pub basis: Vec<&'a Member>,
}

impl<'a> Frame<'a> {
    pub fn new(
        layout: Layout,
        basis: &'a [Member],
        shifts: &[i32],
        context: &Context,
    ) -> Result<Self> {
        let (mut table, mut first) = (Table::new(Arc::new(layout)), Vec::new());
        for member in basis {
            let (position, exponents) = &member.head;
            let monomial = table.intern(&table.layout().pack(|v| exponents[v].into())?);
            let degree = i64::from(shifts[*position]) + table.degree(monomial) as i64;
            first.push((FrameHead { position: *position as u32, monomial, degree }, member));
        }
        first.sort_by(|a, b| in_sequence(&table, &a.0, &b.0));
        let (heads, basis) = first.into_iter().unzip();
        let free = shifts.iter().map(|&shift| FrameHead {
            position: 0,
            monomial: 0,
            degree: shift.into(),
        });
        let mut levels = vec![FrameLevel { heads: free.collect(), starts: Vec::new() }];
        let mut level = FrameLevel::new(heads, shifts.len());
        while !level.heads.is_empty() {
            let next = level.next(&mut table, context)?;
            levels.push(std::mem::replace(&mut level, next));
        }
        Ok(Self { table, levels, basis })
    }
}
