//! Prints a row for each format and direction: our GB/s, and those of base64's `STANDARD` on as
//! many bytes of Base64.

use std::hint::black_box;
use std::time::Instant;

use base64::prelude::*;
use basewide::Backend;
use basewide::presets::*;

const ROUNDS: usize = 31;

/// Gives the two turns in turn, and prints the round with the median ratio.
fn race<A, B>(row: &str, len: usize, ours: impl Fn() -> A, theirs: impl Fn() -> B) {
    fn speed<T>(len: usize, call: impl Fn() -> T) -> f64 {
        let (start, mut bytes) = (Instant::now(), 0);
        while start.elapsed().as_micros() < 500 {
            for _ in 0..=4096 / len {
                black_box(call());
                bytes += len;
            }
        }
        bytes as f64 / start.elapsed().as_nanos() as f64
    }
    let mut rounds: Vec<_> =
        (0..ROUNDS).map(|_| (speed(len, &ours), speed(len, &theirs))).collect();
    rounds.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
    let (ours, theirs) = rounds[ROUNDS / 2];
    println!("| {row} | {ours:.2} | {theirs:.2} | {:.2} |", ours / theirs);
}

fn main() {
    let settings = std::env::args().nth(1).unwrap_or_default();
    let is_hidden = |backend: &Backend| {
        backend.name() == "avx512" && std::env::args().any(|arg| arg == "--avx2")
    };
    let backend = Backend::available().filter(|backend| !is_hidden(backend)).last().unwrap();
    let workloads =
        [("Base64", BASE64, 48), ("Base64", BASE64, 96 << 10), ("PEM", BASE64_PEM, 1400)];
    for (name, codec, len) in workloads {
        let (codec, bytes) =
            (codec.with_backend(backend), Vec::from_iter((0..len).map(|at| (at * at / 7) as u8)));
        let (text, their_text) = (codec.encode(&bytes), BASE64_STANDARD.encode(&bytes));
        assert_eq!(
            (codec.decode(&text).unwrap(), BASE64.encode(&bytes)),
            (bytes.clone(), their_text.clone())
        );
        let row = |direction| format!("{settings} | {name} {direction}, {len} B");
        race(&row("encode"), len, || codec.encode(&bytes), || BASE64_STANDARD.encode(&bytes));
        race(&row("decode"), len, || codec.decode(&text), || BASE64_STANDARD.decode(&their_text));
    }
}
