//! The one-shot calls on plain text, PEM and MIME.

use basewide::Backend;
use basewide::presets::*;
use rand::RngExt;

use super::Size::{self, Exactly, Many, Short};
use super::{KIB, MIB, MIME, SIXTEEN, STANDARD, THIRTY_TWO, Task, Workload};
use crate::contenders::Direction::{Decode, Encode};
use crate::contenders::{Contender, base16, base32, base64, lines};

pub const SLICE_CALLS: &str = "Slice calls";
const ALLOCATING_CALLS: &str = "Allocating calls";
const UNLUCKY: &str = "Unlucky cases";
const SLOWER_PATHS: &str = "Slower paths";
pub const LENGTHS: &str = "Lengths";

const URL_SAFE: Task = Task("URL-safe", BASE64_URL, 6, base64::url_safe);
const SHUFFLED: Task = Task("shuffled alphabet", base64::SHUFFLED, 6, base64::shuffled);
const PEM: Task = Task("PEM", BASE64_PEM, 6, lines::pem);
const SPACED: Task = Task("forgiving", BASE64_FORGIVING, 6, lines::white_space);

pub fn all() -> Vec<Workload> {
    [slice_calls, allocating_calls, unlucky_cases, slower_paths, lengths]
        .into_iter()
        .flat_map(|table| table())
        .collect()
}

fn slice_calls() -> Vec<Workload> {
    let base64 = [16, 32, 256, KIB, 64 * KIB, MIB, 64 * MIB].map(Exactly);
    let base64 = [&[Short][..], &base64].concat();
    let tasks: [(Task, &[Size]); 7] = [
        (STANDARD, &base64),
        (URL_SAFE, &[Short, Exactly(KIB)]),
        (SHUFFLED, &[Exactly(64 * KIB)]),
        (PEM, &[Exactly(1400), Exactly(64 * KIB)]),
        (MIME, &[Exactly(1400), Exactly(64 * KIB)]),
        (THIRTY_TWO, &[Short, Exactly(20), Exactly(KIB), Exactly(64 * KIB)]),
        (SIXTEEN, &[Short, Many(4), Many(65), Exactly(100), Exactly(KIB), Exactly(64 * KIB)]),
    ];
    let mut rows = Vec::new();
    for ((task, sizes), direction) in
        tasks.into_iter().flat_map(|task| [(task, Encode), (task, Decode)])
    {
        rows.extend(sizes.iter().map(|&size| task.row(SLICE_CALLS, direction, size, Some(0.95))));
    }
    for direction in [Encode, Decode] {
        rows.extend(
            [8, 16, 20, 32, 64]
                .map(|len| SIXTEEN.row(SLICE_CALLS, direction, Many(len), Some(0.95))),
        );
    }
    for one_in in [8, 64, 256, 1000] {
        let row = SPACED.row(SLICE_CALLS, Decode, Exactly(MIB), Some(0.95));
        let spaced = row.reading(move |bytes, random| {
            let mut text = Vec::new();
            for symbol in BASE64.encode(bytes).into_bytes() {
                if random.random_ratio(1, one_in) {
                    text.push(b" \t\r\n"[random.random_range(0..4)]);
                }
                text.push(symbol);
            }
            text
        });
        rows.push(spaced.noted(&format!("1 in {one_in} white space")));
    }
    rows
}

fn allocating_calls() -> Vec<Workload> {
    let tasks = [
        Task("Base64", BASE64, 6, base64::allocating),
        Task("Base32", BASE32, 5, base32::allocating),
        Task("hex", HEX, 4, base16::allocating),
    ];
    let mut rows = Vec::new();
    for (task, direction) in tasks.into_iter().flat_map(|task| [(task, Encode), (task, Decode)]) {
        rows.extend(
            [Short, Exactly(KIB), Exactly(64 * KIB)]
                .map(|size| task.row(ALLOCATING_CALLS, direction, size, Some(0.95))),
        );
    }
    rows.extend(
        [Encode, Decode]
            .map(|way| tasks[0].row(ALLOCATING_CALLS, way, Exactly(64 * MIB), Some(0.95))),
    );
    rows
}

fn unlucky_cases() -> Vec<Workload> {
    let mut rows = Vec::new();
    for direction in [Encode, Decode] {
        for size in [Exactly(KIB), Exactly(64 * KIB)] {
            rows.push(
                Workload { offset: 1, ..STANDARD.row(UNLUCKY, direction, size, None) }
                    .noted("odd addresses"),
            );
        }
        for size in [Short, Exactly(32), Exactly(KIB)] {
            let ours = Contender::at_run_time("basewide", BASE64, direction);
            rows.push(
                STANDARD
                    .row(UNLUCKY, direction, size, None)
                    .between(ours, &["all"], None)
                    .noted("run-time codec"),
            );
        }
    }
    rows
}

/// What is lost on a lesser backend, a lenient preset or a stream.
fn slower_paths() -> Vec<Workload> {
    let backend = |name| Backend::available().find(|backend| backend.name() == name);
    let (mut rows, size) = (Vec::new(), Exactly(64 * KIB));
    for (task, direction) in [STANDARD, THIRTY_TWO, SIXTEEN]
        .into_iter()
        .flat_map(|task| [(task, Encode), (task, Decode)])
    {
        let row = |floor| task.row(SLOWER_PATHS, direction, size, Some(floor));
        let on =
            |name, backend| Contender::at_run_time(name, task.1.with_backend(backend), direction);
        let scalar = backend("scalar").unwrap();
        rows.push(
            row(0.95)
                .between(on("basewide", scalar), &["base64", "data-encoding"], None)
                .noted("scalar"),
        );
        for (name, floor) in [("sse4.1", 2.0), ("avx2", 4.0), ("simd128", 3.0)] {
            let Some(vector) = backend(name) else { continue };
            rows.push(
                row(floor)
                    .between(on("basewide", vector), &[], Some(on("our scalar", scalar)))
                    .noted(name),
            );
        }
    }

    let lenient = [
        (STANDARD, "BASE64_PEM", BASE64_PEM),
        (STANDARD, "BASE64_MIME", BASE64_MIME),
        (STANDARD, "BASE64_FORGIVING", BASE64_FORGIVING),
        (STANDARD, "BASE64_ANY", BASE64_ANY),
        (URL_SAFE, "BASE64_ANY", BASE64_ANY),
        (THIRTY_TWO, "BASE32_FORGIVING", BASE32_FORGIVING),
    ];
    for (task, name, codec) in lenient {
        let strict = Contender::slice("our strict preset", move |i, o| {
            task.1.decode_slice(i.trim_ascii_end(), o).unwrap().len()
        });
        let row = task
            .row(SLOWER_PATHS, Decode, size, None)
            .reading(move |bytes, _| (task.1.encode(bytes) + "\n").into());
        let ours = Contender::at_run_time("basewide", codec, Decode);
        rows.push(row.between(ours, &[], Some(strict)).noted(&format!("final break, {name}")));
    }

    for (task, direction) in
        [STANDARD, MIME].into_iter().flat_map(|task| [(task, Encode), (task, Decode)])
    {
        let one_shot = Contender::at_run_time("our one-shot call", task.1, direction);
        let row = task.row(SLOWER_PATHS, direction, Exactly(256 * KIB), None);
        rows.push(
            row.between(Contender::pushing(task.1, direction, 16 * KIB), &[], Some(one_shot))
                .noted("pushes of 16 KiB"),
        );
    }
    rows
}

/// Each side of every length at which some backend changes its way.
fn lengths() -> Vec<Workload> {
    let lengths = [1, 2, 3, 4, 12, 13, 15, 24, 25, 48, 49, 191, 192, 383, 384, 3071, 3072];
    let rows = |direction| {
        lengths
            .map(|len| STANDARD.row(LENGTHS, direction, Exactly(len), (len <= 3).then_some(0.95)))
    };
    rows(Encode).into_iter().chain(rows(Decode)).collect()
}
