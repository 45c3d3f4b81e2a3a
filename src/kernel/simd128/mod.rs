//! The WebAssembly backend: the [generic loops](super::generic) on `v128`. It is compiled in when
//! the `simd128` target feature is on.
//!
//! The backend moves bits in [words](crate::kernel::common::pairs), as x86 does. But wasm has
//! neither `pmulhuw` nor `pmaddubsw`. So to unpack, one product moves each pair to the top of its
//! word, after which all words need the same shifts. To pack, shifts merge the first two
//! neighbours.

mod baseline;

use core::arch::wasm32::*;

use super::contract::{Description, Functions, Rules};
use super::generic::{self, CpuToken, forward, loads_and_stores, one_lane, short, with_features};
use super::scalar;
use crate::buffer::Slot;
use crate::kernel::common::lut::Lut16;
use crate::kernel::common::pairs::{self, by_offset};
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::{ByteArithmetic, ByteOps, Simd, V128, VectorLoad, VectorStore};

/// This target's backends, slowest first.
pub(super) const fn backends<const BITS: usize, const FAST_LUT: bool, R: Rules>()
-> &'static [Functions<R>] {
    const { &[scalar::functions::<BITS, R>(), generic::functions::<Simd128, BITS, FAST_LUT, R>()] }
}

impl CpuToken for Simd128 {
    const DESCRIPTION: Description = Description { name: "simd128", detect: None };

    #[inline(always)]
    unsafe fn new() -> Self {
        Self
    }
}

with_features!(Simd128, "simd128");

/// Proves nothing more than that this module was compiled.
#[derive(Clone, Copy)]
pub(crate) struct Simd128;

/// Loads a constant that the compiler must not see. It would turn a product by unequal powers of
/// two into a shift, which WebAssembly has only for each word alone.
#[inline(always)]
fn opaque(row: &Lut16) -> v128 {
    /// Unlike a vector, this needs no alignment.
    #[repr(C, packed)]
    struct Unaligned(v128);
    // SAFETY: a row is readable, as large as a vector, and any bits are a valid one.
    unsafe { row.as_ptr().cast::<Unaligned>().read_volatile().0 }
}

/// The 32 nibbles of `bytes`, in order, one in each byte.
#[inline(always)]
fn nibbles(bytes: v128) -> [v128; 2] {
    let (high, low) = (u8x16_shr(bytes, 4), v128_and(bytes, u8x16_splat(0x0F)));
    [
        u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(high, low),
        u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(high, low),
    ]
}

/// The reverse of [`nibbles`].
#[inline(always)]
fn join_nibbles(first: v128, second: v128) -> v128 {
    // Each word's product has both nibbles in its high byte.
    let weights = u16x8_splat(0x1001);
    let (first, second) = (u16x8_mul(first, weights), u16x8_mul(second, weights));
    u8x16_narrow_i16x8(u16x8_shr(first, 8), u16x8_shr(second, 8))
}

loads_and_stores!(for Simd128, v128, 16);

impl ByteOps for Simd128 {
    #[inline(always)]
    fn splat(self, byte: u8) -> v128 {
        u8x16_splat(byte)
    }

    forward! {
        or(a, b) = v128_or(a, b);
        and(a, b) = v128_and(a, b);
        blend(a, b, mask) = v128_bitselect(b, a, mask);
        shuffle(table, indices) = u8x16_swizzle(table, indices);
    }

    #[inline(always)]
    fn all_valid<const BITS: usize>(self, values: v128) -> bool {
        !v128_any_true(v128_and(values, self.splat(0xFF << BITS)))
    }
}

// This also gives `impl Translate for Simd128`: see `generic/lookup.rs`.
impl ByteArithmetic for Simd128 {
    forward! {
        and_not(a, b) = v128_andnot(a, b);
        xor(a, b) = v128_xor(a, b);
        add(a, b) = u8x16_add(a, b);
        sub(a, b) = u8x16_sub(a, b);
        saturating_add_signed(a, b) = i8x16_add_sat(a, b);
        saturating_sub_signed(a, b) = i8x16_sub_sat(a, b);
        saturating_sub(a, b) = u8x16_sub_sat(a, b);
        greater(a, b) = i8x16_gt(a, b);
        shift_words_right_4(a) = u16x8_shr(a, 4);
        shuffle_low_nibble(table, indices) = u8x16_swizzle(table, v128_and(indices, u8x16_splat(0x8F)));
    }

    #[inline(always)]
    fn equal(self, a: v128, b: v128) -> u32 {
        u8x16_bitmask(u8x16_eq(a, b)).into()
    }
}

impl Simd for Simd128 {
    one_lane!();

    #[inline(always)]
    fn unpack<const BITS: usize>(self, bytes: v128, start: u8) -> v128 {
        if BITS == 4 && start == 0 {
            return nibbles(bytes)[0];
        }
        let to_words =
            self.add(self.broadcast(&const { pairs::to_words(BITS) }), self.splat(start));
        let words = self.shuffle(bytes, to_words);
        let at_top = u16x8_mul(words, opaque(by_offset!(BITS, |offset| 1 << offset)));
        let first = u16x8_shr(at_top, 16 - BITS as u32);
        let second = u16x8_shl(at_top, 2 * BITS as u32 - 8);
        v128_or(first, v128_and(second, u16x8_splat(((1 << BITS) - 1) << 8)))
    }

    #[inline(always)]
    fn pack<const BITS: usize>(self, values: v128) -> v128 {
        let first = u16x8_shr(u16x8_shl(values, 8), 8 - BITS as u32);
        let mut merged = v128_or(first, u16x8_shr(values, 8));
        if BITS > 4 {
            merged = i32x4_dot_i16x8(merged, self.broadcast(&const { pairs::word_weights(BITS) }));
        }
        if BITS == 5 {
            merged = v128_or(merged, u64x2_shr(merged, 48));
        }
        self.shuffle(merged, self.broadcast(&const { pairs::from_merged(BITS) }))
    }

    #[inline(always)]
    fn load_unpack<const BITS: usize, const STEPS: usize>(
        self,
        window: &[u8],
        at: usize,
    ) -> [v128; STEPS] {
        if BITS > 4 || STEPS == 1 {
            return short::load_unpack::<_, BITS, STEPS>(self, window, at);
        }
        let mut values = self.zeros();
        unrolled!(for pair in STEPS / 2, at most 4 => {
            *values.array_mut(2 * pair) = nibbles(self.load(window.after(at + 16 * pair)));
        });
        values
    }

    #[inline(always)]
    fn pack_store<const BITS: usize, const STEPS: usize>(
        self,
        values: [v128; STEPS],
        bytes: &mut [Slot],
    ) {
        if BITS > 4 || STEPS == 1 {
            return short::pack_store::<_, BITS, STEPS>(self, values, bytes);
        }
        unrolled!(for pair in STEPS / 2, at most 4 => {
            let [first, second] = *values.array(2 * pair);
            self.store(join_nibbles(first, second), bytes.after_mut(16 * pair));
        });
    }
}

impl V128 for Simd128 {
    #[inline(always)]
    fn of_halves(self, [low, high]: [u64; 2]) -> v128 {
        u64x2(low, high)
    }

    #[inline(always)]
    fn halves(self, vector: v128) -> [u64; 2] {
        [u64x2_extract_lane::<0>(vector), u64x2_extract_lane::<1>(vector)]
    }
}
