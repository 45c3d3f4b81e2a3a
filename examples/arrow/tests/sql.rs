//! Each function, on each type of array, sliced and with nulls.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::*;
use arrow_schema::DataType;
use basewide::presets::*;
use sql_encoding::{decode, encode, try_decode, unhex};

type Rows = Vec<Option<Vec<u8>>>;

const FORMATS: [(&str, basewide::Codec); 3] =
    [("base64", BASE64_NO_PAD), ("base64pad", BASE64), ("hex", HEX)];

/// 1,000 rows of ASCII, of which every seventh is null.
fn rows(len: impl Fn(usize) -> usize) -> Rows {
    let row = |at: usize| (0..len(at)).map(|byte| ((at + 31 * byte) % 128) as u8).collect();
    (0..1000).map(|at| (at % 7 != 3).then(|| row(at))).collect()
}

fn mapped(rows: &[Option<Vec<u8>>], map: impl Fn(&[u8]) -> Option<Vec<u8>>) -> Rows {
    rows.iter().map(|row| map(row.as_ref()?)).collect()
}

/// `rows` in each type that can hold them.
fn arrays(rows: &Rows) -> Vec<ArrayRef> {
    let bytes = || rows.iter().map(Option::as_deref);
    let text = || bytes().map(|row| row.map(|row| std::str::from_utf8(row).unwrap()));
    let mut arrays: Vec<ArrayRef> = vec![
        Arc::new(BinaryArray::from_iter(bytes())),
        Arc::new(LargeBinaryArray::from_iter(bytes())),
        Arc::new(BinaryViewArray::from_iter(bytes())),
        Arc::new(StringArray::from_iter(text())),
        Arc::new(LargeStringArray::from_iter(text())),
        Arc::new(StringViewArray::from_iter(text())),
    ];
    let width = rows[0].as_ref().unwrap().len();
    if bytes().flatten().all(|row| row.len() == width) {
        let fixed = FixedSizeBinaryArray::try_from_sparse_iter_with_size(bytes(), width as i32);
        arrays.push(Arc::new(fixed.unwrap()));
    }
    arrays
}

fn rows_of(array: &dyn Array) -> Rows {
    array.to_data().validate_full().unwrap();
    let value = |at| match array.data_type() {
        DataType::Binary => array.as_binary::<i32>().value(at).into(),
        DataType::LargeBinary => array.as_binary::<i64>().value(at).into(),
        DataType::Utf8 => array.as_string::<i32>().value(at).into(),
        _ => array.as_string::<i64>().value(at).into(),
    };
    (0..array.len()).map(|at| array.is_valid(at).then(|| value(at))).collect()
}

/// Checks that `call` takes each array of `input`, and slices of it, to the same rows of `output`.
fn check(input: &Rows, output: &Rows, call: impl Fn(&dyn Array) -> ArrayRef) {
    for array in arrays(input) {
        for (start, len) in [(0, 1000), (13, 700), (999, 1), (500, 0)] {
            assert_eq!(
                rows_of(&call(&array.slice(start, len))),
                output[start..][..len],
                "{}",
                array.data_type()
            );
        }
    }
}

#[test]
fn each_type_is_encoded_and_decoded() {
    for bytes in [rows(|at| at * 37 % 70), rows(|_| 16)] {
        for (format, codec) in FORMATS {
            let text = mapped(&bytes, |row| Some(codec.encode(row).into()));
            check(&bytes, &text, |array| encode(array, format).unwrap());
            check(&text, &bytes, |array| decode(array, format).unwrap());
            check(&text, &bytes, |array| try_decode(array, format).unwrap());
        }
    }
}

#[test]
fn a_bad_row_fails_decode_and_is_null_in_try_decode() {
    let mut text = mapped(&rows(|_| 16), |row| Some(HEX.encode(row).into()));
    for bad in [20, 21, 600, 998] {
        text[bad].as_mut().unwrap()[5] = b'*';
    }
    check(&text, &mapped(&text, |row| HEX.decode(row).ok()), |array| {
        try_decode(array, "hex").unwrap()
    });
    for array in arrays(&text) {
        let message = decode(&array.slice(13, 700), "hex").unwrap_err().to_string();
        assert!(message.contains("in row 7, invalid byte '*' at offset 5"), "{message}");
    }
}

#[test]
fn a_large_array_gives_a_large_one() {
    let text = encode(&LargeBinaryArray::from_vec(vec![b"hi"]), "hex").unwrap();
    assert_eq!(text.data_type(), &DataType::LargeUtf8);
    assert_eq!(decode(&text, "hex").unwrap().data_type(), &DataType::LargeBinary);
}

#[test]
fn another_type_or_format_is_refused() {
    assert!(encode(&Int32Array::from(vec![1]), "hex").unwrap_err().to_string().contains("Int32"));
    assert!(
        encode(&StringArray::from(vec!["a"]), "rot13").unwrap_err().to_string().contains("rot13")
    );
}

#[test]
fn a_refused_row_gets_a_second_try() {
    let text = StringArray::from(vec![Some("6869"), Some("400"), None, Some(r"\x21"), Some("zz")]);
    let bytes = [Some(b"hi".to_vec()), Some(vec![4, 0]), None, Some(b"!".to_vec()), None];
    for (start, len) in [(0, 5), (1, 4), (0, 1)] {
        assert_eq!(rows_of(&unhex(&text.slice(start, len)).unwrap()), bytes[start..][..len]);
    }
}
