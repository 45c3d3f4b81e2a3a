//! The walk over regular lines, which every backend shares. Each line is worked on where it lies.
//!
//! The widths of PEM and MIME get a copy of the loop each, in which a line's steps are unrolled.

use super::contract::Lines;
use super::job::{Decoding, Encoding, groups_in};
use crate::buffer::Slot;
use crate::radix::Radix;

/// Expands `$body` with `$width` a constant for the standard widths, and a variable otherwise.
macro_rules! by_width {
    ($bits:expr, $lines:expr, |$width:ident| $body:expr) => {
        match $lines.width() {
            64 if $bits == 6 => {
                let $width = 64;
                $body
            }
            76 if $bits == 6 => {
                let $width = 76;
                $body
            }
            $width => $body,
        }
    };
}

/// `encode_lines` of the contract, given the encoder of one line.
#[inline(always)]
pub(super) fn encode<const BITS: usize>(
    lines: &Lines,
    bytes: &[u8],
    text: &mut [Slot],
    encode_line: impl Fn(Encoding<BITS>),
) -> usize {
    encode_several::<BITS>(
        1,
        lines,
        bytes,
        text,
        #[inline(always)]
        |bytes, text, width, _| {
            encode_line(Encoding::of_groups(bytes, text, groups_in::<BITS>(width)))
        },
    )
}

/// Likewise, given an encoder of `at_once` lines. That gets their bytes, their text from its
/// first symbol on, the width and the stride.
#[inline(always)]
pub(super) fn encode_several<const BITS: usize>(
    at_once: usize,
    lines: &Lines,
    mut bytes: &[u8],
    mut text: &mut [Slot],
    encode_lines: impl Fn(&[u8], &mut [Slot], usize, usize),
) -> usize {
    let [first, second, ..] = lines.ending().map(Slot::new);
    let ending_len = lines.ending_len().min(2);
    let mut count = 0;
    by_width!(BITS, lines, |width| {
        let (line_bytes, stride) = (Radix::of(BITS).bytes_in(width), ending_len + width);
        while let Some(input) = bytes.split_off(..at_once * line_bytes)
            && let Some(output) = text.split_off_mut(..at_once * stride)
        {
            for line in 0..at_once {
                output[line * stride..][..2].copy_from_slice(&[first, second]);
            }
            encode_lines(input, &mut output[ending_len..], width, stride);
            count += at_once;
        }
    });
    count
}

/// `decode_lines` of the contract, given the decoder of one line, which says if it did it all.
#[inline(always)]
pub(super) fn decode<const BITS: usize>(
    lines: &Lines,
    mut text: &[u8],
    mut bytes: &mut [Slot],
    decode_line: impl Fn(Decoding<BITS>) -> bool,
) -> usize {
    let ending_len = lines.ending_len().min(Lines::MAX_ENDING);
    let mut count = 0;
    by_width!(BITS, lines, |width| {
        let groups = groups_in::<BITS>(width);
        while let Some(input) = text.split_off(..ending_len + width)
            && let Some(output) = bytes.split_off_mut(..groups * Radix::of(BITS).group_bytes())
            && input.first_chunk().is_some_and(|start| lines.ending_starts(*start))
            && decode_line(Decoding::of_groups(&input[ending_len..], output, groups))
        {
            count += 1;
        }
    });
    count
}
