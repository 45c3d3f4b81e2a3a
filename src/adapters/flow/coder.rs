//! An encoder or a decoder, as the flows see either.

use std::vec::Vec;

use crate::buffer::Bytes;
use crate::codec::{Decoder, Encoder};
use crate::error::DecodeError;

pub(in crate::adapters) trait Coder {
    /// Whether any input is valid, so that it can be held back without delaying an error.
    const TAKES_ANYTHING: bool;

    /// Goes on until `input` is used up, `out` is full or the status is set, and returns how much
    /// it read.
    fn push(&mut self, input: &[u8], out: &mut Bytes) -> usize;

    /// Ends the text as far as `out` has room, and returns whether nothing more will come.
    fn finish(&mut self, out: &mut Bytes) -> bool;

    /// Whether no output is waiting for room.
    fn is_drained(&self) -> bool;

    fn status(&self) -> Result<(), DecodeError>;

    /// Room enough for the output of `input` more bytes, and for the end of the text.
    fn room_for(&self, input: usize) -> usize;

    /// About how much input gives `room` bytes, which is at most a buffer.
    #[inline]
    fn input_for(&self, room: usize) -> usize {
        const SAMPLE: usize = 7680;
        (room * SAMPLE / self.room_for(SAMPLE)).max(1)
    }

    /// [`push`](Self::push), to a vector that grows if it must.
    #[inline]
    fn push_all(&mut self, input: &[u8], out: &mut Vec<u8>) -> usize {
        let mut read = 0;
        loop {
            if out.len() == out.capacity() {
                out.reserve(self.room_for(input.len() - read));
            }
            read += Bytes::extend(out, |out| self.push(&input[read..], out));
            if self.is_drained() {
                return read;
            }
        }
    }

    /// [`finish`](Self::finish), likewise.
    #[inline]
    fn finish_all(&mut self, out: &mut Vec<u8>) {
        while !Bytes::extend(out, |out| self.finish(out)) {
            out.reserve(self.room_for(0));
        }
    }
}

impl Coder for Encoder {
    const TAKES_ANYTHING: bool = true;

    #[inline]
    fn push(&mut self, input: &[u8], out: &mut Bytes) -> usize {
        out.as_text(|out| self.stream.push(&self.format, input, out))
    }

    #[inline]
    fn finish(&mut self, out: &mut Bytes) -> bool {
        out.as_text(|out| self.stream.finish(&self.format, out))
    }

    #[inline]
    fn is_drained(&self) -> bool {
        self.stream.is_drained()
    }

    #[inline]
    fn status(&self) -> Result<(), DecodeError> {
        Ok(())
    }

    #[inline]
    fn room_for(&self, input: usize) -> usize {
        self.stream.room_for(&self.format, input)
    }
}

impl Coder for Decoder {
    const TAKES_ANYTHING: bool = false;

    #[inline]
    fn push(&mut self, input: &[u8], out: &mut Bytes) -> usize {
        self.stream.push(&self.format, input, out)
    }

    #[inline]
    fn finish(&mut self, out: &mut Bytes) -> bool {
        self.stream.finish::<false>(&self.format, out) != Ok(false)
    }

    #[inline]
    fn is_drained(&self) -> bool {
        self.stream.is_drained()
    }

    #[inline]
    fn status(&self) -> Result<(), DecodeError> {
        self.stream.status()
    }

    #[inline]
    fn room_for(&self, input: usize) -> usize {
        // The stream may hold most of one group, and the bytes of another.
        self.format.radix().bytes_in(input + 16)
    }
}
