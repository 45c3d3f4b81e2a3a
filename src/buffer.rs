//! Output buffers that know how much of them is written, so that the drivers can fill
//! uninitialised memory, and hand it back as `str`, in safe code.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::mem::MaybeUninit;

/// One byte of output. Nothing in this crate stores an uninitialised value in one.
pub(crate) type Slot = MaybeUninit<u8>;

/// A buffer whose first `len` slots are written.
pub(crate) struct Bytes<'a> {
    slots: &'a mut [Slot],
    len: usize,
}

impl<'a> Bytes<'a> {
    #[inline(always)]
    pub(crate) fn new(slots: &'a mut [Slot]) -> Self {
        Self { slots, len: 0 }
    }

    #[inline(always)]
    pub(crate) fn over(bytes: &'a mut [u8]) -> Self {
        // SAFETY: `Slot` has the layout of `u8`. The slots are reached only through `spare`,
        // whose callers store initialised values alone, so `bytes` stays initialised.
        Self::new(unsafe { &mut *(core::ptr::from_mut(bytes) as *mut [Slot]) })
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// How many more bytes fit.
    #[inline(always)]
    pub(crate) fn room(&self) -> usize {
        self.slots.len() - self.len
    }

    /// The slots not yet written.
    ///
    /// # Safety
    ///
    /// The caller must not store an uninitialised value in them.
    #[inline(always)]
    pub(crate) unsafe fn spare(&mut self) -> &mut [Slot] {
        // SAFETY: `len` never passes the number of slots.
        unsafe { self.slots.get_unchecked_mut(self.len..) }
    }

    /// # Safety
    ///
    /// The first `count` spare slots must have been written.
    #[inline(always)]
    pub(crate) unsafe fn advance(&mut self, count: usize) {
        debug_assert!(count <= self.room());
        self.len += count;
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        self.slots[self.len].write(byte);
        self.len += 1;
    }

    /// Lends `fill` the next `room` slots at most, and keeps what it writes.
    #[inline(always)]
    pub(crate) fn lend_at_most<T>(&mut self, room: usize, fill: impl FnOnce(&mut Bytes) -> T) -> T {
        let end = self.len + room.min(self.room());
        let (len, result) = lend(&mut self.slots[self.len..end], fill);
        self.len += len;
        result
    }

    #[inline(always)]
    pub(crate) fn into_written(self) -> &'a mut [u8] {
        // SAFETY: the first `len` slots exist and are written.
        unsafe { self.slots.get_unchecked_mut(..self.len).assume_init_mut() }
    }
}

/// Lets `fill` write to `slots`, and returns how many it wrote. The count can be trusted because
/// `fill` must work for any lifetime, and so cannot swap another buffer in.
#[inline(always)]
fn lend<T>(slots: &mut [Slot], fill: impl FnOnce(&mut Bytes) -> T) -> (usize, T) {
    let mut bytes = Bytes::new(slots);
    let result = fill(&mut bytes);
    (bytes.len, result)
}

/// Makes room in `vec` for `more` bytes. It grows ahead of need, as a `Vec` does, but by no more
/// than `allowance` while it is no larger than `limit`.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn reserve_within(vec: &mut Vec<u8>, more: usize, allowance: usize, limit: u64) {
    if vec.capacity() - vec.len() < more {
        let ceiling = if vec.len() as u64 > limit { usize::MAX } else { allowance };
        vec.reserve_exact(more.max(vec.len().min(ceiling)));
    }
}

/// Lets `fill` append to `vec`, within its capacity.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn extend_vec<T>(vec: &mut Vec<u8>, fill: impl FnOnce(&mut Bytes) -> T) -> T {
    let (len, result) = lend(vec.spare_capacity_mut(), fill);
    // SAFETY: `len` slots of the spare capacity were just written.
    unsafe { vec.set_len(vec.len() + len) };
    result
}

/// A buffer whose written part is ASCII.
pub(crate) struct Text<'a>(Bytes<'a>);

impl<'a> Text<'a> {
    #[inline(always)]
    pub(crate) fn new(slots: &'a mut [Slot]) -> Self {
        Self(Bytes::new(slots))
    }

    #[inline(always)]
    pub(crate) fn over(bytes: &'a mut [u8]) -> Self {
        Self(Bytes::over(bytes))
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.0.len
    }

    #[inline(always)]
    pub(crate) fn room(&self) -> usize {
        self.0.room()
    }

    /// # Safety
    ///
    /// The caller must write only ASCII.
    #[inline(always)]
    pub(crate) unsafe fn bytes(&mut self) -> &mut Bytes<'a> {
        &mut self.0
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, ascii: &[u8]) {
        for &byte in ascii {
            assert!(byte.is_ascii());
            self.0.push(byte);
        }
    }

    /// Lends `fill` the slots not yet written, and keeps what it writes.
    #[inline(always)]
    pub(crate) fn lend<T>(&mut self, fill: impl FnOnce(&mut Text) -> T) -> T {
        let (len, result) = lend_text(&mut self.0.slots[self.0.len..], fill);
        self.0.len += len;
        result
    }

    /// Inserts `ending` at `first` and after every `width` further characters, but not at the end.
    pub(crate) fn insert_endings(&mut self, first: usize, width: usize, ending: &[u8]) {
        let unbroken = self.len();
        let breaks = (unbroken - first).div_ceil(width);
        for _ in 0..breaks {
            self.push(ending);
        }
        // SAFETY: the first `len` slots are written. Below, they get only ASCII: each other's
        // values, and `ending`, which `push` has checked.
        let text = unsafe { self.0.slots[..self.0.len].assume_init_mut() };
        // The last line moves first, so that none is overwritten before its turn.
        let mut end = unbroken;
        for line in (0..breaks).rev() {
            let start = first + line * width;
            let moved = start + (line + 1) * ending.len();
            text.copy_within(start..end, moved);
            text[moved - ending.len()] = ending[0];
            text[moved - 1] = ending[ending.len() - 1];
            end = start;
        }
    }

    #[inline(always)]
    pub(crate) fn into_str(self) -> &'a mut str {
        let written = self.0.into_written();
        debug_assert!(written.is_ascii());
        // SAFETY: ASCII is UTF-8.
        unsafe { core::str::from_utf8_unchecked_mut(written) }
    }
}

/// [`lend`], for text.
#[inline(always)]
fn lend_text<T>(slots: &mut [Slot], fill: impl FnOnce(&mut Text) -> T) -> (usize, T) {
    let mut text = Text::new(slots);
    let result = fill(&mut text);
    (text.into_str().len(), result)
}

/// Lets `fill` append to `string`, within its capacity.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn extend_string<T>(string: &mut String, fill: impl FnOnce(&mut Text) -> T) -> T {
    // SAFETY: the vector grows only by what a `Text` holds, which is ASCII.
    let vec = unsafe { string.as_mut_vec() };
    let (len, result) = lend_text(vec.spare_capacity_mut(), fill);
    // SAFETY: `len` slots of the spare capacity were just written.
    unsafe { vec.set_len(vec.len() + len) };
    result
}
