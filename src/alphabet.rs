//! What each value is written as, and what each byte of text means.

use crate::error::ConfigError;
use crate::radix::Radix;

/// The padding character.
pub(crate) const PAD: u8 = b'=';

/// RFC 4648 §4 and §5.
pub(crate) const STANDARD: &str =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub(crate) const URL_SAFE: &str =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

// Entries of `Alphabet::values` that are no symbol's value. Kernels rely on each having its top
// bit set, and on the two skipped kinds being the largest.
const FOREIGN: u8 = 0xFC;
const PADDING: u8 = 0xFD;
/// Skipped only for being outside the alphabet, so an alias may still claim it.
const SKIPPED_FOREIGN: u8 = 0xFE;
const SKIPPED: u8 = 0xFF;
/// Entries from this one up are skipped.
pub(crate) const FIRST_SKIPPED: u8 = SKIPPED_FOREIGN;

/// The meaning of one byte of text.
#[derive(Clone, Copy)]
pub(crate) enum Class {
    Symbol(u8),
    Padding,
    Skipped,
    Foreign,
}

/// Every symbol is printable ASCII, which is what makes encoded text a valid `str`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Alphabet {
    symbols: [u8; 64],
    values: [u8; 256],
    radix: Radix,
    either_case: bool,
    skips: bool,
}

impl Alphabet {
    pub(crate) const fn new(given: &[u8]) -> Result<Self, ConfigError> {
        let radix = match given.len() {
            16 => Radix::Base16,
            32 => Radix::Base32,
            64 => Radix::Base64,
            _ => return Err(ConfigError::new("an alphabet has 16, 32 or 64 symbols")),
        };
        let mut symbols = [0; 64];
        let mut values = [FOREIGN; 256];
        if !matches!(radix, Radix::Base16) {
            values[PAD as usize] = PADDING;
        }
        let mut value = 0;
        while value < given.len() {
            let symbol = given[value];
            if !can_be_symbol(symbol) {
                return Err(ConfigError::new("a symbol must be printable ASCII other than `=`"));
            }
            if values[symbol as usize] != FOREIGN {
                return Err(ConfigError::new("an alphabet cannot hold a symbol twice"));
            }
            values[symbol as usize] = value as u8;
            value += 1;
        }
        let mut at = 0;
        while at < symbols.len() {
            symbols[at] = given[at % given.len()];
            at += 1;
        }
        Ok(Self { symbols, values, radix, either_case: false, skips: false })
    }

    #[inline(always)]
    pub(crate) const fn radix(&self) -> Radix {
        self.radix
    }

    /// The symbol of each value, repeated to fill 64 entries so that an index may carry stray
    /// high bits.
    #[inline(always)]
    pub(crate) const fn symbols(&self) -> &[u8; 64] {
        &self.symbols
    }

    /// The value of each byte. The top bit is set where the byte is no symbol.
    #[inline(always)]
    pub(crate) const fn values(&self) -> &[u8; 256] {
        &self.values
    }

    /// Whether any byte is skipped.
    #[inline(always)]
    pub(crate) const fn skips(&self) -> bool {
        self.skips
    }

    #[inline(always)]
    pub(crate) const fn classify(&self, byte: u8) -> Class {
        match self.values[byte as usize] {
            value @ ..FOREIGN => Class::Symbol(value),
            FOREIGN => Class::Foreign,
            PADDING => Class::Padding,
            FIRST_SKIPPED.. => Class::Skipped,
        }
    }

    #[inline(always)]
    pub(crate) const fn is_symbol(&self, byte: u8) -> bool {
        self.values[byte as usize] < FOREIGN
    }

    #[inline(always)]
    pub(crate) const fn is_skipped(&self, byte: u8) -> bool {
        self.values[byte as usize] >= FIRST_SKIPPED
    }

    /// Whether each of `symbols` is read as its place among them.
    pub(crate) const fn reads(&self, mut symbols: &[u8]) -> bool {
        while let [before @ .., last] = symbols
            && self.values[*last as usize] as usize == before.len()
        {
            symbols = before;
        }
        symbols.is_empty()
    }

    pub(crate) const fn skipping(mut self, mut bytes: &[u8]) -> Result<Self, ConfigError> {
        while let [byte, rest @ ..] = bytes {
            if *byte == PAD || self.is_symbol(*byte) {
                return Err(ConfigError::new("a symbol, an alias or `=` cannot be skipped"));
            }
            self.values[*byte as usize] = SKIPPED;
            self.skips = true;
            bytes = rest;
        }
        Ok(self)
    }

    pub(crate) const fn skipping_foreign(mut self) -> Self {
        let mut byte = 0;
        while byte < self.values.len() {
            if self.values[byte] == FOREIGN {
                self.values[byte] = SKIPPED_FOREIGN;
            }
            byte += 1;
        }
        self.skips = true;
        self
    }

    pub(crate) const fn aliasing(mut self, alias: u8, symbol: u8) -> Result<Self, ConfigError> {
        let Class::Symbol(value) = self.classify(symbol) else {
            return Err(ConfigError::new("an alias must stand for a symbol of the alphabet"));
        };
        if !can_be_symbol(alias) {
            return Err(ConfigError::new("an alias must be printable ASCII other than `=`"));
        }
        if !self.claim(alias, value) {
            return Err(ConfigError::new("an alias cannot be another symbol or a skipped byte"));
        }
        if self.either_case { self.in_either_case() } else { Ok(self) }
    }

    pub(crate) const fn in_either_case(mut self) -> Result<Self, ConfigError> {
        let mut letter = b'A';
        while letter <= b'z' {
            if letter.is_ascii_alphabetic()
                && let Class::Symbol(value) = self.classify(letter)
                && !self.claim(other_case(letter), value)
            {
                return Err(ConfigError::new(
                    "case cannot be folded: a letter's other case has a meaning of its own",
                ));
            }
            letter += 1;
        }
        self.either_case = true;
        Ok(self)
    }

    /// Makes `byte` read as `value`, unless it has another meaning.
    const fn claim(&mut self, byte: u8, value: u8) -> bool {
        let entry = &mut self.values[byte as usize];
        if matches!(*entry, FOREIGN | SKIPPED_FOREIGN) {
            *entry = value;
        }
        *entry == value
    }
}

pub(crate) const fn other_case(letter: u8) -> u8 {
    letter ^ 0x20
}

const fn can_be_symbol(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && byte != PAD
}
