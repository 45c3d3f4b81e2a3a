//! How much room a result needs, under the codec's limit.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::alphabet::Radix;
use crate::format::Format;

/// The most bytes that `text` bytes of text can decode to.
#[inline(always)]
pub(crate) const fn max_len(format: &Format, text: usize) -> usize {
    let (radix, allowance) = (format.radix(), format.settings.allowance(0));
    let len = if text as u64 <= Radix::MAX_SLICE {
        radix.bytes_in(text)
    } else {
        text / 8 * radix.bits() + radix.bytes_in(text % 8)
    };
    if len > allowance { allowance } else { len }
}

/// The spare capacity that `vec` should have for `more` bytes, where a text may yet give
/// `allowance`. It grows ahead of need, as a `Vec` does, but not past that, unless it had passed the
/// limit before this text.
///
/// Decoding grows a caller's `Vec` by no other rule.
#[cfg(feature = "alloc")]
#[inline]
pub(super) fn spare_for(format: &Format, vec: &Vec<u8>, more: usize, allowance: usize) -> usize {
    if vec.capacity() - vec.len() >= more {
        return more;
    }
    let limit = format.settings.limit;
    let before_this_text =
        (vec.len() as u64).saturating_sub(limit.saturating_sub(allowance as u64));
    let ceiling = if before_this_text > limit { usize::MAX } else { allowance };
    more.max(vec.len().min(ceiling))
}

/// Makes room in `vec` for a new text of up to `more` bytes.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn reserve(format: &Format, vec: &mut Vec<u8>, more: usize) {
    if vec.capacity() - vec.len() < more {
        vec.reserve_exact(spare_for(format, vec, more, format.settings.allowance(0)));
    }
}

/// Gives back the spare capacity of a new result, if that is most of a large allocation. A result
/// is sized by its text, which may prove to be nearly all white space.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn release_spare(vec: &mut Vec<u8>) {
    const LARGE: usize = 1024;
    if vec.capacity() > LARGE && vec.len() < vec.capacity() / 2 {
        crate::compat::cold_path();
        // By value, so that the caller's `Vec` can stay in registers.
        let mut taken = core::mem::take(vec);
        crate::buffer::try_shrink(&mut taken, 0);
        *vec = taken;
    }
}
