//! The errors of encoding and decoding.

#![forbid(unsafe_code)]

mod message;

use core::fmt;

use crate::alphabet::Radix;

/// Why text could not be decoded, and where.
///
/// If the text has several faults, this is the first. The message is one short line, which a server
/// can send to its client: it shows no more of the input than one byte. Its wording may change, so
/// match on [`kind`](Self::kind).
///
/// For the likely causes of a message, and their fixes, see
/// [Troubleshooting](crate::manual::troubleshooting).
///
/// ```
/// use basewide::DecodeErrorKind;
///
/// let error = basewide::decode("aGk=\n").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (DecodeErrorKind::InvalidByte, 4));
/// assert_eq!(error.to_string(), r"invalid byte '\n' at offset 4: a line break");
/// ```
#[derive(Clone, PartialEq, Eq)]
// In a `Result<[u8; N], _>`, the array starts at byte 1 and an aligned error would start at byte 8.
// The compiler would then move the array in pieces that follow the error's fields, which is slow.
#[repr(C, packed)]
pub struct DecodeError {
    /// With `WrongLength`, the bytes found.
    offset: u64,
    fault: Fault,
}

/// A kind of error, and what its message needs. A secret's symbol is `None`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    Foreign { byte: u8, radix: Radix, other_case_is_symbol: bool },
    SplitsHexPair(u8),
    PaddingForbidden(u8),
    PaddingMisplaced(u8),
    SymbolAfterPadding(Option<u8>),
    TrailingBits(Option<u8>),
    MissingPadding,
    InvalidLength(Radix),
    MissingPrefix,
    OutputTooSmall,
    LimitExceeded(Limit),
    WrongLength { wanted: u32 },
}

/// A codec's limit in 7 bytes, which keeps an error to 16. No text is long enough to exceed a
/// larger one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Limit([u8; 7]);

impl Limit {
    #[inline]
    pub(crate) const fn new(limit: u64) -> Self {
        let [low @ .., _] = limit.to_le_bytes();
        Self(low)
    }

    fn get(self) -> u64 {
        self.0.iter().rev().fold(0, |limit, &byte| limit << 8 | u64::from(byte))
    }
}

/// The kinds of [`DecodeError`].
///
/// A *symbol* is a character of the alphabet. A *partial group* is a last group of symbols that is
/// not full: 2 or 3 in Base64, and 2, 4, 5 or 7 in Base32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecodeErrorKind {
    /// A byte is not a symbol, not skipped and not `=` (in Base16, `=` too), or it
    /// [splits the two digits](crate::Codec::with_skipped) of a hex byte. The offset is its own.
    InvalidByte,
    /// A `=` is forbidden, follows no partial group or is one too many, or a symbol follows `=`.
    /// The offset is that byte's.
    InvalidPadding,
    /// The last symbol has bits set that belong to no byte. The offset is that symbol's.
    TrailingBits,
    /// The input ends in a partial group whose padding is required, or was begun, and is
    /// incomplete. The offset is the input's length.
    MissingPadding,
    /// The input ends after a count of symbols that no bytes encode to. The offset is the input's
    /// length.
    InvalidLength,
    /// The result does not fit in the output. This may hide a fault in the input, and the offset
    /// is unspecified.
    OutputTooSmall,
    /// The result would pass the codec's [limit](crate::Codec::with_limit). This may hide a fault
    /// in the input, and the offset is unspecified.
    LimitExceeded,
    /// [`decode_array`](crate::Codec::decode_array) got valid text for another length. The offset
    /// is unspecified.
    WrongLength,
    /// A [required](crate::HexPrefix::Required) `0x` is not there, whatever is there instead. The
    /// offset is 0.
    MissingPrefix,
}

impl DecodeError {
    #[inline]
    pub(crate) const fn new(fault: Fault, offset: u64) -> Self {
        Self { offset, fault }
    }

    /// The same fault at another offset, for text that was part of a larger input.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn map_offset(self, map: impl FnOnce(usize) -> usize) -> Self {
        Self { offset: map(self.offset as usize) as u64, ..self }
    }

    /// What went wrong.
    #[inline]
    pub const fn kind(&self) -> DecodeErrorKind {
        match self.fault {
            Fault::Foreign { .. } | Fault::SplitsHexPair(_) => DecodeErrorKind::InvalidByte,
            Fault::PaddingForbidden(_)
            | Fault::PaddingMisplaced(_)
            | Fault::SymbolAfterPadding(_) => DecodeErrorKind::InvalidPadding,
            Fault::TrailingBits(_) => DecodeErrorKind::TrailingBits,
            Fault::MissingPadding => DecodeErrorKind::MissingPadding,
            Fault::InvalidLength(_) => DecodeErrorKind::InvalidLength,
            Fault::MissingPrefix => DecodeErrorKind::MissingPrefix,
            Fault::OutputTooSmall => DecodeErrorKind::OutputTooSmall,
            Fault::LimitExceeded(_) => DecodeErrorKind::LimitExceeded,
            Fault::WrongLength { .. } => DecodeErrorKind::WrongLength,
        }
    }

    /// The byte that the message shows, if it shows one. From a
    /// [`SecretCodec`](crate::SecretCodec), that is never a symbol.
    ///
    /// ```
    /// assert_eq!(basewide::decode("aG*k").unwrap_err().byte(), Some(b'*'));
    /// assert_eq!(basewide::decode("aGk").unwrap_err().byte(), None);
    /// ```
    #[inline]
    pub const fn byte(&self) -> Option<u8> {
        match self.fault {
            Fault::Foreign { byte, .. }
            | Fault::SplitsHexPair(byte)
            | Fault::PaddingForbidden(byte)
            | Fault::PaddingMisplaced(byte) => Some(byte),
            Fault::SymbolAfterPadding(symbol) | Fault::TrailingBits(symbol) => symbol,
            _ => None,
        }
    }

    /// Where it went wrong: a count of bytes from the start of the whole input, skipped bytes
    /// included. Each [`DecodeErrorKind`] says which byte it points to.
    #[inline]
    pub const fn offset(&self) -> u64 {
        self.offset
    }
}

impl fmt::Debug for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DecodeError")
            .field("kind", &self.kind())
            .field("offset", &self.offset())
            .field("byte", &self.byte())
            .finish()
    }
}

impl core::error::Error for DecodeError {}

/// Wraps the error as the payload of an [`InvalidData`](std::io::ErrorKind::InvalidData).
#[cfg(feature = "std")]
impl From<DecodeError> for std::io::Error {
    #[cold]
    fn from(error: DecodeError) -> Self {
        Self::new(std::io::ErrorKind::InvalidData, error)
    }
}

/// The output is shorter than [`encoded_len`](crate::Codec::encoded_len).
///
/// ```
/// assert!(basewide::BASE64.encode_slice("hi", &mut [0; 3]).is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EncodeError {}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the output is too small for the encoded text")
    }
}

impl core::error::Error for EncodeError {}
