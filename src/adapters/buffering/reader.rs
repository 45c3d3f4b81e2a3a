//! The core of every reader.
//!
//! The source fills the input buffer, which is encoded or decoded straight into the caller's
//! buffer. The output buffer serves a caller who has only a small buffer, or as with `BufRead`,
//! none.

use core::task::{Poll, ready};
use std::io::{self, ErrorKind};
use std::vec::Vec;

use super::buffer::{Buffer, MAX_BUFFER};
use super::coder::{Coder, KeptFormat, overreported};
use crate::buffer::Bytes;
use crate::codec::Codec;

/// Reads into the buffer that it is given.
pub(crate) trait Source: FnMut(&mut [u8]) -> Poll<io::Result<usize>> {}
impl<S: FnMut(&mut [u8]) -> Poll<io::Result<usize>>> Source for S {}

/// A read of fewer bytes is served from the output buffer. Copying them is cheaper than a call of
/// the coder.
const SMALL_READ: usize = 128;

pub(crate) struct ReaderCore<C> {
    source_side: Input<C>,
    output: Buffer<SMALL_READ>,
}

/// The input buffer and the coder. They are a struct of their own so that they can be borrowed
/// while the output buffer is.
struct Input<C> {
    format: KeptFormat,
    coder: C,
    input: Buffer<1024>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// The source has ended, but the coder has not yet been finished.
    Ending,
    Ended,
    /// The source reported more bytes than it had room for.
    Broken,
    /// Bytes were read to a string, and were not UTF-8.
    NotUtf8,
}

impl<C: Coder> ReaderCore<C> {
    #[inline(always)]
    pub(crate) fn new(codec: &Codec) -> Self {
        let (format, input) = (KeptFormat::of(codec), Buffer::new());
        let source_side = Input { format, coder: C::START, input, state: State::Open };
        Self { source_side, output: Buffer::new() }
    }

    /// Returns nothing only at the end of the text.
    #[inline]
    pub(crate) fn fill(&mut self, source: &mut impl Source) -> Poll<io::Result<&[u8]>> {
        while self.output.is_empty() && ready!(self.wait(source))? {
            let Input { format, coder, input, .. } = &mut self.source_side;
            let room = coder.room_for(format, input.unread().len()).min(MAX_BUFFER);
            self.output.append(room, |out| self.source_side.code(out));
        }
        Poll::Ready(Ok(self.output.unread()))
    }

    /// Whether [`fill`](Self::fill) has output, the end or a lasting error to give, and so will not
    /// call the source.
    #[cfg(feature = "tokio")]
    #[inline]
    pub(crate) fn has_answer(&self) -> bool {
        let Input { coder, state, .. } = &self.source_side;
        !self.output.is_empty() || *state != State::Open || coder.status().is_err()
    }

    #[inline]
    pub(crate) fn consume(&mut self, len: usize) {
        self.output.consume(len);
    }

    /// Fills the front of `out`.
    #[inline]
    pub(crate) fn read(
        &mut self,
        out: &mut [u8],
        source: &mut impl Source,
    ) -> Poll<io::Result<usize>> {
        let mut len = 0;
        if self.output.is_empty() && out.len() >= SMALL_READ {
            while len == 0 && ready!(self.wait(source))? {
                len = Bytes::refill(out, |out| self.source_side.code(out)).0.len();
            }
        } else if !out.is_empty() {
            let unread = ready!(self.fill(source))?;
            len = unread.len().min(out.len());
            Bytes::refill(out, |out| out.push_slice(&unread[..len]));
            self.output.consume(len);
        }
        Poll::Ready(Ok(len))
    }

    /// Appends all that is left. `out` grows as the coder says, which keeps it to the limit.
    pub(crate) fn read_to_end(
        &mut self,
        out: &mut Vec<u8>,
        source: &mut impl Source,
    ) -> Poll<io::Result<()>> {
        let buffered = self.output.unread();
        if out.capacity() - out.len() < buffered.len() {
            self.source_side.coder.grow(&self.source_side.format, buffered.len(), 0, out)?;
        }
        out.extend_from_slice(buffered);
        self.output.release();
        while ready!(self.wait(source))? {
            let Input { format, coder, input, .. } = &mut self.source_side;
            if !coder.is_drained() {
                coder.grow(format, 0, input.unread().len(), out)?;
            }
            Bytes::extend(out, |out| self.source_side.code(out));
        }
        Poll::Ready(Ok(()))
    }

    /// Takes back the start of a character that a [`read_to_end`](Self::read_to_end) ended in, to
    /// be read again. A reader that has failed for good gives nothing more.
    pub(crate) fn put_back(&mut self, bytes: &[u8]) {
        if self.source_side.status().is_ok() {
            self.output.append(bytes.len(), |out| out.push_slice(bytes));
        }
    }

    /// Fails for good, since bytes that were not UTF-8 have been taken and cannot be handed over.
    pub(crate) fn refuse_as_not_utf8(&mut self) -> io::Result<()> {
        if self.source_side.status().is_ok() {
            self.source_side.state = State::NotUtf8;
        }
        self.source_side.status()
    }

    /// Returns whether there is more to code, once that is known. If it has to pause or stop, the
    /// buffers hold nothing of value, and are released.
    #[inline(always)]
    fn wait(&mut self, source: &mut impl Source) -> Poll<io::Result<bool>> {
        let has_more = self.source_side.wait(source);
        if !matches!(has_more, Poll::Ready(Ok(true))) {
            self.source_side.input.release();
            self.output.release();
        }
        has_more
    }
}

impl<C: Coder> Input<C> {
    #[inline]
    fn wait(&mut self, source: &mut impl Source) -> Poll<io::Result<bool>> {
        self.status()?;
        while self.state == State::Open && self.input.is_empty() && self.coder.is_drained() {
            let read = self.input.refill(|space| match ready!(source(space)) {
                Ok(read) if read > space.len() => {
                    self.state = State::Broken;
                    Poll::Ready(Err(overreported()))
                }
                read => Poll::Ready(read),
            });
            match ready!(read) {
                Ok(0) => self.state = State::Ending,
                Err(error) if error.kind() != ErrorKind::Interrupted => {
                    return Poll::Ready(Err(error));
                }
                Ok(_) | Err(_) => {}
            }
        }
        Poll::Ready(Ok(self.state != State::Ended))
    }

    /// The error that every later read gives, if there is one.
    #[inline]
    fn status(&self) -> io::Result<()> {
        match self.state {
            State::Broken => Err(overreported()),
            State::NotUtf8 => Err(not_utf8()),
            _ => Ok(self.coder.status()?),
        }
    }

    #[inline]
    fn code(&mut self, out: &mut Bytes) {
        if self.state == State::Open {
            let read = self.coder.push(&self.format, self.input.unread(), out);
            self.input.consume(read);
        } else if self.coder.finish(&self.format, out) {
            self.state = State::Ended;
        }
    }
}

#[cold]
#[inline]
fn not_utf8() -> io::Error {
    io::Error::new(ErrorKind::InvalidData, "stream did not contain valid UTF-8")
}
