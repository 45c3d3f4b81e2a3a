//! Fast Base64, Base32 and Base16, with MIME, PEM and the web's variants.
//!
//! ```
//! use basewide::{BASE64_URL_NO_PAD, HEX};
//!
//! let text = basewide::encode(b"hi");
//! assert_eq!(text, "aGk=");
//! assert_eq!(basewide::decode(&text)?, b"hi");
//!
//! let id: [u8; 4] = BASE64_URL_NO_PAD.decode_array("3q2-7w")?;
//! assert_eq!(HEX.encode(id), "deadbeef");
//! # Ok::<(), basewide::DecodeError>(())
//! ```
//!
//! The calls are methods of [`Codec`]. Each uses the best vector instructions that the CPU has,
//! with no set-up and no build flag. Start from a preset, such as [`BASE64`],
//! [`BASE64_URL_NO_PAD`], [`BASE64_PEM`], [`BASE32`] or [`HEX`].
//!
//! | Page | For |
//! |---|---|
//! | [Presets](presets) | choosing a codec, the words that we use, and cautions |
//! | [Recipes](manual::recipes) | PEM, JWTs, TOTP, mail, digests, `BytesMut`, Nix and more |
//! | [Troubleshooting](manual::troubleshooting) | the causes of each error message, and their fixes |
//! | [Secrets](manual::secrets) | keys and tokens in constant time, with [`secret`](Codec::secret) |
//! | [Columns](manual::columns) | many values in one call, in Arrow's layouts |
//! | [Building](manual::building) | **fast dev builds**, `no_std`, compilers, Bazel and Buck2 |
//!
//! # Calls
//!
//! | To | Encode | Decode |
//! |---|---|---|
//! | a new `String` or `Vec` | [`encode`](Codec::encode) | [`decode`](Codec::decode) |
//! | the end of one | [`encode_append`](Codec::encode_append), [`encode_append_vec`](Codec::encode_append_vec) | [`decode_append`](Codec::decode_append) |
//! | a slice | [`encode_slice`](Codec::encode_slice) | [`decode_slice`](Codec::decode_slice) |
//! | uninitialised memory | [`encode_uninit`](Codec::encode_uninit) | [`decode_uninit`](Codec::decode_uninit) |
//! | an array, or in place | | [`decode_array`](Codec::decode_array), [`decode_in_place`](Codec::decode_in_place) |
//! | a `Vec` or a slice, from within other text | | [`decode_leading`](Codec::decode_leading), [`decode_leading_slice`](Codec::decode_leading_slice) |
//! | a [`ByteColumn`] of many values | [`encode_column`](Codec::encode_column) | [`decode_column`](Codec::decode_column), [`decode_column_or_empty`](Codec::decode_column_or_empty) |
//! | a `data:` URL | [`DataUrl::new`] | [`decode_data_url`](Codec::decode_data_url) |
//! | a formatter, or nowhere | [`display`](Codec::display) | [`validate`](Codec::validate) |
//! | a `const` | [`encode_literal`](Codec::encode_literal) | [`decode_literal`](Codec::decode_literal) |
//! | a stream of pieces | [`Encoder`] | [`Decoder`] |
//! | a reader or a writer | [`io::EncodeReader`], [`io::EncodeWriter`] | [`io::DecodeReader`], [`io::DecodeWriter`] |
//!
//! # Guarantees
//!
//! 1. Every codec decodes what it encodes. A strict codec accepts only the text that it would
//!    write.
//! 2. The result is the same on every CPU, through every call, and however a stream is split. So
//!    are an error's kind and offset.
//! 3. A buffer of exactly the right size is enough. On success no byte past the result is changed,
//!    except that a [`Decoder`] may change up to four past those that it reports. Nothing outside a
//!    slice is read.
//! 4. No input causes a panic. Slice calls never allocate, and streams use constant memory. Time is
//!    linear in the input's length, even for invalid text. A column's time is linear in its rows
//!    and [the sum of their lengths](manual::columns#untrusted-columns), which can far exceed its
//!    buffers.
//! 5. A stream that meets invalid text first hands over the bytes before it, and then keeps
//!    failing.
//! 6. An error's message is one line of at most 120 characters, which a server can send to its
//!    client.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | the [`io`] adapters, and CPU detection at run time |
//! | `alloc` (with `std`) | the calls that return or extend a `String` or a `Vec`, columns, and [`DataUrl`] |
//! | `serde` | the `serde` module, for `#[serde(with = "...")]` |
//! | `serde_json` | fast writing of most JSON fields, and `serde::Form::json` for fast reading; for applications only, as the `serde` module explains |
//! | `serde_with` | an `Adapter` in each preset's serde module, for `#[serde_as]` |
//! | `schemars` | JSON Schemas for the serde types |
//! | `tokio` | the `tokio` module, with `AsyncRead` and `AsyncWrite` adapters |
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod adapters;
mod alphabet;
mod buffer;
mod codec;
#[cfg(feature = "alloc")]
mod column;
mod compat;
mod decode;
mod encode;
mod error;
mod format;
mod kernel;
#[cfg(any(doc, doctest))]
pub mod manual;
mod modes;
#[cfg(all(basewide_dev, not(basewide_unoptimised)))]
mod precompiled;
pub mod presets;

#[cfg(feature = "alloc")]
pub use adapters::data_url::{DataUrl, DataUrlError, DataUrlErrorKind};
#[cfg(feature = "std")]
pub use adapters::io;
#[cfg(feature = "serde")]
pub use adapters::serde;
#[cfg(feature = "tokio")]
pub use adapters::tokio;
pub use alphabet::ConfigError;
pub use codec::{Codec, Decoder, Encoder, Progress, SecretCodec};
#[cfg(feature = "alloc")]
pub use column::{ByteColumn, ColumnError, ColumnErrorKind, ColumnOffset};
pub use error::{DecodeError, DecodeErrorKind, EncodeError};
pub use kernel::Backend;
pub use modes::{HexPrefix, LineEnding, Padding, TrailingBits};
#[doc(inline)]
pub use presets::*;

/// The [`BASE64`] text for `input`.
///
/// ```
/// assert_eq!(basewide::encode("hi"), "aGk=");
/// ```
#[cfg(feature = "alloc")]
#[must_use]
#[inline]
pub fn encode(input: impl AsRef<[u8]>) -> alloc::string::String {
    BASE64.encode(input)
}

/// The bytes of the [`BASE64`] text in `input`.
///
/// # Errors
///
/// If `input` is anything but what [`encode()`] writes. For text with line breaks or without
/// padding, see the other [presets].
///
/// ```
/// assert_eq!(basewide::decode("aGk=")?, b"hi");
/// # Ok::<(), basewide::DecodeError>(())
/// ```
#[cfg(feature = "alloc")]
#[inline]
pub fn decode(input: impl AsRef<[u8]>) -> Result<alloc::vec::Vec<u8>, DecodeError> {
    BASE64.decode(input)
}
