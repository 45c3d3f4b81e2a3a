//! Decodes the text that an input starts with, whatever follows it.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::plain;
use super::stream::Stream;
use crate::buffer::Bytes;
use crate::error::DecodeError;
use crate::format::Format;

/// Writes the bytes of the text that `input` starts with, and returns where that ends. Short plain
/// text needs no stream, which would take 3.8 times the instructions.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn leading(
    format: &Format,
    input: &[u8],
    out: &mut Bytes,
) -> Result<usize, DecodeError> {
    match plain::decode_leading(format, input, out) {
        Ok(end) => Ok(end),
        Err(done) => out.apart(|out| {
            let (mut stream, rest) = Stream::<false>::after(format, input, done);
            stream.push(format, rest, out);
            let end = stream.end_before_fault();
            stream.finish_within(format, out).map(|()| end)
        }),
    }
}

/// Room for a short text, so that one needs no stream.
#[cfg(feature = "alloc")]
const FIRST_PIECE: usize = 128;

/// [`leading`], which appends to a vector.
#[cfg(feature = "alloc")]
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn leading_to_vec(
    format: &Format,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    use super::room::{max_len, reserve};

    let before = out.len();
    if out.capacity() == before {
        let room = max_len(format, input.len().min(FIRST_PIECE));
        reserve(format, out, room);
    }
    let plain = Bytes::extend(
        out,
        #[inline(always)]
        |out| plain::decode_leading(format, input, out),
    );
    match plain {
        Ok(end) => Ok(end),
        Err(done) => in_pieces(format, input, done, out).inspect_err(|_| out.truncate(before)),
    }
}

/// The input may be far longer than the text, so it is pushed in pieces that grow with what has
/// been read. Growing fourfold keeps the bytes that the vector moves few beside those decoded.
#[cfg(feature = "alloc")]
#[inline]
fn in_pieces(
    format: &Format,
    input: &[u8],
    done: usize,
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    let (mut stream, mut rest) = Stream::after(format, input, done);
    while !rest.is_empty() && stream.status().is_ok() {
        let len = (input.len() - rest.len()).saturating_mul(3).max(FIRST_PIECE);
        let piece;
        (piece, rest) = rest.split_at(len.min(rest.len()));
        _ = stream.push_to_vec(format, piece, out);
    }
    let end = stream.end_before_fault();
    stream.finish_to_vec(format, out).map(|()| end)
}
