//! Writes huge results past the cache.
//!
//! An ordinary store first reads its cache line from memory. For a job too large to stay in cache,
//! that read is a third of the traffic, and a non-temporal store avoids it.

use super::arch::{_MM_HINT_T0, _mm_prefetch, _mm_sfence};
use crate::buffer::Slot;
use crate::compat::{as_chunks, as_chunks_mut};
use crate::kernel::common::job::{Job, groups_in};

/// The symbols that, with their bytes, pass a last-level cache of 32 MiB.
pub(super) const HUGE: usize = 20 << 20;

/// The symbols that are always left over, so that the rest is still a long job.
const LEFT: usize = 1024;

/// How far ahead the input is fetched, since the CPU's own prefetch stops at each page.
const AHEAD: usize = 2048;

/// The most output of one batch.
const MAX_BATCH: usize = 256;

/// Does nearly all of a [huge](HUGE) `job`, `symbols` at a time, and returns the rest. It stops
/// early once `batch` fails, or if batches cannot be whole aligned stores.
///
/// A batch writes to a stage, which the compiler keeps in registers, and `store` moves that out.
/// It is given only initialised slots to read, and aligned ones to write, which nothing else then
/// touches before a fence.
#[inline(always)]
pub(in crate::kernel) fn most_of<
    'a,
    const BITS: usize,
    const ENCODING: bool,
    const STORE: usize,
>(
    mut job: Job<'a, BITS, ENCODING>,
    symbols: usize,
    batch: impl Fn(Job<BITS, ENCODING>) -> bool,
    store: impl Fn(&[Slot; STORE], &mut [Slot; STORE]),
) -> Job<'a, BITS, ENCODING> {
    let groups = groups_in::<BITS>(symbols);
    let mut lead = job.groups_until_aligned(STORE).filter(|&lead| lead <= groups);
    if lead.is_none() {
        return job;
    }
    while job.symbols() >= symbols + LEFT {
        let (input, output) = job.groups(0, groups).unwrap();
        let (chunks, []) = as_chunks_mut(output) else { break };
        for line in (0..input.len()).step_by(64) {
            // SAFETY: the target has SSE, and a prefetch of any address does nothing visible.
            unsafe {
                _mm_prefetch::<_MM_HINT_T0>(input.as_ptr().wrapping_add(line + AHEAD).cast())
            };
        }
        let mut stage = [Slot::new(0); MAX_BATCH];
        if !batch(Job::of_groups(input, &mut stage, groups)) {
            break;
        }
        // The first batch is stored as usual, and the next overlaps it from an aligned place.
        if let Some(lead) = lead.take() {
            let slots = chunks.as_flattened_mut();
            slots.copy_from_slice(&stage[..slots.len()]);
            job = job.skip(lead);
            continue;
        }
        for (at, slots) in chunks.iter_mut().enumerate() {
            store(&as_chunks(&stage).0[at], slots);
        }
        job = job.skip(groups);
    }
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { _mm_sfence() };
    job
}
