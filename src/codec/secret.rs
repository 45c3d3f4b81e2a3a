#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use super::Codec;
use crate::buffer::{Bytes, wipe_bytes};
use crate::compat::cold_path;
use crate::decode;
use crate::error::{DecodeError, EncodeError};

/// A [`Codec`] for keys and tokens, whose time and memory accesses do not depend on them. Made by
/// [`Codec::secret`].
///
/// It gives the same results as its codec, and leaves no copy behind. The length may still leak, as
/// may the bytes that are not symbols. [Secrets](crate::manual::secrets) has the exact promise, and
/// how it is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SecretCodec(Codec);

/// # Secrets
impl Codec {
    /// This codec, with its options and its backend, in constant time.
    ///
    /// ```
    /// let key: [u8; 4] = basewide::BASE64_URL_NO_PAD.secret().decode_array("3q2-7w")?;
    /// assert_eq!(key, [0xDE, 0xAD, 0xBE, 0xEF]);
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[inline(always)]
    pub const fn secret(mut self) -> SecretCodec {
        if self.format.kernels.shows_symbols() {
            self.format_mut().kernels.keep_secrets();
        }
        SecretCodec(self)
    }
}

impl SecretCodec {
    /// Going by the preset lets the compiler drop the copy that `secret()` makes of one.
    #[inline(always)]
    pub(crate) const fn codec(&self) -> &Codec {
        match self.0.preset {
            Some(preset) => preset,
            None => &self.0,
        }
    }

    /// As [`Codec::encode`].
    ///
    /// ```
    /// assert_eq!(basewide::BASE32.secret().encode("hi"), "NBUQ====");
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    #[inline(always)]
    pub fn encode(&self, input: impl AsRef<[u8]>) -> String {
        self.codec().encode_new::<true>(input.as_ref())
    }

    /// As [`Codec::encode_slice`].
    ///
    /// ```
    /// assert_eq!(basewide::HEX.secret().encode_slice("hi", &mut [0; 64])?, "6869");
    /// # Ok::<(), basewide::EncodeError>(())
    /// ```
    #[inline(always)]
    pub fn encode_slice<'o>(
        &self,
        input: impl AsRef<[u8]>,
        out: &'o mut [u8],
    ) -> Result<&'o mut str, EncodeError> {
        self.codec().encode_over::<true>(input.as_ref(), out)
    }

    /// As [`Codec::decode`]. After an error, the memory is zeroed before it is freed. The result is
    /// never moved, so it keeps the capacity that [`max_decoded_len`](Self::max_decoded_len) gives.
    ///
    /// ```
    /// assert_eq!(basewide::BASE64_PEM.secret().decode("aG\nk=\n")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn decode(&self, input: impl AsRef<[u8]>) -> Result<Vec<u8>, DecodeError> {
        let text = input.as_ref();
        let mut out = Vec::with_capacity(self.max_decoded_len(text.len()));
        if let Err(error) = self.codec().decode_reserved::<true>(text, &mut out) {
            cold_path();
            out.clear();
            crate::buffer::wipe(out.spare_capacity_mut());
            return Err(error);
        }
        Ok(out)
    }

    /// As [`Codec::decode_slice`]. After an error, as much of `out` as the text could have filled
    /// is zero.
    ///
    /// ```
    /// let mut key = [7; 4];
    /// assert!(basewide::HEX.secret().decode_slice("c0de0z", &mut key).is_err());
    /// assert_eq!(key, [0, 0, 0, 7]);
    /// ```
    #[inline(always)]
    pub fn decode_slice<'o>(
        &self,
        input: impl AsRef<[u8]>,
        out: &'o mut [u8],
    ) -> Result<&'o mut [u8], DecodeError> {
        let text = input.as_ref();
        let (bytes, result) =
            Bytes::refill(out, decode::bytes_of::<true>(&self.codec().format, text));
        let len = bytes.len();
        if let Err(error) = result {
            cold_path();
            let reach = self.max_decoded_len(text.len()).min(out.len());
            wipe_bytes(&mut out[..reach]);
            return Err(error);
        }
        Ok(&mut out[..len])
    }

    /// As [`Codec::decode_array`].
    ///
    /// ```
    /// assert_eq!(basewide::HEX.secret().decode_array("c0de"), Ok([0xC0, 0xDE]));
    /// ```
    #[inline(always)]
    pub fn decode_array<const N: usize>(
        &self,
        input: impl AsRef<[u8]>,
    ) -> Result<[u8; N], DecodeError> {
        decode::array::<N, true>(&self.codec().format, input.as_ref())
    }

    /// As [`Codec::encoded_len`].
    ///
    /// ```
    /// assert_eq!(basewide::BASE64.secret().encoded_len(32), Some(44));
    /// ```
    #[must_use]
    #[inline(always)]
    pub const fn encoded_len(&self, bytes: usize) -> Option<usize> {
        self.codec().encoded_len(bytes)
    }

    /// As [`Codec::max_decoded_len`].
    ///
    /// ```
    /// assert_eq!(basewide::BASE64.secret().max_decoded_len(44), 33);
    /// ```
    #[must_use]
    #[inline(always)]
    pub const fn max_decoded_len(&self, text: usize) -> usize {
        self.codec().max_decoded_len(text)
    }
}
