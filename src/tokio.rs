//! Adapters for tokio's `AsyncRead` and `AsyncWrite`.
//!
//! They buffer and fail as the [blocking ones](crate::io) do. Every call is cancel-safe: one that
//! returns `Pending` has taken and given nothing. The inner value must be `Unpin`; wrap any other
//! in `Box::pin`.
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

#![forbid(unsafe_code)]

use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::io;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

use crate::codec::Codec;
use crate::io::pump::{Pump, accessors};
use crate::stream::{Decoder, Encoder};

/// The most that one read fills, since its buffer has to be zeroed first.
const MAX_READ: usize = 64 * 1024;

macro_rules! adapter {
    ($(#[$doc:meta])* $adapter:ident<$inner:ident>, $noun:literal, $coder:ident, $start:ident) => {
        $(#[$doc])*
        pub struct $adapter<$inner> {
            pump: Pump<$coder>,
            inner: $inner,
        }

        impl<$inner> $adapter<$inner> {
            /// Wraps `inner`, with a copy of `codec`.
            pub fn new(codec: &Codec, inner: $inner) -> Self {
                Self { pump: Pump::new(codec.$start()), inner }
            }

            #[doc = concat!("Returns the inner ", $noun, ". What is still buffered is lost.")]
            pub fn into_inner(self) -> $inner {
                self.inner
            }
        }

        accessors!($adapter<$inner>, $noun);
    };
}

macro_rules! reader {
    ($(#[$doc:meta])* $reader:ident, $coder:ident, $start:ident) => {
        adapter!($(#[$doc])* $reader<R>, "reader", $coder, $start);

        impl<R: AsyncRead + Unpin> AsyncRead for $reader<R> {
            fn poll_read(
                self: Pin<&mut Self>,
                context: &mut Context<'_>,
                out: &mut ReadBuf<'_>,
            ) -> Poll<io::Result<()>> {
                let Self { pump, inner } = self.get_mut();
                let unfilled = out.initialize_unfilled_to(out.remaining().min(MAX_READ));
                let len = ready!(pump.read(unfilled, &mut |buffer| {
                    let mut buffer = ReadBuf::new(buffer);
                    let read = Pin::new(&mut *inner).poll_read(context, &mut buffer);
                    read.map_ok(|()| buffer.filled().len())
                }))?;
                out.advance(len);
                Poll::Ready(Ok(()))
            }
        }
    };
}

macro_rules! writer {
    ($(#[$doc:meta])* $writer:ident, $coder:ident, $start:ident) => {
        adapter!($(#[$doc])* $writer<W>, "writer", $coder, $start);

        impl<W: AsyncWrite + Unpin> AsyncWrite for $writer<W> {
            fn poll_write(
                self: Pin<&mut Self>,
                context: &mut Context<'_>,
                input: &[u8],
            ) -> Poll<io::Result<usize>> {
                let Self { pump, inner } = self.get_mut();
                pump.write(input, &mut |bytes| Pin::new(&mut *inner).poll_write(context, bytes))
            }

            /// Writes and flushes every whole group. It never ends the text.
            fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
                let Self { pump, inner } = self.get_mut();
                ready!(pump.flush(&mut |bytes| Pin::new(&mut *inner).poll_write(context, bytes)))?;
                Pin::new(inner).poll_flush(context)
            }

            /// Ends the text, writes all that is left, and shuts the inner writer down.
            fn poll_shutdown(
                self: Pin<&mut Self>,
                context: &mut Context<'_>,
            ) -> Poll<io::Result<()>> {
                let Self { pump, inner } = self.get_mut();
                ready!(pump.finish(&mut |bytes| Pin::new(&mut *inner).poll_write(context, bytes)))?;
                Pin::new(inner).poll_shutdown(context)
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
    /// basewide::tokio::EncodeReader::new(&basewide::HEX, &b"hi"[..]).read_to_string(&mut text).await?;
    /// assert_eq!(text, "6869");
    /// # Ok::<(), std::io::Error>(())
    /// # }).unwrap();
    /// ```
    EncodeReader, Encoder, encoder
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
    DecodeReader, Decoder, decoder
}

writer! {
    /// Takes bytes, and writes their text to another writer.
    ///
    /// Shut it down to write the last group. Dropping it cannot, and loses what is buffered.
    ///
    /// ```
    /// # use tokio::io::AsyncWriteExt;
    /// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
    /// let mut writer = basewide::tokio::EncodeWriter::new(&basewide::BASE64, Vec::new());
    /// writer.write_all(b"hi").await?;
    /// writer.shutdown().await?;
    /// assert_eq!(writer.get_ref(), b"aGk=");
    /// # Ok::<(), std::io::Error>(())
    /// # }).unwrap();
    /// ```
    EncodeWriter, Encoder, encoder
}

writer! {
    /// Takes text, and writes its bytes to another writer.
    ///
    /// Shut it down to write the last bytes, and to learn whether the text was cut off.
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
    DecodeWriter, Decoder, decoder
}
