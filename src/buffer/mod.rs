//! Memory that need not be initialised, behind safe calls.

mod ascii;
#[cfg(feature = "std")]
mod inline_vec;
mod output;
#[cfg(feature = "alloc")]
mod shrinking;
mod wiping;

pub(crate) use ascii::{Ascii, Separator};
#[cfg(feature = "std")]
pub(crate) use inline_vec::InlineVec;
pub(crate) use output::{Bytes, Output, Text};
#[cfg(feature = "alloc")]
pub(crate) use shrinking::{try_shrink, try_shrink_string};
pub(crate) use wiping::{wipe, wipe_bytes, wipe_with};

use crate::compat::write_copy;

/// One byte of output. Nothing in this crate stores an uninitialised value in one.
pub(crate) type Slot = core::mem::MaybeUninit<u8>;

/// # Safety
///
/// No uninitialised value may be stored in the slots.
#[inline(always)]
unsafe fn as_slots(bytes: &mut [u8]) -> &mut [Slot] {
    // SAFETY: `Slot` has the layout of `u8`, and the caller keeps `bytes` initialised.
    unsafe { &mut *(core::ptr::from_mut(bytes) as *mut [Slot]) }
}

/// Copies between slices of one length. A short one moves as its first and last bytes, which
/// overlap, and so needs no call of `memcpy`.
#[inline(always)]
pub(crate) fn copy(slots: &mut [Slot], bytes: &[u8]) {
    #[inline(always)]
    fn ends<const N: usize>(slots: &mut [Slot], bytes: &[u8]) {
        // Without these values in between, the compiler merges the arms into one call of `memcpy`.
        let ends: [[u8; N]; 2] = [*bytes.first_chunk().unwrap(), *bytes.last_chunk().unwrap()];
        write_copy(&mut slots[..N], &ends[0]);
        write_copy(&mut slots[bytes.len() - N..][..N], &ends[1]);
    }
    match bytes.len() {
        0 => {}
        1 => ends::<1>(slots, bytes),
        2..=4 => ends::<2>(slots, bytes),
        5..=8 => ends::<4>(slots, bytes),
        9..=16 => ends::<8>(slots, bytes),
        17..=32 => ends::<16>(slots, bytes),
        len @ 33..=64 => {
            ends::<16>(slots, &bytes[..32]);
            ends::<16>(&mut slots[len - 32..], &bytes[len - 32..]);
        }
        _ => write_copy(slots, bytes),
    }
}
