//! `decode_array` at lengths from a trace id's to a digest's. The result is read back at once.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use base64_simd::AsOut;
use basewide::{BASE64, BASE64_URL_NO_PAD, HEX};

use super::Size::Many;
use super::Workload;
use crate::contenders::Contender;
use crate::contenders::Direction::Decode;

const ARRAYS: &str = "Arrays";

pub fn array<const N: usize>(
    name: &'static str,
    call: impl Fn(&[u8]) -> [u8; N] + 'static,
) -> Contender {
    Contender::slice(name, move |input, out| {
        out[..N].copy_from_slice(&call(input));
        N
    })
}

/// For a peer that has only a slice call, which may want room for a whole group more.
fn by_slice<const N: usize>(
    name: &'static str,
    call: impl Fn(&[u8], &mut [u8]) -> usize + 'static,
) -> Contender {
    array::<N>(name, move |input| {
        let mut bytes = [0; 66];
        assert!(call(input, &mut bytes[..N + 2]) == N);
        *bytes.first_chunk().unwrap()
    })
}

fn of_length<const N: usize>() -> [Workload; 2] {
    let hex = vec![
        array::<N>("basewide", |i| HEX.decode_array(i).unwrap()),
        array::<N>("const-hex", |i| const_hex::decode_to_array(i).unwrap()),
        array::<N>("faster-hex", |i| faster_hex::hex_decode_array(i).unwrap()),
        array::<N>("better-hex", |i| better_hex::decode(i).unwrap()),
        by_slice::<N>("fashex", |i, o| fashex::decode(i, &mut o[..i.len() / 2]).unwrap().len()),
        by_slice::<N>("basenc", |i, o| basenc::LowerHex.decode_bytes_into(i, o).unwrap().len()),
        by_slice::<N>("hex-simd", |i, o| hex_simd::decode(i, o.as_out()).unwrap().len()),
    ];
    let base64 = vec![
        array::<N>("basewide", |i| BASE64.decode_array(i).unwrap()),
        by_slice::<N>("base64", |i, o| STANDARD.decode_slice(i, o).unwrap()),
        by_slice::<N>("base64-simd", |i, o| {
            base64_simd::STANDARD.decode(i, o.as_out()).unwrap().len()
        }),
        by_slice::<N>("base64-turbo", |i, o| base64_turbo::STANDARD.decode_slice(i, o).unwrap()),
        by_slice::<N>("encodify", |i, o| encodify::base64::STANDARD.decode_slice(i, o).unwrap()),
        by_slice::<N>("basenc", |i, o| basenc::Base64Std.decode_bytes_into(i, o).unwrap().len()),
    ];
    let hex_floor = match N {
        ..=20 => 1.15,
        21..=32 => 1.05,
        _ => 0.95,
    };
    [
        Workload::new(ARRAYS, "hex decode_array", (HEX, Decode), Many(N), hex).at_least(hex_floor),
        Workload::new(ARRAYS, "Base64 decode_array", (BASE64, Decode), Many(N), base64)
            .at_least(1.15),
    ]
}

fn url_safe<const N: usize>() -> Workload {
    let all = vec![
        array::<N>("basewide", |i| BASE64_URL_NO_PAD.decode_array(i).unwrap()),
        by_slice::<N>("base64", |i, o| URL_SAFE_NO_PAD.decode_slice(i, o).unwrap()),
        by_slice::<N>("base64-simd", |i, o| {
            base64_simd::URL_SAFE_NO_PAD.decode(i, o.as_out()).unwrap().len()
        }),
        by_slice::<N>("base64-turbo", |i, o| {
            base64_turbo::URL_SAFE_NO_PAD.decode_slice(i, o).unwrap()
        }),
        by_slice::<N>("encodify", |i, o| {
            encodify::base64::URL_SAFE_NO_PAD.decode_slice(i, o).unwrap()
        }),
        by_slice::<N>("basenc", |i, o| basenc::Base64Url.decode_bytes_into(i, o).unwrap().len()),
    ];
    Workload::new(ARRAYS, "URL-safe decode_array", (BASE64_URL_NO_PAD, Decode), Many(N), all)
        .at_least(1.15)
}

pub fn all() -> Vec<Workload> {
    macro_rules! lengths {
        ($($len:literal)+) => { [$(of_length::<$len>()),+] };
    }
    let pairs = lengths!(8 12 16 17 20 24 32 33 48 64);
    let (hex, base64): (Vec<_>, Vec<_>) =
        pairs.into_iter().map(|[hex, base64]| (hex, base64)).unzip();
    let url_safe = [url_safe::<16>(), url_safe::<32>(), url_safe::<64>()];
    hex.into_iter().chain(base64).chain(url_safe).collect()
}
