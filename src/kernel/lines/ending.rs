//! Checks that a line ends in the expected bytes.
//!
//! An ending of up to 8 bytes takes one masked comparison of a qword. A longer one, such as a deep
//! indent, takes two or three comparisons that overlap.

use super::shape::MAX_ENDING;
use crate::kernel::common::slice_ext::SliceExt;

#[derive(Clone, Copy)]
pub(super) struct Ending<'a> {
    pub(super) bytes: &'a [u8],
    qword: u64,
    /// For an ending of more than 8 bytes this is 0, and `qword` is 1, so that they never match.
    mask: u64,
}

impl<'a> Ending<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8]) -> Option<Self> {
        match bytes.len() {
            1..=8 => {
                let qword = bytes.iter().rev().fold(0, |qword, &byte| qword << 8 | u64::from(byte));
                Some(Self { bytes, qword, mask: u64::MAX >> (64 - 8 * bytes.len()) })
            }
            9..=MAX_ENDING => Some(Self { bytes, qword: 1, mask: 0 }),
            _ => None,
        }
    }

    /// The bytes that `starts` may read.
    #[inline(always)]
    pub(super) fn reach(self) -> usize {
        if self.bytes.len() > 8 { self.bytes.len() } else { 8 }
    }

    /// Whether `text`, which is as long as the reach, starts with this ending. Knowing that it
    /// `is_short` keeps the code for longer ones out of the usual loop.
    #[inline(always)]
    pub(super) fn starts(self, text: &[u8], is_short: bool) -> bool {
        if u64::from_le_bytes(*text.array(0)) & self.mask == self.qword {
            return true;
        }
        match self.bytes.len() {
            _ if is_short => false,
            ..=8 => false,
            len @ 9..=16 => self.agrees::<8>(text, 0) & self.agrees::<8>(text, len - 8),
            len @ 17.. => {
                self.agrees::<16>(text, 0)
                    & self.agrees::<16>(text, len / 2 - 8)
                    & self.agrees::<16>(text, len - 16)
            }
        }
    }

    #[inline(always)]
    fn agrees<const N: usize>(self, text: &[u8], at: usize) -> bool {
        let (found, wanted) = (text.part(0, self.bytes.len()), self.bytes);
        // SAFETY: `starts` keeps these `N` bytes within the ending.
        unsafe { found.get_unchecked(at..at + N) == wanted.get_unchecked(at..at + N) }
    }
}
