/// Makes a module for `#[serde(with = "...")]` from a `const` codec, like those of the
/// [presets](crate::serde).
///
/// The codec may name anything in the enclosing module, and with `super::` in the one around that.
/// For anything further out, start the path with `crate::`. The crate must depend on `serde`.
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
    // The codec ends up inside the new module, where `super` is the caller's own module. Programs
    // rely on that, so the rules with `@` make it see the caller's parent as well.
    (@import $parent:tt super) => { $crate::serde_module!(@use $parent); };
    (@import $parent:tt ($($token:tt)*)) => { $($crate::serde_module!(@import $parent $token);)* };
    (@import $parent:tt [$($token:tt)*]) => { $($crate::serde_module!(@import $parent $token);)* };
    (@import $parent:tt {$($token:tt)*}) => { $($crate::serde_module!(@import $parent $token);)* };
    (@import $parent:tt $token:tt) => {};
    (@use ($($module:tt)+)) => { use $($module)+::*; };
    (@value $codec:expr $(;)?) => { &$codec };
    (@scoped super::super::$($rest:tt)+) => { $crate::serde_module!(@value super::super::$($rest)+) };
    (@scoped $($token:tt)+) => {{
        #[allow(unused_imports, unused_braces, unused_parens)]
        mod basewide_parent {
            $crate::serde_module!(@import (super::super::super) ($($token)+));
            pub(super) mod basewide_caller {
                use super::super::super::*;
                $crate::serde_module!(@import (super::super::super::super) ($($token)+));
                pub(crate) mod basewide_codec {
                    use super::super::super::super::*;
                    pub(crate) const BASEWIDE_CODEC: &$crate::Codec = $crate::serde_module!(@nearest $($token)+);
                }
            }
        }
        basewide_parent::basewide_caller::basewide_codec::BASEWIDE_CODEC
    }};
    // Where both modules have the name, the inner block gives the parent's.
    (@nearest super::$name:ident $(;)?) => { &{ use super::super::super::super::super::*; $name } };
    (@nearest super::$name:ident.$($rest:tt)+) => {
        $crate::serde_module!(@value ({ use super::super::super::super::super::*; $name }).$($rest)+)
    };
    (@nearest $($token:tt)+) => { $crate::serde_module!(@value $($token)+) };
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident = $first:ident $($rest:tt)*) => {
        $crate::serde_module!($(#[$attribute])* $visibility mod $name = *$crate::serde_module!(@scoped $first $($rest)*));
    };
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
