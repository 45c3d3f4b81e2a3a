//! Checks each claim of `docs/migrating.md` against the crate that it is about.

use std::io::{Read, Write};

use basewide::DecodeErrorKind::*;
use basewide::*;

/// Every text of up to 6 bytes, and in Base32 of 8, from a few telling ones.
fn texts(bytes: &[u8], longest: u32) -> impl Iterator<Item = Vec<u8>> {
    let spell = move |len: u32, number: usize| {
        (0..len).map(|at| bytes[number / bytes.len().pow(at) % bytes.len()]).collect()
    };
    (0..=longest)
        .flat_map(move |len| (0..bytes.len().pow(len)).map(move |number| spell(len, number)))
}

#[track_caller]
fn agree(ours: Codec, encode: impl Fn(&[u8]) -> String, decode: impl Fn(&[u8]) -> Option<Vec<u8>>) {
    for len in 0..200 {
        let bytes: Vec<u8> = (0..len).map(|at| (at * 151 + len) as u8).collect();
        assert_eq!(ours.encode(&bytes), encode(&bytes));
    }
    for text in texts(b"ABa0=\n+-", 6).chain(texts(b"AB=", 8)) {
        let is_concatenated = text.windows(2).any(|pair| pair[0] == b'=' && pair[1] != b'=');
        if !is_concatenated {
            assert_eq!(ours.decode(&text).ok(), decode(&text), "{}", text.escape_ascii());
        }
    }
}

fn fault(codec: Codec, text: &str) -> (DecodeErrorKind, u64) {
    let error = codec.decode(text).unwrap_err();
    (error.kind(), error.offset())
}

#[test]
fn base64() {
    use base64::engine::DecodePaddingMode::Indifferent;
    use base64::engine::general_purpose::*;
    use base64::{DecodeError as Theirs, Engine, alphabet};

    let lax_bits =
        GeneralPurpose::new(&alphabet::STANDARD, PAD.with_decode_allow_trailing_bits(true));
    let pairs = [
        (BASE64, STANDARD),
        (BASE64_NO_PAD, STANDARD_NO_PAD),
        (BASE64_URL, URL_SAFE),
        (BASE64_URL_NO_PAD, URL_SAFE_NO_PAD),
        (BASE64.with_trailing_bits(basewide::TrailingBits::Ignored), lax_bits),
    ];
    for (ours, theirs) in pairs {
        agree(ours, |bytes| theirs.encode(bytes), |text| theirs.decode(text).ok());
        assert!(theirs.decode("aGk=aGk=").is_err());
    }

    let indifferent =
        GeneralPurpose::new(&alphabet::STANDARD, PAD.with_decode_padding_mode(Indifferent));
    assert_eq!(indifferent.decode("aA=").unwrap(), b"h");
    assert_eq!(fault(BASE64.with_padding(Padding::Optional), "aA="), (MissingPadding, 3));

    assert_eq!(STANDARD.decode("aGk"), Err(Theirs::InvalidPadding));
    assert_eq!(fault(BASE64, "aGk"), (MissingPadding, 3));
    assert_eq!(STANDARD.decode("aGk=aGk="), Err(Theirs::InvalidByte(3, b'=')));
    assert_eq!(fault(BASE64, "aGk=aGk="), (InvalidPadding, 4));
    assert!(matches!(STANDARD.decode("aGl="), Err(Theirs::InvalidLastSymbol { offset: 2, .. })));
    assert_eq!(STANDARD.decode("*AAA\n"), Err(Theirs::InvalidByte(4, b'\n')));
    assert_eq!(fault(BASE64, "*AAA\n"), (InvalidByte, 0));

    let mut appended = vec![1];
    assert!(STANDARD.decode_vec("aGkh****", &mut appended).is_err() && appended.len() > 1);
    assert_eq!(STANDARD.encode_slice("hi", &mut [0; 9]), Ok(4));
    assert_eq!(base64::encoded_len(2, true), BASE64.encoded_len(2));
    assert_eq!((base64::decoded_len_estimate(3), BASE64.max_decoded_len(3)), (3, 2));
    assert_eq!(
        base64::display::Base64Display::new(b"hi", &STANDARD).to_string(),
        BASE64.display("hi").to_string()
    );

    let mut sinks = [[0; 4]; 2];
    let [theirs, ours] = &mut sinks;
    let mut writer = base64::write::EncoderWriter::new(&mut theirs[..], &STANDARD);
    writer.write_all(b"hi!").unwrap();
    std::mem::forget(writer);
    let mut writer = io::EncodeWriter::new(&BASE64, &mut ours[..]);
    writer.write_all(b"hi!").unwrap();
    std::mem::forget(writer);
    assert_eq!(sinks, [*b"aGkh", [0; 4]]);

    let mut bytes = Vec::new();
    assert!(
        base64::read::DecoderReader::new(&b"aGkh****"[..], &STANDARD)
            .read_to_end(&mut bytes)
            .is_err()
    );
    assert_eq!(bytes, b"");
}

#[test]
fn base64_simd() {
    use base64_simd::*;

    let pairs = [
        (BASE64, STANDARD),
        (BASE64_NO_PAD, STANDARD_NO_PAD),
        (BASE64_URL, URL_SAFE),
        (BASE64_URL_NO_PAD, URL_SAFE_NO_PAD),
    ];
    for (ours, theirs) in pairs {
        agree(ours, |bytes| theirs.encode_to_string(bytes), |text| theirs.decode_to_vec(text).ok());
        assert_eq!(theirs.check(b"aGk=").is_ok(), ours.validate("aGk=").is_ok());
    }
    agree(
        BASE64_FORGIVING,
        |bytes| STANDARD.encode_to_string(bytes),
        |text| forgiving_decode_to_vec(text).ok(),
    );

    assert!(
        std::panic::catch_unwind(|| STANDARD.encode(b"hi", [0; 3][..].as_out()).len()).is_err()
    );
    assert!(
        std::panic::catch_unwind(|| STANDARD.decode(b"aGk=", [0; 1][..].as_out()).is_ok()).is_err()
    );
    assert_eq!(STANDARD.decoded_length(b"****").ok(), Some(3));
}

#[test]
fn data_encoding() {
    use data_encoding as theirs;

    let mime = BASE64.with_wrap(76, LineEnding::CrLf).with_final_line_ending(LineEnding::CrLf);
    let pairs = [
        (BASE64, theirs::BASE64),
        (BASE64_NO_PAD, theirs::BASE64_NOPAD),
        (BASE64_URL, theirs::BASE64URL),
        (BASE64_URL_NO_PAD, theirs::BASE64URL_NOPAD),
        (BASE32, theirs::BASE32),
        (BASE32_NO_PAD, theirs::BASE32_NOPAD),
        (BASE32_HEX, theirs::BASE32HEX),
        (BASE32_HEX_NO_PAD, theirs::BASE32HEX_NOPAD),
        (BASE16, theirs::HEXUPPER),
        (BASE16.with_either_case(), theirs::HEXUPPER_PERMISSIVE),
        (HEX, theirs::HEXLOWER_PERMISSIVE),
        (Codec::from_alphabet("0123456789abcdef").unwrap(), theirs::HEXLOWER),
    ];
    for (ours, theirs) in pairs {
        agree(ours, |bytes| theirs.encode(bytes), |text| theirs.decode(text).ok());
    }
    agree(
        mime,
        |bytes| theirs::BASE64_MIME.encode(bytes),
        |text| theirs::BASE64_MIME.decode(text).ok(),
    );
    assert!(theirs::BASE64_MIME.decode(b"aG k=").is_err());

    assert_eq!(theirs::BASE64.decode(b"aGk=aGk=").unwrap(), b"hihi");
    assert_eq!(BASE64.with_padding(Padding::Loose).decode("aGk=aGk=").unwrap(), b"hihi");
    let error = theirs::BASE64.decode(b"*AAAA").unwrap_err();
    assert_eq!((error.kind, error.position), (theirs::DecodeKind::Length, 4));
    assert_eq!(fault(BASE64, "*AAAA"), (InvalidByte, 0));
    assert!(std::panic::catch_unwind(|| theirs::BASE64.encode_mut(b"hi", &mut [0; 5])).is_err());
}

#[test]
fn hex() {
    use hex::FromHexError::*;

    agree(HEX, |bytes| hex::encode(bytes), |text| hex::decode(text).ok());
    agree(
        BASE16.with_either_case(),
        |bytes| hex::encode_upper(bytes),
        |text| hex::decode(text).ok(),
    );
    assert_eq!(hex::decode("zzz"), Err(OddLength));
    assert_eq!(fault(HEX, "zzz"), (InvalidByte, 0));
    assert_eq!(hex::decode_to_slice("00", &mut [0; 2]), Err(InvalidStringLength));
    assert_eq!(hex::encode_to_slice([0], &mut [0; 3]), Err(InvalidStringLength));
    assert_eq!(<[u8; 2] as hex::FromHex>::from_hex("00"), Err(InvalidStringLength));
    assert_eq!(HEX.decode_array::<2>("00").unwrap_err().kind(), WrongLength);
}
