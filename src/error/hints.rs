//! The tables from which a message is made: what was found, and then each cure that applies.
//!
//! A message sees one byte, so it can never be sure of a cause. Each cure therefore has a condition
//! that the reader can check, and under which it gives the right bytes. To add one, add a row. The
//! tests hold every message to that form, and to the length of a log line.

use core::fmt;

use super::Fault::*;
use super::Follows;
use super::scene::{LIKE_PRESETS, OTHER_CASE_IS_SYMBOL, PLUS_IS_SYMBOL, READS_PREFIX, Scene};
use crate::alphabet::Family::{self, Hex, Standard, UrlSafe};
use crate::alphabet::Radix::{Base16, Base32, Base64};
use crate::alphabet::family::WHITE_SPACE;

type Applies = fn(Scene) -> bool;

pub(super) fn write(scene: Scene, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if let Some((_, finding)) = FINDINGS.iter().find(|(applies, _)| applies(scene)) {
        write!(f, ": {finding}")?;
    }
    let mut cures = REPAIRS.iter().chain(LENIENCIES).filter(|(applies, ..)| applies(scene));
    cures.try_for_each(|(_, condition, cure)| write!(f, "; if {condition}, {cure}"))
}

const BREAK: &[u8] = b"\n\r";
const BLANK: &[u8] = b" \t\x0C";
const SEPARATOR: &[u8] = b",;:|";
/// What the forgiving presets skip.
const SKIPPED_IN_BASE32: &[u8] = b"\t\n\x0C\r -";
const SKIPPED_IN_HEX: &[u8] = b"\t\n\x0C\r -:";

/// What was found. The first row that applies is shown.
#[rustfmt::skip]
const FINDINGS: &[(Applies, &str)] = &[
    (|s| s.on(BREAK), "a line break"),
    (|s| s.on(BLANK) && s.radix(Base64), "white space"),
    (|s| s.on(BLANK), "white space as a separator"),
    (|s| s.on(b"\x0B"), "a vertical tab"),
    (|s| s.on(b"\0"), "a NUL"),
    (|s| s.is(u8::is_ascii_control), "a control character"),
    (|s| s.on(b"\xEF") && s.after(0), "probably a UTF-8 byte-order mark (BOM)"),
    (|s| s.on(b"\xFE\xFF") && s.after(0), "probably a UTF-16 byte-order mark (BOM)"),
    (|s| s.is(|byte| !byte.is_ascii()), "not ASCII"),
    (|s| s.on(b"-_") && s.family(Standard), "a URL-safe symbol"),
    (|s| s.on(b"+/") && s.family(UrlSafe), "a standard symbol"),
    (|s| s.on(SEPARATOR) || s.on(b"-") && !s.radix(Base64), "a separator"),
    (|s| s.on(b"\"'`"), "a quotation mark"),
    (|s| s.on(b"xX") && s.radix(Base16) && s.after(1), "probably a 0x prefix"),
    (|s| s.is(u8::is_ascii_lowercase) && s.has(OTHER_CASE_IS_SYMBOL), "lower case where upper case is expected"),
    (|s| s.is(u8::is_ascii_uppercase) && s.has(OTHER_CASE_IS_SYMBOL), "upper case where lower case is expected"),
    (|s| s.on(b"="), "this codec does not pad with it"),
    (|s| matches!(s.fault, PaddingForbidden(_)), "this codec takes no padding"),
    (|s| matches!(s.fault, PaddingMisplaced(..)), "no padding belongs here"),
    (|s| matches!(s.fault, SymbolAfterPadding(_)), "text follows the padding"),
    (|s| matches!(s.fault, InvalidLength(_)), "no bytes encode to this many symbols"),
];

/// The cures that cut or repair the text. They come first, since a more lenient codec would often
/// take such text, and give wrong bytes.
#[rustfmt::skip]
const REPAIRS: &[(Applies, &str, &str)] = &[
    // Something stands in front of the value.
    (|s| s.on(b"-") && (s.after(0) || s.family(Standard))
        || s.on(b" ") && s.family(UrlSafe) && s.after("-----BEGIN".len() as u8),
        "it is in a -----BEGIN or -----END line", "pass what lies between"),
    (|s| s.on(b":") && s.radix(Base64) && s.is_near_start() || s.on(b";,") && s.radix(Base64),
        "the text is all or part of a data: URL", "pass what follows its comma"),
    (|s| s.on(b":.") && !s.radix(Base16) && s.is_near_start(),
        "the text is a link", "fetch the data first"),
    (|s| s.on(b"-./") && s.radix(Base64) && s.is_near_start(),
        "a label, or a media type and its comma, is in front", "cut that prefix off"),
    (|s| s.on(BLANK) && !s.radix(Base16) && s.is_near_start() && !s.after(0),
        "a word such as Basic or Bearer is in front", "cut that prefix off"),
    (|s| s.is_near_start() && may_be_in_label(s),
        "a label or a scheme is in front", "cut that prefix off"),
    (|s| matches!(s.fault, TrailingBits(_) | MissingPadding | InvalidLength(_) | WrongLength { .. }),
        "a label or letter is in front", "cut that prefix off"),
    (|s| s.on(b"\\") && s.radix(Base16) && s.after(0),
        "the text is PostgreSQL's bytea", "cut off its \\x"),
    (|s| s.on(WHITE_SPACE) && s.after(0) && !(s.on(b" ") && s.radix(Base64)),
        "it only stands before the value", "trim it"),
    (|s| s.on(b"\xEF") && s.after(0), "the text starts with EF BB BF", "remove those"),

    // Something follows it.
    (|s| (s.on(BREAK) || s.on(BLANK) && !s.radix(Base16)) && !s.after(0),
        "it ends the value", "cut the text there"),
    (|s| s.on(BLANK) && s.radix(Base16) && !s.after(0),
        "a file's name or nothing follows", "cut the text there"),
    (|s| (s.on(b",;|") || s.on(b":") && !s.is_near_start()) && !s.after(0) && !s.radix(Base16),
        "it ends the value", "cut the text there or use decode_leading"),
    (|s| s.on(b"&"), "it starts a query string's next field", "cut the text there"),
    (|s| s.is(u8::is_ascii_alphabetic) && s.radix(Base16) && !s.after(0) && !s.on(b"xX"),
        "a file's name or other words follow the value", "cut them off"),
    (|s| matches!(s.fault, SymbolAfterPadding(_)),
        "a footer or other text follows the value", "cut it off or use decode_leading"),
    (|s| matches!(s.fault, PaddingMisplaced(_, Follows::Symbols)),
        "it starts an OpenPGP checksum, or is spare padding at the end", "use decode_leading"),

    // It is wrapped in something, or comes in parts.
    (|s| s.on(b"\"'`"), "the value is in one pair of quotes", "pass what lies between them"),
    (|s| s.on(b"\"'`()"), "the value is in several quoted parts", "join what they hold"),
    (|s| s.on(b"()[]{}"), "the value is in brackets", "pass what lies between them"),
    (|s| s.on_equals() && !s.radix(Base16) || s.on(b"?"),
        "it is in a mail header's encoded words", "decode what each holds between ?B? and ?="),
    (|s| s.on(b".") && s.radix(Base64), "it parts segments, as in a JWT", "decode each on its own"),
    (|s| s.on(b"<>"), "it is XML or HTML markup, or a mail's quoting", "remove that"),

    // It was escaped or converted.
    (|s| s.on(b"%"), "the text is percent-encoded", "undo that"),
    (|s| s.on(b"\\"), "it starts an escape, as in JSON", "undo the escapes"),
    (|s| s.on(b"&"), "it starts an XML or HTML character reference", "undo those"),
    (|s| s.on(b" ") && s.has(PLUS_IS_SYMBOL),
        "it came through a form or a query string", "put the + back each time"),
    (|s| s.on(b"_.~*") && s.radix(Base64) && !s.after(0) && !(s.on(b".") && s.is_near_start()),
        "it stands for = at the end", "change it back"),
    (|s| s.on(b"\0") || s.on(b"\xFE\xFF") && s.after(0), "the text is UTF-16", "convert it to UTF-8"),

    // A tool, an editor or a person left a mark.
    (|s| s.on(b"\0"), "it is a C string's terminator", "leave it out"),
    (|s| s.on(b"\x1A"), "it is the mark at the end of a DOS file", "remove it"),
    (|s| s.on(b"\x04"), "it is a terminal's mark for the end of input", "remove it"),
    (|s| s.on(b"\x1B"), "it starts a terminal's colour or paste code", "remove that whole code"),
    (|s| s.on(b"\x08\x7F"), "it is a typed backspace", "remove it with the symbol before it"),
    (|s| s.on(b"%"), "it is a shell's mark for a missing last newline", "remove it"),
    (|s| s.on(b"^$!\\"), "it marks a line's end, as ^M, $, ! or \\ may", "remove those marks"),
    (|s| s.on(b"*") && s.radix(Base16),
        "it stands for a dump's repeated lines", "dump again with -v and without offsets"),
    (|s| s.on(b".\xE2") && !s.is_near_start(), "it starts an ellipsis", "get the whole text"),
    (|s| s.is(|byte| !byte.is_ascii()) && !(s.on(b"\xEF\xFE\xFF") && s.after(0)),
        "an editor put in a no-break space, curly quotes or a byte-order mark", "remove them"),
    (|s| s.on(b"018") && s.family(Family::Base32),
        "the original has the letter O, I, L or B here", "correct it"),
    (|s| s.on(b"OoIl") && s.family(Hex), "the original has the digit 0 or 1 here", "correct it"),
    (|s| s.on(b"\x0B") || s.on(b" ") && s.radix(Base64), "it only groups symbols", "remove it"),

    // Digits or symbols are missing, or lie otherwise.
    (|s| s.is_inside_byte() && (s.on(SKIPPED_IN_HEX) || s.on(b",;|._"))
        || matches!(s.fault, InvalidLength(Base16)),
        "groups lack their leading zeros", "give each byte two digits"),
    (|s| s.is_inside_byte() && s.on(BREAK), "one value is wrapped at an odd width", "join its lines"),
    (|s| matches!(s.fault, InvalidLength(Base16)),
        "it is a number with an odd count of digits", "put a 0 first"),
    (|s| s.on(b"xX") && s.radix(Base16) && (!s.after(1) || s.has(READS_PREFIX)),
        "each byte has a 0x and two digits", "keep a 0x only at the start"),
    (|s| matches!(s.fault, TrailingBits(_) | MissingPadding | InvalidLength(_)),
        "the text is cut off", "get the rest"),
    (|s| matches!(s.fault, TrailingBits(_)),
        "it has the bit order of crypt and Nix", "follow the recipe for that"),
];

/// The cures that change the codec or the call.
#[rustfmt::skip]
const LENIENCIES: &[(Applies, &str, &str)] = &[
    (|s| s.on(WHITE_SPACE) && !s.on(b" ") && s.presets(Standard),
        "one value is broken into lines or groups", "use BASE64_PEM (padded) or BASE64_FORGIVING"),
    (|s| s.on(SKIPPED_IN_BASE32) && s.presets(Family::Base32),
        "one value is broken into lines or groups", "use BASE32_FORGIVING"),
    (|s| s.on(SKIPPED_IN_HEX) && s.presets(Hex) && s.is_between_bytes(),
        "the text is one value, with two digits to every byte and no offsets", "use HEX_FORGIVING"),
    (|s| (s.on(SKIPPED_IN_HEX) && !s.presets(Hex) || s.on(b",;|._")) && s.is_between_bytes(),
        "the text is one value, with two digits to every byte and no offsets", "use with_skipped"),
    (groups_without_preset, "it only breaks one value up", "use with_skipped"),

    (|s| s.on(b"-_") && s.presets(Standard), "the whole text is URL-safe Base64", "use BASE64_ANY"),
    (|s| s.on(b"+/") && s.presets(UrlSafe), "the whole text is standard Base64", "use BASE64_ANY"),
    (|s| (s.on(b"-_") && s.family(Standard) || s.on(b"+/") && s.family(UrlSafe)) && !s.has(LIKE_PRESETS),
        "the whole text has -_ and +/ for each other", "use with_alias"),
    (|s| s.is(u8::is_ascii_alphabetic) && s.has(OTHER_CASE_IS_SYMBOL) && !s.radix(Base64),
        "the whole text is this alphabet in either case", "use with_either_case"),
    (|s| s.on(b"xX") && s.after(1) && s.presets(Hex) && !s.has(READS_PREFIX),
        "the text is 0x and then digits alone", "use HEX_0X"),
    (|s| s.on(b"xX") && s.after(1) && s.radix(Base16) && !s.presets(Hex) && !s.has(READS_PREFIX),
        "the text is 0x and then digits alone", "use with_hex_prefix"),
    (|s| s.is(u8::is_ascii_alphanumeric) && !s.on(b"xX") && !s.has(OTHER_CASE_IS_SYMBOL),
        "the text has another alphabet", "use a codec for that"),

    (|s| matches!(s.fault, PaddingForbidden(_)), "it pads the text's end", "use Padding::Tolerated"),
    (|s| matches!(s.fault, SymbolAfterPadding(_)),
        "the text is one value in padded blocks", "use Padding::Loose"),
    (|s| matches!(s.fault, MissingPadding),
        "the text is whole, and only lacks padding", "use Padding::Partial"),
    (|s| matches!(s.fault, TrailingBits(_)),
        "it is whole and in the usual bit order", "use TrailingBits::Ignored"),
    (|s| matches!(s.fault, InvalidLength(Base32)),
        "it is a TOTP secret of random symbols", "use TrailingBits::Dropped and Padding::Tolerated"),
    (|s| matches!(s.fault, MissingPrefix), "the text is digits alone", "use HexPrefix::Optional"),
    (|s| matches!(s.fault, OutputTooSmall), "text this long is expected", "size it with max_decoded_len"),
    (|s| matches!(s.fault, LimitExceeded), "text this long is expected", "raise it with with_limit"),
];

/// As in `whsec_`, `sha256=` or `{SHA}`. A few bytes have rows of their own.
fn may_be_in_label(s: Scene) -> bool {
    let has_own_row = s.on(b"\"'`%\\&<>?") || s.on(b"-./") && s.radix(Base64);
    let ends_name =
        matches!(s.fault, PaddingForbidden(_) | PaddingMisplaced(..) | SymbolAfterPadding(_));
    s.is(u8::is_ascii_graphic) && !has_own_row || ends_name
}

/// Whether it may group Base64 or Base32 symbols, and no preset that may be named would skip it.
fn groups_without_preset(s: Scene) -> bool {
    let is_blank = s.on(WHITE_SPACE) && !s.on(b" ") && s.radix(Base64) && !s.presets(Standard);
    let parts_base32 = s.on(SKIPPED_IN_BASE32) && s.radix(Base32) && !s.presets(Family::Base32);
    is_blank || parts_base32 || s.on(SEPARATOR) && !s.radix(Base16) && !s.is_near_start()
}
