//! Decodes text whose skipped bytes are rare, but at unknown places.
//!
//! A batch is decoded as if it had no skipped bytes. If the batch fails, its first bad byte is
//! found. A byte that the codec skips is spliced out like a [line ending](super::reading), and the
//! batch is tried again. With 1 skipped byte in 1,000, this loop is 1.4× as fast as compressing all
//! the text.
//!
//! Each retry costs a mispredicted branch. So batches earn a budget and retries spend it, and when
//! the budget runs out the driver goes over to compressing.

#![forbid(unsafe_code)]

use super::shape::{BATCH, BatchDecoder, Position};
use crate::buffer::Slot;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::VectorLoad;

/// The most skipped bytes in one batch, which is also how many the budget can save up for.
const MAX_BURST: usize = 8;

/// Decodes batches from `position` on, until the budget or the text runs out.
#[cfg_attr(not(basewide_unoptimised), inline(always))]
pub(super) fn decode<S: VectorLoad, J: BatchDecoder<S>>(
    (simd, kernel): (S, J),
    position: &mut Position,
    text: &[u8],
    bytes: &mut [Slot],
) {
    // A skipped byte costs what this many batches earn.
    let cost = if S::WIDTH > 32 { 2 } else { 4 };
    let (symbols, len) = (BATCH * S::WIDTH, BATCH * S::WIDTH / 8 * J::BITS);
    let (mut rest, mut room) = (text.after(position.text), bytes.after_mut(position.bytes));
    let mut budget = 3 * cost;
    while rest.len() >= symbols + MAX_BURST && room.len() >= len {
        let (window, mut skipped) = (rest.part(0, symbols + MAX_BURST), 0);
        let mut batch = simd.load_in_order::<BATCH>(window);
        while !kernel.decode_batch(batch, room.part_mut(0, len)) {
            // Add up the leading symbols without a branch: from the last vector back, one that is
            // not all symbols restarts the count.
            let mut gap = 0;
            unrolled!(for step in BATCH, at most 4 => {
                let leading = kernel.leading_symbols(batch[BATCH - 1 - step]);
                gap = leading + (gap & usize::from(leading == S::WIDTH).wrapping_neg());
            });
            // The driver judges a gap within a hex byte.
            let splits_a_pair = J::BITS == 4 && gap % 2 == 1;
            if budget < cost || splits_a_pair || !kernel.skips(window[gap + skipped]) {
                return;
            }
            (budget, skipped) = (budget - cost, MAX_BURST.min(skipped + 1));
            unrolled!(for step in BATCH, at most 4 => {
                let back = simd.load(window.after(step * S::WIDTH + skipped));
                let at = gap.saturating_sub(step * S::WIDTH).min(S::WIDTH);
                batch[step] = simd.splice(batch[step], back, at);
            });
        }
        (rest, room) = (rest.after(symbols + skipped), room.after_mut(len));
        *position = Position {
            text: text.len() - rest.len(),
            bytes: position.bytes + len,
            left: isize::MAX,
        };
        budget = (MAX_BURST * cost).min(budget + 1);
    }
}
