//! Decoding at any length. Steps overlap as they do in [`encode`](super::encode), and each is
//! checked before it is stored.

#![forbid(unsafe_code)]

use super::{BATCH, LANE, Lanes, Lookup, Vectors, short};
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::job::{Decoding, groups_in};
use crate::kernel::common::lines::{Join, Splice};
use crate::kernel::common::tables::{RFC_BASE64, Tables};

/// The symbols from which batches repay their set-up.
pub(super) const LONG: usize = 256;

/// The kernel for one backend and one kind of alphabet.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Decode<'t, L, const BITS: usize, const REGULAR: bool> {
    pub(in crate::kernel) lanes: L,
    pub(in crate::kernel) tables: &'t Tables,
}

/// On a fault, the number of symbols that are not done.
pub(super) type Outcome<T = ()> = Result<T, usize>;

impl<'t, L: Lanes, const BITS: usize, const REGULAR: bool> Decode<'t, L, BITS, REGULAR> {
    /// The groups in a step.
    pub(super) const STEP: usize = groups_in::<BITS>(L::WIDTH);

    /// Decodes `job`, or hands it to `long`, and returns the number of symbols that are not done.
    #[inline(always)]
    pub(in crate::kernel) fn any(
        self,
        job: Decoding<BITS>,
        long: impl FnOnce(Decoding<BITS>) -> usize,
    ) -> usize {
        // The shorter the input, the more a jump costs it, so the hints favour a vector or two.
        let outcome = if BITS == 4 && (Self::STEP..=2 * Self::STEP).contains(&job.whole_groups()) {
            self.both_ends(job)
        } else if job.symbols() >= LONG {
            cold_path();
            return long(job);
        } else if job.symbols() <= LANE {
            cold_path();
            self.tiny(job)
        } else if BITS == 4 && job.whole_groups() < Self::STEP {
            cold_path();
            self.single().both_ends(job)
        } else {
            if BITS == 4 {
                cold_path();
            }
            self.finish(job, 0)
        };
        outcome.err().unwrap_or(0)
    }

    /// Needs at least [`LONG`] symbols.
    #[inline(always)]
    pub(in crate::kernel) fn long(self, job: Decoding<BITS>) -> usize {
        let mut job = self.lanes.most_of_huge(
            job,
            #[inline(always)]
            |batch| self.steps::<BATCH>(batch).is_ok(),
        );
        let mut at = 0;
        if BITS == 6 && !REGULAR && self.tables.tries_rfc_base64 {
            // Text seldom mixes the two, and each alone is regular.
            for tables in &RFC_BASE64 {
                at +=
                    Decode::<L, BITS, true> { lanes: self.lanes, tables }.all_batches(job.from(at));
            }
        }
        at += self.all_batches(job.from(at));
        // If a batch has failed, the smaller steps get closer to the fault.
        self.finish(job, at).err().unwrap_or(0)
    }

    /// Decodes whole batches until one fails, and returns the groups done.
    #[inline(always)]
    fn all_batches(self, mut job: Decoding<BITS>) -> usize {
        // Longer ones share more of the check, as far as the registers go.
        let at = if REGULAR && L::WIDTH > LANE { self.batches::<6>(job.from(0)) } else { 0 };
        at + self.batches::<BATCH>(job.from(at))
    }

    #[inline(always)]
    fn batches<const STEPS: usize>(self, mut job: Decoding<BITS>) -> usize {
        let symbols = job.symbols();
        while job.symbols() >= STEPS * L::WIDTH {
            match self.steps::<STEPS>(job) {
                Ok(rest) => job = rest,
                Err(left) => return groups_in::<BITS>(symbols - left),
            }
        }
        groups_in::<BITS>(symbols - job.symbols())
    }

    /// Decodes from group `at` to the end. The job has more than a lane of symbols, and in Base16
    /// two steps.
    #[inline(always)]
    fn finish(self, mut job: Decoding<BITS>, at: usize) -> Outcome {
        if BITS == 4 {
            return self.whole_groups(job, at);
        }
        let mut rest = job.from(at);
        while rest.symbols() > 2 * L::WIDTH {
            rest = self.steps::<2>(rest)?;
        }
        if rest.symbols() > L::WIDTH {
            rest = self.steps::<1>(rest)?;
        }
        let left = rest.symbols();
        if self.last_step(job) { Ok(()) } else { Err(left) }
    }

    /// Decodes Base16 that fills one step or two.
    #[inline(always)]
    fn both_ends(self, mut job: Decoding<BITS>) -> Outcome {
        let lanes = self.lanes;
        let front = lanes.load(job.clamped(0, Self::STEP).into_slices().0);
        let back = lanes.load(job.clamped(usize::MAX, Self::STEP).into_slices().0);
        let [front, back] = self.checked([front, back]).ok_or(job.symbols())?;
        if L::WIDTH > LANE {
            // Joined as one, each step's bytes make a lane.
            let mut both = [Slot::new(0); 2 * LANE];
            lanes.join::<BITS, 2>([front, back], &mut both);
            // In this order, a load of the front that follows at once is served by one store.
            job.clamped(usize::MAX, Self::STEP).into_slices().1.copy_from_slice(&both[LANE..]);
            job.clamped(0, Self::STEP).into_slices().1.copy_from_slice(&both[..LANE]);
        } else {
            lanes.join::<BITS, 1>([front], job.clamped(0, Self::STEP).into_slices().1);
            lanes.join::<BITS, 1>([back], job.clamped(usize::MAX, Self::STEP).into_slices().1);
        }
        Ok(())
    }

    /// Base16 has no partial group, so plain steps can finish it.
    #[inline(always)]
    fn whole_groups(self, mut job: Decoding<BITS>, mut at: usize) -> Outcome {
        loop {
            let left = job.symbols().saturating_sub(at * Radix::of(BITS).group_symbols());
            self.steps::<2>(job.clamped(at, 2 * Self::STEP)).map_err(|_| left)?;
            at += 2 * Self::STEP;
            if at >= job.whole_groups() {
                return Ok(());
            }
        }
    }

    /// Decodes the last lane of groups, of which the last may be partial, and the lane before.
    #[inline(always)]
    pub(super) fn last_step(self, mut job: Decoding<BITS>) -> bool {
        let (lanes, lane) = (self.lanes, self.lanes.single());
        let (symbols, bytes) = short::last_lane::<BITS>(job.symbols());
        // Earlier symbols come round to fill the last group. They reach only bits that are dropped.
        let last = lane.row(job.slices().0.last_chunk().unwrap());
        let last = short::rotate_down(lane, last, LANE - symbols);
        let first = lane.load(job.lane_before_last().0);

        let Some([values]) = self.checked([lanes.of_lanes(first, last)]) else { return false };
        let [first, last] = lanes.to_lanes(lanes.pack::<BITS>(values));

        if L::WIDTH > LANE {
            short::store(lane, first, job.lane_before_last().1);
        }
        short::store(lane, last, job.last_output(bytes));
        true
    }

    /// Decodes at most a lane of symbols.
    #[inline(always)]
    fn tiny(self, job: Decoding<BITS>) -> Outcome {
        let (lane, (text, bytes)) = (self.lanes.single(), job.into_slices());
        // Looking up comes first, so that what fills the lane is a value, and need not be a symbol.
        let values = lane.values::<BITS, REGULAR>(self.tables, short::load_ends(lane, text));
        let values = short::close_up(lane, values, text.len());
        if !lane.all_fit::<BITS>(values) {
            return Err(text.len());
        }
        short::store(lane, lane.pack::<BITS>(values), bytes);
        Ok(())
    }

    /// Decodes the first `STEPS` steps of `job`, and returns the rest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn steps<const STEPS: usize>(
        self,
        mut job: Decoding<BITS>,
    ) -> Outcome<Decoding<BITS>> {
        let left = job.symbols();
        let (text, bytes) = job.groups(0, STEPS * Self::STEP).unwrap();
        let values = self.checked(self.lanes.load_text::<BITS, STEPS>(text)).ok_or(left)?;
        self.lanes.join::<BITS, STEPS>(values, bytes);
        Ok(job.skip(STEPS * Self::STEP))
    }

    /// The values of `text`, if it holds only symbols.
    #[inline(always)]
    pub(super) fn checked<const STEPS: usize>(
        self,
        mut text: [L::Vector; STEPS],
    ) -> Option<[L::Vector; STEPS]> {
        let mut all = self.lanes.splat(0);
        for vector in &mut text {
            *vector = self.lanes.values::<BITS, REGULAR>(self.tables, *vector);
            all = self.lanes.or(all, *vector);
        }
        if self.lanes.all_fit::<BITS>(all) {
            return Some(text);
        }
        cold_path();
        None
    }

    #[inline(always)]
    pub(super) fn single(self) -> Decode<'t, L::Single, BITS, REGULAR> {
        Decode { lanes: self.lanes.single(), tables: self.tables }
    }
}

impl<L: Lanes, const BITS: usize, const REGULAR: bool> Join<L> for Decode<'_, L, BITS, REGULAR> {
    const BITS: usize = BITS;

    #[inline(always)]
    fn join<const STEPS: usize>(self, text: [L::Vector; STEPS], bytes: &mut [Slot]) -> bool {
        let Some(values) = self.checked(self.lanes.deal::<BITS, STEPS>(text)) else { return false };
        self.lanes.join::<BITS, STEPS>(values, bytes);
        true
    }

    #[inline(always)]
    fn leading_symbols(self, text: L::Vector) -> usize {
        self.lanes.leading_fits::<BITS>(self.lanes.values::<BITS, REGULAR>(self.tables, text))
    }

    #[inline(always)]
    fn skips(self, byte: u8) -> bool {
        self.tables.alphabet.is_skipped::<false>(byte)
    }
}
