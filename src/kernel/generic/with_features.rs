//! Compiles the [entry points](super::entry_points) with one backend's target features.
//!
//! Code can use an instruction set only once it is inlined into a function that has the
//! `#[target_feature]`, and that attribute cannot be generic. So each backend needs wrappers of its
//! own, and a macro writes them. A wrapper does nothing else: it makes the CPU token, and calls the
//! method of `EntryPoints` that has its name.

use crate::buffer::{Separator, Slot};
use crate::kernel::common::tables::Tables;
use crate::kernel::contract::{Compressed, Description, ReadAndWritten};
use crate::kernel::lines::Lines;
use crate::kernel::rows::{Rows, RowsAndWritten, Rules, Writing};
use crate::kernel::vector::Simd;

/// A zero-sized type whose values prove that the CPU has a backend's features.
pub(crate) trait CpuToken: Simd {
    const DESCRIPTION: Description;

    /// # Safety
    ///
    /// The CPU must have what [`DESCRIPTION`](Self::DESCRIPTION) detects.
    unsafe fn new() -> Self;
}

/// The wrappers. Each needs the CPU's features, and the lengths that the contract gives.
pub(crate) trait WithFeatures<const BITS: usize, const FAST_LUT: bool>: CpuToken {
    unsafe fn encode(_: &Tables, bytes: &[u8], text: &mut [Slot]);
    unsafe fn encode_long(_: &Tables, bytes: &[u8], text: &mut [Slot]);
    unsafe fn encode_lines(
        _: &Tables,
        _: &mut Lines<&Separator>,
        bytes: &[u8],
        text: &mut [Slot],
    ) -> usize;
    unsafe fn decode(_: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize;
    unsafe fn decode_long(_: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize;
    unsafe fn decode_run(_: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize;
    unsafe fn scan(_: &Tables, text: &[u8]) -> usize;
    unsafe fn decode_lines(
        _: &Tables,
        _: &mut Lines<&[u8]>,
        text: &[u8],
        bytes: &mut [Slot],
    ) -> ReadAndWritten;
    unsafe fn compress(_: &Tables, text: &[u8], buffer: &mut [Slot]) -> Compressed;
    unsafe fn encode_rows(_: &Tables, _: &Writing, _: Rows, _: &mut [Slot]) -> RowsAndWritten;
    unsafe fn decode_rows(_: &Tables, _: &impl Rules, _: Rows, _: &mut [Slot]) -> RowsAndWritten;
}

/// Implements [`WithFeatures`] for a token. Its `DESCRIPTION` must detect all the `$features`.
macro_rules! with_features {
    ($token:ty, $features:literal) => {
        const _: () = {
            use $crate::buffer::{Separator, Slot};
            use $crate::kernel::rows::{Rows, Rules, RowsAndWritten, Writing};
            use $crate::kernel::common::tables::Tables;
            use $crate::kernel::contract::{Compressed, ReadAndWritten};
            use $crate::kernel::generic::{EntryPoints, WithFeatures};
            use $crate::kernel::lines::Lines;

            with_features! { $token, $features:
                encode(bytes: &[u8], text: &mut [Slot]) -> ();
                encode_long(bytes: &[u8], text: &mut [Slot]) -> ();
                encode_lines(lines: &mut Lines<&Separator>, bytes: &[u8], text: &mut [Slot]) -> usize;
                decode(text: &[u8], bytes: &mut [Slot]) -> usize;
                decode_long(text: &[u8], bytes: &mut [Slot]) -> usize;
                decode_run(text: &[u8], bytes: &mut [Slot]) -> usize;
                scan(text: &[u8]) -> usize;
                decode_lines(lines: &mut Lines<&[u8]>, text: &[u8], bytes: &mut [Slot]) -> ReadAndWritten;
                compress(text: &[u8], buffer: &mut [Slot]) -> Compressed;
                encode_rows(writing: &Writing, rows: Rows, slots: &mut [Slot]) -> RowsAndWritten;
                decode_rows(rules: &impl Rules, rows: Rows, slots: &mut [Slot]) -> RowsAndWritten;
            }
        };
    };
    ($token:ty, $features:literal: $($name:ident($($argument:ident: $type:ty),+) -> $result:ty;)+) => {
        impl<const BITS: usize, const FAST_LUT: bool> WithFeatures<BITS, FAST_LUT> for $token {$(
            #[target_feature(enable = $features)]
            #[inline(never)]
            unsafe fn $name(tables: &Tables, $($argument: $type),+) -> $result {
                // SAFETY: the caller promises the features and the lengths.
                unsafe { EntryPoints::<Self, BITS, FAST_LUT> { simd: Self::new(), tables }.$name($($argument),+) }
            }
        )+}
    };
}
pub(crate) use with_features;
