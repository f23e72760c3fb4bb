//! What the ideal of a conjunction's equations tells: its components, and its points if they are finitely many.

use itertools::Itertools;

use crate::arith::Integers;
use crate::error::{Error, Result};
use crate::groebner::normal_forms;
use crate::ideal::Ideal;
use crate::logic::Signs;
use crate::poly::{Generator, MonomialOrder};
use crate::real::cad::{Ordinate, between};
use crate::real::workspace::{Factor, Factored, Workspace, variables_of};
use crate::roots::AlgebraicNumber;
use crate::solve::{Solution, solutions};

impl Workspace {
    /// Irreducible polynomials that vanish at no real point where the formula holds.
    fn nonzero_in(&self, formula: &Factored) -> Result<Vec<Generator>> {
        let mut nonzero = Vec::new();
        for part in formula.conjuncts() {
            let atoms: Option<Vec<_>> = part
                .disjuncts()
                .iter()
                .map(|atom| atom.as_atom().filter(|atom| atom.1.is_strict()))
                .collect();
            match atoms.as_deref() {
                Some([(f, _)]) => nonzero.push(f.poly.clone()),
                Some(several) if several.iter().all(|atom| atom.0.total_degree == 1) => {
                    let squares: Vec<_> =
                        several.iter().map(|(f, _)| self.mul(&f.poly, &f.poly)).try_collect()?;
                    let sum = squares
                        .iter()
                        .fold(self.number(0), |sum, square| sum.add(square, &Integers));
                    nonzero
                        .extend(self.factors(&sum)?.factors.iter().map(|pair| pair.0.poly.clone()));
                }
                _ => {}
            }
        }
        Ok(nonzero)
    }

    /// The real points in these `variables` at which the formula holds, if its equations have finitely many complex ones.
    pub fn finite_points(
        &self,
        formula: &Factored,
        variables: &[usize],
    ) -> Result<Option<Vec<Solution>>> {
        let equations = formula.equations().map(|f| f.poly.select(variables)).collect_vec();
        if equations.len() < variables.len() {
            return Ok(None);
        }
        let ring = &self.ring.with_order(MonomialOrder::grevlex(variables.len()));
        let candidates = match solutions(self.ideals(ring), &equations, true) {
            Err(Error::InfinitelyManySolutions { .. }) => return Ok(None),
            candidates => candidates?,
        };
        let mut points = Vec::new();
        for point in candidates {
            let sign = |f: &Factor| {
                if formula.equations().contains(f) {
                    Ok(Signs::ZERO)
                } else {
                    point.sign(&f.poly.select(variables), self).map(Signs::from)
                }
            };
            if formula
                .map_atoms(&mut |f, signs| Ok(Factored::constant(sign(f)?.meets(signs))))?
                .truth()
                == Some(true)
            {
                points.push(point);
            }
        }
        Ok(Some(points))
    }

    /// The formula that a variable has this value.
    pub fn pinned(&self, variable: usize, value: &Ordinate) -> Result<Factored> {
        let polynomial = value.polynomial(variable, self.width());
        let roots = AlgebraicNumber::sorted(
            AlgebraicNumber::roots_of(&polynomial, true, self)?,
            |root| root,
            self,
        )?;
        let mut atoms = vec![self.atom(&polynomial, Signs::ZERO)?];
        for (low, high) in roots.into_iter().map(Ordinate::Algebraic).tuple_windows() {
            let is_it = |root: &Ordinate| {
                crate::real::cad::Sample::default()
                    .compare([root, value], variable, self)
                    .map(|order| order.is_eq())
            };
            let signs = if is_it(&low)? {
                Signs::NEGATIVE
            } else if is_it(&high)? {
                Signs::POSITIVE
            } else {
                continue;
            };
            atoms.push(self.atom(
                &self.difference(variable, &between([Some(&low), Some(&high)], self)?),
                signs,
            )?);
        }
        Ok(Factored::and(atoms))
    }

    /// The projection of a conjunction whose equations have finitely many complex solutions.
    pub fn by_points(&self, bound: &[usize], formula: &Factored) -> Result<Option<Factored>> {
        let variables = variables_of([formula]);
        let Some(points) = self.finite_points(formula, &variables)? else { return Ok(None) };
        let described = |point: &Solution| {
            let free = variables.iter().enumerate().filter(|(_, v)| !bound.contains(v));
            free.map(|(place, &v)| {
                self.pinned(v, &point.number(place, self.ideals(&self.ring))?.into())
            })
            .process_results(|parts| Factored::and(parts))
        };
        points.iter().map(described).process_results(|parts| Some(Factored::or(parts)))
    }

    /// Formulas whose disjunction is the `matrix`, where `given` holds: one for each component of its equations that may matter.
    /// Each has the equations of its projection, and its other atoms are reduced where that shortens them.
    pub fn by_components(
        &self,
        bound: &[usize],
        matrix: &Factored,
        given: &Factored,
    ) -> Result<Vec<Factored>> {
        let whole = &Factored::and([matrix.clone(), given.clone()]);
        let (own, free): (Vec<_>, Vec<_>) =
            variables_of([whole]).into_iter().rev().partition(|v| bound.contains(v));
        let variables = &[&own[..], &free].concat();
        let ring = &self.ring.with_order(MonomialOrder::grevlex(variables.len()));
        let (equations, nonzero) = (
            whole.equations().map(|f| f.poly.select(variables)).collect_vec(),
            self.nonzero_in(whole)?.iter().map(|f| f.select(variables)).collect_vec(),
        );
        let highest = equations.iter().map(Generator::total_degree).max().unwrap_or(0);
        let branch = |prime: Ideal| {
            let mut members = Vec::new();
            if !free.is_empty() {
                members = self
                    .ideals(ring)
                    .eliminate(prime.basis(), &(0..own.len()).collect_vec())?
                    .into_basis();
            }
            let is_new = |g: &&Generator| g.total_degree() <= highest && !equations.contains(g);
            members.extend(
                prime
                    .basis()
                    .iter()
                    .filter(is_new)
                    .sorted_by_key(|g| (g.total_degree(), g.len()))
                    .take(equations.len())
                    .cloned(),
            );
            let factors = matrix.atoms().map(|atom| atom.0).unique().collect_vec();
            let forms = normal_forms(
                &factors.iter().map(|f| f.poly.select(variables)).collect_vec(),
                prime.basis(),
                ring,
                self,
            )?;
            let is_whole = self.ideals(ring).ideal(&[&equations[..], &members].concat())? == prime;
            if !is_whole {
                members.extend_from_slice(prime.basis());
            }
            let reduced = matrix.map_atoms(&mut |f, signs| {
                let (top, bottom) =
                    &forms[factors.iter().position(|&other| other == f).unwrap_or(0)];
                match top.len() < f.poly.len()
                    && top.total_degree() <= f.total_degree
                    && !matrix.equations().contains(f)
                {
                    true => self.atom(
                        &top.scale(&bottom.coefficients()[0], &Integers)
                            .remap(self.width(), variables),
                        signs,
                    ),
                    false => Ok(Factored::Atom(f.clone(), signs)),
                }
            })?;
            let added: Vec<_> = members
                .iter()
                .map(|g| self.atom(&g.remap(self.width(), variables), Signs::ZERO))
                .try_collect()?;
            Ok(Factored::and(added.into_iter().chain([reduced])))
        };
        let mut branches = Vec::new();
        for prime in self.ideals(ring).ideal(&equations)?.minimal_primes_without(&nonzero)? {
            if !prime.contains_any(&nonzero)? {
                branches.push(branch(prime)?);
            }
        }
        Ok(branches)
    }
}
