//! Arithmetic on the rational functions in all indeterminates of a [`Ring`].

use itertools::Itertools;

use super::LowestTerms;
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Generator, Poly, Ring, Scaled};

/// The field of fractions of a ring. Its elements are in lowest terms, so equal ones are written alike.
#[derive(Clone, Copy)]
pub struct FractionField<'a> {
    pub ring: &'a Ring,
    pub context: &'a Context,
}

impl FractionField<'_> {
    /// A polynomial whose integers and roots are reduced.
    pub fn embed(&self, f: impl Into<Scaled>) -> LowestTerms {
        (f.into(), self.ring.one())
    }

    pub fn zero(&self) -> LowestTerms {
        self.embed(Poly::zero(self.ring.width()))
    }

    /// The monomial with these exponents of the ring's variables.
    pub fn monomial(&self, exponents: &[u32]) -> LowestTerms {
        let padded = exponents.iter().copied().pad_using(self.ring.width(), |_| 0).collect_vec();
        self.embed(Poly::term(&padded, Integer::ONE))
    }

    /// `top/bottom`
    pub fn fraction(&self, top: Scaled, bottom: Scaled) -> Result<LowestTerms> {
        if bottom.denominator.is_one() && bottom.numerator == self.ring.one() {
            return Ok((top, bottom.numerator));
        }
        self.ring.cancelled(&top, &bottom, self.context)
    }

    fn product(&self, a: &Scaled, b: &Scaled) -> Result<Scaled> {
        let numerator = self.ring.mul(&a.numerator, &b.numerator, self.context)?;
        self.ring.reduced(Scaled::new(numerator, &a.denominator * &b.denominator), self.context)
    }

    pub fn neg(&self, (top, bottom): &LowestTerms) -> LowestTerms {
        let numerator = self.ring.residue(top.numerator.neg(&Integers));
        (Scaled { numerator, denominator: top.denominator.clone() }, bottom.clone())
    }

    pub fn add(&self, a: &LowestTerms, b: &LowestTerms) -> Result<LowestTerms> {
        let sum = |a: &Scaled, b: &Scaled| {
            let [left, right] =
                [(a, b), (b, a)].map(|(f, g)| f.numerator.scale(&g.denominator, &Integers));
            Scaled::new(self.ring.add(&left, &right), &a.denominator * &b.denominator)
        };
        self.context.spend(200)?;
        let (c, d) = (Scaled::from(a.1.clone()), Scaled::from(b.1.clone()));
        if c == d {
            return self.fraction(sum(&a.0, &b.0), c);
        }
        self.fraction(
            sum(&self.product(&a.0, &d)?, &self.product(&b.0, &c)?),
            self.product(&c, &d)?,
        )
    }

    pub fn sub(&self, a: &LowestTerms, b: &LowestTerms) -> Result<LowestTerms> {
        self.add(a, &self.neg(b))
    }

    pub fn mul(&self, a: &LowestTerms, b: &LowestTerms) -> Result<LowestTerms> {
        self.fraction(
            self.product(&a.0, &b.0)?,
            self.product(&a.1.clone().into(), &b.1.clone().into())?,
        )
    }

    pub fn div(&self, a: &LowestTerms, b: &LowestTerms) -> Result<LowestTerms> {
        self.fraction(
            self.product(&a.0, &b.1.clone().into())?,
            self.product(&a.1.clone().into(), &b.0)?,
        )
    }

    /// The sum of any number of elements, added in a balanced tree.
    pub fn sum(&self, terms: impl IntoIterator<Item = Result<LowestTerms>>) -> Result<LowestTerms> {
        terms.into_iter().tree_reduce(|a, b| self.add(&a?, &b?)).unwrap_or_else(|| Ok(self.zero()))
    }

    /// The terms of an element whose denominator is free of the ring's variables, greatest first: the exponents of
    /// the variables, and the coefficient.
    pub fn terms(&self, (top, bottom): &LowestTerms) -> Result<Vec<(Vec<u32>, LowestTerms)>> {
        debug_assert!(self.ring.is_scalar(bottom));
        let (one, mut terms) = (vec![0; self.ring.nvars()], Vec::new());
        for (monomial, scalar) in self.ring.terms(&top.numerator) {
            let mut coefficient: Generator = Poly::zero(self.ring.width());
            for (exponents, c) in scalar.terms() {
                coefficient.push(&[&one, exponents].concat(), c.clone());
            }
            let coefficient = Scaled::new(coefficient, top.denominator.clone());
            terms.push((monomial.to_vec(), self.fraction(coefficient, bottom.clone().into())?));
        }
        terms.sort_by(|a, b| self.ring.order.compare(&b.0, &a.0));
        Ok(terms)
    }

    /// The first of [`Self::terms`]; none for zero.
    pub fn leading_term(
        &self,
        (top, bottom): &LowestTerms,
    ) -> Result<Option<(Vec<u32>, LowestTerms)>> {
        if top.numerator.is_zero() {
            return Ok(None);
        }
        let coefficient =
            Scaled::new(self.ring.head_coefficient(&top.numerator), top.denominator.clone());
        Ok(Some((
            self.ring.head(&top.numerator).to_vec(),
            self.fraction(coefficient, bottom.clone().into())?,
        )))
    }

    /// Brings a matrix to its reduced row echelon form, and gives the columns of the pivots.
    pub fn row_reduce(&self, rows: &mut [Vec<LowestTerms>]) -> Result<Vec<usize>> {
        let mut pivots = Vec::new();
        for column in 0..rows.first().map_or(0, Vec::len) {
            let (next, size) = (pivots.len(), |&row: &usize| rows[row][column].0.numerator.len());
            let Some(found) = (next..rows.len()).filter(|row| size(row) > 0).min_by_key(size)
            else {
                continue;
            };
            rows.swap(next, found);
            let pivot: Vec<_> = rows[next]
                .iter()
                .map(|entry| self.div(entry, &rows[next][column]))
                .try_collect()?;
            for (_, row) in rows
                .iter_mut()
                .enumerate()
                .filter(|(index, row)| *index != next && !row[column].0.numerator.is_zero())
            {
                let factor = row[column].clone();
                for (entry, other) in
                    row.iter_mut().zip(&pivot).filter(|pair| !pair.1.0.numerator.is_zero())
                {
                    *entry = self.sub(entry, &self.mul(&factor, other)?)?;
                }
            }
            rows[next] = pivot;
            pivots.push(column);
        }
        Ok(pivots)
    }

    /// A basis of the vectors of length `width` that the rows annihilate. Each has a 1 where the others have 0.
    pub fn kernel(
        &self,
        mut rows: Vec<Vec<LowestTerms>>,
        width: usize,
    ) -> Result<Vec<Vec<LowestTerms>>> {
        let pivots = self.row_reduce(&mut rows)?;
        let solution = |free: usize| {
            let mut vector = vec![self.zero(); width];
            pivots
                .iter()
                .zip(&rows)
                .for_each(|(&column, row)| vector[column] = self.neg(&row[free]));
            vector[free] = self.embed(self.ring.one());
            vector
        };
        Ok((0..width).filter(|column| !pivots.contains(column)).map(solution).collect())
    }
}
