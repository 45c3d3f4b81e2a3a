//! What the column calls allocate.

use basewide::ColumnErrorKind::TooLarge;
use basewide::presets::*;
use basewide::{ByteColumn, ColumnError};

use crate::allocator::{short_of_memory, usage_of, with_memory_left};

/// `rows` views of the first `len` bytes of buffer 0.
fn overlapping(len: u32, rows: usize) -> Vec<u8> {
    [len, 0, 0, 0].map(u32::to_ne_bytes).concat().repeat(rows)
}

#[test]
fn a_new_result_has_little_spare_capacity() {
    for row in ["QQ==", "QUJD", "QUJDQUJDQUJDQQ==", "QQ==                ", "****************"] {
        let values = row.repeat(5000);
        let column = ByteColumn::from_fixed(values.as_bytes(), row.len(), 5000);
        let (mut text, mut bytes, mut offsets) = (String::new(), Vec::new(), Vec::<i32>::new());
        BASE64.encode_column(column, &mut text, &mut offsets).unwrap();
        assert_eq!((text.capacity(), offsets.capacity()), (text.len(), 5001));
        BASE64_PEM.decode_column_or_empty(column, &mut bytes, &mut offsets, |_, _| {}).unwrap();
        assert!(bytes.capacity() <= bytes.len() + bytes.len() / 8, "{row}");
    }
}

#[test]
fn buffers_that_are_reused_do_not_grow() {
    let values = "QUJDQQ==".repeat(1000);
    let column = ByteColumn::from_fixed(values.as_bytes(), 8, 1000);
    let (mut text, mut bytes) = (String::with_capacity(12_000), Vec::with_capacity(4000));
    let mut offsets = Vec::<i64>::with_capacity(2001);
    let usage = usage_of(|| {
        BASE64.encode_column(column, &mut text, &mut offsets).unwrap();
        BASE64.decode_column(column, &mut bytes, &mut offsets).unwrap();
    });
    assert_eq!((usage.allocations, text.len(), bytes.len()), (0, 12_000, 4000));
}

#[test]
fn appending_many_columns_seldom_allocates() {
    let column = ByteColumn::from_fixed(b"QUJDQQ==", 8, 1);
    let (mut text, mut bytes, mut offsets) = (String::new(), Vec::new(), Vec::<i32>::new());
    let usage = usage_of(|| {
        for _ in 0..5000 {
            BASE64.encode_column(column, &mut text, &mut offsets).unwrap();
            BASE64.decode_column(column, &mut bytes, &mut offsets).unwrap();
        }
    });
    assert!(usage.allocations < 300, "{usage:?}");
}

#[test]
fn text_that_offsets_cannot_count_is_refused_before_any_allocation() {
    let (buffer, views) = (vec![0; 1 << 20], overlapping(1 << 20, 1024));
    let usage = usage_of(|| {
        let buffers = [&buffer[..]];
        let column = ByteColumn::from_views(&views, &buffers);
        let result = HEX.encode_column::<i32>(column, &mut String::new(), &mut Vec::new());
        assert_eq!(result.unwrap_err().kind(), TooLarge);
    });
    assert_eq!(usage.allocations, 0);
}

#[test]
fn running_out_of_memory_is_an_error() {
    let (buffer, views) = (vec![b'a'; 10_000], overlapping(10_000, 100));
    let buffers = [&buffer[..]];
    let column = ByteColumn::from_views(&views, &buffers);
    let (mut text, mut bytes, mut offsets) = (String::from("a"), vec![1], vec![1_i32]);
    let results = short_of_memory(100_000, || {
        [
            HEX.encode_column(column, &mut text, &mut offsets),
            HEX.decode_column(column, &mut bytes, &mut offsets),
        ]
    });
    assert_eq!(
        results.map(|result| result.as_ref().map_err(ColumnError::kind).err()),
        [Some(TooLarge); 2]
    );
    assert_eq!((&text[..], bytes, offsets), ("a", vec![1], vec![1]));
}

/// The rows could give 75 MB. They give 1,000 bytes.
#[test]
fn decoding_goes_by_the_real_output() {
    let (buffer, views) = ("QQ==".to_string() + &" ".repeat(99_996), overlapping(100_000, 1000));
    let (buffers, mut bytes) = ([buffer.as_bytes()], Vec::new());
    let column = ByteColumn::from_views(&views, &buffers);
    short_of_memory(10_000, || {
        BASE64_PEM.decode_column::<i32>(column, &mut bytes, &mut Vec::new())
    })
    .unwrap();
    assert_eq!(bytes, [b'A'; 1000]);
}

#[test]
fn the_last_memory_is_taken_in_a_few_steps() {
    const CEILING: usize = 1 << 20;
    let buffers = [&[b'a'; 16][..]];
    for (rows, fits) in [(CEILING / 8 + 1, false), (CEILING / 8, true)] {
        let (views, mut offsets) = (overlapping(16, rows), Vec::<i32>::with_capacity(rows + 1));
        // The skipped bytes double the estimate.
        let (spaced, codec) = ("aa  ".repeat(8 * rows), HEX.with_skipped(b" "));
        for column in [
            ByteColumn::from_views(&views, &buffers),
            ByteColumn::from_fixed(spaced.as_bytes(), 32, rows),
        ] {
            offsets.clear();
            let usage = usage_of(|| {
                let mut decode = || codec.decode_column(column, &mut Vec::new(), &mut offsets);
                let result = short_of_memory(CEILING, &mut decode).map_err(|error| error.kind());
                assert_eq!(result, if fits { Ok(()) } else { Err(TooLarge) });
            });
            assert!(usage.allocations + usage.refusals < 300, "{usage:?}");
        }
    }
}

/// The bound on the text is 2 KB too long for the memory that there is, and the text itself fits.
#[test]
fn encoding_goes_by_the_real_output() {
    let (values, offsets) = ([0; 3000], (0..=1000).map(|row| 3 * row).collect::<Vec<i32>>());
    let (mut text, mut ends) = (String::new(), Vec::<i32>::with_capacity(1001));
    let column = ByteColumn::from_offsets(&values, &offsets);
    short_of_memory(4000, || BASE64.encode_column(column, &mut text, &mut ends)).unwrap();
    assert_eq!(text, "A".repeat(4000));
}

#[test]
fn a_new_text_is_allocated_once_whatever_the_rows_and_the_options() {
    let codecs = [BASE64, BASE32, HEX_0X, BASE64_MIME, BASE32.with_separator(3, "<br>")];
    let ended = codecs.map(|codec| codec.with_final_line_ending(basewide::LineEnding::CrLf));
    for (codec, len) in
        codecs.iter().chain(&ended).flat_map(|codec| (0..62).map(move |len| (codec, len)))
    {
        let (values, offsets) = ([0; 6200], (0..=100).map(|row| len * row).collect::<Vec<i32>>());
        let column = ByteColumn::from_offsets(&values, &offsets);
        let (mut text, mut ends) = (String::new(), Vec::<i32>::with_capacity(101));
        let usage = usage_of(|| codec.encode_column(column, &mut text, &mut ends).unwrap());
        // A second allocation may only give spare room back.
        let has_shrunk = text.capacity() < usage.largest;
        assert!(usage.allocations <= 1 + usize::from(has_shrunk), "{codec:?}, {len}: {usage:?}");
        assert!(text.capacity() <= text.len() + text.len() / 8, "{codec:?}, {len}");
    }
}

#[test]
fn an_output_with_exactly_enough_room_does_not_grow_for_new_offsets() {
    let offsets: Vec<i32> = (0..=100).map(|row| 3 * row).collect();
    let mut text = String::with_capacity(400);
    let column = ByteColumn::from_offsets(&[0; 300], &offsets);
    let usage = usage_of(|| BASE64.encode_column::<i32>(column, &mut text, &mut Vec::new()));
    assert_eq!((usage.allocations, text.len()), (1, 400));
}

#[test]
fn junk_in_a_view_and_bad_rows_reserve_nothing() {
    let buffer = vec![b'A'; 1 << 20];
    let views = [overlapping(16, 1), overlapping(1 << 30, 1)].concat();
    let buffers = [&buffer[..]; 1000];
    let column = ByteColumn::from_views(&views, &buffers);
    let usage = usage_of(|| {
        let with_null = column.with_validity(&[1], 0);
        BASE64.decode_column::<i64>(with_null, &mut Vec::new(), &mut Vec::new()).unwrap();
        BASE64.encode_column::<i64>(with_null, &mut String::new(), &mut Vec::new()).unwrap();
        BASE64.encode_column::<i64>(column, &mut String::new(), &mut Vec::new()).unwrap_err();
        let bad = ByteColumn::from_fixed(&buffer, 1001, 4);
        BASE64.decode_column_or_empty::<i64>(bad, &mut Vec::new(), &mut Vec::new(), |_, _| {})
    });
    assert!(usage.largest < 100, "{usage:?}");
}

/// The estimates here are up to 4 times the results. Whether an estimate is granted or refused, and
/// whether the spare room can be given back or not, the results are all that a call needs room for.
#[test]
fn a_call_succeeds_whenever_its_results_fit() {
    const ROWS: usize = 2000;
    let (values, bitmap) = ("QUJDQQ==        ".repeat(ROWS), [0b0001_0001; ROWS / 8]);
    let (views, buffers) = (overlapping(1600, ROWS / 100), [&[b'A'; 1600][..]]);
    let columns = [
        ByteColumn::from_fixed(values.as_bytes(), 16, ROWS),
        ByteColumn::from_fixed(values.as_bytes(), 16, ROWS).with_validity(&bitmap, 0),
        ByteColumn::from_views(&views, &buffers),
    ];
    type Call = fn(ByteColumn, &mut Vec<i32>) -> Result<Vec<u8>, ColumnError>;
    let calls: [Call; 3] = [
        |column, ends| {
            let mut text = String::new();
            BASE64.encode_column(column, &mut text, ends).map(|()| text.into())
        },
        |column, ends| {
            let mut bytes = Vec::new();
            BASE64_PEM.decode_column(column, &mut bytes, ends).map(|()| bytes)
        },
        |column, ends| {
            let mut bytes = Vec::new();
            BASE64_PEM.decode_column_or_empty(column, &mut bytes, ends, |_, _| {}).map(|()| bytes)
        },
    ];
    for (column, call) in columns.into_iter().flat_map(|column| calls.map(|call| (column, call))) {
        let mut ends = Vec::new();
        let expected = call(column, &mut ends).unwrap();
        let needed = expected.len() + size_of_val(&ends[..]);
        for left in (needed - 2001..5 * needed).step_by(667) {
            let result = with_memory_left(left, || call(column, &mut Vec::new()));
            let result = result.as_ref().map_err(ColumnError::kind);
            assert!(result == if left < needed { Err(TooLarge) } else { Ok(&expected) }, "{left}");
        }
    }
}

#[test]
fn a_bad_row_is_reported_though_the_rows_after_it_would_not_fit() {
    let values = ["QUJD", "****", &"QUJD".repeat(5000)].concat();
    let column = ByteColumn::from_fixed(values.as_bytes(), 4, 5002);
    let mut ends = Vec::<i32>::with_capacity(5003);
    let result = with_memory_left(100, || BASE64.decode_column(column, &mut Vec::new(), &mut ends));
    assert_eq!(result.unwrap_err().row(), Some(1));
}

#[test]
fn rows_without_text_do_not_grow_a_full_string() {
    let columns = [
        ByteColumn::from_fixed(&[7; 1600], 16, 100).with_validity(&[0; 13], 0),
        ByteColumn::from_fixed(&[], 0, 100),
        ByteColumn::from_offsets(&[], &[0_i32; 101]),
    ];
    for (column, codec) in columns.into_iter().flat_map(|column| [(column, BASE64), (column, HEX)])
    {
        let mut text = "A".repeat(1000);
        let usage = usage_of(|| codec.encode_column::<i32>(column, &mut text, &mut Vec::new()));
        assert_eq!((usage.allocations, text.capacity()), (1, 1000));
    }
}

#[test]
fn a_result_keeps_its_spare_room_if_a_smaller_block_is_refused() {
    let text = format!("{:8000}QQ==", "");
    let left = BASE64_PEM.max_decoded_len(text.len());
    assert_eq!(with_memory_left(left, || BASE64_PEM.decode(&text)).unwrap(), b"A");
}
