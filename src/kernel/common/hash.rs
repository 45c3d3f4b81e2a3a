//! Sorts bytes into 16 slots, so that adding the slot's offset turns each symbol into its value and
//! pushes every other byte out of range. `lanes::lookup` has the vector form.

use super::rows::Row;
use crate::alphabet::{Alphabet, FIRST_OTHER, FIRST_PRINTABLE, Radix};

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Hash {
    /// By low nibble. They are below 128 in Base64, and else below 16.
    pub(in crate::kernel) keys: Row,
    /// By slot.
    pub(in crate::kernel) offsets: Row,
}

/// The slot of `$byte`, whose low nibble has `$key`. A macro, since in `const` code a call costs
/// as much as all the rest.
macro_rules! slot {
    ($key:expr, $is_base64:expr, $byte:expr) => {{
        let key = if $byte < 0x80 { $key } else { 0 };
        let mixed = if $is_base64 { (key as usize + 256 - $byte) % 256 } else { $byte };
        key as usize & !(mixed >> 4) & 15
    }};
}
#[cfg(test)]
pub(super) use slot;

impl Hash {
    pub(super) const UNUSED: Self = Self { keys: [0; 16], offsets: [0; 16] };

    /// The offset of a slot that holds no symbol.
    pub(super) const EMPTY: u8 = i8::MIN as u8;

    /// Keys that suit the RFC alphabets, and others with the same runs of characters.
    ///
    /// The search in `key_search.rs` is too slow for `const` code, so a test holds these to what
    /// it finds. Nothing trusts them: `fit` checks all 256 bytes.
    pub(super) const fn candidates(radix: Radix) -> &'static [Row] {
        match radix {
            Radix::Base16 => &[[14, 15, 15, 15, 15, 15, 15, 15, 15, 15, 11, 11, 11, 11, 11, 11]],
            Radix::Base32 => &[
                [11, 11, 15, 15, 15, 15, 15, 15, 15, 15, 15, 7, 7, 7, 7, 7],
                [15, 14, 14, 14, 14, 14, 14, 14, 14, 14, 10, 10, 10, 10, 10, 10],
            ],
            Radix::Base64 => &[
                [111, 107, 107, 107, 107, 107, 107, 107, 107, 107, 102, 47, 21, 47, 47, 55],
                [59, 127, 127, 127, 127, 127, 127, 127, 127, 127, 126, 115, 115, 55, 115, 29],
            ],
        }
    }

    pub(super) const fn find(alphabet: &Alphabet) -> Option<Self> {
        let mut candidates = Self::candidates(alphabet.radix());
        while let [keys, rest @ ..] = candidates {
            if let Some(hash) = Self::fit(keys, alphabet) {
                return Some(hash);
            }
            candidates = rest;
        }
        None
    }

    /// Takes each slot's offset from the symbols in it, then checks every other byte.
    const fn fit(keys: &Row, alphabet: &Alphabet) -> Option<Self> {
        let (values, size) = (alphabet.values(), alphabet.radix().size() as i16);
        let mut offsets = [Self::EMPTY; 16];
        let mut byte = FIRST_PRINTABLE as usize;
        while byte < 0x80 {
            if values[byte] < FIRST_OTHER {
                let entry = &mut offsets[slot!(keys[byte % 16], size == 64, byte)];
                let offset = (values[byte] as i16 - byte as i16) as u8;
                if *entry != Self::EMPTY && *entry != offset {
                    return None;
                }
                *entry = offset;
            }
            byte += 1;
        }
        // Only `size` bytes can come into range by each offset.
        let mut slot = 0;
        while slot < 16 {
            let mut value = if offsets[slot] == Self::EMPTY { size } else { 0 };
            while value < size {
                let byte = (value - offsets[slot] as i8 as i16) as u8 as usize;
                let is_reached = value - (offsets[slot] as i8 as i16) < 0x80;
                if is_reached
                    && values[byte] >= FIRST_OTHER
                    && slot!(keys[byte % 16], size == 64, byte) == slot
                {
                    return None;
                }
                value += 1;
            }
            slot += 1;
        }
        Some(Self { keys: *keys, offsets })
    }
}
