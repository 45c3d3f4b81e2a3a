//! The calls that have no output of their own to decode into, and use some stack instead.

use super::groups::{FEW_LINES, Groups, ONE_LINE};
use super::stream::Stream;
use super::{plain, refusal, rules, whole};
use crate::buffer::{Bytes, Slot, wipe};
use crate::compat::cold_path;
use crate::error::DecodeError;
use crate::format::Format;

const SCRATCH: usize = 3072;

/// The decoded length of `text`. Plain text is only scanned. If it is short, [`measure`] takes 2.3
/// times the instructions.
#[cfg_attr(not(basewide_dev), inline(always))]
pub(crate) fn validate<const SECRET: bool>(
    format: &Format,
    text: &[u8],
) -> Result<usize, DecodeError> {
    let mut done = 0;
    if let Some(symbols) = plain::symbols::<SECRET>(format, text) {
        let good = format.kernels.scan::<SECRET>(symbols);
        if good < symbols.len() {
            cold_path();
            if format.settings.prefix.is_none() {
                rules::check_after_symbols::<SECRET>(format, text, good, usize::MAX)?;
            }
            done = format.radix().whole_symbols(good);
        } else if plain::has_valid_ending::<SECRET>(format, symbols) {
            return Ok(format.radix().bytes_in(good));
        }
    }
    measure::<SECRET>(format, text, done)
}

/// The decoded length of `text`, found by reading what follows the first `done` symbols.
#[inline(never)]
fn measure<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    done: usize,
) -> Result<usize, DecodeError> {
    let (read, decoded) = (rules::prefix_len(format, text) + done, format.radix().bytes_in(done));
    if refusal::suits(format, text) {
        let len = refusal::check::<SECRET>(format, &text[read..], decoded, usize::MAX);
        if let Some(len) = len.map_err(|error| error.map_offset(|offset| read + offset))? {
            return Ok(decoded + len);
        }
    }
    in_rounds::<SECRET, _>(format, text, done, |_, _, _| {})
}

/// Decodes `buffer` to its own front, and returns the length.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn in_place(format: &Format, buffer: &mut [u8]) -> Result<usize, DecodeError> {
    let mut scratch = [Slot::uninit(); SCRATCH];
    let (bytes, plain) = Bytes::fill(
        &mut scratch,
        #[inline(always)]
        |out| plain::decode::<false>(format, buffer, out),
    );
    if plain.is_ok() {
        buffer[..bytes.len()].copy_from_slice(bytes);
        return Ok(bytes.len());
    }
    // Text is longer than its bytes, so these never reach what is still to be read.
    in_rounds::<false, _>(format, buffer, 0, |buffer, at, bytes| {
        buffer[at..][..bytes.len()].copy_from_slice(bytes);
    })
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
    let mut scratch = [Slot::uninit(); SCRATCH];
    let result = if done <= ONE_LINE && takes_one_round::<SECRET>(format, text.as_ref()) {
        let decode = |out: &mut Bytes| whole::not_plain::<SECRET>(format, text.as_ref(), 0, out);
        let (bytes, result) = Bytes::fill(&mut scratch, decode);
        result.map(|()| keep(&mut text, 0, bytes)).map(|()| bytes.len())
    } else {
        let (mut stream, rest) = Stream::<SECRET>::after(format, text.as_ref(), done);
        let (mut read, mut len) = (text.as_ref().len() - rest.len(), format.radix().bytes_in(done));
        loop {
            let (bytes, is_done) = Bytes::fill(&mut scratch, |out| {
                read += stream.push(format, &text.as_ref()[read..], out);
                stream.status()?;
                Ok(read == text.as_ref().len() && stream.finish(format, out)?)
            });
            keep(&mut text, len, bytes);
            len += bytes.len();
            if is_done != Ok(false) {
                stream.wipe();
                break is_done.map(|_| len);
            }
        }
    };
    if SECRET {
        wipe(&mut scratch);
    }
    result
}

/// Whether `text` should be decoded whole. A stream takes 4 times the instructions to refuse a
/// short one, and 1.4 times to read a few of the codec's own lines. It is quicker on other text
/// with gaps.
#[inline(always)]
fn takes_one_round<const SECRET: bool>(format: &Format, text: &[u8]) -> bool {
    let is_regular =
        || !format.alphabet().skips() || Groups::<SECRET>(format).own_width(text).is_some();
    text.len() <= FEW_LINES || format.radix().bytes_in(text.len()) <= SCRATCH && is_regular()
}
