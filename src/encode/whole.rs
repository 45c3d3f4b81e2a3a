//! Encodes all of an input into a slice.

use super::cursor::Cursor;
use super::layout::{len, prefix, unbroken_len};
use crate::buffer::Text;
use crate::error::EncodeError;
use crate::format::Format;

/// Appends the whole text for `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn all<const SECRET: bool>(
    format: &Format,
    bytes: &[u8],
    out: &mut Text,
) -> Result<(), EncodeError> {
    // No slice is so long that text without lines overflows.
    let len = match (&format.settings.wrap, format.settings.final_ending) {
        (None, None) => {
            Some(unbroken_len(format, bytes.len()).saturating_add(prefix(format).len()))
        }
        _ => len(format, bytes.len()),
    };
    if !matches!(len, Some(len) if len <= out.room()) {
        return Err(EncodeError {});
    }
    { Cursor::START }.finish::<SECRET>(format, bytes, out);
    Ok(())
}
