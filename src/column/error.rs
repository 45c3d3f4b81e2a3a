use core::error::Error;
use core::fmt;

use crate::error::DecodeError;

/// Why a [column](crate::ByteColumn) could not be encoded or decoded.
///
/// ```
/// use basewide::{BASE64, ByteColumn, ColumnErrorKind};
///
/// let column = ByteColumn::from_fixed(b"aGk=a*k=", 4, 2);
/// let error = BASE64.decode_column::<i32>(column, &mut vec![], &mut vec![]).unwrap_err();
/// assert_eq!((error.kind(), error.row()), (ColumnErrorKind::InvalidData, Some(1)));
/// assert!(error.to_string().starts_with("in row 1, invalid byte '*' at offset 1"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnError(pub(super) Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Data { row: usize, error: DecodeError },
    Offsets { row: usize },
    View { row: usize },
    ShortValues,
    PartialView,
    ShortBitmap,
    TooLargeForOffsets,
    OutOfMemory,
}

/// The kinds of [`ColumnError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnErrorKind {
    /// A row is not valid text, or passes the codec's limit.
    InvalidData,
    /// Offsets are negative, fall or pass the end; fixed rows pass the end; views are not a
    /// multiple of 16 bytes, or point outside their buffers; or the bitmap is too short. This may
    /// be reported in place of an earlier bad row.
    InvalidLayout,
    /// The output is too long for the type of its offsets, or cannot be allocated.
    TooLarge,
}

impl ColumnError {
    /// What went wrong.
    #[inline]
    pub fn kind(&self) -> ColumnErrorKind {
        match self.0 {
            Cause::Data { .. } => ColumnErrorKind::InvalidData,
            Cause::Offsets { .. }
            | Cause::View { .. }
            | Cause::ShortValues
            | Cause::PartialView
            | Cause::ShortBitmap => ColumnErrorKind::InvalidLayout,
            Cause::TooLargeForOffsets | Cause::OutOfMemory => ColumnErrorKind::TooLarge,
        }
    }

    /// The row at fault, counting from 0. It is `None` if the fault is the whole column's, which is
    /// never so for [`InvalidData`](ColumnErrorKind::InvalidData).
    #[inline]
    pub fn row(&self) -> Option<usize> {
        match self.0 {
            Cause::Data { row, .. } | Cause::Offsets { row } | Cause::View { row } => Some(row),
            _ => None,
        }
    }

    /// For [`InvalidData`](ColumnErrorKind::InvalidData), what is wrong with the row. Its offset
    /// counts from the row's start. It is also this error's [`source`](Error::source).
    #[inline]
    pub fn decode_error(&self) -> Option<&DecodeError> {
        match &self.0 {
            Cause::Data { error, .. } => Some(error),
            _ => None,
        }
    }
}

impl fmt::Display for ColumnError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            // An engine often keeps only the message, so it repeats that of the source.
            Cause::Data { row, error } => write!(f, "in row {row}, {error}"),
            Cause::Offsets { row } => {
                write!(
                    f,
                    "the offsets of row {row} are negative, fall or pass the end of the values"
                )
            }
            Cause::View { row } => write!(f, "the view of row {row} points outside its buffers"),
            Cause::ShortValues => f.write_str("the rows pass the end of the values"),
            Cause::PartialView => f.write_str("the views are not a multiple of 16 bytes"),
            Cause::ShortBitmap => f.write_str("the validity bitmap has too few bits for the rows"),
            Cause::TooLargeForOffsets => f.write_str("the output is too long for its offsets"),
            Cause::OutOfMemory => f.write_str("the output is too large to allocate"),
        }
    }
}

impl Error for ColumnError {
    #[inline]
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.decode_error().map(|error| error as _)
    }
}
