//! Decodes a whole text in lines, such as a certificate, without setting up a stream.
//!
//! Knowing where the text ends lets it keep the padding from the kernel, which would take it for a
//! fault and fall back to smaller steps. On 90 to 1,400 bytes, that makes it about 1.5× as fast as
//! a stream. The last few lines, or all of a short text, are compressed. They are then [`plain`],
//! or go to [`refusal`].

use core::ops::ControlFlow::{self, Break, Continue};

use super::groups::{FEW_LINES, Groups};
use super::{plain, refusal};
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::error::DecodeError;
use crate::format::Format;
use crate::kernel::{MAX_ENDING, MAX_STEP};

/// Decodes `text` to an empty `out`, or refuses it. If it gives up, it returns how much it has
/// read, which is whole groups and skipped bytes, and `out` holds their bytes.
#[inline(always)]
pub(super) fn decode<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> ControlFlow<Result<(), DecodeError>, usize> {
    let (groups, mut read, mut rest) = (Groups::<SECRET>(format), 0, text);
    if format.settings.prefix.is_some() {
        // Only the state machine looks for a prefix after skipped bytes.
        match plain::after_prefix(format, text) {
            Some(digits) if groups.gap(text).is_empty() => rest = digits,
            _ => return Continue(0),
        }
    } else if text.len() > FEW_LINES {
        let last_gap =
            text.iter().rev().take(MAX_ENDING).take_while(|&&byte| groups.skips(byte)).count();
        let body = &text[..text.len() - last_gap];
        let pads = plain::pads(format.radix(), format.alphabet().pad(), body);
        read = groups.lines(&body[..body.len() - pads], out);
        // Usually only the last group is left, perhaps on a line of its own.
        rest = &body[read + groups.gap(&body[read..]).len()..];
        if rest.is_empty() || append_plain::<SECRET>(format, rest, out) {
            return Break(Ok(()));
        }
        rest = &text[read..];
    }
    if rest.len() > FEW_LINES {
        return Continue(read);
    }
    // For a text of 2 lines, this takes 0.6 times the instructions of a stream.
    groups.with_compressed::<{ FEW_LINES + MAX_STEP }, _>(rest, |kept| {
        // Text with nothing to skip has been tried as plain.
        if kept.len() < rest.len() && append_plain::<SECRET>(format, kept, out) {
            return Break(Ok(()));
        }
        cold_path();
        let in_text = |at| text.len() - rest.len() + groups.place_of(at, kept.len(), rest);
        match refusal::decode::<SECRET>(format, kept, out.len(), out) {
            Ok(true) => Break(Ok(())),
            Ok(false) => Continue(read),
            Err(error) => Break(Err(error.map_offset(in_text))),
        }
    })
}

/// Appends the bytes of `text` if it is valid symbols and padding, and otherwise nothing.
#[inline(always)]
fn append_plain<const SECRET: bool>(format: &Format, text: &[u8], out: &mut Bytes) -> bool {
    out.apart(
        #[inline(always)]
        |out| plain::decode_padded::<SECRET>(format, text, out).is_some(),
    )
}
