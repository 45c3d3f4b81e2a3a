//! Moves up to 16 bytes between memory and a lane, without touching the bytes beside them.
//!
//! Only AVX-512 has loads and stores of any length. Here the first 8 bytes and the last 8 move as
//! integers, and overlap in the middle. A shuffle then removes the overlap, or for a store, creates
//! it:
//!
//! ```text
//! memory   a b c d e f g h i j k
//! ends     a b c d e f g h | d e f g h i j k
//! lane     a b c d e f g h i j k 0 0 0 0 0
//! ```
//!
//! Under 8 bytes the ends are 4 bytes each. Under 4, the first, middle and last byte move singly.

#![forbid(unsafe_code)]

use super::{LANE, bytes_of};
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::kernel::common::lut::{Lut16, table};
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::V128;

/// The length of each end. Below 4, the bytes move one by one and are already in order.
const fn end_len(len: usize) -> usize {
    match len {
        8.. => 8,
        4.. => 4,
        _ => len,
    }
}

/// By length, the shuffles from the ends to the lane and back.
const SHUFFLES: &[[Lut16; 2]; LANE + 1] = &{
    let mut shuffles = [[[0; LANE]; 2]; LANE + 1];
    let mut len = 0;
    while len <= LANE {
        let (end, last_end) = (end_len(len), len - end_len(len));
        shuffles[len] = [
            table!(|at| match at {
                _ if at < end => at,
                _ if at < len => at - last_end + 8,
                _ => 0x80,
            }),
            table!(|at| if at < 8 { at } else { at - 8 + last_end }),
        ];
        len += 1;
    }
    shuffles
};

/// The symbols and the bytes in the last lane's worth of groups, when there are more `symbols`
/// than a lane.
#[inline(always)]
pub(crate) fn last_lane<const BITS: usize>(symbols: usize) -> (usize, usize) {
    let missing = Radix::of(BITS).missing_symbols(symbols);
    // Each missing Base64 symbol costs a byte.
    let bytes =
        if BITS == 6 { bytes_of::<BITS>(LANE) - missing } else { (LANE - missing) * BITS / 8 };
    (LANE - missing, bytes)
}

/// Moves byte `by` to the front, and those before it to the end.
#[inline(always)]
pub(crate) fn rotate_down<S: V128>(v128: S, vector: S::Vector, by: usize) -> S::Vector {
    let indices: &[u8; 2 * LANE] = &const { table!(|at| at % LANE) };
    v128.shuffle(vector, v128.load(indices.after(by)))
}

/// The two ends of `bytes`, one in each half of the lane.
#[inline(always)]
pub(super) fn load_ends<S: V128>(v128: S, bytes: &[u8]) -> S::Vector {
    let len = bytes.len();
    v128.of_halves(if len >= 8 {
        [u64::from_le_bytes(*bytes.array(0)), u64::from_le_bytes(*bytes.array(len - 8))]
    } else if len >= 4 {
        [
            u32::from_le_bytes(*bytes.array(0)).into(),
            u32::from_le_bytes(*bytes.array(len - 4)).into(),
        ]
    } else if len > 0 {
        [u32::from_le_bytes([bytes[0], bytes[len / 2], bytes[len - 1], 0]).into(), 0]
    } else {
        [0, 0]
    })
}

/// Puts the `len` bytes of such ends in order, with zeros after them.
#[inline(always)]
pub(super) fn merge_ends<S: V128>(v128: S, ends: S::Vector, len: usize) -> S::Vector {
    v128.shuffle(ends, v128.broadcast(&SHUFFLES[len.min(LANE)][0]))
}

/// `bytes`, and zeros after them.
#[inline(always)]
pub(crate) fn load<S: V128>(v128: S, bytes: &[u8]) -> S::Vector {
    merge_ends(v128, load_ends(v128, bytes), bytes.len())
}

/// Fills `slots` from the front of `vector`.
#[inline(always)]
pub(super) fn store<S: V128>(v128: S, vector: S::Vector, slots: &mut [Slot]) {
    let len = slots.len();
    let [first, last] =
        v128.halves(v128.shuffle(vector, v128.broadcast(&SHUFFLES[len.min(LANE)][1])));
    if len >= 8 {
        put(slots, 0, first.to_le_bytes());
        put(slots, len - 8, last.to_le_bytes());
    } else if len >= 4 {
        put(slots, 0, (first as u32).to_le_bytes());
        put(slots, len - 4, (last as u32).to_le_bytes());
    } else if len > 0 {
        unrolled!(for turn in 3 => {
            let at = turn * (len - 1) / 2;
            put(slots, at, [(first >> (8 * at)) as u8]);
        });
    }
}

/// `Simd::load_unpack` for a backend of one lane. It loads whole vectors where the window has them.
#[inline(always)]
pub(crate) fn load_unpack<S: V128, const BITS: usize, const STEPS: usize>(
    v128: S,
    window: &[u8],
    start: usize,
) -> [S::Vector; STEPS] {
    let mut values = v128.zeros();
    unrolled!(for step in STEPS => {
        let at = start + step * bytes_of::<BITS>(LANE);
        values[step] = if window.len() >= LANE {
            let from = at.min(window.len() - LANE);
            v128.unpack::<BITS>(v128.load(window.after(from)), (at - from) as u8)
        } else {
            v128.unpack::<BITS>(load(v128, window.after(at)), 0)
        };
    });
    values
}

/// `Simd::pack_store` for a backend of one lane. It stores whole vectors where `bytes` has room,
/// and each overwrites the excess of the one before.
#[inline(always)]
pub(crate) fn pack_store<S: V128, const BITS: usize, const STEPS: usize>(
    v128: S,
    values: [S::Vector; STEPS],
    bytes: &mut [Slot],
) {
    unrolled!(for step in STEPS => {
        let slots = bytes.after_mut(bytes_of::<BITS>(step * LANE));
        store_packed(v128, v128.pack::<BITS>(values[step]), slots);
    });
}

/// Stores as much of `packed` as `slots` holds.
#[inline(always)]
pub(crate) fn store_packed<S: V128>(v128: S, packed: S::Vector, slots: &mut [Slot]) {
    if slots.len() >= LANE { v128.store(packed, slots) } else { store(v128, packed, slots) }
}
