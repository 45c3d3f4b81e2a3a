//! A field of a JSON body, against the helper that a user of another crate would write.

use std::fmt;
use std::marker::PhantomData;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use basewide::serde::Form;
use basewide::{BASE64, HEX};
use serde::de::{DeserializeOwned, Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Size::{Exactly, Many};
use super::Workload;
use super::arrays::array;
use crate::contenders::Contender;
use crate::contenders::Direction::{Decode, Encode};

const FIELDS: &str = "JSON fields";

pub fn all() -> Vec<Workload> {
    let hex = [hex_fields::<16>, hex_fields::<32>];
    base64_fields().into_iter().chain(hex.into_iter().flat_map(|rows| rows())).collect()
}

basewide::serde_module!(mod blob: Form = Form::new(BASE64).json());

#[derive(Serialize, Deserialize)]
struct Body<T> {
    data: T,
}

/// A peer's allocating calls.
trait Peer {
    const NAME: &str;

    fn encode(bytes: &[u8]) -> String;
    fn decode(text: &str) -> Option<Vec<u8>>;
}

macro_rules! peer {
    ($type:ident, $name:literal, $engine:expr, $encode:ident, $decode:ident) => {
        struct $type;

        impl Peer for $type {
            const NAME: &str = $name;

            fn encode(bytes: &[u8]) -> String {
                $engine.$encode(bytes)
            }

            fn decode(text: &str) -> Option<Vec<u8>> {
                $engine.$decode(text).ok()
            }
        }
    };
}
peer!(Base64, "base64", STANDARD, encode, decode);
peer!(Simd, "base64-simd", base64_simd::STANDARD, encode_to_string, decode_to_vec);
peer!(Turbo, "base64-turbo", base64_turbo::STANDARD, encode, decode);
peer!(Encodify, "encodify", encodify::base64::STANDARD, encode, decode);
peer!(Basenc, "basenc", basenc::Base64Std, encode, decode);

/// It borrows the string, where most helpers first copy it to a `String`.
struct Helper<P, T>(T, PhantomData<P>);

impl<P: Peer> Serialize for Helper<P, &[u8]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&P::encode(self.0))
    }
}

impl<'de, P: Peer> Deserialize<'de> for Helper<P, Vec<u8>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Helper((), PhantomData))
    }
}

impl<P: Peer> Visitor<'_> for Helper<P, ()> {
    type Value = Helper<P, Vec<u8>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Base64")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Helper(P::decode(text).ok_or_else(|| E::custom("not Base64"))?, PhantomData))
    }
}

fn write(data: impl Serialize) -> Vec<u8> {
    serde_json::to_vec(&Body { data }).unwrap()
}

fn read<T: DeserializeOwned, const TRACKED: bool>(json: &[u8]) -> T {
    let body: Body<T> = match TRACKED {
        true => serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_slice(json))
            .unwrap(),
        false => serde_json::from_slice(json).unwrap(),
    };
    body.data
}

fn writers() -> Vec<Contender> {
    fn peer<P: Peer>() -> Contender {
        Contender::allocating(P::NAME, |i| write(Helper(i, PhantomData::<P>)))
    }
    let ours = Contender::allocating("basewide", |i| write(blob::Encoded(i)));
    vec![
        ours,
        peer::<Base64>(),
        peer::<Simd>(),
        peer::<Turbo>(),
        peer::<Encodify>(),
        peer::<Basenc>(),
    ]
}

fn readers<const TRACKED: bool>() -> Vec<Contender> {
    fn peer<P: Peer, const TRACKED: bool>() -> Contender {
        Contender::allocating(P::NAME, |i| read::<Helper<P, Vec<u8>>, TRACKED>(i).0)
    }
    let ours = Contender::allocating("basewide", |i| read::<blob::Encoded<Vec<u8>>, TRACKED>(i).0);
    vec![
        ours,
        peer::<Base64, TRACKED>(),
        peer::<Simd, TRACKED>(),
        peer::<Turbo, TRACKED>(),
        peer::<Encodify, TRACKED>(),
        peer::<Basenc, TRACKED>(),
    ]
}

fn base64_fields() -> Vec<Workload> {
    // Each size, with its floors for writing and reading.
    const SIZES: [(usize, f64, f64); 6] = [
        (24, 0.95, 0.95),
        (100, 1.0, 1.0),
        (300, 1.5, 1.1),
        (3000, 3.0, 2.0),
        (50_000, 3.0, 2.0),
        (700_000, 1.2, 2.5),
    ];
    let body = |bytes: &[u8]| write(BASE64.encode(bytes));
    let writing = SIZES.map(|(len, floor, _)| {
        Workload::new(FIELDS, "Base64 field to JSON", (BASE64, Encode), Exactly(len), writers())
            .with_case(move |bytes, _| (bytes.clone(), body(&bytes)))
            .at_least(floor)
    });
    let reading = |name, readers: fn() -> Vec<Contender>| {
        SIZES.map(|(len, _, floor)| {
            Workload::new(FIELDS, name, (BASE64, Decode), Exactly(len), readers())
                .reading(move |bytes, _| body(bytes))
                .at_least(floor)
        })
    };
    let direct = reading("Base64 field from JSON", readers::<false>);
    let tracked = reading("Base64 field behind serde_path_to_error", readers::<true>);
    [writing, direct, tracked].into_iter().flatten().collect()
}

fn hex_fields<const N: usize>() -> Vec<Workload> {
    #[derive(Serialize, Deserialize)]
    struct Ours<const N: usize>(#[serde(with = "basewide::serde::hex")] [u8; N]);
    #[derive(Serialize, Deserialize)]
    struct Theirs<const N: usize>(#[serde(with = "const_hex::serde::no_prefix")] [u8; N]);
    #[derive(Serialize, Deserialize)]
    struct Better<const N: usize>(#[serde(with = "better_hex::serde")] [u8; N]);
    #[derive(Serialize, Deserialize)]
    struct Fashex<const N: usize>(#[serde(with = "fashex")] [u8; N]);

    let fixed = |input: &[u8]| *input.first_chunk::<N>().unwrap();
    let quoted = |bytes: &[u8]| format!("\"{}\"", HEX.display(bytes)).into_bytes();
    let row = |name, all| Workload::new(FIELDS, name, (HEX, Decode), Many(N), all).at_least(0.95);
    vec![
        row(
            "hex field from JSON",
            vec![
                array("basewide", |i| serde_json::from_slice::<Ours<N>>(i).unwrap().0),
                array("const-hex", |i| serde_json::from_slice::<Theirs<N>>(i).unwrap().0),
                array("better-hex", |i| serde_json::from_slice::<Better<N>>(i).unwrap().0),
                array("fashex", |i| serde_json::from_slice::<Fashex<N>>(i).unwrap().0),
            ],
        )
        .reading(move |bytes, _| quoted(bytes)),
        row(
            "hex field to JSON",
            vec![
                Contender::appending("basewide", move |i, o| {
                    serde_json::to_writer(o, &Ours(fixed(i))).unwrap()
                }),
                Contender::appending("const-hex", move |i, o| {
                    serde_json::to_writer(o, &Theirs(fixed(i))).unwrap()
                }),
                Contender::appending("better-hex", move |i, o| {
                    serde_json::to_writer(o, &Better(fixed(i))).unwrap()
                }),
                Contender::appending("fashex", move |i, o| {
                    serde_json::to_writer(o, &Fashex(fixed(i))).unwrap()
                }),
            ],
        )
        .with_case(move |bytes, _| (bytes.clone(), quoted(&bytes))),
    ]
}
