//! Fills in the frame: the syzygies of one level and degree come from one triangular system.
//!
//! The syzygy with the head `m*e_i` records how `m*g_i` reduces to zero. A term that no head divides
//! cancels in the end whatever happens, so it is dropped at once ([EMSS16], section 4). Each other
//! term is a column, and its pivot is a multiple of the first `g_j` whose head divides it.

use rustc_hash::FxHashMap;

use super::frame::{Frame, FrameLevel};
use super::linear::{Scalars, Sparse, Triangular};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::monomial::{Monomial, Table};

/// Marks a term that no head divides.
const IRREDUCIBLE: u32 = u32::MAX;

/// The image of a generator, whose head comes first with coefficient 1. The other terms are unsorted.
#[derive(Clone)]
pub struct GeneratorImage<E> {
    pub positions: Vec<u32>,
    pub monomials: Vec<Monomial>,
    pub coefficients: Vec<E>,
}

impl<E> Default for GeneratorImage<E> {
    fn default() -> Self {
        Self { positions: Vec::new(), monomials: Vec::new(), coefficients: Vec::new() }
    }
}

impl<E> GeneratorImage<E> {
    fn push(&mut self, position: u32, monomial: Monomial, coefficient: E) {
        self.positions.push(position);
        self.monomials.push(monomial);
        self.coefficients.push(coefficient);
    }
}

/// How much of some syzygies is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum SyzygyExtent {
    Whole,
    /// Constants that have the same rank as their constant terms. These differ from them by a
    /// triangular matrix, and need no tail of a generator of their own degree.
    Rank,
}

impl Frame<'_> {
    /// The images of level 1, without the terms that hold a variable which is not `kept`.
    pub fn first_images<K: Scalars>(
        &mut self,
        field: &K,
        kept: &[bool],
    ) -> Result<Vec<GeneratorImage<K::Elem>>> {
        let mut images = Vec::new();
        for (member, head) in self.basis.iter().zip(&self.levels[1].heads) {
            let (mut image, mut lead) = (GeneratorImage::default(), None);
            image.push(head.position, head.monomial, field.one());
            for (position, entry) in (0..).zip(&member.entries) {
                for (exponents, coefficient) in entry.terms() {
                    let coefficient = field.embed(coefficient);
                    if position == head.position && exponents == member.head.1 {
                        lead = field.inv(&coefficient);
                    } else if exponents.iter().zip(kept).all(|(&e, &kept)| kept || e == 0) {
                        let monomial = self.table.layout().pack(|v| exponents[v].into())?;
                        image.push(position, self.table.intern(&monomial), coefficient);
                    }
                }
            }
            let inverse = lead.ok_or(Error::UnluckyPrime)?;
            image.coefficients[1..].iter_mut().for_each(|c| *c = field.mul(c, &inverse));
            images.push(image);
        }
        Ok(images)
    }

    /// The images of the `generators` of a level from 2 on, given those of the level below.
    pub fn images<K: Scalars>(
        &mut self,
        field: &K,
        (level, generators): (usize, &[usize]),
        below: &[GeneratorImage<K::Elem>],
        extent: SyzygyExtent,
        context: &Context,
    ) -> Result<Vec<GeneratorImage<K::Elem>>> {
        let heads: Vec<_> =
            generators.iter().map(|&number| self.levels[level].heads[number]).collect();
        let (table, level_below) = (&mut self.table, &self.levels[level - 1]);
        let one = table.intern(&table.layout().one());
        let mut columns = TermNumbering {
            table,
            level: level_below,
            numbers: FxHashMap::default(),
            pivots: Vec::new(),
        };
        let mut system = Triangular::default();
        for head in &heads {
            system.rows.push(columns.multiple(
                &below[head.position as usize],
                head.monomial,
                0,
                context,
            )?);
        }
        while let Some(&(element, factor)) = columns.pivots.get(system.tails.len()) {
            system.tails.push(match extent {
                SyzygyExtent::Rank if factor == one => Sparse::default(),
                _ => columns.multiple(&below[element as usize], factor, 1, context)?,
            });
        }
        let pivots = columns.pivots;
        drop(columns.numbers);
        context.progress(|| {
            format!(
                "level {level}, degree {}: {} syzygies, {} reducers",
                heads[0].degree,
                heads.len(),
                pivots.len()
            )
        });
        let mut images = Vec::with_capacity(heads.len());
        let is_wanted =
            |column: u32| extent == SyzygyExtent::Whole || pivots[column as usize].1 == one;
        system.solve(field, &is_wanted, context, &mut |multipliers| {
            let (head, length) = (heads[images.len()], multipliers.columns.len() + 1);
            let (positions, monomials) = (Vec::with_capacity(length), Vec::with_capacity(length));
            let mut image =
                GeneratorImage { positions, monomials, coefficients: Vec::with_capacity(length) };
            image.push(head.position, head.monomial, field.one());
            for (column, multiplier) in multipliers.columns.into_iter().zip(multipliers.values) {
                let (element, factor) = pivots[column as usize];
                image.push(element, factor, field.neg(&multiplier));
            }
            images.push(image);
        })?;
        Ok(images)
    }
}

/// Numbers the reducible terms as they are met.
struct TermNumbering<'a> {
    table: &'a mut Table,
    /// That of the reducers.
    level: &'a FrameLevel,
    /// By position and monomial.
    numbers: FxHashMap<u64, u32>,
    /// For each column, its reducer and the monomial that this is multiplied by.
    pivots: Vec<(u32, Monomial)>,
}

impl TermNumbering<'_> {
    /// The reducible terms of `factor*image`, after the first `skipped` terms.
    fn multiple<E: Clone>(
        &mut self,
        image: &GeneratorImage<E>,
        factor: Monomial,
        skipped: usize,
        context: &Context,
    ) -> Result<Sparse<E>> {
        context.spend(100 + 30 * image.positions.len() as u64)?;
        let factor = crate::groebner::monomial::PackedWords::from_slice(&self.table[factor]);
        let (products, mut row) =
            (self.table.multiply(&factor, &image.monomials)?, Sparse::default());
        for ((&position, product), c) in
            image.positions.iter().zip(products).zip(&image.coefficients).skip(skipped)
        {
            let mut reducers = self.level.at(position);
            if reducers.is_empty() {
                continue;
            }
            let column = *self
                .numbers
                .entry(u64::from(position) << 32 | u64::from(product))
                .or_insert_with(|| {
                    let (table, head) =
                        (&*self.table, |number: usize| self.level.heads[number].monomial);
                    let divides = |&number: &usize| {
                        table.layout().divides(&table[head(number)], &table[product])
                    };
                    let Some(reducer) = reducers.find(divides) else { return IRREDUCIBLE };
                    let quotient = table.layout().quotient(&table[product], &table[head(reducer)]);
                    self.pivots.push((reducer as u32, self.table.intern(&quotient)));
                    self.pivots.len() as u32 - 1
                });
            if column != IRREDUCIBLE {
                row.push(column, c.clone());
            }
        }
        Ok(row)
    }
}
