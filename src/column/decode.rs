//! The three ways of decoding rows.

use alloc::vec::Vec;

use super::chunk::{Joined, measure};
use super::driver::Direction;
use super::error::{Cause, ColumnError};
use super::layout::ByteColumn;
use super::output::Growable;
use crate::alphabet::Radix;
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::decode::{self, RowRules};
use crate::error::DecodeError;
use crate::format::Format;
use crate::kernel::rows::Rows;
use crate::modes::HexPrefix;

pub(crate) struct Decoding<'a, F> {
    pub(crate) format: &'a Format,
    pub(crate) column: ByteColumn<'a>,
    /// The most output that the offsets can count.
    pub(crate) max_len: usize,
    /// Gets each bad row. Without it, the first bad row ends the call.
    pub(crate) on_error: Option<F>,
}

impl<F: FnMut(usize, DecodeError)> Decoding<'_, F> {
    #[inline(always)]
    fn refuse(&mut self, row: usize, error: DecodeError) -> Result<(), ColumnError> {
        let Some(on_error) = &mut self.on_error else {
            return Err(ColumnError(Cause::Data { row, error }));
        };
        on_error(row, error);
        Ok(())
    }

    /// Makes room for the bytes of the rows from `first` on, of which the first has `len`.
    #[inline]
    fn make_room(&self, first: usize, len: usize, out: &mut Vec<u8>) -> Result<(), ColumnError> {
        let (format, rows) = (self.format, self.column.rows - first);
        let mut grow = |len| out.check_len(len, self.max_len).and_then(|()| out.grow(len));
        let limit = format.settings.allowance(0).saturating_mul(rows);
        let bound = self.column.size_from(first).map(|size| format.radix().bytes_in(size));
        // Offsets that fall in a later chunk can make the bound too low for this row.
        if bound.is_ok_and(|bound| grow(bound.min(limit).max(len)).is_ok()) {
            return Ok(());
        }
        let of_bad_row = self.on_error.is_some().then_some(0);
        let len_of = |row: &[u8]| decode::validate::<false>(format, row).ok().or(of_bad_row);
        grow(measure(&self.column, first, self.max_len, len_of)?)
    }
}

impl<F: FnMut(usize, DecodeError)> Direction for Decoding<'_, F> {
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
    fn joined(&mut self, Joined { bytes: text, lens }: Joined, out: &mut Vec<u8>) -> bool {
        let (format, radix, start) = (self.format, self.format.radix(), out.len());
        let is_done = radix.odd_symbols(lens) == 0
            && radix.bytes_in(lens) <= format.settings.allowance(0)
            && format.settings.prefix != Some(HexPrefix::Required)
            && radix.bytes_in(text.len()) <= out.room()
            && Bytes::extend(out, |out| format.kernels.decode::<false>(text, out)) == text.len();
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
    fn alone(&mut self, index: usize, row: &[u8], out: &mut Vec<u8>) -> Result<(), ColumnError> {
        let start = out.len();
        // A row that may not fit is checked first. So bad text grows nothing, and is refused once.
        if decode::max_len(self.format, row.len()) > out.room() {
            cold_path();
            match decode::validate::<false>(self.format, row) {
                Ok(len) if len > out.room() => self.make_room(index, len, out)?,
                Ok(_) => {}
                Err(error) => return self.refuse(index, error),
            }
        }
        let result = Bytes::extend(out, decode::bytes_of::<false>(self.format, row));
        result.or_else(|error| {
            out.truncate(start);
            self.refuse(index, error)
        })
    }
}
