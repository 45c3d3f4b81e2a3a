//! Plain text: any prefix, symbols, their padding, and perhaps a final line break.
//!
//! Nearly all text is plain. The length and the last few bytes show whether it would be valid,
//! provided that the rest are all symbols, and the kernel checks that as it decodes. This way is
//! inlined into each call, where a `const` codec's options fold away, which makes short text 1.5×
//! as fast.
//!
//! The plain way only recognises valid text. On any other text it gives up, and says how many
//! symbols are done, in whole groups.

use super::rules::{after_prefix, ends_validly};
use crate::alphabet::Radix;
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::format::Format;
use crate::kernel::SliceExt;
use crate::modes::Padding;

/// Decodes `text` to an empty `out`, if it is plain and its bytes fit.
#[inline(always)]
pub(super) fn decode<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> Result<(), usize> {
    let symbols = match symbols::<SECRET>(format, text) {
        Some(symbols) if format.radix().bytes_in(symbols.len()) <= out.room() => symbols,
        _ => return Err(0),
    };
    let done = format.kernels.decode::<SECRET>(symbols, out);
    if done != symbols.len() {
        cold_path();
        return Err(done);
    }
    if !has_valid_ending::<SECRET>(format, symbols) {
        out.truncate(0);
        return Err(0);
    }
    Ok(())
}

/// Decodes `text`, if it is any prefix and then hex that needs no call. Few options bear on that,
/// so this is tried before the others are looked at.
#[inline(always)]
pub(super) fn decode_short_hex(format: &Format, text: &[u8], out: &mut Bytes) -> bool {
    format.kernels.inlines_hex()
        && matches!(after_prefix(format, text), Some(digits) if digits.len() % 2 == 0
            && digits.len() / 2 <= format.settings.allowance(0)
            && format.kernels.decode_inlined(digits, out))
}

/// Decodes `text`, if it is plain and holds `N` bytes. `out` has room for those, and for at least
/// [`MAX_ARRAY`](crate::kernel::MAX_ARRAY).
#[inline(always)]
pub(super) fn decode_exactly<const N: usize, const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> bool {
    match symbols::<SECRET>(format, text) {
        Some(symbols) if symbols.len() == format.radix().symbols_for(N) => {
            format.kernels.decode_array::<N, SECRET>(symbols, out)
                && has_valid_ending::<SECRET>(format, symbols)
        }
        _ => false,
    }
}

/// The check of the last symbol, which [`unpadded`] puts off for a secret.
#[inline(always)]
pub(super) fn has_valid_ending<const SECRET: bool>(format: &Format, symbols: &[u8]) -> bool {
    !SECRET || matches!(format.radix(), Radix::Base16) || ends_validly::<SECRET>(format, symbols)
}

/// Appends the bytes of a piece of a stream, if it is plain and they fit. It takes the whole
/// groups, and returns how much it read.
#[inline(always)]
pub(super) fn decode_piece<const SECRET: bool>(
    format: &Format,
    piece: &[u8],
    out: &mut Bytes,
) -> Result<usize, usize> {
    let (radix, body) = (format.radix(), without_line_break::<SECRET>(format, piece));
    let symbols = radix.whole_symbols(body.len());
    if radix.bytes_in(symbols) > out.room() {
        return Err(0);
    }
    let done = format.kernels.decode::<SECRET>(&body[..symbols], out);
    if done != symbols {
        cold_path();
        return Err(done);
    }
    Ok(if symbols == body.len() { piece.len() } else { symbols })
}

/// Appends the bytes of `text` if it is valid symbols and padding and they fit, and otherwise
/// nothing.
#[inline(always)]
pub(super) fn append_padded<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> bool {
    let Some(symbols) = unpadded::<SECRET>(format, text) else { return false };
    let before = out.len();
    let is_done = format.radix().bytes_in(symbols.len()) <= out.room()
        && format.kernels.decode::<SECRET>(symbols, out) == symbols.len()
        && has_valid_ending::<SECRET>(format, symbols);
    if !is_done {
        out.truncate(before);
    }
    is_done
}

/// Decodes the plain text that `input` starts with, if a refused byte or the input's end follows
/// it, and returns where it ends.
#[inline(always)]
pub(super) fn decode_leading(
    format: &Format,
    input: &[u8],
    out: &mut Bytes,
) -> Result<usize, usize> {
    let (radix, alphabet) = (format.radix(), format.alphabet());
    let text = after_prefix(format, input).ok_or(0_usize)?;
    let symbols = out.within(
        format.settings.allowance(0),
        #[inline(always)]
        |out| format.kernels.decode_run::<false>(text, out),
    );
    let is_padded = text.get(symbols) == Some(&alphabet.pad());
    let end = if is_padded { radix.filled_symbols(symbols) } else { symbols };
    if text.get(end).is_none_or(|&byte| alphabet.is_refused::<false>(byte))
        && end <= text.len()
        && matches!(unpadded::<false>(format, &text[..end]), Some(plain) if plain.len() == symbols)
    {
        return Ok(input.len() - text.len() + end);
    }
    cold_path();
    out.truncate(radix.bytes_in(radix.whole_symbols(symbols)));
    Err(radix.whole_symbols(symbols))
}

/// The part of `text` that must be all symbols for it to be plain, valid and within the limit. A
/// secret's ending is yet to be checked.
#[inline(always)]
pub(super) fn symbols<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> Option<&'t [u8]> {
    let mut body = text;
    // For a codec that is built at run time, this one test usually covers both options.
    if format.alphabet().skips() | format.settings.prefix.is_some() {
        body = without_line_break::<SECRET>(format, after_prefix(format, text)?);
    }
    let symbols = unpadded::<SECRET>(format, body)?;
    (format.radix().bytes_in(symbols.len()) <= format.settings.allowance(0)).then_some(symbols)
}

/// `text` without the one or two skipped bytes that it may end in. Reading a short text with a line
/// break as lines would take 3 times as long.
#[inline(always)]
fn without_line_break<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> &'t [u8] {
    let alphabet = format.alphabet();
    match text {
        [line @ .., last] if alphabet.skips() && alphabet.is_skipped::<SECRET>(*last) => match line
        {
            [line @ .., last] if alphabet.is_skipped::<SECRET>(*last) => line,
            _ => line,
        },
        _ => text,
    }
}

/// `text` without its padding, if `text` is valid provided that the rest are all symbols.
///
/// It takes no branch on the length of valid text, since that would be mispredicted.
#[inline(always)]
fn unpadded<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> Option<&'t [u8]> {
    let (radix, padding) = (format.radix(), format.settings.padding);
    let is_filled = radix.odd_symbols(text.len()) == 0;
    if matches!(radix, Radix::Base16) {
        return is_filled.then_some(text);
    }
    let pad = format.alphabet().pad();
    let pads = if matches!(padding, Padding::Forbidden) { 0 } else { pads(radix, pad, text) };
    if !(is_filled | (!matches!(padding, Padding::Required | Padding::Joined) & (pads == 0))) {
        return None;
    }
    let symbols = text.get(..text.len().checked_sub(pads)?)?;
    // If a bad byte comes earlier, the bits that look unused here may be part of the secret. So a
    // secret's are checked only after decoding.
    (SECRET || ends_validly::<SECRET>(format, symbols)).then_some(symbols)
}

/// The padding at the end of `text`, which is less than a group. Any more is left among the
/// symbols, where the kernel refuses it.
#[inline(always)]
pub(super) fn pads(radix: Radix, pad: u8, text: &[u8]) -> usize {
    match (radix, text) {
        (Radix::Base64, &[.., before, last]) => {
            usize::from((before == pad) & (last == pad)) + usize::from(last == pad)
        }
        (Radix::Base32, _) if text.len() >= 8 => {
            // Padding becomes zero bytes at the top. The `| 1` stops the count at 7.
            let others =
                u64::from_le_bytes(*text.array(text.len() - 8)) ^ u64::from_le_bytes([pad; 8]);
            (others | 1).leading_zeros() as usize / 8
        }
        _ => 0,
    }
}
