//! The 3 ways of decoding rows.

use alloc::vec::Vec;

use super::chunk::Joined;
use super::driver::Direction;
use super::error::ColumnError;
use super::layout::ByteColumn;
use super::output::{Growable, check_len};
use crate::alphabet::Radix;
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::decode::{self, RowRules};
use crate::error::DecodeError;
use crate::format::Format;
use crate::kernel::rows::Rows;
use crate::modes::HexPrefix;

pub(crate) struct Decoding<'a, F> {
    format: &'a Format,
    column: ByteColumn<'a>,
    /// Gets a bad row, and says whether to go on.
    on_error: F,
    /// Whether the output has been given room for all the rows.
    has_estimated: bool,
}

impl<'a, F: FnMut(usize, DecodeError) -> Result<(), ColumnError>> Decoding<'a, F> {
    #[inline(always)]
    pub(crate) fn new(format: &'a Format, column: ByteColumn<'a>, on_error: F) -> Self {
        Self { format, column, on_error, has_estimated: false }
    }

    /// The most bytes that the rows from `first` on can give, unless they overlap.
    #[inline]
    fn estimate(&self, first: usize) -> usize {
        let (Ok(size) | Err(size)) = self.column.size_from(first);
        let limit = self.format.settings.allowance(0).saturating_mul(self.column.rows - first);
        self.format.radix().bytes_in(size).min(limit)
    }
}

impl<F: FnMut(usize, DecodeError) -> Result<(), ColumnError>> Direction for Decoding<'_, F> {
    type Out = Vec<u8>;

    #[inline(always)]
    fn radix(&self) -> Radix {
        self.format.radix()
    }

    #[inline(always)]
    fn scale(radix: Radix, len: usize) -> usize {
        // Only the plain division becomes a vector shift.
        if radix == Radix::Base16 { len / 2 } else { radix.bytes_in(len) }
    }

    /// A row of whole groups that is within the limit is valid if it is all symbols.
    #[inline(always)]
    fn joined(&self, Joined { bytes: text, lens }: Joined, out: &mut Vec<u8>) -> bool {
        let (format, radix, start) = (self.format, self.format.radix(), out.len());
        let is_done = radix.odd_symbols(lens) == 0
            && radix.bytes_in(lens) <= format.settings.allowance(0)
            && format.settings.prefix != Some(HexPrefix::Required)
            && radix.bytes_in(text.len()) <= out.room()
            && Bytes::extend(out, |out| format.kernels.decode::<false>(text, out)) == 0;
        if !is_done {
            out.truncate(start);
        }
        is_done
    }

    #[inline(always)]
    fn in_blocks(&self, rows: Rows, out: &mut Vec<u8>) -> usize {
        let rules = RowRules::of(self.format);
        Bytes::extend(
            out,
            #[inline(always)]
            |out| self.format.kernels.decode_rows(&rules, rows, out),
        )
    }

    #[inline(always)]
    fn alone(
        &mut self,
        index: usize,
        row: &[u8],
        out: &mut Vec<u8>,
        max_len: usize,
    ) -> Result<(), ColumnError> {
        let start = out.len();
        // A row that may not fit is checked first. So bad text grows nothing, and is refused once.
        if decode::max_len(self.format, row.len()) > out.room() {
            cold_path();
            let len = match decode::validate::<false>(self.format, row) {
                Ok(0) => return Ok(()),
                Ok(len) => len,
                Err(error) => return (self.on_error)(index, error),
            };
            check_len(out, len, max_len)?;
            if len > out.room() {
                // Views that overlap can pass the estimate many times over.
                let wanted = if self.has_estimated { start } else { self.estimate(index) };
                self.has_estimated = true;
                out.grow(len, wanted.min(max_len - start))?;
            }
        }
        let result = Bytes::extend(
            out,
            #[inline(always)]
            |out| decode::all::<false>(self.format, row, out),
        );
        result.or_else(|error| {
            out.truncate(start);
            (self.on_error)(index, error)
        })
    }
}
