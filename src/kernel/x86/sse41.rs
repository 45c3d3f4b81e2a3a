//! The SSE4.1 backend, which is also the single lane of AVX2.

use core::arch::asm;
use core::mem::transmute;

use super::arch::*;
use super::{Wordwise, has_features};
use crate::buffer::Slot;
use crate::kernel::common::hot::Cut;
use crate::kernel::common::rows::Row;
use crate::kernel::contract::Description;
use crate::kernel::lanes::lookup::Bytewise;
use crate::kernel::lanes::{Lanes, Single, Vectors, entries, forward, moves, one_lane, short};

pub(in crate::kernel) const DESCRIPTION: Description =
    Description { name: "sse4.1", is_supported: || has_features!("sse3", "ssse3", "sse4.1") };

entries!("sse4.1", Sse41<false>, Sse41::<false>::new());

/// Proves SSE4.1, and AVX too if `AVX`.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Sse41<const AVX: bool>(());

impl<const AVX: bool> Sse41<AVX> {
    /// # Safety
    ///
    /// The CPU must have what the value proves.
    #[inline(always)]
    pub(super) unsafe fn new() -> Self {
        Self(())
    }
}

moves!(impl[const AVX: bool] for Sse41<AVX>, __m128i, 16, short::shift_down);

impl<const AVX: bool> Vectors for Sse41<AVX> {
    #[inline(always)]
    fn row(self, row: &Row) -> __m128i {
        // SAFETY: the two types are the same size, and any bits are a valid vector.
        unsafe { transmute::<Row, __m128i>(*row) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m128i {
        self.row(&[byte; 16])
    }

    forward! {
        or(a, b) = _mm_or_si128(a, b);
        blend(a, b, mask) = _mm_blendv_epi8(a, b, mask);
        permute(table, indices) = _mm_shuffle_epi8(table, indices);
    }

    #[inline(always)]
    fn all_fit<const BITS: usize>(self, values: __m128i) -> bool {
        // SAFETY: `self` proves SSE4.1.
        unsafe { _mm_testz_si128(values, self.splat(0xFF << BITS)) != 0 }
    }
}

impl<const AVX: bool> Bytewise for Sse41<AVX> {
    forward! {
        and(a, b) = _mm_and_si128(a, b);
        and_not(a, b) = _mm_andnot_si128(b, a);
        xor(a, b) = _mm_xor_si128(a, b);
        add(a, b) = _mm_add_epi8(a, b);
        sub(a, b) = _mm_sub_epi8(a, b);
        saturating_add_signed(a, b) = _mm_adds_epi8(a, b);
        saturating_sub_signed(a, b) = _mm_subs_epi8(a, b);
        saturating_sub(a, b) = _mm_subs_epu8(a, b);
        greater(a, b) = _mm_cmpgt_epi8(a, b);
        high_nibbles(a) = _mm_srli_epi16::<4>(a);
        shuffle(table, indices) = _mm_shuffle_epi8(table, indices);
    }

    #[inline(always)]
    fn equal(self, a: __m128i, b: __m128i) -> u32 {
        // SAFETY: `self` proves SSE2.
        unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) as u32 }
    }
}

/// Among AVX code, the SSE encoding would stall Intel CPUs.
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

impl<const AVX: bool> Wordwise for Sse41<AVX> {
    forward! {
        multiply_high(a, b) = multiply!("pmulhuw", a, b);
        multiply_low(a, b) = multiply!("pmullw", a, b);
        multiply_add_bytes(a, weights) = _mm_maddubs_epi16(a, weights);
        multiply_add_words(a, weights) = _mm_madd_epi16(a, weights);
        top_words(a) = _mm_srli_epi64::<48>(a);
    }
}

impl<const AVX: bool> Lanes for Sse41<AVX> {
    one_lane!();

    #[inline(always)]
    fn spread<const BITS: usize>(self, bytes: __m128i, start: u8) -> __m128i {
        super::spread::<_, BITS>(self, bytes, self.splat(start), true)
    }

    #[inline(always)]
    fn pack<const BITS: usize>(self, values: __m128i) -> __m128i {
        super::pack::<_, BITS>(self, values)
    }

    #[inline(always)]
    fn split<const BITS: usize, const STEPS: usize>(
        self,
        window: &[u8],
        at: usize,
    ) -> [__m128i; STEPS] {
        short::split::<_, BITS, STEPS>(self, window, at)
    }

    #[inline(always)]
    fn join<const BITS: usize, const STEPS: usize>(
        self,
        values: [__m128i; STEPS],
        bytes: &mut [Slot],
    ) {
        short::join::<_, BITS, STEPS>(self, values, bytes);
    }
}

impl<const AVX: bool> Single for Sse41<AVX> {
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
