//! What each value is written as, and what each byte of text means.

#![forbid(unsafe_code)]

mod config_error;
mod radix;
pub(crate) mod standards;

pub use config_error::ConfigError;
pub(crate) use config_error::require;
pub(crate) use radix::Radix;

use core::hint::black_box;

use crate::compat::as_chunks;

/// The padding character, unless a codec is given another.
pub(crate) const EQUALS: u8 = b'=';

/// Symbols are printable, so no byte below this is one.
pub(crate) const FIRST_PRINTABLE: u8 = 0x20;

// Entries of `Alphabet::values` that are no symbol's value. Kernels rely on each having its top
// bit set, and on the two skipped kinds being the largest.
const REFUSED: u8 = 0xFC;
const PADDING: u8 = 0xFD;
/// Skipped only for being outside the alphabet, so an alias may still claim it.
const SKIPPED_FOREIGN: u8 = 0xFE;
const SKIPPED: u8 = 0xFF;
/// Entries below this one are values.
pub(crate) const FIRST_OTHER: u8 = REFUSED;
/// Entries from this one up are skipped.
pub(crate) const FIRST_SKIPPED: u8 = SKIPPED_FOREIGN;

/// The meaning of one byte of text.
#[derive(Clone, Copy)]
pub(crate) enum Class {
    Symbol(u8),
    Padding,
    Skipped,
    /// A foreign byte that is not skipped.
    Refused,
}

impl Class {
    /// The meaning of an entry of [`Alphabet::values`].
    #[inline(always)]
    pub(crate) const fn of(entry: u8) -> Self {
        match entry {
            ..REFUSED => Self::Symbol(entry),
            REFUSED => Self::Refused,
            PADDING => Self::Padding,
            FIRST_SKIPPED.. => Self::Skipped,
        }
    }
}

/// Every symbol is printable ASCII, as is the padding, which makes encoded text a valid `str`.
///
/// The methods that change one leave it half changed when they fail.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Alphabet {
    symbols: [u8; 64],
    values: [u8; 256],
    radix: Radix,
    pad: u8,
    either_case: bool,
    skips: bool,
    skips_foreign: bool,
}

/// The other fields follow from these.
impl PartialEq for Alphabet {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let flags = |this: &Self| (this.either_case, this.skips, this.skips_foreign);
        self.symbols == other.symbols && self.values == other.values && flags(self) == flags(other)
    }
}

impl Alphabet {
    pub(crate) const fn new(given: &[u8]) -> Result<Self, ConfigError> {
        let (radix, size) = match given.len() {
            16 => (Radix::Base16, 16),
            32 => (Radix::Base32, 32),
            64 => (Radix::Base64, 64),
            _ => return Err(ConfigError::new("an alphabet has 16, 32 or 64 symbols")),
        };
        let (mut symbols, mut values, mut at) = ([0; 64], [REFUSED; 256], 0);
        if size > 16 {
            values[EQUALS as usize] = PADDING;
        }
        while at < 64 {
            let symbol = given[at % size];
            if at < size {
                let is_allowed = matches!(symbol, b' '..=b'~') && symbol != EQUALS;
                require!(is_allowed, "a symbol must be printable ASCII other than `=`");
                let is_new = values[symbol as usize] == REFUSED;
                require!(is_new, "an alphabet cannot hold a symbol twice");
                values[symbol as usize] = at as u8;
            }
            symbols[at] = symbol;
            at += 1;
        }
        let [either_case, skips, skips_foreign] = [false; 3];
        Ok(Self { symbols, values, radix, pad: EQUALS, either_case, skips, skips_foreign })
    }

    #[inline(always)]
    pub(crate) const fn radix(&self) -> Radix {
        self.radix
    }

    #[inline(always)]
    pub(crate) const fn pad(&self) -> u8 {
        self.pad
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

    pub(crate) const fn skips_foreign(&self) -> bool {
        self.skips_foreign
    }

    /// Whether it skips a control character or a byte outside ASCII.
    #[cfg(feature = "serde_json")]
    #[inline(always)]
    pub(crate) fn skips_unprintable(&self) -> bool {
        let largest = |entries: &[u8]| entries.iter().copied().fold(0, u8::max);
        let (control, high) = (&self.values[..FIRST_PRINTABLE.into()], &self.values[0x80..]);
        self.skips && largest(control).max(largest(high)) >= FIRST_SKIPPED
    }

    pub(crate) const fn has_either_case(&self) -> bool {
        self.either_case
    }

    #[inline(always)]
    pub(crate) const fn is_symbol(&self, byte: u8) -> bool {
        self.values[byte as usize] < REFUSED
    }

    /// Whether `byte` is a symbol itself, and no alias.
    pub(crate) const fn writes(&self, byte: u8) -> bool {
        self.is_symbol(byte) && self.symbols[self.values[byte as usize] as usize] == byte
    }

    /// Whether `byte` is skipped by name, rather than for being foreign.
    pub(crate) const fn lists_as_skipped(&self, byte: u8) -> bool {
        self.values[byte as usize] == SKIPPED
    }

    /// The entry of [`values`](Self::values) for `byte`. If `SECRET`, no branch or address depends
    /// on which symbol it is.
    #[inline(always)]
    pub(crate) fn entry<const SECRET: bool>(&self, byte: u8) -> u8 {
        if SECRET && matches!(byte, FIRST_PRINTABLE..0x80) {
            self.entry_in_constant_time(byte)
        } else {
            self.values[usize::from(byte)]
        }
    }

    #[inline(always)]
    pub(crate) fn is_skipped<const SECRET: bool>(&self, byte: u8) -> bool {
        self.entry::<SECRET>(byte) >= FIRST_SKIPPED
    }

    #[inline(always)]
    pub(crate) fn is_refused<const SECRET: bool>(&self, byte: u8) -> bool {
        self.entry::<SECRET>(byte) == REFUSED
    }

    /// Looks `byte` up without an address that depends on it. It reads all 96 printable entries as
    /// 12 qwords. Each of bits 6 to 3 of the byte then selects between two halves with a mask,
    /// which leaves one qword. The low bits select the entry within that.
    #[inline]
    fn entry_in_constant_time(&self, byte: u8) -> u8 {
        // A compiler that could see that these are masks might choose by branching.
        let mask = |bit: u8| black_box(u64::from(byte >> bit & 1).wrapping_neg());
        let masks = [mask(2), mask(3), mask(4), mask(5), mask(6)];
        let choose = |bit: usize, clear: u64, set: u64| clear ^ (clear ^ set) & masks[bit - 2];
        let words = as_chunks(&self.values).0;
        let pair =
            |at: usize| choose(3, u64::from_le_bytes(words[at]), u64::from_le_bytes(words[at + 1]));
        let four = |at: usize| choose(4, pair(at), pair(at + 2));
        let word = choose(6, four(4), choose(5, four(8), four(12)));
        // On a 32-bit CPU, shifting a `u64` by a variable amount may branch.
        (choose(2, word, word >> 32) as u32 >> (8 * (byte % 4))) as u8
    }

    /// Whether each of `symbols` is read as its place among them.
    pub(crate) const fn reads(&self, symbols: &[u8]) -> bool {
        let mut left = symbols.len();
        while left > 0 && self.values[symbols[left - 1] as usize] as usize == left - 1 {
            left -= 1;
        }
        left == 0
    }

    pub(crate) const fn skip(&mut self, mut bytes: &[u8]) -> Result<(), ConfigError> {
        while let [byte, rest @ ..] = bytes {
            let is_free = *byte != self.pad && !self.is_symbol(*byte);
            require!(is_free, "a symbol, an alias or padding cannot be skipped");
            self.values[*byte as usize] = SKIPPED;
            self.skips = true;
            bytes = rest;
        }
        Ok(())
    }

    pub(crate) const fn skip_foreign(&mut self) {
        let mut byte = 0;
        while byte < 256 {
            if self.values[byte] == REFUSED {
                self.values[byte] = SKIPPED_FOREIGN;
            }
            byte += 1;
        }
        (self.skips, self.skips_foreign) = (true, true);
    }

    pub(crate) const fn pad_with(&mut self, pad: u8) -> Result<(), ConfigError> {
        require!(matches!(pad, b' '..=b'~'), "padding must be printable ASCII");
        let is_free = !self.is_symbol(pad) && !self.lists_as_skipped(pad);
        require!(is_free, "padding cannot be a symbol, an alias or a skipped byte");
        if !matches!(self.radix, Radix::Base16) {
            self.values[self.pad as usize] =
                if self.skips_foreign { SKIPPED_FOREIGN } else { REFUSED };
            (self.values[pad as usize], self.pad) = (PADDING, pad);
        }
        Ok(())
    }

    pub(crate) const fn alias(&mut self, alias: u8, symbol: u8) -> Result<(), ConfigError> {
        let Class::Symbol(value) = Class::of(self.values[symbol as usize]) else {
            return Err(ConfigError::new("an alias must stand for a symbol of the alphabet"));
        };
        let is_allowed = matches!(alias, b' '..=b'~') && alias != self.pad;
        require!(is_allowed, "an alias must be printable ASCII, and not padding");
        require!(self.claim(alias, value), "an alias cannot be another symbol or a skipped byte");
        if self.either_case { self.fold_case() } else { Ok(()) }
    }

    pub(crate) const fn fold_case(&mut self) -> Result<(), ConfigError> {
        let mut upper = b'A';
        while upper <= b'Z' {
            let lower = other_case(upper);
            let (one, other) = (self.values[upper as usize], self.values[lower as usize]);
            let is_free = (one >= REFUSED || self.claim(lower, one))
                && (other >= REFUSED || self.claim(upper, other));
            require!(
                is_free,
                "case cannot be folded: a letter's other case has a meaning of its own"
            );
            upper += 1;
        }
        self.either_case = true;
        Ok(())
    }

    /// Fails unless `0x` can be told from text: its `0` must be a symbol, and its `x` must not.
    pub(crate) const fn check_hex_prefix(&self) -> Result<(), ConfigError> {
        require!(matches!(self.radix, Radix::Base16), "only Base16 takes a 0x prefix");
        let suits = self.is_symbol(b'0') && !self.is_symbol(b'x') && !self.is_symbol(b'X');
        require!(suits, "a 0x prefix needs an alphabet with 0 and without x");
        Ok(())
    }

    /// Makes `byte` read as `value`, unless it has another meaning.
    const fn claim(&mut self, byte: u8, value: u8) -> bool {
        let entry = &mut self.values[byte as usize];
        if matches!(*entry, REFUSED | SKIPPED_FOREIGN) {
            *entry = value;
        }
        *entry == value
    }
}

#[inline(always)]
pub(crate) const fn other_case(letter: u8) -> u8 {
    letter ^ 0x20
}

/// Whether the 2 bytes are `0x` or `0X`. They are compared at once, so that no branch shows whether
/// a secret starts with `0`.
#[inline(always)]
pub(crate) const fn is_hex_prefix(pair: u16) -> bool {
    pair | u16::from_le_bytes([0, 0x20]) == u16::from_le_bytes(*b"0x")
}
