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
//! The stored form is a string in every format, binary ones too, and will never change. An error
//! has the message of the [`DecodeError`](crate::DecodeError), with its offset in that string.

mod module_macro;

use alloc::vec::Vec;
use core::fmt;
use core::hint::black_box;
use core::marker::PhantomData;
use core::mem::needs_drop;

use serde::de::{Deserializer, Error, Visitor};
use serde::ser::{Serialize, Serializer};

use crate::buffer::{Slot, Text};
use crate::codec::Codec;
use crate::encode;

/// Text up to this long is serialized without allocating, and so is an array of as many bytes read.
const SHORT: usize = 512;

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
    Spelled(codec, bytes.as_ref()).serialize(serializer)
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
    // Some formats lend no long string, but every one can give a string away.
    deserializer.deserialize_string(Required(codec, PhantomData))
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
    bytes.as_ref().map(|bytes| Spelled(codec, bytes.as_ref())).serialize(serializer)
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
    deserializer.deserialize_option(Optional(codec, PhantomData))
}

#[inline(always)]
fn into_field<T: TryFrom<Vec<u8>>, E: Error>(bytes: Vec<u8>) -> Result<T, E> {
    let len = bytes.len();
    let mut field = T::try_from(bytes);
    // Kept in memory, an array is moved whole, and not in the pieces that the `Vec` overlaps.
    black_box(&mut field);
    field.map_err(|_| {
        let field = core::any::type_name::<T>();
        E::custom(format_args!("the text is valid, but its {len} bytes are no `{field}`"))
    })
}

struct Spelled<'a>(&'a Codec, &'a [u8]);

impl Serialize for Spelled<'_> {
    // Not `collect_str`, which a format without an allocator may refuse.
    #[inline(always)]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(codec, bytes) = self;
        let mut short = [Slot::uninit(); SHORT];
        match Text::fill_str(
            &mut short,
            #[inline(always)]
            |out| encode::all::<false>(codec.format(), bytes, out),
        ) {
            (text, Ok(())) => serializer.serialize_str(text),
            (_, Err(_)) => serializer.serialize_str(&codec.encode(bytes)),
        }
    }
}

/// Borrowed and owned strings reach these two methods by serde's defaults.
struct Required<'a, T>(&'a Codec, PhantomData<T>);

impl<T: TryFrom<Vec<u8>>> Visitor<'_> for Required<'_, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {:?} string", self.0.format().radix())
    }

    #[inline(always)]
    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        self.visit_bytes(text.as_bytes())
    }

    #[inline(always)]
    fn visit_bytes<E: Error>(self, text: &[u8]) -> Result<T, E> {
        // A field that owns no memory is most likely an array. Given a `Vec` of its size that no
        // kernel has seen, the compiler can do without the allocation.
        if !needs_drop::<T>() && size_of::<T>() <= SHORT {
            let mut short = [Slot::uninit(); SHORT];
            match self.0.decode_uninit(text, &mut short[..size_of::<T>()]) {
                Ok(bytes) if bytes.len() == size_of::<T>() => {
                    return into_field(bytes[..size_of::<T>()].to_vec());
                }
                _ => return field_by_way_of_heap(self.0, text),
            }
        }
        into_field(self.0.decode(text).map_err(E::custom)?)
    }
}

#[cold]
#[inline(never)]
fn field_by_way_of_heap<T: TryFrom<Vec<u8>>, E: Error>(codec: &Codec, text: &[u8]) -> Result<T, E> {
    into_field(codec.decode(text).map_err(E::custom)?)
}

struct Optional<'a, T>(&'a Codec, PhantomData<T>);

impl<'de, T: AsRef<[u8]> + TryFrom<Vec<u8>>> Visitor<'de> for Optional<'_, T> {
    type Value = Option<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {:?} string or nothing", self.0.format().radix())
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

macro_rules! preset_modules {
    ($($name:ident = $preset:ident,)+) => {$(
        crate::serde_module! {
            #[doc = concat!("Bytes as [`", stringify!($preset), "`](crate::", stringify!($preset), ") text.")]
            pub mod $name = { crate::$preset }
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
