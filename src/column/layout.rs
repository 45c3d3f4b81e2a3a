//! [`ByteColumn`], and what is true of a whole one.

use core::fmt;
use core::ops::Range;

use super::error::{Cause, ColumnError};
use super::offset::{ColumnOffset, Offsets};
use crate::compat::as_chunks;
use crate::kernel::rows::{MAX_ROW, VIEW, view_len};

/// Many byte strings side by side, in one of Apache Arrow's layouts.
///
/// It only borrows them. Making one checks nothing, and the calls that take one check everything.
/// [Columns](crate::manual::columns) has examples, and what to check if a column is untrusted.
#[derive(Clone, Copy)]
pub struct ByteColumn<'a> {
    pub(super) layout: Layout<'a>,
    pub(super) rows: usize,
    /// The bitmap, and the bit of row 0.
    pub(super) validity: Option<(&'a [u8], usize)>,
}

#[derive(Clone, Copy)]
pub(super) enum Layout<'a> {
    Offsets { values: &'a [u8], offsets: Offsets<'a> },
    Fixed { values: &'a [u8], width: usize },
    Views { views: &'a [u8], buffers: &'a [&'a [u8]] },
}

impl<'a> ByteColumn<'a> {
    /// Row `i` is `values[offsets[i]..offsets[i + 1]]`, as in Arrow's `Binary` and `Utf8`. The first
    /// offset need not be 0. No offsets means no rows.
    #[must_use]
    #[inline]
    pub fn from_offsets<O: ColumnOffset>(values: &'a [u8], offsets: &'a [O]) -> Self {
        let layout = Layout::Offsets { values, offsets: O::erase(offsets) };
        Self { layout, rows: offsets.len().saturating_sub(1), validity: None }
    }

    /// Row `i` is the `i`-th `width` bytes, as in Arrow's `FixedSizeBinary`. The width may be 0, and
    /// `values` may be longer than the rows.
    #[must_use]
    #[inline]
    pub fn from_fixed(values: &'a [u8], width: usize, rows: usize) -> Self {
        Self { layout: Layout::Fixed { values, width }, rows, validity: None }
    }

    /// Each row has a view of 16 bytes, at any alignment, as in Arrow's `BinaryView` and `Utf8View`.
    ///
    /// A view's length, buffer and start are native `u32`s at bytes 0, 8 and 12. A value of up to
    /// 12 bytes is in the view itself, from byte 4 on. The prefix and the padding are not checked.
    /// Rows may overlap, in any order.
    #[must_use]
    #[inline]
    pub fn from_views(views: &'a [u8], buffers: &'a [&'a [u8]]) -> Self {
        Self { layout: Layout::Views { views, buffers }, rows: views.len() / VIEW, validity: None }
    }

    /// Row `i` is null if bit `first_bit + i` of `bitmap` is 0, counting from the lowest bit of
    /// each byte. A null row gives an empty one, whatever its bytes or its view hold. To use
    /// `bitmap` for the output too, keep `first_bit` with it.
    #[must_use]
    #[inline]
    pub fn with_validity(self, bitmap: &'a [u8], first_bit: usize) -> Self {
        Self { validity: Some((bitmap, first_bit)), ..self }
    }

    /// Makes the checks that are not of one row. All else relies on them.
    #[inline]
    pub(super) fn check(&self) -> Result<(), ColumnError> {
        let has_bits = |(bitmap, first): (&[u8], usize)| {
            first.checked_add(self.rows).is_some_and(|bits| bits.div_ceil(8) <= bitmap.len())
        };
        Err(ColumnError(match self.layout {
            Layout::Views { views, .. } if views.len() % VIEW > 0 => Cause::PartialView,
            Layout::Fixed { values, width }
                if width.checked_mul(self.rows).is_none_or(|len| len > values.len()) =>
            {
                Cause::ShortValues
            }
            _ if self.rows > 0 && !self.validity.is_none_or(has_bits) => Cause::ShortBitmap,
            _ => return Ok(()),
        }))
    }

    /// At least the bytes that the rows from `first` on have, if the layout is valid. If views
    /// claim more than their buffers hold, they overlap or are invalid, and the error has what
    /// those hold.
    #[inline]
    pub(super) fn size_from(&self, first: usize) -> Result<usize, usize> {
        match self.layout {
            _ if first == self.rows => Ok(0),
            Layout::Fixed { width, .. } => Ok(width * (self.rows - first)),
            Layout::Offsets { values, offsets } => {
                Ok(offsets.get(self.rows).saturating_sub(offsets.get(first)).min(values.len()))
            }
            Layout::Views { views, buffers } => {
                let (views, len) = (&as_chunks(views).0[first..], |view| view_len(view) as u64);
                let mut claimed = views.iter().map(len).fold(0, u64::wrapping_add);
                self.for_each_null(first..self.rows, |at| {
                    claimed = claimed.wrapping_sub(len(&views[at]))
                });
                // The time must not depend on the number of buffers. Short rows may overlap freely.
                let held = buffers.iter().take(views.len()).map(|buffer| buffer.len());
                let held = held.fold(views.len().saturating_mul(MAX_ROW), usize::saturating_add);
                if claimed <= held as u64 { Ok(claimed as usize) } else { Err(held) }
            }
        }
    }

    /// Calls `visit` with the place of each null among `rows`.
    #[inline(always)]
    pub(super) fn for_each_null(&self, rows: Range<usize>, mut visit: impl FnMut(usize)) {
        let Some((bitmap, first_bit)) = self.validity else { return };
        for at in (0..rows.len()).step_by(64) {
            let (bit, count) = (first_bit + rows.start + at, (rows.len() - at).min(64));
            let bytes = &bitmap[bit / 8..];
            let bits = match bytes.first_chunk() {
                Some(bytes) => u128::from_le_bytes(*bytes),
                None => bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u128::from(byte)),
            };
            let mut nulls = !(bits >> (bit % 8)) as u64 & u64::MAX >> (64 - count);
            while nulls != 0 {
                visit(at + nulls.trailing_zeros() as usize);
                nulls &= nulls - 1;
            }
        }
    }
}

impl fmt::Debug for ByteColumn<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteColumn").field("rows", &self.rows).finish_non_exhaustive()
    }
}
