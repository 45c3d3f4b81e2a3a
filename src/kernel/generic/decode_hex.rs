//! How the decoder handles the length of Base16.
//!
//! Every two digits are a whole byte, so a vector can start at any even place. Any length is
//! therefore covered by ordinary steps, of which the last is moved back to end with the text.
//! Hashes and ids are one to four vectors long, so those cases come first and have no loop.

#![forbid(unsafe_code)]

use super::LANE;
use super::decode::{DecodeKernel, LONG};
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::buffers::DecodeBuffers;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::vector::Simd;

/// These are called only where `BITS` is 4.
impl<S: Simd, const BITS: usize, const FAST_LUT: bool> DecodeKernel<'_, S, BITS, FAST_LUT> {
    /// [`by_length`](Self::by_length) for Base16.
    #[inline(always)]
    pub(crate) fn hex_by_length(
        self,
        buffers: DecodeBuffers<BITS>,
        long: impl FnOnce(DecodeBuffers<BITS>) -> usize,
    ) -> usize {
        if buffers.fills(2 * Self::STEP) {
            self.two_pairs(buffers)
        } else if buffers.fills(Self::STEP) {
            self.head_and_tail(buffers)
        } else if buffers.symbols() >= LONG {
            cold_path();
            long(buffers)
        } else if buffers.symbols() < LANE {
            cold_path();
            self.tiny(buffers)
        } else if buffers.whole_groups() < Self::STEP {
            cold_path();
            self.v128().head_and_tail(buffers)
        } else {
            cold_path();
            self.hex_tail(buffers, 0)
        }
    }

    /// Decodes 1 to 2 vectors of text, as its first vector and its last.
    #[inline(always)]
    fn head_and_tail(self, mut buffers: DecodeBuffers<BITS>) -> usize {
        let simd = self.simd;
        let head = simd.load(buffers.clamped(0, Self::STEP).into_slices().0);
        let tail = simd.load(buffers.clamped(usize::MAX, Self::STEP).into_slices().0);
        let Some([head, tail]) = self.checked([head, tail]) else { return buffers.symbols() };
        if S::WIDTH > LANE {
            // Packed together, the bytes of each vector make one lane. This array stays in a
            // register.
            let mut both = [Slot::new(0); 2 * LANE];
            simd.pack_store::<BITS, 2>([head, tail], &mut both);
            // Store the tail first and the head last. They may overlap, and callers often read the
            // head at once. Store-to-load forwarding needs one store to supply the whole load.
            *buffers.clamped(usize::MAX, Self::STEP).into_slices().1.array_mut::<LANE>(0) =
                *both.array(LANE);
            *buffers.clamped(0, Self::STEP).into_slices().1.array_mut::<LANE>(0) = *both.array(0);
        } else {
            simd.pack_store::<BITS, 1>([head], buffers.clamped(0, Self::STEP).into_slices().1);
            simd.pack_store::<BITS, 1>(
                [tail],
                buffers.clamped(usize::MAX, Self::STEP).into_slices().1,
            );
        }
        0
    }

    /// The same for 2 to 4 vectors, as the first 2 and the last 2.
    #[inline(always)]
    fn two_pairs(self, mut buffers: DecodeBuffers<BITS>) -> usize {
        let (simd, pair) = (self.simd, 2 * Self::STEP);
        let [a, b] = simd.load_text::<BITS, 2>(buffers.clamped(0, pair).into_slices().0);
        let [c, d] = simd.load_text::<BITS, 2>(buffers.clamped(usize::MAX, pair).into_slices().0);
        let Some([a, b, c, d]) = self.checked([a, b, c, d]) else {
            return self.hex_tail(buffers, 0);
        };
        simd.pack_store::<BITS, 2>([c, d], buffers.clamped(usize::MAX, pair).into_slices().1);
        simd.pack_store::<BITS, 2>([a, b], buffers.clamped(0, pair).into_slices().1);
        0
    }

    /// Decodes from group `at` to the end, 2 vectors at a time. The whole text must have at least
    /// 2.
    #[inline(always)]
    pub(super) fn hex_tail(self, mut buffers: DecodeBuffers<BITS>, mut at: usize) -> usize {
        loop {
            let left = buffers.symbols().saturating_sub(2 * at);
            if !self.steps::<2>(buffers.clamped(at, 2 * Self::STEP)) {
                return left;
            }
            at += 2 * Self::STEP;
            if at >= buffers.whole_groups() {
                return 0;
            }
        }
    }
}
