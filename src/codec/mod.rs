//! [`Codec`], whose methods are thin: each hands its arguments to a driver.

#![forbid(unsafe_code)]

// Apart, so that they keep this order in the docs.
mod encode_calls;

mod decode_calls;

#[cfg(feature = "alloc")]
mod column_calls;
mod decoder;
mod encoder;
mod options;
mod progress;
mod secret;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use progress::Progress;
pub use secret::SecretCodec;

use core::fmt;

use crate::alphabet::Class;
use crate::format::{Format, Settings};

/// An encoding: an alphabet, and the rules for writing and reading it.
///
/// Start from a [preset](crate::presets) or from [`new`](Self::new), and change it
/// with the `with_` options. Every codec uses the best instructions that the CPU has.
///
/// The options are `const`. A codec holds 576 bytes of lookup tables, which take microseconds to
/// compute. So keep it in a `const` or a variable, and do not build it anew for each call.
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
// Aligned so that no load from the kernels' tables spans two cache lines.
#[repr(C, align(64))]
pub struct Codec {
    format: Format,
    /// Set if this is an unchanged preset. An adapter or a `SecretCodec` can then use that copy,
    /// and need not make one.
    preset: Option<&'static Codec>,
}

impl Codec {
    #[inline(always)]
    pub(crate) const fn preset(codec: &'static Self) -> Self {
        Self { format: codec.format, preset: Some(codec) }
    }

    #[inline(always)]
    pub(crate) const fn format(&self) -> &Format {
        &self.format
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) const fn lasting_format(&self) -> Option<&'static Format> {
        match self.preset {
            Some(preset) => Some(&preset.format),
            None => None,
        }
    }

    /// Every option changes the format through this.
    #[inline(always)]
    const fn format_mut(&mut self) -> &mut Format {
        self.preset = None;
        &mut self.format
    }
}

/// Compares the alphabet and the options, but not the backend, which changes no result.
impl PartialEq for Codec {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.format.alphabet() == other.format.alphabet()
            && self.format.settings == other.format.settings
    }
}

impl Eq for Codec {}

/// Shows all that `==` compares.
impl fmt::Debug for Codec {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (alphabet, settings) = (self.format.alphabet(), &self.format.settings);
        let symbol = |value: u8| char::from(alphabet.symbols()[usize::from(value)]);
        let aliases =
            (0..=u8::MAX).filter_map(|byte| match Class::of(alphabet.entry::<false>(byte)) {
                Class::Symbol(value) if symbol(value) != byte.into() => {
                    Some((char::from(byte), symbol(value)))
                }
                _ => None,
            });
        let skipped = (0..=u8::MAX).filter(|&byte| alphabet.lists_as_skipped(byte)).map(char::from);
        let wrap = settings
            .wrap
            .as_ref()
            .map(|wrap| (wrap.width, Quoted(wrap.separator.as_ascii().as_bytes())));
        f.debug_struct("Codec")
            .field("alphabet", &Quoted(&alphabet.symbols()[..alphabet.radix().size()]))
            .field("either_case", &alphabet.has_either_case())
            .field("aliases", &Listed(aliases))
            .field("skipped", &Listed(skipped))
            .field("skips_foreign", &alphabet.skips_foreign())
            .field("padding", &settings.padding)
            .field("padding_byte", &char::from(alphabet.pad()))
            .field("trailing_bits", &settings.trailing_bits)
            .field("wrap", &wrap)
            .field("final_ending", &settings.final_ending)
            .field("hex_prefix", &settings.prefix)
            .field("limit", &Some(settings.limit).filter(|&limit| limit != Settings::NO_LIMIT))
            .finish()
    }
}

struct Quoted<'a>(&'a [u8]);

impl fmt::Debug for Quoted<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.escape_ascii())
    }
}

struct Listed<I>(I);

impl<I: Iterator<Item: fmt::Debug> + Clone> fmt::Debug for Listed<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.clone()).finish()
    }
}
