//! Names the likely cause of a bad byte, and its cure.
//!
//! A hint never looks past the byte, since a stream cannot: errors are equal at every split.

use crate::alphabet::{Alphabet, other_case};
use crate::radix::Radix;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hint {
    LineBreak,
    WhiteSpace,
    SpaceOrArmour,
    UrlSafeSymbol,
    UrlSafeSymbolOrArmour,
    StandardSymbol,
    LowerCase,
    UpperCase,
    Utf8Mark,
    Utf16Mark,
    Nul,
    NotAscii,
    Percent,
    HexPrefix,
    DataUrl,
    Armour,
    PaddingForbidden,
    PaddingMisplaced,
    TextAfterPadding,
}

impl Hint {
    /// Explains a foreign `byte` that comes after `symbols` good symbols.
    pub(crate) const fn for_foreign(alphabet: &Alphabet, byte: u8, symbols: u64) -> Option<Self> {
        let base64 = matches!(alphabet.radix(), Radix::Base64);
        let standard = base64 && alphabet.is_symbol(b'+') && alphabet.is_symbol(b'/');
        let url_safe = base64 && alphabet.is_symbol(b'-') && alphabet.is_symbol(b'_');
        // An armour line comes first, or after text that is read in lines.
        let armour_fits = symbols == 0 || alphabet.is_skipped(b'\n');
        Some(match byte {
            b'\n' | b'\r' => Self::LineBreak,
            b' ' if url_safe && symbols == "-----BEGIN".len() as u64 => Self::SpaceOrArmour,
            b' ' | b'\t' | 0x0B | 0x0C => Self::WhiteSpace,
            0 => Self::Nul,
            0xEF if symbols == 0 => Self::Utf8Mark,
            0xFE | 0xFF if symbols == 0 => Self::Utf16Mark,
            0x80.. => Self::NotAscii,
            b'%' => Self::Percent,
            b'x' | b'X' if symbols == 1 && matches!(alphabet.radix(), Radix::Base16) => {
                Self::HexPrefix
            }
            b':' if base64 && symbols == "data".len() as u64 => Self::DataUrl,
            b'-' if standard && armour_fits => Self::UrlSafeSymbolOrArmour,
            b'-' | b'_' if standard => Self::UrlSafeSymbol,
            b'-' if symbols == 0 => Self::Armour,
            b'+' | b'/' if url_safe => Self::StandardSymbol,
            b'a'..=b'z' if alphabet.is_symbol(other_case(byte)) => Self::LowerCase,
            b'A'..=b'Z' if alphabet.is_symbol(other_case(byte)) => Self::UpperCase,
            _ => return None,
        })
    }

    pub(crate) const fn advice(self) -> &'static str {
        match self {
            Self::LineBreak => {
                "a line break; trim it, or use a codec that skips it (BASE64_PEM, with_skipped)"
            }
            Self::WhiteSpace => {
                "white space; remove it, or use a codec that skips it (BASE64_FORGIVING, \
                 with_skipped)"
            }
            Self::SpaceOrArmour => {
                "white space, or that of -----BEGIN armour; pass only the encoded text"
            }
            Self::UrlSafeSymbol => {
                "a URL-safe symbol in standard Base64; use BASE64_URL or BASE64_ANY"
            }
            Self::UrlSafeSymbolOrArmour => {
                "either -----BEGIN or -----END armour (pass only the text between those lines) \
                 or a URL-safe symbol (use BASE64_URL or BASE64_ANY)"
            }
            Self::StandardSymbol => {
                "a standard symbol in URL-safe Base64; use BASE64 or BASE64_ANY"
            }
            Self::LowerCase => "lower case where upper case is expected; use with_either_case",
            Self::UpperCase => "upper case where lower case is expected; use with_either_case",
            Self::Utf8Mark => "probably a UTF-8 byte-order mark (BOM); remove it",
            Self::Utf16Mark => "probably a UTF-16 byte-order mark (BOM); convert the text to UTF-8",
            Self::Nul => "a NUL byte, as in UTF-16 text; convert the text to UTF-8",
            Self::NotAscii => {
                "not ASCII; look for a no-break space, a curly quote or a byte-order mark"
            }
            Self::Percent => "the text looks percent-encoded; undo that first",
            Self::HexPrefix => "probably a 0x prefix; remove it",
            Self::DataUrl => "probably a data: URL; pass only the text after its comma",
            Self::Armour => "probably -----BEGIN armour; pass only the text between its lines",
            Self::PaddingForbidden => {
                "this codec takes no padding; use a padded one, or Padding::Tolerated"
            }
            Self::PaddingMisplaced => "no padding belongs here",
            Self::TextAfterPadding => {
                "text follows the padding; for concatenated blocks use Padding::Loose"
            }
        }
    }
}
