//! Detection for all values of some parameters (chapter 4).
//!
//! Once the parameter space is divided so that each polynomial has the same terms throughout a
//! segment, structural detection needs no further cases. General detection, which the paper leaves
//! open, does: under given heads, the polynomials are a Gröbner basis exactly where the coefficients
//! of all remainders of S-polynomials vanish. The rest of the segment goes on to the next heads.

use itertools::Itertools;

use super::general::{Vertices, weight_order};
use super::structural::structural_weights;
use super::support::Support;
use super::{MainExponents, Weights};
use crate::error::Result;
use crate::factor::PseudoDivision;
use crate::parametric::{Case, Region, Space, comprehensive_system, merged_alike};
use crate::poly::{Generator, MonomialOrder, Ring, are_coprime, divides};

/// Whether to spare the cases of terms that divide another term, and so cannot lead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pruning {
    None,
    /// A term that stays removes its affine Newton polyhedron (section 4.3.1).
    Polyhedron,
    /// The same by a minimal comprehensive system of a module (section 4.3.2).
    Module,
}

/// For each polynomial, the monomials whose coefficients vanish nowhere in a region.
type Survivors = Vec<Vec<MainExponents>>;

/// Some polynomials of a ring with parameters, for all values in a region.
pub struct Family<'a> {
    pub polynomials: &'a [Generator],
    pub ring: &'a Ring,
    pub region: Region,
    pub space: &'a Space,
    pub pruning: Pruning,
}

impl Family<'_> {
    fn survivors(&self) -> Result<Vec<Case<Survivors>>> {
        if self.pruning == Pruning::Module { self.by_module() } else { self.by_division() }
    }

    /// Algorithms 3 and 4: each coefficient in turn divides each case in two.
    fn by_division(&self) -> Result<Vec<Case<Survivors>>> {
        let (space, prunes) = (self.space, self.pruning == Pruning::Polyhedron);
        let value: Survivors = vec![Vec::new(); self.polynomials.len()];
        let mut cases = vec![Case { region: self.region.clone(), value }];
        for (index, f) in self.polynomials.iter().enumerate() {
            for (monomial, coefficient) in self.ring.terms(f) {
                let coefficient = std::slice::from_ref(&coefficient);
                let parts = space.context.map(cases, |Case { region, value }| {
                    if prunes && value[index].iter().any(|kept| divides(monomial, kept)) {
                        return Ok(vec![Case { region, value }]);
                    }
                    let mut with_term = value.clone();
                    with_term[index].push(monomial.to_vec());
                    Ok(vec![
                        Case {
                            region: region.where_nonzero(coefficient, space)?,
                            value: with_term,
                        },
                        Case { region: region.where_zero(coefficient, space)?, value },
                    ])
                })?;
                cases =
                    parts.into_iter().flatten().filter(|case| !case.region.is_empty()).collect();
                space.reporter.progress(|| format!("{} segments so far", cases.len()));
            }
        }
        cases.retain(|case| !case.region.is_empty());
        Ok(cases)
    }

    /// Reversal turns the terms that divide no other into those that no other divides, which are the
    /// heads of a minimal basis. The module's unit vectors are new variables in front.
    fn by_module(&self) -> Result<Vec<Case<Survivors>>> {
        let (ring, rank) = (self.ring, self.polynomials.len());
        let degrees = self.polynomials.iter().map(Generator::degrees).collect_vec();
        let reversed = |index: usize, monomial: &[u32]| -> MainExponents {
            monomial.iter().zip(&degrees[index]).map(|(exponent, top)| top - exponent).collect()
        };
        let module = &ring.with_order(MonomialOrder::grevlex(rank + ring.nvars()));
        let mut generators = Vec::new();
        for (index, f) in self.polynomials.iter().enumerate() {
            let unit = (0..rank).map(|i| u32::from(i == index)).collect_vec();
            generators.extend(ring.terms(f).iter().map(|(monomial, coefficient)| {
                module.term(coefficient, &[&unit[..], &reversed(index, monomial)].concat())
            }));
        }
        let read = |Case { region, value }: Case<Vec<Generator>>| {
            let of_polynomial = |index: usize| {
                let own = value.iter().map(|g| module.head(g)).filter(|head| head[index] > 0);
                own.map(|head| reversed(index, &head[rank..])).collect()
            };
            Case { region, value: (0..rank).map(of_polynomial).collect() }
        };
        Ok(comprehensive_system(&generators, module, &self.region, self.space)?
            .into_iter()
            .map(read)
            .collect())
    }

    /// The non-zero polynomials that are made of the terms that `relates` to some survivor.
    fn restricted(
        &self,
        survivors: &Survivors,
        relates: fn(&[u32], &[u32]) -> bool,
    ) -> Vec<Generator> {
        let restrict = |(f, kept): (&Generator, &Vec<MainExponents>)| {
            f.filter(|exponents| kept.iter().any(|m| relates(&exponents[..m.len()], m)))
        };
        self.polynomials.iter().zip(survivors).map(restrict).filter(|f| !f.is_zero()).collect()
    }

    /// The comprehensive support system (definition 4.2.2): in each case, the polynomials without the
    /// terms that vanish or are pruned. No coefficient that is left vanishes anywhere in the region.
    pub fn supports(&self) -> Result<Vec<Case<Vec<Generator>>>> {
        let case =
            |Case { region, value }| Case { region, value: self.restricted(&value, |a, b| a == b) };
        merged_alike(self.survivors()?.into_iter().map(case).collect(), self.space)
    }

    /// In each case, what structural detection answers at every point (problem 4.1.2).
    pub fn structural_weights(&self) -> Result<Vec<Case<Option<Weights>>>> {
        let (nvars, context) = (self.ring.nvars(), &self.space.context);
        let cases = context.map(self.survivors()?, |Case { region, value }| {
            let supports =
                Support::pruned(&self.restricted(&value, |a, b| a == b), nvars, context)?;
            Ok(Case { region, value: structural_weights(&supports, nvars, context)? })
        })?;
        merged_alike(cases, self.space)
    }

    /// In each case, what general detection answers at every point.
    pub fn general_weights(&self) -> Result<Vec<Case<Option<Weights>>>> {
        let cases = self.space.context.map(self.survivors()?, |case| {
            // A term that divides no survivor vanishes throughout the region.
            self.by_remainders(&self.restricted(&case.value, divides), case.region)
        })?;
        merged_alike(cases.concat(), self.space)
    }

    /// Divides a region in which no term that can lead vanishes.
    fn by_remainders(
        &self,
        polynomials: &[Generator],
        mut rest: Region,
    ) -> Result<Vec<Case<Option<Weights>>>> {
        let (nvars, space, context) = (self.ring.nvars(), self.space, &self.space.context);
        let supports = Support::pruned(polynomials, nvars, context)?;
        if let Some(weights) = structural_weights(&supports, nvars, context)? {
            return Ok(vec![Case { region: rest, value: Some(weights) }]);
        }
        let (mut cases, mut vertices) = (Vec::new(), Vertices::new(&supports, nvars, context));
        while !rest.is_empty() {
            let Some(weights) = vertices.next_weights()? else {
                cases.push(Case { region: rest, value: None });
                break;
            };
            let region = where_basis(
                polynomials,
                &self.ring.with_order(weight_order(&weights)?),
                rest.clone(),
                space,
            )?;
            if !region.is_empty() {
                rest = rest.beyond(&region, space)?;
                cases.push(Case { region, value: Some(weights) });
            }
        }
        Ok(cases)
    }
}

/// The part of `region` where the polynomials are a Gröbner basis for the order of `ring`.
fn where_basis(
    polynomials: &[Generator],
    ring: &Ring,
    mut region: Region,
    space: &Space,
) -> Result<Region> {
    let mut division = PseudoDivision::by(polynomials, ring, &space.context);
    for [f, g] in polynomials.iter().array_combinations() {
        if !region.is_empty() && !are_coprime(ring.head(f), ring.head(g)) {
            let remainder = division.remainder(&ring.s_polynomial(f, g, &space.context)?)?;
            for coefficient in ring
                .coefficients(&remainder)
                .into_iter()
                .sorted_by_key(|c| (c.total_degree(), c.len()))
            {
                region = region.where_zero(&[coefficient], space)?;
            }
        }
    }
    Ok(region)
}
