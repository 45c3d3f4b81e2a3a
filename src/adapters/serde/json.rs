//! The two ways past serde_json's look at each byte of a string, and when each changes no result.
//!
//! Serde cannot be asked which format it runs, so this goes by the names of the types, which the
//! compiler folds to a constant. Only those known to be safe are listed: any other wrapper may
//! treat bytes, strings or structs in a way of its own. A name that changes costs only the speed,
//! and a test notices.

use alloc::{boxed::Box, string::String};
use core::any::type_name;

use serde::{Deserializer, Serializer};
use serde_json::value::RawValue;

use crate::codec::Codec;

/// For fewer bytes, a `RawValue`'s allocation costs more than the look that it spares.
const WORTH_QUOTING: usize = 32;

/// The text for `bytes` between quotes, if `S` would write the same for the text as a string.
#[inline(always)]
pub(super) fn quoted<S: Serializer>(codec: &Codec, bytes: &[u8]) -> Option<Box<RawValue>> {
    if !copies_raw_values::<S>() || bytes.len() < WORTH_QUOTING || may_write_escapes(codec) {
        return None;
    }
    let mut json = String::with_capacity(codec.encoded_len(bytes.len())?.checked_add(2)?);
    json.push('"');
    codec.encode_append(bytes, &mut json);
    json.push('"');
    // SAFETY: this is one JSON string and nothing else, provided that no `"`, `\` or control
    // character stands between the quotes. A codec writes only symbols, padding, `0x`, its
    // separator and its final line ending, and `may_write_escapes` has ruled them out of each.
    #[allow(unsafe_code)]
    Some(unsafe { RawValue::from_string_unchecked(json) })
}

/// Symbols and padding are always printable.
#[inline(always)]
fn may_write_escapes(codec: &Codec) -> bool {
    let (alphabet, settings) = (codec.format().alphabet(), &codec.format().settings);
    let is_escaped = |byte: &u8| matches!(byte, ..b' ' | b'"' | b'\\');
    let separator = settings.wrap.as_ref().map(|wrap| wrap.separator.as_ascii().as_bytes());
    alphabet.is_symbol(b'"')
        || alphabet.is_symbol(b'\\')
        || is_escaped(&alphabet.pad())
        || separator.is_some_and(|separator| separator.iter().any(is_escaped))
        || settings.final_ending.is_some()
}

/// Not so the serializers of keys and tags, nor a `Formatter` that escapes more than JSON needs.
#[inline(always)]
fn copies_raw_values<S: Serializer>() -> bool {
    // Unlike the serializer's own name, this one never leaves the formatter out.
    let compound = type_name::<S::SerializeStruct>();
    type_name::<S>().starts_with("&mut serde_json::ser::Serializer<")
        && (compound.ends_with(", serde_json::ser::CompactFormatter>")
            || compound.ends_with(", serde_json::ser::PrettyFormatter<'_>>")
            || compound.ends_with(", serde_json::ser::PrettyFormatter>"))
}

/// Whether `D` is serde_json, which if asked for bytes seeks only the closing quote and escapes.
/// That lets control characters and bad UTF-8 by, so the codec must be one that refuses them.
#[inline(always)]
pub(super) fn may_read_as_bytes<'de, D: Deserializer<'de>>(codec: &Codec) -> bool {
    let name = type_name::<D>();
    let name = name.strip_prefix("serde_path_to_error::de::Deserializer<").unwrap_or(name);
    // Older compilers leave the lifetimes out.
    let name = name.strip_prefix("'_, '_, ").unwrap_or(name);
    name.starts_with("&mut serde_json::de::Deserializer<")
        && !codec.format().alphabet().skips_unprintable()
}
