use core::arch::aarch64::*;

use super::Neon;
use crate::buffer::Slot;
use crate::compat::{as_chunks, as_chunks_mut};
use crate::kernel::common::lines::{Splice, Store};
use crate::kernel::lanes::Vectors;

/// Whether the steps are whole sets of planes. No load interleaves five bytes, as Base32 needs.
pub(super) const fn suit(bits: usize, steps: usize) -> bool {
    matches!((bits, steps), (4, 2 | 4) | (6, 4))
}

#[inline(always)]
pub(super) fn split<const BITS: usize, const STEPS: usize>(bytes: &[u8]) -> [uint8x16_t; STEPS] {
    let (mut values, low_bits) = ([Neon.splat(0); STEPS], Neon.splat((1 << BITS) - 1));
    if BITS == 4 {
        for (at, pair) in as_chunks_mut(&mut values).0.iter_mut().enumerate() {
            let plane = Neon.load(&bytes[16 * at..]);
            // SAFETY: the target has NEON.
            *pair = unsafe { [vshrq_n_u8::<4>(plane), vandq_u8(plane, low_bits)] };
        }
        return values;
    }
    // SAFETY: the target has NEON, and the load reads the 48 bytes of the slice.
    values.copy_from_slice(&unsafe {
        let uint8x16x3_t(x, y, z) = vld3q_u8(bytes[..48].as_ptr());
        [
            vshrq_n_u8::<2>(x),
            vandq_u8(vsliq_n_u8::<4>(vshrq_n_u8::<4>(y), x), low_bits),
            vandq_u8(vsliq_n_u8::<2>(vshrq_n_u8::<6>(z), y), low_bits),
            vandq_u8(z, low_bits),
        ]
    });
    values
}

#[inline(always)]
pub(super) fn store_text<const BITS: usize>(symbols: &[uint8x16_t], text: &mut [Slot]) {
    if let (6, &[a, b, c, d]) = (BITS, symbols) {
        // SAFETY: the target has NEON, and the store writes the 64 slots of the slice.
        return unsafe { vst4q_u8(text[..64].as_mut_ptr().cast(), uint8x16x4_t(a, b, c, d)) };
    }
    for (at, &[a, b]) in as_chunks(symbols).0.iter().enumerate() {
        // SAFETY: likewise, 32 slots.
        unsafe { vst2q_u8(text[32 * at..][..32].as_mut_ptr().cast(), uint8x16x2_t(a, b)) };
    }
}

#[inline(always)]
pub(super) fn load_text<const BITS: usize, const STEPS: usize>(text: &[u8]) -> [uint8x16_t; STEPS] {
    let mut symbols = [Neon.splat(0); STEPS];
    if BITS == 4 {
        for (at, pair) in as_chunks_mut(&mut symbols).0.iter_mut().enumerate() {
            // SAFETY: the target has NEON, and the load reads the 32 bytes of the slice.
            let uint8x16x2_t(a, b) = unsafe { vld2q_u8(text[32 * at..][..32].as_ptr()) };
            *pair = [a, b];
        }
    } else {
        // SAFETY: likewise, 64 bytes.
        let uint8x16x4_t(a, b, c, d) = unsafe { vld4q_u8(text[..64].as_ptr()) };
        symbols.copy_from_slice(&[a, b, c, d]);
    }
    symbols
}

/// What `load_text` does, for text that is already in vectors.
#[inline(always)]
pub(super) fn deal<const BITS: usize, const STEPS: usize>(
    mut text: [uint8x16_t; STEPS],
) -> [uint8x16_t; STEPS] {
    // SAFETY: the target has NEON.
    let unzip = |a, b| unsafe { [vuzp1q_u8(a, b), vuzp2q_u8(a, b)] };
    as_chunks_mut(&mut text)
        .0
        .iter_mut()
        .for_each(|pair: &mut [_; 2]| *pair = unzip(pair[0], pair[1]));
    if let (6, [a, b, c, d]) = (BITS, &mut text[..]) {
        ([*a, *c], [*b, *d]) = (unzip(*a, *c), unzip(*b, *d));
    }
    text
}

/// What `store_text` does, for text that is to stay in vectors.
#[inline(always)]
pub(super) fn undeal<const BITS: usize, const STEPS: usize>(
    mut symbols: [uint8x16_t; STEPS],
) -> [uint8x16_t; STEPS] {
    // SAFETY: the target has NEON.
    let zip = |a, b| unsafe { [vzip1q_u8(a, b), vzip2q_u8(a, b)] };
    if let (6, [a, b, c, d]) = (BITS, &mut symbols[..]) {
        ([*a, *c], [*b, *d]) = (zip(*a, *c), zip(*b, *d));
    }
    as_chunks_mut(&mut symbols)
        .0
        .iter_mut()
        .for_each(|pair: &mut [_; 2]| *pair = zip(pair[0], pair[1]));
    symbols
}

#[inline(always)]
pub(super) fn join<const BITS: usize>(values: &[uint8x16_t], bytes: &mut [Slot]) {
    if let (6, &[a, b, c, d]) = (BITS, values) {
        // SAFETY: the target has NEON, and the store writes the 48 slots of the slice.
        return unsafe {
            let planes = uint8x16x3_t(
                vsliq_n_u8::<2>(vshrq_n_u8::<4>(b), a),
                vsliq_n_u8::<4>(vshrq_n_u8::<2>(c), b),
                vsliq_n_u8::<6>(d, c),
            );
            vst3q_u8(bytes[..48].as_mut_ptr().cast(), planes)
        };
    }
    for (at, &[a, b]) in as_chunks(values).0.iter().enumerate() {
        // SAFETY: the target has NEON.
        Neon.store(unsafe { vsliq_n_u8::<4>(b, a) }, &mut bytes[16 * at..]);
    }
}
