//! Takes the kernels through whole groups, and the skipped bytes among them.
//!
//! Text that is plain goes to the kernel whole. In any other, the first two gaps of skipped bytes
//! give the shape of lines, and the text is decoded where it lies for as long as it keeps that
//! shape. Where it does not, or is short, a stretch of it is compacted into a stage and decoded from
//! there. Then lines are tried again.

use super::plain;
use super::rules::ends_validly;
use crate::buffer::{Bytes, Slot, wipe};
use crate::format::Format;
use crate::kernel::{Lines, MAX_ENDING, MAX_STEP};
use crate::modes::Padding;

/// Text up to this long may well be a single line, and so plain.
const ONE_LINE: usize = 128;

/// Text up to this long has too few lines to repay learning their shape.
const FEW_LINES: usize = 769;

/// The stage shares the first-level cache with the input and the output. Compaction looks a
/// byte past each block, hence the odd one.
const STAGE: usize = 4097;

/// How much was read, and the number of pads in its last group.
type Passed = (usize, usize);

#[derive(Clone, Copy)]
pub(super) struct Groups<'f, const SECRET: bool>(pub(super) &'f Format);

impl<const SECRET: bool> Groups<'_, SECRET> {
    /// Decodes from the start of a group to an empty `out`. It reads nothing only if `out` is full,
    /// the text nearly ends, or a byte is near that is neither a symbol nor skipped.
    #[inline]
    pub(super) fn decode(self, text: &[u8], out: &mut Bytes) -> Passed {
        let skips = self.0.alphabet().skips();
        if !skips || text.len() <= ONE_LINE {
            if let Some(pads) = plain::decode_piece::<SECRET>(self.0, text, out) {
                return (text.len(), pads);
            }
        }
        match skips {
            _ if text.len() < self.0.radix().group_symbols() => (0, 0),
            true => out.apart(|out| self.broken(text, out)),
            false => (out.apart(|out| self.unbroken(text, out)), 0),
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

    #[inline(never)]
    fn unbroken(self, text: &[u8], out: &mut Bytes) -> usize {
        self.run(text, out).0
    }

    /// Takes lines and stretches in turn.
    #[inline]
    fn broken(self, text: &[u8], out: &mut Bytes) -> Passed {
        let (mut read, mut stretch) = (0, FEW_LINES);
        loop {
            if text.len() - read > FEW_LINES {
                let in_lines = self.lines(&text[read..], out);
                read += in_lines;
                if text.len() - read <= ONE_LINE {
                    return (read, 0);
                }
                // A stretch is never much longer than what has been read, so that one which stops
                // early wastes little. Yet they grow, so that ragged text pays for few tries.
                stretch = if in_lines > STAGE { FEW_LINES } else { stretch.saturating_mul(3) };
            }
            for _ in 0..stretch.div_ceil(STAGE) {
                let part = self.useful(&text[read..], stretch, out);
                let (staged, pads) = out.apart(|out| self.staged(part, out));
                read += staged;
                let was_stopped = staged == 0 || staged + MAX_STEP <= part.len();
                if was_stopped || pads > 0 || text.len() - read <= ONE_LINE {
                    return (read, pads);
                }
            }
        }
    }

    /// Decodes up to a gap, and then lines that end in the like. That first run may be only the
    /// end of a line, so the next one gives the width.
    #[inline(never)]
    fn lines(self, text: &[u8], out: &mut Bytes) -> usize {
        let indent = self.gap(text).len();
        let (in_run, left) = self.run(&text[indent..], out);
        let (read, rest) = (indent + in_run, &text[indent + in_run..]);
        let ending = self.gap(&rest[left..]);
        if ending.is_empty() {
            return read;
        }
        // A width that cannot repeat is not worth the search. The walk sights such gaps.
        let next = self.useful(&rest[left + ending.len()..], rest.len() / 2, out);
        let found = (in_run < next.len()).then(|| self.0.kernels.scan::<SECRET>(next));
        let width = found.filter(|&width| width < next.len()).unwrap_or(rest.len());
        read + self.0.kernels.decode_lines::<SECRET>(&mut Lines { width, ending, left }, rest, out)
    }

    /// Decodes `text` to an empty `out`, by way of the stage.
    #[inline(never)]
    fn staged(self, text: &[u8], out: &mut Bytes) -> Passed {
        let (mut stage, kernels) = ([Slot::uninit(); STAGE + MAX_STEP], &self.0.kernels);
        let (kept, ()) = Bytes::fill(&mut stage, |stage| kernels.compact::<SECRET>(text, stage));
        let groups = &kept[..self.0.radix().whole_symbols(kept.len())];
        let (done, pads) = match plain::decode_piece::<SECRET>(self.0, groups, out) {
            Some(pads) => (groups.len(), pads),
            None => (self.unbroken(groups, out), 0),
        };
        let kept = kept.len();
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
        (stop.unwrap_or(text.len()), pads)
    }

    /// As much of `text` as is worth a look: up to `most` or a stage, and little whose bytes cannot
    /// fit.
    #[inline]
    fn useful<'t>(self, text: &'t [u8], most: usize, out: &Bytes) -> &'t [u8] {
        &text[..text.len().min(most).min(STAGE).min(out.room().saturating_mul(4).max(ONE_LINE))]
    }

    /// The skipped bytes that `text` starts with, as far as a line's ending may go.
    #[inline]
    fn gap(self, text: &[u8]) -> &[u8] {
        let mut len = 0;
        while len < text.len() && self.skips(text[len]) && len < MAX_ENDING {
            len += 1;
        }
        &text[..len]
    }

    #[inline]
    fn skips(self, byte: u8) -> bool {
        self.0.alphabet().is_skipped::<SECRET>(byte)
    }
}
