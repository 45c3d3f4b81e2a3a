//! A codec as plain data, from which both the real one and the model are made.

use std::sync::LazyLock;

use basewide::*;

#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub(crate) symbols: Vec<u8>,
    /// Each alias, and the symbol that it stands for.
    pub(crate) aliases: Vec<(u8, u8)>,
    pub(crate) either_case: bool,
    pub(crate) skipped: Vec<u8>,
    pub(crate) skips_foreign: bool,
    pub(crate) padding: Padding,
    pub(crate) pad: u8,
    pub(crate) trailing_bits: TrailingBits,
    pub(crate) wrap: Option<(usize, LineEnding)>,
    /// In place of `wrap`.
    pub(crate) separator: Option<(usize, Vec<u8>)>,
    pub(crate) prefix: Option<HexPrefix>,
    pub(crate) final_ending: Option<LineEnding>,
    pub(crate) limit: Option<usize>,
}

const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const DIGITS: &str = "0123456789";
/// For every option that is a number.
const EXTREMES: [usize; 8] = [
    0,
    1,
    u32::MAX as usize,
    usize::MAX / 2 - 1,
    usize::MAX / 2,
    usize::MAX / 2 + 1,
    usize::MAX - 1,
    usize::MAX,
];
const WHITE_SPACE: &[u8] = b"\t\n\x0C\r ";

/// Every preset, beside what its documentation says of it.
pub(crate) fn presets() -> Vec<(&'static str, Codec, Spec)> {
    let base64 =
        |last| Spec::strict([LETTERS, &LETTERS.to_lowercase(), DIGITS, last].concat().into());
    let base32 = || Spec::strict([LETTERS, "234567"].concat().into());
    let digits_then = |letters: &str| Spec::strict([DIGITS, letters].concat().into());
    let unpadded = |spec| Spec { padding: Padding::Forbidden, ..spec };
    let forgiving = |spec| Spec {
        padding: Padding::Optional,
        trailing_bits: TrailingBits::Ignored,
        skipped: WHITE_SPACE.into(),
        ..spec
    };
    let pem =
        Spec { wrap: Some((64, LineEnding::Lf)), skipped: WHITE_SPACE.into(), ..base64("+/") };
    let mime = Spec {
        wrap: Some((76, LineEnding::CrLf)),
        skips_foreign: true,
        padding: Padding::Loose,
        trailing_bits: TrailingBits::Ignored,
        ..base64("+/")
    };
    let any = Spec { aliases: vec![(b'-', b'+'), (b'_', b'/')], ..forgiving(base64("+/")) };
    let typed =
        Spec { either_case: true, skipped: [WHITE_SPACE, b"-"].concat(), ..forgiving(base32()) };
    let caseless = |spec| Spec { either_case: true, ..unpadded(spec) };
    let lower = |spec: Spec| caseless(Spec { symbols: spec.symbols.to_ascii_lowercase(), ..spec });
    let crockford = Spec {
        aliases: vec![(b'O', b'0'), (b'I', b'1'), (b'L', b'1')],
        skipped: b"-".into(),
        ..caseless(digits_then(&LETTERS.replace(['I', 'L', 'O', 'U'], "")))
    };
    let hex = |prefix| Spec { prefix, ..caseless(digits_then("abcdef")) };
    let pasted = Spec { skipped: [WHITE_SPACE, b":-"].concat(), ..hex(Some(HexPrefix::Tolerated)) };
    vec![
        ("BASE64", BASE64, base64("+/")),
        ("BASE64_NO_PAD", BASE64_NO_PAD, unpadded(base64("+/"))),
        ("BASE64_URL", BASE64_URL, base64("-_")),
        ("BASE64_URL_NO_PAD", BASE64_URL_NO_PAD, unpadded(base64("-_"))),
        ("BASE64_PEM", BASE64_PEM, pem),
        ("BASE64_MIME", BASE64_MIME, mime),
        ("BASE64_FORGIVING", BASE64_FORGIVING, forgiving(base64("+/"))),
        ("BASE64_ANY", BASE64_ANY, any),
        ("BASE32", BASE32, base32()),
        ("BASE32_NO_PAD", BASE32_NO_PAD, unpadded(base32())),
        ("BASE32_HEX", BASE32_HEX, digits_then(&LETTERS[..22])),
        ("BASE32_HEX_NO_PAD", BASE32_HEX_NO_PAD, unpadded(digits_then(&LETTERS[..22]))),
        ("BASE32_FORGIVING", BASE32_FORGIVING, typed),
        ("BASE32_LOWER", BASE32_LOWER, lower(base32())),
        ("BASE32_HEX_LOWER", BASE32_HEX_LOWER, lower(digits_then(&LETTERS[..22]))),
        ("BASE32_CROCKFORD", BASE32_CROCKFORD, crockford),
        ("BASE16", BASE16, digits_then("ABCDEF")),
        ("HEX", HEX, hex(None)),
        ("HEX_STRICT", HEX_STRICT, digits_then("abcdef")),
        ("HEX_0X", HEX_0X, hex(Some(HexPrefix::Optional))),
        ("HEX_FORGIVING", HEX_FORGIVING, pasted),
    ]
}

impl Spec {
    fn strict(symbols: Vec<u8>) -> Self {
        Self {
            symbols,
            aliases: Vec::new(),
            either_case: false,
            skipped: Vec::new(),
            skips_foreign: false,
            padding: Padding::Required,
            trailing_bits: TrailingBits::Rejected,
            pad: b'=',
            wrap: None,
            separator: None,
            prefix: None,
            final_ending: None,
            limit: None,
        }
    }

    /// The bytes that choose a spec.
    pub(crate) const CHOICES: usize = 15;

    /// A preset, a changed preset or a custom alphabet. All zeros choose `BASE64`.
    pub(crate) fn chosen_by(choices: [u8; Self::CHOICES]) -> Self {
        let [
            base,
            seed,
            changes,
            padding,
            width,
            endings,
            limit,
            alias,
            pad,
            separator,
            prefix,
            rest @ ..,
        ] = choices.map(usize::from);
        static PRESETS: LazyLock<Vec<(&str, Codec, Spec)>> = LazyLock::new(presets);
        let mut spec = match PRESETS.get(base % 26) {
            Some((_, _, preset)) => preset.clone(),
            None => {
                let printable = (0..95).map(|at| b' ' + ((seed + at * (1 + seed % 4)) % 95) as u8);
                let mut symbols: Vec<u8> = printable.filter(|&byte| byte != b'=').collect();
                symbols.sort_by_key(|&byte| usize::from(byte) * (seed / 4) % 97);
                Self::strict(symbols[..16 << (base % 3)].into())
            }
        };
        if changes < 64 {
            return spec;
        }
        let is_changed = |option: usize| changes >> option & 1 != 0;
        let ending = |bit: usize| [LineEnding::Lf, LineEnding::CrLf][endings >> bit & 1];
        let is_free = |spec: &Self, byte: u8| byte != spec.pad && spec.value_of(byte).is_none();
        if is_changed(0) {
            use Padding::*;
            spec.padding =
                [Required, Forbidden, Optional, Tolerated, Loose, Partial, Joined][padding % 7];
            spec.trailing_bits =
                [TrailingBits::Rejected, TrailingBits::Ignored, TrailingBits::Dropped]
                    [padding / 86];
        }
        if is_changed(1) {
            let width = match width {
                232.. => EXTREMES[width % EXTREMES.len()].max(1),
                ..40 => 1 + width / 20,
                _ if endings & 4 == 0 => 1 + width % 80,
                _ => 1 + (width | 7),
            };
            spec.wrap = Some((width, ending(0)));
        }
        if is_changed(2) && spec.codec().try_with_either_case().is_ok() {
            spec.either_case = true;
        }
        if is_changed(3) {
            let alias = (b' ' + (alias % 95) as u8, spec.symbols[seed % spec.symbols.len()]);
            if spec.codec().try_with_alias(alias.0, alias.1).is_ok() {
                spec.aliases.push(alias);
            }
        }
        let (prefix_kind, pad_byte) = (prefix % 4, b' ' + (pad % 95) as u8);
        if pad >= 160
            && spec.symbols.len() > 16
            && spec.codec().try_with_padding_byte(pad_byte).is_ok()
        {
            spec.pad = pad_byte;
        }
        if prefix_kind < 3 && spec.codec().try_with_hex_prefix(HexPrefix::Required).is_ok() {
            spec.prefix =
                Some([HexPrefix::Required, HexPrefix::Optional, HexPrefix::Tolerated][prefix_kind]);
        }
        if let (Some((width, _)), 128..) = (spec.wrap, separator) {
            // Any byte may come first, but those that look like part of the format often do.
            let first =
                [b'x', b'X', b'0', b'='].get(rest[0] / 32).map_or(rest[0], |&byte| byte.into());
            let ascii = (0..128).map(|at| ((first + at * (rest[1] | 1)) % 128) as u8);
            let free = ascii.filter(|&byte| is_free(&spec, byte));
            let text: String = free.take(1 + separator % 16).map(char::from).collect();
            if spec.codec().try_with_separator(width, &text).is_ok() {
                spec.separator = Some((width, text.into()));
            }
        }
        if is_changed(4) {
            let free: Vec<u8> = rest
                .map(|byte| byte as u8)
                .into_iter()
                .filter(|&byte| is_free(&spec, byte))
                .collect();
            spec.skipped.extend(free);
        }
        spec.skips_foreign |= is_changed(5) && endings & 8 != 0;
        spec.final_ending = (endings >= 192).then(|| ending(1));
        spec.limit = match limit {
            ..208 => None,
            208..224 => Some(EXTREMES[limit % EXTREMES.len()]),
            _ => Some((limit - 224).pow(2)),
        };
        spec
    }

    pub(crate) fn codec(&self) -> Codec {
        let mut codec = Codec::from_alphabet(std::str::from_utf8(&self.symbols).unwrap())
            .unwrap()
            .with_padding(self.padding)
            .with_trailing_bits(self.trailing_bits)
            .with_padding_byte(self.pad)
            .with_skipped(&self.skipped);
        if self.skips_foreign {
            codec = codec.with_foreign_skipped();
        }
        if self.either_case {
            codec = codec.with_either_case();
        }
        for &(alias, symbol) in &self.aliases {
            codec = codec.with_alias(alias, symbol);
        }
        if let Some((width, ending)) = self.wrap {
            codec = codec.with_wrap(width, ending);
        }
        if let Some((width, separator)) = &self.separator {
            codec = codec.with_separator(*width, std::str::from_utf8(separator).unwrap());
        }
        if let Some(prefix) = self.prefix {
            codec = codec.with_hex_prefix(prefix);
        }
        if let Some(ending) = self.final_ending {
            codec = codec.with_final_line_ending(ending);
        }
        self.limit.map_or(codec, |limit| codec.with_limit(limit))
    }

    /// The text for `bytes`, changed by each of `edits`: a place, a kind of change, and a byte.
    pub(crate) fn damaged_text(&self, bytes: &[u8], edits: &[(u16, u8, u8)]) -> Vec<u8> {
        let mut text = self.encode(bytes);
        let harmless = [&self.skipped[..], b"\n"].concat();
        for &(place, change, byte) in edits {
            let from_end = if change < 128 { usize::from(place) } else { usize::from(place % 10) };
            let at = text.len() - from_end % (text.len() + 1);
            let skipped = harmless[usize::from(byte) % harmless.len()];
            match change % 8 {
                0 => text.insert(at, byte),
                1 => text.insert(at, self.pad),
                2 => text.truncate(at),
                3 => drop(
                    text.splice(at..text.len().min(at + 1), [self.symbols[usize::from(byte % 16)]]),
                ),
                4 => text.extend_from_within(..at.min(2000)),
                5 => drop(text.splice(at..at, vec![skipped; usize::from(byte)])),
                6 if byte >= 224 => text.insert(usize::from(byte % 3).min(text.len()), skipped),
                6 => text.insert(at, skipped),
                _ => {
                    for at in (at..text.len()).step_by(1 + usize::from(byte)).rev() {
                        text.insert(at, skipped);
                    }
                }
            }
        }
        text
    }
}
