//! Finds the first byte that is not a symbol, and decodes up to it.
//!
//! This serves text whose end is not known, such as a string inside JSON or a line before its
//! ending. Decoding two vectors at a time finds the end as a side effect, since the pair that holds
//! the end fails its check. The symbols of that pair are then counted, and decoded as the end of an
//! ordinary text.

#![forbid(unsafe_code)]

use super::decode::DecodeKernel;
use super::{BATCH, LANE, short};
use crate::compat::cold_path;
use crate::kernel::common::buffers::{DecodeBuffers, groups_in};
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::contract::LONG_RUN;
use crate::kernel::lines::BatchDecoder;
use crate::kernel::vector::Simd;

impl<S: Simd, const BITS: usize, const FAST_LUT: bool> DecodeKernel<'_, S, BITS, FAST_LUT> {
    /// `decode_run` of the contract, given the functions `decode` and `scan`.
    #[inline(always)]
    pub(crate) fn run(
        self,
        mut buffers: DecodeBuffers<BITS>,
        decode: impl Fn(DecodeBuffers<BITS>) -> usize,
        scan: impl Fn(&[u8]) -> usize,
    ) -> usize {
        let (simd, total) = (self.simd, buffers.symbols());
        let mut rest = buffers.from(0);
        let symbols = loop {
            let done = total - rest.symbols();
            if done == LONG_RUN {
                cold_path();
                let done = rest.symbols() - decode(rest.from(0));
                rest = rest.skip(groups_in::<BITS>(done));
            }
            if rest.symbols() < 2 * S::WIDTH {
                cold_path();
                break total - rest.symbols() + scan(rest.slices().0);
            }
            let (text, bytes) = rest.part(0, 2 * Self::STEP).into_slices();
            let [front, back] = simd.load_in_order(text);
            if !self.decode_batch([front, back], bytes) {
                let [front, back] = [self.leading_symbols(front), self.leading_symbols(back)];
                break total - rest.symbols() + front + if front == S::WIDTH { back } else { 0 };
            }
            rest = rest.skip(2 * Self::STEP);
        };
        // Less than two steps are left. These overlap what is done.
        let at = groups_in::<BITS>(total - rest.symbols());
        let mut buffers = buffers.first_at_most(symbols);
        if BITS == 4 || symbols <= LANE {
            decode(buffers.from(at.saturating_sub(Self::STEP)));
            return symbols;
        }
        if symbols > S::WIDTH {
            self.steps::<1>(buffers.clamped(at, Self::STEP));
        }
        self.last_step(buffers);
        symbols
    }

    /// `scan` of the contract.
    #[inline(always)]
    pub(crate) fn scan(self, text: &[u8]) -> usize {
        if text.len() < LANE {
            // The zeros after the text are no symbols.
            return self.v128().leading_symbols(short::load(self.simd.v128(), text));
        } else if text.len() < S::WIDTH {
            return self.v128().scan_steps(text, 0);
        }
        let (batch, mut rest) = (BATCH * S::WIDTH, text);
        // Shorter text is usually a line and its ending, which a batch would only go past.
        if text.len() > batch {
            while rest.len() > 2 * batch && self.all_symbols::<{ 2 * BATCH }>(rest) {
                rest = rest.after(2 * batch);
            }
            if rest.len() > batch && self.all_symbols::<BATCH>(rest) {
                rest = rest.after(batch);
            }
            if rest.len() <= batch && self.all_symbols::<BATCH>(text.after(text.len() - batch)) {
                return text.len();
            }
        }
        self.scan_steps(text, text.len() - rest.len())
    }

    /// Whether the first `STEPS` vectors of `text` hold only symbols.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    fn all_symbols<const STEPS: usize>(self, text: &[u8]) -> bool {
        self.simd.all_symbols::<BITS, FAST_LUT, STEPS>(self.tables, self.simd.load_in_order(text))
    }

    /// Scans from `at` on, in text of at least a step.
    #[inline(always)]
    fn scan_steps(self, text: &[u8], mut at: usize) -> usize {
        let last = text.after(S::WIDTH).len();
        loop {
            at = at.min(last);
            let symbols = self.leading_symbols(self.simd.load(text.after(at)));
            if symbols < S::WIDTH || at == last {
                return at + symbols;
            }
            at += S::WIDTH;
        }
    }
}
