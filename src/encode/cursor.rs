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
    pub(super) fn write(&mut self, format: &Format, bytes: &[u8], out: &mut Text) {
        // Generic, so that it is compiled only for a program that has a stream.
        #[inline(never)]
        fn apart<const SECRET: bool>(
            cursor: &mut Cursor,
            format: &Format,
            bytes: &[u8],
            out: &mut Text,
        ) {
            cursor.write_inline::<SECRET>(format, bytes, out);
        }
        match format.settings.wrap {
            Some(_) => out.within(usize::MAX, |out| apart::<false>(self, format, bytes, out)),
            None => self.write_inline::<false>(format, bytes, out),
        }
    }

    /// [`write`](Self::write), with the code for lines in place.
    #[inline(always)]
    pub(super) fn write_inline<const SECRET: bool>(
        &mut self,
        format: &Format,
        bytes: &[u8],
        out: &mut Text,
    ) {
        if bytes.is_empty() {
            return;
        }
        self.start(format, out);
        let (last, after_break) = match &format.settings.wrap {
            Some(wrap) => self.write_lines::<SECRET>(format, wrap, bytes, out),
            None => (bytes, 0),
        };
        format.kernels.encode::<SECRET>(last, pads(format), out);
        if let (Some(wrap), 1..) = (&format.settings.wrap, after_break) {
            out.insert(wrap.separator.as_ascii(), after_break);
        }
    }

    /// Ends the text, and starts another.
    #[inline(always)]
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

    /// Counts all of `bytes` as written. The kernel writes most lines, and what it leaves is copied
    /// from a stage, unless that has one break at most. This returns those bytes, and how much of
    /// their text follows the break.
    #[inline(always)]
    fn write_lines<'b, const SECRET: bool>(
        &mut self,
        format: &Format,
        wrap: &Wrap,
        mut bytes: &'b [u8],
        out: &mut Text,
    ) -> (&'b [u8], usize) {
        let width = wrap.width.get();
        let mut lines = Lines { width, ending: &wrap.separator, left: width - self.column };
        if unbroken_len(format, bytes.len()) > lines.left {
            bytes = &bytes[format.kernels.encode_lines(&mut lines, bytes, out)..];
        }
        let (left, len) = (lines.left, unbroken_len(format, bytes.len()));
        let after_break = len.saturating_sub(left);
        if after_break > width {
            let left = out
                .within(usize::MAX, |out| through_stage::<SECRET>(format, wrap, left, bytes, out));
            self.column = width - left;
            return (&[], 0);
        }
        self.column = if after_break > 0 { after_break } else { width - left + len };
        (bytes, after_break)
    }
}

/// Appends the text for `bytes`, where a line has room for `left` more, and returns the same after.
#[inline(never)]
fn through_stage<const SECRET: bool>(
    format: &Format,
    wrap: &Wrap,
    mut left: usize,
    bytes: &[u8],
    out: &mut Text,
) -> usize {
    let (width, mut stage) = (wrap.width.get(), [Slot::uninit(); 2 * STAGED]);
    for bytes in bytes.chunks(STAGED) {
        let mut text = Ascii::written(
            &mut stage,
            #[inline(always)]
            |stage| format.kernels.encode::<SECRET>(bytes, pads(format), stage),
        );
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
    left
}
