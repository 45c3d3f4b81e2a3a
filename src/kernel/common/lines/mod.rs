//! The walks over regular lines, for any width, ending, radix and backend.
//!
//! Symbols go in whole vectors, exactly as in unbroken text. A count says where the next ending
//! falls, and only the vector that it falls in does more.

mod ending;
mod reading;
mod writing;

pub(in crate::kernel) use reading::{Join, decode};
pub(in crate::kernel) use writing::{Spell, Store, encode};

/// A vector of bytes, as these walks move it.
pub(in crate::kernel) trait Splice: Copy {
    type Vector: Copy;
    const WIDTH: usize;

    /// Loads the first `WIDTH` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// The bytes of `front` before `at`, which is at most `WIDTH`, and then those of `back`.
    fn splice(self, front: Self::Vector, back: Self::Vector, at: usize) -> Self::Vector;
}

/// The shape of regular text, and a place in it.
#[derive(Clone, Copy)]
pub(crate) struct Lines<E> {
    /// From 1 to `isize::MAX`, or else the walks do nothing.
    pub(crate) width: usize,
    pub(crate) ending: E,
    /// The symbols before the next ending, which is at most `isize::MAX` likewise.
    pub(crate) left: usize,
}

/// Room for CRLF and a deep indent.
pub(crate) const MAX_ENDING: usize = 48;

/// The steps that the walks take at once.
pub(in crate::kernel) const BATCH: usize = 4;

pub(in crate::kernel) type ReadAndWritten = (usize, usize);

/// How far a walk has got.
#[derive(Clone, Copy)]
struct Place {
    text: usize,
    bytes: usize,
    left: isize,
}

impl<E> Lines<E> {
    #[inline(always)]
    fn start(&self) -> Option<(Place, isize)> {
        let (left, width) = (self.left.try_into().ok()?, self.width.try_into().ok()?);
        (width > 0).then_some((Place { text: 0, bytes: 0, left }, width))
    }
}

/// Whether every ending falls between steps, so that none need be split.
#[inline(always)]
fn is_aligned<S: Splice>(width: isize, left: isize) -> bool {
    (width | left) % S::WIDTH as isize == 0
}

/// Where in a step an ending falls, from the negative count that the step has left.
///
/// # Safety
///
/// `left` must be from `-S::WIDTH` to -1.
#[inline(always)]
unsafe fn split<S: Splice>(left: isize) -> usize {
    let split = (left + S::WIDTH as isize) as usize;
    // SAFETY: the caller promises it.
    unsafe { core::hint::assert_unchecked(split < S::WIDTH) };
    split
}
