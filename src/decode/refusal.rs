//! The short way from text that is not plain to its error.
//!
//! Servers refuse a lot of text, and a stream is slow to do that: it tries each kernel again, and
//! then gives the state machine whole groups. But a run of symbols can hold no fault, and the
//! machine needs to know only its length and its last symbol. So a kernel counts the run, and the
//! machine reads just the bytes after it. Bad text is not decoded:
//!
//! ```text
//! text      aGVsbG8gdGhlcmU = \n
//! read by   scan            machine, which refuses the line break
//! ```
//!
//! On a short text, a stream takes 2.2 to 3.4 times the instructions.

use super::plain::after_prefix;
use super::rules::Machine;
use crate::buffer::{Bytes, wipe_with};
use crate::error::{DecodeError, Fault};
use crate::format::Format;
use crate::modes::Padding;

/// Past this much text, [`decode`] gives up. The set-up of a stream then costs little, and text
/// that proved valid would be read twice.
const MAX_TEXT: usize = 1024;

/// Whether the codec skips nothing, and `text` has any prefix that it needs. Then [`check`] can
/// take what follows that.
#[inline(always)]
pub(super) fn suits(format: &Format, text: &[u8]) -> bool {
    !format.alphabet().skips() && after_prefix(format, text).is_some()
}

/// [`check`], which also decodes the text if it is valid after all. Returns whether it has.
#[inline(always)]
pub(super) fn decode<const SECRET: bool>(
    format: &Format,
    rest: &[u8],
    decoded: usize,
    out: &mut Bytes,
) -> Result<bool, DecodeError> {
    if rest.is_empty() || rest.len() > MAX_TEXT {
        return Ok(rest.is_empty());
    }
    let is_valid = check::<SECRET>(format, rest, decoded, out.room())?.is_some();
    if is_valid {
        format.kernels.decode_run::<SECRET>(rest, out);
    }
    Ok(is_valid)
}

/// Checks the `rest` of a text, which has no prefix and no skipped byte, and follows whole groups
/// that have given `decoded` bytes. An error's offset counts in `rest`.
///
/// It returns the number of its bytes, which must fit in `room`, or `None` if symbols follow loose
/// padding. So if it returns a number, all the symbols are at the start of `rest`.
#[inline(never)]
pub(super) fn check<const SECRET: bool>(
    format: &Format,
    rest: &[u8],
    decoded: usize,
    room: usize,
) -> Result<Option<usize>, DecodeError> {
    // The run stops at the room or the limit, so that the machine reads the group that passes it.
    let most = room.min(format.settings.allowance(decoded as u64)).min(rest.len());
    let fitting = &rest[..format.radix().symbols_for(most).min(rest.len())];
    let (run, after) = rest.split_at(format.kernels.scan::<SECRET>(fitting));
    let mut machine = Machine::after_symbols::<SECRET>(format, run, decoded);
    let written = |machine: &Machine| match machine.decoded() as usize - decoded {
        len if len <= room => Ok(len),
        _ => Err(machine.error(Fault::OutputTooSmall)),
    };
    // Unless the padding is loose, this meets a fault or the end within 2 groups.
    let mut to_end = || {
        for &byte in after {
            machine.feed::<SECRET, false>(format, byte, format.alphabet().entry::<SECRET>(byte))?;
            written(&machine)?;
            if format.settings.padding == Padding::Loose && byte != format.alphabet().pad() {
                return Ok(None);
            }
        }
        machine.finish::<SECRET>(format)?;
        written(&machine).map(Some)
    };
    let result = to_end();
    if SECRET {
        wipe_with(&mut machine, Machine::START);
    }
    result
}
