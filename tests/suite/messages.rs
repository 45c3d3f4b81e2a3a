//! A message is one short line of facts, which leads to a section of the troubleshooting page.

use std::collections::{BTreeSet, HashSet};

use basewide::DecodeErrorKind::{self, *};
use basewide::presets::*;
use basewide::{Codec, DataUrl, HexPrefix};

use crate::support::spec::presets;

/// Text that people bring by mistake, with a word that its message must have. It is model-labelled.
#[test]
fn a_message_says_what_the_byte_is() {
    let cases: &[(Codec, &[u8], DecodeErrorKind, u64, &str)] = &[
        (BASE64, b"whsec_aGVsbG8h", InvalidByte, 5, ""),
        (BASE64, b"sha384-aGVsbG8h", InvalidByte, 6, ""),
        (BASE64, b"e317fQ__", InvalidByte, 6, ""),
        (BASE32_NO_PAD, b"NBUR", TrailingBits, 3, ""),
        (BASE32_LOWER, b"bnbuscaaa", InvalidLength, 9, ""),
        (BASE64, b"\"aGVs\" \"bG8h\"", InvalidByte, 0, "quot"),
        (BASE64_FORGIVING, b"=?utf-8?B?aGk=?=", InvalidPadding, 0, ""),
        (BASE64, b"image/jpeg;base64,aGk=", InvalidByte, 10, "data:"),
        (BASE64, b"http://example.com/a.png", InvalidByte, 4, "URL"),
        (HEX, b"\\x6869", InvalidByte, 0, ""),
        (HEX, b"0:1b:2:aa:bb:cc", InvalidByte, 1, "separator"),
        (HEX_FORGIVING, b"0:1b:2:aa:bb:cc", InvalidByte, 1, "splits the two digits of a byte"),
        (HEX, b"aa:1b:2:c:bb:cc", InvalidByte, 2, "separator"),
        (HEX, b"6869  notes.txt", InvalidByte, 4, "space"),
        (HEX_FORGIVING, b"00 00\n*\n68", InvalidByte, 6, ""),
        (BASE64_PEM, b"aGk=\r\n\x1A", InvalidByte, 6, "control"),
        (BASE64, b"fn5 fn5+", InvalidByte, 3, "space"),
        (BASE64, b"Basic dTpw", InvalidByte, 5, "space"),
        (BASE64_URL_NO_PAD, b"Bearer e30", InvalidByte, 6, "space"),
        (HEX, b"6869\n6869", InvalidByte, 4, "line break"),
        (BASE32, b"NBUQ NBUQ", InvalidByte, 4, "space"),
        (BASE64_FORGIVING, b"aG\x0Bk", InvalidByte, 2, "vertical tab"),
        (BASE64, b"aGk=%", InvalidByte, 4, "percent"),
        (BASE64, b"aGk=\0", InvalidByte, 4, "NUL"),
        (BASE64_PEM, b"aGkh\\naGkh", InvalidByte, 4, "escape"),
        (BASE64, b"Pz8\\/", InvalidByte, 3, "escape"),
        (BASE64, b"\"aGk=\"", InvalidByte, 0, "quot"),
        (BASE64_PEM, b"aGkh&#13;\naGkh", InvalidByte, 4, "XML"),
        (BASE64_URL_NO_PAD, b"e30.e30.", InvalidByte, 3, "JWT"),
        (BASE32_FORGIVING, b"mzxw 6ytb 0i", InvalidByte, 10, ""),
        (HEX, b"0x68", InvalidByte, 1, "0x"),
        (HEX, b"68:69", InvalidByte, 2, "separator"),
        (HEX_0X, b"0x400", InvalidLength, 5, "odd"),
        (BASE64_PEM, b"aGkh\n=9zQ1\n", InvalidPadding, 5, ""),
        (BASE32_FORGIVING, b"MZXW6YTBO", InvalidLength, 9, ""),
        (HEX, b"6869-14", InvalidByte, 4, "separator"),
        (BASE32_CROCKFORD, b"01HF7YAT00ABCDEFGHJKMNPQRV", TrailingBits, 25, ""),
        (BASE64, b"aGk=-3", InvalidByte, 4, ""),
        (BASE64_NO_PAD, b"AOk,2w", InvalidByte, 3, "comma"),
        (BASE64_PEM, b"Proc-Type: 4,ENCRYPTED\n\naGkh", InvalidByte, 4, "PEM"),
        (HEX, b"sha256= 6869", InvalidByte, 0, ""),
        (BASE64, b"3f2a9c10-77b1-4e0d-9a55-0c1d2e3f4a5b", InvalidByte, 8, "URL-safe"),
        (HEX, b"7d41b0c", InvalidLength, 7, "odd"),
        (BASE32_LOWER, b"nbswy3dpeb3w64tm.onion", InvalidByte, 16, "a separator"),
        (BASE32_LOWER, b"0c5b8vw40dy178xl", InvalidByte, 0, "not in the alphabet"),
        (BASE64, b"aG\tk", InvalidByte, 2, "a tab"),
        (BASE64_URL, b"aG/k", InvalidByte, 2, "standard Base64"),
        (BASE64_PEM, b"-----BEGIN KEY-----", InvalidByte, 0, "PEM"),
        (BASE32, b"nbswy3dp", InvalidByte, 0, "lower case where"),
        (HEX_STRICT, b"C0", InvalidByte, 0, "upper case where"),
        (BASE16, b"C0zz", InvalidByte, 2, "not in the alphabet"),
        (BASE32, b"A\x12", InvalidByte, 1, "control"),
        (BASE64, b"\xEF\xBB\xBFaGk=", InvalidByte, 0, "UTF-8 byte-order mark"),
        (HEX, b"\xFF\xFE6\x008\x00", InvalidByte, 0, "UTF-16 byte-order mark"),
        (BASE64, b"aGkh</key>", InvalidByte, 4, "XML"),
        (HEX, b"68==", InvalidByte, 2, "equals sign"),
        (BASE64_NO_PAD, b"aGk=", InvalidPadding, 3, "has no padding"),
        (BASE64, b"aGk=aGk=", InvalidPadding, 4, "follows the padding"),
    ];
    for &(codec, text, kind, offset, word) in cases {
        let error = codec.decode(text).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, offset), "{}", text.escape_ascii());
        assert!(error.to_string().contains(word), "{word} in: {error}");
    }
}

#[test]
fn whole_messages() {
    let messages = [
        (
            BASE64.decode("whsec_").err(),
            "invalid byte '_' at offset 5: a symbol of URL-safe Base64",
        ),
        (BASE64.decode("aG\u{FEFF}").err(), r"invalid byte '\xef' at offset 2: not ASCII"),
        (BASE64.decode("aGl=").err(), "unused bits are set in the last symbol 'l' at offset 2"),
        (BASE64.decode("aGk").err(), "missing padding at offset 3"),
        (
            HEX.with_limit(1000).decode("00".repeat(1001)).err(),
            "the decoded bytes would exceed the limit of 1000",
        ),
        (
            HEX.decode_array::<32>("c0ffee").err(),
            "the text decodes to the wrong length: wanted 32 bytes, found 3",
        ),
    ];
    for (error, message) in messages {
        assert_eq!(error.unwrap().to_string(), message);
    }
    assert_eq!(size_of::<basewide::DecodeError>(), 16);
}

#[test]
fn nothing_shows_more_than_the_offending_byte() {
    for byte in 0..=255 {
        let shown = |secret: &[u8]| {
            let mut decoder = BASE64.decoder();
            let error = decoder
                .push([secret, &[byte], b"*", secret].concat(), &mut Vec::new())
                .unwrap_err();
            format!("{error} {error:?} {decoder:?}")
        };
        assert_eq!(shown(b"c2VjcmV0c"), shown(b"aHVudGVyM"));
        assert!(shown(b"c2VjcmV0c").bytes().all(|shown| matches!(shown, b' '..=b'~')));
    }
    let error = BASE64.decode("aG*").unwrap_err();
    assert_eq!(
        format!("{error:?}"),
        "DecodeError { kind: InvalidByte, offset: 2, byte: Some(42) }"
    );
}

#[test]
fn a_secret_shows_no_symbol() {
    for (one, other) in [("aGl=", "xyz="), ("aGk=a", "eW8=z"), ("aG*k", "eW*8"), ("aGk", "eW8")] {
        let [one, other] = [one, other].map(|text| BASE64.secret().decode(text).unwrap_err());
        assert_eq!(format!("{one} {one:?}"), format!("{other} {other:?}"));
        assert!(matches!(one.byte(), None | Some(b'*')));
    }
}

/// A message of every kind, for every byte at several places.
fn every_message() -> BTreeSet<String> {
    let (mut messages, mut kinds) = (BTreeSet::new(), HashSet::new());
    let others = [
        HEX.with_hex_prefix(HexPrefix::Required),
        HEX.with_limit(1),
        Codec::new("0123456789abcde+"),
    ];
    for codec in presets().into_iter().map(|(_, codec, _)| codec).chain(others) {
        let (symbols, padded) = (codec.encode([0xFF; 9]), codec.encode([0]));
        for front in [0, 1, 2, 3, 4].map(|len| &symbols[..len]).into_iter().chain([&padded[..]]) {
            let texts = (0..=255).map(|byte| [front.as_bytes(), &[byte]].concat());
            let about_room =
                [codec.decode_slice(front, &mut []).err(), codec.decode_array::<7>(front).err()];
            for error in texts.map(|text| codec.decode(text).err()).chain(about_room).flatten() {
                kinds.insert(error.kind());
                messages.insert(error.to_string());
            }
        }
    }
    assert_eq!(kinds.len(), 9);
    let urls = ["a", "a://", "data:", "data:#,", "data:,", "data:\n,", "data://;base64,"]
        .map(String::from);
    let urls =
        urls.into_iter().chain(('\0'..='\u{FF}').map(|last| format!("data:;base64,AA{last}A")));
    messages.extend(urls.filter_map(|url| Some(url.parse::<DataUrl>().err()?.to_string())));
    messages.insert(HEX.encode_slice([0], &mut []).unwrap_err().to_string());
    messages
}

#[test]
fn every_message_is_a_short_line_of_facts() {
    for message in every_message() {
        // An offset can have up to 20 digits, and one within a URL in memory up to 15.
        let more_digits = if message.starts_with("in a data: URL") { 13 } else { 19 };
        assert!(message.len() + more_digits <= 120, "{message}");
        assert!(message.bytes().all(|byte| matches!(byte, b' '..=b'~')), "{message}");
        let words = &message[message.rfind("' ").unwrap_or(0)..];
        let advice_or_names = ["; ", " if ", " use ", "_", "::", "`", "BASE", "HEX", "codec"];
        assert!(!advice_or_names.iter().any(|part| words.contains(part)), "{message}");
    }
}

#[test]
fn every_message_has_a_section_in_the_manual() {
    let page = include_str!("../../docs/troubleshooting.md");
    let headings = || page.lines().filter_map(|line| line.strip_prefix("## "));
    for message in every_message() {
        let is_found =
            match message.split_once(" at offset ").and_then(|(_, end)| end.split_once(": ")) {
                Some((_, last_words)) => headings().any(|heading| heading.contains(last_words)),
                None if message.contains("data:") && !message.starts_with("in a data: URL") => {
                    let last_words = message.rsplit("' ").next().unwrap();
                    let last_words = last_words.trim_start_matches("not a data: URL: ");
                    headings().any(|heading| heading.contains(last_words))
                }
                None => headings()
                    .flat_map(|heading| heading.split("; "))
                    .any(|part| message.contains(part)),
            };
        assert!(is_found, "{message}");
    }
}
