//! Batches held as planes: one vector for each place in a group.
//!
//! Interleaving loads and stores sort the bytes into planes and back, so that regrouping their
//! bits takes only shifts within a byte:
//!
//! ```text
//! Base64   bytes    aaaaaabb   bbbbcccc   ccdddddd
//!          values   00aaaaaa   00bbbbbb   00cccccc   00dddddd
//! ```

use core::arch::aarch64::*;

use super::Neon;
use crate::buffer::Slot;
use crate::kernel::lanes::Vectors;

/// Whether the steps are whole sets of planes. No load interleaves five bytes, as Base32 needs.
pub(super) const fn suit(bits: usize, steps: usize) -> bool {
    matches!((bits, steps), (4, 2 | 4) | (6, 4))
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn split<const BITS: usize, const STEPS: usize>(bytes: &[u8]) -> [uint8x16_t; STEPS] {
    let mut values = [vdupq_n_u8(0); STEPS];
    let low_bits = |plane| vandq_u8(plane, vdupq_n_u8((1 << BITS) - 1));
    if BITS == 4 {
        for (at, pair) in values.as_chunks_mut().0.iter_mut().enumerate() {
            let plane = Neon.load(&bytes[16 * at..]);
            *pair = [vshrq_n_u8::<4>(plane), low_bits(plane)];
        }
    } else {
        // SAFETY: the load reads the 48 bytes of the slice.
        let uint8x16x3_t(x, y, z) = unsafe { vld3q_u8(bytes[..48].as_ptr()) };
        values.copy_from_slice(&[
            vshrq_n_u8::<2>(x),
            low_bits(vsliq_n_u8::<4>(vshrq_n_u8::<4>(y), x)),
            low_bits(vsliq_n_u8::<2>(vshrq_n_u8::<6>(z), y)),
            low_bits(z),
        ]);
    }
    values
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn store_text<const BITS: usize>(symbols: &[uint8x16_t], text: &mut [Slot]) {
    if let (6, &[a, b, c, d]) = (BITS, symbols) {
        // SAFETY: the store writes the 64 slots of the slice.
        return unsafe { vst4q_u8(text[..64].as_mut_ptr().cast(), uint8x16x4_t(a, b, c, d)) };
    }
    for (at, &[a, b]) in symbols.as_chunks().0.iter().enumerate() {
        // SAFETY: the store writes the 32 slots of the slice.
        unsafe { vst2q_u8(text[32 * at..][..32].as_mut_ptr().cast(), uint8x16x2_t(a, b)) };
    }
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn load_text<const BITS: usize, const STEPS: usize>(text: &[u8]) -> [uint8x16_t; STEPS] {
    let mut symbols = [vdupq_n_u8(0); STEPS];
    if BITS == 4 {
        for (at, pair) in symbols.as_chunks_mut().0.iter_mut().enumerate() {
            // SAFETY: the load reads the 32 bytes of the slice.
            let uint8x16x2_t(a, b) = unsafe { vld2q_u8(text[32 * at..][..32].as_ptr()) };
            *pair = [a, b];
        }
    } else {
        // SAFETY: the load reads the 64 bytes of the slice.
        let uint8x16x4_t(a, b, c, d) = unsafe { vld4q_u8(text[..64].as_ptr()) };
        symbols.copy_from_slice(&[a, b, c, d]);
    }
    symbols
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn join<const BITS: usize>(values: &[uint8x16_t], bytes: &mut [Slot]) {
    if let (6, &[a, b, c, d]) = (BITS, values) {
        let planes = uint8x16x3_t(
            vsliq_n_u8::<2>(vshrq_n_u8::<4>(b), a),
            vsliq_n_u8::<4>(vshrq_n_u8::<2>(c), b),
            vsliq_n_u8::<6>(d, c),
        );
        // SAFETY: the store writes the 48 slots of the slice.
        return unsafe { vst3q_u8(bytes[..48].as_mut_ptr().cast(), planes) };
    }
    for (at, &[a, b]) in values.as_chunks().0.iter().enumerate() {
        Neon.store(vsliq_n_u8::<4>(b, a), &mut bytes[16 * at..]);
    }
}
