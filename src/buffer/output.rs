//! Output buffers that know how much of them is written. With these, the drivers can fill
//! uninitialised memory, and hand it back as a `str`, in safe code.
//!
//! A buffer exists only inside the closure that it is lent to, and its count is trusted afterwards.
//! That would be unsound if the closure could swap in another buffer. It cannot, because no other
//! has the same type: the closure must work for any lifetime, the type is invariant in that
//! lifetime, and only [`Output::fill`] makes one.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::marker::PhantomData;

use super::{Ascii, Slot, as_slots, copy};
use crate::compat::{assume_init, write_copy};

/// A buffer whose first `len` slots are written, and hold only ASCII if `ASCII`.
pub(crate) struct Output<'a, const ASCII: bool> {
    slots: &'a mut [Slot],
    len: usize,
    invariant: PhantomData<fn(&'a ()) -> &'a ()>,
}

pub(crate) type Bytes<'a> = Output<'a, false>;
pub(crate) type Text<'a> = Output<'a, true>;

impl<const ASCII: bool> Output<'_, ASCII> {
    /// Lends `slots` to `write`, and returns the part that it wrote.
    #[inline(always)]
    pub(crate) fn fill<T>(
        slots: &mut [Slot],
        write: impl FnOnce(&mut Output<ASCII>) -> T,
    ) -> (&mut [u8], T) {
        let mut out = Output { slots, len: 0, invariant: PhantomData };
        let result = write(&mut out);
        // SAFETY: the first `len` slots exist and are written.
        (unsafe { assume_init(out.slots.get_unchecked_mut(..out.len)) }, result)
    }

    /// [`fill`](Self::fill), for memory that is initialised.
    #[inline(always)]
    pub(crate) fn refill<T>(
        bytes: &mut [u8],
        write: impl FnOnce(&mut Output<ASCII>) -> T,
    ) -> (&mut [u8], T) {
        // SAFETY: the slots go only to an `Output`, which stores initialised values alone.
        Self::fill(unsafe { as_slots(bytes) }, write)
    }

    /// Lets `write` append to `vec`, within its capacity.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn extend<T>(vec: &mut Vec<u8>, write: impl FnOnce(&mut Output<ASCII>) -> T) -> T {
        let before = vec.len();
        let (written, result) = Self::fill(vec.spare_capacity_mut(), write);
        let len = before + written.len();
        // SAFETY: that much of the spare capacity was just written.
        unsafe { vec.set_len(len) };
        result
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
    /// The first `count` spare slots must have been written, with ASCII if this is text.
    #[inline(always)]
    pub(crate) unsafe fn advance(&mut self, count: usize) {
        debug_assert!(count <= self.room());
        self.len += count;
    }

    /// Stops counting what was written after the first `len` bytes.
    #[inline(always)]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Lends `write` an empty buffer of the next `room` slots at most, and keeps what it writes.
    #[inline(always)]
    pub(crate) fn within<T>(
        &mut self,
        room: usize,
        write: impl FnOnce(&mut Output<ASCII>) -> T,
    ) -> T {
        let room = room.min(self.room());
        // SAFETY: the slots go only to an `Output`, which stores initialised values alone.
        let (written, result) = Self::fill(unsafe { &mut self.spare()[..room] }, write);
        let count = written.len();
        self.len += count;
        result
    }

    /// Lends `write` the rest of the room as an empty buffer, and keeps what it writes. In there,
    /// `len` and `truncate` count from 0, so `write` cannot see or drop the earlier bytes.
    ///
    /// This also lets the outer buffer stay in registers around a call that is not inlined.
    #[inline(always)]
    pub(crate) fn rest_as_empty<T>(&mut self, write: impl FnOnce(&mut Output<ASCII>) -> T) -> T {
        self.within(usize::MAX, write)
    }
}

impl Bytes<'_> {
    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        self.slots[self.len].write(byte);
        self.len += 1;
    }

    #[inline(always)]
    pub(crate) fn push_array<const N: usize>(&mut self, bytes: [u8; N]) {
        write_copy(&mut self.slots[self.len..][..N], &bytes);
        self.len += N;
    }

    #[inline(always)]
    pub(crate) fn push_slice(&mut self, bytes: &[u8]) {
        copy(&mut self.slots[self.len..][..bytes.len()], bytes);
        self.len += bytes.len();
    }

    /// Fills all the room with zeros.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn push_zeros(&mut self) {
        self.slots[self.len..].fill(Slot::new(0));
        self.len = self.slots.len();
    }

    /// Lends `write` the slots not yet written, as text, and keeps what it writes.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn as_text<T>(&mut self, write: impl FnOnce(&mut Text) -> T) -> T {
        let (written, result) = Text::fill(&mut self.slots[self.len..], write);
        let count = written.len();
        self.len += count;
        result
    }
}

impl Text<'_> {
    /// [`fill`](Self::fill), with the result as a `str`.
    #[inline(always)]
    pub(crate) fn fill_str<T>(
        slots: &mut [Slot],
        write: impl FnOnce(&mut Text) -> T,
    ) -> (&mut str, T) {
        let (written, result) = Self::fill(slots, write);
        // SAFETY: what a `Text` counts is ASCII, and so UTF-8.
        (unsafe { core::str::from_utf8_unchecked_mut(written) }, result)
    }

    /// [`refill`](Self::refill), with the result as a `str`.
    #[inline(always)]
    pub(crate) fn refill_str<T>(
        bytes: &mut [u8],
        write: impl FnOnce(&mut Text) -> T,
    ) -> (&mut str, T) {
        // SAFETY: as in `refill`.
        Self::fill_str(unsafe { as_slots(bytes) }, write)
    }

    /// Lets `write` append to `string`, within its capacity.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn extend_string<T>(string: &mut String, write: impl FnOnce(&mut Text) -> T) -> T {
        // SAFETY: the vector grows only by what a `Text` counts, which is ASCII.
        Self::extend(unsafe { string.as_mut_vec() }, write)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, ascii: Ascii) {
        copy(&mut self.slots[self.len..][..ascii.len()], ascii.as_bytes());
        self.len += ascii.len();
    }

    /// Appends the low seven bits of `byte`.
    #[inline(always)]
    pub(crate) fn push_byte(&mut self, byte: u8) {
        self.slots[self.len].write(byte & 0x7F);
        self.len += 1;
    }
}
