//! Finds the first byte that is no symbol.

#![forbid(unsafe_code)]

use super::decode::{Decode, LONG};
use super::{BATCH, LANE, Lanes, load_in_order, short};

impl<L: Lanes, const BITS: usize, const REGULAR: bool> Decode<'_, L, BITS, REGULAR> {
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

    #[inline(always)]
    fn leading_symbols(self, step: L::Vector) -> usize {
        let values = self.lanes.values::<BITS, REGULAR>(self.tables, step);
        self.lanes.leading_fits::<BITS>(values)
    }
}
