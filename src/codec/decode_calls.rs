#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::MaybeUninit;

use super::{Codec, Decoder, Progress};
use crate::buffer::Bytes;
use crate::decode;
use crate::error::DecodeError;

/// # Decoding
///
/// Each call fails with a [`DecodeError`] if the text breaks the codec's rules or passes its
/// [limit](Self::with_limit).
impl Codec {
    /// The bytes of `input`, in one allocation. If that is large and the text was mostly skipped
    /// bytes, the unused part is given back.
    ///
    /// ```
    /// assert_eq!(basewide::BASE32.decode("NBUQ====")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn decode(&self, input: impl AsRef<[u8]>) -> Result<Vec<u8>, DecodeError> {
        let text = input.as_ref();
        let mut out = Vec::with_capacity(self.max_decoded_len(text.len()));
        self.decode_reserved::<false>(text, &mut out)?;
        if self.format.may_pass_over_text() {
            decode::release_spare(&mut out);
        }
        Ok(out)
    }

    /// Appends the bytes of `input` to `out`. After an error, `out` holds what it did before.
    ///
    /// ```
    /// let mut bytes = b"oh, ".to_vec();
    /// basewide::BASE64.decode_append("aGk=", &mut bytes)?;
    /// assert_eq!(bytes, b"oh, hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn decode_append(
        &self,
        input: impl AsRef<[u8]>,
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        let (text, before) = (input.as_ref(), out.len());
        decode::reserve(&self.format, out, self.max_decoded_len(text.len()));
        self.decode_reserved::<false>(text, out).inspect_err(|_| out.truncate(before))
    }

    /// Writes the bytes of `input` to the front of `out`, and returns that part. The rest of `out`
    /// is unchanged. After an error, any of it may have been written.
    ///
    /// `out` need be no longer than the result, and [`max_decoded_len`](Self::max_decoded_len) is
    /// always enough. If it is too short, the error is
    /// [`OutputTooSmall`](crate::DecodeErrorKind::OutputTooSmall).
    ///
    /// ```
    /// let mut buffer = [0; 64];
    /// assert_eq!(basewide::HEX.decode_slice("6869", &mut buffer)?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[inline(always)]
    pub fn decode_slice<'o>(
        &self,
        input: impl AsRef<[u8]>,
        out: &'o mut [u8],
    ) -> Result<&'o mut [u8], DecodeError> {
        let (bytes, result) =
            Bytes::refill(out, decode::bytes_of::<false>(&self.format, input.as_ref()));
        result.map(|()| bytes)
    }

    /// [`decode_slice`](Self::decode_slice), for memory that need not be initialised.
    ///
    /// ```
    /// let mut buffer = [std::mem::MaybeUninit::uninit(); 64];
    /// assert_eq!(basewide::HEX.decode_uninit("6869", &mut buffer)?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[inline(always)]
    pub fn decode_uninit<'o>(
        &self,
        input: impl AsRef<[u8]>,
        out: &'o mut [MaybeUninit<u8>],
    ) -> Result<&'o mut [u8], DecodeError> {
        let (bytes, result) =
            Bytes::fill(out, decode::bytes_of::<false>(&self.format, input.as_ref()));
        result.map(|()| bytes)
    }

    /// The bytes of `input`, which must number exactly `N`. Valid text of any other length is
    /// [`WrongLength`](crate::DecodeErrorKind::WrongLength).
    ///
    /// ```
    /// let address: [u8; 4] = basewide::HEX.decode_array("7f000001")?;
    /// assert_eq!(address, [127, 0, 0, 1]);
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[inline(always)]
    pub fn decode_array<const N: usize>(
        &self,
        input: impl AsRef<[u8]>,
    ) -> Result<[u8; N], DecodeError> {
        decode::array::<N, false>(&self.format, input.as_ref())
    }

    /// Overwrites the front of the text in `buffer` with its bytes, and returns that part. The
    /// rest is unchanged. After an error, any of it may have been overwritten.
    ///
    /// ```
    /// let mut buffer = *b"aGVs\r\nbG8=";
    /// assert_eq!(basewide::BASE64_MIME.decode_in_place(&mut buffer)?, b"hello");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[inline(always)]
    pub fn decode_in_place<'b>(&self, buffer: &'b mut [u8]) -> Result<&'b mut [u8], DecodeError> {
        let len = decode::in_place(&self.format, buffer)?;
        Ok(&mut buffer[..len])
    }

    /// Appends the bytes of the text that `input` starts with, and returns where that text ends.
    /// After an error, `out` holds what it did before.
    ///
    /// The text ends where [`decode`](Self::decode) would report
    /// [`InvalidByte`](crate::DecodeErrorKind::InvalidByte) or
    /// [`InvalidPadding`](crate::DecodeErrorKind::InvalidPadding), or else with the input, and the
    /// result is that of decoding just that much. Time and memory depend on the text's length, not
    /// on the input's. A damaged byte looks like the end of the text, so check that what follows is
    /// what you expect.
    ///
    /// ```
    /// let (token, mut header) = ("e30.e30.c2ln", Vec::new());
    /// let end = basewide::BASE64_URL_NO_PAD.decode_leading(token, &mut header)?;
    /// assert_eq!((&header[..], &token[end..]), (&b"{}"[..], ".e30.c2ln"));
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn decode_leading(
        &self,
        input: impl AsRef<[u8]>,
        out: &mut Vec<u8>,
    ) -> Result<usize, DecodeError> {
        decode::leading_to_vec(&self.format, input.as_ref(), out)
    }

    /// [`decode_leading`](Codec#method.decode_leading), to the front of a slice. The progress says
    /// where the text ends and how many bytes it has, and is always done: if they do not fit, the
    /// error is [`OutputTooSmall`](crate::DecodeErrorKind::OutputTooSmall).
    ///
    /// ```
    /// let mut buffer = [0; 8];
    /// let progress = basewide::HEX.decode_leading_slice("6869  hi.txt", &mut buffer)?;
    /// assert_eq!((progress.read(), &buffer[..progress.written()]), (4, &b"hi"[..]));
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[inline(always)]
    pub fn decode_leading_slice(
        &self,
        input: impl AsRef<[u8]>,
        out: &mut [u8],
    ) -> Result<Progress, DecodeError> {
        let (bytes, end) = Bytes::refill(out, decode::leading(&self.format, input.as_ref()));
        Ok(Progress::new(end?, bytes.len(), true))
    }

    /// Decodes in `const` code. At run time it is far slower than the other calls.
    ///
    /// The compiler takes about 10 seconds for 1 MB of text. It also gives up on a constant after 2
    /// million steps, which is about 16 MB of unbroken text, or 12 MB in lines. For more, allow its
    /// `long_running_const_eval` lint.
    ///
    /// # Panics
    ///
    /// Where [`decode_array`](Self::decode_array) fails. In `const` code that fails the build.
    ///
    /// ```
    /// const KEY: [u8; 4] = basewide::HEX.decode_literal("deadbeef");
    /// assert_eq!(KEY, [0xDE, 0xAD, 0xBE, 0xEF]);
    /// ```
    ///
    /// ```compile_fail,E0080
    /// const KEY: [u8; 4] = basewide::HEX.decode_literal("deadbeet");
    /// ```
    #[must_use]
    #[track_caller]
    pub const fn decode_literal<const N: usize>(&self, input: &str) -> [u8; N] {
        decode::literal(&self.format, input.as_bytes())
    }

    /// Checks `input` as [`decode`](Self::decode_slice) would, and returns its decoded length.
    ///
    /// ```
    /// assert_eq!(basewide::BASE64.validate("aGk="), Ok(2));
    /// assert!(basewide::BASE64.validate("aGk").is_err());
    /// ```
    #[inline(always)]
    pub fn validate(&self, input: impl AsRef<[u8]>) -> Result<usize, DecodeError> {
        decode::validate::<false>(&self.format, input.as_ref())
    }

    /// The most bytes that a text of length `text` can decode to. It is never above the codec's
    /// limit.
    ///
    /// ```
    /// assert_eq!(basewide::BASE64.max_decoded_len(8), 6);
    /// ```
    #[must_use]
    #[inline(always)]
    pub const fn max_decoded_len(&self, text: usize) -> usize {
        decode::max_len(&self.format, text)
    }

    /// Starts to decode text that comes in pieces.
    ///
    /// ```
    /// let (mut decoder, mut bytes) = (basewide::BASE64.decoder(), Vec::new());
    /// decoder.push("aG", &mut bytes)?;
    /// decoder.push("k=", &mut bytes)?;
    /// decoder.finish(&mut bytes)?;
    /// assert_eq!(bytes, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[inline]
    pub fn decoder(&self) -> Decoder {
        Decoder::new(&self.format)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn decode_reserved<const SECRET: bool>(
        &self,
        text: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        Bytes::extend(out, decode::bytes_of::<SECRET>(&self.format, text))
    }
}
