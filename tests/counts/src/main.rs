//! Makes one call for each kernel entry, each layout of text and each shortcut, for an instruction
//! counter.
//!
//! `counts BACKEND [WORD]` prints the name and the size of each case whose name holds the word, and
//! runs it inside `counted`.

mod columns;
mod shortcuts;

use std::hint::black_box;

use basewide::presets::*;
use basewide::{Backend, Codec, LineEnding};

/// Long enough that the loops outweigh what is around them. It is whole groups in every radix.
const LEN: usize = 15 * 1024;
/// The size of a certificate, at which they do not.
const SHORT: usize = 1050;

const SHUFFLED: &str = "qLw7Zc+0RkA3tYmE9xbVfJ/oU5nHsD1gWe8PiTz2KrCy6MaQjB4vNhXuFlSdGpIO";

/// Returns the length of the result.
type Call = fn(&Codec, &[u8], &mut [u8]) -> usize;

const ENCODE: Call = |codec, bytes, out| codec.encode_slice(bytes, out).unwrap().len();
const DECODE: Call = |codec, text, out| codec.decode_slice(text, out).unwrap().len();

/// The counter starts here, and reports on the way out.
#[unsafe(no_mangle)]
#[inline(never)]
fn counted(call: Call, codec: &Codec, input: &[u8], out: &mut [u8]) -> usize {
    black_box(black_box(call)(codec, input, out))
}

fn noise(len: usize) -> Vec<u8> {
    let next = |state: &u32| Some(state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453));
    std::iter::successors(Some(4648), next).map(|state| (state >> 24) as u8).take(len).collect()
}

/// `text` with a space after about one byte in `one_in`, but never within a pair, which hex
/// refuses.
fn spaced(text: &[u8], one_in: usize) -> Vec<u8> {
    let (mut spaced, draws) = (Vec::new(), noise(2 * text.len()));
    for (pair, draw) in text.chunks(2).zip(draws.chunks(2)) {
        spaced.extend(pair);
        if usize::from(u16::from_le_bytes([draw[0], draw[1]])) % (one_in / 2) == 0 {
            spaced.push(b' ');
        }
    }
    spaced
}

fn main() {
    let mut args = std::env::args().skip(1);
    let (backend, word) = (args.next().expect("a backend"), args.next().unwrap_or_default());
    let backend = Backend::available().find(|it| it.name() == backend).expect("no such backend");
    let mut out = vec![0; 4 * LEN];
    let mut run =
        |name: &str, call: Call, codec: &Codec, input: &[u8], [len, result]: [usize; 2]| {
            if name.contains(&word) {
                let codec = codec.with_backend(backend);
                // A first call detects the CPU, and sets the allocator up.
                call(&codec, input, &mut out);
                assert_eq!(counted(call, &codec, input, &mut out), result, "{name}");
                println!("{name}\t{len}");
            }
        };

    let alphabets = [
        ("Base64", BASE64),
        ("Base32", BASE32),
        ("hex", HEX),
        ("custom Base64", Codec::new(SHUFFLED)),
        ("custom Base32", Codec::new(&SHUFFLED[..32])),
    ];
    for (alphabet, codec) in alphabets {
        let mut run = |name: &str, call, codec: &Codec, input: &[u8], sizes| {
            run(&format!("{alphabet}, {name}"), call, codec, input, sizes);
        };
        let (wrapped, skipping) = (codec.with_wrap(70, LineEnding::Lf), codec.with_skipped(b" "));
        for (size, len) in [("", LEN), (", short", SHORT)] {
            for (layout, codec) in [("", codec), (" lines", wrapped)] {
                let (bytes, text) = (noise(len), codec.encode(noise(len)).into_bytes());
                run(&format!("encode{layout}{size}"), ENCODE, &codec, &bytes, [len, text.len()]);
                run(&format!("decode{layout}{size}"), DECODE, &codec, &text, [len, len]);
            }
        }
        let text = codec.encode(noise(LEN)).into_bytes();
        let validate: Call = |codec, text, _| codec.validate(text).unwrap();
        run("validate", validate, &codec, &text, [LEN; 2]);
        let leading: Call =
            |codec, text, out| codec.decode_leading_slice(text, out).unwrap().written();
        run("decode leading", leading, &codec, &[&text[..], b"\""].concat(), [LEN; 2]);
        run("decode ragged", DECODE, &skipping, &spaced(&text, 20), [LEN; 2]);
        run("decode sparse", DECODE, &skipping, &spaced(&text, 2000), [LEN; 2]);
    }

    let (bytes, text) = (noise(LEN), BASE64.encode(noise(LEN)).into_bytes());
    let secret: Call = |codec, bytes, out| codec.secret().encode_slice(bytes, out).unwrap().len();
    run("secret, encode", secret, &BASE64, &bytes, [LEN, text.len()]);
    let secret: Call = |codec, text, out| codec.secret().decode_slice(text, out).unwrap().len();
    run("secret, decode", secret, &BASE64, &text, [LEN; 2]);
    for (name, codec) in [("PEM", BASE64_PEM), ("MIME", BASE64_MIME)] {
        let text = codec.encode(&bytes).into_bytes();
        run(&format!("{name}, encode"), ENCODE, &codec, &bytes, [LEN, text.len()]);
        run(&format!("{name}, decode"), DECODE, &codec, &text, [LEN; 2]);
        run(&format!("{name}, decode a secret"), secret, &codec, &text, [LEN; 2]);
        let in_packets: Call = |codec, text, out| {
            let mut decoder = codec.decoder();
            let push = |at: usize, packet| {
                at + decoder.push_slice(packet, &mut out[at..]).unwrap().written()
            };
            text.chunks(1448).fold(0, push)
        };
        run(&format!("{name}, decode packets"), in_packets, &codec, &text, [LEN; 2]);
    }
    let joined: String = bytes.chunks(50).map(basewide::encode).collect();
    run("MIME, decode joined texts", DECODE, &BASE64_MIME, joined.as_bytes(), [LEN; 2]);
    for (name, call, codec, input, result) in shortcuts::all().into_iter().chain(columns::all()) {
        run(name, call, &codec, &input, [input.len(), result]);
    }
}
