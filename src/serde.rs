//! Modules for `#[serde(with = "...")]`, which store bytes as text.
//!
//! Each preset has a module of its own name in lower case, and in that an `option` module for
//! optional fields. For any other codec, [`serde_module!`](crate::serde_module) makes the same.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
//! struct Upload {
//!     #[serde(with = "basewide::serde::base64")]
//!     body: Vec<u8>,
//!     #[serde(with = "basewide::serde::hex")]
//!     crc: [u8; 4],
//!     #[serde(default, with = "basewide::serde::base64_url_no_pad::option")]
//!     token: Option<Box<[u8]>>,
//! }
//!
//! let upload = Upload { body: b"hi".to_vec(), crc: [0xD8, 0x93, 0x2A, 0xAC], token: None };
//! let json = serde_json::to_string(&upload)?;
//! assert_eq!(json, r#"{"body":"aGk=","crc":"d8932aac","token":null}"#);
//! assert_eq!(serde_json::from_str::<Upload>(&json)?, upload);
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! A field is any type with `AsRef<[u8]>` and `TryFrom<Vec<u8>>`: `Vec<u8>`, `[u8; N]`,
//! `Box<[u8]>`, `Arc<[u8]>`, `Cow<[u8]>`, `bytes::Bytes` and the like. As with any `with` module,
//! an optional field that may be absent needs `default`.
//!
//! The stored form is a string in every format, binary ones too, and will never change. An error
//! has the message of the [`DecodeError`](crate::DecodeError), with its offset in that string.

#![forbid(unsafe_code)]

use alloc::vec::Vec;
use core::fmt;

use serde::de::{Deserializer, Error, Visitor};
use serde::ser::{Serialize, Serializer};

use crate::buffer::{Slot, Text};
use crate::codec::Codec;
use crate::encode;

/// Text up to this long is serialized without allocating.
const SHORT: usize = 256;

/// Serializes `bytes` as the text of `codec`.
///
/// ```
/// let json = basewide::serde::serialize(&basewide::HEX, b"hi", serde_json::value::Serializer)?;
/// assert_eq!(json, "6869");
/// # Ok::<(), serde_json::Error>(())
/// ```
pub fn serialize<T, S>(codec: &Codec, bytes: &T, serializer: S) -> Result<S::Ok, S::Error>
where
    T: AsRef<[u8]> + ?Sized,
    S: Serializer,
{
    Encoded(codec, bytes.as_ref()).serialize(serializer)
}

/// Deserializes bytes from the text of `codec`.
///
/// ```
/// let bytes: [u8; 2] = basewide::serde::deserialize(&basewide::HEX, serde_json::json!("6869"))?;
/// assert_eq!(&bytes, b"hi");
/// # Ok::<(), serde_json::Error>(())
/// ```
pub fn deserialize<'de, T, D>(codec: &Codec, deserializer: D) -> Result<T, D::Error>
where
    T: AsRef<[u8]> + TryFrom<Vec<u8>>,
    D: Deserializer<'de>,
{
    // Some formats lend no long string, but every one can give a string away.
    into_field(deserializer.deserialize_string(Required(codec))?)
}

/// [`serialize`], for an optional field.
///
/// ```
/// use serde_json::value::Serializer;
///
/// assert_eq!(basewide::serde::serialize_option(&basewide::HEX, &Some(b"hi"), Serializer)?, "6869");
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
    bytes.as_ref().map(|bytes| Encoded(codec, bytes.as_ref())).serialize(serializer)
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
    deserializer.deserialize_option(Optional(codec))?.map(into_field).transpose()
}

fn into_field<T: TryFrom<Vec<u8>>, E: Error>(bytes: Vec<u8>) -> Result<T, E> {
    let len = bytes.len();
    T::try_from(bytes).map_err(|_| {
        let field = core::any::type_name::<T>();
        E::custom(format_args!("the text is valid, but its {len} bytes are no `{field}`"))
    })
}

struct Encoded<'a>(&'a Codec, &'a [u8]);

impl Serialize for Encoded<'_> {
    // Not `collect_str`, which a format without an allocator may refuse.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(codec, bytes) = self;
        let mut short = [Slot::uninit(); SHORT];
        let mut text = Text::new(&mut short);
        match encode::all(&codec.format, bytes, &mut text) {
            Ok(()) => serializer.serialize_str(text.into_str()),
            Err(_) => serializer.serialize_str(&codec.encode(bytes)),
        }
    }
}

/// Borrowed and owned strings reach these two methods by serde's defaults.
struct Required<'a>(&'a Codec);

impl Visitor<'_> for Required<'_> {
    type Value = Vec<u8>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {:?} string", self.0.format.radix())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Vec<u8>, E> {
        self.visit_bytes(text.as_bytes())
    }

    fn visit_bytes<E: Error>(self, text: &[u8]) -> Result<Vec<u8>, E> {
        self.0.decode(text).map_err(E::custom)
    }
}

struct Optional<'a>(&'a Codec);

impl<'de> Visitor<'de> for Optional<'_> {
    type Value = Option<Vec<u8>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {:?} string or nothing", self.0.format.radix())
    }

    fn visit_none<E: Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    /// What a null becomes inside a flattened or untagged type.
    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserialize(self.0, deserializer).map(Some)
    }
}

/// Makes a module for `#[serde(with = "...")]` from a `const` codec, like those of the
/// [presets](crate::serde).
///
/// The codec may name anything in the enclosing module. The crate must depend on `serde`.
///
/// ```
/// const KEY_TEXT: basewide::Codec = basewide::HEX.with_skipped(b":").with_limit(64);
/// basewide::serde_module!(mod key_text = KEY_TEXT);
///
/// #[derive(serde::Deserialize)]
/// struct Host {
///     #[serde(with = "key_text")]
///     key: Vec<u8>,
///     #[serde(default, with = "key_text::option")]
///     old_key: Option<Vec<u8>>,
/// }
///
/// fn main() -> serde_json::Result<()> {
///     let host: Host = serde_json::from_str(r#"{"key": "c0:de"}"#)?;
///     assert_eq!((host.key, host.old_key), (vec![0xC0, 0xDE], None));
///     Ok(())
/// }
/// ```
#[macro_export]
macro_rules! serde_module {
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident = $codec:expr $(;)?) => {
        $(#[$attribute])*
        #[allow(dead_code, unreachable_pub)]
        $visibility mod $name {
            extern crate alloc as basewide_alloc;
            #[allow(unused_imports)]
            use super::*;

            const BASEWIDE_CODEC: &$crate::Codec = &$codec;

            /// Serializes `bytes` as text.
            pub fn serialize<T, S>(bytes: &T, serializer: S) -> ::core::result::Result<S::Ok, S::Error>
            where
                T: ::core::convert::AsRef<[u8]> + ?::core::marker::Sized,
                S: ::serde::Serializer,
            {
                $crate::serde::serialize(BASEWIDE_CODEC, bytes, serializer)
            }

            /// Deserializes bytes from text.
            pub fn deserialize<'de, T, D>(deserializer: D) -> ::core::result::Result<T, D::Error>
            where
                T: ::core::convert::AsRef<[u8]> + ::core::convert::TryFrom<basewide_alloc::vec::Vec<u8>>,
                D: ::serde::Deserializer<'de>,
            {
                $crate::serde::deserialize(BASEWIDE_CODEC, deserializer)
            }

            /// The same, for an `Option`.
            pub mod option {
                /// Serializes `bytes`, if any, as text.
                pub fn serialize<T, S>(bytes: &Option<T>, serializer: S) -> Result<S::Ok, S::Error>
                where
                    T: AsRef<[u8]>,
                    S: ::serde::Serializer,
                {
                    $crate::serde::serialize_option(super::BASEWIDE_CODEC, bytes, serializer)
                }

                /// Deserializes bytes, if any, from text.
                pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Option<T>, D::Error>
                where
                    T: AsRef<[u8]> + ::core::convert::TryFrom<super::basewide_alloc::vec::Vec<u8>>,
                    D: ::serde::Deserializer<'de>,
                {
                    $crate::serde::deserialize_option(super::BASEWIDE_CODEC, deserializer)
                }
            }
        }
    };
}

macro_rules! preset_modules {
    ($($name:ident = $preset:ident,)+) => {$(
        serde_module! {
            #[doc = concat!("Bytes as [`", stringify!($preset), "`](crate::", stringify!($preset), ") text.")]
            pub mod $name = crate::$preset
        }
    )+};
}

preset_modules! {
    base64 = BASE64,
    base64_no_pad = BASE64_NO_PAD,
    base64_url = BASE64_URL,
    base64_url_no_pad = BASE64_URL_NO_PAD,
    base64_pem = BASE64_PEM,
    base64_mime = BASE64_MIME,
    base64_forgiving = BASE64_FORGIVING,
    base64_any = BASE64_ANY,
    base32 = BASE32,
    base32_no_pad = BASE32_NO_PAD,
    base32_hex = BASE32_HEX,
    base32_hex_no_pad = BASE32_HEX_NO_PAD,
    base32_forgiving = BASE32_FORGIVING,
    base16 = BASE16,
    hex = HEX,
}
