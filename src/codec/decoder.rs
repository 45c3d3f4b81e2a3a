#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use super::progress::Progress;
use crate::buffer::Bytes;
use crate::decode;
use crate::error::DecodeError;
use crate::format::Format;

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
#[repr(C, align(64))]
pub struct Decoder {
    format: Format,
    stream: decode::Stream,
}

impl Decoder {
    #[inline]
    pub(super) fn new(format: &Format) -> Self {
        Self { format: *format, stream: decode::Stream::START }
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
        self.stream.push_to_vec(&self.format, input.as_ref(), out)
    }

    /// Checks that the text may end here, and appends its last bytes.
    ///
    /// ```
    /// let (mut decoder, mut bytes) = (basewide::BASE64.decoder(), Vec::new());
    /// assert!(decoder.push("aGk", &mut bytes).is_ok());
    /// assert!(decoder.finish(&mut bytes).is_err());
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn finish(mut self, out: &mut Vec<u8>) -> Result<(), DecodeError> {
        self.stream.finish_to_vec(&self.format, out)
    }

    /// [`push`](Decoder#method.push), into a slice of any size. It stops when `out` is full.
    ///
    /// It also stops before a fault, so that the good bytes are reported. The error comes from the
    /// first call that can get nothing done.
    ///
    /// It may change up to 4 bytes of `out` past those that it reports as written.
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
        let text = input.as_ref();
        let (bytes, read) = Bytes::refill(out, |out| self.stream.push(&self.format, text, out));
        if read == 0 && bytes.is_empty() {
            self.stream.status()?;
        }
        Ok(Progress::new(read, bytes.len(), read == text.len() && self.stream.is_drained()))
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
    #[inline]
    pub fn finish_slice(&mut self, out: &mut [u8]) -> Result<Progress, DecodeError> {
        match Bytes::refill(out, |out| self.stream.finish(&self.format, out)) {
            ([], Err(error)) => Err(error),
            (bytes, finished) => Ok(Progress::new(0, bytes.len(), finished == Ok(true))),
        }
    }
}

/// What a stream holds may be secret, so this does not show it.
impl fmt::Debug for Decoder {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}
