//! A case for each shortcut around the kernels, which no test of results can tell from its absence.

use std::io::{Read, Write};

use basewide::io::{DecodeReader, EncodeWriter};
use basewide::presets::*;
use basewide::{Codec, LineEnding, Padding};
use serde::de::value::{BytesDeserializer, Error};

use crate::{Call, DECODE, ENCODE, LEN, noise, spaced};

/// These ignore the case's codec and backend, and take the best that the CPU has.
const CONSTANT: Call = |_, text, out| BASE64.decode_slice(text, out).unwrap().len();
const HEX_ID: Call = |_, text, out| HEX.decode_slice(text, out).unwrap().len();
const HEX_ID_ENCODED: Call = |_, bytes, out| HEX.encode_slice(bytes, out).unwrap().len();
const REFUSE: Call =
    |codec, text, out| codec.decode_slice(text, out).unwrap_err().offset() as usize;
const SECRET: Call = |codec, text, out| codec.secret().decode_slice(text, out).unwrap().len();
const VALIDATE: Call = |codec, text, _| codec.validate(text).unwrap();
const INVALID: Call = |codec, text, _| codec.validate(text).unwrap_err().offset() as usize;
const IN_PLACE: Call = |codec, text, out| {
    out[..text.len()].copy_from_slice(text);
    codec.decode_in_place(&mut out[..text.len()]).unwrap_err().offset() as usize
};
const BAD_URL: Call = |codec, url, _| usize::from(codec.decode_data_url(url).is_ok());
const ARRAY: Call = |codec, text, _| codec.decode_array::<32>(text).map_or(0, |key| key.len());
/// It uses the result, which the compiler can move whole or in slow pieces.
const HEX_ARRAY: Call = |_, text, out| {
    out[..16].copy_from_slice(&HEX.decode_array::<16>(text).unwrap());
    16
};
const LEADING: Call = |codec, text, out| codec.decode_leading_slice(text, out).unwrap().written();
const LEADING_NEW: Call = |codec, text, _| {
    let mut bytes = Vec::new();
    codec.decode_leading(text, &mut bytes).unwrap();
    bytes.len()
};
const URL: Call = |codec, url, _| codec.decode_data_url(url).unwrap().data().len();
const DISPLAY: Call = |codec, bytes, mut out| {
    let room = out.len();
    write!(out, "{}", codec.display(bytes)).unwrap();
    room - out.len()
};
const READER: Call = |codec, text, out| {
    let mut reader = DecodeReader::new(codec, text);
    out.chunks_mut(4096).map(|piece| reader.read(piece).unwrap()).sum()
};

fn field<T: AsRef<[u8]> + TryFrom<Vec<u8>>>(codec: &Codec, text: &[u8], _: &mut [u8]) -> usize {
    let field = basewide::serde::deserialize(codec, BytesDeserializer::<Error>::new(text));
    std::hint::black_box::<T>(field.unwrap()).as_ref().len()
}

fn decoder<const PIECE: usize>(codec: &Codec, text: &[u8], out: &mut [u8]) -> usize {
    let mut decoder = codec.decoder();
    let push = |at: usize, piece| at + decoder.push_slice(piece, &mut out[at..]).unwrap().written();
    text.chunks(PIECE).fold(0, push)
}

fn writer<const PIECE: usize>(codec: &Codec, bytes: &[u8], out: &mut [u8]) -> usize {
    let room = out.len();
    let mut writer = EncodeWriter::new(codec, out);
    bytes.chunks(PIECE).for_each(|piece| writer.write_all(piece).unwrap());
    room - writer.finish().unwrap().len()
}

/// Each has its name, its call, its codec, its input and what the call returns.
pub fn all() -> Vec<(&'static str, Call, Codec, Vec<u8>, usize)> {
    let text = |codec: Codec, len| codec.encode(noise(len)).into_bytes();
    let ended = |codec, len, end: &[u8]| [&text(codec, len), end].concat();
    let broken = |codec, len, at: usize| {
        let mut text = text(codec, len);
        text[at] = b'*';
        text
    };
    let lines = |width, len| text(BASE64.with_wrap(width, LineEnding::Lf), len);
    let indented = BASE64.with_separator(64, "\n          ");
    let ragged_first = [spaced(&text(BASE64, 300), 20), lines(64, LEN - 300)].concat();
    let ragged_within = [lines(64, 6000), spaced(&text(BASE64, 150), 20)].concat().repeat(9);
    let joined: Vec<u8> = (0..30).flat_map(|_| ended(BASE64_MIME, 500, b"\r\n")).collect();
    let url = |escapes| {
        format!("data:;base64,{}", BASE64.encode(noise(8 * LEN)).replacen('+', "%2B", escapes))
            .into_bytes()
    };
    let spaced_url = [b"data:;base64,", &lines(76, 8 * LEN)[..], b"*"].concat();
    let mail_part = [ended(BASE64_MIME, 300, b"\r\n--\r\n"), text(BASE64_MIME, 3000)].concat();
    let too_little = BASE64.with_padding(Padding::Partial);
    vec![
        ("a short text", DECODE, BASE64, text(BASE64, 32), 32),
        ("a short text, by a const codec", CONSTANT, BASE64, text(BASE64, 32), 32),
        ("a lone group", DECODE, BASE64, text(BASE64, 3), 3),
        ("a lone group, encoded", ENCODE, BASE64, noise(3), 4),
        ("either RFC alphabet", DECODE, BASE64_ANY, text(BASE64_URL, LEN), LEN),
        ("a short text and a line break", DECODE, BASE64_PEM, ended(BASE64, 32, b"\r\n"), 32),
        ("a short text and a prefix", DECODE, HEX_FORGIVING, text(HEX_0X, 32), 32),
        ("a secret short text", SECRET, BASE64, text(BASE64, 32), 32),
        ("a secret hex short text", SECRET, HEX, text(HEX, 32), 32),
        ("validate a short text", VALIDATE, BASE64, text(BASE64, 32), 32),
        ("a leading short text", LEADING, BASE64, ended(BASE64, 32, b"\"}"), 32),
        ("a leading mail part", LEADING_NEW, BASE64_FORGIVING, mail_part, 300),
        ("nothing", DECODE, BASE64_PEM, b"\n".into(), 0),
        ("a UUID", DECODE, HEX_FORGIVING, b"00112233-4455-6677-8899-aabbccddeeff".into(), 16),
        ("an array", ARRAY, HEX, text(HEX, 32), 32),
        ("an array of Base64", ARRAY, BASE64, text(BASE64, 32), 32),
        ("an array that is used", HEX_ARRAY, HEX, text(HEX, 16), 16),
        ("a hex id", HEX_ID, HEX, text(HEX, 8), 8),
        ("a hex id, encoded", HEX_ID_ENCODED, HEX, noise(8), 16),
        ("a gap within a group", DECODE, BASE64_PEM, format!("Q{:20000}Q==", "").into(), 1),
        ("a gap after padding", DECODE, BASE64_PEM, format!("QQ=={:20000}", "").into(), 1),
        ("a gap before a prefix", DECODE, HEX_FORGIVING, format!("{:20000}0xab", "").into(), 1),
        ("an array in a field", field::<[u8; 32]>, HEX, text(HEX, 32), 32),
        ("a Vec in a field", field::<Vec<u8>>, HEX, text(HEX, 32), 32),
        ("display a short text", DISPLAY, HEX, noise(32), 64),
        ("refuse a short text", REFUSE, BASE64, broken(BASE64, 33, 40), 40),
        ("refuse a longer text", REFUSE, BASE64, broken(BASE64, 300, 250), 250),
        ("refuse an array", ARRAY, HEX, broken(HEX, 32, 40), 0),
        ("refuse missing padding", REFUSE, BASE64, text(BASE64_NO_PAD, 32), 43),
        ("refuse a final line break", REFUSE, BASE64, ended(BASE64, 32, b"\n"), 44),
        ("refuse Base32 after its padding", REFUSE, BASE32, ended(BASE32, 31, b"A"), 56),
        ("refuse a short text, with skipping", REFUSE, BASE64_PEM, broken(BASE64, 33, 40), 40),
        ("refuse an array of another length", ARRAY, HEX, text(HEX, 31), 0),
        ("refuse by validate", INVALID, BASE64, broken(BASE64, 33, 40), 40),
        ("refuse in place", IN_PLACE, BASE64, broken(BASE64, 33, 40), 40),
        ("refuse a URL with white space", BAD_URL, BASE64_FORGIVING, spaced_url, 0),
        ("too little padding", DECODE, too_little, ended(BASE64_NO_PAD, 31, b"="), 31),
        ("validate a few lines", VALIDATE, BASE64_PEM, lines(64, 400), 400),
        ("refuse PEM early", REFUSE, BASE64_PEM, broken(BASE64_PEM, 550, 10), 10),
        ("refuse long PEM early", REFUSE, BASE64_PEM, broken(BASE64_PEM, LEN, 300), 300),
        ("two lines", DECODE, BASE64_PEM, lines(64, 90), 90),
        ("two lines, by a decoder", decoder::<256>, BASE64_PEM, lines(64, 100), 100),
        ("a few lines", DECODE, BASE64_PEM, lines(64, 400), 400),
        ("a few wide lines", DECODE, BASE64_PEM, lines(996, 1500), 1500),
        ("indented lines", DECODE, BASE64_PEM, ended(indented, 1400, b"\n      "), 1400),
        ("lines after ragged text", DECODE, BASE64_PEM, ragged_first, LEN),
        ("lines around ragged text", DECODE, BASE64_PEM, ragged_within, 9 * 6150),
        ("joined texts in lines", DECODE, BASE64_MIME, joined, 15_000),
        ("stray padding", DECODE, BASE64_MIME, b"A=AAA".repeat(1000), 3000),
        ("nothing but padding", DECODE, BASE64_MIME, vec![b'='; 5000], 0),
        ("a decoder, in one piece", decoder::<512>, BASE64, text(BASE64, 200), 200),
        ("a decoder, in one padded piece", decoder::<512>, BASE64, text(BASE64, 32), 32),
        ("a decoder, by the line", decoder::<78>, BASE64_MIME, text(BASE64_MIME, LEN), LEN),
        ("a decoder, by 64 B", decoder::<64>, BASE64, text(BASE64, LEN), LEN),
        ("a decoder, by 333 B", decoder::<333>, BASE64, text(BASE64, LEN), LEN),
        ("a decoder, by the byte", decoder::<1>, BASE64_PEM, lines(64, 300), 300),
        ("a writer, by 4 B", writer::<4>, BASE64, noise(1200), 1600),
        ("a writer, by 100 B", writer::<100>, BASE64, noise(1200), 1600),
        ("a URL with an escape", URL, BASE64_FORGIVING, url(1), 8 * LEN),
        ("a URL with many escapes", URL, BASE64_FORGIVING, url(usize::MAX), 8 * LEN),
        ("a reader", READER, BASE64, text(BASE64, 3000), 3000),
    ]
}
