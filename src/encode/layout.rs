//! What is written around the symbols, and how long a text comes to.

use crate::buffer::Ascii;
use crate::format::Format;
use crate::modes::{HexPrefix, Padding};

/// Whether a partial group is padded.
#[inline(always)]
pub(crate) const fn pads(format: &Format) -> bool {
    !matches!(format.settings.padding, Padding::Forbidden | Padding::Tolerated)
}

#[inline(always)]
pub(crate) const fn prefix(format: &Format) -> Ascii<'static> {
    match format.settings.prefix {
        Some(HexPrefix::Required | HexPrefix::Optional) => const { Ascii::new(b"0x") },
        Some(HexPrefix::Tolerated) | None => const { Ascii::new(b"") },
    }
}

/// Whether a text is only symbols and padding. For a codec that is built at run time, one test
/// usually covers all 3 options.
#[inline(always)]
pub(crate) const fn is_bare(format: &Format) -> bool {
    let settings = &format.settings;
    settings.wrap.is_none() & settings.final_ending.is_none() & settings.prefix.is_none()
}

/// The symbols and padding for `bytes`, which is at most `isize::MAX`.
#[inline(always)]
pub(super) const fn unbroken_len(format: &Format, bytes: usize) -> usize {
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

/// [`len`], or if that overflows, a length that no `String` can reserve.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn capacity(format: &Format, bytes: usize) -> usize {
    len(format, bytes).unwrap_or(usize::MAX)
}
