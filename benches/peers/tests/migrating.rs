//! Checks each claim of `docs/migrating.md` against the crate that it is about.

use std::io::{Read, Write};

use basewide::DecodeErrorKind::*;
use basewide::presets::*;
use basewide::{Codec, DecodeErrorKind, LineEnding, Padding, TrailingBits as Bits, io};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

/// Every text of up to 6 bytes, and in Base32 of 8, from a few telling ones.
fn texts(bytes: &[u8], longest: u32) -> impl Iterator<Item = Vec<u8>> {
    let spell = move |len: u32, number: usize| {
        (0..len).map(|at| bytes[number / bytes.len().pow(at) % bytes.len()]).collect()
    };
    (0..=longest)
        .flat_map(move |len| (0..bytes.len().pow(len)).map(move |number| spell(len, number)))
}

/// Short texts, and longer ones that `codec` writes, each with up to two changes.
fn damaged(codec: Codec) -> impl Iterator<Item = Vec<u8>> {
    let mut random = SmallRng::seed_from_u64(4648);
    let changed = (0..8_000).map(move |_| {
        let bytes: Vec<u8> = (0..random.random_range(0..130)).map(|_| random.random()).collect();
        let mut text = codec.encode(bytes).into_bytes();
        for _ in 0..random.random_range(0..3) {
            let reach = [9, 200][random.random_range(0..2)];
            let from_end = random.random_range(0..reach);
            let at = text.len().saturating_sub(from_end);
            let byte = [b'=', b'\n', random.random_range(0..128)][random.random_range(0..3)];
            match random.random_range(0..4) {
                0 => text.insert(at, byte),
                1 => text.truncate(at),
                2 => text.extend_from_within(..at),
                _ => drop(text.splice(at..text.len().min(at + 1), [byte])),
            }
        }
        text
    });
    let thinning = std::env::var("BASEWIDE_THIN").map_or(1, |number| number.parse().unwrap());
    texts(b"AB0a=\n+-x", 5).step_by(thinning).chain(texts(b"AB=", 8)).chain(changed)
}

/// The two write the same, and read the same but for the texts that `differ`.
#[track_caller]
fn agree_unless(
    differ: impl Fn(&[u8]) -> bool,
    ours: Codec,
    encode: impl Fn(&[u8]) -> String,
    decode: impl Fn(&[u8]) -> Option<Vec<u8>>,
) {
    for len in 0..200 {
        let bytes: Vec<u8> = (0..len).map(|at| (at * 151 + len) as u8).collect();
        assert_eq!(ours.encode(&bytes), encode(&bytes));
    }
    for text in damaged(ours).filter(|text| !differ(text)) {
        assert_eq!(ours.decode(&text).ok(), decode(&text), "{}", text.escape_ascii());
    }
}

#[track_caller]
fn agree(ours: Codec, encode: impl Fn(&[u8]) -> String, decode: impl Fn(&[u8]) -> Option<Vec<u8>>) {
    agree_unless(|_| false, ours, encode, decode);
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
        (BASE64.with_trailing_bits(Bits::Ignored), lax_bits),
        (
            BASE64.with_padding(Padding::Partial),
            GeneralPurpose::new(&alphabet::STANDARD, PAD.with_decode_padding_mode(Indifferent)),
        ),
    ];
    for (ours, theirs) in pairs {
        agree(ours, |bytes| theirs.encode(bytes), |text| theirs.decode(text).ok());
        assert!(theirs.decode("aGk=aGk=").is_err());
    }

    for alphabet in [alphabet::BCRYPT, alphabet::CRYPT, alphabet::IMAP_MUTF7, alphabet::BIN_HEX] {
        let (ours, theirs) =
            (Codec::new(alphabet.as_str()), GeneralPurpose::new(&alphabet, NO_PAD));
        agree(
            ours.with_padding(Padding::Forbidden),
            |bytes| theirs.encode(bytes),
            |text| theirs.decode(text).ok(),
        );
    }

    let indifferent =
        GeneralPurpose::new(&alphabet::STANDARD, PAD.with_decode_padding_mode(Indifferent));
    assert_eq!(indifferent.decode("aA=").unwrap(), b"h");
    let tonic =
        GeneralPurpose::new(&alphabet::STANDARD, NO_PAD.with_decode_padding_mode(Indifferent));
    let partial = BASE64.with_padding(Padding::Partial);
    assert_eq!(
        [tonic.encode("h"), BASE64_NO_PAD.encode("h"), partial.encode("h")],
        ["aA", "aA", "aA=="]
    );
    agree(partial, |bytes| partial.encode(bytes), |text| tonic.decode(text).ok());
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

    let joined = |codec: Codec| codec.with_padding(Padding::Joined);
    let mime =
        joined(BASE64).with_wrap(76, LineEnding::CrLf).with_final_line_ending(LineEnding::CrLf);
    let pairs = [
        (joined(BASE64), theirs::BASE64),
        (BASE64_NO_PAD, theirs::BASE64_NOPAD),
        (joined(BASE64_URL), theirs::BASE64URL),
        (BASE64_URL_NO_PAD, theirs::BASE64URL_NOPAD),
        (joined(BASE32), theirs::BASE32),
        (BASE32_NO_PAD, theirs::BASE32_NOPAD),
        (joined(BASE32_HEX), theirs::BASE32HEX),
        (BASE32_HEX_NO_PAD, theirs::BASE32HEX_NOPAD),
        (mime, theirs::BASE64_MIME),
        (mime.with_trailing_bits(Bits::Ignored), theirs::BASE64_MIME_PERMISSIVE),
        (BASE32_NO_PAD.with_either_case(), theirs::BASE32_NOPAD_NOCASE),
        (BASE32_HEX_LOWER, theirs::BASE32_DNSSEC),
        (BASE16, theirs::HEXUPPER),
        (BASE16.with_either_case(), theirs::HEXUPPER_PERMISSIVE),
        (HEX, theirs::HEXLOWER_PERMISSIVE),
        (HEX_STRICT, theirs::HEXLOWER),
    ];
    for (ours, theirs) in pairs {
        agree(ours, |bytes| theirs.encode(bytes), |text| theirs.decode(text).ok());
    }
    assert!(theirs::BASE64_MIME.decode(b"aG k=").is_err());

    assert_eq!(theirs::BASE64.decode(b"aGk=aGk=").unwrap(), b"hihi");
    assert_eq!(fault(BASE64, "aGk=aGk="), (InvalidPadding, 4));

    const SYMBOLS: &str = "0123456789abcdefghjkmnpqrstvwxyz";
    let mut specification = theirs::Specification::new();
    specification.symbols = SYMBOLS.into();
    (specification.translate.from, specification.translate.to) =
        (SYMBOLS[10..].to_uppercase(), SYMBOLS[10..].into());
    let custom = specification.encoding().unwrap();
    let ours = Codec::new(SYMBOLS).with_padding(Padding::Forbidden).with_either_case();
    agree(ours, |bytes| custom.encode(bytes), |text| custom.decode(text).ok());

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

#[test]
fn base32() {
    use base32::Alphabet::*;

    const CROCKFORD: Codec = Codec::new("0123456789ABCDEFGHJKMNPQRSTVWXYZ")
        .with_padding(Padding::Forbidden)
        .with_either_case()
        .with_alias(b'O', b'0')
        .with_alias(b'I', b'1')
        .with_alias(b'L', b'1');
    let lower = |symbols| Codec::new(symbols).with_padding(Padding::Forbidden);
    let pairs = [
        (BASE32_NO_PAD, Rfc4648 { padding: false }),
        (BASE32_HEX_NO_PAD, Rfc4648Hex { padding: false }),
        (lower("abcdefghijklmnopqrstuvwxyz234567"), Rfc4648Lower { padding: false }),
        (lower("ybndrfg8ejkmcpqxot1uwisza345h769"), Z),
        (CROCKFORD, Crockford),
        (BASE32.with_padding(Padding::Partial), Rfc4648 { padding: true }),
    ];
    for (ours, theirs) in pairs {
        let ours = ours.with_trailing_bits(Bits::Dropped);
        let decode = |text: &[u8]| base32::decode(theirs, std::str::from_utf8(text).ok()?);
        let is_oddly_padded = |text: &[u8]| text.contains(&b'=') && ours.decode(text).is_err();
        agree_unless(is_oddly_padded, ours, |bytes| base32::encode(theirs, bytes), decode);
    }
    assert!(base32::decode(Rfc4648 { padding: true }, "AA=A").is_some());

    let secret = |last: u8| format!("{}{}", "A".repeat(25), char::from(last));
    let secrets: Vec<_> = (b'A'..=b'Z').chain(b'2'..=b'7').map(secret).collect();
    assert!(secrets.iter().all(|text| base32::decode(Rfc4648 { padding: false }, text).is_some()));
    assert_eq!(secrets.iter().filter(|text| BASE32_NO_PAD.decode(text).is_err()).count(), 24);
}

#[test]
fn const_hex() {
    let decode = |text: &[u8]| const_hex::decode(text).ok();
    let unprefixed = HEX.with_hex_prefix(basewide::HexPrefix::Tolerated);
    agree(HEX_0X, |bytes| const_hex::encode_prefixed(bytes), decode);
    agree(unprefixed, |bytes| const_hex::encode(bytes), decode);
    assert!(const_hex::decode_to_slice("00", &mut [0; 2]).is_err());
}

#[test]
fn base64ct() {
    use base64ct::*;

    fn check<E: Encoding>(ours: Codec) {
        let encode = |bytes: &[u8]| E::encode(bytes, &mut [0; 400]).unwrap().into();
        agree(ours, encode, |text| E::decode(text, &mut [0; 1000]).ok().map(<[u8]>::to_vec));
    }
    let unpadded = |symbols| Codec::new(symbols).with_padding(Padding::Forbidden);
    check::<Base64>(BASE64);
    check::<Base64Unpadded>(BASE64_NO_PAD);
    check::<Base64Url>(BASE64_URL);
    check::<Base64UrlUnpadded>(BASE64_URL_NO_PAD);
    check::<Base64Bcrypt>(unpadded(base64::alphabet::BCRYPT.as_str()));

    let in_order = unpadded(base64::alphabet::CRYPT.as_str()).encode("key");
    assert_ne!(Base64ShaCrypt::encode(b"key", &mut [0; 4]).unwrap(), in_order);
}

/// As `docs/recipes.md` has it.
#[test]
fn lowest_bit_first() {
    use base64ct::Encoding;

    fn codec(symbols: &[u8]) -> Codec {
        let reversed = |index: usize| index.reverse_bits() >> (usize::BITS - symbols.len().ilog2());
        let ordered: String =
            (0..symbols.len()).map(|at| char::from(symbols[reversed(at)])).collect();
        Codec::new(&ordered).with_padding(Padding::Forbidden)
    }
    let flip = |bytes: &[u8]| -> Vec<u8> { bytes.iter().map(|byte| byte.reverse_bits()).collect() };

    let crypt = base64::alphabet::CRYPT.as_str();
    for symbols in [crypt, "0123456789abcdfghijklmnpqrsvwxyz", "0123456789abcdef"] {
        let mut theirs = data_encoding::Specification::new();
        theirs.symbols = symbols.into();
        theirs.bit_order = data_encoding::BitOrder::LeastSignificantFirst;
        let (ours, theirs) = (codec(symbols.as_bytes()), theirs.encoding().unwrap());
        agree(
            ours,
            |bytes| theirs.encode(&flip(bytes)),
            |text| Some(flip(&theirs.decode(text).ok()?)),
        );
    }
    let ours = codec(crypt.as_bytes());
    for len in 0..200 {
        let bytes: Vec<u8> = (0..len).map(|at| (at * 151 + len) as u8).collect();
        let text = ours.encode(flip(&bytes));
        assert_eq!(base64ct::Base64ShaCrypt::encode(&bytes, &mut [0; 400]).unwrap(), text);
        assert_eq!(flip(&ours.decode(text).unwrap()), bytes);
    }
}

#[test]
fn rustls_pki_types() {
    use rustls_pki_types::CertificateDer;
    use rustls_pki_types::pem::PemObject;

    let decode = |text: &[u8]| {
        let pem = [b"-----BEGIN CERTIFICATE-----\n", text, b"\n-----END CERTIFICATE-----\n"];
        CertificateDer::from_pem_slice(&pem.concat()).ok().map(|der| der.to_vec())
    };
    agree(BASE64_FORGIVING.with_skipped(b"\x0b"), |bytes| BASE64.encode(bytes), decode);
    for text in ["aGk", "aGl=", "aG\x0bk="] {
        assert!(decode(text.as_bytes()).is_some() && BASE64_PEM.decode(text).is_err());
    }
}

#[test]
fn serde_with() {
    use basewide::serde as ours;
    use serde::de::value::{Error, StrDeserializer};
    use serde_with::base64::{Base64, Standard, UrlSafe};
    use serde_with::formats::{Unpadded, Uppercase};
    use serde_with::hex::Hex;
    use serde_with::{DeserializeAs, SerializeAs};

    fn write<A: SerializeAs<Vec<u8>>>(bytes: &[u8]) -> String {
        A::serialize_as(&bytes.to_vec(), serde_json::value::Serializer)
            .unwrap()
            .as_str()
            .unwrap()
            .into()
    }
    fn read<A: for<'de> DeserializeAs<'de, Vec<u8>>>(text: &[u8]) -> Option<Vec<u8>> {
        A::deserialize_as(StrDeserializer::<Error>::new(std::str::from_utf8(text).ok()?)).ok()
    }
    let partial = BASE64.with_padding(Padding::Partial);
    agree(partial, write::<Base64>, read::<Base64>);
    agree(partial, write::<ours::base64::Adapter>, read::<Base64<Standard, Unpadded>>);
    agree(BASE64_NO_PAD, write::<Base64<Standard, Unpadded>>, read::<ours::base64_no_pad::Adapter>);
    agree(BASE64_URL, write::<Base64<UrlSafe>>, read::<ours::base64_url::Adapter>);
    agree(
        BASE64_URL_NO_PAD,
        write::<Base64<UrlSafe, Unpadded>>,
        read::<ours::base64_url_no_pad::Adapter>,
    );
    agree(HEX, write::<Hex>, read::<Hex>);
    agree(BASE16.with_either_case(), write::<Hex<Uppercase>>, read::<Hex<Uppercase>>);
}
