//! The buffering behind the adapters, for blocking and asynchronous I/O alike.
//!
//! A pump is given its source or sink as a closure that may return `Pending`. All of its state is
//! up to date whenever it calls that, so an error, a `Pending` or a cancellation loses nothing.

use core::task::{Poll, ready};
use std::boxed::Box;
use std::io::{self, ErrorKind};
use std::vec;

use crate::error::DecodeError;
use crate::stream::{Decoder, Encoder, Progress};

/// Large enough to make system calls few, and small enough to stay in cache.
const BUFFER_LEN: usize = 32 * 1024;

/// Either direction.
pub(crate) trait Coder {
    fn push(&mut self, input: &[u8], out: &mut [u8]) -> Result<Progress, DecodeError>;
    fn finish(&mut self, out: &mut [u8]) -> Result<Progress, DecodeError>;
}

impl Coder for Encoder {
    fn push(&mut self, input: &[u8], out: &mut [u8]) -> Result<Progress, DecodeError> {
        Ok(self.push_slice(input, out))
    }

    fn finish(&mut self, out: &mut [u8]) -> Result<Progress, DecodeError> {
        Ok(self.finish_slice(out))
    }
}

impl Coder for Decoder {
    fn push(&mut self, input: &[u8], out: &mut [u8]) -> Result<Progress, DecodeError> {
        self.push_slice(input, out)
    }

    fn finish(&mut self, out: &mut [u8]) -> Result<Progress, DecodeError> {
        self.finish_slice(out)
    }
}

pub(crate) type Source<'a> = &'a mut dyn FnMut(&mut [u8]) -> Poll<io::Result<usize>>;
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Poll<io::Result<usize>>;

/// A coder, and a buffer whose part from `start` to `end` is waiting.
pub(crate) struct Pump<C> {
    /// Boxed, since its tables would make every future that holds an adapter large.
    coder: Box<C>,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    source_ended: bool,
}

impl<C: Coder> Pump<C> {
    pub(crate) fn new(coder: C) -> Self {
        let buffer = vec![0; BUFFER_LEN].into_boxed_slice();
        Self { coder: Box::new(coder), buffer, start: 0, end: 0, source_ended: false }
    }

    /// Fills the front of `out`. The buffer holds input.
    pub(crate) fn read(&mut self, out: &mut [u8], source: Source) -> Poll<io::Result<usize>> {
        while !out.is_empty() {
            if self.source_ended {
                return Poll::Ready(Ok(self.coder.finish(out)?.written()));
            }
            let progress = self.coder.push(&self.buffer[self.start..self.end], out)?;
            self.start += progress.read();
            if progress.written() > 0 {
                return Poll::Ready(Ok(progress.written()));
            }
            if progress.is_done() {
                match ready!(source(&mut self.buffer)) {
                    Ok(len) => (self.start, self.end, self.source_ended) = (0, len, len == 0),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Poll::Ready(Err(error)),
                }
            }
        }
        Poll::Ready(Ok(0))
    }

    /// Takes the front of `input`. The buffer holds output.
    ///
    /// It calls the sink only before it has taken anything, so that no error follows a take.
    pub(crate) fn write(&mut self, input: &[u8], sink: Sink) -> Poll<io::Result<usize>> {
        loop {
            if self.end == self.buffer.len() {
                ready!(self.send(sink))?;
            }
            let progress = ready!(self.step(sink, |coder, out| coder.push(input, out)))?;
            if progress.read() > 0 || input.is_empty() {
                return Poll::Ready(Ok(progress.read()));
            }
        }
    }

    /// Sends every whole group.
    pub(crate) fn flush(&mut self, sink: Sink) -> Poll<io::Result<()>> {
        self.send_all(sink, |coder, out| coder.push(&[], out))
    }

    /// Ends the text, and sends all of it.
    pub(crate) fn finish(&mut self, sink: Sink) -> Poll<io::Result<()>> {
        self.send_all(sink, C::finish)
    }

    fn send_all(
        &mut self,
        sink: Sink,
        call: fn(&mut C, &mut [u8]) -> Result<Progress, DecodeError>,
    ) -> Poll<io::Result<()>> {
        loop {
            let progress = ready!(self.step(sink, call))?;
            ready!(self.send(sink))?;
            if progress.is_done() {
                return Poll::Ready(Ok(()));
            }
        }
    }

    /// Lets the coder add to the buffer. If the text is faulty, the good bytes go out first.
    fn step(
        &mut self,
        sink: Sink,
        call: impl FnOnce(&mut C, &mut [u8]) -> Result<Progress, DecodeError>,
    ) -> Poll<io::Result<Progress>> {
        let result = call(&mut self.coder, &mut self.buffer[self.end..]);
        match &result {
            Ok(progress) => self.end += progress.written(),
            Err(_) => ready!(self.send(sink))?,
        }
        Poll::Ready(Ok(result?))
    }

    fn send(&mut self, sink: Sink) -> Poll<io::Result<()>> {
        while self.start < self.end {
            match ready!(sink(&self.buffer[self.start..self.end])) {
                Ok(0) => return Poll::Ready(Err(ErrorKind::WriteZero.into())),
                Ok(len) => self.start += len,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Poll::Ready(Err(error)),
            }
        }
        (self.start, self.end) = (0, 0);
        Poll::Ready(Ok(()))
    }
}

/// Gives an adapter its accessors and its `Debug`, from the ways to what it wraps.
macro_rules! accessors {
    ($adapter:ident<$inner:ident>, $noun:literal) => {
        accessors!($adapter<$inner: Sized>, $noun, |this| &this.inner, &mut this.inner);
    };
    (
        $adapter:ident<$inner:ident: $bound:ident>,
        $noun:literal,
        |$this:ident| $get:expr,
        $get_mut:expr
    ) => {
        impl<$inner: $bound> $adapter<$inner> {
            #[doc = concat!("The inner ", $noun, ".")]
            pub fn get_ref(&self) -> &$inner {
                let $this = self;
                $get
            }

            #[doc = concat!("The inner ", $noun, ". Using it bypasses the adapter's buffer.")]
            pub fn get_mut(&mut self) -> &mut $inner {
                let $this = self;
                $get_mut
            }
        }

        impl<$inner: $bound + core::fmt::Debug> core::fmt::Debug for $adapter<$inner> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let name = stringify!($adapter);
                f.debug_struct(name).field("inner", self.get_ref()).finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use accessors;
