//! The `String` or `Vec` that a column's results go to, and how it grows.
//!
//! There is one rule. An output grows only once a row needs more room. The call then asks for a
//! bound on what the remaining rows give, which needs no look at their bytes. If the bound is
//! refused, the call measures the rows, and asks for exactly that much. It never settles for a
//! block that is too small, since moving out of that block would need memory for both. At the end,
//! the output gives back what the rows have not used.

use alloc::collections::TryReserveError;
use alloc::string::String;
use alloc::vec::Vec;

use super::error::{Cause, ColumnError};
use crate::buffer::{try_shrink, try_shrink_string};

pub(crate) trait Growable {
    fn len(&self) -> usize;
    fn capacity(&self) -> usize;
    fn truncate(&mut self, len: usize);
    fn try_reserve_exact(&mut self, more: usize) -> Result<(), TryReserveError>;
    fn try_shrink(&mut self, capacity: usize);

    /// Makes room for `needed`. It asks for at least an eighth of what is there already, which
    /// keeps the time linear when many columns are appended. Each refusal halves that share, so
    /// even the last free memory is taken in a few steps.
    #[inline]
    fn grow(&mut self, needed: usize) -> Result<(), ColumnError> {
        let mut more = self.len() / 8;
        while self.room() < needed && self.try_reserve_exact(more.max(needed)).is_err() {
            if more <= needed {
                return Err(ColumnError(Cause::OutOfMemory));
            }
            more /= 2;
        }
        Ok(())
    }

    #[inline(always)]
    fn room(&self) -> usize {
        self.capacity() - self.len()
    }

    /// Fails unless offsets that count to `max_len` can count `more` bytes after these.
    #[inline]
    fn check_len(&self, more: usize, max_len: usize) -> Result<(), ColumnError> {
        let fits = self.len().checked_add(more).is_some_and(|len| len <= max_len);
        if fits { Ok(()) } else { Err(ColumnError(Cause::TooLargeForOffsets)) }
    }

    /// Arrow keeps the allocation, so this gives back what is spare beyond an eighth, but none of
    /// the capacity that the caller `had`.
    #[inline]
    fn release_spare(&mut self, had: usize) {
        if self.room() > self.len() / 8 && self.capacity() > had {
            self.try_shrink(had.max(self.len() + self.len().min(had) / 8));
        }
    }
}

/// `Vec` and `String` have these methods, but no trait in common.
macro_rules! own_methods {
    ($try_shrink:ident) => {
        #[inline(always)]
        fn len(&self) -> usize {
            self.len()
        }

        #[inline(always)]
        fn capacity(&self) -> usize {
            self.capacity()
        }

        #[inline]
        fn truncate(&mut self, len: usize) {
            self.truncate(len);
        }

        #[inline]
        fn try_reserve_exact(&mut self, more: usize) -> Result<(), TryReserveError> {
            self.try_reserve_exact(more)
        }

        #[inline]
        fn try_shrink(&mut self, capacity: usize) {
            $try_shrink(self, capacity);
        }
    };
}

impl Growable for Vec<u8> {
    own_methods!(try_shrink);
}

impl Growable for String {
    own_methods!(try_shrink_string);
}
