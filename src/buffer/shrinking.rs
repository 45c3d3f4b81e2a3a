//! Gives back spare capacity without the risk of an abort.

use alloc::alloc::{Layout, realloc};
use alloc::{string::String, vec::Vec};

/// `Vec::shrink_to`, which aborts if the allocator refuses the smaller block. This keeps the larger
/// block then.
#[inline]
pub(crate) fn try_shrink(vec: &mut Vec<u8>, capacity: usize) {
    let (len, old, new) = (vec.len(), vec.capacity(), capacity.max(vec.len()));
    if new == 0 {
        *vec = Vec::new();
    } else if new < old {
        // SAFETY: the global allocator gave a `Vec<u8>` its block with this layout, and `new` is
        // neither 0 nor larger.
        let block =
            unsafe { realloc(vec.as_mut_ptr(), Layout::from_size_align_unchecked(old, 1), new) };
        if !block.is_null() {
            // SAFETY: the new block holds the `len` bytes. `write` does not drop the old `Vec`,
            // whose block is gone.
            unsafe { core::ptr::write(vec, Vec::from_raw_parts(block, len, new)) };
        }
    }
}

/// [`try_shrink`], for a `String`.
#[inline]
pub(crate) fn try_shrink_string(string: &mut String, capacity: usize) {
    // SAFETY: the bytes do not change.
    try_shrink(unsafe { string.as_mut_vec() }, capacity);
}
