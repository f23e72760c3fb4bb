//! Trials modulo random primes, which certify a claim over Q with a proven bound on the error.
//!
//! If a claim is false, some integer polynomial W in the parameters is not zero, and the claim is then
//! false modulo every prime, and at every point there, that leaves W non-zero. W is never computed. The
//! caller bounds its *size* S, the logarithm of its largest coefficient plus its degree, before
//! any prime is drawn.
//!
//! A trial draws p uniformly among the primes of b bits, and a point uniformly modulo p.
//!
//! - There are over `0.6 * 2^(b-1) / ((b-1) * ln 2)` such primes ([RS62]), and a coefficient of B bits
//!   has at most `B/(b-1)` of them as factors. So p divides it with probability below `2.4 * B / 2^b`.
//! - Otherwise W, of degree d, vanishes at the point with probability at most `2 * d / 2^b`.
//! - The trial may merge its equations in one random combination, which hides a false one with
//!   probability at most `2 / 2^b`.
//! - Fewer than b composites are expected before a prime, and each passes `b/2 + 5` rounds of Miller
//!   and Rabin's test with probability below `2^-(b+9)`.
//!
//! A false claim thus passes one trial with probability below `4 * (S+1) / 2^b`. Trials are independent, so
//! these bounds multiply; there are enough of them for the claim's [share](Context::share_of_error). A
//! true claim may fail, by bad luck as rare. The caller then starts afresh, with another share.

use num_traits::ToPrimitive;
use rand::Rng;

use crate::arith::{BigPrimeField, DenseRing, FieldOps, Integer, LongField, RowRing};
use crate::context::{Context, Unpredictable};
use crate::error::Result;

/// Where a prime of two words would gain fewer bits than this, a longer one is drawn.
const LEAST_GAIN: f64 = 16.0;

/// How sure a result over Q has to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rigour {
    Unchecked,
    /// The result may rest on trials.
    Certified,
    Proved,
}

/// The field of a trial.
pub trait TrialField: RowRing + FieldOps + DenseRing {
    /// A uniformly random element.
    fn draw(&self, random: &mut Unpredictable) -> Self::Elem {
        let p = self.characteristic();
        let numbers = std::iter::repeat_with(|| random_integer(p.bits(), random));
        self.embed(&numbers.into_iter().find(|number| *number < p).expect("the numbers never end"))
    }

    fn draw_all(&self, count: usize, random: &mut Unpredictable) -> Vec<Self::Elem> {
        std::iter::repeat_with(|| self.draw(random)).take(count).collect()
    }
}

impl TrialField for LongField {
    fn draw(&self, random: &mut Unpredictable) -> u128 {
        random.gen_range(0..self.modulus())
    }
}

impl TrialField for BigPrimeField {}

/// A statement over Q, or over its functions of some parameters, that can be tried modulo a prime.
pub trait Claim {
    /// The binary logarithm of `S+1`, for the size S of the module's header.
    fn log_size(&self) -> f64;

    /// Whether it holds in this field, at a point that it draws.
    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool>;

    /// The work of one trial.
    fn work(&self) -> u64;

    /// Whether it passes enough trials.
    fn is_certified(&self, context: &Context) -> Result<bool> {
        // The number of trials depends on earlier calls, and the work that is counted must not. The other routes of a
        // portfolio get no turns for it, since a candidate nearly always passes.
        context.inherit(self.work())?;
        let trials = Trials::for_error(self.log_size(), context.share_of_error());
        trials.accept(self, &context.uncounted())
    }
}

/// How many primes a claim is tried with, and their length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trials {
    pub count: usize,
    pub bits: u64,
}

impl Trials {
    /// Enough for an error below `2^-share`.
    pub fn for_error(log_size: f64, share: f64) -> Self {
        let one = Self { count: 1, bits: LongField::BITS };
        match one.certainty(log_size) {
            gain @ LEAST_GAIN.. => Self { count: (share / gain).ceil() as usize, ..one },
            gain => Self { bits: one.bits + (share - gain).ceil() as u64, ..one },
        }
    }

    /// The `b` such that a false claim of this size passes with probability below `2^-b`.
    pub fn certainty(self, log_size: f64) -> f64 {
        self.count as f64 * (self.bits as f64 - log_size - 2.0)
    }

    pub fn accept(self, claim: &(impl Claim + ?Sized), context: &Context) -> Result<bool> {
        debug_assert!(self.bits >= 6, "the count of primes holds from 21 on");
        let (random, mut passed) = (&mut context.unpredictable(), 0);
        while passed < self.count {
            context.check()?;
            let modulus = (&Integer::ONE << (self.bits - 1))
                + (&random_integer(self.bits - 2, random) << 1)
                + Integer::ONE;
            if has_small_factor(&modulus) {
                continue;
            }
            let verdict = match modulus.to_i128().filter(|_| self.bits <= LongField::BITS) {
                Some(p) => trial(claim, &LongField::new(p as u128), random, context)?,
                None => trial(claim, &BigPrimeField::new(modulus), random, context)?,
            };
            match verdict {
                Some(false) => return Ok(false),
                verdict => passed += usize::from(verdict.is_some()),
            }
        }
        Ok(true)
    }
}

/// The verdict, unless the modulus turns out composite.
fn trial<K: TrialField>(
    claim: &(impl Claim + ?Sized),
    field: &K,
    random: &mut Unpredictable,
    context: &Context,
) -> Result<Option<bool>> {
    is_probably_prime(field, random).then(|| claim.holds_in(field, random, context)).transpose()
}

/// Uniform below `2^bits`.
fn random_integer(bits: u64, random: &mut Unpredictable) -> Integer {
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| random.r#gen()).collect();
    &Integer::from_words(&words) >> (bits.next_multiple_of(64) - bits)
}

/// Whether a small prime divides `number`, which is odd and at least 32.
fn has_small_factor(number: &Integer) -> bool {
    const PRODUCT: u64 = 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31;
    num_integer::gcd(number.modulo_word(PRODUCT), PRODUCT) > 1
}

/// Miller and Rabin's test of the odd modulus, with random bases.
fn is_probably_prime<K: TrialField>(ring: &K, random: &mut Unpredictable) -> bool {
    let (even, minus_one) = (ring.characteristic() - Integer::ONE, ring.neg(&ring.one()));
    let twos = (1..even.bits()).take_while(|&shift| (&(&even >> shift) << shift) == even).count();
    let odd = &even >> twos as u64;
    let bases = std::iter::repeat_with(|| ring.draw(random)).filter(|base| !ring.is_zero(base));
    bases.take(even.bits() as usize / 2 + 5).all(|base| {
        let power = ring.big_pow(&base, &odd);
        let squares = std::iter::successors(Some(power.clone()), |x| Some(ring.mul(x, x)));
        ring.is_one(&power) || squares.take(twos).any(|square| square == minus_one)
    })
}

/// The binary logarithm of the number of monomials of at most this degree.
pub fn log_monomials(nvars: usize, degree: u64) -> f64 {
    (1..=nvars).map(|v| (1.0 + degree as f64 / v as f64).log2() + 1e-9).sum()
}
