//! Unrolls hot loops by macro, so that they keep their vectors in registers in a build for size.
//!
//! At opt-levels `s` and `z` the compiler unrolls no loop. An array of vectors that a loop indexes
//! then lives in memory, and not in registers. So a kernel goes over its vectors with [`unrolled`],
//! and slices with [`SliceExt`](super::slice_ext::SliceExt). `.ci/counts` notices a kernel that
//! does not.
//!
//! Without optimisation, each inlined or unrolled copy gets stack slots of its own, and frames grow
//! huge. Two things prevent that:
//!
//! - This macro is then a real loop. If `build.rs` has not found the opt-level, a build with debug
//!   assertions is taken to be unoptimised. A wrong guess costs little, as opt-level 3 unrolls
//!   loops itself.
//! - Under `cfg(basewide_unoptimised)`, the kernels keep their steps and their slicing out of line.
//!   That cfg is never guessed, since it makes an optimised build 70× slower.

/// A `for` loop from 0 to a constant of at most 8, with a copy of the body for each turn. If
/// the count calls a function, put it in a `const` block, or a build for size keeps the call.
#[cfg(not(any(basewide_unoptimised, all(debug_assertions, not(basewide_optimised)))))]
macro_rules! unrolled {
    // The compiler checks every copy of the body, used or not, so a lower bound builds faster.
    (for $at:ident in $count:expr, at most 4 => $body:expr) => {{
        const { assert!($count <= 4) };
        unrolled!([0 1 2 3] $at, $count, $body);
    }};
    (for $at:ident in 2 => $body:expr) => {{ unrolled!([0 1] $at, 2, $body); }};
    (for $at:ident in 3 => $body:expr) => {{ unrolled!([0 1 2] $at, 3, $body); }};
    (for $at:ident in $count:expr => $body:expr) => {{
        const { assert!($count <= 8) };
        unrolled!([0 1 2 3 4 5 6 7] $at, $count, $body);
    }};
    ([$($turn:literal)+] $at:ident, $count:expr, $body:expr) => {$(
        if const { $turn < $count } {
            // The remainder keeps lints quiet about the turns that are left out.
            let $at: usize = $turn % $count;
            $body;
        }
    )+};
}

#[cfg(any(basewide_unoptimised, all(debug_assertions, not(basewide_optimised))))]
macro_rules! unrolled {
    (for $at:ident in $count:expr $(, at most 4)? => $body:expr) => {{
        let mut $at: usize = 0;
        while $at < $count {
            $body;
            $at += 1;
        }
    }};
}
pub(crate) use unrolled;
