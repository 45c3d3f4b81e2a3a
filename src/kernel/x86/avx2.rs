//! The AVX2 backend: the [generic loops](crate::kernel::generic) on 32-byte vectors.
//!
//! A vector is two lanes of 16 bytes, and `vpshufb` cannot move a byte from one to the other. But
//! 16 symbols of Base64 are only 12 bytes. So the work that is special here is:
//!
//! - in encoding, loading so that each lane gets its own 12 bytes (`load_unpack`);
//! - in decoding, closing the gap of 4 bytes after each lane's result (`pack_store`).

use core::arch::asm;

use super::arch::*;
use super::sse41::Sse41;
use super::{has_features, merge, pack, unpack};
use crate::buffer::Slot;
use crate::kernel::common::lut::{Lut16, table};
use crate::kernel::common::pairs::merged_byte;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::contract::Description;
use crate::kernel::generic::{
    BATCH, CpuToken, LANE, bytes_of, forward, loads_and_stores, short, with_features,
};
use crate::kernel::vector::{ByteArithmetic, ByteOps, Multiply, Simd, VectorLoad, VectorStore};

impl CpuToken for Avx2 {
    const DESCRIPTION: Description = Description { name: "avx2", detect: Some(is_supported) };

    #[inline(always)]
    unsafe fn new() -> Self {
        // SAFETY: AVX2 implies AVX.
        Self(unsafe { Sse41::with_avx() })
    }
}

pub(super) fn is_supported() -> bool {
    // The compiler takes AVX2 to imply the others.
    has_features!("sse3", "ssse3", "sse4.1", "sse4.2", "avx", "avx2")
}

with_features!(Avx2, "avx2");

/// Proves AVX2.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(Sse41<true>);

impl Avx2 {
    /// Writes two steps of Base64, 48 bytes, in two stores. Each lane's 3 dwords of output are
    /// rotated to where they will lie, so that one `vperm2i128` and two `vpblendd` close the gaps.
    /// A letter is a dword:
    ///
    /// ```text
    /// first     a a a . | b b . b
    /// middle    b b . b | c . c c
    /// second              c . c c | . d d d
    /// output    a a a b   b b c c   c d d d
    /// ```
    #[inline(always)]
    fn store_base64_pair(self, first: __m256i, second: __m256i, bytes: &mut [Slot]) {
        const fn rotations(lanes_before: usize) -> [u8; 32] {
            table!(|at| merged_byte(6, (at + 4 * (lanes_before + at / LANE)) % LANE % 12))
        }
        let first = self.shuffle(merge::<_, 6>(self, first), self.load(&const { rotations(0) }));
        let second = self.shuffle(merge::<_, 6>(self, second), self.load(&const { rotations(2) }));
        // SAFETY: `self` proves AVX2.
        let (front, back) = unsafe {
            let middle = _mm256_permute2x128_si256::<0x21>(first, second);
            let front = _mm256_blend_epi32::<0b1100_1000>(first, middle);
            (front, _mm256_blend_epi32::<0b1110_1100>(middle, second))
        };
        self.store(front, bytes);
        self.store(back, bytes.after_mut(LANE));
    }

    /// Stores each lane of Base64 by itself. A lane holds 12 bytes, so each 16-byte store writes 4
    /// too many, which the next overwrites. Only the last store must be exact, and starts 4 bytes
    /// early:
    ///
    /// ```text
    /// low lane     a b c c          each letter is 4 bytes; `vpshufb` repeats the third
    /// high lane    d e f f
    /// last store       c d e f      `vpalignr`
    /// ```
    ///
    /// It takes twice the stores of [`store_base64_pair`](Self::store_base64_pair), but fewer
    /// vector operations. In the long loop, llvm-mca has that 1.1× as fast on Intel cores, and 1.2×
    /// on Zen 1.
    #[inline(always)]
    fn store_base64_lanes<const STEPS: usize>(self, values: [__m256i; STEPS], bytes: &mut [Slot]) {
        let order = self
            .broadcast(&const { table!(|at| merged_byte(6, if at < 12 { at } else { at - 4 })) });
        unrolled!(for step in STEPS => {
            let [low, high] = self.to_lanes(self.shuffle(merge::<_, 6>(self, values[step]), order));
            self.0.store(low, bytes.after_mut(24 * step));
            if step + 1 < STEPS {
                self.0.store(high, bytes.after_mut(24 * step + 12));
            } else {
                // SAFETY: `self` proves SSSE3.
                self.0.store(unsafe { _mm_alignr_epi8::<12>(high, low) }, bytes.after_mut(24 * step + 8));
            }
        });
    }

    /// The bytes of two steps of Base16. `vpackuswb` works lane by lane, and `vpermq` restores the
    /// order.
    #[inline(always)]
    fn pack_base16(self, first: __m256i, second: __m256i) -> __m256i {
        let (first, second) = (merge::<_, 4>(self, first), merge::<_, 4>(self, second));
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi16(first, second)) }
    }
}

loads_and_stores!(for Avx2, __m256i, 32);

impl ByteOps for Avx2 {
    #[inline(always)]
    fn broadcast(self, row: &Lut16) -> __m256i {
        self.of_lanes(self.0.broadcast(row), self.0.broadcast(row))
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        self.load(&[byte; 32])
    }

    forward! {
        or(a, b) = _mm256_or_si256(a, b);
        and(a, b) = _mm256_and_si256(a, b);
        blend(a, b, mask) = _mm256_blendv_epi8(a, b, mask);
        shuffle(table, indices) = _mm256_shuffle_epi8(table, indices);
    }

    /// The low lane of the result draws on both lanes, so it is picked from the vector and from a
    /// copy with its lanes exchanged. The high lane can come only from the vector's own.
    #[inline(always)]
    fn shift_down(self, vector: __m256i, by: usize) -> __m256i {
        // An index with its top bit set gives zero.
        const INDICES: &[u8; 4 * LANE] =
            &table!(|at| if at / LANE == 1 { at % LANE } else { 0x80 });
        let (own, other) =
            (self.broadcast(INDICES.array(by + LANE)), self.broadcast(INDICES.array(by)));
        // SAFETY: `self` proves AVX2.
        let exchanged = unsafe { _mm256_permute2x128_si256::<0x01>(vector, vector) };
        self.or(self.shuffle(vector, own), self.shuffle(exchanged, other))
    }

    #[inline(always)]
    fn all_valid<const BITS: usize>(self, values: __m256i) -> bool {
        // SAFETY: `self` proves AVX.
        unsafe { _mm256_testz_si256(values, self.splat(0xFF << BITS)) != 0 }
    }
}

// This also gives `impl Translate for Avx2`, with `to_values` and `to_ascii`: see
// `generic/lookup.rs`.
impl ByteArithmetic for Avx2 {
    forward! {
        and_not(a, b) = _mm256_andnot_si256(b, a);
        xor(a, b) = _mm256_xor_si256(a, b);
        add(a, b) = _mm256_add_epi8(a, b);
        sub(a, b) = _mm256_sub_epi8(a, b);
        saturating_add_signed(a, b) = _mm256_adds_epi8(a, b);
        saturating_sub_signed(a, b) = _mm256_subs_epi8(a, b);
        saturating_sub(a, b) = _mm256_subs_epu8(a, b);
        greater(a, b) = _mm256_cmpgt_epi8(a, b);
        shift_words_right_4(a) = _mm256_srli_epi16::<4>(a);
        shuffle_low_nibble(table, indices) = _mm256_shuffle_epi8(table, indices);
    }

    #[inline(always)]
    fn equal(self, a: __m256i, b: __m256i) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) as u32 }
    }
}

impl Multiply for Avx2 {
    forward! {
        multiply_high(a, b) = vpmulhuw(a, b);
        multiply_low(a, b) = vpmullw(a, b);
        multiply_add_bytes(a, weights) = _mm256_maddubs_epi16(a, weights);
        multiply_add_words(a, weights) = _mm256_madd_epi16(a, weights);
        shift_qwords_right_48(a) = _mm256_srli_epi64::<48>(a);
    }
}

/// Assembly with a `ymm` operand must be in a function that has the feature itself.
macro_rules! instructions {
    ($($name:ident),+) => {$(
        #[target_feature(enable = "avx2")]
        #[inline]
        unsafe fn $name(mut a: __m256i, b: __m256i) -> __m256i {
            // SAFETY: the instruction needs AVX2, and changes only `a`.
            unsafe {
                asm!(concat!(stringify!($name), " {}, {}, {}"), lateout(ymm_reg) a, in(ymm_reg) a,
                    in(ymm_reg) b, options(pure, nomem, nostack, preserves_flags));
            }
            a
        }
    )+};
}
instructions!(vpmulhuw, vpmullw);

impl Simd for Avx2 {
    type V128 = Sse41<true>;

    #[inline(always)]
    fn v128(self) -> Sse41<true> {
        self.0
    }

    #[inline(always)]
    fn of_lanes(self, low: __m128i, high: __m128i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_inserti128_si256::<1>(_mm256_castsi128_si256(low), high) }
    }

    #[inline(always)]
    fn to_lanes(self, vector: __m256i) -> [__m128i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_castsi256_si128(vector), _mm256_extracti128_si256::<1>(vector)] }
    }

    #[inline(always)]
    fn unpack<const BITS: usize>(self, bytes: __m256i, start: u8) -> __m256i {
        unpack::<_, BITS>(self, bytes, self.splat(start), true)
    }

    #[inline(always)]
    fn pack<const BITS: usize>(self, values: __m256i) -> __m256i {
        pack::<_, BITS>(self, values)
    }

    #[inline(always)]
    fn load_unpack<const BITS: usize, const STEPS: usize>(
        self,
        window: &[u8],
        start: usize,
    ) -> [__m256i; STEPS] {
        let len = bytes_of::<BITS>(Self::WIDTH);
        let slack = LANE - len / 2;
        let (front, back) = (self.0.splat(0), self.0.splat(slack as u8));
        // Only the long loop has a margin. It avoids the blend, which is slow on Intel. Base32
        // would lose 4% by that on Zen 5, so it blends in every second step.
        let (has_margin, mut values) = (start > 0, self.zeros());
        unrolled!(for step in STEPS => {
            let (at, blends) = (start + step * len, !has_margin || BITS == 5 && step % 2 == 0);
            values[step] = if BITS > 4 && at >= slack && at + len + slack <= window.len() {
                // One load that starts early, so that the middle of the bytes falls between the
                // lanes.
                // In Base64:   . . . . 0 1 2 ... 11 | 12 13 ... 23 . . . .
                let bytes = self.load(window.after(at - slack));
                unpack::<_, BITS>(self, bytes, self.of_lanes(back, front), blends)
            } else {
                // At the edge of the input, load each lane by itself, from within the step's bytes.
                let (low, high) = (window.after(at), window.after(at + len - LANE));
                let bytes = self.of_lanes(self.0.load(low), self.0.load(high));
                unpack::<_, BITS>(self, bytes, self.of_lanes(front, back), blends)
            };
        });
        values
    }

    #[inline(always)]
    fn pack_store<const BITS: usize, const STEPS: usize>(
        self,
        values: [__m256i; STEPS],
        bytes: &mut [Slot],
    ) {
        let len = bytes_of::<BITS>(Self::WIDTH);
        // Only the long loop has so many steps.
        if BITS == 6 && STEPS > BATCH {
            return self.store_base64_lanes(values, bytes);
        }
        if BITS != 5 && STEPS % 2 == 0 {
            return unrolled!(for pair in STEPS / 2, at most 4 => {
                let [first, second] = *values.array(2 * pair);
                let bytes = bytes.after_mut(2 * pair * len);
                match BITS {
                    4 => self.store(self.pack_base16(first, second), bytes),
                    _ => self.store_base64_pair(first, second, bytes),
                }
            });
        }
        if BITS == 4 && STEPS == 1 {
            return self.0.store(self.to_lanes(self.pack_base16(values[0], values[0]))[0], bytes);
        }
        unrolled!(for step in STEPS => {
            let [low, high] = self.to_lanes(pack::<_, BITS>(self, values[step]));
            short::store_packed(self.0, low, bytes.after_mut(step * len));
            short::store_packed(self.0, high, bytes.after_mut(step * len + len / 2));
        });
    }
}
