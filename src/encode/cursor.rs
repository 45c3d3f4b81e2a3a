//! Writes what goes around the symbols: the prefix, separators and the final ending.
//!
//! A separator is written only when a symbol is about to follow it, so that a stream need not know
//! whether more is coming.

use super::layout::{pads, prefix};
use crate::buffer::Text;
use crate::compat::cold_path;
use crate::format::{Format, Wrap};
use crate::kernel::Lines;

/// Appends the symbols and the padding for the last `bytes` of a text without lines.
#[inline(always)]
pub(super) fn unbroken<const SECRET: bool>(format: &Format, bytes: &[u8], out: &mut Text) {
    if !format.kernels.encode_inlined(bytes, out) {
        format.kernels.encode::<SECRET>(bytes, pads(format), out);
    }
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

    /// Appends the text for `bytes`, which are whole groups, and at least one.
    #[inline(always)]
    pub(super) fn write(&mut self, format: &Format, bytes: &[u8], out: &mut Text) {
        self.start(format, out);
        match &format.settings.wrap {
            Some(wrap) => out.rest_as_empty(|out| self.write_lines_apart(format, wrap, bytes, out)),
            None => format.kernels.encode::<false>(bytes, false, out),
        }
    }

    /// Appends the text for the last `bytes`, ends it, and starts another.
    #[inline(always)]
    pub(super) fn finish<const SECRET: bool>(
        &mut self,
        format: &Format,
        bytes: &[u8],
        out: &mut Text,
    ) {
        if !bytes.is_empty() || prefix(format).len() > 0 {
            self.start(format, out);
            match &format.settings.wrap {
                Some(wrap) => self.write_lines::<SECRET>(format, wrap, bytes, out),
                None => unbroken::<SECRET>(format, bytes, out),
            }
        }
        if let (true, Some(ending)) = (self.started, format.settings.final_ending) {
            out.push(ending.as_ascii());
        }
        *self = Self::START;
    }

    /// How many of `symbols` fit in `room`, together with the prefix and separators that they need.
    #[inline]
    pub(super) fn symbols_within(&self, format: &Format, symbols: usize, room: usize) -> usize {
        let room = if self.started { room } else { room.saturating_sub(prefix(format).len()) };
        let Some(wrap) = &format.settings.wrap else { return symbols.min(room) };
        let (width, separator) = (wrap.width.get(), wrap.separator.len());
        let this_line = width - self.column;
        // Most pushes fit, and need no division.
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
        if !self.started {
            self.started = true;
            out.push(prefix(format));
        }
    }

    /// Kept out of line, where its set-up does not slow each small piece of an unwrapped stream.
    #[inline(never)]
    fn write_lines_apart(&mut self, format: &Format, wrap: &Wrap, bytes: &[u8], out: &mut Text) {
        self.write_lines::<false>(format, wrap, bytes, out);
    }

    #[inline(always)]
    fn write_lines<const SECRET: bool>(
        &mut self,
        format: &Format,
        wrap: &Wrap,
        bytes: &[u8],
        out: &mut Text,
    ) {
        let (radix, width) = (format.radix(), wrap.width.get());
        let mut lines = Lines { width, ending: &wrap.separator, left: width - self.column };
        let mut missing =
            if pads(format) { radix.missing_symbols(radix.symbols_for(bytes.len())) } else { 0 };
        format.kernels.encode_lines::<SECRET>(&mut lines, bytes, out);
        while missing > 0 {
            if lines.left == 0 {
                cold_path();
                out.push(wrap.separator.as_ascii());
                lines.left = width;
            }
            out.push_byte(format.alphabet().pad());
            (missing, lines.left) = (missing - 1, lines.left - 1);
        }
        self.column = width - lines.left;
    }
}
