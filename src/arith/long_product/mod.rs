//! Products of integers of some thousand bits, in vector registers.
//!
//! Fraction-free reduction over Q spends nearly all its time in such products, and either kernel
//! beats `num-bigint`'s Karatsuba about twofold in that range. `num-bigint` is their portable twin.

mod avx2;
mod ifma;

use num_bigint::BigUint;

/// The most bits of the shorter factor for which no sum overflows in either kernel.
const MOST_BITS: u64 = 2040 * 52;

/// The fewest bits of the shorter factor that repay the conversion to digits.
const LEAST_BITS: u64 = 448;

/// The least product of the two lengths in bits that repays the set-up of each kernel.
const LEAST_IFMA_WORK: u64 = 1 << 20;
const LEAST_AVX2_WORK: u64 = 3 << 20;

fn has_ifma() -> bool {
    is_x86_feature_detected!("avx512ifma") && is_x86_feature_detected!("avx512vbmi")
}

/// The product, if this processor and these sizes make it faster here.
#[inline]
pub fn long_product(a: &BigUint, b: &BigUint) -> Option<BigUint> {
    let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    if !(LEAST_BITS..=MOST_BITS).contains(&short.bits()) {
        return None;
    }
    let work = short.bits() * long.bits();
    if work >= LEAST_IFMA_WORK && has_ifma() {
        // SAFETY: the instructions have just been detected.
        Some(unsafe { ifma::product(short, long) })
    } else if work >= LEAST_AVX2_WORK && is_x86_feature_detected!("avx2") {
        // SAFETY: likewise.
        Some(unsafe { avx2::product(short, long) })
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Numbers whose digits are all full make the largest sums.
    fn number(bits: u64, seed: Option<u64>) -> BigUint {
        let top = BigUint::from(1u8) << (bits - 1);
        let Some(seed) = seed else { return &top + &top - 1u8 };
        let mut random = fastrand::Rng::with_seed(seed);
        BigUint::new((0..bits / 32 + 1).map(|_| random.u32(..)).collect()) % &top + top
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn each_kernel_agrees_with_num_bigint(
            bits in prop_oneof![1..4000u64, 4000..MOST_BITS, Just(MOST_BITS)],
            more in prop_oneof![0..300u64, 0..40_000u64, 0..400_000u64],
            seeds in any::<[Option<u64>; 2]>(),
        ) {
            let (short, long) = (number(bits, seeds[0]), number(bits + more, seeds[1]));
            let expected = &short * &long;
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the instructions have just been detected.
                prop_assert_eq!(&unsafe { avx2::product(&short, &long) }, &expected);
            }
            if has_ifma() {
                // SAFETY: likewise.
                prop_assert_eq!(&unsafe { ifma::product(&short, &long) }, &expected);
            }
            prop_assert!(long_product(&long, &short).is_none_or(|product| product == expected));
        }
    }
}
