//! The encoding driver.
//!
//! A one-shot call without lines goes straight to the kernel, in line. Lines, and every piece of a
//! stream, go through the [`cursor`].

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
