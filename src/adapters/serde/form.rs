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

    /// Reads long JSON strings faster, by skipping serde_json's scan of each byte. Writing is fast
    /// with the `serde_json` feature alone, and does not need this.
    ///
    /// The same documents are accepted, and other formats see an ordinary string. One error can
    /// change: a string that is not valid JSON may be refused as bad data, and not as bad syntax.
    ///
    /// It gains nothing inside a tagged or flattened type, through `from_reader` or a `Value`, or
    /// with a codec that skips line breaks. The [full table](super#what-is-faster-in-json) has
    /// more.
    #[cfg(feature = "serde_json")]
    #[must_use]
    #[inline]
    pub const fn json(self) -> Form {
        Self { json: true, ..self }
    }

    /// Stores the bytes themselves where a format is not human-readable, and text elsewhere.
    ///
    /// The codec's [limit](Codec::with_limit) also holds for raw bytes. It reads back what it wrote
    /// inside flattened and tagged types too, except in [two cases](super#cautions).
    #[must_use]
    #[inline]
    pub const fn compact(self) -> Form {
        Self { compact: true, ..self }
    }

    /// Encodes and decodes with a [`SecretCodec`](crate::SecretCodec), and turns off the fast ways
    /// of writing and reading JSON.
    ///
    /// basewide then leaves no copy of the secret in memory, even after an error, and its errors
    /// show no character of it. That covers the whole way into a `[u8; N]` of up to 128 bytes, an
    /// `Arc<[u8]>` and an `Rc<[u8]>`. basewide also wipes a `String` or a `Vec` that the format
    /// gives it, and the bytes that an array or a `String` field refuses. It cannot control two
    /// things:
    ///
    /// - What the format does with the text. Most look at each byte, keep buffers of their own, and
    ///   may quote a document in an error.
    /// - What any other type does with the `Vec` that it takes. A `Zeroizing<Vec<u8>>` wipes the
    ///   `Vec` when dropped, but an array of more than 128 bytes copies it and frees it unwiped.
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
