//! Reconstructs monic polynomials over Q from their images, adding primes until each is stable.
//!
//! The coefficients of a polynomial, and the polynomials of one step, nearly share a denominator.
//! So each coefficient is first multiplied by the denominator found so far, and mostly turns out
//! an integer; only the few others need the Euclidean algorithm. A polynomial that is done leaves
//! the search, so short coefficients never meet the long modulus.

use super::store::{Job, Store};
use crate::arith::lanes::LaneField;
use crate::arith::{CrtBasis, Integer, Ring, fraction_with_margin};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::reduce::make_primitive;
use crate::groebner::statistics::Counter;

/// A number is believed when the modulus is this many bits longer than it needs to be.
pub const MARGIN: u64 = 40;

/// Polynomials modulo one prime, as negated factors.
pub type Residues = Vec<Vec<u32>>;

/// Primes, prepared for reconstruction.
pub struct Moduli<'a> {
    fields: &'a [LaneField],
    crt: CrtBasis,
}

impl<'a> Moduli<'a> {
    pub fn new(fields: &'a [LaneField]) -> Self {
        let primes: Vec<_> = fields.iter().map(LaneField::modulus).collect();
        Self { fields, crt: CrtBasis::new(&primes) }
    }

    /// The numerators of `count` fractions over a common multiple of `denominator`, and that
    /// multiple. `residue(prime, index)` is a negated factor.
    pub fn fractions(
        &self,
        count: usize,
        residue: impl Fn(usize, usize) -> u32,
        mut denominator: Integer,
    ) -> Option<(Vec<Integer>, Integer)> {
        let weight = |field: &LaneField| {
            field.field().mul(&field.value_of_negated(1), &field.field().embed(&denominator))
        };
        let mut weights: Vec<_> = self.fields.iter().map(weight).collect();
        let mut numerators = Vec::with_capacity(count);
        // The last coefficients tend to be the longest, and fail soonest.
        for index in (0..count).rev() {
            let scaled =
                (self.fields.iter().zip(&weights).enumerate()).map(|(prime, (field, weight))| {
                    field.field().reduce(u64::from(residue(prime, index)) * weight)
                });
            let mut numerator = self.crt.lift_symmetric(scaled);
            if numerator.bits() + MARGIN > self.crt.modulus().bits() {
                let factor;
                (numerator, factor) =
                    fraction_with_margin(&numerator, self.crt.modulus(), MARGIN)?.into_raw();
                numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
                for (field, weight) in self.fields.iter().zip(&mut weights) {
                    *weight = field.field().mul(weight, &field.field().embed(&factor));
                }
                denominator *= factor;
            }
            numerators.push(numerator);
        }
        numerators.reverse();
        Some((numerators, denominator))
    }
}

/// A polynomial under reconstruction.
enum Target {
    /// Its residues, by prime.
    Open(Vec<Vec<u32>>),
    Done(Vec<Integer>),
}

impl Target {
    /// Tries to finish, and gives the denominator. `hint` is that of a related polynomial.
    fn attempt(&mut self, moduli: &Moduli, hint: &Integer) -> Option<Integer> {
        if let Self::Open(residues) = self {
            let over = |denominator| {
                moduli.fractions(residues[0].len(), |p, i| residues[p][i], denominator)
            };
            let unhinted = || if hint.is_one() { None } else { over(Integer::ONE) };
            let (mut coefficients, _) = over(hint.clone()).or_else(unhinted)?;
            if coefficients[0].is_zero() {
                return None;
            }
            make_primitive(&mut coefficients);
            *self = Self::Done(coefficients);
        }
        let Self::Done(coefficients) = self else { return None };
        Some(coefficients[0].clone())
    }
}

/// The primitive integer forms of polynomials that come in `groups` of related ones. They agree
/// with the `learnt` images. Fails with an unlucky prime if most other primes disagree with those.
pub fn lift(
    learnt: (LaneField, Residues),
    groups: &[usize],
    job: &Job<Residues>,
    store: &mut Store,
    context: &Context,
) -> Result<Vec<Vec<Integer>>> {
    let mut targets: Vec<_> =
        learnt.1.into_iter().map(|residues| Target::Open(vec![residues])).collect();
    let (mut fields, mut tried) = (vec![learnt.0], 0usize);
    let is_open = |target: &Target| matches!(target, Target::Open(_));
    while targets.iter().any(is_open) {
        let batch = tried..tried + (tried / 10).max(1).next_multiple_of(job.threads);
        tried = batch.end;
        for (field, residues) in store.for_each_prime(batch, job, context)? {
            if field.modulus() == fields[0].modulus() {
                continue;
            }
            fields.push(field);
            for (target, residues) in targets.iter_mut().zip(residues) {
                if let Target::Open(all) = target {
                    all.push(residues);
                }
            }
        }
        if tried > 2 * fields.len() + job.threads {
            return Err(Error::UnluckyPrime);
        }
        let (moduli, mut rest) = (Moduli::new(&fields), &mut targets[..]);
        for &size in groups {
            let group;
            (group, rest) = rest.split_at_mut(size);
            // One polynomial scouts for its group. Once it is done, the threads share the others.
            let mut open: Vec<_> = group.iter_mut().filter(|target| is_open(target)).collect();
            let Some(hint) = open.pop().and_then(|scout| scout.attempt(&moduli, &Integer::ONE))
            else {
                continue;
            };
            let share = open.len().div_ceil(context.threads()).max(16);
            context.map(open.chunks_mut(share), |share| {
                let mut hint = hint.clone();
                for target in share.iter_mut().rev() {
                    context.check()?;
                    let Some(denominator) = target.attempt(&moduli, &hint) else { break };
                    hint = denominator;
                }
                Ok(())
            })?;
        }
    }
    let done =
        |target| if let Target::Done(coefficients) = target { Some(coefficients) } else { None };
    let lifted: Vec<_> = targets.into_iter().filter_map(done).collect();
    Counter::Primes.raise_to(context, fields.len() as u64);
    Counter::CoefficientBits.raise_to(
        context,
        lifted.iter().map(|coefficients| Integer::height(coefficients)).max().unwrap_or(0),
    );
    Ok(lifted)
}
