//! Which backends this CPU runs.

use core::fmt;

use super::contract::{Decoders, Description, Encode, EncodeLines, Skippers};

/// Declares a target's backends, slowest first. Each is a module with a `DESCRIPTION`, and with a
/// function for each set of entries, given a number of bits and a regular or arbitrary alphabet.
macro_rules! list {
    ($($($module:ident)::+),+) => {
        const BACKENDS: &[Description] = &[$(super::$($module)::+::DESCRIPTION),+];

        impl<const BITS: usize, const REGULAR: bool> Entries<BITS, REGULAR> {
            pub(super) const ENCODE: Each<Encode> =
                &[$(super::$($module)::+::encode::<BITS, REGULAR>()),+];
            pub(super) const ENCODE_LINES: Each<EncodeLines> =
                &[$(super::$($module)::+::encode_lines::<BITS, REGULAR>()),+];
            pub(super) const DECODERS: Each<Decoders> =
                &[$(super::$($module)::+::decoders::<BITS, REGULAR>()),+];
            pub(super) const SKIPPERS: Each<Skippers> =
                &[$(super::$($module)::+::skippers::<BITS, REGULAR>()),+];
        }
    };
}

with_backends!(list);

pub(super) const COUNT: usize = BACKENDS.len();

/// One for each backend.
pub(super) type Each<T> = &'static [T; COUNT];

/// These are constants rather than statics, so that a kernel is compiled only if a program uses it.
pub(super) struct Entries<const BITS: usize, const REGULAR: bool>;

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
        Self::available().last().unwrap_or(Self(0))
    }

    /// Every backend that this CPU runs, from `"scalar"` up to the fastest.
    ///
    /// ```
    /// assert_eq!(basewide::Backend::available().next().unwrap().name(), "scalar");
    /// ```
    #[inline]
    pub fn available() -> impl Iterator<Item = Self> {
        (0..COUNT as u8).map(Self).filter(|backend| (backend.description().is_supported)())
    }

    /// `"scalar"`, `"sse4.1"`, `"avx2"`, `"avx512"`, `"neon"` or `"simd128"`.
    ///
    /// ```
    /// println!("{}", basewide::Backend::detect().name());
    /// ```
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// Its place in `BACKENDS`.
    #[inline]
    pub(super) const fn index(self) -> u8 {
        self.0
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
