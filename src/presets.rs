//! The codecs that standards define. What each one writes is permanent.

use crate::alphabet::{STANDARD, URL_SAFE};
use crate::codec::Codec;
use crate::options::{LineEnding, Padding, TrailingBits};

/// As the WHATWG defines it, so without the vertical tab.
const WHITE_SPACE: &[u8] = b"\t\n\x0C\r ";

const fn strict(symbols: &str) -> Codec {
    Codec::or_panic(Codec::from_alphabet(symbols))
}

const fn forgiving(codec: Codec) -> Codec {
    codec
        .with_padding(Padding::Optional)
        .with_trailing_bits(TrailingBits::Ignored)
        .with_skipped(WHITE_SPACE)
}

/// Base64, RFC 4648 §4. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64.encode([0xFB, 0xFF]), "+/8=");
/// ```
pub const BASE64: Codec = strict(STANDARD);

/// [`BASE64`] without padding. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64_NO_PAD.encode([0xFB, 0xFF]), "+/8");
/// ```
pub const BASE64_NO_PAD: Codec = BASE64.with_padding(Padding::Forbidden);

/// Base64 for URLs and file names, RFC 4648 §5. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64_URL.encode([0xFB, 0xFF]), "-_8=");
/// ```
pub const BASE64_URL: Codec = strict(URL_SAFE);

/// [`BASE64_URL`] without padding, as in a JWT. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64_URL_NO_PAD.encode([0xFB, 0xFF]), "-_8");
/// ```
pub const BASE64_URL_NO_PAD: Codec = BASE64_URL.with_padding(Padding::Forbidden);

/// The body of a PEM block: lines of 64, with LF between them.
///
/// It skips white space anywhere, so it reads lines of any width. It neither writes nor reads the
/// `-----BEGIN` and `-----END` lines.
///
/// ```
/// use basewide::{BASE64, BASE64_PEM, LineEnding};
///
/// assert_eq!(BASE64_PEM.decode("  aGVs\r\n  bG8=\r\n")?, b"hello");
/// assert_eq!(BASE64_PEM, BASE64.with_wrap(64, LineEnding::Lf).with_skipped(b" \t\x0C"));
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE64_PEM: Codec = BASE64.with_wrap(64, LineEnding::Lf).with_skipped(WHITE_SPACE);

/// The body of a mail part, RFC 2045 §6.8: lines of 76, with CRLF between them.
///
/// It skips every byte outside the alphabet, and excess padding. It reads concatenated blocks,
/// missing padding and any trailing bits. So it finds almost no text faulty: use it for mail only.
///
/// MIME wants the line breaks of a *text* part to be CRLF before it is encoded. This codec
/// encodes the bytes as they are.
///
/// ```
/// use basewide::{BASE64, BASE64_MIME, LineEnding, Padding, TrailingBits};
///
/// assert_eq!(BASE64_MIME.decode("aGk=\r\n> eW8===")?, b"hiyo");
/// let recipe = BASE64
///     .with_wrap(76, LineEnding::CrLf)
///     .with_padding(Padding::Loose)
///     .with_trailing_bits(TrailingBits::Ignored)
///     .with_foreign_skipped();
/// assert_eq!(BASE64_MIME, recipe);
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE64_MIME: Codec = BASE64
    .with_wrap(76, LineEnding::CrLf)
    .with_padding(Padding::Loose)
    .with_trailing_bits(TrailingBits::Ignored)
    .with_foreign_skipped();

/// What browsers read in `atob` and `data:` URLs: the WHATWG's forgiving-base64.
///
/// It writes as [`BASE64`] does. It also reads white space, no padding and any trailing bits.
///
/// ```
/// use basewide::{BASE64, BASE64_FORGIVING, Padding, TrailingBits};
///
/// assert_eq!(BASE64_FORGIVING.decode(" aG l\n")?, b"hi");
/// let recipe = BASE64
///     .with_padding(Padding::Optional)
///     .with_trailing_bits(TrailingBits::Ignored)
///     .with_skipped(b"\t\n\x0C\r ");
/// assert_eq!(BASE64_FORGIVING, recipe);
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE64_FORGIVING: Codec = forgiving(BASE64);

/// [`BASE64_FORGIVING`] that also reads the URL-safe alphabet, as protobuf's JSON needs.
///
/// ```
/// use basewide::{BASE64_ANY, BASE64_FORGIVING};
///
/// assert_eq!(BASE64_ANY.decode("-_8")?, BASE64_ANY.decode("+/8=")?);
/// assert_eq!(BASE64_ANY, BASE64_FORGIVING.with_alias(b'-', b'+').with_alias(b'_', b'/'));
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE64_ANY: Codec = BASE64_FORGIVING.with_alias(b'-', b'+').with_alias(b'_', b'/');

/// Base32, RFC 4648 §6, in upper case. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE32.encode("foo"), "MZXW6===");
/// ```
pub const BASE32: Codec = strict("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567");

/// [`BASE32`] without padding. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE32_NO_PAD.encode("foo"), "MZXW6");
/// ```
pub const BASE32_NO_PAD: Codec = BASE32.with_padding(Padding::Forbidden);

/// Base32 with the extended hex alphabet, RFC 4648 §7, in upper case. It reads only what it
/// writes.
///
/// ```
/// assert_eq!(basewide::BASE32_HEX.encode("foo"), "CPNMU===");
/// ```
pub const BASE32_HEX: Codec = strict("0123456789ABCDEFGHIJKLMNOPQRSTUV");

/// [`BASE32_HEX`] without padding. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE32_HEX_NO_PAD.encode("foo"), "CPNMU");
/// ```
pub const BASE32_HEX_NO_PAD: Codec = BASE32_HEX.with_padding(Padding::Forbidden);

/// Base32 as people type it, such as a TOTP secret.
///
/// It writes as [`BASE32`] does. It also reads either case, white space, `-`, no padding and any
/// trailing bits.
///
/// ```
/// use basewide::{BASE32, BASE32_FORGIVING, Padding, TrailingBits};
///
/// assert_eq!(BASE32_FORGIVING.decode("nbsw-y3dp ee")?, b"hello!");
/// let recipe = BASE32
///     .with_either_case()
///     .with_padding(Padding::Optional)
///     .with_trailing_bits(TrailingBits::Ignored)
///     .with_skipped(b"\t\n\x0C\r -");
/// assert_eq!(BASE32_FORGIVING, recipe);
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE32_FORGIVING: Codec = forgiving(BASE32).with_either_case().with_skipped(b"-");

/// Base16, RFC 4648 §8, in upper case. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE16.encode([0xC0, 0xDE]), "C0DE");
/// ```
pub const BASE16: Codec = strict("0123456789ABCDEF");

/// Hexadecimal, in lower case. It reads either case.
///
/// ```
/// assert_eq!(basewide::HEX.encode([0xC0, 0xDE]), "c0de");
/// assert_eq!(basewide::HEX.decode("C0de")?, [0xC0, 0xDE]);
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const HEX: Codec = strict("0123456789abcdef").with_either_case();
