//! Hensel lifting of a factorisation modulo p to one modulo a power of p, along a binary tree and
//! with the precision doubling ([GG13], algorithms 15.10 and 15.17).

use crate::arith::{BigPrimeField, Integer, Integers, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Modulus, Univariates};

/// The monic factors of `f` modulo `p^exponent` that reduce to the coprime monic `factors`.
pub fn lift(
    f: &[Integer],
    field: &PrimeField,
    factors: &[Vec<u64>],
    exponent: u32,
    context: &Context,
) -> Result<Vec<Vec<Integer>>> {
    // Only units are inverted, so the arithmetic of a prime field serves for Z modulo any number.
    let residues = BigPrimeField::new(field.characteristic().pow(exponent));
    let f = Univariates(&residues).monic(&Univariates(&residues).image(f));
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    let mut degree = 0;
    let in_first_half = |factor: &&Vec<u64>| {
        degree += factor.len() - 1;
        2 * degree < f.len()
    };
    let middle = factors.iter().take_while(in_first_half).count().clamp(1, factors.len() - 1);
    let (left, right) = factors.split_at(middle);
    let halves = [left, right].map(|half| Univariates(field).product(half));
    let [g, h] = lift_pair(&f, field, &halves, exponent, context)?;
    Ok([lift(&g, field, left, exponent, context)?, lift(&h, field, right, exponent, context)?]
        .concat())
}

fn lift_pair(
    f: &[Integer],
    field: &PrimeField,
    halves: &[Vec<u64>; 2],
    exponent: u32,
    context: &Context,
) -> Result<[Vec<Integer>; 2]> {
    let (integers, p) = (Univariates(&Integers), field.characteristic());
    let to_integers = |f: &[u64]| f.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
    let inverse = |i: usize| Univariates(field).inverse_modulo(&halves[1 - i], &halves[i], context);
    // Invariant: `inverses[i]` is the inverse of the other factor modulo `factors[i]`.
    let mut inverses =
        [inverse(0)?, inverse(1)?].map(|s| to_integers(&s.expect("coprime factors")));
    let mut factors = halves.each_ref().map(|half| to_integers(half));
    let exponents: Vec<_> =
        std::iter::successors(Some(exponent), |&e| (e > 1).then(|| e.div_ceil(2))).collect();
    for step in exponents.windows(2).rev() {
        context.spend(8 * integers.work(&factors[0], &factors[1]))?;
        // Each correction is a multiple of `known`, so it is computed to the added precision only.
        let (known, added) = (p.pow(step[1]), BigPrimeField::new(p.pow(step[0] - step[1])));
        let ring = Univariates(&added);
        let moduli = factors.each_ref().map(|factor| Modulus::new(&added, &ring.image(factor)));
        let correct =
            |targets: &mut [Vec<Integer>; 2], error: Vec<Integer>, inverses: &[Vec<Integer>; 2]| {
                let error = ring.image(&error.iter().map(|c| c / &known).collect::<Vec<_>>());
                for ((target, modulus), inverse) in targets.iter_mut().zip(&moduli).zip(inverses) {
                    let correction = modulus.mul(&modulus.reduce(error.clone()), inverse);
                    integers.add_scaled(target, &correction, &known);
                }
            };
        let short_inverses = inverses.each_ref().map(|inverse| ring.image(inverse));
        let error = integers.sub(&f.to_vec(), &integers.mul(&factors[0], &factors[1]));
        correct(&mut factors, error, &short_inverses);
        if step[0] < exponent {
            let [s, t] = [0, 1].map(|i| integers.mul(&inverses[i], &factors[1 - i]));
            correct(
                &mut inverses,
                integers.sub(&integers.one(), &integers.add(&s, &t)),
                &short_inverses,
            );
        }
    }
    Ok(factors)
}
