//! A case for each way through a column.

use std::cell::RefCell;

use basewide::presets::*;
use basewide::{ByteColumn, Codec};

use crate::{Call, noise};

const ROWS: usize = 1024;

thread_local! {
    /// They are reused, so that the counted call allocates nothing.
    static OUTPUTS: RefCell<(String, Vec<u8>, Vec<i32>)> = RefCell::default();
}

fn encode(codec: &Codec, column: ByteColumn) -> usize {
    OUTPUTS.with_borrow_mut(|(text, _, offsets)| {
        text.clear();
        offsets.clear();
        codec.encode_column(column, text, offsets).unwrap();
        text.len()
    })
}

fn decode(codec: &Codec, column: ByteColumn) -> usize {
    OUTPUTS.with_borrow_mut(|(_, bytes, offsets)| {
        bytes.clear();
        offsets.clear();
        codec.decode_column_or_empty(column, bytes, offsets, |_, _| {}).unwrap();
        bytes.len()
    })
}

fn fixed(values: &[u8]) -> ByteColumn<'_> {
    ByteColumn::from_fixed(values, values.len() / ROWS, ROWS)
}

/// Rows of 32 bytes.
fn over_offsets(values: &[u8]) -> ByteColumn<'_> {
    static OFFSETS: [i32; ROWS + 1] = {
        let (mut offsets, mut at) = ([0; ROWS + 1], 0);
        while at <= ROWS {
            offsets[at] = 32 * at as i32;
            at += 1;
        }
        offsets
    };
    ByteColumn::from_offsets(values, &OFFSETS)
}

/// Each has its name, its call, its codec, its input and what the call returns.
pub fn all() -> Vec<(&'static str, Call, Codec, Vec<u8>, usize)> {
    let text = |codec: Codec, len| {
        noise(len * ROWS)
            .chunks(len)
            .flat_map(|row| codec.encode(row).into_bytes())
            .collect::<Vec<_>>()
    };
    let encode_fixed: Call = |codec, values, _| encode(codec, fixed(values));
    let decode_fixed: Call = |codec, values, _| decode(codec, fixed(values));
    let encode_offsets: Call = |codec, values, _| encode(codec, over_offsets(values));
    let decode_offsets: Call = |codec, values, _| decode(codec, over_offsets(values));
    let decode_views: Call = |codec, views, _| decode(codec, ByteColumn::from_views(views, &[]));
    let encode_new: Call = |codec, values, _| {
        let mut text = String::new();
        codec.encode_column::<i32>(over_offsets(values), &mut text, &mut Vec::new()).unwrap();
        text.len()
    };
    let encode_new_views: Call = |codec, views, _| {
        // The time must not depend on buffers that no row is in.
        static BUFFERS: [&[u8]; 100_000] = [&[]; 100_000];
        let (column, mut text) = (ByteColumn::from_views(views, &BUFFERS), String::new());
        codec.encode_column::<i32>(column, &mut text, &mut Vec::new()).unwrap();
        text.len()
    };
    let refuse_new: Call = |codec, values, _| {
        let (column, mut bad) = (over_offsets(values), 0);
        let count = |_, _| bad += 1;
        codec
            .decode_column_or_empty::<i32>(column, &mut Vec::new(), &mut Vec::new(), count)
            .unwrap();
        bad
    };
    let views = [&12_u32.to_ne_bytes()[..], b"aGVsbG8gdGg="].concat().repeat(ROWS);
    let mut damaged = text(BASE64, 23);
    damaged[100] = b'*';
    vec![
        ("a column, encoded", encode_offsets, BASE64, noise(32 * ROWS), 44 * ROWS),
        ("a column, decoded", decode_offsets, BASE64, text(BASE64, 23), 23 * ROWS),
        ("a column with a bad row", decode_offsets, BASE64, damaged, 23 * (ROWS - 1)),
        ("a column of hex, encoded", encode_offsets, HEX, noise(32 * ROWS), 64 * ROWS),
        ("a column of hex, decoded", decode_offsets, HEX, text(HEX, 16), 16 * ROWS),
        ("a column of ids, encoded", encode_fixed, BASE64, noise(16 * ROWS), 24 * ROWS),
        ("a column of ids, decoded", decode_fixed, BASE64, text(BASE64, 16), 16 * ROWS),
        ("a new column, encoded", encode_new, BASE64, noise(32 * ROWS), 44 * ROWS),
        ("a new column of hex, encoded", encode_new, HEX, noise(32 * ROWS), 64 * ROWS),
        ("a new column of views, encoded", encode_new_views, BASE64, views.clone(), 16 * ROWS),
        ("a new column with no valid row", refuse_new, BASE64, b"aGVsbG*h".repeat(4 * ROWS), ROWS),
        ("a column of views, decoded", decode_views, BASE64, views, 8 * ROWS),
        (
            "a column of lines, decoded",
            decode_fixed,
            BASE64_MIME,
            text(BASE64_MIME, 100),
            100 * ROWS,
        ),
    ]
}
