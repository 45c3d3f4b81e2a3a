//! The encoding driver: everything about encoding but the loops over bytes.
//!
//! If nothing is written around the symbols, a call goes straight to the kernel, in line. Any other
//! call, and every piece of a stream, goes through the [`cursor`], which adds the prefix,
//! separators and final ending.

#![forbid(unsafe_code)]

mod const_text;
mod cursor;
mod layout;
mod stream;
mod whole;

pub(crate) use const_text::literal;
pub(crate) use layout::len;
#[cfg(feature = "alloc")]
pub(crate) use layout::{capacity, is_bare, pads, prefix};
pub(crate) use stream::Stream;
pub(crate) use whole::text_of;
