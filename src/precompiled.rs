//! In a dev build that optimises this crate, compiles the main drivers inside it.
//!
//! A generic function is normally compiled in the crate that calls it, at that crate's opt-level.
//! But if it is `inline(never)` and this crate has already compiled it, callers share that copy. So
//! these follow the opt-level of dependencies, as the kernels do. On short text that is 2 to 4
//! times as fast.

use crate::buffer::{Bytes, Text};
use crate::error::{DecodeError, EncodeError};
use crate::format::Format;
#[cfg(feature = "alloc")]
use crate::kernel::{Kernels, rows::Rows};
use crate::{decode, encode};

type Encode = fn(&Format, &[u8], &mut Text) -> Result<(), EncodeError>;
type Decode = fn(&Format, &[u8], &mut Bytes) -> Result<(), DecodeError>;

/// Nothing reads this, so the linker drops it, and the drivers too unless a program calls them.
#[expect(dead_code)]
static DRIVERS: ([Encode; 2], [Decode; 2]) =
    ([encode::all::<false>, encode::all::<true>], [decode::all::<false>, decode::all::<true>]);

/// Likewise the loops that decode rows, with the rules that they are always given.
#[cfg(feature = "alloc")]
#[expect(dead_code)]
static ROWS: fn(&Kernels, &decode::RowRules, Rows, &mut Bytes) -> usize = Kernels::decode_rows;
