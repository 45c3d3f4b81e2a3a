//! The NEON backend, for little-endian AArch64: the [generic loops](super::generic) on 16-byte
//! vectors.
//!
//! `tbl` looks up as many as 64 entries, so any alphabet takes only one or two lookups. [`packing`]
//! moves the bits.

mod baseline;
mod packing;

use core::arch::aarch64::*;
use core::mem::transmute;

use super::contract::{Description, Functions, Rules};
use super::generic::{self, CpuToken, forward, loads_and_stores, with_features};
use super::scalar;
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::lut::table;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::tables::{Tables, window};
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::{ByteOps, Translate, V128, VectorLoad, or_and_check};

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

    /// Looks `text` up in the alphabet's [`window`]: four registers, and then the 0 to 2 that are
    /// left.
    ///
    /// A byte outside a table must not pass for a value. `tbx` leaves such a byte's index in place,
    /// which is 64 or more. `tbl` is faster, but gives 0. So if `INVERTED`, the top bit of each
    /// entry is flipped, and a symbol is what has that bit *set*.
    #[inline(always)]
    fn look_up<const BITS: usize, const FAST_LUT: bool, const INVERTED: bool>(
        self,
        tables: &Tables,
        text: uint8x16_t,
    ) -> uint8x16_t {
        // The widest window is aligned, and so takes the fewest instructions to load for short
        // text.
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
    forward! {
        or(a, b) = vorrq_u8(a, b);
        and(a, b) = vandq_u8(a, b);
        blend(a, b, mask) = vbslq_u8(mask, b, a);
        shuffle(table, indices) = vqtbl1q_u8(table, indices);
    }

    #[inline(always)]
    fn all_valid<const BITS: usize>(self, values: uint8x16_t) -> bool {
        // The larger of each two neighbours fits in a `u64`, and is cheaper than the largest of
        // all.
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
