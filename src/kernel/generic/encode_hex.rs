//! How the encoder handles the length of Base16.
//!
//! Every byte is a whole group, so a step can start anywhere. From `n` to `2n` steps of input are
//! covered by the first `n` and the last `n`, which overlap in the middle. So up to eight steps
//! need no loop.

#![forbid(unsafe_code)]

use super::encode::{EncodeKernel, LONG};
use super::{BATCH, LANE};
use crate::compat::cold_path;
use crate::kernel::common::buffers::EncodeBuffers;
use crate::kernel::vector::Simd;

/// These are called only where `BITS` is 4.
impl<S: Simd, const BITS: usize, const FAST_LUT: bool> EncodeKernel<'_, S, BITS, FAST_LUT> {
    /// [`by_length`](Self::by_length) for Base16.
    #[inline(always)]
    pub(crate) fn hex_by_length(
        self,
        buffers: EncodeBuffers<BITS>,
        long: impl FnOnce(EncodeBuffers<BITS>),
    ) {
        if buffers.fills(2 * Self::STEP) {
            self.head_and_tail::<2>(buffers);
        } else if buffers.symbols() >= LONG {
            cold_path();
            long(buffers);
        } else if buffers.fills(Self::STEP) {
            self.head_and_tail::<1>(buffers);
        } else if buffers.fills(BATCH * Self::STEP) {
            self.head_and_tail::<BATCH>(buffers);
        } else if buffers.fills(LANE / 2) {
            self.v128().head_and_tail::<1>(buffers);
        } else if buffers.slices().0.len() < LANE {
            cold_path();
            self.tiny(buffers);
        } else {
            self.hex_tail(buffers, 0);
        }
    }

    /// Encodes `STEPS` to twice as many steps.
    #[inline(always)]
    fn head_and_tail<const STEPS: usize>(self, mut buffers: EncodeBuffers<BITS>) {
        self.steps::<STEPS>(buffers.clamped(0, STEPS * Self::STEP));
        self.steps::<STEPS>(buffers.clamped(usize::MAX, STEPS * Self::STEP));
    }

    /// Encodes from group `at` to the end, 2 steps at a time. The whole input must have at least 2.
    #[inline(always)]
    pub(super) fn hex_tail(self, mut buffers: EncodeBuffers<BITS>, at: usize) {
        let mut rest = buffers.from(at);
        while rest.symbols() > 2 * S::WIDTH {
            rest = self.steps::<2>(rest);
        }
        self.steps::<2>(buffers.clamped(usize::MAX, 2 * Self::STEP));
    }
}
