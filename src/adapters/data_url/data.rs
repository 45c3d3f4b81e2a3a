//! Decodes what follows the comma of a `data:` URL.
//!
//! Most data has no escape and no fragment, so it goes to the codec as it is. The codec refuses a
//! `%` or a `#`, so it stops there and keeps what it has decoded. From that place on, the text is
//! unescaped into a buffer, and the buffer is decoded. Once a whole buffer has needed no change,
//! the codec reads the URL itself again. A URL with one escape would take 3.7 times the
//! instructions if it all went through the buffer.
//!
//! ```text
//! URL       iVBORw0KGgr7 %2B/v7 ... 4 KiB ... AAAANSUhEUg ...
//! read      in place     from the buffer      in place
//! ```

use alloc::vec::Vec;

use crate::buffer::Bytes;
use crate::decode::{self, Stream};
use crate::error::DecodeError;
use crate::format::Format;
use crate::presets::HEX;

const BUFFER: usize = 4096;

const HEX_VALUES: &[u8; 256] = &{ *HEX.format().alphabet().values() };

/// The bytes of `text`. An error's offset counts in `text`, before it is unescaped.
#[inline]
pub(super) fn decode(format: &Format, text: &[u8]) -> Result<Vec<u8>, DecodeError> {
    let mut data = Vec::with_capacity(decode::max_len(format, text.len()));
    let unfinished = match stops_at_escapes(format) {
        true => Bytes::extend(&mut data, |out| decode::plain_or_stream(format, text, out)),
        false => Some((Stream::START, text)),
    };
    if let Some((stream, rest)) = unfinished {
        in_turns(format, stream, text, text.len() - rest.len(), &mut data)?;
        decode::release_spare(&mut data);
    }
    Ok(data)
}

/// Whether the codec may read a URL in place. One that skips or reads `%` or `#` would pass over an
/// escape, and one with a prefix would call the prefix missing if it is escaped. One that keeps hex
/// pairs would judge a tab or a line break, which is no part of the URL.
#[inline]
fn stops_at_escapes(format: &Format) -> bool {
    let alphabet = format.alphabet();
    alphabet.is_refused::<false>(b'%')
        && alphabet.is_refused::<false>(b'#')
        && format.settings.prefix.is_none()
        && !decode::keeps_hex_pairs(format)
}

/// A part of the text that the codec has read in place, and then a part that went through the
/// buffer.
#[derive(Clone, Copy, Default)]
struct Turn {
    /// Where it starts in the text, and where it does once that is unescaped.
    start: usize,
    offset: usize,
    in_place: usize,
}

/// Decodes `text` in place and through the buffer in turns, and ends the stream. That has already
/// read `in_place` bytes.
#[inline]
fn in_turns(
    format: &Format,
    mut stream: Stream,
    text: &[u8],
    in_place: usize,
    data: &mut Vec<u8>,
) -> Result<(), DecodeError> {
    let (mut buffer, mut was_unchanged) = ([0; BUFFER], true);
    let mut turn = Turn { in_place, ..Turn::default() };
    // An error can point back to the last symbol, which is in this turn or a later one.
    let mut last_with_bytes = turn;
    let result = loop {
        let (before, mut rest) = (data.len(), &text[turn.start + turn.in_place..]);
        if was_unchanged && stops_at_escapes(format) {
            let read = Bytes::extend(data, |out| stream.push(format, rest, out));
            (turn.in_place, rest) = (turn.in_place + read, &rest[read..]);
            // If the fault is a real one, the buffer brings the same byte again.
            stream.forget_fault();
        }
        let (after, len) = unescape(format, rest, &mut buffer);
        let result = stream.push_to_vec(format, &buffer[..len], data);
        if result.is_err() || matches!(after, [] | [b'#', ..]) {
            break result.and_then(|()| stream.finish_to_vec(format, data));
        }
        if data.len() > before {
            last_with_bytes = turn;
        }
        was_unchanged = rest.len() - after.len() == len;
        let offset = turn.offset + turn.in_place + len;
        turn = Turn { start: text.len() - after.len(), offset, in_place: 0 };
    };
    let in_text = |offset| {
        let turn = [turn, last_with_bytes].into_iter().find(|turn| turn.offset <= offset);
        offset_in(format, text, turn.unwrap_or_default(), offset, &mut buffer)
    };
    result.map_err(|error| error.map_offset(in_text))
}

/// Where in `text` the byte is that has `offset` once `text` is unescaped. It unescapes again only
/// what lies between `turn`'s part in place and that byte.
#[inline]
#[cold]
fn offset_in(format: &Format, text: &[u8], turn: Turn, offset: usize, buffer: &mut [u8]) -> usize {
    let in_place = turn.in_place.min(offset - turn.offset);
    let (mut rest, mut left) = (&text[turn.start + in_place..], offset - turn.offset - in_place);
    loop {
        let len;
        (rest, len) = unescape(format, rest, &mut buffer[..left.min(BUFFER)]);
        if len == 0 {
            return text.len() - rest.len();
        }
        left -= len;
    }
}

/// Fills `out` with the bytes that `text` stands for, up to any fragment. Returns the text from the
/// next such byte on, and the length written.
#[inline]
fn unescape<'t>(format: &Format, mut text: &'t [u8], out: &mut [u8]) -> (&'t [u8], usize) {
    // The URL parser drops tabs and line breaks. Those that the codec skips in place must stay, so
    // that offsets count the same bytes on both ways.
    let is_dropped = |byte: u8| {
        is_tab_or_line_break(byte)
            && !(stops_at_escapes(format) && format.alphabet().is_skipped::<false>(byte))
    };
    let mut len = 0;
    loop {
        let copied = copy_ordinary(text, &mut out[len..]);
        (text, len) = (&text[copied..], len + copied);
        (text, out[len]) = match text {
            [byte, rest @ ..] if is_dropped(*byte) => {
                text = rest;
                continue;
            }
            [] | [b'#', ..] => return (text, len),
            _ if len == out.len() => return (text, len),
            // A `%` that starts no escape stands for itself.
            [b'%', rest @ ..] => escaped_byte(rest).unwrap_or((rest, b'%')),
            [byte, rest @ ..] => (rest, *byte),
        };
        len += 1;
    }
}

/// Copies the front of `text`, 16 bytes at a time, and returns how many of those are ordinary:
/// above `%`, and so no part of a URL's syntax.
#[inline]
fn copy_ordinary(text: &[u8], out: &mut [u8]) -> usize {
    const ONES: u128 = u128::from_le_bytes([1; 16]);
    let mut len = 0;
    while let (Some(from), Some(to)) = (text[len..].first_chunk(), out[len..].first_chunk_mut()) {
        *to = *from;
        // Subtracting `&` from a lower byte borrows, and sets a top bit that the byte did not have.
        // A borrow spoils only the later bytes, so the first such bit is right.
        let bytes = u128::from_le_bytes(*from);
        let lower = bytes.wrapping_sub(ONES * u128::from(b'&')) & !bytes & (ONES * 0x80);
        if lower != 0 {
            return len + lower.trailing_zeros() as usize / 8;
        }
        len += from.len();
    }
    len
}

/// The text after the 2 hex digits that `text` starts with, and their byte. Tabs and line breaks
/// are dropped first, so they may split an escape.
#[inline]
fn escaped_byte(text: &[u8]) -> Option<(&[u8], u8)> {
    let mut bytes = text.iter();
    let mut digit = || {
        let &byte = bytes.find(|&&byte| !is_tab_or_line_break(byte))?;
        // A table, since a branch between `%2B` and `%20` would be mispredicted.
        Some(HEX_VALUES[usize::from(byte)]).filter(|&value| value < 16)
    };
    let byte = digit()? << 4 | digit()?;
    Some((bytes.as_slice(), byte))
}

#[inline]
fn is_tab_or_line_break(byte: u8) -> bool {
    matches!(byte, b'\t' | b'\n' | b'\r')
}
