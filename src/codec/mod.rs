//! [`Codec`], whose methods are thin: each hands its arguments to a driver.

#![forbid(unsafe_code)]

// Apart, so that they keep this order in the docs.
mod encode;

mod decode;
mod options;

use core::fmt;

use crate::format::{Format, Options};

/// An encoding: an alphabet, and the rules for writing and reading it.
///
/// Start from a [preset](crate#presets) or from [`from_alphabet`](Self::from_alphabet), and change
/// it with the `with_` options. Every codec gets the fastest kernel that the CPU runs.
///
/// The options are `const`. A codec holds its lookup tables, 640 bytes that take microseconds
/// to derive, so keep one in a `const` or a variable rather than building it for each call.
///
/// ```
/// use basewide::{BASE64_PEM, Codec, LineEnding};
///
/// const SSH: Codec = BASE64_PEM.with_wrap(70, LineEnding::Lf);
///
/// let text = SSH.encode([0; 60]);
/// assert_eq!(text.find('\n'), Some(70));
/// assert_eq!(SSH.decode(text)?, [0; 60]);
/// # Ok::<(), basewide::DecodeError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Codec {
    pub(crate) format: Format,
}

/// Compares the alphabet and the options, but not the backend, which changes no result.
impl PartialEq for Codec {
    fn eq(&self, other: &Self) -> bool {
        self.format.alphabet() == other.format.alphabet()
            && self.format.options == other.format.options
    }
}

impl Eq for Codec {}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (format, options) = (&self.format, &self.format.options);
        let symbols = &format.alphabet().symbols()[..format.radix().size()];
        f.debug_struct("Codec")
            .field("alphabet", &format_args!("\"{}\"", symbols.escape_ascii()))
            .field("padding", &options.padding)
            .field("trailing_bits", &options.trailing_bits)
            .field("wrap", &options.wrap)
            .field("limit", &Some(options.limit).filter(|&limit| limit != Options::NO_LIMIT))
            .finish_non_exhaustive()
    }
}
