//! Decodes to a `Vec`, which has to grow on the way, but not past the codec's limit.

use alloc::vec::Vec;

use super::leading::leading;
use super::stream::Stream;
use crate::buffer::{Bytes, Slot};
use crate::error::{DecodeError, DecodeErrorKind};
use crate::format::{Format, Settings};

/// The longest result that [`by_way_of_stack`] takes.
const ON_STACK: usize = 3072;

/// The spare capacity that `vec` should have for `more` bytes, where a text may yet give
/// `allowance`. It grows ahead of need, as a `Vec` does, but not past that, unless it had passed
/// the limit before this text.
///
/// Decoding grows a caller's `Vec` by no other rule.
#[inline]
fn spare_for(format: &Format, vec: &Vec<u8>, more: usize, allowance: usize) -> usize {
    if vec.capacity() - vec.len() >= more {
        return more;
    }
    let limit = format.settings.limit;
    let before_this_text =
        (vec.len() as u64).saturating_sub(limit.saturating_sub(allowance as u64));
    let ceiling = if before_this_text > limit { usize::MAX } else { allowance };
    more.max(vec.len().min(ceiling))
}

/// Makes room in `vec` for a new text of up to `more` bytes.
#[inline]
pub(crate) fn reserve(format: &Format, vec: &mut Vec<u8>, more: usize) {
    if vec.capacity() - vec.len() < more {
        vec.reserve_exact(spare_for(format, vec, more, format.settings.allowance(0)));
    }
}

/// Gives back the spare capacity of a new result, if that is most of a large allocation. A result
/// is sized by its text, which may prove to be nearly all white space.
#[inline(always)]
pub(crate) fn release_spare(vec: &mut Vec<u8>) {
    const LARGE: usize = 1024;
    if vec.capacity() > LARGE && vec.len() < vec.capacity() / 2 {
        crate::compat::cold_path();
        // By value, so that the caller's `Vec` can stay in registers.
        let mut taken = core::mem::take(vec);
        crate::buffer::try_shrink(&mut taken, 0);
        *vec = taken;
    }
}

/// A stream's calls, to a vector. A vector that has any capacity grows only once it is full, so an
/// exact capacity is enough.
impl Stream {
    #[inline]
    pub(crate) fn push_to_vec(
        &mut self,
        format: &Format,
        mut text: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        if out.capacity() == 0 {
            out.reserve_exact(self.spare_for(format, 0, text.len(), out));
        }
        loop {
            text = &text[Bytes::extend(out, |out| self.push(format, text, out))..];
            if self.is_drained() {
                return self.status();
            }
            out.reserve_exact(self.spare_for(format, 0, text.len(), out));
        }
    }

    #[inline]
    pub(crate) fn finish_to_vec(
        &mut self,
        format: &Format,
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        while !Bytes::extend(out, |out| self.finish(format, out))? {
            out.reserve_exact(self.spare_for(format, 0, 0, out));
        }
        Ok(())
    }

    /// The spare capacity that `out` should have for `buffered` decoded bytes that the caller
    /// holds, for those that wait here, and for those of `text` more bytes of text.
    #[inline]
    pub(crate) fn spare_for(
        &self,
        format: &Format,
        buffered: usize,
        text: usize,
        out: &Vec<u8>,
    ) -> usize {
        // A machine that has just been finished no longer knows how much of its limit was used.
        let is_unknown = self.machine.offset == 0 && format.settings.limit != Settings::NO_LIMIT;
        let allowance = if is_unknown { 0 } else { self.machine.allowance(format) };
        let waiting = buffered + self.queue.len;
        let more = waiting + format.radix().bytes_in(self.machine.symbols + text).min(allowance);
        spare_for(format, out, more, allowance.saturating_add(waiting))
    }
}

/// [`leading`], which appends to a vector.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(all(basewide_dev, basewide_unoptimised), inline)]
pub(crate) fn leading_to_vec(
    format: &Format,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    let before = out.len();
    let result = match out.capacity() > before {
        true => Bytes::extend(out, leading(format, input)),
        false => by_way_of_stack(format, input, out),
    };
    result.or_else(|error| {
        out.truncate(before);
        match error.kind() {
            DecodeErrorKind::OutputTooSmall => in_growing_pieces(format, input, out),
            _ => Err(error),
        }
    })
}

/// The length of a text is known only once it is decoded. Decoding it on the stack lets the vector
/// grow once, by that length, which makes 200 to 1,000 bytes 5× as fast as growing in steps.
#[cfg_attr(not(basewide_dev), inline(always))]
#[cfg_attr(basewide_dev, inline)]
fn by_way_of_stack(format: &Format, input: &[u8], out: &mut Vec<u8>) -> Result<usize, DecodeError> {
    let mut scratch = [Slot::uninit(); ON_STACK];
    let (bytes, end) = Bytes::fill(&mut scratch, leading(format, input));
    end.inspect(|_| {
        reserve(format, out, bytes.len());
        out.extend_from_slice(bytes);
    })
}

/// The input may be far longer than the text, so it is pushed in pieces that grow with what has
/// been read. Growing fourfold keeps the bytes that the vector moves few beside those decoded.
#[inline]
#[cold]
fn in_growing_pieces(
    format: &Format,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<usize, DecodeError> {
    let (mut stream, mut rest, before) = (Stream::START, input, out.len());
    while !rest.is_empty() && stream.status().is_ok() {
        let len = (input.len() - rest.len()).max(ON_STACK).saturating_mul(3);
        let piece;
        (piece, rest) = rest.split_at(len.min(rest.len()));
        _ = stream.push_to_vec(format, piece, out);
    }
    let end = stream.end_before_fault();
    stream.finish_to_vec(format, out).inspect_err(|_| out.truncate(before))?;
    release_spare(out);
    Ok(end)
}
