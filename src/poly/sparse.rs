//! Sparse polynomials in any number of variables, and their linear operations.
//!
//! A polynomial is plain data: the ring of its coefficients is passed to each operation.
//!
//! Invariant: no coefficient is zero, no exponent exceeds [`MAX_EXPONENT`], and the terms descend
//! strictly in the lexicographic order in which variable 0 is the most significant.

use std::cmp::Ordering;

use crate::arith::RingOps;
use crate::error::{Error, Result};

/// The largest exponent of a variable.
pub const MAX_EXPONENT: u32 = i32::MAX as u32;

/// Refuses an exponent above [`MAX_EXPONENT`].
pub fn checked_exponent(exponent: u64) -> Result<u32> {
    u32::try_from(exponent).ok().filter(|&e| e <= MAX_EXPONENT).ok_or(Error::ExponentOverflow)
}

/// A polynomial with coefficients of type `C`. Operands of one operation have the same `nvars`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Poly<C> {
    nvars: usize,
    /// `nvars` exponents for each term.
    exponents: Vec<u32>,
    coefficients: Vec<C>,
}

impl<C> Poly<C> {
    pub fn zero(nvars: usize) -> Self {
        Self::with_capacity(nvars, 0)
    }

    /// Zero, with room to `push` this many terms.
    pub fn with_capacity(nvars: usize, terms: usize) -> Self {
        let exponents = Vec::with_capacity(nvars * terms);
        Self { nvars, exponents, coefficients: Vec::with_capacity(terms) }
    }

    /// One term, whose coefficient is not zero.
    pub fn term(exponents: &[u32], coefficient: C) -> Self {
        Self::from_sorted(exponents.len(), exponents.to_vec(), vec![coefficient])
    }

    /// Takes flat exponents and coefficients that already keep the invariant.
    pub fn from_sorted(nvars: usize, exponents: Vec<u32>, coefficients: Vec<C>) -> Self {
        debug_assert_eq!(exponents.len(), nvars * coefficients.len());
        let poly = Self { nvars, exponents, coefficients };
        debug_assert!(poly.monomials().is_sorted_by(|a, b| a > b));
        poly
    }

    /// Appends a non-zero term that is smaller than all present ones.
    #[inline]
    pub fn push(&mut self, exponents: &[u32], coefficient: C) {
        debug_assert_eq!(exponents.len(), self.nvars);
        debug_assert!(self.monomials().next_back().is_none_or(|last| last > exponents));
        self.exponents.extend_from_slice(exponents);
        self.coefficients.push(coefficient);
    }

    /// The flat exponents and the coefficients.
    pub fn into_parts(self) -> (Vec<u32>, Vec<C>) {
        (self.exponents, self.coefficients)
    }

    #[inline]
    pub fn nvars(&self) -> usize {
        self.nvars
    }

    /// The number of terms.
    #[inline]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs; true for zero.
    pub fn is_constant(&self) -> bool {
        self.is_zero() || self.exponents(0).iter().all(|&e| e == 0)
    }

    /// The exponents of the term at `index`.
    #[inline]
    pub fn exponents(&self, index: usize) -> &[u32] {
        &self.exponents[index * self.nvars..][..self.nvars]
    }

    #[inline]
    pub fn coefficients(&self) -> &[C] {
        &self.coefficients
    }

    /// The coefficient of the lexicographically greatest term.
    pub fn leading_coefficient(&self) -> Option<&C> {
        self.coefficients.first()
    }

    /// The exponents of each term, greatest first.
    pub fn monomials(&self) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.exponents(index))
    }

    /// The exponents and coefficient of each term, greatest first.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u32], &C)> + ExactSizeIterator + Clone {
        self.monomials().zip(&self.coefficients)
    }

    /// The image under a map that sends no coefficient to zero.
    pub fn map_nonzero<D>(&self, map: impl FnMut(&C) -> D) -> Poly<D> {
        self.with_coefficients(self.coefficients.iter().map(map).collect())
    }

    /// The same monomials with other non-zero coefficients.
    pub fn with_coefficients<D>(&self, coefficients: Vec<D>) -> Poly<D> {
        debug_assert_eq!(coefficients.len(), self.len());
        Poly { nvars: self.nvars, exponents: self.exponents.clone(), coefficients }
    }

    /// The image under a map of the coefficients into `target`, without the terms that vanish.
    pub fn map<R: RingOps>(&self, target: &R, mut map: impl FnMut(&C) -> R::Elem) -> Poly<R::Elem> {
        let mut image = Poly::with_capacity(self.nvars, self.len());
        for (exponents, coefficient) in self.terms() {
            let coefficient = map(coefficient);
            if !target.is_zero(&coefficient) {
                image.push(exponents, coefficient);
            }
        }
        image
    }

    /// The indices of the terms, by descending monomial.
    fn descending(&self) -> Vec<usize> {
        descending(&self.exponents, self.nvars, self.len())
    }
}

fn descending(exponents: &[u32], nvars: usize, len: usize) -> Vec<usize> {
    let mut indices: Vec<_> = (0..len).collect();
    indices.sort_by_key(|index| std::cmp::Reverse(&exponents[index * nvars..][..nvars]));
    indices
}

impl<C: Clone> Poly<C> {
    pub fn constant(nvars: usize, value: C, ring: &impl RingOps<Elem = C>) -> Self {
        if ring.is_zero(&value) {
            return Self::zero(nvars);
        }
        Self::from_sorted(nvars, vec![0; nvars], vec![value])
    }

    pub fn one(nvars: usize, ring: &impl RingOps<Elem = C>) -> Self {
        Self::constant(nvars, ring.one(), ring)
    }

    pub fn variable(nvars: usize, variable: usize, ring: &impl RingOps<Elem = C>) -> Self {
        let exponents = (0..nvars).map(|v| u32::from(v == variable)).collect();
        Self::from_sorted(nvars, exponents, vec![ring.one()])
    }

    /// The sum of terms in any order, which may repeat a monomial or be zero.
    pub fn from_terms<E: AsRef<[u32]>>(
        nvars: usize,
        terms: impl IntoIterator<Item = (E, C)>,
        ring: &impl RingOps<Elem = C>,
    ) -> Self {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (monomial, coefficient) in terms {
            exponents.extend_from_slice(monomial.as_ref());
            coefficients.push(coefficient);
        }
        Self::from_unsorted(nvars, exponents, coefficients, ring)
    }

    /// As `from_terms`, from flat exponents and coefficients.
    pub fn from_unsorted(
        nvars: usize,
        exponents: Vec<u32>,
        coefficients: Vec<C>,
        ring: &impl RingOps<Elem = C>,
    ) -> Self {
        let raw = Self { nvars, exponents, coefficients };
        let mut sum = Self::with_capacity(nvars, raw.len());
        for like in raw.descending().chunk_by(|&i, &j| raw.exponents(i) == raw.exponents(j)) {
            let mut total = raw.coefficients[like[0]].clone();
            like[1..].iter().for_each(|&i| ring.add_assign(&mut total, &raw.coefficients[i]));
            if !ring.is_zero(&total) {
                sum.push(raw.exponents(like[0]), total);
            }
        }
        sum
    }

    /// The image under an injective map of monomials, which fills zeroed new exponents from old.
    pub fn map_monomials(&self, nvars: usize, mut map: impl FnMut(&[u32], &mut [u32])) -> Self {
        let mut exponents = vec![0; nvars * self.len()];
        for (index, old) in self.monomials().enumerate() {
            map(old, &mut exponents[index * nvars..][..nvars]);
        }
        let raw = Self { nvars, exponents, coefficients: self.coefficients.clone() };
        if raw.monomials().is_sorted_by(|a, b| a > b) {
            return raw;
        }
        let mut image = Self::with_capacity(nvars, raw.len());
        for index in raw.descending() {
            image.push(raw.exponents(index), raw.coefficients[index].clone());
        }
        image
    }

    /// The terms whose exponents pass `keep`.
    pub fn filter(&self, mut keep: impl FnMut(&[u32]) -> bool) -> Self {
        let mut kept = Self::zero(self.nvars);
        for (exponents, coefficient) in self.terms().filter(|term| keep(term.0)) {
            kept.push(exponents, coefficient.clone());
        }
        kept
    }

    pub fn add(&self, other: &Self, ring: &impl RingOps<Elem = C>) -> Self {
        self.merge(other, false, ring)
    }

    pub fn sub(&self, other: &Self, ring: &impl RingOps<Elem = C>) -> Self {
        self.merge(other, true, ring)
    }

    pub fn neg(&self, ring: &impl RingOps<Elem = C>) -> Self {
        self.map_nonzero(|c| ring.neg(c))
    }

    /// The product with a coefficient.
    pub fn scale(&self, factor: &C, ring: &impl RingOps<Elem = C>) -> Self {
        self.map(ring, |c| ring.mul(c, factor))
    }

    fn merge(&self, other: &Self, subtract: bool, ring: &impl RingOps<Elem = C>) -> Self {
        debug_assert_eq!(self.nvars, other.nvars);
        let signed = |c: &C| if subtract { ring.neg(c) } else { c.clone() };
        let mut sum = Self::with_capacity(self.nvars, self.len() + other.len());
        let (mut i, mut j) = (0, 0);
        while i < self.len() && j < other.len() {
            let (a, b) = (&self.coefficients[i], &other.coefficients[j]);
            let order = self.exponents(i).cmp(other.exponents(j));
            match order {
                Ordering::Greater => sum.push(self.exponents(i), a.clone()),
                Ordering::Less => sum.push(other.exponents(j), signed(b)),
                Ordering::Equal => {
                    let total = if subtract { ring.sub(a, b) } else { ring.add(a, b) };
                    if !ring.is_zero(&total) {
                        sum.push(self.exponents(i), total);
                    }
                }
            }
            i += usize::from(order.is_ge());
            j += usize::from(order.is_le());
        }
        sum.exponents.extend_from_slice(&self.exponents[i * self.nvars..]);
        sum.coefficients.extend_from_slice(&self.coefficients[i..]);
        sum.exponents.extend_from_slice(&other.exponents[j * self.nvars..]);
        sum.coefficients.extend(other.coefficients[j..].iter().map(signed));
        sum
    }
}
