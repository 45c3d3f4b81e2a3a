//! Removes skipped bytes, eight at a time, with no branch on the text.
//!
//! The bits that say which of eight bytes stay pick a shuffle that moves those to the front. All
//! eight are stored, and the next store overwrites the excess.

use super::{Lanes, Single, Vectors};
use crate::buffer::Slot;
use crate::kernel::scalar;
use crate::kernel::tables::{Tables, table};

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
    let lane = lanes.single();
    let mut kept = 0;
    let mut vectors = text.chunks_exact(L::WIDTH);
    for vector in &mut vectors {
        let masks = lanes.kept(tables, lanes.load(vector)).to_le_bytes();
        for (eight, mask) in vector.as_chunks().0.iter().zip(masks) {
            let shuffle = lane.of_halves([SHUFFLES[usize::from(mask)], 0]);
            let closed = lane.permute(lane.of_halves([u64::from_le_bytes(*eight), 0]), shuffle);
            // SAFETY: `kept` is at most the offset of `eight` in `text`, and the stage is no shorter.
            let slots = unsafe { stage.get_unchecked_mut(kept..kept + 8) };
            slots.write_copy_of_slice(&lane.halves(closed)[0].to_le_bytes());
            kept += usize::from(COUNTS[usize::from(mask)]);
        }
    }
    kept + scalar::compact(tables, vectors.remainder(), &mut stage[kept..])
}
