//! Adapters for [`Read`](std::io::Read) and [`Write`](std::io::Write).
//!
//! ```
//! use basewide::BASE64_MIME;
//! use basewide::io::{DecodeReader, EncodeWriter};
//!
//! let mut writer = EncodeWriter::new(&BASE64_MIME, Vec::new());
//! std::io::copy(&mut &[7; 1000][..], &mut writer)?;
//! let text = writer.finish()?;
//!
//! let mut bytes = Vec::new();
//! std::io::copy(&mut DecodeReader::new(&BASE64_MIME, &text[..]), &mut bytes)?;
//! assert_eq!(bytes, [7; 1000]);
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! Each adapter buffers, so it needs no `BufReader` or `BufWriter`. An adapter is about 1 KiB in
//! size, which includes room for a small message. With more traffic, a buffer moves to the heap and
//! grows to 32 KiB. That memory is freed when a writer is flushed or a reader's source pauses.
//!
//! # Errors
//!
//! Invalid text gives an [`InvalidData`](std::io::ErrorKind::InvalidData) whose payload is the
//! [`DecodeError`](crate::DecodeError). The error comes after the bytes of every good group, which
//! a writer flushes first. Every later call returns the same error.
//!
//! An error of the inner reader or writer, such as `WouldBlock`, is passed on with no byte lost or
//! doubled, so the call can be made again. `Interrupted` is retried. An inner writer that takes
//! nothing causes a [`WriteZero`](std::io::ErrorKind::WriteZero). If the inner reader or writer
//! reports more bytes than it was given, the adapter fails for good.
//!
//! A reader also fails for good, with `InvalidData`, once `read_to_string` has met bytes that are
//! not UTF-8. If the result of `read_to_string` or `read_to_end` cannot grow, the error is
//! [`OutOfMemory`](std::io::ErrorKind::OutOfMemory), and no byte is lost.

mod readers;
mod writers;

pub use readers::{DecodeReader, EncodeReader};
pub use writers::{DecodeWriter, EncodeWriter};

use core::task::Poll;

/// The result of a call whose source or sink blocks, and so is never pending.
#[inline]
fn blocking<T>(poll: Poll<T>) -> T {
    match poll {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("only a source or a sink can be pending"),
    }
}
