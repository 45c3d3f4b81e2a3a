//! The 3 ways of encoding rows.

use alloc::string::String;

use super::chunk::{Chunk, Joined, checked_row};
use super::driver::Direction;
use super::error::ColumnError;
use super::layout::{ByteColumn, Layout};
use super::output::{Growable, check_len};
use crate::alphabet::Radix;
use crate::buffer::Text;
use crate::compat::cold_path;
use crate::encode;
use crate::format::Format;
use crate::kernel::rows::{MAX_ROW, Notes, Presence, Rows, Writing};

pub(crate) struct Encoding<'a> {
    pub(crate) format: &'a Format,
    pub(crate) column: ByteColumn<'a>,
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
    fn before_allocating(&self, out: &mut String, max_len: usize) -> Result<(), ColumnError> {
        // Spare room may prove to be enough, so then this only checks that offsets can count the
        // text.
        self.reserve(0, (out.room() == 0).then_some(0), out, max_len)
    }

    #[inline(always)]
    fn joined(&self, Joined { bytes, lens }: Joined, out: &mut String) -> bool {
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
    fn alone(
        &mut self,
        index: usize,
        row: &[u8],
        out: &mut String,
        max_len: usize,
    ) -> Result<(), ColumnError> {
        while Text::extend_string(
            out,
            #[inline(always)]
            |out| encode::all::<false>(self.format, row, out).is_err(),
        ) {
            cold_path();
            self.reserve(index, Some(encode::capacity(self.format, row.len())), out, max_len)?;
        }
        Ok(())
    }
}

impl Encoding<'_> {
    /// Fails unless offsets can count the text of the rows from `first` on. Given a `least`, it
    /// also makes room for that text, and for no less than that.
    #[inline]
    #[cold]
    fn reserve(
        &self,
        first: usize,
        least: Option<usize>,
        out: &mut String,
        max_len: usize,
    ) -> Result<(), ColumnError> {
        let (column, rows) = (&self.column, self.column.rows - first);
        let mut make_room = |len: usize| {
            check_len(out, len, max_len)?;
            least.map_or(Ok(()), |least| out.grow(len.max(least), 0))
        };
        if let (Layout::Fixed { width, .. }, None) = (column.layout, column.validity) {
            // With a width of 0, there may be more rows than a loop could count.
            return make_room(encode::capacity(self.format, width).saturating_mul(rows));
        }
        // Measuring short rows takes longer than encoding them. With it, a call takes 1.6 to 3.5
        // times the instructions.
        match column.size_from(first) {
            Ok(size) if make_room(self.bound(size, rows)).is_ok() => Ok(()),
            _ => make_room(self.measure(first)?),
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

    /// The exact length of the text for the rows from `first` on.
    #[inline]
    fn measure(&self, mut first: usize) -> Result<usize, ColumnError> {
        let (mut notes, mut total) = (Notes::new(), 0_usize);
        while let Some(chunk) = Chunk::at(&self.column, first)? {
            let source = chunk.read(&mut notes);
            for at in (0..chunk.rows.len()).filter(|&at| notes.presence[at] == Presence::Present) {
                let len = checked_row(source, &notes, first, at)?.len();
                total = total.saturating_add(encode::capacity(self.format, len));
            }
            first = chunk.rows.end;
        }
        Ok(total)
    }
}
