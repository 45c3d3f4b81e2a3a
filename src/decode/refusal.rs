//! The short way from text that is not plain to its error.
//!
//! Servers refuse a lot of text, and a stream is slow to do that: it tries each kernel again, and
//! then gives the state machine whole groups. But a run of symbols can hold no fault, and the machine
//! needs to know only its length and its last symbol. So a kernel counts the run, and the machine
//! reads just the bytes after it. Nothing is decoded:
//!
//! ```text
//! text      aGVsbG8gdGhlcmU = \n
//! read by   scan            machine, which refuses the line break
//! ```
//!
//! That refuses a short text 2× to 5× as fast as a stream does.

use super::groups::FEW_LINES;
use super::rules::Machine;
use super::wrapped;
use crate::alphabet::Class;
use crate::buffer::wipe_with;
use crate::error::{DecodeError, Fault};
use crate::format::Format;
use crate::modes::Padding;

/// Beside more text than this, the set-up of a stream costs little.
const MAX_TEXT: usize = 1024;

/// The most runs and single bytes that are read. A stream is faster on text that has more.
const MAX_TURNS: usize = 16;

/// Checks what follows `read` bytes of `text`, which have given `decoded` bytes. If the text is
/// valid, it returns how many more it gives, which must fit in `room`. It returns `None` if it gives
/// up.
#[inline(always)]
pub(super) fn check<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    (read, decoded): (usize, usize),
    room: usize,
) -> Result<Option<usize>, DecodeError> {
    if text.len() - read > MAX_TEXT {
        return Ok(None);
    }
    let mut machine = Machine::at(read, decoded);
    let result = in_turns::<SECRET>(format, &mut machine, &text[read..], room);
    if SECRET {
        wipe_with(&mut machine, Machine::START);
    }
    result
}

#[inline(always)]
fn in_turns<const SECRET: bool>(
    format: &Format,
    machine: &mut Machine,
    text: &[u8],
    room: usize,
) -> Result<Option<usize>, DecodeError> {
    // No run goes past the room or the limit, so the machine reads the group that does.
    let fitting = format.radix().symbols_for(room.min(machine.allowance(format)).min(text.len()));
    let (fitting, before) = (&text[..fitting.min(text.len())], machine.decoded());
    let written = |machine: &Machine| match (machine.decoded() - before) as usize {
        len if len <= room => Ok(len),
        _ => Err(machine.error(Fault::OutputTooSmall)),
    };
    let mut at = 0;
    for _ in 0..MAX_TURNS {
        let Some(&byte) = text.get(at) else {
            machine.finish::<SECRET>(format)?;
            return written(machine).map(Some);
        };
        let entry = format.alphabet().entry::<SECRET>(byte);
        match Class::of(entry) {
            Class::Symbol(_) if at < fitting.len() && machine.takes_symbols(format) => {
                let run = &fitting[at..][..format.kernels.scan::<SECRET>(&fitting[at..])];
                machine.pass_symbols::<SECRET>(format, run);
                at += run.len();
            }
            // Such text is likely to be valid, unless `wrapped` has already tried all of it.
            Class::Skipped if !wrapped::suits(format) || text.len() > FEW_LINES => break,
            Class::Padding if format.settings.padding == Padding::Loose => break,
            _ => {
                machine.feed::<SECRET>(format, byte, entry)?;
                written(machine)?;
                at += 1;
            }
        }
    }
    Ok(None)
}
