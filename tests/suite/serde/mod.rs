//! The serde modules. What they store is permanent, so the texts here must never change.

#[cfg(all(feature = "serde_with", feature = "schemars"))]
mod ecosystem;
mod formats;
#[cfg(feature = "serde_json")]
mod json;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::value::{BorrowedStrDeserializer, Error, StrDeserializer, StringDeserializer};
use serde::{Deserialize, Serialize};
use serde_json::json;

const COLONS: basewide::Codec = basewide::HEX.with_skipped(b":").with_limit(4);
basewide::serde_module!(mod colons = COLONS);

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Fields {
    #[serde(with = "basewide::serde::base64")]
    vec: Vec<u8>,
    #[serde(with = "basewide::serde::base64")]
    array: [u8; 2],
    #[serde(with = "basewide::serde::base64")]
    boxed: Box<[u8]>,
    #[serde(with = "basewide::serde::base64")]
    shared: Arc<[u8]>,
    #[serde(with = "basewide::serde::base64")]
    cow: Cow<'static, [u8]>,
    #[serde(with = "basewide::serde::base64")]
    bytes: bytes::Bytes,
    #[serde(flatten)]
    optional: Optional,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Optional {
    #[serde(default, with = "basewide::serde::hex::option")]
    preset: Option<[u8; 1]>,
    #[serde(default, with = "colons::option")]
    custom: Option<bytes::Bytes>,
}

#[test]
fn every_kind_of_field_round_trips() {
    let hi = || b"hi".to_vec();
    let fields = Fields {
        vec: hi(),
        array: *b"hi",
        boxed: hi().into(),
        shared: hi().into(),
        cow: hi().into(),
        bytes: hi().into(),
        optional: Optional { preset: None, custom: Some(hi().into()) },
    };
    let stored = json!({
        "vec": "aGk=", "array": "aGk=", "boxed": "aGk=", "shared": "aGk=", "cow": "aGk=",
        "bytes": "aGk=", "preset": null, "custom": "6869",
    });
    assert_eq!(serde_json::to_value(&fields).unwrap(), stored);
    assert_eq!(serde_json::from_str::<Fields>(&stored.to_string()).unwrap(), fields);
    assert_eq!(
        serde_json::from_str::<Optional>("{}").unwrap(),
        Optional { preset: None, custom: None }
    );
}

#[test]
fn every_preset_has_its_module() {
    let mut presets = crate::support::spec::presets().into_iter();
    macro_rules! check {
        ($($module:ident)+) => {$(
            let (name, _, spec) = presets.next().unwrap();
            assert_eq!(name.to_lowercase(), stringify!($module));
            for bytes in [100, 1001].map(|len| crate::config::noise(len, len)) {
                let stored = basewide::serde::$module::serialize(&bytes, serde_json::value::Serializer).unwrap();
                assert_eq!(stored.as_str().unwrap().as_bytes(), spec.encode(&bytes));
                assert_eq!(basewide::serde::$module::deserialize::<Vec<u8>, _>(stored).unwrap(), bytes);
            }
        )+};
    }
    check!(base64 base64_no_pad base64_url base64_url_no_pad base64_pem base64_mime base64_forgiving base64_any);
    check!(base32 base32_no_pad base32_hex base32_hex_no_pad base32_forgiving base32_lower);
    check!(base32_hex_lower base32_crockford base16 hex hex_strict hex_0x hex_forgiving);
    assert!(presets.next().is_none());
}

#[test]
fn borrowed_owned_and_escaped_strings_are_read() {
    use basewide::serde::base64::deserialize;

    assert_eq!(deserialize(BorrowedStrDeserializer::<Error>::new("//8=")), Ok([0xFF; 2]));
    assert_eq!(deserialize(StrDeserializer::<Error>::new("//8=")), Ok([0xFF; 2]));
    assert_eq!(deserialize(StringDeserializer::<Error>::new("//8=".into())), Ok([0xFF; 2]));
    let escaped = &mut serde_json::Deserializer::from_reader(&br#""\/\/8\u003d""#[..]);
    assert_eq!(deserialize::<[u8; 2], _>(escaped).unwrap(), [0xFF; 2]);
}

#[test]
fn the_free_functions_take_any_codec() {
    use basewide::serde::*;
    use serde_json::value::Serializer;

    assert_eq!(serialize(&COLONS, b"hi", Serializer).unwrap(), "6869");
    assert_eq!(serialize_option(&COLONS, &Some(b"hi"), Serializer).unwrap(), "6869");
    assert_eq!(deserialize::<[u8; 2], _>(&COLONS, json!("68:69")).unwrap(), *b"hi");
    assert_eq!(deserialize_option(&COLONS, json!("68:69")).unwrap(), Some(*b"hi"));
}

#[test]
fn errors_keep_the_cause_and_the_offset() {
    let cases = [
        (json!({"preset": "0x1f"}), "at offset 1: an x, as in a 0x prefix"),
        (json!({"preset": "c0de"}), "wanted 1 byte, found 2"),
        (json!({"preset": ""}), "wanted 1 byte, found 0"),
        (json!({"preset": [1]}), "expected a Base16 string"),
        (json!({"custom": "01:02:03:04:05"}), "limit"),
    ];
    for (stored, phrase) in cases {
        let message = serde_json::from_value::<Optional>(stored).unwrap_err().to_string();
        assert!(message.contains(phrase), "{message}");
    }
    let number = serde::de::value::U8Deserializer::<Error>::new(1);
    let message = colons::option::deserialize::<Vec<u8>, _>(number).unwrap_err().to_string();
    assert!(message.contains("a Base16 string or nothing"), "{message}");
}

#[test]
fn encoded_serves_inside_collections() {
    use basewide::serde::base64::Encoded;

    let map = BTreeMap::from([(colons::Encoded([0xC0]), vec![Encoded(b"hi".to_vec())])]);
    assert_eq!(serde_json::to_value(&map).unwrap(), json!({"c0": ["aGk="]}));
    assert_eq!(serde_json::from_str::<BTreeMap<_, _>>(r#"{":c0": ["aGk="]}"#).unwrap(), map);
}

#[test]
fn a_data_url_is_its_string_in_every_format() {
    use basewide::DataUrl;

    for (media_type, len) in [("", 0), ("a/b", 2), ("a/b", 9000), (r#"a/b;c="d\"";e=\"#, 300)] {
        let url = DataUrl::new(media_type, crate::config::noise(0, len)).unwrap();
        let text = url.to_string();
        let json = serde_json::to_vec(&url).unwrap();
        assert_eq!(json, serde_json::to_vec(&text).unwrap());
        assert_eq!(serde_json::from_slice::<DataUrl>(&json).unwrap(), url);
        assert_eq!(serde_json::from_value::<DataUrl>(json!(url)).unwrap(), url);

        let packed = postcard::to_allocvec(&url).unwrap();
        assert_eq!(packed, postcard::to_allocvec(&text).unwrap());
        assert_eq!(postcard::from_bytes::<DataUrl>(&packed).unwrap(), url);
        let mut cbor = Vec::new();
        ciborium::into_writer(&url, &mut cbor).unwrap();
        assert_eq!(ciborium::from_reader::<DataUrl, _>(&cbor[..]).unwrap(), url);
    }
}

#[test]
fn a_data_url_field_says_what_it_expects() {
    let error = serde_json::from_str::<basewide::DataUrl>("7").unwrap_err();
    assert_eq!(
        error.to_string(),
        "invalid type: integer `7`, expected a data: URL at line 1 column 1"
    );
}

#[test]
fn the_paths_of_a_module_work_as_written() {
    macro_rules! check {
        ($($module:ident)+ => $text:literal) => {$(
            let stored = paths::$module::serialize(&[0xAB], serde_json::value::Serializer);
            assert_eq!(stored.unwrap(), $text, stringify!($module));
        )+};
    }
    check!(parent parent_changed in_argument in_folder absolute => "ab");
    check!(bare own by_reference named_like_ours => "AB");
    check!(form_parent => "ab");
    check!(form_bare form_own form_named_like_ours => "AB");

    const LOCAL: basewide::Codec = basewide::BASE32_NO_PAD;
    basewide::serde_module!(mod hex: Form = basewide::serde::Form::new(LOCAL));
    assert_eq!(serde_json::to_value(hex::Encoded([0xAB])).unwrap(), "VM");
    basewide::serde_module!(mod bare = LOCAL);
    assert_eq!(serde_json::to_value(bare::Encoded([0xAB])).unwrap(), "VM");
}

const BOTH: basewide::Codec = basewide::HEX;
const LIMIT: usize = 9;

mod folder {
    pub(super) const KEY: basewide::Codec = basewide::HEX;
}

mod paths {
    use basewide::serde::Form;
    use basewide::{BASE16, Codec, serde_module};

    const BOTH: Codec = BASE16;
    const REFERENCE: &Codec = &BASE16;

    struct Encoded;

    impl Encoded {
        const KEY: Codec = BASE16;
    }

    serde_module!(pub mod parent = super::BOTH);
    serde_module!(pub mod parent_changed = super::BOTH.with_limit(super::LIMIT););
    serde_module!(pub mod in_argument = basewide::HEX.with_limit(super::LIMIT));
    serde_module!(pub mod in_folder = super::folder::KEY);
    serde_module!(pub mod absolute = crate::serde::BOTH);
    serde_module!(pub mod bare = BOTH;);
    serde_module!(pub mod own = self::BOTH);
    serde_module!(pub mod by_reference = REFERENCE);
    serde_module!(pub mod named_like_ours = Encoded::KEY);

    serde_module!(pub mod form_parent: Form = Form::new(super::BOTH.with_limit(super::LIMIT)););
    serde_module!(pub mod form_bare: Form = Form::new(BOTH));
    serde_module!(
        /// Attributes go to the module.
        #[doc(alias = "own")]
        pub mod form_own: Form = Form::new(self::BOTH)
    );
    serde_module!(pub mod form_named_like_ours: Form = Form::new(Encoded::KEY));
    serde_module!(#[cfg(any())] pub mod left_out: Form = NOT_THERE);
}
