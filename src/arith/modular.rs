//! Rational vectors from their images modulo a growing set of primes.

use std::sync::OnceLock;

use super::{
    CrtBasis, DenseRing, Integer, PrimeField, Rational, Ring, fraction_with_margin, primes_below,
};

/// The prime fields below 2^31, largest first: the sizes that the vector kernels handle best.
pub fn word_fields() -> impl Iterator<Item = PrimeField> {
    static FIRST: OnceLock<Vec<u64>> = OnceLock::new();
    let first = FIRST.get_or_init(|| primes_below(1 << 31).take(48).collect());
    first.iter().copied().chain(primes_below(first[47])).map(PrimeField::new)
}

/// The numerators of some fractions over their least common denominator, and that denominator.
pub fn common_denominator(fractions: &[Rational]) -> (Vec<Integer>, Integer) {
    let denominator = fractions.iter().fold(Integer::ONE, |lcm, fraction| {
        if fraction.denom().is_one() { lcm } else { lcm.lcm(fraction.denom()) }
    });
    let numerators = fractions.iter().map(|c| c.numer() * (&denominator / c.denom())).collect();
    (numerators, denominator)
}

/// A reconstruction must leave this many bits of the modulus unused to be believed.
const SLACK: u64 = 36;

/// Images of one vector of fractions.
#[derive(Default)]
pub struct Images {
    primes: Vec<u64>,
    vectors: Vec<Vec<u64>>,
    /// The number of primes at which `is_due` next holds.
    due: usize,
}

impl Images {
    /// Adds an image. Entries missing at its end are zero.
    pub fn push(&mut self, field: &PrimeField, image: Vec<u64>) {
        self.primes.push(field.modulus());
        self.vectors.push(image);
    }

    /// Whether to try a reconstruction now. Tries thin out, so that failed ones cost little.
    pub fn is_due(&mut self) -> bool {
        let due = self.primes.len() >= self.due;
        if due {
            self.due = self.primes.len() + self.primes.len() / 8 + 1;
        }
        due
    }

    /// The vector of least integers with these images.
    pub fn integers(&self) -> Vec<Integer> {
        let basis = CrtBasis::new(&self.primes);
        (0..self.len()).map(|index| basis.lift_symmetric(self.residues(index))).collect()
    }

    /// A lower bound on the logarithm of the product of the primes.
    pub fn bits(&self) -> u64 {
        self.primes.iter().map(|&p| (p as f64).log2() - 1e-6).sum::<f64>() as u64
    }

    /// Whether the newest image, which begins with 1, is proportional to a vector.
    pub fn last_is_multiple_of(&self, vector: &[Integer]) -> bool {
        self.primes.last().zip(self.vectors.last()).is_some_and(|(&p, image)| {
            let field = PrimeField::new(p);
            let mut difference = field.embed_all(vector);
            let factor = field.neg(&difference[0]);
            difference.resize(image.len().max(vector.len()), 0);
            field.add_scaled(&mut difference, image, &factor);
            difference.iter().all(|&entry| entry == 0)
        })
    }

    fn len(&self) -> usize {
        self.vectors.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn residues(&self, index: usize) -> impl Iterator<Item = u64> {
        self.vectors.iter().map(move |vector| vector.get(index).copied().unwrap_or(0))
    }

    /// Numerators and a common denominator that have these images and are small enough to be a
    /// plausible original. The caller checks them.
    pub fn fractions(&self) -> Option<(Vec<Integer>, Integer)> {
        let basis = CrtBasis::new(&self.primes);
        let modulus = basis.modulus();
        let room = modulus.bits().checked_sub(SLACK)?;
        let (mut numerators, mut denominator) = (Vec::<Integer>::new(), Integer::ONE);
        for index in 0..self.len() {
            let value = (basis.lift(self.residues(index)) * &denominator).symmetric_modulo(modulus);
            if value.bits() < room {
                numerators.push(value);
                continue;
            }
            let fraction = fraction_with_margin(&value, modulus, SLACK)?;
            numerators.iter_mut().for_each(|numerator| *numerator *= fraction.denom());
            numerators.push(fraction.numer().clone());
            denominator *= fraction.denom();
            if denominator.bits() > room {
                return None;
            }
        }
        Some((numerators, denominator))
    }
}
