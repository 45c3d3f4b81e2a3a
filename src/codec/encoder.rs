#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;

use super::progress::Progress;
use crate::buffer::Text;
use crate::encode;
use crate::format::Format;

/// Encodes input that comes in pieces, in constant memory. Made by
/// [`Codec::encoder`](crate::Codec::encoder).
///
/// However the input is split, the text is that of [`encode`](crate::Codec::encode_slice). Its
/// last group is written only by `finish`.
///
/// ```
/// let (mut encoder, mut text) = (basewide::BASE64.encoder(), String::new());
/// for piece in ["he", "l", "lo"] {
///     encoder.push(piece, &mut text);
/// }
/// encoder.finish(&mut text);
/// assert_eq!(text, "aGVsbG8=");
/// ```
#[derive(Clone)]
#[repr(C, align(64))]
pub struct Encoder {
    format: Format,
    stream: encode::Stream,
}

impl Encoder {
    #[inline]
    pub(super) fn new(format: &Format) -> Self {
        Self { format: *format, stream: encode::Stream::START }
    }

    /// Takes all of `input`, and appends the text of every whole group so far.
    ///
    /// ```
    /// let mut text = String::new();
    /// basewide::BASE64.encoder().push("hello", &mut text);
    /// assert_eq!(text, "aGVs");
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push(&mut self, input: impl AsRef<[u8]>, out: &mut String) {
        let mut rest = input.as_ref();
        if out.capacity() == 0 && !rest.is_empty() {
            out.reserve(self.stream.room_for(&self.format, rest.len()));
        }
        // Fill the capacity that is there first, so that a `String` of the exact size never grows.
        loop {
            rest = &rest[Text::extend_string(out, |out| {
                self.stream.push::<true>(&self.format, rest, out)
            })..];
            if self.stream.is_drained() {
                return;
            }
            out.reserve(self.stream.room_for(&self.format, rest.len()));
        }
    }

    /// Appends the end of the text.
    ///
    /// ```
    /// let (mut encoder, mut text) = (basewide::BASE64.encoder(), String::new());
    /// encoder.push("h", &mut text);
    /// encoder.finish(&mut text);
    /// assert_eq!(text, "aA==");
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn finish(mut self, out: &mut String) {
        while !Text::extend_string(out, |out| self.stream.finish(&self.format, out)) {
            out.reserve(1);
        }
    }

    /// [`push`](Encoder#method.push), into a slice of any size. It stops when `out` is full.
    ///
    /// ```
    /// let (mut encoder, mut buffer) = (basewide::HEX.encoder(), [0; 3]);
    /// let (mut input, mut text) = (&b"hello"[..], Vec::new());
    /// loop {
    ///     let progress = encoder.push_slice(input, &mut buffer);
    ///     text.extend_from_slice(&buffer[..progress.written()]);
    ///     input = &input[progress.read()..];
    ///     if progress.is_done() {
    ///         break;
    ///     }
    /// }
    /// assert_eq!(text, b"68656c6c6f");
    /// ```
    #[inline]
    pub fn push_slice(&mut self, input: impl AsRef<[u8]>, out: &mut [u8]) -> Progress {
        let bytes = input.as_ref();
        let (text, read) =
            Text::refill(out, |out| self.stream.push::<true>(&self.format, bytes, out));
        Progress::new(read, text.len(), self.stream.is_drained())
    }

    /// [`finish`](Encoder#method.finish), into a slice of any size. Once it is done, the encoder
    /// is ready for a new text.
    ///
    /// ```
    /// let (mut encoder, mut buffer) = (basewide::BASE64.encoder(), [0; 8]);
    /// assert_eq!(encoder.push_slice("h", &mut buffer).written(), 0);
    /// let progress = encoder.finish_slice(&mut buffer);
    /// assert!(progress.is_done());
    /// assert_eq!(&buffer[..progress.written()], b"aA==");
    /// ```
    #[inline]
    pub fn finish_slice(&mut self, out: &mut [u8]) -> Progress {
        let (text, is_done) = Text::refill(out, |out| self.stream.finish(&self.format, out));
        Progress::new(0, text.len(), is_done)
    }
}

/// What a stream holds may be secret, so this does not show it.
impl fmt::Debug for Encoder {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").finish_non_exhaustive()
    }
}
