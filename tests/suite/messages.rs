//! An error names the cause and the cure, and keeps the rest of the input to itself.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use basewide::DecodeErrorKind::WrongLength;
use basewide::presets::*;
use basewide::{Codec, HexPrefix};
use proptest::prelude::*;

use crate::effort::{config, noise};
use crate::properties::any_spec;
use crate::support::spec::{Spec, presets};

#[test]
fn messages_name_the_cause_and_the_cure() {
    let custom = Codec::new("ybndrfg8ejkmcpqxot1uwisza345h769");
    let with_plus = Codec::new("0123456789abcde+");
    let bcrypt = Codec::new("./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789");
    let far = [&[b'A'; 260][..], b":"].concat();
    let very_far = [&[b'A'; 100_000][..], b"\n\xEF"].concat();
    let far_inside_byte = [&[b'a'; 513][..], b":"].concat();
    // A phrase after `!` must be absent.
    let cases: &[(Codec, &[u8], &[&str])] = &[
        (BASE64, b"aGk=\n", &["'\\n'", "offset 4", "line break", "BASE64_PEM"]),
        (BASE64_URL, b"aGk=\n", &["line break", "with_skipped"]),
        (HEX, b"6869\n6869", &["line break", "HEX_FORGIVING"]),
        (BASE64, b"aG\tk", &["white space", "BASE64_FORGIVING", "!separator"]),
        (BASE32, b"NB\tU", &["separator", "BASE32_FORGIVING"]),
        (BASE64, b"fn5 fn5+", &["white space", "put the + back", "!BASE64", "!scheme"]),
        (with_plus, b"01 2", &["put the + back"]),
        (BASE64_URL, b"aG k", &["white space", "!+", "!armour"]),
        (BASE64, b"Basic dTpw", &["Basic"]),
        (BASE64_URL_NO_PAD, b"Bearer e30", &["Bearer"]),
        (BASE32, b"NBUQ NBUQ", &["BASE32_FORGIVING", "!offsets"]),
        (BASE32, b"NBUQ-NBUQ", &["separator", "!armour"]),
        (custom, b"yb nd", &["with_skipped"]),
        (HEX, b"68:69", &["separator", "HEX_FORGIVING", "offsets"]),
        (BASE64_FORGIVING, b"aG\x0Bk", &["vertical tab"]),
        (BASE64, b"aG_k", &["URL-safe", "BASE64_ANY"]),
        (BASE64, b"-_8=", &["URL-safe", "BASE64_ANY", "-----BEGIN"]),
        (BASE64.with_alias(b'.', b'+'), b"aG_k", &["with_alias"]),
        (BASE64_URL, b"aG/k", &["standard", "BASE64_ANY"]),
        (bcrypt, b"aG-k", &["!separator"]),
        (BASE32, b"nbswy3dp", &["lower case where", "with_either_case"]),
        (BASE16, b"C0de", &["lower case where"]),
        (custom, b"YB", &["upper case where"]),
        (BASE16, b"C0zz", &["!case"]),
        (custom, b"yV", &["!case"]),
        (BASE32_FORGIVING, b"mzxw 6ytb 0i", &["letter"]),
        (HEX, b"1O", &["digit 0"]),
        (BASE64, b"\xEF\xBB\xBFaGk=", &["'\\xef'", "UTF-8 byte-order mark"]),
        (HEX, b"\xFF\xFE6\x008\x00", &["UTF-16 byte-order mark"]),
        (BASE64, b"aG\xEF", &["not ASCII"]),
        (BASE64, b"aG\xFF", &["not ASCII"]),
        (BASE64, b"a\0G\0", &["NUL", "UTF-16", "terminator"]),
        (BASE64, b"aGk%3D", &["percent-encoded", "shell"]),
        (BASE64_PEM, b"aGkh\\naGkh", &["escape"]),
        (BASE64, b"\"aGk=\"", &["quot"]),
        (BASE64_PEM, b"aGkh&#13;\naGkh", &["XML", "query"]),
        (BASE64, b"aGkh</key>", &["markup"]),
        (BASE64, b"aGkh,aGkh", &["separator", "decode_leading"]),
        (BASE64_URL_NO_PAD, b"e30.e30.", &["JWT"]),
        (HEX, b"68.69", &["!JWT"]),
        (HEX, b"68==", &["does not pad"]),
        (HEX, b"0xc0de", &["0x prefix", "HEX_0X"]),
        (with_plus, b"0xc0de", &["with_hex_prefix"]),
        (HEX, b"000x", &["only at the start"]),
        (HEX_0X, b"0x0x", &["only at the start"]),
        (BASE32, b"Ax", &["!0x"]),
        (HEX.with_hex_prefix(HexPrefix::Required), b"00", &["0x", "HexPrefix::Optional"]),
        (BASE64, b"data:text/plain;base64,aGk=", &["data: URL"]),
        (BASE64_FORGIVING, b"data:text/plain;base64,aGk=", &["data: URL"]),
        (BASE32, b"DATA:", &["!data: URL"]),
        (BASE64_PEM, &very_far, &["not ASCII"]),
        (HEX.with_skipped(b"_"), b"68 69", &["with_skipped"]),
        (BASE64, &far, &["!data: URL"]),
        (BASE64_PEM, b"-----BEGIN KEY-----\naGk=", &["-----BEGIN"]),
        (BASE64_PEM, b"aGk=\n-----END KEY-----", &["-----END"]),
        (BASE64_URL, b"-----BEGIN KEY-----\naGk=", &["-----BEGIN"]),
        (BASE64, b"aGkhaGkhaG k", &["!-----BEGIN"]),
        (BASE32, b"-----BEGIN KEY-----", &["-----BEGIN"]),
        (BASE64_NO_PAD, b"aGk=", &["'='", "takes no padding"]),
        (BASE64_PEM, b"aGkh\n=9zQ1\n", &["decode_leading"]),
        (BASE64, b"aGk=aGk=", &["'a'", "Padding::Loose", "decode_leading"]),
        (BASE64, b"aGk", &["missing padding", "cut off"]),
        (BASE64, b"aGl=", &["'l'", "unused bits", "TrailingBits::Ignored"]),
        (HEX_0X, b"0x400", &["invalid length", "odd"]),
        (BASE32_FORGIVING, b"MZXW6YTBO", &["Dropped"]),
        // A label or a scheme in front.
        (BASE64, b"whsec_aGVsbG8h", &["'_' at offset 5", "prefix"]),
        (BASE64, b"sha384-aGVsbG8h", &["'-' at offset 6", "prefix"]),
        (BASE64, b"base64:aGk=", &["prefix"]),
        (BASE64, b"{SHA}aGk=", &["prefix"]),
        (BASE64, b"v1,aGk=", &["prefix"]),
        (BASE64, b"token=aGk=", &["prefix"]),
        (BASE64, b"key=aGk=", &["prefix"]),
        (BASE64, b"sig=aGk=", &["prefix"]),
        (BASE64_URL_NO_PAD, b"sig=aGk", &["prefix"]),
        (BASE64_FORGIVING, b"Basic dTpw", &["prefix"]),
        (HEX, b"sha256=6869", &["prefix"]),
        (BASE32_LOWER, b"bnbuscaaa", &["invalid length at offset 9", "prefix"]),
        (BASE64, b"image/jpeg;base64,aGk=", &["offset 10", "comma"]),
        (BASE64, b"application/octet-stream;base64,aGk=", &["comma"]),
        (BASE64_URL, b"image/png;base64,aGk=", &["comma"]),
        (BASE64, b"http://example.com/a.png", &["offset 4", "link"]),
        (BASE32_FORGIVING, b"otpauth://totp/a", &["link"]),
        (HEX, b"\\x6869", &["offset 0", "PostgreSQL"]),
        // A separator inside a byte.
        (HEX, b"0:1b:2:aa:bb:cc", &["offset 1", "digit", "!HEX_FORGIVING"]),
        (HEX, b"0-1b-2", &["digit", "!HEX_FORGIVING"]),
        (BASE16, b"ABC 1B", &["digit", "!HEX_FORGIVING"]),
        (HEX, b"0,1b", &["digit", "!with_skipped"]),
        (HEX, &far_inside_byte, &["digit", "!HEX_FORGIVING"]),
        (HEX, &far_inside_byte[1..], &["HEX_FORGIVING"]),
        (HEX, b"686\n9", &["odd width", "!HEX_FORGIVING"]),
        (HEX, b"aa:1b:2:c:bb:cc", &["offset 2", "HEX_FORGIVING", "digits"]),
        (HEX_FORGIVING, b"aa:1b:2:cc", &["leading zeros"]),
        // An encoded word, and quoted parts.
        (
            BASE64_FORGIVING,
            b"=?utf-8?B?aGk=?=",
            &["offset 0", "header", "!OpenPGP", "!decode_leading"],
        ),
        (BASE64_FORGIVING, b"\r\n =?utf-8?B?aGk=?=", &["header", "!decode_leading"]),
        (BASE64_NO_PAD, b"=?utf-8?B?aGk=?=", &["header"]),
        (BASE64, b"aGk=?=", &["header"]),
        (BASE64, b"\"aGVs\" \"bG8h\"", &["offset 0", "join"]),
        (BASE64_PEM, b"( 'aGVs'\n'bG8h' )", &["join"]),
        // Marks that tools add, and other conventions.
        (HEX, b"6869  notes.txt", &["offset 4", "name"]),
        (HEX_FORGIVING, b"6869  notes.txt", &["name"]),
        (HEX_FORGIVING, b"00 00\n*\n68", &["offset 6", "repeat"]),
        (BASE64_PEM, b"aGk=\r\n\x1A", &["offset 6", "DOS"]),
        (BASE64, b"\x1B[0maGk=", &["terminal"]),
        (BASE64_PEM, b"aGkh^M\naGkh", &["line's end"]),
        (BASE64, b"e317fQ__", &["offset 6", "stands for ="]),
        (BASE32_NO_PAD, b"NBUR", &["offset 3", "bit order"]),
    ];
    for (codec, text, phrases) in cases {
        let message = codec.decode(text).unwrap_err().to_string();
        for phrase in *phrases {
            let holds = message.contains(phrase.trim_start_matches('!')) != phrase.starts_with('!');
            assert!(holds, "{phrase} in: {message}");
        }
    }
}

#[test]
fn errors_about_room_say_how_much() {
    let message = HEX.decode_array::<32>("c0ffee").unwrap_err().to_string();
    assert!(message.contains("wanted 32 bytes, found 3"), "{message}");
    let message = HEX.decode_array::<1>("c0ffee").unwrap_err().to_string();
    assert!(message.contains("wanted 1 bytes, found 3"), "{message}");
    assert!(HEX.decode_slice("00", &mut []).unwrap_err().to_string().contains("max_decoded_len"));
    assert!(!HEX.with_limit(0).decode("00").unwrap_err().to_string().contains("offset"));
    assert!(HEX.encode_slice([0], &mut []).unwrap_err().to_string().contains("encoded_len"));
    assert!(Codec::from_alphabet("").unwrap_err().to_string().contains("16, 32 or 64"));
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

/// What stays on one line of a log.
const LONGEST: usize = 300;

/// After what was found, a message has only cures, each behind its condition. Those that change the
/// codec come last.
fn check_form(message: &str) {
    let changes_codec = |part: &&str| {
        ["BASE", "HEX", "with_", "::", "a codec"].iter().any(|name| part.contains(name))
    };
    let parts: Vec<&str> = message.split("; ").collect();
    let (found, cures) = parts.split_first().unwrap();
    let advises = ["use ", "remove", "cut ", "pass ", "_len", "_leading", ". "];
    let found = &found[found.rfind("' at").unwrap_or(0)..];
    assert!(
        !changes_codec(&found) && !advises.iter().any(|verb| found.contains(verb)),
        "{message}"
    );
    for cure in cures {
        assert!(
            cure.starts_with("if ") && cure.contains(", ") && !cure.contains(". "),
            "{message}"
        );
    }
    assert!(cures.iter().map(changes_codec).is_sorted(), "{message}");
    assert!(message.len() <= LONGEST && !message.contains('\n'), "{} in {message}", message.len());
}

#[test]
fn every_cure_of_every_message_has_its_condition() {
    let mut messages = BTreeSet::new();
    let mut reach = BTreeMap::<String, (usize, BTreeSet<u8>)>::new();
    let mut kinds = HashSet::new();
    let others = [
        HEX.with_hex_prefix(HexPrefix::Required),
        HEX.with_limit(1),
        BASE64.with_alias(b'.', b'+'),
        BASE64_URL.with_padding_byte(b'.'),
        Codec::new("0123456789abcde+"),
        Codec::new("ybndrfg8ejkmcpqxot1uwisza345h76+"),
    ];
    for codec in presets().into_iter().map(|(_, codec, _)| codec).chain(others) {
        let symbols = codec.encode([0xFF; 300]).replace(['\r', '\n'], "").into_bytes();
        let zeros = codec.encode([0]).into_bytes();
        let fronts = [0, 1, 2, 3, 4, 5, 6, 10, 32, 33, 34, 300].map(|len| &symbols[..len]);
        for front in fronts.into_iter().chain([&zeros[..]]) {
            let texts = (0..=255).map(|byte| [front, &[byte]].concat()).chain([front.to_vec()]);
            let errors = texts.filter_map(|text| codec.decode(text).err());
            let about_room =
                [codec.decode_slice(front, &mut []).err(), codec.decode_array::<7>(front).err()];
            for error in errors.chain(about_room.into_iter().flatten()) {
                kinds.insert(error.kind());
                let message = error.to_string();
                let (head, cures) = message.split_once("; ").unwrap_or((&message, ""));
                let finding = head.split_once(": ").filter(|_| error.kind() != WrongLength);
                for part in cures.split("; ").chain(finding.map(|(_, finding)| finding)) {
                    let (count, bytes) = reach
                        .entry(if part.is_empty() { "(no cure)" } else { part }.into())
                        .or_default();
                    *count += 1;
                    bytes.extend(error.byte());
                }
                messages.insert(message);
            }
        }
    }
    assert_eq!(kinds.len(), 9);
    messages.insert(HEX.encode_slice([0], &mut []).unwrap_err().to_string());
    messages.insert(HEX.try_with_separator(0, " ").unwrap_err().to_string());
    messages.iter().for_each(|message| check_form(message));

    // How often each hint was shown, and for which bytes: what a change to the tables does.
    let listing: String = reach
        .iter()
        .map(|(hint, (count, bytes))| {
            let bytes: Vec<u8> = bytes.iter().copied().collect();
            let bytes = match bytes.len() {
                ..=12 => bytes.escape_ascii().to_string(),
                many => format!("{many} bytes"),
            };
            format!("{count}\t{bytes}\t{hint}\n")
        })
        .collect();
    assert!(
        listing.lines().eq(include_str!("hints.tsv").lines()),
        "hints.tsv would now be:\n{listing}"
    );
}

/// Each preset that the message for a stray `byte` names must read the codec's own text rightly.
fn check_advice(spec: &Spec, byte: u8, at: usize) {
    let (codec, bytes) = (spec.codec(), noise(at, 30));
    let good = spec.encode(&bytes);
    let stray = [&good[..at], &[byte], &good[at..]].concat();
    let Err(error) = codec.decode(&stray) else { return };
    let message = error.to_string();
    check_form(&message);
    let words: Vec<&str> = message.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let named = words.iter().filter(|word| word.starts_with("BASE") || word.starts_with("HEX"));
    for name in named {
        let (_, preset, theirs) = presets().into_iter().find(|(known, ..)| known == name).unwrap();
        assert_ne!(preset, codec, "{message}");
        assert_eq!(theirs.symbols.len(), spec.symbols.len(), "{message}");
        for byte in 0..=255 {
            let value = spec.value_of(byte);
            assert!(value.is_none() || value == theirs.value_of(byte), "{message}");
        }
        // Where the preset takes the byte for a symbol, the text was not the codec's own.
        if theirs.value_of(byte).is_none() && !message.contains("0x prefix") {
            assert!(
                preset.decode(&stray).is_ok_and(|read| read == bytes)
                    || preset.decode(&stray).is_err(),
                "{message}"
            );
        }
    }
}

#[test]
fn no_advice_for_a_preset_gives_wrong_bytes() {
    for (_, _, spec) in presets() {
        for byte in crate::effort::thinned(0..=255) {
            [0, 1, 4, 5, 6, 10].into_iter().for_each(|at| check_advice(&spec, byte, at));
        }
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn no_advice_for_any_codec_gives_wrong_bytes(spec in any_spec(), pick in 0..10_usize, at in 0..12_usize) {
        check_advice(&spec, b"\n\r\t -_+/:x"[pick], at);
    }
}
