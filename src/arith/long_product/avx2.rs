//! Long products with AVX2's 32-bit multiplication.
//!
//! The factors are cut into digits so short that no coefficient of their product as polynomials
//! reaches 2^64. That product needs no carries, which is what lets it be vectorised; and
//! Karatsuba's method may compute it modulo 2^64, however its own sums wrap around.

use std::arch::x86_64::*;
use std::cell::Cell;

use num_bigint::BigUint;

const DIGIT_BITS: u64 = 26;
const DIGIT: u64 = (1 << DIGIT_BITS) - 1;

/// The digits in a vector, and the bytes of a number that they fill.
const LANES: usize = 4;
const GROUP_BYTES: usize = LANES * DIGIT_BITS as usize / 8;

/// How many coefficients of the product are summed in registers at once.
const SPAN: usize = 6 * LANES;

/// Up to this many digits, the schoolbook method is the faster one.
const SCHOOLBOOK_DIGITS: usize = 128;

/// Memory for a product of this many digits is kept: clearing it anew would add a fifth to the time.
const KEPT_DIGITS: usize = 1 << 14;

thread_local! {
    static SCRATCH: Cell<(Vec<u8>, Vec<u64>)> = Cell::default();
}

/// `short` is not zero, is not longer than `long`, and has at most 2^12 - 4 digits, so that no
/// coefficient overflows with its carry.
#[target_feature(enable = "avx2")]
pub fn product(short: &BigUint, long: &BigUint) -> BigUint {
    let length = |number: &BigUint| number.bits().div_ceil(DIGIT_BITS) as usize;
    let [m, n] = [short, long].map(|number| length(number).next_multiple_of(LANES));
    let (mut bytes, mut words) = SCRATCH.take();
    bytes.resize(bytes.len().max(4 * (m + n) + 32), 0);
    words.resize(words.len().max(8 * n + 512), 0);
    let (a, rest) = words.split_at_mut(m);
    let (b, rest) = rest.split_at_mut(n);
    let (sums, scratch) = rest.split_at_mut(m + n);
    cut(short, a, &mut bytes);
    cut(long, b, &mut bytes);
    convolve(a, b, 32 - DIGIT_BITS, sums, scratch);
    let product = join(sums, &mut bytes);
    if m + n <= KEPT_DIGITS {
        SCRATCH.set((bytes, words));
    }
    product
}

/// Writes the digits of `number`, least significant first.
#[target_feature(enable = "avx2")]
fn cut(number: &BigUint, digits: &mut [u64], bytes: &mut [u8]) {
    let words = number.iter_u64_digits();
    bytes[8 * words.len()..][..16].fill(0);
    for (place, word) in bytes.as_chunks_mut().0.iter_mut().zip(words) {
        *place = word.to_le_bytes();
    }
    // Digit i of a group starts 2i bits into byte 3i.
    let spread = _mm256_set_epi64x(0x0c0b_0a09, 0x0908_0706, 0x0605_0403, 0x0302_0100);
    let (shifts, mask) = (_mm256_set_epi64x(6, 4, 2, 0), _mm256_set1_epi64x(DIGIT as i64));
    for (four, group) in digits.chunks_exact_mut(LANES).zip(bytes.windows(16).step_by(GROUP_BYTES))
    {
        // SAFETY: `group` holds 16 bytes, `four` holds 32, and neither access needs alignment.
        unsafe {
            let twice = _mm256_broadcastsi128_si256(_mm_loadu_si128(group.as_ptr().cast()));
            let shifted = _mm256_srlv_epi64(_mm256_shuffle_epi8(twice, spread), shifts);
            _mm256_storeu_si256(four.as_mut_ptr().cast(), _mm256_and_si256(shifted, mask));
        }
    }
}

/// The value of the polynomial `sums` at the base of the digits.
fn join(sums: &[u64], bytes: &mut [u8]) -> BigUint {
    let mut carry = 0;
    // Two digits a step halve the chain of carries.
    let mut pair = |low: u64, high: u64| {
        let sum = carry + low + ((high & DIGIT) << DIGIT_BITS);
        carry = (sum >> (2 * DIGIT_BITS)) + (high >> DIGIT_BITS);
        u128::from(sum % (1 << (2 * DIGIT_BITS)))
    };
    let groups = sums.as_chunks().0;
    for (index, &[a, b, c, d]) in groups.iter().enumerate() {
        let group = pair(a, b) | pair(c, d) << (2 * DIGIT_BITS);
        bytes[index * GROUP_BYTES..][..16].copy_from_slice(&group.to_le_bytes());
    }
    let halves = bytes[..groups.len() * GROUP_BYTES + 3].as_chunks().0;
    BigUint::new(halves.iter().map(|&half| u32::from_le_bytes(half)).collect())
}

#[inline]
fn combine(targets: &mut [u64], sources: &[u64], with: impl Fn(u64, u64) -> u64) {
    targets.iter_mut().zip(sources).for_each(|(target, &source)| *target = with(*target, source));
}

/// Writes the product of two polynomials to `sums`, which is as long as both together. Their
/// coefficients have `room` bits to spare below 2^32, and each level of Karatsuba's uses one.
#[target_feature(enable = "avx2")]
fn convolve(a: &[u64], b: &[u64], room: u64, sums: &mut [u64], scratch: &mut [u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() <= SCHOOLBOOK_DIGITS || room == 0 {
        return schoolbook(short, long, sums, scratch);
    }
    let half = long.len().div_ceil(2).next_multiple_of(LANES);
    let (b0, b1) = long.split_at(half);
    if short.len() <= half + half / 8 {
        let (low, rest) = sums.split_at_mut(short.len() + half);
        convolve(short, b0, room, low, scratch);
        rest.fill(0);
        let (high, scratch) = scratch.split_at_mut(short.len() + b1.len());
        convolve(short, b1, room, high, scratch);
        return combine(&mut sums[half..], high, u64::wrapping_add);
    }
    let ((a0, a1), (low, high)) = (short.split_at(half), sums.split_at_mut(2 * half));
    convolve(a0, b0, room, low, scratch);
    convolve(a1, b1, room, high, scratch);
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    let (a, scratch) = scratch.split_at_mut(half);
    let (b, scratch) = scratch.split_at_mut(half);
    for (sum, low, high) in [(&mut *a, a0, a1), (&mut *b, b0, b1)] {
        sum.copy_from_slice(low);
        combine(sum, high, u64::wrapping_add);
    }
    convolve(a, b, room - 1, middle, scratch);
    combine(middle, low, u64::wrapping_sub);
    combine(middle, high, u64::wrapping_sub);
    combine(&mut sums[half..], middle, u64::wrapping_add);
}

#[target_feature(enable = "avx2")]
fn schoolbook(short: &[u64], long: &[u64], sums: &mut [u64], scratch: &mut [u64]) {
    let padded = &mut scratch[..long.len() + 2 * SPAN];
    padded[..SPAN].fill(0);
    padded[SPAN..][..long.len()].copy_from_slice(long);
    padded[SPAN + long.len()..].fill(0);
    let span_from = |start: usize| {
        let reach = (start + 1).saturating_sub(long.len())..short.len().min(start + SPAN);
        let windows = &padded[SPAN + start + 1 - reach.end..2 * SPAN + start - reach.start];
        column_sums(&short[reach], windows)
    };
    let (spans, rest) = sums.as_chunks_mut();
    spans.iter_mut().enumerate().for_each(|(index, span)| *span = span_from(index * SPAN));
    if !rest.is_empty() {
        rest.copy_from_slice(&span_from(spans.len() * SPAN)[..rest.len()]);
    }
}

/// The products of each factor with its window, summed by column. The last has the first window.
#[target_feature(enable = "avx2")]
fn column_sums(factors: &[u64], windows: &[u64]) -> [u64; SPAN] {
    let mut sums = [_mm256_setzero_si256(); SPAN / LANES];
    for (&factor, window) in factors.iter().rev().zip(windows.windows(SPAN)) {
        let factor = _mm256_set1_epi64x(factor as i64);
        for (sum, four) in sums.iter_mut().zip(window.chunks_exact(LANES)) {
            // SAFETY: `four` holds 32 bytes, and the load needs no alignment.
            let digits = unsafe { _mm256_loadu_si256(four.as_ptr().cast()) };
            *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(factor, digits));
        }
    }
    // SAFETY: both types are 192 plain bytes.
    unsafe { std::mem::transmute(sums) }
}
