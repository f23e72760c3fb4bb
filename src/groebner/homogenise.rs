//! The way to a homogeneous ideal and back.
//!
//! A homogeneous run goes degree by degree and never meets the swell that a fall in degree brings.
//! With the new variable set to 1, its basis is one of the original ideal, though far from minimal.

use super::Polynomials;
use super::basis::{Basis, Element};
use super::monomial::DivisorIndex;
use crate::arith::Integer;
use crate::error::Result;
use crate::poly::{MonomialOrder, Poly, checked_exponent};

pub fn is_homogeneous(polynomials: &[Poly<Integer>], order: &MonomialOrder) -> bool {
    use itertools::Itertools;
    polynomials.iter().all(|f| f.monomials().map(|m| order.degree(m)).all_equal())
}

/// The highest degree of a term.
pub fn degree(polynomial: &Poly<Integer>, order: &MonomialOrder) -> u64 {
    polynomial.monomials().map(|m| order.degree(m)).max().unwrap_or(0)
}

/// Inserts the new variable after those of `order`, as [`MonomialOrder::homogenised`] expects.
pub fn homogenise(polynomials: &[Poly<Integer>], order: &MonomialOrder) -> Result<Polynomials> {
    let nvars = order.nvars();
    let lift = |f: &Poly<Integer>| {
        let (top, mut lifted) = (degree(f, order), Poly::with_capacity(f.nvars() + 1, f.len()));
        for (old, coefficient) in f.terms() {
            let power = checked_exponent(top - order.degree(old))?;
            lifted.push(&[&old[..nvars], &[power], &old[nvars..]].concat(), coefficient.clone());
        }
        Ok(lifted)
    };
    polynomials.iter().map(lift).collect()
}

/// Undoes [`homogenise`] for the original `order`.
pub fn dehomogenise(polynomials: &[Poly<Integer>], order: &MonomialOrder) -> Polynomials {
    let nvars = order.nvars();
    let drop_variable = |old: &[u32], new: &mut [u32]| {
        new[..nvars].copy_from_slice(&old[..nvars]);
        new[nvars..].copy_from_slice(&old[nvars + 1..]);
    };
    polynomials.iter().map(|f| f.map_monomials(f.nvars() - 1, drop_variable)).collect()
}

/// The active elements of a homogenised run that form a minimal basis once it is dehomogenised.
pub fn essential_elements(basis: &Basis) -> Result<Vec<Element>> {
    let (layout, last) = (basis.layout(), basis.layout().nvars() - 1);
    let mut heads = DivisorIndex::default();
    for element in basis.active() {
        let head =
            layout.pack(|v| if v == last { 0 } else { layout.exponent(basis.head(element), v) })?;
        if !heads.has_divisor(layout, &head) {
            heads.remove_multiples(layout, &head, |_| {});
            heads.insert(layout, &head, element);
        }
    }
    Ok(heads.members(layout).map(|member| member.0).collect())
}
