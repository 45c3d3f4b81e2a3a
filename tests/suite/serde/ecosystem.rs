//! The impls for serde_with and schemars.

use std::collections::BTreeMap;

use basewide::DataUrl;
use basewide::serde::*;
use schemars::{JsonSchema, SchemaGenerator};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use serde_with::serde_as;

#[serde_as]
#[derive(Serialize, Deserialize, JsonSchema, Debug, PartialEq)]
struct Request {
    #[serde_as(as = "Vec<base64::Adapter>")]
    chain: Vec<Vec<u8>>,
    #[serde_as(as = "BTreeMap<hex::Adapter, Option<base64_url::Adapter>>")]
    keys: BTreeMap<[u8; 1], Option<Box<[u8]>>>,
    id: hex_0x::Encoded<[u8; 1]>,
    image: DataUrl,
}

#[test]
fn adapters_store_what_their_modules_do() {
    let stored = json!({
        "chain": ["aGk=", ""], "keys": {"0a": "-_8=", "0b": null}, "id": "0xff", "image": "data:;base64,aGk=",
    });
    let request = Request {
        chain: vec![b"hi".into(), vec![]],
        keys: [([10], Some([0xFB, 0xFF].into())), ([11], None)].into(),
        id: hex_0x::Encoded([0xFF]),
        image: DataUrl::new("", b"hi".into()).unwrap(),
    };
    assert_eq!(serde_json::to_value(&request).unwrap(), stored);
    assert_eq!(serde_json::from_str::<Request>(&stored.to_string()).unwrap(), request);
}

#[test]
fn schemas_are_inline_strings() {
    let schema = schemars::schema_for!(Request).to_value();
    let properties = &schema["properties"];
    assert_eq!(
        properties["chain"]["items"],
        json!({"type": "string", "contentEncoding": "base64"})
    );
    assert_eq!([&properties["id"], &properties["image"]], [&json!({"type": "string"}); 2]);
    assert_eq!(schema.get("$defs"), None);

    fn encoding<T: JsonSchema>() -> Value {
        SchemaGenerator::default().subschema_for::<T>().to_value()["contentEncoding"].clone()
    }
    assert_eq!(encoding::<base64_url_no_pad::Encoded<Vec<u8>>>(), "base64url");
    assert_eq!(encoding::<base32::Encoded<bytes::Bytes>>(), "base32");
    assert_eq!(encoding::<hex::Encoded<[u8; 99]>>(), "base16");
    assert!(encoding::<basewide::serde::hex_strict::Encoded<[u8; 99]>>().is_null());
    assert_eq!(encoding::<base32_crockford::Encoded<Vec<u8>>>(), Value::Null);
}
