//! Fits the codec to other interfaces. Nothing here knows the rules.

// But for one call in `serde::json`.
#![deny(unsafe_code)]

mod display;
#[cfg(feature = "std")]
mod flow;
#[cfg(feature = "std")]
pub mod io;
#[cfg(feature = "serde")]
pub mod serde;
#[cfg(feature = "tokio")]
pub mod tokio;
