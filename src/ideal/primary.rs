//! Primary decomposition, level by level of embedding ([KN11]).
//!
//! Let Q be the intersection of the components found so far for the ideal I. The minimal primes of
//! I : Q are associated with I, and are new. For such a prime P, the isolated component at P of I
//! plus high enough powers of the generators of P completes Q at P; the powers are high enough
//! when P no longer contains the next quotient. So no component is redundant, and none is lost.

use itertools::Itertools;

use super::extension::Extension;
use super::{Ideal, Ideals};
use crate::arith::Integer;
use crate::error::Result;
use crate::poly::Generator;

/// A primary ideal and its radical.
pub struct Component<'a> {
    pub primary: Ideal<'a>,
    pub prime: Ideal<'a>,
}

impl<'a> Ideals<'a> {
    /// An irredundant primary decomposition, isolated components first; empty for the unit ideal.
    pub fn primary_decomposition(&self, generators: &[Generator]) -> Result<Vec<Component<'a>>> {
        let primes = self.minimal_primes(generators)?;
        if self.field.is_prime_field() {
            return self.ideal(generators)?.components(primes, generators.len());
        }
        let flat = &self.flattened();
        let flatten = |generators: &[Generator]| {
            self.of(flat).ideal(&self.with_defining_polynomials(generators))
        };
        let ideal = flatten(generators)?;
        // Over parameters, the flattened ideal has further primes.
        let primes = match self.field.parameters() {
            0 => primes.iter().map(|prime| flatten(&prime.basis)).try_collect()?,
            _ => ideal.minimal_primes()?,
        };
        let extend = |Component { primary, prime }| {
            Ok(Component { primary: self.extended(&primary)?, prime: self.extended(&prime)? })
        };
        let components = ideal.components(primes, generators.len() + self.field.tower().len())?;
        components.into_iter().map(extend).filter_ok(|c| !c.prime.is_unit()).collect()
    }
}

impl<'a> Ideal<'a> {
    /// The decomposition of an ideal over Q or GF(p) that has these minimal primes, and that so many
    /// polynomials generate.
    fn components(&self, primes: Vec<Self>, generators: usize) -> Result<Vec<Component<'a>>> {
        if self.dimension()?.is_none_or(|dimension| dimension == 0) {
            return self.at_points(primes);
        }
        let mut components = self
            .components_at("isolated", &primes, |prime| self.isolated_component(prime, &primes))?;
        if self.is_complete_intersection(generators)? {
            return Ok(components);
        }
        let mut found = self.ring.unit_ideal().meeting(&components)?;
        let mut missing = self.quotient(&found.basis)?;
        while !missing.is_unit() {
            let primes = missing.minimal_primes()?;
            let mut level =
                self.components_at("embedded", &primes, |prime| self.embedded(prime, 2))?;
            for exponent in 3.. {
                let refined = found.meeting(&level)?;
                missing = self.quotient(&refined.basis)?;
                let mut complete = true;
                for component in &mut level {
                    if component.prime.includes(&missing)? {
                        (component.primary, complete) =
                            (self.embedded(&component.prime, growing(exponent))?, false);
                    }
                }
                if complete {
                    found = refined;
                    break;
                }
            }
            components.extend(level);
        }
        Ok(components)
    }

    /// The components of a zero-dimensional ideal. Degrees tell if they are all prime.
    fn at_points(&self, primes: Vec<Self>) -> Result<Vec<Component<'a>>> {
        let is_radical =
            primes.iter().map(Self::degree).sum::<Result<Integer>>()? == self.degree()?;
        self.components_at("point", &primes, |prime| {
            let (mut primary, mut exponent) = (prime.clone(), 2);
            // By Nakayama's lemma, once higher powers change nothing they lie in the component.
            while let Some(next) = (!is_radical)
                .then(|| self.plus(&self.powers(prime, exponent)?))
                .transpose()?
                .filter(|next| *next != primary)
            {
                (primary, exponent) = (next, exponent.saturating_mul(2));
            }
            Ok(primary)
        })
    }

    /// A component at each of the primes, of the `kind` that `primary` finds.
    fn components_at(
        &self,
        kind: &str,
        primes: &[Self],
        primary: impl Fn(&Self) -> Result<Self> + Sync,
    ) -> Result<Vec<Component<'a>>> {
        let found = self.ring.branches(&(kind, self, primes), primes, primary)?;
        let component = |(primary, prime)| Component { primary, prime };
        Ok(found.into_iter().zip(primes.iter().cloned()).map(component).collect())
    }

    fn meeting(&self, components: &[Component<'a>]) -> Result<Self> {
        components
            .iter()
            .try_fold(self.clone(), |meet, component| meet.intersection(&component.primary))
    }

    /// The powers of the generators of `prime`, up to members of this ideal.
    fn powers(&self, prime: &Self, exponent: u32) -> Result<Vec<Generator>> {
        if exponent == 1 {
            return self.remainders(&prime.basis);
        }
        let power = |(root, base): (Generator, &Generator)| {
            let square = self.ring.mul(&root, &root)?;
            if exponent % 2 == 1 { self.ring.mul(&square, base) } else { Ok(square) }
        };
        let powers = self.powers(prime, exponent / 2)?.into_iter().zip(&prime.basis).map(power);
        self.remainders(&powers.collect::<Result<Vec<_>>>()?)
    }

    fn embedded(&self, prime: &Self, exponent: u32) -> Result<Self> {
        self.plus(&self.powers(prime, exponent)?)?.isolated_component(prime, &[])
    }

    /// The primary component at one of the minimal primes. Saturation removes the other minimal
    /// primes, and contraction the embedded ones.
    fn isolated_component(&self, prime: &Self, primes: &[Self]) -> Result<Self> {
        let (mut ideal, mut separators) = (self.clone(), Vec::<Generator>::new());
        for other in primes.iter().filter(|&other| other != prime) {
            if !other.contains_any(&separators)? {
                let outside = other
                    .basis
                    .iter()
                    .zip(prime.remainders(&other.basis)?)
                    .filter(|pair| !pair.1.is_zero());
                separators.extend(
                    outside.map(|pair| pair.0.clone()).min_by_key(|g| (g.total_degree(), g.len())),
                );
            }
        }
        for separator in &separators {
            if ideal != *prime {
                ideal = ideal.saturation_by(separator)?;
            }
        }
        if ideal == *prime {
            return Ok(ideal);
        }
        let reduced = Extension::simplest(prime)?;
        let extension = Extension::new(&ideal, reduced.dependent())?;
        if extension.degree == reduced.degree {
            return Ok(prime.clone());
        }
        extension
            .denominators()?
            .iter()
            .try_fold(ideal, |ideal, denominator| ideal.saturation_by(denominator))
    }
}

/// The exponents to try in turn: 3, 4, 6, 8, 12, 16, ...
fn growing(step: u32) -> u32 {
    (if step % 2 == 1 { 3u32 } else { 4 }).saturating_mul(2u32.saturating_pow((step - 3) / 2))
}
