//! Stand-ins for what `core` gained after Rust 1.85. Each names the version that retires it.

use core::mem::MaybeUninit;
use core::{ptr, slice};

/// `core::hint::cold_path`, 1.95.
#[cold]
#[inline]
pub(crate) const fn cold_path() {}

/// `[entry; _]`, 1.89.
pub(crate) const fn repeated<const N: usize>(entry: u8) -> [u8; N] {
    [entry; N]
}

/// `<[T]>::as_chunks`, 1.88.
#[inline(always)]
pub(crate) fn as_chunks<const N: usize, T>(items: &[T]) -> (&[[T; N]], &[T]) {
    let (whole, rest) = items.split_at(items.len() / N * N);
    // SAFETY: `whole` holds that many arrays, which have the layout of their items in a row.
    (unsafe { slice::from_raw_parts(whole.as_ptr().cast(), whole.len() / N) }, rest)
}

/// `<[MaybeUninit<T>]>::write_copy_of_slice`, 1.93.
#[inline(always)]
pub(crate) fn write_copy(slots: &mut [MaybeUninit<u8>], bytes: &[u8]) {
    // SAFETY: the layouts are the same, and nothing is written through a shared reference.
    slots.copy_from_slice(unsafe { &*(ptr::from_ref(bytes) as *const [MaybeUninit<u8>]) });
}

/// `<[MaybeUninit<T>]>::assume_init_mut`, 1.93.
///
/// # Safety
///
/// Every slot must be initialised.
#[inline(always)]
pub(crate) unsafe fn assume_init(slots: &mut [MaybeUninit<u8>]) -> &mut [u8] {
    // SAFETY: the layouts are the same, and the caller promises the rest.
    unsafe { &mut *(ptr::from_mut(slots) as *mut [u8]) }
}
