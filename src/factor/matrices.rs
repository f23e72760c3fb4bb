//! Determinants and inverses of matrices of rational functions, over the constants of a [`Ring`].
//!
//! Each row sheds its denominators. Roots count as variables until the end, which is sound because a
//! minor is a polynomial in the entries.

use itertools::Itertools;

use super::determinant::{sparse_determinant, written_out};
use super::{Inverse, gcd_with_cofactors, inverse, representatives, with_domain};
use crate::arith::{Integers, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::linear::SparseRow;
use crate::poly::{Generator, Poly, Ring, Scaled};

/// A numerator and a normalised denominator without a common factor.
pub type LowestTerms = (Scaled, Generator);

/// A square matrix whose row `i` is `rows[i]/denominators[i]`.
pub struct FractionMatrix<'a> {
    ring: &'a Ring,
    rows: Vec<SparseRow<Generator>>,
    denominators: Vec<Generator>,
    context: &'a Context,
}

impl<'a> FractionMatrix<'a> {
    /// From the numerator and the denominator of each entry, row by row.
    pub fn new(
        ring: &'a Ring,
        entries: &[SparseRow<[Scaled; 2]>],
        context: &'a Context,
    ) -> Result<Self> {
        let (mut rows, mut denominators) = (Vec::new(), Vec::new());
        for entries in entries {
            let (mut row, mut common) = (SparseRow::<Generator>::new(), ring.one());
            for (column, [top, bottom]) in entries {
                let below = bottom.numerator.scale(&top.denominator, &Integers);
                let mut entry = top.numerator.scale(&bottom.denominator, &Integers);
                if below != common {
                    let [known, new] =
                        gcd_with_cofactors(&common, &below, &Integers, context)?.cofactors;
                    if new != ring.one() {
                        for (_, f) in &mut row {
                            *f = ring.mul(f, &new, context)?;
                        }
                        common = common.mul(&new, &Integers, context)?;
                    }
                    entry = ring.mul(&entry, &known, context)?;
                }
                row.push((*column, entry));
            }
            rows.push(row);
            denominators.push(common);
        }
        Ok(Self { ring, rows, denominators, context })
    }

    /// `f` over the denominators of all rows but `except`.
    fn over_rows(&self, f: Generator, except: Option<usize>) -> Result<LowestTerms> {
        let (ring, context) = (self.ring, self.context);
        let one = ring.one();
        let mut others = self
            .denominators
            .iter()
            .enumerate()
            .filter(|&(row, d)| Some(row) != except && *d != one);
        let bottom =
            others.try_fold(ring.one(), |product, (_, d)| ring.mul(&product, d, context))?;
        ring.cancelled(
            &ring.reduced(f.into(), context)?,
            &ring.reduced(bottom.into(), context)?,
            context,
        )
    }

    fn embedded<R: RingOps>(&self, domain: &R) -> Vec<SparseRow<Poly<R::Elem>>> {
        self.rows
            .iter()
            .map(|row| row.iter().map(|(j, f)| (*j, f.embed(domain))).collect())
            .collect()
    }

    pub fn determinant(&self) -> Result<LowestTerms> {
        let numerator = with_domain!(self.ring.characteristic(), |domain| {
            representatives(
                domain,
                &sparse_determinant(
                    self.embedded(domain),
                    self.ring.width(),
                    domain,
                    self.context,
                )?,
            )
        });
        self.over_rows(numerator, None)
    }

    /// The inverse as a matrix over plus or minus the determinant, unless that is zero.
    pub fn inverse(&self) -> Result<Option<(Vec<Vec<LowestTerms>>, LowestTerms)>> {
        let found = with_domain!(self.ring.characteristic(), |domain| {
            let lifted = |f: &Poly<_>| representatives(domain, f);
            inverse(
                written_out(&self.embedded(domain), self.ring.width(), self.context)?,
                domain,
                self.context,
            )?
            .map(|found| Inverse {
                numerators: found
                    .numerators
                    .iter()
                    .map(|row| row.iter().map(lifted).collect())
                    .collect(),
                denominator: lifted(&found.denominator),
            })
        });
        let Some(Inverse { numerators, denominator }) = found else { return Ok(None) };
        let denominator = self.over_rows(denominator, None)?;
        let row = |row: Vec<_>| {
            row.into_iter().enumerate().map(|(j, f)| self.over_rows(f, Some(j))).try_collect()
        };
        let is_regular = !denominator.0.numerator.is_zero();
        is_regular
            .then(|| Ok((numerators.into_iter().map(row).try_collect()?, denominator)))
            .transpose()
    }
}
