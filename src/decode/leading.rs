//! Decodes the text that an input starts with, whatever follows it.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::bulk::whole_groups;
use super::rules::{Machine, prefix_len};
use super::{Stream, plain};
use crate::alphabet::Class;
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::error::DecodeError;
use crate::format::Format;
use crate::modes::{HexPrefix, Padding};

/// How far [`plain_lead`] got.
pub(super) enum Lead {
    /// The text ends here.
    Ended(usize),
    /// This many symbols are done.
    Stopped(usize),
}

/// Decodes plain text that a foreign byte or the input's end follows.
#[inline(always)]
pub(super) fn plain_lead(format: &Format, input: &[u8], out: &mut Bytes) -> Lead {
    let (alphabet, start) = (format.alphabet(), prefix_len(format, input));
    if start == 0 && format.settings.prefix == Some(HexPrefix::Required) {
        return Lead::Stopped(0);
    }
    let text = &input[start..];
    let symbols = format.kernels.decode_run::<false>(text, out);
    let (radix, padding) = (format.radix(), format.settings.padding);
    // Where padding is written, it is tried first, with no branch on its length.
    let filled = radix.filled_symbols(symbols);
    let end = match padding {
        Padding::Required => filled,
        Padding::Forbidden => symbols,
        _ if text.get(symbols) == Some(&alphabet.pad()) => filled,
        _ => symbols,
    };
    let next = text.get(end).map(|&byte| Class::of(alphabet.entry::<false>(byte)));
    let plain = text.get(..end).and_then(|text| plain::symbols::<false>(format, text));
    if matches!(next, None | Some(Class::Foreign))
        && plain.is_some_and(|plain| plain.len() == symbols)
    {
        return Lead::Ended(start + end);
    }
    cold_path();
    Lead::Stopped(whole_groups(format, symbols, out))
}

/// Appends the bytes of the text that `input` starts with, and returns where that ends.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn leading(
    format: &Format,
    input: &[u8],
    out: &mut Bytes,
) -> Result<usize, DecodeError> {
    match out.within(
        format.settings.allowance(0),
        #[inline(always)]
        |out| plain_lead(format, input, out),
    ) {
        Lead::Ended(end) => Ok(end),
        Lead::Stopped(read) => out.within(usize::MAX, |out| {
            let (mut stream, rest) = resume(format, input, read);
            stream.push_any::<false>(format, rest, out);
            let end = stream.end_before_fault();
            stream.finish_whole::<false>(format, out).map(|()| end)
        }),
    }
}

/// Likewise. The vector grows with the text, since the input may be far longer.
#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn leading_to_vec(
    format: &Format,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    /// Room for a token, so that one needs no stream.
    const FIRST_ROOM: usize = 128;

    let (before, allowance) = (out.len(), format.settings.allowance(0));
    if out.capacity() == before {
        super::reserve(format, out, super::max_len(format, input.len().min(FIRST_ROOM)), allowance);
    }
    let lead = Bytes::extend(
        out,
        #[inline(always)]
        |out| {
            out.within(
                allowance,
                #[inline(always)]
                |out| plain_lead(format, input, out),
            )
        },
    );
    match lead {
        Lead::Ended(end) => Ok(end),
        Lead::Stopped(read) => {
            growing(format, input, read, out).inspect_err(|_| out.truncate(before))
        }
    }
}

#[cfg(feature = "alloc")]
#[inline]
fn growing(
    format: &Format,
    input: &[u8],
    read: usize,
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    let (mut stream, mut rest) = resume(format, input, read);
    loop {
        rest = &rest[Bytes::extend(out, |out| stream.push_any::<false>(format, rest, out))..];
        if stream.is_drained() {
            let end = stream.end_before_fault();
            return stream.finish_to_vec(format, out).map(|()| end);
        }
        // Growing fourfold keeps the bytes that are moved few beside those decoded.
        let ahead = rest.len().min((input.len() - rest.len()).saturating_mul(3));
        super::reserve(format, out, stream.room_for(format, ahead), stream.allowance(format));
    }
}

#[inline(always)]
fn resume<'t>(format: &Format, input: &'t [u8], symbols: usize) -> (Stream, &'t [u8]) {
    let (machine, rest) =
        Machine::resuming(format, input, symbols, format.radix().bytes_in(symbols));
    (Stream::of(machine), rest)
}
