//! Elimination, and what follows from it: intersection, quotient, saturation and membership in the
//! radical ([CLO15], chapters 3 and 4). Also the coefficients that show membership.

use itertools::Itertools;

use super::{Ideal, Ideals};
use crate::arith::Integers;
use crate::error::Result;
use crate::groebner::{dehomogenise, homogenise};
use crate::poly::{BlockKind, FreeModule, Generator, MonomialOrder, PositionOrder};
use crate::route::{Given, Task, reduced};

/// `f` with `count` new variables in front.
fn widened(f: &Generator, count: usize) -> Generator {
    f.remap(f.nvars() + count, &(count..f.nvars() + count).collect::<Vec<_>>())
}

/// The inverse of `widened`.
fn narrowed(f: &Generator, count: usize) -> Generator {
    f.select(&(count..f.nvars()).collect::<Vec<_>>())
}

impl<'a> Ideals<'a> {
    /// The part in this ring of an ideal that has `count` more variables, in front.
    pub(super) fn eliminating(&self, count: usize, generators: &[Generator]) -> Result<Ideal<'a>> {
        if let Some(toric) = self.toric(count, generators)? {
            return Ok(toric);
        }
        // Beside two blocks, this order is nearer to grevlex, and its basis is mostly far smaller ([BS87]).
        let ring = &self
            .with_order(MonomialOrder::grevlex(count + self.nvars()).refining(&vec![1; count]));
        let given = Given::Generators(&ring.non_zero(generators));
        let basis = Task { eliminated: count, ..Task::new(ring, given, self.method) }
            .solve(self.context)?;
        Ok(self.with_basis(basis.members.as_slice().iter().map(|g| narrowed(g, count)).collect()))
    }

    /// The part of an ideal that is free of some variables.
    pub fn eliminate(&self, generators: &[Generator], variables: &[usize]) -> Result<Ideal<'a>> {
        let kept: Vec<_> = (0..self.width()).filter(|v| !variables.contains(v)).collect();
        let order = [variables, &kept].concat();
        let generators: Vec<_> = generators.iter().map(|f| f.select(&order)).collect();
        let smaller = &self.resized(self.nvars() - variables.len());
        let basis = self.of(smaller).eliminating(variables.len(), &generators)?.basis;
        Ok(Ideal {
            ring: *self,
            basis: basis.iter().map(|g| g.remap(self.width(), &kept)).collect(),
        })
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

    /// The intersection with the ideal J of a Gröbner basis.
    fn meet(&self, basis: &[Generator]) -> Result<Self> {
        if self.ring.field.is_prime_field() {
            self.meet_by_vectors(basis)
        } else {
            self.meet_by_elimination(basis)
        }
    }

    /// The vectors `(0,f)` in the module of the `(i,i)` and `(j,0)`. With both bases homogenised, that
    /// module is graded, so its basis goes degree by degree and has a cheap proof.
    fn meet_by_vectors(&self, basis: &[Generator]) -> Result<Self> {
        let (ring, both) = (self.ring, [&self.basis, basis].concat());
        let is_graded = both.iter().all(|f| ring.is_homogeneous(f));
        let graded = &ring.resized(ring.nvars() + usize::from(!is_graded));
        let both = if is_graded { both } else { homogenise(&both, &ring)? };
        let module = FreeModule::new(graded, 2, &PositionOrder::PositionFirst)?;
        let vector = |(index, f): (usize, Generator)| {
            module.element(&vec![f; 1 + usize::from(index < self.basis.len())])
        };
        let vectors: Vec<_> = both.into_iter().enumerate().map(vector).try_collect()?;
        let members = ring.basis_in(&module.ring, &vectors)?;
        let common = members
            .iter()
            .filter(|g| module.head(g).0 == 1)
            .map(|g| module.entries(g).remove(1))
            .collect_vec();
        if is_graded {
            return Ok(ring.with_basis(common));
        }
        Ok(ring.with_basis(
            reduced(&dehomogenise(&common, &ring.order), &ring, ring.context)?.into_vec(),
        ))
    }

    /// The part of `t*I + (t-1)*J` that is free of `t`.
    fn meet_by_elimination(&self, generators: &[Generator]) -> Result<Self> {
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
        if !ring.field.tower().is_empty() {
            let flat = &ring.flattened();
            let ideal = ring.of(flat).ideal(&ring.with_defining_polynomials(&self.basis))?;
            return ring.extended(&ideal.quotient_by(g)?);
        }
        // A content in the parameters may keep `g` from dividing, so the gcd is cancelled instead.
        let cancel = |f: &Generator| ring.div(f, &ring.gcd(&[f, g], context)?, context);
        let basis = self
            .meet(std::slice::from_ref(g))?
            .basis
            .iter()
            .map(cancel)
            .collect::<Result<Vec<_>>>()?;
        Ok(Self { ring, basis: reduced(&basis, &ring, context)?.into_vec() })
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
    pub fn with_inverse_of(&self, g: &Generator) -> Result<Vec<Generator>> {
        let inverse = widened(g, 1).mul_power(0, 1)?.sub(&widened(&self.ring.one(), 1), &Integers);
        Ok(self.basis.iter().map(|f| widened(f, 1)).chain([inverse]).collect())
    }

    /// The polynomials whose product with some power of `g` lies in the ideal.
    pub fn saturation_by(&self, g: &Generator) -> Result<Self> {
        let occurs = |v: &usize| self.basis.iter().any(|f| f.degree(*v) > 0);
        if self.ring.field.is_prime_field() && !g.is_zero() && !g.variables().iter().any(occurs) {
            return Ok(self.clone());
        }
        if g.len() == 1 && g.total_degree() > 1 && self.ring.field.is_prime_field() {
            let by_variable = |ideal: Self, v| ideal.saturation_by(&self.ring.variable(v));
            return g.variables().into_iter().try_fold(self.clone(), by_variable);
        }
        let is_graded = || self.basis.iter().chain([g]).all(|f| self.ring.is_homogeneous(f));
        if self.ring.field.is_prime_field() && !g.is_zero() && is_graded() {
            return self.graded_saturation_by(g);
        }
        self.ring.eliminating(1, &self.with_inverse_of(g)?)
    }

    /// Bayer's method, for a homogeneous ideal and form. A new last variable stands for `g`. Under grevlex
    /// it divides a member of the basis as often as it divides its head, and those powers are cancelled.
    fn graded_saturation_by(&self, g: &Generator) -> Result<Self> {
        let (ring, nvars) = (self.ring, self.ring.nvars());
        let (old, mut weights) =
            ((0..nvars).collect_vec(), [vec![1; nvars], vec![g.total_degree()]].concat());
        let order = |weights: &[u64]| {
            MonomialOrder::weighted_blocks(&[(BlockKind::Grevlex, nvars + 1)], weights)
        };
        let last = &ring.with_order(order(&weights));
        // As the first variable, it is the head of its definition.
        weights.rotate_right(1);
        let first =
            &ring.with_order(order(&weights).renamed(&(1..=nvars).chain([0]).collect_vec()));
        let mut basis = self.basis.iter().map(|f| f.remap(nvars + 1, &old)).collect_vec();
        basis.push(last.sub(&g.remap(nvars + 1, &old), &last.variable(nvars)));
        let basis = ring.converted(&basis, first, last)?;
        let power = |f: &Generator| [vec![0; nvars], vec![f.min_degrees()[nvars]]].concat();
        let cancelled = basis.iter().map(|f| f.div_monomial(&power(f))).collect_vec();
        if cancelled == basis {
            return Ok(self.clone());
        }
        let basis = ring.converted(&cancelled, last, first)?;
        Ok(ring.with_basis(
            basis.iter().filter(|f| f.degree(nvars) == 0).map(|f| f.select(&old)).collect(),
        ))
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

    /// The least power of the ideal of `divisors` that takes `saturation` into this ideal.
    pub fn saturation_exponent(&self, saturation: &Self, divisors: &[Generator]) -> Result<usize> {
        let (mut outside, mut exponent) = (saturation.basis.clone(), 0);
        loop {
            let remainders = self.ring.non_zero(&self.remainders(&outside)?);
            if remainders.is_empty() {
                return Ok(exponent);
            }
            let pairs = remainders
                .iter()
                .map(|f| self.ring.normalised(f))
                .unique()
                .cartesian_product(divisors);
            outside = pairs.map(|(f, g)| self.ring.mul(&f, g)).try_collect()?;
            exponent += 1;
        }
    }

    /// The polynomials that lie in the ideal once these `images` stand for the variables.
    pub(super) fn preimage(&self, images: &[Generator]) -> Result<Self> {
        let nvars = self.ring.nvars();
        let (doubled, first) = (self.ring.resized(2 * nvars), (0..nvars).collect_vec());
        let old = |f: &Generator| f.remap(2 * nvars, &first);
        let graph = (nvars..).zip(images).map(|(v, f)| doubled.sub(&old(f), &doubled.variable(v)));
        self.ring.eliminating(nvars, &self.basis.iter().map(old).chain(graph).collect_vec())
    }

    /// Whether some power of `f` lies in the ideal.
    pub fn radical_contains(&self, f: &Generator) -> Result<bool> {
        let wider = &self.ring.resized(self.ring.nvars() + 1);
        Ok(self.ring.of(wider).ideal(&self.with_inverse_of(f)?)?.is_unit())
    }
}
