//! An ideal over the rational functions of independent variables, where it is zero-dimensional,
//! and the way back ([GTZ88]).
//!
//! A basis for an order that eliminates the dependent variables is also one over the field of the
//! others. Saturating by its leading coefficients gives the contraction: the intersection of the
//! primary components on which those others stay independent.

use itertools::Itertools;

use super::{Ideal, Ideals};
use crate::arith::{Integer, Integers};
use crate::context::{Random, seeded_by};
use crate::error::Result;
use crate::groebner::HilbertSeries;
use crate::groebner::quotient::FiniteAlgebra;
use crate::poly::{Generator, MonomialOrder, Poly, divides};
use crate::route::reduced;

/// Up to this degree of an ideal, any independent variables will do.
const LOW_DEGREE: u32 = 8;

/// An irreducible factor of an element's minimal polynomial.
pub(super) struct MinimalFactor {
    /// The value of the factor at the element.
    pub value: Generator,
    pub degree: u32,
    pub multiplicity: u32,
    /// The greatest power of the characteristic that divides all its exponents.
    pub inseparability: u32,
}

pub(super) struct Extension<'a> {
    ring: Ideals<'a>,
    /// The dependent variables, then the independent ones.
    sources: Vec<usize>,
    dependent: usize,
    /// A minimal basis over the function field, in the variables of `sources`.
    basis: Vec<Generator>,
    leads: Vec<Generator>,
    /// The dimension of the quotient over the function field.
    pub degree: Integer,
}

impl<'a> Extension<'a> {
    /// For a ring without parameters, and variables outside `dependent` that are a maximal
    /// independent set.
    pub fn new(ideal: &Ideal<'a>, dependent: &[usize]) -> Result<Self> {
        let (ring, count) = (ideal.ring, dependent.len());
        let sources = dependent
            .iter()
            .copied()
            .chain((0..ring.nvars()).filter(|v| !dependent.contains(v)))
            .collect_vec();
        let mut all = ideal.basis.iter().map(|g| g.select(&sources)).collect_vec();
        if count < ring.nvars() {
            let [known, target] =
                [ring.order.renamed(&sources), MonomialOrder::elimination(count, ring.nvars())];
            all = ring.converted(&all, &ring.with_order(known), &ring.with_order(target))?;
        }
        let (mut basis, mut leads, mut heads) = (Vec::new(), Vec::new(), Vec::<Vec<u32>>::new());
        for g in all {
            let head = g.head(&MonomialOrder::grevlex(count)).0[..count].to_vec();
            if !heads.iter().any(|known| divides(known, &head)) {
                let lead = g.filter(|m| m.starts_with(&head));
                leads.push(lead.map_monomials(ring.nvars(), |old, new| {
                    new[count..].copy_from_slice(&old[count..])
                }));
                basis.push(g);
                heads.push(head);
            }
        }
        let degree = HilbertSeries::new(&heads, count, ring.context)?
            .dimension_and_degree()
            .unwrap_or_default()
            .1;
        Ok(Self { ring, sources, dependent: count, basis, leads, degree })
    }

    /// Over independent variables that leave a low degree, for a proper ideal without parameters.
    /// The elimination is far cheaper then.
    pub fn simplest(ideal: &Ideal<'a>) -> Result<Self> {
        let (ring, plain) = (ideal.ring, ideal.dependent_variables()?);
        let p = ring.characteristic();
        if (p.is_zero() || p.bits() > 8)
            && plain.len() < ring.nvars()
            && ideal.degree()? > LOW_DEGREE.into()
        {
            let mut best = (fibre_degree(ideal, &plain)?, plain.clone());
            for (place, variable) in (0..plain.len()).cartesian_product(0..ring.nvars()) {
                if best.0.as_ref().is_some_and(|degree| *degree > 2.into())
                    && !best.1.contains(&variable)
                {
                    let mut exchanged = best.1.clone();
                    exchanged[place] = variable;
                    let degree = fibre_degree(ideal, &exchanged)?;
                    if degree.is_some() && degree < best.0 {
                        best = (degree, exchanged);
                    }
                }
            }
            let extension = Self::new(ideal, &best.1)?;
            if !extension.degree.is_zero() {
                return Ok(extension);
            }
        }
        Self::new(ideal, &plain)
    }

    /// The basis over the function field, in the ring's own variables.
    pub fn basis(&self) -> impl Iterator<Item = Generator> {
        self.basis.iter().map(|g| g.remap(self.ring.nvars(), &self.sources))
    }

    /// The distinct irreducible factors of the leading coefficients, simplest first.
    pub fn denominators(&self) -> Result<Vec<Generator>> {
        let mut factors = Vec::new();
        for lead in self.leads.iter().unique() {
            factors.extend(
                self.ring
                    .factors(&lead.remap(self.ring.nvars(), &self.sources))?
                    .into_iter()
                    .map(|pair| pair.0),
            );
        }
        Ok(factors.into_iter().unique().sorted_by_key(|f| (f.len(), f.total_degree())).collect())
    }

    pub fn dependent(&self) -> &[usize] {
        &self.sources[..self.dependent]
    }

    pub fn is_over_constants(&self) -> bool {
        self.dependent == self.ring.nvars()
    }

    /// The quotient at a value of the independent variables, with a variable for an element. `None`
    /// if a leading coefficient vanishes there.
    fn specialised(
        &self,
        element: &Generator,
        point: &[Integer],
    ) -> Result<Option<(FiniteAlgebra, usize)>> {
        let (ring, count) = (self.ring, self.dependent);
        let at_point = |f: &Generator| {
            let values = point.iter().enumerate();
            let value = values.rfold(f.clone(), |f, (v, c)| f.evaluate(count + v, c, &Integers));
            ring.residue(value).select(&(0..count).collect_vec())
        };
        if self.leads.iter().any(|lead| at_point(lead).is_zero()) {
            return Ok(None);
        }
        let ambient = ring.with_order(MonomialOrder::grevlex(count));
        let mut basis = self.basis.iter().map(at_point).collect_vec();
        if !self.is_over_constants() {
            basis = reduced(&basis, &ambient, ring.context)?.into_vec();
        }
        let fibre = ring.of(&ambient).with_basis(basis);
        let mut algebra = fibre.algebra()?;
        let variable =
            fibre.variable_for(&at_point(&element.select(&self.sources)), &mut algebra)?;
        Ok(Some((algebra, variable)))
    }

    /// The factors of a variable's minimal polynomial, in one variable.
    fn factors_in(
        &self,
        algebra: &FiniteAlgebra,
        variable: usize,
    ) -> Result<Vec<(Generator, u32)>> {
        self.ring.ring.factors(&self.ring.minimal_in(algebra, variable)?, self.ring.context)
    }

    /// The degree of an element's minimal polynomial at a random value of the independent variables,
    /// if one is found at which it is irreducible. Modulo a prime, few values have that property.
    pub fn specialised_degree(
        &self,
        element: &Generator,
        range: i64,
        random: &mut Random,
    ) -> Result<Option<u32>> {
        let degree = self.degree.as_small().unwrap_or(i64::MAX);
        let p = self.ring.characteristic().as_small().unwrap_or(i64::MAX);
        for _ in 0..if p == 0 { 1 } else { degree.min(p).min(20) * 2 } {
            let coordinate = |_| Integer::from(random.i64(-range..=range));
            let point = (self.dependent..self.ring.nvars()).map(coordinate).collect_vec();
            if let Some((algebra, variable)) = self.specialised(element, &point)?
                && let [(factor, 1)] = &self.factors_in(&algebra, variable)?[..]
                && (p == 0 || i64::from(factor.degree(0)) == degree)
            {
                return Ok(Some(factor.degree(0)));
            }
        }
        Ok(None)
    }

    /// Whether some value of the independent variables shows the contraction to be radical.
    pub fn is_reduced(&self, random: &mut Random) -> Result<bool> {
        let mut numbers =
            |count| (0..count).map(|_| Integer::from(random.i64(-999..=999))).collect_vec();
        let (point, form) = (numbers(self.ring.nvars() - self.dependent), numbers(self.dependent));
        let Some((algebra, _)) = self.specialised(&self.ring.variable(self.sources[0]), &point)?
        else {
            return Ok(false);
        };
        Ok(algebra.distinct_values(&form, 0, self.ring.context)? == algebra.dimension())
    }

    /// The irreducible factors of an element's minimal polynomial over the function field, for the
    /// contracted ideal.
    pub fn minimal_factors(
        &self,
        contracted: &Ideal,
        element: &Generator,
    ) -> Result<Vec<MinimalFactor>> {
        let (ring, count, nvars) = (self.ring, self.dependent, self.ring.nvars());
        let describe = |(factor, multiplicity): &(Generator, u32), value| {
            let p = ring.characteristic().as_small().and_then(|p| u32::try_from(p).ok());
            let divides_all = |q: &u32| *q > 1 && factor.monomials().all(|m| m[0] % q == 0);
            let powers = std::iter::successors(p, |q| q.checked_mul(p?));
            let inseparability = powers.take_while(divides_all).last().unwrap_or(1);
            MinimalFactor {
                value,
                degree: factor.degree(0),
                multiplicity: *multiplicity,
                inseparability,
            }
        };
        if self.is_over_constants()
            && let Some((algebra, variable)) = self.specialised(element, &[])?
        {
            let factors = self.factors_in(&algebra, variable)?;
            if let [only @ (_, 1)] = &factors[..] {
                return Ok(vec![describe(only, Poly::zero(nvars))]);
            }
            let dense: Vec<_> =
                factors.iter().map(|(f, _)| f.to_dense(0, &Integers)).try_collect()?;
            let values = algebra.normal_forms(&dense, variable, ring.context)?;
            let values = values.iter().map(|value| value.remap(nvars, &self.sources));
            return Ok(factors.iter().zip(values).map(|(f, value)| describe(f, value)).collect());
        }
        // The new variable stands between the dependent and the independent ones.
        let places = (0..=nvars).filter(|&v| v != count).collect_vec();
        let widened = |g: &Generator| g.select(&self.sources).remap(nvars + 1, &places);
        let mut generators = contracted.basis.iter().map(widened).collect_vec();
        let element = widened(element);
        generators.push(element.sub(&Poly::variable(nvars + 1, count, &Integers), &Integers));
        let smaller = &ring.resized(nvars + 1 - count);
        let eliminated = ring.of(smaller).eliminating(count, &generators)?;
        let at_element = |factor: &(Generator, u32)| {
            let wide = factor.0.remap(nvars + 1, &(count..=nvars).collect_vec());
            let value = ring.residue(wide.substitute(count, &element, &Integers, ring.context)?);
            Ok(describe(factor, value.select(&places).remap(nvars, &self.sources)))
        };
        ring.of(smaller).factors(&eliminated.basis[0])?.iter().map(at_element).collect()
    }
}

/// The number of solutions modulo a prime when the other variables take random values, if it is
/// finite and not 0.
fn fibre_degree(ideal: &Ideal, dependent: &[usize]) -> Result<Option<Integer>> {
    let (image, mut random) = (&ideal.ring.probe(&ideal.basis), seeded_by(&ideal.basis));
    let point = (0..image.nvars()).map(|_| Integer::from(random.i64(0..1 << 16))).collect_vec();
    let specialise = |g: &Generator| {
        let fixed = g.variables().into_iter().filter(|v| !dependent.contains(v));
        fixed
            .fold(g.clone(), |g, v| image.residue(g.evaluate(v, &point[v], &Integers)))
            .select(dependent)
    };
    let ring = &image.with_order(MonomialOrder::grevlex(dependent.len()));
    let fibre = ideal
        .ring
        .of(ring)
        .ideal(&ideal.basis.iter().map(specialise).collect_vec())?
        .hilbert_series()?;
    Ok(fibre.dimension_and_degree().filter(|pair| pair.0 == 0).map(|pair| pair.1))
}
