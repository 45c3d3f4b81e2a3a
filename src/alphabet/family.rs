//! The alphabets that standards define.

/// RFC 4648 §4 to §8.
pub(crate) const STANDARD: &str =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub(crate) const URL_SAFE: &str =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
pub(crate) const BASE32: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
pub(crate) const BASE32_HEX: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUV";
pub(crate) const BASE16: &str = "0123456789ABCDEF";

/// As the WHATWG defines it, so without the vertical tab.
pub(crate) const WHITE_SPACE: &[u8] = b"\t\n\x0C\r ";

/// Which symbols an alphabet has, where a lenient preset reads the same ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Standard,
    UrlSafe,
    /// In either case, as is the next.
    Base32,
    Hex,
    Other,
}

impl Family {
    pub(super) const fn of(symbols: &[u8]) -> Self {
        match symbols.len() {
            16 if spells(symbols, BASE16, true) => Self::Hex,
            32 if spells(symbols, BASE32, true) => Self::Base32,
            64 if spells(symbols, STANDARD, false) => Self::Standard,
            64 if spells(symbols, URL_SAFE, false) => Self::UrlSafe,
            _ => Self::Other,
        }
    }
}

const fn spells(symbols: &[u8], known: &str, in_any_case: bool) -> bool {
    let (known, mut left) = (known.as_bytes(), symbols.len());
    while left > 0 {
        left -= 1;
        let (symbol, known) = (symbols[left], known[left]);
        if symbol != known && !(in_any_case && symbol.to_ascii_uppercase() == known) {
            return false;
        }
    }
    true
}
