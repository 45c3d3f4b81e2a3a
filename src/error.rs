//! The three error types.

use core::fmt;

use crate::hint::Hint;

/// Why text could not be decoded, and where.
///
/// The first fault in reading order is the one reported, whatever the backend, the call or the
/// split of a stream. The message names the likely cause and its cure, and shows no more of the
/// input than the offending byte. Its wording may change; match on [`kind`](Self::kind).
///
/// ```
/// use basewide::DecodeErrorKind;
///
/// let error = basewide::decode("aGk=\n").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (DecodeErrorKind::InvalidByte, 4));
/// assert!(error.to_string().contains("line break"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    offset: u64,
    kind: DecodeErrorKind,
    byte: Option<u8>,
    hint: Option<Hint>,
}

/// The kinds of [`DecodeError`].
///
/// A *partial group* is 2 or 3 symbols in Base64, and 2, 4, 5 or 7 in Base32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecodeErrorKind {
    /// A byte is not a symbol, not skipped and not `=` (in Base16, `=` too). The offset is its own.
    InvalidByte,
    /// A `=` is forbidden, follows no partial group or is one too many, or a symbol follows `=`.
    /// The offset is that byte's.
    InvalidPadding,
    /// A partial group has unused bits set. The offset is that of its last symbol.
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
}

impl DecodeError {
    pub(crate) const fn new(kind: DecodeErrorKind, offset: u64) -> Self {
        Self { offset, kind, byte: None, hint: None }
    }

    pub(crate) const fn blaming(self, byte: u8, hint: Option<Hint>) -> Self {
        Self { byte: Some(byte), hint, ..self }
    }

    /// What went wrong.
    pub const fn kind(&self) -> DecodeErrorKind {
        self.kind
    }

    /// Where it went wrong: a count of bytes from the start of the whole input, skipped bytes
    /// included. Each [`DecodeErrorKind`] says which byte it points to.
    pub const fn offset(&self) -> u64 {
        self.offset
    }
}

impl DecodeErrorKind {
    pub(crate) const fn summary(self) -> &'static str {
        match self {
            Self::InvalidByte => "invalid byte",
            Self::InvalidPadding => "invalid padding",
            Self::TrailingBits => "unused bits are set in the last symbol",
            Self::MissingPadding => "missing padding",
            Self::InvalidLength => "invalid length",
            Self::OutputTooSmall => "the output is too small for the decoded bytes",
            Self::LimitExceeded => "the decoded bytes would exceed the codec's limit",
            Self::WrongLength => "the text is valid, but decodes to the wrong length",
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use DecodeErrorKind::*;

        f.write_str(self.kind.summary())?;
        let advice = match self.kind {
            InvalidByte | InvalidPadding => self.hint.map(Hint::advice),
            TrailingBits => Some("the text is damaged, or needs TrailingBits::Ignored"),
            MissingPadding => Some("the text is cut off, or needs a codec without padding"),
            InvalidLength => Some("no bytes encode to this many symbols; the text may be cut off"),
            OutputTooSmall => return f.write_str("; size it with max_decoded_len"),
            LimitExceeded | WrongLength => return Ok(()),
        };
        if let Some(byte) = self.byte {
            write!(f, " '{}'", byte.escape_ascii())?;
        }
        write!(f, " at offset {}", self.offset)?;
        advice.map_or(Ok(()), |advice| write!(f, ": {advice}"))
    }
}

impl core::error::Error for DecodeError {}

/// Wraps the error as the payload of an [`InvalidData`](std::io::ErrorKind::InvalidData).
#[cfg(feature = "std")]
impl From<DecodeError> for std::io::Error {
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
        f.write_str("the output is too small for the encoded text; size it with encoded_len")
    }
}

impl core::error::Error for EncodeError {}

/// An alphabet is not usable, or an option contradicts the codec that it was given to.
///
/// ```
/// let error = basewide::BASE64.try_with_skipped(b"+").unwrap_err();
/// assert!(error.to_string().contains("cannot be skipped"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    message: &'static str,
}

impl ConfigError {
    pub(crate) const fn new(message: &'static str) -> Self {
        Self { message }
    }

    /// In `const` code this fails the build with the message.
    #[track_caller]
    pub(crate) const fn panic(self) -> ! {
        panic!("{}", self.message)
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message)
    }
}

impl core::error::Error for ConfigError {}
