//! Chinese remaindering of many numbers at once.
//!
//! For the product M of the primes, a number is `sum(y_j * M/p_j) - k*M`, where `y_j` is its residue over
//! that of `M/p_j`, and `k` is `sum(y_j/p_j)` rounded. With the cofactors `M/p_j` written in short digits and a
//! number in each vector lane, that is a product of matrices. More primes than fit one such *leaf* are
//! joined along a tree of products ([GG13], chapter 10).

use std::ops::Range;

use multiversion::multiversion;

use super::{FieldOps, Integer, PrimeField, RingOps};

/// How many numbers are lifted side by side.
const TILE: usize = 16;

/// The most primes in a leaf, and the bits of a digit: so many products with residues fit a word.
const LEAF: usize = 224;
const DIGIT: u64 = 24;

/// How many digits are summed at once, in registers.
const DIGITS_AT_ONCE: usize = 4;

/// A residue of each number of a tile.
type Tile = [u32; TILE];

/// Distinct primes below 2^32, prepared for lifting. More can be added.
#[derive(Default)]
pub struct CrtBasis {
    fields: Vec<PrimeField>,
    /// For each prime, the inverse of the product of the others.
    inverses: Vec<u64>,
    leaves: Vec<Leaf>,
    /// The products of the leaves' primes, then those of neighbouring pairs, and so on up to M.
    products: Vec<Vec<Integer>>,
}

struct Leaf {
    product: Integer,
    /// For each prime, the product of the others modulo it.
    cofactors: Vec<u64>,
    reciprocals: Vec<f64>,
    /// For each group of digits from the lowest on: those of each cofactor, and then those of the
    /// negated product in two's complement.
    digits: Vec<[u32; DIGITS_AT_ONCE]>,
}

impl Leaf {
    fn new(fields: &[PrimeField]) -> Self {
        let product: Integer = fields.iter().map(PrimeField::characteristic).product();
        let groups = (product.bits() + 2).div_ceil(DIGIT * DIGITS_AT_ONCE as u64) as usize;
        let cofactors: Vec<_> =
            fields.iter().map(|field| &product / field.characteristic()).collect();
        let complement = (&Integer::ONE << (DIGIT * (groups * DIGITS_AT_ONCE) as u64)) - &product;
        let mut digits = vec![[0; DIGITS_AT_ONCE]; groups * (fields.len() + 1)];
        for (row, number) in cofactors.iter().chain([&complement]).enumerate() {
            number.for_each_digit(DIGIT, |place, digit| {
                digits[place / DIGITS_AT_ONCE * (fields.len() + 1) + row][place % DIGITS_AT_ONCE] =
                    digit;
            });
        }
        Self {
            cofactors: fields
                .iter()
                .zip(&cofactors)
                .map(|(field, cofactor)| field.embed(cofactor))
                .collect(),
            reciprocals: fields.iter().map(|field| 1.0 / field.modulus() as f64).collect(),
            product,
            digits,
        }
    }

    /// The first `count` numbers of a tile with these `y_j`; each is at most a trace above half the product.
    fn lift(&self, scaled: &[Tile], count: usize) -> Vec<Integer> {
        let (words, mut own) = (sums(self, scaled), Vec::new());
        let number = |lane: usize| {
            let is_negative = words[words.len() - 1][lane] >> 63 == 1;
            let mut carry = is_negative;
            own.clear();
            own.extend(words.iter().map(|word| {
                let sum;
                (sum, carry) = (if is_negative { !word[lane] } else { word[lane] })
                    .overflowing_add(carry.into());
                sum
            }));
            if is_negative { -Integer::from_words(&own) } else { Integer::from_words(&own) }
        };
        (0..count).map(number).collect()
    }
}

/// The words of the numbers of a tile, in two's complement.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn sums(leaf: &Leaf, scaled: &[Tile]) -> Vec<[u64; TILE]> {
    let mut quotients = [0.5; TILE];
    for (residues, reciprocal) in scaled.iter().zip(&leaf.reciprocals) {
        for lane in 0..TILE {
            quotients[lane] += f64::from(residues[lane]) * reciprocal;
        }
    }
    let quotients = quotients.map(|quotient| quotient as u32);
    let bits = leaf.digits.len() / (scaled.len() + 1) * DIGITS_AT_ONCE * DIGIT as usize;
    let (mut words, mut carries, mut place) = (vec![[0; TILE]; bits / 64 + 2], [0u64; TILE], 0);
    for digits in leaf.digits.chunks_exact(scaled.len() + 1) {
        let mut sums = [[0; TILE]; DIGITS_AT_ONCE];
        add_products(&mut sums, &quotients, &digits[scaled.len()]);
        for (residues, digits) in scaled.iter().zip(digits) {
            // The barrier makes the compiler vectorise the lanes and not this loop, which is thrice as fast.
            std::hint::black_box(());
            add_products(&mut sums, residues, digits);
        }
        for sum in sums {
            for lane in 0..TILE {
                let total = sum[lane] + carries[lane];
                let digit = total % (1 << DIGIT);
                carries[lane] = total >> DIGIT;
                words[place / 64][lane] |= digit << (place % 64);
                words[place / 64 + 1][lane] |= digit >> 1 >> (63 - place % 64);
            }
            place += DIGIT as usize;
        }
    }
    words.truncate(bits.div_ceil(64));
    let (last, spare) = (words.len() - 1, bits.next_multiple_of(64) - bits);
    words[last] = words[last].map(|word| ((word << spare) as i64 >> spare) as u64);
    words
}

#[inline(always)]
fn add_products(
    sums: &mut [[u64; TILE]; DIGITS_AT_ONCE],
    residues: &Tile,
    digits: &[u32; DIGITS_AT_ONCE],
) {
    for place in 0..DIGITS_AT_ONCE {
        for lane in 0..TILE {
            sums[place][lane] += u64::from(residues[lane]) * u64::from(digits[place]);
        }
    }
}

/// `values` times a factor modulo `p`, with Shoup's precomputed quotient.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn scale_tiles(tiles: &mut [Tile], factors: &[[u32; 3]]) {
    for (tile, &[factor, ratio, p]) in tiles.iter_mut().zip(factors) {
        for value in tile {
            let quotient = (u64::from(*value) * u64::from(ratio)) >> 32;
            let product = u64::from(*value) * u64::from(factor) - quotient * u64::from(p);
            *value = product.min(product.wrapping_sub(p.into())) as u32;
        }
    }
}

/// For each prime a factor of the residues, prepared for [`CrtBasis::lift`].
pub struct CrtWeights(Vec<[u32; 3]>);

impl CrtBasis {
    pub fn new(fields: &[PrimeField]) -> Self {
        let mut basis = Self::default();
        basis.extend_to(fields);
        basis
    }

    /// Becomes the basis of `fields`, which are not none and begin with its own.
    pub fn extend_to(&mut self, fields: &[PrimeField]) {
        debug_assert!(
            fields.starts_with(&self.fields)
                && fields.iter().all(|field| field.modulus() >> 32 == 0)
        );
        if fields.len() == self.fields.len() {
            return;
        }
        self.leaves.truncate(self.fields.len() / LEAF);
        self.leaves.extend(fields[self.leaves.len() * LEAF..].chunks(LEAF).map(Leaf::new));
        self.fields = fields.to_vec();
        let lowest = self.leaves.iter().map(|leaf| leaf.product.clone()).collect();
        let pairs = |level: &Vec<Integer>| {
            (level.len() > 1)
                .then(|| level.chunks(2).map(|pair| pair.iter().cloned().product()).collect())
        };
        self.products = std::iter::successors(Some(lowest), pairs).collect();
        // Modulo each node, the product of all primes outside it.
        let outside =
            self.descend(Integer::ONE, |outside, level, node| match level.get(node ^ 1) {
                Some(sibling) => outside % &level[node] * sibling % &level[node],
                None => outside.clone(),
            });
        let cofactors = self.leaves.iter().flat_map(|leaf| &leaf.cofactors);
        let inverse = |((field, outside), cofactor): ((&PrimeField, u64), _)| {
            field.inv(&field.mul(&outside, cofactor)).expect("the primes are distinct")
        };
        self.inverses = fields.iter().zip(outside).zip(cofactors).map(inverse).collect();
    }

    /// Hands a number down the tree, and gives what reaches each prime modulo that prime.
    fn descend(
        &self,
        root: Integer,
        child: impl Fn(&Integer, &[Integer], usize) -> Integer,
    ) -> Vec<u64> {
        let numbers = self.products.iter().rev().skip(1).fold(vec![root], |parents, level| {
            (0..level.len()).map(|node| child(&parents[node / 2], level, node)).collect()
        });
        self.fields
            .iter()
            .enumerate()
            .map(|(place, field)| field.embed(&numbers[place / LEAF]))
            .collect()
    }

    pub fn fields(&self) -> &[PrimeField] {
        &self.fields
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Integer {
        &self.products[self.products.len() - 1][0]
    }

    /// A number modulo each prime.
    pub fn residues(&self, number: &Integer) -> Vec<u64> {
        self.descend(number.clone(), |parent, level, node| parent % &level[node])
    }

    /// From a factor modulo each prime.
    pub fn weights(&self, factors: impl IntoIterator<Item = u64>) -> CrtWeights {
        let prepared = |((field, inverse), factor): ((&PrimeField, &u64), u64)| {
            let factor = field.mul(&factor, inverse);
            [factor, (factor << 32) / field.modulus(), field.modulus()].map(|word| word as u32)
        };
        CrtWeights(self.fields.iter().zip(&self.inverses).zip(factors).map(prepared).collect())
    }

    /// For each of some `places`, the number of least absolute value whose residues are the entries of the
    /// `images` there, times the `weights`.
    pub fn lift(
        &self,
        images: &[impl AsRef<[u32]>],
        weights: &CrtWeights,
        places: Range<usize>,
    ) -> Vec<Integer> {
        debug_assert_eq!(images.len(), self.fields.len());
        let (mut numbers, mut tiles) =
            (Vec::with_capacity(places.len()), vec![[0; TILE]; images.len()]);
        let half = self.modulus() >> 1;
        for start in places.clone().step_by(TILE) {
            let count = TILE.min(places.end - start);
            for (tile, image) in tiles.iter_mut().zip(images) {
                match image.as_ref()[start..].first_chunk() {
                    Some(whole) => *tile = *whole,
                    None => tile[..count].copy_from_slice(&image.as_ref()[start..][..count]),
                }
            }
            scale_tiles(&mut tiles, &weights.0);
            let leaves = self.leaves.iter().zip(tiles.chunks(LEAF));
            let mut parts: Vec<_> = leaves.map(|(leaf, scaled)| leaf.lift(scaled, count)).collect();
            for level in &self.products[..self.products.len() - 1] {
                let joined = |(parts, products): (&[Vec<Integer>], &[Integer])| match parts {
                    [left, right] => left
                        .iter()
                        .zip(right)
                        .map(|(a, b)| a * &products[1] + b * &products[0])
                        .collect(),
                    _ => parts[0].clone(),
                };
                parts = parts.chunks(2).zip(level.chunks(2)).map(joined).collect();
            }
            let least = |number: Integer| {
                if number.bits() < half.bits() {
                    number
                } else {
                    number.symmetric_modulo(self.modulus())
                }
            };
            numbers.extend(parts.swap_remove(0).into_iter().map(least));
        }
        numbers
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::integer::tests::integers;
    use crate::arith::primes_below;

    proptest! {
        #![proptest_config(crate::seeded(30))]

        #[test]
        fn numbers_come_back_from_any_count_of_primes(
            numbers in prop::collection::vec(prop_oneof![integers(2), integers(400)], 1..40),
            counts in [1..30usize, 0..700usize],
            bound in prop::sample::select(vec![1 << 29, 1 << 32]),
        ) {
            let fields: Vec<_> = primes_below(bound).take(counts[0] + counts[1]).map(PrimeField::new).collect();
            let mut basis = CrtBasis::new(&fields[..counts[0]]);
            basis.extend_to(&fields);
            let half = basis.modulus() >> 1;
            let numbers = [numbers, vec![-&half, half]].concat();
            let image = |field: &PrimeField| numbers.iter().map(|n| field.embed(n) as u32).collect::<Vec<_>>();
            let images: Vec<_> = fields.iter().map(image).collect();
            for factor in [Integer::ONE, numbers[0].clone()] {
                let lifted = basis.lift(&images, &basis.weights(basis.residues(&factor)), 1..numbers.len());
                let expected = numbers[1..].iter().map(|n| (n * &factor).symmetric_modulo(basis.modulus()));
                prop_assert_eq!(lifted, expected.collect::<Vec<_>>());
            }
        }
    }
}
