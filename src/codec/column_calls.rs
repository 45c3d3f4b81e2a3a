use alloc::{string::String, vec::Vec};

use super::Codec;
use crate::column::{self, ByteColumn, ColumnError, ColumnOffset, Decoding, Encoding};
use crate::error::DecodeError;

/// # Columns
///
/// These take many values at once, and are several times as fast as a loop if the values are short.
/// [Columns](crate::manual::columns) has the layouts, and the codec for each SQL dialect.
///
/// Each row gives what one [`encode`](Self::encode) or [`decode`](Self::decode) call gives, and a
/// null row gives an empty one. The results are appended to `out`. An empty `offsets` first gets
/// `out.len()`, and then each row adds where it ends in `out`. After an error, or a panic in
/// `on_error`, both hold what they held before.
impl Codec {
    /// Appends the text for each row of `column`.
    ///
    /// # Errors
    ///
    /// If the layout is invalid, or the text is too long for `O` to count or cannot be allocated.
    ///
    /// ```
    /// use basewide::{BASE64, ByteColumn};
    ///
    /// let column = ByteColumn::from_offsets(b"hiyou", &[0, 2, 5]);
    /// let (mut text, mut offsets) = (String::new(), Vec::<i32>::new());
    /// BASE64.encode_column(column, &mut text, &mut offsets)?;
    /// assert_eq!((&text[..], &offsets[..]), ("aGk=eW91", &[0, 4, 8][..]));
    /// # Ok::<(), basewide::ColumnError>(())
    /// ```
    #[inline(always)]
    pub fn encode_column<O: ColumnOffset>(
        &self,
        column: ByteColumn<'_>,
        out: &mut String,
        offsets: &mut Vec<O>,
    ) -> Result<(), ColumnError> {
        column::append(Encoding::new(&self.format, column, O::MAX_LEN), column, out, offsets)
    }

    /// Appends the bytes of each row of `column`. A [limit](Self::with_limit) holds for each row.
    ///
    /// # Errors
    ///
    /// At the first row that is not valid text. Also if the layout is invalid, or the bytes are too
    /// many for `O` to count or cannot be allocated.
    ///
    /// ```
    /// use basewide::{ByteColumn, HEX};
    ///
    /// let (mut bytes, mut offsets) = (Vec::new(), Vec::<i32>::new());
    /// HEX.decode_column(ByteColumn::from_fixed(b"6869796f", 4, 2), &mut bytes, &mut offsets)?;
    /// assert_eq!((&bytes[..], &offsets[..]), (&b"hiyo"[..], &[0, 2, 4][..]));
    ///
    /// let damaged = ByteColumn::from_fixed(b"686979?f", 4, 2);
    /// let error = HEX.decode_column(damaged, &mut bytes, &mut offsets).unwrap_err();
    /// assert_eq!((error.row(), error.decode_error().map(|e| e.offset())), (Some(1), Some(2)));
    /// # Ok::<(), basewide::ColumnError>(())
    /// ```
    #[inline(always)]
    pub fn decode_column<O: ColumnOffset>(
        &self,
        column: ByteColumn<'_>,
        out: &mut Vec<u8>,
        offsets: &mut Vec<O>,
    ) -> Result<(), ColumnError> {
        let on_error = None::<fn(usize, DecodeError)>;
        let decoding = Decoding { format: &self.format, column, max_len: O::MAX_LEN, on_error };
        column::append(decoding, column, out, offsets)
    }

    /// [`decode_column`](Self::decode_column) for SQL's `TRY`. A row that is not valid text gives
    /// an empty one, and `on_error` gets its number and its error, in order.
    ///
    /// # Errors
    ///
    /// If the layout is invalid, or the bytes are too many for `O` to count or cannot be allocated.
    /// `on_error` may have been called by then.
    ///
    /// ```
    /// use basewide::{BASE64, ByteColumn};
    ///
    /// let column = ByteColumn::from_fixed(b"aGk=****eW91", 4, 3);
    /// let (mut bytes, mut offsets, mut bad) = (Vec::new(), Vec::<i64>::new(), Vec::new());
    /// BASE64.decode_column_or_empty(column, &mut bytes, &mut offsets, |row, _| bad.push(row))?;
    /// assert_eq!((bytes, offsets, bad), (b"hiyou".to_vec(), vec![0, 2, 2, 5], vec![1]));
    /// # Ok::<(), basewide::ColumnError>(())
    /// ```
    #[inline(always)]
    pub fn decode_column_or_empty<O: ColumnOffset>(
        &self,
        column: ByteColumn<'_>,
        out: &mut Vec<u8>,
        offsets: &mut Vec<O>,
        on_error: impl FnMut(usize, DecodeError),
    ) -> Result<(), ColumnError> {
        let on_error = Some(on_error);
        let decoding = Decoding { format: &self.format, column, max_len: O::MAX_LEN, on_error };
        column::append(decoding, column, out, offsets)
    }
}
