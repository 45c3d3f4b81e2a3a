//! Moves up to 16 bytes between memory and a lane, touching nothing beside them.
//!
//! The two ends of the slice move as integers, which overlap in the middle, and a shuffle closes
//! the overlap up or opens it out:
//!
//! ```text
//! memory   a b c d e f g h i j k
//! ends     a b c d e f g h | d e f g h i j k
//! lane     a b c d e f g h i j k 0 0 0 0 0
//! ```

#![forbid(unsafe_code)]

use super::{LANE, Single, bytes_of};
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::compat::write_copy;
use crate::kernel::common::rows::{Row, table};

/// The length of each end. Below 4, the bytes move one by one and are already in order.
const fn end_len(len: usize) -> usize {
    match len {
        8.. => 8,
        4.. => 4,
        _ => len,
    }
}

/// By length, the shuffles from the ends to the lane and back.
const SHUFFLES: &[[Row; 2]; LANE + 1] = &{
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
pub(super) fn last_lane<const BITS: usize>(symbols: usize) -> (usize, usize) {
    let missing = Radix::of(BITS).odd_symbols(symbols.wrapping_neg());
    // Each missing Base64 symbol costs a byte.
    let bytes =
        if BITS == 6 { bytes_of::<BITS>(LANE) - missing } else { (LANE - missing) * BITS / 8 };
    (LANE - missing, bytes)
}

/// Moves byte `by` to the front, and fills the end with zeros.
#[inline(always)]
pub(in crate::kernel) fn shift_down<S: Single>(lane: S, vector: S::Vector, by: usize) -> S::Vector {
    let indices: &[u8; 2 * LANE] = &const { table!(|at| if at < LANE { at } else { 0x80 }) };
    lane.permute(vector, lane.load(&indices[by..]))
}

/// Moves byte `by` to the front, and those before it to the end.
#[inline(always)]
pub(super) fn rotate_down<S: Single>(lane: S, vector: S::Vector, by: usize) -> S::Vector {
    let indices: &[u8; 2 * LANE] = &const { table!(|at| at % LANE) };
    lane.permute(vector, lane.load(&indices[by..]))
}

#[inline(always)]
pub(super) fn load_ends<S: Single>(lane: S, bytes: &[u8]) -> S::Vector {
    lane.of_halves(if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        [u64::from_le_bytes(*first), u64::from_le_bytes(*last)]
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        [u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into()]
    } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
        [u32::from_le_bytes([first, bytes[bytes.len() / 2], last, 0]).into(), 0]
    } else {
        [0, 0]
    })
}

#[inline(always)]
pub(super) fn close_up<S: Single>(lane: S, ends: S::Vector, len: usize) -> S::Vector {
    lane.permute(ends, lane.row(&SHUFFLES[len.min(LANE)][0]))
}

/// `bytes`, and zeros after them.
#[inline(always)]
pub(super) fn load<S: Single>(lane: S, bytes: &[u8]) -> S::Vector {
    close_up(lane, load_ends(lane, bytes), bytes.len())
}

/// Fills `slots` from the front of `vector`.
#[inline(always)]
pub(super) fn store<S: Single>(lane: S, vector: S::Vector, slots: &mut [Slot]) {
    let len = slots.len();
    let [first, last] = lane.halves(lane.permute(vector, lane.row(&SHUFFLES[len.min(LANE)][1])));
    if len >= 8 {
        write_copy(&mut slots[..8], &first.to_le_bytes());
        write_copy(&mut slots[len - 8..], &last.to_le_bytes());
    } else if len >= 4 {
        write_copy(&mut slots[..4], &(first as u32).to_le_bytes());
        write_copy(&mut slots[len - 4..], &(last as u32).to_le_bytes());
    } else if len > 0 {
        for at in [0, len / 2, len - 1] {
            slots[at].write((first >> (8 * at)) as u8);
        }
    }
}

/// `Lanes::split` for a backend of one lane. It loads whole vectors where the window has them.
#[inline(always)]
pub(in crate::kernel) fn split<S: Single, const BITS: usize, const STEPS: usize>(
    lane: S,
    window: &[u8],
    mut at: usize,
) -> [S::Vector; STEPS] {
    let mut values = [lane.splat(0); STEPS];
    for values in &mut values {
        *values = if let Some(last) = window.len().checked_sub(LANE) {
            let from = at.min(last);
            lane.spread::<BITS>(lane.load(&window[from..]), (at - from) as u8)
        } else {
            lane.spread::<BITS>(load(lane, &window[at..]), 0)
        };
        at += bytes_of::<BITS>(LANE);
    }
    values
}

/// `Lanes::join` for a backend of one lane. It stores whole vectors where `bytes` has room, and
/// each overwrites the excess of the one before.
#[inline(always)]
pub(in crate::kernel) fn join<S: Single, const BITS: usize, const STEPS: usize>(
    lane: S,
    values: [S::Vector; STEPS],
    bytes: &mut [Slot],
) {
    for (step, values) in values.iter().enumerate() {
        store_packed(lane, lane.pack::<BITS>(*values), &mut bytes[bytes_of::<BITS>(step * LANE)..]);
    }
}

/// Stores as much of `packed` as `slots` holds.
#[inline(always)]
pub(in crate::kernel) fn store_packed<S: Single>(lane: S, packed: S::Vector, slots: &mut [Slot]) {
    if slots.len() >= LANE { lane.store(packed, slots) } else { store(lane, packed, slots) }
}
