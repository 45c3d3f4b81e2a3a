//! The walks over regular lines, for any width, ending, radix and backend.
//!
//! Symbols go in whole vectors, exactly as in unbroken text. A count says where the next ending
//! falls, and only the vector that it falls in does more:
//!
//! ```text
//! text      a b c d e ¶ f g h i        Reading loads it again, one ending further on, and
//! front     a b c d e ¶ f g            splices the two.
//! back        b c d e ¶ f g h          Writing stores it, then the ending over its back, and
//! spliced   a b c d e f g h            then the back again.
//! ```

use crate::buffer::{Separator, Slot};
use crate::compat::{cold_path, write_copy};

/// A vector of bytes, as these walks move it.
pub(in crate::kernel) trait Splice: Copy {
    type Vector: Copy;
    const WIDTH: usize;

    /// Loads the first `WIDTH` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// The bytes of `front` before `at`, which is below `WIDTH`, and then those of `back`.
    fn splice(self, front: Self::Vector, back: Self::Vector, at: usize) -> Self::Vector;
}

/// What writing needs as well.
pub(in crate::kernel) trait Shift: Splice {
    /// Stores to the first `WIDTH` slots.
    fn store(self, vector: Self::Vector, slots: &mut [Slot]);
    /// Moves byte `by`, which is below `WIDTH`, to the front. Anything may fill the end.
    fn shift_down(self, vector: Self::Vector, by: usize) -> Self::Vector;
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

/// Turns the vectors of `STEPS` steps into their bytes, if they hold only symbols.
pub(in crate::kernel) trait Join<S: Splice>: Copy {
    const BITS: usize;
    fn join<const STEPS: usize>(self, text: [S::Vector; STEPS], bytes: &mut [Slot]) -> bool;
}

/// Turns the bytes of `STEPS` steps into their symbols.
pub(in crate::kernel) trait Spell<S: Splice>: Copy {
    const BITS: usize;
    /// The bytes after those of the steps that `spell` is also given, and may read.
    const MARGIN: usize;
    fn spell<const STEPS: usize>(self, bytes: &[u8]) -> [S::Vector; STEPS];
}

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

/// `decode_lines` of the contract.
#[inline(always)]
pub(in crate::kernel) fn decode<S: Splice>(
    (vectors, kernel): (S, impl Join<S>),
    lines: &Lines<&[u8]>,
    text: &[u8],
    bytes: &mut [Slot],
) -> (usize, usize) {
    let (Some((mut place, width)), Some(ending)) = (lines.start(), Ending::new(lines.ending))
    else {
        return (0, 0);
    };
    let reader = Reader { vectors, text, width, ending };
    reader.all::<BATCH, _>(kernel, &mut place, bytes);
    reader.all::<1, _>(kernel, &mut place, bytes);
    (place.text, place.bytes)
}

#[derive(Clone, Copy)]
struct Reader<'a, S> {
    vectors: S,
    text: &'a [u8],
    width: isize,
    ending: Ending<'a>,
}

impl<S: Splice> Reader<'_, S> {
    /// Decodes `STEPS` steps at a time, until those fail or do not fit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<const STEPS: usize, J: Join<S>>(self, kernel: J, place: &mut Place, bytes: &mut [Slot]) {
        let (reach, len) = (STEPS * S::WIDTH + self.ending.reach(), STEPS * S::WIDTH / 8 * J::BITS);
        let (Some(last), Some(last_bytes)) =
            (self.text.len().checked_sub(reach), bytes.len().checked_sub(len))
        else {
            return;
        };
        while place.text <= last && place.bytes <= last_bytes {
            let (mut at, mut left) = (place.text, place.left);
            // SAFETY: `at` is at most `last` whenever this is called, so `reach` bytes follow it.
            let window = |at: usize| unsafe { self.text.get_unchecked(at..at + reach) };
            let mut vectors = [self.vectors.load(window(at)); STEPS];
            for (step, vector) in vectors.iter_mut().enumerate() {
                let step = step * S::WIDTH;
                *vector = self.vectors.load(&window(at)[step..]);
                left -= S::WIDTH as isize;
                while left < 0 {
                    let split = (left + S::WIDTH as isize) as usize;
                    // SAFETY: `left` was not negative before this step, and has only grown since.
                    unsafe { core::hint::assert_unchecked(split < S::WIDTH) };
                    // SAFETY: the steps end the ending's reach before the window does.
                    let found =
                        unsafe { self.ending.starts(window(at).get_unchecked(step + split..)) };
                    at += self.ending.bytes.len();
                    if !found || at > last {
                        cold_path();
                        return;
                    }
                    let back = self.vectors.load(&window(at)[step..]);
                    *vector = self.vectors.splice(*vector, back, split);
                    left += self.width;
                }
            }
            // SAFETY: `place.bytes` is at most `last_bytes`, so `len` slots follow it.
            let slots = unsafe { bytes.get_unchecked_mut(place.bytes..place.bytes + len) };
            if !kernel.join(vectors, slots) {
                return;
            }
            *place = Place { text: at + STEPS * S::WIDTH, bytes: place.bytes + len, left };
        }
    }
}

/// An ending of up to eight bytes is checked with one word.
#[derive(Clone, Copy)]
struct Ending<'a> {
    bytes: &'a [u8],
    word: u64,
    /// For a longer one, this leaves no word equal to `word`.
    mask: u64,
}

impl<'a> Ending<'a> {
    #[inline(always)]
    fn new(bytes: &'a [u8]) -> Option<Self> {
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
    fn reach(self) -> usize {
        self.bytes.len().clamp(8, MAX_ENDING)
    }

    /// # Safety
    ///
    /// `text` must be at least as long as the [reach](Self::reach).
    #[inline(always)]
    unsafe fn starts(self, text: &[u8]) -> bool {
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

/// `encode_lines` of the contract.
#[inline(always)]
pub(in crate::kernel) fn encode<S: Shift>(
    (vectors, kernel): (S, impl Spell<S>),
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> (usize, usize) {
    let Some((mut place, width)) = lines.start() else { return (0, 0) };
    let writer = Writer { vectors, bytes, width, separator: *lines.ending };
    writer.all::<BATCH, _>(kernel, &mut place, text);
    writer.all::<1, _>(kernel, &mut place, text);
    lines.left = place.left as usize;
    (place.bytes, place.text)
}

#[derive(Clone, Copy)]
struct Writer<'a, S> {
    vectors: S,
    bytes: &'a [u8],
    width: isize,
    separator: Separator,
}

impl<S: Shift> Writer<'_, S> {
    /// Encodes `STEPS` steps at a time, while the text of one more is left to cover the excess of
    /// their stores.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<const STEPS: usize, K: Spell<S>>(self, kernel: K, place: &mut Place, text: &mut [Slot]) {
        let step_bytes = S::WIDTH / 8 * K::BITS;
        const { assert!(S::WIDTH >= Separator::MAX && K::MARGIN <= S::WIDTH / 8 * K::BITS) };
        let (reach, len) = ((STEPS + 1) * S::WIDTH, STEPS * step_bytes);
        let (Some(last), Some(last_bytes)) =
            (text.len().checked_sub(reach), self.bytes.len().checked_sub(len + step_bytes))
        else {
            return;
        };
        while place.text <= last && place.bytes <= last_bytes {
            let (mut at, mut left) = (place.text, place.left);
            // SAFETY: `place.bytes` is at most `last_bytes`, and the margin is at most a step.
            let bytes =
                unsafe { self.bytes.get_unchecked(place.bytes..place.bytes + len + K::MARGIN) };
            for (step, vector) in kernel.spell::<STEPS>(bytes).iter().enumerate() {
                let step = step * S::WIDTH;
                // SAFETY: `at` is at most `last`, so `reach` slots follow it.
                let mut window = unsafe { text.get_unchecked_mut(at..at + reach) };
                self.vectors.store(*vector, &mut window[step..]);
                left -= S::WIDTH as isize;
                while left < 0 {
                    let split = (left + S::WIDTH as isize) as usize;
                    // SAFETY: `left` was not negative before this step, and has only grown since.
                    unsafe { core::hint::assert_unchecked(split < S::WIDTH) };
                    write_copy(
                        &mut window[step + split..][..Separator::MAX],
                        self.separator.with_zeros(),
                    );
                    at += self.separator.len();
                    if at > last {
                        cold_path();
                        return;
                    }
                    // SAFETY: as above.
                    window = unsafe { text.get_unchecked_mut(at..at + reach) };
                    let back = self.vectors.shift_down(*vector, split);
                    self.vectors.store(back, &mut window[step + split..]);
                    left += self.width;
                }
            }
            *place = Place { text: at + STEPS * S::WIDTH, bytes: place.bytes + len, left };
        }
    }
}
