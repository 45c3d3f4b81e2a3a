use std::io::{self, BufRead, Read};
use std::string::String;
use std::vec::Vec;

use super::blocking;
use crate::adapters::buffering::{Coder, Decoding, Encoding, ReaderCore, accessors};
use crate::codec::Codec;

/// A `String`'s bytes. Those from `valid` on are not yet known to be UTF-8, and are cut off when
/// this is dropped, even in a panic.
struct Unchecked<'a> {
    bytes: &'a mut Vec<u8>,
    valid: usize,
}

impl Drop for Unchecked<'_> {
    fn drop(&mut self) {
        self.bytes.truncate(self.valid);
    }
}

/// `Read`'s own method would grow `out` past the codec's limit, and would lose the start of a
/// character that `WouldBlock` splits.
fn read_to_string(
    core: &mut ReaderCore<impl Coder>,
    inner: &mut impl Read,
    out: &mut String,
) -> io::Result<usize> {
    let before = out.len();
    // SAFETY: `read_to_end` only appends, and `valid` moves only past what is checked below.
    #[allow(unsafe_code)]
    let mut out = Unchecked { bytes: unsafe { out.as_mut_vec() }, valid: before };
    let result = blocking(core.read_to_end(out.bytes, &mut |buffer| inner.read(buffer).into()));
    match core::str::from_utf8(&out.bytes[before..]) {
        Ok(text) => out.valid += text.len(),
        // The rest of the last character may still come, so the next call gets its start again.
        Err(error) if error.error_len().is_none() && result.is_err() => {
            out.valid += error.valid_up_to();
            core.put_back(&out.bytes[out.valid..]);
        }
        // An error of the source is passed on first, and the next call gets this one.
        Err(_) => return result.and(core.refuse_as_not_utf8()).map(|()| 0),
    }
    result.map(|()| out.valid - before)
}

macro_rules! reader {
    ($(#[$doc:meta])* $reader:ident, $coder:ident) => {
        $(#[$doc])*
        pub struct $reader<R> {
            core: ReaderCore<$coder>,
            inner: R,
        }

        impl<R> $reader<R> {
            /// Wraps `inner`, with a copy of `codec`.
            #[inline(always)]
            pub fn new(codec: &Codec, inner: R) -> Self {
                Self { core: ReaderCore::new(codec), inner }
            }

            /// Returns the inner reader. What has been read ahead from it is lost.
            pub fn into_inner(self) -> R {
                self.inner
            }
        }

        accessors!($reader<R>, "reader", inner);

        impl<R: Read> Read for $reader<R> {
            #[inline]
            fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
                blocking(self.core.read(out, &mut |buffer| self.inner.read(buffer).into()))
            }

            fn read_to_end(&mut self, out: &mut Vec<u8>) -> io::Result<usize> {
                let before = out.len();
                blocking(self.core.read_to_end(out, &mut |buffer| self.inner.read(buffer).into()))?;
                Ok(out.len() - before)
            }

            fn read_to_string(&mut self, out: &mut String) -> io::Result<usize> {
                read_to_string(&mut self.core, &mut self.inner, out)
            }
        }

        impl<R: Read> BufRead for $reader<R> {
            #[inline]
            fn fill_buf(&mut self) -> io::Result<&[u8]> {
                blocking(self.core.fill(&mut |buffer| self.inner.read(buffer).into()))
            }

            #[inline]
            fn consume(&mut self, len: usize) {
                self.core.consume(len);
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
