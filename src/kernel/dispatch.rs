//! Which backend's kernel a call takes.
//!
//! A call loads one cached byte, takes the lower of that byte and the codec's own choice, and
//! indexes a table of function pointers. Until the first detection the byte is 255, and one bounds
//! check covers that case too.

#[cfg(feature = "std")]
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::backend::Backend;
use super::function_tables::{COUNT, DESCRIPTIONS, SCALAR};

/// Whether some CPU of this target lacks one of its backends.
const NEEDS_DETECTION: bool = {
    let mut at = 0;
    while at < COUNT && DESCRIPTIONS[at].detect.is_none() {
        at += 1;
    }
    at < COUNT
};

/// The index of the backend that a codec is pinned to, or one past them all.
#[derive(Clone, Copy)]
pub(super) struct Choice(u8);

/// The index of the best backend, once that is known. Threads that race all store the same value.
#[cfg(feature = "std")]
static DETECTED: AtomicU8 = AtomicU8::new(u8::MAX);

impl Choice {
    pub(super) const BEST: Self = Self(u8::MAX);

    #[inline]
    pub(super) const fn pinned(backend: Backend) -> Self {
        Self(backend.index())
    }

    #[inline(always)]
    pub(super) const fn is_pinned_to(self, index: usize) -> bool {
        self.0 as usize == index
    }

    /// The index of a backend that this CPU runs.
    #[inline(always)]
    pub(super) fn index(self) -> usize {
        // Then a `const` codec's index is a constant, and an optimised build calls its kernel
        // directly.
        if !NEEDS_DETECTION {
            return if usize::from(self.0) < COUNT { self.0.into() } else { COUNT - 1 };
        }
        // No backend that a codec can be pinned to comes after the best.
        #[cfg(feature = "std")]
        let known = self.0.min(DETECTED.load(Relaxed));
        #[cfg(not(feature = "std"))]
        let known = self.0;
        let checked = |index: usize| (index < COUNT).then_some(index);
        checked(known.into()).unwrap_or_else(|| checked(detect()).unwrap_or(SCALAR))
    }
}

#[cfg_attr(feature = "std", cold)]
#[cfg_attr(not(feature = "std"), inline)]
fn detect() -> usize {
    let best = Backend::detect().index();
    #[cfg(feature = "std")]
    DETECTED.store(best, Relaxed);
    best.into()
}
