//! Known answers: the RFCs' vectors, and inputs of the kinds that other codecs have got wrong.
//!
//! The results of the latter are model-labelled. A link is to a public report of that kind of
//! fault.

use basewide::DecodeErrorKind::{self, TrailingBits, *};
use basewide::*;

use crate::config::thinned;
use crate::support::calls::fault_of;
use crate::support::spec::presets;
use crate::{check_decode, check_encode, valid};

#[test]
fn rfc_4648_section_10() {
    let vectors = [
        (BASE64, ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"]),
        (
            BASE32,
            ["", "MY======", "MZXQ====", "MZXW6===", "MZXW6YQ=", "MZXW6YTB", "MZXW6YTBOI======"],
        ),
        (
            BASE32_HEX,
            ["", "CO======", "CPNG====", "CPNMU===", "CPNMUOG=", "CPNMUOJ1", "CPNMUOJ1E8======"],
        ),
        (BASE16, ["", "66", "666F", "666F6F", "666F6F62", "666F6F6261", "666F6F626172"]),
    ];
    for (codec, texts) in vectors {
        for (len, text) in texts.into_iter().enumerate() {
            check_encode(&codec, &b"foobar"[..len], text.as_bytes(), &[1]);
            check_decode(&codec, text.as_bytes(), &valid(&b"foobar"[..len]), &[1]);
        }
    }
}

#[test]
fn rfc_3548_section_7() {
    let bytes = [0x14, 0xFB, 0x9C, 0x03, 0xD9, 0x7E];
    for (len, text) in [(6, "FPucA9l+"), (5, "FPucA9k="), (4, "FPucAw==")] {
        check_encode(&BASE64, &bytes[..len], text.as_bytes(), &[1]);
        assert_eq!(encode(&bytes[..len]), text);
        assert_eq!(decode(text).unwrap(), bytes[..len]);
    }
}

/// Checks `text` at every split, and again after enough good text to reach each kind of step.
fn check(preset: &str, text: &[u8], expected: Result<&[u8], (DecodeErrorKind, u64)>) {
    let (_, codec, spec) = presets().into_iter().find(|(name, ..)| *name == preset).unwrap();
    let expected = expected.map_err(|(kind, offset)| (kind, Some(offset)));
    assert_eq!(codec.decode(text).as_deref().map_err(fault_of), expected);

    for split in thinned(1..=text.len().max(1)) {
        check_decode(&codec, text, &spec.decode(text), &[split, text.len()]);
    }
    for before in thinned([8, 16, 32, 56, 64, 128, 256, 512]) {
        let text = [&vec![spec.symbols[9]; before], text].concat();
        check_decode(&codec, &text, &spec.decode(&text), &[before + 1]);
    }
}

macro_rules! cases {
    ($($name:ident: $preset:ident, $text:literal => $expected:expr;)+) => {$(
        #[test]
        fn $name() {
            check(stringify!($preset), $text, $expected);
        }
    )+};
}

cases! {
    rfc_3548_whole_groups: BASE64, b"FPucA9l+" => Ok(b"\x14\xFB\x9C\x03\xD9~");
    rfc_3548_one_pad: BASE64, b"FPucA9k=" => Ok(b"\x14\xFB\x9C\x03\xD9");
    rfc_3548_two_pads: BASE64, b"FPucAw==" => Ok(b"\x14\xFB\x9C\x03");
    embedded_nul: BASE64, b"aG\x00k" => Err((InvalidByte, 2));
    one_pad_too_many: BASE64, b"QQQQMw===" => Err((InvalidPadding, 8));
    mail_skips_excess_padding: BASE64_MIME, b"QQQQMw===" => Ok(b"A\x04\x103");
    mail_skips_a_run_of_padding: BASE64_MIME, b"=====" => Ok(b"");
    mail_reports_a_cut_off_body: BASE64_MIME, b"aGkhQ\r\n" => Err((InvalidLength, 7));
    // https://github.com/marshallpierce/rust-base64/issues/226
    padding_inside_strict_text: BASE64, b"aGk=eW8=" => Err((InvalidPadding, 4));
    // https://github.com/python/cpython/issues/137687
    mail_keeps_concatenated_blocks: BASE64_MIME, b"aGk=\r\neW8=" => Ok(b"hiyo");
    // https://github.com/python/cpython/issues/137687
    never_just_the_first_block: BASE64_FORGIVING, b"aGk=\r\neW8=" => Err((InvalidPadding, 6));
    // https://github.com/golang/go/issues/31626
    offsets_do_not_restart: BASE64, b"aGkhaG*h" => Err((InvalidByte, 6));
    // https://github.com/golang/go/issues/80704
    a_short_read_is_not_the_end: BASE32_NO_PAD, b"MFRGGZDFMZTQ" => Ok(b"abcdefg");
    // https://github.com/golang/go/issues/25296
    a_cut_off_tail_is_not_dropped: BASE32, b"NBSWY3DPEE" => Err((MissingPadding, 10));
    // https://github.com/haraka/Haraka/issues/2180
    a_line_that_splits_a_group: BASE64_PEM, b"aGVsb\r\nG8h\r\n" => Ok(b"hello!");
    // https://github.com/python/cpython/issues/118314
    padding_after_a_full_group: BASE64, b"aGkh=" => Err((InvalidPadding, 4));
    half_the_padding_then_a_break: BASE64_FORGIVING, b"aA=\n" => Err((MissingPadding, 4));
    // https://github.com/marshallpierce/rust-base64/issues/182
    one_value_one_spelling: BASE64, b"aGl=" => Err((TrailingBits, 2));
    // https://github.com/ia0/data-encoding/issues/102
    mail_has_unused_bits_set: BASE64_MIME, b"aGl=" => Ok(b"hi");
    cut_off_text_is_not_blamed_on_its_bits: BASE64, b"aGl" => Err((MissingPadding, 3));
    unused_bits_without_padding: BASE64_NO_PAD, b"aGl" => Err((TrailingBits, 2));
    forbidden_padding: BASE64_NO_PAD, b"aGk=" => Err((InvalidPadding, 3));
    unused_bits_in_base32: BASE32, b"NBUR====" => Err((TrailingBits, 3));
    // https://github.com/ia0/data-encoding/issues/28
    six_symbols_encode_nothing: BASE32_NO_PAD, b"NBSWY3" => Err((InvalidLength, 6));
    // https://github.com/ia0/data-encoding/issues/28
    three_symbols_encode_nothing: BASE32, b"NBU=====" => Err((InvalidPadding, 3));
    // https://github.com/doy/rbw/issues/191
    a_totp_secret_as_typed: BASE32_FORGIVING, b"nbsw y3dp ee" => Ok(b"hello!");
    strict_case: BASE32, b"nbswy3dp" => Err((InvalidByte, 0));
    // https://github.com/python/cpython/issues/125346
    the_alphabets_stay_apart: BASE64_URL, b"+/+/" => Err((InvalidByte, 0));
    either_alphabet_on_request: BASE64_ANY, b"-_+/" => Ok(b"\xFB\xFF\xBF");
    a_sign_is_no_digit: HEX, b"+f" => Err((InvalidByte, 0));
    // https://github.com/nodejs/node/issues/24722
    no_silent_truncation: HEX, b"68zz" => Err((InvalidByte, 2));
    odd_hex: HEX, b"6aB" => Err((InvalidLength, 3));
    // https://github.com/marshallpierce/rust-base64/issues/236
    a_final_line_break: BASE64, b"aGk=\n" => Err((InvalidByte, 4));
    form_feed_is_white_space: BASE64_FORGIVING, b"aG\x0Ck=" => Ok(b"hi");
    vertical_tab_is_not: BASE64_FORGIVING, b"aG\x0Bk=" => Err((InvalidByte, 2));
    a_utf8_byte_order_mark: BASE64_PEM, b"\xEF\xBB\xBFaGk=" => Err((InvalidByte, 0));
    a_utf16_file: BASE64_PEM, b"\xFF\xFEa\x00G\x00k\x00=\x00" => Err((InvalidByte, 0));
    a_mark_in_the_payload_is_data: BASE64, b"77u/aGk=" => Ok(b"\xEF\xBB\xBFhi");
    a_lone_pad: BASE64, b"=" => Err((InvalidPadding, 0));
    a_group_of_pads: BASE32, b"========" => Err((InvalidPadding, 0));
    a_symbol_between_pads: BASE64, b"aA=A" => Err((InvalidPadding, 3));
    mail_skips_a_pad_after_one_symbol: BASE64_MIME, b"a=Gk=" => Ok(b"hi");
    hex_has_no_padding: HEX, b"68==" => Err((InvalidByte, 2));
}
