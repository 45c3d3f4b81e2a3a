//! Encodes straight into lines.
//!
//! A vector with a line ending in it takes three stores. The first writes the whole vector. The
//! second writes the ending over its back part. The third writes that back part again, after the
//! ending:
//!
//! ```text
//! vector    a b c d e f g h
//! ending              ¶
//! back                  f g h
//! ```
//!
//! The last two stores write past what they need, and the next vector overwrites the excess.

use core::slice;

use super::shape::{BATCH, Lines, Position, ReadAndWritten, is_aligned, split_point};
use crate::buffer::{Separator, Slot, copy};
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::unroll::unrolled;
use crate::kernel::vector::{VectorLoad, VectorStore};

/// A backend's encoder, as the loops over lines and over a column's rows use it.
pub(crate) trait BatchEncoder<S: VectorLoad>: Copy {
    const BITS: usize;
    /// How many bytes past its steps `encode_batch` is given, and may read.
    const READ_AHEAD: usize;
    /// How far `store_with_separator` may write past its step. The text of the `READ_AHEAD` bytes
    /// comes there later, so nothing stray is left.
    const WRITE_AHEAD: usize;
    /// The symbols for the bytes of `STEPS` steps.
    fn encode_batch<const STEPS: usize>(self, bytes: &[u8]) -> [S::Vector; STEPS];
}

/// Encodes batches, for as long as `READ_AHEAD` bytes follow. It declines lines narrower than a
/// vector.
#[inline(always)]
pub(crate) fn encode<S: VectorStore, K: BatchEncoder<S>>(
    (simd, kernel): (S, K),
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> ReadAndWritten {
    let Some((mut position, width)) = lines.start() else { return (0, 0) };
    let writer = Writer { simd, bytes, width, separator: *lines.ending };
    // In PEM, every ending falls between vectors. A loop that never splits one writes a certificate
    // 1.4× as fast on AVX-512.
    if is_aligned::<S>(width, position.left) {
        writer.batches::<false, _>(kernel, &mut position, text);
    } else if lines.width >= S::WIDTH {
        writer.batches::<true, _>(kernel, &mut position, text);
    }
    lines.left = position.left as usize;
    (position.bytes, position.text)
}

#[derive(Clone, Copy)]
struct Writer<'a, S> {
    simd: S,
    bytes: &'a [u8],
    width: isize,
    separator: Separator,
}

impl<S: VectorStore> Writer<'_, S> {
    /// Unless it `SPLITS`, every ending must fall between steps.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    fn batches<const SPLITS: bool, K: BatchEncoder<S>>(
        self,
        kernel: K,
        position: &mut Position,
        text: &mut [Slot],
    ) {
        const { assert!(S::WIDTH >= Separator::MAX && K::WRITE_AHEAD <= K::READ_AHEAD * 8 / K::BITS) };
        let (len, gap) = (BATCH * S::WIDTH / 8 * K::BITS, self.separator.len());
        let reach = BATCH * (S::WIDTH + gap) + K::WRITE_AHEAD;
        if self.bytes.len() < len + K::READ_AHEAD || text.len() < reach {
            return;
        }
        let (last_read, last) =
            (self.bytes.len() - len - K::READ_AHEAD, text.after(text.len() - reach).as_ptr());
        let (mut read, mut at, mut left) = (0, text.as_mut_ptr(), position.left);
        while read <= last_read && at.cast_const() <= last {
            // SAFETY: `read` is at most `last_read`.
            let bytes = unsafe {
                slice::from_raw_parts(self.bytes.as_ptr().add(read), len + K::READ_AHEAD)
            };
            let vectors = kernel.encode_batch::<BATCH>(bytes);
            read += len;
            unrolled!(for step in BATCH, at most 4 => {
                // SAFETY: the batch starts by `last`, and the reach allows each step this much.
                let slots = unsafe { slice::from_raw_parts_mut(at, gap + S::WIDTH + K::WRITE_AHEAD) };
                left -= S::WIDTH as isize;
                if left >= 0 {
                    self.simd.store(vectors[step], slots);
                } else {
                    if SPLITS {
                        // SAFETY: `left` was not negative before this step.
                        let split = unsafe { split_point::<S>(left) };
                        self.simd.store_with_separator(vectors[step], split, &self.separator, slots);
                    } else {
                        put(slots, 0, *self.separator.with_zeros());
                        self.simd.store(vectors[step], slots.after_mut(gap));
                    }
                    (at, left) = (at.wrapping_add(gap), left + self.width);
                }
                at = at.wrapping_add(S::WIDTH);
            });
        }
        *position = Position { text: at.addr() - text.as_ptr().addr(), bytes: read, left };
    }
}

/// Puts separators among the `len` unbroken symbols that `text` starts with, and returns the length
/// that they then have. Lines move from the back, so that each moves once.
#[inline]
pub(crate) fn insert_separators(
    lines: &mut Lines<&Separator>,
    len: usize,
    text: &mut [Slot],
) -> usize {
    let separator = lines.ending.as_ascii().as_bytes();
    let (first, mut line, mut opened) = (lines.left, len, len);
    while line > lines.left {
        (line, lines.left, opened) = (line - lines.left, lines.width, opened + separator.len());
    }
    lines.left -= line;
    let (mut from, mut to) = (len, opened);
    while from > first {
        (from, to) = (from - line, to - line);
        text.copy_within(from..from + line, to);
        (to, line) = (to - separator.len(), lines.width);
        copy(text.part_mut(to, separator.len()), separator);
    }
    opened
}
