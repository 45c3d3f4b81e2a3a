//! Decodes text with skipped bytes where it lies: regular lines, and sparse text.

#![forbid(unsafe_code)]

use core::hint::select_unpredictable;

use super::decode::{Decode, Outcome};
use super::{BATCH, LANE, Lane, Lanes, Vectors, bytes_of, short};
use crate::buffer::Slot;
use crate::kernel::contract::{Lines, ReadAndWritten};
use crate::kernel::job::Decoding;
use crate::kernel::lines::{self, Block};
use crate::kernel::sparse;

impl<L: Lanes, const BITS: usize, const REGULAR: bool> Decode<'_, L, BITS, REGULAR> {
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
    pub(in crate::kernel) fn sparse(self, text: &[u8], bytes: &mut [Slot]) -> ReadAndWritten {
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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
            (None, _, whole) => _ = self.steps::<1>(line.clamped(whole, Self::STEP))?,
        }
        Ok(())
    }
}
