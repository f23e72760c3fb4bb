//! Integers and fractions.

use num_integer::Integer as _;
use rand_mt::Mt;

use crate::arith::{binomial, fraction_below, is_prime_word, jacobi, next_prime};
use crate::builtins::prelude::*;
use crate::error::Error;
use crate::value::check_bits;

/// An integer that is not zero.
struct Divisor(Integer);

impl Argument for Divisor {
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        if value.is_zero() {
            return Err(Error::DivisionByZero.into());
        }
        Integer::from_value(value, position).map(Self)
    }
}

#[derive(Default)]
struct Twister(Mt);

/// The primes that `lprime` has found.
#[derive(Default)]
struct LargePrimes(Vec<Integer>);

builtin! {
    topic "Integers and fractions";

    /// The quotient of two integers, rounded down.
    #[example("idiv(-17, 5);" => "-4")]
    #[see_also(irem, iqr)]
    fn idiv(_, a: Integer, b: Divisor) -> Result<Integer> {
        Ok(a.div_floor(&b.0))
    }

    /// The remainder that goes with `idiv`. It has the sign of `b`.
    #[example("irem(-17, 5);" => "3")]
    fn irem(_, a: Integer, b: Divisor) -> Result<Integer> {
        Ok(a.mod_floor(&b.0))
    }

    /// `idiv` and `irem` as a list.
    #[example("iqr(17, 5);" => "[3,2]")]
    fn iqr(_, a: Integer, b: Divisor) -> Result<Vec<Integer>> {
        Ok(<[_; 2]>::from(a.div_mod_floor(&b.0)).into())
    }

    /// The non-negative greatest common divisor of two integers, or of a vector of them.
    #[example("[igcd(12, -18), igcd(vect(12, 18, 8))];" => "[6,2]")]
    #[see_also(ilcm)]
    fn igcd(call, _a: Value, b: Option<Integer>) -> Result<Integer> {
        Ok(match b {
            Some(b) => call.argument::<Integer>(0)?.gcd(&b),
            None => crate::poly::integer_content(&call.argument::<Vec<Integer>>(0)?),
        })
    }

    /// The non-negative least common multiple.
    #[example("ilcm(4, 6);" => "12")]
    fn ilcm(_, a: Integer, b: Integer) -> Result<Integer> {
        Ok(Integer::lcm(&a, &b))
    }

    /// The inverse of `a` modulo `m`, or 0 if there is none.
    #[example("inv(3, 7);" => "5")]
    fn inv(_, a: Integer, m: Divisor) -> Result<Option<Integer>> {
        Ok(a.inverse_modulo(&m.0.abs()))
    }

    /// The square root, rounded down.
    #[example("isqrt(99);" => "9")]
    fn isqrt(_, n: Integer) -> Result<Integer> {
        if n.is_negative() {
            return Err(Fault::needs("a non-negative integer", &n.into()).argument(0));
        }
        Ok(n.isqrt())
    }

    /// The factorial, also written `n!`.
    #[example("fac(20);" => "2432902008176640000")]
    fn fac(call, n: Value) -> Result<Value> {
        call.algebra.factorial(&n).map_err(|fault| fault.argument(0))
    }

    /// The binomial coefficient; 0 if `k` is negative or exceeds a non-negative `n`.
    #[example("ibin(10, 3);" => "120")]
    fn ibin(call, n: Integer, k: Integer) -> Result<Integer> {
        let k = if n.is_negative() { k } else { (&n - &k).min(k) };
        if k.is_negative() {
            return Ok(Integer::ZERO);
        }
        let k = k.as_small().unwrap_or(i64::MAX);
        check_bits(k as f64 * n.bits() as f64)?;
        Ok(binomial(&n, k, call.context())?)
    }

    /// Bitwise and, in two's complement.
    #[example("iand(12, 10);" => "8")]
    fn iand(_, a: Integer, b: Integer) -> Result<Integer> {
        Ok(a.as_small().zip(b.as_small()).map_or_else(
            || (&*a.to_bigint() & &*b.to_bigint()).into(),
            |(a, b)| Integer::small(a & b),
        ))
    }

    /// Bitwise or, in two's complement.
    #[example("ior(12, 10);" => "14")]
    fn ior(_, a: Integer, b: Integer) -> Result<Integer> {
        Ok((&*a.to_bigint() | &*b.to_bigint()).into())
    }

    /// Bitwise exclusive or, in two's complement.
    #[example("ixor(12, 10);" => "6")]
    fn ixor(_, a: Integer, b: Integer) -> Result<Integer> {
        Ok((&*a.to_bigint() ^ &*b.to_bigint()).into())
    }

    /// `a/2^n`, rounded down. So a negative `n` shifts to the left.
    #[example("[ishift(1024, 3), ishift(1, -10)];" => "[128,1024]")]
    fn ishift(_, a: Integer, n: i64) -> Result<Integer> {
        check_bits(a.bits() as f64 - n as f64)?;
        Ok(if n < 0 { &a << n.unsigned_abs() } else { &a >> n.unsigned_abs() })
    }

    /// The prime number `i`, counted from 0; 0 from `i` = 1900 on.
    #[example("prime(100);" => "547")]
    #[see_also(lprime, pari)]
    fn prime(_, i: usize) -> Result<Option<u64>> {
        static PRIMES: std::sync::LazyLock<Vec<u64>> =
            std::sync::LazyLock::new(|| (2..).filter(|&n| is_prime_word(n)).take(1900).collect());
        Ok(PRIMES.get(i).copied())
    }

    /// The consecutive primes from 99981793 on, counted from 0.
    #[example("lprime(1);" => "99981803")]
    fn lprime(call, i: usize) -> Result<Integer> {
        while call.state::<LargePrimes>().0.len() <= i {
            call.context().check()?;
            let primes = &mut call.state::<LargePrimes>().0;
            primes
                .push(primes.last().map_or(99_981_793.into(), |p| next_prime(&(p + Integer::ONE))));
        }
        Ok(call.state::<LargePrimes>().0[i].clone())
    }

    /// A fraction `[n,d]` congruent to `c` modulo `m` with `n` below `bound` in size, or 0.
    ///
    /// With a bound of `isqrt(idiv(m,2))` there is at most one.
    #[example("inttorat(34, 101, 7);" => "[1,3]")]
    fn inttorat(call, c: Integer, m: Divisor, bound: Integer) -> Result<Option<Vec<Integer>>> {
        let fraction = fraction_below(&c, &m.0.abs(), &bound, call.context())?;
        Ok(fraction.map(|q| <[_; 2]>::from(q.into_raw()).into()))
    }

    /// The next 32-bit number of a Mersenne Twister, restarted from `seed` if that is given.
    ///
    /// The sequence is the same in every run.
    #[example("random(1) == random(1);" => "1")]
    #[is(Random)]
    fn random(call, seed: Option<Integer>) -> Result<u32> {
        let Twister(generator) = call.state();
        if let Some(seed) = seed {
            generator.reseed(seed.modulo_word(1 << 32) as u32);
        }
        Ok(generator.next_u32())
    }

    /// The Jacobi symbol of `a` over a positive odd `m`.
    #[example("[small_jacobi(2, 3), small_jacobi(2, 7)];" => "[-1,1]")]
    fn small_jacobi(call, a: Integer, m: Integer) -> Result<i64> {
        if m.is_negative() || m.modulo_word(2) == 0 {
            return Err(Fault::needs("a positive odd integer", &m.into()).argument(1));
        }
        Ok(jacobi(&a, m, call.context())?)
    }

    /// A random integer below `2^bits`.
    #[example("lrandom(100) < 2^100;" => "1")]
    #[is(Random)]
    fn lrandom(call, bits: usize) -> Result<Integer> {
        check_bits(bits as f64)?;
        let Twister(generator) = call.state();
        let words = (0..bits.div_ceil(64)).map(|_| generator.next_u64()).collect_vec();
        Ok(&Integer::from_words(&words) >> (64 * words.len() - bits) as u64)
    }

    /// The numerator, as stored. A polynomial is its own numerator.
    #[example("[nm(6/4), nm((x+1)/y)];" => "[3,x+1]")]
    #[see_also(dn)]
    fn nm(_, a: Value) -> Result<Value> {
        Ok(parts(&a)?.0)
    }

    /// The denominator, as stored. That of a polynomial is 1.
    #[example("[dn(6/4), dn((x+1)/y), dn(x/2)];" => "[2,y,1]")]
    fn dn(_, a: Value) -> Result<Value> {
        Ok(parts(&a)?.1)
    }
}

fn parts(value: &Value) -> Result<(Value, Value)> {
    match (value, value.as_number()) {
        (Value::Fraction(f), _) => Ok((f.numerator.clone().into(), f.denominator.clone().into())),
        (_, Some(Number::Ratio(q))) => Ok((q.numer().clone().into(), q.denom().clone().into())),
        _ if value.is_scalar() => Ok((value.clone(), Value::ONE)),
        _ => Err(Fault::needs("a number or a rational function", value).argument(0)),
    }
}
