//! SQL's `encode(column, format)`, `decode` and `try_decode`, over arrow-rs arrays.
//!
//! Each of the 3 takes any binary or string array, sliced or not, and reads its buffers where they
//! lie. A `Large` array gives a `Large` one, and any other gives one with 32-bit offsets.

use std::borrow::Cow;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::{ByteArrayType, ByteViewType};
use arrow_array::{
    Array, ArrayRef, BinaryArray, GenericBinaryArray, GenericByteArray, GenericByteViewArray,
    GenericStringArray, OffsetSizeTrait, StringArray,
};
use arrow_buffer::{BooleanBufferBuilder, NullBuffer, OffsetBuffer};
use arrow_schema::{ArrowError, DataType};
use basewide::presets::*;
use basewide::{ByteColumn, Codec, ColumnError, ColumnOffset, Padding};

/// The text of each row. `format` is `base64`, `base64pad` or `hex`.
pub fn encode(array: &dyn Array, format: &str) -> Result<ArrayRef, ArrowError> {
    let (writer, _) = codecs(format)?;
    if is_large(array) { encode_as::<i64>(array, writer) } else { encode_as::<i32>(array, writer) }
}

/// The bytes of each row. It fails at the first row that is not valid text.
pub fn decode(array: &dyn Array, format: &str) -> Result<ArrayRef, ArrowError> {
    let (_, reader) = codecs(format)?;
    if is_large(array) { decode_as::<i64>(array, reader) } else { decode_as::<i32>(array, reader) }
}

/// The bytes of each row, or null where that is not valid text.
pub fn try_decode(array: &dyn Array, format: &str) -> Result<ArrayRef, ArrowError> {
    let (_, reader) = codecs(format)?;
    if is_large(array) {
        try_decode_as::<i64>(array, reader)
    } else {
        try_decode_as::<i32>(array, reader)
    }
}

/// [`try_decode`] for hex as engines read it: with an odd number of digits, which 4 of them take
/// for a number, or after the `\x` that PostgreSQL prints.
///
/// No codec reads those. They are rare, so the column call goes first, and only the rows that it
/// refuses get a second try.
pub fn unhex(array: &StringArray) -> Result<ArrayRef, ArrowError> {
    let first = try_decode(array, "hex")?;
    if first.null_count() == array.null_count() {
        return Ok(first);
    }
    let second_try = |text: &str| {
        let digits = text.strip_prefix(r"\x").unwrap_or(text);
        HEX.decode("0".repeat(digits.len() % 2) + digits).ok().map(Cow::from)
    };
    let rows = first.as_binary::<i32>().iter().zip(array);
    let rows = rows.map(|(bytes, text)| bytes.map(Cow::from).or_else(|| second_try(text?)));
    Ok(Arc::new(BinaryArray::from_iter(rows)))
}

/// The codecs that write and read a format. These are DataFusion's, and `docs/columns.md` has
/// those of other engines.
fn codecs(format: &str) -> Result<(&'static Codec, &'static Codec), ArrowError> {
    const ANY_PADDING: Codec = BASE64.with_padding(Padding::Partial);
    match format {
        "base64" => Ok((&BASE64_NO_PAD, &ANY_PADDING)),
        "base64pad" => Ok((&BASE64, &ANY_PADDING)),
        "hex" => Ok((&HEX, &HEX)),
        _ => Err(ArrowError::InvalidArgumentError(format!(
            "unknown format {format:?}: use base64, base64pad or hex"
        ))),
    }
}

fn is_large(array: &dyn Array) -> bool {
    matches!(array.data_type(), DataType::LargeBinary | DataType::LargeUtf8)
}

fn encode_as<O: OffsetSizeTrait + ColumnOffset>(
    array: &dyn Array,
    codec: &Codec,
) -> Result<ArrayRef, ArrowError> {
    let (mut text, mut offsets) = (String::new(), Vec::<O>::new());
    with_column(array, |column| codec.encode_column(column, &mut text, &mut offsets))?;
    // Arrow takes over both allocations. It then checks that the text is UTF-8, which always holds.
    let (offsets, text) = (OffsetBuffer::new(offsets.into()), text.into_bytes().into());
    Ok(Arc::new(GenericStringArray::try_new(offsets, text, array.nulls().cloned())?))
}

fn decode_as<O: OffsetSizeTrait + ColumnOffset>(
    array: &dyn Array,
    codec: &Codec,
) -> Result<ArrayRef, ArrowError> {
    let (mut bytes, mut offsets) = (Vec::new(), Vec::<O>::new());
    with_column(array, |column| codec.decode_column(column, &mut bytes, &mut offsets))?;
    binary_array(bytes, offsets, array.nulls().cloned())
}

fn try_decode_as<O: OffsetSizeTrait + ColumnOffset>(
    array: &dyn Array,
    codec: &Codec,
) -> Result<ArrayRef, ArrowError> {
    let (mut bytes, mut offsets) = (Vec::new(), Vec::<O>::new());
    let mut is_good = BooleanBufferBuilder::new(array.len());
    is_good.append_n(array.len(), true);
    with_column(array, |column| {
        codec.decode_column_or_empty(column, &mut bytes, &mut offsets, |row, _| {
            is_good.set_bit(row, false)
        })
    })?;
    let bad_rows = Some(NullBuffer::new(is_good.finish())).filter(|rows| rows.null_count() > 0);
    binary_array(bytes, offsets, NullBuffer::union(array.nulls(), bad_rows.as_ref()))
}

fn binary_array<O: OffsetSizeTrait>(
    bytes: Vec<u8>,
    offsets: Vec<O>,
    nulls: Option<NullBuffer>,
) -> Result<ArrayRef, ArrowError> {
    Ok(Arc::new(GenericBinaryArray::try_new(
        OffsetBuffer::new(offsets.into()),
        bytes.into(),
        nulls,
    )?))
}

/// Lends `array` to `call` as a column.
fn with_column(
    array: &dyn Array,
    call: impl FnOnce(ByteColumn) -> Result<(), ColumnError>,
) -> Result<(), ArrowError> {
    let mut buffers = Vec::new();
    let column = match array.data_type() {
        DataType::Binary => over_offsets(array.as_binary::<i32>()),
        DataType::LargeBinary => over_offsets(array.as_binary::<i64>()),
        DataType::Utf8 => over_offsets(array.as_string::<i32>()),
        DataType::LargeUtf8 => over_offsets(array.as_string::<i64>()),
        DataType::BinaryView => over_views(array.as_binary_view(), &mut buffers),
        DataType::Utf8View => over_views(array.as_string_view(), &mut buffers),
        DataType::FixedSizeBinary(width) => {
            let values = array.as_fixed_size_binary().value_data();
            ByteColumn::from_fixed(values, *width as usize, array.len())
        }
        other => {
            return Err(ArrowError::InvalidArgumentError(format!(
                "expected binary or text, but got {other}"
            )));
        }
    };
    // The bitmap of a sliced array may start within a byte.
    let column = array
        .nulls()
        .map_or(column, |nulls| column.with_validity(nulls.validity(), nulls.offset()));
    call(column).map_err(|error| ArrowError::ExternalError(error.into()))
}

fn over_offsets<T: ByteArrayType<Offset: ColumnOffset>>(
    array: &GenericByteArray<T>,
) -> ByteColumn<'_> {
    ByteColumn::from_offsets(array.value_data(), array.value_offsets())
}

fn over_views<'a, 'b: 'a, T: ByteViewType>(
    array: &'b GenericByteViewArray<T>,
    buffers: &'a mut Vec<&'b [u8]>,
) -> ByteColumn<'a> {
    buffers.extend(array.data_buffers().iter().map(|buffer| buffer.as_slice()));
    ByteColumn::from_views(array.views().inner().as_slice(), buffers)
}
