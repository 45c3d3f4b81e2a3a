//! The loops that SSE4.1, AVX2, NEON and wasm share.
//!
//! They are written once, against the [vector traits](super::vector). A *step* is one vector of
//! symbols, and a *batch* is several steps that share one turn of a loop:
//!
//! ```text
//! encode:   bytes ── load_unpack ──▶ values ── to_ascii ──▶ text
//! decode:   text ─── to_values ────▶ values ── check ─────▶ pack_store ──▶ bytes
//! ```
//!
//! | File | Has |
//! |---|---|
//! | [`entry_points`] | the functions that the drivers call, each of which picks a loop |
//! | [`decode`], [`encode`] | the loops for unbroken text; start here |
//! | [`decode_hex`], [`encode_hex`] | the simpler handling of lengths that Base16 allows |
//! | [`lookup`] | the alphabet, with 16-entry shuffles |
//! | [`short`] | exact loads and stores of fewer than 16 bytes |
//! | [`scan`] | text whose end is not known |
//! | [`compress`] | removing skipped bytes |
//!
//! An intrinsic is inlined only into a function that has its target features, and a safe trait
//! method cannot have those. So everything here is `#[inline(always)]`, and takes its features from
//! the [wrapper](with_features) that it ends up in. A closure that uses vectors must be inlined
//! too: left out of line, it would turn each intrinsic into a call, which is 70× slower.

mod backend_macros;
pub(super) mod compress;
mod decode;
mod decode_hex;
pub(super) mod encode;
mod encode_hex;
mod entry_points;
mod lookup;
mod scan;
pub(super) mod short;
mod with_features;

pub(super) use backend_macros::{forward, loads_and_stores, one_lane};
pub(super) use entry_points::{EntryPoints, functions};
pub(super) use with_features::{CpuToken, WithFeatures, with_features};

pub(super) use super::common::lut::LANE;
pub(super) use super::lines::BATCH;

/// The bytes that `symbols` hold, for a multiple of 8.
#[inline(always)]
pub(super) const fn bytes_of<const BITS: usize>(symbols: usize) -> usize {
    symbols / 8 * BITS
}
