//! Bytes that may go into a [`Text`] unchecked.

use super::{Slot, Text};

/// Bytes that are known to be ASCII. Unlike a `str`, they can be cut without a look at them.
#[derive(Clone, Copy)]
pub(crate) struct Ascii<'a>(&'a [u8]);

impl<'a> Ascii<'a> {
    #[inline(always)]
    pub(crate) const fn new(bytes: &'a [u8]) -> Self {
        assert!(bytes.is_ascii());
        Self(bytes)
    }

    /// What `write` puts in `slots`.
    #[inline(always)]
    pub(crate) fn written(slots: &'a mut [Slot], write: impl FnOnce(&mut Text)) -> Self {
        Self(Text::fill(slots, write).0)
    }

    #[inline(always)]
    pub(crate) const fn as_bytes(self) -> &'a [u8] {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) const fn split_at(self, at: usize) -> (Self, Self) {
        let (front, back) = self.0.split_at(at);
        (Self(front), Self(back))
    }
}

/// Up to [`MAX`](Self::MAX) bytes of ASCII, with zeros after them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Separator {
    bytes: [u8; Self::MAX],
    len: u8,
}

impl Separator {
    pub(crate) const MAX: usize = 16;

    #[inline]
    pub(crate) const fn new(ascii: &[u8]) -> Option<Self> {
        if ascii.is_empty() || ascii.len() > Self::MAX || !ascii.is_ascii() {
            return None;
        }
        let (mut bytes, mut at) = ([0; Self::MAX], 0);
        while at < ascii.len() {
            bytes[at] = ascii[at];
            at += 1;
        }
        Some(Self { bytes, len: ascii.len() as u8 })
    }

    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        // With this bound visible, slicing by the length needs no check.
        if self.len as usize > Self::MAX { Self::MAX } else { self.len as usize }
    }

    #[inline(always)]
    pub(crate) const fn as_ascii(&self) -> Ascii<'_> {
        Ascii(self.bytes.split_at(self.len()).0)
    }

    #[inline(always)]
    pub(crate) const fn with_zeros(&self) -> &[u8; Self::MAX] {
        &self.bytes
    }
}
