//! The messages of a [`DecodeError`].
//!
//! Each message is one line that a server can send to its client: the fault, the byte, its offset,
//! and what that byte is. One byte cannot tell the cause, so a message gives no advice. The causes
//! and fixes are in `docs/troubleshooting.md`, and a test checks that it has a heading for each
//! phrase here.

use core::fmt;

use super::{DecodeError, DecodeErrorKind, Fault};
use crate::alphabet::Radix::{self, Base16, Base64};

impl DecodeErrorKind {
    pub(crate) const fn summary(self) -> &'static str {
        match self {
            Self::InvalidByte => "invalid byte",
            Self::InvalidPadding => "invalid padding",
            Self::TrailingBits => "unused bits are set in the last symbol",
            Self::MissingPadding => "missing padding",
            Self::InvalidLength => "invalid length",
            Self::OutputTooSmall => "the output is too small for the decoded bytes",
            Self::LimitExceeded => "the decoded bytes would exceed the limit",
            Self::WrongLength => "the text decodes to the wrong length",
            Self::MissingPrefix => "the text does not start with 0x",
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind().summary())?;
        if let Some(byte) = self.byte() {
            write!(f, " '{}'", byte.escape_ascii())?;
        }
        let offset = self.offset();
        let detail = match self.fault {
            Fault::MissingPrefix | Fault::OutputTooSmall => return Ok(()),
            Fault::LimitExceeded(limit) => return write!(f, " of {}", limit.get()),
            Fault::WrongLength { wanted: 1 } => {
                return write!(f, ": wanted 1 byte, found {offset}");
            }
            Fault::WrongLength { wanted } => {
                return write!(f, ": wanted {wanted} bytes, found {offset}");
            }
            Fault::TrailingBits(_) | Fault::MissingPadding => {
                return write!(f, " at offset {offset}");
            }
            Fault::Foreign { byte, radix, other_case_is_symbol } => {
                describe(byte, radix, other_case_is_symbol, offset == 0)
            }
            Fault::SplitsHexPair(_) => "it splits the two digits of a byte",
            Fault::PaddingForbidden(_) => "this encoding has no padding",
            Fault::PaddingMisplaced(_) => "no padding belongs here",
            Fault::SymbolAfterPadding(_) => "text follows the padding",
            Fault::InvalidLength(Base16) => "an odd count of hex digits",
            Fault::InvalidLength(_) => "no bytes encode to this many symbols",
        };
        write!(f, " at offset {offset}: {detail}")
    }
}

/// What a byte outside the alphabet is, with at most one example of where it comes from.
fn describe(byte: u8, radix: Radix, other_case_is_symbol: bool, is_first: bool) -> &'static str {
    match (byte, radix) {
        (b'\n' | b'\r', _) => "a line break",
        (b' ', _) => "a space",
        (b'\t', _) => "a tab",
        (0x0B, _) => "a vertical tab",
        (0, _) => "a NUL, as in UTF-16 text",
        (..0x20 | 0x7F, _) => "a control character",
        (0xEF, _) if is_first => "not ASCII, as in a UTF-8 byte-order mark (BOM)",
        (0xFE | 0xFF, _) if is_first => "not ASCII, as in a UTF-16 byte-order mark (BOM)",
        (0x80.., _) => "not ASCII",
        (b'a'..=b'z', _) if other_case_is_symbol => "lower case where upper case is expected",
        (b'A'..=b'Z', _) if other_case_is_symbol => "upper case where lower case is expected",
        (b'x' | b'X', Base16) => "an x, as in a 0x prefix",
        (b'-', Base64) => "a symbol of URL-safe Base64, or part of a PEM header",
        (b'_', Base64) => "a symbol of URL-safe Base64",
        (b'+' | b'/', Base64) => "a symbol of standard Base64",
        (b'.', Base64) => "a dot, as between the parts of a JWT",
        (b':', Base64) => "a colon, as in a data: URL",
        (b';', Base64) => "a semicolon, as in a data: URL",
        (b',', _) => "a comma, which is a separator",
        (b'-' | b'_' | b'.' | b':' | b';' | b'|', _) => "a separator",
        (b'"' | b'\'' | b'`', _) => "a quotation mark",
        (b'%', _) => "a percent sign, as in percent-encoding",
        (b'\\', _) => "a backslash, as in an escape",
        (b'&', _) => "an ampersand, as in an XML character reference",
        (b'<' | b'>', _) => "an angle bracket, as in XML",
        (b'=', _) => "an equals sign, which this encoding does not use",
        _ => "not in the alphabet",
    }
}
