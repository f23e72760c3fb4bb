//! The greatest lower bound of a rational function under conditions, and the points that attain it.
//!
//! The bound is the end of the values t that the function falls below somewhere, which elimination gives. If it is
//! surely attained, it is also the least value at a critical point of a stratum (Fritz John's condition), and those
//! are mostly finitely many. The two ways take turns.

use itertools::Itertools;

use super::cad::{Ordinate, Sample, between};
use super::simplify::Knowledge;
use super::workspace::{Factor, Factored, Workspace};
use crate::arith::Integers;
use crate::error::Result;
use crate::factor::determinant;
use crate::logic::Signs;
use crate::poly::Generator;
use crate::roots::AlgebraicNumber;
use crate::solve::Solution;

/// Beyond so many, minors are left out and strata are not split. That only keeps more points.
const MOST_MINORS: usize = 130;
const MOST_STRATA: usize = 1000;

/// The outcome of a minimisation.
pub enum Infimum {
    Infeasible,
    Unbounded,
    /// With all points that attain it, or some on each component of those if they are infinitely many.
    Value(AlgebraicNumber, Vec<Solution>),
}

/// A function to be minimised where a formula holds.
pub struct Objective<'a> {
    pub numerator: &'a Generator,
    pub denominator: &'a Generator,
    /// The formula implies that the denominator does not vanish.
    pub formula: &'a Factored,
    pub variables: &'a [usize],
    /// A further variable, for the value.
    pub level: usize,
}

impl Workspace {
    /// The formula that the function less its level has these `signs`.
    fn versus_level(&self, objective: &Objective, signs: Signs) -> Result<Factored> {
        let gap = objective
            .numerator
            .sub(&objective.denominator.mul_power(objective.level, 1)?, &Integers);
        self.atom(
            &if signs.is_ordered() { self.mul(&gap, objective.denominator)? } else { gap },
            signs,
        )
    }

    /// Disjoint parts of a `stratum`, on which the `active` polynomials vanish, that hold all local extremes.
    fn critical_strata(
        &self,
        objective: &Objective,
        stratum: &Factored,
        active: Vec<Factor>,
        undecided: &[Factor],
        found: &mut Vec<Factored>,
    ) -> Result<()> {
        let (variables, simple) =
            (objective.variables, self.simplified(stratum, &Knowledge::default())?);
        if simple.truth() == Some(false) {
            return Ok(());
        } else if active.len() >= variables.len() || found.len() > MOST_STRATA {
            found.push(simple);
        } else if let Some((next, later)) = undecided.split_first() {
            let with =
                |signs| Factored::and([stratum.clone(), Factored::Atom(next.clone(), signs)]);
            self.critical_strata(
                objective,
                &with(Signs::ZERO),
                active.iter().chain([next]).cloned().collect(),
                later,
                found,
            )?;
            self.critical_strata(objective, &with(Signs::NONZERO), active, later, found)?;
        } else {
            let (p, q) = (objective.numerator, objective.denominator);
            let slope = |&v: &usize| {
                Ok(self
                    .mul(&p.derivative(v, &Integers), q)?
                    .sub(&self.mul(p, &q.derivative(v, &Integers))?, &Integers))
            };
            let column = |v: &usize| {
                Ok(active
                    .iter()
                    .map(|g| g.poly.derivative(*v, &Integers))
                    .chain([slope(v)?])
                    .collect_vec())
            };
            let columns = variables.iter().map(column).collect::<Result<Vec<_>>>()?;
            let minors = columns
                .into_iter()
                .combinations(active.len() + 1)
                .take(MOST_MINORS)
                .map(|rows| self.atom(&determinant(rows, &Integers, self)?, Signs::ZERO));
            found.push(Factored::and([
                simple,
                minors.process_results(|minors| Factored::and(minors))?,
            ]));
        }
        Ok(())
    }

    /// Whether the feasible set is closed, and it is bounded or the function's highest terms are positive but at 0.
    fn attains_infimum(&self, objective: &Objective) -> Result<bool> {
        let Objective { numerator, formula, variables, .. } = *objective;
        if formula.atoms().any(|atom| atom.1.is_strict()) {
            return Ok(false);
        }
        let mut is_bounded = true;
        for &v in variables {
            let values = self.projected_on(v, formula)?;
            let far =
                |side: usize| self.ends_of(&values, v, side).map(|end| matches!(end, Some(None)));
            is_bounded = !far(0)? && !far(1)?;
            if !is_bounded {
                break;
            }
        }
        if is_bounded || !objective.denominator.is_constant() {
            return Ok(is_bounded);
        }
        let highest = numerator.filter(|monomial| {
            monomial.iter().map(|&e| u64::from(e)).sum::<u64>() == numerator.total_degree()
        });
        let elsewhere: Vec<_> = variables
            .iter()
            .map(|&v| self.atom(&self.ring.variable(v), Signs::NONZERO))
            .try_collect()?;
        let is_low = self.atom(&self.mul(&highest, objective.denominator)?, Signs::NONPOSITIVE)?;
        Ok(!numerator.is_constant()
            && !self.is_satisfiable(&Factored::and([is_low, Factored::or(elsewhere)]))?)
    }

    /// The lower (0) or upper (1) end of the solutions of a formula in one variable: none if there are none, and else
    /// the number unless it is infinite.
    fn ends_of(
        &self,
        formula: &Factored,
        variable: usize,
        side: usize,
    ) -> Result<Option<Option<AlgebraicNumber>>> {
        let roots = formula
            .atoms()
            .map(|atom| atom.0)
            .unique()
            .map(|f| AlgebraicNumber::roots_of(&f.poly, true, self));
        let mut roots =
            AlgebraicNumber::sorted(roots.flatten_ok().try_collect()?, |root| root, self)?;
        let holds_at = |value| {
            self.decided_at(&Sample::default().with(variable, value), formula, &[])
                .map(|value| value.truth() == Some(true))
        };
        if side == 1 {
            roots.reverse();
        }
        for (end, next) in
            [None].into_iter().chain(roots.iter().map(Some)).chain([None]).tuple_windows()
        {
            let mut ends = [end, next].map(|end| end.cloned().map(Ordinate::from));
            let is_in = ends[0].clone().map_or(Ok(false), holds_at)?;
            ends.rotate_left(side);
            if is_in
                || holds_at(Ordinate::Rational(between(
                    ends.each_ref().map(Option::as_ref),
                    self,
                )?))?
            {
                return Ok(Some(end.cloned()));
            }
        }
        Ok(None)
    }

    pub fn infimum(&self, objective: &Objective) -> Result<Infimum> {
        let Objective { formula, variables, level, .. } = *objective;
        let always = formula.equations().cloned().collect_vec();
        let undecided = formula
            .atoms()
            .filter(|atom| !atom.1.is_strict() && !always.contains(atom.0))
            .map(|atom| atom.0.clone())
            .unique()
            .collect_vec();
        let strata = |work: &Self| {
            let mut strata = Vec::new();
            work.critical_strata(objective, formula, always.clone(), &undecided, &mut strata)
                .map(|()| strata)
        };
        let below = |work: &Self| {
            work.projected_on(
                level,
                &Factored::and([formula.clone(), work.versus_level(objective, Signs::NEGATIVE)?]),
            )
        };
        let attained = |work: &Self| {
            let candidates = if work.attains_infimum(objective)? {
                Factored::or(strata(work)?)
            } else {
                formula.clone()
            };
            let is_level = work.versus_level(objective, Signs::ZERO)?;
            let values = candidates.disjuncts().iter().map(|part| {
                work.projected_on(level, &Factored::and([part.clone(), is_level.clone()]))
            });
            values.process_results(|values| Factored::or(values))
        };
        let levels = self.race(vec![(1, Box::new(below)), (2, Box::new(attained))])?;
        let value = match self.ends_of(&levels, level, 0)? {
            None => return Ok(Infimum::Infeasible),
            Some(None) => return Ok(Infimum::Unbounded),
            Some(Some(value)) => value,
        };
        let (pin, all) =
            (&self.pinned(level, &value.clone().into())?, &[variables, &[level]].concat());
        let optimal = &Factored::and([
            formula.clone(),
            self.versus_level(objective, Signs::ZERO)?,
            pin.clone(),
        ]);
        let among = |formulas: &[Factored], work: &Self| {
            let points = formulas.iter().map(|part| {
                work.isolated_points(
                    &Factored::and([part.clone(), optimal.clone()]),
                    all,
                    variables,
                )
            });
            points
                .process_results(|points| points.collect::<Option<Vec<_>>>())?
                .map_or_else(|| work.sample_points(optimal, all), |points| Ok(points.concat()))
        };
        let by_strata = |work: &Self| among(&strata(work)?, work);
        Ok(Infimum::Value(
            value,
            self.race(vec![
                (2, Box::new(by_strata)),
                (1, Box::new(|work| among(&[Factored::TRUE], work))),
            ])?,
        ))
    }
}
