//! Decodes a whole text into a slice or an array.

use super::stream::Stream;
use super::{plain, rules, scratch};
use crate::buffer::{Bytes, wipe_bytes};
use crate::compat::cold_path;
use crate::error::{DecodeError, DecodeErrorKind, Fault};
use crate::format::Format;
use crate::kernel::MAX_STEP;

/// Writes the bytes of the whole of `text` to `out`, which is empty.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn all<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    let Err(done) = plain::decode::<SECRET>(format, text, out) else { return Ok(()) };
    cold_path();
    out.apart(|out| not_plain::<SECRET>(format, text, done, out))
}

/// Goes on after the first `done` symbols.
#[inline(never)]
fn not_plain<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    done: usize,
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    // Servers refuse a lot of text, so a foreign byte is looked for before a stream is set up.
    if !format.alphabet().skips() && format.settings.prefix.is_none() {
        let near = &text[done..text.len().min(done + 2 * MAX_STEP)];
        let symbols = done + format.kernels.scan::<SECRET>(near);
        let room = format.radix().bytes_in(done) + out.room();
        if format.radix().bytes_in(symbols) <= room.min(format.settings.allowance(0)) {
            rules::check_after_symbols::<SECRET>(format, text, symbols)?;
        }
    }
    let (mut stream, rest) = Stream::<SECRET>::after(format, text, done);
    stream.push(format, rest, out);
    let result = stream.finish_within(format, out);
    stream.wipe();
    result
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn array<const N: usize, const SECRET: bool>(
    format: &Format,
    text: &[u8],
) -> Result<[u8; N], DecodeError> {
    // The symbols are as many as the array needs, which is known when compiling.
    let (mut array, len) = ([0; N], format.radix().symbols_for(N));
    let is_done = match plain::symbols::<SECRET>(format, text) {
        Some(symbols) if symbols.len() == len => {
            let (_, result) = Bytes::refill(
                &mut array,
                #[inline(always)]
                |out| plain::decode_symbols::<SECRET>(format, symbols, out),
            );
            result.is_ok()
        }
        _ => false,
    };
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

/// Fills all of `array`, from text that is not plain or has another length.
#[inline(never)]
fn exactly<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    array: &mut [u8],
) -> Result<(), DecodeError> {
    let wanted = array.len();
    match Bytes::refill(array, |out| not_plain::<SECRET>(format, text, 0, out)) {
        (bytes, Ok(())) if bytes.len() == wanted => Ok(()),
        (_, Err(error)) if error.kind() != DecodeErrorKind::OutputTooSmall => Err(error),
        _ => {
            // Only valid text has the wrong length, and a fault may lie past the end of the array.
            let found = scratch::measure::<SECRET>(format, text, 0)?;
            let wanted = wanted.try_into().unwrap_or(u32::MAX);
            Err(DecodeError::new(Fault::WrongLength { wanted }, found as u64))
        }
    }
}
