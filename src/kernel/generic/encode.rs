//! Encodes input of any length, with no scalar loop.
//!
//! ```text
//! if the input is under 16 bytes:   do it in one lane, with exact loads and stores     tiny
//! if it is long:                    do batches of 4 vectors, with aligned stores       long
//! do 1 vector at a time, until at most 1 is left                                       tail
//! do the last vector, placed so that it ends where the input does                      last_step
//! ```
//!
//! The last step usually overlaps the one before. That is harmless, since it writes the same
//! symbols again. Its last group may be partial. Base16 never has one, and
//! [`encode_hex`](super::encode_hex) makes use of that.

#![forbid(unsafe_code)]

use super::{BATCH, LANE, bytes_of, short};
use crate::alphabet::Radix;
use crate::buffer::{Separator, Slot};
use crate::compat::cold_path;
use crate::kernel::common::buffers::{EncodeBuffers, groups_in};
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::tables::Tables;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::lines::{self, BatchEncoder, Lines};
use crate::kernel::rows::RowEncoder;
use crate::kernel::vector::{ByteOps, Simd, Translate, VectorLoad, VectorStore};

/// From this many symbols on, batches repay their set-up.
pub(super) const LONG: usize = 512;

/// In the long loop, `load_unpack` may read this many bytes on either side of a batch. A vector of
/// text needs less than a vector of bytes, and with a margin each can still be one whole load.
const WINDOW_MARGIN: usize = 8;

/// The encoder for one backend, one radix and one kind of alphabet.
#[derive(Clone, Copy)]
pub(crate) struct EncodeKernel<'t, S, const BITS: usize, const FAST_LUT: bool> {
    pub(crate) simd: S,
    pub(crate) tables: &'t Tables,
}

impl<'t, S: Simd, const BITS: usize, const FAST_LUT: bool> EncodeKernel<'t, S, BITS, FAST_LUT> {
    const RADIX: Radix = Radix::of(BITS);
    /// The groups in a step.
    pub(super) const STEP: usize = groups_in::<BITS>(S::WIDTH);

    /// Encodes Base64 or Base32. Long input goes to `long`, which calls [`long`](Self::long) out of
    /// line.
    #[inline(always)]
    pub(crate) fn by_length(
        self,
        buffers: EncodeBuffers<BITS>,
        long: impl FnOnce(EncodeBuffers<BITS>),
    ) {
        if buffers.symbols() >= LONG {
            cold_path();
            long(buffers);
        } else if buffers.slices().0.len() < LANE {
            cold_path();
            self.tiny(buffers);
        } else {
            self.tail(buffers, 0);
        }
    }

    /// Encodes at least [`LONG`] symbols, in any radix.
    #[inline(always)]
    pub(crate) fn long(self, mut buffers: EncodeBuffers<BITS>) {
        let margin = const { WINDOW_MARGIN.div_ceil(Self::RADIX.group_bytes()) };
        let window = BATCH * Self::STEP + 2 * margin;

        // Do two steps first. The batches can then start anywhere in the second, which gives them a
        // margin in front and lets their stores be aligned.
        self.steps::<2>(buffers.from(0));
        let misalignment = buffers.slices().1.as_ptr().addr() % S::WIDTH;
        let mut rest = buffers.from(2 * Self::STEP - groups_in::<BITS>(misalignment) - margin);

        while rest.whole_groups() >= window {
            let (bytes, text) = rest.part(0, window).into_slices();
            let values =
                self.simd.load_unpack::<BITS, BATCH>(bytes, margin * Self::RADIX.group_bytes());
            self.write(values, text.after_mut(margin * Self::RADIX.group_symbols()));
            rest = rest.skip(BATCH * Self::STEP);
        }
        let left = rest.whole_groups() - margin;
        let done = buffers.whole_groups() - left;
        if const { BITS == 4 } { self.hex_tail(buffers, done) } else { self.tail(buffers, done) }
    }

    /// `encode_lines` of the contract. After the batches come single steps, which take any width.
    /// The last bytes go to `unbroken`, which returns the number of their symbols.
    #[inline(always)]
    pub(crate) fn lines(
        self,
        lines: &mut Lines<&Separator>,
        bytes: &[u8],
        text: &mut [Slot],
        unbroken: impl FnOnce(&[u8], &mut [Slot]) -> usize,
    ) -> usize {
        let (read, mut written) = lines::encode((self.simd, self), lines, bytes, text);
        let (mut rest, Lines { width, ending: &separator, mut left }) = (bytes.after(read), *lines);
        let step_bytes = bytes_of::<BITS>(S::WIDTH);
        while rest.len() >= step_bytes + Self::READ_AHEAD {
            let ([vector], mut at) =
                (self.encode_batch(rest.part(0, step_bytes + Self::READ_AHEAD)), left);
            self.simd.store(vector, text.after_mut(written));
            while at < S::WIDTH {
                insert_separator(self.simd, vector, at, &separator, text.after_mut(written));
                (written, at) = (written + separator.len(), at.saturating_add(width));
            }
            (rest, written, left) = (rest.after(step_bytes), written + S::WIDTH, at - S::WIDTH);
        }
        lines.left = left;
        let text = text.after_mut(written);
        written + lines::insert_separators(lines, unbroken(rest, text), text)
    }

    /// Encodes from group `at` to the end. The whole input must have at least a lane of bytes.
    #[inline(always)]
    fn tail(self, mut buffers: EncodeBuffers<BITS>, at: usize) {
        let mut rest = buffers.from(at);
        while rest.symbols() > S::WIDTH {
            rest = self.steps::<1>(rest);
        }
        self.last_step(buffers);
    }

    /// Encodes the end of the input: its last lane of groups, and on AVX2 the lane before that too.
    ///
    /// It loads the last 16 bytes, and shifts them until a group is at the front. The shift brings
    /// in zeros, which are just the unused bits that a partial group needs.
    #[inline(always)]
    fn last_step(self, mut buffers: EncodeBuffers<BITS>) {
        let (simd, v128) = (self.simd, self.simd.v128());
        let (symbols, bytes) = short::last_lane::<BITS>(buffers.symbols());
        let last = v128.broadcast(buffers.last_input());
        let last = v128.shift_down(last, LANE - bytes);
        let first = v128.load(buffers.lane_before_last().0);

        let values = simd.unpack::<BITS>(simd.of_lanes(first, last), 0);
        let [first, last] = simd.to_lanes(simd.to_ascii::<BITS, FAST_LUT>(self.tables, values));

        if S::WIDTH == LANE {
            return short::store(v128, last, buffers.last_output(symbols));
        }
        // Rotate the last symbols to the end of their lane, so that one whole store ends with the
        // text. What it writes before them is wrong, and the store of the first lane then
        // overwrites that.
        v128.store(short::rotate_down(v128, last, symbols), buffers.last_output(LANE));
        v128.store(first, buffers.lane_before_last().1);
    }

    /// Encodes less than a lane of bytes, which is less than two of symbols.
    #[inline(always)]
    pub(super) fn tiny(self, buffers: EncodeBuffers<BITS>) {
        let (v128, (bytes, mut text)) = (self.simd.v128(), buffers.into_slices());
        let mut bytes = short::load(v128, bytes);
        if text.len() > LANE {
            self.v128().write([v128.unpack::<BITS>(bytes, 0)], text);
            bytes = v128.shift_down(bytes, bytes_of::<BITS>(LANE));
            text = text.after_mut(LANE);
        }
        let values = v128.unpack::<BITS>(bytes, 0);
        short::store(v128, v128.to_ascii::<BITS, FAST_LUT>(self.tables, values), text);
    }

    /// Encodes the first `STEPS` steps, and returns the rest.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(super) fn steps<const STEPS: usize>(
        self,
        mut buffers: EncodeBuffers<BITS>,
    ) -> EncodeBuffers<BITS> {
        let (bytes, text) = buffers.part(0, STEPS * Self::STEP).into_slices();
        self.write(self.simd.load_unpack::<BITS, STEPS>(bytes, 0), text);
        buffers.skip(STEPS * Self::STEP)
    }

    #[inline(always)]
    fn write<const STEPS: usize>(self, values: [S::Vector; STEPS], text: &mut [Slot]) {
        self.simd.store_text::<BITS, STEPS>(self.all_to_ascii(values), text);
    }

    #[inline(always)]
    fn all_to_ascii<const STEPS: usize>(
        self,
        mut vectors: [S::Vector; STEPS],
    ) -> [S::Vector; STEPS] {
        unrolled!(for step in STEPS => {
            vectors[step] = self.simd.to_ascii::<BITS, FAST_LUT>(self.tables, vectors[step]);
        });
        vectors
    }

    #[inline(always)]
    pub(super) fn v128(self) -> EncodeKernel<'t, S::V128, BITS, FAST_LUT> {
        EncodeKernel { simd: self.simd.v128(), tables: self.tables }
    }
}

/// Puts `separator` before byte `at` of `vector`, which `slots` already starts with.
#[inline(always)]
pub(crate) fn insert_separator<S: ByteOps>(
    simd: S,
    vector: S::Vector,
    at: usize,
    separator: &Separator,
    slots: &mut [Slot],
) {
    put(slots, at, *separator.with_zeros());
    simd.store(simd.shift_down(vector, at), slots.after_mut(at + separator.len()));
}

impl<S: Simd, const BITS: usize, const FAST_LUT: bool> BatchEncoder<S>
    for EncodeKernel<'_, S, BITS, FAST_LUT>
{
    const BITS: usize = BITS;
    const READ_AHEAD: usize = bytes_of::<BITS>(S::WIDTH);
    const WRITE_AHEAD: usize = S::WIDTH;

    #[inline(always)]
    fn encode_batch<const STEPS: usize>(self, bytes: &[u8]) -> [S::Vector; STEPS] {
        self.simd.interleave::<BITS, STEPS>(
            self.all_to_ascii(self.simd.load_unpack::<BITS, STEPS>(bytes, 0)),
        )
    }
}

impl<S: Simd, const BITS: usize, const FAST_LUT: bool> RowEncoder<S>
    for EncodeKernel<'_, S, BITS, FAST_LUT>
{
    #[inline(always)]
    fn encode_masked<const STEPS: usize>(self, bytes: &[u8], mask: &[u8]) -> [S::Vector; STEPS] {
        let mut values = self.simd.load_unpack::<BITS, STEPS>(bytes, 0);
        let masks = self.simd.load_text::<BITS, STEPS>(mask);
        unrolled!(for step in STEPS, at most 4 => values[step] = self.simd.and(values[step], masks[step]));
        self.simd.interleave::<BITS, STEPS>(self.all_to_ascii(values))
    }
}
