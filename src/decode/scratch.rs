//! The calls that have no output of their own to decode into, and use some stack instead.

use super::rules::Machine;
use super::{Stream, all, plain};
use crate::buffer::{Bytes, Slot, wipe};
use crate::error::DecodeError;
use crate::format::Format;

const SCRATCH: usize = 3072;

/// The decoded length of `text`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn validate(format: &Format, text: &[u8]) -> Result<usize, DecodeError> {
    let body = plain::body::<false>(format, text).filter(|body| plain::is_likely(format, body));
    let symbols = body.and_then(|body| plain::symbols::<false>(format, body));
    let len = |symbols: &[u8]| format.radix().bytes_in(symbols.len());
    let Some(symbols) = symbols.filter(|symbols| len(symbols) <= format.settings.allowance(0))
    else {
        return measure::<false>(format, text, 0);
    };
    match format.kernels.scan::<false>(symbols) {
        scanned if scanned == symbols.len() => Ok(len(symbols)),
        scanned => measure::<false>(format, text, format.radix().whole_symbols(scanned)),
    }
}

/// Likewise, by decoding it after the `read` symbols that are known to be good.
#[inline(never)]
pub(super) fn measure<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    read: usize,
) -> Result<usize, DecodeError> {
    let mut len = format.radix().bytes_in(read);
    let (machine, mut rest) = Machine::resuming(format, text, read, len);
    let (mut stream, mut scratch) = (Stream::of(machine), [Slot::uninit(); SCRATCH]);
    let result = loop {
        let (bytes, is_done) = Bytes::fill(&mut scratch, |out| {
            rest = &rest[stream.push_any::<SECRET>(format, rest, out)..];
            stream.status()?;
            Ok(rest.is_empty() && stream.finish::<SECRET>(format, out)?)
        });
        len += bytes.len();
        if is_done != Ok(false) {
            break is_done.map(|_| len);
        }
    };
    if SECRET {
        wipe(&mut scratch);
        stream.wipe();
    }
    result
}

/// Decodes `buffer` to its own front, and returns the length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn in_place(format: &Format, buffer: &mut [u8]) -> Result<usize, DecodeError> {
    const SHORT: usize = 1024;
    if buffer.len() > SHORT {
        return in_gap(format, buffer);
    }
    let mut scratch = [Slot::uninit(); SHORT];
    let (bytes, result) = Bytes::fill(
        &mut scratch,
        #[inline(always)]
        |out| all::<false>(format, buffer, out),
    );
    result?;
    buffer[..bytes.len()].copy_from_slice(bytes);
    Ok(bytes.len())
}

/// Text is longer than its bytes, so a gap opens between what is written and what is still to be
/// read. Each round decodes into the gap and widens it; until it is wide, a scratch stands in.
#[inline]
fn in_gap(format: &Format, buffer: &mut [u8]) -> Result<usize, DecodeError> {
    let mut stream = Stream::START;
    let (mut read, mut written) = (0, 0);
    let mut scratch = [Slot::uninit(); SCRATCH];
    while read < buffer.len() {
        let (behind, text) = buffer.split_at_mut(read);
        let push = |out: &mut Bytes| read += stream.push_any::<false>(format, text, out);
        let gap = &mut behind[written..];
        if gap.len() >= SCRATCH {
            written += Bytes::refill(gap, push).0.len();
        } else {
            let bytes = Bytes::fill(&mut scratch, push).0;
            buffer[written..][..bytes.len()].copy_from_slice(bytes);
            written += bytes.len();
        }
        stream.status()?;
    }
    let (last, result) =
        Bytes::refill(&mut buffer[written..], |out| stream.finish::<false>(format, out));
    result.map(|_| written + last.len())
}
