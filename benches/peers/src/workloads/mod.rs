//! The rows of the comparison, and their inputs.

mod arrays;
mod bad_text;
mod calls;
mod columns;
mod fields;
pub mod layouts;
mod pieces;
mod requests;
mod secrets;
pub mod slices;
mod streams;

use std::ops::Range;

use basewide::Codec;
use basewide::presets::*;
use rand::rngs::SmallRng;
use rand::{Rng, RngExt, SeedableRng};

use crate::contenders::Direction::{self, Decode, Encode};
use crate::contenders::{Contender, Role, base16, base32, base64, lines};

/// The tables that are not published.
pub const FOR_TUNING: [&str; 2] = [slices::LENGTHS, bad_text::EVERY_CALL];

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Size {
    Exactly(usize),
    /// 64 different values of one length.
    Many(usize),
    /// The batches of a column, each of about this many bytes.
    Batches(usize),
    /// 4,096 inputs of 1 to 128 bytes.
    Short,
}

/// Makes an input, and the output that it must give, from random bytes.
type Case = dyn Fn(Vec<u8>, &mut SmallRng) -> (Vec<u8>, Vec<u8>);

pub struct Workload {
    pub table: &'static str,
    pub name: String,
    /// The least ratio to the best peer that we hold ourselves to.
    pub floor: Option<f64>,
    pub contenders: Vec<Contender>,
    size: Size,
    case: Box<Case>,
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
    /// A row that takes bytes to the text of `codec`, or back.
    fn new(
        table: &'static str,
        name: &str,
        (codec, direction): (Codec, Direction),
        size: Size,
        contenders: Vec<Contender>,
    ) -> Self {
        let amount = match size {
            Size::Short => "1 to 128 B".into(),
            Size::Exactly(len) if len % MIB == 0 => format!("{} MiB", len / MIB),
            Size::Exactly(len) if len % KIB == 0 => format!("{} KiB", len / KIB),
            Size::Exactly(len) | Size::Many(len) | Size::Batches(len) => format!("{len} B"),
        };
        let case = Box::new(move |bytes: Vec<u8>, _: &mut SmallRng| match direction {
            Encode => (bytes.clone(), codec.encode(bytes).into()),
            Decode => (codec.encode(&bytes).into(), bytes),
        });
        Self {
            table,
            name: format!("{name}, {amount}"),
            floor: None,
            contenders,
            size,
            case,
            offset: 0,
        }
    }

    fn at_least(self, floor: f64) -> Self {
        Self { floor: Some(floor), ..self }
    }

    fn with_case(
        self,
        case: impl Fn(Vec<u8>, &mut SmallRng) -> (Vec<u8>, Vec<u8>) + 'static,
    ) -> Self {
        Self { case: Box::new(case), ..self }
    }

    /// Decodes the text that `write` makes.
    fn reading(self, write: impl Fn(&[u8], &mut SmallRng) -> Vec<u8> + 'static) -> Self {
        self.with_case(move |bytes, random| (write(&bytes, random), bytes))
    }

    pub fn sample(&self) -> Sample {
        let (random, offset) = (&mut SmallRng::seed_from_u64(4648), self.offset);
        let lengths = match self.size {
            Size::Exactly(len) => vec![len],
            Size::Many(len) => vec![len; 64],
            Size::Batches(len) => vec![len; columns::BATCHES],
            Size::Short => (0..4096).map(|_| random.random_range(1..=128)).collect(),
        };
        let (mut buffer, mut spans, mut expected) = (vec![0; offset], Vec::new(), Vec::new());
        for &len in &lengths {
            let mut bytes = vec![0; len];
            random.fill_bytes(&mut bytes);
            let (input, output) = (self.case)(bytes, random);
            spans.push(buffer.len()..buffer.len() + input.len());
            buffer.extend(input);
            expected.push(output);
        }
        // A short input is listed many times, so that the loop around the list costs little.
        let copies = if spans.len() == 1 { (16 * KIB / buffer.len()).clamp(1, 64) } else { 1 };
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

/// A format: its name, its codec, the bits in a symbol, and who has a call for it.
#[derive(Clone, Copy)]
struct Task(&'static str, Codec, usize, fn(Direction) -> Vec<Contender>);

const STANDARD: Task = Task("Base64", BASE64, 6, base64::standard);
const MIME: Task = Task("MIME", BASE64_MIME, 6, lines::mime);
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
        if table == slices::SLICE_CALLS {
            contenders.push(Contender::memcpy(if direction == Encode { 8 } else { bits }));
        }
        let verb = if direction == Encode { "encode" } else { "decode" };
        let row =
            Workload::new(table, &format!("{format} {verb}"), (codec, direction), size, contenders);
        Workload { floor, ..row }
    }
}

pub fn all() -> Vec<Workload> {
    [
        slices::all,
        layouts::all,
        calls::all,
        arrays::all,
        columns::all,
        bad_text::all,
        fields::all,
        requests::all,
        streams::all,
        pieces::all,
        secrets::all,
    ]
    .into_iter()
    .flat_map(|tables| tables())
    .collect()
}
