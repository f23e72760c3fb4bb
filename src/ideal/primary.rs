//! Primary decomposition, level by level of embedding ([KN11]).
//!
//! Let Q be the intersection of the components found so far for the ideal I. The minimal primes of
//! I : Q are associated with I, and are new. For such a prime P, the isolated component at P of I
//! plus high enough powers of the generators of P completes Q at P; the powers are high enough
//! when P no longer contains the next quotient. So no component is redundant, and none is lost.

use itertools::Itertools;

use super::Ideal;
use super::extension::Extension;
use crate::arith::{Integer, Integers};
use crate::error::Result;
use crate::poly::Generator;

/// A primary ideal and its radical.
pub struct Component<'a> {
    pub primary: Ideal<'a>,
    pub prime: Ideal<'a>,
}

impl<'a> Ideal<'a> {
    /// An irredundant primary decomposition, isolated components first; empty for the unit ideal.
    pub fn primary_decomposition(&self) -> Result<Vec<Component<'a>>> {
        if self.ring.field.parameters() > 0 {
            let flat = &self.ring.flattened();
            let extend = |Component { primary, prime }| {
                Ok(Component {
                    primary: self.ring.ideal(&Ideal::into_basis(primary))?,
                    prime: self.ring.ideal(&Ideal::into_basis(prime))?,
                })
            };
            let components = self.ring.of(flat).ideal(&self.basis)?.primary_decomposition()?;
            return components.into_iter().map(extend).filter_ok(|c| !c.prime.is_unit()).collect();
        }
        let primes = self.minimal_primes()?;
        if self.dimension()?.is_none_or(|dimension| dimension == 0) {
            return self.at_points(primes);
        }
        let isolate = |prime: &Self| {
            Ok(Component {
                primary: self.isolated_component(prime, &primes)?,
                prime: prime.clone(),
            })
        };
        let mut components: Vec<_> = primes.iter().map(isolate).collect::<Result<_>>()?;
        if self.is_complete_intersection()? {
            return Ok(components);
        }
        let mut found = self.ring.unit_ideal().meeting(&components)?;
        let mut missing = self.quotient(&found.basis)?;
        while !missing.is_unit() {
            let mut level = missing
                .minimal_primes()?
                .into_iter()
                .map(|prime| self.embedded(prime, 2))
                .collect::<Result<Vec<_>>>()?;
            for exponent in 3.. {
                let refined = found.meeting(&level)?;
                missing = self.quotient(&refined.basis)?;
                let mut complete = true;
                for component in &mut level {
                    if component.prime.includes(&missing)? {
                        (*component, complete) =
                            (self.embedded(component.prime.clone(), growing(exponent))?, false);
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

    /// Such an ideal has no embedded primes.
    fn is_complete_intersection(&self) -> Result<bool> {
        Ok(self
            .dimension()?
            .is_some_and(|dimension| dimension + self.basis.len() == self.ring.nvars()))
    }

    /// The components of a zero-dimensional ideal. Degrees tell if they are all prime.
    fn at_points(&self, primes: Vec<Self>) -> Result<Vec<Component<'a>>> {
        let is_radical =
            primes.iter().map(Self::degree).sum::<Result<Integer>>()? == self.degree()?;
        let component = |prime: Self| {
            let (mut primary, mut exponent) = (prime.clone(), 2);
            // By Nakayama's lemma, once higher powers change nothing they lie in the component.
            while let Some(next) = (!is_radical)
                .then(|| self.plus(&self.powers(&prime, exponent)?))
                .transpose()?
                .filter(|next| *next != primary)
            {
                (primary, exponent) = (next, exponent.saturating_mul(2));
            }
            Ok(Component { primary, prime })
        };
        primes.into_iter().map(component).collect()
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
            let square = root.pow(2, &Integers, self.ring.context)?;
            if exponent % 2 == 1 { self.ring.mul(&square, base) } else { Ok(square) }
        };
        let powers = self.powers(prime, exponent / 2)?.into_iter().zip(&prime.basis).map(power);
        self.remainders(&powers.collect::<Result<Vec<_>>>()?)
    }

    fn embedded(&self, prime: Self, exponent: u32) -> Result<Component<'a>> {
        let primary =
            self.plus(&self.powers(&prime, exponent)?)?.isolated_component(&prime, &[])?;
        Ok(Component { primary, prime })
    }

    /// The primary component at one of the minimal primes. Saturation removes the other minimal
    /// primes, and contraction the embedded ones.
    fn isolated_component(&self, prime: &Self, primes: &[Self]) -> Result<Self> {
        let (mut ideal, mut separators) = (self.clone(), Vec::<Generator>::new());
        for other in primes.iter().filter(|&other| other != prime) {
            if separators.is_empty()
                || !other.remainders(&separators)?.iter().any(Generator::is_zero)
            {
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
