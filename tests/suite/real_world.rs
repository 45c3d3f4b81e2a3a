//! Known answers for text as people bring it. They are model-labelled.

use basewide::DecodeErrorKind::{self, *};
use basewide::presets::*;
use basewide::{Backend, Codec, HexPrefix, LineEnding, Padding, TrailingBits};

use crate::config::{noise, thinned};
use crate::support::calls::fault_of;
use crate::support::model::Outcome;
use crate::{check_decode, check_encode, on_each_backend, valid};

fn at_every_split(codec: &Codec, text: &str, expected: &Outcome) {
    for split in 1..=text.len() {
        check_decode(codec, text.as_bytes(), expected, &[split, text.len()]);
    }
}

const REQUIRED: Codec = HEX.with_hex_prefix(HexPrefix::Required);
const DROPPED: Codec = BASE32_FORGIVING.with_trailing_bits(TrailingBits::Dropped);
const DOTTED: Codec = BASE64_URL.with_padding_byte(b'.');
const PARTIAL: Codec = BASE64.with_padding(Padding::Partial);
const JOINED: Codec = BASE64.with_padding(Padding::Joined);

#[test]
fn text_that_is_read() {
    let cases: &[(Codec, &str, &[u8])] = &[
        (BASE64.with_alias(b' ', b'+'), "fn5 fn5+", b"~~~~~~"),
        (HEX_0X, "0xC0fe", b"\xC0\xFE"),
        (HEX_0X, "0XC0fe", b"\xC0\xFE"),
        (HEX_0X, "c0fe", b"\xC0\xFE"),
        (HEX_0X, "0x", b""),
        (REQUIRED.with_skipped(b" "), "  0x 00", b"\0"),
        (HEX_FORGIVING, " 0a:BC:de\n", b"\x0A\xBC\xDE"),
        (HEX_FORGIVING, " 68 65 6c\n 6c 6f\n", b"hello"),
        (
            HEX_FORGIVING,
            "00112233-4455-6677-8899-aabbccddeeff",
            b"\0\x11\"3DUfw\x88\x99\xAA\xBB\xCC\xDD\xEE\xFF",
        ),
        (DROPPED, "MZXW6YTBO", b"fooba"),
        (DROPPED, "MZXW6Y", b"foo"),
        (BASE32_LOWER, "mzXW6yq", b"foob"),
        (BASE32_CROCKFORD, "o1Il-0OoL", b"\0B\x10\0\x01"),
        (DOTTED, "aA..", b"h"),
        (PARTIAL, "aA=", b"h"),
        (HEX_FORGIVING, "686\n  9", b"hi"),
        (HEX_FORGIVING, "686\r\n\t9", b"hi"),
        (HEX.with_separator(3, " "), "686 9", b"hi"),
        (HEX.with_foreign_skipped(), "6:8 6 9", b"hi"),
        (JOINED, "AAAAAAJhYg==AAAAAAJhYg==", b"\0\0\0\0\x02ab\0\0\0\0\x02ab"),
        (JOINED, "aGk=aGkhaA==", b"hihi!h"),
        (BASE32.with_padding(Padding::Joined), "NA======NE======", b"hi"),
    ];
    for (codec, text, bytes) in cases {
        at_every_split(codec, text, &valid(bytes));
    }
}

#[test]
fn a_prefix_after_white_space_in_long_text() {
    let text = [" 0x", &"c0de ".repeat(200)].concat();
    check_decode(&HEX_FORGIVING, text.as_bytes(), &valid(&[0xC0, 0xDE].repeat(200)), &[700]);
}

#[test]
fn text_that_is_refused() {
    // The bytes are those of the groups before the fault.
    let cases: &[(Codec, &str, &[u8], DecodeErrorKind, u64)] = &[
        (BASE64, "fn5 fn5+", b"", InvalidByte, 3),
        (BASE64_PEM, "aGkh\n=9zQ1\n", b"hi!", InvalidPadding, 5),
        (BASE32, "AAAAAAAA<=======", &[0; 5], InvalidByte, 8),
        (BASE32_FORGIVING, "mzxw 6ytb 0i", b"fooba", InvalidByte, 10),
        (BASE32_FORGIVING, "MZXW6YTBO", b"fooba", InvalidLength, 9),
        (BASE32_CROCKFORD, "0U", b"", InvalidByte, 1),
        (HEX, "0x68", b"", InvalidByte, 1),
        (HEX_0X, "0x400", b"@", InvalidLength, 5),
        (HEX_0X, "000x", b"\0", InvalidByte, 3),
        (HEX_0X, "0x0x", b"", InvalidByte, 3),
        (HEX_FORGIVING, "0\nx68", b"", InvalidByte, 2),
        (HEX_FORGIVING, "0:1b:2:aa:bb:cc", b"", InvalidByte, 1),
        (HEX_FORGIVING, "68 a 69 a", b"h", InvalidByte, 4),
        (HEX_FORGIVING, "0000000 68 65 6c 6c 6f\n0000005", &[0; 3], InvalidByte, 7),
        (HEX.with_skipped(b":"), "0:1b:2:aa:bb:cc", b"", InvalidByte, 1),
        (HEX.with_separator(2, " "), "686 9", b"h", InvalidByte, 3),
        (JOINED, "a=Gkh", b"", InvalidPadding, 1),
        (JOINED, "aGk=aGk", b"hi", MissingPadding, 7),
        (JOINED, "aA=aGk=", b"", InvalidPadding, 3),
        (JOINED, "aGk==aGk=", b"hi", InvalidPadding, 4),
        (JOINED, "aGl=aGk=", b"", DecodeErrorKind::TrailingBits, 2),
        (JOINED, "AAAAAAJhYgAAAAAAJhYg==", b"\0\0\0\0\x02ab\0\0\0\0\0&\x16 ", InvalidPadding, 20),
        (REQUIRED, "0068", b"", MissingPrefix, 0),
        (REQUIRED, "0", b"", MissingPrefix, 0),
        (DOTTED, "aA==", b"", InvalidByte, 2),
        (PARTIAL, "aGk==", b"hi", InvalidPadding, 4),
    ];
    for &(codec, text, bytes, kind, offset) in cases {
        let expected = Outcome { bytes: bytes.into(), fault: Some((kind, Some(offset))) };
        at_every_split(&codec, text, &expected);
    }
    let nothing = REQUIRED.decode("").unwrap_err();
    assert_eq!(fault_of(&nothing), (MissingPrefix, Some(0)));
}

/// Two gaps within bytes leave an even count of digits, so only the gaps show the fault. The
/// layouts reach each way past skipped bytes: lines, compressing, and splicing out rare ones.
#[test]
fn a_gap_within_a_hex_byte_is_refused_at_any_place() {
    let bytes = noise(18, 700);
    for (width, gap) in [(2, ":"), (8, " "), (60, "\n"), (64, " "), (500, "\n"), (2000, " ")] {
        let text = HEX.with_separator(width, gap).encode(&bytes);
        for byte in thinned((0..690).filter(|byte| byte % 13 == 0 || *byte < 70)) {
            let second_digit = |byte: usize| 2 * byte + 1 + 2 * byte / width;
            let mut text = text.clone();
            for at in [byte + 9, byte].map(second_digit) {
                text.insert(at, ' ');
            }
            let fault = Some((InvalidByte, Some(second_digit(byte) as u64)));
            let expected = Outcome { bytes: bytes[..byte].into(), fault };
            check_decode(&HEX_FORGIVING, text.as_bytes(), &expected, &[999]);
        }
    }
    for width in [3, 33, 75] {
        let in_lines = HEX.with_separator(width, "\n ").encode(&bytes);
        check_decode(&HEX_FORGIVING, in_lines.as_bytes(), &valid(&bytes), &[999]);
        let spaced = HEX.with_separator(width, " \n").encode(&bytes);
        let fault = Some((InvalidByte, Some(width as u64)));
        let expected = Outcome { bytes: bytes[..width / 2].into(), fault };
        check_decode(&HEX_FORGIVING, spaced.as_bytes(), &expected, &[999]);
    }
}

#[test]
#[should_panic(expected = "invalid byte")]
fn a_gap_within_a_hex_byte_is_refused_in_a_literal() {
    let _ = HEX.with_skipped(b":").decode_literal::<8>("0:1b:2:aa:bb:cc:dd:ee:ff");
}

/// A URL's parser drops tabs and line breaks before the codec reads the data.
#[test]
fn a_gap_within_a_hex_byte_is_judged_after_a_url_is_parsed() {
    let read = |data| HEX.with_skipped(b"\t\n ").decode_data_url(format!("data:;base64,{data}"));
    assert_eq!(read("686\t9").unwrap().data(), b"hi");
    assert!(read("686\n 9").is_err());
}

#[test]
fn too_small_an_output_gives_one_error_on_every_backend() {
    let good = BASE64_PEM.encode([0; 142]);
    for text in [good.replacen("AA\n", "A*\n", 1), good.replace('\n', ""), good] {
        for room in 0..142 {
            let errors = |codec: Codec| {
                let out = &mut vec![0; room];
                (codec.decode_slice(&text, out).err(), codec.decode_leading_slice(&text, out).err())
            };
            let on_scalar = errors(BASE64_PEM.with_backend(Backend::available().next().unwrap()));
            assert!(on_scalar.0.is_some());
            on_each_backend(&BASE64_PEM).for_each(|codec| assert_eq!(errors(codec), on_scalar));
        }
    }
}

#[test]
fn text_that_is_written() {
    let cases: &[(Codec, &[u8], &str)] = &[
        (HEX_0X, b"", "0x"),
        (HEX_0X.with_final_line_ending(LineEnding::Lf), b"", "0x\n"),
        (HEX.with_final_line_ending(LineEnding::Lf), b"", ""),
        (HEX_0X.with_separator(4, " "), b"\x01\x02\x03", "0x0102 03"),
        (BASE16.with_separator(2, ":"), b"\x0A\xBC\xDE", "0A:BC:DE"),
        (BASE32_LOWER, b"foob", "mzxw6yq"),
        (BASE32_HEX_LOWER, b"foob", "cpnmuog"),
        (DOTTED, b"h", "aA.."),
    ];
    for (codec, bytes, text) in cases {
        check_encode(codec, bytes, text.as_bytes(), &[1]);
    }
}

#[test]
fn text_inside_other_text() {
    let cases: &[(Codec, &str, &str, &[u8])] = &[
        (BASE64_PEM, "aGkh\n", "=9zQ1\n", b"hi!"),
        (BASE64_PEM, "aGk=\n", "=9zQ1\n", b"hi"),
        (BASE64_FORGIVING, "aGVs\r\nbG8=\r\n", "To leave this list, write to the owner", b"hello"),
        (BASE64_FORGIVING, "aGkh\r\n", "____\r\nnews list", b"hi!"),
        (BASE64_URL_NO_PAD, "e30", ".e30.", b"{}"),
        (BASE64, "", "\"aGk=\"", b""),
    ];
    for &(codec, text, rest, bytes) in cases {
        for codec in on_each_backend(&codec) {
            let mut out = Vec::new();
            assert_eq!(codec.decode_leading([text, rest].concat(), &mut out), Ok(text.len()));
            assert_eq!(out, bytes);
        }
    }
}
