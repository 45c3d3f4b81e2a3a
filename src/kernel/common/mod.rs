//! The tables and walks that backends share.

pub(super) mod hash;
pub(super) mod hot;
pub(super) mod job;
#[cfg(test)]
mod key_search;
pub(super) mod lines;
pub(super) mod pairs;
pub(super) mod rows;
pub(super) mod tables;
