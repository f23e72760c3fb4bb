//! The factorisation of integers.

use std::collections::BTreeMap;

use num_prime::nt_funcs::factorize64;
use num_traits::ToPrimitive;

use super::{Integer, Integers, RingOps, is_prime};
use crate::context::Context;
use crate::error::Result;

/// A primality test that an interrupt does not wait for.
pub fn test_prime(n: &Integer, context: &Context) -> Result<bool> {
    let n = n.clone();
    context.detached(n.bits() > 4096, move || is_prime(&n))
}

/// The exponent of each prime in `n`. -1 and 0 count as factors.
pub fn prime_factors(n: Integer, context: &Context) -> Result<BTreeMap<Integer, usize>> {
    let mut factors = BTreeMap::new();
    if n < Integer::ONE {
        factors.insert(Integer::small(-i64::from(n.is_negative())), 1);
    }
    let mut pending = vec![n.abs().max(Integer::ONE)];
    while let Some(n) = pending.pop() {
        context.check()?;
        let primes = match n.to_u64() {
            Some(word) => factorize64(word).into_iter().map(|(p, e)| (p.into(), e)).collect(),
            None => match proper_divisor(&n, context)? {
                Some(divisor) => {
                    pending.extend([&n / &divisor, divisor]);
                    continue;
                }
                None => vec![(n, 1)],
            },
        };
        primes.into_iter().for_each(|(p, e)| *factors.entry(p).or_default() += e);
    }
    Ok(factors)
}

/// By trial division, a square root, or the rho method ([Pol75]); `None` for a prime.
fn proper_divisor(n: &Integer, context: &Context) -> Result<Option<Integer>> {
    const BATCH: usize = 64;
    let small = (2..1 << 14).find(|&d| n.modulo_word(d) == 0).map(Integer::from);
    let easy = small.or_else(|| Some(n.isqrt()).filter(|root| root * root == *n));
    if easy.is_some() || test_prime(n, context)? {
        return Ok(easy);
    }
    let mut increment = Integer::ONE;
    loop {
        let step = |x: &Integer| (x * x + &increment) % n;
        let (mut slow, mut fast, mut divisor) = (Integer::from(2), Integer::from(2), Integer::ONE);
        while divisor.is_one() {
            context.spend(500 * Integers.product_work([n, n]))?;
            let mut product = Integer::ONE;
            for _ in 0..BATCH {
                (slow, fast) = (step(&slow), step(&step(&fast)));
                product = product * (&slow - &fast) % n;
            }
            divisor = product.gcd(n);
        }
        if divisor != *n {
            return Ok(Some(divisor));
        }
        increment += Integer::ONE;
    }
}

/// Coprime factors of a positive number with their exponents, as far as they are found at once: the small primes,
/// and the rest, which may be a power of this `degree`.
pub fn small_factors(n: &Integer, degree: u32) -> Vec<(Integer, u32)> {
    let (mut rest, mut factors) = (n.clone(), Vec::new());
    for divisor in 2..1 << 14 {
        let mut exponent = 0;
        while rest.modulo_word(divisor) == 0 {
            (rest, exponent) = (&rest / &Integer::from(divisor), exponent + 1);
        }
        factors.extend((exponent > 0).then(|| (divisor.into(), exponent)));
        if rest.is_one() {
            return factors;
        }
    }
    let root = Integer::from(rest.to_bigint().nth_root(degree));
    factors.push(if root.pow(degree) == rest { (root, degree) } else { (rest, 1) });
    factors
}
