//! What every backend provides.
//!
//! Each entry is `unsafe` to call because the CPU must have the backend's features, and because
//! of the lengths stated here. No entry touches memory outside its slices, or stores an
//! uninitialised value. In no vector entry does a branch or an address depend on a byte being
//! encoded or on which symbol is read, unless `Tables::tries_rfc_base64` is set.
//!
//! The entries come in four sets, so that a codec links only those that its options need.

use super::common::lines::Lines;
pub(super) use super::common::lines::ReadAndWritten;
use super::common::tables::Tables;
use crate::buffer::{Separator, Slot};

pub(super) struct Description {
    pub(super) name: &'static str,
    pub(super) is_supported: fn() -> bool,
}

/// Fills `text`, which is exactly `symbols_for(bytes.len())` long, with the symbols of `bytes`.
/// The spare bits of a partial group are zero.
pub(super) type Encode = unsafe fn(&Tables, bytes: &[u8], text: &mut [Slot]);

/// Likewise, with a separator wherever one is due before a symbol. It updates `left`, and returns
/// the length of that text, past which it writes nothing. It panics if `text` is too short.
pub(super) type EncodeLines =
    unsafe fn(&Tables, &mut Lines<&Separator>, bytes: &[u8], text: &mut [Slot]) -> usize;

/// A decoder writes nothing but the true bytes of the symbols that lead its text. Whatever the
/// driver then makes of the rest, no byte past the final result has changed.
#[derive(Clone, Copy)]
pub(super) struct Decoders {
    /// Fills `bytes`, which is exactly `bytes_in(text.len())` long, and returns 0.
    /// Spare bits are dropped; an odd last byte of Base16 need not be looked at. If some byte is
    /// no symbol, it stops at a group at most [`MAX_STEP`] before it, and returns how much is left.
    pub(super) decode: unsafe fn(&Tables, text: &[u8], bytes: &mut [Slot]) -> usize,

    /// Likewise, for text that is expected to end early. Writes all the bytes of the symbols that
    /// `text` starts with, and returns the number of those.
    pub(super) decode_run: unsafe fn(&Tables, text: &[u8], bytes: &mut [Slot]) -> usize,

    /// `decode` for an array, which is read back at once, so that whole stores are best. `text` has
    /// at most [`ROOMY`] bytes in it, and the slots after those may be overwritten with anything.
    pub(super) decode_roomy: unsafe fn(&Tables, text: &[u8], bytes: &mut [Slot; ROOMY]) -> usize,

    /// Returns the number of symbols that `text` starts with.
    pub(super) scan: unsafe fn(&Tables, text: &[u8]) -> usize,
}

type DecodeLines =
    unsafe fn(&Tables, &mut Lines<&[u8]>, text: &[u8], bytes: &mut [Slot]) -> ReadAndWritten;

/// For text with skipped bytes.
#[derive(Clone, Copy)]
pub(super) struct Skippers {
    /// Reads whole groups and the skipped bytes among them, at least while the text has that shape
    /// and the bytes fit, writes only those that it counts, and updates `left`. It may stop a vector and
    /// two endings early, and declines lines narrower than half a vector.
    pub(super) decode_lines: DecodeLines,

    /// Copies the bytes that are not skipped, and returns their number. `stage` is at least
    /// [`MAX_STEP`] longer than `text`, and that much past the result may be overwritten.
    pub(super) compact: unsafe fn(&Tables, text: &[u8], stage: &mut [Slot]) -> usize,
}

/// About the symbols after which a run goes on as long text does, which wastes more at its end.
pub(super) const LONG_RUN: usize = 4096;

/// The bytes in the widest vector, and in the longest digest.
pub(crate) const ROOMY: usize = 64;

/// The symbols in the widest vector.
pub(crate) const MAX_STEP: usize = 64;
