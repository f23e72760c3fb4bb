//! The kernel's vectors in AVX2 and AVX-512.
//!
//! Safety: the two vector types are private to this file and only used by the two entry points,
//! whose callers have detected the instructions; so each intrinsic may run. Loads and stores first
//! cut their slice to the vector's length, and need no alignment. A prefetch never faults.

use std::arch::x86_64::*;

use super::kernel::{self, WordVector};
use super::{LaneField, Sums};

#[target_feature(enable = "avx2")]
pub(super) fn run_avx2(field: &LaneField, entries: &mut [u32], width: usize, own: u32, sums: Sums) {
    kernel::run::<Avx2>(field, entries, width, own, sums);
}

#[target_feature(enable = "avx512f")]
pub(super) fn run_avx512(
    field: &LaneField,
    entries: &mut [u32],
    width: usize,
    own: u32,
    sums: Sums,
) {
    kernel::run::<Avx512>(field, entries, width, own, sums);
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

#[derive(Clone, Copy)]
struct Avx512(__m512i);

/// The operations that differ between the two sets in their names alone.
macro_rules! alike {
    ($entries:literal: $load:ident $store:ident $splat:ident $add:ident $mul:ident $shift:ident) => {
        const ENTRIES: usize = $entries;

        #[inline(always)]
        fn load(entries: &[u32]) -> Self {
            Self(unsafe { $load(entries[..$entries].as_ptr().cast()) })
        }

        #[inline(always)]
        fn store(self, entries: &mut [u32]) {
            unsafe { $store(entries[..$entries].as_mut_ptr().cast(), self.0) }
        }

        #[inline(always)]
        fn splat(value: u32) -> Self {
            Self(unsafe { $splat(value as i32) })
        }

        #[inline(always)]
        fn add(self, other: Self) -> Self {
            Self(unsafe { $add(self.0, other.0) })
        }

        #[inline(always)]
        fn mul(self, other: Self) -> Self {
            Self(unsafe { $mul(self.0, other.0) })
        }

        #[inline(always)]
        fn high(self) -> Self {
            Self(unsafe { $shift::<32>(self.0) })
        }

        #[inline(always)]
        fn prefetch(address: *const u32) {
            unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
        }
    };
}

impl WordVector for Avx2 {
    alike!(8: _mm256_loadu_si256 _mm256_storeu_si256 _mm256_set1_epi32 _mm256_add_epi64
        _mm256_mul_epu32 _mm256_srli_epi64);

    #[inline(always)]
    fn low(self) -> Self {
        Self(unsafe { _mm256_blend_epi32::<0xaa>(self.0, _mm256_setzero_si256()) })
    }

    #[inline(always)]
    fn interleave_high(even: Self, odd: Self) -> Self {
        Self(unsafe { _mm256_blend_epi32::<0xaa>(even.high().0, odd.0) })
    }

    #[inline(always)]
    fn sub_modulo(self, other: Self, p: u32) -> Self {
        Self(unsafe {
            let no_borrow = _mm256_cmpeq_epi32(_mm256_max_epu32(self.0, other.0), self.0);
            let correction = _mm256_andnot_si256(no_borrow, Self::splat(p).0);
            _mm256_add_epi32(_mm256_sub_epi32(self.0, other.0), correction)
        })
    }
}

impl WordVector for Avx512 {
    alike!(16: _mm512_loadu_si512 _mm512_storeu_si512 _mm512_set1_epi32 _mm512_add_epi64
        _mm512_mul_epu32 _mm512_srli_epi64);

    #[inline(always)]
    fn low(self) -> Self {
        Self(unsafe { _mm512_maskz_mov_epi32(0x5555, self.0) })
    }

    #[inline(always)]
    fn interleave_high(even: Self, odd: Self) -> Self {
        Self(unsafe { _mm512_mask_blend_epi32(0xaaaa, even.high().0, odd.0) })
    }

    #[inline(always)]
    fn sub_modulo(self, other: Self, p: u32) -> Self {
        Self(unsafe {
            let difference = _mm512_sub_epi32(self.0, other.0);
            let borrow = _mm512_cmplt_epu32_mask(self.0, other.0);
            _mm512_mask_add_epi32(difference, borrow, difference, Self::splat(p).0)
        })
    }
}
