//! Removes skipped bytes, eight at a time.
//!
//! The bits that say which of eight bytes stay pick a shuffle that moves those to the front. All
//! eight are stored, and the next store overwrites the excess.

use super::{Lanes, Single};
use crate::buffer::Slot;
use crate::kernel::scalar;
use crate::kernel::tables::{Tables, table};

/// A block with nothing to remove is just copied.
const BLOCK: usize = 64;

/// By mask, the index of each set bit.
static SHUFFLES: [u64; 256] = {
    let mut shuffles = [0; 256];
    let mut mask = 1_usize;
    while mask < shuffles.len() {
        shuffles[mask] = shuffles[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    shuffles
};

/// Not every CPU with these backends counts bits in one instruction.
static COUNTS: [u8; 256] = table!(|mask| (mask as u8).count_ones());

#[inline(always)]
pub(in crate::kernel) fn compact<L: Lanes>(
    lanes: L,
    tables: &Tables,
    text: &[u8],
    stage: &mut [Slot],
) -> usize {
    assert!(stage.len() >= text.len());
    let mut kept = 0;
    let (blocks, rest) = text.as_chunks::<BLOCK>();
    for block in blocks {
        // SAFETY: `kept` is at most the offset of `block` in `text`, and the stage is no shorter.
        let slots = unsafe { stage.get_unchecked_mut(kept..kept + BLOCK) };
        let masks = kept_in(lanes, tables, block);
        if masks == u64::MAX {
            slots.write_copy_of_slice(block);
            kept += BLOCK;
        } else {
            kept += close_up(lanes.single(), block, masks, slots.try_into().unwrap());
        }
    }
    kept + scalar::compact(tables, rest, &mut stage[kept..])
}

/// A bit for each byte that is not skipped.
#[inline(always)]
fn kept_in<L: Lanes>(lanes: L, tables: &Tables, block: &[u8; BLOCK]) -> u64 {
    // Most skipping is of white space, which a comparison can rule out.
    if let Some(floor) = tables.above_skipped {
        let mut any_below = lanes.splat(0);
        for vector in block.chunks_exact(L::WIDTH) {
            any_below = lanes.or(any_below, lanes.below(lanes.load(vector), floor.get()));
        }
        if lanes.all_fit::<0>(any_below) {
            return u64::MAX;
        }
    }
    let mut masks = 0;
    for at in (0..BLOCK).step_by(L::WIDTH) {
        masks |= u64::from(lanes.kept(tables, lanes.load(&block[at..]))) << at;
    }
    masks
}

#[inline(always)]
fn close_up<S: Single>(
    lane: S,
    block: &[u8; BLOCK],
    masks: u64,
    slots: &mut [Slot; BLOCK],
) -> usize {
    let mut kept = 0;
    for (eight, mask) in block.as_chunks().0.iter().zip(masks.to_le_bytes()) {
        let shuffle = lane.of_halves([SHUFFLES[usize::from(mask)], 0]);
        let closed = lane.permute(lane.of_halves([u64::from_le_bytes(*eight), 0]), shuffle);
        // SAFETY: `kept` is at most the offset of `eight` in `block`, and `slots` is as long.
        let slots = unsafe { slots.get_unchecked_mut(kept..kept + 8) };
        slots.write_copy_of_slice(&lane.halves(closed)[0].to_le_bytes());
        kept += usize::from(COUNTS[usize::from(mask)]);
    }
    kept
}
