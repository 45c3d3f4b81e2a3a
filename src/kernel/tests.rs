//! Holds each kernel to its contract and to the scalar one.
//!
//! The public calls cannot do that: a kernel that wrongly refuses good text only sends a call down
//! a slower path.

#[path = "../../tests/support/config.rs"]
mod config;
mod direct;
mod lines;
mod tutorial;

use std::vec;
use std::vec::Vec;

use proptest::collection::vec as vec_of;
use proptest::prelude::*;

use super::{Backend, Kernels, Lines, MAX_STEP};
use crate::buffer::{Bytes, Text};
use crate::codec::Codec;
use crate::modes::LineEnding;
use crate::presets::*;
use config::{backends, config, noise, thinned};

const UNTOUCHED: u8 = 0xA5;

/// Enough for the batches of the widest backend, and every way of ending after them.
const LONG: usize = 900;

fn scalar(kernels: &Kernels) -> Kernels {
    kernels.with_backend(Backend::available().next().unwrap())
}

fn custom(symbols: &[u8]) -> Codec {
    Codec::new(core::str::from_utf8(symbols).unwrap())
}

fn with_every_function(codec: Codec) -> Kernels {
    codec.with_wrap(1, LineEnding::Lf).format().kernels
}

/// One alphabet for each set of kernels, and for each hash.
fn alphabets() -> Vec<Kernels> {
    let base64 = [BASE64, BASE64_URL, BASE64_ANY, BASE64_MIME];
    let presets = base64.into_iter().chain([BASE32, BASE32_HEX, BASE32_FORGIVING, BASE16, HEX]);
    let arbitrary = [16, 32, 64].map(|size| {
        let printable = (0..95).map(|at| b' ' + (at * 37 % 95) as u8).filter(|&byte| byte != b'=');
        custom(&printable.take(size).collect::<Vec<_>>())
    });
    // These fit the hash of hex, but not its narrow window on NEON.
    let scattered = [custom(b"0123456789qrstuv"), custom(b" !\"#$%&'()abcdef")];
    presets.chain(arbitrary).chain(scattered).map(with_every_function).collect()
}

fn on_each_backend(kernels: Kernels) -> impl Iterator<Item = Kernels> {
    backends().into_iter().map(move |backend| kernels.with_backend(backend))
}

fn every_kernel() -> impl Iterator<Item = Kernels> {
    alphabets().into_iter().flat_map(on_each_backend)
}

fn is_untouched(buffer: &[u8]) -> bool {
    buffer.iter().all(|&byte| byte == UNTOUCHED)
}

fn any_kernels() -> impl Strategy<Value = Kernels> {
    let printable: Vec<u8> = (b' '..=b'~').filter(|&byte| byte != b'=').collect();
    let arbitrary = (Just(printable).prop_shuffle(), 4..=6_usize, vec_of(any::<u8>(), 0..40))
        .prop_map(|(printable, bits, mut skipped)| {
            let codec = custom(&printable[..1 << bits]);
            skipped.retain(|&byte| codec.try_with_skipped(&[byte]).is_ok());
            with_every_function(codec.with_skipped(&skipped))
        });
    prop_oneof![prop::sample::select(alphabets()), arbitrary]
}

impl core::fmt::Debug for Kernels {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{}", self.alphabet().symbols()[..self.radix().size()].escape_ascii())
    }
}

/// `len` symbols, aliases among them.
fn symbols(kernels: &Kernels, len: usize) -> Vec<u8> {
    let all: Vec<u8> = (0..=255).filter(|&byte| kernels.alphabet().is_symbol(byte)).collect();
    noise(len, len).into_iter().map(|pick| all[usize::from(pick) % all.len()]).collect()
}

/// Encodes at an alignment that varies with the length, and checks that nothing else is written.
fn encode(kernels: &Kernels, bytes: &[u8]) -> Vec<u8> {
    let (start, len) = (bytes.len() % 67, kernels.radix().symbols_for(bytes.len()));
    let mut buffer = vec![UNTOUCHED; start + len + 64];
    Text::refill(&mut buffer[start..], |out| kernels.encode::<false>(bytes, false, out));
    let mut secret = vec![UNTOUCHED; start + len + 64];
    Text::refill(&mut secret[start..], |out| kernels.encode::<true>(bytes, false, out));
    assert_eq!(secret, buffer);
    let text: Vec<u8> = buffer.drain(start..start + len).collect();
    assert!(is_untouched(&buffer));
    text
}

/// The symbols done, and the whole buffer that they went to.
fn decode<const SECRET: bool>(kernels: &Kernels, text: &[u8]) -> (usize, Vec<u8>) {
    let mut buffer = vec![UNTOUCHED; text.len() + 64];
    let done = Bytes::refill(&mut buffer, |out| kernels.decode::<SECRET>(text, out)).1;
    (done, buffer)
}

/// The bytes of `symbols`, by the reference.
fn truth(kernels: &Kernels, symbols: &[u8]) -> Vec<u8> {
    decode::<false>(&scalar(kernels), symbols).1[..kernels.radix().bytes_in(symbols.len())].into()
}

/// Checks that `buffer` holds `done` bytes of `truth`, then at most the rest of it, then nothing.
#[track_caller]
fn assert_only_truth(buffer: &[u8], truth: &[u8], done: usize) {
    assert_eq!(buffer[..done], truth[..done]);
    let is_harmless = |(at, &byte): (usize, &u8)| byte == UNTOUCHED || truth.get(at) == Some(&byte);
    assert!(buffer.iter().enumerate().all(is_harmless), "a stray write");
}

/// Checks that `bytes` are encoded and compressed as the scalar kernels do it.
#[track_caller]
fn check_bytes(kernels: &Kernels, bytes: &[u8]) {
    assert_eq!(encode(kernels, bytes), encode(&scalar(kernels), bytes), "{kernels:?}");
    assert_eq!(compress(kernels, bytes), compress(&scalar(kernels), bytes), "{kernels:?}");
}

#[track_caller]
fn check_decode(kernels: &Kernels, text: &[u8]) {
    check_decode_as::<false>(kernels, text);
    // The other backends have one set of kernels for both.
    if kernels.choice.index() == 0 {
        check_decode_as::<true>(kernels, text);
    }
}

#[track_caller]
fn check_decode_as<const SECRET: bool>(kernels: &Kernels, text: &[u8]) {
    let radix = kernels.radix();
    let good = text.iter().take_while(|&&byte| kernels.alphabet().is_symbol(byte)).count();
    assert_eq!(kernels.scan::<SECRET>(text), good, "{kernels:?}");

    let mut buffer = vec![UNTOUCHED; text.len() + 64];
    let (bytes, symbols) =
        Bytes::refill(&mut buffer, |out| kernels.decode_run::<SECRET>(text, out));
    let len = bytes.len();
    assert_eq!((symbols, len), (good, radix.bytes_in(good)), "{kernels:?}");
    assert_only_truth(&buffer, &truth(kernels, &text[..good]), len);

    let text = if radix.bits() == 4 { &text[..text.len() & !1] } else { text };
    let good = good.min(text.len());
    let (done, buffer) = decode::<SECRET>(kernels, text);
    if good == text.len() {
        assert_eq!(done, good, "{kernels:?} refused good text");
    } else {
        assert!(done <= good && good - done <= MAX_STEP, "{kernels:?}");
        assert_eq!(radix.odd_symbols(done), 0, "{kernels:?}");
    }
    assert_only_truth(&buffer, &truth(kernels, &text[..good]), radix.bytes_in(done));
}

fn compress(kernels: &Kernels, text: &[u8]) -> Vec<u8> {
    let mut buffer = vec![UNTOUCHED; text.len() + MAX_STEP];
    let (kept, splits) =
        Bytes::refill(&mut buffer, |buffer| kernels.compress::<false>(text, buffer));
    let (kept, mut is_odd) = (kept.to_vec(), false);
    let is_within_pair = |&byte: &u8| {
        let is_skipped = kernels.alphabet().is_skipped::<false>(byte);
        is_odd ^= !is_skipped;
        is_odd && is_skipped
    };
    assert_eq!(splits, kernels.radix().bits() == 4 && text.iter().any(is_within_pair));
    // A secret's buffer is wiped only this far.
    assert!(is_untouched(&buffer[kept.len() + MAX_STEP..]));
    let secret = Bytes::refill(&mut buffer, |buffer| kernels.compress::<true>(text, buffer));
    assert_eq!((&*secret.0, secret.1), (&kept[..], splits));
    kept
}

#[test]
fn the_rfc_alphabets_get_the_fast_lut() {
    let base32 = [BASE32, BASE32_HEX, BASE32_FORGIVING, BASE32_HEX_LOWER];
    for codec in [BASE64, BASE64_URL, BASE64_MIME, BASE16, HEX, HEX_STRICT].iter().chain(&base32) {
        let tables = &codec.format().kernels.tables;
        assert!(tables.has_value_lut, "{codec:?}");
        assert!(tables.has_range_lut || codec.format().radix().bits() < 6, "{codec:?}");
    }
}

/// Without this, every test of "each backend" could be a test of one.
#[test]
fn a_codec_runs_on_the_backend_that_it_is_given() {
    for (place, backend) in Backend::available().enumerate() {
        assert_eq!(BASE64.with_backend(backend).format().kernels.choice.index(), place);
        assert_eq!(std::format!("{backend:?}"), std::format!("Backend({:?})", backend.name()));
    }
    assert_eq!(BASE64.format().kernels.choice.index(), Backend::available().count() - 1);
}

#[test]
fn options_choose_the_kernels_in_any_order() {
    let both = BASE64.with_alias(b'-', b'+').with_alias(b'_', b'/');
    let mut kernels = both.format().kernels;
    assert!(kernels.tables.tries_rfc_base64);
    assert_eq!(kernels.tables.has_value_lut, cfg!(target_arch = "aarch64"));
    assert!(!BASE64.with_alias(b'-', b'+').format().kernels.tables.tries_rfc_base64);
    kernels.keep_secrets();
    assert!(!kernels.tables.tries_rfc_base64);

    let skipping_first = BASE64_PEM.with_alias(b'-', b'+').with_alias(b'_', b'/');
    let text = in_lines(&[b'-'; 640], 64, 64, b"\n");
    for codec in [both.with_skipped(b"\n"), skipping_first] {
        for kernels in on_each_backend(codec.format().kernels) {
            let (mut lines, mut buffer) =
                (Lines { width: 64, ending: &b"\n"[..], left: 64 }, [0; 480]);
            let decode = |out: &mut Bytes| kernels.decode_lines::<false>(&mut lines, &text, out);
            let (bytes, read) = Bytes::refill(&mut buffer, decode);
            assert!(read > 500 && bytes.chunks(3).all(|group| group == [0xFB, 0xEF, 0xBE]));
        }
    }
}

#[test]
fn either_rfc_alphabet_and_a_change_between_them() {
    for kernels in on_each_backend(BASE64_ANY.format().kernels) {
        let [standard, url_safe] =
            [BASE64, BASE64_URL].map(|codec| symbols(&codec.format().kernels, LONG));
        for at in thinned((0..=LONG).step_by(10)) {
            check_decode(&kernels, &[&standard[..at], &url_safe[at..]].concat());
            check_decode(&kernels, &[&url_safe[..at], &standard[at..]].concat());
            check_decode(&kernels, &[&url_safe[..at], b"=", &standard[at..]].concat());
        }
    }
}

#[test]
fn every_length() {
    for kernels in every_kernel() {
        for len in thinned(0..LONG) {
            let bytes = noise(len, len);
            assert_eq!(encode(&kernels, &bytes), encode(&scalar(&kernels), &bytes), "{kernels:?}");
            check_decode(&kernels, &symbols(&kernels, len));
        }
    }
}

#[test]
fn every_byte_in_every_lane() {
    for kernels in every_kernel() {
        // One length for the short step, one for single steps and one for batches.
        for (len, places) in [(14, 0..14), (78, 0..78), (600, 192..256)] {
            let good = symbols(&kernels, len);
            for (at, byte) in thinned(places.flat_map(|at| (0..=255).map(move |byte| (at, byte)))) {
                let mut text = good.clone();
                text[at] = byte;
                check_decode(&kernels, &text);
            }
        }
        for first in thinned(0..=255) {
            check_bytes(&kernels, &Vec::from_iter((0..LONG).map(|at| (first + at * 7) as u8)));
        }
    }
}

/// The known keys often sort such an alphabet's symbols, but let other bytes through as well.
#[test]
fn an_alphabet_one_symbol_away_from_a_known_one_takes_no_other_byte() {
    for preset in [BASE64, BASE32, BASE32_HEX, BASE16] {
        let (alphabet, size) = (preset.format().alphabet(), preset.format().radix().size());
        let others = (b' '..=b'~').filter(|&byte| byte != b'=' && !alphabet.is_symbol(byte));
        for (other, place) in
            thinned(others.flat_map(|other| [0, 9, size - 1].map(|place| (other, place))))
        {
            let mut symbols = alphabet.symbols()[..size].to_vec();
            symbols[place] = other;
            for kernels in on_each_backend(custom(&symbols).format().kernels) {
                let is_right =
                    |byte| (kernels.scan::<false>(&[byte; 32]) > 0) == symbols.contains(&byte);
                assert_eq!((0..=255).find(|&byte| !is_right(byte)), None, "{kernels:?}");
            }
        }
    }
}

/// A 16-bit shift moves one byte's bits into its neighbour, so lookups are checked in pairs.
#[test]
fn every_byte_beside_every_symbol() {
    for kernels in every_kernel() {
        let all = (0..=255).filter(|&byte| kernels.alphabet().is_symbol(byte));
        for (symbol, byte) in
            thinned(all.flat_map(|symbol| (0..=255).map(move |byte| (symbol, byte))))
        {
            let mut text = [symbol; 32];
            text[usize::from(symbol % 2)] = byte;
            check_decode(&kernels, &text);
        }
    }
}

#[test]
fn a_fault_at_every_place() {
    for kernels in every_kernel() {
        for len in thinned((1..140).chain([256, 322, 700])) {
            let mut text = symbols(&kernels, len);
            for at in 0..len {
                let symbol = core::mem::replace(&mut text[at], [b'=', 0xC1][at % 2]);
                check_decode(&kernels, &text);
                text[at] = symbol;
            }
        }
    }
}

#[test]
fn a_long_run_ends_anywhere() {
    for kernels in every_kernel() {
        let good = symbols(&kernels, 5000);
        for at in thinned((4000..=5000).step_by(31)) {
            check_decode(&kernels, &good[..at]);
            check_decode(&kernels, &[&good[..at], b"=", &good].concat());
        }
    }
}

#[test]
fn every_compression_mask() {
    for kernels in on_each_backend(BASE64_PEM.format().kernels) {
        for mask in thinned(0..=u8::MAX) {
            let is_kept = |at: &usize| mask >> (at % 8) & 1 != 0;
            let symbol = |at: usize| kernels.alphabet().symbols()[at % 64];
            let text: Vec<u8> =
                (0..135).map(|at| if is_kept(&at) { symbol(at) } else { b' ' }).collect();
            let kept = Vec::from_iter((0..135).filter(is_kept).map(symbol));
            assert_eq!(compress(&kernels, &text), kept);
        }
    }
}

/// `compress` checks what the kernel says of gaps within pairs.
#[test]
fn every_layout_of_gaps_in_hex() {
    for kernels in on_each_backend(HEX_FORGIVING.format().kernels) {
        for (mask, start) in
            thinned((0..1 << 9).flat_map(|mask| [0, 11, 55, 60].map(|at| (mask, at))))
        {
            let mut text = [b'a'; 135];
            (0..9).filter(|bit| mask >> bit & 1 == 1).for_each(|bit| text[start + bit] = b' ');
            assert_eq!(compress(&kernels, &text).len(), 135 - u32::count_ones(mask) as usize);
        }
    }
}

#[test]
fn one_skipped_byte_at_every_place() {
    for kernels in every_kernel() {
        for len in thinned([1, 15, 16, 17, 63, 64, 65, 128, 150]) {
            let kept = symbols(&kernels, len);
            for at in 0..=len {
                assert_eq!(compress(&kernels, &[&kept[..at], b"\n", &kept[at..]].concat()), kept);
            }
        }
    }
}

/// `symbols` with `ending` after the first `left`, and then after every `width`.
fn in_lines(symbols: &[u8], left: usize, width: usize, ending: &[u8]) -> Vec<u8> {
    let (first, rest) = symbols.split_at(left.min(symbols.len()));
    [first].into_iter().chain(rest.chunks(width)).collect::<Vec<_>>().join(ending)
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn kernels_match_scalar(kernels in any_kernels(), len in 0..3000_usize, damage in any::<Option<(usize, u8)>>()) {
        let (bytes, mut text) = (noise(len, len), symbols(&kernels, len));
        if let (Some((at, byte)), 1..) = (damage, len) {
            text[at % len] = byte;
        }
        for kernels in on_each_backend(kernels) {
            check_bytes(&kernels, &bytes);
            check_decode(&kernels, &text);
        }
    }
}
