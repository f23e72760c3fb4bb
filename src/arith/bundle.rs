//! Several prime fields side by side in the lanes of a vector register.
//!
//! The primes may differ, to find images for Chinese remaindering, or be equal, to evaluate at several
//! points. Elements are in Montgomery's form ([Mon85]). Each operation is a loop over the lanes that the
//! compiler turns into vector instructions, once it is inlined into a function that may use them.

use std::array::from_fn;

use multiversion::multiversion;

use super::row_ring::{LaneSet, RowRing};
use super::{DenseRing, Integer, PrimeField, RingOps};

/// The number of lanes.
pub const BUNDLE: usize = 8;

/// An element of a [`Bundle`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub struct Bundled([u32; BUNDLE]);

/// Invariant: each lane is below 2^32 times its prime.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct BundledSum([u64; BUNDLE]);

/// The product of the fields of [`BUNDLE`] odd primes below 2^31.
#[derive(Clone)]
pub struct Bundle {
    fields: [PrimeField; BUNDLE],
    primes: [u32; BUNDLE],
    /// The inverse of each prime modulo 2^32.
    inverses: [u32; BUNDLE],
    /// 2^32 and 2^64 modulo each prime.
    one: Bundled,
    radix: Bundled,
}

impl Bundle {
    /// For at least one field. Lanes that are left over repeat the last.
    pub fn new(fields: &[PrimeField]) -> Self {
        debug_assert!(fields.iter().all(|field| (3..1 << 31).contains(&field.modulus())));
        let fields: [_; BUNDLE] = from_fn(|lane| fields[lane.min(fields.len() - 1)]);
        let primes = fields.map(|field| field.modulus() as u32);
        let inverse =
            |p: u32| (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let power = |exponent| {
            Bundled(fields.map(|field| field.pow(&field.reduce(1 << 32), exponent) as u32))
        };
        Self { fields, primes, inverses: primes.map(inverse), one: power(1), radix: power(2) }
    }

    /// The element with these residues.
    #[inline(always)]
    pub fn element(&self, residues: [u32; BUNDLE]) -> Bundled {
        self.mul(&Bundled(residues), &self.radix)
    }

    /// The residues of the `elements`, as one vector for each lane.
    pub fn by_lane(&self, elements: &[Bundled]) -> [Vec<u32>; BUNDLE] {
        let residues = residues(self, elements);
        from_fn(|lane| residues.iter().map(|residue| residue.0[lane]).collect())
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn residues(bundle: &Bundle, elements: &[Bundled]) -> Vec<Bundled> {
    let mut residues = elements.to_vec();
    for residue in &mut residues {
        *residue = bundle.mul(residue, &Bundled([1; BUNDLE]));
    }
    residues
}

/// The array of a value for each lane. Unlike `from_fn`, this is sure to be inlined.
macro_rules! lanes {
    (|$lane:ident| $value:expr) => {{
        let mut values = [0; BUNDLE];
        for $lane in 0..BUNDLE {
            values[$lane] = $value;
        }
        values
    }};
}

/// `difference`, which lies between `-p` and `p`, modulo `p`.
#[inline(always)]
fn wrapped(difference: u32, p: u32) -> u32 {
    difference.min(difference.wrapping_add(p))
}

impl RingOps for Bundle {
    type Elem = Bundled;

    fn zero(&self) -> Bundled {
        Bundled::default()
    }

    fn one(&self) -> Bundled {
        self.one
    }

    fn embed(&self, n: &Integer) -> Bundled {
        self.element(self.fields.map(|field| field.embed(n) as u32))
    }

    fn characteristic(&self) -> Integer {
        self.primes.iter().fold(Integer::ONE, |lcm, &p| lcm.lcm(&p.into()))
    }

    #[inline(always)]
    fn is_zero(&self, a: &Bundled) -> bool {
        self.support(a) == 0
    }

    #[inline(always)]
    fn add(&self, a: &Bundled, b: &Bundled) -> Bundled {
        Bundled(lanes!(|i| wrapped((a.0[i] + b.0[i]).wrapping_sub(self.primes[i]), self.primes[i])))
    }

    #[inline(always)]
    fn sub(&self, a: &Bundled, b: &Bundled) -> Bundled {
        Bundled(lanes!(|i| wrapped(a.0[i].wrapping_sub(b.0[i]), self.primes[i])))
    }

    #[inline(always)]
    fn mul(&self, a: &Bundled, b: &Bundled) -> Bundled {
        self.value_of(&BundledSum(lanes!(|i| u64::from(a.0[i]) * u64::from(b.0[i]))))
    }

    fn div_exact(&self, a: &Bundled, b: &Bundled) -> Option<Bundled> {
        (self.support(b) == Self::ALL_LANES).then(|| self.mul(a, &self.inverse_or_zero(b)))
    }
}

impl DenseRing for Bundle {
    fn embed_all(&self, values: &[Integer]) -> Vec<Bundled> {
        let images = self.fields.map(|field| field.embed_all(values));
        (0..values.len()).map(|index| self.element(lanes!(|i| images[i][index] as u32))).collect()
    }
}

impl RowRing for Bundle {
    type Sum = BundledSum;

    const ALL_LANES: LaneSet = (1 << BUNDLE) - 1;

    #[inline(always)]
    fn subtract_product(&self, sum: &mut BundledSum, a: &Bundled, b: &Bundled) {
        sum.0 = lanes!(|i| {
            let difference = sum.0[i].wrapping_sub(u64::from(a.0[i]) * u64::from(b.0[i]));
            difference.wrapping_add(if (difference as i64) < 0 {
                u64::from(self.primes[i]) << 32
            } else {
                0
            })
        });
    }

    #[inline(always)]
    fn value_of(&self, sum: &BundledSum) -> Bundled {
        Bundled(lanes!(|i| {
            let factor = (sum.0[i] as u32).wrapping_mul(self.inverses[i]);
            let cleared = sum.0[i].wrapping_sub(u64::from(factor) * u64::from(self.primes[i]));
            wrapped((cleared >> 32) as u32, self.primes[i])
        }))
    }

    #[inline(always)]
    fn support(&self, a: &Bundled) -> LaneSet {
        (0..BUNDLE).fold(0, |set, lane| set | LaneSet::from(a.0[lane] != 0) << lane)
    }

    fn inverse_or_zero(&self, a: &Bundled) -> Bundled {
        fermat_inverse(self, a)
    }
}

/// The power `p-2` in each lane.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn fermat_inverse(bundle: &Bundle, a: &Bundled) -> Bundled {
    let (mut power, mut square) = (bundle.one, *a);
    for bit in 0..31 {
        let product = bundle.mul(&power, &square);
        power.0 = lanes!(|i| if (bundle.primes[i] - 2) >> bit & 1 == 1 {
            product.0[i]
        } else {
            power.0[i]
        });
        square = bundle.mul(&square, &square);
    }
    power
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::FieldOps;

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn each_lane_is_its_field(terms in prop::collection::vec(any::<[i64; 2]>(), 1..300)) {
            let fields = [3, 5, 65521, 536870909, 2147483647].map(PrimeField::new);
            let (bundle, mut sum) = (Bundle::new(&fields), BundledSum::default());
            let terms: Vec<_> = terms.iter().map(|term| term.map(Integer::from)).collect();
            for term in &terms {
                let factors = bundle.embed_all(term);
                bundle.subtract_product(&mut sum, &factors[0], &factors[1]);
            }
            let exact = -terms.iter().map(|[a, b]| a * b).sum::<Integer>();
            let value = bundle.value_of(&sum);
            prop_assert_eq!(value, bundle.embed(&exact));
            prop_assert_eq!(bundle.sub(&bundle.add(&value, &bundle.one()), &value), bundle.one());
            let inverses = bundle.by_lane(&[bundle.inverse_or_zero(&value)]).concat();
            for (lane, field) in fields.iter().enumerate() {
                let expected = field.inv(&field.embed(&exact));
                prop_assert_eq!(u64::from(inverses[lane]), expected.unwrap_or(0));
                prop_assert_eq!(bundle.support(&value) >> lane & 1 == 1, expected.is_some());
            }
        }
    }
}
