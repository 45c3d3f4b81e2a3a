//! What the loops that read and write lines share.

use crate::buffer::Slot;
use crate::kernel::vector::VectorLoad;

/// A backend's decoder, as the loops over lines and over a column's rows use it.
pub(crate) trait BatchDecoder<S: VectorLoad>: Copy {
    const BITS: usize;
    /// Writes the bytes of `STEPS` vectors of text, if they hold only symbols, and returns whether
    /// they did.
    fn decode_batch<const STEPS: usize>(self, text: [S::Vector; STEPS], bytes: &mut [Slot])
    -> bool;

    /// How many symbols `text` starts with.
    fn leading_symbols(self, text: S::Vector) -> usize;
    /// Whether the codec skips `byte`.
    fn skips(self, byte: u8) -> bool;
}

/// The shape of text in lines, and a place in it.
#[derive(Clone, Copy)]
pub(crate) struct Lines<E> {
    pub(crate) width: usize,
    pub(crate) ending: E,
    /// The symbols before the next ending.
    pub(crate) left: usize,
}

/// Room for CRLF and a deep indent.
pub(crate) const MAX_ENDING: usize = 48;

/// The steps that a loop usually takes in one turn.
pub(crate) const BATCH: usize = 4;

pub(crate) type ReadAndWritten = (usize, usize);

/// How far a loop has got in the text and in the bytes.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) text: usize,
    pub(super) bytes: usize,
    /// As in [`Lines`]. It is negative while an ending falls within the step that has just been
    /// counted.
    pub(super) left: isize,
}

impl<E> Lines<E> {
    /// The first position and the width, unless the width is 0 or either is too large to count
    /// down.
    #[inline(always)]
    pub(super) fn start(&self) -> Option<(Position, isize)> {
        let (left, width) = (self.left as isize, self.width as isize);
        if left >= 0 && width > 0 {
            Some((Position { text: 0, bytes: 0, left }, width))
        } else {
            None
        }
    }
}

/// Whether every ending falls between vectors, as in PEM.
#[inline(always)]
pub(super) fn is_aligned<S: VectorLoad>(width: isize, left: isize) -> bool {
    (width | left) % S::WIDTH as isize == 0
}

/// Where in a step an ending falls, from the negative count that the step has left.
///
/// # Safety
///
/// `left` must be from `-S::WIDTH` to -1.
#[inline(always)]
pub(super) unsafe fn split_point<S: VectorLoad>(left: isize) -> usize {
    let split = (left + S::WIDTH as isize) as usize;
    // SAFETY: the caller promises it.
    unsafe { core::hint::assert_unchecked(split < S::WIDTH) };
    split
}
