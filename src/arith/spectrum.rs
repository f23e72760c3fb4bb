//! Polynomials modulo a prime, held as their values on a coset of the roots of unity of some order.
//!
//! A long formula then takes one transform for each input and output, and all else is pointwise.

use multiversion::multiversion;

use super::ntt::{LEAST_LENGTH, Twiddles, montgomery_product, pointwise, reduced};
use super::{FieldOps, Integer, PrimeField, RingOps, is_prime_word};
use crate::context::seeded_by;

/// The ring of the values, which are in Montgomery's form.
#[derive(Clone)]
pub struct Spectra {
    pub field: PrimeField,
    forward: Twiddles,
    backward: Twiddles,
    /// What the coefficients are multiplied by on the way in, and on the way out.
    twists: [Vec<u32>; 2],
}

impl Spectra {
    /// How many values it takes to tell apart the polynomials of up to this degree.
    pub fn length_for(degree: usize) -> usize {
        (degree + 1).next_power_of_two().max(LEAST_LENGTH)
    }

    /// The primes between 2^30 and 2^31 that allow a transform of this length, largest first.
    pub fn primes(length: usize) -> impl Iterator<Item = u64> {
        let length = length as u64;
        ((1 << 30) / length + 1..(1 << 31) / length)
            .rev()
            .map(move |k| k * length + 1)
            .filter(|&p| is_prime_word(p))
    }

    /// For one of the [`Self::primes`].
    pub fn new(p: u64, length: usize) -> Self {
        let field = PrimeField::new(p);
        let inverse = |a| field.inv(&a).expect("it is no multiple of the prime");
        let non_residue = (2..p).find(|g| field.pow(g, p / 2) != 1).expect("half the numbers are");
        // A random coset keeps clear of the roots of cyclotomic polynomials.
        let (shift, radix) = (seeded_by(&p).u64(1..p), field.reduce(1 << 32));
        let powers = |first, ratio| {
            let all = std::iter::successors(Some(first), |power| Some(field.mul(power, &ratio)));
            all.take(length).map(|power| power as u32).collect()
        };
        Self {
            field,
            forward: Twiddles::new(&field, non_residue, length / 2),
            backward: Twiddles::new(&field, inverse(non_residue), length / 2),
            twists: [
                powers(field.mul(&radix, &radix), shift),
                powers(inverse(length as u64), inverse(shift)),
            ],
        }
    }

    fn modulus(&self) -> u32 {
        self.field.modulus() as u32
    }

    /// The values of a polynomial that is no longer than they are.
    pub fn values(&self, coefficients: &[u64]) -> Vec<u32> {
        let mut twisted: Vec<_> = coefficients.iter().map(|&c| c as u32).collect();
        pointwise(&mut twisted, &self.twists[0], self.modulus());
        twisted.resize(self.twists[0].len(), 0);
        self.forward.forward(twisted, self.modulus())
    }

    /// The coefficients of the shortest polynomial with these values, with zeros after them.
    pub fn coefficients(&self, values: Vec<u32>) -> Vec<u32> {
        let mut coefficients = self.backward.backward(values, self.modulus());
        pointwise(&mut coefficients, &self.twists[1], self.modulus());
        coefficients
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_values(sums: &mut [u32], values: &[u32], p: u32) {
    sums.iter_mut()
        .zip(values)
        .for_each(|(sum, &value)| *sum = reduced(sum.wrapping_add(value), p));
}

#[multiversion(targets("x86_64+avx2"))]
fn add_products(sums: &mut [u32], a: &[u32], b: &[u32], p: u32) {
    let product = montgomery_product(p);
    for ((sum, &a), &b) in sums.iter_mut().zip(a).zip(b) {
        *sum = reduced(sum.wrapping_add(product(a, b)), p);
    }
}

impl RingOps for Spectra {
    type Elem = Vec<u32>;

    fn zero(&self) -> Vec<u32> {
        vec![0; self.twists[0].len()]
    }

    fn one(&self) -> Vec<u32> {
        self.embed(&Integer::ONE)
    }

    fn embed(&self, n: &Integer) -> Vec<u32> {
        vec![self.field.reduce(self.field.embed(n) << 32) as u32; self.twists[0].len()]
    }

    fn characteristic(&self) -> Integer {
        self.field.characteristic()
    }

    fn is_zero(&self, a: &Vec<u32>) -> bool {
        a.iter().all(|&value| value == 0)
    }

    fn add(&self, a: &Vec<u32>, b: &Vec<u32>) -> Vec<u32> {
        let mut sum = a.clone();
        self.add_assign(&mut sum, b);
        sum
    }

    fn add_assign(&self, sum: &mut Vec<u32>, a: &Vec<u32>) {
        add_values(sum, a, self.modulus());
    }

    fn add_product(&self, sum: &mut Vec<u32>, a: &Vec<u32>, b: &Vec<u32>) {
        add_products(sum, a, b, self.modulus());
    }

    fn sub(&self, a: &Vec<u32>, b: &Vec<u32>) -> Vec<u32> {
        self.add(a, &b.iter().map(|value| self.modulus() - value).collect())
    }

    fn mul(&self, a: &Vec<u32>, b: &Vec<u32>) -> Vec<u32> {
        let mut product = a.clone();
        pointwise(&mut product, b, self.modulus());
        product
    }

    /// `None` unless `b` is a unit. One inversion serves all values (Montgomery's trick).
    fn div_exact(&self, a: &Vec<u32>, b: &Vec<u32>) -> Option<Vec<u32>> {
        let (field, mut product) = (&self.field, 1);
        let before = |&value: &u32| {
            let next = field.mul(&product, &value.into());
            std::mem::replace(&mut product, next) as u32
        };
        let mut inverses: Vec<_> = b.iter().map(before).collect();
        let mut rest = field.mul(&field.inv(&product)?, &self.twists[0][0].into());
        for (inverse, &value) in inverses.iter_mut().zip(b).rev() {
            (*inverse, rest) =
                (field.mul(&rest, &(*inverse).into()) as u32, field.mul(&rest, &value.into()));
        }
        Some(self.mul(a, &inverses))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::DenseRing;

    proptest! {
        #![proptest_config(crate::seeded(30))]

        #[test]
        fn values_multiply_and_divide_as_their_polynomials(
            [a, b] in prop::array::uniform2(prop::collection::vec(1..1u64 << 29, 1..200)),
            skipped in 0..50usize,
        ) {
            let length = Spectra::length_for(a.len() + b.len() - 2);
            let ring = Spectra::new(Spectra::primes(length).nth(skipped).unwrap(), length);
            let padded = |f: &[u64]| {
                (0..length).map(|e| f.get(e).map_or(0, |&c| c as u32)).collect::<Vec<_>>()
            };
            let (x, y) = (ring.values(&a), ring.values(&b));
            let product = ring.mul(&x, &y);
            prop_assert_eq!(
                ring.coefficients(product.clone()),
                padded(&ring.field.convolve(&a, &b))
            );
            prop_assert_eq!(ring.sub(&ring.add(&x, &y), &y), ring.mul(&x, &ring.one()));
            let mut sum = x.clone();
            ring.add_product(&mut sum, &x, &y);
            prop_assert_eq!(sum, ring.add(&x, &product));
            prop_assert!(
                ring.div_exact(&product, &y).map_or(y.contains(&0), |quotient| quotient == x)
            );
        }
    }
}
