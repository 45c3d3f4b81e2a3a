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
            #[inline]
            pub fn serialize<T, S>(bytes: &T, serializer: S) -> ::core::result::Result<S::Ok, S::Error>
            where
                T: ::core::convert::AsRef<[u8]> + ?::core::marker::Sized,
                S: ::serde::Serializer,
            {
                $crate::serde::serialize(BASEWIDE_CODEC, bytes, serializer)
            }

            /// Deserializes bytes from text.
            #[inline]
            pub fn deserialize<'de, T, D>(deserializer: D) -> ::core::result::Result<T, D::Error>
            where
                T: ::core::convert::AsRef<[u8]> + ::core::convert::TryFrom<basewide_alloc::vec::Vec<u8>>,
                D: ::serde::Deserializer<'de>,
            {
                $crate::serde::deserialize(BASEWIDE_CODEC, deserializer)
            }

            /// Bytes that are stored as text, for where `with` cannot reach: the items of a
            /// collection, or the keys and values of a map.
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct Encoded<T>(pub T);

            impl<T: ::core::convert::AsRef<[u8]>> ::serde::Serialize for Encoded<T> {
                fn serialize<S: ::serde::Serializer>(&self, serializer: S) -> ::core::result::Result<S::Ok, S::Error> {
                    serialize(&self.0, serializer)
                }
            }

            impl<'de, T> ::serde::Deserialize<'de> for Encoded<T>
            where
                T: ::core::convert::AsRef<[u8]> + ::core::convert::TryFrom<basewide_alloc::vec::Vec<u8>>,
            {
                fn deserialize<D: ::serde::Deserializer<'de>>(deserializer: D) -> ::core::result::Result<Self, D::Error> {
                    deserialize(deserializer).map(Self)
                }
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
