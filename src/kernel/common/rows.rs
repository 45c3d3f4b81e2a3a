//! Constant arrays of bytes, mostly of the 16 that one shuffle can look up.

use super::hot::Cut;

pub(in crate::kernel) type Row = [u8; 16];

/// The symbols in one lane of a vector.
pub(in crate::kernel) const LANE: usize = size_of::<Row>();

/// A `const` array whose entry `$at` is `$entry`.
macro_rules! table {
    (|$at:ident| $entry:expr) => {{
        let mut table = $crate::compat::repeated(0);
        let (mut $at, len) = (0, $crate::kernel::common::rows::len(&table));
        while $at < len {
            table[$at] = $entry as u8;
            $at += 1;
        }
        table
    }};
}
pub(in crate::kernel) use table;

/// Unlike the method, this can be called before `N` is inferred.
pub(in crate::kernel) const fn len<const N: usize>(_: &[u8; N]) -> usize {
    N
}

/// `N` bytes, up to 32, that are 0 before `at` and all ones from there on. `at` is at most `N`.
#[inline(always)]
pub(in crate::kernel) fn ones_from<const N: usize>(at: usize) -> &'static [u8] {
    /// Aligned, so that no load from it spans two cache lines.
    #[repr(align(64))]
    struct Ramp([u8; 64]);
    let Ramp(ramp) = &const { Ramp(table!(|at| if at < 32 { 0 } else { 0xFF })) };
    ramp.part(32 - at, N)
}
