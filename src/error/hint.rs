//! Names the likely causes of a foreign byte, and their cures.
//!
//! A hint never looks past the byte, since a stream cannot: errors are equal at every split. Its
//! advice must never lead to wrong bytes. So it names a preset only if that reads the codec's
//! symbols as the codec does, and where two causes have different cures, it gives both.

use crate::alphabet::{Alphabet, Family, Radix, other_case};

/// What a hint is drawn from. Most errors are never shown, so gathering these must be quick.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Clues {
    radix: Radix,
    family: Family,
    /// The symbols before the byte, as far as this counts.
    symbols: u8,
    facts: u8,
}

const MAY_NAME_PRESETS: u8 = 1;
const HAS_PLUS: u8 = 2;
const HAS_OTHER_CASE: u8 = 4;
const READS_PREFIX: u8 = 8;

impl Clues {
    #[inline(always)]
    pub(crate) const fn new(
        alphabet: &Alphabet,
        reads_prefix: bool,
        byte: u8,
        symbols: u64,
    ) -> Self {
        Self {
            radix: alphabet.radix(),
            family: alphabet.family(),
            symbols: if symbols < u8::MAX as u64 { symbols as u8 } else { u8::MAX },
            facts: (alphabet.agrees_with_presets() as u8 * MAY_NAME_PRESETS)
                | (alphabet.is_symbol(b'+') as u8 * HAS_PLUS)
                | (alphabet.is_symbol(other_case(byte)) as u8 * HAS_OTHER_CASE)
                | (reads_prefix as u8 * READS_PREFIX),
        }
    }

    fn has(self, fact: u8) -> bool {
        self.facts & fact != 0
    }

    fn follows(self, word: &str) -> bool {
        usize::from(self.symbols) == word.len()
    }

    /// The family whose presets may be named.
    fn presets(self) -> Family {
        if self.has(MAY_NAME_PRESETS) { self.family } else { Family::Other }
    }

    /// What to use in order to skip white space, and outside Base64 a `-`.
    fn skipper(self) -> &'static str {
        match self.presets() {
            Family::Standard => "BASE64_PEM or BASE64_FORGIVING",
            Family::Base32 => "BASE32_FORGIVING",
            Family::Hex => "HEX_FORGIVING",
            Family::UrlSafe | Family::Other => "with_skipped",
        }
    }

    /// What to use in order to read both Base64 alphabets.
    fn either_alphabet(self) -> &'static str {
        if self.presets() == Family::Other { "with_alias" } else { "BASE64_ANY" }
    }

    /// The hint for `byte`, in two parts that are shown one after the other.
    pub(super) fn advice(self, byte: u8) -> Option<[&'static str; 2]> {
        let (base64, base16) = (self.radix == Radix::Base64, self.radix == Radix::Base16);
        let hint = match (byte, self.family) {
            (b'\n' | b'\r', _) => {
                let cause = "a line break; if it ends a value, cut the text there, and if the text \
                             is wrapped, use ";
                return Some([cause, self.skipper()]);
            }
            (b' ', _) if base64 => return Some(self.space_in_base64()),
            (b'\t' | 0x0C, _) if base64 => return Some([WHITE_SPACE, self.skipper()]),
            (b' ', _) if self.has(HAS_PLUS) => return Some([PLUS_OR_WHITE_SPACE, ""]),
            (b'-', _) if self.symbols == 0 && self.family != Family::Standard => {
                "either -----BEGIN armour (pass only the text between its lines) or a minus sign, \
                 which no bytes encode to"
            }
            (b' ' | b'\t' | 0x0C | b'-' | b':', _) if base16 => {
                let cause = "white space or a separator; cut off a dump's column of offsets, if \
                             there is one, and use ";
                return Some([cause, self.skipper()]);
            }
            (b' ' | b'\t' | 0x0C | b'-', _) if !base64 => {
                return Some(["white space or a separator; to skip it, use ", self.skipper()]);
            }
            (b'-', Family::Standard) => {
                let cause = "either -----BEGIN or -----END armour (pass only the text between \
                             those lines) or a URL-safe symbol, for which use ";
                return Some([cause, self.either_alphabet()]);
            }
            (b'_', Family::Standard) => {
                return Some(["a URL-safe symbol in standard text; use ", self.either_alphabet()]);
            }
            (b'+' | b'/', Family::UrlSafe) => {
                return Some(["a standard symbol in URL-safe text; use ", self.either_alphabet()]);
            }
            (b'x' | b'X', _) if base16 && self.symbols == 1 && !self.has(READS_PREFIX) => {
                let cure = if self.presets() == Family::Hex { "HEX_0X" } else { "with_hex_prefix" };
                return Some(["probably a 0x prefix; use ", cure]);
            }
            (b'x' | b'X', _) if base16 => "probably a 0x prefix, which belongs only at the start",
            (b'a'..=b'z', _) if !base64 && self.has(HAS_OTHER_CASE) => {
                "lower case where upper case is expected; use with_either_case"
            }
            (b'A'..=b'Z', _) if !base64 && self.has(HAS_OTHER_CASE) => {
                "upper case where lower case is expected; use with_either_case"
            }
            (b'0' | b'1' | b'8', Family::Base32) => {
                "either a digit typed for the letter O, I, L or B (check it against the original) \
                 or text in another alphabet"
            }
            (b'O' | b'o' | b'I' | b'l', Family::Hex) => {
                "either a letter typed for the digit 0 or 1 (check it against the original) or \
                 text in another encoding"
            }
            (b':', _) if base64 && self.follows("data") => {
                "probably a data: URL; pass only the text after its comma"
            }
            (b'.', _) if base64 => {
                "either a separator, as in a JWT (decode each segment on its own), or another \
                 alphabet or padding (Codec::new, with_padding_byte)"
            }
            (0xEF, _) if self.symbols == 0 => "probably a UTF-8 byte-order mark (BOM); remove it",
            (0xFE | 0xFF, _) if self.symbols == 0 => {
                "probably a UTF-16 byte-order mark (BOM); convert the text to UTF-8"
            }
            _ => in_any_text(byte)?,
        };
        Some([hint, ""])
    }

    fn space_in_base64(self) -> [&'static str; 2] {
        let scheme = if self.follows("Basic") {
            ". It may also end the scheme Basic; then pass only what follows"
        } else if self.follows("Bearer") {
            ". It may also end the scheme Bearer; then pass only what follows"
        } else if self.follows("-----BEGIN") && self.family == Family::UrlSafe {
            ". It may also be in -----BEGIN armour; then pass only the text between its lines"
        } else {
            ""
        };
        [if self.has(HAS_PLUS) { PLUS_OR_WHITE_SPACE } else { "white space; remove it" }, scheme]
    }
}

const WHITE_SPACE: &str = "white space; to skip it, use ";
const PLUS_OR_WHITE_SPACE: &str = "either a + that a form or a query string turned into a space \
                                   (put the + back) or stray white space (remove it)";

/// The hints that do not depend on the codec.
fn in_any_text(byte: u8) -> Option<&'static str> {
    Some(match byte {
        0 => {
            "a NUL, either from UTF-16 (convert the text to UTF-8) or a C string's terminator \
             (leave it out of the length)"
        }
        0x0B => "a vertical tab, which is not among the white space that presets skip; remove it",
        b'%' => {
            "either the text is percent-encoded (undo that first) or, at its end, this is a \
             shell's mark for a missing newline (remove it)"
        }
        b'\\' => "probably an escape, as in JSON; undo the escapes rather than skip the backslash",
        b'"' | b'\'' | b'`' => "a quotation mark; pass only the text between the quotes",
        b'&' => {
            "either an XML or HTML character reference (undo it first) or the start of a query \
             string's next field (cut the text there)"
        }
        b'<' | b'>' => {
            "probably XML or HTML markup, or a mail's quoting; pass only the encoded text"
        }
        b',' | b';' | b':' | b'|' => {
            "probably a separator; if it ends a value, cut the text there or use decode_leading, \
             and if it only groups the symbols, use with_skipped"
        }
        b'=' => "this codec does not pad with it; it may end a name, or be another codec's padding",
        0x80.. => "not ASCII; look for a no-break space, a curly quote or a byte-order mark",
        _ => return None,
    })
}
