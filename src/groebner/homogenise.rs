//! The way to a homogeneous ideal and back.
//!
//! A homogeneous run goes degree by degree and never meets the swell that a fall in degree brings.
//! With the new variable set to 1, its basis is one of the original ideal, though far from minimal.

use super::basis::{Element, PartialBasis};
use super::input::Input;
use super::members::Members;
use super::monomial::DivisorIndex;
use super::run::{Ending, minimal_basis};
use crate::error::Result;
use crate::poly::{Generator, MonomialOrder, Poly, Ring, checked_exponent};

/// The basis that a `run` gives. Unless the input is homogeneous, the run sees it homogenised.
pub fn via_homogenisation(
    input: Input,
    ending: Ending,
    run: impl FnOnce(Input, Ending) -> Result<Members>,
) -> Result<Members> {
    let Input { ring, polynomials, context } = input;
    let is_homogeneous = polynomials.iter().all(|f| ring.is_homogeneous(f));
    let Some(larger) = &ring.homogenised().filter(|_| !is_homogeneous) else {
        return run(input, ending);
    };
    let polynomials = &homogenise(polynomials, ring)?;
    let basis = run(Input { ring: larger, polynomials, context }, Ending::Essential)?.into_vec();
    minimal_basis(input.with(&dehomogenise(&basis, &ring.order)), ending)
}

/// Inserts the new variable after those of the ring, as [`MonomialOrder::homogenised`] expects.
pub fn homogenise(polynomials: &[Generator], ring: &Ring) -> Result<Vec<Generator>> {
    let (order, nvars) = (&ring.order, ring.nvars());
    let lift = |f: &Generator| {
        let (top, mut lifted) = (ring.degree(f), Poly::with_capacity(f.nvars() + 1, f.len()));
        for (old, coefficient) in f.terms() {
            let power = checked_exponent(top - order.degree(old))?;
            lifted.push(&[&old[..nvars], &[power], &old[nvars..]].concat(), coefficient.clone());
        }
        Ok(lifted)
    };
    polynomials.iter().map(lift).collect()
}

/// Undoes [`homogenise`] for the original `order`.
pub fn dehomogenise(polynomials: &[Generator], order: &MonomialOrder) -> Vec<Generator> {
    let nvars = order.nvars();
    let drop_variable = |old: &[u32], new: &mut [u32]| {
        new[..nvars].copy_from_slice(&old[..nvars]);
        new[nvars..].copy_from_slice(&old[nvars + 1..]);
    };
    polynomials.iter().map(|f| f.map_monomials(f.nvars() - 1, drop_variable)).collect()
}

/// The active elements of a homogenised run that form a minimal basis once it is dehomogenised.
pub fn essential_elements(basis: &PartialBasis) -> Result<Vec<Element>> {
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

/// The `elements` of a homogenised run under the original `order`, with their numbers and the
/// sequence of their terms. Of the other elements only the heads are left, and none is active.
pub fn dehomogenise_elements(
    basis: &PartialBasis,
    elements: impl IntoIterator<Item = Element>,
    order: &MonomialOrder,
) -> Result<PartialBasis> {
    let (mut plain, mut lengths) =
        (PartialBasis::new(basis.layout().for_order(order)), vec![1; basis.shapes.len()]);
    elements
        .into_iter()
        .for_each(|element| lengths[element as usize] = basis.support(element).len());
    (plain.origin, plain.spells_out) = (basis.origin.and(&"dehomogenised"), basis.spells_out);
    let mut images = vec![None; basis.table.len()];
    for (shape, length) in basis.shapes.iter().zip(lengths) {
        let mut support = shape.support[..length].to_vec();
        for monomial in &mut support {
            let image = &mut images[*monomial as usize];
            if image.is_none() {
                let packed =
                    plain.layout().pack(|v| basis.layout().exponent(&basis.table[*monomial], v))?;
                *image = Some(plain.table.intern(&packed));
            }
            *monomial = image.unwrap_or_default();
        }
        plain.push(support, 0);
    }
    Ok(plain)
}
