//! What every backend provides.
//!
//! Each entry is `unsafe` to call because the CPU must have the backend's features, and because
//! of the lengths stated here. No entry touches memory outside its slices, or stores an
//! uninitialised value.

use super::tables::Tables;
use crate::buffer::Slot;
use crate::radix::Radix;

#[derive(Clone, Copy)]
pub(super) struct Encoders {
    /// Fills `text`, which is exactly `symbols_for(bytes.len())` long, with the symbols of
    /// `bytes`. The spare bits of a partial group are zero.
    pub(super) encode: unsafe fn(&Tables, bytes: &[u8], text: &mut [Slot]),

    /// Writes a line of symbols and its ending, for as long as both slices hold another, and
    /// returns the number of lines. It may decline a lone line. The lines suit the radix, and
    /// their ending is an ASCII pair.
    pub(super) encode_lines: unsafe fn(&Tables, &Lines, bytes: &[u8], text: &mut [Slot]) -> usize,
}

/// A decoder writes nothing but the true bytes of the symbols that lead its text. Whatever the
/// driver then makes of the rest, no byte past the final result has changed.
#[derive(Clone, Copy)]
pub(super) struct Decoders {
    /// Fills `bytes`, which is exactly `bytes_in(text.len())` long, and returns 0.
    /// Spare bits are dropped; an odd last byte of Base16 need not be looked at. If some byte is
    /// no symbol, it stops at a group at most 64 symbols before it, and returns how much is left.
    pub(super) decode: unsafe fn(&Tables, text: &[u8], bytes: &mut [Slot]) -> usize,

    /// Reads a line of symbols and its ending, for as long as both slices hold another and the
    /// text matches, and returns the number of lines. It may decline a lone line, or the last one
    /// before a mismatch. The lines suit the radix.
    pub(super) decode_lines: unsafe fn(&Tables, &Lines, text: &[u8], bytes: &mut [Slot]) -> usize,

    /// Reads whole groups and the skipped bytes among them, for as long as those are few, and
    /// returns how much it read and how much it wrote. It may leave the last 72 bytes of text.
    pub(super) decode_sparse: unsafe fn(&Tables, text: &[u8], bytes: &mut [Slot]) -> ReadAndWritten,

    /// Returns the number of symbols that `text` starts with.
    pub(super) scan: unsafe fn(&Tables, text: &[u8]) -> usize,

    /// Copies the bytes that are not skipped, and returns their number. `stage` is at least
    /// [`COMPACT_SLACK`] longer than `text`, and any of it may be overwritten.
    pub(super) compact: unsafe fn(&Tables, text: &[u8], stage: &mut [Slot]) -> usize,
}

pub(super) type ReadAndWritten = (usize, usize);

/// Lets compaction store whole vectors.
pub(crate) const COMPACT_SLACK: usize = 64;

/// The shape of regular text.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    width: usize,
    /// Little-endian, with zeros before it. So one load or store of fixed size, ending where the
    /// line does, covers an ending of any length.
    ending: u64,
    ending_len: usize,
}

impl Lines {
    /// Room for CRLF and an indent.
    pub(crate) const MAX_ENDING: usize = 8;
    /// Enough to hold 16 bytes in any radix.
    const MIN_WIDTH: usize = 32;

    #[inline]
    pub(crate) fn new(width: usize, ending: &[u8]) -> Self {
        assert!(matches!(ending.len(), 1..=Self::MAX_ENDING));
        let packed = ending.iter().fold(0, |packed, &byte| packed >> 8 | u64::from(byte) << 56);
        Self { width, ending: packed, ending_len: ending.len() }
    }

    /// Whether kernels can take these lines: each is whole groups, and not too short.
    #[inline]
    pub(crate) fn suit(&self, radix: Radix) -> bool {
        (Self::MIN_WIDTH..=isize::MAX as usize).contains(&self.width)
            && radix.odd_symbols(self.width) == 0
    }

    /// Whether the ending is ASCII and at most two bytes.
    #[inline]
    pub(super) fn is_ascii_pair(&self) -> bool {
        self.ending_len <= 2 && self.ending().is_ascii()
    }

    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub(super) fn ending_len(&self) -> usize {
        self.ending_len
    }

    /// The length of a line and its ending.
    #[inline(always)]
    pub(crate) fn stride(&self) -> usize {
        self.ending_len + self.width
    }

    /// Zeros, and then the ending.
    #[inline(always)]
    pub(super) fn ending(&self) -> [u8; Self::MAX_ENDING] {
        self.ending.to_le_bytes()
    }

    #[inline(always)]
    pub(super) fn ending_ends(&self, line: &[u8]) -> bool {
        let mask = u64::MAX << (8 * (Self::MAX_ENDING - self.ending_len));
        line.last_chunk().is_some_and(|end| u64::from_le_bytes(*end) & mask == self.ending)
    }
}
