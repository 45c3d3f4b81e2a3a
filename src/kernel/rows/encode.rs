//! Encodes rows.

#![forbid(unsafe_code)]

use super::walk::{Row, Rows, RowsAndWritten};
use super::{BLOCK, MAX_ROW};
use crate::alphabet::{Alphabet, Radix};
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::lines::BatchEncoder;
use crate::kernel::vector::VectorStore;

/// What a codec's options mean for a row.
#[derive(Clone, Copy)]
pub(crate) struct Writing {
    /// The most bytes that need no line ending.
    pub(crate) max_len: usize,
    pub(crate) pads: bool,
    pub(crate) has_prefix: bool,
}

/// A backend's encoder, as this loop uses it.
pub(crate) trait RowEncoder<S: VectorStore>: BatchEncoder<S> {
    /// `encode_batch`, with each value first ANDed with its byte of `mask`.
    fn encode_masked<const STEPS: usize>(self, bytes: &[u8], mask: &[u8]) -> [S::Vector; STEPS];
}

/// `encode_rows` of the contract. `STEPS` vectors make a block, and `HALF` are half as many, or 1.
#[inline(always)]
pub(crate) fn encode<S: VectorStore, K: RowEncoder<S>, const STEPS: usize, const HALF: usize>(
    (simd, kernel): (S, K),
    alphabet: &Alphabet,
    writing: Writing,
    rows: Rows,
    slots: &mut [Slot],
) -> RowsAndWritten {
    let radix = const { Radix::of(K::BITS) };
    let (block_bytes, max_len) =
        (radix.bytes_in(BLOCK), writing.max_len.min(radix.bytes_in(MAX_ROW)));
    let round_up = if writing.pads { radix.group_symbols() - 1 } else { 0 };
    let (prefix, padding) = (2 * usize::from(writing.has_prefix), [alphabet.pad(); 8]);
    let half = radix.bytes_in(HALF * S::WIDTH);
    let is_narrow = HALF < STEPS && K::BITS > 4 && rows.width.is_some_and(|width| width <= half);
    rows.for_each(
        slots,
        #[cfg_attr(not(basewide_unoptimised), inline(always))]
        |Row { input, len, presence, output }: Row| {
            if len > max_len {
                return None;
            }
            let (mut read, mut written) = (0, 0);
            if K::BITS == 4 {
                put(output, 0, *b"0x");
                written = presence.keep(prefix);
            }
            while len - read > block_bytes {
                cold_path();
                let symbols = kernel.encode_batch::<STEPS>(input.part(read, BLOCK));
                simd.store_in_order(symbols, output.part_mut(written, BLOCK));
                (read, written) = (read + block_bytes, written + BLOCK);
            }
            let (bytes, text) = (input.part(read, BLOCK), output.part_mut(written, BLOCK));
            if K::BITS == 4 {
                simd.store_in_order(kernel.encode_batch::<STEPS>(bytes), text);
                return Some(written + 2 * (len - read));
            }
            let last = &const { &last_blocks(Radix::of(K::BITS)) }[len - read];
            if is_narrow && len <= half {
                simd.store_in_order(kernel.encode_masked::<HALF>(bytes, &last.mask), text);
            } else {
                simd.store_in_order(kernel.encode_masked::<STEPS>(bytes, &last.mask), text);
            }
            let symbols = written + usize::from(last.symbols);
            put(output, symbols, padding);
            Some((symbols + round_up) & !round_up)
        },
    )
}

/// The last block of a row.
#[derive(Clone, Copy)]
struct LastBlock {
    /// Clears the unused bits of the last value, which have come from the next row.
    mask: [u8; BLOCK],
    symbols: u8,
}

/// One for each number of bytes.
const fn last_blocks(radix: Radix) -> [LastBlock; BLOCK / 4 * 3 + 1] {
    let (mut blocks, mut len) =
        ([LastBlock { mask: [0xFF; BLOCK], symbols: 0 }; BLOCK / 4 * 3 + 1], 1);
    while len <= radix.bytes_in(BLOCK) {
        let symbols = radix.symbols_for(len);
        blocks[len].mask[symbols - 1] <<= radix.spare_bits(symbols);
        blocks[len].symbols = symbols as u8;
        len += 1;
    }
    blocks
}
