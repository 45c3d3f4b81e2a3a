//! Breaks text into lines as it is written.
//!
//! An ending is written only when a symbol is about to follow it, so that a stream need not know
//! whether more is coming.

use super::filler;
use crate::buffer::Text;
use crate::format::{Format, Wrap};
use crate::kernel::Lines;

/// Lines that split groups are broken after encoding, this many groups at a time, so that they
/// are moved while still in the first-level cache.
const GROUPS_PER_PASS: usize = 1024;

/// The length of `unbroken` characters with their endings.
#[inline]
pub(super) const fn len(format: &Format, unbroken: usize) -> Option<usize> {
    if unbroken == 0 {
        return Some(0);
    }
    let mut endings = 0;
    if let Some(wrap) = format.options.wrap {
        endings = ((unbroken - 1) / wrap.width).saturating_mul(wrap.ending.as_bytes().len());
    }
    if let Some(ending) = format.options.final_ending {
        endings = endings.saturating_add(ending.as_bytes().len());
    }
    unbroken.checked_add(endings)
}

/// Where in its line a text has got to.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// The characters on this line, up to the width. Without wrapping it stays 0.
    column: usize,
    started: bool,
}

impl Cursor {
    pub(super) const START: Self = Self { column: 0, started: false };

    /// Appends the text for `bytes`, which are whole groups unless they are the last.
    #[inline]
    pub(super) fn write(&mut self, format: &Format, bytes: &[u8], out: &mut Text) {
        self.started |= !bytes.is_empty();
        let Some(wrap) = format.options.wrap else {
            return format.kernels.encode(bytes, filler(format), out);
        };
        let lines = Lines::new(wrap.width, wrap.ending.as_bytes());
        if lines.suit(format.radix()) {
            self.write_in_place(format, wrap, &lines, bytes, out);
        } else {
            for pass in bytes.chunks(GROUPS_PER_PASS * format.radix().group_bytes()) {
                self.write_then_break(format, wrap, pass, out);
            }
        }
    }

    /// Ends the text, and starts another.
    pub(super) fn finish(&mut self, format: &Format, out: &mut Text) {
        if let (true, Some(ending)) = (self.started, format.options.final_ending) {
            out.push(ending.as_bytes());
        }
        *self = Self::START;
    }

    /// How many more symbols fit in `room`, with the endings that they bring.
    #[inline]
    pub(super) fn symbols_within(&self, format: &Format, room: usize) -> usize {
        let Some(Wrap { width, ending }) = format.options.wrap else { return room };
        let (this_line, ending) = (width - self.column, ending.as_bytes().len());
        let Some(later) = room.checked_sub(this_line) else { return room };
        let stride = width.saturating_add(ending);
        this_line + later / stride * width + (later % stride).saturating_sub(ending)
    }

    #[inline(always)]
    fn write_in_place(
        &mut self,
        format: &Format,
        wrap: Wrap,
        lines: &Lines,
        bytes: &[u8],
        out: &mut Text,
    ) {
        let radix = format.radix();
        let (mut rest, line_bytes) = (bytes, radix.bytes_in(wrap.width));
        while let [all_but_last @ .., _] = rest {
            if self.column == wrap.width {
                out.push(wrap.ending.as_bytes());
                self.column = 0;
            }
            if self.column == 0 && rest.len() > line_bytes {
                rest = &rest[format.kernels.encode_lines(lines, all_but_last, out) * line_bytes..];
            }
            let part;
            (part, rest) = rest.split_at(rest.len().min(radix.bytes_in(wrap.width - self.column)));
            let start = out.len();
            format.kernels.encode(part, filler(format), out);
            self.column += out.len() - start;
        }
    }

    #[inline(never)]
    fn write_then_break(&mut self, format: &Format, wrap: Wrap, bytes: &[u8], out: &mut Text) {
        let (start, this_line) = (out.len(), wrap.width - self.column);
        format.kernels.encode(bytes, filler(format), out);
        let written = out.len() - start;
        if written <= this_line {
            self.column += written;
        } else {
            out.insert_endings(start + this_line, wrap.width, wrap.ending.as_bytes());
            self.column = (written - this_line - 1) % wrap.width + 1;
        }
    }
}
