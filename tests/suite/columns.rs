//! A column's rows give what ordinary calls give, and its layout is not trusted.

use basewide::ColumnErrorKind::{InvalidLayout, TooLarge};
use basewide::presets::*;
use basewide::{ByteColumn, Codec, ColumnErrorKind, LineEnding, Padding};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::config::{config, noise, thinned};
use crate::on_each_backend;
use crate::properties::any_spec;
use crate::support::columns::{Column, Row};
use crate::support::spec::presets;

/// In each layout, on each backend, with room for the fast ways.
fn check(codec: &Codec, rows: &[Row]) {
    for (codec, layout) in
        on_each_backend(codec).flat_map(|codec| [0, 1, 2].map(|layout| (codec, layout)))
    {
        Column::of(rows, layout).check(&codec, 80);
    }
}

/// `middle`, with enough rows of `filler` after it that no block comes near the end.
fn among(filler: &str, middle: &[&[u8]]) -> Vec<Row> {
    let fillers = |count| std::iter::repeat_n(filler.as_bytes(), count);
    fillers(5)
        .chain(middle.iter().copied())
        .chain(fillers(70))
        .map(|row| (row.into(), false))
        .collect()
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn each_row_is_one_ordinary_call(
        spec in any_spec(),
        (seed, count) in (any::<usize>(), prop_oneof![0..40_usize, 0..140_usize, 250..530_usize]),
        (shortest, spread) in (0..50_usize, prop_oneof![Just(1_usize), 1..40_usize, 1..250_usize]),
        (nulls_in_256, are_nulls_empty) in (prop_oneof![Just(0_u8), 0..40_u8, any::<u8>()], any::<bool>()),
        is_text in prop::bool::weighted(0.8),
        edits in vec((any::<usize>(), any::<(u16, u8, u8)>()), 0..4),
        damage in prop::option::weighted(0.2, any::<(usize, u8)>()),
        (layout, choice) in any::<(u8, u8)>(),
    ) {
        let row = |(at, draw): (usize, &[u8])| {
            let bytes = noise(seed ^ at, shortest + usize::from(draw[0]) % spread);
            let edits: Vec<_> = edits.iter().filter(|edit| edit.0 % count == at).map(|edit| edit.1).collect();
            match (draw[1] < nulls_in_256, is_text) {
                (true, _) if are_nulls_empty => (Vec::new(), true),
                (false, true) => (spec.damaged_text(&bytes, &edits), false),
                (is_null, _) => (bytes, is_null),
            }
        };
        let rows: Vec<Row> = noise(seed, 2 * count).chunks(2).enumerate().map(row).collect();
        let mut column = Column::of(&rows, layout);
        damage.into_iter().for_each(|(place, change)| column.damage(place, change));
        on_each_backend(&spec.codec()).for_each(|codec| column.check(&codec, choice));
    }
}

#[test]
fn rows_of_every_length() {
    for (_, codec, _) in thinned(presets()) {
        let bytes: Vec<Row> = (0..210).chain(0..40).map(|len| (noise(len, len), false)).collect();
        check(&codec, &bytes);
        check(
            &codec,
            &bytes.iter().map(|(row, _)| (codec.encode(row).into(), false)).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn rows_that_are_valid_only_when_joined() {
    let pairs = [
        (HEX, "abcd", "abc", "d"),
        (BASE64, "aGkh", "aG", "kh"),
        (BASE64, "aGkh", "aGk", "="),
        (BASE32, "NBUSCIJB", "NBU", "SCIJB"),
        (HEX_0X, "0xab", "0", "xab"),
    ];
    for (codec, filler, front, back) in pairs {
        assert!(codec.decode([front, back].concat()).is_ok() && codec.decode(front).is_err());
        check(&codec, &among(filler, &[front.as_bytes(), back.as_bytes()]));
    }
    // Together these rows are whole groups, and so are each 2 of them.
    check(&HEX, &among("abc", &[b"abc"]));
    check(&BASE64_NO_PAD, &among("aGkhaA", &[b"aGkhaA"]));
}

/// The loop over rows has a table of its own for endings.
#[test]
fn every_short_ending() {
    use Padding::*;
    let paddings = [Required, Forbidden, Optional, Tolerated, Partial, Loose];
    let codecs = [BASE64, BASE32, BASE64_FORGIVING, BASE32_FORGIVING];
    for codec in thinned(
        codecs.into_iter().flat_map(|codec| paddings.map(|padding| codec.with_padding(padding))),
    ) {
        let mut rows = Vec::new();
        for (symbols, pads) in (0..18).flat_map(|symbols| (0..9).map(move |pads| (symbols, pads))) {
            for last in ["", "A", "B", "C", "E", "I", "Q"] {
                rows.push(((("A".repeat(symbols) + last) + &"=".repeat(pads)).into_bytes(), false));
                // These keep the loop from being given up on.
                rows.extend(std::iter::repeat_n((b"AAAAAAAA".to_vec(), false), 4));
            }
        }
        on_each_backend(&codec).for_each(|codec| Column::of(&rows, 0).check(&codec, 80));
    }
}

#[test]
fn a_limit_holds_for_each_row() {
    for (codec, len) in thinned(
        [HEX, BASE64, BASE32].into_iter().flat_map(|codec| (14..19).map(move |len| (codec, len))),
    ) {
        let [fitting, other] = [15, len].map(|len| codec.encode(noise(0, len)));
        check(&codec.with_limit(16), &among(&fitting, &[other.as_bytes()]));
        check(&codec.with_limit(16), &among(&other, &[]));
    }
}

#[test]
fn a_null_row_is_empty_whatever_it_holds() {
    let strict_prefix = HEX.with_hex_prefix(basewide::HexPrefix::Required);
    for codec in [BASE64, HEX, HEX_0X, strict_prefix, BASE64.with_final_line_ending(LineEnding::Lf)]
    {
        let mut rows = among(&codec.encode([7; 9]), &[b"\xFF*=", b"", b"", &[b'*'; 400], b"abcd"]);
        for null in [5, 6, 8, 9] {
            rows[null].1 = true;
        }
        check(&codec, &rows);
    }
}

fn fault(column: ByteColumn) -> Option<(ColumnErrorKind, Option<usize>)> {
    let encoded = HEX.encode_column::<i32>(column, &mut String::new(), &mut Vec::new());
    assert_eq!(HEX.decode_column::<i32>(column, &mut Vec::new(), &mut Vec::new()), encoded);
    encoded.err().map(|error| (error.kind(), error.row()))
}

#[test]
fn an_invalid_layout_names_its_row_if_it_has_one() {
    let (values, at) = (b"abcdef", |row| Some((InvalidLayout, row)));
    assert_eq!(fault(ByteColumn::from_offsets(values, &[-2, 2])), at(Some(0)));
    assert_eq!(fault(ByteColumn::from_offsets(values, &[0, 4, 2, 6])), at(Some(1)));
    assert_eq!(fault(ByteColumn::from_offsets(values, &[0, 2, 4, 8_u64])), at(Some(2)));
    assert_eq!(fault(ByteColumn::from_offsets(values, &[0, i64::MAX, i64::MIN, 0])), at(Some(0)));
    assert_eq!(fault(ByteColumn::from_offsets(values, &[0, (1 << 32) + 2_u64])), at(Some(0)));
    assert_eq!(
        fault(ByteColumn::from_offsets(values, &[0, 8]).with_validity(&[0], 0)),
        at(Some(0))
    );
    assert_eq!(fault(ByteColumn::from_views(&[0xFF; 16], &[values])), at(Some(0)));
    assert_eq!(fault(ByteColumn::from_views(&[0; 17], &[])), at(None));
    assert_eq!(fault(ByteColumn::from_fixed(values, 2, 4)), at(None));
    assert_eq!(fault(ByteColumn::from_fixed(values, usize::MAX / 2 + 1, 2)), at(None));
    assert_eq!(fault(ByteColumn::from_fixed(values, 2, 3).with_validity(&[0xFF], 6)), at(None));
    assert_eq!(
        fault(ByteColumn::from_fixed(values, 2, 3).with_validity(&[0xFF], usize::MAX)),
        at(None)
    );
}

#[test]
fn a_column_of_no_rows_is_valid() {
    let columns = [
        ByteColumn::from_offsets::<i32>(b"", &[]),
        ByteColumn::from_offsets(b"", &[-7]),
        ByteColumn::from_fixed(b"", usize::MAX, 0),
        ByteColumn::from_views(b"", &[]).with_validity(b"", usize::MAX),
    ];
    for column in columns {
        let (mut text, mut offsets) = (String::from("ab"), Vec::<u32>::new());
        assert_eq!(
            (HEX.encode_column(column, &mut text, &mut offsets), offsets),
            (Ok(()), vec![2])
        );
        assert_eq!(fault(column), None);
    }
}

#[test]
fn more_empty_rows_than_memory_holds() {
    for rows in [usize::MAX, usize::MAX / 8] {
        assert_eq!(fault(ByteColumn::from_fixed(b"", 0, rows)), Some((TooLarge, None)));
    }
}

#[cfg(panic = "unwind")]
#[test]
fn a_panic_in_on_error_leaves_the_outputs_as_they_were() {
    let values = "aGk=".repeat(300) + "****";
    let (mut bytes, mut offsets) = (vec![7], vec![0, 1]);
    let column = ByteColumn::from_fixed(values.as_bytes(), 4, 301);
    let give_up = |_, _| std::panic::resume_unwind(Box::new(()));
    let call = || BASE64.decode_column_or_empty(column, &mut bytes, &mut offsets, give_up);
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(call)).is_err());
    assert_eq!((bytes, offsets), (vec![7], vec![0, 1]));
}
