//! Erases secrets.

use core::mem::MaybeUninit;

use super::{Slot, as_slots};

/// Zeroes memory that has held a secret, with stores that the compiler must keep.
#[inline]
pub(crate) fn wipe(slots: &mut [Slot]) {
    // SAFETY: any bits, and none, are valid in both types.
    let (front, words, back) = unsafe { slots.align_to_mut::<MaybeUninit<usize>>() };
    for word in words {
        // SAFETY: the pointer comes from a reference.
        unsafe { word.as_mut_ptr().write_volatile(0) };
    }
    for slot in front.iter_mut().chain(back) {
        // SAFETY: as above.
        unsafe { slot.as_mut_ptr().write_volatile(0) };
    }
}

/// [`wipe`], for memory that is initialised.
#[inline]
pub(crate) fn wipe_bytes(bytes: &mut [u8]) {
    // SAFETY: only zeros are stored.
    wipe(unsafe { as_slots(bytes) });
}

/// Overwrites a value that has held a secret, with a store that the compiler must keep.
#[inline]
pub(crate) fn wipe_with<T: Copy>(place: &mut T, blank: T) {
    // SAFETY: the pointer comes from a reference.
    unsafe { core::ptr::write_volatile(place, blank) };
}
