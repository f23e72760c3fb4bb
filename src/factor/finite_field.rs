//! Finite fields as sources of random evaluation points, and extensions of those too small for it.

use super::Tower;
use crate::arith::{BigPrimeField, DenseRing, FieldOps, Integer, PrimeField, RingOps};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::{Modulus, Univariates};

/// A field with finitely many elements.
pub trait FiniteField: FieldOps + DenseRing {
    /// The number of elements.
    fn order(&self) -> Integer {
        self.characteristic()
    }

    fn random(&self, random: &mut Random) -> Self::Elem;

    fn random_unit(&self, random: &mut Random) -> Self::Elem {
        loop {
            let element = self.random(random);
            if !self.is_zero(&element) {
                return element;
            }
        }
    }

    /// A point with `nvars` non-zero coordinates.
    fn random_point(&self, nvars: usize, random: &mut Random) -> Vec<Self::Elem> {
        (0..nvars).map(|_| self.random_unit(random)).collect()
    }
}

impl FiniteField for PrimeField {
    fn random(&self, random: &mut Random) -> u64 {
        random.u64(..self.modulus())
    }
}

impl FiniteField for BigPrimeField {
    fn random(&self, random: &mut Random) -> Integer {
        let words = self.characteristic().bits() / 64 + 2;
        self.embed(&Integer::from_words(&(0..words).map(|_| random.u64(..)).collect::<Vec<_>>()))
    }
}

/// GF(p^k), as a tower whose defining polynomials are irreducible.
pub type GaloisField = Tower<PrimeField>;

impl<K: FiniteField> FiniteField for Tower<K> {
    fn order(&self) -> Integer {
        self.characteristic().pow(self.dimension() as u32)
    }

    fn random(&self, random: &mut Random) -> Vec<K::Elem> {
        let coordinates = (0..self.dimension()).map(|_| self.base().random(random));
        Univariates(self.base()).trimmed(coordinates.collect())
    }
}

/// The extension in which to make an attempt at a problem of this degree, or `None` if the prime
/// field will do. Later attempts get larger fields, so that bad luck cannot last.
pub(super) fn extension_for(
    field: &PrimeField,
    degree: u64,
    attempt: u32,
    random: &mut Random,
    context: &Context,
) -> Result<Option<GaloisField>> {
    let constants = |f: Vec<u64>| f.iter().map(|&c| Univariates(field).trimmed(vec![c])).collect();
    let modulus = modulus_for(field, degree, attempt, random, context)?;
    Ok(modulus.map(|modulus| Tower::new(*field).extended(constants(modulus))))
}

/// The defining polynomial of such an extension of any finite field.
pub(super) fn modulus_for<K: FiniteField>(
    field: &K,
    degree: u64,
    attempt: u32,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Vec<K::Elem>>> {
    let wanted_bits = f64::from((degree + 1).ilog2() + 4 + 2 * attempt);
    let own_bits = (field.order().as_small().unwrap_or(i64::MAX) as f64).log2();
    let extension_degree = (wanted_bits / own_bits).ceil() as usize;
    if extension_degree <= 1 {
        return Ok(None);
    }
    loop {
        let mut modulus: Vec<_> = (0..extension_degree).map(|_| field.random(random)).collect();
        modulus.push(field.one());
        if is_irreducible(field, &modulus, context)? {
            return Ok(Some(modulus));
        }
    }
}

/// Ben-Or's test: no factor is shared with `x^(p^d) - x` for `d` up to half the degree.
pub fn is_irreducible<K: FiniteField>(field: &K, f: &[K::Elem], context: &Context) -> Result<bool> {
    let (ring, modulus) = (Univariates(field), Modulus::new(field, f));
    let mut power = ring.variable();
    for _ in 0..modulus.degree() / 2 {
        power = modulus.pow(&power, &field.order(), context)?;
        if ring.gcd(f, &ring.sub(&power, &ring.variable()), context)?.len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}
