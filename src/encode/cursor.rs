//! Writes what goes around the symbols: the prefix, separators and the final ending.
//!
//! A separator is written only when a symbol is about to follow it, so that a stream need not know
//! whether more is coming.

use core::mem::replace;

use super::layout::{pads, prefix};
use crate::buffer::Text;
use crate::format::{Format, Wrap};
use crate::kernel::Lines;

/// Where in its line a text has got to.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// The characters on this line, up to the width. Without wrapping it stays 0.
    column: usize,
    started: bool,
}

impl Cursor {
    pub(super) const START: Self = Self { column: 0, started: false };

    /// Appends the text for `bytes`. Unless they are the last, they are whole groups and need no
    /// `pads`.
    #[inline(always)]
    pub(super) fn write<const SECRET: bool>(
        &mut self,
        format: &Format,
        bytes: &[u8],
        pads: bool,
        out: &mut Text,
    ) {
        if bytes.is_empty() {
            return;
        }
        self.start(format, out);
        match &format.settings.wrap {
            Some(wrap) => out.apart(|out| self.write_lines::<SECRET>(format, wrap, bytes, out)),
            None => format.kernels.encode::<SECRET>(bytes, pads, out),
        }
    }

    /// Appends the text for the last `bytes`, ends it, and starts another.
    #[inline]
    pub(super) fn finish<const SECRET: bool>(
        &mut self,
        format: &Format,
        bytes: &[u8],
        out: &mut Text,
    ) {
        self.write::<SECRET>(format, bytes, pads(format), out);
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

    #[inline]
    fn start(&mut self, format: &Format, out: &mut Text) {
        if !replace(&mut self.started, true) && prefix(format).len() > 0 {
            out.push(prefix(format));
        }
    }

    /// The kernel writes most lines. What it leaves is written unbroken, and then opened up.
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
        let (read, before) = (format.kernels.encode_lines(&mut lines, bytes, out), out.len());
        format.kernels.encode::<SECRET>(&bytes[read..], pads(format), out);
        let (mut unplaced, mut left, mut breaks) = (out.len() - before, lines.left, 0);
        while unplaced > left {
            (unplaced, left, breaks) = (unplaced - left, width, breaks + 1);
        }
        out.separate_lines(breaks, [width, unplaced], wrap.separator.as_ascii());
        self.column = width - (left - unplaced);
    }
}
