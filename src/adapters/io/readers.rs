use core::mem::take;
use std::io::{self, BufRead, ErrorKind, Read};
use std::string::String;
use std::vec::Vec;

use super::blocking;
use crate::adapters::flow::{Decoding, Encoding, Inflow, accessors};
use crate::codec::Codec;

/// The trait's own method would not use our `read_to_end`, and so would grow `out` past the limit.
fn read_to_string(
    out: &mut String,
    read_to_end: impl FnOnce(&mut Vec<u8>) -> io::Result<usize>,
) -> io::Result<usize> {
    let mut bytes = if out.is_empty() { take(out).into_bytes() } else { Vec::new() };
    let read = read_to_end(&mut bytes);
    match String::from_utf8(bytes) {
        Ok(text) if out.is_empty() => *out = text,
        Ok(text) => {
            out.reserve_exact(text.len());
            out.push_str(&text);
        }
        Err(_) => {
            let message = "stream did not contain valid UTF-8";
            return read.and(Err(io::Error::new(ErrorKind::InvalidData, message)));
        }
    }
    read
}

macro_rules! reader {
    ($(#[$doc:meta])* $reader:ident, $coder:ident) => {
        $(#[$doc])*
        pub struct $reader<R> {
            flow: Inflow<$coder>,
            inner: R,
        }

        impl<R> $reader<R> {
            /// Wraps `inner`, with a copy of `codec`.
            #[inline(always)]
            pub fn new(codec: &Codec, inner: R) -> Self {
                Self { flow: Inflow::new(codec), inner }
            }

            /// Returns the inner reader. What has been read ahead from it is lost.
            pub fn into_inner(self) -> R {
                self.inner
            }
        }

        accessors!($reader<R>, "reader");

        impl<R: Read> Read for $reader<R> {
            #[inline]
            fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
                blocking(self.flow.read(out, &mut |buffer| self.inner.read(buffer).into()))
            }

            fn read_to_end(&mut self, out: &mut Vec<u8>) -> io::Result<usize> {
                let before = out.len();
                blocking(self.flow.read_to_end(out, &mut |buffer| self.inner.read(buffer).into()))?;
                Ok(out.len() - before)
            }

            fn read_to_string(&mut self, out: &mut String) -> io::Result<usize> {
                read_to_string(out, |bytes| self.read_to_end(bytes))
            }
        }

        impl<R: Read> BufRead for $reader<R> {
            #[inline]
            fn fill_buf(&mut self) -> io::Result<&[u8]> {
                blocking(self.flow.fill(&mut |buffer| self.inner.read(buffer).into()))
            }

            #[inline]
            fn consume(&mut self, len: usize) {
                self.flow.consume(len);
            }
        }
    };
}

reader! {
    /// Reads the text for the bytes of another reader.
    ///
    /// ```
    /// let reader = basewide::io::EncodeReader::new(&basewide::BASE64, &b"hi"[..]);
    /// assert_eq!(std::io::read_to_string(reader)?, "aGk=");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    EncodeReader, Encoding
}

reader! {
    /// Reads the bytes of the text in another reader.
    ///
    /// It returns `Ok(0)` only once that text has ended, and ended validly.
    ///
    /// ```
    /// let reader = basewide::io::DecodeReader::new(&basewide::BASE64, &b"aGk="[..]);
    /// assert_eq!(std::io::read_to_string(reader)?, "hi");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    DecodeReader, Decoding
}
