//! What the public calls cannot show: that the fast ways are taken, and the limit of an offset.

use std::string::String;
use std::vec::Vec;

use super::chunk::Chunk;
use super::decode::Decoding;
use super::driver::Direction;
use super::encode::Encoding;
use super::{ByteColumn, ColumnErrorKind};
use crate::kernel::Backend;
use crate::kernel::rows::{Notes, Rows};
use crate::presets::*;

const IGNORE: Option<fn(usize, crate::DecodeError)> = Some(|_, _| {});

#[test]
fn ordinary_rows_go_in_blocks() {
    fn in_blocks<D: Direction>(direction: &D, column: ByteColumn, mut out: D::Out) -> usize {
        let (chunk, notes) = (Chunk::at(&column, 0).unwrap().unwrap(), &mut Notes::new());
        let source = chunk.read(notes);
        direction.in_blocks(Rows { source, notes, range: 0..48, width: None, start: 0 }, &mut out)
    }
    let presets =
        [BASE64, BASE64_URL_NO_PAD, BASE64_ANY, BASE64_MIME, BASE32, BASE32_CROCKFORD, HEX, HEX_0X];
    for codec in Backend::available().skip(1).flat_map(|it| presets.map(|one| one.with_backend(it)))
    {
        let (bytes, mut text, mut ends) = ([0xA7; 3000], String::new(), Vec::<i32>::new());
        // Rows of 3 to 57 bytes, of which the fifth is null.
        let offsets: Vec<i32> = (2..58).map(|len| len * (len + 1) / 2).collect();
        let bitmap = [0xEF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF];
        let column = ByteColumn::from_offsets(&bytes, &offsets).with_validity(&bitmap, 0);
        let encoding = Encoding::new(codec.format(), column, 9000);
        assert_eq!(in_blocks(&encoding, column, String::with_capacity(9000)), 48, "{codec:?}");

        codec.encode_column(column, &mut text, &mut ends).unwrap();
        let column = ByteColumn::from_offsets(text.as_bytes(), &ends).with_validity(&bitmap, 0);
        let decoding = Decoding { format: codec.format(), column, max_len: 9000, on_error: IGNORE };
        assert_eq!(in_blocks(&decoding, column, Vec::with_capacity(9000)), 48, "{codec:?}");
    }
}

#[test]
fn the_output_may_be_exactly_as_long_as_offsets_count() {
    let (format, column) = (HEX.format(), ByteColumn::from_fixed(b"abcd", 4, 1));
    for (more, expected) in [(0, Err(ColumnErrorKind::TooLarge)), (1, Ok(()))] {
        let encoded = Encoding::new(format, column, 7 + more).alone(0, b"abcd", &mut String::new());
        assert_eq!(encoded.map_err(|error| error.kind()), expected);
        let mut decoding = Decoding { format, column, max_len: 1 + more, on_error: IGNORE };
        let decoded = decoding.alone(0, b"abcd", &mut Vec::new());
        assert_eq!(decoded.map_err(|error| error.kind()), expected);
    }
}
