//! The calls that servers make in place of the slice calls.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use basewide::Codec;
use basewide::presets::*;

use super::Size::{Exactly, Many, Short};
use super::arrays::array;
use super::{KIB, Workload};
use crate::contenders::Direction::{Decode, Encode};
use crate::contenders::{Contender, ours};

const CALLS: &str = "Other calls";

pub fn all() -> Vec<Workload> {
    [any_size, refusals, fixed_hex, leading].into_iter().flat_map(|rows| rows()).collect()
}

/// Each contender pays for the copy that it then works in.
pub fn in_place(name: &'static str, call: impl Fn(&mut [u8]) -> usize + 'static) -> Contender {
    Contender::slice(name, move |input, out| {
        out[..input.len()].copy_from_slice(input);
        call(&mut out[..input.len()])
    })
}

fn appending_text(name: &'static str, call: impl Fn(&[u8], &mut String) + 'static) -> Contender {
    Contender::appending(name, move |input, out| {
        let mut text = String::from_utf8(std::mem::take(out)).unwrap();
        call(input, &mut text);
        *out = text.into_bytes();
    })
}

fn any_size() -> Vec<Workload> {
    use base64::engine::general_purpose::STANDARD;
    use base64_simd::STANDARD as SIMD;
    use encodify::base64::STANDARD as ENCODIFY;

    let mut rows = Vec::new();
    for size in [Short, Exactly(KIB), Exactly(64 * KIB)] {
        let row = |name, direction, all| {
            Workload::new(CALLS, name, (BASE64, direction), size, all).at_least(0.95)
        };
        rows.push(row(
            "decode_in_place",
            Decode,
            vec![
                in_place("basewide", |text| BASE64.decode_in_place(text).unwrap().len()),
                in_place("base64-simd", |text| SIMD.decode_inplace(text).unwrap().len()),
                in_place("encodify", |text| ENCODIFY.decode_in_place(text).unwrap().len()),
            ],
        ));
        rows.push(
            row(
                "validate",
                Decode,
                vec![
                    Contender::slice("basewide", |i, _| usize::from(BASE64.validate(i).is_err())),
                    Contender::slice("base64-simd", |i, _| usize::from(SIMD.check(i).is_err())),
                    Contender::slice("encodify", |i, _| {
                        usize::from(ENCODIFY.decoded_len(i).is_err())
                    }),
                ],
            )
            .with_case(|bytes, _| (BASE64.encode(bytes).into(), Vec::new())),
        );
        rows.push(row(
            "decode_append",
            Decode,
            vec![
                Contender::appending("basewide", |i, o| BASE64.decode_append(i, o).unwrap()),
                Contender::appending("base64", |i, o| STANDARD.decode_vec(i, o).unwrap()),
                Contender::appending("base64-simd", |i, o| SIMD.decode_append(i, o).unwrap()),
                Contender::appending("encodify", |i, o| _ = ENCODIFY.decode_append(i, o).unwrap()),
                Contender::appending("basenc", |i, o| {
                    _ = basenc::Base64Std.decode_bytes_into(i, o).unwrap()
                }),
            ],
        ));
        rows.push(row(
            "encode_append",
            Encode,
            vec![
                appending_text("basewide", |i, o| BASE64.encode_append(i, o)),
                appending_text("base64", |i, o| STANDARD.encode_string(i, o)),
                appending_text("base64-simd", |i, o| SIMD.encode_append(i, o)),
                appending_text("encodify", |i, o| _ = ENCODIFY.encode_append(i, o)),
                appending_text("basenc", |i, o| _ = basenc::Base64Std.encode_into(i, o)),
            ],
        ));
        rows.push(row(
            "display",
            Encode,
            vec![
                Contender::appending("basewide", |i, o| {
                    write!(o, "{}", BASE64.display(i)).unwrap()
                }),
                Contender::appending("base64", |i, o| {
                    write!(o, "{}", base64::display::Base64Display::new(i, &STANDARD)).unwrap()
                }),
                Contender::appending("encodify", |i, o| {
                    write!(o, "{}", ENCODIFY.display(i)).unwrap()
                }),
                Contender::appending("basenc", |i, o| {
                    write!(o, "{}", basenc::Base64Std.display(i)).unwrap()
                }),
                Contender::appending("data-encoding", |i, o| {
                    write!(o, "{}", data_encoding::BASE64.encode_display(i)).unwrap()
                }),
            ],
        ));
    }
    rows
}

fn refusals() -> Vec<Workload> {
    /// The error is made whole, as for a caller that logs it.
    fn refused<T, E>(result: Result<T, E>) -> usize {
        usize::from(std::hint::black_box(&result).is_ok())
    }
    let row = |(place, at): (&str, usize)| {
        let all = vec![
            Contender::slice("basewide", |i, o| refused(BASE64_URL_NO_PAD.decode_slice(i, o))),
            Contender::slice("base64", |i, o| refused(URL_SAFE_NO_PAD.decode_slice(i, o))),
            Contender::slice("encodify", |i, o| {
                refused(encodify::base64::URL_SAFE_NO_PAD.decode_slice(i, o))
            }),
        ];
        let name = format!("refuse a short text, fault {place}");
        Workload::new(CALLS, &name, (BASE64, Decode), Exactly(32), all).at_least(0.7).with_case(
            move |bytes, _| {
                let mut text = BASE64_URL_NO_PAD.encode(bytes).into_bytes();
                text[at] = b'*';
                (text, Vec::new())
            },
        )
    };
    [("first", 0), ("in the middle", 21), ("last", 42)].map(row).into()
}

fn fixed_hex() -> Vec<Workload> {
    fn of_size<const N: usize>() -> Vec<Workload> {
        let row = |name, task, all| Workload::new(CALLS, name, task, Many(N), all).at_least(0.95);
        let fixed = |input: &[u8]| *input.first_chunk::<N>().unwrap();
        vec![
            row(
                "hex display",
                (HEX, Encode),
                vec![
                    Contender::appending("basewide", move |i, o| {
                        write!(o, "{}", HEX.display(&fixed(i))).unwrap()
                    }),
                    Contender::appending("const-hex", move |i, o| {
                        write!(o, "{}", const_hex::Buffer::<N>::new().format(&fixed(i))).unwrap()
                    }),
                    Contender::appending("better-hex", move |i, o| {
                        write!(o, "{}", better_hex::HexStr::<N>::encode_lower(&fixed(i))).unwrap()
                    }),
                    Contender::appending("fashex", move |i, o| {
                        write!(o, "{}", fashex::Display::from(&fixed(i))).unwrap()
                    }),
                    Contender::appending("faster-hex", move |i, o| {
                        write!(o, "{}", faster_hex::Hex::new(&fixed(i))).unwrap()
                    }),
                ],
            ),
            row(
                "0x hex decode",
                (HEX_0X, Decode),
                vec![
                    ours!(HEX_0X, Decode),
                    Contender::slice("const-hex", |i, o| {
                        const_hex::decode_to_slice(i, &mut o[..i.len() / 2 - 1])
                            .map(|()| i.len() / 2 - 1)
                            .unwrap()
                    }),
                ],
            ),
            row(
                "0x hex decode_array",
                (HEX_0X, Decode),
                vec![
                    array::<N>("basewide", |i| HEX_0X.decode_array(i).unwrap()),
                    array::<N>("const-hex", |i| const_hex::decode_to_array(i).unwrap()),
                ],
            )
            .at_least(1.15),
            row(
                "0x hex encode",
                (HEX_0X, Encode),
                vec![
                    Contender::allocating("basewide", |i| HEX_0X.encode(i)),
                    Contender::allocating("const-hex", |i| const_hex::encode_prefixed(i)),
                ],
            ),
        ]
    }
    [of_size::<20>, of_size::<32>].into_iter().flat_map(|rows| rows()).collect()
}

/// Against finding the end first, and at length against knowing it.
fn leading() -> Vec<Workload> {
    const AFTER: usize = 1000;
    let ours = |codec: &'static Codec| match codec.encoded_len(1) {
        Some(4) => {
            Contender::appending("basewide", |i, o| _ = BASE64.decode_leading(i, o).unwrap())
        }
        _ => Contender::appending("basewide", |i, o| {
            _ = BASE64_URL_NO_PAD.decode_leading(i, o).unwrap()
        }),
    };
    let row = |name, codec: &'static Codec, end: u8, size, other| {
        Workload::new(CALLS, name, (*codec, Decode), size, vec![ours(codec), other]).reading(
            move |bytes, _| [codec.encode(bytes).as_bytes(), &[end], &[b'A'; AFTER]].concat(),
        )
    };
    let mut rows = Vec::new();
    for size in [Short, Exactly(32), Exactly(200), Exactly(KIB)] {
        let string = Contender::appending("memchr, then ours", |i, o| {
            BASE64.decode_append(&i[..memchr::memchr(b'"', i).unwrap()], o).unwrap()
        });
        let segment = Contender::appending("memchr, then ours", |i, o| {
            BASE64_URL_NO_PAD.decode_append(&i[..memchr::memchr(b'.', i).unwrap()], o).unwrap()
        });
        rows.push(row("decode_leading, a JSON string", &BASE64, b'"', size, string).at_least(0.95));
        rows.push(
            row("decode_leading, a segment", &BASE64_URL_NO_PAD, b'.', size, segment)
                .at_least(0.95),
        );
    }
    let known = Contender::appending("our decode", |i, o| {
        BASE64.decode_append(&i[..i.len() - AFTER - 1], o).unwrap()
    });
    rows.push(row("decode_leading, a JSON string", &BASE64, b'"', Exactly(64 * KIB), known));
    rows
}
