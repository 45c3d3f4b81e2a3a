//! Adapters for tokio's `AsyncRead` and `AsyncWrite`.
//!
//! These adapters buffer and fail as the [blocking ones](crate::io) do. An adapter yields to the
//! runtime at least once for each MiB that it takes in, even if its inner reader or writer is
//! always ready. The inner reader or writer must be `Unpin`, and `Box::pin` makes it so.
//!
//! Once a reader's `poll_fill_buf` has been ready, it stays ready until something is consumed, also
//! at the end and after a fault in the text. After an error of the inner reader, the next poll asks
//! that reader again.
//!
//! Reads, writes, flushes and `try_finish` are cancel-safe: a call that returns `Pending` loses
//! nothing if it is dropped. `finish` is not, because its future owns the writer.
//!
//! ```
//! use basewide::BASE64;
//! use basewide::tokio::{DecodeReader, EncodeWriter};
//! use tokio::io::{AsyncReadExt, AsyncWriteExt};
//!
//! # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
//! let mut writer = EncodeWriter::new(&BASE64, Vec::new());
//! writer.write_all(b"hi").await?;
//! writer.shutdown().await?;
//! let text = writer.into_inner();
//!
//! let mut bytes = Vec::new();
//! DecodeReader::new(&BASE64, &text[..]).read_to_end(&mut bytes).await?;
//! assert_eq!(bytes, b"hi");
//! # Ok::<(), std::io::Error>(())
//! # }).unwrap();
//! ```

use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::io::{self, ErrorKind};

use tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};

use super::buffering::{Coder, Decoding, Encoding, ReaderCore, Sink, WriterCore, accessors};
use crate::codec::Codec;

/// The most that one read fills, since its buffer has to be zeroed first.
const MAX_READ: usize = 64 * 1024;

/// The most that one write takes.
const MAX_WRITE: usize = 256 * 1024;

/// The work after which an adapter yields. With the read or the write that passes it, this is still
/// less than 1 MiB.
const BUDGET: usize = 512 * 1024;

/// The work that a call of the inner value counts for, since a call may move one byte or none.
const CALL: usize = 128;

/// An inner reader or writer that is pending whenever a yield is due.
struct Budgeted<T> {
    inner: T,
    /// The bytes that the adapter has taken in since it last returned `Pending`.
    work: usize,
}

impl<T: Unpin> Budgeted<T> {
    #[inline]
    fn yield_if_due(&mut self, context: &Context<'_>) -> Poll<()> {
        if self.work < BUDGET {
            return Poll::Ready(());
        }
        self.work = 0;
        context.waker().wake_by_ref();
        Poll::Pending
    }

    fn poll<U>(
        &mut self,
        context: &mut Context<'_>,
        call: impl FnOnce(Pin<&mut T>, &mut Context) -> Poll<io::Result<U>>,
    ) -> Poll<io::Result<U>> {
        ready!(self.yield_if_due(context));
        let result = call(Pin::new(&mut self.inner), context);
        match &result {
            Poll::Pending => self.work = 0,
            // The caller gets this error, and the poll after an error must not yield.
            Poll::Ready(Err(error)) if error.kind() != ErrorKind::Interrupted => {}
            Poll::Ready(_) => self.work += CALL,
        }
        result
    }
}

impl<R: AsyncRead + Unpin> Budgeted<R> {
    fn read(&mut self, context: &mut Context<'_>, buffer: &mut [u8]) -> Poll<io::Result<usize>> {
        let (start, mut buffer) = (buffer.as_ptr(), ReadBuf::new(buffer));
        ready!(self.poll(context, |inner, context| inner.poll_read(context, &mut buffer)))?;
        self.work += buffer.filled().len();
        // A reader that has put another buffer in its place has reported bytes that we lack.
        let is_ours = buffer.filled().as_ptr() == start;
        Poll::Ready(Ok(if is_ours { buffer.filled().len() } else { usize::MAX }))
    }

    /// Yields before `core` meets the yield as a pause, at which it would free its buffers. Some
    /// callers of `poll_fill_buf` poll twice and panic at a `Pending`, so a core that has its
    /// answer never yields.
    #[inline]
    fn yield_early<C: Coder>(&mut self, context: &Context<'_>, core: &ReaderCore<C>) -> Poll<()> {
        if core.has_answer() { Poll::Ready(()) } else { self.yield_if_due(context) }
    }
}

impl<W: AsyncWrite + Unpin> Sink for (&mut Budgeted<W>, &mut Context<'_>) {
    fn write(&mut self, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.0.poll(self.1, |inner, context| inner.poll_write(context, bytes))
    }

    fn flush(&mut self) -> Poll<io::Result<()>> {
        self.0.poll(self.1, |inner, context| inner.poll_flush(context))
    }
}

macro_rules! reader {
    ($(#[$doc:meta])* $reader:ident, $coder:ident) => {
        $(#[$doc])*
        pub struct $reader<R> {
            core: ReaderCore<$coder>,
            source: Budgeted<R>,
        }

        impl<R> $reader<R> {
            /// Wraps `inner`, with a copy of `codec`.
            #[inline(always)]
            pub fn new(codec: &Codec, inner: R) -> Self {
                Self { core: ReaderCore::new(codec), source: Budgeted { inner, work: 0 } }
            }

            /// Returns the inner reader. What is still buffered is lost.
            pub fn into_inner(self) -> R {
                self.source.inner
            }
        }

        accessors!($reader<R>, "reader", source.inner);

        impl<R: AsyncRead + Unpin> AsyncRead for $reader<R> {
            #[inline]
            fn poll_read(
                self: Pin<&mut Self>,
                context: &mut Context<'_>,
                out: &mut ReadBuf<'_>,
            ) -> Poll<io::Result<()>> {
                let Self { core, source } = self.get_mut();
                ready!(source.yield_early(context, core));
                let unfilled = out.initialize_unfilled_to(out.remaining().min(MAX_READ));
                let len = ready!(core.read(unfilled, &mut |buffer| source.read(context, buffer)))?;
                out.advance(len);
                Poll::Ready(Ok(()))
            }
        }

        impl<R: AsyncRead + Unpin> AsyncBufRead for $reader<R> {
            fn poll_fill_buf(
                self: Pin<&mut Self>,
                context: &mut Context<'_>,
            ) -> Poll<io::Result<&[u8]>> {
                let Self { core, source } = self.get_mut();
                ready!(source.yield_early(context, core));
                core.fill(&mut |buffer| source.read(context, buffer))
            }

            fn consume(self: Pin<&mut Self>, len: usize) {
                self.get_mut().core.consume(len);
            }
        }
    };
}

/// How far a writer's `shutdown` has got.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shutdown {
    NotBegun,
    Begun,
    /// Only the inner writer's own shutdown is left, during which it may refuse to be flushed.
    Flushed,
}

macro_rules! writer {
    ($(#[$doc:meta])* $writer:ident, $coder:ident) => {
        $(#[$doc])*
        pub struct $writer<W> {
            core: WriterCore<$coder>,
            sink: Budgeted<W>,
            shutdown: Shutdown,
        }

        impl<W> $writer<W> {
            /// Wraps `inner`, with a copy of `codec`.
            #[inline(always)]
            pub fn new(codec: &Codec, inner: W) -> Self {
                let sink = Budgeted { inner, work: 0 };
                Self { core: WriterCore::new(codec), sink, shutdown: Shutdown::NotBegun }
            }

            /// Returns the inner writer. What is still buffered is lost.
            pub fn into_inner(self) -> W {
                self.sink.inner
            }

            /// Returns the inner writer without ending the text: [`into_inner`](Self::into_inner),
            /// under the name that the blocking writers have.
            pub fn abandon(self) -> W {
                self.sink.inner
            }
        }

        accessors!($writer<W>, "writer", sink.inner);

        impl<W: AsyncWrite + Unpin> $writer<W> {
            /// Ends the text, writes all that is left, flushes the inner writer and returns it.
            /// That stays open, for whatever follows the text.
            ///
            /// It is not cancel-safe: dropping the future drops the writer, and the text that is
            /// still buffered. In `select!` or under a timeout, use
            /// [`try_finish`](Self::try_finish).
            pub async fn finish(mut self) -> io::Result<W> {
                self.try_finish().await.map(|()| self.sink.inner)
            }

            /// [`finish`](Self::finish) that keeps the adapter. It is cancel-safe: call it again
            /// to send the rest. Once it has been polled, a further write starts a new text.
            pub async fn try_finish(&mut self) -> io::Result<()> {
                poll_fn(|context| self.poll_finish(context)).await
            }

            fn poll_finish(&mut self, context: &mut Context<'_>) -> Poll<io::Result<()>> {
                if self.shutdown == Shutdown::Flushed {
                    return Poll::Ready(Ok(()));
                }
                let sink = &mut (&mut self.sink, context);
                ready!(self.core.finish(sink))?;
                sink.flush_fully()
            }
        }

        impl<W: AsyncWrite + Unpin> AsyncWrite for $writer<W> {
            #[inline]
            fn poll_write(
                self: Pin<&mut Self>,
                context: &mut Context<'_>,
                input: &[u8],
            ) -> Poll<io::Result<usize>> {
                let Self { core, sink, shutdown } = self.get_mut();
                if *shutdown != Shutdown::NotBegun {
                    core.status()?;
                    let message = "the text was ended by shutdown";
                    return Poll::Ready(Err(io::Error::new(ErrorKind::BrokenPipe, message)));
                }
                ready!(sink.yield_if_due(context));
                let input = &input[..input.len().min(MAX_WRITE)];
                let len = ready!(core.write(input, &mut (&mut *sink, context)))?;
                sink.work += len;
                Poll::Ready(Ok(len))
            }

            /// Writes and flushes every whole group. It never ends the text.
            fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
                let Self { core, sink, .. } = self.get_mut();
                core.flush(&mut (sink, context))
            }

            /// Does what [`try_finish`](Self::try_finish) does, and shuts the inner writer down.
            /// From its first poll on, a write is an error.
            fn poll_shutdown(
                self: Pin<&mut Self>,
                context: &mut Context<'_>,
            ) -> Poll<io::Result<()>> {
                let this = self.get_mut();
                this.shutdown = this.shutdown.max(Shutdown::Begun);
                ready!(this.poll_finish(context))?;
                this.shutdown = Shutdown::Flushed;
                Pin::new(&mut this.sink.inner).poll_shutdown(context)
            }
        }
    };
}

reader! {
    /// Reads the text for the bytes of another reader.
    ///
    /// ```
    /// # use tokio::io::AsyncReadExt;
    /// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
    /// let mut text = String::new();
    /// let mut reader = basewide::tokio::EncodeReader::new(&basewide::HEX, &b"hi"[..]);
    /// reader.read_to_string(&mut text).await?;
    /// assert_eq!(text, "6869");
    /// # Ok::<(), std::io::Error>(())
    /// # }).unwrap();
    /// ```
    EncodeReader, Encoding
}

reader! {
    /// Reads the bytes of the text in another reader.
    ///
    /// ```
    /// # use tokio::io::AsyncReadExt;
    /// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
    /// let mut reader = basewide::tokio::DecodeReader::new(&basewide::HEX, &b"c0de"[..]);
    /// assert_eq!(reader.read_u16().await?, 0xC0DE);
    /// # Ok::<(), std::io::Error>(())
    /// # }).unwrap();
    /// ```
    DecodeReader, Decoding
}

writer! {
    /// Takes bytes, and writes their text to another writer.
    ///
    /// Call [`finish`](Self::finish), or shut it down, to write the last group. Dropping it cannot,
    /// and loses what is buffered.
    ///
    /// ```
    /// # use tokio::io::AsyncWriteExt;
    /// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
    /// let mut writer = basewide::tokio::EncodeWriter::new(&basewide::BASE64, Vec::new());
    /// writer.write_all(b"hi").await?;
    /// assert_eq!(writer.finish().await?, b"aGk=");
    /// # Ok::<(), std::io::Error>(())
    /// # }).unwrap();
    /// ```
    EncodeWriter, Encoding
}

writer! {
    /// Takes text, and writes its bytes to another writer.
    ///
    /// Call [`finish`](Self::finish), or shut it down, to write the last bytes and to learn whether
    /// the text was cut off.
    ///
    /// ```
    /// # use tokio::io::AsyncWriteExt;
    /// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
    /// let mut writer = basewide::tokio::DecodeWriter::new(&basewide::BASE64, Vec::new());
    /// writer.write_all(b"aGk").await?;
    /// assert!(writer.shutdown().await.is_err());
    /// # Ok::<(), std::io::Error>(())
    /// # }).unwrap();
    /// ```
    DecodeWriter, Decoding
}
