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

use core::slice;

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
    /// Stores the bytes from `at` on, which is below `WIDTH`, to the same places in `slots`. There
    /// are twice `WIDTH` of those, and the ones after the bytes may be overwritten.
    fn store_from(self, vector: Self::Vector, at: usize, slots: &mut [Slot]);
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

/// The most endings in a step of a batch. With a bound, the compiler lays them out in a row.
const ENDINGS: usize = 2;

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
    if lines.width < S::WIDTH / ENDINGS {
        return (0, 0);
    }
    let reader = Reader { vectors, text, width, ending };
    if is_aligned::<S>(width, place.left) && lines.ending.len() <= 8 {
        reader.all::<BATCH, 0, _>(kernel, &mut place, bytes);
    } else {
        reader.all::<BATCH, ENDINGS, _>(kernel, &mut place, bytes);
    }
    reader.all::<1, ENDINGS, _>(kernel, &mut place, bytes);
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
    /// Decodes `STEPS` steps at a time, of which none has more than `MOST` endings within, until
    /// those fail or do not fit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<const STEPS: usize, const MOST: usize, J: Join<S>>(
        self,
        kernel: J,
        place: &mut Place,
        bytes: &mut [Slot],
    ) {
        let endings = most_endings::<S, STEPS>(self.width);
        let reach =
            STEPS * S::WIDTH + (endings - 1) * self.ending.bytes.len() + self.ending.reach();
        let len = STEPS * S::WIDTH / 8 * J::BITS;
        let (Some(last), Some(last_bytes)) =
            (self.text.len().checked_sub(reach), bytes.len().checked_sub(len))
        else {
            return;
        };
        let (last, last_slot) = (self.text[last..].as_ptr(), bytes[last_bytes..].as_ptr());
        let (mut at, mut slot) =
            (self.text[place.text..].as_ptr(), bytes[place.bytes..].as_mut_ptr());
        let mut left = place.left;
        while at <= last && slot.cast_const() <= last_slot {
            // SAFETY: `at` is at most `last`, so the reach follows it.
            let Some((vectors, after, then_left)) =
                (unsafe { self.gather::<STEPS, MOST>(at, left) })
            else {
                break;
            };
            // SAFETY: `slot` is at most `last_slot`, so `len` slots follow it.
            if !kernel.join(vectors, unsafe { slice::from_raw_parts_mut(slot, len) }) {
                break;
            }
            (at, slot, left) = (after, slot.wrapping_add(len), then_left);
        }
        let (text, bytes) =
            (at.addr() - self.text.as_ptr().addr(), slot.addr() - bytes.as_ptr().addr());
        *place = Place { text, bytes, left };
    }

    /// The symbols of `STEPS` steps and the place after them, if the endings among them are right.
    ///
    /// # Safety
    ///
    /// The text must go on from `at` for the steps, the [most endings](most_endings), and the
    /// reach of the last of those. `left` must not be negative.
    #[inline(always)]
    unsafe fn gather<const STEPS: usize, const MOST: usize>(
        self,
        mut at: *const u8,
        mut left: isize,
    ) -> Option<([S::Vector; STEPS], *const u8, isize)> {
        // SAFETY: each use lies within what the caller promises.
        let from = |at: *const u8, len: usize| unsafe { slice::from_raw_parts(at, len) };
        let mut vectors = [self.vectors.load(from(at, S::WIDTH)); STEPS];
        for vector in &mut vectors {
            if MOST == 0 && left == 0 {
                // SAFETY: it is given its reach.
                if !unsafe { self.ending.starts(from(at, self.ending.reach())) } {
                    cold_path();
                    return None;
                }
                (at, left) = (at.wrapping_add(self.ending.bytes.len()), self.width);
            }
            *vector = self.vectors.load(from(at, S::WIDTH));
            at = at.wrapping_add(S::WIDTH);
            left -= S::WIDTH as isize;
            for _ in 0..MOST {
                if left >= 0 {
                    break;
                }
                // SAFETY: it is given its reach.
                if !unsafe {
                    self.ending.starts(from(at.wrapping_offset(left), self.ending.reach()))
                } {
                    cold_path();
                    return None;
                }
                at = at.wrapping_add(self.ending.bytes.len());
                let back = self.vectors.load(from(at.wrapping_sub(S::WIDTH), S::WIDTH));
                // SAFETY: `left` was not negative before this step, and has only grown since.
                *vector = self.vectors.splice(*vector, back, unsafe { split::<S>(left) });
                left += self.width;
            }
        }
        Some((vectors, at, left))
    }
}

/// Whether every ending falls between steps, so that none need be split.
#[inline(always)]
fn is_aligned<S: Splice>(width: isize, left: isize) -> bool {
    (width | left) % S::WIDTH as isize == 0
}

/// The most endings that `STEPS` steps can meet.
#[inline(always)]
fn most_endings<S: Splice, const STEPS: usize>(width: isize) -> usize {
    if width as usize >= S::WIDTH { STEPS } else { STEPS * ENDINGS }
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
    if is_aligned::<S>(width, place.left) {
        writer.all::<BATCH, 0, _>(kernel, &mut place, text);
    } else if lines.width >= S::WIDTH {
        writer.all::<BATCH, 1, _>(kernel, &mut place, text);
    }
    writer.all::<1, { usize::MAX }, _>(kernel, &mut place, text);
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
    /// Encodes `STEPS` steps at a time, of which none has more than `MOST` endings within, while the text
    /// of one more is left to cover the excess of their stores.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<const STEPS: usize, const MOST: usize, K: Spell<S>>(
        self,
        kernel: K,
        place: &mut Place,
        text: &mut [Slot],
    ) {
        let step_bytes = S::WIDTH / 8 * K::BITS;
        const { assert!(S::WIDTH >= Separator::MAX && K::MARGIN <= S::WIDTH / 8 * K::BITS) };
        let separators = if MOST <= 1 { STEPS } else { S::WIDTH.div_ceil(self.width as usize) };
        let (reach, len) =
            ((STEPS + 1) * S::WIDTH + separators * self.separator.len(), STEPS * step_bytes);
        let (Some(last), Some(last_bytes)) =
            (text.len().checked_sub(reach), self.bytes.len().checked_sub(len + step_bytes))
        else {
            return;
        };
        let (last, mut at) = (text[last..].as_ptr(), text[place.text..].as_mut_ptr());
        let (mut read, mut left) = (place.bytes, place.left);
        // SAFETY: `at` is at most `last` before the steps, and each use lies within the reach.
        let from = |at: *mut Slot, len: usize| unsafe { slice::from_raw_parts_mut(at, len) };
        while at.cast_const() <= last && read <= last_bytes {
            // SAFETY: `read` is at most `last_bytes`, and the margin is at most a step.
            let bytes = unsafe { self.bytes.get_unchecked(read..read + len + K::MARGIN) };
            for vector in kernel.spell::<STEPS>(bytes) {
                if MOST == 0 && left == 0 {
                    write_copy(from(at, Separator::MAX), self.separator.with_zeros());
                    (at, left) = (at.wrapping_add(self.separator.len()), self.width);
                }
                self.vectors.store(vector, from(at, S::WIDTH));
                left -= S::WIDTH as isize;
                for _ in 0..MOST {
                    if left >= 0 {
                        break;
                    }
                    // SAFETY: `left` was not negative before this step, and has only grown since.
                    let split = unsafe { split::<S>(left) };
                    write_copy(
                        from(at.wrapping_add(split), Separator::MAX),
                        self.separator.with_zeros(),
                    );
                    at = at.wrapping_add(self.separator.len());
                    self.vectors.store_from(vector, split, from(at, 2 * S::WIDTH));
                    left += self.width;
                }
                at = at.wrapping_add(S::WIDTH);
            }
            read += len;
        }
        *place = Place { text: at.addr() - text.as_ptr().addr(), bytes: read, left };
    }
}
