//! The Hilbert series of the quotient by a monomial ideal, by splitting on a pivot ([Big97]).
//!
//! The series is `N(t) / prod(1 - t^w)` over the weights `w` of the variables. For any monomial
//! `p`, the numerators obey `N(I) = N(I + p) + t^deg(p) * N(I : p)`.

use std::collections::BTreeMap;

use super::basis::PartialBasis;
use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{checked_exponent, divides};

/// The numerator of a Hilbert series: the non-zero coefficients, by degree.
pub type HilbertNumerator = BTreeMap<u64, Integer>;

type Exponents = Vec<u32>;

/// The numerator for the ideal of `monomials`, in variables of the given positive weights.
pub fn hilbert_numerator(
    monomials: &[Exponents],
    weights: &[u64],
    context: &Context,
) -> Result<HilbertNumerator> {
    let degree = |m: &Exponents| m.iter().zip(weights).map(|(&e, w)| u64::from(e) * w).sum::<u64>();
    let mut numerator = HilbertNumerator::new();
    let mut pending = vec![(0, minimal(monomials.to_vec()))];
    while let Some((shift, ideal)) = pending.pop() {
        context.spend(500 + 10 * (ideal.len() * weights.len()) as u64)?;
        let Some((variable, power)) = pivot(&ideal, weights.len()) else {
            for (d, coefficient) in complete_intersection(ideal.iter().map(degree)) {
                *numerator.entry(d + shift).or_default() += coefficient;
            }
            continue;
        };
        let mut sum: Vec<_> = ideal.iter().filter(|m| m[variable] < power).cloned().collect();
        sum.push((0..weights.len()).map(|v| if v == variable { power } else { 0 }).collect());
        let mut quotient = ideal;
        quotient.iter_mut().for_each(|m| m[variable] = m[variable].saturating_sub(power));
        pending.push((shift, sum));
        pending.push((shift + u64::from(power) * weights[variable], minimal(quotient)));
    }
    numerator.retain(|_, coefficient| !coefficient.is_zero());
    Ok(numerator)
}

/// The numerator for the active heads.
pub(super) fn head_numerator(basis: &PartialBasis, context: &Context) -> Result<HilbertNumerator> {
    let layout = basis.layout();
    let exponents = |(_, head)| layout.exponents(head).map(checked_exponent).collect();
    let heads: Vec<_> = basis.heads.members(layout).map(exponents).collect::<Result<_>>()?;
    hilbert_numerator(&heads, layout.order().degree_weights(), context)
}

/// The numerator `prod(1 - t^d)` for a regular sequence of these degrees.
pub fn complete_intersection(degrees: impl IntoIterator<Item = u64>) -> HilbertNumerator {
    let mut product = HilbertNumerator::from([(0, Integer::ONE)]);
    for degree in degrees {
        for (d, coefficient) in product.clone() {
            *product.entry(d + degree).or_default() -= coefficient;
        }
    }
    product.retain(|_, coefficient| !coefficient.is_zero());
    product
}

/// Whether the codimension is at least `count`, which is when 1 is a root of that multiplicity.
pub fn has_codimension(numerator: &HilbertNumerator, count: usize) -> bool {
    let moment = |power: u32| -> Integer {
        numerator.iter().map(|(&degree, c)| Integer::from(degree).pow(power) * c).sum()
    };
    (0..count as u32).all(|power| moment(power).is_zero())
}

/// How many heads of this degree the active ones lack for a Hilbert series. If they lack any of a lower
/// degree, which an unlucky prime may cause, there is no telling.
pub(super) fn heads_lacking(
    basis: &PartialBasis,
    series: &HilbertNumerator,
    degree: u64,
    context: &Context,
) -> Result<usize> {
    let reached = head_numerator(basis, context)?;
    let excess = |d: u64| {
        reached.get(&d).cloned().unwrap_or_default() - series.get(&d).cloned().unwrap_or_default()
    };
    let mut lower = reached.range(..degree).chain(series.range(..degree));
    let count = excess(degree).as_small().and_then(|count| count.try_into().ok());
    Ok(count.filter(|_| lower.all(|(&d, _)| excess(d).is_zero())).unwrap_or(usize::MAX))
}

/// A median power of the most frequent variable; none if the monomials are pairwise coprime.
fn pivot(ideal: &[Exponents], nvars: usize) -> Option<(usize, u32)> {
    let frequency = |variable: usize| ideal.iter().filter(|m| m[variable] > 0).count();
    let variable = (0..nvars).max_by_key(|&v| frequency(v)).filter(|&v| frequency(v) > 1)?;
    let mut powers: Vec<_> = ideal.iter().map(|m| m[variable]).filter(|&e| e > 0).collect();
    // The lower median is below a pure power in the ideal, so both branches get simpler.
    let middle = (powers.len() - 1) / 2;
    Some((variable, *powers.select_nth_unstable(middle).1))
}

fn minimal(mut monomials: Vec<Exponents>) -> Vec<Exponents> {
    monomials.sort_unstable();
    let mask =
        |m: &Exponents| m.iter().fold(0u64, |mask, &e| mask.rotate_left(1) | u64::from(e > 0));
    let mut kept: Vec<(u64, Exponents)> = Vec::new();
    for monomial in monomials {
        let own = mask(&monomial);
        let divides =
            |(mask, other): &(u64, Exponents)| mask & !own == 0 && divides(other, &monomial);
        if !kept.iter().rev().any(divides) {
            kept.push((own, monomial));
        }
    }
    kept.into_iter().map(|(_, monomial)| monomial).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn agrees_with_inclusion_and_exclusion(
            monomials in prop::collection::vec(prop::collection::vec(0u32..5, 3), 0..8),
        ) {
            let weights = [1, 2, 1];
            let mut expected = HilbertNumerator::new();
            for subset in itertools::Itertools::powerset(monomials.iter()) {
                let lcm = |v: usize| subset.iter().map(|m| u64::from(m[v])).max().unwrap_or(0);
                let sign = Integer::from(if subset.len() % 2 == 0 { 1 } else { -1 });
                *expected.entry((0..3).map(|v| lcm(v) * weights[v]).sum()).or_default() += sign;
            }
            expected.retain(|_, coefficient| !coefficient.is_zero());
            prop_assert_eq!(
                hilbert_numerator(&monomials, &weights, &Context::default())?,
                expected.clone()
            );
            let meets_all = |variables: &Vec<usize>| {
                monomials.iter().all(|m| variables.iter().any(|&v| m[v] > 0))
            };
            let codimension =
                itertools::Itertools::powerset(0..3).find(meets_all).map_or(4, |cover| cover.len());
            for count in 0..=4 {
                prop_assert_eq!(has_codimension(&expected, count), count <= codimension);
            }
        }
    }
}
