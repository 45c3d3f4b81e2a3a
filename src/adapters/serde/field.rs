//! Writes and reads one field. [`Form`](super::Form) and the free functions both come here.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserializer, Error, Visitor};
use serde::ser::{Serialize, Serializer};

#[cfg(feature = "serde_json")]
use super::json;
use super::visitor::{BytesAre, FieldVisitor};
use super::wiped::Wiped;
use crate::buffer::{Slot, Text};
use crate::codec::Codec;
use crate::encode;

/// Text up to this long is written without allocating.
const SHORT: usize = 512;

/// A borrowed form. `SECRET` is part of the type so that other programs link nothing for it.
#[derive(Clone, Copy)]
pub(super) struct Field<'a, const SECRET: bool> {
    pub(super) codec: &'a Codec,
    /// Whether to read in the fast way. Writing always tries it.
    #[cfg_attr(not(feature = "serde_json"), expect(dead_code))]
    pub(super) json: bool,
    pub(super) compact: bool,
}

impl<'a> Field<'a, false> {
    #[inline(always)]
    pub(super) fn plain(codec: &'a Codec) -> Self {
        Self { codec, json: false, compact: false }
    }
}

impl<const SECRET: bool> Field<'_, SECRET> {
    // Not `collect_str`, which a format without an allocator may refuse.
    #[inline(always)]
    pub(super) fn write<S: Serializer>(self, bytes: &[u8], to: S) -> Result<S::Ok, S::Error> {
        if self.compact && !to.is_human_readable() {
            return to.serialize_bytes(bytes);
        }
        if SECRET {
            let text = Wiped(self.codec.secret().encode(bytes));
            return to.serialize_str(&text.0);
        }
        #[cfg(feature = "serde_json")]
        if let Some(quoted) = json::quoted::<S>(&[], self.codec, bytes) {
            return quoted.serialize(to);
        }
        let mut short = [Slot::uninit(); SHORT];
        match Text::fill_str(&mut short, encode::text_of::<false>(self.codec.format(), bytes)) {
            (text, Ok(())) => to.serialize_str(text),
            (_, Err(_)) => to.serialize_str(&self.codec.encode(bytes)),
        }
    }

    /// This asks for an owned string, because some formats refuse `deserialize_str` for a long one.
    /// A format that can borrow the string still does.
    #[inline(always)]
    pub(super) fn read<'de, T, D>(self, from: D) -> Result<T, D::Error>
    where
        T: TryFrom<Vec<u8>>,
        D: Deserializer<'de>,
    {
        let visitor = |bytes_are| FieldVisitor::<T, SECRET>(self.codec, bytes_are, PhantomData);
        #[cfg(feature = "serde_json")]
        if self.json && json::may_read_as_bytes::<D>(self.codec) {
            return from.deserialize_bytes(visitor(BytesAre::Text));
        }
        if !self.compact {
            from.deserialize_string(visitor(BytesAre::Text))
        } else if from.is_human_readable() {
            // The buffer that serde uses for flattened and tagged types calls itself
            // human-readable, whatever format filled it. So raw bytes can arrive here too.
            from.deserialize_string(visitor(BytesAre::Raw))
        } else {
            from.deserialize_byte_buf(visitor(BytesAre::Raw))
        }
    }

    #[inline(always)]
    pub(super) fn write_option<T, S>(self, bytes: &Option<T>, to: S) -> Result<S::Ok, S::Error>
    where
        T: AsRef<[u8]>,
        S: Serializer,
    {
        match bytes {
            Some(bytes) => to.serialize_some(&Present(self, bytes.as_ref())),
            None => to.serialize_none(),
        }
    }

    #[inline(always)]
    pub(super) fn read_option<'de, T, D>(self, from: D) -> Result<Option<T>, D::Error>
    where
        T: TryFrom<Vec<u8>>,
        D: Deserializer<'de>,
    {
        from.deserialize_option(Optional(self, PhantomData))
    }
}

struct Present<'a, const SECRET: bool>(Field<'a, SECRET>, &'a [u8]);

impl<const SECRET: bool> Serialize for Present<'_, SECRET> {
    #[inline(always)]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(self.1, serializer)
    }
}

/// The visitor of an optional field.
struct Optional<'a, T, const SECRET: bool>(Field<'a, SECRET>, PhantomData<T>);

impl<'de, T: TryFrom<Vec<u8>>, const SECRET: bool> Visitor<'de> for Optional<'_, T, SECRET> {
    type Value = Option<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {:?} string or nothing", self.0.codec.format().radix())
    }

    fn visit_none<E: Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    /// What a null becomes inside a flattened or untagged type.
    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    #[inline(always)]
    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        self.0.read(deserializer).map(Some)
    }
}
