//! A vector with an ending in it is stored, then the ending over its back, and then the back again:
//!
//! ```text
//! vector    a b c d e f g h
//! ending              ¶
//! back                  f g h
//! ```

use core::slice;

use super::{BATCH, Lines, Place, ReadAndWritten, Splice, is_aligned, split};
use crate::buffer::{Separator, Slot};
use crate::compat::write_copy;

/// What writing needs as well.
pub(in crate::kernel) trait Store: Splice {
    /// Stores to the first `WIDTH` slots.
    fn store(self, vector: Self::Vector, slots: &mut [Slot]);

    /// Stores `vector` with `separator` before byte `at`, which is below `WIDTH`. There are two
    /// vectors of slots after that much for the separator, and all of them may be overwritten.
    fn store_split(
        self,
        vector: Self::Vector,
        at: usize,
        separator: &Separator,
        slots: &mut [Slot],
    );
}

/// Turns the bytes of `STEPS` steps into their symbols.
pub(in crate::kernel) trait Spell<S: Splice>: Copy {
    const BITS: usize;
    /// The bytes after those of the steps that `spell` is also given, and may read.
    const MARGIN: usize;
    fn spell<const STEPS: usize>(self, bytes: &[u8]) -> [S::Vector; STEPS];
}

/// Encodes batches, for as long as the text of one more step is left to cover the excess of their
/// stores. It declines lines narrower than a step.
#[inline(always)]
pub(in crate::kernel) fn encode<S: Store, K: Spell<S>>(
    (vectors, kernel): (S, K),
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> ReadAndWritten {
    let Some((mut place, width)) = lines.start() else { return (0, 0) };
    let writer = Writer { vectors, bytes, width, separator: *lines.ending };
    if lines.width >= 2 * BATCH * S::WIDTH {
        writer.batches::<WIDE, _>(kernel, &mut place, text);
    } else if is_aligned::<S>(width, place.left) {
        writer.batches::<ALIGNED, _>(kernel, &mut place, text);
    } else if lines.width >= S::WIDTH {
        writer.batches::<ANY, _>(kernel, &mut place, text);
    }
    lines.left = place.left as usize;
    (place.bytes, place.text)
}

/// Lines so wide that most batches have no ending.
const WIDE: u8 = 0;
/// Lines whose endings all fall between steps.
const ALIGNED: u8 = 1;
const ANY: u8 = 2;

#[derive(Clone, Copy)]
struct Writer<'a, S> {
    vectors: S,
    bytes: &'a [u8],
    width: isize,
    separator: Separator,
}

impl<S: Store> Writer<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn batches<const LINES: u8, K: Spell<S>>(
        self,
        kernel: K,
        place: &mut Place,
        text: &mut [Slot],
    ) {
        let (step_bytes, gap) = (S::WIDTH / 8 * K::BITS, self.separator.len());
        const { assert!(S::WIDTH >= Separator::MAX && K::MARGIN <= S::WIDTH / 8 * K::BITS) };
        let (reach, len) = ((BATCH + 1) * S::WIDTH + BATCH * gap, BATCH * step_bytes);
        let (Some(last), Some(last_bytes)) =
            (text.len().checked_sub(reach), self.bytes.len().checked_sub(len + step_bytes))
        else {
            return;
        };
        let (last, mut at) = (text[last..].as_ptr(), text.as_mut_ptr());
        let (mut read, mut left) = (0, place.left);
        // SAFETY: `at` is at most `last` before a batch, and each use lies within the reach.
        let from = |at: *mut Slot, len: usize| unsafe { slice::from_raw_parts_mut(at, len) };
        while at.cast_const() <= last && read <= last_bytes {
            // SAFETY: `read` is at most `last_bytes`, and the margin is at most a step.
            let bytes = unsafe { self.bytes.get_unchecked(read..read + len + K::MARGIN) };
            let vectors = kernel.spell::<BATCH>(bytes);
            read += len;
            if LINES == WIDE && left >= (BATCH * S::WIDTH) as isize {
                for vector in vectors {
                    self.vectors.store(vector, from(at, S::WIDTH));
                    (at, left) = (at.wrapping_add(S::WIDTH), left - S::WIDTH as isize);
                }
                continue;
            }
            for vector in vectors {
                left -= S::WIDTH as isize;
                if left >= 0 {
                    self.vectors.store(vector, from(at, S::WIDTH));
                } else {
                    if LINES == ALIGNED {
                        write_copy(from(at, Separator::MAX), self.separator.with_zeros());
                        self.vectors.store(vector, from(at.wrapping_add(gap), S::WIDTH));
                    } else {
                        // SAFETY: `left` was not negative before this step.
                        let split = unsafe { split::<S>(left) };
                        self.vectors.store_split(
                            vector,
                            split,
                            &self.separator,
                            from(at, gap + 2 * S::WIDTH),
                        );
                    }
                    (at, left) = (at.wrapping_add(gap), left + self.width);
                }
                at = at.wrapping_add(S::WIDTH);
            }
        }
        *place = Place { text: at.addr() - text.as_ptr().addr(), bytes: read, left };
    }
}
