//! A partition of the free variables' space into cells, each with an outcome, that signs tell apart.
//!
//! Two cells with the same signs may differ in their outcome. Derivatives of the polynomials between them are then
//! added, which by Thom's lemma ends ([Bro99]). The finer cells take their outcomes from the coarser ones.

use std::hash::Hash;

use itertools::Itertools;

use super::ordinate::between;
use super::projection::{CadRequest, Tier};
use super::stack::{Address, Cylinders, SignedCell, Slice, Stack};
use crate::arith::Integers;
use crate::error::Result;
use crate::logic::{Proposition, Signs};
use crate::real::workspace::{Factor, Factored, Workspace};

/// The factors of the free levels, and for each cell that matters their signs and the outcome.
pub struct SignTable<T> {
    pub factors: Vec<Factor>,
    pub rows: Vec<(Vec<Signs>, T)>,
}

/// How the outcome of a cell is found.
pub struct Judge<'a, T> {
    /// The number of free levels.
    pub free: usize,
    /// Outside this, outcomes do not matter. The request's formula implies it.
    pub given: &'a Factored,
    /// The outcome wherever the request's formula fails.
    pub otherwise: T,
    /// Whether cells are lifted even where the outcome is already known. That shows more atoms to be needless.
    pub is_thorough: bool,
    pub outcome: &'a CellOutcome<'a, T>,
}

/// The outcome on a cell of the last free level, from the addressed formula. It may give one for lower cells too.
type CellOutcome<'a, T> = dyn Fn(&Cylinders, &Proposition<Address>, &SignedCell, &Workspace) -> Result<Option<T>>
    + Sync
    + 'a;

enum Cell<T> {
    /// Without an outcome it does not matter.
    Leaf(Option<T>),
    /// The cells of the stack, with their signs.
    Base(Stack, Vec<(Vec<Signs>, Cell<T>)>),
}

struct Traversal<'a, T> {
    cylinders: &'a Cylinders,
    judge: &'a Judge<'a, T>,
    formula: Proposition<Address>,
    given: Proposition<Address>,
    /// For each free level, which factors the coarser decomposition had.
    is_old: Vec<Vec<bool>>,
}

impl<T: Clone + Eq + Hash + Send + Sync> Traversal<'_, T> {
    fn cell(
        &self,
        place: &SignedCell,
        coarser: Option<&Cell<T>>,
        work: &Workspace,
    ) -> Result<Cell<T>> {
        let (level, judge) = (place.level(), self.judge);
        if place.value(&self.given) == Some(false) {
            return Ok(Cell::Leaf(None));
        } else if level == judge.free || !judge.is_thorough {
            let outcome = match coarser {
                Some(Cell::Leaf(outcome)) => return Ok(Cell::Leaf(outcome.clone())),
                Some(_) => None,
                None if place.value(&self.formula) == Some(false) => Some(judge.otherwise.clone()),
                None => (judge.outcome)(self.cylinders, &self.formula, place, work)?,
            };
            if outcome.is_some() {
                return Ok(Cell::Leaf(outcome));
            }
        }
        let stack = self.cylinders.stack(place, |_| true, work)?;
        let all = (0..self.cylinders.tiers[level].factors.len()).collect_vec();
        let is_old = |slice: &Slice| {
            slice
                .roots_of
                .iter()
                .any(|&factor| self.is_old.get(level).is_some_and(|old| old[factor]))
        };
        let child = |work: &Workspace, index: usize| {
            if level == 0 {
                work.progress(|| format!("lifting cell {index} of {}", stack.slices.len()));
            }
            let coarser = match coarser {
                Some(Cell::Base(old, cells)) if old.is_constrained == stack.is_constrained => {
                    let passed = stack.slices[..index].iter().filter(|slice| is_old(slice)).count();
                    Some(
                        &cells[if old.is_constrained {
                            index
                        } else {
                            2 * passed + usize::from(is_old(&stack.slices[index]))
                        }]
                        .1,
                    )
                }
                _ => None,
            };
            let mut lifted = self.cylinders.lifted(place, &stack, index, &all, work)?;
            let cell = self.cell(&lifted, coarser, work)?;
            Ok((lifted.signs.swap_remove(level), cell))
        };
        let indices = 0..stack.slices.len();
        let is_shared = level == 0 && self.cylinders.tiers.len() > 2;
        let mut cells = if is_shared {
            work.map(indices, child)?
        } else {
            indices.map(|index| child(work, index)).try_collect()?
        };
        if let Some(constraint) =
            self.cylinders.tiers[level].constraint.as_ref().filter(|_| stack.is_constrained)
        {
            let mut off = place.clone();
            off.signs.push(
                all.iter()
                    .map(
                        |factor| {
                            if constraint.contains(factor) { Signs::NONZERO } else { Signs::ANY }
                        },
                    )
                    .collect(),
            );
            let outcome = (off.value(&self.given) != Some(false)).then(|| judge.otherwise.clone());
            cells.push((off.signs.swap_remove(level), Cell::Leaf(outcome)));
        }
        Ok(Cell::Base(stack, cells))
    }

    /// Adds factors that part any of these cells of one level, which have the same signs, if their outcomes differ. Each
    /// comes with its indices in the stacks from the `root` up.
    fn separate(
        &self,
        root: &Cell<T>,
        alike: Vec<(Vec<usize>, &Cell<T>)>,
        found: &mut Vec<Factor>,
        work: &Workspace,
    ) -> Result<()> {
        if let Some((path, outcome)) = alike.iter().find_map(|(path, cell)| {
            if let Cell::Leaf(Some(outcome)) = cell { Some((path, outcome)) } else { None }
        }) {
            for (other, _) in alike
                .iter()
                .filter(|(_, cell)| cell.leaves().iter().any(|leaf| leaf.1 != outcome))
                .take(1)
            {
                found.extend(self.separator(root, [path, other], work)?);
            }
            return Ok(());
        }
        let children = alike.iter().flat_map(|(path, cell)| {
            cell.children()
                .iter()
                .enumerate()
                .map(move |(index, (signs, cell))| (signs, ([&path[..], &[index]].concat(), cell)))
        });
        for (_, group) in children
            .into_group_map()
            .into_iter()
            .sorted_by_key(|pair| pair.0)
            .filter(|pair| pair.1.len() > 1 || !pair.1[0].1.children().is_empty())
        {
            self.separate(root, group, found, work)?;
        }
        Ok(())
    }

    fn separator(
        &self,
        root: &Cell<T>,
        paths: [&[usize]; 2],
        work: &Workspace,
    ) -> Result<Vec<Factor>> {
        let level = paths[0].iter().zip(paths[1]).take_while(|(a, b)| a == b).count();
        let Cell::Base(stack, _) =
            paths[0][..level].iter().fold(root, |cell, &index| &cell.children()[index].1)
        else {
            unreachable!("paths part in a stack")
        };
        let (tier, [low, high]) = (
            &self.cylinders.tiers[level],
            itertools::sorted(paths.map(|path| path[level])).collect_array().unwrap_or_default(),
        );
        let sections = stack.slices[low..=high]
            .iter()
            .filter(|slice| !slice.roots_of.is_empty())
            .collect_vec();
        let factors_of = |f: &crate::poly::Generator| {
            work.factors(f).map(|powers| {
                powers
                    .factors
                    .iter()
                    .map(|pair| pair.0.clone())
                    .filter(|f| f.holds(tier.variable))
                    .collect_vec()
            })
        };
        if level == 0 {
            let gaps: Vec<_> = sections
                .windows(2)
                .map(|pair| between([Some(&pair[0].value), Some(&pair[1].value)], work))
                .try_collect()?;
            let simplest = gaps
                .into_iter()
                .min_by_key(|q| q.numer().abs() + q.denom())
                .expect("signs recur only beyond two roots");
            return factors_of(&work.difference(tier.variable, &simplest));
        }
        let stand_in = |&place: &usize| {
            stack
                .residues
                .iter()
                .find(|residue| residue.0 == place)
                .map_or(&tier.factors[place].poly, |residue| &residue.1)
        };
        let mut generation: Vec<_> = sections
            .iter()
            .flat_map(|slice| &slice.roots_of)
            .map(|place| factors_of(stand_in(place)))
            .flatten_ok()
            .try_collect()?;
        while !generation.is_empty() {
            if let Some(new) = generation.iter().filter(|f| !tier.factors.contains(f)).min() {
                return Ok(vec![new.clone()]);
            }
            generation = generation
                .iter()
                .unique()
                .map(|f| factors_of(&f.poly.derivative(tier.variable, &Integers)))
                .flatten_ok()
                .try_collect()?;
        }
        unreachable!("a family that is closed under derivatives parts all cells of a stack")
    }
}

impl<T> Cell<T> {
    fn children(&self) -> &[(Vec<Signs>, Self)] {
        if let Self::Base(_, cells) = self { cells } else { &[] }
    }

    /// The signs from the next level on, and the outcome, of each leaf that matters.
    fn leaves(&self) -> Vec<(Vec<Signs>, &T)> {
        match self {
            Self::Leaf(outcome) => outcome.iter().map(|outcome| (Vec::new(), outcome)).collect(),
            Self::Base(_, cells) => cells
                .iter()
                .flat_map(|(signs, cell)| {
                    cell.leaves()
                        .into_iter()
                        .map(move |(rest, outcome)| ([&signs[..], &rest].concat(), outcome))
                })
                .collect(),
        }
    }
}

impl Cylinders {
    /// Whether on so many levels each stack is one of the `old` decomposition, with the roots of further factors.
    fn refines(&self, old: &Self, levels: usize) -> bool {
        let constraint = |tier: &Tier| {
            tier.constraint.iter().flatten().map(|&place| tier.factors[place].clone()).collect_vec()
        };
        let has_all = |(new, old): (&Tier, &Tier)| {
            constraint(new) == constraint(old)
                && old.factors.iter().all(|f| new.factors.binary_search(f).is_ok())
        };
        self.needs_orders == old.needs_orders
            && self.tiers.iter().zip(&old.tiers).take(levels).all(has_all)
    }
}

impl Workspace {
    /// A table in which rows with different outcomes differ in some sign.
    pub fn partition<T: Clone + Eq + Hash + Send + Sync>(
        &self,
        mut request: CadRequest,
        judge: &Judge<T>,
    ) -> Result<SignTable<T>> {
        let mut coarser: Option<(Cylinders, Cell<T>)> = None;
        loop {
            let (cylinders, root, separators) = self.decomposed(&request, |cylinders| {
                let coarser =
                    coarser.as_ref().filter(|(old, _)| cylinders.refines(old, judge.free));
                let tiers =
                    coarser.iter().flat_map(|(old, _)| old.tiers.iter().zip(&cylinders.tiers));
                let is_old = tiers
                    .map(|(old, new)| {
                        new.factors.iter().map(|f| old.factors.binary_search(f).is_ok()).collect()
                    })
                    .collect();
                let survey = Traversal {
                    cylinders,
                    judge,
                    formula: cylinders.addressed(request.formula)?,
                    given: cylinders.addressed(judge.given)?,
                    is_old,
                };
                let (root, mut separators) = (
                    survey.cell(&SignedCell::default(), coarser.map(|pair| &pair.1), self)?,
                    Vec::new(),
                );
                survey.separate(&root, vec![(Vec::new(), &root)], &mut separators, self)?;
                Ok((cylinders.clone(), root, separators))
            })?;
            if separators.is_empty() {
                let factors = cylinders.tiers[..judge.free]
                    .iter()
                    .flat_map(|tier| tier.factors.clone())
                    .collect_vec();
                let row = |(signs, outcome): (Vec<Signs>, &T)| {
                    (
                        signs.into_iter().pad_using(factors.len(), |_| Signs::ANY).collect(),
                        outcome.clone(),
                    )
                };
                return Ok(SignTable {
                    rows: root.leaves().into_iter().map(row).unique().collect(),
                    factors,
                });
            }
            request.others.extend(separators);
            request.blocks = cylinders.tiers.iter().map(|tier| vec![tier.variable]).collect();
            coarser = Some((cylinders, root));
        }
    }
}
