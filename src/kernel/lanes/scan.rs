//! Finds the first byte that is no symbol.

#![forbid(unsafe_code)]

use super::decode::{Decode, LONG};
use super::{BATCH, LANE, Lanes, load_in_order};
use crate::kernel::scalar;

impl<L: Lanes, const BITS: usize, const REGULAR: bool> Decode<'_, L, BITS, REGULAR> {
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
    pub(super) fn leading_symbols(self, step: &[u8]) -> usize {
        let values = self.lanes.values::<BITS, REGULAR>(self.tables, self.lanes.load(step));
        self.lanes.leading_fits::<BITS>(values)
    }
}
