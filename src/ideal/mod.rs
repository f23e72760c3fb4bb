//! From a Gröbner basis to answers: operations on ideals, Hilbert series, radicals and decomposition.

mod constructions;
mod dimension;
mod extension;
mod factors;
mod flat;
mod jacobian;
mod local;
mod minimal_polynomial;
mod operations;
mod primality;
mod primary;
mod primes;
mod radical;
mod slices;
mod staircase;
mod standard_basis;
mod structure;
#[cfg(test)]
pub mod tests;
mod toric;

use std::hash::{Hash, Hasher};
use std::ops::Deref;

pub use local::Germ;
pub use staircase::Staircase;

use crate::context::{Context, Key};
use crate::error::Result;
use crate::groebner::quotient::{FiniteAlgebra, MAX_DIMENSION};
use crate::groebner::{Input, normal_forms, satisfies_criterion};
use crate::lifting::{Primes, Rigour};
use crate::poly::{Field, Generator, MonomialOrder, Poly, Ring, divides};
use crate::route::{Basis, Given, Method, Task, basis_by};

/// The ideals of a ring that is ordered by grevlex, and how their bases are to be computed.
#[derive(Clone, Copy)]
pub struct Ideals<'a> {
    pub ring: &'a Ring,
    pub method: &'a Method,
    pub context: &'a Context,
}

impl Deref for Ideals<'_> {
    type Target = Ring;

    fn deref(&self) -> &Ring {
        self.ring
    }
}

impl<'a> Ideals<'a> {
    /// With bases that are proved or certified.
    pub fn new(ring: &'a Ring, context: &'a Context) -> Self {
        debug_assert_eq!(ring.order, MonomialOrder::grevlex(ring.nvars()));
        Self { ring, method: &Method::AUTOMATIC, context }
    }

    /// The ideals of another ring, computed in the same way.
    pub fn of<'b>(&self, ring: &'b Ring) -> Ideals<'b>
    where
        'a: 'b,
    {
        Ideals { ring, ..*self }
    }

    /// The ring over the same field in this many variables.
    pub fn resized(&self, nvars: usize) -> Ring {
        self.with_order(MonomialOrder::grevlex(nvars))
    }

    /// A ring over Q modulo a prime that suits `generators`, or any other ring itself, to choose a
    /// strategy by. No result depends on it.
    pub fn probe(&self, generators: &[Generator]) -> Ring {
        if self.field != Field::Rationals {
            return self.ring.clone();
        }
        self.with_field(Field::Prime(Primes::seeded_by(generators).draw().field().modulus().into()))
    }

    /// The reduced basis in a ring with any order.
    pub fn basis_in(&self, ring: &Ring, generators: &[Generator]) -> Result<Vec<Generator>> {
        Ok(basis_by(self.method, generators, ring, self.context)?.members.into_vec())
    }

    /// The reduced basis for the order of `target`, from a Gröbner basis in `ring`.
    fn converted(&self, basis: &[Generator], ring: &Ring, target: &Ring) -> Result<Vec<Generator>> {
        let known = Basis::trusted(basis, ring, self.context)?;
        Ok(Task::new(target, Given::Basis(&known), self.method)
            .solve(self.context)?
            .members
            .into_vec())
    }

    pub fn ideal(&self, generators: &[Generator]) -> Result<Ideal<'a>> {
        Ok(self.with_basis(self.basis_in(self, generators)?))
    }

    /// The ideal that has this reduced basis.
    pub fn with_basis(&self, basis: Vec<Generator>) -> Ideal<'a> {
        Ideal { ring: *self, basis }
    }

    /// An ideal for each of some branches, which threads and ranks share and a checkpoint keeps. It may
    /// depend on nothing but `subject` and the branch.
    fn branches<B: Hash + Sync>(
        &self,
        subject: &impl Hash,
        branches: &[B],
        work: impl Fn(&B) -> Result<Ideal<'a>> + Sync,
    ) -> Result<Vec<Ideal<'a>>> {
        let key = Key::of(&(subject, &self.field, self.nvars(), self.method.rigour()));
        let bases = self.context.map_jointly(
            branches,
            |branch| key.and(branch),
            |branch| work(branch).map(Ideal::into_basis),
        )?;
        Ok(bases.into_iter().map(|basis| self.with_basis(basis)).collect())
    }

    pub fn unit_ideal(&self) -> Ideal<'a> {
        self.with_basis(vec![self.one()])
    }

    pub fn mul(&self, a: &Generator, b: &Generator) -> Result<Generator> {
        self.ring.mul(a, b, self.context)
    }
}

/// An ideal, held as its reduced grevlex basis.
#[derive(Clone)]
pub struct Ideal<'a> {
    ring: Ideals<'a>,
    basis: Vec<Generator>,
}

impl PartialEq for Ideal<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.basis == other.basis
    }
}

impl Hash for Ideal<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.basis.hash(state);
    }
}

impl<'a> Ideal<'a> {
    pub fn ring(&self) -> Ideals<'a> {
        self.ring
    }

    pub fn basis(&self) -> &[Generator] {
        &self.basis
    }

    pub fn into_basis(self) -> Vec<Generator> {
        self.basis
    }

    pub fn is_unit(&self) -> bool {
        self.basis.first().is_some_and(Poly::is_constant)
    }

    fn heads(&self) -> Vec<Vec<u32>> {
        self.basis.iter().map(|g| self.ring.head(g).to_vec()).collect()
    }

    /// Multiples of the remainders of some polynomials.
    pub fn remainders(&self, polys: &[Generator]) -> Result<Vec<Generator>> {
        let forms = normal_forms(polys, &self.basis, &self.ring, self.ring.context)?;
        Ok(forms.into_iter().map(|(numerator, _)| numerator).collect())
    }

    pub fn contains_any(&self, polys: &[Generator]) -> Result<bool> {
        Ok(!polys.is_empty() && self.remainders(polys)?.iter().any(Poly::is_zero))
    }

    pub fn contains_all(&self, polys: &[Generator]) -> Result<bool> {
        Ok(polys.is_empty() || self.remainders(polys)?.iter().all(Poly::is_zero))
    }

    /// Whether `other` lies in this ideal. Most refusals need only the heads.
    fn includes(&self, other: &Self) -> Result<bool> {
        let (heads, others) = (self.heads(), other.heads());
        if heads == others {
            return Ok(self == other);
        }
        let covered = others.iter().all(|head| heads.iter().any(|own| divides(own, head)));
        Ok(covered && self.contains_all(&other.basis)?)
    }

    /// The sum with more generators.
    pub fn plus(&self, more: &[Generator]) -> Result<Self> {
        let (ring, generators) = (self.ring, [&self.basis, more].concat());
        if ring.field == Field::Rationals
            && ring.method.rigour() == Rigour::Proved
            && self.is_finite()?
            && let Some(field) = self.algebra()?.admissible_fields().next()
        {
            // The quotient of a finite algebra cannot shrink modulo a prime. So an ideal that holds
            // the generators, and has the degree that they have there, is theirs. That spares the
            // costly proof that its basis lies in their ideal.
            let method = &Method::UNCHECKED;
            let candidate =
                ring.with_basis(Ideals { method, ..ring }.basis_in(&ring, &generators)?);
            let image = &ring.with_field(Field::Prime(field.modulus().into()));
            let input = Input { ring: &ring, polynomials: &candidate.basis, context: ring.context };
            if candidate.degree()? == ring.of(image).ideal(&generators)?.degree()?
                && satisfies_criterion(input, &ring.non_zero(&generators))?
            {
                return Ok(candidate);
            }
        }
        ring.ideal(&generators)
    }

    /// Whether the quotient is a finite algebra that linear algebra can take.
    pub fn is_finite(&self) -> Result<bool> {
        let dimension = FiniteAlgebra::dimension_of(&self.heads(), &self.ring, self.ring.context)?;
        Ok(dimension.is_some_and(|dimension| dimension <= MAX_DIMENSION.into()))
    }

    /// The quotient algebra of a zero-dimensional ideal without parameters.
    pub fn algebra(&self) -> Result<FiniteAlgebra> {
        FiniteAlgebra::new(&self.basis.clone().into(), &self.ring, self.ring.context)
    }

    /// The variable that stands for an element in that `algebra`. It is adjoined if need be.
    pub fn variable_for(&self, element: &Generator, algebra: &mut FiniteAlgebra) -> Result<usize> {
        let ring = self.ring;
        if let Some(variable) = (0..ring.nvars()).find(|&v| *element == ring.variable(v)) {
            return Ok(variable);
        }
        let (numerator, denominator) =
            normal_forms(std::slice::from_ref(element), &self.basis, &ring, ring.context)?
                .remove(0);
        Ok(algebra.adjoin(&numerator, &denominator.coefficients()[0]))
    }
}
