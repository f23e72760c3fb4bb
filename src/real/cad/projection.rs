//! The polynomials of a cylindrical decomposition, level by level, and the choice of the variables' order.
//!
//! The projection is Lazard's: leading and trailing coefficients, discriminants and resultants ([MPP19]). A trailing
//! coefficient is left out where the polynomial can vanish on no whole line ([BM20]).
//!
//! Where the formula implies an equation, only its sections matter, so only resultants with it are taken ([McC01]). That
//! is right unless a polynomial vanishes on a cylinder, which the lifting checks.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::error::Result;
use crate::logic::Signs;
use crate::real::workspace::{Factor, Factored, Workspace};

/// Which equations of a formula are used to shorten the projection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constraints {
    AllLevels,
    TopLevel,
    None,
}

/// What is asked of a decomposition.
pub struct CadRequest<'a> {
    /// Only the cells on which this holds matter.
    pub formula: &'a Factored,
    /// The order within each block is free. The lowest block comes first. Any other variable has a fixed value.
    pub blocks: Vec<Vec<usize>>,
    /// Further polynomials that must have one sign on each cell.
    pub others: Vec<Factor>,
    /// Whether only open cells matter.
    pub is_open: bool,
}

/// The polynomials whose last variable is one and the same.
#[derive(Clone)]
pub struct Tier {
    pub variable: usize,
    /// The factors of this level, the simplest first.
    pub factors: Vec<Factor>,
    /// For each factor, whether it descends from weak inequalities and equations alone. Only at the roots of those
    /// can a witness be isolated ([Str00]).
    pub is_closed: Vec<bool>,
    /// The places of some factors of which one vanishes wherever the formula holds.
    pub constraint: Option<Vec<usize>>,
    /// Whether the constraint has shortened the projection.
    pub is_reduced: bool,
}

/// The factors that wait for their level, each with whether it is closed.
type Pool = BTreeMap<Factor, bool>;

impl Tier {
    fn taken_from(pool: &mut Pool, variable: usize) -> Self {
        let (own, rest): (Pool, Pool) =
            std::mem::take(pool).into_iter().partition(|(f, _)| f.holds(variable));
        let (factors, is_closed) = own.into_iter().unzip();
        *pool = rest;
        Self { variable, factors, is_closed, constraint: None, is_reduced: false }
    }
}

/// Sets of factors of which one vanishes wherever the formula holds.
fn implied_equations(formula: &Factored) -> Vec<Vec<Factor>> {
    let simplest = |branch: &Factored| branch.equations().min().cloned();
    formula
        .conjuncts()
        .iter()
        .filter_map(|part| part.disjuncts().iter().map(simplest).collect())
        .collect()
}

/// The simplest of the `equations` all of whose factors hold the variable.
fn constraint_on(variable: usize, equations: &[Vec<Factor>]) -> Option<&Vec<Factor>> {
    let size = |equation: &&Vec<Factor>| {
        equation
            .iter()
            .map(|f| (f.degrees[variable] as usize, f.poly.len()))
            .fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
    };
    equations
        .iter()
        .filter(|equation| !equation.is_empty() && equation.iter().all(|f| f.holds(variable)))
        .min_by_key(size)
}

/// Roughly the sum of the degrees of the projection along `variable`.
fn projected_size(variable: usize, pool: &Pool, equations: &[Vec<Factor>]) -> u64 {
    let own = pool.keys().filter(|f| f.holds(variable)).collect_vec();
    let sums = |factors: &mut dyn Iterator<Item = &Factor>| {
        factors.fold([0, 0], |[d, t], f| [d + u64::from(f.degrees[variable]), t + f.total_degree])
    };
    let [degree, total] = sums(&mut own.iter().copied());
    let [first_degree, first_total] = constraint_on(variable, equations)
        .map_or([degree, total], |equation| sums(&mut equation.iter()));
    let coefficients: u64 =
        own.iter().map(|f| f.poly.leading_coefficient_in(variable).total_degree()).sum();
    first_degree * total + first_total * degree - first_degree * degree + coefficients
}

impl Workspace {
    /// The levels of a decomposition, from the lowest up.
    pub fn projection(&self, request: &CadRequest, constraints: Constraints) -> Result<Vec<Tier>> {
        let mut pool: Pool = request.others.iter().map(|f| (f.clone(), true)).collect();
        for (f, signs) in request.formula.atoms() {
            *pool.entry(f.clone()).or_default() |= !signs.is_strict();
        }
        let nonzero = |f: &Factor| {
            request
                .formula
                .conjuncts()
                .iter()
                .filter_map(Factored::as_atom)
                .any(|(g, signs)| g == f && !signs.meets(Signs::ZERO))
        };
        let mut equations = if constraints == Constraints::None {
            Vec::new()
        } else {
            implied_equations(request.formula)
        };
        let (mut blocks, mut tiers) = (request.blocks.clone(), Vec::<Tier>::new());
        while let Some(block) = blocks.iter_mut().rfind(|block| !block.is_empty()) {
            let is_pinned = |v: usize, equations: &[Vec<Factor>]| {
                equations.iter().any(|equation| equation.iter().all(|f| f.variables == [v]))
            };
            let cost = |v: usize| {
                (
                    is_pinned(v, &equations),
                    projected_size(v, &pool, &equations),
                    std::cmp::Reverse(v),
                )
            };
            let variable =
                block.remove(block.iter().copied().position_min_by_key(cost).unwrap_or(0));
            let mut tier = Tier::taken_from(&mut pool, variable);
            let chosen = constraint_on(variable, &equations).cloned();
            let lower = blocks.concat();
            let over_points = lower.iter().all(|&v| is_pinned(v, &equations));
            let is_used = over_points || tiers.is_empty() || constraints == Constraints::AllLevels;
            tier.constraint = chosen.as_ref().filter(|_| is_used).and_then(|equation| {
                equation.iter().map(|f| tier.factors.binary_search(f).ok()).collect()
            });
            tier.is_reduced = tier.constraint.is_some() && !over_points;
            if !over_points {
                self.progress(|| {
                    format!(
                        "projecting {} polynomials in {} variables",
                        tier.factors.len(),
                        lower.len() + 1
                    )
                });
                self.project(&tier, tiers.is_empty(), request.is_open, &mut pool)?;
            }
            let (own, mut rest): (Vec<_>, Vec<_>) = equations
                .into_iter()
                .partition(|equation| equation.iter().any(|f| f.holds(variable)));
            if let Some(chosen) = chosen.filter(|_| tier.is_reduced) {
                for other in own
                    .iter()
                    .filter(|other| other.iter().all(|f| !chosen.contains(f) && f.holds(variable)))
                {
                    let resultants: Vec<_> = chosen
                        .iter()
                        .cartesian_product(other)
                        .map(|(f, g)| self.resultant(f, g, variable))
                        .try_collect()?;
                    rest.push(
                        resultants
                            .iter()
                            .flat_map(|r| &r.factors)
                            .map(|pair| pair.0.clone())
                            .filter(|f| !nonzero(f))
                            .unique()
                            .collect(),
                    );
                }
            }
            equations = rest;
            tiers.push(tier);
        }
        tiers.reverse();
        Ok(tiers)
    }

    /// The factors in the `parameters` over whose cells the formula's own are cylinders, in whatever order those are taken.
    pub fn shadow(
        &self,
        formula: &Factored,
        parameters: &[usize],
        unknowns: &[usize],
    ) -> Result<Vec<Factor>> {
        let mut pool: Pool = formula.atoms().map(|atom| (atom.0.clone(), true)).collect();
        let mut left = unknowns.to_vec();
        while let Some(place) = left.iter().position_min_by_key(|v| projected_size(*v, &pool, &[]))
        {
            let tier = Tier::taken_from(&mut pool, left.remove(place));
            self.project(&tier, false, false, &mut pool)?;
        }
        debug_assert!(pool.keys().all(|f| f.variables.iter().all(|v| parameters.contains(v))));
        Ok(pool.into_keys().collect())
    }

    fn project(&self, tier: &Tier, is_top: bool, is_open: bool, pool: &mut Pool) -> Result<()> {
        let (v, all) = (tier.variable, (0..tier.factors.len()).collect_vec());
        let leading = tier.constraint.as_ref().unwrap_or(&all);
        // Below the top, the orders of the other factors must be constant on the sections too, and not only their signs.
        let whole = if is_top { leading } else { &all };
        let pairs = all
            .iter()
            .array_combinations()
            .filter(|[i, j]| leading.contains(i) || leading.contains(j))
            .map(|[&i, &j]| (i, j));
        let pairs = pairs
            .chain(whole.iter().filter(|&&i| tier.factors[i].degrees[v] > 1).map(|&i| (i, i)))
            .collect_vec();
        let mut images = Vec::new();
        for &(i, j) in &pairs {
            images.push((
                self.resultant(&tier.factors[i], &tier.factors[j], v)?,
                tier.is_closed[i] && tier.is_closed[j],
            ));
        }
        for &i in whole {
            let coefficients = tier.factors[i]
                .poly
                .coefficients_in(v)
                .into_iter()
                .sorted_by_key(|pair| pair.0)
                .map(|pair| pair.1)
                .collect_vec();
            images.push((self.factors(&coefficients[coefficients.len() - 1])?, tier.is_closed[i]));
            if !is_open
                && tier.factors[i].variables.len() > 2
                && !coefficients.iter().any(|c| c.is_constant())
            {
                images.push((self.factors(&coefficients[0])?, tier.is_closed[i]));
            }
        }
        for (image, is_closed) in images {
            for (f, _) in &image.factors {
                *pool.entry(f.clone()).or_default() |= is_closed;
            }
        }
        Ok(())
    }
}
