//! Base64 without line breaks.

use base64::Engine;
#[cfg(not(target_family = "wasm"))]
use base64::engine::Simd;
use base64::engine::general_purpose::{self, GeneralPurpose, PAD};
use base64_simd::AsOut;
use basewide::{BASE64, BASE64_URL, Codec};

use super::{Contender, Direction, data_encoding, ours, slice_calls};

macro_rules! rfc_alphabet {
    ($function:ident, $ours:ident, $peers:ident, $simd:ident, $data:ident, $fast:ident, $utf:ident, $basenc:ident) => {
        pub fn $function(direction: Direction) -> Vec<Contender> {
            let (vsimd, fast32) = match direction {
                Direction::Encode => (
                    Contender::slice("base64-simd", |i, o| {
                        base64_simd::$peers.encode(i, o.as_out()).len()
                    }),
                    Contender::appending("fast32", |i, o| fast32::base64::$fast.encode_into(i, o)),
                ),
                Direction::Decode => (
                    Contender::slice("base64-simd", |i, o| {
                        base64_simd::$peers.decode(i, o.as_out()).unwrap().len()
                    }),
                    Contender::appending("fast32", |i, o| {
                        fast32::base64::$fast.decode_into(i, o).unwrap()
                    }),
                ),
            };
            vec![
                ours!($ours, direction),
                slice_calls!("base64", general_purpose::$peers, direction),
                #[cfg(not(target_family = "wasm"))]
                {
                    let simd = Simd::$simd(PAD);
                    slice_calls!("base64 Simd", simd, direction)
                },
                slice_calls!("base64-turbo", base64_turbo::$peers, direction),
                slice_calls!("base64-ng", base64_ng::$peers, direction),
                slice_calls!("encodify", encodify::base64::$peers, direction),
                slice_calls!("basenc", basenc::$basenc.pad(basenc::Padding::Required), direction),
                vsimd,
                fast32,
                data_encoding(data_encoding::$data, direction),
                #[cfg(target_arch = "x86_64")]
                super::simdutf::contender(super::simdutf::Alphabet::$utf, None, direction),
            ]
        }
    };
}

rfc_alphabet!(standard, BASE64, STANDARD, standard, BASE64, RFC4648, Default, Base64Std);
rfc_alphabet!(
    url_safe,
    BASE64_URL,
    URL_SAFE,
    url_safe,
    BASE64URL,
    RFC4648_URL,
    UrlWithPadding,
    Base64Url
);

const SHUFFLED_SYMBOLS: &str = "gT2+qXbM7ZcVw0uLkE5yRfN9aHsP/jD1xGoB4mJeU8iWzC3rKnY6vAhQtFpIdSlO";

pub const SHUFFLED: Codec = match Codec::from_alphabet(SHUFFLED_SYMBOLS) {
    Ok(codec) => codec,
    Err(_) => panic!(),
};

pub fn shuffled(direction: Direction) -> Vec<Contender> {
    static TURBO: base64_turbo::Alphabet =
        base64_turbo::Alphabet::new(SHUFFLED_SYMBOLS.as_bytes().first_chunk().unwrap()).unwrap();
    let scalar =
        GeneralPurpose::new(&base64::alphabet::Alphabet::new(SHUFFLED_SYMBOLS).unwrap(), PAD);
    let mut specification = data_encoding::BASE64.specification();
    specification.symbols = SHUFFLED_SYMBOLS.into();
    vec![
        ours!(SHUFFLED, direction),
        slice_calls!("base64", scalar, direction),
        slice_calls!(
            "base64-turbo",
            const { base64_turbo::Engine::custom(&TURBO, true) },
            direction
        ),
        data_encoding(specification.encoding().unwrap(), direction),
    ]
}

pub fn allocating(direction: Direction) -> Vec<Contender> {
    #[cfg(not(target_family = "wasm"))]
    let simd = Simd::standard(PAD);
    match direction {
        Direction::Encode => vec![
            Contender::allocating("basewide", |i| BASE64.encode(i)),
            Contender::allocating("base64", |i| general_purpose::STANDARD.encode(i)),
            #[cfg(not(target_family = "wasm"))]
            Contender::allocating("base64 Simd", move |i| simd.encode(i)),
            Contender::allocating("base64-turbo", |i| base64_turbo::STANDARD.encode(i)),
            Contender::allocating("base64-ng", |i| base64_ng::STANDARD.encode_string(i).unwrap()),
            Contender::allocating("base64-simd", |i| base64_simd::STANDARD.encode_to_string(i)),
            Contender::allocating("encodify", |i| encodify::base64::STANDARD.encode(i)),
            Contender::allocating("basenc", |i| basenc::Base64Std.encode(i)),
            Contender::allocating("fast32", |i| fast32::base64::RFC4648.encode(i)),
            Contender::allocating("data-encoding", |i| data_encoding::BASE64.encode(i)),
        ],
        Direction::Decode => vec![
            Contender::allocating("basewide", |i| BASE64.decode(i).unwrap()),
            Contender::allocating("base64", |i| general_purpose::STANDARD.decode(i).unwrap()),
            #[cfg(not(target_family = "wasm"))]
            Contender::allocating("base64 Simd", move |i| simd.decode(i).unwrap()),
            Contender::allocating("base64-turbo", |i| base64_turbo::STANDARD.decode(i).unwrap()),
            Contender::allocating("base64-ng", |i| base64_ng::STANDARD.decode_vec(i).unwrap()),
            Contender::allocating("base64-simd", |i| {
                base64_simd::STANDARD.decode_to_vec(i).unwrap()
            }),
            Contender::allocating("encodify", |i| encodify::base64::STANDARD.decode(i).unwrap()),
            Contender::allocating("basenc", |i| basenc::Base64Std.decode_bytes(i).unwrap()),
            Contender::allocating("fast32", |i| fast32::base64::RFC4648.decode(i).unwrap()),
            Contender::allocating("data-encoding", |i| data_encoding::BASE64.decode(i).unwrap()),
        ],
    }
}
