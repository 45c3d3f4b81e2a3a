//! The walk over regular lines, which every backend shares. Each line is worked on where it lies.
//!
//! The widths of PEM and MIME get a copy of the loop each, in which a line's steps are unrolled.

#![forbid(unsafe_code)]

use super::contract::Lines;
use super::job::{Job, groups_in};
use crate::buffer::Slot;
use crate::radix::Radix;

/// A few lines of text, endings included, and their bytes.
pub(super) struct Block<'a, const BITS: usize, const ENCODING: bool> {
    pub(super) input: &'a [u8],
    pub(super) output: &'a mut [Slot],
    pub(super) width: usize,
    /// From the start of one line of text to the start of the next.
    pub(super) stride: usize,
}

impl<const BITS: usize, const ENCODING: bool> Block<'_, BITS, ENCODING> {
    /// Where the bytes of a line's `symbols` end.
    #[inline(always)]
    pub(super) fn byte_offset(&self, line: usize, symbols: usize) -> usize {
        line * Radix::of(BITS).bytes_in(self.width) + Radix::of(BITS).bytes_in(symbols)
    }

    #[inline(always)]
    pub(super) fn line(&mut self, line: usize) -> Job<'_, BITS, ENCODING> {
        let (bytes, text) = (self.byte_offset(line, 0), line * self.stride);
        let (input, output) = if ENCODING { (bytes, text) } else { (text, bytes) };
        Job::of_groups(
            &self.input[input..],
            &mut self.output[output..],
            groups_in::<BITS>(self.width),
        )
    }
}

/// `encode_lines` of the contract, given what writes the symbols of `at_once` lines.
#[inline(always)]
pub(super) fn encode<const BITS: usize>(
    (lines, at_once): (&Lines, usize),
    bytes: &[u8],
    text: &mut [Slot],
    encode_block: impl Fn(Block<BITS, true>),
) -> usize {
    let [.., before_last, last] = lines.ending().map(Slot::new);
    by_width(
        (lines, at_once),
        bytes,
        text,
        #[inline(always)]
        |block| {
            for line in 1..=at_once {
                block.output[line * block.stride - 2..][..2].copy_from_slice(&[before_last, last]);
            }
            encode_block(block);
            true
        },
    )
}

/// `decode_lines` of the contract, given what decodes `at_once` lines and says if it did them all.
#[inline(always)]
pub(super) fn decode<const BITS: usize>(
    (lines, at_once): (&Lines, usize),
    text: &[u8],
    bytes: &mut [Slot],
    decode_block: impl Fn(Block<BITS, false>) -> bool,
) -> usize {
    by_width(
        (lines, at_once),
        text,
        bytes,
        #[inline(always)]
        |block| {
            let mut all_end = true;
            for line in 0..at_once {
                all_end &= lines.ending_ends(&block.input[line * block.stride..][..block.stride]);
            }
            all_end && decode_block(block)
        },
    )
}

#[inline(always)]
fn by_width<const BITS: usize, const ENCODING: bool>(
    (lines, at_once): (&Lines, usize),
    input: &[u8],
    output: &mut [Slot],
    work: impl Fn(Block<BITS, ENCODING>) -> bool,
) -> usize {
    // The bound shows the compiler that no offset overflows.
    let ending = lines.ending_len().min(Lines::MAX_ENDING);
    let all = |width| (width, width + ending);
    match lines.width() {
        64 if BITS == 6 => walk(all(64), at_once, input, output, work),
        76 if BITS == 6 => walk(all(76), at_once, input, output, work),
        width => walk(all(width), at_once, input, output, work),
    }
}

#[inline(always)]
fn walk<const BITS: usize, const ENCODING: bool>(
    (width, stride): (usize, usize),
    at_once: usize,
    all_input: &[u8],
    all_output: &mut [Slot],
    work: impl Fn(Block<BITS, ENCODING>) -> bool,
) -> usize {
    let line_bytes = Radix::of(BITS).bytes_in(width);
    let (line_in, line_out) = if ENCODING { (line_bytes, stride) } else { (stride, line_bytes) };
    let mut count = 0;
    loop {
        let mut input = &all_input[count * line_in..];
        let mut output = &mut all_output[count * line_out..];
        while let Some(input) = input.split_off(..at_once * line_in)
            && let Some(output) = output.split_off_mut(..at_once * line_out)
        {
            if !work(Block { input, output, width, stride }) {
                return count;
            }
            count += at_once;
        }
        // An odd line is done with the one before, again.
        if at_once == 1
            || count == 0
            || all_input.len() < (count + 1) * line_in
            || all_output.len() < (count + 1) * line_out
        {
            return count;
        }
        count -= at_once - 1;
    }
}
