//! From residues back to integers and fractions: Chinese remaindering and rational reconstruction.

use super::product_sum::add_multiple;
use super::{FieldOps, Integer, PrimeField, Rational, RingOps};
use crate::context::Context;
use crate::error::Result;

/// Distinct word-sized primes, prepared for lifting many residue vectors.
pub struct CrtBasis {
    modulus: Integer,
    fields: Vec<PrimeField>,
    /// For each prime, the inverse of the product of the others.
    inverses: Vec<u64>,
    /// Neighbouring primes whose product fits a word are lifted together, which halves the work.
    groups: Vec<Group>,
    words: usize,
}

struct Group {
    /// For each prime of the group, the product of the others in it.
    weights: Vec<u64>,
    product: u64,
    /// The words of the product of the primes outside the group.
    cofactor: Vec<u64>,
}

impl CrtBasis {
    pub fn new(primes: &[u64]) -> Self {
        let modulus: Integer = primes.iter().map(|&p| Integer::from(p)).product();
        let fields: Vec<_> = primes.iter().map(|&p| PrimeField::new(p)).collect();
        let (mut groups, mut inverses) = (Vec::new(), Vec::new());
        for chunk in fields.chunks(if primes.iter().all(|p| p >> 31 == 0) { 2 } else { 1 }) {
            let product: u64 = chunk.iter().map(PrimeField::modulus).product();
            let outside = &modulus / Integer::from(product);
            let weights: Vec<_> = chunk.iter().map(|field| product / field.modulus()).collect();
            for (field, &weight) in chunk.iter().zip(&weights) {
                let others = field.mul(&field.embed(&outside), &field.reduce(weight));
                inverses.push(field.inv(&others).expect("the primes are distinct"));
            }
            let mut cofactor = Vec::new();
            outside.for_each_word(|word| cofactor.push(word));
            groups.push(Group { weights, product, cofactor });
        }
        let words = modulus.bits() as usize / 64 + 3;
        Self { modulus, fields, inverses, groups, words }
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The number in `0..modulus` with these residues, one for each prime.
    pub fn lift(&self, residues: impl IntoIterator<Item = u64>) -> Integer {
        let mut scaled = (residues.into_iter().zip(&self.fields).zip(&self.inverses))
            .map(|((residue, field), inverse)| field.mul(&residue, inverse));
        let mut sum = vec![0; self.words];
        for group in &self.groups {
            let factor: u64 = group.weights.iter().zip(&mut scaled).map(|(w, r)| w * r).sum();
            add_multiple(&mut sum, &group.cofactor, factor.min(factor.wrapping_sub(group.product)));
        }
        Integer::from_words(&sum) % &self.modulus
    }

    /// The number of least absolute value with these residues.
    pub fn lift_symmetric(&self, residues: impl IntoIterator<Item = u64>) -> Integer {
        let value = self.lift(residues);
        let negative = &value - &self.modulus;
        if -&negative < value { negative } else { value }
    }
}

/// The first fraction congruent to `value` whose parts together are `margin` bits shorter than
/// `modulus`, however unequal their lengths ([Mon04]). `margin` is at least 36.
pub fn fraction_with_margin(value: &Integer, modulus: &Integer, margin: u64) -> Option<Rational> {
    // Such a fraction comes just before a huge quotient, and Lehmer's steps never cross one.
    let mut euclid = Euclid::new(value, modulus);
    while euclid.remainders[1].bits() + euclid.cofactors[1].bits() + margin > modulus.bits() {
        if euclid.remainders[1].is_zero() {
            return None;
        }
        euclid.advance(euclid.remainders[0].bits() > 62);
    }
    euclid.fraction()
}

/// The first fraction congruent to `value` whose numerator is below `bound` in size.
pub fn fraction_below(
    value: &Integer,
    modulus: &Integer,
    bound: &Integer,
    context: &Context,
) -> Result<Option<Rational>> {
    let mut euclid = Euclid::new(value, modulus);
    while euclid.remainders[1] >= *bound && !euclid.remainders[1].is_zero() {
        context.check()?;
        euclid.advance(false);
    }
    let Euclid { remainders: [_, numerator], cofactors: [_, denominator] } = euclid;
    let is_congruent = |q: &Rational| (q.numer() - q.denom() * value).modulo(modulus).is_zero();
    Ok((denominator < *bound).then(|| Rational::new(numerator, denominator)).filter(is_congruent))
}

/// The last two rows of the extended Euclidean algorithm: `remainder = cofactor*value` modulo the modulus.
struct Euclid {
    remainders: [Integer; 2],
    cofactors: [Integer; 2],
}

impl Euclid {
    fn new(value: &Integer, modulus: &Integer) -> Self {
        Self {
            remainders: [modulus.clone(), value.modulo(modulus)],
            cofactors: [Integer::ZERO, Integer::ONE],
        }
    }

    /// Takes one step, or with `leap` as many as the leading words decide.
    fn advance(&mut self, leap: bool) {
        let steps = leap.then(|| lehmer_steps(&self.remainders)).flatten().unwrap_or_else(|| {
            [
                Integer::ZERO,
                Integer::ONE,
                Integer::ONE,
                -(&self.remainders[0] / &self.remainders[1]),
            ]
        });
        for [a, b] in [&mut self.remainders, &mut self.cofactors] {
            (*a, *b) = (&steps[0] * &*a + &steps[1] * &*b, &steps[2] * &*a + &steps[3] * &*b);
        }
    }

    fn fraction(self) -> Option<Rational> {
        let ([_, numerator], [_, denominator]) = (self.remainders, self.cofactors);
        let sign = Integer::from(if denominator.is_negative() { -1 } else { 1 });
        numerator
            .gcd(&denominator)
            .is_one()
            .then(|| Rational::new_raw(numerator * sign, denominator.abs()))
    }
}

/// The matrix of as many Euclidean steps as the leading words decide ([Knu97]), if any.
fn lehmer_steps([a, b]: &[Integer; 2]) -> Option<[Integer; 4]> {
    let shift = a.bits() - 62;
    let (mut x, mut y) = ((a >> shift).as_small()?, (b >> shift).as_small()?);
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then(|| [p, q, r, s].map(Integer::small))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::integer::tests::integers;
    use crate::arith::primes_below;

    proptest! {
        #![proptest_config(crate::seeded(50))]

        #[test]
        fn recovers_integers_and_fractions(n in integers(9), d in integers(9), wide: bool) {
            let primes: Vec<_> =
                primes_below(if wide { 1 << 62 } else { 1 << 31 }).take(41).collect();
            let basis = CrtBasis::new(&primes);
            prop_assert_eq!(&basis.lift_symmetric(primes.iter().map(|&p| n.modulo_word(p))), &n);
            if let Some(inverse) = d.inverse_modulo(basis.modulus()) {
                let fraction = fraction_with_margin(&(&n * inverse), basis.modulus(), 40);
                prop_assert_eq!(fraction, Some(Rational::new(n, d)));
            }
        }
    }
}
