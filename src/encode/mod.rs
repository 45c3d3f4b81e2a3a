//! The encoding driver: what is written around the kernels' symbols, and how long it comes to.

#![forbid(unsafe_code)]

mod lines;
mod literal;
mod stream;

pub(crate) use literal::literal;
pub(crate) use stream::Stream;

use crate::alphabet::PAD;
use crate::buffer::Text;
use crate::error::EncodeError;
use crate::format::Format;
use crate::options::Padding;
use lines::Cursor;

/// What makes up a partial group, if anything does.
#[inline(always)]
const fn filler(format: &Format) -> Option<u8> {
    match format.options.padding {
        Padding::Required | Padding::Optional | Padding::Loose => Some(PAD),
        Padding::Forbidden | Padding::Tolerated => None,
    }
}

#[inline(always)]
const fn writes_endings(format: &Format) -> bool {
    format.options.wrap.is_some() || format.options.final_ending.is_some()
}

/// The symbols and padding for `bytes`, which is at most `isize::MAX`.
#[inline(always)]
const fn unbroken_len(format: &Format, bytes: usize) -> usize {
    let symbols = format.radix().symbols_for(bytes);
    if filler(format).is_some() { format.radix().filled_symbols(symbols) } else { symbols }
}

/// The length of the whole text for any number of `bytes`, if it fits in a `usize`.
#[inline(always)]
pub(crate) const fn len(format: &Format, bytes: usize) -> Option<usize> {
    let unbroken = if bytes <= isize::MAX as usize {
        unbroken_len(format, bytes)
    } else {
        let (radix, groups) = (format.radix(), format.radix().groups_in_bytes(bytes));
        let last = unbroken_len(format, bytes - groups * radix.group_bytes());
        match groups.checked_mul(radix.group_symbols()) {
            Some(whole) if whole <= usize::MAX - last => whole + last,
            _ => return None,
        }
    };
    if writes_endings(format) { lines::len(format, unbroken) } else { Some(unbroken) }
}

/// Appends the whole text for `bytes`.
#[inline(always)]
pub(crate) fn all(format: &Format, bytes: &[u8], out: &mut Text) -> Result<(), EncodeError> {
    if len(format, bytes.len()).is_none_or(|len| out.room() < len) {
        return Err(EncodeError {});
    }
    if writes_endings(format) {
        // Lending a part keeps `out` itself in registers for the other branch.
        out.lend(|out| all_in_lines(format, bytes, out));
    } else {
        format.kernels.encode(bytes, filler(format), out);
    }
    Ok(())
}

#[inline(never)]
fn all_in_lines(format: &Format, bytes: &[u8], out: &mut Text) {
    let mut cursor = Cursor::START;
    cursor.write(format, bytes, out);
    cursor.finish(format, out);
}
