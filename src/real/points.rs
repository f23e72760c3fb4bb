//! Real solutions of a formula: one of them, or some on each connected component.

use itertools::Itertools;

use super::cad::{Ordinate, Sample};
use super::simplify::Knowledge;
use super::workspace::{Factored, Workspace, variables_of};
use crate::arith::{Integers, Rational};
use crate::error::Result;
use crate::logic::{Quantifier, Signs};
use crate::poly::MonomialOrder;
use crate::solve::{Solution, solutions};

/// Up to so many samples, those that a segment joins to an earlier one are dropped.
const MOST_JOINED: usize = 200;

impl Workspace {
    /// The values of these `variables`, of which the sample has all.
    pub(super) fn as_solution(&self, sample: &Sample, variables: &[usize]) -> Result<Solution> {
        let ring = &self.ring.with_order(MonomialOrder::grevlex(variables.len()));
        let equations = sample
            .0
            .iter()
            .map(|(v, value)| (*v, value.polynomial(*v, self.width())))
            .collect_vec();
        let mut ideal = self
            .ideals(ring)
            .ideal(&equations.iter().map(|pair| pair.1.select(variables)).collect_vec())?;
        for lead in equations
            .iter()
            .map(|(v, f)| f.leading_coefficient_in(*v))
            .filter(|lead| !lead.is_constant())
        {
            ideal = ideal.saturation_by(&lead.select(variables))?;
        }
        let mut points = solutions(self.ideals(ring), ideal.basis(), true)?;
        let balls = |bits| {
            variables
                .iter()
                .filter_map(|&v| sample.value_of(v))
                .map(|value| value.ball(bits, self))
                .collect()
        };
        Ok(points.swap_remove(Solution::place_of(balls, &points, self)?))
    }

    /// The formula for the values of one variable at which the `formula` has a solution.
    pub(super) fn projected_on(&self, variable: usize, formula: &Factored) -> Result<Factored> {
        let others = variables_of([formula]).into_iter().filter(|&v| v != variable).collect();
        self.eliminated(
            &formula.clone().quantified(Quantifier::Exists, others),
            &Knowledge::default(),
        )
    }

    pub(super) fn is_satisfiable(&self, formula: &Factored) -> Result<bool> {
        let sentence = formula.clone().quantified(Quantifier::Exists, variables_of([formula]));
        Ok(self.eliminated(&sentence, &Knowledge::default())?.truth() == Some(true))
    }

    /// A solution in these `variables`, which is rational if the solutions form an open set.
    pub fn one_point(&self, formula: &Factored, variables: &[usize]) -> Result<Option<Solution>> {
        let (known, mut pins) = (&Knowledge::default(), Factored::TRUE);
        let (mut open, mut formula) = (variables.to_vec(), self.simplified(formula, known)?);
        loop {
            if let Some(points) =
                self.finite_points(&Factored::and([formula.clone(), pins.clone()]), variables)?
            {
                return Ok(points.into_iter().min_by_key(|point| point.degree()));
            }
            let (own, open_ones) = (&formula, &open[..]);
            let complete = move |work: &Self| {
                if open_ones.len() == variables.len() && !work.is_satisfiable(own)? {
                    return Ok(None);
                }
                let values =
                    work.cell_samples(&work.projected_on(open_ones[0], own)?, &open_ones[..1])?;
                Ok(values.into_iter().map(|pair| pair.0).next())
            };
            let Some(values) = self.race(vec![
                (1, Box::new(complete)),
                (1, Box::new(move |work| work.guessed_values(open_ones, own).map(Some))),
            ])?
            else {
                return Ok(None);
            };
            for (v, value) in values.0 {
                pins = Factored::and([pins, self.pinned(v, &value)?]);
                formula = self.simplified(&Factored::and([formula, pins.clone()]), known)?;
                open.retain(|&other| other != v);
            }
        }
    }

    /// Whether the formula holds on the whole segment between two rational points.
    fn joins(&self, formula: &Factored, ends: [&Sample; 2]) -> Result<bool> {
        let (t, mut lines) = (ends[0].0[0].0, Vec::new());
        for (v, start) in &ends[0].0 {
            let (Ordinate::Rational(start), Some(Ordinate::Rational(end))) =
                (start, ends[1].value_of(*v))
            else {
                return Ok(false);
            };
            let (step, scale) = (end - start, start.denom() * end.denom());
            let [slope, offset] = [&step, start].map(|q| self.number((q * &scale).to_integer()));
            lines.push((*v, [slope.mul_power(t, 1)?.add(&offset, &Integers), self.number(scale)]));
        }
        let along = formula.map_atoms(&mut |f, signs| {
            self.atom(
                &lines.iter().try_fold(f.poly.clone(), |f, (v, line)| {
                    f.substitute_quotient(*v, line, self)
                })?,
                signs,
            )
        })?;
        let [above, below] = [(0, Signs::POSITIVE), (1, Signs::NEGATIVE)].map(|(end, signs)| {
            self.atom(&self.difference(t, &Rational::from_integer(end.into())), signs)
        });
        Ok(!self.is_satisfiable(&Factored::and([above?, below?, along.negated()]))?)
    }

    /// At least one solution on each connected component. They are rational if the solutions form an open set.
    pub fn sample_points(&self, formula: &Factored, variables: &[usize]) -> Result<Vec<Solution>> {
        let formula = &self.simplified(formula, &Knowledge::default())?;
        let (samples, mut kept) = (self.cell_samples(formula, variables)?, Vec::<&Sample>::new());
        for (sample, _) in &samples {
            let earlier = kept
                .iter()
                .filter(|_| samples.len() <= MOST_JOINED)
                .map(|other| self.joins(formula, [other, sample]));
            if !earlier.process_results(|mut joined| joined.contains(&true))? {
                kept.push(sample);
            }
        }
        kept.into_iter().map(|sample| self.as_solution(sample, variables)).collect()
    }

    /// The values of these `variables` at all solutions, if those are finitely many. The `open` ones are fixed in turn.
    pub(super) fn isolated_points(
        &self,
        formula: &Factored,
        variables: &[usize],
        open: &[usize],
    ) -> Result<Option<Vec<Solution>>> {
        let (Some((&v, later)), None) =
            (open.split_first(), self.finite_points(formula, variables)?)
        else {
            return self.finite_points(formula, variables);
        };
        let mut points = Vec::new();
        for (sample, dimension) in self.cell_samples(&self.projected_on(v, formula)?, &[v])? {
            let narrower = Factored::and([formula.clone(), self.pinned(v, &sample.0[0].1)?]);
            let Some(more) = (dimension == 0)
                .then(|| self.isolated_points(&narrower, variables, later))
                .transpose()?
                .flatten()
            else {
                return Ok(None);
            };
            points.extend(more);
        }
        Ok(Some(points))
    }
}
