//! Removes skipped bytes, which one instruction does for a whole vector.

use core::arch::x86_64::*;

use super::decode::values;
use super::{WIDTH, first, load, load_short, store, with_features};
use crate::alphabet::FIRST_SKIPPED;
use crate::buffer::Slot;
use crate::kernel::common::tables::Tables;

with_features!(
    /// # Safety
    ///
    /// As the contract says, `stage` must be a vector longer than `text`.
    #[inline]
    pub(super) unsafe fn compact(tables: &Tables, text: &[u8], stage: &mut [Slot]) -> usize {
        let few = _mm512_broadcast_i32x4(_mm512_castsi512_si128(load_short(&tables.few_skipped)));
        let of_few = |vector| _mm512_cmpneq_epi8_mask(_mm512_shuffle_epi8(few, vector), vector);
        let of_any = |vector| {
            let others = &tables.alphabet.values()[2 * WIDTH..];
            let entries = _mm512_mask_blend_epi8(
                _mm512_movepi8_mask(vector),
                values(tables, vector),
                _mm512_permutex2var_epi8(load(others), vector, load(&others[WIDTH..])),
            );
            _mm512_cmplt_epu8_mask(entries, _mm512_set1_epi8(FIRST_SKIPPED as i8))
        };
        // SAFETY: the caller promises it.
        unsafe {
            if tables.skips_few { keep(text, stage, of_few) } else { keep(text, stage, of_any) }
        }
    }

    /// # Safety
    ///
    /// As for [`compact`].
    #[inline]
    unsafe fn keep(
        text: &[u8],
        stage: &mut [Slot],
        kept_in: impl Fn(__m512i) -> __mmask64,
    ) -> usize {
        let mut kept = 0;
        let mut keep = |vector: __m512i, mask: __mmask64| {
            // With nothing to remove, an empty mask leaves the vector as it is. A full one would
            // too, but the Bochs emulator gets that wrong.
            let moved = if mask == u64::MAX { 0 } else { mask };
            // SAFETY: no more is kept than was read, and the stage is a vector longer than the
            // text.
            let slots = unsafe { stage.get_unchecked_mut(kept..kept + WIDTH) };
            store(_mm512_mask_compress_epi8(vector, moved, vector), slots);
            kept += mask.count_ones() as usize;
        };
        let (vectors, rest) = text.as_chunks::<WIDTH>();
        for vector in vectors {
            keep(load(vector), kept_in(load(vector)));
        }
        keep(load_short(rest), kept_in(load_short(rest)) & first(rest.len()));
        kept
    }
);
