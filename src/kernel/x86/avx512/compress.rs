//! Copies text without its skipped bytes, which `vpcompressb` does for a whole vector.

use super::vectors::{Avx512, Vector, WIDTH, token};
use crate::alphabet::FIRST_SKIPPED;
use crate::buffer::Slot;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::tables::Tables;
use crate::kernel::contract::Compressed;
use crate::kernel::vector::{VectorLoad, VectorStore};

#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) fn compress<const BITS: usize>(
    tables: &Tables,
    text: &[u8],
    buffer: &mut [Slot],
) -> Compressed {
    match tables.has_skip_lut {
        true => compress_by::<BITS, true>(token(), tables, text, buffer),
        false => compress_by::<BITS, false>(token(), tables, text, buffer),
    }
}

#[inline(always)]
fn compress_by<const BITS: usize, const SKIP_LUT: bool>(
    simd: Avx512,
    tables: &Tables,
    text: &[u8],
    buffer: &mut [Slot],
) -> Compressed {
    let (mut done, mut rest) = (Compressed::default(), text);
    while rest.len() > WIDTH {
        keep::<BITS, SKIP_LUT>(simd, tables, (simd.load(rest), u64::MAX), &mut done, buffer);
        rest = rest.after(WIDTH);
    }
    let last = (simd.load_last(text, rest.len()), simd.first(rest.len()));
    keep::<BITS, SKIP_LUT>(simd, tables, last, &mut done, buffer);
    done
}

/// Adds the bytes of `text` that are `present` and not skipped to `buffer`.
#[inline(always)]
fn keep<const BITS: usize, const SKIP_LUT: bool>(
    simd: Avx512,
    tables: &Tables,
    (text, present): (Vector, u64),
    done: &mut Compressed,
    buffer: &mut [Slot],
) {
    let kept = present
        & if SKIP_LUT {
            simd.unequal(simd.shuffle_low_nibble(tables.skip_lut, text), text)
        } else {
            let [a, b, c, d] = simd.load_in_order(tables.alphabet.values());
            let (ascii, others) = (simd.permute_two(a, b, text), simd.permute_two(c, d, text));
            simd.below(simd.blend(ascii, others, simd.top_bits(text)), FIRST_SKIPPED)
        };
    // A full mask would leave the vector as it is too, but the Bochs emulator gets that wrong.
    let closed = simd.compress(text, if kept == u64::MAX { 0 } else { kept });
    simd.store(closed, buffer.after_mut(done.kept));
    done.note_gaps::<BITS>(present ^ kept);
    done.kept += kept.count_ones() as usize;
}
