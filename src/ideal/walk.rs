//! The Gröbner walk ([CKM97]): a change of order along a straight line of weight vectors.
//!
//! Where the line leaves the current basis's cone, only the initial forms for that weight are
//! converted, and their new basis is lifted to the ideal. The lift of a form is the form minus its
//! normal form by the old basis, so no cofactors are kept.
//!
//! [CKM97] Collart, Kalkbrener, Mall, "Converting bases with the Gröbner walk", J. Symbolic
//! Comput. 24.

use num_traits::ToPrimitive;

use super::{Generator, head_index};
use crate::arith::{Integer, Integers, Rational};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{Ambient, groebner, normal_forms, reduced};
use crate::poly::{Key, MonomialOrder, integer_content};

/// Longer weights would overflow the orders' keys; the rest of the way is then taken in one run.
const MAX_WEIGHT_BITS: u64 = 31;

/// The weights by which an order compares first.
fn first_weights(order: &MonomialOrder) -> Vec<u64> {
    let mut weights = vec![0; order.nvars()];
    match order.keys().iter().find(|key| !matches!(key, Key::Sum(sum) if sum.is_empty())) {
        Some(Key::Sum(sum)) => sum.iter().for_each(|&(v, w)| weights[v] = w),
        Some(Key::Exponent(v) | Key::Reverse(v)) => weights[*v] = 1,
        None => {}
    }
    weights
}

fn weight(weights: &[u64], monomial: &[u32]) -> i128 {
    weights.iter().zip(monomial).map(|(&w, &e)| i128::from(w) * i128::from(e)).sum()
}

/// The reduced basis for `target`, given a Gröbner basis for the order of `ambient`.
pub fn walk(
    basis: &[Generator],
    ambient: &Ambient,
    target: &MonomialOrder,
    context: &Context,
) -> Result<Vec<Generator>> {
    let (mut basis, mut current) = (reduced(basis, ambient, context)?, ambient.clone());
    let (mut weights, goal) = (first_weights(&ambient.order), first_weights(target));
    while weights != goal {
        let next = ambient.with_order(target.refining(&weights));
        (basis, current) = (cross(&basis, &current, &next, &weights, context)?, next);
        match next_weights(&basis, &current.order, &weights, &goal) {
            Some(further) => weights = further,
            None => return groebner(&basis, &ambient.with_order(target.clone()), context),
        }
    }
    cross(&basis, &current, &ambient.with_order(target.clone()), &goal, context)
}

/// Converts between two orders whose cones both touch `weights`.
fn cross(
    basis: &[Generator],
    old: &Ambient,
    new: &Ambient,
    weights: &[u64],
    context: &Context,
) -> Result<Vec<Generator>> {
    let initial_form = |g: &Generator| {
        let top = g.monomials().map(|m| weight(weights, m)).max();
        g.filter(|m| Some(weight(weights, m)) == top)
    };
    let forms = groebner(&basis.iter().map(initial_form).collect::<Vec<_>>(), new, context)?;
    let lift = |(form, (remainder, denominator)): (&Generator, (Generator, Generator))| {
        Ok(form.mul(&denominator, &Integers, context)?.sub(&remainder, &Integers))
    };
    let lifted = forms.iter().zip(normal_forms(&forms, basis, old, context)?).map(lift);
    reduced(&lifted.collect::<Result<Vec<_>>>()?, new, context)
}

/// The first weights on the way to `goal` at which a tail catches up with its head.
fn next_weights(
    basis: &[Generator],
    order: &MonomialOrder,
    weights: &[u64],
    goal: &[u64],
) -> Option<Vec<u64>> {
    let mut time = Rational::from(Integer::ONE);
    for g in basis {
        let head = g.exponents(head_index(g, order));
        for monomial in g.monomials() {
            let [now, then] = [weights, goal].map(|w| weight(w, head) - weight(w, monomial));
            if then < 0 {
                time = time.min(Rational::new(now.into(), (now - then).into()));
            }
        }
    }
    if time.is_integer() {
        return Some(goal.to_vec());
    }
    let mix = |(&w, &g): (&u64, &u64)| {
        (time.denom() - time.numer()) * Integer::from(w) + time.numer() * Integer::from(g)
    };
    let mixed: Vec<_> = weights.iter().zip(goal).map(mix).collect();
    let content = integer_content(&mixed);
    mixed
        .iter()
        .map(|w| w / &content)
        .map(|w| w.to_u64().filter(|_| w.bits() <= MAX_WEIGHT_BITS))
        .collect()
}
