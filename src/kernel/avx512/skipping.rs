//! Text with skipped bytes: regular lines, sparse text, and compaction.

use core::arch::x86_64::*;

use super::decode::{faults, finish, merge, order, scan_step, values};
use super::{WIDTH, first, load, load_half, load_short, store, store_short, with_features};
use crate::alphabet::FIRST_SKIPPED;
use crate::buffer::Slot;
use crate::kernel::contract::{Lines, ReadAndWritten};
use crate::kernel::job::{Decoding, groups_in};
use crate::kernel::tables::Tables;
use crate::kernel::{lines, sparse};

with_features!(
    pub(super) fn lines<const BITS: usize>(
        tables: &Tables,
        lines: &Lines,
        text: &[u8],
        bytes: &mut [Slot],
    ) -> usize {
        lines::decode::<BITS>(
            (lines, 2),
            text,
            bytes,
            #[inline(always)]
            |mut block| {
                let (width, half) = (block.width, WIDTH / 2);
                let body = width - width % WIDTH;
                if !(body + 1..=body + half).contains(&width) {
                    return finish(tables, block.line(0)) == 0
                        && finish(tables, block.line(1)) == 0;
                }
                // The ends of the two lines share a step, which is checked first so that nothing is
                // stored past a fault.
                let [first, second] =
                    [0, block.stride].map(|line| &block.input[line + width - half..]);
                let vector = _mm512_inserti64x4::<1>(
                    load_half(first),
                    _mm512_castsi512_si256(load_half(second)),
                );
                let values = values(tables, vector);
                if faults(vector, values) != 0 {
                    return false;
                }
                let merged = merge::<BITS>(values);
                let orders = &const { [order(BITS, 0, 0), order(BITS, 4 * BITS, 0)] };
                for (at, order) in orders.iter().enumerate() {
                    let (text, bytes) = block.line(at).into_slices();
                    if finish::<BITS>(
                        tables,
                        Decoding::of_groups(text, bytes, groups_in::<BITS>(body)),
                    ) != 0
                    {
                        return false;
                    }
                    let end = bytes.len() - 4 * BITS;
                    store_short(_mm512_permutexvar_epi8(load(order), merged), &mut bytes[end..]);
                }
                true
            },
        )
    }

    pub(super) fn sparse<const BITS: usize>(
        tables: &Tables,
        text: &[u8],
        bytes: &mut [Slot],
    ) -> ReadAndWritten {
        let decode_block = |block: Decoding<BITS>| finish(tables, block) == 0;
        sparse::decode(tables, text, bytes, decode_block, |block| scan_step(tables, load(block)))
    }

    pub(super) fn compact(tables: &Tables, text: &[u8], stage: &mut [Slot]) -> usize {
        let mut kept = 0;
        let mut keep = |vector: __m512i, present: __mmask64| {
            let others = &tables.alphabet.values()[2 * WIDTH..];
            let entries = _mm512_mask_blend_epi8(
                _mm512_movepi8_mask(vector),
                values(tables, vector),
                _mm512_permutex2var_epi8(load(others), vector, load(&others[WIDTH..])),
            );
            let first_skipped = _mm512_set1_epi8(FIRST_SKIPPED as i8);
            let mask = _mm512_mask_cmplt_epu8_mask(present, entries, first_skipped);
            // With nothing to remove, an empty mask leaves the vector as it is. A full one would
            // too, but the Bochs emulator gets that wrong.
            let moved = if mask == u64::MAX { 0 } else { mask };
            store(_mm512_mask_compress_epi8(vector, moved, vector), &mut stage[kept..]);
            kept += mask.count_ones() as usize;
        };
        let (vectors, rest) = text.as_chunks::<WIDTH>();
        for vector in vectors {
            keep(load(vector), u64::MAX);
        }
        keep(load_short(rest), first(rest.len()));
        kept
    }
);
