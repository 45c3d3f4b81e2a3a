//! Plain text: symbols, and then their padding. This only recognises valid text, or gives up.

use super::bulk::TAIL;
use super::gaps::trimmed;
use super::rules::{can_end_after, prefix_len, spare_mask};
use crate::alphabet::Radix;
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::format::Format;
use crate::modes::{HexPrefix, Padding, TrailingBits};

/// `text` without its prefix and the skipped bytes at its end, unless it lacks a prefix that it
/// needs.
#[inline(always)]
pub(super) fn body<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> Option<&'t [u8]> {
    // This is all that most codecs pay, if they are built at run time.
    if !format.alphabet().skips() & format.settings.prefix.is_none() {
        return Some(text);
    }
    let start = prefix_len(format, text);
    if start == 0 && matches!(format.settings.prefix, Some(HexPrefix::Required)) {
        return None;
    }
    Some(trimmed::<SECRET>(format, &text[start..]))
}

/// Whether a prefix may yet come, after skipped bytes.
#[inline(always)]
pub(super) fn may_hold_prefix<const SECRET: bool>(format: &Format, text: &[u8]) -> bool {
    format.settings.prefix.is_some()
        && text.first().is_some_and(|&first| format.alphabet().is_skipped::<SECRET>(first))
}

/// Whether `text` is worth trying: a codec that writes lines is mostly given lines.
#[inline(always)]
pub(super) fn is_likely(format: &Format, text: &[u8]) -> bool {
    format.settings.wrap.is_none() || text.len() <= TAIL
}

/// Reads all of `text` if it is plain and fits, and otherwise some whole groups.
#[inline(always)]
pub(super) fn decode<const SECRET: bool>(format: &Format, text: &[u8], out: &mut Bytes) -> usize {
    match symbols::<SECRET>(format, text) {
        Some(symbols) if format.radix().bytes_in(symbols.len()) <= out.room() => {
            match decode_symbols::<SECRET>(format, symbols, out) {
                0 => text.len(),
                left => {
                    cold_path();
                    symbols.len() - left
                }
            }
        }
        _ => {
            cold_path();
            0
        }
    }
}

/// Decodes what [`symbols`] has returned, and returns how much is left.
#[inline(always)]
pub(super) fn decode_symbols<const SECRET: bool>(
    format: &Format,
    symbols: &[u8],
    out: &mut Bytes,
) -> usize {
    let (before, left) = (out.len(), format.kernels.decode::<SECRET>(symbols, out));
    if SECRET
        && format.radix() != Radix::Base16
        && left == 0
        && !ends_validly::<SECRET>(format, symbols)
    {
        out.truncate(before);
        return symbols.len();
    }
    left
}

/// [`decode`] that keeps nothing unless it reads all, and returns whether it did.
#[inline(always)]
pub(super) fn all_or_nothing<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> bool {
    let before = out.len();
    let is_done = decode::<SECRET>(format, text, out) == text.len();
    if !is_done {
        out.truncate(before);
    }
    is_done
}

/// `text` without its padding, if `text` is valid provided that the rest are all symbols, and for a
/// secret that their unused bits are right.
///
/// It takes no branch on the length of valid text, since that would be mispredicted.
#[inline(always)]
pub(super) fn symbols<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> Option<&'t [u8]> {
    let (radix, padding) = (format.radix(), format.settings.padding);
    let is_filled = radix.odd_symbols(text.len()) == 0;
    if radix == Radix::Base16 {
        return is_filled.then_some(text);
    }
    let pads = if matches!(padding, Padding::Forbidden) { 0 } else { pads(format, text) };
    if !(is_filled | (!matches!(padding, Padding::Required) & (pads == 0))) {
        return None;
    }
    let symbols = text.get(..text.len().checked_sub(pads)?)?;
    // Until they are known to be all symbols, the bits that seem unused may be a secret's own.
    let may_end = match SECRET {
        true => !symbols.is_empty() && can_end_after(radix, symbols.len()),
        false => ends_validly::<SECRET>(format, symbols),
    };
    may_end.then_some(symbols)
}

/// Whether a text may end with these symbols, of which there must be some.
#[inline(always)]
pub(super) fn ends_validly<const SECRET: bool>(format: &Format, symbols: &[u8]) -> bool {
    let faults = match format.radix() {
        Radix::Base16 => &const { last_symbol_faults(Radix::Base16) },
        Radix::Base32 => &const { last_symbol_faults(Radix::Base32) },
        Radix::Base64 => &const { last_symbol_faults(Radix::Base64) },
    };
    let value = match (symbols.last(), format.settings.trailing_bits) {
        (None, _) => return false,
        (Some(&last), TrailingBits::Rejected) => format.alphabet().entry::<SECRET>(last),
        (Some(_), TrailingBits::Ignored | TrailingBits::Dropped) => 0,
    };
    (value | ALWAYS) & faults[(symbols.len() - 1) % 8] == 0
}

/// A bit that no value has, and that is added to each.
const ALWAYS: u8 = 0x80;

/// By the place of the last symbol, the bits that make it a fault.
const fn last_symbol_faults(radix: Radix) -> [u8; 8] {
    let (mut faults, mut place) = ([ALWAYS; 8], 0);
    while place < faults.len() {
        if can_end_after(radix, place + 1) {
            faults[place] = spare_mask(radix, place + 1);
        }
        place += 1;
    }
    faults
}

/// The padding at the end of `text`, which is less than a group. Any more is left among the
/// symbols, where the kernel refuses it.
#[inline(always)]
pub(super) fn pads(format: &Format, text: &[u8]) -> usize {
    let pad = format.alphabet().pad();
    match (format.radix(), text.last_chunk::<8>(), text) {
        (Radix::Base64, _, &[.., before, last]) => {
            usize::from((before == pad) & (last == pad)) + usize::from(last == pad)
        }
        (Radix::Base32, Some(group), _) => {
            let others = u64::from_le_bytes(*group) ^ u64::from_le_bytes([pad; 8]);
            (others | 1).leading_zeros() as usize / 8
        }
        _ => 0,
    }
}
