//! Rational univariate representations for the solutions of a system over Q.
//!
//! If a variable separates the solutions and all are simple, `route::points` finds one. Otherwise, where
//! most solutions are simple and a linear form that separates them is cheap, they get one representation,
//! and the multiple ones are left as a small ideal. Any other ideal is split by the factors of the variables'
//! minimal polynomials; that removes multiplicities, and symmetric systems fall into small parts.
//!
//! A representation is checked by normal forms, or by substituting it into the given equations. The
//! latter suffices because, modulo the primes that it came from, its points are
//! distinct, are as many as the part has, and differ from those of other parts.

use itertools::Itertools;

use crate::arith::{Integer, Integers, PrimeField};
use crate::context::seeded_by;
use crate::error::{Error, Result};
use crate::groebner::quotient::{FiniteAlgebra, Part, UnivariateForm};
use crate::ideal::{Ideal, Ideals};
use crate::lifting::{Residues, Rigour};
use crate::poly::{Generator, Poly, Univariates};
use crate::roots::count_real_roots;
use crate::route::{Points, are_solutions, points};

/// In a larger quotient, further splitting pays even if a linear form would separate already.
const SMALL_DIMENSION: usize = 160;

/// The attempt whose linear form has so large coefficients that it nearly always separates.
const GENERIC: usize = 1000;

struct RepresentationSearch<'a> {
    ring: Ideals<'a>,
    equations: &'a [Generator],
    only_real: bool,
    forms: Vec<UnivariateForm>,
}

/// Representations that together have each solution once. With `only_real`, parts that have no real
/// one may be left out.
pub fn representations(
    ring: Ideals,
    equations: &[Generator],
    only_real: bool,
) -> Result<Vec<UnivariateForm>> {
    let ideal = match by_variable(ring, equations)? {
        DirectOutcome::Represented(form, _) => return Ok(vec![form]),
        DirectOutcome::Ideal(ideal) => ideal,
    };
    let mut solver = RepresentationSearch { ring, equations, only_real, forms: Vec::new() };
    if has_points(&ideal)? {
        solver.represent(&ideal, ring.nvars(), &[])?;
    }
    Ok(solver.forms)
}

/// One representation for all solutions, and the linear form whose values are the roots of its eliminant.
pub fn whole_representation(
    ring: Ideals,
    equations: &[Generator],
) -> Result<(UnivariateForm, Vec<Integer>)> {
    let nvars = ring.nvars();
    let ideal = match by_variable(ring, equations)? {
        DirectOutcome::Represented(form, variable) => {
            return Ok((form, (0..nvars).map(|v| u32::from(v == variable).into()).collect()));
        }
        DirectOutcome::Ideal(ideal) => ideal,
    };
    if !has_points(&ideal)? {
        let numerators = vec![Vec::new(); nvars];
        return Ok((UnivariateForm { eliminant: vec![Integer::ONE], numerators }, Vec::new()));
    }
    let radical = ideal.radical()?;
    let mut solver = RepresentationSearch {
        ring,
        equations: radical.basis(),
        only_real: false,
        forms: Vec::new(),
    };
    let algebra = radical.algebra()?;
    let form = solver.separating_form(&algebra, algebra.dimension(), 0)?;
    solver.finish(&algebra, algebra.all_solutions(&form), &[])?;
    Ok((solver.forms.remove(0), form))
}

/// What the direct route leads to.
enum DirectOutcome<'a> {
    /// The representation of all solutions in this variable.
    Represented(UnivariateForm, usize),
    Ideal(Ideal<'a>),
}

fn by_variable<'a>(ring: Ideals<'a>, equations: &[Generator]) -> Result<DirectOutcome<'a>> {
    let Some(last) = ring.nvars().checked_sub(1) else {
        let point =
            UnivariateForm { eliminant: Univariates(&Integers).variable(), numerators: Vec::new() };
        let is_solved = equations.iter().all(Poly::is_zero);
        return Ok(if is_solved {
            DirectOutcome::Represented(point, 0)
        } else {
            DirectOutcome::Ideal(ring.unit_ideal())
        });
    };
    match points(ring.method, equations, &ring, ring.context)? {
        Points::Represented(form) => return Ok(DirectOutcome::Represented(form, last)),
        Points::Unknown(Some(basis)) => return Ok(DirectOutcome::Ideal(ring.with_basis(basis))),
        Points::Unknown(None) => {}
        Points::SeparatedBy(better) => {
            let mut order = (0..=last).collect_vec();
            order.swap(better, last);
            let swapped = &equations.iter().map(|f| f.select(&order)).collect_vec();
            if let Points::Represented(mut form) =
                points(ring.method, swapped, &ring, ring.context)?
            {
                form.numerators.swap(better, last);
                return Ok(DirectOutcome::Represented(form, better));
            }
        }
    }
    ring.ideal(equations).map(DirectOutcome::Ideal)
}

/// Whether there is any solution. Infinitely many are an error.
fn has_points(ideal: &Ideal) -> Result<bool> {
    match ideal.dimension()? {
        Some(dimension @ 1..) => Err(Error::InfinitelyManySolutions { dimension }),
        dimension => Ok(dimension.is_some()),
    }
}

impl RepresentationSearch<'_> {
    /// Represents a part in which the variables from `unsplit` on have irreducible minimal
    /// polynomials. `splitters` are the square-free polynomials whose factors told the parts apart.
    fn represent(
        &mut self,
        part: &Ideal,
        mut unsplit: usize,
        splitters: &[Vec<Integer>],
    ) -> Result<()> {
        let (algebra, context) = (part.algebra()?, self.ring.context);
        let values = |form: &[Integer], prime| algebra.distinct_values(form, prime, context);
        let form = self.linear_form(0);
        let last_values = values(&form, 0)?;
        if last_values == algebra.dimension() {
            return self.finish(&algebra, algebra.all_solutions(&form), splitters);
        }
        // A form in several variables is cheap only if the multiplication matrices are sparse.
        let is_sparse = part.basis().iter().map(Poly::len).sum::<usize>() < algebra.dimension();
        if algebra.dimension() > SMALL_DIMENSION
            && (is_sparse || 2 * last_values > algebra.dimension())
            && self.represent_simple_points(part, (&algebra, last_values), unsplit, splitters)?
        {
            return Ok(());
        }
        while unsplit > 0 {
            unsplit -= 1;
            // Without multiplicities, splitting is only a means to speed: it pays if it is cheap.
            let large = unsplit + 1 == self.ring.nvars() || algebra.dimension() > SMALL_DIMENSION;
            let wanted = large || part.basis().iter().any(|g| g.variables() == [unsplit]);
            let pays =
                wanted && 2 * values(&algebra.coordinate(unsplit), 0)? <= algebra.dimension();
            if !pays && values(&self.linear_form(GENERIC), 0)? == algebra.dimension() {
                break;
            }
            let minimal = self.ring.minimal_in(&algebra, unsplit)?;
            let factors = self.ring.ring.factors(&minimal, context)?;
            let (mut all, mut wanted) = (Vec::new(), Vec::new());
            for (factor, _) in &factors {
                all.push(factor.to_dense(0, &Integers)?);
                if !self.only_real || count_real_roots(factor, context)? > 0 {
                    wanted.extend(all.last().cloned());
                }
            }
            if wanted.is_empty() || !matches!(factors[..], [(_, 1)]) {
                let splitters = [splitters, &[Univariates(&Integers).product(&all)]].concat();
                let remainders = algebra.normal_forms(&wanted, unsplit, context)?;
                return remainders
                    .into_iter()
                    .try_for_each(|r| self.represent(&part.plus(&[r])?, unsplit, &splitters));
            }
        }
        let form = self.separating_form(&algebra, algebra.dimension(), 1)?;
        self.finish(&algebra, algebra.all_solutions(&form), splitters)
    }

    /// Represents the simple solutions at once, and then the others. Does nothing, and says so, unless
    /// most are simple and the two kinds add up to the degree. The last variable takes `last_values`.
    fn represent_simple_points(
        &mut self,
        part: &Ideal,
        (algebra, last_values): (&FiniteAlgebra, usize),
        unsplit: usize,
        splitters: &[Vec<Integer>],
    ) -> Result<bool> {
        let (ring, context) = (self.ring, self.ring.context);
        let distinct = algebra.distinct_values(&self.linear_form(GENERIC), 0, context)?;
        if 2 * distinct <= algebra.dimension() {
            return Ok(false);
        }
        // Each variable in the form adds to the work of multiplying by it.
        let mut form = self.linear_form(0);
        if last_values < distinct {
            form[ring.nvars().saturating_sub(2)] = Integer::from(2);
            if ring.nvars() <= 2 || algebra.distinct_values(&form, 0, context)? < distinct {
                form = self.separating_form(algebra, distinct, 1)?;
            }
        }
        let form = &form;
        if distinct == algebra.dimension() {
            return self.finish(algebra, algebra.all_solutions(form), splitters).map(|()| true);
        }
        let (avoided, count) = algebra.multiple_roots(form, context)?;
        if 2 * count <= algebra.dimension() {
            return Ok(false);
        }
        let mut extended = algebra.clone();
        let variable = part.variable_for(&ring.linear_form(form), &mut extended)?;
        let multiple = part.plus(&extended.normal_forms(
            std::slice::from_ref(&avoided),
            variable,
            context,
        )?)?;
        if multiple.degree()? != (algebra.dimension() - count).into() {
            return Ok(false);
        }
        let once = ring
            .ring
            .squarefree(&Poly::from_dense(1, 0, &avoided, &Integers), context)?
            .to_dense(0, &Integers)?;
        let known = [splitters, std::slice::from_ref(&once)].concat();
        self.finish(algebra, Part { form, avoided: &avoided, count }, &known)?;
        let parting =
            Univariates(&Integers).mul(&once, &self.forms[self.forms.len() - 1].eliminant);
        self.represent(&multiple, unsplit, &[splitters, &[parting]].concat()).map(|()| true)
    }

    /// A short form that takes so many values, as nearly every form does.
    fn separating_form(
        &self,
        algebra: &FiniteAlgebra,
        values: usize,
        mut attempt: usize,
    ) -> Result<Vec<Integer>> {
        loop {
            let form = self.linear_form(attempt);
            if algebra.distinct_values(&form, attempt, self.ring.context)? >= values {
                return Ok(form);
            }
            attempt += 1;
        }
    }

    /// The last variable, and for later attempts forms in more variables with larger coefficients.
    fn linear_form(&self, attempt: usize) -> Vec<Integer> {
        let mut random = seeded_by(&attempt);
        let range = (attempt * attempt) as i64 + 1;
        let coefficient = |from_end: usize| match from_end {
            0 => 1,
            _ if from_end <= attempt => random.i64(-range..=range),
            _ => 0,
        };
        (0..self.ring.nvars()).rev().map(coefficient).map(Integer::from).collect()
    }

    fn finish(
        &mut self,
        algebra: &FiniteAlgebra,
        part: Part,
        splitters: &[Vec<Integer>],
    ) -> Result<()> {
        let context = self.ring.context;
        let usable = |field: &PrimeField, eliminant: &[u64]| {
            let ring = Univariates(field);
            for (image, length) in splitters.iter().map(|f| (ring.image(f), f.len())) {
                if image.len() < length || !ring.is_squarefree(&image, context)? {
                    return Ok(false);
                }
            }
            ring.is_squarefree(eliminant, context)
        };
        // A proof by substitution grows with the square of the equations' degree, and one by
        // normal forms with the dimension.
        let degree = self.equations.iter().map(Poly::total_degree).max().unwrap_or(0);
        let by_normal_forms =
            part.count == algebra.dimension() && degree.saturating_pow(2) >= part.count as u64;
        let mut check =
            |candidate: &UnivariateForm, residues: &mut Residues| match self.ring.method.rigour() {
                Rigour::Proved if by_normal_forms => algebra.obeys(candidate, part.form, context),
                rigour => are_solutions(candidate, self.equations, rigour, residues.work, context),
            };
        let form = algebra.univariate_form(part, splitters, &usable, &mut check, context)?;
        self.forms.push(form);
        Ok(())
    }
}
