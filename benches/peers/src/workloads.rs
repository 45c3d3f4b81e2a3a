//! The rows of the comparison, and their inputs.

use std::ops::Range;

use basewide::*;
use rand::rngs::SmallRng;
use rand::{Rng, RngExt, SeedableRng};

use crate::contenders::Direction::{self, Decode, Encode};
use crate::contenders::{Contender, Role, base16, base32, base64, lines};

pub const SLICE_CALLS: &str = "Slice calls";
const ALLOCATING_CALLS: &str = "Allocating calls";
const UNLUCKY: &str = "Unlucky cases";
const SLOWER_PATHS: &str = "Slower paths";
const LENGTHS: &str = "Lengths";

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Size {
    Exactly(usize),
    /// 4,096 inputs of 1 to 128 bytes.
    Short,
}
use Size::{Exactly, Short};

/// What is done to the text before it is decoded.
#[derive(Clone, Copy)]
enum Edit {
    None,
    FinalBreak,
    WhiteSpace { one_in: u32 },
}

pub struct Workload {
    pub table: &'static str,
    pub name: String,
    /// The least ratio to the best peer that we hold ourselves to.
    pub floor: Option<f64>,
    pub contenders: Vec<Contender>,
    codec: Codec,
    direction: Direction,
    size: Size,
    edit: Edit,
    /// Added to the addresses of the input and the output.
    offset: usize,
}

pub struct Sample {
    buffer: Vec<u8>,
    spans: Vec<Range<usize>>,
    pub expected: Vec<Vec<u8>>,
    pub binary_len: usize,
    pub offset: usize,
}

impl Sample {
    pub fn inputs(&self) -> Vec<&[u8]> {
        self.spans.iter().map(|span| &self.buffer[span.clone()]).collect()
    }
}

impl Workload {
    pub fn sample(&self) -> Sample {
        let (random, offset) = (&mut SmallRng::seed_from_u64(4648), self.offset);
        let lengths = match self.size {
            Exactly(len) => vec![len],
            Short => (0..4096).map(|_| random.random_range(1..=128)).collect(),
        };
        let (mut buffer, mut spans, mut expected) = (vec![0; offset], Vec::new(), Vec::new());
        for &len in &lengths {
            let mut bytes = vec![0; len];
            random.fill_bytes(&mut bytes);
            let text = self.codec.encode(&bytes).into_bytes();
            let (input, output) = match self.direction {
                Encode => (bytes, text),
                Decode => (self.edit.apply(text, random), bytes),
            };
            spans.push(buffer.len()..buffer.len() + input.len());
            buffer.extend(input);
            expected.push(output);
        }
        // A short input is listed many times, so that the loop around the list costs little.
        let copies = (16 * KIB / buffer.len()).clamp(1, 64);
        let spans = spans.iter().cycle().take(copies * spans.len()).cloned().collect();
        Sample {
            buffer,
            spans,
            expected,
            binary_len: copies * lengths.iter().sum::<usize>(),
            offset,
        }
    }

    fn noted(self, note: &str) -> Self {
        Self { name: format!("{}, {note}", self.name), ..self }
    }

    /// Puts `ours` in our place, against the peers that are `kept` and one more, if given.
    fn between(mut self, ours: Contender, kept: &[&str], other: Option<Contender>) -> Self {
        let keeps = |peer: &Contender| kept == ["all"] || kept.contains(&peer.name);
        self.contenders.retain(|contender| contender.role == Role::Peer && keeps(contender));
        self.contenders.extend([ours].into_iter().chain(other));
        self
    }
}

impl Edit {
    fn apply(self, mut text: Vec<u8>, random: &mut SmallRng) -> Vec<u8> {
        match self {
            Self::None => {}
            Self::FinalBreak => text.push(b'\n'),
            Self::WhiteSpace { one_in } => {
                for symbol in std::mem::take(&mut text) {
                    if random.random_ratio(1, one_in) {
                        text.push(b" \t\r\n"[random.random_range(0..4)]);
                    }
                    text.push(symbol);
                }
            }
        }
        text
    }
}

/// A format: its name, its codec, the bits in a symbol, and who has a call for it.
#[derive(Clone, Copy)]
struct Task(&'static str, Codec, usize, fn(Direction) -> Vec<Contender>);

const STANDARD: Task = Task("Base64", BASE64, 6, base64::standard);
const URL_SAFE: Task = Task("URL-safe", BASE64_URL, 6, base64::url_safe);
const SHUFFLED: Task = Task("shuffled alphabet", base64::SHUFFLED, 6, base64::shuffled);
const PEM: Task = Task("PEM", BASE64_PEM, 6, lines::pem);
const MIME: Task = Task("MIME", BASE64_MIME, 6, lines::mime);
const SPACED: Task = Task("forgiving", BASE64_FORGIVING, 6, lines::white_space);
const THIRTY_TWO: Task = Task("Base32", BASE32, 5, base32::slices);
const SIXTEEN: Task = Task("hex", HEX, 4, base16::slices);

impl Task {
    fn row(
        self,
        table: &'static str,
        direction: Direction,
        size: Size,
        floor: Option<f64>,
    ) -> Workload {
        let Self(format, codec, bits, contenders) = self;
        let mut contenders = contenders(direction);
        if table == SLICE_CALLS {
            contenders.push(Contender::memcpy(if direction == Encode { 8 } else { bits }));
        }
        let verb = if direction == Encode { "encode" } else { "decode" };
        let amount = match size {
            Short => "1 to 128 B".into(),
            Exactly(len) if len % MIB == 0 => format!("{} MiB", len / MIB),
            Exactly(len) if len % KIB == 0 => format!("{} KiB", len / KIB),
            Exactly(len) => format!("{len} B"),
        };
        let name = format!("{format} {verb}, {amount}");
        Workload {
            table,
            name,
            floor,
            contenders,
            codec,
            direction,
            size,
            edit: Edit::None,
            offset: 0,
        }
    }
}

pub fn all() -> Vec<Workload> {
    [slice_calls, allocating_calls, unlucky_cases, slower_paths, lengths]
        .into_iter()
        .flat_map(|table| table())
        .collect()
}

fn slice_calls() -> Vec<Workload> {
    /// A size, and its floors for encoding and decoding.
    type Floors = (Size, f64, f64);
    let base64 = [
        (Short, 1.3, 1.3),
        (Exactly(16), 1.1, 1.1),
        (Exactly(32), 1.1, 1.1),
        (Exactly(256), 1.1, 1.1),
        (Exactly(KIB), 1.0, 1.1),
        (Exactly(64 * KIB), 1.0, 1.1),
        (Exactly(MIB), 1.0, 1.0),
        (Exactly(64 * MIB), 0.95, 0.95),
    ];
    let tasks: [(Task, &[Floors]); 7] = [
        (STANDARD, &base64),
        (URL_SAFE, &base64[..7]),
        (SHUFFLED, &[(Exactly(64 * KIB), 2.5, 2.5)]),
        (PEM, &[(Exactly(1400), 1.4, 1.8), (Exactly(64 * KIB), 1.4, 1.8)]),
        (MIME, &[(Exactly(1400), 8.0, 1.5), (Exactly(64 * KIB), 8.0, 1.5)]),
        (THIRTY_TWO, &[(Short, 2.0, 2.0), (Exactly(20), 2.0, 2.0), (Exactly(64 * KIB), 8.0, 8.0)]),
        (
            SIXTEEN,
            &[
                (Short, 0.97, 0.97),
                (Exactly(32), 0.97, 0.97),
                (Exactly(KIB), 0.97, 0.97),
                (Exactly(64 * KIB), 1.0, 1.0),
            ],
        ),
    ];
    let mut rows = Vec::new();
    for (task, sizes) in tasks {
        rows.extend(
            sizes.iter().map(|&(size, floor, _)| task.row(SLICE_CALLS, Encode, size, Some(floor))),
        );
        rows.extend(
            sizes.iter().map(|&(size, _, floor)| task.row(SLICE_CALLS, Decode, size, Some(floor))),
        );
    }
    for one_in in [8, 64, 256, 1000] {
        let row = SPACED.row(SLICE_CALLS, Decode, Exactly(MIB), Some(1.0));
        rows.push(
            Workload { edit: Edit::WhiteSpace { one_in }, ..row }
                .noted(&format!("1 in {one_in} white space")),
        );
    }
    // The floors are set for AVX2.
    let has_floors = Backend::detect().name() == "avx2";
    rows.into_iter()
        .map(|row| Workload { floor: row.floor.filter(|_| has_floors), ..row })
        .collect()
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
                .map(|size| task.row(ALLOCATING_CALLS, direction, size, Some(1.0))),
        );
    }
    rows.extend(
        [Encode, Decode]
            .map(|way| tasks[0].row(ALLOCATING_CALLS, way, Exactly(64 * MIB), Some(1.0))),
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
            row(1.0)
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
        let row =
            Workload { edit: Edit::FinalBreak, ..task.row(SLOWER_PATHS, Decode, size, Some(0.9)) };
        let ours = Contender::at_run_time("basewide", codec, Decode);
        rows.push(row.between(ours, &[], Some(strict)).noted(&format!("final break, {name}")));
    }

    for (task, direction) in
        [STANDARD, MIME].into_iter().flat_map(|task| [(task, Encode), (task, Decode)])
    {
        let one_shot = Contender::at_run_time("our one-shot call", task.1, direction);
        let row = task.row(SLOWER_PATHS, direction, Exactly(256 * KIB), Some(0.9));
        rows.push(
            row.between(Contender::pushing(task.1, direction, 16 * KIB), &[], Some(one_shot))
                .noted("pushes of 16 KiB"),
        );
    }
    rows
}

/// Each side of every length at which some backend changes its way.
fn lengths() -> Vec<Workload> {
    let lengths = [1, 3, 4, 12, 13, 15, 24, 25, 48, 49, 191, 192, 383, 384, 3071, 3072];
    let rows = |direction| lengths.map(|len| STANDARD.row(LENGTHS, direction, Exactly(len), None));
    rows(Encode).into_iter().chain(rows(Decode)).collect()
}
