//! The scalar kernels for secrets, which index no table by the data.
//!
//! These kernels compute what the table would say. An alphabet is a few *runs* of consecutive bytes
//! with consecutive values: five in Base64. Every byte is tested against every run, 8 bytes at once
//! in a `u64`. That is known as SWAR, or SIMD within a register.
//!
//! For a byte below 0x80, adding `0x80 - first` sets its top bit exactly if it is at least `first`,
//! and carries nothing into the next byte. So:
//!
//! ```text
//! inside  = (byte + (0x80 - first)) & !(byte + (0x7F - last)) & 0x80
//! result |= (byte + offset) & (inside - (inside >> 7))         0x80 becomes the mask 0x7F
//!
//! T in A..=Z:   0x54 + 0x3F = 0x93     top bit set: not before the run
//!               0x54 + 0x25 = 0x79     top bit clear: not after it
//! ```
//!
//! No sum here overflows. The sums use `wrapping_add` all the same, since an overflow check is a
//! branch on the data.

#![forbid(unsafe_code)]

use crate::alphabet::{FIRST_OTHER, FIRST_PRINTABLE, Radix};
use crate::buffer::{Separator, Slot, wipe_with};
use crate::kernel::common::lut::BLOCK;
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::tables::Tables;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::contract::{Compressed, DecodeFns};
use crate::kernel::lines::Lines;

pub(crate) const DECODE: DecodeFns = DecodeFns { decode, decode_run, scan };

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const TOPS: u64 = 0x80 * ONES;

/// The qwords in a block, which share each run's set-up.
const QWORDS: usize = BLOCK / 8;

/// The blocks that are encoded together. With 1, each pass would wait for the stores of the pass
/// before.
const BLOCKS: usize = 4;

type Block = [u64; QWORDS];

/// Where each run starts and ends, and what its first byte is mapped to.
struct Runs {
    runs: [[u8; 3]; 96],
    len: usize,
}

impl Runs {
    /// The runs of `entries`, which are for the bytes from `base` on.
    #[inline]
    fn of(entries: &[u8], base: u8) -> Self {
        let mut this = Self { runs: [[0; 3]; 96], len: 0 };
        let mut expected = None;
        for (byte, &entry) in (base..).zip(entries) {
            if expected == Some(entry) {
                this.runs[this.len - 1][1] = byte;
            } else if entry < FIRST_OTHER {
                this.runs[this.len] = [byte, byte, entry];
                this.len += 1;
            }
            expected = (entry < FIRST_OTHER).then(|| entry + 1);
        }
        this
    }

    #[inline]
    fn of_values(tables: &Tables) -> Self {
        Self::of(&tables.alphabet.values()[FIRST_PRINTABLE.into()..0x80], FIRST_PRINTABLE)
    }

    /// Maps each byte, and sets the top bit of those that are in no run.
    #[inline]
    fn map(&self, block: &mut Block) {
        let mut mapped = [0; QWORDS];
        for &[first, last, image] in &self.runs[..self.len] {
            let (from, past) = (each(0x80 - first), each(0x7F - last));
            let shift = each(image.wrapping_sub(first) & 0x7F);
            unrolled!(for at in QWORDS => {
                let low = block[at] & !TOPS;
                let inside = low.wrapping_add(from) & !low.wrapping_add(past) & TOPS;
                mapped[at] |= inside | low.wrapping_add(shift) & inside.wrapping_sub(inside >> 7);
            });
        }
        unrolled!(for at in QWORDS => block[at] = (mapped[at] ^ TOPS) | block[at] & TOPS);
    }

    /// Maps bytes that are each in a run, where the runs follow one another from 0. Then each run
    /// need only change the offset of all that are not before it.
    #[inline(always)]
    fn map_all(&self, blocks: &mut [Block], offsets: &mut [Block; BLOCKS]) {
        let (mut before, offsets) = (self.runs[0][2], offsets.part_mut(0, blocks.len()));
        for offsets in &mut *offsets {
            unrolled!(for at in QWORDS => offsets[at] = each(before));
        }
        for &[first, _, image] in &self.runs[1..self.len] {
            let offset = image.wrapping_sub(first) & 0x7F;
            let (from, change) = (each(0x80 - first), each(offset ^ before));
            for (block, qwords) in blocks.iter().enumerate() {
                // The low seven bits are set where the top one is.
                unrolled!(for at in QWORDS => {
                    offsets[block][at] ^= TOPS.wrapping_sub(qwords[at].wrapping_add(from) >> 7 & ONES) & change;
                });
            }
            before = offset;
        }
        for (block, qwords) in blocks.iter_mut().enumerate() {
            unrolled!(for at in QWORDS => qwords[at] = qwords[at].wrapping_add(offsets[block][at]) & !TOPS);
        }
    }

    /// Maps up to a block of `text`, and returns how many symbols it starts with.
    #[inline]
    fn read(&self, text: &[u8], block: &mut Block) -> usize {
        gather(text, 8, block);
        self.map(block);
        // The zeros after the text are no symbols.
        let stop = |at: usize| 8 * at + (block[at] & TOPS).leading_zeros() as usize / 8;
        block.iter().position(|qword| qword & TOPS != 0).map_or(BLOCK, stop)
    }
}

/// `byte` in each place of a qword.
#[inline(always)]
fn each(byte: u8) -> u64 {
    u64::from(byte) * ONES
}

/// Up to eight bytes, from the top of a qword down.
#[inline]
fn load(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(eight) => u64::from_be_bytes(*eight),
        None => (0..8)
            .rev()
            .zip(bytes)
            .fold(0, |qword, (at, &byte)| qword | u64::from(byte) << (8 * at)),
    }
}

/// Fills up to eight slots, from the top of a qword down.
#[inline(always)]
fn store(qword: u64, slots: &mut [Slot]) {
    let byte = |at: u32| (qword >> (8 * at)) as u8;
    match slots.len() {
        8.. => put(slots, 0, qword.to_be_bytes()),
        _ => (0..8).rev().zip(slots).for_each(|(at, slot)| _ = slot.write(byte(at))),
    }
}

/// Puts `len` of `bytes` at the bottom of each qword, with zeros after their end.
#[inline(always)]
fn gather(bytes: &[u8], len: usize, block: &mut Block) {
    if bytes.len() >= BLOCK {
        let bytes = bytes.part(0, BLOCK);
        return unrolled!(for at in QWORDS => {
            block[at] = u64::from_be_bytes(*bytes.array(at * len)) >> (64 - 8 * len);
        });
    }
    for (at, qword) in block.iter_mut().enumerate() {
        *qword = load(bytes.get(at * len..).unwrap_or(&[])) >> (64 - 8 * len);
    }
}

/// Bits move between packed values and bytes in three rounds, for units of 1, 2 and 4 symbols. For
/// each round: the bits in a unit, the bits that it spans as bytes, and a mask of the lower unit of
/// each pair.
#[inline(always)]
fn levels(bits: usize) -> [(usize, usize, u64); 3] {
    let level = |symbols: usize, each: u64| {
        (symbols * bits, symbols * 8, ((1 << (symbols * bits)) - 1) * each)
    };
    [level(1, 0x0001_0001_0001_0001), level(2, 0x0000_0001_0000_0001), level(4, 1)]
}

#[inline]
pub(crate) fn encode(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
    match tables.alphabet.radix() {
        Radix::Base16 => encode_as(Radix::Base16, tables, bytes, text),
        Radix::Base32 => encode_as(Radix::Base32, tables, bytes, text),
        Radix::Base64 => encode_as(Radix::Base64, tables, bytes, text),
    }
}

#[inline]
pub(crate) fn encode_lines(
    tables: &Tables,
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> usize {
    super::lines_by(encode, tables, lines, bytes, text)
}

#[inline(always)]
fn encode_as(radix: Radix, tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
    let (bits, runs) = (radix.bits(), Runs::of(&tables.alphabet.symbols()[..radix.size()], 0));
    let (levels, [mut blocks, mut offsets]) = (levels(bits), [[[0; QWORDS]; BLOCKS]; 2]);
    for (start, text) in (0..).step_by(BLOCKS * QWORDS * bits).zip(text.chunks_mut(BLOCKS * BLOCK))
    {
        let blocks = &mut blocks[..text.len().div_ceil(BLOCK)];
        for (block, start) in blocks.iter_mut().zip((start..).step_by(QWORDS * bits)) {
            gather(bytes.after(start), bits, block);
            // Move the earlier half of each unit to the low end, so that the text comes out
            // little-endian.
            unrolled!(for level in 3 => {
                let (bits, span, lower) = levels[2 - level];
                unrolled!(for at in QWORDS => block[at] = block[at] >> bits & lower | (block[at] & lower) << span);
            });
        }
        runs.map_all(blocks, &mut offsets);
        let (qwords, whole) = (blocks.as_flattened(), text.len() / 8);
        for (at, qword) in qwords.part(0, whole).iter().enumerate() {
            put(text, 8 * at, qword.to_le_bytes());
        }
        if let Some(qword) = qwords.get(whole) {
            store(qword.swap_bytes(), text.after_mut(8 * whole));
        }
    }
    wipe_with(&mut blocks, [[0; QWORDS]; BLOCKS]);
    wipe_with(&mut offsets, [[0; QWORDS]; BLOCKS]);
}

#[inline]
fn decode(tables: &Tables, mut text: &[u8], bytes: &mut [Slot]) -> usize {
    let (bits, runs) = (tables.alphabet.radix().bits(), Runs::of_values(tables));
    let (levels, mut block, mut written) = (levels(bits), [0; QWORDS], 0);
    while !text.is_empty() && runs.read(text, &mut block) >= text.len().min(BLOCK) {
        unrolled!(for level in 3 => {
            let (bits, span, lower) = levels[level];
            unrolled!(for at in QWORDS => block[at] = block[at] & lower | (block[at] >> span & lower) << bits);
        });
        // Each store overwrites the excess of the one before, and none passes the block's end.
        let end = bytes.len().min(written + QWORDS * bits);
        for qword in &block {
            store(qword << (64 - 8 * bits), bytes.part_mut(written, end - written));
            written = end.min(written + bits);
        }
        text = &text[text.len().min(BLOCK)..];
    }
    wipe_with(&mut block, [0; QWORDS]);
    text.len()
}

#[inline]
fn decode_run(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
    super::run_by(decode, scan, tables, text, bytes)
}

#[inline]
fn scan(tables: &Tables, text: &[u8]) -> usize {
    let (runs, mut block, mut symbols) = (Runs::of_values(tables), [0; QWORDS], 0);
    loop {
        let more = runs.read(&text[symbols..], &mut block);
        symbols += more;
        if more < BLOCK {
            wipe_with(&mut block, [0; QWORDS]);
            return symbols;
        }
    }
}

#[inline]
pub(crate) fn compress(tables: &Tables, text: &[u8], buffer: &mut [Slot]) -> Compressed {
    let (runs, mut block) = (Runs::of_values(tables), [0; QWORDS]);
    let (mut done, is_hex) = (Compressed::default(), tables.alphabet.radix() == Radix::Base16);
    for text in text.chunks(BLOCK) {
        runs.read(text, &mut block);
        for (at, &byte) in text.iter().enumerate() {
            // A symbol is looked up as 0, and what that finds is not used.
            let is_other = (block[at / 8] << (8 * (at % 8)) >> 63) as u8;
            let entry = tables.alphabet.values()[usize::from(byte & is_other.wrapping_neg())];
            super::keep(byte, entry & is_other.wrapping_neg(), is_hex, &mut done, buffer);
        }
    }
    wipe_with(&mut block, [0; QWORDS]);
    done
}
