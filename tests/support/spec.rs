//! A codec as plain data, from which both the real one and the model are made.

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
    pub(crate) trailing_bits: TrailingBits,
    pub(crate) wrap: Option<(usize, LineEnding)>,
    pub(crate) final_ending: Option<LineEnding>,
    pub(crate) limit: Option<usize>,
}

const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const DIGITS: &str = "0123456789";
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
        ("BASE16", BASE16, digits_then("ABCDEF")),
        ("HEX", HEX, Spec { either_case: true, ..digits_then("abcdef") }),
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
            wrap: None,
            final_ending: None,
            limit: None,
        }
    }

    /// The bytes that choose a spec.
    pub(crate) const CHOICES: usize = 12;

    /// A preset, a changed preset or a custom alphabet. All zeros choose `BASE64`.
    pub(crate) fn chosen_by(choices: [u8; Self::CHOICES]) -> Self {
        let [base, seed, changes, padding, width, endings, limit, alias, rest @ ..] =
            choices.map(usize::from);
        let mut spec = match presets().into_iter().nth(base % 21) {
            Some((_, _, preset)) => preset,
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
        let is_free = |spec: &Self, byte: u8| byte != b'=' && spec.value_of(byte).is_none();
        if is_changed(0) {
            use Padding::*;
            spec.padding = [Required, Forbidden, Optional, Tolerated, Loose][padding % 5];
            spec.trailing_bits = [TrailingBits::Rejected, TrailingBits::Ignored][padding / 128];
        }
        if is_changed(1) {
            spec.wrap =
                Some((1 + if endings & 4 == 0 { width % 80 } else { width | 7 }, ending(0)));
        }
        if is_changed(2) && spec.codec().try_with_either_case().is_ok() {
            spec.either_case = true;
        }
        if is_changed(3) {
            let alias = (b' ' + (alias % 95) as u8, spec.symbols[seed % 16]);
            if spec.codec().try_with_alias(alias.0, alias.1).is_ok() {
                spec.aliases.push(alias);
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
        spec.limit = (limit >= 224).then(|| (limit - 224).pow(2));
        spec
    }

    pub(crate) fn codec(&self) -> Codec {
        let mut codec = Codec::from_alphabet(str::from_utf8(&self.symbols).unwrap())
            .unwrap()
            .with_padding(self.padding)
            .with_trailing_bits(self.trailing_bits)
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
                1 => text.insert(at, b'='),
                2 => text.truncate(at),
                3 => drop(
                    text.splice(at..text.len().min(at + 1), [self.symbols[usize::from(byte % 16)]]),
                ),
                4 => text.extend_from_within(..at.min(2000)),
                5 => drop(text.splice(at..at, vec![skipped; usize::from(byte)])),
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
