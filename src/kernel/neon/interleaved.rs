//! Base64 and Base16 with NEON's interleaved loads and stores.
//!
//! `ld4` deinterleaves as it loads: the first vector gets the first symbol of each of 16 groups,
//! the second vector the second symbol, and so on. Every byte of a vector then needs the same
//! shift, so there is nothing to shuffle. `st3` interleaves the 3 resulting vectors as it stores
//! them:
//!
//! ```text
//! ld4   a = 00aaaaaa ...      x = a << 2 | b >> 4      st3   x y z x y z ...
//!       b = 00bbbbbb ...      y = b << 4 | c >> 2
//!       c = 00cccccc ...      z = c << 6 | d
//!       d = 00dddddd ...
//! ```
//!
//! `sli` shifts left and inserts, so it does a `<<` and its `|` in one instruction. Encoding is the
//! reverse, with `ld3` and `st4`. Base16 uses `ld2` and `st2`.

use core::arch::aarch64::*;

use super::Neon;
use crate::buffer::Slot;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::{ByteOps, VectorLoad, VectorStore};

/// Whether the steps make whole interleaved loads. Base32 would need an `ld5`, which does not
/// exist.
#[inline(always)]
pub(super) const fn suit(bits: usize, steps: usize) -> bool {
    matches!((bits, steps), (4, 2 | 4 | 8) | (6, 4 | 8))
}

#[inline(always)]
pub(super) fn load_unpack<const BITS: usize, const STEPS: usize>(
    bytes: &[u8],
) -> [uint8x16_t; STEPS] {
    let (mut values, low_bits) = (Neon.zeros(), Neon.splat((1 << BITS) - 1));
    if BITS == 4 {
        unrolled!(for at in STEPS / 2, at most 4 => {
            let plane = Neon.load(bytes.after(16 * at));
            // SAFETY: the target has NEON.
            *values.array_mut(2 * at) = unsafe { [vshrq_n_u8::<4>(plane), vandq_u8(plane, low_bits)] };
        });
        return values;
    }
    // SAFETY: the target has NEON, and the load reads the 48 bytes of the slice.
    *values.array_mut(0) = unsafe {
        let uint8x16x3_t(x, y, z) = vld3q_u8(bytes.part(0, 48).as_ptr());
        [
            vshrq_n_u8::<2>(x),
            vandq_u8(vsliq_n_u8::<4>(vshrq_n_u8::<4>(y), x), low_bits),
            vandq_u8(vsliq_n_u8::<2>(vshrq_n_u8::<6>(z), y), low_bits),
            vandq_u8(z, low_bits),
        ]
    };
    values
}

#[inline(always)]
pub(super) fn store_text<const BITS: usize, const STEPS: usize>(
    symbols: [uint8x16_t; STEPS],
    text: &mut [Slot],
) {
    if BITS == 6 {
        let ([a, b, c, d], text) = (*symbols.array(0), text.part_mut(0, 64));
        // SAFETY: the target has NEON, and the store writes the 64 slots of the slice.
        return unsafe { vst4q_u8(text.as_mut_ptr().cast(), uint8x16x4_t(a, b, c, d)) };
    }
    unrolled!(for at in STEPS / 2, at most 4 => {
        let ([a, b], text) = (*symbols.array(2 * at), text.part_mut(32 * at, 32));
        // SAFETY: likewise, 32 slots.
        unsafe { vst2q_u8(text.as_mut_ptr().cast(), uint8x16x2_t(a, b)) };
    });
}

#[inline(always)]
pub(super) fn load_text<const BITS: usize, const STEPS: usize>(text: &[u8]) -> [uint8x16_t; STEPS] {
    let mut symbols = Neon.zeros();
    if BITS == 4 {
        unrolled!(for at in STEPS / 2, at most 4 => {
            // SAFETY: the target has NEON, and the load reads the 32 bytes of the slice.
            let uint8x16x2_t(a, b) = unsafe { vld2q_u8(text.part(32 * at, 32).as_ptr()) };
            *symbols.array_mut(2 * at) = [a, b];
        });
    } else {
        unrolled!(for at in STEPS / 4, at most 4 => {
            // SAFETY: likewise, 64 bytes.
            let uint8x16x4_t(a, b, c, d) = unsafe { vld4q_u8(text.part(64 * at, 64).as_ptr()) };
            *symbols.array_mut(4 * at) = [a, b, c, d];
        });
    }
    symbols
}

/// What `load_text` does, for text that is already in vectors.
#[inline(always)]
pub(super) fn deinterleave<const BITS: usize, const STEPS: usize>(
    mut text: [uint8x16_t; STEPS],
) -> [uint8x16_t; STEPS] {
    unrolled!(for at in STEPS / 2, at most 4 => {
        let [a, b] = text.array_mut(2 * at);
        unzip(a, b);
    });
    if BITS == 6 {
        let [a, b, c, d] = text.array_mut(0);
        unzip(a, c);
        unzip(b, d);
    }
    text
}

/// What `store_text` does, for text that is to stay in vectors.
#[inline(always)]
pub(super) fn interleave<const BITS: usize, const STEPS: usize>(
    mut symbols: [uint8x16_t; STEPS],
) -> [uint8x16_t; STEPS] {
    if BITS == 6 {
        let [a, b, c, d] = symbols.array_mut(0);
        zip(a, c);
        zip(b, d);
    }
    unrolled!(for at in STEPS / 2, at most 4 => {
        let [a, b] = symbols.array_mut(2 * at);
        zip(a, b);
    });
    symbols
}

#[inline(always)]
fn unzip(a: &mut uint8x16_t, b: &mut uint8x16_t) {
    // SAFETY: the target has NEON.
    (*a, *b) = unsafe { (vuzp1q_u8(*a, *b), vuzp2q_u8(*a, *b)) };
}

#[inline(always)]
fn zip(a: &mut uint8x16_t, b: &mut uint8x16_t) {
    // SAFETY: the target has NEON.
    (*a, *b) = unsafe { (vzip1q_u8(*a, *b), vzip2q_u8(*a, *b)) };
}

#[inline(always)]
pub(super) fn pack_store<const BITS: usize, const STEPS: usize>(
    values: [uint8x16_t; STEPS],
    bytes: &mut [Slot],
) {
    if BITS == 6 {
        return unrolled!(for at in STEPS / 4, at most 4 => {
            let ([a, b, c, d], bytes) = (*values.array(4 * at), bytes.part_mut(48 * at, 48));
            // SAFETY: the target has NEON, and the store writes the 48 slots of the slice.
            unsafe {
                let x = vsliq_n_u8::<2>(vshrq_n_u8::<4>(b), a);
                let y = vsliq_n_u8::<4>(vshrq_n_u8::<2>(c), b);
                vst3q_u8(bytes.as_mut_ptr().cast(), uint8x16x3_t(x, y, vsliq_n_u8::<6>(d, c)));
            }
        });
    }
    unrolled!(for at in STEPS / 2, at most 4 => {
        let [a, b] = *values.array(2 * at);
        // SAFETY: the target has NEON.
        Neon.store(unsafe { vsliq_n_u8::<4>(b, a) }, bytes.after_mut(16 * at));
    });
}
