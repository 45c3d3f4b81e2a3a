//! Text that comes in pieces, and the calls that work in rounds. Each row is against what a user
//! could write over our simpler calls.

use std::hint::black_box;
use std::io::Write;
use std::mem::MaybeUninit;

use basewide::presets::*;
use basewide::{Codec, Padding};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::Size::{Exactly, Many};
use super::calls::in_place;
use super::{KIB, MIB, Workload};
use crate::contenders::Contender;
use crate::contenders::Direction::{Decode, Encode};

const PIECES: &str = "Pieces and rounds";

/// The lengths of the pieces, which are used over and over.
type Cuts = (&'static str, fn() -> Vec<usize>);

const PACKETS: Cuts = ("1,448 B after 217", || [vec![217], vec![1448; 199]].concat());
const RANDOM: Cuts = ("20 to 220 B", || {
    let mut random = SmallRng::seed_from_u64(4648);
    (0..2000).map(|_| random.random_range(20..=220)).collect()
});

#[inline(always)]
fn for_each_piece(mut input: &[u8], lens: &[usize], mut take: impl FnMut(&[u8])) {
    for &len in lens.iter().cycle() {
        let piece;
        (piece, input) = input.split_at(len.min(input.len()));
        take(piece);
        if input.is_empty() {
            break;
        }
    }
}

/// Carries the odd input of a piece, completes that group from the next piece, and gives `code`
/// that group and the whole groups after it.
fn the_loop<const GROUP: usize>(
    lens: Vec<usize>,
    code: impl Fn(&[u8], &mut [u8]) -> usize + 'static,
) -> Contender {
    Contender::slice("the loop", move |input, out| {
        let (mut carry, mut carried, mut len) = ([0; GROUP], 0, 0);
        for_each_piece(input, &lens, |mut piece| {
            if carried > 0 {
                let head;
                (head, piece) = piece.split_at(piece.len().min(GROUP - carried));
                carry[carried..][..head.len()].copy_from_slice(head);
                carried += head.len();
                if carried < GROUP {
                    return;
                }
                len += code(&carry, &mut out[len..]);
            }
            let (groups, tail) = piece.split_at(piece.len() / GROUP * GROUP);
            len += code(groups, &mut out[len..]);
            carry[..tail.len()].copy_from_slice(tail);
            carried = tail.len();
        });
        len + code(&carry[..carried], &mut out[len..])
    })
}

fn decoder(codec: Codec, lens: Vec<usize>) -> Contender {
    Contender::slice("basewide", move |input, out| {
        let (mut decoder, mut len) = (codec.decoder(), 0);
        for_each_piece(input, &lens, |piece| {
            len += decoder.push_slice(piece, &mut out[len..]).unwrap().written();
        });
        len + decoder.finish_slice(&mut out[len..]).unwrap().written()
    })
}

fn encoder(codec: Codec, lens: Vec<usize>) -> Contender {
    Contender::slice("basewide", move |input, out| {
        let (mut encoder, mut len) = (codec.encoder(), 0);
        for_each_piece(input, &lens, |piece| {
            len += encoder.push_slice(piece, &mut out[len..]).written();
        });
        len + encoder.finish_slice(&mut out[len..]).written()
    })
}

fn pushed((cuts, lens): Cuts) -> Vec<Workload> {
    let row = |name: &str, task, ours, other| {
        let name = format!("push_slice, {name}, pieces of {cuts}");
        Workload::new(PIECES, &name, task, Exactly(64 * KIB), vec![ours, other])
    };
    let base64 = the_loop::<4>(lens(), |i, o| BASE64.decode_slice(i, o).unwrap().len());
    let base32 = the_loop::<8>(lens(), |i, o| BASE32.decode_slice(i, o).unwrap().len());
    let hex = the_loop::<2>(lens(), |i, o| HEX.decode_slice(i, o).unwrap().len());
    let encoding = the_loop::<3>(lens(), |i, o| BASE64.encode_slice(i, o).unwrap().len());
    vec![
        row("Base64 decode", (BASE64, Decode), decoder(BASE64, lens()), base64).at_least(0.9),
        row("Base32 decode", (BASE32, Decode), decoder(BASE32, lens()), base32).at_least(0.85),
        row("hex decode", (HEX, Decode), decoder(HEX, lens()), hex).at_least(0.7),
        row("Base64 encode", (BASE64, Encode), encoder(BASE64, lens()), encoding).at_least(0.9),
    ]
}

fn into_new_buffers() -> Vec<Workload> {
    let decode = |name, new: fn(usize) -> Vec<u8>| {
        Contender::allocating(name, move |text| {
            let (mut decoder, mut bytes) = (BASE64.decoder(), new(text.len() / 4 * 3));
            decoder.push(text, &mut bytes).and_then(|()| decoder.finish(&mut bytes)).unwrap();
            bytes
        })
    };
    let encode = |name, new: fn(usize) -> String| {
        Contender::allocating(name, move |bytes| {
            let (mut encoder, mut text) = (BASE64.encoder(), new(bytes.len().div_ceil(3) * 4));
            encoder.push(bytes, &mut text);
            encoder.finish(&mut text);
            text
        })
    };
    let decoding =
        vec![decode("basewide", |_| Vec::new()), decode("a sized Vec", Vec::with_capacity)];
    let encoding = vec![
        encode("basewide", |_| String::new()),
        encode("a sized String", String::with_capacity),
    ];
    [("Decoder::push", Decode, decoding), ("Encoder::push", Encode, encoding)]
        .map(|(name, direction, all)| {
            let name = format!("{name} into a new buffer");
            Workload::new(PIECES, &name, (BASE64, direction), Many(100), all).at_least(0.7)
        })
        .into()
}

/// Decodes 2,048 symbols on the stack, and then each round into the gap that the earlier ones left.
fn in_place_by_gaps(buffer: &mut [u8]) -> usize {
    let (mut read, mut first) = (2048, [MaybeUninit::uninit(); 1536]);
    let bytes = BASE64.decode_uninit(&buffer[..read], &mut first).unwrap();
    let mut written = bytes.len();
    buffer[..written].copy_from_slice(bytes);
    while read < buffer.len() {
        let (front, rest) = buffer.split_at_mut(read);
        let len = rest.len().min((read - written) / 3 * 4);
        written += BASE64.decode_slice(&rest[..len], &mut front[written..]).unwrap().len();
        read += len;
    }
    written
}

fn in_rounds() -> Vec<Workload> {
    let mut rows = Vec::new();
    for len in [4000, 16 * KIB, 64 * KIB, MIB] {
        let ours = in_place("basewide", |text| BASE64.decode_in_place(text).unwrap().len());
        let all = vec![ours, in_place("the loop", in_place_by_gaps)];
        let row = Workload::new(PIECES, "decode_in_place", (BASE64, Decode), Exactly(len), all);
        rows.push(row.at_least(0.9));
    }
    for size in [4, 16, 64].map(|len| Exactly(len * KIB)) {
        let all = vec![
            Contender::slice("basewide", |i, _| usize::from(BASE64_MIME.validate(i).is_err())),
            Contender::slice("our decode_slice", |i, o| {
                usize::from(black_box(BASE64_MIME.decode_slice(i, o)).is_err())
            }),
        ];
        let row = Workload::new(PIECES, "validate, MIME", (BASE64_MIME, Decode), size, all);
        let text = |bytes, _: &mut SmallRng| (BASE64_MIME.encode(bytes).into(), Vec::new());
        rows.push(row.with_case(text).at_least(0.7));

        let all = vec![
            Contender::appending("basewide", |i, o| write!(o, "{}", BASE64.display(i)).unwrap()),
            Contender::appending("chunks from encode_uninit", |i, o| {
                let mut chunk = [MaybeUninit::uninit(); 4096];
                for bytes in i.chunks(3072) {
                    write!(o, "{}", BASE64.encode_uninit(bytes, &mut chunk).unwrap()).unwrap();
                }
            }),
        ];
        rows.push(Workload::new(PIECES, "display", (BASE64, Encode), size, all).at_least(0.9));
    }
    for len in [300, 1000, 2000, 60_000] {
        let all = vec![
            Contender::allocating("basewide", |input| {
                let mut bytes = Vec::new();
                BASE64_FORGIVING.decode_leading(input, &mut bytes).unwrap();
                bytes
            }),
            Contender::allocating("memchr, then ours", |input| {
                BASE64_FORGIVING.decode(&input[..memchr::memchr(b'-', input).unwrap()]).unwrap()
            }),
        ];
        let name = "decode_leading, a mail part, into a new Vec";
        let row = Workload::new(PIECES, name, (BASE64, Decode), Exactly(len), all).at_least(0.4);
        rows.push(row.reading(|bytes, _| {
            let next_part = BASE64_MIME.encode([0; 4000]);
            format!("{}\r\n--boundary\r\n\r\n{next_part}", BASE64_MIME.encode(bytes)).into()
        }));
    }
    rows
}

fn joined_frames() -> Workload {
    let padded = |name, padding| Contender::at_run_time(name, BASE64.with_padding(padding), Decode);
    let all = vec![padded("basewide", Padding::Joined), padded("our Loose", Padding::Loose)];
    Workload::new(PIECES, "Joined, frames of 50 B", (BASE64, Decode), Exactly(16 * KIB), all)
        .reading(|bytes, _| bytes.chunks(50).map(basewide::encode).collect::<String>().into())
        .at_least(0.8)
}

pub fn all() -> Vec<Workload> {
    let whole = Contender::at_run_time("our one-shot call", BASE64_MIME, Decode);
    let name = "push_slice, MIME decode, pieces of 1,448 B after 217";
    let all = vec![decoder(BASE64_MIME, PACKETS.1()), whole];
    let mime = Workload::new(PIECES, name, (BASE64_MIME, Decode), Exactly(64 * KIB), all);
    let floor = if basewide::Backend::detect().name() == "avx512" { 0.5 } else { 0.65 };
    let single = vec![mime.at_least(floor), joined_frames()];
    [pushed(PACKETS), pushed(RANDOM), single, into_new_buffers(), in_rounds()]
        .into_iter()
        .flatten()
        .collect()
}
