//! The encoding driver.
//!
//! A one-shot call goes straight to the kernel, in line, if nothing is written around the symbols.
//! Any other, and every piece of a stream, goes through the [`cursor`].

#![forbid(unsafe_code)]

mod const_text;
mod cursor;
mod layout;
mod stream;
mod whole;

pub(crate) use const_text::literal;
pub(crate) use layout::len;
pub(crate) use stream::Stream;
pub(crate) use whole::all;
