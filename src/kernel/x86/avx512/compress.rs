//! Removes skipped bytes, which one instruction does for a whole vector.

use super::vectors::{Avx512, Vector, WIDTH, token, with_features};
use crate::alphabet::FIRST_SKIPPED;
use crate::buffer::Slot;
use crate::kernel::common::hot::Cut;
use crate::kernel::common::lines::{Splice, Store};
use crate::kernel::common::tables::Tables;

with_features!(
    #[inline]
    pub(super) fn compact(tables: &Tables, text: &[u8], stage: &mut [Slot]) -> usize {
        match tables.skips_few {
            true => compact_by::<true>(token(), tables, text, stage),
            false => compact_by::<false>(token(), tables, text, stage),
        }
    }
);

#[inline(always)]
fn compact_by<const FEW: bool>(
    cpu: Avx512,
    tables: &Tables,
    mut text: &[u8],
    stage: &mut [Slot],
) -> usize {
    let mut kept = 0;
    while text.len() >= WIDTH {
        kept += keep::<FEW>(cpu, tables, (cpu.load(text), u64::MAX), stage.after_mut(kept));
        text = text.after(WIDTH);
    }
    kept + keep::<FEW>(
        cpu,
        tables,
        (cpu.load_short(text), cpu.first(text.len())),
        stage.after_mut(kept),
    )
}

/// Stores the bytes of `text` that are `present` and not skipped, and returns their number.
#[inline(always)]
fn keep<const FEW: bool>(
    cpu: Avx512,
    tables: &Tables,
    (text, present): (Vector, u64),
    slots: &mut [Slot],
) -> usize {
    let kept = present
        & if FEW {
            cpu.unequal(cpu.shuffle(tables.few_skipped, text), text)
        } else {
            let [a, b, c, d] = cpu.load_in_order(tables.alphabet.values());
            let (ascii, others) = (cpu.permute_two(a, b, text), cpu.permute_two(c, d, text));
            cpu.below(cpu.blend(ascii, others, cpu.top_bits(text)), FIRST_SKIPPED)
        };
    // A full mask would leave the vector as it is too, but the Bochs emulator gets that wrong.
    cpu.store(cpu.compress(text, if kept == u64::MAX { 0 } else { kept }), slots);
    kept.count_ones() as usize
}
