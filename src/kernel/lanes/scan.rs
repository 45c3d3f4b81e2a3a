//! Finds the first byte that is no symbol, and decodes up to it.

#![forbid(unsafe_code)]

use super::decode::Decode;
use super::{BATCH, LANE, Lanes, short};
use crate::compat::cold_path;
use crate::kernel::common::hot::Cut;
use crate::kernel::common::job::{Decoding, groups_in};
use crate::kernel::common::lines::Join;
use crate::kernel::contract::LONG_RUN;

impl<L: Lanes, const BITS: usize, const REGULAR: bool> Decode<'_, L, BITS, REGULAR> {
    /// `decode_run` of the contract, given the entries `decode` and `scan`.
    #[inline(always)]
    pub(in crate::kernel) fn run(
        self,
        mut job: Decoding<BITS>,
        decode: impl Fn(Decoding<BITS>) -> usize,
        scan: impl Fn(&[u8]) -> usize,
    ) -> usize {
        let (lanes, total) = (self.lanes, job.symbols());
        let mut rest = job.from(0);
        let symbols = loop {
            let done = total - rest.symbols();
            if done == LONG_RUN {
                cold_path();
                let done = rest.symbols() - decode(rest.from(0));
                rest = rest.skip(groups_in::<BITS>(done));
            }
            if rest.symbols() < 2 * L::WIDTH {
                cold_path();
                break total - rest.symbols() + scan(rest.slices().0);
            }
            let (text, bytes) = rest.part(0, 2 * Self::STEP).into_slices();
            let [front, back] = lanes.load_in_order(text);
            if !self.join([front, back], bytes) {
                let [front, back] = [self.leading_symbols(front), self.leading_symbols(back)];
                break total - rest.symbols() + front + if front == L::WIDTH { back } else { 0 };
            }
            rest = rest.skip(2 * Self::STEP);
        };
        // Less than two steps are left. These overlap what is done.
        let at = groups_in::<BITS>(total - rest.symbols());
        let mut job = job.first_at_most(symbols);
        if BITS == 4 || symbols <= LANE {
            decode(job.from(at.saturating_sub(Self::STEP)));
            return symbols;
        }
        if symbols > L::WIDTH {
            self.steps::<1>(job.clamped(at, Self::STEP));
        }
        self.last_step(job);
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
        let (mut rest, near) = (text, BATCH * L::WIDTH);
        // What is looked for is mostly near, as a line's end is, and batches would overshoot it.
        if text.len() > 2 * near {
            match self.scan_steps(text.part(0, near), 0) {
                symbols if symbols < near => return symbols,
                _ => rest = text.after(near),
            }
            while rest.len() >= BATCH * L::WIDTH {
                let Some(_) = self.checked::<BATCH>(self.lanes.load_in_order(rest)) else { break };
                rest = rest.after(BATCH * L::WIDTH);
            }
        }
        self.scan_steps(text, text.len() - rest.len())
    }

    /// Scans from `at` on, in text of at least a step.
    #[inline(always)]
    fn scan_steps(self, text: &[u8], mut at: usize) -> usize {
        let last = text.after(L::WIDTH).len();
        loop {
            at = at.min(last);
            let symbols = self.leading_symbols(self.lanes.load(text.after(at)));
            if symbols < L::WIDTH || at == last {
                return at + symbols;
            }
            at += L::WIDTH;
        }
    }
}
