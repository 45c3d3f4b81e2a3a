//! The streaming types that do no I/O.

#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt;

use crate::buffer::{Bytes, Text};
#[cfg(feature = "alloc")]
use crate::buffer::{extend_string, extend_vec, reserve_within};
use crate::error::DecodeError;
use crate::format::Format;
use crate::{decode, encode};

/// What one slice call of an [`Encoder`] or a [`Decoder`] got done.
///
/// ```
/// let progress = basewide::HEX.encoder().push_slice("hi", &mut [0; 8]);
/// assert_eq!((progress.read(), progress.written(), progress.is_done()), (2, 4, true));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the call may have left input unread, or output unwritten"]
pub struct Progress {
    read: usize,
    written: usize,
    is_done: bool,
}

impl Progress {
    /// The bytes taken from the front of the input.
    pub const fn read(&self) -> usize {
        self.read
    }

    /// The bytes written to the front of the output.
    pub const fn written(&self) -> usize {
        self.written
    }

    /// Whether the call did all that it was asked to. If not, make it again, with the input that
    /// was not read and with fresh output.
    pub const fn is_done(&self) -> bool {
        self.is_done
    }
}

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
pub struct Encoder {
    format: Format,
    stream: encode::Stream,
}

impl Encoder {
    #[inline]
    pub(crate) fn new(format: Format) -> Self {
        Self { format, stream: encode::Stream::START }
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
        // Filling the spare capacity first spares a `String` of the exact size from growing.
        loop {
            rest = &rest[extend_string(out, |out| self.stream.push(&self.format, rest, out))..];
            if rest.is_empty() && self.stream.is_drained() {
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
    pub fn finish(mut self, out: &mut String) {
        while !extend_string(out, |out| self.stream.finish(&self.format, out)) {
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
        let (bytes, mut out) = (input.as_ref(), Text::over(out));
        let read = self.stream.push(&self.format, bytes, &mut out);
        Progress {
            read,
            written: out.len(),
            is_done: read == bytes.len() && self.stream.is_drained(),
        }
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
    pub fn finish_slice(&mut self, out: &mut [u8]) -> Progress {
        let mut out = Text::over(out);
        let is_done = self.stream.finish(&self.format, &mut out);
        Progress { read: 0, written: out.len(), is_done }
    }
}

/// Decodes text that comes in pieces, in constant memory. Made by
/// [`Codec::decoder`](crate::Codec::decoder).
///
/// However the text is split, the bytes and the error are those of
/// [`decode`](crate::Codec::decode_slice), with offsets counted from the start of the stream. Only
/// `finish` can tell that the text was cut off. After an error, every call returns it again.
///
/// ```
/// let (mut decoder, mut bytes) = (basewide::BASE64_MIME.decoder(), Vec::new());
/// for piece in ["aGV", "s\r", "\nbG8="] {
///     decoder.push(piece, &mut bytes)?;
/// }
/// decoder.finish(&mut bytes)?;
/// assert_eq!(bytes, b"hello");
/// # Ok::<(), basewide::DecodeError>(())
/// ```
#[derive(Clone)]
pub struct Decoder {
    format: Format,
    stream: decode::Stream,
}

impl Decoder {
    #[inline]
    pub(crate) fn new(format: Format) -> Self {
        Self { format, stream: decode::Stream::START }
    }

    /// Takes all of `input`, and appends the bytes of every whole group so far. On an error, it
    /// has appended those of the groups before the fault.
    ///
    /// ```
    /// let mut bytes = Vec::new();
    /// let error = basewide::BASE64.decoder().push("aGVsbG*", &mut bytes).unwrap_err();
    /// assert_eq!((&bytes[..], error.offset()), (&b"hel"[..], 6));
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push(&mut self, input: impl AsRef<[u8]>, out: &mut Vec<u8>) -> Result<(), DecodeError> {
        let mut rest = input.as_ref();
        loop {
            rest = &rest[extend_vec(out, |out| self.stream.push(&self.format, rest, out))..];
            self.stream.status()?;
            if rest.is_empty() && self.stream.is_drained() {
                return Ok(());
            }
            self.reserve(rest.len(), out);
        }
    }

    /// Checks that the text may end here, and appends its last bytes.
    ///
    /// ```
    /// let (mut decoder, mut bytes) = (basewide::BASE64.decoder(), Vec::new());
    /// assert!(decoder.push("aGk", &mut bytes).is_ok());
    /// assert!(decoder.finish(&mut bytes).is_err());
    /// ```
    #[cfg(feature = "alloc")]
    pub fn finish(mut self, out: &mut Vec<u8>) -> Result<(), DecodeError> {
        while !extend_vec(out, |out| self.stream.finish(&self.format, out))? {
            self.reserve(0, out);
        }
        Ok(())
    }

    /// [`push`](Decoder#method.push), into a slice of any size. It stops when `out` is full.
    ///
    /// It also stops before a fault, so that the good bytes are reported. The error comes from the
    /// first call that can get nothing done.
    ///
    /// ```
    /// let (mut decoder, mut buffer) = (basewide::HEX.decoder(), [0; 8]);
    /// let progress = decoder.push_slice("6869zz", &mut buffer)?;
    /// assert_eq!((progress.read(), &buffer[..progress.written()]), (4, &b"hi"[..]));
    /// assert!(decoder.push_slice("zz", &mut buffer).is_err());
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[inline]
    pub fn push_slice(
        &mut self,
        input: impl AsRef<[u8]>,
        out: &mut [u8],
    ) -> Result<Progress, DecodeError> {
        let (text, mut out) = (input.as_ref(), Bytes::over(out));
        let read = self.stream.push(&self.format, text, &mut out);
        if read == 0 && out.len() == 0 {
            self.stream.status()?;
        }
        Ok(Progress {
            read,
            written: out.len(),
            is_done: read == text.len() && self.stream.is_drained(),
        })
    }

    /// [`finish`](Decoder#method.finish), into a slice of any size. Once it is done, the decoder
    /// is ready for a new text.
    ///
    /// ```
    /// let (mut decoder, mut buffer) = (basewide::BASE64_NO_PAD.decoder(), [0; 8]);
    /// assert_eq!(decoder.push_slice("aGk", &mut buffer)?.written(), 0);
    /// let progress = decoder.finish_slice(&mut buffer)?;
    /// assert!(progress.is_done());
    /// assert_eq!(&buffer[..progress.written()], b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    pub fn finish_slice(&mut self, out: &mut [u8]) -> Result<Progress, DecodeError> {
        let mut out = Bytes::over(out);
        match self.stream.finish(&self.format, &mut out) {
            Err(error) if out.len() == 0 => Err(error),
            finished => Ok(Progress { read: 0, written: out.len(), is_done: finished == Ok(true) }),
        }
    }

    #[cfg(feature = "alloc")]
    fn reserve(&self, text: usize, out: &mut Vec<u8>) {
        let (stream, format) = (&self.stream, &self.format);
        let (more, allowance) = (stream.room_for(format, text), stream.allowance(format));
        reserve_within(out, more, allowance, format.options.limit);
    }
}

// What a stream holds may be secret, so neither of these shows it.

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").finish_non_exhaustive()
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}
