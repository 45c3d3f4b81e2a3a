//! Decodes the text that an input starts with, whatever follows it.

use super::plain;
use super::stream::Stream;
use crate::buffer::Bytes;
use crate::error::DecodeError;
use crate::format::Format;

/// Writes the bytes of the text that `input` starts with, and returns where that text ends. Short
/// plain text needs no stream, which would take 3 to 4 times as long.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
fn decode(format: &Format, input: &[u8], out: &mut Bytes) -> Result<usize, DecodeError> {
    match plain::decode_leading(format, input, out) {
        Ok(end) => Ok(end),
        Err(done) => out.rest_as_empty(|out| as_stream(format, input, done, out)),
    }
}

/// [`decode`], as a closure to lend a buffer to.
#[inline(always)]
pub(crate) fn leading(
    format: &Format,
    input: &[u8],
) -> impl FnOnce(&mut Bytes) -> Result<usize, DecodeError> {
    #[inline(always)]
    move |out| decode(format, input, out)
}

#[inline]
#[cold]
fn as_stream(
    format: &Format,
    input: &[u8],
    done: usize,
    out: &mut Bytes,
) -> Result<usize, DecodeError> {
    let (mut stream, rest) = Stream::<false>::after(format, input, done);
    stream.push_rest(format, rest, out);
    let end = stream.end_before_fault();
    stream.finish_within(format, out).map(|()| end)
}
