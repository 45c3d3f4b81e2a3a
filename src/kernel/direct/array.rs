//! Decodes an array of up to 64 bytes, in any radix and alphabet.
//!
//! A caller reads an array at once. The CPU forwards a store to a load only if that one store holds
//! all of the load's bytes, and otherwise stalls. The ordinary kernels cause that stall, since
//! their stores are exact: they overlap, or are masked. So this kernel gathers the bytes in
//! registers, and stores whole lanes from the array's start. For Base64, that is 1.3× to 2× as
//! fast:
//!
//! ```text
//! packed    a a a . | b b b . | c c . .        each letter is 4 bytes
//! stored    a a a b | b b c c
//! ```
//!
//! The length is a constant, so there is no loop, and no branch but the check. The kernel is
//! compiled for one backend of a target, `ArrayBackend`, and the faster backends share that copy.

use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::kernel::common::lut::{LANE, table};
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::tables::Tables;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::contract::INLINED_HEX;
use crate::kernel::function_tables::index_of;
use crate::kernel::generic::{CpuToken, bytes_of, short};
use crate::kernel::vector::{Simd, V128, VectorLoad, VectorStore};
use crate::kernel::{ArrayBackend, MAX_ARRAY};

/// The index of the first backend that may call [`decode_array`].
pub(crate) const FIRST_FOR_ARRAYS: usize = index_of(ArrayBackend::DESCRIPTION);

/// The lanes of text in the longest array, which is one of hex.
const MAX_LANES: usize = 2 * MAX_ARRAY / LANE;

/// Whether a hex array of `len` bytes takes the [inlined step](super::hex) instead. Past one lane
/// of bytes, AVX2's wider vectors repay their call, by up to 1.3×.
pub(crate) const fn inlines_hex_array(len: usize) -> bool {
    let most = if ArrayBackend::WIDTH > LANE { LANE } else { *INLINED_HEX.end() };
    *INLINED_HEX.start() <= len && len <= most
}

/// Writes the `N` bytes of `text`, and returns whether it was all symbols. It may overwrite all the
/// slots. `N` is from 1 to [`MAX_ARRAY`], and `text` has the symbols for that many.
///
/// # Safety
///
/// The CPU must run the backend [`FIRST_FOR_ARRAYS`].
#[cfg_attr(any(target_arch = "x86", target_arch = "x86_64"), target_feature(enable = "avx2"))]
#[inline]
pub(crate) unsafe fn decode_array<const N: usize, const BITS: usize, const FAST_LUT: bool>(
    tables: &Tables,
    text: &[u8],
    bytes: &mut [Slot; MAX_ARRAY],
) -> bool {
    // SAFETY: the caller promises it.
    let simd = unsafe { <ArrayBackend as CpuToken>::new() };
    in_lanes::<_, N, BITS, FAST_LUT>(simd, tables, text, bytes)
}

/// How many vectors of `width` hold `len` bytes. It stays in range for the lengths that are never
/// decoded here, since those are compiled too.
const fn count(len: usize, width: usize) -> usize {
    match len {
        0 => 1,
        _ if len > 2 * MAX_ARRAY => 1,
        _ => len.div_ceil(width),
    }
}

#[inline(always)]
fn in_lanes<S: Simd, const N: usize, const BITS: usize, const FAST_LUT: bool>(
    simd: S,
    tables: &Tables,
    text: &[u8],
    bytes: &mut [Slot; MAX_ARRAY],
) -> bool {
    let (v128, text) = (simd.v128(), text.part(0, const { Radix::of(BITS).symbols_for(N) }));
    let (mut all, mut stored) = (S::ZERO, v128.zeros::<{ MAX_LANES + 1 }>());
    unrolled!(for step in const { count(Radix::of(BITS).symbols_for(N), S::WIDTH) } => {
        // A vector of one lane has the same place for both, and ignores the first.
        let (first, last) = (step * S::WIDTH, (step + 1) * S::WIDTH - LANE);
        let lanes = simd.of_lanes(lane(v128, tables, text, first), lane(v128, tables, text, last));
        let values = simd.to_values::<BITS, FAST_LUT>(tables, lanes);
        all = simd.or(all, values);
        let packed = simd.to_lanes(simd.pack::<BITS>(values));
        place::<_, BITS>(v128, packed[0], bytes_of::<BITS>(first), &mut stored);
        if const { S::WIDTH > LANE } {
            place::<_, BITS>(v128, packed[1], bytes_of::<BITS>(last), &mut stored);
        }
    });
    unrolled!(for at in const { count(N, LANE) } => v128.store(stored[at], bytes.after_mut(at * LANE)));
    simd.all_valid::<BITS>(all)
}

/// The lane of `text` from `at` on. Past the end it has other symbols, which pass the check if the
/// text does, and whose bits end up past the array.
#[inline(always)]
fn lane<S: V128>(v128: S, tables: &Tables, text: &[u8], at: usize) -> S::Vector {
    if text.len() < LANE {
        let filler = v128.load(tables.alphabet.symbols());
        return v128.splice(short::load(v128, text), filler, text.len());
    }
    let from = at.min(text.len() - LANE);
    short::rotate_down(v128, v128.load(text.after(from)), (at - from) % LANE)
}

/// Puts the bytes of a lane at byte `at` of `stored`. They may end in the next of those.
#[inline(always)]
fn place<S: V128, const BITS: usize>(
    v128: S,
    packed: S::Vector,
    at: usize,
    stored: &mut [S::Vector],
) {
    // A window into this picks the bytes, with zeros before and after them.
    let indices: &[u8; 3 * LANE] = &const {
        table!(|at| if at >= LANE && at < LANE + bytes_of::<BITS>(LANE) { at - LANE } else { 0x80 })
    };
    let [front, back] = v128.load_in_order(indices.after(LANE - at % LANE));
    let [first, next] = stored.array_mut(at / LANE);
    (*first, *next) = (v128.or(*first, v128.shuffle(packed, front)), v128.shuffle(packed, back));
}
