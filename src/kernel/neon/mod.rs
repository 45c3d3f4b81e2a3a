//! The NEON backend, for little-endian AArch64: the [generic loops](super::generic) on 16-byte
//! vectors.
//!
//! `tbl` looks up as many as 64 entries, so any alphabet takes only 1 or 2 lookups. A single step
//! moves bits in [words](crate::kernel::common::pairs), as x86 does. A batch is cheaper, because it
//! lets the loads and stores sort the bytes: see [`interleaved`].

mod baseline;
mod interleaved;

use core::arch::aarch64::*;
use core::mem::transmute;

use super::contract::{Description, Functions, Rules};
use super::generic::{self, CpuToken, forward, loads_and_stores, one_lane, short, with_features};
use super::scalar;
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::lut::{Lut16, table};
use crate::kernel::common::pairs::{self, by_offset};
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::tables::{Tables, window};
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::{
    ByteOps, Simd, Translate, V128, VectorLoad, VectorStore, or_and_check,
};

/// This target's backends, slowest first.
pub(super) const fn backends<const BITS: usize, const FAST_LUT: bool, R: Rules>()
-> &'static [Functions<R>] {
    const { &[scalar::functions::<BITS, R>(), generic::functions::<Neon, BITS, FAST_LUT, R>()] }
}

impl CpuToken for Neon {
    const DESCRIPTION: Description = Description { name: "neon", detect: None };

    #[inline(always)]
    unsafe fn new() -> Self {
        Self
    }
}

with_features!(Neon, "neon");

/// Proves nothing more than that this module was compiled, which it is only for targets with NEON.
#[derive(Clone, Copy)]
pub(crate) struct Neon;

impl Neon {
    #[inline(always)]
    fn table32(self, bytes: &[u8]) -> uint8x16x2_t {
        uint8x16x2_t(self.load(bytes), self.load(bytes.after(16)))
    }

    #[inline(always)]
    fn table64(self, bytes: &[u8]) -> uint8x16x4_t {
        let [a, b, c, d] = self.load_in_order(bytes);
        uint8x16x4_t(a, b, c, d)
    }

    /// Looks `text` up in the alphabet's [`window`]: 4 registers, and then the 0 to 2 that are left.
    ///
    /// A byte outside a table must not pass for a value. `tbx` leaves such a byte's index in place,
    /// which is 64 or more. `tbl` is faster, but gives 0. So if `INVERTED`, the top bit of each entry
    /// is flipped, and a symbol is what has that bit *set*.
    #[inline(always)]
    fn look_up<const BITS: usize, const FAST_LUT: bool, const INVERTED: bool>(
        self,
        tables: &Tables,
        text: uint8x16_t,
    ) -> uint8x16_t {
        // The widest window is aligned, and so takes the fewest instructions to load for short text.
        let window = const { window(Radix::of(BITS), FAST_LUT && INVERTED) };
        let mut rows: [_; 6] = self.load_in_order(tables.alphabet.values().after(window.start));
        // SAFETY: the target has NEON.
        unsafe {
            unrolled!(for at in 6 => rows[at] = veorq_u8(rows[at], self.splat(u8::from(INVERTED) << 7)));
            let first = uint8x16x4_t(rows[0], rows[1], rows[2], rows[3]);
            let low = vsubq_u8(text, self.splat(window.start as u8));
            let high = vsubq_u8(text, self.splat(window.start as u8 + 64));
            let values =
                if INVERTED { vqtbl4q_u8(first, low) } else { vqtbx4q_u8(low, first, low) };
            match window.end - window.start {
                64 => values,
                80 => vqtbx1q_u8(values, rows[4], high),
                _ => vqtbx2q_u8(values, uint8x16x2_t(rows[4], rows[5]), high),
            }
        }
    }
}

loads_and_stores!(for Neon, uint8x16_t, 16);

impl ByteOps for Neon {
    #[inline(always)]
    fn broadcast(self, row: &Lut16) -> uint8x16_t {
        // SAFETY: the two types are the same size, and any bits are a valid vector.
        unsafe { transmute::<Lut16, uint8x16_t>(*row) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> uint8x16_t {
        self.broadcast(&[byte; 16])
    }

    forward! {
        or(a, b) = vorrq_u8(a, b);
        and(a, b) = vandq_u8(a, b);
        blend(a, b, mask) = vbslq_u8(mask, b, a);
        shuffle(table, indices) = vqtbl1q_u8(table, indices);
    }

    #[inline(always)]
    fn shift_down(self, vector: Self::Vector, by: usize) -> Self::Vector {
        short::shift_down(self, vector, by)
    }

    #[inline(always)]
    fn all_valid<const BITS: usize>(self, values: uint8x16_t) -> bool {
        // The larger of each 2 neighbours fits in a `u64`, and is cheaper than the largest of all.
        // SAFETY: the target has NEON.
        let [largest, _] = self.halves(unsafe { vpmaxq_u8(values, values) });
        largest & u64::from_le_bytes([0xFF << BITS; 8]) == 0
    }
}

impl Translate for Neon {
    #[inline(always)]
    fn to_ascii<const BITS: usize, const FAST_LUT: bool>(
        self,
        tables: &Tables,
        values: uint8x16_t,
    ) -> uint8x16_t {
        let symbols = tables.alphabet.symbols();
        // SAFETY: the target has NEON.
        unsafe {
            match BITS {
                4 => vqtbl1q_u8(self.load(symbols), values),
                5 => vqtbl2q_u8(self.table32(symbols), values),
                _ => vqtbl4q_u8(self.table64(symbols), values),
            }
        }
    }

    #[inline(always)]
    fn to_values<const BITS: usize, const FAST_LUT: bool>(
        self,
        tables: &Tables,
        text: uint8x16_t,
    ) -> uint8x16_t {
        if FAST_LUT && BITS < 6 {
            // The perfect hash of `generic::lookup`. Base64's is longer, and no faster than the
            // tables.
            // SAFETY: the target has NEON.
            return unsafe {
                let key =
                    vqtbl1q_u8(self.broadcast(&tables.hash.keys), vandq_u8(text, self.splat(0x8F)));
                let bucket = vbicq_u8(key, vshrq_n_u8::<4>(text));
                let offset =
                    vreinterpretq_s8_u8(vqtbl1q_u8(self.broadcast(&tables.hash.offsets), bucket));
                vreinterpretq_u8_s8(vqaddq_s8(vreinterpretq_s8_u8(text), offset))
            };
        }
        self.look_up::<BITS, FAST_LUT, false>(tables, text)
    }

    /// The top bit of each value stays set, since packing inserts only the low bits.
    #[inline(always)]
    fn checked_values<const BITS: usize, const FAST_LUT: bool, const STEPS: usize>(
        self,
        tables: &Tables,
        mut text: [uint8x16_t; STEPS],
        masks: Option<[uint8x16_t; STEPS]>,
    ) -> Option<[uint8x16_t; STEPS]> {
        // Fewer vectors would not repay inverting the table.
        if STEPS < if FAST_LUT && BITS == 4 { 2 } else { 4 } {
            return or_and_check::<Self, BITS, FAST_LUT, STEPS>(self, tables, text, masks);
        }
        let mut all = self.splat(0xFF);
        unrolled!(for step in STEPS => {
            text[step] = self.look_up::<BITS, FAST_LUT, true>(tables, text[step]);
            if let Some(masks) = masks {
                text[step] = self.blend(self.splat(0x80), text[step], masks[step]);
            }
            all = self.and(all, text[step]);
        });
        // SAFETY: the target has NEON.
        let [smallest, _] = self.halves(unsafe { vpminq_u8(all, all) });
        if !smallest & u64::from_le_bytes([0x80; 8]) == 0 {
            return Some(text);
        }
        cold_path();
        None
    }

    #[inline(always)]
    fn leading_valid<const BITS: usize>(self, values: uint8x16_t) -> usize {
        // NEON has no `pmovmskb`. Narrowing by 4 bits leaves a nibble for each byte, in one `u64`.
        // SAFETY: the target has NEON.
        let nibble_each = unsafe {
            let fits = vreinterpretq_u16_u8(vcltq_u8(values, self.splat(1 << BITS)));
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(fits)))
        };
        nibble_each.trailing_ones() as usize / 4
    }

    #[inline(always)]
    fn skipped<const SKIP_LUT: bool>(self, tables: &Tables, text: uint8x16_t) -> u32 {
        let bits = self.broadcast(&const { table!(|at| 1 << (at % 8)) });
        // SAFETY: the target has NEON.
        unsafe {
            let is_skipped = if SKIP_LUT {
                let nibbles = vandq_u8(text, self.splat(0x0F));
                vceqq_u8(vqtbl1q_u8(self.broadcast(&tables.skip_lut), nibbles), text)
            } else {
                // The top bit picks the row, and the low nibble the column.
                let index = vsliq_n_u8::<4>(text, vshrq_n_u8::<7>(text));
                let column = vqtbl2q_u8(self.table32(tables.skipped.as_flattened()), index);
                vtstq_u8(column, vqtbl1q_u8(bits, vshrq_n_u8::<4>(text)))
            };
            // Give each byte its own bit, and add neighbours until each 8 have become one byte.
            let mut skipped = vandq_u8(bits, is_skipped);
            unrolled!(for _halving in 3 => skipped = vpaddq_u8(skipped, skipped));
            vgetq_lane_u16::<0>(vreinterpretq_u16_u8(skipped)).into()
        }
    }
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
        if interleaved::suit(BITS, STEPS) {
            interleaved::load_unpack::<BITS, STEPS>(window.after(at))
        } else {
            short::load_unpack::<_, BITS, STEPS>(self, window, at)
        }
    }

    #[inline(always)]
    fn pack_store<const BITS: usize, const STEPS: usize>(
        self,
        values: [uint8x16_t; STEPS],
        bytes: &mut [Slot],
    ) {
        if interleaved::suit(BITS, STEPS) {
            interleaved::pack_store::<BITS, STEPS>(values, bytes)
        } else {
            short::pack_store::<_, BITS, STEPS>(self, values, bytes);
        }
    }

    #[inline(always)]
    fn deinterleave<const BITS: usize, const STEPS: usize>(
        self,
        text: [uint8x16_t; STEPS],
    ) -> [uint8x16_t; STEPS] {
        if interleaved::suit(BITS, STEPS) {
            interleaved::deinterleave::<BITS, STEPS>(text)
        } else {
            text
        }
    }

    #[inline(always)]
    fn interleave<const BITS: usize, const STEPS: usize>(
        self,
        symbols: [uint8x16_t; STEPS],
    ) -> [uint8x16_t; STEPS] {
        if interleaved::suit(BITS, STEPS) {
            interleaved::interleave::<BITS, STEPS>(symbols)
        } else {
            symbols
        }
    }

    #[inline(always)]
    fn load_text<const BITS: usize, const STEPS: usize>(self, text: &[u8]) -> [uint8x16_t; STEPS] {
        if interleaved::suit(BITS, STEPS) {
            interleaved::load_text::<BITS, STEPS>(text)
        } else {
            self.load_in_order(text)
        }
    }

    #[inline(always)]
    fn store_text<const BITS: usize, const STEPS: usize>(
        self,
        symbols: [uint8x16_t; STEPS],
        text: &mut [Slot],
    ) {
        if interleaved::suit(BITS, STEPS) {
            interleaved::store_text::<BITS, STEPS>(symbols, text)
        } else {
            self.store_in_order(symbols, text);
        }
    }
}

impl V128 for Neon {
    #[inline(always)]
    fn of_halves(self, [low, high]: [u64; 2]) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vcombine_u8(vcreate_u8(low), vcreate_u8(high)) }
    }

    #[inline(always)]
    fn halves(self, vector: uint8x16_t) -> [u64; 2] {
        // SAFETY: the two types are the same size, and any bits are valid integers.
        unsafe { transmute::<uint8x16_t, [u64; 2]>(vector) }
    }
}
