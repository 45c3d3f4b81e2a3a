//! Encodes in `const` code, where no kernel can run.

use super::{len, unbroken_len};
use crate::alphabet::PAD;
use crate::format::Format;
use crate::options::LineEnding;

#[track_caller]
pub(crate) const fn literal<const N: usize>(format: &Format, bytes: &[u8]) -> [u8; N] {
    assert!(
        matches!(len(format, bytes.len()), Some(len) if len == N),
        "the array's length must be the text's, which encoded_len gives"
    );
    let mut text = [0; N];
    let (mut written, mut at) = (0, 0);
    while at < unbroken_len(format, bytes.len()) {
        if let Some(wrap) = format.options.wrap
            && at > 0
            && at % wrap.width == 0
        {
            written = end_line(&mut text, written, wrap.ending);
        }
        text[written] = character(format, bytes, at);
        (written, at) = (written + 1, at + 1);
    }
    if let (1.., Some(ending)) = (written, format.options.final_ending) {
        end_line(&mut text, written, ending);
    }
    text
}

/// Character `at` of the text without its endings.
const fn character(format: &Format, bytes: &[u8], at: usize) -> u8 {
    let bits = format.radix().bits();
    let word = match bytes.split_at_checked(at * bits / 8) {
        Some((_, [first, second, ..])) => [*first, *second],
        Some((_, [last])) => [*last, 0],
        _ => return PAD,
    };
    let value = u16::from_be_bytes(word) << (at * bits % 8) >> (16 - bits);
    format.alphabet().symbols()[value as usize]
}

const fn end_line(text: &mut [u8], at: usize, ending: LineEnding) -> usize {
    let ending = ending.as_bytes();
    text.split_at_mut(at).1.split_at_mut(ending.len()).0.copy_from_slice(ending);
    at + ending.len()
}
