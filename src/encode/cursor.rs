//! Writes what goes around the symbols: the prefix, separators and the final ending.
//!
//! A separator is written only when a symbol is about to follow it, so that a stream need not know
//! whether more is coming.

use super::{pads, prefix, unbroken_len};
use crate::buffer::{Ascii, Separator, Slot, Text, wipe};
use crate::format::{Format, Wrap};
use crate::kernel::Lines;

/// The bytes that go through the stage at once. They are whole groups in every radix.
const STAGED: usize = 240;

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
    #[inline(always)]
    pub(super) fn write<const SECRET: bool>(
        &mut self,
        format: &Format,
        bytes: &[u8],
        out: &mut Text,
    ) {
        if bytes.is_empty() {
            return;
        }
        self.start(format, out);
        if let Some(wrap) = &format.settings.wrap {
            let len = unbroken_len(format, bytes.len());
            if len > wrap.width.get() - self.column {
                return out.within(usize::MAX, |out| {
                    self.write_lines::<SECRET>(format, wrap, bytes, out)
                });
            }
            self.column += len;
        }
        format.kernels.encode::<SECRET>(bytes, pads(format), out);
    }

    /// Ends the text, and starts another.
    #[inline]
    pub(super) fn finish(&mut self, format: &Format, out: &mut Text) {
        if prefix(format).len() > 0 {
            self.start(format, out);
        }
        if let (true, Some(ending)) = (self.started, format.settings.final_ending) {
            out.push(ending.as_ascii());
        }
        *self = Self::START;
    }

    /// How many of `symbols` fit in `room`, with what they bring.
    #[inline]
    pub(super) fn symbols_within(&self, format: &Format, symbols: usize, room: usize) -> usize {
        let room = room.saturating_sub(if self.started { 0 } else { prefix(format).len() });
        let Some(wrap) = &format.settings.wrap else { return symbols.min(room) };
        let (width, separator) = (wrap.width.get(), wrap.separator.len());
        let this_line = width - self.column;
        // This spares most pushes a division.
        if symbols <= this_line
            || room <= this_line
            || symbols.saturating_mul(1 + separator) <= room
        {
            return symbols.min(room);
        }
        let (later, stride) = (room - this_line, width.saturating_add(separator));
        symbols.min(this_line + later / stride * width + (later % stride).saturating_sub(separator))
    }

    #[inline(always)]
    fn start(&mut self, format: &Format, out: &mut Text) {
        if !self.started && prefix(format).len() > 0 {
            out.push(prefix(format));
        }
        self.started = true;
    }

    /// The kernel writes most of the lines, and what it leaves is encoded a line at a time or
    /// copied from a stage.
    #[inline(never)]
    fn write_lines<const SECRET: bool>(
        &mut self,
        format: &Format,
        wrap: &Wrap,
        bytes: &[u8],
        out: &mut Text,
    ) {
        let width = wrap.width.get();
        let mut lines = Lines { width, ending: &wrap.separator, left: width - self.column };
        let read = format.kernels.encode_lines(&mut lines, bytes, out);

        let (radix, mut left, mut rest) = (format.radix(), lines.left, &bytes[read..]);
        // Pieces of whole groups need no stage, and repay a call unless lines are narrow.
        while unbroken_len(format, rest.len()) > left
            && radix.odd_symbols(left | width) == 0
            && width > 2 * Separator::MAX
        {
            let line;
            (line, rest) = rest.split_at(radix.bytes_in(left));
            format.kernels.encode::<SECRET>(line, false, out);
            out.push(wrap.separator.as_ascii());
            left = width;
        }
        if let Some(left) = left.checked_sub(unbroken_len(format, rest.len())) {
            self.column = width - left;
            return format.kernels.encode::<SECRET>(rest, pads(format), out);
        }

        let mut stage = [Slot::uninit(); 2 * STAGED];
        for bytes in rest.chunks(STAGED) {
            let mut text = Ascii::written(&mut stage, |stage| {
                format.kernels.encode::<SECRET>(bytes, pads(format), stage);
            });
            let used = text.len();
            while text.len() > left {
                let line;
                (line, text) = text.split_at(left);
                out.push(line);
                out.push(wrap.separator.as_ascii());
                left = width;
                if width <= Separator::MAX {
                    text = out.push_narrow_lines(text, width, &wrap.separator);
                }
            }
            out.push(text);
            left -= text.len();
            if SECRET {
                wipe(&mut stage[..used]);
            }
        }
        self.column = width - left;
    }
}
