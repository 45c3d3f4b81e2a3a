//! The lookup tables that kernels read, derived from an alphabet in `const` code.
//!
//! A byte shuffle looks up 16 entries, so backends that have nothing wider need an alphabet cut
//! into rows of 16. A *regular* alphabet needs fewer rows than an arbitrary one, and gets kernels
//! of its own. `lanes::lookup` shows how each table is used.

use core::num::NonZeroU8;

use crate::alphabet::{Alphabet, STANDARD, URL_SAFE};
use crate::radix::Radix;

pub(super) type Row = [u8; 16];

/// A `const` array whose entry `$at` is `$entry`.
macro_rules! table {
    (|$at:ident| $entry:expr) => {{
        const fn table_len<const N: usize>(_: &[u8; N]) -> usize {
            N
        }
        let mut table = [0; _];
        let mut $at = 0;
        while $at < table_len(&table) {
            table[$at] = $entry as u8;
            $at += 1;
        }
        table
    }};
}
pub(super) use table;

/// Symbols are printable, so the first two rows of ASCII hold none.
pub(super) const FIRST_PRINTABLE: u8 = 0x20;

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Tables {
    /// What to add to each range of Base64 values, if `encodes_regularly`.
    pub(super) ranges: Row,
    /// Finds the value of every symbol, if `decodes_regularly`.
    pub(super) hash: Hash,
    /// The symbols, each row XORed with the one before.
    pub(super) symbol_rows: [Row; 4],
    /// The values of printable ASCII, complemented, each row XORed with the one before.
    pub(super) value_rows: [Row; 6],
    /// The skipped bytes below 0x80 and from it up: by low nibble, a bit for each high nibble.
    pub(super) skipped: [Row; 2],
    pub(super) alphabet: Alphabet,
    /// The lowest symbol, if every skipped byte is below it, as white space is.
    pub(super) above_skipped: Option<NonZeroU8>,
    pub(super) encodes_regularly: bool,
    pub(super) decodes_regularly: bool,
    /// Whether it reads both of [`RFC_BASE64`], for which together no hash is known.
    pub(super) reads_both_rfc_base64: bool,
}

impl Tables {
    pub(super) const fn new(alphabet: Alphabet) -> Self {
        let (_, printable) = alphabet.values().split_at(FIRST_PRINTABLE as usize);
        let (ranges, hash) = (ranges(alphabet.symbols()), Hash::find(&alphabet));
        Self {
            alphabet,
            ranges: if let Some(ranges) = ranges { ranges } else { [0; 16] },
            hash: if let Some(hash) = hash { hash } else { Hash::UNUSED },
            symbol_rows: differences(alphabet.symbols(), 0),
            value_rows: differences(printable, 0xFF),
            skipped: skipped(&alphabet),
            above_skipped: lowest_symbol_above_skipped(&alphabet),
            encodes_regularly: ranges.is_some(),
            decodes_regularly: hash.is_some(),
            reads_both_rfc_base64: alphabet.reads(STANDARD.as_bytes())
                && alphabet.reads(URL_SAFE.as_bytes()),
        }
    }
}

pub(super) static RFC_BASE64: [Tables; 2] =
    match [Alphabet::new(STANDARD.as_bytes()), Alphabet::new(URL_SAFE.as_bytes())] {
        [Ok(standard), Ok(url_safe)] => [Tables::new(standard), Tables::new(url_safe)],
        _ => unreachable!(),
    };

/// Entry 0 serves the values below 26, entry 1 those below 52, and each other value has its own.
const fn ranges(symbols: &[u8; 64]) -> Option<Row> {
    let mut offsets = [0; 16];
    let mut value = 0;
    while value < symbols.len() {
        let range = if value < 52 { value / 26 } else { value - 50 };
        let offset = symbols[value].wrapping_sub(value as u8);
        if value < 52 && value % 26 != 0 && offsets[range] != offset {
            return None;
        }
        offsets[range] = offset;
        value += 1;
    }
    Some(offsets)
}

/// Rows such that the XOR of the first `n + 1` is row `n` of `entries`, XORed with `flip`.
const fn differences<const ROWS: usize>(entries: &[u8], flip: u8) -> [Row; ROWS] {
    let mut rows = [[0; 16]; ROWS];
    let mut at = 0;
    while at < 16 * ROWS {
        rows[at / 16][at % 16] = entries[at] ^ if at < 16 { flip } else { entries[at - 16] };
        at += 1;
    }
    rows
}

const fn skipped(alphabet: &Alphabet) -> [Row; 2] {
    let mut halves = [[0; 16]; 2];
    let mut byte = 0;
    while alphabet.skips() && byte < 256 {
        if alphabet.is_skipped(byte as u8) {
            halves[byte / 128][byte % 16] |= 1 << (byte / 16 % 8);
        }
        byte += 1;
    }
    halves
}

const fn lowest_symbol_above_skipped(alphabet: &Alphabet) -> Option<NonZeroU8> {
    let mut lowest = 0;
    while !alphabet.is_symbol(lowest) {
        lowest += 1;
    }
    let mut byte = u8::MAX;
    while byte > lowest {
        if alphabet.is_skipped(byte) {
            return None;
        }
        byte -= 1;
    }
    NonZeroU8::new(lowest)
}

/// Sorts bytes into 16 slots, so that adding the slot's offset turns each symbol into its value
/// and pushes every other byte out of range.
#[derive(Clone, Copy)]
pub(super) struct Hash {
    /// By low nibble. They are below 128 in Base64, and else below 16.
    pub(super) keys: Row,
    /// By slot.
    pub(super) offsets: Row,
}

impl Hash {
    const UNUSED: Self = Self { keys: [0; 16], offsets: [0; 16] };

    /// Keys that suit the RFC alphabets, and others with the same runs of characters.
    ///
    /// They come from a backtracking search over each low nibble's 128 keys, which is too slow
    /// for `const` code. Nothing trusts them: `fit` checks all 256 bytes.
    const fn candidates(radix: Radix) -> &'static [Row] {
        match radix {
            Radix::Base16 => &[[14, 15, 15, 15, 15, 15, 15, 15, 15, 15, 11, 11, 11, 11, 11, 11]],
            Radix::Base32 => &[
                [11, 11, 15, 15, 15, 15, 15, 15, 15, 15, 15, 7, 7, 7, 7, 7],
                [15, 14, 14, 14, 14, 14, 14, 14, 14, 14, 10, 10, 10, 10, 10, 10],
            ],
            Radix::Base64 => &[
                [103, 107, 107, 107, 107, 107, 107, 107, 107, 107, 94, 47, 13, 13, 21, 55],
                [59, 103, 103, 103, 103, 103, 103, 103, 119, 119, 90, 55, 55, 47, 55, 127],
            ],
        }
    }

    const fn find(alphabet: &Alphabet) -> Option<Self> {
        let mut candidates = Self::candidates(alphabet.radix());
        while let [keys, rest @ ..] = candidates {
            if let Some(hash) = Self::fit(keys, alphabet) {
                return Some(hash);
            }
            candidates = rest;
        }
        None
    }

    /// Takes each slot's offset from the symbols in it, then checks the result on every byte.
    const fn fit(keys: &Row, alphabet: &Alphabet) -> Option<Self> {
        let (radix, values) = (alphabet.radix(), alphabet.values());
        let mut offsets = [i8::MIN as u8; 16];
        let mut byte = FIRST_PRINTABLE;
        while byte.is_ascii() {
            if alphabet.is_symbol(byte) {
                offsets[slot(keys, radix, byte)] = values[byte as usize].wrapping_sub(byte);
            }
            byte += 1;
        }
        let mut byte = 0;
        while byte < values.len() {
            let offset = offsets[slot(keys, radix, byte as u8)];
            let sum = (byte as i8).saturating_add(offset as i8) as u8;
            let out_of_range = radix.size() as u8;
            if sum != values[byte] && (sum < out_of_range || values[byte] < out_of_range) {
                return None;
            }
            byte += 1;
        }
        Some(Self { keys: *keys, offsets })
    }
}

/// The hash that `lanes::lookup` computes, for one byte.
const fn slot(keys: &Row, radix: Radix, byte: u8) -> usize {
    let key = if byte.is_ascii() { keys[byte as usize % 16] } else { 0 };
    match radix {
        Radix::Base64 => (key & !(key.wrapping_sub(byte) >> 4)) as usize % 16,
        Radix::Base32 | Radix::Base16 => (key & !(byte >> 4)) as usize,
    }
}
