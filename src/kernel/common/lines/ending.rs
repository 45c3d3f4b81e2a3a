//! Checks that a line ends as foretold.

use super::shape::MAX_ENDING;
use crate::kernel::common::hot::Cut;

/// An ending of up to eight bytes is checked with one word.
#[derive(Clone, Copy)]
pub(super) struct Ending<'a> {
    pub(super) bytes: &'a [u8],
    word: u64,
    /// For a longer one, this leaves no word equal to `word`.
    mask: u64,
}

impl<'a> Ending<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8]) -> Option<Self> {
        match bytes.len() {
            1..=8 => {
                let word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
                Some(Self { bytes, word, mask: u64::MAX >> (64 - 8 * bytes.len()) })
            }
            9..=MAX_ENDING => Some(Self { bytes, word: 1, mask: 0 }),
            _ => None,
        }
    }

    /// The bytes that `starts` may read.
    #[inline(always)]
    pub(super) fn reach(self) -> usize {
        if self.bytes.len() > 8 { self.bytes.len() } else { 8 }
    }

    /// Whether `text`, which is as long as the reach, starts with this ending. Knowing that it
    /// `is_word` keeps the code for longer ones out of the usual loop.
    #[inline(always)]
    pub(super) fn starts(self, text: &[u8], is_word: bool) -> bool {
        if u64::from_le_bytes(*text.array(0)) & self.mask == self.word {
            return true;
        }
        match self.bytes.len() {
            _ if is_word => false,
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
