//! The decoding driver: everything about decoding but the loops over symbols.
//!
//! A whole text has three ways, and [`whole`] tries the cheapest first:
//!
//! 1. **Plain:** symbols and their padding go to the kernel in one call. See [`plain`].
//! 2. **Lines:** if the codec skips bytes, the text is decoded as lines of one width, or is
//!    compressed if it is short. See [`lines`].
//! 3. **Stream:** any other text, from where the first two gave up, and every text that comes in
//!    pieces. The kernels take whole [`groups`], and the state machine takes what they leave. See
//!    [`stream`].
//!
//! The first two ways only succeed or give up. Every fault in a text is named by [`rules`].
//!
//! Throughout, a step returns how much text it read, and `out` counts the bytes that it wrote. The
//! codec's limit is applied as less room in `out`, so a kernel just stops there, and the machine
//! reports it. If `SECRET`, no branch or address depends on which symbols are read.

#![forbid(unsafe_code)]

mod array;
mod const_bytes;
mod groups;
mod leading;
mod lines;
mod plain;
#[cfg(feature = "alloc")]
mod row_rules;
mod rules;
mod scratch;
mod stream;
#[cfg(test)]
mod tests;
#[cfg(feature = "alloc")]
mod to_vec;
mod whole;

pub(crate) use array::array;
pub(crate) use const_bytes::literal;
pub(crate) use leading::leading;
pub(crate) use scratch::{in_place, validate};
pub(crate) use stream::Stream;
#[cfg(feature = "alloc")]
pub(crate) use to_vec::{leading_to_vec, release_spare, reserve};
pub(crate) use whole::{bytes_of, max_len};
#[cfg(feature = "alloc")]
pub(crate) use {row_rules::RowRules, rules::keeps_hex_pairs, whole::plain_or_stream};
