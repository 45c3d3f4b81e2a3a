//! Encodes all of an input into a slice.

use super::cursor::{Cursor, unbroken};
use super::layout::{is_bare, len, unbroken_len};
use crate::buffer::Text;
use crate::error::EncodeError;
use crate::format::Format;

/// Appends the whole text for `bytes`.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(basewide_dev, inline(never))]
fn all<const SECRET: bool>(
    format: &Format,
    bytes: &[u8],
    out: &mut Text,
) -> Result<(), EncodeError> {
    if is_bare(format) {
        if unbroken_len(format, bytes.len()) > out.room() {
            return Err(EncodeError {});
        }
        unbroken::<SECRET>(format, bytes, out);
    } else if matches!(len(format, bytes.len()), Some(len) if len <= out.room()) {
        { Cursor::START }.finish::<SECRET>(format, bytes, out);
    } else {
        return Err(EncodeError {});
    }
    Ok(())
}

/// [`all`], as a closure to lend a buffer to.
#[inline(always)]
pub(crate) fn text_of<const SECRET: bool>(
    format: &Format,
    bytes: &[u8],
) -> impl FnOnce(&mut Text) -> Result<(), EncodeError> {
    #[inline(always)]
    move |out| all::<SECRET>(format, bytes, out)
}
