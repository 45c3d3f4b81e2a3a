//! Runs the kernels over whole groups of symbols, and over the skipped bytes among them.
//!
//! There are two ways past skipped bytes:
//!
//! - **Lines** are decoded where they lie. The first gap of skipped bytes gives the line ending,
//!   and the first or second line gives the width. The kernel goes on for as long as the text keeps
//!   that shape. This is the faster way.
//! - Any other text is **compressed**: a stretch of it is copied to a buffer without its skipped
//!   bytes, and the buffer is decoded. After each stretch, lines get another try.

use super::plain;
use super::rules::{keeps_hex_pairs, may_split_group, padding_between_texts};
use crate::buffer::{Bytes, Slot, wipe};
use crate::format::Format;
use crate::kernel::{Lines, MAX_ENDING, MAX_STEP};

/// Text up to this long is left to the state machine, which reads it faster than a kernel starts.
pub(super) const FEW_BYTES: usize = 8;

/// Text up to this long may well be a single line, and so is tried as plain text.
pub(super) const ONE_LINE: usize = 128;

/// Text up to this long is faster to compress than to decode as lines.
pub(super) const FEW_LINES: usize = 192;

/// The usual stretch that is compressed. It is short, so that one which stops at a fault wastes
/// little. The kernel needs 1 byte more than its blocks of 64.
const STRETCH: usize = 769;

/// Enough to reach what has stopped the loop over lines, and to see that it stops a stretch too.
const SHORT_STRETCH: usize = 193;

/// The most that is compressed at once. The buffer shares the L1 cache with the input and the
/// output.
const MAX_STRETCH: usize = 4097;

#[derive(Clone, Copy)]
pub(super) struct Groups<'f, const SECRET: bool>(pub(super) &'f Format);

impl<const SECRET: bool> Groups<'_, SECRET> {
    /// Decodes from the start of a group, and returns how much it read. It stops when `out` is
    /// full, the text nearly ends, or a byte is near that is neither a symbol nor skipped.
    #[inline(always)]
    pub(super) fn decode(self, text: &[u8], out: &mut Bytes) -> usize {
        let (skips, mut read) = (self.0.alphabet().skips(), 0);
        // A piece of 200 bytes is 1.7× as fast, and a line of MIME 3×, if the kernel need not
        // search for its end.
        if self.may_be_plain(text) {
            match plain::decode_piece::<SECRET>(self.0, text, out) {
                Ok(read) => return read,
                Err(done) => read = done,
            }
        }
        read + out.rest_as_empty(|out| match skips {
            true => self.with_gaps(&text[read..], out),
            false => self.run(&text[read..], out).0,
        })
    }

    /// Whether `piece` is worth trying as plain text.
    #[inline(always)]
    pub(super) fn may_be_plain(self, piece: &[u8]) -> bool {
        !self.0.alphabet().skips() || piece.len() <= ONE_LINE
    }

    /// Decodes the whole groups among the symbols that `text` starts with. Returns how much it
    /// read, and how many of those symbols are left.
    ///
    /// It goes on past padding where the codec does. On joined texts of 50 bytes, leaving that to
    /// the state machine takes 20 times the instructions.
    #[inline(never)]
    fn run(self, text: &[u8], out: &mut Bytes) -> (usize, usize) {
        let (radix, mut rest) = (self.0.radix(), text);
        loop {
            let before = out.len();
            let (symbols, after) = rest.split_at(self.0.kernels.decode_run::<SECRET>(rest, out));
            let pads = padding_between_texts::<SECRET>(self.0, symbols, after);
            if pads == 0 {
                let left = radix.odd_symbols(symbols.len());
                out.truncate(before + radix.bytes_in(symbols.len() - left));
                return (text.len() - after.len() - left, left);
            }
            rest = &after[pads..];
        }
    }

    /// Takes lines, and if those do not reach the end, compressed stretches.
    #[inline(always)]
    fn with_gaps(self, text: &[u8], out: &mut Bytes) -> usize {
        let read = if text.len() > FEW_LINES { self.lines_out_of_line(text, out) } else { 0 };
        if text.len() - read <= FEW_BYTES {
            return read;
        }
        // Lines that have gone well most likely stopped near the end of the text. A short stretch
        // makes `decode_leading` of a mail part 1.4× as fast.
        let stretch = if read > FEW_LINES { SHORT_STRETCH } else { 3 * STRETCH };
        read + self.in_stretches(&text[read..], stretch, out)
    }

    /// Takes compressed stretches and lines in turn, starting with `stretch` bytes.
    #[inline(never)]
    fn in_stretches(self, text: &[u8], mut stretch: usize, out: &mut Bytes) -> usize {
        let mut read = 0;
        loop {
            for _ in 0..stretch.div_ceil(MAX_STRETCH) {
                let part = worth_reading(&text[read..], stretch, out);
                let (in_part, is_last) =
                    (self.compressed(part, out), read + part.len() == text.len());
                read += in_part;
                if is_last || in_part == 0 || in_part + MAX_STEP <= part.len() {
                    return read;
                }
            }
            let in_lines = self.lines_out_of_line(&text[read..], out);
            read += in_lines;
            // A stretch grows while lines keep failing, so that irregular text pays for few tries.
            stretch = if in_lines > MAX_STRETCH {
                STRETCH
            } else {
                stretch.saturating_mul(3).max(STRETCH)
            };
        }
    }

    #[inline(never)]
    fn lines_out_of_line(self, text: &[u8], out: &mut Bytes) -> usize {
        self.lines(text, out)
    }

    /// Decodes lines where they lie, and returns how much it read. A wrong guess at their shape
    /// costs only time, because the kernel checks every symbol and every line ending.
    #[inline(always)]
    pub(super) fn lines(self, text: &[u8], out: &mut Bytes) -> usize {
        let (kernels, indent) = (&self.0.kernels, self.gap(text).len());
        let start = &text[indent..text.len().min(indent + ONE_LINE)];
        let first_line = self.own_width(start).unwrap_or_else(|| kernels.scan::<SECRET>(start));
        // A long first line may be all of the text, so it is decoded in the same pass that finds
        // its end.
        let (in_run, left) = match start.get(first_line) {
            Some(&byte) if self.skips(byte) => (0, first_line),
            _ => out.rest_as_empty(|out| self.run(&text[indent..], out)),
        };
        let (read, rest) = (indent + in_run, &text[indent + in_run..]);
        let ending @ [first_of_ending, ..] = self.gap(&rest[left..]) else { return read };
        // The text may start in the middle of a line. Then only the second line gives the width.
        let second = &rest[left + ending.len()..];
        let width = match second.get(in_run + left) == Some(first_of_ending) {
            true => in_run + left,
            false => self.own_width(second).unwrap_or_else(|| {
                // A width that cannot repeat is not worth the search. The kernel finds such gaps
                // itself.
                let near = worth_reading(second, rest.len() / 2, out);
                let found = (in_run < near.len()).then(|| kernels.scan::<SECRET>(near));
                found.filter(|&width| width < near.len()).unwrap_or(rest.len())
            }),
        };
        if (width | left) % 2 == 1 && !may_split_group(self.0, *first_of_ending) {
            return read;
        }
        read + kernels.decode_lines::<SECRET>(&mut Lines { width, ending, left }, rest, out)
    }

    /// The width that the codec writes, if the first line of `text` seems to end there. A codec is
    /// mostly given its own lines, and this guess makes a certificate of 400 bytes 1.3× as fast as
    /// measuring.
    #[inline(always)]
    pub(super) fn own_width(self, text: &[u8]) -> Option<usize> {
        let width = self.0.settings.wrap.as_ref()?.width.get();
        let &[last, after] = text.get(width - 1..)?.first_chunk()?;
        (self.skips(after) && !self.skips(last)).then_some(width)
    }

    /// Decodes the whole groups of `text` by compressing it first, and returns how much it read.
    #[inline(never)]
    fn compressed(self, text: &[u8], out: &mut Bytes) -> usize {
        let decode = |kept: &[u8]| (kept.len(), self.run(kept, out).0);
        let counts = self.with_compressed::<{ MAX_STRETCH + MAX_STEP }, _>(text, decode);
        // Reading stops at the first kept byte that is not done.
        counts.map_or(0, |(kept, done)| self.place_of(done, kept, text))
    }

    /// Where in `text` byte `at` of the `kept` ones is, or else its end. It counts from the nearer
    /// end.
    #[inline]
    fn place_of(self, at: usize, kept: usize, text: &[u8]) -> usize {
        let mut places = (0..text.len()).filter(|&at| !self.skips(text[at]));
        let place = match kept - at {
            0 => None,
            _ if kept == text.len() => Some(at),
            left if left <= at => places.nth_back(left - 1),
            _ => places.nth(at),
        };
        place.unwrap_or(text.len())
    }

    /// Gives `read` the bytes of `text` that are not skipped. They are put in a buffer of `LEN`
    /// bytes, which must be at least [`MAX_STEP`] longer than `text`.
    ///
    /// It declines text with a gap within a hex byte, where the state machine has to judge that
    /// gap.
    #[inline(always)]
    pub(super) fn with_compressed<const LEN: usize, T>(
        self,
        text: &[u8],
        read: impl FnOnce(&[u8]) -> T,
    ) -> Option<T> {
        /// The decoder's loads from it are then each within one cache line, wherever the stack is.
        #[repr(align(64))]
        struct Aligned<T>(T);

        let Aligned(buffer) = &mut Aligned([Slot::uninit(); LEN]);
        let (kept, splits_a_pair) = Bytes::fill(
            buffer,
            #[inline(always)]
            |buffer| self.0.kernels.compress::<SECRET>(text, buffer),
        );
        let used = kept.len() + MAX_STEP;
        let result = if splits_a_pair && keeps_hex_pairs(self.0) { None } else { Some(read(kept)) };
        if SECRET {
            wipe(&mut buffer[..used]);
        }
        result
    }

    /// The skipped bytes that `text` starts with, up to the longest line ending.
    #[inline]
    pub(super) fn gap(self, text: &[u8]) -> &[u8] {
        let mut len = 0;
        while len < text.len() && self.skips(text[len]) && len < MAX_ENDING {
            len += 1;
        }
        &text[..len]
    }

    /// The number of skipped bytes that `text` starts with, however many. A stretch holds nothing
    /// else if compressing it keeps nothing.
    #[cold]
    pub(super) fn long_gap(self, text: &[u8]) -> usize {
        let is_gap = |stretch: &&[u8]| {
            self.with_compressed::<{ STRETCH + MAX_STEP }, _>(stretch, <[u8]>::is_empty)
                == Some(true)
        };
        let whole: usize = text.chunks(STRETCH).take_while(is_gap).map(<[u8]>::len).sum();
        whole + text[whole..].iter().take_while(|&&byte| self.skips(byte)).count()
    }

    #[inline]
    pub(super) fn skips(self, byte: u8) -> bool {
        self.0.alphabet().is_skipped::<SECRET>(byte)
    }
}

/// The front of `text`: at most `most` bytes or one buffer, and not much more than `out` has room
/// for.
#[inline]
fn worth_reading<'t>(text: &'t [u8], most: usize, out: &Bytes) -> &'t [u8] {
    &text[..text.len().min(most).min(MAX_STRETCH).min(out.room().saturating_mul(4).max(ONE_LINE))]
}
