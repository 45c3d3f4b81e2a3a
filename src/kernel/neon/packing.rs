//! Moves bits between bytes and values on NEON.
//!
//! A single step moves bits in [words](crate::kernel::common::pairs), as x86 does. A batch of
//! Base64 or Base16 is cheaper, because it lets the loads and stores sort the bytes.
//!
//! `ld4` deinterleaves as it loads: the first vector gets the first symbol of each of 16 groups,
//! the second vector the second symbol, and so on. Every byte of a vector then needs the same
//! shift, so there is nothing to shuffle. `st3` interleaves the three resulting vectors as it
//! stores them:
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
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::kernel::common::lut::table;
use crate::kernel::common::pairs::{self, by_offset};
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::generic::{one_lane, short};
use crate::kernel::vector::{ByteOps, Simd, VectorLoad, VectorStore};

/// Whether the steps make whole interleaved loads. Base32 would need an `ld5`, which does not
/// exist. Only `load_text` and `pack_store` take eight steps of Base64, and the other methods
/// assert that they get no more than four.
#[inline(always)]
const fn interleaves(bits: usize, steps: usize) -> bool {
    matches!((bits, steps), (4, 2 | 4 | 8) | (6, 4 | 8))
}

impl Simd for Neon {
    one_lane!();
    const REGISTERS: usize = 32;

    /// Each word is shifted twice, to bring one symbol to the bottom of each of its bytes.
    #[inline(always)]
    fn unpack<const BITS: usize>(self, bytes: uint8x16_t, start: u8) -> uint8x16_t {
        let to_first = self.broadcast(by_offset!(BITS, |offset| (offset + BITS) as i16 - 16));
        let to_second = self.broadcast(by_offset!(BITS, |offset| offset + 2 * BITS - 8));
        // SAFETY: the target has NEON.
        unsafe {
            let to_words =
                vaddq_u8(self.broadcast(&const { pairs::to_words(BITS) }), self.splat(start));
            let words = vreinterpretq_u16_u8(vqtbl1q_u8(bytes, to_words));
            let first = vshlq_u16(words, vreinterpretq_s16_u8(to_first));
            let second = vshlq_u16(words, vreinterpretq_s16_u8(to_second));
            let both = vreinterpretq_u8_u16(vbslq_u16(vdupq_n_u16(0x00FF), first, second));
            vandq_u8(both, self.splat((1 << BITS) - 1))
        }
    }

    /// Neighbours merge, the first above the second, until each group is one number. What is left
    /// above the number is never picked. Each second one comes to the bottom by a swap, since some
    /// cores can do two of those at once, but only one shift.
    #[inline(always)]
    fn pack<const BITS: usize>(self, values: uint8x16_t) -> uint8x16_t {
        let order = &const {
            let radix = Radix::of(BITS);
            let (symbols, bytes) = (radix.group_symbols(), radix.group_bytes());
            table!(|at| at / bytes * symbols + (bytes - 1 - at % bytes))
        };
        // SAFETY: the target has NEON.
        unsafe {
            let words = vreinterpretq_u16_u8(values);
            let seconds = vreinterpretq_u16_u8(vrev16q_u8(values));
            let merged = match BITS {
                4 => vreinterpretq_u8_u16(vsliq_n_u16::<4>(seconds, words)),
                5 => {
                    let twos = vsliq_n_u16::<5>(seconds, words);
                    let fours = vsliq_n_u32::<10>(
                        vreinterpretq_u32_u16(vrev32q_u16(twos)),
                        vreinterpretq_u32_u16(twos),
                    );
                    vreinterpretq_u8_u64(vsliq_n_u64::<20>(
                        vreinterpretq_u64_u32(vrev64q_u32(fours)),
                        vreinterpretq_u64_u32(fours),
                    ))
                }
                _ => {
                    let twos = vreinterpretq_u32_u16(vsliq_n_u16::<6>(seconds, words));
                    vreinterpretq_u8_u32(vsliq_n_u32::<12>(vshrq_n_u32::<16>(twos), twos))
                }
            };
            vqtbl1q_u8(merged, self.broadcast(order))
        }
    }

    #[inline(always)]
    fn load_unpack<const BITS: usize, const STEPS: usize>(
        self,
        window: &[u8],
        at: usize,
    ) -> [uint8x16_t; STEPS] {
        if !interleaves(BITS, STEPS) {
            return short::load_unpack::<_, BITS, STEPS>(self, window, at);
        }
        const { assert!(BITS != 6 || STEPS <= 4) };
        let bytes = window.after(at);
        let (mut values, low_bits) = (self.zeros(), self.splat((1 << BITS) - 1));
        if BITS == 4 {
            unrolled!(for at in STEPS / 2, at most 4 => {
                let plane = self.load(bytes.after(16 * at));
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
    fn pack_store<const BITS: usize, const STEPS: usize>(
        self,
        values: [uint8x16_t; STEPS],
        bytes: &mut [Slot],
    ) {
        if !interleaves(BITS, STEPS) {
            return short::pack_store::<_, BITS, STEPS>(self, values, bytes);
        }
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
            self.store(unsafe { vsliq_n_u8::<4>(b, a) }, bytes.after_mut(16 * at));
        });
    }

    #[inline(always)]
    fn load_text<const BITS: usize, const STEPS: usize>(self, text: &[u8]) -> [uint8x16_t; STEPS] {
        if !interleaves(BITS, STEPS) {
            return self.load_in_order(text);
        }
        let mut symbols = self.zeros();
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

    #[inline(always)]
    fn store_text<const BITS: usize, const STEPS: usize>(
        self,
        symbols: [uint8x16_t; STEPS],
        text: &mut [Slot],
    ) {
        if !interleaves(BITS, STEPS) {
            return self.store_in_order(symbols, text);
        }
        const { assert!(BITS != 6 || STEPS <= 4) };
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
    fn deinterleave<const BITS: usize, const STEPS: usize>(
        self,
        mut text: [uint8x16_t; STEPS],
    ) -> [uint8x16_t; STEPS] {
        if !interleaves(BITS, STEPS) {
            return text;
        }
        const { assert!(BITS != 6 || STEPS <= 4) };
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

    #[inline(always)]
    fn interleave<const BITS: usize, const STEPS: usize>(
        self,
        mut symbols: [uint8x16_t; STEPS],
    ) -> [uint8x16_t; STEPS] {
        if !interleaves(BITS, STEPS) {
            return symbols;
        }
        const { assert!(BITS != 6 || STEPS <= 4) };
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
