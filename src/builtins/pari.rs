//! The few functions of the PARI system that scripts commonly call, without PARI.

use super::prelude::*;
use crate::arith::{prime_factors, test_prime};

builtin! {
    topic "Integers and fractions";

    /// `pari(nextprime,n)`, `pari(isprime,n)` or `pari(factor,n)`.
    ///
    /// They give the least prime that is at least `n`; 1 or 0; and a matrix whose rows are the primes
    /// with their exponents.
    #[example("pari(factor, 360);" => "[ 2 3 ]\n[ 3 2 ]\n[ 5 1 ]")]
    fn pari(call, name: String, n: Integer) -> Result<Value> {
        match name.as_str() {
            "isprime" => Ok(test_prime(&n, call.context())?.into()),
            "nextprime" => {
                let mut candidate = n.max(2.into());
                while !test_prime(&candidate, call.context())? {
                    candidate += Integer::ONE;
                }
                Ok(candidate.into())
            }
            "factor" => {
                let row = |(prime, exponent): (Integer, usize)| [prime.into(), exponent.into()].into_iter().collect();
                Ok(Matrix::new(prime_factors(n, call.context())?.into_iter().map(row).collect(), 2).into())
            }
            _ => Err(Fault::needs_but("nextprime, isprime or factor", format_args!("got {name}")).argument(0)),
        }
    }
}
