//! The kernels: the loops that turn bytes into symbols and back, one set for each instruction set.
//!
//! A kernel takes input of any length. It judges no padding, and knows nothing of offsets or
//! errors: to it, `=` is just a byte that is not a symbol. Those rules are in the drivers, `encode`
//! and `decode`. Where a driver asks for padding, [`calls`] and [`rows`] write it.
//! `docs/algorithms.md` explains the tricks with examples.
//!
//! | Where | What |
//! |---|---|
//! | [`calls`] | the safe functions through which the drivers call a kernel |
//! | [`selection`], [`function_tables`] | which functions a codec gets, by its radix and alphabet |
//! | [`dispatch`], [`backend`] | which backend runs them |
//! | [`contract`] | the functions that a backend provides, and their rules |
//! | [`vector`], [`generic`] | the vector operations, and the loops that are written with them |
//! | [`direct`] | the kernels for arrays and short hex, which need no table |
//! | [`lines`] | the loops over text in lines |
//! | [`rows`] | the loops over a column's rows |
//! | [`common`] | lookup tables and helpers |
//! | [`scalar`], `x86`, `neon`, `simd128` | the backends |

// Each target uses only the helpers that its own backends need.
#![cfg_attr(
    any(basewide_scalar, miri, not(all(target_arch = "x86_64", target_os = "linux"))),
    allow(dead_code, unused_imports, unused_macros)
)]

// Each arm names the function that lists the target's backends, and the CPU tokens for `direct`.
cfg_if::cfg_if! {
    // An OS kernel or firmware on x86 must not touch vector registers, whichever features it is
    // given.
    if #[cfg(any(
        basewide_scalar,
        miri,
        target_abi = "softfloat",
        all(any(target_arch = "x86", target_arch = "x86_64"), any(target_os = "none", target_os = "uefi")),
    ))] {
        #[path = "direct/absent.rs"]
        mod direct;
        use scalar::backends;
    } else if #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))] {
        mod direct;
        mod x86;
        use x86::{Avx2 as ArrayBackend, Sse2 as TargetBaseline, backends};
    } else if #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))] {
        mod direct;
        mod neon;
        use neon::{Neon as TargetBaseline, Neon as ArrayBackend, backends};
    } else if #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))] {
        mod direct;
        mod simd128;
        use simd128::{Simd128 as TargetBaseline, Simd128 as ArrayBackend, backends};
    } else {
        #[path = "direct/absent.rs"]
        mod direct;
        use scalar::backends;
    }
}

mod backend;
mod calls;
mod common;
mod contract;
mod dispatch;
mod function_tables;
mod generic;
mod lines;
pub(crate) mod rows;
mod scalar;
mod selection;
#[cfg(test)]
mod tests;
mod vector;

pub use backend::Backend;
pub(crate) use common::slice_ext::SliceExt;
pub(crate) use contract::{MAX_ARRAY, MAX_STEP};
pub(crate) use lines::{Lines, MAX_ENDING};
pub(crate) use selection::Kernels;
