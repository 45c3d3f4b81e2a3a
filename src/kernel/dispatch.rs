//! Which backend's kernel a call takes.

#[cfg(feature = "std")]
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use super::{BACKENDS, Backend};

/// The index of the backend that a codec is pinned to, or one past them all.
#[derive(Clone, Copy)]
pub(super) struct Choice(u8);

impl Choice {
    pub(super) const BEST: Self = Self(u8::MAX);

    pub(super) const fn pinned(backend: Backend) -> Self {
        Self(backend.index())
    }
}

/// One set of kernels on every backend.
pub(super) struct Entries<T> {
    /// Null until first use. Threads that race all store the same value, and what it points to
    /// never changes, so it needs no ordering.
    #[cfg(feature = "std")]
    best: AtomicPtr<T>,
    all: [T; BACKENDS.len()],
}

impl<T> Entries<T> {
    pub(super) const fn new(all: [T; BACKENDS.len()]) -> Self {
        Self {
            #[cfg(feature = "std")]
            best: AtomicPtr::new(core::ptr::null_mut()),
            all,
        }
    }

    /// The entry of a backend that this CPU runs.
    #[inline(always)]
    pub(super) fn pick(&'static self, choice: Choice) -> &'static T {
        match self.all.get(usize::from(choice.0)) {
            Some(pinned) => pinned,
            #[cfg(feature = "std")]
            // SAFETY: the pointer is null, or is to one of `all`, which is static.
            None => unsafe { self.best.load(Relaxed).as_ref() }.unwrap_or_else(|| self.first_use()),
            #[cfg(not(feature = "std"))]
            None => self.detect(),
        }
    }

    #[cfg(feature = "std")]
    #[cold]
    fn first_use(&'static self) -> &'static T {
        let best = self.detect();
        self.best.store(core::ptr::from_ref(best).cast_mut(), Relaxed);
        best
    }

    #[inline]
    fn detect(&self) -> &T {
        &self.all[usize::from(Backend::detect().index())]
    }
}
