//! The Gröbner walk ([CKM97]): a change of order along a straight line of weight vectors.
//!
//! Where the line leaves the current basis's cone, only the initial forms for that weight are
//! converted, and their new basis is lifted to the ideal. The lift of a form is the form minus its
//! normal form by the old basis, so no cofactors are kept.

use num_traits::ToPrimitive;

use super::input::Input;
use super::relations::normal_forms;
use super::run::{Ending, minimal_basis};
use crate::arith::{Integer, Rational};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Generator, MonomialOrder, OrderKey, Ring, integer_content};

/// Longer weights would overflow the orders' keys; the rest of the way is then taken in one run.
const MAX_WEIGHT_BITS: u64 = 31;

/// The weights by which an order compares first.
fn first_weights(order: &MonomialOrder) -> Vec<u64> {
    let mut weights = vec![0; order.nvars()];
    match order.keys().iter().find(|key| !matches!(key, OrderKey::Sum(sum) if sum.is_empty())) {
        Some(OrderKey::Sum(sum)) => sum.iter().for_each(|&(v, w)| weights[v] = w),
        Some(OrderKey::Exponent(v) | OrderKey::Reverse(v)) => weights[*v] = 1,
        Some(OrderKey::Signed(_)) | None => {}
    }
    weights
}

fn weight(weights: &[u64], monomial: &[u32]) -> i128 {
    weights.iter().zip(monomial).map(|(&w, &e)| i128::from(w) * i128::from(e)).sum()
}

/// Gives the reduced basis of some generators in a ring.
pub type BasisOf<'a> = &'a dyn Fn(&[Generator], &Ring) -> Result<Vec<Generator>>;

/// The reduced basis for `target`, given a reduced basis.
pub fn walk(start: Input, target: &MonomialOrder, basis_of: BasisOf) -> Result<Vec<Generator>> {
    let (mut basis, mut current, context) =
        (start.polynomials.to_vec(), start.ring.clone(), start.context);
    let (mut weights, goal) = (first_weights(&current.order), first_weights(target));
    let last = current.with_order(target.clone());
    while weights != goal {
        let next = current.with_order(target.refining(&weights));
        (basis, current) = (cross(&basis, [&current, &next], &weights, basis_of, context)?, next);
        match next_weights(&basis, &current.order, &weights, &goal) {
            Some(further) => weights = further,
            None => return basis_of(&basis, &last),
        }
    }
    cross(&basis, [&current, &last], &goal, basis_of, context)
}

/// Converts between two orders whose cones both touch `weights`.
fn cross(
    basis: &[Generator],
    [old, new]: [&Ring; 2],
    weights: &[u64],
    basis_of: BasisOf,
    context: &Context,
) -> Result<Vec<Generator>> {
    let initial_form = |g: &Generator| {
        let top = g.monomials().map(|m| weight(weights, m)).max();
        debug_assert_eq!(top, Some(weight(weights, old.head(g))));
        g.filter(|m| Some(weight(weights, m)) == top)
    };
    let forms = basis_of(&basis.iter().map(initial_form).collect::<Vec<_>>(), new)?;
    let lift = |(form, (remainder, denominator)): (&Generator, (Generator, Generator))| {
        Ok(new.sub(&new.mul(form, &denominator, context)?, &remainder))
    };
    let lifted = forms.iter().zip(normal_forms(&forms, basis, old, context)?).map(lift);
    let polynomials = &lifted.collect::<Result<Vec<_>>>()?;
    Ok(minimal_basis(Input { ring: new, polynomials, context }, Ending::Reduced)?.into_vec())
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
        let head = g.head(order).0;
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
