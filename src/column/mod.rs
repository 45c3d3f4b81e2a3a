//! The driver for a whole column, in both directions.
//!
//! A [`chunk`] of rows at a time is read out of any layout, and checked. [`driver`] then gives
//! the rows to the fastest way that takes them, and [`encode`] and [`decode`] hold those ways.
//!
//! Every function here is generic or inlined, so a program that uses no columns compiles none of
//! them.

#![forbid(unsafe_code)]

mod chunk;
mod decode;
mod driver;
mod encode;
mod error;
mod layout;
mod offset;
mod output;
#[cfg(test)]
mod tests;

pub(crate) use decode::Decoding;
pub(crate) use driver::append;
pub(crate) use encode::Encoding;
pub use error::{ColumnError, ColumnErrorKind};
pub use layout::ByteColumn;
pub use offset::ColumnOffset;
