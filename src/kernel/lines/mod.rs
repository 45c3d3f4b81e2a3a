//! The loops over text in lines of one width, for any width, ending, radix and backend.
//!
//! Symbols move in whole vectors, exactly as in unbroken text, and are not copied first. A counter,
//! `left`, says how many symbols come before the next line ending. Only a vector that an ending
//! falls in does extra work. So the cost is a few instructions a line, whatever the width.

mod ending;
mod reading;
mod shape;
mod sparse_whitespace;
mod writing;

pub(crate) use reading::decode;
pub(crate) use shape::{BATCH, BatchDecoder, ReadAndWritten};
pub(crate) use shape::{Lines, MAX_ENDING};
pub(crate) use writing::{BatchEncoder, encode, insert_separators};
