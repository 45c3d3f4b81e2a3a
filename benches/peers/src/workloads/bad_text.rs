//! Our calls on bad text, against our calls on good text.

use std::hint::black_box;
use std::io::{Read, Write};

use basewide::io::{DecodeReader, DecodeWriter};
use basewide::presets::*;
use basewide::{ByteColumn, Codec};
use serde::de::value::{BytesDeserializer, Error};

use super::Size::Exactly;
use super::{KIB, Workload};
use crate::contenders::Direction::Decode;
use crate::contenders::{Contender, Role};

const SHORT: &str = "Bad text of up to 64 bytes, against decoding 32 good bytes of Base64";
pub const EVERY_CALL: &str = "Bad text through every call, against the same call on good text";

type Damage = (&'static str, fn(&mut Vec<u8>));

const EARLY: Damage = ("Foreign byte, early", |text| text[2] = b'*');
const LATE: Damage = ("Foreign byte, late", |text| *text.iter_mut().nth_back(6).unwrap() = b'*');
/// It ends with 1 symbol after its whole groups, which is too few in every radix.
const LENGTH: Damage = ("Wrong length", |text| {
    let symbols = text.iter().filter(|byte| !b"=\n".contains(byte)).count();
    text.truncate(text.iter().rposition(|&byte| byte != b'=').unwrap() + 1);
    text.resize(text.len() + (9 - symbols % 8) % 8, b'A');
});
const PADDING: Damage = ("Wrong padding", |text| text.extend(b"=="));
const LINE_BREAK: Damage = ("Wrong length, line break", |text| {
    LENGTH.1(text);
    text.push(b'\n');
});

/// The result is made whole, as for a caller that uses it or logs it.
#[inline(always)]
fn is_ok<T, E>(result: Result<T, E>) -> bool {
    black_box(&result).is_ok()
}

/// `call` on a text of its own, which it must accept or refuse.
fn contender(
    name: &'static str,
    text: Vec<u8>,
    call: impl Fn(&[u8], &mut [u8]) -> bool + 'static,
) -> Contender {
    let is_good = name == "basewide";
    let mut contender = Contender::slice(name, move |_, out| {
        assert!(call(black_box(&text), out) == is_good, "{name}");
        0
    });
    if !is_good {
        contender.role = Role::Reference;
    }
    contender
}

fn text(codec: &Codec, len: usize) -> Vec<u8> {
    codec.encode((0..len).map(|at| (at * 151) as u8).collect::<Vec<_>>()).into()
}

/// `call` on the text for `len` bytes with each of `damages`, against `good`.
fn row(
    (table, name): (&'static str, &str),
    (good, len): (Contender, usize),
    (text, damages): (Vec<u8>, &[Damage]),
    call: impl Fn(&[u8], &mut [u8]) -> bool + Copy + 'static,
) -> Workload {
    let damaged = damages.iter().map(|&(name, damage)| {
        let mut text = text.clone();
        damage(&mut text);
        contender(name, text, call)
    });
    let all = [good].into_iter().chain(damaged).collect();
    Workload::new(table, name, (HEX, Decode), Exactly(len), all)
        .with_case(|bytes, _| (bytes, vec![]))
}

/// The copy that it works in is timed too.
#[inline(always)]
fn copied<'o>(text: &[u8], out: &'o mut [u8]) -> &'o mut [u8] {
    out[..text.len()].copy_from_slice(text);
    &mut out[..text.len()]
}

/// The rows of [`SHORT`] for a `const` codec, whose refusals may take `$most` times as long.
macro_rules! short {
    ($codec:ident, $len:literal, $most:literal) => {{
        fn of(name: &str, call: impl Fn(&[u8], &mut [u8]) -> bool + Copy + 'static) -> Workload {
            let good =
                contender("basewide", text(&BASE64, 32), |i, o| is_ok(BASE64.decode_slice(i, o)));
            let damaged = (text(&$codec, $len), &[EARLY, LATE, PADDING, LENGTH, LINE_BREAK][..]);
            let name = format!("{}, {name}", stringify!($codec));
            let row = row((SHORT, ""), (good, 32), damaged, call);
            Workload { name, ..row }.at_least(1.0 / $most)
        }
        [
            of("decode_slice", |i, o| is_ok($codec.decode_slice(i, o))),
            of("decode_array", |i, _| is_ok($codec.decode_array::<$len>(i))),
            of("validate", |i, _| is_ok($codec.validate(i))),
            of("decode_in_place", |i, o| is_ok($codec.decode_in_place(copied(i, o)))),
        ]
    }};
}

/// The rows of [`EVERY_CALL`] for a `const` codec.
macro_rules! every_call {
    ($codec:ident) => {{
        fn of(
            name: &str,
            call: impl Fn(&[u8], &mut [u8]) -> bool + Copy + 'static,
        ) -> [Workload; 3] {
            let name = format!("{}, {name}", stringify!($codec));
            [32, 400, 64 * KIB].map(|len| {
                let (mut text, mut damages) = (text(&$codec, len), [EARLY, LATE, LENGTH]);
                if name.contains("data_url") {
                    text.splice(..0, *b"data:;base64,");
                    damages[0].1 = |text| text[15] = b'*';
                    damages[2].1 = |text| text.extend(b"A");
                }
                let good = contender("basewide", text.clone(), call);
                row((EVERY_CALL, &name), (good, len), (text, &damages), call)
            })
        }
        [
            of("decode", |i, _| is_ok($codec.decode(i))),
            of("decode_append", |i, _| is_ok($codec.decode_append(i, &mut Vec::new()))),
            of("decode_slice", |i, o| is_ok($codec.decode_slice(i, o))),
            of("decode_in_place", |i, o| is_ok($codec.decode_in_place(copied(i, o)))),
            of("validate", |i, _| is_ok($codec.validate(i))),
            of("secret().decode", |i, _| is_ok($codec.secret().decode(i))),
            of("decode_leading_slice", |i, o| {
                $codec.decode_leading_slice(i, o).is_ok_and(|done| done.read() == i.len())
            }),
            of("decode_data_url", |i, _| is_ok($codec.decode_data_url(i))),
            of("decode_column", |i, _| {
                let column = ByteColumn::from_fixed(i, i.len(), 1);
                is_ok($codec.decode_column::<i32>(column, &mut Vec::new(), &mut Vec::new()))
            }),
            of("a serde field", |i, _| {
                let text = BytesDeserializer::<Error>::new(i);
                is_ok(basewide::serde::deserialize::<Vec<u8>, _>(&$codec, text))
            }),
            of("Decoder", |i, _| {
                let (mut decoder, mut bytes) = ($codec.decoder(), Vec::new());
                is_ok(decoder.push(i, &mut bytes).and_then(|()| decoder.finish(&mut bytes)))
            }),
            of("DecodeReader", |i, _| {
                is_ok(DecodeReader::new(&$codec, i).read_to_end(&mut Vec::new()))
            }),
            of("DecodeWriter", |i, o| {
                let mut writer = DecodeWriter::new(&$codec, o);
                is_ok(writer.write_all(i).and_then(|()| writer.finish()))
            }),
        ]
    }};
}

pub fn all() -> Vec<Workload> {
    let short = [
        short!(BASE64, 43, 14.0),
        short!(BASE64_URL_NO_PAD, 32, 14.0),
        short!(BASE32, 31, 14.0),
        short!(HEX, 20, 14.0),
        short!(BASE64_FORGIVING, 32, 28.0),
        short!(BASE64_PEM, 43, 28.0),
        short!(HEX_FORGIVING, 20, 28.0),
    ];
    let every_call = [every_call!(BASE64), every_call!(BASE64_PEM)];
    let every_call = every_call.into_iter().flatten().flatten().map(|row| row.at_least(1.0 / 3.0));
    short.into_iter().flatten().chain(every_call).collect()
}
