//! Primary decomposition, level by level of embedding ([KN11]).
//!
//! Let Q be the intersection of the components found so far for the ideal I. The minimal primes of
//! I : Q are associated with I, and are new. For such a prime P, the isolated component at P of I
//! plus high enough powers of the generators of P completes Q at P; the powers are high enough
//! when the two meet in the localisation of I at P. So no component is redundant, and none is lost.

use itertools::Itertools;

use super::extension::Extension;
use super::{Ideal, Ideals};
use crate::arith::Integer;
use crate::error::{Error, Result};
use crate::poly::Generator;

/// A primary ideal and its radical.
pub struct PrimaryComponent<'a> {
    pub primary: Ideal<'a>,
    pub prime: Ideal<'a>,
}

impl<'a> Ideals<'a> {
    /// An irredundant primary decomposition, isolated components first; empty for the unit ideal.
    pub fn primary_decomposition(
        &self,
        generators: &[Generator],
    ) -> Result<Vec<PrimaryComponent<'a>>> {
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
        let extend = |PrimaryComponent { primary, prime }| {
            Ok(PrimaryComponent {
                primary: self.extended(&primary)?,
                prime: self.extended(&prime)?,
            })
        };
        let components = ideal.components(primes, generators.len() + self.field.tower().len())?;
        components.into_iter().map(extend).filter_ok(|c| !c.prime.is_unit()).collect()
    }
}

impl<'a> Ideal<'a> {
    /// The decomposition of an ideal over Q or GF(p) that has these minimal primes, and that so many
    /// polynomials generate.
    fn components(
        &self,
        primes: Vec<Self>,
        generators: usize,
    ) -> Result<Vec<PrimaryComponent<'a>>> {
        if self.has_squarefree_heads() {
            return Ok(primes
                .into_iter()
                .map(|prime| PrimaryComponent { primary: prime.clone(), prime })
                .collect());
        } else if let [prime] = &primes[..]
            && prime.dimension()? == Some(0)
        {
            return Ok(vec![PrimaryComponent { primary: self.clone(), prime: prime.clone() }]);
        }
        let dimensions: Vec<_> = primes.iter().map(Self::dimension).try_collect()?;
        let dimension = self.dimension()?;
        let mut components = match dimension <= Some(1) && dimensions.iter().all_equal() {
            true => self.by_powers(primes)?,
            false => self.components_at("isolated", &primes, |prime| {
                self.isolated_component(prime, &primes)
            })?,
        };
        if dimension <= Some(0) || self.is_complete_intersection(generators)? {
            return Ok(components);
        }
        let mut found = self.ring.unit_ideal().meeting(&components)?;
        while found != *self {
            let primes = self.quotient(&found.basis)?.minimal_primes()?;
            let known =
                components.iter().map(|c| c.prime.clone()).chain(primes.clone()).collect_vec();
            let level = self.components_at("separated", &primes, |prime| {
                let mut below = Vec::new();
                for component in &components {
                    below.extend(prime.includes(&component.prime)?.then_some(component));
                }
                let below = if below.len() == components.len() {
                    found.clone()
                } else {
                    self.ring.unit_ideal().meeting(below)?
                };
                self.embedded_component(prime, &known, &below)
            })?;
            // No prime lies above a maximal one.
            let is_last = primes[0].dimension()? == Some(0);
            found = if is_last { self.clone() } else { found.meeting(&level)? };
            components.extend(level);
        }
        Ok(components)
    }

    /// The isolated components at primes that all have the ideal's dimension, from sums with powers of
    /// their generators. Those are high enough when the degrees add up; and at one prime, by Nakayama's
    /// lemma, when higher ones add no degree.
    fn by_powers(&self, primes: Vec<Self>) -> Result<Vec<PrimaryComponent<'a>>> {
        let (mut sums, mut open) = (primes.clone(), (0..primes.len()).collect_vec());
        for exponent in exponents() {
            if open.is_empty()
                || sums.iter().map(Self::degree).sum::<Result<Integer>>()? == self.degree()?
            {
                break;
            }
            let waiting = std::mem::take(&mut open);
            let branches = waiting.iter().map(|&index| &primes[index]).collect_vec();
            let sum = |prime: &&Self| self.plus_powers(prime, |_| exponent);
            for (index, next) in waiting.into_iter().zip(self.ring.branches(
                &("powers", self, exponent),
                &branches,
                sum,
            )?) {
                if next.degree()? != sums[index].degree()? {
                    sums[index] = next;
                    open.push(index);
                }
            }
        }
        let component = |(sum, prime): (Self, Self)| {
            Ok(PrimaryComponent { primary: sum.contracted(&prime)?, prime })
        };
        self.ring.context.map(sums.into_iter().zip(primes), component)
    }

    /// A component at each of the primes, of the `kind` that `primary` finds.
    fn components_at(
        &self,
        kind: &str,
        primes: &[Self],
        primary: impl Fn(&Self) -> Result<Self> + Sync,
    ) -> Result<Vec<PrimaryComponent<'a>>> {
        let found = self.ring.branches(&(kind, self, primes), primes, primary)?;
        let component = |(primary, prime)| PrimaryComponent { primary, prime };
        Ok(found.into_iter().zip(primes.iter().cloned()).map(component).collect())
    }

    fn meeting<'c>(
        &self,
        components: impl IntoIterator<Item = &'c PrimaryComponent<'a>>,
    ) -> Result<Self>
    where
        'a: 'c,
    {
        components
            .into_iter()
            .try_fold(self.clone(), |meet, component| meet.intersection(&component.primary))
    }

    /// The power of `f`, up to a factor and to members of this ideal.
    fn power(&self, f: &Generator, exponent: u32) -> Result<Generator> {
        let mut power = f.clone();
        if exponent > 1 {
            let root = self.power(f, exponent / 2)?;
            let square = self.ring.mul(&root, &root)?;
            power = if exponent % 2 == 1 { self.ring.mul(&square, f)? } else { square };
        }
        Ok(self.remainders(&[power])?.remove(0))
    }

    /// The sum with a power of each generator of `prime`.
    fn plus_powers(&self, prime: &Self, exponent: impl Fn(&Generator) -> u32) -> Result<Self> {
        self.plus(
            &prime.basis.iter().map(|g| self.power(g, exponent(g))).collect::<Result<Vec<_>>>()?,
        )
    }

    /// A component at an embedded prime. `primes` are the associated ones up to its level, and `below` is the
    /// intersection of the components at those that it holds.
    fn embedded_component(&self, prime: &Self, primes: &[Self], below: &Self) -> Result<Self> {
        let local = self.separated(prime, primes)?.contracted(prime)?;
        for exponent in exponents() {
            // High powers are kept to about one degree, or the long generators would swamp the component.
            let own = |g: &Generator| {
                if exponent <= 4 { exponent } else { exponent.div_ceil(g.total_degree() as u32) }
            };
            let sum = local.plus_powers(prime, own)?;
            if below.intersection(&sum)? == local {
                return sum.contracted(prime);
            }
        }
        Err(Error::ExponentOverflow)
    }

    /// The primary component at one of the minimal primes.
    fn isolated_component(&self, prime: &Self, primes: &[Self]) -> Result<Self> {
        self.separated(prime, primes)?.contracted(prime)
    }

    /// Without the components at or above those of the `primes` that do not lie in `prime`.
    fn separated(&self, prime: &Self, primes: &[Self]) -> Result<Self> {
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
        Ok(ideal)
    }

    /// Without the components on which the independent variables of `prime` are dependent. Among those
    /// are all that lie above it.
    fn contracted(self, prime: &Self) -> Result<Self> {
        if self == *prime || prime.dimension()? == Some(0) {
            return Ok(self);
        }
        let reduced = Extension::simplest(prime)?;
        let extension = Extension::new(&self, reduced.dependent())?;
        if extension.degree == reduced.degree && self.dimension()? == prime.dimension()? {
            return Ok(prime.clone());
        }
        extension
            .denominators()?
            .iter()
            .try_fold(self, |ideal, denominator| ideal.saturation_by(denominator))
    }
}

/// The exponents to try in turn: 2, 3, 4, 6, 8, 12, 16, ...
fn exponents() -> impl Iterator<Item = u32> {
    (0..30).flat_map(|shift| [2 << shift, 3 << shift])
}
