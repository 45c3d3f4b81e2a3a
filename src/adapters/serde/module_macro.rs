/// Makes a module for `#[serde(with = "...")]` from a `const` [`Form`](crate::serde::Form), like
/// those of the [presets](crate::serde).
///
/// The module also has `option` and `Encoded`. Every name in the form means what it means where
/// the macro is called. The crate must depend on `serde`.
///
/// ```
/// use basewide::serde::Form;
///
/// const KEY: basewide::Codec = basewide::HEX.with_skipped(b":").with_limit(64);
/// basewide::serde_module!(mod key_text: Form = Form::new(KEY));
///
/// #[derive(serde::Deserialize)]
/// struct Host {
///     #[serde(with = "key_text")]
///     key: Vec<u8>,
///     #[serde(default, with = "key_text::option")]
///     old_key: Option<Vec<u8>>,
/// }
///
/// let host: Host = serde_json::from_str(r#"{"key": "c0:de"}"#)?;
/// assert_eq!((host.key, host.old_key), (vec![0xC0, 0xDE], None));
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// `serde_module!(mod key_text = KEY)` is short for the call above. It takes a `Codec` or a
/// `&Codec`.
#[macro_export]
macro_rules! serde_module {
    // The module itself, which the presets use too. `$items` define `BASEWIDE_FORM` in it.
    (@module $(#[$attribute:meta])* $visibility:vis mod $name:ident { $($items:tt)* }) => {
        $(#[$attribute])*
        #[allow(dead_code, unreachable_pub)]
        $visibility mod $name {
            extern crate alloc as basewide_alloc;

            $($items)*

            /// Serializes `bytes`.
            #[inline]
            pub fn serialize<T, S>(bytes: &T, serializer: S) -> ::core::result::Result<S::Ok, S::Error>
            where
                T: ::core::convert::AsRef<[u8]> + ?::core::marker::Sized,
                S: ::serde::Serializer,
            {
                BASEWIDE_FORM.serialize(bytes, serializer)
            }

            /// Deserializes bytes.
            #[inline]
            pub fn deserialize<'de, T, D>(deserializer: D) -> ::core::result::Result<T, D::Error>
            where
                T: ::core::convert::AsRef<[u8]> + ::core::convert::TryFrom<basewide_alloc::vec::Vec<u8>>,
                D: ::serde::Deserializer<'de>,
            {
                BASEWIDE_FORM.deserialize(deserializer)
            }

            /// Bytes in this form, for where `with` cannot reach: the items of a collection,
            /// or the keys and values of a map.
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
                /// Serializes `bytes`, if any.
                #[inline]
                pub fn serialize<T, S>(bytes: &Option<T>, serializer: S) -> Result<S::Ok, S::Error>
                where
                    T: AsRef<[u8]>,
                    S: ::serde::Serializer,
                {
                    super::BASEWIDE_FORM.serialize_option(bytes, serializer)
                }

                /// Deserializes bytes, if any.
                #[inline]
                pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Option<T>, D::Error>
                where
                    T: AsRef<[u8]> + ::core::convert::TryFrom<super::basewide_alloc::vec::Vec<u8>>,
                    D: ::serde::Deserializer<'de>,
                {
                    super::BASEWIDE_FORM.deserialize_option(deserializer)
                }
            }
        }
    };

    // An `impl` carries the form into the module, so that it is evaluated out here.
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident: Form = $form:expr $(;)?) => {
        $crate::serde_module!(@module $(#[$attribute])* $visibility mod $name {
            pub(super) struct BasewideCaller;
            const BASEWIDE_FORM: &$crate::serde::Form = &BasewideCaller::FORM;
        });
        // A `cfg` that leaves the module out must leave this out too.
        $(#[$attribute])*
        #[allow(dead_code, deprecated, unused_attributes)]
        const _: () = {
            impl $name::BasewideCaller {
                const FORM: $crate::serde::Form = $form;
            }
        };
    };

    // The coercion lets the codec be a `&Codec` too.
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident = $codec:expr $(;)?) => {
        $crate::serde_module!($(#[$attribute])* $visibility mod $name: Form = {
            const BASEWIDE_CODEC: &$crate::Codec = &$codec;
            $crate::serde::Form::new(*BASEWIDE_CODEC)
        });
    };
}
