//! The longer pages of the manual. These modules hold no code, and exist only in the docs.

#[doc = include_str!("../docs/recipes.md")]
pub mod recipes {}

// The first definition of a link counts, so this replaces the page's link to a file.
/// [Lowest bit first]: crate::manual::recipes#lowest-bit-first
///
#[doc = include_str!("../docs/troubleshooting.md")]
pub mod troubleshooting {}

#[doc = include_str!("../docs/columns.md")]
pub mod columns {}

#[doc = include_str!("../docs/secrets.md")]
pub mod secrets {}

#[doc = include_str!("../docs/building.md")]
pub mod building {}

// These link to other files, so they are only tested here.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/migrating.md")]
mod migrating {}
