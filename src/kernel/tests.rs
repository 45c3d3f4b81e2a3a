//! Holds each kernel to its contract and to the scalar one.
//!
//! The public calls cannot do that: a kernel that wrongly refuses good text only sends them down
//! a slower path.

#[path = "../../tests/support/effort.rs"]
mod effort;

use std::vec;
use std::vec::Vec;

use proptest::collection::vec as vec_of;
use proptest::prelude::*;

use super::{Backend, COMPACT_SLACK, Kernels, Lines};
use crate::alphabet::Alphabet;
use crate::buffer::{Bytes, Slot, Text};
use crate::*;
use effort::{backends, config, noise, thinned};

const UNTOUCHED: u8 = 0xA5;

/// Enough for the batches of the widest backend, and every way of ending after them.
const LONG: usize = 900;

fn scalar(kernels: &Kernels) -> Kernels {
    kernels.with_backend(Backend::available().next().unwrap())
}

/// One alphabet for each set of kernels, and for each hash.
fn alphabets() -> Vec<Kernels> {
    let presets = [
        BASE64,
        BASE64_URL,
        BASE64_ANY,
        BASE64_MIME,
        BASE32,
        BASE32_HEX,
        BASE32_FORGIVING,
        BASE16,
        HEX,
    ];
    let arbitrary = [16, 32, 64].map(|size| {
        let printable = (0..95).map(|at| b' ' + (at * 37 % 95) as u8).filter(|&byte| byte != b'=');
        Kernels::new(Alphabet::new(&printable.take(size).collect::<Vec<_>>()).unwrap())
    });
    presets.iter().map(|codec| codec.format.kernels).chain(arbitrary).collect()
}

fn every_kernel() -> Vec<Kernels> {
    let on = |backend| alphabets().into_iter().map(move |kernels| kernels.with_backend(backend));
    backends().into_iter().flat_map(on).collect()
}

fn any_kernels() -> impl Strategy<Value = Kernels> {
    let printable: Vec<u8> = (b' '..=b'~').filter(|&byte| byte != b'=').collect();
    let arbitrary = (Just(printable).prop_shuffle(), 4..=6_usize, vec_of(any::<u8>(), 0..40))
        .prop_map(|(printable, bits, mut skipped)| {
            let alphabet = Alphabet::new(&printable[..1 << bits]).unwrap();
            skipped.retain(|&byte| byte != b'=' && !alphabet.is_symbol(byte));
            Kernels::new(alphabet.skipping(&skipped).unwrap())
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
    kernels.encode(bytes, None, &mut Text::over(&mut buffer[start..]));
    let text: Vec<u8> = buffer.drain(start..start + len).collect();
    assert!(buffer.iter().all(|&byte| byte == UNTOUCHED));
    text
}

/// The symbols done, and the whole buffer that they went to.
fn decode(kernels: &Kernels, text: &[u8]) -> (usize, Vec<u8>) {
    let mut buffer = vec![UNTOUCHED; text.len() + 64];
    (text.len() - kernels.decode(text, &mut Bytes::over(&mut buffer)), buffer)
}

/// Checks that `buffer` holds `done` bytes of `truth`, then at most the rest of it, then nothing.
#[track_caller]
fn assert_only_truth(buffer: &[u8], truth: &[u8], done: usize) {
    assert_eq!(buffer[..done], truth[..done]);
    let is_harmless = |(at, &byte): (usize, &u8)| byte == UNTOUCHED || truth.get(at) == Some(&byte);
    assert!(buffer.iter().enumerate().all(is_harmless), "a stray write");
}

#[track_caller]
fn check_decode(kernels: &Kernels, text: &[u8]) {
    let (radix, reference) = (kernels.radix(), scalar(kernels));
    let good = text.iter().take_while(|&&byte| kernels.alphabet().is_symbol(byte)).count();
    assert_eq!(kernels.scan(text), good, "{kernels:?}");

    let text = if radix.bits() == 4 { &text[..text.len() & !1] } else { text };
    let good = good.min(text.len());
    let (done, buffer) = decode(kernels, text);
    if good == text.len() {
        assert_eq!(done, good, "{kernels:?} refused good text");
    } else {
        assert!(done <= good && good - done <= 64 && radix.odd_symbols(done) == 0, "{kernels:?}");
    }
    let truth = &decode(&reference, &text[..good]).1[..radix.bytes_in(good)];
    assert_only_truth(&buffer, truth, radix.bytes_in(done));
}

fn compact(kernels: &Kernels, text: &[u8]) -> Vec<u8> {
    kernels.compact(text, &mut vec![Slot::uninit(); text.len() + COMPACT_SLACK]).to_vec()
}

#[test]
fn the_rfc_alphabets_get_the_regular_kernels() {
    for codec in
        [BASE64, BASE64_URL, BASE64_MIME, BASE32, BASE32_HEX, BASE32_FORGIVING, BASE16, HEX]
    {
        let tables = &codec.format.kernels.tables;
        assert!(tables.decodes_regularly, "{codec:?}");
        assert!(tables.encodes_regularly || codec.format.radix().bits() < 6, "{codec:?}");
    }
}

#[test]
fn either_rfc_alphabet_and_a_change_between_them() {
    for backend in backends() {
        let kernels = BASE64_ANY.format.kernels.with_backend(backend);
        let [standard, url_safe] =
            [BASE64, BASE64_URL].map(|codec| symbols(&codec.format.kernels, LONG));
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
            let bytes: Vec<u8> = (0..LONG).map(|at| (first + at * 7) as u8).collect();
            assert_eq!(encode(&kernels, &bytes), encode(&scalar(&kernels), &bytes), "{kernels:?}");
            assert_eq!(
                compact(&kernels, &bytes),
                compact(&scalar(&kernels), &bytes),
                "{kernels:?}"
            );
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
fn every_compaction_mask() {
    for backend in backends() {
        let kernels = BASE64_PEM.format.kernels.with_backend(backend);
        for mask in thinned(0..=u8::MAX) {
            let is_kept = |at: &usize| mask >> (at % 8) & 1 != 0;
            let symbol = |at: usize| kernels.alphabet().symbols()[at % 64];
            let text: Vec<u8> =
                (0..135).map(|at| if is_kept(&at) { symbol(at) } else { b' ' }).collect();
            assert_eq!(
                compact(&kernels, &text),
                (0..135).filter(is_kept).map(symbol).collect::<Vec<_>>()
            );
        }
    }
}

fn any_width() -> impl Strategy<Value = usize> {
    prop_oneof![Just(64), Just(76), 32..300_usize]
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn kernels_match_scalar(kernels in any_kernels(), len in 0..3000_usize, damage in any::<Option<(usize, u8)>>()) {
        let (bytes, mut text) = (noise(len, len), symbols(&kernels, len));
        if let (Some((at, byte)), 1..) = (damage, len) {
            text[at % len] = byte;
        }
        for kernels in backends().into_iter().map(|backend| kernels.with_backend(backend)) {
            prop_assert_eq!(encode(&kernels, &bytes), encode(&scalar(&kernels), &bytes));
            prop_assert_eq!(compact(&kernels, &bytes), compact(&scalar(&kernels), &bytes));
            check_decode(&kernels, &text);
        }
    }

    #[test]
    fn sparse_text_decodes_as_scalar_does(
        kernels in any_kernels(),
        (len, room) in (0..3000_usize, 0..3000_usize),
        inserts in vec_of((any::<usize>(), prop_oneof![9 => Just(b'\n'), 1 => any::<u8>()]), 0..20),
    ) {
        let kernels = kernels.with_alphabet(kernels.alphabet().skipping(b"\n").unwrap());
        let (radix, mut text) = (kernels.radix(), symbols(&kernels, len));
        for &(at, byte) in &inserts {
            text.insert(at % (len + 1), byte);
        }
        let run = |kernels: Kernels| {
            let mut buffer = vec![UNTOUCHED; room + 64];
            let out = &mut Bytes::over(&mut buffer[..room]);
            (kernels.decode_sparse(&text, out), out.len(), buffer)
        };
        let (read, written, _) = run(scalar(&kernels));
        if inserts.len() <= 8 && inserts.iter().all(|&(_, byte)| byte == b'\n') {
            prop_assert!(text.len() - read < 72 || room - written < 48, "it gave up early");
        }
        prop_assert_eq!(radix.bytes_in(compact(&kernels, &text[..read]).len()), written);
        let kept = compact(&scalar(&kernels), &text);
        let good = kernels.scan(&kept);
        let truth = &decode(&scalar(&kernels), &kept[..good]).1[..radix.bytes_in(good).min(room)];
        for backend in backends() {
            let (backend_read, backend_written, buffer) = run(kernels.with_backend(backend));
            prop_assert_eq!((backend_read, backend_written), (read, written));
            assert_only_truth(&buffer, truth, written);
        }
    }

    #[test]
    fn lines_encode_as_scalar_does(
        kernels in any_kernels(),
        width in any_width(),
        ending in prop::sample::select(vec![&b"\n"[..], b"\r\n"]),
        (len, room) in (0..1200_usize, 0..2400_usize),
    ) {
        let lines = Lines::new(kernels.radix().whole_symbols(width), ending);
        let bytes = noise(len, len);
        let whole = bytes.chunks_exact(kernels.radix().bytes_in(lines.width())).take(room / lines.stride());
        let most = whole.len();
        let all: Vec<u8> = whole.flat_map(|line| [&encode(&scalar(&kernels), line), ending].concat()).collect();
        for backend in backends() {
            let mut buffer = vec![UNTOUCHED; room + 64];
            let out = &mut Text::over(&mut buffer[..room]);
            let count = kernels.with_backend(backend).encode_lines(&lines, &bytes, out);
            prop_assert!(count == most || (count, most) == (0, 1));
            let mut expected = all[..count * lines.stride()].to_vec();
            expected.resize(room + 64, UNTOUCHED);
            prop_assert_eq!(buffer, expected);
        }
    }

    #[test]
    fn lines_decode_as_scalar_does(
        kernels in any_kernels(),
        width in any_width(),
        ending in vec_of(0..32_u8, 1..=Lines::MAX_ENDING),
        (len, room) in (0..1600_usize, 0..1600_usize),
        damage in any::<Option<usize>>(),
    ) {
        let radix = kernels.radix();
        let lines = Lines::new(radix.whole_symbols(width), &ending);
        let unbroken = symbols(&kernels, len);
        let mut text: Vec<u8> = unbroken.chunks(lines.width()).flat_map(|line| [line, &ending].concat()).collect();
        let mut good = text.len();
        if let (Some(at), 1..) = (damage, len) {
            good = at % text.len();
            text[good] = b'=';
        }
        let line_bytes = radix.bytes_in(lines.width());
        let most = (good / lines.stride()).min(room / line_bytes);
        let good = good / lines.stride() * lines.width() + (good % lines.stride()).min(lines.width());
        let good = good.min(len);
        let truth = &decode(&scalar(&kernels), &unbroken[..good]).1[..radix.bytes_in(good).min(room)];
        for backend in backends() {
            let mut buffer = vec![UNTOUCHED; room + 64];
            let out = &mut Bytes::over(&mut buffer[..room]);
            let count = kernels.with_backend(backend).decode_lines(&lines, &text, out);
            prop_assert!(count == most || count + 1 == most && (most == 1 || damage.is_some()));
            assert_only_truth(&buffer, truth, count * line_bytes);
        }
    }
}
