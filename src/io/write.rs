use core::task::Poll;
use std::io::{self, Write};

use super::blocking;
use super::pump::{Coder, Pump, Sink, accessors};
use crate::codec::Codec;
use crate::stream::{Decoder, Encoder};

const PRESENT: &str = "only `finish` takes the writer, and it consumes the adapter";

/// What the two writers are made of.
struct Writer<C: Coder, W: Write> {
    pump: Pump<C>,
    inner: Option<W>,
    /// Still set if `inner` has panicked, when what it took is unknown.
    is_busy: bool,
}

impl<C: Coder, W: Write> Writer<C, W> {
    fn run<T>(&mut self, call: impl FnOnce(&mut Pump<C>, Sink) -> Poll<T>) -> T {
        let inner = self.inner.as_mut().expect(PRESENT);
        self.is_busy = true;
        let result = blocking(call(&mut self.pump, &mut |bytes| inner.write(bytes).into()));
        self.is_busy = false;
        result
    }
}

impl<C: Coder, W: Write> Drop for Writer<C, W> {
    fn drop(&mut self) {
        if self.inner.is_some() && !self.is_busy {
            // There is no one to tell of an error.
            let _ = self.run(Pump::finish);
        }
    }
}

macro_rules! writer {
    ($(#[$doc:meta])* $writer:ident, $coder:ident, $start:ident) => {
        $(#[$doc])*
        pub struct $writer<W: Write>(Writer<$coder, W>);

        impl<W: Write> $writer<W> {
            /// Wraps `inner`, with a copy of `codec`.
            pub fn new(codec: &Codec, inner: W) -> Self {
                Self(Writer { pump: Pump::new(codec.$start()), inner: Some(inner), is_busy: false })
            }

            /// Ends the text, writes all that is left, and returns the inner writer, unflushed.
            pub fn finish(mut self) -> io::Result<W> {
                let finished = self.try_finish();
                let inner = self.0.inner.take().expect(PRESENT);
                finished.map(|()| inner)
            }

            /// [`finish`](Self::finish) that keeps the adapter, so that it can be called again
            /// after `WouldBlock`. Once it has succeeded, a further write starts a new text.
            pub fn try_finish(&mut self) -> io::Result<()> {
                self.0.run(Pump::finish)
            }
        }

        accessors!(
            $writer<W: Write>,
            "writer",
            |writer| writer.0.inner.as_ref().expect(PRESENT),
            writer.0.inner.as_mut().expect(PRESENT)
        );

        impl<W: Write> Write for $writer<W> {
            fn write(&mut self, input: &[u8]) -> io::Result<usize> {
                self.0.run(|pump, sink| pump.write(input, sink))
            }

            /// Writes and flushes every whole group. It never ends the text.
            fn flush(&mut self) -> io::Result<()> {
                self.0.run(Pump::flush)?;
                self.get_mut().flush()
            }
        }
    };
}

writer! {
    /// Takes bytes, and writes their text to another writer.
    ///
    /// Call [`finish`](Self::finish) to write the last group. Dropping the adapter does that too,
    /// but cannot report an error.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let mut writer = basewide::io::EncodeWriter::new(&basewide::BASE64, Vec::new());
    /// write!(writer, "{}:{}", "user", "pass")?;
    /// assert_eq!(writer.finish()?, b"dXNlcjpwYXNz");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    EncodeWriter, Encoder, encoder
}

writer! {
    /// Takes text, and writes its bytes to another writer.
    ///
    /// Call [`finish`](Self::finish): only that can report text that is cut off. Dropping the
    /// adapter writes the bytes that are left, but reports nothing.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let mut writer = basewide::io::DecodeWriter::new(&basewide::BASE64, Vec::new());
    /// writer.write_all(b"aGk=")?;
    /// assert_eq!(writer.finish()?, b"hi");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    DecodeWriter, Decoder, decoder
}
