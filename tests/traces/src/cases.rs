//! What is traced. The inputs of one case differ only in what must not show.

use std::fmt;
use std::hint::black_box;

use basewide::presets::*;
use basewide::{Backend, Codec, HexPrefix, LineEnding, Padding, TrailingBits};

/// The secrets of each case: all zeros, all ones, and noise.
pub const SECRETS: usize = 3;

#[derive(Clone, Copy)]
pub enum Call {
    Encode,
    EncodeSlice,
    Decode,
    DecodeSlice,
    /// Into too small a slice.
    DecodeCramped,
    /// To an array of this many bytes, which is one of [`ARRAYS`].
    DecodeArray(usize),
    /// Through serde, from a format that lends its text and from one that gives it away.
    Field,
    OwnedField,
    /// Calls with their codec compiled in, as users mostly make them.
    PresetEncode(fn(Backend, &[u8], &mut [u8])),
    PresetDecode(fn(Backend, &[u8], &mut [u8])),
}

#[derive(Clone, Copy, Debug)]
enum Damage {
    None,
    ForeignFirst,
    ForeignWithin,
    ForeignLast,
    /// The text twice, so that symbols may follow padding.
    Doubled,
    UnusedBitsSet,
    /// A line break after ever more symbols.
    Ragged,
    /// Valid where hyphens are skipped, and of a length that belies its last group.
    Hyphens,
}

/// Its name, and pairs of a symbol and another spelling of it.
pub type Named = (&'static str, Codec, &'static [u8]);

const LOWER: &[u8] = b"AaBbCcDdEeFfZz";

pub fn codecs() -> [Named; 14] {
    const SHUFFLED: &str = "qLw7Zc+0RkA3tYmE9xbVfJ/oU5nHsD1gWe8PiTz2KrCy6MaQjB4vNhXuFlSdGpIO";
    const ODD_HEX: Codec = Codec::new("q7Z+k3Yx/5H1e8~!").with_wrap(70, LineEnding::CrLf);
    const LOOSE: Codec =
        BASE64.with_padding(Padding::Loose).with_padding_byte(b'.').with_limit(500);
    [
        ("BASE64", BASE64, b""),
        ("BASE64_URL_NO_PAD", BASE64_URL_NO_PAD, b""),
        ("BASE64_PEM", BASE64_PEM, b""),
        ("BASE64_MIME", BASE64_MIME, b""),
        ("BASE64_ANY", BASE64_ANY, b"+-/_"),
        ("shuffled", const { Codec::new(SHUFFLED) }, b""),
        ("loose and limited", LOOSE, b""),
        ("typed Base32", const { typed(BASE32_FORGIVING) }, LOWER),
        ("BASE32_CROCKFORD", BASE32_CROCKFORD, b"0o1LZz"),
        ("HEX", HEX, b"aAfF"),
        ("HEX_FORGIVING", HEX_FORGIVING, b"aAfF"),
        ("0x required", const { BASE16.with_hex_prefix(HexPrefix::Required) }, b""),
        ("odd hex in lines", ODD_HEX, b""),
        ("hex with an alias", const { HEX.with_alias(b'O', b'0') }, b"0O"),
    ]
}

const fn typed(codec: Codec) -> Codec {
    codec.with_separator(4, " ").with_trailing_bits(TrailingBits::Dropped)
}

/// On each side of the lengths at which some radix and backend changes its way.
const LENGTHS: [usize; 26] = [
    1, 2, 5, 8, 10, 12, 13, 16, 17, 20, 24, 25, 32, 33, 48, 49, 64, 97, 127, 128, 146, 191, 193,
    256, 385, 1201,
];
/// Each case of the hex that is inlined, an array of partial lanes, and a key.
const ARRAYS: [usize; 6] = [4, 7, 12, 16, 20, 32];
/// Past the stage, and the length from which stores are aligned.
const LONG: usize = 3200;

#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub call: Call,
    pub codec: &'a Named,
    len: usize,
    damage: Damage,
}

/// The calls of a `const` codec on `$len` bytes, which the compiler makes anew for each length.
macro_rules! preset {
    ($codec:ident, $($len:literal),+) => {
        vec![$((
            $len,
            Call::PresetEncode(|backend, bytes, out| {
                let codec = $codec.with_backend(backend).secret();
                drop(black_box(codec.encode_slice(&bytes[..$len], out)));
                drop(black_box(codec.encode(bytes)));
            }),
            Call::PresetDecode(|backend, text, out| {
                let codec = $codec.with_backend(backend).secret();
                drop(black_box(codec.decode_array::<$len>(text)));
                drop(black_box(codec.decode_slice(text, out)));
            }),
        )),+]
    };
}

/// One case in `every`. Those are always taken in which the ordinary codec branches on every
/// backend, and in which a `const` codec has good input, since each has code of its own.
pub fn all(codecs: &[Named], every: usize) -> impl Iterator<Item = Case<'_>> {
    use Damage::*;

    let mut cases = Vec::new();
    for (at, codec) in codecs.iter().enumerate() {
        let mut add = |call, len, damage| cases.push(Case { call, codec, len, damage });
        for (turn, len) in (at..).zip(LENGTHS) {
            add([Call::EncodeSlice, Call::Encode][turn % 2], len, None);
            add([Call::DecodeSlice, Call::Decode][turn % 2], len, None);
            let calls = [Call::DecodeSlice, Call::Decode, Call::DecodeArray(32)];
            let damages = [ForeignFirst, ForeignWithin, ForeignLast, Doubled, Ragged];
            add(calls[turn % 3], len, damages[turn % 5]);
        }
        for len in ARRAYS {
            add(Call::DecodeArray(len), len, None);
            add(Call::DecodeArray(len), len, ForeignWithin);
        }
        let presets = match codec.0 {
            "BASE64" => preset!(BASE64, 16, 32),
            "BASE64_URL_NO_PAD" => preset!(BASE64_URL_NO_PAD, 32),
            "BASE64_PEM" => preset!(BASE64_PEM, 193),
            "typed Base32" => preset!(BASE32_FORGIVING, 32),
            "HEX" => preset!(HEX, 4, 7, 8, 12, 16, 20, 32),
            "HEX_FORGIVING" => preset!(HEX_0X, 16, 32),
            _ => Vec::new(),
        };
        presets.iter().for_each(|&(len, encode, _)| add(encode, len, None));
        for damage in [None, ForeignWithin, Doubled, UnusedBitsSet, Ragged] {
            add(Call::DecodeArray(32), 32, damage);
            add(Call::DecodeCramped, 146, damage);
            add(Call::Field, 32, damage);
            add(Call::OwnedField, 146, damage);
            presets.iter().for_each(|&(len, _, decode)| add(decode, len, damage));
        }
        if codec.0 == "BASE32_CROCKFORD" {
            (1..=10).for_each(|len| add(Call::DecodeSlice, len, Hyphens));
        }
        if at % 3 == 2 {
            add(Call::DecodeSlice, LONG, [None, Ragged][at % 2]);
        }
    }
    let is_taken = move |(at, case): &(usize, Case)| match (case.call, case.damage) {
        (_, Hyphens) | (Call::PresetEncode(_) | Call::PresetDecode(_), None) => true,
        _ => at % every == 0,
    };
    cases.into_iter().enumerate().filter(is_taken).map(|(_, case)| case)
}

static NOISE: [u8; LONG + 1] = {
    let (mut noise, mut at, mut state) = ([0; LONG + 1], 0, 4648_u32);
    while at < noise.len() {
        state = state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        noise[at] = (state >> 24) as u8;
        at += 1;
    }
    noise
};

impl Case<'_> {
    pub fn write_input(&self, secret: usize, input: &mut Vec<u8>) {
        let (_, codec, spellings) = self.codec;
        let bytes = &[&[0; LONG + 1], &[0xFF; LONG + 1], &NOISE][secret][..self.len];
        input.clear();
        if matches!(self.call, Call::Encode | Call::EncodeSlice | Call::PresetEncode(_)) {
            return input.extend(bytes);
        }
        input.extend(codec.encode(bytes).as_bytes());
        let len = input.len();
        for pair in spellings.chunks(2).filter(|_| secret > 0) {
            input
                .iter_mut()
                .step_by(3)
                .take(12)
                .filter(|byte| **byte == pair[0])
                .for_each(|byte| *byte = pair[1]);
        }
        match self.damage {
            Damage::None => {}
            Damage::ForeignFirst => input[0] = b'*',
            Damage::ForeignWithin => input[len * 2 / 3] = b'*',
            Damage::ForeignLast => input[len - 1] = b'*',
            Damage::Doubled => {
                input.extend_from_within(..);
                // Whether the unused bits are zero may show, so they are zero each time.
                if !b"=.".contains(&input[len - 1]) {
                    input[2 * len - 1] = codec.encode([0; 15]).pop().unwrap() as u8;
                }
            }
            Damage::UnusedBitsSet => {
                let longer = codec.encode([bytes, &[0xFF]].concat());
                let last = input.iter().rposition(|byte| !b"=.".contains(byte)).unwrap();
                input[last] = longer.as_bytes()[last];
            }
            Damage::Hyphens => drop(input.splice(1..1, *b"--")),
            Damage::Ragged => {
                for line in (2..=len.isqrt()).rev() {
                    input.insert(line * line, b'\n');
                }
            }
        }
    }
}

impl fmt::Display for Case<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let call = match self.call {
            Call::Encode => "encode",
            Call::EncodeSlice => "encode_slice",
            Call::Decode => "decode",
            Call::DecodeSlice => "decode_slice",
            Call::DecodeCramped => "decode_slice with too little room",
            Call::DecodeArray(_) => "decode_array",
            Call::Field => "a serde field",
            Call::OwnedField => "a serde field from a String",
            Call::PresetEncode(_) => "encoding with a const codec",
            Call::PresetDecode(_) => "decoding with a const codec",
        };
        write!(f, "{}, {call}, {} B, damage: {:?}", self.codec.0, self.len, self.damage)
    }
}
