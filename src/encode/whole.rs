//! Encodes all of an input into a slice.

use super::cursor::Cursor;
use super::layout::{len, pads, prefix, unbroken_len};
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
    if format.settings.wrap.is_some() || format.settings.final_ending.is_some() {
        if len(format, bytes.len()).is_none_or(|len| out.room() < len) {
            return Err(EncodeError {});
        }
        out.apart(|out| { Cursor::START }.finish::<SECRET>(format, bytes, out));
        return Ok(());
    }
    if out.room() < unbroken_len(format, bytes.len()).saturating_add(prefix(format).len()) {
        return Err(EncodeError {});
    }
    if prefix(format).len() > 0 {
        out.push(prefix(format));
    }
    format.kernels.encode::<SECRET>(bytes, pads(format), out);
    Ok(())
}
