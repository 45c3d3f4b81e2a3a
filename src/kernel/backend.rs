//! Which backends this CPU runs, and which one a call takes.

use core::fmt;

use super::BACKENDS;

pub(super) struct Description {
    pub(super) name: &'static str,
    pub(super) is_supported: fn() -> bool,
}

/// Declares a target's backends, slowest first. Each is a module with a `DESCRIPTION`, and with
/// `encoders` and `decoders` for a number of bits and a regular or arbitrary alphabet.
macro_rules! list {
    ($($($module:ident)::+),+) => {
        const BACKENDS: &[backend::Description] = &[$($($module)::+::DESCRIPTION),+];

        const fn encoders<const BITS: usize, const REGULAR: bool>() -> [Encoders; BACKENDS.len()] {
            [$($($module)::+::encoders::<BITS, REGULAR>()),+]
        }

        const fn decoders<const BITS: usize, const REGULAR: bool>() -> [Decoders; BACKENDS.len()] {
            [$($($module)::+::decoders::<BITS, REGULAR>()),+]
        }
    };
}
pub(super) use list;

/// An instruction set that the kernels are written for. Holding one proves that this CPU runs it.
///
/// Every codec takes the best backend unasked. This type is for reports, tests and benchmarks.
///
/// ```
/// use basewide::{BASE64, Backend};
///
/// println!("Base64 runs on {}", Backend::detect().name());
/// for backend in Backend::available() {
///     assert_eq!(BASE64.with_backend(backend).encode("hi"), "aGk=");
/// }
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Backend(u8);

impl Backend {
    /// The fastest backend that this CPU runs.
    ///
    /// With the `std` feature, the CPU is asked once, at first use. Without it, the answer follows
    /// from the target features that the program was compiled with.
    ///
    /// ```
    /// use basewide::Backend;
    ///
    /// assert_eq!(Some(Backend::detect()), Backend::available().last());
    /// ```
    #[inline]
    pub fn detect() -> Self {
        cfg_if::cfg_if! {
            if #[cfg(feature = "std")] {
                use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

                // Threads that race all store the same value, and it guards no other memory.
                static BEST: AtomicU8 = AtomicU8::new(u8::MAX);

                #[cold]
                fn first_use() -> u8 {
                    let Backend(best) = Backend::search();
                    BEST.store(best, Relaxed);
                    best
                }

                let best = BEST.load(Relaxed);
                Self(if usize::from(best) < BACKENDS.len() { best } else { first_use() })
            } else {
                Self::search()
            }
        }
    }

    /// Every backend that this CPU runs, from `"scalar"` up to the fastest.
    ///
    /// ```
    /// assert_eq!(basewide::Backend::available().next().unwrap().name(), "scalar");
    /// ```
    #[inline]
    pub fn available() -> impl Iterator<Item = Self> {
        (0..BACKENDS.len() as u8).map(Self).filter(|backend| (backend.description().is_supported)())
    }

    /// `"scalar"`, `"sse4.1"`, `"avx2"`, `"avx512"`, `"neon"` or `"simd128"`.
    ///
    /// ```
    /// println!("{}", basewide::Backend::detect().name());
    /// ```
    pub fn name(self) -> &'static str {
        self.description().name
    }

    #[inline]
    fn search() -> Self {
        Self::available().last().unwrap_or(Self(0))
    }

    #[inline]
    fn description(self) -> &'static Description {
        &BACKENDS[usize::from(self.0)]
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Backend").field(&self.name()).finish()
    }
}

/// The backend that a codec is pinned to, or an index past them all.
#[derive(Clone, Copy)]
pub(super) struct Choice(u8);

impl Choice {
    pub(super) const BEST: Self = Self(u8::MAX);

    pub(super) const fn pinned(backend: Backend) -> Self {
        Self(backend.0)
    }

    /// The entry of a backend that this CPU runs.
    #[inline(always)]
    pub(super) fn pick<T>(self, entries: &[T; BACKENDS.len()]) -> &T {
        let pinned = usize::from(self.0) < entries.len();
        let Backend(index) = if pinned { Backend(self.0) } else { Backend::detect() };
        // SAFETY: a `Backend` is only ever made from an index into `BACKENDS`.
        unsafe { entries.get_unchecked(usize::from(index)) }
    }
}
