//! Long sums of products of integers, without an allocation or a sign change for each product.

use smallvec::SmallVec;

use super::Integer;

/// An integer spelt out as a sign and words, least significant first.
#[derive(Clone, Debug)]
pub struct Words {
    negative: bool,
    words: SmallVec<[u64; 2]>,
}

impl Words {
    pub fn new(value: &Integer) -> Self {
        let mut words = SmallVec::new();
        value.for_each_word(|word| words.push(word));
        Self { negative: value.is_negative(), words }
    }
}

/// `sum += words*factor`, where `sum` is long enough for the result.
#[inline]
pub(super) fn add_multiple(sum: &mut [u64], words: &[u64], factor: u64) {
    let (low, high) = sum.split_at_mut(words.len());
    let mut carry = 0;
    for (target, &word) in low.iter_mut().zip(words) {
        let wide = u128::from(word) * u128::from(factor) + u128::from(*target) + u128::from(carry);
        (*target, carry) = (wide as u64, (wide >> 64) as u64);
    }
    for target in high {
        let overflow;
        (*target, overflow) = target.overflowing_add(carry);
        carry = 1;
        if !overflow {
            break;
        }
    }
}

/// A running sum of products.
#[derive(Clone, Default)]
pub struct ProductSum {
    /// The sums of the positive and of the negative products. The last word of each only takes
    /// carries, so fewer than 2^64 products cannot overflow it.
    parts: [Vec<u64>; 2],
}

impl ProductSum {
    /// `self += a*b`
    pub fn add(&mut self, a: &Words, b: &Words) {
        let sum = &mut self.parts[usize::from(a.negative != b.negative)];
        let (a, b) = (&a.words[..], &b.words[..]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if sum.len() <= short.len() + long.len() {
            sum.resize(short.len() + long.len() + 1, 0);
        }
        for (shift, &factor) in short.iter().enumerate() {
            add_multiple(&mut sum[shift..], long, factor);
        }
    }

    /// The total so far. The sum starts again from zero.
    pub fn take(&mut self) -> Integer {
        let [positive, negative] = self.parts.each_mut().map(|part| {
            let total = if part.is_empty() { Integer::ZERO } else { Integer::from_words(part) };
            part.clear();
            total
        });
        positive - negative
    }
}
