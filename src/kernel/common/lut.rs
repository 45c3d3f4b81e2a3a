//! Constant lookup tables (LUTs), mostly of the 16 entries that one `pshufb` or `tbl` can index.

use crate::kernel::common::slice_ext::SliceExt;

pub(crate) type Lut16 = [u8; 16];

/// The symbols in one lane of a vector.
pub(crate) const LANE: usize = size_of::<Lut16>();

/// The bytes of text in a block, which some loops take at once whatever the width of their vectors.
pub(crate) const BLOCK: usize = 64;

/// A `const` array whose entry `$at` is `$entry`.
macro_rules! table {
    (|$at:ident| $entry:expr) => {{
        let mut table = $crate::compat::repeated(0);
        let (mut $at, len) = (0, $crate::kernel::common::lut::len(&table));
        while $at < len {
            table[$at] = $entry as u8;
            $at += 1;
        }
        table
    }};
}
pub(crate) use table;

/// Unlike the method, this can be called before `N` is inferred.
pub(crate) const fn len<const N: usize>(_: &[u8; N]) -> usize {
    N
}

/// A blend mask of `N` bytes, up to 32: 0 before `at`, and 0xFF from there on. `at` is at most `N`.
/// It is a window that slides over one constant of 32 zeros and 32 ones.
#[inline(always)]
pub(crate) fn ones_from<const N: usize>(at: usize) -> &'static [u8] {
    /// Aligned, so that no load from it spans two cache lines.
    #[repr(align(64))]
    struct Ramp([u8; 64]);
    let Ramp(ramp) = &const { Ramp(table!(|at| if at < 32 { 0 } else { 0xFF })) };
    ramp.part(32 - at, N)
}
