//! Products of fairly dense integer polynomials, eight terms at a time.
//!
//! One factor is cut into strips of consecutive packed monomials, which the vector unit multiplies
//! by a term of the other. Vector units have no long product, so each sum is kept twice: modulo
//! 2^64, which gives its low bits exactly, and in floating point, which gives the rest.

use multiversion::multiversion;

use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;

const LANES: usize = 8;
/// The sums that are formed at a time.
const WINDOW: usize = 1 << 13;

/// A packed monomial and its coefficient.
pub(super) type PackedTerm = (u64, i64);

/// The coefficients of `LANES` consecutive monomials.
struct Strip {
    first: u64,
    exact: [i64; LANES],
    rough: [f64; LANES],
}

/// Whether the rounding errors of a sum of `count` products of this length stay below 2^62: each
/// of its steps errs by at most 2^-52 of the sum of the products' sizes.
pub(super) fn is_exact(product_bits: u64, count: usize) -> bool {
    product_bits + 2 * u64::from(count.ilog2() + 1) <= 112
}

/// The terms of the product, or `None` if the strips of `b` would be mostly empty. All ascend.
pub(super) fn product(
    a: &[PackedTerm],
    b: &[PackedTerm],
    context: &Context,
) -> Result<Option<Vec<(u64, Integer)>>> {
    let mut strips: Vec<Strip> = Vec::new();
    for &(key, c) in b {
        if strips.last().is_none_or(|strip| key - strip.first >= LANES as u64) {
            strips.push(Strip { first: key, exact: [0; LANES], rough: [0.0; LANES] });
        }
        if let Some(Strip { first, exact, rough }) = strips.last_mut() {
            (exact[(key - *first) as usize], rough[(key - *first) as usize]) = (c, c as f64);
        }
    }
    if 3 * strips.len() > b.len() {
        return Ok(None);
    }
    // A strip that starts in the window may end beyond it, and that part moves to the next.
    let (mut exact, mut rough) = (vec![0; WINDOW + LANES], vec![0.0; WINDOW + LANES]);
    let (mut cursors, mut terms) = (vec![0; a.len()], Vec::new());
    for start in (a[0].0 + b[0].0..=a[a.len() - 1].0 + b[b.len() - 1].0).step_by(WINDOW) {
        context.check()?;
        fill(&mut exact, &mut rough, start, a, &strips, &mut cursors);
        for (place, (&low, &estimate)) in exact[..WINDOW].iter().zip(&rough).enumerate() {
            if low != 0 || estimate != 0.0 {
                let estimate = estimate as i128;
                let sum = estimate + i128::from(low.wrapping_sub(estimate as i64));
                terms.extend((sum != 0).then(|| (start + place as u64, sum.into())));
            }
        }
        exact.copy_within(WINDOW.., 0);
        rough.copy_within(WINDOW.., 0);
        exact[LANES..].fill(0);
        rough[LANES..].fill(0.0);
    }
    Ok(Some(terms))
}

/// Adds the products that start in the window. Each term's cursor is its first strip still to do.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn fill(
    exact: &mut [i64],
    rough: &mut [f64],
    start: u64,
    a: &[PackedTerm],
    strips: &[Strip],
    cursors: &mut [usize],
) {
    let (exact, rough) = (&mut exact[..WINDOW + LANES], &mut rough[..WINDOW + LANES]);
    for (&(key, c), cursor) in a.iter().zip(cursors) {
        let mut done = *cursor;
        for strip in &strips[done..] {
            let place = (key + strip.first - start) as usize;
            if place >= WINDOW {
                break;
            }
            let (low, estimate) =
                (&mut exact[place..place + LANES], &mut rough[place..place + LANES]);
            let sums: [i64; LANES] =
                std::array::from_fn(|i| low[i].wrapping_add(strip.exact[i].wrapping_mul(c)));
            let estimates: [f64; LANES] =
                std::array::from_fn(|i| estimate[i] + strip.rough[i] * c as f64);
            low.copy_from_slice(&sums);
            estimate.copy_from_slice(&estimates);
            done += 1;
        }
        *cursor = done;
    }
}
