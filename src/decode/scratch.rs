//! The calls that have no output of their own to decode into, and use some stack instead.

use super::stream::Stream;
use super::{plain, rules, whole};
use crate::buffer::{Bytes, Slot, wipe};
use crate::compat::cold_path;
use crate::error::DecodeError;
use crate::format::Format;

/// The text that one round takes. Each round has to find the shape of the lines again. A text that
/// needs only one is decoded whole, which is 1.4× to 2× as fast as a stream.
const ROUND: usize = 8192;

/// The bytes of a round in any radix, and those of a group that the round before left open.
const SCRATCH: usize = ROUND / 4 * 3 + 8;

/// The decoded length of `text`. Plain text is only scanned, which for short text is several times
/// as fast as decoding it.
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
            rules::check_after_symbols::<SECRET>(format, text, good, usize::MAX)?;
            done = format.radix().whole_symbols(good);
        } else if plain::has_valid_ending::<SECRET>(format, symbols) {
            return Ok(format.radix().bytes_in(good));
        }
    }
    validate_by_decoding::<SECRET>(format, text, done)
}

/// The decoded length of `text`, whose first `done` symbols are known to be good.
#[inline(never)]
fn validate_by_decoding<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    done: usize,
) -> Result<usize, DecodeError> {
    let mut scratch = [Slot::uninit(); SCRATCH];
    let (_, result) = Bytes::fill(&mut scratch, |out| {
        if text.len() <= ROUND {
            return whole::not_plain::<SECRET>(format, text, 0, out).map(|()| out.len());
        }
        let (mut stream, rest) = Stream::<SECRET>::after(format, text, done);
        let mut len = format.radix().bytes_in(done);
        for piece in rest.chunks(ROUND) {
            if stream.push_rest(format, piece, out) < piece.len() {
                break;
            }
            len += out.len();
            out.truncate(0);
        }
        let result = stream.finish_within(format, out).map(|()| len + out.len());
        stream.wipe();
        result
    });
    if SECRET {
        wipe(&mut scratch[..SCRATCH.min(text.len())]);
    }
    result
}

/// Decodes `buffer` to its own front, and returns the length.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn in_place(format: &Format, buffer: &mut [u8]) -> Result<usize, DecodeError> {
    let mut scratch = [Slot::uninit(); SCRATCH];
    if buffer.len() > ROUND {
        return in_place_by_rounds(format, buffer, &mut scratch);
    }
    let (bytes, result) = Bytes::fill(&mut scratch, whole::bytes_of::<false>(format, buffer));
    result?;
    buffer[..bytes.len()].copy_from_slice(bytes);
    Ok(bytes.len())
}

/// Text is longer than its bytes, so a gap opens between what is written and what is still to be
/// read. Once that gap is wide enough, each round decodes straight into it, and needs no copy.
#[inline(never)]
fn in_place_by_rounds(
    format: &Format,
    buffer: &mut [u8],
    scratch: &mut [Slot],
) -> Result<usize, DecodeError> {
    let (mut stream, mut read, mut written) = (Stream::<false>::START, 0, 0);
    while read < buffer.len() {
        let (front, rest) = buffer.split_at_mut(read);
        let (gap, left) = (&mut front[written..], rest.len());
        if gap.len() >= ROUND / 4 {
            let piece = &rest[..format.radix().symbols_for(gap.len() - 8).min(left)];
            written +=
                Bytes::refill(gap, |out| read += stream.push_rest(format, piece, out)).0.len();
        } else {
            let piece = &rest[..ROUND.min(left)];
            let (bytes, ()) =
                Bytes::fill(scratch, |out| read += stream.push_rest(format, piece, out));
            buffer[written..][..bytes.len()].copy_from_slice(bytes);
            written += bytes.len();
        }
        stream.status()?;
    }
    let (bytes, result) =
        Bytes::refill(&mut buffer[written..], |out| stream.finish_within(format, out));
    result.map(|()| written + bytes.len())
}
