//! Towers of simple algebraic extensions of a field: number fields, their images modulo a prime,
//! and the fields GF(p^k).
//!
//! An element is the vector of its coordinates in the monomials of the roots, older roots varying
//! faster, without zeros at the end. So an element of a lower floor is one of the tower as it is.
//! A defining polynomial may be reducible; an inversion that notices this reports the factor.

use std::sync::Arc;

use crate::arith::{DenseRing, FieldOps, Integer, RingOps, karatsuba};
use crate::poly::{Dense, Univariates};

/// A field `K` with roots adjoined one after another.
#[derive(Clone)]
pub struct Tower<K: RingOps> {
    base: K,
    top: Option<Arc<Floor<K>>>,
}

struct Floor<K: RingOps> {
    below: Tower<K>,
    /// Monic, with coefficients in `below`.
    modulus: Vec<Dense<K>>,
    /// The modulus with coefficients in the base, if `below` is no larger than that.
    simple_modulus: Option<Dense<K>>,
    dimension: usize,
}

/// A proper monic factor of the defining polynomial of the root at `level`, counted from 0.
pub struct Splitting<K: RingOps> {
    pub level: usize,
    pub factor: Vec<Dense<K>>,
}

impl<K: FieldOps + DenseRing> Tower<K> {
    pub fn new(base: K) -> Self {
        Self { base, top: None }
    }

    /// Adjoins a root of a monic polynomial of positive degree over this tower.
    pub fn extended(&self, modulus: Vec<Dense<K>>) -> Self {
        let constant = |c: &Dense<K>| c.first().cloned().unwrap_or_else(|| self.base.zero());
        let simple_modulus =
            (self.dimension() == 1).then(|| modulus.iter().map(constant).collect());
        let dimension = self.dimension() * (modulus.len() - 1);
        let floor = Floor { below: self.clone(), modulus, simple_modulus, dimension };
        Self { base: self.base.clone(), top: Some(Arc::new(floor)) }
    }

    pub fn base(&self) -> &K {
        &self.base
    }

    /// The degree over the base.
    pub fn dimension(&self) -> usize {
        self.top.as_ref().map_or(1, |floor| floor.dimension)
    }

    /// The number of roots.
    pub fn height(&self) -> usize {
        self.top.as_ref().map_or(0, |floor| floor.below.height() + 1)
    }

    /// The tower without its newest root, and that root's defining polynomial.
    pub fn split_top(&self) -> Option<(&Self, &[Dense<K>])> {
        self.top.as_ref().map(|floor| (&floor.below, &floor.modulus[..]))
    }

    /// The image over another base, if all coefficients have one.
    pub fn map<L: FieldOps + DenseRing>(
        &self,
        base: &L,
        map: &impl Fn(&Dense<K>) -> Option<Dense<L>>,
    ) -> Option<Tower<L>> {
        let Some((below, modulus)) = self.split_top() else {
            return Some(Tower::new(base.clone()));
        };
        Some(below.map(base, map)?.extended(modulus.iter().map(map).collect::<Option<_>>()?))
    }

    fn vectors(&self) -> Univariates<'_, K> {
        Univariates(&self.base)
    }

    /// Cuts a vector into consecutive elements of this tower.
    pub fn unflatten(&self, flat: &[K::Elem]) -> Vec<Dense<K>> {
        flat.chunks(self.dimension()).map(|chunk| self.vectors().trimmed(chunk.to_vec())).collect()
    }

    /// The inverse of `unflatten`.
    pub fn flatten(&self, elements: &[Dense<K>]) -> Dense<K> {
        let mut flat = Vec::with_capacity(elements.len() * self.dimension());
        for (index, element) in elements.iter().enumerate() {
            flat.resize(index * self.dimension(), self.base.zero());
            flat.extend_from_slice(element);
        }
        self.vectors().trimmed(flat)
    }

    /// The inverse of a non-zero element, by Euclid's algorithm on each floor.
    pub fn try_inverse(&self, a: &Dense<K>) -> Result<Dense<K>, Splitting<K>> {
        let Some((below, modulus)) = self.split_top().filter(|_| a.len() > 1) else {
            return Ok(a.first().and_then(|c| self.base.inv(c)).into_iter().collect());
        };
        let ring = Univariates(below);
        let [mut previous, mut current] = [modulus.to_vec(), below.unflatten(a)];
        let mut cofactors = [ring.zero(), ring.one()];
        while let Some(lead) = current.last() {
            let unit = below.try_inverse(lead)?;
            let cofactor = ring.scale(&cofactors[1], &unit);
            if current.len() == 1 {
                return Ok(below.flatten(&cofactor));
            }
            let monic = ring.scale(&current, &unit);
            let (quotient, remainder) = ring.div_rem(previous, &monic);
            let next = ring.sub(&cofactors[0], &ring.mul(&quotient, &cofactor));
            ([previous, current], cofactors) = ([monic, remainder], [cofactor, next]);
        }
        Err(Splitting { level: below.height(), factor: previous })
    }
}

impl<K: FieldOps + DenseRing> RingOps for Tower<K> {
    type Elem = Dense<K>;

    fn zero(&self) -> Dense<K> {
        Vec::new()
    }

    fn one(&self) -> Dense<K> {
        self.vectors().one()
    }

    fn embed(&self, n: &Integer) -> Dense<K> {
        self.vectors().embed(n)
    }

    fn characteristic(&self) -> Integer {
        self.base.characteristic()
    }

    fn is_zero(&self, a: &Dense<K>) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Dense<K>, b: &Dense<K>) -> Dense<K> {
        self.vectors().add(a, b)
    }

    fn add_assign(&self, sum: &mut Dense<K>, a: &Dense<K>) {
        self.vectors().add_assign(sum, a);
    }

    fn sub(&self, a: &Dense<K>, b: &Dense<K>) -> Dense<K> {
        self.vectors().sub(a, b)
    }

    fn product_work(&self, like: [&Dense<K>; 2]) -> u64 {
        3 * self.vectors().product_work(like)
    }

    fn mul(&self, a: &Dense<K>, b: &Dense<K>) -> Dense<K> {
        let Some(floor) = self.top.as_ref().filter(|_| a.len() > 1 && b.len() > 1) else {
            return self.vectors().mul(a, b);
        };
        if let Some(modulus) = &floor.simple_modulus {
            return self.vectors().rem(self.vectors().mul(a, b), modulus);
        }
        let (below, ring) = (&floor.below, Univariates(&floor.below));
        below.flatten(&ring.rem(ring.mul(&below.unflatten(a), &below.unflatten(b)), &floor.modulus))
    }

    fn div_exact(&self, a: &Dense<K>, b: &Dense<K>) -> Option<Dense<K>> {
        self.try_inverse(b).ok().filter(|_| !b.is_empty()).map(|inverse| self.mul(a, &inverse))
    }
}

impl<K: FieldOps + DenseRing> FieldOps for Tower<K> {}

impl<K: FieldOps + DenseRing> DenseRing for Tower<K> {
    const FAST_LENGTH: usize = if K::FAST_LENGTH == usize::MAX { usize::MAX } else { 6 };

    /// With one root, a single convolution over the base, and one reduction for each coefficient.
    fn convolve(&self, a: &[Dense<K>], b: &[Dense<K>]) -> Vec<Dense<K>> {
        let Some(modulus) = self.top.as_ref().and_then(|floor| floor.simple_modulus.as_ref())
        else {
            return karatsuba(self, a, b);
        };
        let stride = 2 * self.dimension() - 1;
        let spread = |f: &[Dense<K>]| {
            let mut flat = vec![self.base.zero(); (f.len() - 1) * stride + self.dimension()];
            flat.chunks_mut(stride)
                .zip(f)
                .for_each(|(slot, c)| slot[..c.len()].clone_from_slice(c));
            flat
        };
        let reduce =
            |c: &[K::Elem]| self.vectors().rem(self.vectors().trimmed(c.to_vec()), modulus);
        self.base.convolve(&spread(a), &spread(b)).chunks(stride).map(reduce).collect()
    }
}
