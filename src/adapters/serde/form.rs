use alloc::vec::Vec;

use serde::{Deserializer, Serializer};

use super::field::Field;
use crate::codec::Codec;

/// How a field is stored: a codec, and up to three options, which combine in any order.
///
/// The [module's table](super#which-form) says which to pick.
/// [`serde_module!`](crate::serde_module) turns a form into a module for `#[serde(with = "...")]`.
///
/// ```
/// use basewide::serde::Form;
///
/// basewide::serde_module!(mod key: Form = Form::new(basewide::HEX).compact().secret());
///
/// #[derive(serde::Serialize)]
/// struct Account {
///     #[serde(with = "key")]
///     key: Vec<u8>,
/// }
///
/// let account = Account { key: vec![0xC0, 0xDE] };
/// assert_eq!(serde_json::to_string(&account)?, r#"{"key":"c0de"}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Form {
    codec: Codec,
    json: bool,
    compact: bool,
    secret: bool,
}

impl Form {
    /// The text of `codec`, as a string in every format. The presets' modules store that.
    #[must_use]
    #[inline]
    pub const fn new(codec: Codec) -> Form {
        Self { codec, json: false, compact: false, secret: false }
    }

    /// Spares serde_json its look at each byte of the text. Only the speed changes: the same bytes
    /// are written and the same documents accepted, and other formats see an ordinary string.
    ///
    /// Writing gains with serde_json's own writers, compact or pretty, unless the codec writes
    /// something that JSON escapes, such as a line break. Reading gains with its own readers, also
    /// behind serde_path_to_error, unless the codec skips control characters or bytes outside
    /// ASCII, as `BASE64_PEM` and the forgiving presets do. A map's key gains nothing, and nor does
    /// what serde buffers in order to read a flattened or tagged type.
    #[cfg(feature = "serde_json")]
    #[must_use]
    #[inline]
    pub const fn json(self) -> Form {
        Self { json: true, ..self }
    }

    /// Stores the bytes themselves where a format is not human-readable, and text elsewhere.
    ///
    /// It reads back what it wrote inside flattened and tagged types too. The codec's
    /// [limit](Codec::with_limit) also holds for raw bytes.
    #[must_use]
    #[inline]
    pub const fn compact(self) -> Form {
        Self { compact: true, ..self }
    }

    /// Encodes and decodes with a [`SecretCodec`](crate::SecretCodec), and turns `json` off.
    ///
    /// basewide then leaves no unwiped copy, after an error either, and its errors show no symbol.
    /// It also wipes a `String` or a `Vec` that the format gives it. Two things are beyond it:
    ///
    /// - What the format does with the text. Most look at each byte, keep buffers of their own, and
    ///   may quote a document in an error.
    /// - What the field's type does with the `Vec` that it is made from. A `Zeroizing<Vec<u8>>`
    ///   keeps it and wipes it. A conversion to an array frees it unwiped, as one to an `Arc<[u8]>`
    ///   does.
    #[must_use]
    #[inline]
    pub const fn secret(self) -> Form {
        Self { secret: true, ..self }
    }

    /// Serializes `bytes` in this form.
    ///
    /// ```
    /// let form = basewide::serde::Form::new(basewide::HEX);
    /// assert_eq!(form.serialize(b"hi", serde_json::value::Serializer)?, "6869");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[inline(always)]
    pub fn serialize<T, S>(&self, bytes: &T, serializer: S) -> Result<S::Ok, S::Error>
    where
        T: AsRef<[u8]> + ?Sized,
        S: Serializer,
    {
        match self.secret {
            true => self.field::<true>().write(bytes.as_ref(), serializer),
            false => self.field::<false>().write(bytes.as_ref(), serializer),
        }
    }

    /// Deserializes bytes from this form.
    ///
    /// ```
    /// let form = basewide::serde::Form::new(basewide::HEX);
    /// let bytes: [u8; 2] = form.deserialize(serde_json::json!("6869"))?;
    /// assert_eq!(&bytes, b"hi");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[inline(always)]
    pub fn deserialize<'de, T, D>(&self, deserializer: D) -> Result<T, D::Error>
    where
        T: AsRef<[u8]> + TryFrom<Vec<u8>>,
        D: Deserializer<'de>,
    {
        match self.secret {
            true => self.field::<true>().read(deserializer),
            false => self.field::<false>().read(deserializer),
        }
    }

    /// [`serialize`](Self::serialize), for an optional field.
    #[inline(always)]
    pub fn serialize_option<T, S>(
        &self,
        bytes: &Option<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error>
    where
        T: AsRef<[u8]>,
        S: Serializer,
    {
        match self.secret {
            true => self.field::<true>().write_option(bytes, serializer),
            false => self.field::<false>().write_option(bytes, serializer),
        }
    }

    /// [`deserialize`](Self::deserialize), for an optional field.
    #[inline(always)]
    pub fn deserialize_option<'de, T, D>(&self, deserializer: D) -> Result<Option<T>, D::Error>
    where
        T: AsRef<[u8]> + TryFrom<Vec<u8>>,
        D: Deserializer<'de>,
    {
        match self.secret {
            true => self.field::<true>().read_option(deserializer),
            false => self.field::<false>().read_option(deserializer),
        }
    }

    #[inline(always)]
    fn field<const SECRET: bool>(&self) -> Field<'_, SECRET> {
        Field { codec: &self.codec, json: self.json && !SECRET, compact: self.compact }
    }
}
