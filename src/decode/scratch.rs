//! The calls that have no output of their own to decode into, and use some stack instead.

use super::groups::ONE_LINE;
use super::stream::Stream;
use super::{plain, refusal, rules, whole, wrapped};
use crate::buffer::{Bytes, Slot, wipe};
use crate::error::DecodeError;
use crate::format::Format;

const SCRATCH: usize = 3072;

/// The decoded length of `text`.
#[cfg_attr(not(basewide_dev), inline(always))]
pub(crate) fn validate<const SECRET: bool>(
    format: &Format,
    text: &[u8],
) -> Result<usize, DecodeError> {
    let mut done = 0;
    if let Some(symbols) = plain::symbols::<SECRET>(format, text) {
        let good = format.kernels.scan::<SECRET>(symbols);
        if good < symbols.len() {
            done = format.radix().whole_symbols(good);
        } else if plain::has_valid_ending::<SECRET>(format, symbols) {
            return Ok(format.radix().bytes_in(good));
        }
    }
    if wrapped::suits(format) && done <= ONE_LINE && fits_scratch(format, text) {
        measure_lines::<SECRET>(format, text)
    } else {
        measure::<SECRET>(format, text, done)
    }
}

#[inline(always)]
fn fits_scratch(format: &Format, text: &[u8]) -> bool {
    format.radix().bytes_in(text.len()) <= SCRATCH
}

#[inline(never)]
fn measure_lines<const SECRET: bool>(format: &Format, text: &[u8]) -> Result<usize, DecodeError> {
    let mut scratch = [Slot::uninit(); SCRATCH];
    let scratch = &mut scratch[..format.radix().bytes_in(text.len())];
    let (bytes, result) = Bytes::fill(scratch, |out| whole::as_lines::<SECRET>(format, text, out));
    let len = bytes.len();
    if SECRET {
        wipe(scratch);
    }
    result.map(|()| len)
}

/// The decoded length of `text`, found by reading what follows the first `done` symbols.
#[inline(never)]
fn measure<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    done: usize,
) -> Result<usize, DecodeError> {
    let (read, decoded) = (rules::prefix_len(format, text) + done, format.radix().bytes_in(done));
    match refusal::check::<SECRET>(format, text, (read, decoded), usize::MAX)? {
        Some(len) => Ok(decoded + len),
        None => in_rounds::<SECRET, _>(format, text, done, |_, _, _| {}),
    }
}

/// Decodes `buffer` to its own front, and returns the length.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn in_place(format: &Format, buffer: &mut [u8]) -> Result<usize, DecodeError> {
    if !fits_scratch(format, buffer) {
        // Text is longer than its bytes, so these never reach what is still to be read.
        return in_rounds::<false, _>(format, buffer, 0, |buffer, at, bytes| {
            buffer[at..][..bytes.len()].copy_from_slice(bytes);
        });
    }
    let mut scratch = [Slot::uninit(); SCRATCH];
    let (bytes, result) = Bytes::fill(
        &mut scratch,
        #[inline(always)]
        |out| whole::all::<false>(format, buffer, out),
    );
    result?;
    buffer[..bytes.len()].copy_from_slice(bytes);
    Ok(bytes.len())
}

/// Decodes what follows the first `done` symbols, one buffer at a time, and returns the length of
/// the whole result. Each round gives `keep` the text, a place in the result, and the bytes there.
#[inline(never)]
fn in_rounds<const SECRET: bool, T: AsRef<[u8]>>(
    format: &Format,
    mut text: T,
    done: usize,
    keep: impl Fn(&mut T, usize, &[u8]),
) -> Result<usize, DecodeError> {
    let (mut stream, rest) = Stream::<SECRET>::after(format, text.as_ref(), done);
    let (mut read, mut len) = (text.as_ref().len() - rest.len(), format.radix().bytes_in(done));
    let mut scratch = [Slot::uninit(); SCRATCH];
    let result = loop {
        let (bytes, is_done) = Bytes::fill(&mut scratch, |out| {
            read += stream.push(format, &text.as_ref()[read..], out);
            stream.status()?;
            Ok(read == text.as_ref().len() && stream.finish(format, out)?)
        });
        keep(&mut text, len, bytes);
        len += bytes.len();
        if is_done != Ok(false) {
            break is_done.map(|_| len);
        }
    };
    if SECRET {
        wipe(&mut scratch);
    }
    stream.wipe();
    result
}
