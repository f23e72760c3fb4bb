//! Long products with AVX-512's 52-bit multiply-add: the schoolbook method on eight digits at once.

use std::arch::x86_64::*;

use num_bigint::BigUint;

const DIGIT_BITS: u32 = 52;
const DIGIT: u64 = (1 << DIGIT_BITS) - 1;

/// How many digits of the product are summed in registers at once.
const SPAN: usize = 32;

/// Eight digits fill this many bytes.
const GROUP_BYTES: usize = DIGIT_BITS as usize;

/// `short` is not zero, is not longer than `long`, and has fewer than 2^11 digits, so that no sum
/// overflows.
#[target_feature(enable = "avx512f,avx512ifma,avx512vbmi")]
pub fn product(short: &BigUint, long: &BigUint) -> BigUint {
    multiply(&digits(short, 0), &digits(long, SPAN))
}

/// The permutation of bytes that takes runs of `taken`, which start `half_steps/2` apart.
const fn permutation(taken: usize, half_steps: usize) -> __m512i {
    let (mut bytes, mut byte) = ([0u8; 64], 0);
    while byte < 64 {
        bytes[byte] = (byte / taken * half_steps / 2 + byte % taken) as u8;
        byte += 1;
    }
    // SAFETY: both types are 64 plain bytes.
    unsafe { std::mem::transmute(bytes) }
}

/// The digits, least significant first, between at least `padding` zeros on each side.
#[target_feature(enable = "avx512f,avx512vbmi")]
fn digits(number: &BigUint, padding: usize) -> Vec<u64> {
    let groups = number.bits().div_ceil(8 * u64::from(DIGIT_BITS)) as usize;
    let mut words = vec![0u64; groups * GROUP_BYTES / 8 + 8];
    words.iter_mut().zip(number.iter_u64_digits()).for_each(|(place, word)| *place = word);
    let mut digits = vec![0; 8 * groups + 2 * padding];
    // An odd digit starts in the middle of a byte.
    let spread = const { permutation(8, 13) };
    let (shifts, mask) = (_mm512_set4_epi64(4, 0, 4, 0), _mm512_set1_epi64(DIGIT as i64));
    for (group, eight) in digits[padding..].chunks_exact_mut(8).take(groups).enumerate() {
        // SAFETY: `words` reaches 64 bytes beyond the start of the last group, `eight` holds 64
        // bytes, and neither access needs alignment.
        unsafe {
            let bytes = _mm512_loadu_si512(words.as_ptr().byte_add(group * GROUP_BYTES).cast());
            let shifted = _mm512_srlv_epi64(_mm512_permutexvar_epi8(spread, bytes), shifts);
            _mm512_storeu_si512(eight.as_mut_ptr().cast(), _mm512_and_si512(shifted, mask));
        }
    }
    digits
}

/// `long` is padded by [`SPAN`].
#[target_feature(enable = "avx512f,avx512ifma,avx512vbmi")]
fn multiply(short: &[u64], long: &[u64]) -> BigUint {
    let length = long.len() - 2 * SPAN;
    let mut sums = Vec::with_capacity(short.len() + length + SPAN);
    let (mut carry, mut last_high) = (0, 0);
    for start in (0..short.len() + length).step_by(SPAN) {
        let reach = (start + 1).saturating_sub(length)..short.len().min(start + SPAN);
        let windows = &long[SPAN + start + 1 - reach.end..2 * SPAN + start - reach.start];
        let [low, high] = column_sums(&short[reach], windows);
        sums.extend(low.iter().zip(&high).map(|(low, &high)| {
            let sum = carry + low + std::mem::replace(&mut last_high, high);
            carry = sum >> DIGIT_BITS;
            sum & DIGIT
        }));
    }
    from_digits(&sums)
}

/// The low and the high halves of the products of each factor with its window, summed by column.
/// The last factor has the first window.
#[target_feature(enable = "avx512f,avx512ifma")]
fn column_sums(factors: &[u64], windows: &[u64]) -> [[u64; SPAN]; 2] {
    let zeros = [_mm512_setzero_si512(); SPAN / 8];
    let (mut low, mut high) = (zeros, zeros);
    for (&factor, window) in factors.iter().rev().zip(windows.windows(SPAN)) {
        let factor = _mm512_set1_epi64(factor as i64);
        for (v, eight) in window.chunks_exact(8).enumerate() {
            // SAFETY: `eight` holds 64 bytes, and the load needs no alignment.
            let digits = unsafe { _mm512_loadu_si512(eight.as_ptr().cast()) };
            low[v] = _mm512_madd52lo_epu64(low[v], factor, digits);
            high[v] = _mm512_madd52hi_epu64(high[v], factor, digits);
        }
    }
    // SAFETY: both types are 256 plain bytes.
    [low, high].map(|sums| unsafe { std::mem::transmute::<[__m512i; SPAN / 8], [u64; SPAN]>(sums) })
}

/// The inverse of [`digits`], for a multiple of eight digits.
#[target_feature(enable = "avx512f,avx512vbmi")]
fn from_digits(digits: &[u64]) -> BigUint {
    // Each pair of digits is joined into the first 13 of its 16 bytes.
    let (left, right) = (_mm512_set4_epi64(64, 52, 64, 52), _mm512_set4_epi64(12, 0, 12, 0));
    let close_up = const { permutation(13, 32) };
    let mut halves = Vec::with_capacity(digits.len() / 8 * 13);
    for eight in digits.chunks_exact(8) {
        // SAFETY: `eight` holds 64 bytes, and the load needs no alignment.
        let digits = unsafe { _mm512_loadu_si512(eight.as_ptr().cast()) };
        let odd = _mm512_sllv_epi64(_mm512_unpackhi_epi64(digits, digits), left);
        let pairs = _mm512_or_si512(_mm512_srlv_epi64(digits, right), odd);
        // SAFETY: both types are 64 plain bytes.
        let packed: [u32; 16] =
            unsafe { std::mem::transmute(_mm512_permutexvar_epi8(close_up, pairs)) };
        halves.extend_from_slice(&packed[..13]);
    }
    BigUint::new(halves)
}
