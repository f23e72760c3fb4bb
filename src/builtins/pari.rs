//! The few functions of the PARI system that scripts commonly call, without PARI.

use std::collections::BTreeMap;

use num_prime::nt_funcs::factorize64;
use num_traits::ToPrimitive;

use super::prelude::*;
use crate::arith;
use crate::context::Context;

builtin! {
    topic "Integers and fractions";

    /// `pari(nextprime,n)`, `pari(isprime,n)` or `pari(factor,n)`.
    ///
    /// They give the least prime that is at least `n`; 1 or 0; and a matrix whose rows are the primes
    /// with their exponents.
    #[example("pari(factor, 360);" => "[ 2 3 ]\n[ 3 2 ]\n[ 5 1 ]")]
    fn pari(call, name: String, n: Integer) -> Result<Value> {
        match name.as_str() {
            "isprime" => Ok(is_prime(&n, call.context())?.into()),
            "nextprime" => {
                let mut candidate = n.max(2.into());
                while !is_prime(&candidate, call.context())? {
                    candidate += Integer::ONE;
                }
                Ok(candidate.into())
            }
            "factor" => {
                let row = |(prime, exponent): (Integer, usize)| [prime.into(), exponent.into()].into_iter().collect();
                Ok(Matrix::new(factorise(n, call.context())?.into_iter().map(row).collect(), 2).into())
            }
            _ => Err(Fault::needs_but("nextprime, isprime or factor", format_args!("got {name}")).argument(0)),
        }
    }
}

fn is_prime(n: &Integer, context: &Context) -> Result<bool> {
    let n = n.clone();
    Ok(context.detached(n.bits() > 4096, move || arith::is_prime(&n))?)
}

/// As in PARI, -1 and 0 count as factors.
fn factorise(n: Integer, context: &Context) -> Result<BTreeMap<Integer, usize>> {
    let mut factors = BTreeMap::new();
    if n < Integer::ONE {
        factors.insert(Integer::small(-i64::from(n.is_negative())), 1);
    }
    let mut pending = vec![n.abs().max(Integer::ONE)];
    while let Some(n) = pending.pop() {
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

/// By trial division, a square root, or Pollard's rho method; `None` for a prime.
fn proper_divisor(n: &Integer, context: &Context) -> Result<Option<Integer>> {
    const BATCH: usize = 64;
    let small = (2..1 << 14).find(|&d| n.modulo_word(d) == 0).map(Integer::from);
    let easy = small.or_else(|| Some(n.isqrt()).filter(|root| root * root == *n));
    if easy.is_some() || is_prime(n, context)? {
        return Ok(easy);
    }
    let mut increment = Integer::ONE;
    loop {
        let step = |x: &Integer| (x * x + &increment) % n;
        let (mut slow, mut fast, mut divisor) = (Integer::from(2), Integer::from(2), Integer::ONE);
        while divisor.is_one() {
            context.check()?;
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
