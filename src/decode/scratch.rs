//! The calls that have no output of their own to decode into, and use some stack instead.

use super::Stream;
use crate::buffer::{Bytes, Slot};
use crate::error::DecodeError;
use crate::format::Format;

const SCRATCH: usize = 3072;

/// The decoded length of `text`, whose first `done` symbols are known to be good.
#[inline(never)]
pub(super) fn validate(format: &Format, text: &[u8], done: usize) -> Result<usize, DecodeError> {
    let (mut rest, mut len) = (&text[done..], format.radix().bytes_in(done));
    let mut stream = Stream::after(done, len);
    let mut scratch = [Slot::uninit(); SCRATCH];
    loop {
        let mut out = Bytes::new(&mut scratch);
        rest = &rest[stream.push(format, rest, &mut out)..];
        stream.status()?;
        let is_done = rest.is_empty() && stream.finish(format, &mut out)?;
        len += out.len();
        if is_done {
            return Ok(len);
        }
    }
}

/// Decodes `buffer` to its own front, and returns the length.
///
/// Text is longer than its bytes, so a gap opens between what is written and what is still to be
/// read. Each round decodes into the gap and widens it; until it is wide, a scratch stands in.
pub(crate) fn in_place(format: &Format, buffer: &mut [u8]) -> Result<usize, DecodeError> {
    let mut stream = Stream::START;
    let (mut read, mut written) = (0, 0);
    let mut scratch = [Slot::uninit(); SCRATCH];
    while read < buffer.len() {
        let (behind, text) = buffer.split_at_mut(read);
        let gap = &mut behind[written..];
        if gap.len() >= SCRATCH {
            let mut out = Bytes::over(gap);
            read += stream.push(format, text, &mut out);
            written += out.len();
        } else {
            let mut out = Bytes::new(&mut scratch);
            read += stream.push(format, text, &mut out);
            let bytes = out.into_written();
            buffer[written..][..bytes.len()].copy_from_slice(bytes);
            written += bytes.len();
        }
        stream.status()?;
    }
    let mut out = Bytes::over(&mut buffer[written..]);
    stream.finish(format, &mut out)?;
    Ok(written + out.len())
}
