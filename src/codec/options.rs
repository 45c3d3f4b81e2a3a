//! The `with_` options.
//!
//! Every option is inlined, so that a program links only the kernels that its codecs can reach. A
//! dev build allows the inlining but does not force it, here and in the drivers, and so compiles
//! much faster. Without the plain `inline`, this crate would compile each option, and with it every
//! kernel.

use core::num::NonZeroUsize;

use super::Codec;
use crate::alphabet::{Alphabet, ConfigError, Radix, require};
use crate::buffer::Separator;
use crate::format::{Format, Wrap};
use crate::kernel::Backend;
use crate::modes::{HexPrefix, LineEnding, Padding, TrailingBits};

/// The `?` operator, which `const` code lacks.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// # Options
///
/// An option that contradicts the codec panics, which in `const` code fails the build. If you
/// choose such an option at run time, call its `try_` form, which returns an error instead.
///
/// Prefer to give options in a `const`. With one that is given at run time, as in
/// `HEX.with_wrap(width, ending)`, your crate also compiles the code that derives the tables, and
/// the paths for options that it cannot rule out. A release build of a small program then takes
/// about 5 times as long after each edit.
impl Codec {
    /// A strict codec for an alphabet of 16, 32 or 64 characters, its *symbols*, in order of value.
    /// It pads, unless it is Base16.
    ///
    /// # Panics
    ///
    /// If there is any other number of symbols, or one is repeated, is `=`, or is not printable
    /// ASCII.
    ///
    /// ```
    /// use basewide::{Codec, Padding};
    ///
    /// const Z_BASE_32: Codec =
    ///     Codec::new("ybndrfg8ejkmcpqxot1uwisza345h769").with_padding(Padding::Forbidden);
    /// assert_eq!(Z_BASE_32.encode("hi"), "pbwo");
    /// ```
    #[must_use]
    #[track_caller]
    #[inline]
    pub const fn new(symbols: &str) -> Codec {
        Self::or_panic(Self::from_alphabet(symbols))
    }

    /// [`new`](Self::new), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::Codec::from_alphabet("01").is_err());
    /// ```
    #[inline]
    pub const fn from_alphabet(symbols: &str) -> Result<Codec, ConfigError> {
        let alphabet = attempt!(Alphabet::new(symbols.as_bytes()));
        Ok(Self { format: Format::strict(alphabet), preset: None })
    }

    /// Sets how `=` is written and read. Base16 never pads, and ignores this.
    ///
    /// ```
    /// use basewide::{BASE64_URL, Padding};
    ///
    /// let codec = BASE64_URL.with_padding(Padding::Optional);
    /// assert_eq!(codec.decode("aGk=")?, codec.decode("aGk")?);
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_padding(mut self, padding: Padding) -> Codec {
        if !matches!(self.format.radix(), Radix::Base16) {
            self.format_mut().settings.padding = padding;
        }
        self
    }

    /// Pads with `byte`. `=` then has no special meaning to this codec. Base16 never pads, and
    /// ignores this.
    ///
    /// # Panics
    ///
    /// If `byte` is a symbol, an alias or a byte given to `with_skipped`, or is not printable
    /// ASCII.
    ///
    /// ```
    /// assert_eq!(basewide::BASE64_URL.with_padding_byte(b'.').encode("h"), "aA..");
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_padding_byte(self, byte: u8) -> Codec {
        Self::or_panic(self.try_with_padding_byte(byte))
    }

    /// [`with_padding_byte`](Self::with_padding_byte), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64_URL.try_with_padding_byte(b'_').is_err());
    /// ```
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn try_with_padding_byte(mut self, byte: u8) -> Result<Codec, ConfigError> {
        let mut alphabet = *self.format.alphabet();
        attempt!(alphabet.pad_with(byte));
        self.format_mut().kernels = self.format.kernels.with_other_bytes(alphabet);
        Ok(self)
    }

    /// Sets whether bits of the last symbol that belong to no byte must be 0. By default they must.
    ///
    /// ```
    /// use basewide::{BASE64, TrailingBits};
    ///
    /// assert!(BASE64.decode("aGl=").is_err());
    /// assert_eq!(BASE64.with_trailing_bits(TrailingBits::Ignored).decode("aGl=")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_trailing_bits(mut self, trailing_bits: TrailingBits) -> Codec {
        self.format_mut().settings.trailing_bits = trailing_bits;
        self
    }

    /// Writes lines of `width` characters, with `ending` between them and none after the last.
    /// The codec then also skips CR and LF, wherever they are.
    ///
    /// # Panics
    ///
    /// If `width` is 0.
    ///
    /// ```
    /// use basewide::{HEX, LineEnding};
    ///
    /// assert_eq!(HEX.with_wrap(4, LineEnding::Lf).encode("hello"), "6865\n6c6c\n6f");
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_wrap(self, width: usize, ending: LineEnding) -> Codec {
        Self::or_panic(self.try_with_ascii_separator(width, ending.as_ascii().as_bytes()))
            .with_skipped(b"\r\n")
    }

    /// Writes `separator` after every `width` characters, but not at the end, in place of any line
    /// ending. The codec then also [skips](Self::with_skipped) each of its bytes.
    ///
    /// # Panics
    ///
    /// If `width` is 0, or `separator` is not 1 to 16 bytes of ASCII, or holds a symbol, an alias
    /// or padding. Also if the text could start with a `0x` that is no prefix; see
    /// [`with_hex_prefix`](Self::with_hex_prefix).
    ///
    /// ```
    /// assert_eq!(basewide::BASE16.with_separator(2, ":").encode([10, 188, 222]), "0A:BC:DE");
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_separator(self, width: usize, separator: &str) -> Codec {
        Self::or_panic(self.try_with_separator(width, separator))
    }

    /// [`with_separator`](Self::with_separator), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64_URL.try_with_separator(4, "-").is_err());
    /// ```
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn try_with_separator(
        self,
        width: usize,
        separator: &str,
    ) -> Result<Codec, ConfigError> {
        self.try_with_ascii_separator(width, separator.as_bytes())
    }

    /// Writes `ending` after the last line, unless the text is empty. The codec then also skips
    /// CR and LF, wherever they are.
    ///
    /// ```
    /// use basewide::{BASE64_PEM, LineEnding};
    ///
    /// assert_eq!(BASE64_PEM.with_final_line_ending(LineEnding::Lf).encode("hi"), "aGk=\n");
    /// ```
    #[must_use]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_final_line_ending(mut self, ending: LineEnding) -> Codec {
        self.format_mut().settings.final_ending = Some(ending);
        self.with_skipped(b"\r\n")
    }

    /// Writes no separator and no line ending, not even a final one. The codec still skips the
    /// same bytes.
    ///
    /// ```
    /// assert!(!basewide::BASE64_MIME.without_wrap().encode([0; 100]).contains('\n'));
    /// ```
    #[must_use]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn without_wrap(mut self) -> Codec {
        let settings = &mut self.format_mut().settings;
        (settings.wrap, settings.final_ending) = (None, None);
        self
    }

    /// Skips each of `bytes` when reading, as well as those already skipped.
    ///
    /// In Base16, a skipped byte that directly follows the first digit of a byte is refused, unless
    /// it is CR or LF. So `0:1b` is an error, and is not read as `01b`. That rule does not hold for
    /// a codec that writes at an odd width, or that skips [every foreign
    /// byte](Self::with_foreign_skipped).
    ///
    /// # Panics
    ///
    /// If one of them is a symbol, an alias or padding.
    ///
    /// ```
    /// assert_eq!(basewide::HEX.with_skipped(b":").decode("68:69")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_skipped(self, bytes: &[u8]) -> Codec {
        Self::or_panic(self.try_with_skipped(bytes))
    }

    /// [`with_skipped`](Self::with_skipped), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64_URL.try_with_skipped(b"-").is_err());
    /// ```
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn try_with_skipped(mut self, bytes: &[u8]) -> Result<Codec, ConfigError> {
        let mut alphabet = *self.format.alphabet();
        attempt!(alphabet.skip(bytes));
        self.format_mut().kernels = self.format.kernels.with_skipping(alphabet);
        Ok(self)
    }

    /// Skips every byte that is not a symbol, an alias or padding, as MIME does.
    ///
    /// ```
    /// assert_eq!(basewide::BASE64.with_foreign_skipped().decode("> aG*k=")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_foreign_skipped(mut self) -> Codec {
        let mut alphabet = *self.format.alphabet();
        alphabet.skip_foreign();
        self.format_mut().kernels = self.format.kernels.with_skipping(alphabet);
        self
    }

    /// Reads letters in either case, aliases included. It still writes the alphabet's own.
    ///
    /// # Panics
    ///
    /// If a letter's other case is another symbol, as in Base64, or is skipped.
    ///
    /// ```
    /// assert_eq!(basewide::BASE32.with_either_case().decode("nbUQ====")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_either_case(self) -> Codec {
        Self::or_panic(self.try_with_either_case())
    }

    /// [`with_either_case`](Self::with_either_case), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64.try_with_either_case().is_err());
    /// ```
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn try_with_either_case(self) -> Result<Codec, ConfigError> {
        let mut alphabet = *self.format.alphabet();
        attempt!(alphabet.fold_case());
        self.try_with_aliases(alphabet)
    }

    /// Reads `alias` as `symbol`.
    ///
    /// # Panics
    ///
    /// If `symbol` is not one, or `alias` is another symbol, was given to `with_skipped`, is
    /// padding or is not printable ASCII.
    ///
    /// ```
    /// let codec = basewide::BASE32.with_alias(b'0', b'O').with_alias(b'1', b'I');
    /// assert_eq!(codec.decode("01010101")?, codec.decode("OIOIOIOI")?);
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_alias(self, alias: u8, symbol: u8) -> Codec {
        Self::or_panic(self.try_with_alias(alias, symbol))
    }

    /// [`with_alias`](Self::with_alias), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64.try_with_alias(b'0', b'O').is_err());
    /// ```
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn try_with_alias(self, alias: u8, symbol: u8) -> Result<Codec, ConfigError> {
        let mut alphabet = *self.format.alphabet();
        attempt!(alphabet.alias(alias, symbol));
        self.try_with_aliases(alphabet)
    }

    /// Sets how `0x` is written and read before Base16 text.
    ///
    /// In reading it may be `0X`, and may follow skipped bytes. It is written for empty input too,
    /// and does not count towards a line's width.
    ///
    /// # Panics
    ///
    /// If the codec is not Base16, or does not read `0`, or reads `x` as a symbol. Also if the
    /// prefix is `Tolerated` and an `x` separates single digits, since a first `0` would then be
    /// read as a prefix.
    ///
    /// ```
    /// use basewide::{BASE16, HexPrefix};
    ///
    /// let codec = BASE16.with_hex_prefix(HexPrefix::Required);
    /// assert_eq!(codec.encode([0xC0, 0xDE]), "0xC0DE");
    /// assert!(codec.decode("C0DE").is_err());
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_hex_prefix(self, prefix: HexPrefix) -> Codec {
        Self::or_panic(self.try_with_hex_prefix(prefix))
    }

    /// [`with_hex_prefix`](Self::with_hex_prefix), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64.try_with_hex_prefix(basewide::HexPrefix::Optional).is_err());
    /// ```
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn try_with_hex_prefix(mut self, prefix: HexPrefix) -> Result<Codec, ConfigError> {
        attempt!(self.format.alphabet().check_hex_prefix());
        self.format_mut().settings.prefix = Some(prefix);
        attempt!(self.check_no_false_prefix());
        Ok(self)
    }

    /// Refuses text that decodes to more than `bytes`, in every call and in streams.
    ///
    /// Decoding stops at the limit, and a text adds no more than that to a `Vec`'s capacity. The
    /// exception is a `Vec` that is already longer than the limit, which doubles as any does.
    /// `read_until` and tokio's `read_to_end` are not ours, and grow a `Vec` by their own rules.
    ///
    /// The limit is on the result alone. An adapter's buffers take up to 64 KiB beside it, and a
    /// serde format may hold the whole string before the codec sees it. Skipped bytes do not
    /// count, so a codec that skips can still be given any amount of text.
    ///
    /// ```
    /// use basewide::{BASE64, DecodeErrorKind};
    ///
    /// let error = BASE64.with_limit(4).decode("aGVsbG8=").unwrap_err();
    /// assert_eq!(error.kind(), DecodeErrorKind::LimitExceeded);
    /// ```
    #[must_use]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub const fn with_limit(mut self, bytes: usize) -> Codec {
        self.format_mut().settings.limit = bytes as u64;
        self
    }

    /// Runs on `backend` rather than the fastest one. Only the speed changes.
    ///
    /// ```
    /// use basewide::{BASE64, Backend};
    ///
    /// let scalar = Backend::available().next().unwrap();
    /// assert_eq!(BASE64.with_backend(scalar).encode("hi"), "aGk=");
    /// ```
    #[must_use]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    pub fn with_backend(mut self, backend: Backend) -> Codec {
        self.format_mut().kernels = self.format.kernels.with_backend(backend);
        self
    }

    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    const fn try_with_ascii_separator(
        mut self,
        width: usize,
        ascii: &[u8],
    ) -> Result<Codec, ConfigError> {
        let Some(width) = NonZeroUsize::new(width) else {
            return Err(ConfigError::new("a line must be at least 1 character wide"));
        };
        let Some(separator) = Separator::new(ascii) else {
            return Err(ConfigError::new("a separator is 1 to 16 bytes of ASCII"));
        };
        self.format_mut().settings.wrap = Some(Wrap { width, separator });
        attempt!(self.check_no_false_prefix());
        self.format_mut().kernels = self.format.kernels.writing_lines();
        self.try_with_skipped(ascii)
    }

    /// Fails if it writes no prefix but reads one, and a first symbol and a separator can spell
    /// one.
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    const fn check_no_false_prefix(&self) -> Result<(), ConfigError> {
        let settings = &self.format.settings;
        if let (Some(HexPrefix::Tolerated), Some(wrap)) = (settings.prefix, &settings.wrap) {
            let starts_with_x = matches!(wrap.separator.with_zeros(), [b'x' | b'X', ..]);
            let is_false =
                wrap.width.get() == 1 && starts_with_x && self.format.alphabet().writes(b'0');
            require!(!is_false, "a first 0 and this separator would read as a prefix");
        }
        Ok(())
    }

    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    const fn try_with_aliases(mut self, alphabet: Alphabet) -> Result<Codec, ConfigError> {
        if self.format.settings.prefix.is_some() {
            attempt!(alphabet.check_hex_prefix());
        }
        self.format_mut().kernels = self.format.kernels.with_aliases(alphabet);
        Ok(self)
    }

    #[track_caller]
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline)]
    const fn or_panic(codec: Result<Codec, ConfigError>) -> Codec {
        match codec {
            Ok(codec) => codec,
            Err(error) => error.panic(),
        }
    }
}
