//! The lookup tables that kernels read, derived from an alphabet in `const` code.
//!
//! A byte shuffle looks up only 16 entries, so an arbitrary alphabet takes up to six shuffles. An
//! alphabet that is made of a few runs, as the RFC's are, fits a *fast LUT*: [`ranges`] to encode,
//! and a [`PerfectHash`], or on NEON a narrow [`window`], to decode. Its kernels are compiled with
//! `FAST_LUT` set. `generic::lookup` shows how each table is used.

use core::num::NonZeroU8;
use core::ops::Range;

use super::lut::{Lut16, table};
use super::perfect_hash::PerfectHash;
use crate::alphabet::standards::{STANDARD, URL_SAFE};
use crate::alphabet::{Alphabet, FIRST_OTHER, FIRST_PRINTABLE, FIRST_SKIPPED, Radix};

/// The bytes among which NEON looks up the symbols of an alphabet, 16 to a register. With the fast
/// LUT, that is the narrowest window that holds the radix's standard alphabets in either case.
pub(crate) const fn window(radix: Radix, fast_lut: bool) -> Range<usize> {
    match (radix, fast_lut) {
        (Radix::Base16, true) => 0x30..0x70,
        (_, true) => b'+' as usize..b'z' as usize + 1,
        (_, false) => FIRST_PRINTABLE as usize..0x80,
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Tables {
    /// Finds the value of every symbol, if `has_value_lut`. NEON has no use for it in Base64.
    pub(crate) hash: PerfectHash,
    /// What to add to each range of Base64 values to get its symbols, if `has_range_lut`.
    pub(crate) ranges: Lut16,
    /// A bitmap of the skipped bytes: `b` is skipped if `skipped[b >> 7][b & 15]` has bit
    /// `b >> 4 & 7`.
    pub(crate) skipped: [Lut16; 2],
    /// A `pshufb` table, if `has_skip_lut`: `b` is skipped exactly when `skip_lut[b & 15] == b`. An
    /// unused entry `i` holds `i ^ 1`, which no byte with that low nibble can equal.
    pub(crate) skip_lut: Lut16,
    pub(crate) alphabet: Alphabet,
    /// A bitmap of the symbols and aliases, laid out as the first half of `skipped` is.
    pub(crate) symbols: Lut16,
    pub(crate) has_range_lut: bool,
    pub(crate) has_value_lut: bool,
    /// Whether the skipped bytes are ASCII and differ in their low nibbles, as white space does.
    pub(crate) has_skip_lut: bool,
    /// Set if the codec reads both RFC alphabets, for which no one hash is known. The decoder then
    /// tries each of [`RFC_BASE64`] in turn.
    pub(crate) tries_rfc_base64: bool,
}

impl Tables {
    /// For an alphabet that skips nothing.
    pub(crate) const fn new(alphabet: Alphabet) -> Self {
        let is_base64 = matches!(alphabet.radix(), Radix::Base64);
        let ranges = if is_base64 { ranges(alphabet.symbols()) } else { None };
        let mut tables = Self {
            hash: PerfectHash::UNUSED,
            ranges: if let Some(ranges) = ranges { ranges } else { [0; 16] },
            skipped: [[0; 16]; 2],
            skip_lut: [0; 16],
            alphabet,
            symbols: [0; 16],
            has_range_lut: ranges.is_some(),
            has_value_lut: false,
            has_skip_lut: false,
            tries_rfc_base64: false,
        };
        tables.derive_values();
        tables
    }

    /// For `alphabet`, which has the same symbols and aliases.
    pub(crate) const fn with_other_bytes(mut self, alphabet: Alphabet) -> Self {
        self.alphabet = alphabet;
        if alphabet.skips() {
            self.derive_skipped();
        }
        self
    }

    /// For `alphabet`, which has the same symbols.
    pub(crate) const fn with_aliases(self, alphabet: Alphabet) -> Self {
        let mut tables = self.with_other_bytes(alphabet);
        tables.derive_values();
        tables
    }

    const fn derive_values(&mut self) {
        let (hash, radix) = (PerfectHash::find(&self.alphabet), self.alphabet.radix());
        self.hash = if let Some(hash) = hash { hash } else { PerfectHash::UNUSED };
        let (window, mut is_in_window) = (window(radix, true), true);
        let (values, mut byte) = (self.alphabet.values(), FIRST_PRINTABLE as usize);
        while byte < 0x80 {
            if values[byte] < FIRST_OTHER {
                self.symbols[byte % 16] |= 1 << (byte / 16);
                is_in_window &= window.start <= byte && byte < window.end;
            }
            byte += 1;
        }
        self.has_value_lut = match cfg!(target_arch = "aarch64") {
            true => is_in_window && (hash.is_some() || matches!(radix, Radix::Base64)),
            false => hash.is_some(),
        };
        self.tries_rfc_base64 =
            self.alphabet.reads(STANDARD.as_bytes()) && self.alphabet.reads(URL_SAFE.as_bytes());
    }

    const fn derive_skipped(&mut self) {
        (self.skipped, self.skip_lut) = ([[0; 16]; 2], const { table!(|at| at ^ 1) });
        self.has_skip_lut = true;
        let (values, mut byte) = (self.alphabet.values(), 0);
        while byte < 256 {
            if values[byte] >= FIRST_SKIPPED {
                self.has_skip_lut &= byte < 0x80 && self.skipped[0][byte % 16] == 0;
                self.skipped[byte / 128][byte % 16] |= 1 << (byte / 16 % 8);
                self.skip_lut[byte % 16] = byte as u8;
            }
            byte += 1;
        }
    }
}

/// The letters of a Base16 alphabet that writes `0-9`, and then `a-f` or `A-F`.
#[derive(Clone, Copy)]
pub(crate) struct HexLetters {
    /// What a byte is ORed with before it is read as a letter: 0x20 to read either case, or else 0.
    pub(crate) fold: u8,
    /// What is then read as 10.
    pub(crate) ten: NonZeroU8,
}

impl HexLetters {
    /// `None` if it has other aliases too. To give up on those would show which symbols a secret
    /// has.
    #[inline]
    pub(crate) const fn of(tables: &Tables) -> Option<Self> {
        let alphabet = &tables.alphabet;
        let written = match alphabet.symbols().first_chunk() {
            Some(b"0123456789abcdef") => b'a',
            Some(b"0123456789ABCDEF") => b'A',
            _ => return None,
        };
        let (fold, spellings) = if alphabet.has_either_case() { (0x20, 22) } else { (0, 16) };
        if u128::from_ne_bytes(tables.symbols).count_ones() != spellings {
            return None;
        }
        Some(Self { fold, ten: NonZeroU8::new(written | fold).unwrap() })
    }
}

/// The tables of standard and of URL-safe Base64.
pub(crate) static RFC_BASE64: [Tables; 2] =
    match [Alphabet::new(STANDARD.as_bytes()), Alphabet::new(URL_SAFE.as_bytes())] {
        [Ok(standard), Ok(url_safe)] => [Tables::new(standard), Tables::new(url_safe)],
        _ => unreachable!(),
    };

/// The offsets from values to symbols, if the values below 26 share one and so do those below 52.
/// Those are entries 0 and 1, and each of the other 12 values has an entry of its own.
const fn ranges(symbols: &[u8; 64]) -> Option<Lut16> {
    let mut offsets = [0; 16];
    let mut value = 0;
    while value < 64 {
        let range = if value < 52 { value / 26 } else { value - 50 };
        let offset = (symbols[value] as i16 - value as i16) as u8;
        if value < 52 && value % 26 != 0 && offsets[range] != offset {
            return None;
        }
        offsets[range] = offset;
        value += 1;
    }
    Some(offsets)
}
