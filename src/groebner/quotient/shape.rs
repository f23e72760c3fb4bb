//! The sparse method for an algebra that one element generates ([FM17], section 3).
//!
//! A random linear functional on the powers of the element gives a recurrent sequence. If its
//! least recurrence has the algebra's dimension, that is the element's minimal polynomial, and the
//! sequences for the multiples of each variable express that variable as a polynomial in the
//! element. The answer is then certain; only failure depends on chance.

use super::{FiniteAlgebra, krylov};
use crate::arith::{Integer, RingOps};
use crate::context::{Context, seeded_by};
use crate::error::Result;
use crate::factor::FiniteField;
use crate::poly::{Dense, Modulus, Univariates, reversed};

/// The variables as rational functions of an element, if that generates the algebra.
pub struct ShapeForm<K: RingOps> {
    /// A factor of the element's minimal polynomial; nearly always all of it.
    pub minimal: Dense<K>,
    /// Whether its degree is the dimension.
    pub generates: bool,
    numerators: Vec<Dense<K>>,
    /// The inverse of their denominator modulo the minimal polynomial.
    inverse: Dense<K>,
}

impl<K: FiniteField> ShapeForm<K> {
    /// The shape for the linear form with these coefficients.
    pub fn new(
        algebra: &FiniteAlgebra,
        form: &[Integer],
        field: &K,
        context: &Context,
    ) -> Result<Self> {
        let (ring, dimension) = (Univariates(field), algebra.dimension());
        let mut random = seeded_by(&(form, field.order(), &algebra.standard[dimension - 1]));
        let functional = field.random_point(dimension, &mut random);
        let mut sequences = krylov::sequences(algebra, form, functional, field, context)?;
        let sequence = sequences.remove(0);
        context.spend((dimension * (dimension + 200 + 200 * sequences.len())) as u64)?;
        let (minimal, inverse) = least_recurrence(field, &sequence);
        // The generating function of a sequence, in powers of 1/t, has this numerator.
        let degree = minimal.len() - 1;
        let numerator = |s: &[K::Elem]| {
            let product = ring.mul(&reversed(&s[..degree]), &minimal);
            product.get(degree..).unwrap_or_default().to_vec()
        };
        debug_assert!(
            degree == 0
                || Modulus::new(field, &minimal).mul(&numerator(&sequence), &inverse) == ring.one()
        );
        let numerators = sequences.iter().map(|s| numerator(s)).collect();
        Ok(Self { numerators, inverse, generates: minimal.len() > dimension, minimal })
    }

    /// Each variable times `factor`, as a polynomial in the element. That generates the algebra, or the
    /// part of it that belongs to a factor which has been put in place of the minimal polynomial.
    pub fn variables_times(&self, factor: &[K::Elem], field: &K) -> Vec<Dense<K>> {
        let modulus = Modulus::new(field, &self.minimal);
        let scale = modulus.mul(factor, &modulus.reduce(self.inverse.clone()));
        self.numerators.iter().map(|numerator| modulus.mul(numerator, &scale)).collect()
    }
}

/// The monic characteristic polynomial of the least recurrence, by Berlekamp and Massey's method. With it
/// comes the inverse of the generating function's numerator modulo it: the two last recurrences of different
/// orders are consecutive convergents of a continued fraction.
fn least_recurrence<K: FiniteField>(field: &K, sequence: &[K::Elem]) -> (Dense<K>, Dense<K>) {
    let backwards = reversed(sequence);
    let (mut current, mut previous) = (vec![field.one()], vec![field.one()]);
    let (mut shift, mut previous_inverse) = (1, field.one());
    for n in 0..sequence.len() {
        let discrepancy = field.dot(&current, &backwards[sequence.len() - 1 - n..]);
        if !field.is_zero(&discrepancy) {
            let longer = (2 * (current.len() - 1) <= n).then(|| current.clone());
            current.resize(current.len().max(shift + previous.len()), field.zero());
            field.add_scaled(
                &mut current[shift..],
                &previous,
                &field.neg(&field.mul(&discrepancy, &previous_inverse)),
            );
            if let (Some(old), Some(inverse)) = (longer, field.inv(&discrepancy)) {
                (previous, previous_inverse, shift) = (old, inverse, 0);
            }
        }
        shift += 1;
    }
    (reversed(&current), Univariates(field).scale(&reversed(&previous), &previous_inverse))
}
