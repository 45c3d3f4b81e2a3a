//! A few hundred rows of a column, whose offsets have been checked.

use alloc::vec::Vec;
use core::ops::Range;

use super::error::{Cause, ColumnError};
use super::layout::{ByteColumn, Layout};
use super::offset::Offset;
use crate::alphabet::Radix;
use crate::kernel::rows::{CHUNK, Notes, Presence, Source, VIEW};

pub(super) struct Chunk<'c, 'a> {
    column: &'c ByteColumn<'a>,
    pub(super) rows: Range<usize>,
    /// Unless the rows are views, the OR of their lengths.
    lens: usize,
}

/// Rows that lie side by side, none of which is a null with bytes.
pub(crate) struct Joined<'a> {
    pub(super) bytes: &'a [u8],
    /// The length of each, or in hex, the OR of their lengths. No row is longer, and if it is even,
    /// all are.
    pub(super) lens: usize,
}

impl<'c, 'a> Chunk<'c, 'a> {
    /// The chunk that starts at row `first`, unless that is the column's end.
    #[inline]
    pub(super) fn at(
        column: &'c ByteColumn<'a>,
        first: usize,
    ) -> Result<Option<Self>, ColumnError> {
        let rows = first..first + CHUNK.min(column.rows - first);
        let lens = match column.layout {
            _ if rows.is_empty() => return Ok(None),
            Layout::Offsets { values, offsets } => offsets
                .check(&rows, values.len())
                .map_err(|row| ColumnError(Cause::Offsets { row }))?,
            Layout::Fixed { width, .. } => width,
            Layout::Views { .. } => 0,
        };
        Ok(Some(Self { column, rows, lens }))
    }

    #[inline(always)]
    pub(super) fn width(&self) -> Option<usize> {
        matches!(self.column.layout, Layout::Fixed { .. }).then_some(self.lens)
    }

    /// Rows of mixed lengths are all whole groups, with no padding, only in hex.
    #[inline]
    pub(super) fn joined(&self, radix: Radix) -> Option<Joined<'a>> {
        let (Range { start, end }, mut are_nulls_empty) = (self.rows.clone(), true);
        let bytes = match self.column.layout {
            Layout::Offsets { values, offsets } if radix == Radix::Base16 => {
                self.column.for_each_null(start..end, |at| {
                    are_nulls_empty &= offsets.get(start + at) == offsets.get(start + at + 1)
                });
                &values[offsets.get(start)..offsets.get(end)]
            }
            Layout::Fixed { values, width } => {
                self.column.for_each_null(start..end, |_| are_nulls_empty = false);
                &values[start * width..end * width]
            }
            _ => return None,
        };
        are_nulls_empty.then_some(Joined { bytes, lens: self.lens })
    }

    /// Appends where the results of joined rows end. The first starts at `start`, and `scale` gives
    /// the length of a result from that of whole groups.
    #[inline]
    pub(super) fn append_ends<O: Offset>(
        &self,
        start: usize,
        radix: Radix,
        scale: impl Fn(Radix, usize) -> usize,
        out: &mut Vec<O>,
    ) {
        if let Layout::Offsets { offsets, .. } = self.column.layout {
            // This is hex. In valid text, if one offset is odd then all are. So each can be scaled
            // by itself.
            let scale = |offset| scale(Radix::Base16, offset);
            let base = start.wrapping_sub(scale(offsets.get(self.rows.start)));
            offsets.append_ends(&self.rows, |end| base.wrapping_add(scale(end)), out);
        } else {
            let len = scale(radix, self.lens);
            out.extend((1..self.rows.len() + 1).map(|rows| O::of_len(start + rows * len)));
        }
    }

    /// Notes the rows' bounds and which are null, and returns where they are.
    #[inline]
    pub(super) fn read(&self, notes: &mut Notes) -> Source<'a> {
        let (first, count) = (self.rows.start, self.rows.len());
        let (bounds, presence) = (&mut notes.bounds[..=count], &mut notes.presence[..count]);
        presence.fill(Presence::Present);
        self.column.for_each_null(self.rows.clone(), |at| presence[at] = Presence::Null);
        match self.column.layout {
            Layout::Offsets { values, offsets } => {
                offsets.copy_to(first, bounds);
                Source::Adjacent(values)
            }
            Layout::Fixed { values, width } => {
                let mut next = first * width;
                bounds.fill_with(|| {
                    let bound = next;
                    next = next.wrapping_add(width);
                    bound
                });
                Source::Adjacent(values)
            }
            Layout::Views { views, buffers } => {
                Source::Views { views: &views[first * VIEW..], buffers }
            }
        }
    }
}

/// Row `at` of the chunk that starts at row `first`. Only a view is still unchecked by now.
#[inline(always)]
pub(super) fn checked_row<'a>(
    source: Source<'a>,
    notes: &Notes,
    first: usize,
    at: usize,
) -> Result<&'a [u8], ColumnError> {
    source.get(notes, at).ok_or(ColumnError(Cause::View { row: first + at }))
}

/// The sum of `len_of` over the rows from `first` on that are not null. It stops at a row that has
/// no length, and once the sum passes `most`.
#[inline]
pub(super) fn measure(
    column: &ByteColumn,
    mut first: usize,
    most: usize,
    len_of: impl Fn(&[u8]) -> Option<usize>,
) -> Result<usize, ColumnError> {
    let (mut notes, mut total) = (Notes::new(), 0_usize);
    while let Some(chunk) = Chunk::at(column, first)? {
        let source = chunk.read(&mut notes);
        for at in (0..chunk.rows.len()).filter(|&at| notes.presence[at] == Presence::Present) {
            match len_of(checked_row(source, &notes, first, at)?) {
                Some(len) if total <= most => total = total.saturating_add(len),
                _ => return Ok(total),
            }
        }
        first = chunk.rows.end;
    }
    Ok(total)
}
