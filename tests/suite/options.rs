//! Building codecs, and the contradictions that are refused.

use basewide::*;

#[test]
fn bad_alphabets_are_refused() {
    let bad = [
        "",
        "0123456789abcde",
        "0123456789abcdefg",
        "0123456789abcdee",
        "0123456789abcde=",
        "0123456789abcde\n",
        "0123456789abcde\x7F",
        "0123456789abcdé",
    ];
    for symbols in bad {
        assert!(Codec::from_alphabet(symbols).is_err(), "{symbols:?}");
    }
    assert_eq!(Codec::from_alphabet("0123456789abcd ~").unwrap().encode([0xEF]), " ~");
}

#[test]
fn contradictions_are_refused_in_either_order() {
    let refused = [
        BASE64.try_with_skipped(b" A"),
        BASE64.try_with_skipped(b"="),
        BASE64_ANY.try_with_skipped(b"-"),
        HEX.try_with_skipped(b"A"),
        BASE64.try_with_either_case(),
        BASE16.with_skipped(b"a").try_with_either_case(),
        BASE32_HEX.with_alias(b'a', b'0').try_with_either_case(),
        BASE32_HEX.with_skipped(b"w").with_either_case().try_with_alias(b'W', b'0'),
        BASE32.try_with_alias(b'A', b'B'),
        BASE32.try_with_alias(b'0', b'1'),
        BASE32.try_with_alias(b'=', b'A'),
        BASE32.try_with_alias(0xB0, b'A'),
        BASE32_FORGIVING.try_with_alias(b'-', b'A'),
        BASE64.try_with_separator(0, " "),
        BASE64.try_with_separator(4, ""),
        BASE64.try_with_separator(4, &" ".repeat(17)),
        BASE64.try_with_separator(4, "é"),
        BASE64.try_with_separator(4, " ="),
        BASE64.try_with_padding_byte(b'A'),
        BASE64.try_with_padding_byte(b'\n'),
        BASE64_PEM.try_with_padding_byte(b' '),
        BASE64.with_padding_byte(b'.').try_with_skipped(b"."),
        BASE64.with_padding_byte(b'.').try_with_alias(b'.', b'A'),
        BASE32.with_padding_byte(b'a').try_with_either_case(),
        BASE32_HEX.try_with_hex_prefix(HexPrefix::Optional),
        Codec::new("abcdefghijklmnop").try_with_hex_prefix(HexPrefix::Optional),
        HEX_0X.try_with_alias(b'x', b'0'),
        BASE16.with_alias(b'x', b'0').try_with_hex_prefix(HexPrefix::Optional),
        BASE16.with_alias(b'X', b'0').try_with_hex_prefix(HexPrefix::Optional),
    ];
    for (at, codec) in refused.into_iter().enumerate() {
        assert!(codec.is_err(), "case {at}");
    }
}

#[test]
#[should_panic(expected = "at least 1 wide")]
fn a_width_of_zero_is_refused() {
    let _ = BASE64.with_wrap(0, LineEnding::Lf);
}

#[test]
fn crockford_can_be_built() {
    const CROCKFORD: Codec = match Codec::from_alphabet("0123456789ABCDEFGHJKMNPQRSTVWXYZ") {
        Ok(codec) => codec
            .with_padding(Padding::Forbidden)
            .with_alias(b'O', b'0')
            .with_either_case()
            .with_alias(b'I', b'1')
            .with_alias(b'L', b'1')
            .with_skipped(b"-"),
        Err(_) => panic!(),
    };
    assert_eq!(CROCKFORD.encode(CROCKFORD.decode("oOiI-lLzz").unwrap()), "001111ZZ");
}

#[test]
fn an_alias_wins_over_skipping_foreign_bytes() {
    let codec = BASE64_MIME.with_alias(b'-', b'+');
    assert_eq!(codec.decode("-_-_-_-").unwrap(), BASE64.decode("++++").unwrap());
}

#[test]
fn types_are_plain_values() {
    fn shared<T: Send + Sync + Unpin + std::fmt::Debug + 'static>() {}
    fn copied<T: Copy + Eq>() {}
    shared::<(Codec, Backend, Encoder, Decoder, DecodeError, EncodeError, ConfigError)>();
    shared::<(io::EncodeWriter<Vec<u8>>, io::DecodeReader<&[u8]>)>();
    copied::<(Codec, Backend, Padding, TrailingBits, LineEnding, DecodeErrorKind, Progress)>();
    assert!(size_of::<Codec>() <= 576, "the docs give its size");
}

#[test]
fn each_option_changes_equality_and_debug() {
    let options = [
        BASE16,
        BASE16.with_either_case(),
        BASE16.with_alias(b'O', b'0'),
        BASE16.with_alias(b'O', b'1'),
        BASE16.with_skipped(b""),
        BASE16.with_skipped(b"\n"),
        BASE16.with_skipped(b"\r\n"),
        BASE16.with_foreign_skipped(),
        BASE16.with_foreign_skipped().with_skipped(b" "),
        BASE16.with_wrap(4, LineEnding::Lf),
        BASE16.with_wrap(5, LineEnding::Lf),
        BASE16.with_wrap(4, LineEnding::CrLf),
        BASE16.with_final_line_ending(LineEnding::Lf),
        BASE16.with_hex_prefix(HexPrefix::Optional),
        BASE16.with_limit(9),
        BASE16.with_trailing_bits(TrailingBits::Dropped),
        BASE32,
        BASE32.with_padding_byte(b'.'),
        BASE32.with_padding(Padding::Partial),
    ];
    for (at, one) in options.iter().enumerate() {
        for (other_at, other) in options.iter().enumerate() {
            assert_eq!(one == other, format!("{one:?}") == format!("{other:?}"), "{one:?}");
            assert!(one != other || at == other_at || at + other_at == 4, "{one:?}");
        }
    }
    assert_eq!(BASE16.with_wrap(4, LineEnding::Lf).without_wrap(), BASE16.with_skipped(b"\r\n"));
    assert_eq!(BASE16.with_padding(Padding::Loose).with_padding_byte(b'.'), BASE16);

    assert!(format!("{BASE16:?}").contains("either_case: false"));
    let shown = format!("{:?}", BASE32_CROCKFORD.with_separator(4, " ").with_limit(9));
    for part in [
        "('O', '0')",
        "skipped: [' ', '-']",
        "(4, \" \")",
        "limit: Some(9)",
        "either_case: true",
        "\"0123",
    ] {
        assert!(shown.contains(part) && !shown.contains("('0', '0')"), "{part} in {shown}");
    }
}
