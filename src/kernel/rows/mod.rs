//! The loops over the rows of a column, for every radix and vector backend.
//!
//! A call on a short value spends most of its time on a mispredicted branch on the length. These
//! loops have no such branch. Each row takes one *block* of 64 symbols, however short it is, and
//! only a longer row takes more. So a block reads past its row, though never past the buffer that
//! the row is in. A block also writes past its row, and the next row overwrites the excess:
//!
//! ```text
//! bytes     a b c d | e f | g h i . . .
//! row 0     Y W J j Z A = = ? ? ? ?
//! row 1                     Z W Y = ? ? ? ? ? ? ? ?
//! ```
//!
//! If the layout fixes a length that fits half a block, as that of a UUID does, each row takes only
//! that half. On AVX2, that is 1.3× as fast.
//!
//! A loop gives up on a row that is long, is near the end of a buffer, or is refused by its
//! [`Rules`]. The driver in `crate::column` gives that row to the ordinary call, and then calls the
//! loop again.

#![cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]

mod calls;
mod decode;
mod encode;
mod walk;

pub(crate) use decode::{RowDecoder, Rules, decode};
pub(crate) use encode::{RowEncoder, Writing, encode};
pub(crate) use walk::{CHUNK, Notes, Presence, Row, Rows, RowsAndWritten, Source, VIEW, view_len};

use super::common::lut::BLOCK;

/// The most symbols in a row. The ordinary kernels are as fast on more.
pub(crate) const MAX_ROW: usize = 4 * BLOCK;

/// What a loop needs from a row's start on, in its input and in its output: the longest row, and
/// its prefix or padding. With a constant length, one check covers every access.
const WINDOW: usize = MAX_ROW + 8;
