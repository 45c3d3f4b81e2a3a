//! The decoding driver's one-shot calls.
//!
//! [`plain`] text, which is symbols and then padding, goes to the kernel in one piece. Other text
//! goes through [`bulk`], and what that leaves goes to the machine in [`rules`].
//!
//! Throughout, a step returns how much text it read, and `out` counts the bytes. The codec's limit
//! is just less room in `out`, until the machine names it. If `SECRET`, no step shows which
//! symbols it reads.

#![forbid(unsafe_code)]

mod bulk;
mod const_bytes;
mod gaps;
mod leading;
mod pieces;
mod plain;
mod rules;
mod scratch;
#[cfg(test)]
mod tests;

pub(crate) use const_bytes::literal;
pub(crate) use leading::leading;
#[cfg(feature = "alloc")]
pub(crate) use leading::leading_to_vec;
pub(crate) use pieces::Stream;
pub(crate) use scratch::{in_place, validate};

use crate::alphabet::Radix;
use crate::buffer::{Bytes, wipe_bytes};
use crate::compat::cold_path;
use crate::error::{DecodeError, DecodeErrorKind, Fault};
use crate::format::{Format, by_radix};
use crate::kernel::MAX_STEP;
use bulk::Shape;
use rules::Machine;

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

/// Makes room in `vec` for `more` bytes, where a text may yet give `allowance`. It grows ahead of
/// need, as a `Vec` does, but not past that, unless it has gathered more than one text's limit.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn reserve(
    format: &Format,
    vec: &mut alloc::vec::Vec<u8>,
    more: usize,
    allowance: usize,
) {
    if vec.capacity() - vec.len() < more {
        let ceiling = if vec.len() as u64 > format.settings.limit { usize::MAX } else { allowance };
        vec.reserve_exact(more.max(vec.len().min(ceiling)));
    }
}

/// Appends the bytes of the whole of `text`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn all<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    let Some(body) = plain::body::<SECRET>(format, text) else {
        return out.within(usize::MAX, |out| by_machine::<SECRET>(format, text, 0, 0, out));
    };
    let read = out.within(
        format.settings.allowance(0),
        #[inline(always)]
        |out| {
            if plain::is_likely(format, body) {
                plain::decode::<SECRET>(format, body, out)
            } else {
                0
            }
        },
    );
    if read == body.len() {
        return Ok(());
    }
    cold_path();
    // Lending a part keeps `out` itself in registers for the plain path.
    if format.alphabet().skips() {
        return out.within(
            usize::MAX,
            #[inline(always)]
            |out| {
                by_radix!(format, after_skipped::<SECRET, _>(format, text, body.len(), read, out))
            },
        );
    }
    // Servers refuse a lot of text, so a foreign byte is looked for before a stream is set up.
    let decoded = format.radix().bytes_in(read);
    if format.settings.prefix.is_none() {
        let near = &text[read..text.len().min(read + 2 * MAX_STEP)];
        let symbols = read + format.kernels.scan::<SECRET>(near);
        let room = out.room().min(format.settings.allowance(decoded as u64));
        if format.radix().bytes_in(symbols) - decoded <= room {
            rules::check_after_symbols::<SECRET>(format, text, symbols)?;
        }
    }
    out.within(usize::MAX, |out| by_machine::<SECRET>(format, text, read, decoded, out))
}

/// Goes on after `read` symbols of a body of `len`, in which there may be skipped bytes.
#[inline(never)]
fn after_skipped<const SECRET: bool, const BITS: usize>(
    format: &Format,
    text: &[u8],
    len: usize,
    mut read: usize,
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    format.expect_radix::<BITS>();
    let (start, decoded) = (rules::prefix_len(format, text), format.radix().bytes_in(read));
    let body = &text[start..start + len];
    let is_done = !plain::may_hold_prefix::<SECRET>(format, text)
        && out.within(
            format.settings.allowance(decoded as u64),
            #[inline(always)]
            |out| {
                let symbols = &body[..len - plain::pads(format, body)];
                read =
                    bulk::up_to_tail::<SECRET>(format, symbols, read, &mut { Shape::UNKNOWN }, out);
                bulk::plain_tail::<SECRET>(format, &body[read..], len > bulk::TAIL, out)
            },
        );
    if is_done {
        return Ok(());
    }
    by_machine::<SECRET>(format, text, read, decoded + out.len(), out)
}

/// Goes on as a stream, after `read` bytes of the body that were whole groups of `decoded` bytes.
#[inline(never)]
fn by_machine<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    read: usize,
    decoded: usize,
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    let (machine, rest) = Machine::resuming(format, text, read, decoded);
    let mut stream = Stream::of(machine);
    stream.push_any::<SECRET>(format, rest, out);
    let result = stream.finish_whole::<SECRET>(format, out);
    if SECRET {
        stream.wipe();
    }
    result
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn array<const N: usize, const SECRET: bool>(
    format: &Format,
    text: &[u8],
) -> Result<[u8; N], DecodeError> {
    let mut array = [0; N];
    let body = plain::body::<SECRET>(format, text).filter(|body| plain::is_likely(format, body));
    let symbols = body.and_then(|body| plain::symbols::<SECRET>(format, body));
    // The symbols are as many as the array needs, which is known when compiling.
    let len = format.radix().symbols_for(N);
    let is_done = symbols
        .filter(|symbols| symbols.len() == len && N <= format.settings.allowance(0))
        .is_some_and(
            #[inline(always)]
            |symbols| {
                Bytes::refill(
                    &mut array,
                    #[inline(always)]
                    |out| plain::decode_symbols::<SECRET>(format, &symbols[..len], out) == 0,
                )
                .1
            },
        );
    let result = if is_done {
        Ok(array)
    } else {
        cold_path();
        exactly::<SECRET>(format, text, &mut array).map(|()| array)
    };
    if SECRET {
        wipe_bytes(&mut array);
    }
    result
}

/// Fills all of `array`.
#[inline(never)]
fn exactly<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    array: &mut [u8],
) -> Result<(), DecodeError> {
    let wanted = array.len();
    match Bytes::refill(array, |out| all::<SECRET>(format, text, out)) {
        (bytes, Ok(())) if bytes.len() == wanted => Ok(()),
        (_, Err(error)) if error.kind() != DecodeErrorKind::OutputTooSmall => Err(error),
        _ => Err(wrong_length::<SECRET>(format, text, wanted)),
    }
}

/// Only valid text has the wrong length, and a fault may lie past the end of the array.
#[cold]
fn wrong_length<const SECRET: bool>(format: &Format, text: &[u8], wanted: usize) -> DecodeError {
    let wanted = wanted.try_into().unwrap_or(u32::MAX);
    match scratch::measure::<SECRET>(format, text, 0) {
        Ok(found) => DecodeError::new(Fault::WrongLength { wanted }, found as u64),
        Err(error) => error,
    }
}
