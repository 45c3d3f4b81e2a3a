//! The three ways of encoding rows.

use alloc::string::String;
use core::mem::take;

use super::chunk::{Joined, measure};
use super::driver::Direction;
use super::error::ColumnError;
use super::layout::{ByteColumn, Layout};
use super::output::Growable;
use crate::alphabet::Radix;
use crate::buffer::Text;
use crate::compat::cold_path;
use crate::encode;
use crate::format::Format;
use crate::kernel::rows::{MAX_ROW, Rows, Writing};

pub(crate) struct Encoding<'a> {
    format: &'a Format,
    column: ByteColumn<'a>,
    /// The most output that the offsets can count.
    max_len: usize,
    /// The estimate for the whole column, if the output had no room, until a row has text to write.
    first_room: usize,
}

impl Direction for Encoding<'_> {
    type Out = String;

    #[inline(always)]
    fn radix(&self) -> Radix {
        self.format.radix()
    }

    #[inline(always)]
    fn scale(radix: Radix, len: usize) -> usize {
        radix.symbols_for(len)
    }

    #[inline(always)]
    fn check_len(&mut self, out: &String) -> Result<(), ColumnError> {
        let estimate = self.estimate(0, out)?;
        // Spare room may prove to be enough.
        self.first_room = if out.room() == 0 { estimate } else { 0 };
        Ok(())
    }

    #[inline(always)]
    fn joined(&mut self, Joined { bytes, lens }: Joined, out: &mut String) -> bool {
        if !bytes.is_empty() {
            self.take_first_room(out);
        }
        let (format, radix) = (self.format, self.format.radix());
        let are_whole_groups = lens % radix.group_bytes() == 0;
        let fits = radix.symbols_for(bytes.len()) <= out.room();
        let may_join = encode::is_bare(format) && are_whole_groups && fits;
        if may_join {
            Text::extend_string(out, |out| format.kernels.encode::<false>(bytes, false, out));
        }
        may_join
    }

    #[inline(always)]
    fn in_blocks(&self, rows: Rows, out: &mut String) -> usize {
        let (format, radix) = (self.format, self.format.radix());
        if format.settings.final_ending.is_some() {
            return 0;
        }
        let one_line = format.settings.wrap.map_or(MAX_ROW, |wrap| wrap.width.get().min(MAX_ROW));
        let writing = Writing {
            max_len: radix.bytes_in(radix.whole_symbols(one_line)),
            pads: encode::pads(format),
            has_prefix: encode::prefix(format).len() > 0,
        };
        Text::extend_string(
            out,
            #[inline(always)]
            |out| format.kernels.encode_rows(&writing, rows, out),
        )
    }

    #[inline(always)]
    fn alone(&mut self, index: usize, row: &[u8], out: &mut String) -> Result<(), ColumnError> {
        while Text::extend_string(out, encode::text_of::<false>(self.format, row)).is_err() {
            cold_path();
            self.make_room(index, encode::capacity(self.format, row.len()), out)?;
        }
        Ok(())
    }
}

impl<'a> Encoding<'a> {
    #[inline(always)]
    pub(crate) fn new(format: &'a Format, column: ByteColumn<'a>, max_len: usize) -> Self {
        Self { format, column, max_len, first_room: 0 }
    }

    /// A refusal is left for [`make_room`](Self::make_room) to deal with.
    #[inline]
    fn take_first_room(&mut self, out: &mut String) {
        _ = out.grow(take(&mut self.first_room));
    }

    /// Makes room for the text of the rows from `first` on, of which the first has `len` bytes.
    #[inline]
    #[cold]
    fn make_room(&mut self, first: usize, len: usize, out: &mut String) -> Result<(), ColumnError> {
        self.take_first_room(out);
        // Offsets that fall in a later chunk can make the estimate too low for this row.
        if out.room() < len && out.grow(self.estimate(first, out)?.max(len)).is_err() {
            out.grow(self.exact_len(first, out)?)?;
        }
        Ok(())
    }

    /// At least the length of the text for the rows from `first` on. It fails unless offsets can
    /// count that text.
    #[inline]
    fn estimate(&self, first: usize, out: &String) -> Result<usize, ColumnError> {
        // Measuring short rows takes longer than encoding them. With it, a call takes 1.6 to 3.5
        // times the instructions.
        let size = self.column.size_from(first).ok().filter(|_| self.one_width().is_none());
        match size.map(|size| self.bound(size, self.column.rows - first)) {
            Some(bound) if out.check_len(bound, self.max_len).is_ok() => Ok(bound),
            _ => self.exact_len(first, out),
        }
    }

    /// The most text that `size` bytes in `rows` rows can give. Each row is at worst filled up to a
    /// whole group, and has its own prefix and final ending. Cutting a text into rows adds no
    /// separator.
    #[inline]
    fn bound(&self, size: usize, rows: usize) -> usize {
        let (format, for_each_row) = (self.format, |len| rows.saturating_mul(len));
        let ending = format.settings.final_ending.map_or(0, |ending| ending.as_ascii().len());
        let filled = size.saturating_add(for_each_row(format.radix().group_bytes() - 1));
        let around = for_each_row(encode::prefix(format).len() + ending);
        encode::capacity(format, filled).saturating_add(around)
    }

    /// The length of the text for the rows from `first` on. It fails unless offsets can count that
    /// text.
    #[inline]
    fn exact_len(&self, first: usize, out: &String) -> Result<usize, ColumnError> {
        let len_of = |bytes| encode::capacity(self.format, bytes);
        let len = match self.one_width() {
            // With a width of 0, there may be more rows than a loop could count.
            Some(width) => len_of(width).saturating_mul(self.column.rows - first),
            None => measure(&self.column, first, self.max_len, |row| Some(len_of(row.len())))?,
        };
        out.check_len(len, self.max_len).map(|()| len)
    }

    /// The length of every row, if the layout fixes it and no row can be null.
    #[inline]
    fn one_width(&self) -> Option<usize> {
        match (self.column.layout, self.column.validity) {
            (Layout::Fixed { width, .. }, None) => Some(width),
            _ => None,
        }
    }
}
