//! The choices that a codec's options take.

/// Whether a codec writes `=` after a partial group, and what it accepts there.
///
/// Base16 has no partial groups, so this makes no difference to it.
///
/// ```
/// use basewide::{BASE64, Padding};
///
/// let codec = BASE64.with_padding(Padding::Tolerated);
/// assert_eq!(codec.encode("hi"), "aGk");
/// assert_eq!(codec.decode("aGk=")?, b"hi");
/// # Ok::<(), basewide::DecodeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Padding {
    /// Writes padding. Reads exact padding only.
    Required,
    /// Writes no padding. Reads no `=`.
    Forbidden,
    /// Writes padding. Reads exact padding or none.
    Optional,
    /// Writes no padding. Reads exact padding or none.
    Tolerated,
    /// Writes padding, and needs none. `=` ends a partial group and decoding goes on, so
    /// concatenated blocks decode whole. Any other `=` is skipped.
    Loose,
}

/// What a codec makes of unused bits that are set in the last symbol of a partial group.
///
/// Encoders leave them zero, so `aGl=` is a second spelling of `aGk=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TrailingBits {
    /// They are an error.
    Rejected,
    /// They are dropped.
    Ignored,
}

/// What a codec writes between lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineEnding {
    /// `\n`
    Lf,
    /// `\r\n`
    CrLf,
}

impl LineEnding {
    #[inline(always)]
    pub(crate) const fn as_bytes(self) -> &'static [u8] {
        match self {
            Self::Lf => b"\n",
            Self::CrLf => b"\r\n",
        }
    }
}
