//! Decodes a whole text in lines, such as a certificate, without setting up a stream.
//!
//! Knowing where the text ends lets this way keep the padding from the kernel, which would take
//! padding for a fault and fall back to smaller steps. On 200 to 1,400 bytes, this way is 1.5× to
//! 2.4× as fast as a stream. The last few lines, or all of a short text, are compressed, and are
//! then [`plain`].

use super::groups::{FEW_LINES, Groups};
use super::plain;
use super::rules::after_prefix;
use crate::buffer::Bytes;
use crate::format::Format;
use crate::kernel::{MAX_ENDING, MAX_STEP};

/// Decodes `text` to an empty `out`. If it gives up, it returns how much it has read, which is
/// whole groups and skipped bytes, and `out` holds their bytes.
#[inline(always)]
pub(super) fn decode<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> Result<(), usize> {
    let groups = Groups::<SECRET>(format);
    // Only the state machine looks for a prefix after skipped bytes.
    let may_hide_prefix = format.settings.prefix.is_some() && !groups.gap(text).is_empty();
    let mut rest = after_prefix(format, text).filter(|_| !may_hide_prefix).ok_or(0_usize)?;
    let mut read = text.len() - rest.len();
    if rest.len() > FEW_LINES {
        let last_gap =
            rest.iter().rev().take(MAX_ENDING).take_while(|&&byte| groups.skips(byte)).count();
        let body = &text[..text.len() - last_gap];
        let pads = plain::pads(format.radix(), format.alphabet().pad(), body);
        read += groups.lines(&body[read..body.len() - pads], out);
        // Usually only the last group is left, perhaps on a line of its own.
        rest = &body[read + groups.gap(&body[read..]).len()..];
        if rest.is_empty() || plain::append_padded::<SECRET>(format, rest, out) {
            return Ok(());
        }
    }
    // For two lines this is 1.8× as fast as a stream, and for a UUID 3×.
    let is_done = rest.len() <= FEW_LINES
        && groups.with_compressed::<{ FEW_LINES + MAX_STEP }, _>(rest, |kept| {
            // Text with nothing to skip has been tried as plain.
            kept.len() < rest.len() && plain::append_padded::<SECRET>(format, kept, out)
        }) == Some(true);
    if is_done { Ok(()) } else { Err(read) }
}
