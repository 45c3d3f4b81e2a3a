//! The integer types that offsets may have.

use alloc::vec::Vec;
use core::ops::{BitOr, Range};

/// A type of the offsets in a [column](crate::ByteColumn): `i32`, `u32`, `i64`, `u64` or `usize`.
/// No other type can implement it.
#[expect(private_bounds, reason = "that seals it")]
pub trait ColumnOffset: Offset {}

pub(crate) trait Offset: Copy + Ord + BitOr<Output = Self> + TryInto<usize> {
    /// The longest output that it can count.
    const MAX_LEN: usize;

    /// `as`, for a length of at most [`MAX_LEN`](Self::MAX_LEN).
    fn of_len(len: usize) -> Self;
    /// `as`, for an offset that is known to be in range.
    fn as_len(self) -> usize;
    fn wrapping_sub(self, other: Self) -> Self;
    fn erase(offsets: &[Self]) -> Offsets<'_>;
}

/// Offsets of any type.
#[derive(Clone, Copy)]
pub(crate) enum Offsets<'a> {
    I32(&'a [i32]),
    U32(&'a [u32]),
    I64(&'a [i64]),
    U64(&'a [u64]),
    Usize(&'a [usize]),
}

macro_rules! offset_types {
    ($($variant:ident($type:ty)),+) => {$(
        impl ColumnOffset for $type {}

        impl Offset for $type {
            // Where `usize` is narrower, this keeps only ones.
            const MAX_LEN: usize = <$type>::MAX as usize;

            #[inline(always)]
            fn of_len(len: usize) -> Self {
                len as Self
            }

            #[inline(always)]
            fn as_len(self) -> usize {
                self as usize
            }

            #[inline(always)]
            fn wrapping_sub(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn erase(offsets: &[Self]) -> Offsets<'_> {
                Offsets::$variant(offsets)
            }
        }
    )+};
}
offset_types!(I32(i32), U32(u32), I64(i64), U64(u64), Usize(usize));

/// Evaluates `$body` with `$typed` as the slice in `$offsets`, whatever its type.
macro_rules! with_type {
    ($offsets:expr, |$typed:ident| $body:expr) => {
        match $offsets {
            Offsets::I32($typed) => $body,
            Offsets::U32($typed) => $body,
            Offsets::I64($typed) => $body,
            Offsets::U64($typed) => $body,
            Offsets::Usize($typed) => $body,
        }
    };
}

// None of these loops has an early exit, so the compiler uses vectors for them.
impl Offsets<'_> {
    /// Checks that the offsets of `rows` do not fall, and are from 0 to `max`. It returns the OR of
    /// the rows' lengths, or else the first row at fault.
    #[inline]
    pub(super) fn check(self, rows: &Range<usize>, max: usize) -> Result<usize, usize> {
        with_type!(self, |offsets| check(&offsets[rows.start..=rows.end], max))
            .map_err(|at| rows.start + at)
    }

    /// One offset, which is anything if it has not been checked.
    #[inline]
    pub(super) fn get(self, at: usize) -> usize {
        with_type!(self, |offsets| offsets[at].as_len())
    }

    /// Fills `bounds` with the checked offsets from `first` on.
    #[inline]
    pub(super) fn copy_to(self, first: usize, bounds: &mut [usize]) {
        with_type!(self, |offsets| {
            bounds.iter_mut().zip(&offsets[first..]).for_each(|(to, from)| *to = from.as_len())
        })
    }

    /// Appends what `scale` makes of the checked end of each of `rows`.
    #[inline]
    pub(super) fn append_ends<O: Offset>(
        self,
        rows: &Range<usize>,
        scale: impl Fn(usize) -> usize,
        out: &mut Vec<O>,
    ) {
        with_type!(self, |offsets| {
            out.extend(offsets[1..][rows.clone()].iter().map(|end| O::of_len(scale(end.as_len()))))
        })
    }
}

#[inline]
fn check<O: Offset>(offsets: &[O], max: usize) -> Result<usize, usize> {
    let is_inside = |offset: O| offset.try_into().is_ok_and(|offset: usize| offset <= max);
    let rows = || offsets.iter().zip(&offsets[1..]);
    let (mut lens, mut falls) = (O::of_len(0), O::of_len(0));
    for (&start, &end) in rows() {
        (lens, falls) = (lens | end.wrapping_sub(start), falls | O::of_len((start > end).into()));
    }
    // If none falls, the outer 2 bound them all.
    if falls == O::of_len(0) && is_inside(offsets[0]) && is_inside(offsets[offsets.len() - 1]) {
        return Ok(lens.as_len());
    }
    Err(rows()
        .take_while(|&(&start, &end)| start <= end && is_inside(start) && is_inside(end))
        .count())
}
