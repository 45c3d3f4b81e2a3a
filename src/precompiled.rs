//! In a dev build that optimises this crate, compiles the main drivers inside it.
//!
//! A generic function is normally compiled in the crate that calls it, at that crate's opt-level.
//! But if it is `inline(never)` and this crate has already compiled it, callers share that copy. So
//! these follow the opt-level of dependencies, as the kernels do. On short text that is 2 to 4
//! times as fast.

use crate::buffer::{Bytes, Text};
use crate::format::Format;
#[cfg(feature = "alloc")]
use crate::kernel::{Kernels, rows::Rows};
use crate::{decode, encode};

/// Nothing reads this, so the linker drops it, and the drivers too unless a program calls them.
#[expect(dead_code)]
static DRIVERS: fn(&Format, &[u8], &mut Text, &mut Bytes) = |format, input, text, bytes| {
    _ = encode::text_of::<false>(format, input)(text);
    _ = encode::text_of::<true>(format, input)(text);
    _ = decode::bytes_of::<false>(format, input)(bytes);
    _ = decode::bytes_of::<true>(format, input)(bytes);
    { encode::Stream::START }.push::<false>(format, input, text);
    { encode::Stream::START }.push::<true>(format, input, text);
    { decode::Stream::<false>::START }.push(format, input, bytes);
};

/// Likewise the loops that decode rows, with the rules that they are always given.
#[cfg(feature = "alloc")]
#[expect(dead_code)]
static ROWS: fn(&Kernels, &decode::RowRules, Rows, &mut Bytes) -> usize = Kernels::decode_rows;
