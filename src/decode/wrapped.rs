//! Decodes a whole text in lines, such as a certificate, without setting up a stream.
//!
//! Like [`plain`], this only recognises valid text, or gives up and says how much is done. Knowing
//! where the text ends lets it keep the padding from the kernel, which would take it for a fault
//! and fall back to smaller steps. On 90 to 1,400 bytes, that makes it about 1.5× as fast as a
//! stream.

use super::groups::{FEW_LINES, Groups};
use super::plain;
use crate::buffer::Bytes;
use crate::format::Format;
use crate::kernel::{MAX_ENDING, MAX_STEP};

/// Whether [`decode`] can be used with this codec.
#[inline(always)]
pub(super) fn suits(format: &Format) -> bool {
    format.alphabet().skips() && format.settings.prefix.is_none()
}

/// Decodes `text` to an empty `out`. If it gives up, it returns how much it has read, which is
/// whole groups and skipped bytes, and `out` holds their bytes.
#[inline(always)]
pub(super) fn decode<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> Result<(), usize> {
    let (groups, mut read, mut rest) = (Groups::<SECRET>(format), 0, text);
    if text.len() > FEW_LINES {
        let last_gap =
            text.iter().rev().take(MAX_ENDING).take_while(|&&byte| groups.skips(byte)).count();
        let body = &text[..text.len() - last_gap];
        let pads = plain::pads(format.radix(), format.alphabet().pad(), body);
        read = groups.lines(&body[..body.len() - pads], out);
        // Usually only the last group is left, perhaps on a line of its own.
        rest = &body[read + groups.gap(&body[read..]).len()..];
        if rest.is_empty() || append_plain::<SECRET>(format, rest, out) {
            return Ok(());
        }
    }
    // For a text of 2 lines, this takes 0.6 times the instructions of a stream.
    let is_done = rest.len() <= FEW_LINES
        && groups.with_compressed::<{ FEW_LINES + MAX_STEP }, _>(rest, |kept| {
            append_plain::<SECRET>(format, kept, out)
        });
    if is_done { Ok(()) } else { Err(read) }
}

/// Appends the bytes of `text` if it is valid symbols and padding, and otherwise nothing.
#[inline(always)]
fn append_plain<const SECRET: bool>(format: &Format, text: &[u8], out: &mut Bytes) -> bool {
    out.apart(
        #[inline(always)]
        |out| plain::decode_padded::<SECRET>(format, text, out).is_some(),
    )
}
