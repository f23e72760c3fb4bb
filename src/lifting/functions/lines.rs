//! The denominators of rational functions in several variables, from their restrictions to lines.
//!
//! On a line, a denominator is known only up to a factor. So all lines go through one origin, where it is scaled
//! to 1 ([CL11]). Each coefficient is then a polynomial in the direction of the line, and is interpolated.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;

use super::grid::GridInterpolant;
use super::{DenominatorFactor, OnLine, POINTS_AT_ONCE, PrimeInterpolation, Product, Values};
use crate::arith::{FieldOps, PrimeField, RingOps};
use crate::context::Random;
use crate::error::{Error, Result};
use crate::poly::{Interpolant, PointPowers, Poly, Univariates, dense_length};

impl PrimeInterpolation<'_> {
    fn ring(&self) -> Univariates<'_, PrimeField> {
        Univariates(self.field)
    }

    fn combination(&self, vector: usize, values: &Values) -> u64 {
        let products = values[vector]
            .iter()
            .zip(&self.weights[vector])
            .map(|(&a, &b)| u64::from(a) * u64::from(b));
        (products.map(u128::from).sum::<u128>() % u128::from(self.field.modulus())) as u64
    }

    /// For each vector, its combination on the first line as a numerator and a denominator. In one variable,
    /// also the values at the points of that line, which is then the grid too.
    pub(super) fn first_line(&self, hint: &AtomicUsize) -> Result<(Vec<[OnLine; 2]>, Vec<Values>)> {
        let (mut line, mut known) = (Interpolant::new(self.field, 1), Vec::new());
        let (mut fractions, mut wanted) = (vec![None; self.weights.len()], hint.load(Relaxed));
        while fractions.contains(&None) {
            dense_length(wanted as u64)?;
            for places in &(line.points() as u64..wanted as u64).chunks(POINTS_AT_ONCE) {
                let (places, points): (Vec<_>, Vec<_>) =
                    places.map(|t| (t, self.along(&self.origin, &self.direction, t))).unzip();
                for (t, values) in places.into_iter().zip(self.source.at(&points)?) {
                    let values = values.ok_or(Error::UnluckyPrime)?;
                    let combinations = (0..fractions.len())
                        .map(|vector| self.combination(vector, &values))
                        .collect_vec();
                    line.add(&t, &Poly::from_dense(1, 0, &combinations, self.field));
                    self.context.spend((10 + fractions.len() as u64) * (30 + t))?;
                    known.extend((self.origin.len() == 1).then_some(values));
                }
            }
            let polynomials = line.poly.to_dense(0, &self.ring())?;
            for (fraction, polynomial) in
                fractions.iter_mut().zip(polynomials.iter().chain(std::iter::repeat(&Vec::new())))
            {
                if fraction.is_none() {
                    *fraction = self.ring().fraction(polynomial, line.vanishing(), self.context)?;
                }
            }
            wanted += wanted.div_ceil(32) * 8;
        }
        let fractions = fractions.into_iter().flatten().collect_vec();
        let needed = fractions.iter().map(|[above, below]| above.len() + below.len()).max();
        hint.store(needed.unwrap_or(0).next_multiple_of(8), Relaxed);
        Ok((fractions, known))
    }

    /// Divides `rest` by the known factors from a place on, as often as that goes.
    fn divide(&self, rest: &mut OnLine, first: usize, product: &mut Product) {
        for (place, factor) in self.factors.iter().enumerate().skip(first) {
            let mut power = 0;
            while rest.len() >= factor.image.len()
                && let (quotient, remainder) = self.ring().div_rem(rest.clone(), &factor.image)
                && remainder.is_empty()
            {
                (*rest, power) = (quotient, power + 1);
            }
            product.extend((power > 0).then_some((place, power)));
        }
    }

    /// The denominator of a vector that is this fraction on the first line. Its new factors become known.
    pub(super) fn denominator(
        &mut self,
        vector: usize,
        [above, below]: &[OnLine; 2],
        random: &mut Random,
    ) -> Result<Product> {
        let (mut rest, mut product, first) = (below.clone(), Product::new(), self.factors.len());
        self.context.spend((first * below.len()) as u64 * 30)?;
        self.divide(&mut rest, 0, &mut product);
        if rest.len() == 1 {
            return Ok(product);
        }
        if self.origin.len() == 1 {
            self.adopt(self.off_lines(&Poly::from_dense(1, 0, &rest, self.field))?)?;
        } else {
            for piece in self.pieces(
                vector,
                &product,
                [above.len(), rest.len()],
                &self.by_multiplicity(&rest)?,
                random,
            )? {
                self.source
                    .factors(&piece)?
                    .into_iter()
                    .try_for_each(|factor| self.adopt(factor))?;
            }
        }
        self.divide(&mut rest, first, &mut product);
        if rest.len() == 1 { Ok(product) } else { Err(Error::UnluckyPrime) }
    }

    fn adopt(&mut self, polynomial: Poly<u64>) -> Result<()> {
        let (mut line, degrees) = (Interpolant::new(self.field, 0), polynomial.degrees());
        for t in 0..=polynomial.total_degree() {
            let point = self.along(&self.origin, &self.direction, t);
            line.add(
                &t,
                &Poly::constant(
                    0,
                    PointPowers::new(self.field, &point, &degrees).value(&polynomial),
                    self.field,
                ),
            );
        }
        let image = line
            .poly
            .leading_coefficient()
            .filter(|image| image.len() > 1)
            .ok_or(Error::UnluckyPrime)?;
        self.factors.push(DenominatorFactor { image: image.clone(), polynomial, degrees });
        Ok(())
    }

    /// For each multiplicity that occurs, the product of the factors that have it, scaled to 1 at the origin.
    fn by_multiplicity(&self, f: &OnLine) -> Result<Vec<OnLine>> {
        let (ring, mut pieces) = (self.ring(), Vec::new());
        let mut repeated = ring.gcd(f, &ring.derivative(f), self.context)?;
        let mut distinct = ring.quotient(f, &repeated);
        while distinct.len() > 1 {
            let again = ring.gcd(&distinct, &repeated, self.context)?;
            let piece = ring.quotient(&distinct, &again);
            let scale = self.field.inv(&piece[0]).ok_or(Error::UnluckyPrime)?;
            pieces.extend((piece.len() > 1).then(|| ring.scale(&piece, &scale)));
            (repeated, distinct) = (ring.quotient(&repeated, &again), again);
        }
        Ok(pieces)
    }

    /// The polynomials that are these `images` on the first line. They are the pieces, by multiplicity, of what
    /// the `known` factors leave of a vector's denominator; the fraction that is left has so many coefficients.
    fn pieces(
        &self,
        vector: usize,
        known: &Product,
        lengths: [usize; 2],
        images: &[OnLine],
        random: &mut Random,
    ) -> Result<Vec<Poly<u64>>> {
        let (nvars, sizes) = (self.origin.len(), images.iter().map(Vec::len).collect_vec());
        let degree = sizes.iter().max().map_or(0, |size| size - 1);
        let mut grid =
            GridInterpolant::new(self.lanes, nvars - 1, sizes.iter().sum(), degree, random);
        while let frontier @ [_, ..] = &grid.frontier()[..] {
            for index in frontier {
                let images = match index.iter().all(|&n| n == 0) {
                    true => images.to_vec(),
                    false => {
                        self.by_multiplicity(&self.rest_on_line(vector, known, lengths, index)?)?
                    }
                };
                if !images.iter().map(Vec::len).eq(sizes.iter().copied()) {
                    return Err(Error::UnluckyPrime);
                }
                grid.add(
                    index.clone(),
                    &images.concat().into_iter().map(|c| c as u32).collect_vec(),
                    1,
                );
            }
        }
        // The coefficient of `t^k` is the part of degree `k` around the origin, with its first variable set to 1.
        let mut coefficients = grid.finish(&self.direction[1..], self.context)?.into_iter();
        let piece = |&size: &usize| {
            let mut terms = Vec::new();
            for (k, part) in (0u32..).zip(coefficients.by_ref().take(size)) {
                for (exponents, &coefficient) in part.terms() {
                    let first = k.checked_sub(exponents.iter().sum()).ok_or(Error::UnluckyPrime)?;
                    terms.push(([&[first], exponents].concat(), coefficient));
                }
            }
            self.off_lines(&Poly::from_terms(nvars, terms, self.field))
        };
        sizes.iter().map(piece).collect()
    }

    /// The polynomial that is `shifted` in the offsets from the origin.
    fn off_lines(&self, shifted: &Poly<u64>) -> Result<Poly<u64>> {
        let (field, nvars) = (self.field, self.origin.len());
        self.origin.iter().enumerate().try_fold(shifted.clone(), |f, (v, a)| {
            let offset =
                Poly::variable(nvars, v, field).sub(&Poly::constant(nvars, *a, field), field);
            f.substitute(v, &offset, field, self.context)
        })
    }

    /// What the `known` factors leave of a vector's denominator, on the line whose direction has this `index`.
    fn rest_on_line(
        &self,
        vector: usize,
        known: &Product,
        lengths: [usize; 2],
        index: &[u32],
    ) -> Result<OnLine> {
        let direction = [&[1], &self.offset(&self.direction[1..], index)[..]].concat();
        let (mut line, count, mut tried) =
            (Interpolant::new(self.field, 0), lengths[0] + lengths[1], 0);
        while line.points() < count && tried < 2 * count {
            let places = tried as u64..(tried + count - line.points()) as u64;
            let points =
                places.clone().map(|t| self.along(&self.origin, &direction, t)).collect_vec();
            tried += points.len();
            for ((t, point), values) in places.zip(&points).zip(self.source.at(&points)?) {
                let Some(values) = values else { continue };
                let scale = self
                    .product(known, &self.factors_at(known.iter().map(|factor| factor.0), point));
                line.add(
                    &t,
                    &Poly::constant(
                        0,
                        self.field.mul(&self.combination(vector, &values), &scale),
                        self.field,
                    ),
                );
            }
        }
        let terms: usize = known.iter().map(|factor| self.factors[factor.0].polynomial.len()).sum();
        self.context.spend((count * (300 + 10 * count + 10 * terms)) as u64)?;
        let value = line.poly.leading_coefficient().cloned().unwrap_or_default();
        let [_, rest] = self
            .ring()
            .fraction(&value, line.vanishing(), self.context)?
            .ok_or(Error::UnluckyPrime)?;
        Ok(rest)
    }
}
