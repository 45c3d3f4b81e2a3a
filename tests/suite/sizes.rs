//! Every length and width, and the largest of each.

use basewide::*;

use crate::config::{noise, thinned};
use crate::support::calls;
use crate::support::spec::{Spec, presets};
use crate::{check_decode, check_encode, on_each_backend, valid};

#[test]
fn every_preset_at_every_length() {
    for (name, preset, spec) in presets() {
        assert_eq!(preset, spec.codec(), "{name}");
        for len in thinned(0..520) {
            let bytes = noise(len, len);
            let text = spec.encode(&bytes);
            for codec in on_each_backend(&preset) {
                calls::check_encode(&codec, &bytes, &text, &calls::ENCODE_CHECKS);
                calls::check_decode(&codec, &text, &valid(&bytes), &calls::DECODE_CHECKS);
            }
        }
    }
}

#[test]
fn every_byte_in_every_place_of_a_text() {
    for (_, preset, spec) in presets() {
        let good = spec.encode(&noise(0, 49));
        for (at, byte) in
            thinned((0..good.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte))))
        {
            let mut text = good.clone();
            text[at] = byte;
            let expected = spec.decode(&text);
            for codec in on_each_backend(&preset) {
                let decoded = codec.decode(&text).map_err(|error| calls::fault_of(&error));
                assert_eq!(
                    decoded.as_ref(),
                    expected.fault.as_ref().map_or(Ok(&expected.bytes), Err)
                );
            }
        }
    }
}

#[test]
fn every_width() {
    for (_, _, spec) in
        presets().into_iter().filter(|(name, ..)| ["BASE64", "BASE32", "HEX"].contains(name))
    {
        for width in thinned((1..=140).chain([1024, 1028, usize::MAX / 2 + 1, usize::MAX])) {
            let ending = [LineEnding::Lf, LineEnding::CrLf][width / 8 % 2];
            let spec = Spec { wrap: Some((width, ending)), ..spec.clone() };
            for len in [width % 100, 3 * (width % 2000), 6000 + width % 7] {
                let bytes = noise(len, len);
                let text = spec.encode(&bytes);
                check_encode(&spec.codec(), &bytes, &text, &[777, 5000]);
                check_decode(&spec.codec(), &text, &valid(&bytes), &[777, 5000]);
            }
        }
    }
}

#[test]
fn the_widest_lines_overflow_nothing() {
    let text = ["AAAAA", &"\n".repeat(49), &"A".repeat(2997), "=="].concat();
    let codec = BASE64.with_wrap(usize::MAX, LineEnding::Lf);
    check_decode(&codec, text.as_bytes(), &valid(&[0; 2251]), &[5000]);
}

/// A stream carries part of a group over each cut.
#[test]
fn anything_may_happen_at_a_cut_in_lines() {
    let names = ["BASE64_PEM", "BASE64_MIME", "BASE32", "HEX_0X"];
    for (_, _, spec) in presets().into_iter().filter(|(name, ..)| names.contains(name)) {
        let spec = Spec { wrap: spec.wrap.or(Some((70, LineEnding::CrLf))), ..spec };
        let good = spec.encode(&noise(0, 800));
        let cuts =
            (300..380).flat_map(|piece| (2 * piece - 8..2 * piece + 8).map(move |at| (piece, at)));
        for (piece, at) in thinned(cuts) {
            let (mut text, mut spec) = (good.clone(), spec.clone());
            match (piece + at / 2) % 5 {
                0 => text[at] = b'*',
                1 => text[at..at + 2].fill(b'='),
                2 => text.insert(at, b'\n'),
                3 => text.truncate(at),
                _ => spec.limit = Some(spec.decode(&text[..at]).bytes.len()),
            }
            check_decode(&spec.codec(), &text, &spec.decode(&text), &[piece]);
        }
    }
}

#[test]
fn every_alignment() {
    let bytes = noise(0, 2100);
    for preset in [BASE64, BASE32, HEX] {
        let text = preset.encode(&bytes);
        for (codec, offset) in thinned(
            on_each_backend(&preset).flat_map(|codec| (0..64).map(move |offset| (codec, offset))),
        ) {
            let mut buffer = vec![0; offset + text.len()];
            assert_eq!(*codec.encode_slice(&bytes, &mut buffer[offset..]).unwrap(), text);
            let mut decoded = vec![0; offset + bytes.len()];
            assert_eq!(
                codec.decode_slice(&buffer[offset..], &mut decoded[offset..]).unwrap(),
                bytes
            );
        }
    }
}

#[test]
fn lengths_are_exact_until_they_overflow() {
    // A codec, its group in bytes and symbols, its width and ending, and whether it pads.
    let codecs = [
        (BASE64, 3, 4, 1, 0, true),
        (BASE64_NO_PAD, 3, 4, 1, 0, false),
        (BASE64_MIME, 3, 4, 76, 2, true),
        (BASE64.with_wrap(1, LineEnding::CrLf), 3, 4, 1, 2, true),
        (BASE32, 5, 8, 1, 0, true),
        (BASE32_NO_PAD, 5, 8, 1, 0, false),
        (HEX, 1, 2, 1, 0, false),
    ];
    for (codec, group_bytes, group_symbols, width, ending, pads) in codecs {
        let exact = |bytes: usize| {
            let symbols = (bytes as u128 * group_symbols).div_ceil(group_bytes);
            let text = if pads { symbols.next_multiple_of(group_symbols) } else { symbols };
            usize::try_from(text + text.saturating_sub(1) / width * ending).ok()
        };
        let largest = (0..usize::BITS).rev().fold(0, |bytes, bit| match exact(bytes | 1 << bit) {
            Some(_) => bytes | 1 << bit,
            None => bytes,
        });
        for around in [0, largest, usize::MAX / 2, usize::MAX] {
            for len in around.saturating_sub(20)..=around.saturating_add(20) {
                assert_eq!(codec.encoded_len(len), exact(len), "{codec:?} at {len}");
                assert_eq!(
                    codec.max_decoded_len(len) as u128,
                    len as u128 * group_bytes / group_symbols
                );
            }
        }
    }
}

#[test]
#[ignore = "reads 4 GiB, which matters only where usize is 32 bits"]
fn offsets_go_past_4_gib() {
    let (text, mut out) = (vec![b'A'; 1 << 20], vec![0; 1 << 20]);
    let mut decoder = BASE64.decoder();
    for _ in 0..4097 {
        assert!(decoder.push_slice(&text, &mut out).unwrap().is_done());
    }
    assert_eq!(decoder.push_slice("*", &mut out).unwrap_err().offset(), 4097 << 20);
}
