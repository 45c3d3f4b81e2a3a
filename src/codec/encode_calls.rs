#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::mem::MaybeUninit;

use super::{Codec, Encoder};
use crate::buffer::Text;
use crate::encode;
use crate::error::EncodeError;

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
        self.encode_new::<false>(input.as_ref())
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
        out.reserve(encode::capacity(&self.format, bytes.len()));
        Text::extend_string(out, self.reserved_writer::<false>(bytes));
    }

    /// [`encode_append`](Self::encode_append) for a buffer of bytes, which may hold anything.
    ///
    /// ```
    /// let mut line = b"\xFFid=".to_vec();
    /// basewide::HEX.encode_append_vec("hi", &mut line);
    /// assert_eq!(line, b"\xFFid=6869");
    /// ```
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn encode_append_vec(&self, input: impl AsRef<[u8]>, out: &mut Vec<u8>) {
        let bytes = input.as_ref();
        out.reserve(encode::capacity(&self.format, bytes.len()));
        Text::extend(out, self.reserved_writer::<false>(bytes));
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
        self.encode_over::<false>(input.as_ref(), out)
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
        let (text, result) =
            Text::fill_str(out, encode::text_of::<false>(&self.format, input.as_ref()));
        result.map(|()| text)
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
        Encoder::new(&self.format)
    }

    #[inline(always)]
    pub(super) fn encode_over<'o, const SECRET: bool>(
        &self,
        bytes: &[u8],
        out: &'o mut [u8],
    ) -> Result<&'o mut str, EncodeError> {
        let (text, result) = Text::refill_str(out, encode::text_of::<SECRET>(&self.format, bytes));
        result.map(|()| text)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn encode_new<const SECRET: bool>(&self, bytes: &[u8]) -> String {
        let mut out = String::with_capacity(encode::capacity(&self.format, bytes.len()));
        Text::extend_string(&mut out, self.reserved_writer::<SECRET>(bytes));
        out
    }

    /// Writes the text for `bytes` to a buffer that is known to have room.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn reserved_writer<const SECRET: bool>(&self, bytes: &[u8]) -> impl FnOnce(&mut Text) {
        #[inline(always)]
        move |out| {
            let encoded = encode::text_of::<SECRET>(&self.format, bytes)(out);
            assert!(encoded.is_ok(), "the room was reserved");
        }
    }
}
