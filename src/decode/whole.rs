//! Decodes a whole text into a slice or an array: as plain text, or else as lines, or else as a
//! stream.

use core::ops::ControlFlow;

use super::groups::{Groups, ONE_LINE};
use super::stream::Stream;
use super::{plain, refusal, rules, scratch, wrapped};
use crate::buffer::{Bytes, Slot, wipe};
use crate::compat::cold_path;
use crate::error::{DecodeError, DecodeErrorKind, Fault};
use crate::format::Format;
use crate::kernel::{MAX_ARRAY, MAX_STEP};

/// Writes the bytes of the whole of `text` to `out`, which is empty.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(basewide_dev, inline(never))]
pub(crate) fn all<const SECRET: bool>(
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
        return out.apart(|out| as_lines::<SECRET>(format, text, out));
    }
    if !format.alphabet().skips() && format.settings.prefix.is_none() {
        let near = &text[done..text.len().min(done + 2 * MAX_STEP)];
        let symbols = done + format.kernels.scan::<SECRET>(near);
        rules::check_after_symbols::<SECRET>(format, text, symbols, out.len() + out.room())?;
    }
    let (read, decoded) = (rules::prefix_len(format, text) + done, format.radix().bytes_in(done));
    out.apart(|out| as_stream::<SECRET>(format, text, (read, decoded), out))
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
        |out| wrapped::decode::<SECRET>(format, text, out),
    );
    match result {
        ControlFlow::Break(result) => result,
        ControlFlow::Continue(read) => as_stream::<SECRET>(format, text, (read, out.len()), out),
    }
}

/// Goes on after `read` bytes of `text`, which have given `decoded` bytes.
#[inline(never)]
fn as_stream<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    (read, decoded): (usize, usize),
    out: &mut Bytes,
) -> Result<(), DecodeError> {
    if refusal::suits(format, text)
        && refusal::decode::<SECRET>(format, &text[read..], decoded, out)
            .map_err(|error| error.map_offset(|offset| read + offset))?
    {
        return Ok(());
    }
    let mut stream = Stream::<SECRET>::at(read, decoded);
    stream.push_in_turns(format, &text[read..], out);
    let result = stream.finish_within(format, out);
    stream.wipe();
    result
}

/// Decodes `text`, which must hold exactly `N` bytes. A small array goes through a scratch buffer,
/// which the kernel may fill with whole stores.
#[cfg_attr(not(basewide_dev), inline(always))]
pub(crate) fn array<const N: usize, const SECRET: bool>(
    format: &Format,
    text: &[u8],
) -> Result<[u8; N], DecodeError> {
    let (mut scratch, mut exact) = ([Slot::uninit(); MAX_ARRAY], [Slot::uninit(); N]);
    let slots = if N <= MAX_ARRAY { &mut scratch[..] } else { &mut exact[..] };
    // An error that came back by value could be split by its fields. The array shares its memory in
    // the `Result`, and would be moved in the same pieces, which takes 2 to 3 times as long.
    let mut result = Ok(());
    let (bytes, ()) = Bytes::fill(
        slots,
        #[inline(always)]
        |out| {
            if !plain::decode_exactly::<N, SECRET>(format, text, out) {
                cold_path();
                out.truncate(0);
                out.apart(|out| exactly::<SECRET>(format, text, N, out, &mut result));
            }
        },
    );
    let array = match result {
        Ok(()) => Ok(in_pieces(bytes)),
        Err(error) => Err(error),
    };
    if SECRET {
        wipe(slots);
    }
    array
}

/// The first `N` bytes, moved in pieces that do not overlap. The compiler would move an odd length
/// as 2 pieces that do. A later load that spans both cannot be forwarded from either store, and
/// stalls.
#[inline(always)]
fn in_pieces<const N: usize>(bytes: &[u8]) -> [u8; N] {
    #[inline(always)]
    fn piece<const N: usize, const LEN: usize>(array: &mut [u8; N], bytes: &[u8]) {
        if N & LEN > 0 {
            let at = N & !(2 * LEN - 1);
            let piece: [u8; LEN] = *bytes[at..].first_chunk().unwrap();
            *array[at..].first_chunk_mut().unwrap() = piece;
        }
    }
    let (mut array, bytes) = ([0; N], &bytes[..N]);
    array[..N / 16 * 16].copy_from_slice(&bytes[..N / 16 * 16]);
    piece::<N, 8>(&mut array, bytes);
    piece::<N, 4>(&mut array, bytes);
    piece::<N, 2>(&mut array, bytes);
    piece::<N, 1>(&mut array, bytes);
    array
}

/// Writes `wanted` bytes to an empty `out`, from text that is not plain or has another length.
#[inline(never)]
fn exactly<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    wanted: usize,
    out: &mut Bytes,
    result: &mut Result<(), DecodeError>,
) {
    let check_len = |found: usize| match wanted.try_into().unwrap_or(u32::MAX) {
        _ if found == wanted => Ok(()),
        wanted => Err(DecodeError::new(Fault::WrongLength { wanted }, found as u64)),
    };
    // Only valid text has the wrong length, and a fault may lie past the end of the array.
    let validate = || scratch::validate::<SECRET>(format, text).and_then(check_len);
    // With nothing to skip, nearly all such text is refused, and is not worth decoding.
    let verdict = if format.alphabet().skips() { Ok(()) } else { validate() };
    *result = verdict.and_then(|()| match not_plain::<SECRET>(format, text, 0, out) {
        Err(error) if error.kind() == DecodeErrorKind::OutputTooSmall => validate(),
        result => result.and_then(|()| check_len(out.len())),
    });
}
