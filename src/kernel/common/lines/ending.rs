//! Checks that a line ends as foretold.

use super::MAX_ENDING;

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
        self.bytes.len().clamp(8, MAX_ENDING)
    }

    /// # Safety
    ///
    /// `text` must be at least as long as the [reach](Self::reach).
    #[inline(always)]
    pub(super) unsafe fn starts(self, text: &[u8]) -> bool {
        // SAFETY: the reach is at least 8.
        let word = unsafe { *text.first_chunk().unwrap_unchecked() };
        if u64::from_le_bytes(word) & self.mask == self.word {
            return true;
        }
        let len = self.bytes.len();
        // SAFETY: the reach is at least the length, and each use below keeps within that.
        let pair = |at: usize, n: usize| unsafe {
            (text.get_unchecked(at..at + n), self.bytes.get_unchecked(at..at + n))
        };
        let differences = |at: usize| {
            let (found, wanted) = pair(at, 16);
            let load = |bytes: &[u8]| u128::from_ne_bytes(*bytes.first_chunk().unwrap());
            load(found) ^ load(wanted)
        };
        match len {
            ..=8 => false,
            9..=16 => pair(0, 8).0 == pair(0, 8).1 && pair(len - 8, 8).0 == pair(len - 8, 8).1,
            17.. => differences(0) | differences(len / 2 - 8) | differences(len - 16) == 0,
        }
    }
}
