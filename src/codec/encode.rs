#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;
use core::mem::MaybeUninit;

use super::Codec;
use crate::buffer::Text;
use crate::encode;
use crate::error::EncodeError;
use crate::fmt::Encoded;
use crate::stream::Encoder;

/// # Encoding
impl Codec {
    /// The text for `input`, in one allocation.
    ///
    /// ```
    /// assert_eq!(basewide::BASE32.encode("hi"), "NBUQ====");
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    #[inline(always)]
    pub fn encode(&self, input: impl AsRef<[u8]>) -> String {
        let bytes = input.as_ref();
        let mut out = String::with_capacity(self.capacity_for(bytes));
        self.encode_reserved(bytes, &mut out);
        out
    }

    /// Appends the text for `input` to `out`.
    ///
    /// ```
    /// let mut header = String::from("Basic ");
    /// basewide::BASE64.encode_append("user:pass", &mut header);
    /// assert_eq!(header, "Basic dXNlcjpwYXNz");
    /// ```
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn encode_append(&self, input: impl AsRef<[u8]>, out: &mut String) {
        let bytes = input.as_ref();
        out.reserve(self.capacity_for(bytes));
        self.encode_reserved(bytes, out);
    }

    /// Writes the text for `input` to the front of `out`, and returns that part. The rest of
    /// `out` is unchanged.
    ///
    /// # Errors
    ///
    /// If `out` is shorter than [`encoded_len`](Self::encoded_len). Nothing is written then.
    ///
    /// ```
    /// let mut buffer = [0; 64];
    /// assert_eq!(basewide::HEX.encode_slice("hi", &mut buffer)?, "6869");
    /// # Ok::<(), basewide::EncodeError>(())
    /// ```
    #[inline(always)]
    pub fn encode_slice<'o>(
        &self,
        input: impl AsRef<[u8]>,
        out: &'o mut [u8],
    ) -> Result<&'o mut str, EncodeError> {
        self.encode_to(input.as_ref(), Text::over(out))
    }

    /// [`encode_slice`](Self::encode_slice), for memory that need not be initialised.
    ///
    /// # Errors
    ///
    /// If `out` is shorter than [`encoded_len`](Self::encoded_len).
    ///
    /// ```
    /// let mut buffer = [std::mem::MaybeUninit::uninit(); 64];
    /// assert_eq!(basewide::HEX.encode_uninit("hi", &mut buffer)?, "6869");
    /// # Ok::<(), basewide::EncodeError>(())
    /// ```
    #[inline(always)]
    pub fn encode_uninit<'o>(
        &self,
        input: impl AsRef<[u8]>,
        out: &'o mut [MaybeUninit<u8>],
    ) -> Result<&'o mut str, EncodeError> {
        self.encode_to(input.as_ref(), Text::new(out))
    }

    /// Encodes in `const` code. At run time it is far slower than the other calls.
    ///
    /// # Panics
    ///
    /// If `N` is not the length of the text. In `const` code that fails the build.
    ///
    /// ```
    /// use basewide::BASE64;
    ///
    /// const TEXT: [u8; BASE64.encoded_len(2).unwrap()] = BASE64.encode_literal(b"hi");
    /// assert_eq!(&TEXT, b"aGk=");
    /// ```
    #[must_use]
    #[track_caller]
    pub const fn encode_literal<const N: usize>(&self, input: &[u8]) -> [u8; N] {
        encode::literal(&self.format, input)
    }

    /// Formats as the text for `input`, without allocating. A width, fill and precision apply as
    /// they do to a `str`.
    ///
    /// ```
    /// let etag = format!("\"{}\"", basewide::BASE64_URL_NO_PAD.display([0xFB, 0xFF]));
    /// assert_eq!(etag, "\"-_8\"");
    /// ```
    #[inline]
    pub fn display(&self, input: impl AsRef<[u8]>) -> impl fmt::Display + fmt::Debug {
        Encoded { format: &self.format, input }
    }

    /// The exact length of the text for `bytes` bytes, padding and line endings included, or
    /// `None` if that overflows.
    ///
    /// ```
    /// assert_eq!(basewide::BASE64_MIME.encoded_len(60), Some(82));
    /// assert_eq!(basewide::BASE64.encoded_len(usize::MAX), None);
    /// ```
    #[must_use]
    #[inline(always)]
    pub const fn encoded_len(&self, bytes: usize) -> Option<usize> {
        encode::len(&self.format, bytes)
    }

    /// Starts to encode input that comes in pieces.
    ///
    /// ```
    /// let (mut encoder, mut text) = (basewide::BASE64.encoder(), String::new());
    /// encoder.push("h", &mut text);
    /// encoder.push("i", &mut text);
    /// encoder.finish(&mut text);
    /// assert_eq!(text, "aGk=");
    /// ```
    #[must_use]
    #[inline]
    pub fn encoder(&self) -> Encoder {
        Encoder::new(self.format)
    }

    #[inline(always)]
    fn encode_to<'o>(&self, bytes: &[u8], mut out: Text<'o>) -> Result<&'o mut str, EncodeError> {
        encode::all(&self.format, bytes, &mut out)?;
        Ok(out.into_str())
    }

    /// A length that overflows is one that no `String` can reserve.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn capacity_for(&self, bytes: &[u8]) -> usize {
        self.encoded_len(bytes.len()).unwrap_or(usize::MAX)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn encode_reserved(&self, bytes: &[u8], out: &mut String) {
        let encoded = crate::buffer::extend_string(
            out,
            #[inline(always)]
            |out| encode::all(&self.format, bytes, out),
        );
        assert!(encoded.is_ok(), "the room was reserved");
    }
}
