//! Writes what goes around the symbols: the prefix, separators and the final ending.
//!
//! A separator is written only when a symbol is about to follow it, so that a stream need not know
//! whether more is coming.

use super::layout::{pads, prefix};
use crate::buffer::Text;
use crate::compat::cold_path;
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
        if !bytes.is_empty() {
            self.start(format, out);
        }
        match &format.settings.wrap {
            Some(wrap) => self.write_lines::<SECRET>(format, wrap, (bytes, pads), out),
            None => format.kernels.encode::<SECRET>(bytes, pads, out),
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

    #[inline(always)]
    fn start(&mut self, format: &Format, out: &mut Text) {
        if !self.started && prefix(format).len() > 0 {
            out.push(prefix(format));
        }
        self.started = true;
    }

    #[inline(always)]
    fn write_lines<const SECRET: bool>(
        &mut self,
        format: &Format,
        wrap: &Wrap,
        (bytes, pads): (&[u8], bool),
        out: &mut Text,
    ) {
        let (radix, width) = (format.radix(), wrap.width.get());
        let mut lines = Lines { width, ending: &wrap.separator, left: width - self.column };
        format.kernels.encode_lines::<SECRET>(&mut lines, bytes, out);
        let mut missing =
            if pads { radix.odd_symbols(radix.symbols_for(bytes.len()).wrapping_neg()) } else { 0 };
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
