//! Fast strings for serde_json.
//!
//! serde_json scans every string that it writes or reads, a byte or a word at a time, and that
//! takes several times as long as our encoding or decoding. There is a way around each scan:
//!
//! - Writing: a `RawValue` is copied to the output as it is, so we add the quotes ourselves.
//! - Reading: asked for bytes, serde_json only searches for the closing quote and for escapes.
//!
//! Either way would change the result with another format, or behind a wrapper that treats structs
//! or bytes in its own way. Serde cannot be asked which format is running, so we recognise
//! serde_json by the names of its types. A name that changes costs only the speed, and a test
//! notices. Names alone are not enough: a second copy of serde_json in the build has the same
//! names, but may lack the `raw_value` feature. So the error type must also be the very one of our
//! copy.
//!
//! The compiler folds these checks to a constant, except at opt-level `z` and in a dev build.

use alloc::{boxed::Box, string::String};
use core::any::type_name;

use serde::{Deserializer, Serializer};
use serde_json::value::RawValue;

use crate::codec::Codec;
use crate::format::Settings;

/// For shorter text, allocating a `RawValue` costs more than the scan that it avoids.
const MIN_RAW_LEN: usize = 44;

/// The JSON string for `header` and then the text of `bytes`, if `S` copies that to its output.
#[inline(always)]
pub(super) fn quoted<S: Serializer>(
    header: &[&str],
    codec: &Codec,
    bytes: &[u8],
) -> Option<Box<RawValue>> {
    let text_len = codec.encoded_len(bytes.len())?;
    if text_len < MIN_RAW_LEN || !copies_raw_values::<S>() || may_write_escapes(codec) {
        return None;
    }
    let header = header.iter().flat_map(|piece| piece.chars());
    let is_quoted = |character: char| matches!(character, '"' | '\\');
    // With an exact capacity, `RawValue` need not reallocate.
    let header_len: usize =
        header.clone().map(|character| 1 + usize::from(is_quoted(character))).sum();
    let mut json = String::with_capacity(text_len.checked_add(header_len + 2)?);
    json.push('"');
    for character in header {
        match character {
            ..' ' => return None,
            _ if is_quoted(character) => json.extend(['\\', character]),
            _ => json.push(character),
        }
    }
    codec.encode_append(bytes, &mut json);
    json.push('"');
    // SAFETY: this is one JSON string and nothing else, provided that no control character and no
    // bare `"` or `\` stands between the quotes. The loop has seen to that for the header, and
    // `may_write_escapes` for all that the codec writes.
    #[allow(unsafe_code)]
    Some(unsafe { RawValue::from_string_unchecked(json) })
}

/// Whether the codec's text can hold a byte that JSON escapes. Symbols and padding are printable.
#[inline(always)]
fn may_write_escapes(codec: &Codec) -> bool {
    // There is no `..`, so that a new setting does not compile until it is considered here. Of
    // those that are ignored, `padding` writes the padding byte and `prefix` writes `0x`.
    let Settings { wrap, final_ending, padding: _, prefix: _, trailing_bits: _, limit: _ } =
        &codec.format().settings;
    let alphabet = codec.format().alphabet();
    let is_escaped = |byte: &u8| matches!(byte, ..b' ' | b'"' | b'\\');
    let separator = wrap.as_ref().map(|wrap| wrap.separator.as_ascii().as_bytes());
    alphabet.is_symbol(b'"')
        || alphabet.is_symbol(b'\\')
        || is_escaped(&alphabet.pad())
        || separator.is_some_and(|separator| separator.iter().any(is_escaped))
        || final_ending.is_some()
}

/// Whether `S` is serde_json's serializer of values, with one of its own formatters. Those of keys
/// and tags refuse a `RawValue`, and another formatter may escape more than JSON needs.
#[inline(always)]
fn copies_raw_values<S: Serializer>() -> bool {
    // The serializer's own name leaves out a default formatter, but this one never does.
    let compound = type_name::<S::SerializeStruct>();
    is_our_serde_json::<S::Error>()
        && type_name::<S>().starts_with("&mut serde_json::ser::Serializer<")
        && (compound.ends_with(", serde_json::ser::CompactFormatter>")
            || compound.ends_with(", serde_json::ser::PrettyFormatter<'_>>")
            || compound.ends_with(", serde_json::ser::PrettyFormatter>"))
}

/// Whether `D` is serde_json's deserializer, and may be asked for bytes. It then lets control
/// characters and bad UTF-8 through, so the codec must be one that refuses them.
#[inline(always)]
pub(super) fn may_read_as_bytes<'de, D: Deserializer<'de>>(codec: &Codec) -> bool {
    let name = type_name::<D>();
    let name = name.strip_prefix("serde_path_to_error::de::Deserializer<").unwrap_or(name);
    // Older compilers leave the lifetimes out.
    let name = name.strip_prefix("'_, '_, ").unwrap_or(name);
    is_our_serde_json::<D::Error>()
        && name.starts_with("&mut serde_json::de::Deserializer<")
        && !codec.format().alphabet().skips_unprintable()
}

#[inline(always)]
fn is_our_serde_json<Error>() -> bool {
    typeid::of::<Error>() == typeid::of::<serde_json::Error>()
}
