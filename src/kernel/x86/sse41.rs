//! The SSE4.1 backend: the [generic loops](crate::kernel::generic) on 16-byte vectors.
//!
//! AVX2 uses it too, for input shorter than its own vectors. `pshufb` and `pmaddubsw` need only
//! SSSE3, and SSE4.1 adds `ptest` and `pblendvb`.

use core::arch::asm;
use core::mem::transmute;

use super::arch::*;
use super::has_features;
use crate::buffer::Slot;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::contract::Description;
use crate::kernel::generic::{CpuToken, forward, loads_and_stores, one_lane, short, with_features};
use crate::kernel::vector::{ByteArithmetic, ByteOps, Multiply, Simd, V128};

impl CpuToken for Sse41 {
    const DESCRIPTION: Description = Description { name: "sse4.1", detect: Some(is_supported) };

    #[inline(always)]
    unsafe fn new() -> Self {
        Self(())
    }
}

fn is_supported() -> bool {
    has_features!("sse3", "ssse3", "sse4.1")
}

with_features!(Sse41, "sse4.1");

/// Proves SSE4.1, and AVX too if `AVX`.
#[derive(Clone, Copy)]
pub(crate) struct Sse41<const AVX: bool = false>(());

impl Sse41<true> {
    /// # Safety
    ///
    /// The CPU must have AVX, which implies SSE4.1.
    #[inline(always)]
    pub(super) unsafe fn with_avx() -> Self {
        Self(())
    }
}

loads_and_stores!(impl[const AVX: bool] for Sse41<AVX>, __m128i, 16);

impl<const AVX: bool> ByteOps for Sse41<AVX> {
    forward! {
        or(a, b) = _mm_or_si128(a, b);
        and(a, b) = _mm_and_si128(a, b);
        blend(a, b, mask) = _mm_blendv_epi8(a, b, mask);
        shuffle(table, indices) = _mm_shuffle_epi8(table, indices);
    }

    #[inline(always)]
    fn all_valid<const BITS: usize>(self, values: __m128i) -> bool {
        // SAFETY: `self` proves SSE4.1.
        unsafe { _mm_testz_si128(values, self.splat(0xFF << BITS)) != 0 }
    }
}

// This also gives `impl Translate for Sse41`: see `generic/lookup.rs`.
impl<const AVX: bool> ByteArithmetic for Sse41<AVX> {
    forward! {
        and_not(a, b) = _mm_andnot_si128(b, a);
        xor(a, b) = _mm_xor_si128(a, b);
        add(a, b) = _mm_add_epi8(a, b);
        sub(a, b) = _mm_sub_epi8(a, b);
        saturating_add_signed(a, b) = _mm_adds_epi8(a, b);
        saturating_sub_signed(a, b) = _mm_subs_epi8(a, b);
        saturating_sub(a, b) = _mm_subs_epu8(a, b);
        greater(a, b) = _mm_cmpgt_epi8(a, b);
        shift_words_right_4(a) = _mm_srli_epi16::<4>(a);
        shuffle_low_nibble(table, indices) = _mm_shuffle_epi8(table, indices);
    }

    #[inline(always)]
    fn equal(self, a: __m128i, b: __m128i) -> u32 {
        // SAFETY: `self` proves SSE2.
        unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) as u32 }
    }
}

/// Assembly must use the VEX encoding when it is part of AVX code. Mixing the two encodings stalls
/// Intel CPUs.
macro_rules! multiply {
    ($instruction:literal, $a:ident, $b:ident) => {{
        let mut product = $a;
        if AVX {
            asm!(concat!("v", $instruction, " {}, {}, {}"), lateout(xmm_reg) product,
                in(xmm_reg) product, in(xmm_reg) $b, options(pure, nomem, nostack, preserves_flags));
        } else {
            asm!(concat!($instruction, " {}, {}"), inout(xmm_reg) product, in(xmm_reg) $b,
                options(pure, nomem, nostack, preserves_flags));
        }
        product
    }};
}

impl<const AVX: bool> Multiply for Sse41<AVX> {
    forward! {
        multiply_high(a, b) = multiply!("pmulhuw", a, b);
        multiply_low(a, b) = multiply!("pmullw", a, b);
        multiply_add_bytes(a, weights) = _mm_maddubs_epi16(a, weights);
        multiply_add_words(a, weights) = _mm_madd_epi16(a, weights);
        shift_qwords_right_48(a) = _mm_srli_epi64::<48>(a);
    }
}

impl<const AVX: bool> Simd for Sse41<AVX> {
    one_lane!();

    #[inline(always)]
    fn unpack<const BITS: usize>(self, bytes: __m128i, start: u8) -> __m128i {
        super::unpack::<_, BITS>(self, bytes, self.splat(start), true)
    }

    #[inline(always)]
    fn pack<const BITS: usize>(self, values: __m128i) -> __m128i {
        super::pack::<_, BITS>(self, values)
    }

    #[inline(always)]
    fn load_unpack<const BITS: usize, const STEPS: usize>(
        self,
        window: &[u8],
        at: usize,
    ) -> [__m128i; STEPS] {
        short::load_unpack::<_, BITS, STEPS>(self, window, at)
    }

    #[inline(always)]
    fn pack_store<const BITS: usize, const STEPS: usize>(
        self,
        values: [__m128i; STEPS],
        bytes: &mut [Slot],
    ) {
        short::pack_store::<_, BITS, STEPS>(self, values, bytes);
    }
}

impl<const AVX: bool> V128 for Sse41<AVX> {
    #[inline(always)]
    fn of_halves(self, [low, high]: [u64; 2]) -> __m128i {
        // SAFETY: `self` proves SSE2.
        unsafe { _mm_set_epi64x(high as i64, low as i64) }
    }

    #[inline(always)]
    fn halves(self, vector: __m128i) -> [u64; 2] {
        // SAFETY: the two types are the same size, and any bits are valid integers.
        unsafe { transmute::<__m128i, [u64; 2]>(vector) }
    }
}
