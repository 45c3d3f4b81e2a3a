//! The scalar backend. It runs on any CPU, and every other backend is tested against it.
//!
//! In every radix, 8 symbols hold `BITS` whole bytes, and those fit in a `u64`. So each step moves
//! 8 symbols through one integer, with a table lookup for each:
//!
//! ```text
//! Base32   bytes    aaaaabbb bbcccccd ddddeeee efffffgg ggghhhhh
//!          values   aaaaa bbbbb ccccc ddddd eeeee fffff ggggg hhhhh
//! ```

#![forbid(unsafe_code)]

pub(super) mod constant_time;

use super::common::tables::Tables;
use super::common::unroll::unrolled;
use super::contract::{
    Compressed, DecodeFns, Description, Functions, ReadAndWritten, Rules, SkipFns,
};
use super::lines::{self, BatchDecoder, Lines};
use crate::alphabet::FIRST_SKIPPED;
use crate::buffer::{Separator, Slot};
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::vector::VectorLoad;

/// The list for a target that has no other backend.
#[allow(dead_code)]
pub(super) const fn backends<const BITS: usize, const FAST_LUT: bool, R: Rules>()
-> &'static [Functions<R>] {
    const { &[functions::<BITS, R>()] }
}

pub(super) const fn functions<const BITS: usize, R: Rules>() -> Functions<R> {
    Functions {
        description: Description { name: "scalar", detect: None },
        encode: encode::<BITS>,
        encode_lines: encode_lines::<BITS>,
        decode: DecodeFns { decode: decode::<BITS>, decode_run: decode_run::<BITS>, scan },
        skip: SkipFns { decode_lines: decode_lines::<BITS>, compress: compress::<BITS> },
        encode_rows: None,
        decode_rows: None,
    }
}

#[inline(never)]
fn encode<const BITS: usize>(tables: &Tables, mut bytes: &[u8], mut text: &mut [Slot]) {
    let symbols = tables.alphabet.symbols();
    // In Base16 a group is a byte, so nothing need be gathered.
    while BITS == 4 && bytes.len() >= 16 && text.len() >= 32 {
        unrolled!(for half in 2 => unrolled!(for at in 8 => {
            let (byte, [high, low]) = (bytes[8 * half + at], text.array_mut(16 * half + 2 * at));
            *high = Slot::new(symbols[usize::from(byte >> 4)]);
            *low = Slot::new(symbols[usize::from(byte & 15)]);
        }));
        (bytes, text) = (bytes.after(16), text.after_mut(32));
    }
    while BITS > 4 && bytes.len() >= 3 * BITS + 8 && text.len() >= 32 {
        unrolled!(for at in 4, at most 4 => encode_8::<BITS>(symbols, bytes.array(at * BITS), text.array_mut(8 * at)));
        (bytes, text) = (bytes.after(4 * BITS), text.after_mut(32));
    }
    while bytes.len() >= 8 && text.len() >= 8 {
        encode_8::<BITS>(symbols, bytes.array(0), text.array_mut(0));
        (bytes, text) = (bytes.after(BITS), text.after_mut(8));
    }
    let mut last = 0;
    for (at, &byte) in bytes.iter().enumerate() {
        last |= u64::from(byte) << (56 - 8 * at);
    }
    for slot in text {
        slot.write(symbols[(last >> (64 - BITS)) as usize]);
        last <<= BITS;
    }
}

/// Writes the symbols of the first `BITS` bytes.
#[inline(always)]
fn encode_8<const BITS: usize>(symbols: &[u8; 64], bytes: &[u8; 8], text: &mut [Slot; 8]) {
    let bits = u64::from_be_bytes(*bytes);
    unrolled!(for at in 8 => {
        text[at] = Slot::new(symbols[(bits >> (64 - BITS * (at + 1))) as usize % 64]);
    });
}

#[inline(never)]
fn encode_lines<const BITS: usize>(
    tables: &Tables,
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> usize {
    lines_by(encode::<BITS>, tables, lines, bytes, text)
}

/// `encode_lines` of the contract: encode a piece unbroken, and then move its lines apart. Beside
/// scalar encoding that costs little, so long as the piece is still in the cache.
#[inline(always)]
fn lines_by(
    encode: fn(&Tables, &[u8], &mut [Slot]),
    tables: &Tables,
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> usize {
    // These are whole groups in every radix.
    bytes.chunks(15 * 256).fold(0, |written, bytes| {
        let (len, text) = (tables.alphabet.radix().symbols_for(bytes.len()), &mut text[written..]);
        encode(tables, bytes, &mut text[..len]);
        written + lines::insert_separators(lines, len, text)
    })
}

/// `encode` of the contract for up to three bytes.
#[inline(always)]
pub(super) fn encode_base64_group(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
    let symbol = |bits: u32| Slot::new(tables.alphabet.symbols()[bits as usize % 64]);
    match (bytes, text) {
        (&[a], [first, second]) => [*first, *second] = [a as u32 >> 2, (a as u32) << 4].map(symbol),
        (&[a, b], [first, second, third]) => {
            let bits = u32::from_be_bytes([0, 0, a, b]);
            [*first, *second, *third] = [bits >> 10, bits >> 4, bits << 2].map(symbol);
        }
        (&[a, b, c], [first, second, third, fourth]) => {
            let bits = u32::from_be_bytes([0, a, b, c]);
            [*first, *second, *third, *fourth] =
                [bits >> 18, bits >> 12, bits >> 6, bits].map(symbol);
        }
        _ => assert!(bytes.is_empty()),
    }
}

/// `decode` of the contract for up to four symbols.
#[inline(always)]
pub(super) fn decode_base64_group(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
    let qwords = QwordDecoder::<6>(tables);
    let bits = match *text {
        [a, b, c, d] => qwords.read(&[a, b, c, d]),
        [a, b, c] => qwords.read(&[a, b, c]) << 6,
        [a, b] => qwords.read(&[a, b]) << 12,
        [a] => qwords.read(&[a]),
        _ => 0,
    };
    if bits < 0 {
        return text.len();
    }
    for (slot, shift) in bytes.iter_mut().zip([16, 8, 0]) {
        slot.write((bits >> shift) as u8);
    }
    0
}

/// Decodes 8 symbols at a time, into a qword.
#[derive(Clone, Copy)]
struct QwordDecoder<'t, const BITS: usize>(&'t Tables);

impl<const BITS: usize> QwordDecoder<'_, BITS> {
    /// The values of `symbols`, side by side. The entry of a bad byte is negative, and sign
    /// extension makes the whole result negative. So one test checks them all.
    #[inline(always)]
    fn read<const N: usize>(self, symbols: &[u8; N]) -> i64 {
        let mut bits = 0;
        unrolled!(for at in N => bits = bits << BITS | self.value(symbols[at]));
        bits
    }

    #[inline(always)]
    fn value(self, symbol: u8) -> i64 {
        i64::from(self.0.alphabet.values()[usize::from(symbol)] as i8)
    }

    /// Decodes the first `8 * N` bytes of `text`, if they are all symbols.
    #[inline(always)]
    fn decode<const N: usize>(self, text: &[u8], bytes: &mut [Slot]) -> bool {
        let mut qwords = [0; N];
        unrolled!(for at in N => qwords[at] = self.read::<8>(text.array(8 * at)));
        Self::write(qwords, bytes)
    }

    /// Fills `bytes`, unless a qword is negative.
    #[inline(always)]
    fn write<const N: usize>(qwords: [i64; N], bytes: &mut [Slot]) -> bool {
        let mut all = 0;
        unrolled!(for at in N => all |= qwords[at]);
        if all < 0 {
            return false;
        }
        // Each store overwrites the excess of the one before, and the last has none.
        unrolled!(for at in N => {
            let qword = (qwords[at] << (64 - 8 * BITS)).to_be_bytes();
            match at + 1 < N {
                true => put(bytes, at * BITS, qword),
                false => put::<BITS>(bytes, at * BITS, *qword.array(0)),
            }
        });
        true
    }
}

#[inline(never)]
fn decode<const BITS: usize>(tables: &Tables, mut text: &[u8], mut bytes: &mut [Slot]) -> usize {
    let qwords = QwordDecoder::<BITS>(tables);
    while text.len() >= 32 && bytes.len() >= 4 * BITS {
        if !qwords.decode::<4>(text, bytes) {
            return text.len();
        }
        (text, bytes) = (text.after(32), bytes.after_mut(4 * BITS));
    }
    while text.len() >= 8 && bytes.len() >= BITS {
        if !qwords.decode::<1>(text, bytes) {
            return text.len();
        }
        (text, bytes) = (text.after(8), bytes.after_mut(BITS));
    }
    let bits = text.iter().fold(0, |bits, &symbol| bits << BITS | qwords.value(symbol));
    if bits < 0 {
        return text.len();
    }
    for (at, slot) in bytes.iter_mut().enumerate() {
        slot.write((bits >> (BITS * text.len() - 8 * (at + 1))) as u8);
    }
    0
}

#[inline(never)]
fn decode_run<const BITS: usize>(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
    run_by(decode::<BITS>, scan, tables, text, bytes)
}

/// `decode_run` of the contract, from the other two functions.
#[inline(always)]
fn run_by(
    decode: fn(&Tables, &[u8], &mut [Slot]) -> usize,
    scan: fn(&Tables, &[u8]) -> usize,
    tables: &Tables,
    text: &[u8],
    bytes: &mut [Slot],
) -> usize {
    let (radix, done) = (tables.alphabet.radix(), text.len() - decode(tables, text, bytes));
    let symbols = done + scan(tables, &text[done..]);
    decode(tables, &text[done..symbols], &mut bytes[radix.bytes_in(done)..radix.bytes_in(symbols)]);
    symbols
}

/// A little-endian `u64`, which the loop over lines treats as a vector of 8 bytes.
#[derive(Clone, Copy)]
struct Qword;

impl VectorLoad for Qword {
    type Vector = u64;
    const WIDTH: usize = 8;
    const ZERO: u64 = 0;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> u64 {
        u64::from_le_bytes(*bytes.array(0))
    }

    #[inline(always)]
    fn splice(self, front: u64, back: u64, at: usize) -> u64 {
        front ^ (front ^ back) & u64::MAX.checked_shl(8 * at as u32).unwrap_or(0)
    }
}

impl<const BITS: usize> BatchDecoder<Qword> for QwordDecoder<'_, BITS> {
    const BITS: usize = BITS;

    #[inline(always)]
    fn decode_batch<const STEPS: usize>(self, text: [u64; STEPS], bytes: &mut [Slot]) -> bool {
        let mut qwords = [0; STEPS];
        unrolled!(for step in STEPS => qwords[step] = self.read(&text[step].to_le_bytes()));
        Self::write(qwords, bytes)
    }

    #[inline(always)]
    fn leading_symbols(self, text: u64) -> usize {
        scan(self.0, &text.to_le_bytes())
    }

    #[inline(always)]
    fn skips(self, byte: u8) -> bool {
        self.0.alphabet.is_skipped::<false>(byte)
    }
}

#[inline(never)]
fn decode_lines<const BITS: usize>(
    tables: &Tables,
    lines: &mut Lines<&[u8]>,
    text: &[u8],
    bytes: &mut [Slot],
) -> ReadAndWritten {
    lines::decode((Qword, QwordDecoder::<BITS>(tables)), lines, text, bytes)
}

#[inline(never)]
fn scan(tables: &Tables, text: &[u8]) -> usize {
    text.iter().position(|&byte| !tables.alphabet.is_symbol(byte)).unwrap_or(text.len())
}

#[inline(never)]
fn compress<const BITS: usize>(tables: &Tables, text: &[u8], buffer: &mut [Slot]) -> Compressed {
    let mut done = Compressed::default();
    for &byte in text {
        keep(byte, tables.alphabet.values()[usize::from(byte)], BITS == 4, &mut done, buffer);
    }
    done
}

/// Adds `byte` to `buffer`, unless its `entry` is that of a skipped byte. Storing every byte and
/// counting only some leaves no branch to mispredict.
#[inline(always)]
fn keep(byte: u8, entry: u8, is_hex: bool, done: &mut Compressed, buffer: &mut [Slot]) {
    buffer[done.kept].write(byte);
    done.splits_a_pair |= is_hex & (entry >= FIRST_SKIPPED) & (done.kept % 2 == 1);
    done.kept += usize::from(entry < FIRST_SKIPPED);
}
