//! A vector with an ending in it is loaded again, one ending further on, and the two are spliced:
//!
//! ```text
//! text      a b c d e ¶ f g h i
//! front     a b c d e ¶ f g
//! back        b c d e ¶ f g h
//! spliced   a b c d e f g h
//! ```

use core::slice;

use super::ending::Ending;
use super::{BATCH, Lines, Place, ReadAndWritten, Splice, is_aligned, split};
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::compat::cold_path;

/// The most endings in a step of a batch. With a bound, the compiler lays them out in a row.
const ENDINGS: usize = 2;

/// Turns the vectors of `STEPS` steps into their bytes, if they hold only symbols.
pub(in crate::kernel) trait Join<S: Splice>: Copy {
    const BITS: usize;
    fn join<const STEPS: usize>(self, text: [S::Vector; STEPS], bytes: &mut [Slot]) -> bool;

    /// How many symbols `text` starts with.
    fn leading_symbols(self, text: S::Vector) -> usize;
    fn skips(self, byte: u8) -> bool;
}

/// `decode_lines` of the contract.
#[inline(always)]
pub(in crate::kernel) fn decode<S: Splice>(
    (vectors, kernel): (S, impl Join<S>),
    lines: &mut Lines<&[u8]>,
    text: &[u8],
    bytes: &mut [Slot],
) -> ReadAndWritten {
    let (Some((mut place, width)), Some(ending)) = (lines.start(), Ending::new(lines.ending))
    else {
        return (0, 0);
    };
    if lines.width < S::WIDTH / ENDINGS {
        return (0, 0);
    }
    let reader = Reader { vectors, text, width, ending };
    let has_failed = if is_aligned::<S>(width, place.left) && lines.ending.len() <= 8 {
        reader.all::<BATCH, 0, _>(kernel, &mut place, bytes)
    } else {
        reader.all::<BATCH, ENDINGS, _>(kernel, &mut place, bytes)
    };
    if has_failed {
        cold_path();
        reader.by_sight(kernel, &mut place, bytes);
    }
    while let Some(further) = reader.last_batch(kernel, place, bytes) {
        place = further;
    }
    if text.len() - place.text > S::WIDTH {
        cold_path();
        reader.all::<1, ENDINGS, _>(kernel, &mut place, bytes);
    }
    lines.left = place.left as usize;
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
    /// those fail or do not fit. Returns whether they failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<const STEPS: usize, const MOST: usize, J: Join<S>>(
        self,
        kernel: J,
        place: &mut Place,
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
        at <= last && slot.cast_const() <= last_slot
    }

    /// Decodes the whole groups that are left, up to a batch of them, with a batch that starts back
    /// among what is done.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn last_batch<J: Join<S>>(self, kernel: J, place: Place, bytes: &mut [Slot]) -> Option<Place> {
        let (radix, batch) = (Radix::of(J::BITS), BATCH * S::WIDTH);
        let (width, gap) = (self.width as usize, self.ending.bytes.len());
        let (rest, reach) = (self.text.len() - place.text, self.ending.reach());
        if rest < radix.group_symbols() || place.left > self.width {
            return None;
        }
        // Both count from `place` to the end of the last line that is entered.
        let (mut in_lines, mut in_endings) = (place.left as usize, 0);
        while in_lines < batch && in_lines + in_endings + reach <= rest {
            (in_lines, in_endings) = (in_lines + width, in_endings + gap);
        }
        let symbols = radix.whole_symbols(batch.min(in_lines).min(rest - in_endings));
        // The ending before that line may be one that is done.
        if symbols == 0 || (in_lines + in_endings + reach).saturating_sub(width + gap) > rest {
            return None;
        }
        let mut start = (place.text + in_endings + symbols).checked_sub(batch)?;
        let mut left = in_lines + batch - symbols;
        while left >= width {
            (start, left) = (start.checked_sub(gap)?, left - width);
        }
        let written = place.bytes + radix.bytes_in(symbols);
        let slots = bytes.get_mut(written.checked_sub(radix.bytes_in(batch))?..written)?;
        let text = self.text.as_ptr();
        // SAFETY: `start` is the batch and its endings back from a place within the text, and the
        // last of those has been found to have its reach. `left` is below the width.
        let (vectors, end, left) =
            unsafe { self.gather::<BATCH, ENDINGS>(text.wrapping_add(start), left as isize) }?;
        kernel.join(vectors, slots).then_some(Place {
            text: end.addr() - text.addr(),
            bytes: written,
            left,
        })
    }

    /// Goes on where the endings cannot be foretold: a batch that fails is spliced at the skipped
    /// byte that is found in it. It stops once those are so many that compaction is faster.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by_sight<J: Join<S>>(self, kernel: J, place: &mut Place, bytes: &mut [Slot]) {
        /// The most skipped bytes that are dealt with in a burst.
        const ALLOWANCE: usize = 8;
        // The batches that earn one more.
        let price = if S::WIDTH > 32 { 2 } else { 4 };

        let (symbols, len) = (BATCH * S::WIDTH, BATCH * S::WIDTH / 8 * J::BITS);
        let (mut text, mut bytes) =
            (&self.text[place.text..], bytes[place.bytes..].chunks_exact_mut(len));
        let (mut credit, mut written) = (3 * price, 0);
        'batches: while let (Some(window), Some(slots)) =
            (text.get(..symbols + ALLOWANCE), bytes.next())
        {
            let (mut vectors, mut skipped) = ([self.vectors.load(window); BATCH], 0);
            for (step, vector) in vectors.iter_mut().enumerate() {
                *vector = self.vectors.load(&window[step * S::WIDTH..]);
            }
            while !kernel.join(vectors, slots) {
                let mut gap = 0;
                for vector in vectors.iter().rev() {
                    let leading = kernel.leading_symbols(*vector);
                    gap = leading + (gap & usize::from(leading == S::WIDTH).wrapping_neg());
                }
                if credit < price || !kernel.skips(window[gap + skipped]) {
                    break 'batches;
                }
                (credit, skipped) = (credit - price, ALLOWANCE.min(skipped + 1));
                for (step, vector) in vectors.iter_mut().enumerate() {
                    let back = self.vectors.load(&window[step * S::WIDTH + skipped..]);
                    let at = gap.saturating_sub(step * S::WIDTH).min(S::WIDTH);
                    *vector = self.vectors.splice(*vector, back, at);
                }
            }
            (text, written) = (&text[symbols + skipped..], written + len);
            credit = (ALLOWANCE * price).min(credit + 1);
        }
        if written > 0 {
            let text = self.text.len() - text.len();
            *place = Place { text, bytes: place.bytes + written, left: isize::MAX };
        }
    }

    /// The symbols of `STEPS` steps and the place after them, if the endings among them are right.
    ///
    /// # Safety
    ///
    /// The text must go on from `at` for the steps, the endings that fall among them, and the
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

/// The most endings that `STEPS` steps can meet. They are so few that counting spares a division.
#[inline(always)]
fn most_endings<S: Splice, const STEPS: usize>(width: isize) -> usize {
    let mut endings = 1;
    while endings * width < (STEPS * S::WIDTH) as isize {
        endings += 1;
    }
    endings as usize
}
