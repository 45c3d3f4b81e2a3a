//! Kernels for digests, ids and keys, which a call reaches directly, and not through a table.
//!
//! On a few dozen bytes, most of the time goes on reaching a kernel and on getting its result back
//! through memory. These kernels avoid that cost in two ways:
//!
//! - [`hex`] needs only instructions that every CPU of the target has, so it is inlined.
//! - [`array`](mod@array) is compiled for an array's length, and stores its bytes in whole vectors.
//!
//! Like every kernel, they only succeed or give up, and are fit for secrets. A target without
//! vectors has `absent.rs` in place of this module.

mod array;
mod hex;

pub(super) use array::{FIRST_FOR_ARRAYS, decode_array, inlines_hex_array};
pub(super) use hex::{Baseline, decode_hex, encode_hex};

pub(super) const EXISTS: bool = true;
