//! The reference backend, which every other is tested against, and the fallback for any CPU.
//!
//! Eight symbols hold `BITS` bytes in every radix, and fit in a `u64`:
//!
//! ```text
//! Base32   bytes    aaaaabbb bbcccccd ddddeeee efffffgg ggghhhhh
//!          values   aaaaa bbbbb ccccc ddddd eeeee fffff ggggg hhhhh
//! ```

#![forbid(unsafe_code)]

use super::backend::Description;
use super::contract::{Decoders, Encoders, Lines};
use super::job::Decoding;
use super::tables::Tables;
use super::{lines, sparse};
use crate::alphabet::FIRST_SKIPPED;
use crate::buffer::Slot;

pub(super) const DESCRIPTION: Description = Description { name: "scalar", is_supported: || true };

pub(super) const fn encoders<const BITS: usize, const REGULAR: bool>() -> Encoders {
    Encoders { encode: encode::<BITS>, encode_lines: encode_lines::<BITS> }
}

pub(super) const fn decoders<const BITS: usize, const REGULAR: bool>() -> Decoders {
    Decoders {
        decode: decode::<BITS>,
        decode_lines: decode_lines::<BITS>,
        decode_sparse: decode_sparse::<BITS>,
        scan,
        compact,
    }
}

#[inline(never)]
fn encode<const BITS: usize>(tables: &Tables, mut bytes: &[u8], mut text: &mut [Slot]) {
    let symbols = tables.alphabet.symbols();
    let spell = |bits: u64, text: &mut [Slot]| {
        for (at, slot) in text.iter_mut().enumerate() {
            slot.write(symbols[(bits >> (64 - BITS * (at + 1))) as usize % 64]);
        }
    };
    let word = |bytes: &[u8]| u64::from_be_bytes(bytes[..8].try_into().unwrap());

    if BITS == 4 {
        // A group is a byte, so nothing need be gathered.
        let spell_each = |bytes: &[u8], text: &mut [Slot]| {
            for (&byte, [high, low]) in bytes.iter().zip(text.as_chunks_mut().0) {
                high.write(symbols[usize::from(byte >> 4)]);
                low.write(symbols[usize::from(byte & 15)]);
            }
        };
        while bytes.len() >= 16 && text.len() >= 32 {
            spell_each(bytes.split_off(..16).unwrap(), text.split_off_mut(..32).unwrap());
        }
        spell_each(bytes, text);
        return;
    }
    while bytes.len() >= 3 * BITS + 8 && text.len() >= 32 {
        let block = text.split_off_mut(..32).unwrap();
        for (at, eight) in block.chunks_exact_mut(8).enumerate() {
            spell(word(&bytes[at * BITS..]), eight);
        }
        bytes = &bytes[4 * BITS..];
    }
    while bytes.len() >= 8 && text.len() >= 8 {
        spell(word(bytes), text.split_off_mut(..8).unwrap());
        bytes = &bytes[BITS..];
    }
    let last = bytes
        .iter()
        .zip((0..8).rev())
        .fold(0, |bits, (&byte, at)| bits | u64::from(byte) << (8 * at));
    let (eight, rest) = text.split_at_mut(text.len().min(8));
    spell(last, eight);
    spell(last << (8 * BITS), rest);
}

#[inline(never)]
fn decode<const BITS: usize>(tables: &Tables, mut text: &[u8], mut bytes: &mut [Slot]) -> usize {
    let values = tables.alphabet.values();
    // The entry of a byte that is no symbol is negative, and makes the whole negative.
    let read = |symbols: &[u8]| {
        let value = |symbol: u8| i64::from(values[usize::from(symbol)] as i8);
        symbols.iter().fold(0, |bits, &symbol| bits << BITS | value(symbol))
    };

    let spell = |bits: i64| (bits << (64 - 8 * BITS)).to_be_bytes();

    while let (Some(block), Some(output)) = (text.get(..32), bytes.get_mut(..4 * BITS)) {
        let words =
            [read(&block[..8]), read(&block[8..16]), read(&block[16..24]), read(&block[24..])];
        if words[0] | words[1] | words[2] | words[3] < 0 {
            return text.len();
        }
        // Each store overwrites the excess of the one before, and the last has none.
        for (at, word) in words.into_iter().enumerate() {
            let len = if at < 3 { 8 } else { BITS };
            output[at * BITS..][..len].write_copy_of_slice(&spell(word)[..len]);
        }
        (text, bytes) = (&text[32..], &mut bytes[4 * BITS..]);
    }
    while let (Some(eight), Some(output)) = (text.get(..8), bytes.get_mut(..BITS)) {
        let word @ 0.. = read(eight) else { return text.len() };
        output.write_copy_of_slice(&spell(word)[..BITS]);
        (text, bytes) = (&text[8..], &mut bytes[BITS..]);
    }
    let bits @ 0.. = read(text) else { return text.len() };
    for (at, slot) in bytes.iter_mut().enumerate() {
        slot.write((bits >> (BITS * text.len() - 8 * (at + 1))) as u8);
    }
    0
}

fn encode_lines<const BITS: usize>(
    tables: &Tables,
    lines: &Lines,
    bytes: &[u8],
    text: &mut [Slot],
) -> usize {
    lines::encode::<BITS>((lines, 1), bytes, text, |mut block| {
        let (bytes, text) = block.line(0).into_slices();
        encode::<BITS>(tables, bytes, text);
    })
}

fn decode_lines<const BITS: usize>(
    tables: &Tables,
    lines: &Lines,
    text: &[u8],
    bytes: &mut [Slot],
) -> usize {
    lines::decode::<BITS>((lines, 1), text, bytes, |mut block| decode_all(tables, block.line(0)))
}

fn decode_sparse<const BITS: usize>(
    tables: &Tables,
    text: &[u8],
    bytes: &mut [Slot],
) -> (usize, usize) {
    sparse::decode(
        tables,
        text,
        bytes,
        |block| decode_all::<BITS>(tables, block),
        |block| scan(tables, block),
    )
}

fn decode_all<const BITS: usize>(tables: &Tables, job: Decoding<BITS>) -> bool {
    let (text, bytes) = job.into_slices();
    decode::<BITS>(tables, text, bytes) == 0
}

#[inline]
pub(super) fn scan(tables: &Tables, text: &[u8]) -> usize {
    text.iter().position(|&byte| !tables.alphabet.is_symbol(byte)).unwrap_or(text.len())
}

#[inline]
pub(super) fn compact(tables: &Tables, text: &[u8], stage: &mut [Slot]) -> usize {
    let mut kept = 0;
    for &byte in text {
        // Storing every byte and counting only some leaves no branch to mispredict.
        stage[kept].write(byte);
        kept += usize::from(tables.alphabet.values()[usize::from(byte)] < FIRST_SKIPPED);
    }
    kept
}
