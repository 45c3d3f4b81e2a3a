//! Decodes lines where they lie.
//!
//! A vector with a line ending in it is loaded a second time, one ending further on. A blend takes
//! the first load up to the ending, and the second load from there:
//!
//! ```text
//! text      a b c d e ¶ f g h i
//! front     a b c d e ¶ f g
//! back        b c d e ¶ f g h       shifted by the ending's length
//! spliced   a b c d e f g h
//! ```
//!
//! The place of the ending is predicted from the width, and not searched for. The prediction is
//! safe to get wrong. The bytes that are left out are compared with the expected ending, and all
//! the others go through the usual check that they are symbols.

use core::slice;

use super::ending::Ending;
use super::shape::{BATCH, BatchDecoder, Lines, Position, ReadAndWritten, is_aligned, split_point};
use super::sparse_whitespace;
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::VectorLoad;

/// The most line endings in one vector. Narrower lines are declined.
const ENDINGS: usize = 2;

// A loop is compiled for each of these kinds of ending.
/// At most 8 bytes.
const SHORT: u8 = 0;
/// At most 8 bytes, and always between vectors, as in PEM. A certificate is 1.1× to 1.25× as fast
/// with this loop.
const ALIGNED: u8 = 1;
/// Any length, at any place.
const ANY: u8 = 2;

/// `decode_lines` of the contract. It takes whole batches, then batches that overlap those to reach
/// the end, and if that fails, single steps.
#[inline(always)]
pub(crate) fn decode<S: VectorLoad>(
    (simd, kernel): (S, impl BatchDecoder<S>),
    lines: &mut Lines<&[u8]>,
    text: &[u8],
    bytes: &mut [Slot],
) -> ReadAndWritten {
    let (Some((mut position, width)), Some(ending)) = (lines.start(), Ending::new(lines.ending))
    else {
        return (0, 0);
    };
    if lines.width < S::WIDTH / ENDINGS {
        return (0, 0);
    }
    let reader = Reader { simd, text, width, ending };
    let has_failed = if lines.ending.len() > 8 {
        reader.batches::<BATCH, ANY, _>(kernel, &mut position, bytes)
    } else if is_aligned::<S>(width, position.left) {
        reader.batches::<BATCH, ALIGNED, _>(kernel, &mut position, bytes)
    } else {
        reader.batches::<BATCH, SHORT, _>(kernel, &mut position, bytes)
    };
    // Once two lines have had the shape, the gaps are lines, and so too many for that loop.
    if has_failed && position.text / 2 <= lines.width.max(lines.left) {
        cold_path();
        sparse_whitespace::decode((simd, kernel), &mut position, text, bytes);
    }
    while let Some(further) = reader.last_batch(kernel, position, bytes) {
        position = further;
    }
    if text.len() - position.text > S::WIDTH {
        cold_path();
        reader.batches::<1, ANY, _>(kernel, &mut position, bytes);
    }
    lines.left = position.left as usize;
    (position.text, position.bytes)
}

#[derive(Clone, Copy)]
struct Reader<'a, S> {
    simd: S,
    text: &'a [u8],
    width: isize,
    ending: Ending<'a>,
}

impl<S: VectorLoad> Reader<'_, S> {
    /// Decodes `STEPS` steps at a time, until those fail or do not fit. Returns whether they
    /// failed.
    ///
    /// It moves pointers, and checks once a turn that the farthest byte which the turn can read,
    /// its *reach*, is within the text. Checked slices would cost more than the splicing does.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    fn batches<const STEPS: usize, const KIND: u8, J: BatchDecoder<S>>(
        self,
        kernel: J,
        position: &mut Position,
        bytes: &mut [Slot],
    ) -> bool {
        let endings = most_endings::<S, STEPS>(self.width);
        let reach =
            STEPS * S::WIDTH + (endings - 1) * self.ending.bytes.len() + self.ending.reach();
        let len = STEPS * S::WIDTH / 8 * J::BITS;
        let (Some(last), Some(last_bytes)) =
            (self.text.len().checked_sub(reach), bytes.len().checked_sub(len))
        else {
            return false;
        };
        let (last, last_slot) = (self.text[last..].as_ptr(), bytes[last_bytes..].as_ptr());
        let (mut at, mut slot) =
            (self.text[position.text..].as_ptr(), bytes[position.bytes..].as_mut_ptr());
        let mut left = position.left;
        while at <= last && slot.cast_const() <= last_slot {
            // SAFETY: `at` is at most `last`, so the reach follows it.
            let Some((vectors, after, then_left)) =
                (unsafe { self.load_symbols::<STEPS, KIND>(at, left) })
            else {
                break;
            };
            // SAFETY: `slot` is at most `last_slot`, so `len` slots follow it.
            if !kernel.decode_batch(vectors, unsafe { slice::from_raw_parts_mut(slot, len) }) {
                break;
            }
            (at, slot, left) = (after, slot.wrapping_add(len), then_left);
        }
        let (text, bytes) =
            (at.addr() - self.text.as_ptr().addr(), slot.addr() - bytes.as_ptr().addr());
        *position = Position { text, bytes, left };
        at <= last && slot.cast_const() <= last_slot
    }

    /// Decodes the whole groups that are left, up to a batch of them. It does so with one full
    /// batch that *ends* after them, and so starts among what is already done. Most of the work is
    /// finding that start.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    fn last_batch<J: BatchDecoder<S>>(
        self,
        kernel: J,
        position: Position,
        bytes: &mut [Slot],
    ) -> Option<Position> {
        let (radix, batch) = (Radix::of(J::BITS), BATCH * S::WIDTH);
        let (width, gap) = (self.width as usize, self.ending.bytes.len());
        let (rest, reach) = (self.text.len() - position.text, self.ending.reach());
        if rest < radix.group_symbols() || position.left > self.width {
            return None;
        }
        // Go forward line by line. These count symbols and ending bytes, up to the end of the last
        // line entered.
        let (mut in_lines, mut in_endings) = (position.left as usize, 0);
        while in_lines < batch && in_lines + in_endings + reach <= rest {
            (in_lines, in_endings) = (in_lines + width, in_endings + gap);
        }
        let symbols = radix.whole_symbols(batch.min(in_lines).min(rest - in_endings));
        // The last ending in the batch needs its reach within the text, even if it was passed
        // before.
        if symbols == 0 || (in_lines + in_endings + reach).saturating_sub(width + gap) > rest {
            return None;
        }
        // Go back one batch of symbols from there, and over each ending among them.
        let mut start = (position.text + in_endings + symbols).checked_sub(batch)?;
        let mut left = in_lines + batch - symbols;
        while left >= width {
            (start, left) = (start.checked_sub(gap)?, left - width);
        }
        let written = position.bytes + radix.bytes_in(symbols);
        let slots = bytes.get_mut(written.checked_sub(radix.bytes_in(batch))?..written)?;
        let text = self.text.as_ptr();
        // SAFETY: `start` is the batch and its endings back from a place within the text, and the
        // last of those has been found to have its reach. `left` is below the width.
        let (vectors, end, left) =
            unsafe { self.load_symbols::<BATCH, ANY>(text.wrapping_add(start), left as isize) }?;
        kernel.decode_batch(vectors, slots).then_some(Position {
            text: end.addr() - text.addr(),
            bytes: written,
            left,
        })
    }

    /// The symbols of `STEPS` steps without their line endings, if those are as expected. It also
    /// returns the place after them, and the new `left`.
    ///
    /// # Safety
    ///
    /// The text must go on from `at` for the steps, the endings that fall among them, and the
    /// reach of the last of those. `left` must not be negative.
    #[inline(always)]
    unsafe fn load_symbols<const STEPS: usize, const KIND: u8>(
        self,
        mut at: *const u8,
        mut left: isize,
    ) -> Option<([S::Vector; STEPS], *const u8, isize)> {
        let mut vectors = self.simd.zeros();
        // SAFETY: each step and each ending lies within what the caller promises.
        unsafe {
            unrolled!(for step in STEPS, at most 4 => {
                if KIND == ALIGNED && left == 0 {
                    if !self.is_ending::<KIND>(at) {
                        return None;
                    }
                    (at, left) = (at.wrapping_add(self.ending.bytes.len()), self.width);
                }
                vectors[step] = self.simd.load(slice::from_raw_parts(at, S::WIDTH));
                (at, left) = (at.wrapping_add(S::WIDTH), left - S::WIDTH as isize);
                if KIND != ALIGNED && left < 0 && !self.splice_out::<KIND>(&mut vectors[step], &mut at, &mut left) {
                    return None;
                }
            });
        }
        Some((vectors, at, left))
    }

    /// Splices the one or two endings out of `vector`, which ends at `at`, if they are right.
    ///
    /// # Safety
    ///
    /// As for [`load_symbols`](Self::load_symbols). `left` must be what the step has left, and
    /// negative.
    #[inline(always)]
    unsafe fn splice_out<const KIND: u8>(
        self,
        vector: &mut S::Vector,
        at: &mut *const u8,
        left: &mut isize,
    ) -> bool {
        unrolled!(for _ending in ENDINGS, at most 4 => {
            // SAFETY: the caller promises the text. `left` is at least minus a step, as it was not
            // negative before the step, and has only grown since.
            unsafe {
                if !self.is_ending::<KIND>(at.wrapping_offset(*left)) {
                    return false;
                }
                *at = at.wrapping_add(self.ending.bytes.len());
                let back = slice::from_raw_parts(at.wrapping_sub(S::WIDTH), S::WIDTH);
                *vector = self.simd.splice(*vector, self.simd.load(back), split_point::<S>(*left));
            }
            *left += self.width;
            if *left >= 0 {
                return true;
            }
        });
        // No line is so narrow that a step has more.
        true
    }

    /// # Safety
    ///
    /// The ending's reach must follow `at`.
    #[inline(always)]
    unsafe fn is_ending<const KIND: u8>(self, at: *const u8) -> bool {
        // SAFETY: the caller promises it.
        let text = unsafe { slice::from_raw_parts(at, self.ending.reach()) };
        let is_ending = self.ending.starts(text, KIND != ANY);
        if !is_ending {
            cold_path();
        }
        is_ending
    }
}

/// The most endings that `STEPS` steps can meet. They are so few that counting is faster than
/// dividing.
#[inline(always)]
fn most_endings<S: VectorLoad, const STEPS: usize>(width: isize) -> usize {
    let mut endings = 1;
    while endings * width < (STEPS * S::WIDTH) as isize {
        endings += 1;
    }
    endings as usize
}
