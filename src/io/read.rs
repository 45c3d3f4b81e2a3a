use std::io::{self, Read};

use super::blocking;
use super::pump::{Pump, accessors};
use crate::codec::Codec;
use crate::stream::{Decoder, Encoder};

macro_rules! reader {
    ($(#[$doc:meta])* $reader:ident, $coder:ident, $start:ident) => {
        $(#[$doc])*
        pub struct $reader<R> {
            pump: Pump<$coder>,
            inner: R,
        }

        impl<R> $reader<R> {
            /// Wraps `inner`, with a copy of `codec`.
            pub fn new(codec: &Codec, inner: R) -> Self {
                Self { pump: Pump::new(codec.$start()), inner }
            }

            /// Returns the inner reader. What has been read ahead from it is lost.
            pub fn into_inner(self) -> R {
                self.inner
            }
        }

        accessors!($reader<R>, "reader");

        impl<R: Read> Read for $reader<R> {
            fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
                blocking(self.pump.read(out, &mut |buffer| self.inner.read(buffer).into()))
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
    EncodeReader, Encoder, encoder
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
    DecodeReader, Decoder, decoder
}
