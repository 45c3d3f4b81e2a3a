//! The storage of the readers' and writers' buffers.

use std::boxed::Box;

use super::{Bytes, Slot};
use crate::compat::{assume_init, write_copy};

/// A `Vec<u8>` that keeps up to `N` bytes in place, and costs nothing to make.
pub(crate) struct InlineVec<const N: usize> {
    /// That many of the slots are written.
    len: usize,
    heap: Option<Box<[Slot]>>,
    in_place: [Slot; N],
}

impl<const N: usize> InlineVec<N> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { len: 0, heap: None, in_place: [Slot::uninit(); N] }
    }

    #[inline]
    fn slots(&mut self) -> &mut [Slot] {
        self.heap.as_deref_mut().unwrap_or(&mut self.in_place)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn bytes(&mut self) -> &mut [u8] {
        let len = self.len;
        // SAFETY: those slots exist and are written.
        unsafe { assume_init(self.slots().get_unchecked_mut(..len)) }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    /// Frees the heap, if it is in use, and with that the bytes.
    #[inline]
    pub(crate) fn free(&mut self) {
        if self.heap.take().is_some() {
            self.len = 0;
        }
    }

    /// Lends `write` exactly `room` slots, and appends what it writes. To make that room, it grows
    /// to twice its length if that is within `ceiling`.
    #[inline]
    pub(crate) fn append<T>(
        &mut self,
        room: usize,
        ceiling: usize,
        write: impl FnOnce(&mut Bytes) -> T,
    ) -> T {
        let len = self.len;
        let slots = match self.slots().get_mut(len..len + room) {
            Some(slots) => slots,
            None => &mut self.grow((len + room).max(ceiling.min(2 * len)))[len..][..room],
        };
        let (written, result) = Bytes::fill(slots, write);
        self.len = len + written.len();
        result
    }

    #[cold]
    fn grow(&mut self, capacity: usize) -> &mut [Slot] {
        let mut heap = Box::new_uninit_slice(capacity);
        write_copy(&mut heap[..self.len], self.bytes());
        self.heap.insert(heap)
    }
}
