//! What every backend provides: its [`Functions`], and the rules for those.
//!
//! Each function is `unsafe` to call for two reasons: the CPU must have the backend's features, and
//! the slices must have the lengths that are stated here. In return:
//!
//! - It touches no memory outside its slices, and stores no uninitialised value.
//! - In a vector backend, no branch and no address depends on a byte being encoded or on which
//!   symbol is read. The exceptions are columns, and `Tables::tries_rfc_base64`.

use core::ops::RangeInclusive;

use super::common::tables::Tables;
use super::lines::Lines;
pub(super) use super::lines::ReadAndWritten;
pub(super) use super::rows::Rules;
use super::rows::{Rows, RowsAndWritten, Writing};
use crate::buffer::{Separator, Slot};

/// One backend, for one radix and one kind of alphabet. `R` is the [`Rules`] that
/// `decode_rows` is compiled with, and nothing else depends on it.
///
/// The functions come in sets, so that a program links only those that its codecs' options need.
/// Each is `inline(never)`, or a user's crate would compile again what this one has compiled.
#[derive(Clone, Copy)]
pub(crate) struct Functions<R> {
    pub(crate) description: Description,
    pub(crate) encode: EncodeFn,
    /// For a codec that writes lines.
    pub(crate) encode_lines: EncodeLinesFn,
    pub(crate) decode: DecodeFns,
    /// For a codec that skips bytes.
    pub(crate) skip: SkipFns,
    /// For a column, if the backend has vectors.
    pub(crate) encode_rows: Option<EncodeRowsFn>,
    pub(crate) decode_rows: Option<DecodeRowsFn<R>>,
}

/// What is true of a backend in every radix.
#[derive(Clone, Copy)]
pub(crate) struct Description {
    /// What `Backend::name` returns.
    pub(crate) name: &'static str,
    /// Finds whether this CPU has *every* feature that the backend is compiled with. That includes
    /// those which the compiler takes to be implied. It is `None` if the target has them all.
    pub(crate) detect: Option<fn() -> bool>,
}

impl Description {
    #[inline]
    pub(crate) fn is_supported(&self) -> bool {
        self.detect.is_none_or(|detect| detect())
    }
}

/// Fills `text`, which is exactly `symbols_for(bytes.len())` long, with the symbols of `bytes`.
/// The unused bits of a partial group are zero.
pub(crate) type EncodeFn = unsafe fn(&Tables, bytes: &[u8], text: &mut [Slot]);

/// The same, with a separator wherever one is due before a symbol. It updates `Lines::left`, and
/// returns the length of the text, past which it writes nothing. It panics if `text` is too short.
pub(crate) type EncodeLinesFn =
    unsafe fn(&Tables, &mut Lines<&Separator>, bytes: &[u8], text: &mut [Slot]) -> usize;

/// A decoder writes only the correct bytes of the symbols that its text starts with. So whatever
/// follows those symbols, no byte past the final result has changed.
#[derive(Clone, Copy)]
pub(crate) struct DecodeFns {
    /// Fills `bytes`, which is exactly `bytes_in(text.len())` long, and returns 0. It drops unused
    /// bits, and need not look at an odd last byte of Base16. If some byte is not a symbol, it
    /// stops at a group at most [`MAX_STEP`] before that byte, and returns how much text is left.
    pub(crate) decode: unsafe fn(&Tables, text: &[u8], bytes: &mut [Slot]) -> usize,

    /// The same, for text that is expected to end early. It writes all the bytes of the *run* of
    /// symbols that `text` starts with, and returns the length of that run.
    pub(crate) decode_run: unsafe fn(&Tables, text: &[u8], bytes: &mut [Slot]) -> usize,

    /// Returns the number of symbols that `text` starts with.
    pub(crate) scan: unsafe fn(&Tables, text: &[u8]) -> usize,
}

type DecodeLinesFn =
    unsafe fn(&Tables, &mut Lines<&[u8]>, text: &[u8], bytes: &mut [Slot]) -> ReadAndWritten;

/// For text with skipped bytes.
#[derive(Clone, Copy)]
pub(crate) struct SkipFns {
    /// Reads whole groups and the skipped bytes among them, at least while the text has the shape
    /// of `Lines` and the bytes fit. It writes only the bytes that it counts, and updates
    /// `Lines::left`. It may stop a vector and 2 line endings early, and declines lines narrower
    /// than half a vector. In Base16, it passes no gap within a group but the endings of `Lines`.
    pub(crate) decode_lines: DecodeLinesFn,

    /// Copies the bytes that are not skipped. `buffer` is at least [`MAX_STEP`] longer than
    /// `text`, and that much past the result may be overwritten.
    pub(crate) compress: unsafe fn(&Tables, text: &[u8], buffer: &mut [Slot]) -> Compressed,
}

/// What `compress` has found.
#[derive(Clone, Copy, Default)]
pub(crate) struct Compressed {
    pub(crate) kept: usize,
    /// In Base16, whether some skipped byte comes after an odd number of kept ones.
    pub(crate) splits_a_pair: bool,
}

impl Compressed {
    /// Notes where the next bytes have gaps, before those bytes are counted as kept.
    ///
    /// Between whole pairs, skipped bytes stand at even and odd places in turn. Subtracting each
    /// first one from the next then gives a run of ones that starts at the first and ends before
    /// the next, so exactly the first ones stay set. Any other order sets or clears one more.
    #[inline(always)]
    pub(super) fn note_gaps<const BITS: usize>(&mut self, skipped: u64) {
        if BITS == 4 {
            let first = skipped & (u64::MAX / 3) << (self.kept % 2);
            self.splits_a_pair |= (skipped ^ first).wrapping_sub(first) & skipped != first;
        }
    }
}

/// Writes the whole text of each row, until it gives up on one. It may overwrite all the slots.
/// Those that it counts hold ASCII.
pub(crate) type EncodeRowsFn = unsafe fn(&Tables, &Writing, Rows, &mut [Slot]) -> RowsAndWritten;

/// Writes the bytes of each row, until it gives up on one, as it must if that is not valid. It may
/// overwrite all the slots.
pub(crate) type DecodeRowsFn<R> = unsafe fn(&Tables, &R, Rows, &mut [Slot]) -> RowsAndWritten;

/// After about this many symbols, `decode_run` switches to the loop for long text. That is faster,
/// but wastes more work where the run ends.
pub(super) const LONG_RUN: usize = 4096;

/// The longest array that has a kernel of its own. It is that of the longest common digest.
pub(crate) const MAX_ARRAY: usize = 64;

/// The bytes of hex that need no call: from a checksum to a SHA-256 digest.
pub(super) const INLINED_HEX: RangeInclusive<usize> = 4..=32;

/// The symbols in the widest vector.
pub(crate) const MAX_STEP: usize = 64;
