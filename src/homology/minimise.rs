//! The matrices of a free resolution, with every unit entry cancelled.
//!
//! A unit in column `c` and row `r` splits off a trivial complex: once row `r` is cleared, that
//! column and row go, and so do column `r` of the map below and row `c` of the map above. Going down
//! from the last map, no work is spent on a column that is going to be dropped.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Presentation;
use super::frame::Frame;
use super::linear::Scalars;
use super::syzygies::{GeneratorImage, SyzygyExtent};
use crate::arith::{BigPrimeField, Integer, PrimeField, Rational, Rationals};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::monomial::Layout;
use crate::poly::{Field, Generator, Poly, checked_exponent, integer_content};

/// The non-zero entries by row.
type SparseColumn<E> = BTreeMap<usize, Poly<E>>;

/// Columns, each with the number of its generator.
type Numbered<E> = Vec<(usize, SparseColumn<E>)>;

/// A matrix whose columns are the images of the generators.
pub struct Map<E = Integer> {
    pub rows: usize,
    pub columns: Vec<SparseColumn<E>>,
}

/// The maps `F1 -> F0`, `F2 -> F1` and so on, with generators by ascending degree. For homogeneous
/// input the resolution is minimal; otherwise `F0` is the given free module.
pub fn free_resolution(presentation: &Presentation, context: &Context) -> Result<Vec<Map>> {
    let (basis, ring) = (presentation.basis(context)?, presentation.ring);
    let lowest = if presentation.inhomogeneous_vector().is_none() { 1 } else { 2 };
    Layout::widening(&ring.order, |layout| {
        let mut frame = Frame::new(layout, &basis, presentation.shifts, context)?;
        Ok(match &ring.field {
            Field::Prime(p) => match PrimeField::of(p) {
                Some(field) => with_integers(frame.maps(&field, lowest, context)?),
                None => frame.maps(&BigPrimeField::new(p.clone()), lowest, context)?,
            },
            _ => without_fractions(frame.maps(&Rationals, lowest, context)?),
        })
    })
}

impl Frame<'_> {
    /// Units are cancelled from the `lowest` level on.
    fn maps<K: Scalars>(
        &mut self,
        field: &K,
        lowest: usize,
        context: &Context,
    ) -> Result<Vec<Map<K::Elem>>> {
        let (nvars, top) = (self.table.layout().nvars(), self.levels.len() - 1);
        let mut images = vec![Vec::new()];
        images.extend((top > 0).then(|| self.first_images(field, &vec![true; nvars])).transpose()?);
        for level in 2..=top {
            let mut own = vec![GeneratorImage::default(); self.levels[level].heads.len()];
            for generators in self.levels[level].by_degree().into_values() {
                let found = self.images(
                    field,
                    (level, &generators),
                    &images[level - 1],
                    SyzygyExtent::Whole,
                    context,
                )?;
                generators.into_iter().zip(found).for_each(|(number, image)| own[number] = image);
            }
            images.push(own);
        }
        let mut alive =
            self.levels.iter().map(|level| level.by_degree().into_values().concat()).collect_vec();
        alive[0].sort_unstable();
        let mut columns = vec![Vec::new(); top + 1];
        for level in (1..=top).rev() {
            let own = images.pop().unwrap_or_default();
            let column = |&number: &usize| Ok((number, self.column(field, &own[number], context)?));
            columns[level] = alive[level].iter().map(column).collect::<Result<_>>()?;
            if level >= lowest {
                let rows = cancel_units(field, &mut columns[level], context)?;
                alive[level] = columns[level].iter().map(|column| column.0).collect();
                alive[level - 1].retain(|row| rows.binary_search(row).is_err());
            }
        }
        let map = |(columns, rows): (Numbered<K::Elem>, &Vec<usize>)| {
            let places: BTreeMap<_, _> = rows.iter().zip(0..).collect();
            let placed = |(row, entry)| Some((*places.get(&row)?, entry));
            let columns =
                columns.into_iter().map(|column| column.1.into_iter().filter_map(placed).collect());
            Map { rows: rows.len(), columns: columns.collect() }
        };
        Ok(columns
            .into_iter()
            .skip(1)
            .zip(&alive)
            .map(map)
            .take_while(|map| !map.columns.is_empty())
            .collect())
    }

    fn column<K: Scalars>(
        &self,
        field: &K,
        image: &GeneratorImage<K::Elem>,
        context: &Context,
    ) -> Result<SparseColumn<K::Elem>> {
        context.check()?;
        let (layout, mut terms) = (self.table.layout(), BTreeMap::<usize, Vec<_>>::new());
        for ((&position, &monomial), c) in
            image.positions.iter().zip(&image.monomials).zip(&image.coefficients)
        {
            let exponents: Vec<_> =
                layout.exponents(&self.table[monomial]).map(checked_exponent).try_collect()?;
            terms.entry(position as usize).or_default().push((exponents, c.clone()));
        }
        let entries = terms
            .into_iter()
            .map(|(row, terms)| (row, Poly::from_terms(layout.nvars(), terms, field)));
        Ok(entries.filter(|entry| !entry.1.is_zero()).collect())
    }
}

/// Drops each column that holds a unit, after clearing that unit's row. Gives those rows, sorted.
fn cancel_units<K: Scalars>(
    field: &K,
    columns: &mut Numbered<K::Elem>,
    context: &Context,
) -> Result<Vec<usize>> {
    let (mut rows, mut next) = (Vec::new(), 0);
    while let Some((_, column)) = columns.get(next) {
        let unit = column.iter().rev().find(|(_, entry)| entry.is_constant());
        let Some((row, inverse)) =
            unit.and_then(|(&row, unit)| Some((row, field.inv(&unit.coefficients()[0])?)))
        else {
            next += 1;
            continue;
        };
        let (_, mut pivot) = columns.remove(next);
        pivot.remove(&row);
        for (_, column) in columns.iter_mut() {
            let Some(factor) = column.remove(&row).map(|entry| entry.scale(&inverse, field)) else {
                continue;
            };
            context.check()?;
            for (&other, entry) in &pivot {
                let old = column.remove(&other).unwrap_or_else(|| Poly::zero(entry.nvars()));
                let new = old.sub(&factor.mul(entry, field, context)?, field);
                column.extend((!new.is_zero()).then_some((other, new)));
            }
        }
        rows.push(row);
    }
    rows.sort_unstable();
    Ok(rows)
}

fn with_integers(maps: Vec<Map<u64>>) -> Vec<Map> {
    let column = |column: SparseColumn<u64>| {
        column.into_iter().map(|(row, f)| (row, f.map_nonzero(|&c| c.into()))).collect()
    };
    maps.into_iter()
        .map(|map| Map { rows: map.rows, columns: map.columns.into_iter().map(column).collect() })
        .collect()
}

/// Scales the generators so that each column is primitive.
fn without_fractions(maps: Vec<Map<Rational>>) -> Vec<Map> {
    let mut scales: Vec<Rational> = Vec::new();
    let integral = |Map { rows, columns }: Map<Rational>| {
        let primitive = |column: SparseColumn<Rational>| {
            let rescaled = |(row, f): (usize, Poly<Rational>)| {
                (row, scales.get(row).map_or(f.clone(), |scale| f.scale(scale, &Rationals)))
            };
            let column = column.into_iter().map(rescaled).collect_vec();
            let all = || column.iter().flat_map(|entry| entry.1.coefficients());
            let denominator = all().fold(Integer::ONE, |lcm, c| lcm.lcm(c.denom()));
            let content = Rational::new(integer_content(all().map(Rational::numer)), denominator);
            let divided = |f: &Poly<Rational>| -> Generator {
                f.map_nonzero(|c| (c / &content).to_integer())
            };
            (column.iter().map(|(row, f)| (*row, divided(f))).collect(), content)
        };
        let (columns, contents) = columns.into_iter().map(primitive).unzip();
        scales = contents;
        Map { rows, columns }
    };
    maps.into_iter().map(integral).collect()
}
