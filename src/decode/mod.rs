//! The decoding driver: everything about decoding but the loops over symbols.
//!
//! A call tries the cheapest way first. Each may give up, and then says how much it has done. Only
//! the last 2 find faults:
//!
//! 1. [`plain`]: symbols and their padding, which go to the kernel in one call.
//! 2. [`wrapped`]: a whole text in lines.
//! 3. [`refusal`]: a short text that has a fault. It counts the symbols, and gives the state
//!    machine in [`rules`] the bytes after them. That file finds every fault in a text.
//! 4. [`Stream::push`]: any other text, and every piece of a stream. The kernels take whole
//!    [`groups`], and the state machine takes each byte that they leave.
//!
//! Throughout, a step returns how much text it read, and `out` counts the bytes that it wrote. The
//! codec's limit is applied as less room in `out`, so a kernel just stops there, and the machine
//! reports it. If `SECRET`, no branch or address depends on which symbols are read.

#![forbid(unsafe_code)]

mod const_bytes;
mod groups;
mod leading;
mod plain;
mod refusal;
mod room;
#[cfg(feature = "alloc")]
mod row_rules;
mod rules;
mod scratch;
mod stream;
#[cfg(test)]
mod tests;
mod whole;
mod wrapped;

pub(crate) use const_bytes::literal;
pub(crate) use leading::leading;
pub(crate) use room::max_len;
#[cfg(feature = "alloc")]
pub(crate) use room::{release_spare, reserve};
pub(crate) use scratch::{in_place, validate};
pub(crate) use stream::Stream;
pub(crate) use whole::{all, array};
#[cfg(feature = "alloc")]
pub(crate) use {leading::leading_to_vec, row_rules::RowRules, whole::plain_or_stream};
