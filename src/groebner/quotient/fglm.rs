//! Change of monomial order for zero-dimensional ideals, and minimal polynomials.
//!
//! Monomials are visited upwards in the target order. One whose normal form depends linearly on
//! those of the staircase so far gives a basis element; any other joins the staircase ([FGLM93]).
//!
//! Over Q the relations are reconstructed from many primes. Members of the ideal that leave no more standard
//! monomials than some prime does are a basis, so it remains to show that they are members. For a proof
//! ([NY99]), they hold modulo the product of the primes, and the exact normal forms bound them below that
//! product. A certificate spares those normal forms.

use super::FiniteAlgebra;
use super::multiplication::NormalFormTable;
use super::shape::ShapeForm;
use super::vector::{ExactVector, Fractions, ResidueVectors};
use crate::arith::{Integer, Integers, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::factor::{FiniteField, representative, with_prime_field};
use crate::lifting::{self, Claim, Image, Lifting, Rigour};
use crate::linear::Echelon;
use crate::poly::{Generator, MonomialOrder, Poly, Univariates, divides};

/// What is sought: the part of the ideal in some variables, as a reduced basis.
#[derive(Clone, Copy)]
struct FglmTarget<'a> {
    order: &'a MonomialOrder,
    variables: &'a [usize],
    rigour: Rigour,
}

/// The monomials of a basis, each list ascending. Unlucky primes show in another skeleton.
#[derive(Clone, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
struct Skeleton {
    staircase: Vec<Vec<u32>>,
    heads: Vec<Vec<u32>>,
}

/// A skeleton, and for each head the multiples of the staircase that cancel it.
type Relations<K> = (Skeleton, Vec<Vec<<K as RingOps>::Elem>>);

impl Skeleton {
    /// The monomials of an element: its head, then the staircase upwards.
    fn monomials(&self, element: usize) -> impl Iterator<Item = &Vec<u32>> {
        std::iter::once(&self.heads[element]).chain(&self.staircase)
    }

    fn polynomial(&self, element: usize, coefficients: Vec<Integer>) -> Generator {
        Poly::from_terms(
            self.heads[element].len(),
            self.monomials(element).zip(coefficients),
            &Integers,
        )
    }
}

impl FiniteAlgebra {
    /// The reduced basis, for another order, of the part of the ideal that is free of so many first
    /// variables. It is proved even where a certificate would do, unless [`Self::can_certify`].
    pub fn basis_for(
        &self,
        order: &MonomialOrder,
        eliminated: usize,
        rigour: Rigour,
        context: &Context,
    ) -> Result<Vec<Generator>> {
        self.basis(
            FglmTarget {
                order,
                variables: &(eliminated..self.nvars()).collect::<Vec<_>>(),
                rigour,
            },
            context,
        )
    }

    /// Over Q, whether that basis is likely to give each variable as a polynomial in the least one. Its images
    /// then take a small part of the work.
    pub fn is_in_shape(
        &self,
        order: &MonomialOrder,
        eliminated: usize,
        context: &Context,
    ) -> Result<bool> {
        let variables = &(eliminated..self.nvars()).collect::<Vec<_>>();
        self.has_shape(FglmTarget { order, variables, rigour: Rigour::Unchecked }, context)
    }

    fn has_shape(&self, target: FglmTarget, context: &Context) -> Result<bool> {
        let first = self
            .admissible_fields()
            .next()
            .map(|field| self.relations_in_shape(target, &field, context));
        Ok(first.transpose()?.flatten().is_some())
    }

    pub fn can_certify(&self) -> bool {
        self.characteristic.is_zero() && self.reach.is_some()
    }

    /// The minimal polynomial of a variable: primitive over Q, and monic over GF(p).
    pub fn minimal_polynomial(
        &self,
        variable: usize,
        rigour: Rigour,
        context: &Context,
    ) -> Result<Vec<Integer>> {
        let target =
            FglmTarget { order: &MonomialOrder::lex(self.nvars()), variables: &[variable], rigour };
        self.basis(target, context)?[0].to_dense(variable, &Integers)
    }

    fn basis(&self, target: FglmTarget, context: &Context) -> Result<Vec<Generator>> {
        if self.characteristic.is_zero() {
            return self.basis_over_rationals(target, context);
        }
        with_prime_field!(&self.characteristic, |field| {
            let (skeleton, relations) = self.relations(target, true, field, context)?;
            let monic = |relation: &Vec<_>| {
                std::iter::once(Integer::ONE)
                    .chain(relation.iter().map(|c| representative(field, c)))
                    .collect()
            };
            Ok(relations
                .iter()
                .enumerate()
                .map(|(i, relation)| skeleton.polynomial(i, monic(relation)))
                .collect())
        })
    }

    fn relations<K: FiniteField>(
        &self,
        target: FglmTarget,
        try_shape: bool,
        field: &K,
        context: &Context,
    ) -> Result<Relations<K>> {
        let sparse =
            if try_shape { self.relations_in_shape(target, field, context)? } else { None };
        sparse.map_or_else(|| self.relations_by_elimination(target, field, context), Ok)
    }

    /// If the powers of the least variable come before all other variables, and are a basis.
    fn relations_in_shape<K: FiniteField>(
        &self,
        target: FglmTarget,
        field: &K,
        context: &Context,
    ) -> Result<Option<Relations<K>>> {
        let mut variables = target.variables.to_vec();
        variables.sort_by(|&a, &b| target.order.compare(&self.power(a, 1), &self.power(b, 1)));
        let Some((&least, others)) = variables.split_first() else { return Ok(None) };
        let top = self.power(least, self.dimension());
        if others.iter().any(|&v| target.order.compare(&self.power(v, 1), &top).is_lt()) {
            return Ok(None);
        }
        let form = self.coordinate(least);
        let shape = ShapeForm::new(self, &form, field, context)?;
        if !shape.generates {
            return Ok(None);
        }
        let values = shape.variables_times(&Univariates(field).embed(&Integer::from(-1)), field);
        let skeleton = Skeleton {
            staircase: (0..self.dimension()).map(|e| self.power(least, e)).collect(),
            heads: std::iter::once(top).chain(others.iter().map(|&v| self.power(v, 1))).collect(),
        };
        let eliminant = shape.minimal[..self.dimension()].to_vec();
        Ok(Some((
            skeleton,
            std::iter::once(eliminant).chain(others.iter().map(|&v| values[v].clone())).collect(),
        )))
    }

    fn relations_by_elimination<K: FiniteField>(
        &self,
        target: FglmTarget,
        field: &K,
        context: &Context,
    ) -> Result<Relations<K>> {
        let mut multiplier = NormalFormTable::new(self, ResidueVectors(field), context);
        let mut echelon = Echelon::new(field, self.dimension());
        let (mut skeleton, mut relations) = (Skeleton::default(), Vec::new());
        // Invariant: the candidates descend strictly.
        let mut candidates = vec![vec![0; self.nvars()]];
        while let Some(monomial) = candidates.pop() {
            if skeleton.heads.iter().any(|head| divides(head, &monomial)) {
                continue;
            }
            context.spend(echelon.work())?;
            if let Some(relation) = echelon.insert(multiplier.monomial(&monomial)?) {
                skeleton.heads.push(monomial);
                relations.push(relation);
                continue;
            }
            for &variable in target.variables {
                let mut next = monomial.clone();
                next[variable] += 1;
                if let Err(place) = candidates.binary_search_by(|c| target.order.compare(&next, c))
                {
                    candidates.insert(place, next);
                }
            }
            skeleton.staircase.push(monomial);
        }
        Ok((skeleton, relations))
    }

    fn basis_over_rationals(
        &self,
        target: FglmTarget,
        context: &Context,
    ) -> Result<Vec<Generator>> {
        let mut exact = NormalFormTable::new(self, Fractions, context);
        let try_shape = self.has_shape(target, context)?;
        let image = |field: &PrimeField, context: &Context| {
            let (skeleton, relations) = self.relations(target, try_shape, field, context)?;
            // The driver starts from the last vector, and the first element is the shortest.
            let vectors = relations.into_iter().rev().map(|mut relation| {
                relation.insert(0, 1);
                relation.resize(1 + skeleton.staircase.len(), 0);
                relation
            });
            Ok(Some(Image::new(skeleton.clone(), vectors)))
        };
        let conclude = |skeleton: &Skeleton, residues: &mut lifting::Residues| {
            let Some(relations) = residues.rational(context)? else { return Ok(None) };
            let elements = || relations.iter().rev().enumerate();
            let basis: Vec<_> = elements()
                .map(|(element, relation)| skeleton.polynomial(element, relation.to_vec()))
                .collect();
            match (target.rigour, self.claim_of(&basis)) {
                (Rigour::Unchecked, _) => return Ok(Some(basis)),
                (Rigour::Certified, Some(claim)) => {
                    return Ok(claim.is_certified(context)?.then_some(basis));
                }
                _ => {}
            }
            let mut bits = 0;
            for member in &basis {
                let forms =
                    member.monomials().map(|m| exact.monomial(m)).collect::<Result<Vec<_>>>()?;
                bits = bits.max(
                    ExactVector::integers(member.coefficients().to_vec()).combination_bits(&forms),
                );
            }
            Ok(residues.exceeds(bits).then_some(basis))
        };
        Lifting::new(context).by_shared_primes(
            &(&self.standard, &self.border, &self.products, target.order, target.variables),
            self.admissible_fields(),
            image,
            conclude,
        )
    }
}
