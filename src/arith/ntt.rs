//! Convolution modulo a word-sized prime by number-theoretic transforms.
//!
//! The integer convolution is found modulo as many 30-bit primes as its size needs. Every layer
//! of a transform has the same geometry ([Pea68]): it reads the two halves and writes them
//! interleaved, so all layers vectorise alike, the short ones included.

use std::cell::RefCell;

use multiversion::multiversion;

use super::{DenseRing, FieldOps, PrimeField, RingOps};

/// Primes that are 1 modulo `MAX_LENGTH`, each above 2^29, with a quadratic non-residue.
const PRIMES: [(u32, u64); 6] = [
    (998244353, 3),
    (897581057, 3),
    (880803841, 13),
    (754974721, 11),
    (645922817, 3),
    (595591169, 3),
];
const MAX_LENGTH: usize = 1 << 23;
/// Twiddle factors of a shorter period are repeated up to this many, to keep vector loops long.
const STRIP: usize = 64;

pub(super) const LEAST_LENGTH: usize = 2 * STRIP;

/// Roots of unity in bit-reversed order, with Shoup's quotients. The layer that has `2^s` blocks
/// finds its strip at `s*STRIP` while `2^s < STRIP`; later layers share what follows those.
#[derive(Clone, Default)]
pub(super) struct Twiddles {
    roots: Vec<u32>,
    ratios: Vec<u32>,
}

const SHARED: usize = STRIP * STRIP.ilog2() as usize;

impl Twiddles {
    pub fn new(field: &PrimeField, non_residue: u64, count: usize) -> Self {
        let mut roots = vec![1];
        while roots.len() < count {
            let root = field.pow(&non_residue, (field.modulus() - 1) / (4 * roots.len() as u64));
            roots.extend(roots.clone().iter().map(|r| field.mul(r, &root)));
        }
        let strips = (0..SHARED).map(|i| roots[i % (1 << (i / STRIP))]);
        let all = strips.chain(roots.iter().copied());
        let (roots, ratios) = all.map(|r| (r as u32, ((r << 32) / field.modulus()) as u32)).unzip();
        Self { roots, ratios }
    }

    fn of_layer(&self, layer: u32) -> (&[u32], &[u32]) {
        let start = SHARED.min(layer as usize * STRIP);
        let range = start..start + STRIP.max(1 << layer);
        (&self.roots[range.clone()], &self.ratios[range])
    }

    /// From coefficients to values.
    pub fn forward(&self, mut values: Vec<u32>, q: u32) -> Vec<u32> {
        let (mut spare, half) = (vec![0; values.len()], values.len() / 2);
        for twiddles in (0..values.len().ilog2()).map(|layer| self.of_layer(layer)) {
            let strips = spare.as_chunks_mut().0.chunks_mut(twiddles.0.len());
            for (out, at) in strips.zip((0..).step_by(twiddles.0.len())) {
                forward_strip(&values[at..], &values[half + at..], out, twiddles, q);
            }
            std::mem::swap(&mut values, &mut spare);
        }
        values
    }

    /// For the inverse roots: from values to coefficients, times their number.
    pub fn backward(&self, mut values: Vec<u32>, q: u32) -> Vec<u32> {
        let (mut spare, half) = (vec![0; values.len()], values.len() / 2);
        for twiddles in (0..values.len().ilog2()).rev().map(|layer| self.of_layer(layer)) {
            let (low, high) = spare.split_at_mut(half);
            let strips = values.as_chunks().0.chunks(twiddles.0.len());
            for (pairs, at) in strips.zip((0..).step_by(twiddles.0.len())) {
                inverse_strip(pairs, &mut low[at..], &mut high[at..], twiddles, q);
            }
            std::mem::swap(&mut values, &mut spare);
        }
        values
    }
}

thread_local! {
    /// The forward and inverse twiddle factors of each prime, grown on demand.
    static TWIDDLES: RefCell<[[Twiddles; 2]; PRIMES.len()]> = RefCell::default();
}

#[inline(always)]
pub(super) fn reduced(x: u32, q: u32) -> u32 {
    x.min(x.wrapping_sub(q))
}

#[inline(always)]
fn times(x: u32, root: u32, ratio: u32, q: u32) -> u32 {
    let quotient = (u64::from(x).wrapping_mul(ratio.into()) >> 32) as u32;
    reduced(x.wrapping_mul(root).wrapping_sub(quotient.wrapping_mul(q)), q)
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn forward_strip(
    low: &[u32],
    high: &[u32],
    out: &mut [[u32; 2]],
    twiddles: (&[u32], &[u32]),
    q: u32,
) {
    let factors = twiddles.0.iter().zip(twiddles.1);
    for (((out, &x), &y), (&root, &ratio)) in out.iter_mut().zip(low).zip(high).zip(factors) {
        let y = times(y, root, ratio, q);
        *out = [reduced(x.wrapping_add(y), q), reduced(x.wrapping_sub(y).wrapping_add(q), q)];
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn inverse_strip(
    pairs: &[[u32; 2]],
    low: &mut [u32],
    high: &mut [u32],
    twiddles: (&[u32], &[u32]),
    q: u32,
) {
    let factors = twiddles.0.iter().zip(twiddles.1);
    for (((&[x, y], low), high), (&root, &ratio)) in pairs.iter().zip(low).zip(high).zip(factors) {
        *low = reduced(x.wrapping_add(y), q);
        *high = times(x.wrapping_sub(y).wrapping_add(q), root, ratio, q);
    }
}

/// The map from `a` and `b` to `a*b/2^32` modulo `q`.
#[inline(always)]
pub(super) fn montgomery_product(q: u32) -> impl Fn(u32, u32) -> u32 {
    let inverse = (0..4).fold(q, |x, _| x.wrapping_mul(2u32.wrapping_sub(q.wrapping_mul(x))));
    move |a, b| {
        let product = u64::from(a).wrapping_mul(b.into());
        let multiple = u64::from((product as u32).wrapping_mul(inverse)).wrapping_mul(q.into());
        reduced(((product.wrapping_sub(multiple) >> 32) as u32).wrapping_add(q), q)
    }
}

/// `a = a*b/2^32` modulo `q`
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
pub(super) fn pointwise(a: &mut [u32], b: &[u32], q: u32) {
    let product = montgomery_product(q);
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = product(*a, b));
}

/// The cyclic convolution modulo one of `PRIMES`, times `length/2^32`.
fn scaled_convolution(index: usize, a: &[u64], b: &[u64], length: usize) -> Vec<u32> {
    let (q, non_residue) = PRIMES[index];
    let (field, half) = (PrimeField::new(q.into()), length / 2);
    TWIDDLES.with_borrow_mut(|tables| {
        if tables[index][0].roots.len() < SHARED + half {
            let generators = [non_residue, field.pow(&non_residue, u64::from(q) - 2)];
            tables[index] = generators.map(|g| Twiddles::new(&field, g, half));
        }
        let transform = |f: &[u64]| {
            let mut values: Vec<_> = f.iter().map(|&c| field.reduce(c) as u32).collect();
            values.resize(length, 0);
            tables[index][0].forward(values, q)
        };
        let mut values = transform(a);
        let other = if std::ptr::eq(a, b) { values.clone() } else { transform(b) };
        pointwise(&mut values, &other, q);
        tables[index][1].backward(values, q)
    })
}

/// The convolution of two non-empty vectors, unless it is longer than the primes allow.
pub(super) fn convolve(field: &PrimeField, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    let count = a.len() + b.len() - 1;
    let length = Some(count.next_power_of_two().max(LEAST_LENGTH)).filter(|&n| n <= MAX_LENGTH)?;
    let bits = 2 * (field.modulus().ilog2() + 1) + a.len().min(b.len()).ilog2() + 1;
    // Garner's algorithm: the digits of each coefficient in the mixed radix of the primes.
    let mut digits: Vec<Vec<u64>> = Vec::new();
    let place_values = |target: PrimeField| {
        let mut value = 1;
        PRIMES.map(|(q, _)| {
            let next = target.mul(&value, &target.reduce(q.into()));
            std::mem::replace(&mut value, next)
        })
    };
    for index in 0..bits.div_ceil(29) as usize {
        let prime = PrimeField::new(PRIMES[index].0.into());
        let places = place_values(prime);
        let inverse = prime.inv(&places[index])?;
        let scale = prime.mul(&inverse, &prime.reduce((1 << 32) / length as u64));
        let residues = scaled_convolution(index, a, b, length);
        let residues: Vec<_> = residues[..count].iter().map(|&r| u64::from(r)).collect();
        let mut digit = vec![0; count];
        prime.add_scaled(&mut digit, &residues, &scale);
        for (lower, place) in digits.iter().zip(&places) {
            prime.add_scaled(&mut digit, lower, &prime.neg(&prime.mul(place, &inverse)));
        }
        digits.push(digit);
    }
    let mut product = vec![0; count];
    // `add_scaled` takes any source below 2^32, reduced or not.
    digits
        .iter()
        .zip(place_values(*field))
        .for_each(|(d, v)| field.add_scaled(&mut product, d, &v));
    Some(product)
}
