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

#[test]
fn ordinary_rows_go_in_blocks() {
    fn in_blocks<D: Direction>(direction: &D, column: ByteColumn, mut out: D::Out) -> usize {
        let (chunk, notes) = (Chunk::at(&column, 0).unwrap().unwrap(), &mut Notes::new());
        let source = chunk.read(notes);
        direction.in_blocks(Rows { source, notes, range: 0..48, width: None, start: 0 }, &mut out)
    }
    let presets =
        [BASE64, BASE64_URL_NO_PAD, BASE64_ANY, BASE64_MIME, BASE32, BASE32_CROCKFORD, HEX, HEX_0X];
    for (preset, backend) in presets
        .into_iter()
        .flat_map(|preset| Backend::available().skip(1).map(move |it| (preset, it)))
    {
        let codec = preset.with_backend(backend);
        let (bytes, mut text, mut ends) = ([0xA7; 3000], String::new(), Vec::<i32>::new());
        // Rows of 3 to 57 bytes, of which the fifth is null.
        let offsets: Vec<i32> = (2..58).map(|len| len * (len + 1) / 2).collect();
        let bitmap = [0xEF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF];
        let column = ByteColumn::from_offsets(&bytes, &offsets).with_validity(&bitmap, 0);
        let encoding = Encoding::new(codec.format(), column);
        assert_eq!(in_blocks(&encoding, column, String::with_capacity(9000)), 48, "{codec:?}");

        codec.encode_column(column, &mut text, &mut ends).unwrap();
        let column = ByteColumn::from_offsets(text.as_bytes(), &ends).with_validity(&bitmap, 0);
        let decoding = Decoding::new(codec.format(), column, Some(|_, _| {}));
        assert_eq!(in_blocks(&decoding, column, Vec::with_capacity(9000)), 48, "{codec:?}");
    }
}

#[test]
fn the_output_may_be_exactly_as_long_as_offsets_count() {
    let column = ByteColumn::from_fixed(b"abcd", 4, 1);
    for (max_len, expected) in [(0, Err(ColumnErrorKind::TooLarge)), (1, Ok(()))] {
        let mut encoding = Encoding::new(HEX.format(), column);
        let encoded = encoding.alone(0, b"abcd", &mut String::new(), 7 + max_len);
        let mut decoding = Decoding::new(HEX.format(), column, Some(|_, _| {}));
        let decoded = decoding.alone(0, b"abcd", &mut Vec::new(), 1 + max_len);
        assert_eq!(
            [encoded, decoded].map(|result| result.map_err(|error| error.kind())),
            [expected; 2]
        );
    }
}
