//! Every preset, and nothing else, so that a glob import is safe. They are also at the root.
//!
//! ```
//! use basewide::presets::*;
//!
//! assert_eq!(HEX_0X.encode(BASE64.decode("aGk=")?), "0x6869");
//! # Ok::<(), basewide::DecodeError>(())
//! ```
//!
#![doc = include_str!("../docs/presets.md")]

use crate::alphabet::standards::{self, STANDARD, URL_SAFE, WHITE_SPACE};
use crate::codec::Codec;
use crate::modes::{HexPrefix, LineEnding, Padding, TrailingBits};

#[inline]
const fn forgiving(codec: Codec) -> Codec {
    codec
        .with_padding(Padding::Optional)
        .with_trailing_bits(TrailingBits::Ignored)
        .with_skipped(WHITE_SPACE)
}

#[inline]
const fn caseless(symbols: &str) -> Codec {
    Codec::new(symbols).with_padding(Padding::Forbidden).with_either_case()
}

/// Base64, RFC 4648 §4. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64.encode([0xFB, 0xFF]), "+/8=");
/// ```
pub const BASE64: Codec = Codec::preset(&Codec::new(STANDARD));

/// [`BASE64`] without padding. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64_NO_PAD.encode([0xFB, 0xFF]), "+/8");
/// ```
pub const BASE64_NO_PAD: Codec = Codec::preset(&BASE64.with_padding(Padding::Forbidden));

/// Base64 for URLs and file names, RFC 4648 §5. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64_URL.encode([0xFB, 0xFF]), "-_8=");
/// ```
pub const BASE64_URL: Codec = Codec::preset(&Codec::new(URL_SAFE));

/// [`BASE64_URL`] without padding, as in a JWT. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE64_URL_NO_PAD.encode([0xFB, 0xFF]), "-_8");
/// ```
pub const BASE64_URL_NO_PAD: Codec = Codec::preset(&BASE64_URL.with_padding(Padding::Forbidden));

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
pub const BASE64_PEM: Codec =
    Codec::preset(&BASE64.with_wrap(64, LineEnding::Lf).with_skipped(WHITE_SPACE));

/// The body of a mail part, RFC 2045 §6.8: lines of 76, with CRLF between them.
///
/// It skips every byte outside the alphabet, and excess padding. It reads texts that were joined,
/// missing padding and any trailing bits. So it accepts almost any text: use it only for mail.
/// It gives wrong bytes for a part that is quoted-printable, until that is undone.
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
pub const BASE64_MIME: Codec = Codec::preset(
    &BASE64
        .with_wrap(76, LineEnding::CrLf)
        .with_padding(Padding::Loose)
        .with_trailing_bits(TrailingBits::Ignored)
        .with_foreign_skipped(),
);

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
pub const BASE64_FORGIVING: Codec = Codec::preset(&forgiving(BASE64));

/// [`BASE64_FORGIVING`] that also reads the URL-safe alphabet, as protobuf's JSON needs.
///
/// ```
/// use basewide::{BASE64_ANY, BASE64_FORGIVING};
///
/// assert_eq!(BASE64_ANY.decode("-_8")?, BASE64_ANY.decode("+/8=")?);
/// assert_eq!(BASE64_ANY, BASE64_FORGIVING.with_alias(b'-', b'+').with_alias(b'_', b'/'));
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE64_ANY: Codec =
    Codec::preset(&BASE64_FORGIVING.with_alias(b'-', b'+').with_alias(b'_', b'/'));

/// Base32, RFC 4648 §6, in upper case. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE32.encode("foo"), "MZXW6===");
/// ```
pub const BASE32: Codec = Codec::preset(&Codec::new(standards::BASE32));

/// [`BASE32`] without padding. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE32_NO_PAD.encode("foo"), "MZXW6");
/// ```
pub const BASE32_NO_PAD: Codec = Codec::preset(&BASE32.with_padding(Padding::Forbidden));

/// Base32 with the extended hex alphabet, RFC 4648 §7, in upper case. It reads only what it
/// writes.
///
/// ```
/// assert_eq!(basewide::BASE32_HEX.encode("foo"), "CPNMU===");
/// ```
pub const BASE32_HEX: Codec = Codec::preset(&Codec::new(standards::BASE32_HEX));

/// [`BASE32_HEX`] without padding. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE32_HEX_NO_PAD.encode("foo"), "CPNMU");
/// ```
pub const BASE32_HEX_NO_PAD: Codec = Codec::preset(&BASE32_HEX.with_padding(Padding::Forbidden));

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
pub const BASE32_FORGIVING: Codec =
    Codec::preset(&forgiving(BASE32).with_either_case().with_skipped(b"-"));

/// RFC 4648 §6 in lower case and without padding, for host and file names, onion addresses and
/// CIDs. It reads either case. Cut off a suffix, or the `b` that a CID starts with, first.
///
/// ```
/// assert_eq!(basewide::BASE32_LOWER.encode("foo"), "mzxw6");
/// assert_eq!(basewide::BASE32_LOWER.decode("MZxw6")?, b"foo");
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE32_LOWER: Codec = Codec::preset(&caseless("abcdefghijklmnopqrstuvwxyz234567"));

/// RFC 4648 §7 in lower case and without padding, as in DNSSEC. It reads either case. What it
/// writes sorts as the bytes do.
///
/// ```
/// assert_eq!(basewide::BASE32_HEX_LOWER.encode("foo"), "cpnmu");
/// ```
pub const BASE32_HEX_LOWER: Codec = Codec::preset(&caseless("0123456789abcdefghijklmnopqrstuv"));

/// Crockford's alphabet, without padding or a check symbol, for codes that people read aloud.
///
/// It reads either case, `O` as `0`, and `I` and `L` as `1`, and skips `-`. It encodes bytes: a
/// ULID uses the same symbols for a *number*, whose bits line up differently.
///
/// ```
/// use basewide::BASE32_CROCKFORD;
///
/// assert_eq!(BASE32_CROCKFORD.encode(BASE32_CROCKFORD.decode("o1Il-zZ0L")?), "0111ZZ01");
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const BASE32_CROCKFORD: Codec = Codec::preset(
    &caseless("0123456789ABCDEFGHJKMNPQRSTVWXYZ")
        .with_alias(b'O', b'0')
        .with_alias(b'I', b'1')
        .with_alias(b'L', b'1')
        .with_skipped(b"-"),
);

/// Base16, RFC 4648 §8, in upper case. It reads only what it writes.
///
/// ```
/// assert_eq!(basewide::BASE16.encode([0xC0, 0xDE]), "C0DE");
/// ```
pub const BASE16: Codec = Codec::preset(&Codec::new(standards::BASE16));

/// Hexadecimal, in lower case. It reads either case.
///
/// ```
/// assert_eq!(basewide::HEX.encode([0xC0, 0xDE]), "c0de");
/// assert_eq!(basewide::HEX.decode("C0de")?, [0xC0, 0xDE]);
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const HEX: Codec = Codec::preset(&caseless("0123456789abcdef"));

/// Hexadecimal in lower case, as in OCI digests and other content addresses. It reads only what it
/// writes.
///
/// ```
/// use basewide::HEX_STRICT;
///
/// assert_eq!(HEX_STRICT.decode("c0de")?, [0xC0, 0xDE]);
/// assert!(HEX_STRICT.decode("C0de").is_err());
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const HEX_STRICT: Codec = Codec::preset(&Codec::new("0123456789abcdef"));

/// [`HEX`] after `0x`, as in Ethereum and its JSON. It also reads text without the prefix.
///
/// ```
/// use basewide::{HEX, HEX_0X, HexPrefix};
///
/// assert_eq!(HEX_0X.encode([0xC0, 0xDE]), "0xc0de");
/// assert_eq!(HEX_0X, HEX.with_hex_prefix(HexPrefix::Optional));
/// ```
pub const HEX_0X: Codec = Codec::preset(&HEX.with_hex_prefix(HexPrefix::Optional));

/// Hex as people paste it: fingerprints, UUIDs, and the output of `xxd -p` or `od -An -v -tx1`.
///
/// It writes as [`HEX`] does. It also reads a `0x` prefix, white space, `:` and `-`. Only a line
/// break may stand between the two digits of a byte, so it refuses `0:1b`.
///
/// ```
/// use basewide::{HEX, HEX_FORGIVING, HexPrefix};
///
/// assert_eq!(HEX_FORGIVING.decode(" 0a:BC:de\n")?, [0x0A, 0xBC, 0xDE]);
/// let recipe = HEX.with_hex_prefix(HexPrefix::Tolerated).with_skipped(b"\t\n\x0C\r :-");
/// assert_eq!(HEX_FORGIVING, recipe);
/// # Ok::<(), basewide::DecodeError>(())
/// ```
pub const HEX_FORGIVING: Codec = Codec::preset(
    &HEX.with_hex_prefix(HexPrefix::Tolerated).with_skipped(WHITE_SPACE).with_skipped(b":-"),
);
