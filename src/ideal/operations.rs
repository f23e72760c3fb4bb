//! Elimination, and what follows from it: intersection, quotient, saturation and membership in the
//! radical ([CLO15], chapters 3 and 4). Also the coefficients that show membership.
//!
//! [CLO15] Cox, Little, O'Shea, Ideals, Varieties, and Algorithms, 4th edition.

use super::{Generator, Ideal, PolyRing};
use crate::arith::{Integer, Integers};
use crate::error::Result;
use crate::factor::{gcd_with_cofactors, representatives, with_domain};
use crate::groebner::{combination, groebner, reduced, syzygies};
use crate::poly::{MonomialOrder, Poly};

/// `f` with `count` new variables in front.
fn widened(f: &Generator, count: usize) -> Generator {
    f.remap(f.nvars() + count, &(count..f.nvars() + count).collect::<Vec<_>>())
}

/// The inverse of `widened`.
fn narrowed(f: &Generator, count: usize) -> Generator {
    f.select(&(count..f.nvars()).collect::<Vec<_>>())
}

impl<'a> PolyRing<'a> {
    /// The part in this ring of an ideal that has `count` more variables, in front.
    pub(super) fn eliminating(&self, count: usize, generators: &[Generator]) -> Result<Ideal<'a>> {
        let ambient = self.ambient(MonomialOrder::elimination(count, count + self.nvars));
        let basis = groebner(generators, &ambient, self.context)?;
        let free = basis.iter().filter(|g| g.main_variable().is_none_or(|v| v >= count));
        Ok(Ideal { ring: *self, basis: free.map(|g| narrowed(g, count)).collect() })
    }

    /// The part of an ideal that is free of some variables.
    pub fn eliminate(&self, generators: &[Generator], variables: &[usize]) -> Result<Ideal<'a>> {
        let kept: Vec<_> = (0..self.width()).filter(|v| !variables.contains(v)).collect();
        let order = [variables, &kept].concat();
        let generators: Vec<_> = generators.iter().map(|f| f.select(&order)).collect();
        let smaller = Self { nvars: self.nvars - variables.len(), ..*self };
        let basis = smaller.eliminating(variables.len(), &generators)?.basis;
        Ok(Ideal {
            ring: *self,
            basis: basis.iter().map(|g| g.remap(self.width(), &kept)).collect(),
        })
    }

    /// Generators of the relations among some polynomials.
    pub fn syzygies(&self, generators: &[Generator]) -> Result<Vec<Vec<Generator>>> {
        syzygies(generators, &self.grevlex(), self.context)
    }

    /// Polynomials `c` and a coefficient `d` with `d*f = sum(c[i]*generators[i])`, if there are
    /// any.
    pub fn lift(
        &self,
        f: &Generator,
        generators: &[Generator],
    ) -> Result<Option<(Vec<Generator>, Generator)>> {
        combination(f, generators, &self.grevlex(), self.context)
    }
}

impl Ideal<'_> {
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        for (small, large) in [(self, other), (other, self)] {
            if large.includes(small)? {
                return Ok(small.clone());
            }
        }
        self.meet(&other.basis)
    }

    /// The intersection with another ideal J, as the part of `t*I + (t-1)*J` that is free of `t`.
    fn meet(&self, generators: &[Generator]) -> Result<Self> {
        let first = self.basis.iter().map(|f| widened(f, 1).mul_power(0, 1));
        let second = generators
            .iter()
            .map(|g| widened(g, 1))
            .map(|g| Ok(g.mul_power(0, 1)?.sub(&g, &Integers)));
        self.ring.eliminating(1, &first.chain(second).collect::<Result<Vec<_>>>()?)
    }

    /// The polynomials whose product with `g` lies in the ideal.
    fn quotient_by(&self, g: &Generator) -> Result<Self> {
        let (ring, context) = (self.ring, self.ring.context);
        // A content in the parameters may keep `g` from dividing, so the gcd is cancelled instead.
        let cancel = |f: &Generator| -> Result<Generator> {
            with_domain!(ring.characteristic, |domain| {
                let common =
                    gcd_with_cofactors(&f.embed(domain), &g.embed(domain), domain, context)?;
                Ok(representatives(domain, &common.cofactors[0]))
            })
        };
        let basis = self
            .meet(std::slice::from_ref(g))?
            .basis
            .iter()
            .map(cancel)
            .collect::<Result<Vec<_>>>()?;
        Ok(Self { ring, basis: reduced(&basis, &ring.grevlex(), context)? })
    }

    /// The polynomials whose products with all `divisors` lie in the ideal.
    pub fn quotient(&self, divisors: &[Generator]) -> Result<Self> {
        let mut quotient = self.ring.unit_ideal();
        for g in self.remainders(divisors)?.iter().filter(|g| !g.is_zero()) {
            let products =
                quotient.basis.iter().map(|f| self.ring.mul(f, g)).collect::<Result<Vec<_>>>()?;
            if !self.contains_all(&products)? {
                quotient = quotient.intersection(&self.quotient_by(g)?)?;
            }
        }
        Ok(quotient)
    }

    /// The generators and `t*g - 1`, for a new variable `t` in front.
    fn with_inverse_of(&self, g: &Generator) -> Result<Vec<Generator>> {
        let inverse = widened(g, 1).mul_power(0, 1)?.sub(&widened(&self.ring.one(), 1), &Integers);
        Ok(self.basis.iter().map(|f| widened(f, 1)).chain([inverse]).collect())
    }

    /// The polynomials whose product with some power of `g` lies in the ideal.
    pub(super) fn saturation_by(&self, g: &Generator) -> Result<Self> {
        let occurs = |v: &usize| self.basis.iter().any(|f| f.degree(*v) > 0);
        if self.ring.parameters == 0 && !g.is_zero() && !g.variables().iter().any(occurs) {
            return Ok(self.clone());
        }
        self.ring.eliminating(1, &self.with_inverse_of(g)?)
    }

    /// The polynomials whose product with some power of the ideal of `divisors` lies in this one.
    pub fn saturation(&self, divisors: &[Generator]) -> Result<Self> {
        let mut saturation = self.ring.unit_ideal();
        for g in divisors {
            if saturation != *self {
                saturation = saturation.intersection(&self.saturation_by(g)?)?;
            }
        }
        Ok(saturation)
    }

    /// Whether some power of `f` lies in the ideal.
    pub fn radical_contains(&self, f: &Poly<Integer>) -> Result<bool> {
        let wider = PolyRing { nvars: self.ring.nvars + 1, ..self.ring };
        Ok(wider.ideal(&self.with_inverse_of(f)?)?.is_unit())
    }
}
