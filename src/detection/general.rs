//! Detection of any Gröbner basis ([GS93], section 3.2), and its use for computing another.
//!
//! Whether polynomials are a Gröbner basis depends only on their heads, and the possible choices of
//! heads are the vertices of the affine Newton polyhedron of their product (theorem 3.2.4). That is
//! a Minkowski sum, and each of its vertices extends a vertex of the sum of fewer summands. So we
//! choose one head after another while some weights remain, and never expand the product.

use itertools::Itertools;

use super::cone::Cone;
use super::structural::structural_weights;
use super::support::Support;
use super::{MainExponents, Weights};
use crate::arith::Integer;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Generator, MonomialOrder, Ring};
use crate::route::{Basis, is_groebner_basis};

/// A depth-first walk that gives weights for each vertex of the polyhedron.
pub(super) struct Vertices<'a> {
    supports: &'a [Support],
    context: &'a Context,
    /// Cones that are yet to be entered, each with the number of heads that it fixes.
    pending: Vec<(usize, Cone)>,
}

impl<'a> Vertices<'a> {
    pub fn new(supports: &'a [Support], nvars: usize, context: &'a Context) -> Self {
        Self { supports, context, pending: vec![(0, Cone::positive(nvars))] }
    }

    pub fn next_weights(&mut self) -> Result<Option<Weights>> {
        while let Some((depth, cone)) = self.pending.pop() {
            let Some(Support(terms)) = self.supports.get(depth) else {
                return Ok(Some(cone.weights()));
            };
            for head in cone.heaviest_first(terms.iter()).into_iter().rev() {
                let part = cone.leading(head, terms, self.context)?;
                self.pending.extend(part.map(|part| (depth + 1, part)));
            }
        }
        Ok(None)
    }

    /// The weights of the next vertex at which `polynomials` are a Gröbner basis.
    fn next_basis(&mut self, polynomials: &[Generator], ring: &Ring) -> Result<Option<Weights>> {
        let silent = self.context.with_progress(None);
        while let Some(weights) = self.next_weights()? {
            self.context.progress(|| format!("trying the weights {weights:?}"));
            let ring = ring.with_order(weight_order(&weights)?);
            if is_groebner_basis(polynomials, &ring, &silent)? {
                return Ok(Some(weights));
            }
        }
        Ok(None)
    }
}

fn as_words(weights: &[Integer]) -> Result<Vec<i64>> {
    let words: Option<_> = weights.iter().map(Integer::as_small).collect();
    words.ok_or_else(|| Error::InvalidOrder("a weight exceeds the limit of 2^63-1".into()))
}

/// The matrix of the order that compares by `weights`, and breaks ties as grevlex does.
pub fn weight_matrix(weights: &[Integer]) -> Result<Vec<Vec<i64>>> {
    let nvars = weights.len();
    let reverse = |variable| (0..nvars).map(|v| -i64::from(v == variable)).collect();
    Ok(std::iter::once(as_words(weights)?).chain((1..nvars).rev().map(reverse)).collect())
}

/// An order that compares by `weights` first.
pub(super) fn weight_order(weights: &[Integer]) -> Result<MonomialOrder> {
    let weights = as_words(weights)?.into_iter().map(i64::unsigned_abs).collect_vec();
    Ok(MonomialOrder::lex(weights.len()).refining(&weights))
}

/// An order under which each of the `marked` monomials leads the terms beside it, if the marking is coherent.
pub fn marking_order(
    marked: &[(&[u32], &[MainExponents])],
    nvars: usize,
    context: &Context,
) -> Result<Option<MonomialOrder>> {
    let cone = Cone::positive(nvars).leading_all(marked, context)?;
    cone.map(|cone| weight_order(&cone.weights())).transpose()
}

/// Weights that single out heads under which `polynomials` are a Gröbner basis over Q.
/// Coprime heads are tried first, since they need no S-polynomial.
pub fn general_weights(
    polynomials: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Option<Weights>> {
    let nvars = ring.nvars();
    let supports = Support::pruned(polynomials, nvars, context)?;
    match structural_weights(&supports, nvars, context)? {
        None => Vertices::new(&supports, nvars, context).next_basis(polynomials, ring),
        found => Ok(found),
    }
}

/// Such weights for each choice of heads that has any.
pub fn all_weights(
    polynomials: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<Weights>> {
    let nvars = ring.nvars();
    let supports = Support::pruned(polynomials, nvars, context)?;
    let mut vertices = Vertices::new(&supports, nvars, context);
    std::iter::from_fn(|| vertices.next_basis(polynomials, ring).transpose()).collect()
}

/// The generators as a basis for another order than the ring's, if some weights give them coprime
/// heads that leave finitely many solutions.
pub fn basis_by_detection(
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Option<Basis>> {
    let nvars = ring.nvars();
    let supports = Support::pruned(generators, nvars, context)?;
    let is_constant = |support: &Support| support.0[0].iter().all(|&exponent| exponent == 0);
    if supports.len() != nvars || supports.iter().any(is_constant) || !ring.field.tower().is_empty()
    {
        return Ok(None);
    }
    let Some(weights) = structural_weights(&supports, nvars, context)? else { return Ok(None) };
    let Ok(order) = weight_order(&weights) else {
        return Ok(None);
    };
    context.progress(|| format!("the input is a basis under the weights {weights:?}"));
    Basis::trusted(generators, &ring.with_order(order), context).map(Some)
}
