//! The core of every writer.
//!
//! Input is encoded or decoded into one buffer, which is sent to the sink when it is full, flushed
//! or finished. A write makes room *before* it takes any input, so a write that fails has taken
//! nothing.

use core::task::{Poll, ready};
use std::io::{self, ErrorKind};

use super::buffer::{Buffer, MAX_BUFFER};
use super::coder::{Coder, KeptFormat, overreported};
use crate::codec::Codec;
use crate::compat::cold_path;

pub(crate) trait Sink {
    fn write(&mut self, bytes: &[u8]) -> Poll<io::Result<usize>>;
    fn flush(&mut self) -> Poll<io::Result<()>>;

    /// [`flush`](Self::flush), again while it is interrupted.
    fn flush_fully(&mut self) -> Poll<io::Result<()>> {
        loop {
            match ready!(self.flush()) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return Poll::Ready(result),
            }
        }
    }
}

pub(crate) struct WriterCore<C> {
    format: KeptFormat,
    coder: C,
    buffer: Buffer<768>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// The text has been ended, and no other begun.
    Finished,
    /// The text has a fault for good: the caller has been told of it, or has ended the text.
    Failed,
    /// The sink reported more bytes than it was given.
    Broken,
}

impl<C: Coder> WriterCore<C> {
    #[inline(always)]
    pub(crate) fn new(codec: &Codec) -> Self {
        let format = KeptFormat::of(codec);
        Self { format, coder: C::START, buffer: Buffer::new(), state: State::Open }
    }

    /// The fault in the text, if one has been found.
    #[cfg(feature = "tokio")]
    pub(crate) fn status(&self) -> io::Result<()> {
        Ok(self.coder.status()?)
    }

    /// Takes the front of `input`. If it fails or is pending, it has taken nothing.
    #[inline(always)]
    pub(crate) fn write(&mut self, input: &[u8], sink: &mut impl Sink) -> Poll<io::Result<usize>> {
        if self.state == State::Open && self.coder.gather(input) {
            return Poll::Ready(Ok(input.len()));
        }
        let written = self.take(input, sink);
        // The bad byte was not taken. If the sink blocked before the caller heard of it, the caller
        // may go on with other input, so the fault must not count yet.
        if matches!(self.state, State::Open | State::Finished)
            && !matches!(written, Poll::Ready(Ok(_)))
        {
            self.coder.forget_fault();
        }
        written
    }

    #[inline]
    fn take(&mut self, input: &[u8], sink: &mut impl Sink) -> Poll<io::Result<usize>> {
        ready!(self.check(sink))?;
        if input.is_empty() {
            return Poll::Ready(Ok(0));
        }
        let room = self.coder.room_for(&self.format, input.len()).min(MAX_BUFFER);
        if self.buffer.is_too_full_for(room) {
            ready!(self.send(sink))?;
        }
        let read = self.buffer.append(room, |out| self.coder.push(&self.format, input, out));
        match read {
            0 => ready!(self.check(sink))?,
            _ => self.state = State::Open,
        }
        Poll::Ready(Ok(read))
    }

    /// Sends every whole group, and flushes the sink.
    pub(crate) fn flush(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        ready!(self.check(sink))?;
        let room = self.coder.room_for(&self.format, 0);
        self.buffer.append(room, |out| self.coder.push(&self.format, &[], out));
        ready!(self.send(sink))?;
        self.buffer.release();
        sink.flush_fully()
    }

    /// Ends the text, and sends all of it.
    #[inline]
    pub(crate) fn finish(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        if self.state == State::Open {
            let room = self.coder.room_for(&self.format, 0);
            let is_valid = self.buffer.append(room, |out| self.coder.finish(&self.format, out));
            self.state = if is_valid { State::Finished } else { State::Failed };
        }
        ready!(self.check(sink))?;
        ready!(self.send(sink))?;
        self.buffer.release();
        Poll::Ready(Ok(()))
    }

    /// Fails if the sink is broken or the text is faulty. The good bytes go all the way out first.
    #[inline]
    fn check(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        match (self.state, self.coder.status()) {
            (State::Broken, _) => Poll::Ready(Err(overreported())),
            (_, Ok(())) => Poll::Ready(Ok(())),
            (_, Err(fault)) => {
                cold_path();
                ready!(self.send(sink))?;
                ready!(sink.flush_fully())?;
                self.state = State::Failed;
                Poll::Ready(Err(fault.into()))
            }
        }
    }

    #[inline]
    fn send(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        while let unsent @ [_, ..] = self.buffer.unread() {
            match ready!(sink.write(unsent)) {
                Ok(0) => return Poll::Ready(Err(ErrorKind::WriteZero.into())),
                Ok(len) if len <= unsent.len() => self.buffer.consume(len),
                Ok(_) => {
                    self.state = State::Broken;
                    return Poll::Ready(Err(overreported()));
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Poll::Ready(Err(error)),
            }
        }
        Poll::Ready(Ok(()))
    }
}
