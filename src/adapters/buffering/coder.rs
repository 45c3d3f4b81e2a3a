//! One trait for the encoding and the decoding stream, so that each reader and writer is written
//! once.

use core::ops::Deref;
use std::boxed::Box;
use std::collections::TryReserveError;
use std::io;
use std::vec::Vec;

use crate::buffer::Bytes;
use crate::codec::Codec;
use crate::error::DecodeError;
use crate::format::Format;
use crate::{decode, encode};

pub(crate) type Encoding = encode::Stream;
pub(crate) type Decoding = decode::Stream;

type Grown = Result<(), TryReserveError>;

pub(crate) trait Coder {
    const START: Self;

    /// Goes on until `input` is used up, `out` is nearly full or the status is set, and returns how
    /// much it read.
    fn push(&mut self, format: &Format, input: &[u8], out: &mut Bytes) -> usize;

    /// Takes all of a tiny `input` with no output as yet, if it can, and returns whether it did.
    fn gather(&mut self, _input: &[u8]) -> bool {
        false
    }

    /// Ends the text as far as `out` has room, and returns whether that was all of it.
    fn finish(&mut self, format: &Format, out: &mut Bytes) -> bool;

    /// Whether no output is waiting for room.
    fn is_drained(&self) -> bool;

    /// Room enough for that output, for that of `input` more bytes, and for the text's end.
    fn room_for(&self, format: &Format, input: usize) -> usize;

    /// Makes room in a caller's vector for `buffered` bytes of output that are already made, and
    /// for the output of `input` more bytes.
    fn grow(&self, format: &Format, buffered: usize, input: usize, out: &mut Vec<u8>) -> Grown;

    /// The fault in the text, if one has been found.
    fn status(&self) -> Result<(), DecodeError> {
        Ok(())
    }

    /// Goes on as if the byte at fault had never come.
    fn forget_fault(&mut self) {}
}

impl Coder for Encoding {
    const START: Self = Self::START;

    #[inline(always)]
    fn push(&mut self, format: &Format, input: &[u8], out: &mut Bytes) -> usize {
        out.as_text(|out| self.push::<false>(format, input, out))
    }

    #[inline(always)]
    fn gather(&mut self, input: &[u8]) -> bool {
        self.gather(input)
    }

    #[inline(always)]
    fn finish(&mut self, format: &Format, out: &mut Bytes) -> bool {
        out.as_text(|out| self.finish(format, out))
    }

    #[inline]
    fn is_drained(&self) -> bool {
        self.is_drained()
    }

    #[inline(always)]
    fn room_for(&self, format: &Format, input: usize) -> usize {
        self.room_for(format, input)
    }

    #[inline]
    fn grow(&self, format: &Format, buffered: usize, input: usize, out: &mut Vec<u8>) -> Grown {
        out.try_reserve(self.room_for(format, input).saturating_add(buffered))
    }
}

impl Coder for Decoding {
    const START: Self = Self::START;

    #[inline]
    fn push(&mut self, format: &Format, input: &[u8], out: &mut Bytes) -> usize {
        self.push(format, input, out)
    }

    #[inline]
    fn finish(&mut self, format: &Format, out: &mut Bytes) -> bool {
        self.finish(format, out) == Ok(true)
    }

    #[inline]
    fn is_drained(&self) -> bool {
        self.is_drained()
    }

    #[inline]
    fn room_for(&self, format: &Format, input: usize) -> usize {
        // The stream may hold most of one group, and the bytes of another.
        format.radix().bytes_in(input + 16)
    }

    #[inline]
    fn grow(&self, format: &Format, buffered: usize, input: usize, out: &mut Vec<u8>) -> Grown {
        out.try_reserve_exact(self.spare_for(format, buffered, input, out))
    }

    #[inline]
    fn status(&self) -> Result<(), DecodeError> {
        self.status()
    }

    #[inline]
    fn forget_fault(&mut self) {
        self.forget_fault();
    }
}

/// An adapter's own format. It is behind a pointer, since copying it at each move of the adapter
/// would cost more than a small message does.
pub(super) enum KeptFormat {
    Preset(&'static Format),
    Copied(Box<Format>),
}

impl KeptFormat {
    #[inline(always)]
    pub(super) fn of(codec: &Codec) -> Self {
        match codec.lasting_format() {
            Some(format) => Self::Preset(format),
            None => Self::Copied(Box::new(*codec.format())),
        }
    }
}

impl Deref for KeptFormat {
    type Target = Format;

    #[inline]
    fn deref(&self) -> &Format {
        match self {
            Self::Preset(format) => format,
            Self::Copied(format) => format,
        }
    }
}

/// What such a reader or writer really did is unknown, so the adapter keeps failing.
#[cold]
#[inline]
pub(super) fn overreported() -> io::Error {
    io::Error::other("the inner reader or writer reported more bytes than it was given")
}
