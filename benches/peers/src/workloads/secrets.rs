//! `SecretCodec`, against the crates that also promise constant time.

use b64_ct::{FromBase64, ToBase64};
use base64ct::{Base64, Encoding};
use basewide::Backend;
use basewide::presets::*;

use super::Size::Exactly;
use super::Workload;
use crate::contenders::Direction::{self, Decode, Encode};
use crate::contenders::{Contender, ours};

const SECRETS: &str = "Secrets";

fn base64ct(direction: Direction) -> Contender {
    match direction {
        Encode => Contender::slice("base64ct", |i, o| Base64::encode(i, o).unwrap().len()),
        Decode => Contender::slice("base64ct", |i, o| Base64::decode(i, o).unwrap().len()),
    }
}

fn allocating(direction: Direction) -> Vec<Contender> {
    match direction {
        Encode => vec![
            Contender::allocating("basewide", |i| BASE64.secret().encode(i)),
            Contender::allocating("b64-ct", |i| i.to_base64(b64_ct::STANDARD)),
        ],
        Decode => vec![
            Contender::allocating("basewide", |i| BASE64.secret().decode(i).unwrap()),
            Contender::allocating("b64-ct", |i| i.from_base64().unwrap()),
        ],
    }
}

pub fn all() -> Vec<Workload> {
    let scalar = BASE64.with_backend(Backend::available().next().unwrap()).secret();
    let mut rows = Vec::new();
    for (verb, direction) in [("encode", Encode), ("decode", Decode)] {
        let row = |name: &str, codec, len, all| {
            Workload::new(
                SECRETS,
                &format!("secret {verb}{name}"),
                (codec, direction),
                Exactly(len),
                all,
            )
        };
        for len in [32, 1200] {
            let all = vec![ours!(BASE64.secret(), direction), base64ct(direction)];
            rows.push(row("", BASE64, len, all));
            rows.push(row(", allocating", BASE64, len, allocating(direction)));
            let base16ct = match direction {
                Encode => Contender::slice("base16ct", |i, o| {
                    base16ct::lower::encode(i, o).unwrap().len()
                }),
                Decode => Contender::slice("base16ct", |i, o| {
                    base16ct::mixed::decode(i, o).unwrap().len()
                }),
            };
            let better_hex = match direction {
                Encode => Contender::slice("better-hex", |i, o| {
                    better_hex::encode_to_slice(i, &mut o[..2 * i.len()]).unwrap().len()
                }),
                Decode => Contender::slice("better-hex", |i, o| {
                    better_hex::decode_to_slice(i, &mut o[..i.len() / 2]).unwrap().len()
                }),
            };
            rows.push(row(
                ", hex",
                HEX,
                len,
                vec![ours!(HEX.secret(), direction), base16ct, better_hex],
            ));
        }
        let on_scalar = match direction {
            Encode => {
                Contender::slice("basewide", move |i, o| scalar.encode_slice(i, o).unwrap().len())
            }
            Decode => {
                Contender::slice("basewide", move |i, o| scalar.decode_slice(i, o).unwrap().len())
            }
        };
        rows.push(
            row(", scalar", BASE64, 1200, vec![on_scalar, base64ct(direction)]).at_least(0.8),
        );
    }
    let lines = Contender::slice("base64ct", |input, out| {
        let mut decoder = base64ct::Decoder::<Base64>::new_wrapped(input, 64).unwrap();
        let len = decoder.remaining_len();
        decoder.decode(&mut out[..len]).unwrap().len()
    });
    let all = vec![ours!(BASE64_PEM.secret(), Decode), lines];
    rows.push(Workload::new(
        SECRETS,
        "secret decode, PEM",
        (BASE64_PEM, Decode),
        Exactly(1200),
        all,
    ));
    rows
}
