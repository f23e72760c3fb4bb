//! Real roots of square-free integer polynomials: isolation by Descartes' rule of signs with
//! bisection ([CA76]), and quadratic refinement ([Abb14]).
//!
//! An interval `(a, b)` is represented by `(1+x)^n * f((a+b*x)/(1+x))`, whose sign changes bound
//! the number of roots in it, and exceed it by an even number.

use itertools::Itertools;
use multiversion::multiversion;
use num_traits::ToPrimitive;

use super::Ball;
use super::point::{Dyadic, shifted};
use crate::arith::{Integer, Rational};
use crate::context::Context;
use crate::error::Result;
use crate::poly::reversed;

/// The only root in the open interval from `low` to `low + 1`, in units of `2^exponent`.
#[derive(Clone, Debug)]
pub struct RealRoot {
    low: Integer,
    exponent: i64,
}

/// The roots of a square-free polynomial: those that were enclosed, and how many were hit exactly.
/// An irrational root is always enclosed.
pub fn isolate_real_roots(f: &[Integer], context: &Context) -> Result<(Vec<RealRoot>, usize)> {
    let mut hits = usize::from(f[0].is_zero());
    let f = &f[hits..];
    let mirrored: Vec<_> =
        f.iter().enumerate().map(|(e, c)| if e % 2 == 1 { -c } else { c.clone() }).collect();
    let negative = positive_roots(&mirrored, &mut hits, context)?.into_iter().rev();
    let mut roots: Vec<_> = negative.map(|root| root.negated()).collect();
    roots.extend(positive_roots(f, &mut hits, context)?);
    Ok((roots, hits))
}

fn sign_changes(f: &[Integer]) -> usize {
    f.iter().filter(|c| !c.is_zero()).map(Integer::is_negative).dedup().count().saturating_sub(1)
}

/// `f(2^by * x)`, times the power of 2 that makes it integral and odd.
fn scaled(f: &[Integer], by: i64) -> Vec<Integer> {
    let twos =
        |(e, c): (usize, &Integer)| Some(c.to_bigint().trailing_zeros()? as i64 + by * e as i64);
    let least = f.iter().enumerate().filter_map(twos).min().unwrap_or(0);
    f.iter().enumerate().map(|(e, c)| shifted(c, by * e as i64 - least)).collect()
}

/// The positive roots of a square-free polynomial, in ascending order, but for some `hits`.
pub(super) fn positive_roots(
    f: &[Integer],
    hits: &mut usize,
    context: &Context,
) -> Result<Vec<RealRoot>> {
    // Kioustelidis's bound, from the coefficients whose sign is not the leading one's.
    let lead = &f[f.len() - 1];
    let opposite = f
        .iter()
        .rev()
        .enumerate()
        .filter(|(_, c)| !c.is_zero() && c.is_negative() != lead.is_negative());
    let bounds =
        opposite.map(|(gap, c)| (c.bits() as i64 - lead.bits() as i64).div_euclid(gap as i64) + 2);
    let Some(exponent) = bounds.max() else { return Ok(Vec::new()) };
    let all = RealRoot { low: Integer::ZERO, exponent };
    if sign_changes(f) == 1 {
        return Ok(vec![all]);
    }
    let start = reversed(&taylor_shift(&reversed(&scaled(f, exponent)), context)?);
    let (mut pending, mut roots) = (Vec::new(), Vec::new());
    match sign_changes(&start) {
        0 => {}
        1 => roots.push(all),
        changes => pending.push(Bracket { interval: all, changes, f: start }),
    }
    while !pending.is_empty() {
        let due = pending.split_off(pending.len().saturating_sub(if f.len() < SHARED_LENGTH {
            1
        } else {
            context.threads()
        }));
        for (hit, halves) in context.map(due, |interval| bisect(interval, context))? {
            *hits += hit;
            for half in halves {
                match half.changes {
                    0 => {}
                    1 => roots.push(half.interval),
                    _ => pending.push(half),
                }
            }
        }
    }
    roots.sort_by(|a, b| {
        let exponent = a.exponent.min(b.exponent);
        shifted(&a.low, a.exponent - exponent).cmp(&shifted(&b.low, b.exponent - exponent))
    });
    Ok(roots)
}

/// From this length on, a bisection is worth a thread.
const SHARED_LENGTH: usize = 64;

/// An interval, with the polynomial that represents it if its sign `changes` are several.
struct Bracket {
    interval: RealRoot,
    changes: usize,
    f: Vec<Integer>,
}

/// 1 if the middle is a root, and the two halves.
fn bisect(
    Bracket { interval, changes, f }: Bracket,
    context: &Context,
) -> Result<(usize, [Bracket; 2])> {
    let upper_half = |f: &[Integer]| {
        let shifted = taylor_shift(f, context)?;
        Ok(scaled(&shifted[usize::from(shifted[0].is_zero())..], 1))
    };
    let lower = reversed(&upper_half(&reversed(&f))?);
    let hit = f.len() - lower.len();
    // The halves have no more changes together than the whole, and the same parity.
    let left = changes - sign_changes(&lower) - hit;
    let upper = if left > 1 { upper_half(&f)? } else { Vec::new() };
    let half = |i: u32, changes, f| {
        let interval = RealRoot {
            low: (&interval.low << 1) + Integer::from(i),
            exponent: interval.exponent - 1,
        };
        Bracket { interval, changes, f }
    };
    Ok((
        hit,
        [
            half(1, if left > 1 { sign_changes(&upper) } else { left }, upper),
            half(0, sign_changes(&lower), lower),
        ],
    ))
}

/// Passes of additions that 32-bit digits held in 64 bits take before they must carry.
const PASSES: usize = 29;

/// `f(x + 1)`. The digits of one weight form a vector, so that additions need no carries.
fn taylor_shift(f: &[Integer], context: &Context) -> Result<Vec<Integer>> {
    let words = (Integer::height(f) as usize + f.len()) / 64 + 1;
    let mut planes = vec![0i64; (2 * words + 1) * f.len()];
    for (index, c) in f.iter().enumerate() {
        let (sign, mut place) = (if c.is_negative() { -1 } else { 1 }, index);
        c.for_each_word(|word| {
            planes[place] = sign * i64::from(word as u32);
            planes[place + f.len()] = sign * (word >> 32) as i64;
            place += 2 * f.len();
        });
    }
    for end in (1..f.len()).rev().step_by(PASSES) {
        context.spend((planes.len() * (end.min(PASSES) / 8 + 12)) as u64)?;
        add_neighbours(&mut planes, f.len(), end.saturating_sub(PASSES)..end);
    }
    let coefficient = |index: usize| {
        let digit = |plane: usize| planes[plane * f.len() + index] as u64;
        let negative = digit(2 * words) != 0;
        let word = |w: usize| {
            (digit(2 * w) | digit(2 * w + 1) << 32) ^ if negative { u64::MAX } else { 0 }
        };
        let magnitude = Integer::from_words(&(0..words).map(word).collect::<Vec<_>>());
        if negative { Integer::from(-1) - magnitude } else { magnitude }
    };
    Ok(if f.len() == 1 { f.to_vec() } else { (0..f.len()).map(coefficient).collect() })
}

/// For each start, highest first, adds to every coefficient from there on its upper neighbour.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn add_neighbours(planes: &mut [i64], length: usize, starts: std::ops::Range<usize>) {
    let mut carries = vec![0; length];
    for plane in planes.chunks_exact_mut(length) {
        for start in starts.clone().rev() {
            let tail = &mut plane[start..];
            (1..tail.len()).for_each(|i| tail[i - 1] = tail[i - 1].wrapping_add(tail[i]));
        }
        for (digit, carry) in plane.iter_mut().zip(&mut carries) {
            let sum = digit.wrapping_add(*carry);
            (*digit, *carry) = (sum & 0xffff_ffff, sum >> 32);
        }
    }
    // The last plane holds only the sign, so it keeps what it would carry.
    let top = planes.len() - length;
    planes[top..].iter_mut().zip(carries).for_each(|(digit, carry)| *digit += carry << 32);
}

impl RealRoot {
    /// The middle of the interval, and the logarithm of half its width.
    pub fn disc(&self) -> (Dyadic, i64) {
        (Dyadic::real((&self.low << 1) + Integer::ONE, self.exponent - 1), self.exponent - 1)
    }

    /// A ball about this root of `f`, whose radius is near `2^-bits` of its absolute value.
    pub(super) fn ball(&mut self, f: &[Integer], bits: u64, context: &Context) -> Result<Ball> {
        loop {
            let (centre, log_radius) = self.disc();
            let wanted = centre.log_size() as i64 - bits as i64;
            if log_radius <= wanted {
                return Ok(Ball::about(&centre, wanted));
            }
            self.refine(f, wanted, context)?;
        }
    }

    pub(super) fn negated(&self) -> Self {
        Self { low: -&self.low - Integer::ONE, exponent: self.exponent }
    }

    /// The ends of the interval.
    pub(super) fn ends(&self) -> [Rational; 2] {
        [0, 1].map(|i| {
            Dyadic::real(&self.low + Integer::from(i), self.exponent).to_rationals()[0].clone()
        })
    }

    /// A far narrower interval, if doubles find one and their error bound shows a change of sign across it.
    fn by_doubles(&self, f: &[Integer]) -> Option<Self> {
        let (low, reach) =
            (self.low.as_small()? as f64, f.len() as i64 * (self.exponent.abs() + 48));
        let is_in_range = reach + (Integer::height(f) as i64) < 1000;
        let (coefficients, unit) = is_in_range.then(|| {
            (
                f.iter().rev().filter_map(Integer::to_f64).collect_vec(),
                2f64.powi(self.exponent as i32),
            )
        })?;
        let horner = |x: f64| {
            coefficients.iter().fold([0.0; 3], |[value, slope, size], c| {
                [value * x + c, slope * x + value, size * x.abs() + c.abs()]
            })
        };
        let sign = |x: f64| {
            Some(horner(x))
                .filter(|[value, _, size]| value.abs() > 2.0 * f64::EPSILON * f.len() as f64 * size)
                .map(|[value, ..]| value < 0.0)
        };
        let (mut ends, mut x) = ([low * unit, (low + 1.0) * unit], (low + 0.5) * unit);
        let left = sign(ends[0])?;
        for _ in 0..60 {
            let Some(own) = sign(x) else { break };
            ends[usize::from(own != left)] = x;
            let [value, slope, _] = horner(x);
            x = Some(x - value / slope)
                .filter(|next| ends[0] < *next && *next < ends[1])
                .unwrap_or(ends[0].midpoint(ends[1]));
        }
        let narrower = |bits: i32| {
            let exponent = x.abs().log2() as i32 - bits;
            let (step, start) = (2f64.powi(exponent), (x / 2f64.powi(exponent)).floor());
            let is_finer = (self.exponent - 80..self.exponent).contains(&exponent.into())
                && (start * step / unit).floor() == low;
            (is_finer && sign(start * step)? != sign((start + 1.0) * step)?)
                .then(|| Self { low: Integer::from(start as i64), exponent: exponent.into() })
        };
        [43, 36, 28].into_iter().filter(|_| x.abs() > unit * 2f64.powi(-32)).find_map(narrower)
    }

    /// Narrows the interval to `2^log_radius` on either side. `f` has no rational root.
    pub fn refine(&mut self, f: &[Integer], log_radius: i64, context: &Context) -> Result<()> {
        if self.exponent - 1 > log_radius
            && self.low.bits() < 32
            && let Some(narrower) = self.by_doubles(f)
        {
            *self = narrower;
            context.spend(300 + 150 * f.len() as u64)?;
        }
        if self.exponent - 1 <= log_radius {
            return Ok(());
        }
        let mut loss = 0;
        let mut values = |root: &Self, bits: u64| {
            [0, 1].map(|i| {
                Dyadic::real(&root.low + Integer::from(i), root.exponent).relative_value_of(
                    f,
                    bits + 4,
                    &mut loss,
                )
            })
        };
        let mut bits = self.low.bits().saturating_sub(8).max(2);
        let mut ends = values(self, bits);
        while self.exponent - 1 > log_radius {
            context.spend(f.len() as u64 * (400 + (self.low.bits() + bits).pow(2) / 512))?;
            // The secant picks one of `2^bits` parts. If that is right, twice the bits are tried
            // next.
            bits = bits.min((self.exponent - 1 - log_radius) as u64);
            let fraction =
                ends[0].over(&ends[0].minus(&ends[1]), bits + 2).with_exponent(-(bits as i64));
            let part = fraction.re.min((&Integer::ONE << bits) - Integer::ONE);
            let mut guess =
                Self { low: (&self.low << bits) + &part, exponent: self.exponent - bits as i64 };
            let mut guess_ends = values(&guess, 2 * bits);
            if guess_ends[0].re.is_negative() == guess_ends[1].re.is_negative() {
                if bits > 1 {
                    bits /= 2;
                    continue;
                }
                guess.low += Integer::ONE - (&part << 1);
                guess_ends = values(&guess, 2);
            }
            (*self, ends, bits) = (guess, guess_ends, 2 * bits);
        }
        Ok(())
    }
}
