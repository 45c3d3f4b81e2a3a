use super::Codec;
use crate::alphabet::Alphabet;
use crate::error::ConfigError;
use crate::format::{Format, Wrap};
use crate::kernel::Backend;
use crate::options::{LineEnding, Padding, TrailingBits};
use crate::radix::Radix;

/// # Options
///
/// An option that contradicts the codec panics, which in `const` code fails the build. Those that
/// can have a `try_` twin, for choices made at run time.
impl Codec {
    /// A strict codec for 16, 32 or 64 symbols, in order of value. It pads, unless it is Base16.
    ///
    /// # Errors
    ///
    /// If there is any other number of symbols, or one is repeated, is `=`, or is not printable
    /// ASCII.
    ///
    /// ```
    /// use basewide::{Codec, Padding};
    ///
    /// const Z_BASE_32: Codec = match Codec::from_alphabet("ybndrfg8ejkmcpqxot1uwisza345h769") {
    ///     Ok(codec) => codec.with_padding(Padding::Forbidden),
    ///     Err(_) => panic!("not an alphabet"),
    /// };
    /// assert_eq!(Z_BASE_32.encode("hi"), "pbwo");
    /// ```
    pub const fn from_alphabet(symbols: &str) -> Result<Codec, ConfigError> {
        match Alphabet::new(symbols.as_bytes()) {
            Ok(alphabet) => Ok(Self { format: Format::strict(alphabet) }),
            Err(error) => Err(error),
        }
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
    #[inline]
    pub const fn with_padding(mut self, padding: Padding) -> Codec {
        if !matches!(self.format.radix(), Radix::Base16) {
            self.format.options.padding = padding;
        }
        self
    }

    /// Sets whether unused bits in the last symbol are an error, as they are at first.
    ///
    /// ```
    /// use basewide::{BASE64, TrailingBits};
    ///
    /// assert!(BASE64.decode("aGl=").is_err());
    /// assert_eq!(BASE64.with_trailing_bits(TrailingBits::Ignored).decode("aGl=")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[inline]
    pub const fn with_trailing_bits(mut self, trailing_bits: TrailingBits) -> Codec {
        self.format.options.trailing_bits = trailing_bits;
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
    pub const fn with_wrap(mut self, width: usize, ending: LineEnding) -> Codec {
        assert!(width > 0, "a line is at least 1 wide; for no lines, use without_wrap");
        self.format.options.wrap = Some(Wrap { width, ending });
        self.with_skipped(b"\r\n")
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
    pub const fn with_final_line_ending(mut self, ending: LineEnding) -> Codec {
        self.format.options.final_ending = Some(ending);
        self.with_skipped(b"\r\n")
    }

    /// Writes no line ending, not even a final one. What the codec reads is unchanged.
    ///
    /// ```
    /// assert!(!basewide::BASE64_MIME.without_wrap().encode([0; 100]).contains('\n'));
    /// ```
    #[must_use]
    #[inline]
    pub const fn without_wrap(mut self) -> Codec {
        (self.format.options.wrap, self.format.options.final_ending) = (None, None);
        self
    }

    /// Skips each of `bytes` when reading, wherever it is, as well as those already skipped.
    ///
    /// # Panics
    ///
    /// If one of them is a symbol, an alias or `=`.
    ///
    /// ```
    /// assert_eq!(basewide::HEX.with_skipped(b":").decode("68:69")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub const fn with_skipped(self, bytes: &[u8]) -> Codec {
        Self::or_panic(self.try_with_skipped(bytes))
    }

    /// [`with_skipped`](Self::with_skipped), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64_URL.try_with_skipped(b"-").is_err());
    /// ```
    pub const fn try_with_skipped(self, bytes: &[u8]) -> Result<Codec, ConfigError> {
        self.try_with_alphabet(self.format.alphabet().skipping(bytes))
    }

    /// Skips every byte that is not a symbol, an alias or padding, as MIME does.
    ///
    /// ```
    /// assert_eq!(basewide::BASE64.with_foreign_skipped().decode("> aG*k=")?, b"hi");
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    pub const fn with_foreign_skipped(mut self) -> Codec {
        let alphabet = self.format.alphabet().skipping_foreign();
        self.format.kernels = self.format.kernels.with_alphabet(alphabet);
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
    pub const fn with_either_case(self) -> Codec {
        Self::or_panic(self.try_with_either_case())
    }

    /// [`with_either_case`](Self::with_either_case), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64.try_with_either_case().is_err());
    /// ```
    pub const fn try_with_either_case(self) -> Result<Codec, ConfigError> {
        self.try_with_alphabet(self.format.alphabet().in_either_case())
    }

    /// Reads `alias` as `symbol`.
    ///
    /// # Panics
    ///
    /// If `symbol` is not one, or `alias` is another symbol, is skipped by name, is `=` or is not
    /// printable ASCII.
    ///
    /// ```
    /// let codec = basewide::BASE32.with_alias(b'0', b'O').with_alias(b'1', b'I');
    /// assert_eq!(codec.decode("01010101")?, codec.decode("OIOIOIOI")?);
    /// # Ok::<(), basewide::DecodeError>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub const fn with_alias(self, alias: u8, symbol: u8) -> Codec {
        Self::or_panic(self.try_with_alias(alias, symbol))
    }

    /// [`with_alias`](Self::with_alias), with an error in place of the panic.
    ///
    /// ```
    /// assert!(basewide::BASE64.try_with_alias(b'0', b'O').is_err());
    /// ```
    pub const fn try_with_alias(self, alias: u8, symbol: u8) -> Result<Codec, ConfigError> {
        self.try_with_alphabet(self.format.alphabet().aliasing(alias, symbol))
    }

    /// Refuses text that decodes to more than `bytes`, in every call and in streams.
    ///
    /// Decoding stops at the limit, having allocated no more than that. Skipped bytes do not
    /// count, so a codec that skips can still be given any amount of text.
    ///
    /// ```
    /// use basewide::{BASE64, DecodeErrorKind};
    ///
    /// let error = BASE64.with_limit(4).decode("aGVsbG8=").unwrap_err();
    /// assert_eq!(error.kind(), DecodeErrorKind::LimitExceeded);
    /// ```
    #[must_use]
    #[inline]
    pub const fn with_limit(mut self, bytes: usize) -> Codec {
        self.format.options.limit = bytes as u64;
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
    #[inline]
    pub fn with_backend(mut self, backend: Backend) -> Codec {
        self.format.kernels = self.format.kernels.with_backend(backend);
        self
    }

    const fn try_with_alphabet(
        mut self,
        alphabet: Result<Alphabet, ConfigError>,
    ) -> Result<Codec, ConfigError> {
        match alphabet {
            Ok(alphabet) => self.format.kernels = self.format.kernels.with_alphabet(alphabet),
            Err(error) => return Err(error),
        }
        Ok(self)
    }

    #[track_caller]
    pub(crate) const fn or_panic(codec: Result<Codec, ConfigError>) -> Codec {
        match codec {
            Ok(codec) => codec,
            Err(error) => error.panic(),
        }
    }
}
