//! Products of integers of some thousand bits, with AVX-512's 52-bit multiply-add.
//!
//! Fraction-free reduction over Q spends nearly all its time in such products. Schoolbook
//! multiplication on eight 52-bit digits at once beats `num-bigint`'s Karatsuba about twofold in
//! that range. `num-bigint` is the portable twin, and `integer`'s tests compare the two.

use std::arch::x86_64::*;

use num_bigint::BigUint;

const DIGIT_BITS: u32 = 52;
const DIGIT: u64 = (1 << DIGIT_BITS) - 1;

/// How many digits of the product are summed in registers at once.
const SPAN: usize = 32;

/// The bits of the shorter factor: enough to repay the conversion, and fewer than 2^12 digits, so
/// that no sum overflows.
const SHORTER_BITS: std::ops::Range<u64> = 448..1 << 17;

/// The least product of the two lengths in bits that repays the set-up.
const LEAST_WORK: u64 = 1 << 21;

/// The product, if this processor and these sizes make it faster here.
#[inline]
pub fn long_product(a: &BigUint, b: &BigUint) -> Option<BigUint> {
    let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    let pays = SHORTER_BITS.contains(&short.bits()) && short.bits() * long.bits() >= LEAST_WORK;
    if !pays || !is_x86_feature_detected!("avx512ifma") {
        return None;
    }
    // SAFETY: the instructions have just been detected.
    Some(unsafe { multiply(&digits(short, 0), &digits(long, SPAN)) })
}

/// The digits, least significant first, between `padding` zeros on each side.
fn digits(number: &BigUint, padding: usize) -> Vec<u64> {
    let mut words = Vec::with_capacity(number.iter_u64_digits().len() + 1);
    words.extend(number.iter_u64_digits());
    words.push(0);
    let mut digits = vec![0; number.bits().div_ceil(DIGIT_BITS.into()) as usize + 2 * padding];
    let count = digits.len() - 2 * padding;
    for (digit, bit) in
        digits[padding..][..count].iter_mut().zip((0..).step_by(DIGIT_BITS as usize))
    {
        let pair = u128::from(words[bit / 64]) | u128::from(words[bit / 64 + 1]) << 64;
        *digit = (pair >> (bit % 64)) as u64 & DIGIT;
    }
    digits
}

/// `long` is padded by [`SPAN`].
#[target_feature(enable = "avx512f,avx512ifma")]
fn multiply(short: &[u64], long: &[u64]) -> BigUint {
    let length = long.len() - 2 * SPAN;
    // Eight digits fill thirteen half words, which is what `num-bigint` is built from.
    let mut halves = Vec::with_capacity((short.len() + length + SPAN) * 13 / 8);
    let (mut carry, mut pending_high) = (0u128, 0);
    for start in (0..short.len() + length).step_by(SPAN) {
        let (mut low, mut high) =
            ([_mm512_setzero_si512(); SPAN / 8], [_mm512_setzero_si512(); SPAN / 8]);
        for i in (start + 1).saturating_sub(length)..short.len().min(start + SPAN) {
            let (factor, window) =
                (_mm512_set1_epi64(short[i] as i64), &long[SPAN + start - i..][..SPAN]);
            for (v, eight) in window.chunks_exact(8).enumerate() {
                // SAFETY: `eight` holds 64 bytes, and the load needs no alignment.
                let digits = unsafe { _mm512_loadu_si512(eight.as_ptr().cast()) };
                low[v] = _mm512_madd52lo_epu64(low[v], factor, digits);
                high[v] = _mm512_madd52hi_epu64(high[v], factor, digits);
            }
        }
        // SAFETY: both types are 256 plain bytes.
        let [low, high] = [low, high]
            .map(|sums| unsafe { std::mem::transmute::<[__m512i; SPAN / 8], [u64; SPAN]>(sums) });
        for (low, high) in low.chunks_exact(8).zip(high.chunks_exact(8)) {
            let mut digits = [0; 9];
            for lane in 0..8 {
                carry += u128::from(low[lane])
                    + u128::from(std::mem::replace(&mut pending_high, high[lane]));
                (digits[lane], carry) = (carry as u64 & DIGIT, carry >> DIGIT_BITS);
            }
            let half = |h: usize| {
                let (digit, shift) = (32 * h / DIGIT_BITS as usize, 32 * h as u32 % DIGIT_BITS);
                (digits[digit] >> shift | digits[digit + 1] << (DIGIT_BITS - shift)) as u32
            };
            halves.extend_from_slice(&std::array::from_fn::<_, 13, _>(half));
        }
    }
    BigUint::new(halves)
}
