//! Decodes the text that an input starts with, whatever follows it.

use super::plain;
use super::stream::Stream;
use crate::buffer::Bytes;
use crate::error::DecodeError;
use crate::format::Format;
#[cfg(feature = "alloc")]
use {
    super::room::{release_spare, reserve},
    crate::{buffer::Slot, error::DecodeErrorKind},
    alloc::vec::Vec,
};

/// The longest result that [`by_way_of_stack`] takes.
#[cfg(feature = "alloc")]
const ON_STACK: usize = 3072;

/// Writes the bytes of the text that `input` starts with, and returns where that ends. Short plain
/// text needs no stream, which would take 3 to 4 times as long.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn leading(
    format: &Format,
    input: &[u8],
    out: &mut Bytes,
) -> Result<usize, DecodeError> {
    match plain::decode_leading(format, input, out) {
        Ok(end) => Ok(end),
        Err(done) => out.rest_as_empty(|out| as_stream(format, input, done, out)),
    }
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

/// [`leading`], which appends to a vector.
#[cfg(feature = "alloc")]
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn leading_to_vec(
    format: &Format,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    let before = out.len();
    let result = match out.capacity() > before {
        true => Bytes::extend(
            out,
            #[inline(always)]
            |out| leading(format, input, out),
        ),
        false => by_way_of_stack(format, input, out),
    };
    result.or_else(|error| {
        out.truncate(before);
        match error.kind() {
            DecodeErrorKind::OutputTooSmall => in_growing_pieces(format, input, out),
            _ => Err(error),
        }
    })
}

/// The length of a text is known only once it is decoded. Decoding it on the stack lets the vector
/// grow once, by that length, which makes 200 to 1,000 bytes 5× as fast as growing in steps.
#[cfg(feature = "alloc")]
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(basewide_dev, inline)]
fn by_way_of_stack(format: &Format, input: &[u8], out: &mut Vec<u8>) -> Result<usize, DecodeError> {
    let mut scratch = [Slot::uninit(); ON_STACK];
    let (bytes, end) = Bytes::fill(
        &mut scratch,
        #[inline(always)]
        |out| leading(format, input, out),
    );
    end.inspect(|_| {
        reserve(format, out, bytes.len());
        out.extend_from_slice(bytes);
    })
}

/// The input may be far longer than the text, so it is pushed in pieces that grow with what has
/// been read. Growing fourfold keeps the bytes that the vector moves few beside those decoded.
#[cfg(feature = "alloc")]
#[inline]
#[cold]
fn in_growing_pieces(
    format: &Format,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    let (mut stream, mut rest, before) = (Stream::START, input, out.len());
    while !rest.is_empty() && stream.status().is_ok() {
        let len = (input.len() - rest.len()).max(ON_STACK).saturating_mul(3);
        let piece;
        (piece, rest) = rest.split_at(len.min(rest.len()));
        _ = stream.push_to_vec(format, piece, out);
    }
    let end = stream.end_before_fault();
    stream.finish_to_vec(format, out).inspect_err(|_| out.truncate(before))?;
    release_spare(out);
    Ok(end)
}
