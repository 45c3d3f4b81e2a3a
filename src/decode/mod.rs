//! The decoding driver's one-shot calls.
//!
//! Plain text, which is symbols and then padding, goes to the kernel in one piece. Anything else,
//! faulty text included, continues as a [`Stream`] from where the kernel stopped.

#![forbid(unsafe_code)]

mod bulk;
mod literal;
mod rules;
mod scratch;
mod stream;

pub(crate) use literal::literal;
pub(crate) use scratch::in_place;
pub(crate) use stream::Stream;

use core::hint::cold_path;

use crate::buffer::Bytes;
use crate::error::{DecodeError, DecodeErrorKind};
use crate::format::Format;

/// The most bytes that `text` bytes of text can decode to.
#[inline(always)]
pub(crate) const fn max_len(format: &Format, text: usize) -> usize {
    let (radix, limit) = (format.radix(), format.options.limit);
    let len = if text <= isize::MAX as usize {
        radix.bytes_in(text)
    } else {
        text / 8 * radix.bits() + radix.bytes_in(text % 8)
    };
    if len as u64 > limit { limit as usize } else { len }
}

/// Whether `text` is worth trying as plain text.
#[inline(always)]
fn may_be_plain(format: &Format, text: &[u8]) -> bool {
    format.options.wrap.is_none_or(|wrap| text.len() <= wrap.width)
}

/// Decodes `text` if it is plain, and has at most `most` bytes. If not, it gives how much of
/// it is done.
#[inline(always)]
fn plain(format: &Format, text: &[u8], most: u64, out: &mut Bytes) -> Result<(), usize> {
    if let Some(symbols) = rules::symbols_if_plain(format, text)
        && let len = format.radix().bytes_in(symbols.len())
        && len <= out.room()
        && len as u64 <= most
    {
        let left = format.kernels.decode(symbols, out);
        if left == 0 {
            return Ok(());
        }
        cold_path();
        return Err(symbols.len() - left);
    }
    cold_path();
    Err(0)
}

/// Appends the bytes of the whole of `text`.
#[inline(always)]
pub(crate) fn all(format: &Format, text: &[u8], out: &mut Bytes) -> Result<(), DecodeError> {
    let tried = if may_be_plain(format, text) {
        plain(format, text, format.options.limit, out)
    } else {
        Err(0)
    };
    let Err(done) = tried else { return Ok(()) };
    // Lending a part keeps `out` itself in registers for the plain path.
    out.lend_at_most(usize::MAX, |out| resume(format, text, done, out))
}

/// Goes on after `done` symbols, into an empty `out`.
#[inline(never)]
fn resume(format: &Format, text: &[u8], done: usize, out: &mut Bytes) -> Result<(), DecodeError> {
    let (mut read, decoded) = (done, format.radix().bytes_in(done));
    if format.alphabet().skips() {
        let allowance =
            usize::try_from(format.options.limit - decoded as u64).unwrap_or(usize::MAX);
        let tried = out.lend_at_most(allowance, |out| lines_then_plain(format, &text[done..], out));
        let Err(more) = tried else { return Ok(()) };
        read += more;
    }
    Stream::after(read, decoded + out.len()).complete(format, &text[read..], out)
}

/// [`plain`], after regular lines. Such text is common enough to go without a stream.
#[inline(always)]
fn lines_then_plain(format: &Format, text: &[u8], out: &mut Bytes) -> Result<(), usize> {
    let is_skipped = |byte: &&u8| format.alphabet().is_skipped(**byte);
    let trailer = text.iter().rev().take(bulk::MAX_TRAILER).take_while(is_skipped).count();
    let body = &text[..text.len() - trailer];
    match bulk::lines(&format.kernels, body, out) {
        read if read == body.len() => Ok(()),
        read => plain(format, &body[read..], u64::MAX, out).map_err(|done| read + done),
    }
}

#[inline(always)]
pub(crate) fn array<const N: usize>(format: &Format, text: &[u8]) -> Result<[u8; N], DecodeError> {
    let mut array = [0; N];
    let mut out = Bytes::over(&mut array);
    match all(format, text, &mut out) {
        Ok(()) if out.len() == N => Ok(array),
        Err(error) if error.kind() != DecodeErrorKind::OutputTooSmall => Err(error),
        _ => Err(wrong_length(format, text)),
    }
}

/// Only valid text has the wrong length, and a fault may lie past the end of the array.
#[cold]
fn wrong_length(format: &Format, text: &[u8]) -> DecodeError {
    let wrong_length = DecodeError::new(DecodeErrorKind::WrongLength, text.len() as u64);
    validate(format, text).err().unwrap_or(wrong_length)
}

#[inline(always)]
pub(crate) fn validate(format: &Format, text: &[u8]) -> Result<usize, DecodeError> {
    let mut done = 0;
    if may_be_plain(format, text)
        && let Some(symbols) = rules::symbols_if_plain(format, text)
        && let len = format.radix().bytes_in(symbols.len())
        && len as u64 <= format.options.limit
    {
        let scanned = format.kernels.scan(symbols);
        if scanned == symbols.len() {
            return Ok(len);
        }
        done = format.radix().whole_symbols(scanned);
    }
    scratch::validate(format, text, done)
}
