//! The cells over one cell: the roots of a level's polynomials, and the intervals between them.

use std::cmp::Ordering;

use itertools::Itertools;

use super::ordinate::{Ordinate, between};
use super::projection::{CadRequest, Constraints, Tier};
use super::sample::Sample;
use crate::arith::Integers;
use crate::error::{Error, Result};
use crate::logic::{Proposition, Signs};
use crate::poly::Generator;
use crate::real::workspace::{Factored, Workspace};

/// A factor, by its level and its place there.
pub type Address = (usize, usize);

/// The projection of a formula.
#[derive(Clone)]
pub struct Cylinders {
    pub tiers: Vec<Tier>,
    /// Whether the lifting rests on the orders of the polynomials, and not on Lazard's valuations.
    pub needs_orders: bool,
}

/// A cell of some level.
#[derive(Clone, Default)]
pub struct SignedCell {
    pub sample: Sample,
    /// For each level so far, the signs that each factor can have.
    pub signs: Vec<Vec<Signs>>,
    pub dimension: usize,
}

/// A cell within its stack.
#[derive(Clone)]
pub struct Slice {
    pub value: Ordinate,
    /// The places of the factors whose root it is. A sector has none.
    pub roots_of: Vec<usize>,
}

/// The cells over one cell, in ascending order. Under a constraint there are only sections.
pub struct Stack {
    pub slices: Vec<Slice>,
    /// What stands in for each factor that vanishes on the whole cylinder.
    pub residues: Vec<(usize, Generator)>,
    pub is_constrained: bool,
}

impl SignedCell {
    pub fn level(&self) -> usize {
        self.signs.len()
    }

    pub fn value(&self, formula: &Proposition<Address>) -> Option<bool> {
        formula.value(&|&(level, place)| {
            self.signs.get(level).map_or(Signs::ANY, |signs| signs[place])
        })
    }

    /// The formula without the parts that are decided here.
    pub fn rest_of(&self, formula: &Proposition<Address>) -> Result<Proposition<Address>> {
        formula.map_atoms(&mut |&address, signs| {
            Ok(self
                .value(&Proposition::Atom(address, signs))
                .map_or(Proposition::Atom(address, signs), Proposition::constant))
        })
    }
}

impl Workspace {
    /// The result of `run` on the shortest projection that proves right.
    pub fn decomposed<T>(
        &self,
        request: &CadRequest,
        run: impl Fn(&Cylinders) -> Result<T>,
    ) -> Result<T> {
        let mut constraints = Constraints::AllLevels;
        loop {
            let tiers = self.projection(request, constraints)?;
            let needs_orders = tiers.iter().rev().skip(1).any(|tier| tier.is_reduced);
            match run(&Cylinders { tiers, needs_orders }) {
                Err(Error::Nullified) if constraints != Constraints::None => {
                    constraints =
                        if needs_orders { Constraints::TopLevel } else { Constraints::None }
                }
                outcome => return outcome,
            }
        }
    }
}

impl Cylinders {
    pub fn addressed(&self, formula: &Factored) -> Result<Proposition<Address>> {
        formula.map_atoms(&mut |f, signs| {
            let level = self
                .tiers
                .iter()
                .rposition(|tier| f.holds(tier.variable))
                .expect("each variable has a level");
            Ok(Proposition::Atom(
                (
                    level,
                    self.tiers[level].factors.binary_search(f).expect("each atom was projected"),
                ),
                signs,
            ))
        })
    }

    /// The cells over `base` for those factors of the next level that are `wanted`.
    pub fn stack(
        &self,
        base: &SignedCell,
        wanted: impl Fn(usize) -> bool,
        work: &Workspace,
    ) -> Result<Stack> {
        let tier = &self.tiers[base.level()];
        let (v, is_top) = (tier.variable, base.level() + 1 == self.tiers.len());
        let roots_of = |place: usize| {
            base.sample.roots(&tier.factors[place].poly, v, work).map(|roots| (place, roots))
        };
        let mut found: Vec<_> =
            tier.constraint.iter().flatten().map(|&place| roots_of(place)).try_collect()?;
        let is_constrained = tier.constraint.is_some() && found.iter().all(|pair| pair.1.is_some());
        if tier.constraint.is_some() && !is_constrained && base.dimension > 0 {
            return Err(Error::Nullified);
        } else if !is_constrained {
            found = (0..tier.factors.len())
                .filter(|&place| wanted(place))
                .map(roots_of)
                .try_collect()?;
        } else if self.needs_orders && !is_top && base.dimension > 0 {
            for f in &tier.factors {
                if base.sample.trimmed(f.poly.clone(), v, work)?.is_zero() {
                    return Err(Error::Nullified);
                }
            }
        }
        let (mut sections, mut residues) = (Vec::<Slice>::new(), Vec::new());
        for (place, mut roots) in found {
            if roots.is_none() {
                let residue = if is_top {
                    work.number(1)
                } else {
                    self.residue(&tier.factors[place].poly, base, work)?
                };
                roots = base.sample.roots(&residue, v, work)?;
                residues.push((place, residue));
            }
            for value in roots.into_iter().flatten() {
                let mut failure = Ok(());
                let order = |old: &Slice| {
                    base.sample.compare([&old.value, &value], v, work).unwrap_or_else(|error| {
                        failure = Err(error);
                        Ordering::Equal
                    })
                };
                let position = sections.binary_search_by(order);
                failure?;
                match position {
                    Ok(same) if value.complexity() < sections[same].value.complexity() => {
                        sections[same].value = value;
                        sections[same].roots_of.push(place);
                    }
                    Ok(same) => sections[same].roots_of.push(place),
                    Err(next) => sections.insert(next, Slice { value, roots_of: vec![place] }),
                }
            }
        }
        if is_constrained {
            return Ok(Stack { slices: sections, residues, is_constrained });
        }
        let ends = [None]
            .into_iter()
            .chain(sections.iter().map(|section| Some(&section.value)))
            .chain([None])
            .collect_vec();
        let sector = |pair: &[_]| {
            between([pair[0], pair[1]], work)
                .map(|q| Slice { value: Ordinate::Rational(q), roots_of: Vec::new() })
        };
        let sectors: Vec<_> = ends.windows(2).map(sector).try_collect()?;
        Ok(Stack {
            slices: sectors.into_iter().interleave(sections).collect(),
            residues,
            is_constrained,
        })
    }

    /// For `f` that vanishes on the cylinder over `base`, a derivative that does not. Off its roots, the order or the
    /// valuation of `f` is constant.
    fn residue(&self, f: &Generator, base: &SignedCell, work: &Workspace) -> Result<Generator> {
        let (fixed, mut f) = (base.sample.0.len(), f.clone());
        let variables = base
            .sample
            .0
            .iter()
            .map(|pair| pair.0)
            .chain([self.tiers[base.level()].variable])
            .collect_vec();
        // Whether a polynomial vanishes for all values of the variables beyond the first so many.
        let vanishes = |f: &Generator, count: usize| {
            let split = |parts: Vec<Generator>, v: &usize| {
                parts.iter().flat_map(|part| part.coefficients_in(*v)).map(|pair| pair.1).collect()
            };
            let coefficients = variables[count..].iter().fold(vec![f.clone()], split);
            coefficients
                .iter()
                .map(|c| base.sample.vanishes(c, work))
                .process_results(|mut zeros| zeros.all(|is_zero| is_zero))
        };
        if !self.needs_orders {
            for (level, &v) in variables[..fixed].iter().enumerate() {
                while vanishes(&f, level + 1)? {
                    f = f.derivative(v, &Integers);
                }
            }
            return Ok(f);
        } else if base.dimension > 0 {
            return Err(Error::Nullified);
        }
        let mut partials = vec![f];
        loop {
            partials = partials
                .iter()
                .cartesian_product(&variables[..fixed])
                .map(|(f, &v)| f.derivative(v, &Integers))
                .unique()
                .collect();
            for partial in &partials {
                if !vanishes(partial, fixed)? {
                    return Ok(partial.clone());
                }
            }
        }
    }

    /// One cell of a stack, with the signs of the `wanted` factors. Without a constraint, the stack has their roots.
    pub fn lifted(
        &self,
        base: &SignedCell,
        stack: &Stack,
        index: usize,
        wanted: &[usize],
        work: &Workspace,
    ) -> Result<SignedCell> {
        let (tier, slice) = (&self.tiers[base.level()], &stack.slices[index]);
        let sample = base.sample.with(tier.variable, slice.value.clone());
        // A factor that does not vanish on a section has its sign on the sector below, whose sample is rational.
        let is_section = !slice.roots_of.is_empty();
        let beside = (is_section && !stack.is_constrained)
            .then(|| base.sample.with(tier.variable, stack.slices[index - 1].value.clone()));
        let mut signs = vec![Signs::ANY; tier.factors.len()];
        for &place in wanted {
            signs[place] = match slice.roots_of.contains(&place)
                || stack.residues.iter().any(|residue| residue.0 == place)
            {
                true => Signs::ZERO,
                false => beside
                    .as_ref()
                    .unwrap_or(&sample)
                    .sign(&tier.factors[place].poly, stack.is_constrained, work)?
                    .into(),
            };
        }
        Ok(SignedCell {
            sample,
            signs: base.signs.iter().cloned().chain([signs]).collect(),
            dimension: base.dimension + usize::from(!is_section),
        })
    }
}
