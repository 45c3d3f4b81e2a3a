//! The writers' side. Output gathers in a buffer, which is sent when it is full or flushed.

use core::mem::replace;
use core::task::{Poll, ready};
use std::io::{self, ErrorKind};
use std::vec::Vec;

use super::{Coder, KeptFormat, MAX_BUFFER, SMALL_BUFFER, idle_buffer, overreported, rest};
use crate::buffer::{Bytes, Slot, Stash};
use crate::codec::Codec;

pub(in crate::adapters) trait Sink {
    fn write(&mut self, bytes: &[u8]) -> Poll<io::Result<usize>>;
    fn flush(&mut self) -> Poll<io::Result<()>>;
}

/// Up to this much, small writes are gathered in place, and a whole message needs no allocation.
const HELD: usize = 768;

pub(in crate::adapters) struct Outflow<C> {
    format: KeptFormat,
    coder: C,
    /// What follows the buffer, in the form that the coder chooses.
    held: Stash<HELD>,
    /// Output, of which the sink has yet to take what follows `sent`.
    buffer: Vec<u8>,
    sent: usize,
    /// Whether the text has been ended, and no other begun.
    is_finished: bool,
    is_broken: bool,
}

impl<C: Coder> Outflow<C> {
    #[inline(always)]
    pub(in crate::adapters) fn new(codec: &Codec) -> Self {
        Self {
            format: KeptFormat::of(codec),
            coder: C::START,
            held: Stash::new(),
            buffer: Vec::new(),
            sent: 0,
            is_finished: false,
            is_broken: false,
        }
    }

    /// The fault in the text, if one has been found.
    #[cfg(feature = "tokio")]
    pub(in crate::adapters) fn status(&self) -> io::Result<()> {
        self.coder.status()
    }

    /// Takes all of `input`, if it is small and that needs neither the buffer nor the sink.
    #[inline(always)]
    pub(in crate::adapters) fn hold(&mut self, input: &[u8]) -> bool {
        !self.is_finished
            && !self.is_broken
            && self.held.extend(
                #[inline(always)]
                |held| self.coder.hold(&self.format, input, held),
            )
    }

    /// Takes the front of `input`. It calls the sink only before it has taken anything, so that no
    /// error follows a take.
    pub(in crate::adapters) fn write(
        &mut self,
        mut input: &[u8],
        sink: &mut dyn Sink,
    ) -> Poll<io::Result<usize>> {
        ready!(self.check(sink))?;
        if input.is_empty() {
            return Poll::Ready(Ok(0));
        }
        let mut room =
            self.coder.room_for(&self.format, self.held.len(), input.len().min(2 * MAX_BUFFER));
        if room > MAX_BUFFER {
            input =
                &input[..input.len().min(self.coder.input_for(&self.format, MAX_BUFFER * 3 / 4))];
            room = self.coder.room_for(&self.format, self.held.len(), input.len());
        }
        if self.buffer.len() + room > MAX_BUFFER {
            ready!(self.send(sink))?;
        }
        self.is_finished = false;
        self.reserve(room);
        self.release();
        let read = if input.len() <= HELD / 8 && self.hold(input) {
            input.len()
        } else {
            self.coder.push_all(&self.format, input, &mut self.buffer)
        };
        if read == 0 {
            ready!(self.check(sink))?;
        }
        Poll::Ready(Ok(read))
    }

    /// Sends every whole group, and flushes the sink.
    pub(in crate::adapters) fn flush(&mut self, sink: &mut dyn Sink) -> Poll<io::Result<()>> {
        ready!(self.check(sink))?;
        self.release();
        ready!(self.send(sink))?;
        rest::<Self>(&mut self.buffer);
        flush(sink)
    }

    /// Ends the text, and sends all of it.
    #[inline]
    pub(in crate::adapters) fn finish(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        if self.is_finished || self.buffer.capacity() > 0 {
            return self.finish_buffered(sink);
        }
        // A small message needs no buffer, unless the sink does not take all of it.
        let mut stack = [Slot::uninit(); 3 * HELD];
        // Only separators can make it more than about twice what is held.
        let is_wrapped = self.format.settings.wrap.is_some();
        if is_wrapped && self.coder.room_for(&self.format, self.held.len(), 0) > stack.len() {
            return self.finish_buffered(sink);
        }
        self.is_finished = true;
        let finish = |out: &mut Bytes| self.coder.finish_with(&self.format, self.held.take(), out);
        let (last, mut sent) = (Bytes::fill(&mut stack, finish).0, 0);
        let result = send(last, &mut sent, &mut self.is_broken, sink);
        if sent < last.len() {
            self.buffer.extend_from_slice(&last[sent..]);
            return result;
        }
        self.check(sink)
    }

    #[inline(never)]
    fn finish_buffered(&mut self, sink: &mut dyn Sink) -> Poll<io::Result<()>> {
        if !replace(&mut self.is_finished, true) {
            self.buffer.reserve(self.coder.room_for(&self.format, self.held.len(), 0));
            Bytes::extend(&mut self.buffer, |out| {
                self.coder.finish_with(&self.format, self.held.take(), out)
            });
        }
        ready!(self.check(sink))?;
        ready!(self.send(sink))?;
        rest::<Self>(&mut self.buffer);
        Poll::Ready(Ok(()))
    }

    /// Fails if the sink is broken or the text is faulty. The good bytes go all the way out first.
    #[inline]
    fn check(&mut self, sink: &mut dyn Sink) -> Poll<io::Result<()>> {
        if self.is_broken {
            return Poll::Ready(Err(overreported()));
        }
        if self.coder.failure().is_some() {
            ready!(self.send(sink))?;
            ready!(flush(sink))?;
        }
        Poll::Ready(self.coder.status())
    }

    #[inline]
    fn release(&mut self) {
        if self.held.len() > 0 {
            self.reserve(self.coder.room_for(&self.format, self.held.len(), 0));
            Bytes::extend(&mut self.buffer, |out| {
                self.coder.release(&self.format, self.held.take(), out)
            });
        }
    }

    /// Grows the buffer in a few steps, of which the first is the size that may be kept while idle.
    #[inline]
    fn reserve(&mut self, room: usize) {
        let needed = self.buffer.len() + room;
        if needed > self.buffer.capacity() {
            let mut steps =
                [idle_buffer::<Self>(), SMALL_BUFFER, 4 * SMALL_BUFFER, MAX_BUFFER].into_iter();
            let size = steps.find(|&size| size >= needed).unwrap_or(needed);
            if self.buffer.is_empty() {
                self.buffer = Vec::with_capacity(size);
            } else {
                self.buffer.reserve_exact(size - self.buffer.len());
            }
        }
    }

    #[inline]
    fn send(&mut self, sink: &mut dyn Sink) -> Poll<io::Result<()>> {
        ready!(send(&self.buffer, &mut self.sent, &mut self.is_broken, sink))?;
        self.buffer.clear();
        self.sent = 0;
        Poll::Ready(Ok(()))
    }
}

/// Gives `sink` what follows `sent` in `bytes`.
#[inline(always)]
fn send(
    bytes: &[u8],
    sent: &mut usize,
    is_broken: &mut bool,
    sink: &mut (impl Sink + ?Sized),
) -> Poll<io::Result<()>> {
    while let unsent @ [_, ..] = &bytes[*sent..] {
        match ready!(sink.write(unsent)) {
            Ok(0) => return Poll::Ready(Err(ErrorKind::WriteZero.into())),
            Ok(len) if len <= unsent.len() => *sent += len,
            Ok(_) => {
                *is_broken = true;
                return Poll::Ready(Err(overreported()));
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Poll::Ready(Err(error)),
        }
    }
    Poll::Ready(Ok(()))
}

#[inline]
fn flush(sink: &mut dyn Sink) -> Poll<io::Result<()>> {
    loop {
        match ready!(sink.flush()) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return Poll::Ready(result),
        }
    }
}
