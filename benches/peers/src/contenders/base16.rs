//! Hex, written in lower case and read in either.

use basewide::HEX;
use data_encoding::HEXLOWER_PERMISSIVE;
use fashex::Hex;
use hex_simd::{AsOut, AsciiCase};
use hex_turbo::LOWER_CASE;

use super::{Contender, Direction, data_encoding, ours, slice_calls};

pub fn slices(direction: Direction) -> Vec<Contender> {
    let mut all = match direction {
        Direction::Encode => vec![
            Contender::slice("const-hex", |i, o| {
                const_hex::encode_to_str(i, &mut o[..2 * i.len()]).unwrap().len()
            }),
            Contender::slice("faster-hex", |i, o| faster_hex::hex_encode(i, o).unwrap().len()),
            Contender::slice("hex-simd", |i, o| {
                hex_simd::encode(i, o.as_out(), AsciiCase::Lower).len()
            }),
            Contender::slice("hex-turbo", |i, o| LOWER_CASE.encode_into(i, o).unwrap()),
            // On wasm, version 0.1.1 writes wrong digits for bytes from 0x80 up.
            #[cfg(not(target_family = "wasm"))]
            Contender::slice("fashex", |i, o| {
                fashex::encode::<false>(i, &mut o[..2 * i.len()]).unwrap().len()
            }),
            Contender::slice("better-hex", |i, o| {
                better_hex::encode_to_slice(i, &mut o[..2 * i.len()]).unwrap().len()
            }),
        ],
        Direction::Decode => vec![
            Contender::slice("const-hex", |i, o| {
                const_hex::decode_to_slice(i, &mut o[..i.len() / 2]).unwrap();
                i.len() / 2
            }),
            Contender::slice("faster-hex", |i, o| faster_hex::hex_decode(i, o).unwrap().len()),
            Contender::slice("hex-simd", |i, o| hex_simd::decode(i, o.as_out()).unwrap().len()),
            Contender::slice("hex-turbo", |i, o| LOWER_CASE.decode_into(i, o).unwrap()),
            Contender::slice("fashex", |i, o| {
                fashex::decode(i, &mut o[..i.len() / 2]).unwrap().len()
            }),
            Contender::slice("better-hex", |i, o| {
                better_hex::decode_to_slice(i, &mut o[..i.len() / 2]).unwrap().len()
            }),
        ],
    };
    all.extend([
        ours!(HEX, direction),
        slice_calls!("basenc", basenc::LowerHex, direction),
        data_encoding(HEXLOWER_PERMISSIVE, direction),
    ]);
    all
}

pub fn allocating(direction: Direction) -> Vec<Contender> {
    match direction {
        Direction::Encode => vec![
            Contender::allocating("basewide", |i| HEX.encode(i)),
            Contender::allocating("const-hex", |i| const_hex::encode(i)),
            Contender::allocating("faster-hex", faster_hex::hex_string),
            Contender::allocating("hex-simd", |i| hex_simd::encode_to_string(i, AsciiCase::Lower)),
            Contender::allocating("hex-turbo", |i| LOWER_CASE.encode(i)),
            Contender::allocating("fashex", |i| i.hex::<String, false>().unwrap()),
            Contender::allocating("better-hex", |i| better_hex::encode_string(i)),
            Contender::allocating("basenc", |i| basenc::LowerHex.encode(i)),
        ],
        Direction::Decode => vec![
            Contender::allocating("basewide", |i| HEX.decode(i).unwrap()),
            Contender::allocating("const-hex", |i| const_hex::decode(i).unwrap()),
            Contender::allocating("faster-hex", |i| faster_hex::hex_decode_vec(i).unwrap()),
            Contender::allocating("hex-simd", |i| hex_simd::decode_to_vec(i).unwrap()),
            Contender::allocating("hex-turbo", |i| LOWER_CASE.decode(i).unwrap()),
            Contender::allocating("fashex", |i| i.unhex::<Vec<u8>>().unwrap()),
            Contender::allocating("better-hex", |i| better_hex::decode::<Vec<u8>>(i).unwrap()),
            Contender::allocating("basenc", |i| basenc::LowerHex.decode_bytes(i).unwrap()),
        ],
    }
}
