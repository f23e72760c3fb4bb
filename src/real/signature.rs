//! The number of real roots in one unknown, as formulas that need no decomposition of the parameters.
//!
//! The signature of Hermite's form with a weight g is the sum of the signs of g at the real roots, and the indicator of
//! a set of signs is a polynomial in the sign. In one unknown the form is a Hankel matrix. So its signature is read off the
//! signs of its leading principal minors, even where some of them vanish ([BPR06], chapter 9).

use std::collections::BTreeMap;

use itertools::Itertools;

use super::simplify::Knowledge;
use super::workspace::{Factored, Workspace, variables_of};
use crate::arith::Integers;
use crate::error::Result;
use crate::factor::determinant;
use crate::logic::Signs;
use crate::parametric::{Case, Region, Space, unmerged_system};
use crate::poly::{Field, Generator, MonomialOrder, Ring};
use crate::solve::{Count, Hermite};

/// Each inequality triples the number of forms.
const MOST_INEQUALITIES: usize = 2;

/// For each value of an integer that depends on the parameters, where it is taken.
#[derive(Default)]
struct Piecewise(BTreeMap<i32, Factored>);

impl Piecewise {
    fn zero() -> Self {
        Self([(0, Factored::TRUE)].into())
    }

    /// Takes in the pieces of `other` where a `condition` holds, with `offset` added to their values.
    fn include(&mut self, condition: &Factored, offset: i32, other: &Self) {
        for (value, own) in other.0.iter().filter(|_| condition.truth() != Some(false)) {
            let earlier = self.0.remove(&(value + offset)).unwrap_or(Factored::FALSE);
            self.0.insert(
                value + offset,
                Factored::or([earlier, Factored::and([condition.clone(), own.clone()])]),
            );
        }
    }
}

/// The coefficients of 1, s and s^2 in twice the indicator of some `signs` s.
fn doubled_indicator(signs: Signs) -> [i32; 3] {
    let [negative, zero, positive] =
        [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE].map(|sign| i32::from(signs.meets(sign)));
    [2 * zero, positive - negative, positive + negative - 2 * zero]
}

impl Workspace {
    /// What some further `minors` add to the signature, when the `last` sign that was not 0 lies so many places before them.
    fn signature(&self, minors: &[Generator], last: i32, gap: i32) -> Result<Piecewise> {
        let Some((minor, later)) = minors.split_first() else { return Ok(Piecewise::zero()) };
        let mut all = Piecewise::default();
        for sign in [1, -1, 0] {
            let condition = self.atom(minor, sign.cmp(&0).into())?;
            if condition.truth() != Some(false) {
                let rest = if sign == 0 {
                    self.signature(later, last, gap + 1)?
                } else {
                    self.signature(later, sign, 1)?
                };
                all.include(&condition, [0, 1, 0, -1][gap as usize % 4] * last * sign, &rest);
            }
        }
        Ok(all)
    }

    /// Disjoint formulas that cover all parameters, each with its number of solutions. Some may never hold. None unless the
    /// formula is a conjunction of equations and few inequalities in one unknown, once the linear ones are gone.
    pub fn by_signatures(
        &self,
        unknowns: &[usize],
        formula: &Factored,
    ) -> Result<Option<Vec<(Factored, Count)>>> {
        let (formula, unknowns) = &self.without_linear_unknowns(formula, unknowns)?;
        let (own, outside): (Vec<_>, Vec<_>) = formula
            .conjuncts()
            .iter()
            .partition(|part| part.atoms().any(|atom| atom.0.holds_any(unknowns)));
        let (Some(atoms), [_]) =
            (own.into_iter().map(Factored::as_atom).collect::<Option<Vec<_>>>(), &unknowns[..])
        else {
            return Ok(None);
        };
        let (equations, inequalities): (Vec<_>, Vec<_>) =
            atoms.into_iter().partition(|atom| atom.1 == Signs::ZERO);
        if equations.is_empty() || inequalities.len() > MOST_INEQUALITIES {
            return Ok(None);
        }
        let parameters =
            &variables_of([formula]).into_iter().filter(|v| !unknowns.contains(v)).collect_vec();
        let (positions, field) = (
            &[&unknowns[..], parameters].concat(),
            Field::Rationals.with_parameters(parameters.len()),
        );
        let ring = &Ring::new(field, MonomialOrder::grevlex(1));
        let (space, mut weights) = (&Space::of(ring, &self.method, self), vec![(1, ring.one())]);
        for (g, signs) in &inequalities {
            let powers = (0..)
                .zip(doubled_indicator(*signs))
                .filter(|pair| pair.1 != 0)
                .cartesian_product(&weights);
            weights = powers
                .map(|((exponent, c), (d, weight))| {
                    Ok((
                        c * d,
                        self.mul(
                            &g.poly.select(positions).pow(exponent, &Integers, self)?,
                            weight,
                        )?,
                    ))
                })
                .collect::<Result<_>>()?;
        }
        let system = unmerged_system(
            &equations.iter().map(|atom| atom.0.poly.select(positions)).collect_vec(),
            ring,
            &Region::everything(space)?,
            space,
        )?;
        let numbered = system
            .iter()
            .enumerate()
            .map(|(value, case)| Case { region: case.region.clone(), value });
        let (outside, scale) =
            (Factored::and(outside.into_iter().cloned()), 1 << inequalities.len());
        let mut cases = vec![(outside.clone().negated(), Count::Finite(0))];
        for (segment, index) in space.propositions(numbered.collect())? {
            let segment = Factored::and([outside.clone(), self.factored(&segment, parameters)?]);
            let Some(hermite) = Hermite::new(&system[index].value, ring, space)? else {
                if !inequalities.is_empty() {
                    return Ok(None);
                }
                cases.push((segment, Count::Infinite));
                continue;
            };
            let mut sum = Piecewise::zero();
            for (coefficient, weight) in &weights {
                let form = hermite.form(weight)?;
                let minor = |size| {
                    determinant(
                        form[..size].iter().map(|row: &Vec<_>| row[..size].to_vec()).collect(),
                        &Integers,
                        self,
                    )
                    .map(|minor| minor.remap(self.width(), parameters))
                };
                let (minors, earlier): (Vec<_>, _) =
                    ((1..=form.len()).map(minor).try_collect()?, std::mem::take(&mut sum));
                self.signature(&minors, 1, 1)?.0.iter().for_each(|(value, condition)| {
                    sum.include(condition, coefficient * value, &earlier)
                });
            }
            let possible = sum.0.into_iter().filter(|(value, _)| *value >= 0 && value % scale == 0);
            cases.extend(possible.map(|(value, condition)| {
                (
                    Factored::and([segment.clone(), condition]),
                    Count::Finite((value / scale) as usize),
                )
            }));
        }
        let groups = cases
            .into_iter()
            .map(|(condition, count)| (count, condition))
            .into_group_map()
            .into_iter()
            .sorted_by_key(|group| group.0);
        groups
            .map(|(count, parts)| {
                Ok((self.simplified(&Factored::or(parts), &Knowledge::default())?, count))
            })
            .collect::<Result<_>>()
            .map(Some)
    }
}
