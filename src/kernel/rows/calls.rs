//! The safe calls into the loops over rows.
//!
//! A codec does not point to these loops, or every program would link them. Each call picks a table
//! by the codec's kind, and for a `const` codec that choice is made at compile time.

use super::{Rows, RowsAndWritten, Rules, Writing};
use crate::alphabet::Radix;
use crate::buffer::{Bytes, Output, Slot, Text};
use crate::kernel::common::tables::Tables;
use crate::kernel::function_tables::FunctionTables;
use crate::kernel::selection::{Kernels, by_kind};

impl Kernels {
    /// Appends the text of as many rows as the loop takes, notes their ends, and returns their
    /// number.
    #[inline(always)]
    pub(crate) fn encode_rows(&self, writing: &Writing, rows: Rows, out: &mut Text) -> usize {
        let each = by_kind!(self.radix(), self.kind.has_range_lut =>
            &FunctionTables::<BITS, FAST_LUT>::ENCODE_ROWS);
        let Some(encode) = each[self.choice.index()] else { return 0 };
        // SAFETY: the CPU runs the function, and the slots that it counts hold ASCII.
        unsafe { self.run(encode, writing, rows, out) }
    }

    /// The same, for decoding.
    #[inline(always)]
    pub(crate) fn decode_rows<R: Rules>(&self, rules: &R, rows: Rows, out: &mut Bytes) -> usize {
        let each = by_kind!(self.radix(), self.kind.has_value_lut =>
            &FunctionTables::<BITS, FAST_LUT, R>::DECODE_ROWS);
        let Some(decode) = each[self.choice.index()] else { return 0 };
        // SAFETY: the CPU runs the function, which writes the slots that it counts.
        unsafe { self.run(decode, rules, rows, out) }
    }

    /// # Safety
    ///
    /// The CPU must run `function`, which must write the slots that it counts, with ASCII if
    /// `ASCII`.
    #[inline(always)]
    unsafe fn run<Options, const ASCII: bool>(
        &self,
        function: unsafe fn(&Tables, &Options, Rows, &mut [Slot]) -> RowsAndWritten,
        options: &Options,
        rows: Rows,
        out: &mut Output<ASCII>,
    ) -> usize {
        // SAFETY: the caller promises it, and no kernel stores an uninitialised value.
        unsafe {
            let (done, written) = function(&self.tables, options, rows, out.spare());
            out.advance(written);
            done
        }
    }
}
