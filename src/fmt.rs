//! Text that is encoded as it is formatted.

#![forbid(unsafe_code)]

use core::fmt::{self, Alignment, Write};

use crate::buffer::{Slot, Text};
use crate::encode;
use crate::format::Format;

const CHUNK: usize = 1024;

pub(crate) struct Encoded<'a, T> {
    pub(crate) format: &'a Format,
    pub(crate) input: T,
}

impl<T: AsRef<[u8]>> fmt::Display for Encoded<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_aligned(self.format, self.input.as_ref(), f)
    }
}

impl<T: AsRef<[u8]>> fmt::Debug for Encoded<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Does what `Formatter::pad` does, for text that never exists in one piece.
fn write_aligned(format: &Format, bytes: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut chunk = [Slot::uninit(); CHUNK];
    let mut out = Text::new(&mut chunk);
    if encode::all(format, bytes, &mut out).is_ok() {
        return f.pad(out.into_str());
    }

    let len = encode::len(format, bytes.len()).unwrap_or(usize::MAX);
    let mut unwritten = f.precision().map_or(len, |precision| precision.min(len));
    let fills = f.width().map_or(0, |width| width.saturating_sub(unwritten));
    let before = match f.align() {
        None | Some(Alignment::Left) => 0,
        Some(Alignment::Center) => fills / 2,
        Some(Alignment::Right) => fills,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;

    let (mut stream, mut rest) = (encode::Stream::START, bytes);
    while unwritten > 0 {
        let mut out = Text::new(&mut chunk[..unwritten.min(CHUNK)]);
        rest = &rest[stream.push(format, rest, &mut out)..];
        if rest.is_empty() && stream.finish(format, &mut out) {
            unwritten = out.len();
        }
        unwritten -= out.len();
        f.write_str(out.into_str())?;
    }
    (before..fills).try_for_each(|_| f.write_char(fill))
}
