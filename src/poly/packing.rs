//! Exponent vectors as numbers in a mixed radix, so that comparing and multiplying monomials are
//! word operations (Kronecker's substitution).

use std::hash::Hash;

use smallvec::SmallVec;

/// A packed monomial. Keys compare as their monomials do.
pub(super) trait Packed: Clone + Ord + Hash {
    fn zero(words: usize) -> Self;
    fn words(&self) -> &[u64];
    fn words_mut(&mut self) -> &mut [u64];

    /// The product, which must lie in the packing's box.
    #[inline]
    fn times(&self, other: &Self) -> Self {
        let mut product = self.clone();
        product.words_mut().iter_mut().zip(other.words()).for_each(|(a, b)| *a += b);
        product
    }
}

impl Packed for u64 {
    fn zero(_: usize) -> Self {
        0
    }

    #[inline]
    fn words(&self) -> &[u64] {
        std::slice::from_ref(self)
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        std::slice::from_mut(self)
    }
}

/// A monomial that needs several words.
pub(super) type Wide = SmallVec<[u64; 3]>;

impl Packed for Wide {
    fn zero(words: usize) -> Self {
        SmallVec::from_elem(0, words)
    }

    fn words(&self) -> &[u64] {
        self
    }

    fn words_mut(&mut self) -> &mut [u64] {
        self
    }
}

/// Numbers the monomials whose exponents are at most given degrees.
pub(super) struct Packing {
    /// For each variable, the word that holds it and its place value there; 0 if it is absent.
    places: SmallVec<[(usize, u64); 8]>,
    words: usize,
    /// How many values the first word takes.
    size: u64,
}

impl Packing {
    pub fn new(degrees: &[u32]) -> Self {
        let mut places = SmallVec::from_elem((0, 0), degrees.len());
        let (mut last, mut size) = (0, 1u64);
        for (place, &degree) in places.iter_mut().zip(degrees).rev().filter(|pair| *pair.1 > 0) {
            let radix = u64::from(degree) + 1;
            if size.checked_mul(radix).is_none() {
                (last, size) = (last + 1, 1);
            }
            *place = (last, size);
            size *= radix;
        }
        places.iter_mut().for_each(|place: &mut (usize, u64)| place.0 = last - place.0);
        Self { places, words: last + 1, size }
    }

    /// The number of monomials in the box, if one word numbers them all.
    pub fn size(&self) -> Option<u64> {
        (self.words == 1).then_some(self.size)
    }

    pub fn pack<K: Packed>(&self, exponents: &[u32]) -> K {
        let mut key = K::zero(self.words);
        for (&(word, value), &exponent) in self.places.iter().zip(exponents) {
            key.words_mut()[word] += value * u64::from(exponent);
        }
        key
    }

    pub fn pack_all<'a, K: Packed>(&self, monomials: impl Iterator<Item = &'a [u32]>) -> Vec<K> {
        monomials.map(|exponents| self.pack(exponents)).collect()
    }

    pub fn unpack<K: Packed>(&self, mut key: K, exponents: &mut [u32]) {
        for (&(word, value), exponent) in self.places.iter().zip(exponents) {
            let rest = &mut key.words_mut()[word];
            let digit = rest.checked_div(value).unwrap_or(0);
            *rest -= digit * value;
            *exponent = digit as u32;
        }
    }
}
