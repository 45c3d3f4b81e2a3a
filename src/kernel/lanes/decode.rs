//! Decoding at any length. Steps overlap as they do in [`encode`](super::encode), and each is
//! checked before it is stored.

#![forbid(unsafe_code)]

use core::hint::{cold_path, select_unpredictable};

use super::{BATCH, LANE, Lane, Lanes, Lookup, Vectors, bytes_of, load_in_order, short};
use crate::buffer::Slot;
use crate::kernel::contract::Lines;
use crate::kernel::job::{Decoding, groups_in};
use crate::kernel::lines::{self, Block};
use crate::kernel::tables::{RFC_BASE64, Tables};
use crate::kernel::{scalar, sparse};
use crate::radix::Radix;

/// The symbols from which batches repay their set-up.
pub(in crate::kernel) const LONG: usize = 256;

/// The kernel for one backend and one kind of alphabet.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Decode<'t, L, const BITS: usize, const REGULAR: bool> {
    pub(in crate::kernel) lanes: L,
    pub(in crate::kernel) tables: &'t Tables,
}

/// On a fault, the number of symbols that are not done.
type Outcome<T = ()> = Result<T, usize>;

impl<'t, L: Lanes, const BITS: usize, const REGULAR: bool> Decode<'t, L, BITS, REGULAR> {
    /// The groups in a step.
    const STEP: usize = groups_in::<BITS>(L::WIDTH);

    #[inline(always)]
    pub(in crate::kernel) fn short(self, job: Decoding<BITS>) -> usize {
        if job.symbols() <= LANE {
            cold_path();
            return self.tiny(job).err().unwrap_or(0);
        }
        self.finish(job, 0).err().unwrap_or(0)
    }

    /// Decodes most of `job`, or stops before a fault, and returns the rest.
    #[inline(always)]
    pub(in crate::kernel) fn huge(self, job: Decoding<BITS>) -> Decoding<BITS> {
        self.lanes.most_of_huge(
            job,
            #[inline(always)]
            |batch| self.steps::<BATCH>(batch).is_ok(),
        )
    }

    /// Needs at least [`LONG`] symbols.
    #[inline(always)]
    pub(in crate::kernel) fn long(self, mut job: Decoding<BITS>) -> usize {
        let mut at = 0;
        if BITS == 6 && !REGULAR && self.tables.reads_both_rfc_base64 {
            // Text seldom mixes the two, and each alone is regular.
            for tables in &RFC_BASE64 {
                at += Decode::<L, BITS, true> { lanes: self.lanes, tables }.batches(job.from(at));
            }
        }
        at += self.batches(job.from(at));
        // If a batch has failed, the smaller steps get closer to the fault.
        self.finish(job, at).err().unwrap_or(0)
    }

    /// Decodes whole batches until one fails, and returns the groups done.
    #[inline(always)]
    fn batches(self, mut job: Decoding<BITS>) -> usize {
        let symbols = job.symbols();
        while job.symbols() >= BATCH * L::WIDTH {
            match self.steps::<BATCH>(job) {
                Ok(rest) => job = rest,
                Err(left) => return groups_in::<BITS>(symbols - left),
            }
        }
        groups_in::<BITS>(symbols - job.symbols())
    }

    #[inline(always)]
    pub(in crate::kernel) fn lines(self, lines: &Lines, text: &[u8], bytes: &mut [Slot]) -> usize {
        lines::decode::<BITS>(
            (lines, L::WIDTH / LANE),
            text,
            bytes,
            #[inline(always)]
            |block| self.line_per_lane(block).is_ok(),
        )
    }

    #[inline(always)]
    pub(in crate::kernel) fn sparse(self, text: &[u8], bytes: &mut [Slot]) -> (usize, usize) {
        sparse::decode::<BITS>(
            self.tables,
            text,
            bytes,
            #[inline(always)]
            |block| self.line(block, None).is_ok(),
            #[inline(always)]
            |block| {
                // Every step is looked at, so that no branch depends on where the byte is.
                let mut symbols = 0;
                for step in block.rchunks_exact(L::WIDTH) {
                    let fits = self.leading_symbols(step);
                    symbols = fits + select_unpredictable(fits == L::WIDTH, symbols, 0);
                }
                symbols
            },
        )
    }

    #[inline(always)]
    pub(in crate::kernel) fn scan(self, text: &[u8]) -> usize {
        if text.len() < LANE {
            return scalar::scan(self.tables, text);
        } else if text.len() < L::WIDTH {
            return self.single().scan_steps(text, 0);
        }
        let mut rest = text;
        // In short text, batches would mostly overshoot what is looked for.
        while text.len() > LONG
            && let Some((batch, after)) = rest.split_at_checked(BATCH * L::WIDTH)
            && self.checked::<BATCH>(load_in_order(self.lanes, batch)).is_some()
        {
            rest = after;
        }
        self.scan_steps(text, text.len() - rest.len())
    }

    /// Scans from `at` on, in text of at least a step.
    #[inline(always)]
    fn scan_steps(self, text: &[u8], mut at: usize) -> usize {
        let last = text.len().strict_sub(L::WIDTH);
        loop {
            at = at.min(last);
            let symbols = self.leading_symbols(&text[at..]);
            if symbols < L::WIDTH || at == last {
                return at + symbols;
            }
            at += L::WIDTH;
        }
    }

    #[inline(always)]
    fn leading_symbols(self, step: &[u8]) -> usize {
        let values = self.lanes.values::<BITS, REGULAR>(self.tables, self.lanes.load(step));
        self.lanes.leading_fits::<BITS>(values)
    }

    /// Decodes as many lines as a vector has lanes. If whole steps leave at most a lane of each,
    /// those share a vector, which is checked first so that nothing is stored past a fault.
    #[inline(always)]
    fn line_per_lane(self, mut block: Block<BITS, false>) -> Outcome {
        let (lanes, lane, last_line) = (self.lanes, self.lanes.single(), L::WIDTH / LANE - 1);
        let (width, left_over) = (block.width, block.width % L::WIDTH);
        let mut ends = None;
        if (1..=LANE).contains(&left_over) {
            let first = lane.load(&block.input[width - LANE..]);
            let last = lane.load(&block.input[last_line * block.stride + width - LANE..]);
            let [values] = self.checked([lanes.of_lanes(first, last)]).ok_or(width)?;
            ends = Some(lanes.to_lanes(lanes.pack::<BITS>(values)));
        }
        self.line(block.line(0), ends.map(|[first, _]| first))?;
        if last_line > 0 {
            self.line(block.line(last_line), ends.map(|[_, last]| last))?;
        }
        Ok(())
    }

    /// Decodes a line, whose last lane may be given, packed.
    #[inline(always)]
    fn line(self, mut line: Decoding<BITS>, end: Option<Lane<L>>) -> Outcome {
        let mut rest = line.from(0);
        while rest.symbols() >= BATCH * L::WIDTH {
            rest = self.steps::<BATCH>(rest)?;
        }
        if rest.symbols() >= 2 * L::WIDTH {
            rest = self.steps::<2>(rest)?;
        }
        if rest.symbols() >= L::WIDTH {
            rest = self.steps::<1>(rest)?;
        }
        match (end, rest.symbols(), line.whole_groups()) {
            (Some(end), ..) => {
                short::store(self.lanes.single(), end, line.last_output(bytes_of::<BITS>(LANE)))
            }
            (None, 0, _) => {}
            (None, _, whole) => drop(self.steps::<1>(line.clamped(whole, Self::STEP))?),
        }
        Ok(())
    }

    /// Decodes from group `at` to the end of a job of more than a lane of symbols.
    #[inline(always)]
    fn finish(self, mut job: Decoding<BITS>, at: usize) -> Outcome {
        // Base16 has no partial group, so plain steps can finish it.
        if BITS == 4 && job.whole_groups() > 2 * Self::STEP {
            cold_path();
            return self.cover::<2>(job, at);
        } else if BITS == 4 && job.whole_groups() < Self::STEP {
            cold_path();
            return self.single().both_ends(job);
        } else if BITS == 4 {
            return self.both_ends(job);
        }
        let mut rest = job.from(at);
        while rest.symbols() > L::WIDTH {
            rest = self.steps::<1>(rest)?;
        }
        let left = rest.symbols();
        if self.last_step(job) { Ok(()) } else { Err(left) }
    }

    /// Decodes whole groups that fill one step or two.
    #[inline(always)]
    fn both_ends(self, mut job: Decoding<BITS>) -> Outcome {
        let lanes = self.lanes;
        let front = lanes.load(job.clamped(0, Self::STEP).into_slices().0);
        let back = lanes.load(job.clamped(usize::MAX, Self::STEP).into_slices().0);
        let [front, back] = self.checked([front, back]).ok_or(job.symbols())?;
        lanes.join::<BITS, 1>([front], job.clamped(0, Self::STEP).into_slices().1);
        lanes.join::<BITS, 1>([back], job.clamped(usize::MAX, Self::STEP).into_slices().1);
        Ok(())
    }

    /// Decodes the whole groups from `at` on, in a job of at least `STEPS` steps.
    #[inline(always)]
    fn cover<const STEPS: usize>(self, mut job: Decoding<BITS>, mut at: usize) -> Outcome {
        loop {
            let left = job.symbols().saturating_sub(at * Radix::of(BITS).group_symbols());
            self.steps::<STEPS>(job.clamped(at, STEPS * Self::STEP)).map_err(|_| left)?;
            at += STEPS * Self::STEP;
            if at >= job.whole_groups() {
                return Ok(());
            }
        }
    }

    /// Decodes the last lane of groups, of which the last may be partial, and the lane before.
    #[inline(always)]
    fn last_step(self, mut job: Decoding<BITS>) -> bool {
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
    #[inline(always)]
    fn steps<const STEPS: usize>(self, mut job: Decoding<BITS>) -> Outcome<Decoding<BITS>> {
        let left = job.symbols();
        let (text, bytes) = job.groups(0, STEPS * Self::STEP).unwrap();
        let values = self.checked(self.lanes.load_text::<BITS, STEPS>(text)).ok_or(left)?;
        self.lanes.join::<BITS, STEPS>(values, bytes);
        Ok(job.skip(STEPS * Self::STEP))
    }

    /// The values of `text`, if it holds only symbols.
    #[inline(always)]
    fn checked<const STEPS: usize>(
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
    fn single(self) -> Decode<'t, L::Single, BITS, REGULAR> {
        Decode { lanes: self.lanes.single(), tables: self.tables }
    }
}
