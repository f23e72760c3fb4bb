//! What a certificate claims of a candidate G for the ideal of F, and why a false claim fails its trials.
//!
//! Each claim says that some rows lie in the span of others. All rows are fixed before a prime is drawn, and
//! have entries in Z or in its polynomials in the parameters. If a row s lies outside the span of rows of
//! rank r, then with s they have a minor W of size r+1 that is not zero. Wherever W stays non-zero, the rank
//! with s exceeds r, and the rank without s cannot; so s stays outside the span. The sum of the absolute
//! values of W's coefficients is at most the product of those sums for its rows, and its degree at most the
//! sum of their degrees. That bounds the size which `lifting::trials` asks for.
//!
//! All claims need multiples whose coefficients are those of their elements, so the variables commute.

use super::images::{Embedded, row_size};
use super::replay::{Replay, Replayed};
use super::rowwise::DenseRow;
use crate::context::{Context, Unpredictable};
use crate::error::Result;
use crate::groebner::basis::Element;
use crate::groebner::convert::CoefficientList;
use crate::groebner::f4::{MacaulayMatrix, MatrixSize, Row};
use crate::lifting::{Claim, TrialField, log_monomials};

/// The claim that a replay leads to G, which then lies in the ideal of F.
///
/// In a lucky replay, each result is a combination of the multiples of F up to the true sugar. These are the
/// rows of Macaulay's matrix, which is never built; its rank is at most the number of its columns.
pub struct Derivable<'a> {
    pub replay: &'a Replay,
    /// The coefficients of G, on the supports of the wanted elements. Without them, the claim is that the
    /// ideal has members with those heads and supports; a unit row for each term of the tail then joins the span.
    pub members: Option<&'a [CoefficientList]>,
    pub nvars: usize,
    pub parameters: usize,
    /// See [`Replay::sugar`].
    pub sugar: u64,
}

impl Derivable<'_> {
    /// Whether at the point each member is a multiple of its monic `image`.
    fn are_members<'e, K: TrialField<Elem: 'e>>(
        &self,
        field: &K,
        point: &[K::Elem],
        images: impl Iterator<Item = &'e Vec<K::Elem>>,
    ) -> bool {
        let is_multiple = |(member, monic): (&Vec<K::Elem>, &Vec<K::Elem>)| {
            member.iter().zip(monic).all(|(c, quotient)| *c == field.mul(quotient, &member[0]))
        };
        Embedded::new(field, self.members.unwrap_or_default())
            .at(point)
            .iter()
            .zip(images)
            .all(is_multiple)
    }
}

impl Claim for Derivable<'_> {
    fn log_size(&self) -> f64 {
        let rows = row_size(&self.replay.generators).log2() + log_monomials(self.nvars, self.sugar);
        rows.max((1.0 + row_size(self.members.unwrap_or_default())).log2()) + 1.0
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let point = &field.draw_all(self.parameters, random);
        let replayed = self.replay.run(
            field,
            Embedded::new(field, &self.replay.generators).at(point),
            context,
        )?;
        Ok(replayed.lucky != 0 && self.are_members(field, point, replayed.elements.iter()))
    }

    fn work(&self) -> u64 {
        100_000 + self.replay.products()
    }
}

/// A whole matrix, whose rows are to reduce to zero by its pivots and its new rows.
pub struct Obligation {
    /// The pivots, of which number `i` leads in column `i`, and then the rows.
    rows: Vec<Row>,
    pivots: usize,
    /// By ascending leading column.
    new: Vec<Row>,
    columns: usize,
    pub entries: usize,
}

impl Obligation {
    /// Takes the rows out of a matrix that has been spelt out. It has given the `new` ones.
    pub fn new(matrix: &mut MacaulayMatrix, new: Vec<Row>) -> Self {
        let MatrixSize { pivots, columns, entries, .. } = matrix.size();
        Self { rows: matrix.take_rows(), pivots, new, columns, entries }
    }

    /// Whether a random combination of the rows reduces to zero, given the monic coefficients of the elements.
    fn is_met<'e, K: TrialField<Elem: 'e>>(
        &self,
        field: &K,
        entries: impl Fn(Element) -> &'e [K::Elem],
        dense: &mut DenseRow<K>,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let ((pivots, rows), mut start) = (self.rows.split_at(self.pivots), 0);
        dense.resize(self.columns);
        for row in rows {
            context.check()?;
            dense.subtract(field, &row.columns, entries(row.element), &field.draw(random));
        }
        while let Some((column, entry)) = dense.take_first(field, start) {
            context.check()?;
            let new = || self.new.binary_search_by_key(&column, |row| row.columns[0] as usize).ok();
            let Some(reducer) = pivots.get(column).or_else(|| Some(&self.new[new()?])) else {
                return Ok(false);
            };
            dense.subtract(field, &reducer.columns[1..], &entries(reducer.element)[1..], &entry);
            start = column + 1;
        }
        Ok(true)
    }
}

/// The claim that G is a Gröbner basis that reduces F to zero, as one matrix of all their pairs shows.
///
/// The matrix comes from the supports alone, so its pivots can be counted.
pub struct Vanishing<'a> {
    pub matrix: Obligation,
    /// The coefficients of G and F, and the place of each element among them.
    pub elements: &'a [CoefficientList],
    pub places: Vec<usize>,
    pub parameters: usize,
}

impl Claim for Vanishing<'_> {
    fn log_size(&self) -> f64 {
        ((self.matrix.pivots + 2) as f64 * row_size(self.elements)).log2()
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let mut elements =
            Embedded::new(field, self.elements).at(&field.draw_all(self.parameters, random));
        let mut dense = DenseRow::default();
        dense.make_all_monic(field, &mut elements);
        let entries = |element| &elements[self.places[element as usize]][..];
        Ok(dense.lucky != 0 && self.matrix.is_met(field, entries, &mut dense, random, context)?)
    }

    fn work(&self) -> u64 {
        100_000 + 4 * self.matrix.entries as u64
    }
}

/// The claim that the whole run of F4 leads to G, which is then the basis of F.
///
/// A trial that passes has met every pair of the run, so G is the basis of F modulo the prime. The rows of the
/// matrix of [`Vanishing`] then reduce to zero there. That matrix is not built: it has at most one pivot for
/// each monomial up to the degree of its rows, if the order is graded or G is homogeneous.
pub struct Completed<'a> {
    pub membership: Derivable<'a>,
    pub matrices: &'a [Obligation],
    /// A bound on the degree of F and of the least common multiples of the heads of G.
    pub degree: u64,
}

impl Claim for Completed<'_> {
    fn log_size(&self) -> f64 {
        let Derivable { replay, members, nvars, .. } = self.membership;
        let row = row_size(members.unwrap_or_default()).max(row_size(&replay.generators));
        // Each matrix has a random combination of its own.
        let criterion =
            log_monomials(nvars, self.degree) + (3.0 * row + self.matrices.len() as f64).log2();
        self.membership.log_size().max(criterion)
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let Derivable { replay, parameters, .. } = self.membership;
        let point = &field.draw_all(parameters, random);
        let Replayed { elements, lucky } =
            replay.run_whole(field, Embedded::new(field, &replay.generators).at(point), context)?;
        let (entries, mut dense) = (|element| &elements[element as usize][..], DenseRow::default());
        let images = replay.wanted.iter().map(|&element| &elements[element as usize]);
        let mut holds = lucky != 0 && self.membership.are_members(field, point, images);
        for matrix in self.matrices {
            holds = holds && matrix.is_met(field, entries, &mut dense, random, context)?;
        }
        Ok(holds)
    }

    fn work(&self) -> u64 {
        self.membership.work()
            + 4 * self.matrices.iter().map(|matrix| matrix.entries as u64).sum::<u64>()
    }
}
