//! Valid text must not need the machine. No public call can show that, except by being slow.

use std::vec;
use std::vec::Vec;

use super::groups::{FEW_BYTES, Groups};
use super::{Stream, plain};
use crate::buffer::Bytes;
use crate::codec::Codec;
use crate::format::Format;
use crate::modes::{LineEnding, Padding};
use crate::presets::*;

fn bytes(len: usize) -> Vec<u8> {
    (0..len).map(|at| (at * 151 + len) as u8).collect()
}

fn text(codec: &Codec, len: usize) -> Vec<u8> {
    let mut text = vec![0; codec.encoded_len(len).unwrap()];
    codec.encode_slice(bytes(len), &mut text).unwrap();
    text
}

const PLAIN: [Codec; 7] =
    [BASE64, BASE64_NO_PAD, BASE64_FORGIVING, BASE32, BASE32_NO_PAD, HEX, HEX_0X];

#[test]
fn plain_text_goes_to_the_kernel_whole() {
    fn check<const SECRET: bool>(codec: &Codec, text: &[u8], len: usize) {
        let (format, mut out) = (codec.format(), vec![0; len]);
        let (decoded, result) =
            Bytes::refill(&mut out, |out| plain::decode::<SECRET>(format, text, out));
        assert_eq!((result, &*decoded), (Ok(()), &bytes(len)[..]), "{codec:?}");
    }
    for len in (1..12).chain([300]) {
        for codec in PLAIN {
            check::<false>(&codec, &text(&codec, len), len);
            check::<true>(&codec, &text(&codec, len), len);
        }
        let line = [text(&BASE64_NO_PAD, len), b"\r\n".into()].concat();
        check::<false>(&BASE64_FORGIVING, &line, len);
    }
    check::<false>(&BASE64_PEM, &text(&BASE64, 100), 100);
    check::<false>(&BASE64_PEM, &text(&BASE64, 3000), 3000);
}

#[test]
fn plain_text_is_found_within_other_text() {
    for (codec, len) in PLAIN.into_iter().flat_map(|codec| (1..12).map(move |len| (codec, len))) {
        let text = text(&codec, len);
        let input = [&text[..], b"\"AAAA"].concat();
        let lead =
            Bytes::refill(&mut [0; 20], |out| plain::decode_leading(codec.format(), &input, out)).1;
        assert_eq!(lead, Ok(text.len()), "{codec:?}");
    }
}

/// Lines of `widths`, over and over.
fn broken(symbols: &[u8], widths: &[usize]) -> Vec<u8> {
    let (mut lines, mut rest) = (Vec::new(), symbols);
    while !rest.is_empty() {
        let (line, after) = rest.split_at(widths[lines.len() % widths.len()].min(rest.len()));
        lines.push(line);
        rest = after;
    }
    lines.join(&b"\r\n"[..])
}

#[test]
fn any_layout_is_left_to_the_kernels() {
    let layouts: [&[usize]; 8] =
        [&[1], &[17], &[64], &[70], &[996], &[0, 76], &[5, 90, 33], &[3000, 7]];
    for (widths, len) in [30, 1400, 30_000].into_iter().flat_map(|len| layouts.map(|it| (it, len)))
    {
        let (text, mut out) = (broken(&text(&BASE64, len), widths), vec![0; len]);
        let (decoded, read) = by_kernels(BASE64_PEM.format(), &text, &mut out);
        assert!(text.len() - read <= 10, "{widths:?}, {len}");
        let symbols = text[..read].iter().filter(|byte| !byte.is_ascii_whitespace()).count();
        assert_eq!(decoded, &bytes(len)[..symbols / 4 * 3], "{widths:?}, {len}");
        assert!(len - decoded.len() <= 6, "{widths:?}, {len}");
    }
}

/// What the kernels decode before the machine is needed, and how much they read.
fn by_kernels<'o>(format: &Format, text: &[u8], out: &'o mut [u8]) -> (&'o [u8], usize) {
    let (mut read, mut written) = (0, 0);
    loop {
        let decode = |out: &mut Bytes| Groups::<false>(format).decode(&text[read..], out);
        match Bytes::refill(&mut out[written..], decode) {
            (_, 0) => return (&out[..written], read),
            (bytes, more) => (read, written) = (read + more, written + bytes.len()),
        }
    }
}

#[test]
fn gaps_are_found_whole_at_both_ends() {
    let (format, mut out) = (BASE64_PEM.format(), [0; 300]);
    let endings = [&b""[..], b"\n", b"\r\n", b"\n\t\t"];
    for gap in (0..=40).flat_map(|indent| endings.map(|end| [end, &vec![b' '; indent]].concat())) {
        for len in [0, 9, 300] {
            let text = [&gap[..], &text(&BASE64, len), &gap].concat();
            let (decoded, read) = by_kernels(format, &text, &mut out);
            assert!(text.len() - read <= FEW_BYTES && decoded == bytes(len), "{gap:?}, {len}");
        }
    }
}

#[test]
fn lines_are_taken_up_at_any_cut() {
    let (format, text) = (BASE64_PEM.format(), broken(&text(&BASE64, 3000), &[70]));
    for cut in 1000..1100 {
        let mut out = [0; 3000];
        let read = by_kernels(format, &text[..cut], &mut out).1;
        assert!(cut - read <= FEW_BYTES, "{cut}");
        assert_eq!(by_kernels(format, &text[read..], &mut out).1, text.len() - read, "{cut}");
    }
}

#[test]
fn joined_texts_are_left_to_the_kernels() {
    let loose = BASE64.with_padding(Padding::Loose);
    let joined = [50, 50, 1, 50, 700, 3].map(|len| text(&BASE64, len)).concat();
    for codec in [loose, loose.with_wrap(76, LineEnding::Lf), BASE64.with_padding(Padding::Joined)]
    {
        let mut out = [0; 1000];
        let (decoded, read) = by_kernels(codec.format(), &joined, &mut out);
        assert_eq!((read, decoded.len()), (joined.len(), 854));
    }
}

#[test]
fn a_wiped_stream_holds_nothing() {
    let (format, mut stream) = (BASE64_NO_PAD.format(), Stream::<true>::START);
    Bytes::refill(&mut [], |out| stream.push(format, b"aGkh", out));
    stream.wipe();
    Bytes::refill(&mut [], |out| stream.push(format, b"aGk", out));
    stream.wipe();
    let mut out = [0; 9];
    let (left, is_done) = Bytes::refill(&mut out, |out| stream.finish(format, out));
    assert_eq!((left.len(), is_done), (0, Ok(true)));
}
