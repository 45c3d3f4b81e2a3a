//! Encodes in `const` code, where no kernel can run.
//!
//! The compiler allows a constant two million calls and turns of a loop, so the loop makes no call
//! for a symbol.

use super::layout::{len, prefix, unbroken_len};
use crate::buffer::Ascii;
use crate::format::Format;

#[track_caller]
pub(crate) const fn literal<const N: usize>(format: &Format, bytes: &[u8]) -> [u8; N] {
    assert!(
        matches!(len(format, bytes.len()), Some(len) if len == N),
        "the array's length must be the text's, which encoded_len gives"
    );
    let (symbols, pad) = (format.alphabet().symbols(), format.alphabet().pad());
    let (bits, end, unbroken) =
        (format.radix().bits(), bytes.len(), unbroken_len(format, bytes.len()));
    let (width, separator) = match &format.settings.wrap {
        Some(wrap) => (wrap.width.get(), wrap.separator.as_ascii()),
        None => (usize::MAX, Ascii::new(b"")),
    };

    let mut text = [0; N];
    let (mut written, mut at) = (put(&mut text, 0, prefix(format)), 0);
    while at < unbroken {
        if at > 0 && at % width == 0 {
            written = put(&mut text, written, separator);
        }
        let (byte, offset) = (at / 8 * bits + at % 8 * bits / 8, at % 8 * bits % 8);
        text[written] = if byte < end {
            let next = if byte + 1 < end { bytes[byte + 1] } else { 0 };
            symbols[(((bytes[byte] as u16) << 8 | next as u16) << offset >> (16 - bits)) as usize]
        } else {
            pad
        };
        (written, at) = (written + 1, at + 1);
    }
    if let (1.., Some(ending)) = (written, format.settings.final_ending) {
        put(&mut text, written, ending.as_ascii());
    }
    text
}

/// Writes `ascii` from `at` on, and returns where it ends.
#[inline]
const fn put(text: &mut [u8], mut at: usize, ascii: Ascii) -> usize {
    let mut rest = ascii.as_bytes();
    while let [byte, after @ ..] = rest {
        text[at] = *byte;
        (at, rest) = (at + 1, after);
    }
    at
}
