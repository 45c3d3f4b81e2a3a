//! An error names the cause and the cure, and keeps the rest of the input to itself.

use basewide::*;

#[test]
fn messages_name_the_cause_and_the_cure() {
    let cases: &[(Codec, &[u8], &[&str])] = &[
        (BASE64, b"aGk=\n", &["'\\n'", "offset 4", "line break", "BASE64_PEM"]),
        (BASE64, b"aG k", &["white space", "put the + back"]),
        (BASE64, b"aG_k", &["URL-safe", "BASE64_ANY"]),
        (BASE64_URL, b"aG/k", &["standard", "BASE64_ANY"]),
        (BASE32, b"nbswy3dp", &["lower case", "with_either_case"]),
        (BASE16, b"C0de", &["lower case"]),
        (BASE64, b"\xEF\xBB\xBFaGk=", &["'\\xef'", "UTF-8 byte-order mark"]),
        (HEX, b"\xFF\xFE6\x008\x00", &["UTF-16 byte-order mark"]),
        (BASE64, b"a\0G\0", &["NUL", "UTF-16"]),
        (BASE64, b"aGk%3D", &["percent-encoded"]),
        (HEX, b"0xc0de", &["0x prefix"]),
        (BASE64, b"data:text/plain;base64,aGk=", &["data: URL"]),
        (BASE64_FORGIVING, b"data:text/plain;base64,aGk=", &["data: URL"]),
        (BASE64_PEM, b"-----BEGIN KEY-----\naGk=", &["-----BEGIN"]),
        (BASE64_PEM, b"aGk=\n-----END KEY-----", &["-----END"]),
        (BASE64_URL, b"-----BEGIN KEY-----\naGk=", &["-----BEGIN"]),
        (BASE32, b"-----BEGIN KEY-----", &["-----BEGIN"]),
        (BASE64_NO_PAD, b"aGk=", &["takes no padding"]),
        (BASE64, b"aGk=aGk=", &["Padding::Loose"]),
        (BASE64, b"aGk", &["missing padding", "cut off"]),
        (BASE64, b"aGl=", &["unused bits", "TrailingBits::Ignored"]),
        (HEX, b"abc", &["invalid length"]),
    ];
    for (codec, text, phrases) in cases {
        let message = codec.decode(text).unwrap_err().to_string();
        assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
    }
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
}
