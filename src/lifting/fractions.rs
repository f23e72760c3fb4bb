//! Rational reconstruction of a vector.
//!
//! The entries of a vector nearly share a denominator. So each is first multiplied by the
//! denominator found so far, and mostly turns out an integer; only the few others need the
//! Euclidean algorithm.

use crate::arith::{CrtBasis, Integer, PrimeField, RingOps, fraction_with_margin};
use crate::context::Context;
use crate::error::Result;

/// A number is believed when the modulus is this many bits longer than it needs to be.
const MARGIN: u64 = 40;

/// How many entries are lifted at a time. When the denominator grows, the rest of them need a long product each.
const AT_ONCE: usize = 16;

/// Plausible numerators over their least common denominator, for some `residues` modulo any number.
pub fn fractions_modulo(
    residues: &[Integer],
    modulus: &Integer,
    context: &Context,
) -> Result<Option<(Vec<Integer>, Integer)>> {
    let (mut found, mut denominator) = (Vec::new(), Integer::ONE);
    for residue in residues.iter().rev() {
        context.spend(200 + modulus.bits())?;
        let numerator = (residue * &denominator).symmetric_modulo(modulus);
        if numerator.bits() + MARGIN <= modulus.bits() {
            found.push((numerator, Integer::ONE));
            continue;
        }
        let Some(fraction) = fraction_with_margin(&numerator, modulus, MARGIN) else {
            return Ok(None);
        };
        denominator *= fraction.denom();
        found.push(fraction.into_raw());
    }
    Ok(Some(over_common_denominator(found)))
}

/// From the numerators of a vector, last first, each with the factor by which it raised the denominator.
fn over_common_denominator(found: Vec<(Integer, Integer)>) -> (Vec<Integer>, Integer) {
    let (mut numerators, mut missed) = (Vec::with_capacity(found.len() + 1), Integer::ONE);
    for (numerator, factor) in found.into_iter().rev() {
        numerators.push(if missed.is_one() { numerator } else { numerator * &missed });
        if !factor.is_one() {
            missed *= factor;
        }
    }
    (numerators, missed)
}

/// Integers that are proportional to the `images`, one for each prime, whose first entries are
/// not zero. The first integer is a multiple of `denominator`. Entries are taken from the last
/// one back, and few primes suffice if the denominator grows slowly in that direction.
pub fn fractions(
    crt: &CrtBasis,
    images: &[impl AsRef<[u32]>],
    denominator: &Integer,
) -> Option<Vec<Integer>> {
    let (modulus, fields) = (crt.modulus(), crt.fields());
    let scale = |((field, image), residue): ((&PrimeField, &_), u64)| {
        field.div_exact(&residue, &AsRef::<[u32]>::as_ref(image)[0].into())
    };
    let mut scales: Vec<_> = fields
        .iter()
        .zip(images)
        .zip(crt.residues(denominator))
        .map(scale)
        .collect::<Option<_>>()?;
    let mut weights = crt.weights(scales.iter().copied());

    // Each numerator comes with the factor by which it has raised the denominator.
    let (mut found, mut end) = (Vec::new(), images[0].as_ref().len());
    while end > 1 {
        // The last entry goes alone, since it mostly shows that the primes are too few.
        let start = end
            .saturating_sub(if found.is_empty() && fields.len() > AT_ONCE { 1 } else { AT_ONCE })
            .max(1);
        let mut growth = Integer::ONE;
        for mut numerator in crt.lift(images, &weights, start..end).into_iter().rev() {
            if !growth.is_one() {
                numerator = (numerator * &growth).symmetric_modulo(modulus);
            }
            if numerator.bits() + MARGIN <= modulus.bits() {
                found.push((numerator, Integer::ONE));
            } else {
                found.push(fraction_with_margin(&numerator, modulus, MARGIN)?.into_raw());
                growth *= &found[found.len() - 1].1;
            }
        }
        if !growth.is_one() {
            for ((field, scale), residue) in
                fields.iter().zip(&mut scales).zip(crt.residues(&growth))
            {
                *scale = field.mul(scale, &residue);
            }
            weights = crt.weights(scales.iter().copied());
        }
        end = start;
    }
    let (mut vector, growth) = over_common_denominator(found);
    vector.insert(0, growth * denominator);
    Some(vector)
}
