//! What the walks share.

use crate::buffer::Slot;
use crate::kernel::common::hot::{Cut, unrolled};

/// A vector of bytes, as these walks move it.
pub(in crate::kernel) trait Splice: Copy {
    type Vector: Copy;
    const WIDTH: usize;
    const ZERO: Self::Vector;

    /// Loads the first `WIDTH` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// The bytes of `front` before `at`, which is at most `WIDTH`, and then those of `back`.
    fn splice(self, front: Self::Vector, back: Self::Vector, at: usize) -> Self::Vector;

    /// Vectors to overwrite. Only as a constant are they made with no loop.
    #[inline(always)]
    fn zeros<const STEPS: usize>(self) -> [Self::Vector; STEPS] {
        const { [Self::ZERO; STEPS] }
    }

    #[inline(always)]
    fn load_in_order<const STEPS: usize>(self, text: &[u8]) -> [Self::Vector; STEPS] {
        let mut vectors = self.zeros();
        unrolled!(for step in STEPS => vectors[step] = self.load(text.after(step * Self::WIDTH)));
        vectors
    }
}

/// Turns the vectors of `STEPS` steps into their bytes, if they hold only symbols.
pub(in crate::kernel) trait Join<S: Splice>: Copy {
    const BITS: usize;
    fn join<const STEPS: usize>(self, text: [S::Vector; STEPS], bytes: &mut [Slot]) -> bool;

    /// How many symbols `text` starts with.
    fn leading_symbols(self, text: S::Vector) -> usize;
    fn skips(self, byte: u8) -> bool;
}

/// The shape of regular text, and a place in it.
#[derive(Clone, Copy)]
pub(crate) struct Lines<E> {
    pub(crate) width: usize,
    pub(crate) ending: E,
    /// The symbols before the next ending.
    pub(crate) left: usize,
}

/// Room for CRLF and a deep indent.
pub(crate) const MAX_ENDING: usize = 48;

/// The steps that the walks take at once.
pub(in crate::kernel) const BATCH: usize = 4;

pub(in crate::kernel) type ReadAndWritten = (usize, usize);

/// How far a walk has got.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) text: usize,
    pub(super) bytes: usize,
    /// It is negative while an ending falls within the step that has just been counted.
    pub(super) left: isize,
}

impl<E> Lines<E> {
    /// The first place and the width, unless the width is 0 or either is too large to count down.
    #[inline(always)]
    pub(super) fn start(&self) -> Option<(Place, isize)> {
        let (left, width) = (self.left as isize, self.width as isize);
        if left >= 0 && width > 0 { Some((Place { text: 0, bytes: 0, left }, width)) } else { None }
    }
}

/// Whether every ending falls between steps, as in PEM. A walk that need split no step is up to
/// half as fast again.
#[inline(always)]
pub(super) fn is_aligned<S: Splice>(width: isize, left: isize) -> bool {
    (width | left) % S::WIDTH as isize == 0
}

/// Where in a step an ending falls, from the negative count that the step has left.
///
/// # Safety
///
/// `left` must be from `-S::WIDTH` to -1.
#[inline(always)]
pub(super) unsafe fn split<S: Splice>(left: isize) -> usize {
    let split = (left + S::WIDTH as isize) as usize;
    // SAFETY: the caller promises it.
    unsafe { core::hint::assert_unchecked(split < S::WIDTH) };
    split
}
