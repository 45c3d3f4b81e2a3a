//! The stream of an encoder or a decoder, as the flows see either.

use std::io;
use std::vec::Vec;

use crate::buffer::Bytes;
use crate::error::DecodeError;
use crate::format::Format;
use crate::{decode, encode};

pub(in crate::adapters) type Encoding = encode::Stream;
pub(in crate::adapters) type Decoding = decode::Stream;

pub(in crate::adapters) trait Coder {
    const START: Self;

    /// Goes on until `input` is used up, `out` is full or the status is set, and returns how much
    /// it read.
    fn push(&mut self, format: &Format, input: &[u8], out: &mut Bytes) -> usize;

    /// Ends the text as far as `out` has room, and returns whether nothing more will come.
    fn finish(&mut self, format: &Format, out: &mut Bytes) -> bool;

    /// Takes all of a small `input` if that is quick, and returns whether it did. What it puts in
    /// `held` is the input itself if no fault can lie in that, and otherwise the output.
    fn hold(&mut self, format: &Format, input: &[u8], held: &mut Bytes) -> bool;

    /// Appends the output of what was `held`, given [room for](Self::room_for) it.
    fn release(&mut self, format: &Format, held: &[u8], out: &mut Bytes);

    /// Likewise, and ends the text.
    fn finish_with(&mut self, format: &Format, held: &[u8], out: &mut Bytes);

    /// Whether no output is waiting for room.
    fn is_drained(&self) -> bool;

    fn failure(&self) -> Option<&DecodeError>;

    #[inline(always)]
    fn status(&self) -> io::Result<()> {
        #[cold]
        #[inline]
        fn wrapped(fault: &DecodeError) -> io::Error {
            fault.clone().into()
        }
        self.failure().map_or(Ok(()), |fault| Err(wrapped(fault)))
    }

    /// Room enough for the output of what is `held`, of `input` more bytes, and of the text's end.
    fn room_for(&self, format: &Format, held: usize, input: usize) -> usize;

    /// About how much input gives `room` bytes, which is at most a buffer.
    #[inline]
    fn input_for(&self, format: &Format, room: usize) -> usize {
        const SAMPLE: usize = 7680;
        (room * SAMPLE / self.room_for(format, 0, SAMPLE)).max(1)
    }

    /// [`push`](Self::push), to a vector that grows if it must.
    #[inline]
    fn push_all(&mut self, format: &Format, input: &[u8], out: &mut Vec<u8>) -> usize {
        let mut read = 0;
        loop {
            if out.len() == out.capacity() {
                out.reserve(self.room_for(format, 0, input.len() - read));
            }
            read += Bytes::extend(out, |out| self.push(format, &input[read..], out));
            if self.is_drained() {
                return read;
            }
        }
    }

    /// [`finish`](Self::finish), likewise.
    #[inline]
    fn finish_all(&mut self, format: &Format, out: &mut Vec<u8>) {
        while !Bytes::extend(out, |out| self.finish(format, out)) {
            out.reserve(self.room_for(format, 0, 0));
        }
    }
}

impl Coder for Encoding {
    const START: Self = Self::START;

    #[inline]
    fn push(&mut self, format: &Format, input: &[u8], out: &mut Bytes) -> usize {
        out.as_text(|out| self.push(format, input, out))
    }

    #[inline]
    fn finish(&mut self, format: &Format, out: &mut Bytes) -> bool {
        out.as_text(|out| self.finish(format, out))
    }

    #[inline(always)]
    fn hold(&mut self, _: &Format, input: &[u8], held: &mut Bytes) -> bool {
        let fits = input.len() <= held.room();
        if fits {
            held.push_slice(input);
        }
        fits
    }

    #[inline]
    fn release(&mut self, format: &Format, held: &[u8], out: &mut Bytes) {
        Coder::push(self, format, held, out);
    }

    #[inline(always)]
    fn finish_with(&mut self, format: &Format, held: &[u8], out: &mut Bytes) {
        out.as_text(
            #[inline(always)]
            |out| self.finish_with(format, held, out),
        );
    }

    #[inline]
    fn is_drained(&self) -> bool {
        self.is_drained()
    }

    #[inline]
    fn failure(&self) -> Option<&DecodeError> {
        None
    }

    #[inline(always)]
    fn room_for(&self, format: &Format, held: usize, input: usize) -> usize {
        self.room_for(format, held + input)
    }
}

impl Coder for Decoding {
    const START: Self = Self::START;

    #[inline]
    fn push(&mut self, format: &Format, input: &[u8], out: &mut Bytes) -> usize {
        self.push(format, input, out)
    }

    #[inline(always)]
    fn finish(&mut self, format: &Format, out: &mut Bytes) -> bool {
        self.finish::<false>(format, out) != Ok(false)
    }

    #[inline]
    fn hold(&mut self, format: &Format, input: &[u8], held: &mut Bytes) -> bool {
        self.push_plain(format, input, held)
    }

    #[inline]
    fn release(&mut self, _: &Format, held: &[u8], out: &mut Bytes) {
        out.push_slice(held);
    }

    #[inline(always)]
    fn finish_with(&mut self, format: &Format, held: &[u8], out: &mut Bytes) {
        out.push_slice(held);
        Coder::finish(self, format, out);
    }

    #[inline]
    fn is_drained(&self) -> bool {
        self.is_drained()
    }

    #[inline]
    fn failure(&self) -> Option<&DecodeError> {
        self.failure()
    }

    #[inline]
    fn room_for(&self, format: &Format, held: usize, input: usize) -> usize {
        // The stream may hold most of one group, and the bytes of another.
        held + format.radix().bytes_in(input + 16)
    }
}
