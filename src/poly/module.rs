//! Free modules, whose elements the engine takes as polynomials with a few more variables.
//!
//! The unit vector of each position is a monomial `u^a * v^b` with `a + b` fixed and `a > 0`. None
//! of these divides another, so heads at different positions never meet in a reduction, and none
//! are coprime. Two more variables may carry a block and a shift. A Schreyer order multiplies each
//! unit vector by its monomial, which embeds the module in one with a plain order.

use itertools::Itertools;

use super::{Generator, MonomialOrder, Poly, PositionOrder, Ring, checked_exponent};
use crate::arith::Integers;
use crate::error::{Error, Result};

#[derive(Clone)]
pub struct FreeModule {
    /// The ring in which elements are written.
    pub ring: Ring,
    /// The variables of the ring of scalars.
    nvars: usize,
    /// The monomial of each unit vector.
    units: Vec<Vec<u32>>,
    /// The position, from 0, that each exponent of `v` stands for.
    positions: Vec<usize>,
}

impl FreeModule {
    pub fn new(scalars: &Ring, rank: usize, order: &PositionOrder) -> Result<Self> {
        if let Some(limit) = order.rank_limit() {
            if rank > limit {
                return Err(Error::InvalidOrder(format!(
                    "the Schreyer order has {limit} positions, but the vectors have {rank}"
                )));
            } else if !scalars.algebra.is_commutative() {
                return Err(Error::InvalidOrder(
                    "Schreyer orders are for commutative rings".into(),
                ));
            }
        }
        let (nvars, places) =
            (scalars.nvars(), (1..=rank as u32).map(|i| order.place(i)).collect_vec());
        let positions = (0..rank).sorted_by_key(|&i| &places[i].chain).collect_vec();
        let mut labels = vec![Vec::new(); rank];
        (0..).zip(&positions).for_each(|(b, &i)| labels[i] = vec![rank as u64 - b, b]);
        let (mut degrees, mut keys) =
            ([scalars.order.degree_weights(), &[0, 0]].concat(), Vec::new());
        if let Some((least, most)) = places.iter().map(|place| place.block).minmax().into_option()
            && least < most
        {
            labels
                .iter_mut()
                .zip(&places)
                .for_each(|(label, place)| label.push(most - place.block));
            keys.push([vec![0; degrees.len()], vec![1]].concat());
            degrees.push(0);
        }
        if let Some(mut weights) = order.weights(&scalars.order) {
            let least = places.iter().map(|place| place.shift).min().unwrap_or(0);
            labels
                .iter_mut()
                .zip(&places)
                .for_each(|(label, place)| label.push(place.shift.abs_diff(least)));
            weights.resize(degrees.len(), 0);
            keys.push([weights, vec![1]].concat());
            degrees.push(1);
        }
        let plain = scalars.order.then(&MonomialOrder::lex(degrees.len() - nvars));
        let order =
            keys.iter().fold(plain.with_degree_weights(&degrees), |order, key| order.refining(key));
        let ring =
            Ring { order, algebra: scalars.algebra.with_positions(nvars), ..scalars.clone() };
        let unit = |(place, label): (&super::positions::PositionOrderPart, Vec<u64>)| {
            let exponents = place.offset.iter().copied().pad_using(nvars, |_| 0).chain(label);
            exponents.pad_using(ring.width(), |_| 0).map(checked_exponent).collect()
        };
        let units = places.iter().zip(labels).map(unit).collect::<Result<_>>()?;
        Ok(Self { ring, nvars, units, positions })
    }

    pub fn rank(&self) -> usize {
        self.units.len()
    }

    /// Where the exponents of a scalar are among those of an element.
    fn places(&self) -> Vec<usize> {
        (0..self.nvars).chain(self.ring.nvars()..self.ring.width()).collect()
    }

    /// The vector with these entries, and zeros after them.
    pub fn element(&self, entries: &[Generator]) -> Result<Generator> {
        let (width, places) = (self.ring.width(), self.places());
        let parts = entries.iter().zip(&self.units).filter(|(f, _)| !f.is_zero());
        let parts: Vec<_> =
            parts.map(|(f, unit)| f.remap(width, &places).mul_monomial(unit)).try_collect()?;
        Ok(parts
            .into_iter()
            .tree_reduce(|f, g| f.add(&g, &Integers))
            .unwrap_or_else(|| Poly::zero(width)))
    }

    /// The position, from 0, of a term, and the exponents at some `places` of its scalar.
    fn split(&self, term: &[u32], places: &[usize]) -> (usize, Vec<u32>) {
        let position = self.positions[term[self.nvars + 1] as usize];
        (position, places.iter().map(|&v| term[v] - self.units[position][v]).collect())
    }

    pub fn entries(&self, element: &Generator) -> Vec<Generator> {
        let places = self.places();
        let mut entries = vec![Poly::zero(places.len()); self.rank()];
        for (term, coefficient) in element.terms() {
            let (position, exponents) = self.split(term, &places);
            entries[position].push(&exponents, coefficient.clone());
        }
        entries
    }

    /// The position, from 0, and the monomial of the head of a non-zero element.
    pub fn head(&self, element: &Generator) -> (usize, Vec<u32>) {
        self.split(self.ring.head(element), &self.places()[..self.nvars])
    }

    /// The scalar that a polynomial of [`Self::ring`] without a position stands for.
    pub fn scalar(&self, f: &Generator) -> Generator {
        f.select(&self.places())
    }
}
