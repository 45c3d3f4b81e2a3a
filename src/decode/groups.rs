//! Takes the kernels through whole groups, and the skipped bytes among them.
//!
//! Text that is plain goes to the kernel whole. In any other, the first two gaps of skipped bytes
//! give the shape of lines, and the text is decoded where it lies for as long as it keeps that
//! shape. Where it does not, a stretch of it is compacted into a stage and decoded from there, and
//! then lines are tried again.

use super::plain;
use super::rules::ends_validly;
use crate::alphabet::{Class, Radix};
use crate::buffer::{Bytes, Slot, wipe};
use crate::format::Format;
use crate::kernel::{Lines, MAX_ENDING, MAX_STEP};
use crate::modes::Padding;

/// The stage shares the first-level cache with the input and the output. Compaction looks a
/// byte past each block, hence the odd one.
const STAGE: usize = 4097;

/// Text no longer than this has too few lines to repay learning their shape.
const SHORT: usize = 193;

/// The machine reads this much sooner than a kernel is set up.
const FEW: usize = Radix::MAX_GROUP_SYMBOLS;

#[derive(Clone, Copy)]
pub(super) struct Groups<'f, const SECRET: bool>(pub(super) &'f Format);

impl<const SECRET: bool> Groups<'_, SECRET> {
    /// Decodes from the start of a group to an empty `out`, until that is full, the text nearly
    /// ends, or a byte comes that is neither a symbol nor skipped. Returns how much it read, and the
    /// number of pads in the last group.
    #[inline]
    pub(super) fn decode(self, text: &[u8], out: &mut Bytes) -> (usize, usize) {
        if text.len() <= SHORT || !self.0.alphabet().skips() {
            if let Some(pads) = plain::decode_piece::<SECRET>(self.0, text, out) {
                return (text.len(), pads);
            }
        }
        if text.len() < self.0.radix().group_symbols() {
            return (0, 0);
        }
        (out.apart(|out| self.not_plain(text, out)), 0)
    }

    #[inline(never)]
    fn not_plain(self, text: &[u8], out: &mut Bytes) -> usize {
        let (mut read, mut stretch) = (self.gap(text).len(), SHORT);
        // The walk over lines can go to the very end only if that is a symbol.
        let last = text.iter().rev().take(MAX_STEP).position(|&byte| self.is_symbol(byte));
        let end = text.len() - last.unwrap_or(0);
        loop {
            let (in_run, left) = self.run(&text[read..], out);
            read += in_run;
            let Some(rest) = text.get(read..end).filter(|rest| rest.len() >= FEW) else {
                return read;
            };
            let ending = self.gap(&text[read + left..]);
            if ending.is_empty() {
                return read;
            }
            let in_lines = self.lines(rest, left, ending, out);
            read += in_lines;
            // A stretch is never much longer than what has been read, so that one which stops
            // early wastes little. Yet they grow fast, so that ragged text pays for few tries.
            stretch = if in_lines > STAGE { SHORT } else { stretch.saturating_mul(4) };
            for _ in 0..stretch.div_ceil(STAGE) {
                if end - read < FEW {
                    return read;
                }
                let (staged, may_go_on) =
                    self.staged(&text[read..end.min(read + stretch.min(STAGE))], out);
                read += staged;
                if !may_go_on {
                    return read;
                }
            }
        }
    }

    /// Decodes the whole groups among the symbols that `text` starts with. Returns how much it
    /// read, and how many of those symbols are left.
    ///
    /// It goes on past loose padding, since the machine would take blocks of 50 bytes at half the
    /// speed.
    #[inline(always)]
    fn run(self, text: &[u8], out: &mut Bytes) -> (usize, usize) {
        let (radix, pad, mut rest) = (self.0.radix(), self.0.alphabet().pad(), text);
        loop {
            let before = out.len();
            let (symbols, after) = rest.split_at(self.0.kernels.decode_run::<SECRET>(rest, out));
            let is_block = self.0.settings.padding == Padding::Loose
                && after.first() == Some(&pad)
                && ends_validly::<SECRET>(self.0, symbols);
            if !is_block {
                let left = radix.odd_symbols(symbols.len());
                out.truncate(before + radix.bytes_in(symbols.len() - left));
                return (text.len() - after.len() - left, left);
            }
            rest = &after[after.iter().take_while(|&&byte| byte == pad).count()..];
        }
    }

    /// Decodes lines, where `ending` follows the first `left` symbols. Those may be only the end of
    /// a line, so the next one gives the width.
    #[inline]
    fn lines(self, text: &[u8], left: usize, ending: &[u8], out: &mut Bytes) -> usize {
        if text.len() <= SHORT {
            return 0;
        }
        let width = self.0.kernels.scan::<SECRET>(self.useful(&text[left + ending.len()..], out));
        self.0.kernels.decode_lines::<SECRET>(&mut Lines { width, ending, left }, text, out)
    }

    /// Decodes the front of `text` by way of the stage. Returns how much it read, and whether
    /// another stage is likely to read more.
    #[inline(never)]
    fn staged(self, text: &[u8], out: &mut Bytes) -> (usize, bool) {
        let (text, kernels) = (self.useful(text, out), &self.0.kernels);
        let mut stage = [Slot::uninit(); STAGE + MAX_STEP];
        let (kept, ()) = Bytes::fill(&mut stage, |stage| kernels.compact::<SECRET>(text, stage));
        let (done, kept) = (self.run(kept, out).0, kept.len());
        if SECRET {
            wipe(&mut stage[..kept + MAX_STEP]);
        }
        // Reading stops at the first kept byte that is not done, which is sought from the nearer end.
        let mut places = (0..text.len()).filter(|&at| !self.skips(text[at]));
        let stop = match kept - done {
            0 => None,
            left if left <= done => places.nth_back(left - 1),
            _ => places.nth(done),
        };
        let read = stop.unwrap_or(text.len());
        let all_groups_done = kept - done < self.0.radix().group_symbols();
        (read, all_groups_done && read > text.len() / 2)
    }

    /// As much of `text` as is worth a look: a stage at most, and little whose bytes cannot fit.
    #[inline]
    fn useful<'t>(self, text: &'t [u8], out: &Bytes) -> &'t [u8] {
        &text[..text.len().min(out.room().saturating_mul(2).clamp(SHORT, STAGE))]
    }

    /// The skipped bytes that `text` starts with, as far as a line's ending may go.
    #[inline]
    fn gap(self, text: &[u8]) -> &[u8] {
        &text[..text.iter().take(MAX_ENDING).take_while(|&&byte| self.skips(byte)).count()]
    }

    #[inline]
    fn skips(self, byte: u8) -> bool {
        self.0.alphabet().is_skipped::<SECRET>(byte)
    }

    #[inline]
    fn is_symbol(self, byte: u8) -> bool {
        matches!(Class::of(self.0.alphabet().entry::<SECRET>(byte)), Class::Symbol(_))
    }
}
