//! Finds the first byte that is no symbol, and decodes up to it.

#![forbid(unsafe_code)]

use super::decode::{Decode, LONG};
use super::{BATCH, LANE, Lanes, load_in_order, short};
use crate::alphabet::Radix;
use crate::compat::cold_path;
use crate::kernel::common::job::{Decoding, groups_in};
use crate::kernel::common::lines::Join;
use crate::kernel::contract::LONG_RUN;

/// The symbols after which a run goes on in batches, though the last of those is wasted.
const BATCHED_RUN: usize = 448;

impl<L: Lanes, const BITS: usize, const REGULAR: bool> Decode<'_, L, BITS, REGULAR> {
    /// `decode_run` of the contract, given the entries `decode` and `scan`.
    #[inline(always)]
    pub(in crate::kernel) fn run(
        self,
        mut job: Decoding<BITS>,
        decode: impl Fn(Decoding<BITS>) -> usize,
        scan: impl Fn(&[u8]) -> usize,
    ) -> usize {
        let mut at = 0;
        let symbols = loop {
            if at == groups_in::<BITS>(BATCHED_RUN) {
                at += self.batches::<BATCH>(job.from(at).first_at_most(LONG_RUN));
                if at == groups_in::<BITS>(BATCHED_RUN + LONG_RUN) {
                    cold_path();
                    let left = decode(job.from(at));
                    at = groups_in::<BITS>(job.symbols() - left);
                }
            }
            let done = at * Radix::of(BITS).group_symbols();
            let Some((text, bytes)) = job.groups(at, Self::STEP) else {
                cold_path();
                break done + scan(job.from(at).into_slices().0);
            };
            let values = self.lanes.values::<BITS, REGULAR>(self.tables, self.lanes.load(text));
            if !self.lanes.all_fit::<BITS>(values) {
                break done + self.lanes.leading_fits::<BITS>(values);
            }
            self.lanes.join::<BITS, 1>([values], bytes);
            at += Self::STEP;
        };
        // The last step overlaps those that are done.
        let mut job = job.first_at_most(symbols);
        if BITS > 4 && symbols > LANE {
            self.last_step(job);
        } else {
            decode(job.from(at.saturating_sub(Self::STEP)));
        }
        symbols
    }

    #[inline(always)]
    pub(in crate::kernel) fn scan(self, text: &[u8]) -> usize {
        if text.len() < LANE {
            // The zeros after the text are no symbols.
            return self.single().leading_symbols(short::load(self.lanes.single(), text));
        } else if text.len() < L::WIDTH {
            return self.single().scan_steps(text, 0);
        }
        let mut rest = text;
        // In short text, batches would mostly overshoot what is looked for.
        while text.len() > LONG
            && rest.len() >= BATCH * L::WIDTH
            && self.checked::<BATCH>(load_in_order(self.lanes, rest)).is_some()
        {
            rest = &rest[BATCH * L::WIDTH..];
        }
        self.scan_steps(text, text.len() - rest.len())
    }

    /// Scans from `at` on, in text of at least a step.
    #[inline(always)]
    fn scan_steps(self, text: &[u8], mut at: usize) -> usize {
        let last = text.len().checked_sub(L::WIDTH).unwrap();
        loop {
            at = at.min(last);
            let symbols = self.leading_symbols(self.lanes.load(&text[at..]));
            if symbols < L::WIDTH || at == last {
                return at + symbols;
            }
            at += L::WIDTH;
        }
    }
}
