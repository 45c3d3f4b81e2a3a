//! Decodes a whole text into a slice: as plain text, or else as lines, or else as a stream.

use super::groups::{Groups, ONE_LINE};
use super::stream::Stream;
use super::{lines, plain, rules};
use crate::alphabet::Radix;
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::error::DecodeError;
use crate::format::Format;
use crate::kernel::MAX_STEP;

/// The most bytes that `text` bytes of text can decode to.
#[inline(always)]
pub(crate) const fn max_len(format: &Format, text: usize) -> usize {
    let (radix, allowance) = (format.radix(), format.settings.allowance(0));
    let len = if text as u64 <= Radix::MAX_SLICE {
        radix.bytes_in(text)
    } else {
        text / 8 * radix.bits() + radix.bytes_in(text % 8)
    };
    if len > allowance { allowance } else { len }
}

/// Writes the bytes of the whole of `text` to `out`, which is empty.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(basewide_dev, inline(never))]
fn all<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    if plain::decode_short_hex(format, text, out) {
        return Ok(());
    }
    let mut done = 0;
    // Text that has a line ending where the codec would write one is not worth trying as plain.
    if !(format.alphabet().skips() && Groups::<SECRET>(format).own_width(text).is_some()) {
        match plain::decode::<SECRET>(format, text, out) {
            Ok(()) => return Ok(()),
            Err(symbols) => done = symbols,
        }
    }
    cold_path();
    not_plain::<SECRET>(format, text, done, out)
}

/// [`all`], as a closure to lend a buffer to.
#[inline(always)]
pub(crate) fn bytes_of<const SECRET: bool>(
    format: &Format,
    text: &[u8],
) -> impl FnOnce(&mut Bytes) -> Result<(), DecodeError> {
    #[inline(always)]
    move |out| all::<SECRET>(format, text, out)
}

/// Decodes `text` to an empty `out`, if it is plain. Otherwise it keeps what it has done, and
/// returns the stream and the text that go on from there.
#[cfg(feature = "alloc")]
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn plain_or_stream<'t>(
    format: &Format,
    text: &'t [u8],
    out: &mut Bytes,
) -> Option<(Stream, &'t [u8])> {
    plain::decode::<false>(format, text, out).err().map(|done| Stream::after(format, text, done))
}

/// Goes on after the first `done` symbols, whose bytes are in `out`.
#[cfg_attr(not(basewide_dev), inline(always))]
pub(super) fn not_plain<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    done: usize,
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    if format.alphabet().skips() && done <= ONE_LINE {
        // It stopped in a short first line, which costs little to decode again.
        out.truncate(0);
        return out.rest_as_empty(|out| as_lines::<SECRET>(format, text, out));
    }
    check_for_foreign_byte::<SECRET>(format, text, done, out)?;
    out.rest_as_empty(|out| {
        let (mut stream, rest) = Stream::<SECRET>::after(format, text, done);
        as_stream(format, &mut stream, rest, out)
    })
}

/// Fails if the kernel, which has done that many symbols, was stopped by a refused byte.
#[inline(always)]
fn check_for_foreign_byte<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    done: usize,
    out: &Bytes,
) -> Result<(), DecodeError> {
    let rest = &text[rules::prefix_len(format, text) + done..];
    let symbols = done + format.kernels.scan::<SECRET>(&rest[..rest.len().min(2 * MAX_STEP)]);
    rules::check_after_symbols::<SECRET>(format, text, symbols, out.len() + out.room())
}

#[inline(never)]
fn as_lines<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    let result = out.within(
        format.settings.allowance(0),
        #[inline(always)]
        |out| lines::decode::<SECRET>(format, text, out),
    );
    let Err(read) = result else { return Ok(()) };
    check_for_foreign_byte::<SECRET>(format, text, 0, out)?;
    as_stream(format, &mut Stream::<SECRET>::at(read, out.len()), &text[read..], out)
}

#[inline(never)]
fn as_stream<const SECRET: bool>(
    format: &Format,
    stream: &mut Stream<SECRET>,
    rest: &[u8],
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    stream.push_rest(format, rest, out);
    let result = stream.finish_within(format, out);
    stream.wipe();
    result
}
