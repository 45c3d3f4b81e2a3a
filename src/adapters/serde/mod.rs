//! Modules for `#[serde(with = "...")]`, which store bytes as text.
//!
//! Each preset has a module of its own name in lower case, and in that an `option` module for
//! optional fields.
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
//! Where `with` cannot reach, as inside a collection, each module has a wrapper with the same form:
//!
//! ```
//! use basewide::serde::base64::Encoded;
//!
//! let chain: Vec<Encoded<Vec<u8>>> = serde_json::from_str(r#"["aGk=", "eW8="]"#)?;
//! assert_eq!(chain[1].0, b"yo");
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! An error has the message of the [`DecodeError`](crate::DecodeError), with its offset in the
//! string. What a form stores will never change.
//!
//! # Which form
//!
//! | For | Pick | It stores |
//! |---|---|---|
//! | ids, digests and other short fields | a preset's module | a string in every format |
//! | any other codec | [`Form::new(codec)`](Form::new) | the same |
//! | JSON fields of 100 bytes or more | [`.json()`](Form#method.json) | the same, several times as fast |
//! | CBOR, MessagePack, postcard and the like | [`.compact()`](Form::compact) | raw bytes there, and a string in text formats |
//! | keys and tokens | [`.secret()`](Form::secret) | the same as without it, in constant time |
//!
//! [`serde_module!`](crate::serde_module) makes a module like the presets' from any [`Form`].
//!
//! # Cautions
//!
//! - Switching a stored field to or from `compact` changes its stored form in binary formats.
//!   Convert the old data: postcard, for one, would hand its text over as the bytes.
//! - The presets' modules, and every form without `compact`, read a binary format's raw bytes as
//!   text.
//! - `json` needs the `serde_json` feature, which turns on serde_json's `raw_value` for the whole
//!   build.
//! - YAML hands `null` to a field that is not optional as a string, and those are four valid Base64
//!   symbols. Make a field that may be null an `Option`.

mod field;
mod form;
#[cfg(feature = "serde_json")]
mod json;
mod module_macro;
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

macro_rules! preset_modules {
    ($($name:ident = $preset:ident,)+) => {$(
        crate::serde_module! {
            #[doc = concat!("Bytes as [`", stringify!($preset), "`](crate::", stringify!($preset), ") text.")]
            pub mod $name: Form = Form::new(crate::$preset)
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
    base32_lower = BASE32_LOWER,
    base32_hex_lower = BASE32_HEX_LOWER,
    base32_crockford = BASE32_CROCKFORD,
    base16 = BASE16,
    hex = HEX,
    hex_0x = HEX_0X,
    hex_forgiving = HEX_FORGIVING,
}
