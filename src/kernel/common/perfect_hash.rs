//! A perfect hash that translates and validates a byte with two shuffles.
//!
//! Symbols come in runs, such as `A` to `Z`, where one offset turns each into its value. The hash
//! sorts all 256 bytes into 16 buckets, each with an offset, so that:
//!
//! - adding the offset turns each symbol into its value, and
//! - adding it to any other byte in the bucket gives something that is no value.
//!
//! So there is no separate check of the text. A bad byte shows as a value that is too large.
//!
//! ```text
//! key    = keys[byte & 15]               0 if the byte is not ASCII, as `pshufb` gives
//! mixed  = key - byte                    in Base64; the other radices use the byte itself
//! bucket = key & !(mixed >> 4) & 15
//! value  = byte + offsets[bucket]        signed and saturating
//!
//! byte      key    mixed   bucket   offset   value
//! T 0x54    0x6B   0x17    10       -65      19
//! + 0x2B    0x2F   0x04    15       +19      62
//! - 0x2D    0x2F   0x02    15       +19      64, which is too large
//! ```
//!
//! This file finds the offsets for an alphabet, in `const` code. `generic::lookup` has the vector
//! form.

use super::lut::Lut16;
use crate::alphabet::{Alphabet, FIRST_OTHER, FIRST_PRINTABLE, Radix};

#[derive(Clone, Copy)]
pub(crate) struct PerfectHash {
    /// By low nibble. They are below 128 in Base64, and else below 16.
    pub(crate) keys: Lut16,
    /// By bucket.
    pub(crate) offsets: Lut16,
}

/// The bucket of `$byte`, whose low nibble has `$key`. It is a macro because in `const` code a call
/// costs as much as all the rest.
macro_rules! bucket {
    ($key:expr, $is_base64:expr, $byte:expr) => {{
        let key = if $byte < 0x80 { $key } else { 0 };
        let mixed = if $is_base64 { (key as usize + 256 - $byte) % 256 } else { $byte };
        key as usize & !(mixed >> 4) & 15
    }};
}
#[cfg(test)]
pub(crate) use bucket;

impl PerfectHash {
    pub(super) const UNUSED: Self = Self { keys: [0; 16], offsets: [0; 16] };

    /// The offset of a bucket that holds no symbol. It makes every byte negative.
    pub(super) const EMPTY: u8 = i8::MIN as u8;

    /// Keys that suit the RFC alphabets, and others with the same runs of characters.
    ///
    /// The search in `key_search.rs` is too slow for `const` code, so a test holds these to what
    /// it finds. Nothing trusts them: `fit` checks all 256 bytes.
    pub(super) const fn candidates(radix: Radix) -> &'static [Lut16] {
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

    /// Takes each bucket's offset from the symbols in it, then checks every other byte.
    const fn fit(keys: &Lut16, alphabet: &Alphabet) -> Option<Self> {
        let (values, size) = (alphabet.values(), alphabet.radix().size() as i16);
        let mut offsets = [Self::EMPTY; 16];
        let mut byte = FIRST_PRINTABLE as usize;
        while byte < 0x80 {
            if values[byte] < FIRST_OTHER {
                let entry = &mut offsets[bucket!(keys[byte % 16], size == 64, byte)];
                let offset = (values[byte] as i16 - byte as i16) as u8;
                if *entry != Self::EMPTY && *entry != offset {
                    return None;
                }
                *entry = offset;
            }
            byte += 1;
        }
        // Each offset can turn only `size` bytes into values, so only those need be looked at.
        let mut bucket = 0;
        while bucket < 16 {
            let mut value = if offsets[bucket] == Self::EMPTY { size } else { 0 };
            while value < size {
                let byte = (value - offsets[bucket] as i8 as i16) as u8 as usize;
                let is_reached = value - (offsets[bucket] as i8 as i16) < 0x80;
                if is_reached
                    && values[byte] >= FIRST_OTHER
                    && bucket!(keys[byte % 16], size == 64, byte) == bucket
                {
                    return None;
                }
                value += 1;
            }
            bucket += 1;
        }
        Some(Self { keys: *keys, offsets })
    }
}
