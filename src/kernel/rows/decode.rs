//! Decodes rows.

#![forbid(unsafe_code)]

use super::BLOCK;
use super::walk::{Row, Rows, RowsAndWritten};
use crate::alphabet::{Alphabet, Radix};
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::lines::BatchDecoder;
use crate::kernel::vector::VectorLoad;

/// Says which part of a row is to be decoded. The loop has no rules of its own, and is compiled
/// with those that its caller gives it: `decode::RowRules`.
pub(crate) trait Rules: Copy + 'static {
    /// Where the row's symbols start, and their number, if it is valid provided that they are
    /// symbols. They are at most [`MAX_ROW`](super::MAX_ROW).
    fn symbols(&self, radix: Radix, alphabet: &Alphabet, row: &Row) -> Option<(usize, usize)>;
}

/// For the tables of functions that leave this loop out.
impl Rules for () {
    fn symbols(&self, _: Radix, _: &Alphabet, _: &Row) -> Option<(usize, usize)> {
        None
    }
}

/// A backend's decoder, as this loop uses it.
pub(crate) trait RowDecoder<S: VectorLoad>: BatchDecoder<S> {
    /// `decode_batch` for the first `len` bytes of `text`, which is a block. It may overwrite a
    /// block of slots, even if it fails.
    fn decode_front<const STEPS: usize>(self, text: &[u8], len: usize, bytes: &mut [Slot]) -> bool;
}

/// `decode_rows` of the contract. `STEPS` vectors make a block, and `HALF` are half as many, or 1.
#[inline(always)]
pub(crate) fn decode<S: VectorLoad, K: RowDecoder<S>, const STEPS: usize, const HALF: usize>(
    (simd, kernel): (S, K),
    alphabet: &Alphabet,
    rules: impl Rules,
    rows: Rows,
    slots: &mut [Slot],
) -> RowsAndWritten {
    let radix = const { Radix::of(K::BITS) };
    let block_bytes = radix.bytes_in(BLOCK);
    let half = HALF * S::WIDTH;
    let is_narrow = HALF < STEPS && rows.width.is_some_and(|width| width <= half);
    rows.for_each(
        slots,
        #[cfg_attr(not(basewide_unoptimised), inline(always))]
        |row: Row| {
            let (mut read, symbols) = rules.symbols(radix, alphabet, &row)?;
            let (Row { input, len, output, .. }, mut left, mut written) = (row, symbols, 0);
            // Padding never starts a block. So the row's length can decide this, and the CPU finds
            // out sooner that it has mispredicted.
            while len - read > BLOCK && left > BLOCK {
                cold_path();
                let block = simd.load_in_order::<STEPS>(input.part(read, BLOCK));
                if !kernel.decode_batch(block, output.part_mut(written, block_bytes)) {
                    return None;
                }
                (read, written, left) = (read + BLOCK, written + block_bytes, left - BLOCK);
            }
            let (text, bytes) = (input.part(read, BLOCK), output.part_mut(written, BLOCK));
            let is_valid = match is_narrow && left <= half {
                true => kernel.decode_front::<HALF>(text, left, bytes),
                false => kernel.decode_front::<STEPS>(text, left, bytes),
            };
            if is_valid { Some(radix.bytes_in(symbols)) } else { None }
        },
    )
}
