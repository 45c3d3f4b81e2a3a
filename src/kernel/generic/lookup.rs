//! Translates between values and ASCII, for backends whose only lookup is a shuffle of 16 entries.
//!
//! **Any alphabet** takes one shuffle for each 16 entries. The index is lowered by 16 after each,
//! and once it is negative the shuffle gives 0. So an index in row `n` picks from rows 0 to `n`,
//! and the results are XORed together. Each row is XORed beforehand with the row before it, so all
//! but row `n` cancel:
//!
//! ```text
//! index 37:   row0[5] ^ (row0 ^ row1)[5] ^ (row1 ^ row2)[5] ^ 0  =  row2[5]
//! ```
//!
//! **Encoding with the fast LUT** adds to each value the offset of its range. The idea is from Muła
//! and Lemire, "Faster Base64 Encoding and Decoding Using AVX2 Instructions".
//!
//! ```text
//! value                      0..=25   26..=51   52..=63
//! saturating value - 51      0        0         1..=12
//! minus (value > 25) as -1   0        1         2..=13      the index into `Tables::ranges`
//! ```
//!
//! **Decoding with the fast LUT** uses the [perfect hash](crate::kernel::common::perfect_hash).

#![forbid(unsafe_code)]

use core::mem::replace;

use crate::alphabet::FIRST_PRINTABLE;
use crate::kernel::common::lut::{LANE, table};
use crate::kernel::common::perfect_hash::PerfectHash;
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::tables::Tables;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::{ByteArithmetic, Translate};

/// That is `Sse41`, `Avx2` and `Simd128`.
impl<S: ByteArithmetic> Translate for S {
    #[inline(always)]
    fn to_ascii<const BITS: usize, const FAST_LUT: bool>(
        self,
        tables: &Tables,
        values: S::Vector,
    ) -> S::Vector {
        if FAST_LUT {
            let above_letters = self.saturating_sub(values, self.splat(51));
            let range = self.sub(above_letters, self.greater(values, self.splat(25)));
            return self.add(values, self.shuffle(self.broadcast(&tables.ranges), range));
        }
        let rows = tables.alphabet.symbols();
        if BITS == 4 {
            return self.shuffle(self.broadcast(rows.array(0)), values);
        }
        let (mut symbols, mut before, mut indices) = (self.splat(0), self.splat(0), values);
        unrolled!(for at in (1 << BITS) / LANE, at most 4 => {
            let row = self.broadcast(rows.array(at * LANE));
            let change = self.xor(row, replace(&mut before, row));
            let lower = self.sub(indices, self.splat(16));
            symbols = self.xor(symbols, self.shuffle_low_nibble(change, replace(&mut indices, lower)));
        });
        symbols
    }

    #[inline(always)]
    fn to_values<const BITS: usize, const FAST_LUT: bool>(
        self,
        tables: &Tables,
        text: S::Vector,
    ) -> S::Vector {
        if FAST_LUT {
            return hashed::<S, BITS>(self, &tables.hash, text);
        }
        // A control byte starts out negative, and so does one from 0x80 up, which saturation keeps
        // so. They pick from no row, and stay 0xFF.
        let mut indices = self.saturating_sub_signed(text, self.splat(FIRST_PRINTABLE));
        let (mut values, mut before) = (self.splat(0xFF), self.splat(0xFF));
        unrolled!(for at in (0x80 - FIRST_PRINTABLE as usize) / LANE => {
            let row = self.broadcast(tables.alphabet.values().array(FIRST_PRINTABLE as usize + at * LANE));
            let change = self.xor(row, replace(&mut before, row));
            let lower = self.saturating_sub_signed(indices, self.splat(16));
            values = self.xor(values, self.shuffle_low_nibble(change, replace(&mut indices, lower)));
        });
        values
    }

    /// It looks each byte up in a bitmap, as `skipped` does: five instructions for any alphabet. A
    /// byte from 0x80 up picks an empty column.
    #[inline(always)]
    fn all_symbols<const BITS: usize, const FAST_LUT: bool, const STEPS: usize>(
        self,
        tables: &Tables,
        text: [S::Vector; STEPS],
    ) -> bool {
        let mut missing = self.splat(0);
        unrolled!(for step in STEPS => {
            let column = self.shuffle_low_nibble(self.broadcast(&tables.symbols), text[step]);
            missing = self.or(missing, self.and_not(bit_in_column(self, text[step]), column));
        });
        self.all_valid::<0>(missing)
    }

    #[inline(always)]
    fn leading_valid<const BITS: usize>(self, values: S::Vector) -> usize {
        self.equal(self.and(values, self.splat(0xFF << BITS)), self.splat(0)).trailing_ones()
            as usize
    }

    #[inline(always)]
    fn skipped<const SKIP_LUT: bool>(self, tables: &Tables, text: S::Vector) -> u32 {
        if SKIP_LUT {
            return self
                .equal(self.shuffle_low_nibble(self.broadcast(&tables.skip_lut), text), text);
        }
        // The low nibble picks a column of the bitmap, and the high nibble a bit of that. A shuffle
        // gives 0 where the top bit is set, so each half of the bitmap answers only for its own
        // bytes.
        let [ascii, others] = &tables.skipped;
        let column = self.or(
            self.shuffle_low_nibble(self.broadcast(ascii), text),
            self.shuffle_low_nibble(self.broadcast(others), self.xor(text, self.splat(0x80))),
        );
        let bit = bit_in_column(self, text);
        self.equal(self.and(column, bit), bit)
    }
}

/// The bit that stands for each byte in its column of a bitmap.
#[inline(always)]
fn bit_in_column<S: ByteArithmetic>(simd: S, text: S::Vector) -> S::Vector {
    let bits = simd.broadcast(&const { table!(|nibble| 1 << (nibble % 8)) });
    simd.shuffle(bits, simd.and(simd.shift_words_right_4(text), simd.splat(0x0F)))
}

#[inline(always)]
fn hashed<S: ByteArithmetic, const BITS: usize>(
    simd: S,
    hash: &PerfectHash,
    text: S::Vector,
) -> S::Vector {
    let key = simd.shuffle_low_nibble(simd.broadcast(&hash.keys), text);
    let mixed = if BITS == 6 { simd.sub(key, text) } else { text };
    let bucket = simd.and_not(key, simd.shift_words_right_4(mixed));
    // The AND with the key clears what the shift brought in from the neighbouring byte. Base64's
    // keys are below 128, which is enough for `pshufb`. The others are below 16.
    let offsets = simd.broadcast(&hash.offsets);
    let offset = if BITS == 6 {
        simd.shuffle_low_nibble(offsets, bucket)
    } else {
        simd.shuffle(offsets, bucket)
    };
    simd.saturating_add_signed(text, offset)
}
