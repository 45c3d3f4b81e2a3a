//! Stores bytes as text, with `#[serde(with = "...")]`.
//!
// The page's examples need every serde feature, so they are tested only with those.
#![cfg_attr(any(not(doctest), all(feature = "serde_json", feature = "serde_with", feature = "schemars")), doc = include_str!("../../../docs/serde.md"))]

mod data_url;
mod field;
mod form;
#[cfg(feature = "serde_json")]
mod json;
mod module_macro;
#[cfg(feature = "schemars")]
mod schema;
mod visitor;
mod wiped;

pub use form::Form;

use alloc::vec::Vec;

use serde::{Deserializer, Serializer};

use crate::codec::Codec;
use field::Field;

/// Serializes `bytes` as the text of `codec`.
///
/// ```
/// let json = basewide::serde::serialize(&basewide::HEX, b"hi", serde_json::value::Serializer)?;
/// assert_eq!(json, "6869");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[inline(always)]
pub fn serialize<T, S>(codec: &Codec, bytes: &T, serializer: S) -> Result<S::Ok, S::Error>
where
    T: AsRef<[u8]> + ?Sized,
    S: Serializer,
{
    Field::plain(codec).write(bytes.as_ref(), serializer)
}

/// Deserializes bytes from the text of `codec`.
///
/// ```
/// let bytes: [u8; 2] = basewide::serde::deserialize(&basewide::HEX, serde_json::json!("6869"))?;
/// assert_eq!(&bytes, b"hi");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[inline(always)]
pub fn deserialize<'de, T, D>(codec: &Codec, deserializer: D) -> Result<T, D::Error>
where
    T: AsRef<[u8]> + TryFrom<Vec<u8>>,
    D: Deserializer<'de>,
{
    Field::plain(codec).read(deserializer)
}

/// [`serialize`], for an optional field.
///
/// ```
/// use serde_json::value::Serializer;
///
/// let json = basewide::serde::serialize_option(&basewide::HEX, &Some(b"hi"), Serializer)?;
/// assert_eq!(json, "6869");
/// # Ok::<(), serde_json::Error>(())
/// ```
pub fn serialize_option<T, S>(
    codec: &Codec,
    bytes: &Option<T>,
    serializer: S,
) -> Result<S::Ok, S::Error>
where
    T: AsRef<[u8]>,
    S: Serializer,
{
    Field::plain(codec).write_option(bytes, serializer)
}

/// [`deserialize`], for an optional field.
///
/// ```
/// let null = serde_json::Value::Null;
/// assert_eq!(basewide::serde::deserialize_option(&basewide::HEX, null)?, None::<Vec<u8>>);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub fn deserialize_option<'de, T, D>(codec: &Codec, deserializer: D) -> Result<Option<T>, D::Error>
where
    T: AsRef<[u8]> + TryFrom<Vec<u8>>,
    D: Deserializer<'de>,
{
    Field::plain(codec).read_option(deserializer)
}

/// Makes each preset's module. Unlike one from `serde_module!`, it belongs to this crate, and so
/// can have the impls for serde_with and schemars.
macro_rules! preset_modules {
    ($($name:ident = $preset:ident, $content_encoding:expr;)+) => {$(
        crate::serde_module! {
            @module
            #[doc = concat!("Bytes as [`", stringify!($preset), "`](crate::", stringify!($preset), ") text.")]
            pub mod $name {
                const BASEWIDE_FORM: &super::Form = &super::Form::new(crate::$preset);

                /// Stores bytes as this module does, for serde_with's `#[serde_as(as = "...")]`.
                #[cfg(feature = "serde_with")]
                #[derive(Clone, Copy, Debug)]
                pub struct Adapter;

                #[cfg(feature = "serde_with")]
                impl<T: AsRef<[u8]> + ?Sized> serde_with::SerializeAs<T> for Adapter {
                    #[inline]
                    fn serialize_as<S: serde::Serializer>(bytes: &T, serializer: S) -> Result<S::Ok, S::Error> {
                        serialize(bytes, serializer)
                    }
                }

                #[cfg(feature = "serde_with")]
                impl<'de, T: TryFrom<alloc::vec::Vec<u8>>> serde_with::DeserializeAs<'de, T> for Adapter {
                    #[inline]
                    fn deserialize_as<D: serde::Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
                        super::Field::plain(&crate::$preset).read(deserializer)
                    }
                }

                #[cfg(feature = "schemars")]
                super::schema::string_schema!(schemars::JsonSchema, Encoded<T>, stringify!($name), $content_encoding);

                #[cfg(all(feature = "schemars", feature = "serde_with"))]
                super::schema::string_schema!(
                    serde_with::schemars_1::JsonSchemaAs<T>, Adapter: ?Sized, stringify!($name), $content_encoding
                );
            }
        }
    )+};
}

// The last column is JSON Schema's `contentEncoding`, which takes its names from RFC 4648 and MIME.
// A client that follows one writes padding, upper case and no prefix, so a preset that refuses
// either of the first 2 or writes a prefix has none. The exception is `base64url`, which the web
// uses without padding too.
preset_modules! {
    base64 = BASE64, Some("base64");
    base64_no_pad = BASE64_NO_PAD, None;
    base64_url = BASE64_URL, Some("base64url");
    base64_url_no_pad = BASE64_URL_NO_PAD, Some("base64url");
    base64_pem = BASE64_PEM, Some("base64");
    base64_mime = BASE64_MIME, Some("base64");
    base64_forgiving = BASE64_FORGIVING, Some("base64");
    base64_any = BASE64_ANY, Some("base64");
    base32 = BASE32, Some("base32");
    base32_no_pad = BASE32_NO_PAD, None;
    base32_hex = BASE32_HEX, Some("base32hex");
    base32_hex_no_pad = BASE32_HEX_NO_PAD, None;
    base32_forgiving = BASE32_FORGIVING, Some("base32");
    base32_lower = BASE32_LOWER, None;
    base32_hex_lower = BASE32_HEX_LOWER, None;
    base32_crockford = BASE32_CROCKFORD, None;
    base16 = BASE16, Some("base16");
    hex = HEX, Some("base16");
    hex_strict = HEX_STRICT, None;
    hex_0x = HEX_0X, None;
    hex_forgiving = HEX_FORGIVING, Some("base16");
}
