//! Copies text without its skipped bytes. This is also known as left-packing, or despacing.
//!
//! For each block of 64 bytes, a 64-bit mask marks the skipped ones.
//!
//! - With at most one skipped byte, the block is blended with the text one byte further on, from
//!   the skipped byte onwards. Blocks with none and with one take the same path, so rare white
//!   space costs no mispredicted branch.
//! - With more, each 8 bits of the mask pick a shuffle from a table, which moves the kept bytes of
//!   those 8 to the front. All 8 are stored, and the next store overwrites the excess:
//!
//! ```text
//! text      a b _ c _ d e f      mask 00010100, lowest bit first in the text
//! shuffle   0 1 3 5 6 7 . .
//! stored    a b c d e f ? ?      the output advances by 6
//! ```

use super::{LANE, short};
use crate::buffer::Slot;
use crate::kernel::common::lut::{BLOCK, table};
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::tables::Tables;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::contract::Compressed;
use crate::kernel::vector::{Simd, Translate, V128, VectorLoad};

/// A block of zeros and then one of ones, from which blend masks are loaded. It is aligned, so that
/// the usual load, for a block with nothing to skip, is within a cache line.
#[repr(align(64))]
struct Ramp([u8; 2 * BLOCK]);

const ONES_FROM_MIDDLE: &Ramp = &Ramp(table!(|at| if at < BLOCK { 0 } else { 0xFF }));

/// For each mask, the index of each clear bit, one in each byte. A mask's entry is its lowest clear
/// bit, and then the entry of the mask with that bit set.
pub(crate) static SHUFFLES: [u64; 256] = {
    let mut shuffles = [0; 256];
    let mut mask = 255_usize;
    while mask > 0 {
        mask -= 1;
        shuffles[mask] = shuffles[mask | (mask + 1)] << 8 | mask.trailing_ones() as u64;
    }
    shuffles
};

/// For each mask, the number of clear bits. Not every CPU with these backends has `popcnt`.
static COUNTS: [u8; 256] = table!(|mask| (mask as u8).count_zeros());

/// # Safety
///
/// As the contract says, `buffer` must be a block longer than `text`.
#[inline(always)]
pub(crate) unsafe fn compress<S: Simd, const BITS: usize, const SKIP_LUT: bool>(
    simd: S,
    tables: &Tables,
    mut text: &[u8],
    buffer: &mut [Slot],
) -> Compressed {
    let (v128, mut done) = (simd.v128(), Compressed::default());
    while text.len() > BLOCK {
        let block = text.part(0, BLOCK + 1);
        text = text.after(BLOCK);
        // SAFETY: no more is kept than was read, and the buffer is a block longer than the text.
        let slots = unsafe { buffer.get_unchecked_mut(done.kept..done.kept + BLOCK) };
        let mut skipped = 0;
        unrolled!(for step in BLOCK / S::WIDTH, at most 4 => {
            let at = step * S::WIDTH;
            skipped |= u64::from(simd.skipped::<SKIP_LUT>(tables, simd.load(block.after(at)))) << at;
        });
        done.note_gaps::<BITS>(skipped);
        if skipped & skipped.wrapping_sub(1) == 0 {
            let ones = ONES_FROM_MIDDLE.0.part(BLOCK - skipped.trailing_zeros() as usize, BLOCK);
            unrolled!(for step in BLOCK / S::WIDTH, at most 4 => {
                let at = step * S::WIDTH;
                let (front, back) = (simd.load(block.after(at)), simd.load(block.after(at + 1)));
                let spliced = simd.blend(front, back, simd.load(ones.after(at)));
                simd.store(spliced, slots.after_mut(at));
            });
            done.kept += BLOCK - usize::from(skipped != 0);
            continue;
        }
        let mut closed = 0;
        unrolled!(for at in BLOCK / 8 => {
            let eight = u64::from_le_bytes(*block.array(8 * at));
            // SAFETY: at most eight were kept of each eight before.
            let slots = unsafe { slots.get_unchecked_mut(closed..closed + 8) };
            closed += compress_8(v128, eight, (skipped >> (8 * at)) as u8, slots);
        });
        done.kept += closed;
    }
    for piece in text.chunks(LANE) {
        let vector = if piece.len() == LANE { v128.load(piece) } else { short::load(v128, piece) };
        let (skipped, absent) = (v128.skipped::<SKIP_LUT>(tables, vector), u32::MAX << piece.len());
        done.note_gaps::<BITS>((skipped & !absent).into());
        for (eight, mask) in v128.halves(vector).into_iter().zip((skipped | absent).to_le_bytes()) {
            // SAFETY: as for a block.
            let slots = unsafe { buffer.get_unchecked_mut(done.kept..done.kept + 8) };
            done.kept += compress_8(v128, eight, mask, slots);
        }
    }
    done
}

/// Stores the bytes of `eight` whose bit in `mask` is clear, and returns their number.
#[inline(always)]
fn compress_8<S: V128>(v128: S, eight: u64, mask: u8, slots: &mut [Slot]) -> usize {
    let shuffle = v128.of_halves([SHUFFLES[usize::from(mask)], 0]);
    let closed = v128.shuffle(v128.of_halves([eight, 0]), shuffle);
    put(slots, 0, v128.halves(closed)[0].to_le_bytes());
    COUNTS[usize::from(mask)].into()
}
