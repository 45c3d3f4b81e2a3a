//! The encoding driver: what is written around the kernels' symbols, and how long it comes to.

#![forbid(unsafe_code)]

mod carry;
mod const_text;
mod cursor;

pub(crate) use carry::Stream;
pub(crate) use const_text::literal;

use crate::buffer::{Ascii, Text};
use crate::error::EncodeError;
use crate::format::{Format, by_radix};
use crate::modes::{HexPrefix, Padding};
use cursor::Cursor;

/// Whether a partial group is made up.
#[inline(always)]
const fn pads(format: &Format) -> bool {
    !matches!(format.settings.padding, Padding::Forbidden | Padding::Tolerated)
}

#[inline(always)]
const fn prefix(format: &Format) -> Ascii<'static> {
    match format.settings.prefix {
        Some(HexPrefix::Required | HexPrefix::Optional) => const { Ascii::new(b"0x") },
        Some(HexPrefix::Tolerated) | None => const { Ascii::new(b"") },
    }
}

#[inline(always)]
const fn writes_lines(format: &Format) -> bool {
    format.settings.wrap.is_some() || format.settings.final_ending.is_some()
}

/// The symbols and padding for `bytes`, which is at most `isize::MAX`.
#[inline(always)]
const fn unbroken_len(format: &Format, bytes: usize) -> usize {
    let symbols = format.radix().symbols_for(bytes);
    if pads(format) { format.radix().filled_symbols(symbols) } else { symbols }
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
    let mut others = prefix(format).len();
    if let (Some(ending), true) = (format.settings.final_ending, unbroken > 0 || others > 0) {
        others += ending.as_ascii().len();
    }
    if let Some(wrap) = &format.settings.wrap {
        let breaks = unbroken.saturating_sub(1) / wrap.width.get();
        others = others.saturating_add(breaks.saturating_mul(wrap.separator.len()));
    }
    unbroken.checked_add(others)
}

/// Appends the whole text for `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn all<const SECRET: bool>(
    format: &Format,
    bytes: &[u8],
    out: &mut Text,
) -> Result<(), EncodeError> {
    if writes_lines(format) {
        if len(format, bytes.len()).is_none_or(|len| out.room() < len) {
            return Err(EncodeError {});
        }
        // Lending a part keeps `out` itself in registers for the other branch.
        out.within(
            usize::MAX,
            #[inline(always)]
            |out| by_radix!(format, all_in_lines::<SECRET, _>(format, bytes, out)),
        );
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

#[inline(never)]
fn all_in_lines<const SECRET: bool, const BITS: usize>(
    format: &Format,
    bytes: &[u8],
    out: &mut Text,
) {
    format.expect_radix::<BITS>();
    let mut cursor = Cursor::START;
    cursor.write_inline::<SECRET>(format, bytes, out);
    cursor.finish(format, out);
}
