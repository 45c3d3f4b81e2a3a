//! The readers' side. All that is read from the source is coded at once: straight into the caller's
//! buffer as far as it fits, and the rest into one of its own.

use core::task::{Poll, ready};
use std::io::{self, ErrorKind};
use std::vec::Vec;

use super::{Coder, KeptFormat, MAX_BUFFER, overreported, rest};
use crate::buffer::{Bytes, Slot};
use crate::codec::Codec;

type Count = Poll<io::Result<usize>>;

/// Reads into the buffer that it is given.
pub(in crate::adapters) trait Source: FnMut(&mut [u8]) -> Count {}
impl<S: FnMut(&mut [u8]) -> Count> Source for S {}

/// Up to this much is read to a buffer within the adapter. A reader must be given initialised
/// memory, so asking for more costs more.
const IN_PLACE: usize = 1024;
/// Up to this much is read to the stack.
const ON_STACK: usize = 4096;
/// How much more is asked for after a read that fills the buffer.
const GROWTH: usize = 4;
/// From this, the buffer in place is filled twice before a larger one is worth zeroing.
const LEAST_ASK: usize = IN_PLACE / GROWTH;
/// A caller with this much room is given all that is read, so that nothing is copied twice.
const LARGE_READ: usize = 2048;

pub(in crate::adapters) struct Inflow<C> {
    intake: Intake<C>,
    /// Output, of which the caller has yet to get what follows `taken`.
    waiting: Vec<u8>,
    taken: usize,
}

/// Between calls, its buffers hold nothing of value.
struct Intake<C> {
    feed: Feed<C>,
    in_place: [u8; IN_PLACE],
    /// For the largest reads from the source.
    scratch: Vec<u8>,
}

/// The source's state, and the coder that it feeds.
struct Feed<C> {
    format: KeptFormat,
    coder: C,
    /// How much the source is expected to have.
    ask: usize,
    source: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Ended,
    Broken,
}

impl<C: Coder> Inflow<C> {
    #[inline(always)]
    pub(in crate::adapters) fn new(codec: &Codec) -> Self {
        let feed = Feed {
            format: KeptFormat::of(codec),
            coder: C::START,
            ask: LEAST_ASK,
            source: State::Open,
        };
        let intake = Intake { feed, in_place: [0; IN_PLACE], scratch: Vec::new() };
        Self { intake, waiting: Vec::new(), taken: 0 }
    }

    #[inline]
    pub(in crate::adapters) fn waiting(&self) -> &[u8] {
        &self.waiting[self.taken..]
    }

    #[inline]
    pub(in crate::adapters) fn consume(&mut self, len: usize) {
        self.taken += len.min(self.waiting().len());
    }

    /// Leaves nothing waiting only at the end of the text.
    #[inline]
    pub(in crate::adapters) fn fill(
        &mut self,
        source: &mut impl Source,
    ) -> Poll<io::Result<&[u8]>> {
        if self.waiting().is_empty() {
            ready!(self.refill(&mut [], source))?;
        }
        Poll::Ready(Ok(self.waiting()))
    }

    /// Fills the front of `out`.
    #[inline]
    pub(in crate::adapters) fn read(
        &mut self,
        out: &mut [u8],
        source: &mut impl Source,
    ) -> Poll<io::Result<usize>> {
        if self.waiting().is_empty() && !out.is_empty() {
            return self.refill(out, source);
        }
        let part = &self.waiting()[..self.waiting().len().min(out.len())];
        let len = Bytes::refill(out, |out| out.push_slice(part)).0.len();
        self.taken += len;
        Poll::Ready(Ok(len))
    }

    /// Appends all that is left.
    pub(in crate::adapters) fn read_to_end(
        &mut self,
        out: &mut Vec<u8>,
        source: &mut impl Source,
    ) -> Poll<io::Result<()>> {
        out.extend_from_slice(self.waiting());
        self.taken = self.waiting.len();
        while ready!(self.intake.step(&mut [], out, source))?.is_some() {}
        Poll::Ready(Ok(()))
    }

    /// Goes on until there is output or the text ends, and returns how much of `out` it filled.
    fn refill(&mut self, out: &mut [u8], source: &mut impl Source) -> Poll<io::Result<usize>> {
        self.waiting.clear();
        self.taken = 0;
        loop {
            match self.intake.step(out, &mut self.waiting, source) {
                Poll::Ready(Ok(Some(0))) if self.waiting.is_empty() => {}
                Poll::Ready(Ok(Some(len))) => return Poll::Ready(Ok(len)),
                paused => {
                    rest::<Self>(&mut self.waiting);
                    return paused.map_ok(|_| 0);
                }
            }
        }
    }
}

impl<C: Coder> Intake<C> {
    /// Codes one read from the source to `out`, and what does not fit to `overflow`. Returns how
    /// much of `out` it filled, or nothing after the end of the text.
    #[inline(always)]
    fn step(
        &mut self,
        out: &mut [u8],
        overflow: &mut Vec<u8>,
        source: &mut impl Source,
    ) -> Poll<io::Result<Option<usize>>> {
        self.feed.coder.status()?;
        match self.feed.source {
            State::Open if self.feed.ask <= IN_PLACE => {
                self.feed.one_read(&mut self.in_place, out, overflow, source)
            }
            State::Open => self.large_step(out, overflow, source),
            State::Ended => Poll::Ready(Ok(None)),
            State::Broken => Poll::Ready(Err(overreported())),
        }
    }

    #[inline(never)]
    fn large_step(
        &mut self,
        out: &mut [u8],
        overflow: &mut Vec<u8>,
        mut source: &mut dyn Source,
    ) -> Poll<io::Result<Option<usize>>> {
        let Feed { coder, format, ask, .. } = &self.feed;
        let room = if out.len() >= LARGE_READ { out.len().min(MAX_BUFFER) } else { MAX_BUFFER };
        let mut len = MAX_BUFFER.min(*ask);
        if coder.room_for(format, 0, len) > room {
            len = len.min(coder.input_for(format, room));
        }
        let mut stack = [Slot::uninit(); ON_STACK];
        let buffer = if len <= ON_STACK {
            Bytes::fill(&mut stack[..len], |stack| stack.push_zeros()).0
        } else {
            self.scratch.reserve_exact(len.saturating_sub(self.scratch.len()));
            self.scratch.resize(len.max(self.scratch.len()), 0);
            &mut self.scratch[..len]
        };
        let result = self.feed.one_read(buffer, out, overflow, &mut source);
        let goes_on =
            matches!(result, Poll::Ready(Ok(Some(_)))) && self.feed.coder.failure().is_none();
        if self.feed.ask <= ON_STACK || !goes_on {
            self.scratch = Vec::new();
        }
        result
    }
}

impl<C: Coder> Feed<C> {
    /// [`Intake::step`], by way of `buffer`.
    #[inline(always)]
    fn one_read(
        &mut self,
        buffer: &mut [u8],
        out: &mut [u8],
        overflow: &mut Vec<u8>,
        source: &mut impl Source,
    ) -> Poll<io::Result<Option<usize>>> {
        let len = buffer.len();
        let input = match source(buffer) {
            Poll::Ready(Ok(read)) if read <= len => &buffer[..read],
            Poll::Ready(Ok(_)) => {
                self.source = State::Broken;
                return Poll::Ready(Err(overreported()));
            }
            Poll::Ready(Err(error)) if error.kind() == ErrorKind::Interrupted => {
                return Poll::Ready(Ok(Some(0)));
            }
            paused => {
                self.ask = LEAST_ASK.max(len / 2);
                return paused.map_ok(|_| None);
            }
        };
        self.ask = match input.len() {
            full if full == len => GROWTH * self.ask.min(len),
            ..IN_PLACE => LEAST_ASK,
            read => read + read / 2,
        };

        let (coder, format) = (&mut self.coder, &*self.format);
        if input.is_empty() {
            self.source = State::Ended;
            let (written, is_done) = Bytes::refill(out, |out| coder.finish(format, out));
            if !is_done {
                coder.finish_all(format, overflow);
            }
            let is_over = written.is_empty() && is_done && coder.failure().is_none();
            return Poll::Ready(Ok((!is_over).then_some(written.len())));
        }
        let (written, read) = match out {
            [] => (out, 0),
            _ => Bytes::refill(out, |out| coder.push(format, input, out)),
        };
        if read < input.len() || !coder.is_drained() {
            coder.push_all(format, &input[read..], overflow);
        }
        Poll::Ready(Ok(Some(written.len())))
    }
}
