//! Text that is encoded as it is formatted.

use core::fmt::{self, Alignment, Write};

use crate::buffer::{Slot, Text};
use crate::codec::Codec;
use crate::encode;
use crate::format::Format;

const CHUNK: usize = 4096;

/// # Formatting
impl Codec {
    /// Formats as the text for `input`, without allocating. A width, fill and precision apply as
    /// they do to a `str`.
    ///
    /// ```
    /// let etag = format!("\"{}\"", basewide::BASE64_URL_NO_PAD.display([0xFB, 0xFF]));
    /// assert_eq!(etag, "\"-_8\"");
    /// ```
    #[inline]
    pub fn display(&self, input: impl AsRef<[u8]>) -> impl fmt::Display + fmt::Debug {
        Displayed { format: self.format(), input }
    }
}

struct Displayed<'a, T> {
    format: &'a Format,
    input: T,
}

impl<T: AsRef<[u8]>> fmt::Display for Displayed<'_, T> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bytes, mut chunk) = (self.input.as_ref(), [Slot::uninit(); CHUNK]);
        match Text::fill_str(&mut chunk, encode::text_of::<false>(self.format, bytes)) {
            (text, Ok(())) if f.width().is_none() && f.precision().is_none() => f.write_str(text),
            _ => write_aligned(self.format, bytes, f, &mut chunk),
        }
    }
}

impl<T: AsRef<[u8]>> fmt::Debug for Displayed<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Does what `Formatter::pad` does, for text that never exists in one piece.
#[inline(never)]
fn write_aligned(
    format: &Format,
    bytes: &[u8],
    f: &mut fmt::Formatter<'_>,
    chunk: &mut [Slot; CHUNK],
) -> fmt::Result {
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
        let (text, _) = Text::fill_str(&mut chunk[..unwritten.min(CHUNK)], |out| {
            rest = &rest[stream.push::<false>(format, rest, out)..];
            rest.is_empty() && stream.finish(format, out)
        });
        unwritten -= text.len();
        f.write_str(text)?;
    }
    (before..fills).try_for_each(|_| f.write_char(fill))
}
