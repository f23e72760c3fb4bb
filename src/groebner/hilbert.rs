//! The Hilbert series of the quotient by a monomial ideal, by splitting on a pivot ([Big97]).
//!
//! The series is `N(t) / prod(1 - t^w)` over the weights `w` of the variables. For any monomial
//! `p`, the numerators obey `N(I) = N(I + p) + t^deg(p) * N(I : p)`. Ideals with no variable in common
//! multiply their numerators. In many variables the same small parts recur, and are remembered.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::basis::PartialBasis;
use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{checked_exponent, connected_parts, divides};

/// The numerator of a Hilbert series: the non-zero coefficients, by degree.
pub type HilbertNumerator = BTreeMap<u64, Integer>;

type IdealMonomial = Vec<u32>;

/// The numerator for the ideal of `monomials`, in variables of the given positive weights.
pub fn hilbert_numerator(
    monomials: &[IdealMonomial],
    weights: &[u64],
    context: &Context,
) -> Result<HilbertNumerator> {
    PivotSplitter { weights, known: FxHashMap::default(), context }
        .numerator(minimal(monomials.to_vec()))
}

/// From so many variables on, the numerators of connected parts are remembered, up to a number of them.
const MANY_VARIABLES: usize = 16;
const MAX_REMEMBERED: usize = 1 << 16;

/// A part with more generators seldom recurs.
const LARGEST_REMEMBERED: usize = 256;

struct PivotSplitter<'a> {
    weights: &'a [u64],
    /// By the generator, the variable and the value of each exponent that is not 0.
    known: FxHashMap<Vec<[u32; 3]>, HilbertNumerator>,
    context: &'a Context,
}

impl PivotSplitter<'_> {
    /// The numerator for an ideal that is given by its minimal generators.
    fn numerator(&mut self, mut ideal: Vec<IdealMonomial>) -> Result<HilbertNumerator> {
        let weights = self.weights;
        self.context.spend(500 + 10 * (ideal.len() * weights.len()) as u64)?;
        let parts =
            connected_parts(ideal.iter().map(|m| m.iter().positions(|&e| e > 0)), weights.len());
        let degree =
            |m: &IdealMonomial| m.iter().zip(weights).map(|(&e, w)| u64::from(e) * w).sum();
        let single = parts.iter().filter(|part| part.len() == 1);
        let mut product = complete_intersection(single.map(|part| degree(&ideal[part[0]])));
        for part in parts.iter().filter(|part| part.len() > 1) {
            let factor =
                self.of_connected(part.iter().map(|&k| std::mem::take(&mut ideal[k])).collect())?;
            self.context.spend(30 * (product.len() * factor.len()) as u64)?;
            for ((d, a), (e, b)) in std::mem::take(&mut product).iter().cartesian_product(&factor) {
                product.entry(d + e).or_default().add_product(a, b);
            }
        }
        product.retain(|_, coefficient| !coefficient.is_zero());
        Ok(product)
    }

    fn of_connected(&mut self, mut ideal: Vec<IdealMonomial>) -> Result<HilbertNumerator> {
        let nvars = self.weights.len();
        let key = (nvars >= MANY_VARIABLES && ideal.len() <= LARGEST_REMEMBERED).then(|| {
            let entries =
                (0..).zip(&ideal).flat_map(|(k, m)| (0..).zip(m).map(move |(v, &e)| [k, v, e]));
            entries.filter(|entry| entry[2] > 0).collect_vec()
        });
        if let Some(known) = key.as_ref().and_then(|key| self.known.get(key)) {
            return Ok(known.clone());
        }
        let (variable, power) = pivot(&ideal, nvars);
        let mut sum: Vec<_> = ideal.iter().filter(|m| m[variable] < power).cloned().collect();
        sum.push((0..nvars).map(|v| if v == variable { power } else { 0 }).collect());
        ideal.iter_mut().for_each(|m| m[variable] = m[variable].saturating_sub(power));
        let (mut numerator, shift) =
            (self.numerator(sum)?, u64::from(power) * self.weights[variable]);
        for (degree, coefficient) in self.numerator(minimal(ideal))? {
            *numerator.entry(degree + shift).or_default() += coefficient;
        }
        if self.known.len() == MAX_REMEMBERED {
            self.known.clear();
        }
        self.known.extend(key.map(|key| (key, numerator.clone())));
        Ok(numerator)
    }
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

/// A median power of the most frequent variable, which is in more than one monomial.
fn pivot(ideal: &[IdealMonomial], nvars: usize) -> (usize, u32) {
    let frequency = |variable: usize| ideal.iter().filter(|m| m[variable] > 0).count();
    let variable = (0..nvars).max_by_key(|&v| frequency(v)).unwrap_or(0);
    debug_assert!(frequency(variable) > 1);
    let mut powers: Vec<_> = ideal.iter().map(|m| m[variable]).filter(|&e| e > 0).collect();
    // The lower median is below a pure power in the ideal, so both branches get simpler.
    let middle = (powers.len() - 1) / 2;
    (variable, *powers.select_nth_unstable(middle).1)
}

fn minimal(mut monomials: Vec<IdealMonomial>) -> Vec<IdealMonomial> {
    monomials.sort_unstable();
    let mask =
        |m: &IdealMonomial| m.iter().fold(0u64, |mask, &e| mask.rotate_left(1) | u64::from(e > 0));
    let mut kept: Vec<(u64, IdealMonomial)> = Vec::new();
    for monomial in monomials {
        let own = mask(&monomial);
        let divides =
            |(mask, other): &(u64, IdealMonomial)| mask & !own == 0 && divides(other, &monomial);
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

    #[test]
    fn the_square_free_standard_monomials_of_a_path_are_a_fibonacci_number() {
        let pair =
            |a: usize, b: usize| (0..80).map(|v| u32::from(v == a) + u32::from(v == b)).collect();
        let ideal =
            (0..80).map(|v| pair(v, v)).chain((1..80).map(|v| pair(v - 1, v))).collect_vec();
        let series = crate::groebner::HilbertSeries::new(&ideal, 80, &Context::default()).unwrap();
        assert_eq!(series.dimension_and_degree(), Some((0, 61_305_790_721_611_591i64.into())));
    }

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
