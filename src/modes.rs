//! The choices that a codec's options take.

use crate::buffer::Ascii;

/// Whether a codec fills up its last group of symbols with `=`, and what it accepts there.
///
/// | | Writes | Reads `QQ==` | Reads `QQ` | Reads `QQ=` | Reads `QQ==QQ==` | Reads `QQ===` |
/// |---|---|---|---|---|---|---|
/// | `Required` | `QQ==` | yes | no | no | no | no |
/// | `Joined` | `QQ==` | yes | no | no | yes | no |
/// | `Optional` | `QQ==` | yes | yes | no | no | no |
/// | `Partial` | `QQ==` | yes | yes | yes | no | no |
/// | `Loose` | `QQ==` | yes | yes | yes | yes | yes |
/// | `Forbidden` | `QQ` | no | yes | no | no | no |
/// | `Tolerated` | `QQ` | yes | yes | no | no | no |
///
/// In Base16 every group is whole, so this makes no difference to it.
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
    /// padded texts that were joined decode whole. Any other `=` is skipped.
    Loose,
    /// Writes padding. Reads exact padding, none, or too little.
    Partial,
    /// Writes padding. Reads exact padding only, but another text may follow it, as the frames of
    /// gRPC-web do.
    Joined,
}

/// What a codec does if the last symbol has bits set that belong to no byte.
///
/// Encoders leave them zero, and write `hi` as `aGk=`. With them ignored, `aGl=` means `hi` too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TrailingBits {
    /// They are an error.
    Rejected,
    /// They may have any value.
    Ignored,
    /// As `Ignored`. Also, where the text may end unpadded, a last symbol that completes no byte is
    /// left out, as in a TOTP secret made of random symbols.
    Dropped,
}

/// Whether a Base16 codec writes `0x` before its text, and whether it needs it there.
///
/// ```
/// use basewide::{HEX, HexPrefix};
///
/// let codec = HEX.with_hex_prefix(HexPrefix::Tolerated);
/// assert_eq!(codec.encode("hi"), "6869");
/// assert_eq!(codec.decode("0x6869")?, b"hi");
/// # Ok::<(), basewide::DecodeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HexPrefix {
    /// Writes the prefix. Reads only text that has it.
    Required,
    /// Writes the prefix. Reads text with it or without.
    Optional,
    /// Writes no prefix. Reads text with it or without.
    Tolerated,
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
    pub(crate) const fn as_ascii(self) -> Ascii<'static> {
        match self {
            Self::Lf => const { Ascii::new(b"\n") },
            Self::CrLf => const { Ascii::new(b"\r\n") },
        }
    }
}
