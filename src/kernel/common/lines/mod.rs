//! The walks over regular lines, for any width, ending, radix and backend.
//!
//! Symbols go in whole vectors, exactly as in unbroken text. A count says where the next ending
//! falls, and only the vector that it falls in does more.

mod ending;
mod reading;
mod shape;
mod sighting;
mod writing;

pub(in crate::kernel) use reading::decode;
pub(in crate::kernel) use shape::{BATCH, Join, ReadAndWritten, Splice};
pub(crate) use shape::{Lines, MAX_ENDING};
pub(in crate::kernel) use writing::{Spell, Store, encode, open_up};
