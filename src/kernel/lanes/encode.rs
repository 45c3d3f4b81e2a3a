//! Encoding at any length: batches, then single steps, then one short step for the end.
//!
//! A step that would pass the end is moved back to overlap the one before, so no length needs a
//! scalar loop.

#![forbid(unsafe_code)]

use super::{BATCH, LANE, Lanes, Lookup, Single, short};
use crate::buffer::Slot;
use crate::kernel::contract::Lines;
use crate::kernel::job::{Encoding, groups_in};
use crate::kernel::tables::Tables;
use crate::radix::Radix;

/// The bytes on either side of a batch that `Lanes::split` gets to read.
const MARGIN: usize = 8;

#[inline(always)]
pub(in crate::kernel) fn any<L: Lanes, const BITS: usize, const REGULAR: bool>(
    lanes: L,
    tables: &Tables,
    mut job: Encoding<BITS>,
) {
    let (step, whole) = (groups_in::<BITS>(L::WIDTH), job.whole_groups());
    let last_lane = short::last_lane::<BITS>(job.symbols());
    if whole >= step {
        let mut at = 0;
        if whole >= 4 * BATCH * step {
            at = batches::<L, BITS, REGULAR>(lanes, tables, &mut job);
        }
        // Base16 has no partial group, so whole steps can finish it.
        while at < if BITS == 4 { whole } else { last_lane } {
            steps::<L, BITS, REGULAR, 1>(lanes, tables, &mut job, at.min(whole - step));
            at += step;
        }
        if BITS == 4 {
            return;
        }
    } else if L::WIDTH > LANE && last_lane > 0 {
        steps::<_, BITS, REGULAR, 1>(lanes.single(), tables, &mut job, 0);
    }
    let (lane, (bytes, text)) = (lanes.single(), job.rest(last_lane));
    let values = lane.spread::<BITS>(short::load(lane, bytes), 0);
    short::store(lane, lane.symbols::<BITS, REGULAR>(tables, values), text);
}

/// Encodes most of a long job, and returns the groups done.
#[inline(always)]
fn batches<L: Lanes, const BITS: usize, const REGULAR: bool>(
    lanes: L,
    tables: &Tables,
    job: &mut Encoding<BITS>,
) -> usize {
    let group_bytes = Radix::of(BITS).group_bytes();
    let (step, margin) = (groups_in::<BITS>(L::WIDTH), MARGIN.div_ceil(group_bytes));
    let window = BATCH * step + 2 * margin;

    // Two steps give the first batch its margin, and let it start where stores are aligned.
    steps::<L, BITS, REGULAR, 2>(lanes, tables, job, 0);
    let misalignment = job.rest(0).1.as_ptr().addr() % L::WIDTH;
    let mut start = 2 * step - groups_in::<BITS>(misalignment) - margin;

    while start <= job.whole_groups() - window {
        let (bytes, text) = job.groups(start, window);
        let values = lanes.split::<BITS, BATCH>(bytes, margin * group_bytes);
        let text = &mut text[margin * Radix::of(BITS).group_symbols()..];
        spell::<L, BITS, REGULAR, BATCH>(lanes, tables, values, text);
        start += BATCH * step;
    }
    start + margin
}

#[inline(always)]
pub(in crate::kernel) fn lines<L: Lanes, const BITS: usize, const REGULAR: bool>(
    lanes: L,
    tables: &Tables,
    lines: &Lines,
    bytes: &[u8],
    text: &mut [Slot],
) -> usize {
    crate::kernel::lines::encode::<BITS>(
        lines,
        bytes,
        text,
        #[inline(always)]
        |mut line| {
            let (step, lane) = (groups_in::<BITS>(L::WIDTH), groups_in::<BITS>(LANE));
            let (mut at, whole) = (0, line.whole_groups());
            while whole - at >= BATCH * step {
                steps::<L, BITS, REGULAR, BATCH>(lanes, tables, &mut line, at);
                at += BATCH * step;
            }
            if whole - at >= 2 * step {
                steps::<L, BITS, REGULAR, 2>(lanes, tables, &mut line, at);
                at += 2 * step;
            }
            while at < whole {
                let first = at.min(whole - lane);
                steps::<_, BITS, REGULAR, 1>(lanes.single(), tables, &mut line, first);
                at += lane;
            }
        },
    )
}

#[inline(always)]
fn steps<L: Lanes, const BITS: usize, const REGULAR: bool, const STEPS: usize>(
    lanes: L,
    tables: &Tables,
    job: &mut Encoding<BITS>,
    first: usize,
) {
    let (bytes, text) = job.groups(first, groups_in::<BITS>(STEPS * L::WIDTH));
    spell::<L, BITS, REGULAR, STEPS>(lanes, tables, lanes.split::<BITS, STEPS>(bytes, 0), text);
}

#[inline(always)]
fn spell<L: Lanes, const BITS: usize, const REGULAR: bool, const STEPS: usize>(
    lanes: L,
    tables: &Tables,
    mut vectors: [L::Vector; STEPS],
    text: &mut [Slot],
) {
    for vector in &mut vectors {
        *vector = lanes.symbols::<BITS, REGULAR>(tables, *vector);
    }
    lanes.store_text::<BITS, STEPS>(vectors, text);
}
