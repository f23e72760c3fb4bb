//! From a Gröbner basis to answers: change of order, operations on ideals, Hilbert series,
//! decomposition and solutions.
//!
//! As in [`crate::groebner`], polynomials have integer coefficients, which stand for residues in
//! positive characteristic, and any parameters are their last variables.

mod conversion;
mod dimension;
mod extension;
mod finite;
mod operations;
mod primary;
mod primes;
mod radical;
mod solve;
mod staircase;
mod template;
#[cfg(test)]
mod tests;
mod walk;

pub use conversion::{basis_by_conversion, convert};
pub use finite::{FiniteAlgebra, UnivariateForm};
pub use solve::{Coordinate, solve};
pub use staircase::Staircase;
pub use walk::walk;

use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::factor::{factorise, representatives, with_domain};
use crate::groebner::{Algorithm, Ambient, Checks, Method, basis_by, groebner, normal_forms};
use crate::poly::{MonomialOrder, Poly, divides};

/// Modulo this prime an ideal is looked at to choose a strategy. No result depends on it.
const PROBE_PRIME: u64 = 1_073_741_789;

/// A polynomial over Z that stands for one over Q or GF(p), up to a scalar.
pub type Generator = Poly<Integer>;

/// A ring of polynomials over Q or GF(p), or over the rational functions of some parameters.
#[derive(Clone, Copy)]
pub struct PolyRing<'a> {
    pub nvars: usize,
    pub parameters: usize,
    pub characteristic: &'a Integer,
    pub context: &'a Context,
}

impl<'a> PolyRing<'a> {
    /// The number of exponents in a term.
    fn width(&self) -> usize {
        self.nvars + self.parameters
    }

    fn one(&self) -> Generator {
        Poly::one(self.width(), &Integers)
    }

    fn ambient(&self, order: MonomialOrder) -> Ambient {
        Ambient::new(order, self.characteristic.clone())
    }

    fn grevlex(&self) -> Ambient {
        self.ambient(MonomialOrder::grevlex(self.nvars))
    }

    pub fn ideal(&self, generators: &[Generator]) -> Result<Ideal<'a>> {
        Ok(Ideal { ring: *self, basis: groebner(generators, &self.grevlex(), self.context)? })
    }

    fn unit_ideal(&self) -> Ideal<'a> {
        Ideal { ring: *self, basis: vec![self.one()] }
    }

    fn mul(&self, a: &Generator, b: &Generator) -> Result<Generator> {
        a.mul(b, &Integers, self.context)
    }

    /// The normalised irreducible factors with their multiplicities.
    fn factors(&self, f: &Generator) -> Result<Vec<(Generator, u32)>> {
        with_domain!(self.characteristic, |ring| {
            let factors = factorise(&f.embed(ring), ring, self.context)?.factors;
            Ok(factors.iter().map(|(g, e)| (representatives(ring, g), *e)).collect())
        })
    }
}

/// An ideal, held as its reduced grevlex basis.
#[derive(Clone)]
pub struct Ideal<'a> {
    ring: PolyRing<'a>,
    basis: Vec<Generator>,
}

impl PartialEq for Ideal<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.basis == other.basis
    }
}

/// The index of the greatest term of a non-zero polynomial.
fn head_index(f: &Generator, order: &MonomialOrder) -> usize {
    (0..f.len()).rev().max_by(|&i, &j| order.compare(f.exponents(i), f.exponents(j))).unwrap_or(0)
}

/// The exponents of the order's variables in the greatest term.
fn head(f: &Generator, order: &MonomialOrder) -> Vec<u32> {
    f.exponents(head_index(f, order))[..order.nvars()].to_vec()
}

impl Ideal<'_> {
    pub fn into_basis(self) -> Vec<Generator> {
        self.basis
    }

    pub fn is_unit(&self) -> bool {
        self.basis.first().is_some_and(Poly::is_constant)
    }

    fn heads(&self) -> Vec<Vec<u32>> {
        let order = MonomialOrder::grevlex(self.ring.nvars);
        self.basis.iter().map(|g| head(g, &order)).collect()
    }

    /// Multiples of the remainders of some polynomials.
    fn remainders(&self, polys: &[Generator]) -> Result<Vec<Generator>> {
        let forms = normal_forms(polys, &self.basis, &self.ring.grevlex(), self.ring.context)?;
        Ok(forms.into_iter().map(|(numerator, _)| numerator).collect())
    }

    pub fn contains_all(&self, polys: &[Generator]) -> Result<bool> {
        Ok(polys.is_empty() || self.remainders(polys)?.iter().all(Poly::is_zero))
    }

    /// Whether `other` lies in this ideal. Most refusals need only the heads.
    fn includes(&self, other: &Self) -> Result<bool> {
        let heads = self.heads();
        let covered = other.heads().iter().all(|head| heads.iter().any(|own| divides(own, head)));
        Ok(covered && self.contains_all(&other.basis)?)
    }

    /// The sum with more generators.
    fn plus(&self, more: &[Generator]) -> Result<Self> {
        let (ring, generators) = (self.ring, [&self.basis, more].concat());
        if ring.characteristic.is_zero()
            && FiniteAlgebra::exists(&self.basis, &ring.grevlex(), ring.context)?
            && let Some(field) = self.algebra()?.admissible_fields().next()
        {
            // The quotient of a finite algebra cannot shrink modulo a prime. So an ideal that holds
            // the generators, and has the degree that they have there, is theirs. That spares the
            // costly proof that its basis lies in their ideal.
            let checks = Checks { membership: false, ..Checks::ALL };
            let method = Method { checks, ..Method::new(Algorithm::Automatic) };
            let candidate = Self {
                ring,
                basis: basis_by(&method, &generators, &ring.grevlex(), ring.context)?,
            };
            let p = field.modulus().into();
            if candidate.degree()?
                == (PolyRing { characteristic: &p, ..ring }).ideal(&generators)?.degree()?
            {
                return Ok(candidate);
            }
        }
        ring.ideal(&generators)
    }

    /// The quotient algebra of a zero-dimensional ideal without parameters.
    fn algebra(&self) -> Result<FiniteAlgebra> {
        FiniteAlgebra::new(&self.basis, &self.ring.grevlex(), self.ring.context)
    }
}
