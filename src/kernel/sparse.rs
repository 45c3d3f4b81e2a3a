//! The walk over text in which skipped bytes are rare, which every backend shares.
//!
//! Nearly every block is decoded where it lies. In one that fails, each skipped byte is taken out
//! by blending in the text that lies one byte further on. That costs a mispredicted branch, so the
//! walk gives up where they come often, and leaves that text to compaction.

#![forbid(unsafe_code)]

use super::job::{Decoding, groups_in};
use super::tables::{Tables, table};
use crate::buffer::Slot;

const BLOCK: usize = 64;

/// The most skipped bytes that may come in a burst.
const BURST: usize = 8;
/// The blocks that pay for one skipped byte.
const COST: usize = 3;

const FROM_MIDDLE: &[u8; 2 * BLOCK] = &table!(|at| if at < BLOCK { 0 } else { 0xFF });

/// `decode_sparse` of the contract, given what decodes a block and what scans one.
#[inline(always)]
pub(super) fn decode<const BITS: usize>(
    tables: &Tables,
    text: &[u8],
    bytes: &mut [Slot],
    decode_block: impl Fn(Decoding<BITS>) -> bool,
    scan_block: impl Fn(&[u8]) -> usize,
) -> (usize, usize) {
    let groups = groups_in::<BITS>(BLOCK);
    let (mut rest, mut written) = (text, 0);
    // The number of bytes that must be written before all the skipping is paid for.
    let mut paid_at = 0;
    'blocks: for output in bytes.chunks_exact_mut(8 * BITS) {
        let Some(window) = rest.first_chunk::<{ BLOCK + BURST }>() else { break };
        let (mut block, mut skipped) = (*window.first_chunk::<BLOCK>().unwrap(), 0);
        while !decode_block(Decoding::of_groups(&block, output, groups)) {
            let at = scan_block(&block) % BLOCK;
            paid_at = paid_at.max(written) + COST * output.len();
            if paid_at - written > BURST * COST * output.len()
                || !tables.alphabet.is_skipped(window[at + skipped])
            {
                break 'blocks;
            }
            skipped += 1;
            let (further, is_after) =
                (&window[skipped..][..BLOCK], &FROM_MIDDLE[BLOCK - at..][..BLOCK]);
            for place in 0..BLOCK {
                block[place] ^= (block[place] ^ further[place]) & is_after[place];
            }
        }
        rest = &rest[BLOCK + skipped..];
        written += output.len();
    }
    (text.len() - rest.len(), written)
}
