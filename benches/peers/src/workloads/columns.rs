//! A column call, against a loop over its rows. The column call makes new buffers, as an engine
//! that hands them to Arrow must. Each loop gets buffers that are large enough, and reuses them.

use std::cell::{Cell, LazyCell};
use std::ops::RangeInclusive;
use std::rc::Rc;

use base64_simd::AsOut;
use basewide::presets::*;
use basewide::{ByteColumn, Codec, DecodeError};
use hex_simd::AsciiCase::Lower;
use rand::rngs::SmallRng;
use rand::{Rng, RngExt, SeedableRng};

use super::{Size, Workload};
use crate::contenders::Contender;
use crate::contenders::Direction::{self, Decode, Encode};

const COLUMNS: &str = "Columns";

/// With so many batches and rows, the CPU cannot learn the lengths.
pub const BATCHES: usize = 8;
const ROWS: usize = 8192;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Offsets,
    /// Offsets, with 1 row in 10 null and empty.
    Nulls,
    /// Offsets, with a foreign byte somewhere in each row.
    Invalid,
    Views,
    Fixed,
}

struct Batch {
    layout: Layout,
    values: Vec<u8>,
    offsets: Vec<i32>,
    views: Vec<u8>,
    bitmap: Vec<u8>,
}

impl Batch {
    fn new(layout: Layout, rows: impl Iterator<Item = Option<Vec<u8>>>) -> Self {
        let (mut values, mut offsets, mut views) = (Vec::new(), vec![0], Vec::new());
        let mut bitmap = vec![0; ROWS / 8];
        for (at, row) in rows.enumerate() {
            bitmap[at / 8] |= u8::from(row.is_some()) << (at % 8);
            let row = row.unwrap_or_default();
            let mut view =
                [row.len(), 0, 0, values.len()].map(|field| (field as u32).to_ne_bytes()).concat();
            match row.len() {
                len @ ..=12 if layout == Layout::Views => view[4..4 + len].copy_from_slice(&row),
                _ => values.extend(row),
            }
            views.extend(view);
            offsets.push(values.len() as i32);
        }
        Self { layout, values, offsets, views, bitmap }
    }

    #[inline(always)]
    fn with_column(&self, call: impl FnOnce(ByteColumn)) {
        let (buffers, over_offsets) =
            ([&self.values[..]], ByteColumn::from_offsets(&self.values, &self.offsets));
        call(match self.layout {
            Layout::Offsets | Layout::Invalid => over_offsets,
            Layout::Nulls => over_offsets.with_validity(&self.bitmap, 0),
            Layout::Views => ByteColumn::from_views(&self.views, &buffers),
            Layout::Fixed => ByteColumn::from_fixed(&self.values, self.values.len() / ROWS, ROWS),
        });
    }

    /// The loop that an engine writes. `call` gets a row and the length of the output before it,
    /// and returns the new length, as does this.
    #[inline(always)]
    fn by_rows(&self, ends: &mut Vec<i32>, mut call: impl FnMut(&[u8], usize) -> usize) -> usize {
        let between = |pair: &[i32]| &self.values[pair[0] as usize..pair[1] as usize];
        let field = |view: &[u8], at: usize| {
            u32::from_ne_bytes(*view[at..].first_chunk().unwrap()) as usize
        };
        let mut end = 0;
        ends.push(0);
        macro_rules! for_each {
            ($rows:expr) => {
                for row in $rows {
                    if let Some(row) = row {
                        end = call(row, end);
                    }
                    ends.push(end as i32);
                }
            };
        }
        match self.layout {
            Layout::Offsets | Layout::Invalid => {
                for_each!(self.offsets.windows(2).map(|pair| Some(between(pair))))
            }
            Layout::Nulls => for_each!(self.offsets.windows(2).enumerate().map(|(at, pair)| {
                (self.bitmap[at / 8] >> (at % 8) & 1 == 1).then(|| between(pair))
            })),
            Layout::Views => {
                for_each!(self.views.chunks_exact(16).map(|view| match field(view, 0) {
                    len @ ..=12 => Some(&view[4..4 + len]),
                    len => Some(&self.values[field(view, 12)..][..len]),
                }))
            }
            Layout::Fixed => {
                for_each!(self.values.chunks_exact(self.values.len() / ROWS).map(Some))
            }
        }
        end
    }
}

/// A contender's input is the index of one of these.
type Batches = Rc<LazyCell<Vec<Batch>, Box<dyn FnOnce() -> Vec<Batch>>>>;

fn looping(
    name: &'static str,
    batches: &Batches,
    call: impl Fn(&[u8], &mut [u8]) -> usize + 'static,
) -> Contender {
    let batches = batches.clone();
    Contender::column(name, move |index, out, ends| {
        batches[index].by_rows(
            ends,
            #[inline(always)]
            |row, end| end + call(row, &mut out[end..]),
        )
    })
}

/// Our column call and our own loop, on a `const` codec.
macro_rules! ours {
    ($codec:ident) => {
        |direction, batches: &Batches| {
            let all = batches.clone();
            let column = Contender::column("basewide", move |index, out, ends| {
                (*out, *ends) = (Vec::new(), Vec::new());
                all[index].with_column(|column| match direction {
                    Encode => {
                        let mut text = String::new();
                        $codec.encode_column(column, &mut text, ends).unwrap();
                        *out = text.into_bytes();
                    }
                    Decode => $codec.decode_column_or_empty(column, out, ends, log).unwrap(),
                });
                out.len()
            });
            let all = batches.clone();
            let by_rows = Contender::column("our loop", move |index, out, ends| {
                out.clear();
                match direction {
                    Encode => all[index].by_rows(
                        ends,
                        #[inline(always)]
                        |row, _| {
                            $codec.encode_append_vec(row, out);
                            out.len()
                        },
                    ),
                    Decode => all[index].by_rows(
                        ends,
                        #[inline(always)]
                        |row, at| {
                            $codec.decode_append(row, out).unwrap_or_else(|error| log(at, error));
                            out.len()
                        },
                    ),
                }
            });
            [column, by_rows]
        }
    };
}

#[inline(always)]
fn log(row: usize, error: DecodeError) {
    std::hint::black_box((row, error));
}

fn base64_peers(direction: Direction, batches: &Batches) -> Vec<Contender> {
    use base64::Engine;
    use base64::engine::general_purpose::STANDARD;
    match direction {
        Encode => vec![
            looping("base64", batches, |i, o| STANDARD.encode_slice(i, o).unwrap()),
            looping("base64-simd", batches, |i, o| {
                base64_simd::STANDARD.encode(i, o.as_out()).len()
            }),
            looping("base64-turbo", batches, |i, o| {
                base64_turbo::STANDARD.encode_slice(i, o).unwrap()
            }),
            looping("encodify", batches, |i, o| {
                encodify::base64::STANDARD.encode_slice(i, o).unwrap()
            }),
            looping("basenc", batches, |i, o| basenc::Base64Std.encode_into(i, o).len()),
        ],
        Decode => vec![
            looping("base64", batches, |i, o| STANDARD.decode_slice(i, o).unwrap()),
            looping("base64-simd", batches, |i, o| {
                base64_simd::STANDARD.decode(i, o.as_out()).unwrap().len()
            }),
            looping("base64-turbo", batches, |i, o| {
                base64_turbo::STANDARD.decode_slice(i, o).unwrap()
            }),
            looping("encodify", batches, |i, o| {
                encodify::base64::STANDARD.decode_slice(i, o).unwrap()
            }),
            looping("basenc", batches, |i, o| {
                basenc::Base64Std.decode_bytes_into(i, o).unwrap().len()
            }),
        ],
    }
}

fn base32_peers(direction: Direction, batches: &Batches) -> Vec<Contender> {
    use encodify::base32::STANDARD;
    const BASENC: basenc::WithPad<basenc::Base32> =
        basenc::Base32Std.pad(basenc::Padding::Required);
    match direction {
        Encode => vec![
            looping("encodify", batches, |i, o| STANDARD.encode_slice(i, o).unwrap()),
            looping("basenc", batches, |i, o| BASENC.encode_into(i, o).len()),
        ],
        Decode => vec![
            looping("encodify", batches, |i, o| STANDARD.decode_slice(i, o).unwrap()),
            looping("basenc", batches, |i, o| BASENC.decode_bytes_into(i, o).unwrap().len()),
        ],
    }
}

fn hex_peers(direction: Direction, batches: &Batches) -> Vec<Contender> {
    match direction {
        Encode => vec![
            looping("const-hex", batches, |i, o| {
                const_hex::encode_to_str(i, &mut o[..2 * i.len()]).unwrap().len()
            }),
            looping("faster-hex", batches, |i, o| faster_hex::hex_encode(i, o).unwrap().len()),
            looping("hex-simd", batches, |i, o| hex_simd::encode(i, o.as_out(), Lower).len()),
            looping("hex-turbo", batches, |i, o| hex_turbo::LOWER_CASE.encode_into(i, o).unwrap()),
            looping("fashex", batches, |i, o| {
                fashex::encode::<false>(i, &mut o[..2 * i.len()]).unwrap().len()
            }),
            looping("better-hex", batches, |i, o| {
                better_hex::encode_to_slice(i, &mut o[..2 * i.len()]).unwrap().len()
            }),
            looping("basenc", batches, |i, o| basenc::LowerHex.encode_into(i, o).len()),
        ],
        Decode => vec![
            looping("const-hex", batches, |i, o| {
                const_hex::decode_to_slice(i, &mut o[..i.len() / 2]).map(|()| i.len() / 2).unwrap()
            }),
            looping("faster-hex", batches, |i, o| faster_hex::hex_decode(i, o).unwrap().len()),
            looping("hex-simd", batches, |i, o| hex_simd::decode(i, o.as_out()).unwrap().len()),
            looping("hex-turbo", batches, |i, o| hex_turbo::LOWER_CASE.decode_into(i, o).unwrap()),
            looping("fashex", batches, |i, o| {
                fashex::decode(i, &mut o[..i.len() / 2]).unwrap().len()
            }),
            looping("better-hex", batches, |i, o| {
                better_hex::decode_to_slice(i, &mut o[..i.len() / 2]).unwrap().len()
            }),
            looping("basenc", batches, |i, o| {
                basenc::LowerHex.decode_bytes_into(i, o).unwrap().len()
            }),
        ],
    }
}

#[derive(Clone, Copy)]
struct Format {
    name: &'static str,
    codec: Codec,
    ours: fn(Direction, &Batches) -> [Contender; 2],
    /// Without these, the row is against our own loop.
    peers: Option<fn(Direction, &Batches) -> Vec<Contender>>,
}

fn row(
    format: Format,
    direction: Direction,
    layout: Layout,
    lens: RangeInclusive<usize>,
) -> Workload {
    let (codec, mean) = (format.codec, (lens.start() + lens.end()) / 2);
    let amount = match lens.start() == lens.end() {
        true => format!("{mean} B"),
        false => format!("{} to {} B", lens.start(), lens.end()),
    };
    let shape = match layout {
        Layout::Offsets => "over offsets",
        Layout::Nulls => "with nulls",
        Layout::Invalid => "with no valid row",
        Layout::Views => "as views",
        Layout::Fixed => "of one width",
    };
    let batches: Batches = Rc::new(LazyCell::new(Box::new(move || {
        let random = &mut SmallRng::seed_from_u64(4648);
        let mut row = || {
            let mut bytes = vec![0; random.random_range(lens.clone())];
            random.fill_bytes(&mut bytes);
            let is_null = layout == Layout::Nulls && random.random_ratio(1, 10);
            let mut row = if direction == Encode { bytes } else { codec.encode(bytes).into() };
            if layout == Layout::Invalid {
                let at = random.random_range(0..row.len());
                row[at] = b'*';
            }
            (!is_null).then_some(row)
        };
        (0..BATCHES).map(|_| Batch::new(layout, (0..ROWS).map(|_| row()))).collect()
    })));
    let [column, by_rows] = (format.ours)(direction, &batches);
    let mut all = format.peers.map_or(vec![by_rows], |peers| peers(direction, &batches));
    all.push(column);

    let next = Cell::new(0);
    let expect = move |_, _: &mut SmallRng| {
        let index = next.replace((next.get() + 1) % BATCHES);
        let (mut out, mut ends) = (Vec::new(), Vec::new());
        batches[index].by_rows(&mut ends, |row, _| {
            out.extend(match direction {
                Encode => codec.encode(row).into(),
                Decode => codec.decode(row).unwrap_or_default(),
            });
            out.len()
        });
        (vec![index as u8], Contender::column_result(&out, &ends))
    };
    let verb = if direction == Encode { "encode" } else { "decode" };
    let size = Size::Batches(ROWS * mean * if layout == Layout::Nulls { 9 } else { 10 } / 10);
    let name = format!("{} {verb}, {shape}, {amount}", format.name);
    Workload { name, ..Workload::new(COLUMNS, "", (codec, direction), size, all).with_case(expect) }
}

pub fn all() -> Vec<Workload> {
    use Layout::*;

    let base64 =
        Format { name: "Base64", codec: BASE64, ours: ours!(BASE64), peers: Some(base64_peers) };
    let hex = Format { name: "hex", codec: HEX, ours: ours!(HEX), peers: Some(hex_peers) };
    let mime = Format { name: "MIME", codec: BASE64_MIME, ours: ours!(BASE64_MIME), peers: None };
    let base32 =
        Format { name: "Base32", codec: BASE32, ours: ours!(BASE32), peers: Some(base32_peers) };
    let prefixed = Format { name: "0x hex", codec: HEX_0X, ours: ours!(HEX_0X), peers: None };
    let own = |format| Format { peers: None, ..format };
    let rows = [
        (base64, Offsets, 0..=32, 4.0),
        (base64, Offsets, 10..=60, 3.0),
        (base64, Nulls, 0..=32, 3.0),
        (base64, Views, 0..=32, 3.0),
        (base64, Views, 5..=150, 2.0),
        (base64, Fixed, 16..=16, 1.7),
        (base64, Fixed, 20..=20, 1.7),
        (base64, Fixed, 32..=32, 1.7),
        (hex, Offsets, 0..=32, 6.0),
        (hex, Nulls, 0..=32, 4.0),
        (hex, Views, 0..=32, 2.5),
        (hex, Fixed, 16..=16, 2.0),
        (hex, Fixed, 32..=32, 1.5),
        (own(base64), Offsets, 1..=32, 0.93),
        (own(base64), Offsets, 100..=400, 0.93),
        (own(base64), Fixed, 200..=200, 0.93),
        (own(hex), Views, 16..=16, 0.93),
        (own(hex), Views, 64..=64, 0.93),
        (base32, Offsets, 0..=32, 2.0),
        (prefixed, Fixed, 20..=20, 0.93),
        (mime, Offsets, 0..=32, 0.93),
        (mime, Offsets, 5..=150, 0.93),
    ];
    let both_ways = |(format, layout, lens, floor): (_, _, RangeInclusive<usize>, _)| {
        [Encode, Decode]
            .map(|direction| row(format, direction, layout, lens.clone()).at_least(floor))
    };
    // Where rows are shortest, making a new buffer weighs the most.
    let one_way = [
        (hex, Encode, Offsets, 16..=16, 2.0),
        (hex, Encode, Offsets, 20..=20, 2.0),
        (hex, Encode, Nulls, 16..=16, 2.0),
        (hex, Encode, Views, 0..=32, 1.5),
        (base64, Encode, Offsets, 16..=16, 1.25),
        (base64, Encode, Offsets, 32..=32, 1.25),
        (base64, Encode, Nulls, 16..=16, 1.25),
        (base64, Encode, Offsets, 0..=32, 2.0),
        (base64, Encode, Nulls, 0..=32, 2.0),
        (base64, Encode, Views, 0..=32, 1.5),
        (hex, Decode, Invalid, 16..=16, 0.7),
        (base64, Decode, Invalid, 1..=32, 0.7),
    ];
    let one_way = one_way.map(|(format, direction, layout, lens, floor)| {
        row(own(format), direction, layout, lens).at_least(floor)
    });
    rows.into_iter().flat_map(both_ways).chain(one_way).collect()
}
