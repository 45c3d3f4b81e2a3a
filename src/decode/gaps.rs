//! Finds the skipped bytes at either end of a text.
//!
//! A line ending is looked at in line. An indent is one byte over and over, and so is passed a word
//! at a time.

use crate::format::Format;
use crate::kernel::MAX_ENDING;

/// More skipped bytes than a line ending has.
const FEW: usize = 3;

/// The most that is trimmed, so that text which is refused early is not walked from its end.
const MOST_TRIMMED: usize = 64;

/// The skipped bytes that `text` starts with, as far as an ending may go.
#[inline(always)]
pub(super) fn gap<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> &'t [u8] {
    match few_skipped::<SECRET>(format, text.iter()) {
        FEW => long_gap::<SECRET>(format, text),
        len => &text[..len],
    }
}

/// `text` without the skipped bytes at its end, or many of them.
#[inline(always)]
pub(super) fn trimmed<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> &'t [u8] {
    if !format.alphabet().skips() {
        return text;
    }
    match few_skipped::<SECRET>(format, text.iter().rev()) {
        FEW => trimmed_further::<SECRET>(format, text),
        len => &text[..text.len() - len],
    }
}

#[inline(always)]
fn few_skipped<'t, const SECRET: bool>(
    format: &Format,
    bytes: impl Iterator<Item = &'t u8>,
) -> usize {
    bytes.take(FEW).take_while(|&&byte| format.alphabet().is_skipped::<SECRET>(byte)).count()
}

#[inline(never)]
fn long_gap<'t, const SECRET: bool>(format: &Format, text: &'t [u8]) -> &'t [u8] {
    let mut len = FEW - 1;
    while len < text.len().min(MAX_ENDING) && format.alphabet().is_skipped::<SECRET>(text[len]) {
        len += text[len..].first_chunk().map_or(1, |word| repeats(u64::from_le_bytes(*word)));
    }
    &text[..len.min(MAX_ENDING)]
}

#[inline(never)]
fn trimmed_further<'t, const SECRET: bool>(format: &Format, mut text: &'t [u8]) -> &'t [u8] {
    let shortest = text.len().saturating_sub(MOST_TRIMMED);
    while text.len() > shortest && format.alphabet().is_skipped::<SECRET>(text[text.len() - 1]) {
        let len = text.last_chunk().map_or(1, |word| repeats(u64::from_be_bytes(*word)));
        text = &text[..text.len() - len];
    }
    text
}

/// How many of the lowest bytes of `word` are the same.
#[inline(always)]
fn repeats(word: u64) -> usize {
    (word ^ u64::from_le_bytes([word as u8; 8])).trailing_zeros() as usize / 8
}
