//! The public API, on every backend that the CPU has. One binary, so that an emulator boots once.

#[path = "../support/config.rs"]
mod config;
#[path = "../support/mod.rs"]
mod support;

mod adapters;
mod adversarial;
mod arrays;
mod cases;
mod columns;
mod data_url;
mod exhaustive;
mod guard_pages;
mod literals;
mod messages;
mod options;
mod properties;
mod read_to_string;
mod real_world;
#[cfg(feature = "serde")]
mod serde;
mod sizes;
#[cfg(feature = "tokio")]
mod tokio;

use std::io::Write;

use basewide::{Backend, Codec};
use support::model::Outcome;
use support::{calls, streams};

/// `codec` on each backend under test.
fn on_each_backend(codec: &Codec) -> impl Iterator<Item = Codec> {
    config::backends().into_iter().map(|backend| codec.with_backend(backend))
}

/// Checks every call and every stream, on each backend, with pieces of `sizes`.
#[track_caller]
fn check_decode(codec: &Codec, text: &[u8], expected: &Outcome, sizes: &[usize]) {
    for codec in on_each_backend(codec) {
        calls::check_decode(&codec, text, expected, &calls::DECODE_CHECKS);
        streams::DECODE_CHECKS.iter().for_each(|check| check(&codec, text, expected, sizes));
    }
}

/// Likewise.
#[track_caller]
fn check_encode(codec: &Codec, bytes: &[u8], text: &[u8], sizes: &[usize]) {
    for codec in on_each_backend(codec) {
        calls::check_encode(&codec, bytes, text, &calls::ENCODE_CHECKS);
        streams::ENCODE_CHECKS.iter().for_each(|check| check(&codec, bytes, &valid(text), sizes));
    }
}

fn valid(bytes: &[u8]) -> Outcome {
    Outcome { bytes: bytes.into(), fault: None }
}

#[test]
fn backends_under_test() {
    let names: Vec<&str> = config::backends().into_iter().map(Backend::name).collect();
    // Straight to the handle, since the harness hides what `eprintln!` prints.
    writeln!(std::io::stderr(), "\nbackends under test: {}", names.join(", ")).unwrap();
    assert_eq!(names.last(), Some(&Backend::detect().name()));
}
