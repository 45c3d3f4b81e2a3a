//! Decodes unbroken text of any length, with no scalar loop.
//!
//! ```text
//! if the text is at most 16 symbols:   do it in one lane, with exact loads and stores      tiny
//! if it is long:                       do batches of 4 to 8 vectors while they fit         long
//! do 2 vectors at a time, and then 1, until at most 1 vector is left                       tail
//! do the last vector, placed so that it ends where the text does                           last_step
//! ```
//!
//! For 1,024 Base64 symbols on AVX2, that is five batches of 192, and then 64 in the tail: one step
//! and the last step.
//!
//! Each step loads its text, translates it to values, checks them, and only then packs and
//! stores. So nothing is written for a vector with a bad byte in it. The kernel does not find that
//! byte: it returns how many symbols are not done, and the driver goes on from there.
//!
//! The last step usually overlaps the one before. That is harmless, since it writes the same bytes
//! again. The driver has cut off any padding, so the last group may be partial. Base16 never has
//! one, and [`decode_hex`](super::decode_hex) makes use of that.

#![forbid(unsafe_code)]

use super::{BATCH, LANE, short};
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::buffers::{DecodeBuffers, groups_in};
use crate::kernel::common::lut::{BLOCK, table};
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::tables::{RFC_BASE64, Tables};
use crate::kernel::lines::BatchDecoder;
use crate::kernel::rows::RowDecoder;
use crate::kernel::vector::{ByteOps, Simd, Translate, VectorLoad};

/// From this many symbols on, batches repay their set-up.
pub(super) const LONG: usize = 256;

/// The decoder for one backend, one radix and one kind of alphabet. A method that goes to the end
/// of its buffers returns the number of symbols that are not done, so 0 for valid text.
#[derive(Clone, Copy)]
pub(crate) struct DecodeKernel<'t, S, const BITS: usize, const FAST_LUT: bool> {
    pub(crate) simd: S,
    pub(crate) tables: &'t Tables,
}

impl<'t, S: Simd, const BITS: usize, const FAST_LUT: bool> DecodeKernel<'t, S, BITS, FAST_LUT> {
    /// The groups in a step.
    pub(super) const STEP: usize = groups_in::<BITS>(S::WIDTH);

    /// Decodes Base64 or Base32. Long text goes to `long`, a closure from `EntryPoints::decode`.
    /// That calls the wrapper of `EntryPoints::decode_long`, and so [`long`](Self::long), out of
    /// line.
    #[inline(always)]
    pub(crate) fn by_length(
        self,
        buffers: DecodeBuffers<BITS>,
        long: impl FnOnce(DecodeBuffers<BITS>) -> usize,
    ) -> usize {
        // A taken jump costs short text the most, so `cold_path` keeps its path straight.
        if buffers.symbols() >= LONG {
            cold_path();
            long(buffers)
        } else if buffers.symbols() <= LANE {
            cold_path();
            self.tiny(buffers)
        } else {
            self.tail(buffers, 0)
        }
    }

    /// Decodes at least [`LONG`] symbols, in any radix.
    #[inline(always)]
    pub(crate) fn long(self, mut buffers: DecodeBuffers<BITS>) -> usize {
        let mut at = 0;
        if const { BITS == 6 && !FAST_LUT } && self.tables.tries_rfc_base64 {
            // This codec accepts both `+/` and `-_`, and no fast table covers both. Real text uses
            // one, so try each table in turn, which halves the instructions. That branches on the
            // data, so `secret()` turns it off.
            for tables in &RFC_BASE64 {
                at += DecodeKernel::<S, BITS, true> { simd: self.simd, tables }
                    .all_batches(buffers.from(at));
            }
        }
        at += self.all_batches(buffers.from(at));
        // If a batch has failed, these smaller steps get closer to the bad byte.
        if const { BITS == 4 } { self.hex_tail(buffers, at) } else { self.tail(buffers, at) }
    }

    /// Decodes whole batches until one fails, and returns the groups done.
    #[inline(always)]
    fn all_batches(self, mut buffers: DecodeBuffers<BITS>) -> usize {
        // A batch has one check, so a longer one is cheaper. But its values wait in registers until
        // that check. The fast lookup needs few others, which leaves AVX2 room for 6. NEON has room
        // for 8.
        if const { FAST_LUT && S::WIDTH > LANE } {
            self.batches::<6>(buffers)
        } else if const { S::REGISTERS > 16 } {
            let done = self.batches::<{ 2 * BATCH }>(buffers.from(0));
            done + self.batches::<BATCH>(buffers.skip(done))
        } else {
            self.batches::<BATCH>(buffers)
        }
    }

    #[inline(always)]
    fn batches<const STEPS: usize>(self, mut buffers: DecodeBuffers<BITS>) -> usize {
        let symbols = buffers.symbols();
        while buffers.symbols() >= STEPS * S::WIDTH && self.steps::<STEPS>(buffers.from(0)) {
            buffers = buffers.skip(STEPS * Self::STEP);
        }
        groups_in::<BITS>(symbols - buffers.symbols())
    }

    /// Decodes from group `at` to the end. The whole text must have more than a lane of symbols.
    #[inline(always)]
    fn tail(self, mut buffers: DecodeBuffers<BITS>, at: usize) -> usize {
        let mut rest = buffers.from(at);
        while rest.symbols() > 2 * S::WIDTH {
            if !self.steps::<2>(rest.from(0)) {
                return rest.symbols();
            }
            rest = rest.skip(2 * Self::STEP);
        }
        if rest.symbols() > S::WIDTH {
            if !self.steps::<1>(rest.from(0)) {
                return rest.symbols();
            }
            rest = rest.skip(Self::STEP);
        }
        let left = rest.symbols();
        if self.last_step(buffers) { 0 } else { left }
    }

    /// Decodes the end of the text: its last lane of groups, and on AVX2 the lane before that too.
    ///
    /// A lane must start at a group, but a load must not pass the end. So load the last 16 bytes,
    /// and rotate them until a group is at the front. With a last group of 2 symbols:
    ///
    /// ```text
    /// loaded     y z | a b c d | e f g h | i j k l | m n
    /// rotated    a b c d | e f g h | i j k l | m n y z
    /// ```
    ///
    /// `y` and `z` are symbols of the same text, so they pass the check if it is valid. Their bits
    /// end up only in bytes that are not stored.
    #[inline(always)]
    pub(super) fn last_step(self, mut buffers: DecodeBuffers<BITS>) -> bool {
        let (simd, v128) = (self.simd, self.simd.v128());
        let (symbols, bytes) = short::last_lane::<BITS>(buffers.symbols());
        let last = v128.broadcast(buffers.last_input());
        let last = short::rotate_down(v128, last, LANE - symbols);
        let first = v128.load(buffers.lane_before_last().0);

        let Some([values]) = self.checked([simd.of_lanes(first, last)]) else { return false };
        let [first, last] = simd.to_lanes(simd.pack::<BITS>(values));

        if S::WIDTH > LANE {
            short::store(v128, first, buffers.lane_before_last().1);
        }
        short::store(v128, last, buffers.last_output(bytes));
        true
    }

    /// Decodes at most a lane of symbols.
    #[inline(always)]
    pub(super) fn tiny(self, buffers: DecodeBuffers<BITS>) -> usize {
        let (v128, (text, bytes)) = (self.simd.v128(), buffers.into_slices());
        // Translate first, and then fill the rest of the lane with zeros. 0 is a valid value, but
        // would not be a valid symbol.
        let values = v128.to_values::<BITS, FAST_LUT>(self.tables, short::load_ends(v128, text));
        let values = short::merge_ends(v128, values, text.len());
        if !v128.all_valid::<BITS>(values) {
            return text.len();
        }
        short::store(v128, v128.pack::<BITS>(values), bytes);
        0
    }

    /// Decodes the first `STEPS` vectors of text, if they hold only symbols.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(super) fn steps<const STEPS: usize>(self, mut buffers: DecodeBuffers<BITS>) -> bool {
        let (text, bytes) = buffers.part(0, STEPS * Self::STEP).into_slices();
        let Some(values) = self.checked(self.simd.load_text::<BITS, STEPS>(text)) else {
            return false;
        };
        self.simd.pack_store::<BITS, STEPS>(values, bytes);
        true
    }

    /// The values of `text`, if it holds only symbols.
    #[inline(always)]
    pub(super) fn checked<const STEPS: usize>(
        self,
        text: [S::Vector; STEPS],
    ) -> Option<[S::Vector; STEPS]> {
        self.simd.checked_values::<BITS, FAST_LUT, STEPS>(self.tables, text, None)
    }

    /// The same decoder, with vectors of one lane.
    #[inline(always)]
    pub(super) fn v128(self) -> DecodeKernel<'t, S::V128, BITS, FAST_LUT> {
        DecodeKernel { simd: self.simd.v128(), tables: self.tables }
    }
}

impl<S: Simd, const BITS: usize, const FAST_LUT: bool> BatchDecoder<S>
    for DecodeKernel<'_, S, BITS, FAST_LUT>
{
    const BITS: usize = BITS;

    #[inline(always)]
    fn decode_batch<const STEPS: usize>(
        self,
        text: [S::Vector; STEPS],
        bytes: &mut [Slot],
    ) -> bool {
        let Some(values) = self.checked(self.simd.deinterleave::<BITS, STEPS>(text)) else {
            return false;
        };
        self.simd.pack_store::<BITS, STEPS>(values, bytes);
        true
    }

    #[inline(always)]
    fn leading_symbols(self, text: S::Vector) -> usize {
        self.simd.leading_valid::<BITS>(self.simd.to_values::<BITS, FAST_LUT>(self.tables, text))
    }

    #[inline(always)]
    fn skips(self, byte: u8) -> bool {
        self.tables.alphabet.is_skipped::<false>(byte)
    }
}

impl<S: Simd, const BITS: usize, const FAST_LUT: bool> RowDecoder<S>
    for DecodeKernel<'_, S, BITS, FAST_LUT>
{
    /// The values past the text are cleared. They then pass the check, and spoil no partial group.
    #[inline(always)]
    fn decode_front<const STEPS: usize>(self, text: &[u8], len: usize, bytes: &mut [Slot]) -> bool {
        let (simd, ramp): (_, &[u8; 2 * BLOCK]) =
            (self.simd, &const { table!(|at| if at < BLOCK { 0xFF } else { 0 }) });
        let masks = Some(simd.load_text::<BITS, STEPS>(ramp.part(BLOCK - len, BLOCK)));
        let text = simd.load_text::<BITS, STEPS>(text);
        let Some(values) = simd.checked_values::<BITS, FAST_LUT, STEPS>(self.tables, text, masks)
        else {
            return false;
        };
        simd.pack_store::<BITS, STEPS>(values, bytes);
        true
    }
}
