//! Decoding at any length: batches, then single steps, then one short step for the end.
//!
//! Steps overlap as they do in [`encode`](super::encode). Each is checked before it is stored.

#![forbid(unsafe_code)]

use super::{BATCH, LANE, Lanes, Lookup, Single, Vectors, load_in_order, short};
use crate::buffer::Slot;
use crate::kernel::contract::Lines;
use crate::kernel::job::{Decoding, groups_in};
use crate::kernel::scalar;
use crate::kernel::tables::Tables;
use crate::radix::Radix;

#[inline(always)]
pub(in crate::kernel) fn any<L: Lanes, const BITS: usize, const REGULAR: bool>(
    lanes: L,
    tables: &Tables,
    mut job: Decoding<BITS>,
) -> usize {
    let group_symbols = Radix::of(BITS).group_symbols();
    let (step, whole, symbols) = (groups_in::<BITS>(L::WIDTH), job.whole_groups(), job.symbols());
    let last_lane = short::last_lane::<BITS>(symbols);
    if whole >= step {
        let mut at = 0;
        if whole >= 2 * BATCH * step {
            // A batch that fails is left to the single steps, which get closer to the fault.
            while at <= whole - BATCH * step
                && steps::<L, BITS, REGULAR, BATCH>(lanes, tables, &mut job, at)
            {
                at += BATCH * step;
            }
        }
        // Base16 has no partial group, so whole steps can finish it.
        while at < if BITS == 4 { whole } else { last_lane } {
            if !steps::<L, BITS, REGULAR, 1>(lanes, tables, &mut job, at.min(whole - step)) {
                return at * group_symbols;
            }
            at += step;
        }
        if BITS == 4 {
            return symbols;
        }
    } else if L::WIDTH > LANE
        && last_lane > 0
        && !steps::<_, BITS, REGULAR, 1>(lanes.single(), tables, &mut job, 0)
    {
        return 0;
    }
    let (lane, (text, bytes)) = (lanes.single(), job.rest(last_lane));
    // Looking up comes first, so that what fills the lane is a value, and need not be a symbol.
    let values = lane.values::<BITS, REGULAR>(tables, short::load_ends(lane, text));
    let values = short::close_up(lane, values, text.len());
    if !lane.all_fit::<BITS>(values) {
        return last_lane * group_symbols;
    }
    short::store(lane, lane.pack::<BITS>(values), bytes);
    symbols
}

#[inline(always)]
pub(in crate::kernel) fn lines<L: Lanes, const BITS: usize, const REGULAR: bool>(
    lanes: L,
    tables: &Tables,
    lines: &Lines,
    text: &[u8],
    bytes: &mut [Slot],
) -> usize {
    crate::kernel::lines::decode::<BITS>(
        lines,
        text,
        bytes,
        #[inline(always)]
        |mut line| {
            let (step, lane) = (groups_in::<BITS>(L::WIDTH), groups_in::<BITS>(LANE));
            let (mut at, whole) = (0, line.whole_groups());
            while whole - at >= BATCH * step {
                if !steps::<L, BITS, REGULAR, BATCH>(lanes, tables, &mut line, at) {
                    return false;
                }
                at += BATCH * step;
            }
            if whole - at >= 2 * step {
                if !steps::<L, BITS, REGULAR, 2>(lanes, tables, &mut line, at) {
                    return false;
                }
                at += 2 * step;
            }
            while at < whole {
                let first = at.min(whole - lane);
                if !steps::<_, BITS, REGULAR, 1>(lanes.single(), tables, &mut line, first) {
                    return false;
                }
                at += lane;
            }
            true
        },
    )
}

#[inline(always)]
pub(in crate::kernel) fn scan<L: Lanes, const BITS: usize, const REGULAR: bool>(
    lanes: L,
    tables: &Tables,
    text: &[u8],
) -> usize {
    let mut rest = text;
    while let Some((batch, after)) = rest.split_at_checked(BATCH * L::WIDTH)
        && checked::<L, BITS, REGULAR, BATCH>(lanes, tables, load_in_order(lanes, batch)).is_some()
    {
        rest = after;
    }
    let lane = lanes.single();
    while !rest.is_empty()
        && let Some(last) = text.last_chunk::<LANE>()
    {
        let symbols = lane.load(rest.first_chunk().unwrap_or(last));
        if !lane.all_fit::<BITS>(lane.values::<BITS, REGULAR>(tables, symbols)) {
            break;
        }
        rest = &rest[LANE.min(rest.len())..];
    }
    text.len() - rest.len() + scalar::scan(tables, rest)
}

/// Decodes `STEPS` steps from group `first`, unless they hold a byte that is no symbol.
#[inline(always)]
fn steps<L: Lanes, const BITS: usize, const REGULAR: bool, const STEPS: usize>(
    lanes: L,
    tables: &Tables,
    job: &mut Decoding<BITS>,
    first: usize,
) -> bool {
    let (text, bytes) = job.groups(first, groups_in::<BITS>(STEPS * L::WIDTH));
    let text = lanes.load_text::<BITS, STEPS>(text);
    let Some(values) = checked::<L, BITS, REGULAR, STEPS>(lanes, tables, text) else {
        return false;
    };
    lanes.join::<BITS, STEPS>(values, bytes);
    true
}

/// The values of `text`, if it holds only symbols.
#[inline(always)]
fn checked<L: Lanes, const BITS: usize, const REGULAR: bool, const STEPS: usize>(
    lanes: L,
    tables: &Tables,
    mut text: [L::Vector; STEPS],
) -> Option<[L::Vector; STEPS]> {
    let mut all = lanes.splat(0);
    for vector in &mut text {
        *vector = lanes.values::<BITS, REGULAR>(tables, *vector);
        all = lanes.or(all, *vector);
    }
    lanes.all_fit::<BITS>(all).then_some(text)
}
