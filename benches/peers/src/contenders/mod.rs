//! Each crate's fastest public call for a task, inside the same timed loop.

pub mod base16;
pub mod base32;
pub mod base64;
pub mod lines;
#[cfg(target_arch = "x86_64")]
mod simdutf;

use std::hint::black_box;
use std::mem::take;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Encode,
    Decode,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ours,
    Peer,
    /// It is only there for comparison: `memcpy`, or our own call on bad text.
    Reference,
}

/// The one buffer that all of a row's contenders write to.
pub struct Output {
    buffer: Vec<u8>,
    offset: usize,
    /// For a column.
    ends: Vec<i32>,
    /// Set to have the result of each call copied here.
    result: Option<Vec<u8>>,
}

impl Output {
    pub fn new(len: usize, offset: usize) -> Self {
        Self { buffer: vec![1; offset + len], offset, ends: Vec::new(), result: None }
    }
}

type Loop = dyn Fn(&[&[u8]], &mut Output, usize) -> Duration;

pub struct Contender {
    pub name: &'static str,
    pub role: Role,
    run: Box<Loop>,
}

/// Compiled anew for each call, which is so inlined as it would be in a user's loop.
#[inline(always)]
fn timed(inputs: &[&[u8]], passes: usize, mut call: impl FnMut(&[u8])) -> Duration {
    let start = Instant::now();
    for _ in 0..passes {
        for input in black_box(inputs) {
            call(input);
        }
    }
    start.elapsed()
}

impl Contender {
    fn new(name: &'static str, run: Box<Loop>) -> Self {
        Self { name, role: if name == "basewide" { Role::Ours } else { Role::Peer }, run }
    }

    /// A call that writes to a slice, and returns the length.
    pub fn slice(name: &'static str, call: impl Fn(&[u8], &mut [u8]) -> usize + 'static) -> Self {
        let run = move |inputs: &[&[u8]], out: &mut Output, passes| {
            let (buffer, mut len) = (black_box(&mut out.buffer[out.offset..]), 0);
            let time = timed(inputs, passes, |input| {
                len = call(input, buffer);
                black_box(len);
            });
            out.result.iter_mut().for_each(|result| result.extend(&buffer[..len]));
            time
        };
        Self::new(name, Box::new(run))
    }

    /// A call that appends to an empty vector, which has room.
    pub fn appending(name: &'static str, call: impl Fn(&[u8], &mut Vec<u8>) + 'static) -> Self {
        let run = move |inputs: &[&[u8]], out: &mut Output, passes| {
            let len = out.buffer.len();
            let time = timed(inputs, passes, |input| {
                out.buffer.clear();
                call(input, &mut out.buffer);
                black_box(out.buffer.len());
            });
            out.result.iter_mut().for_each(|result| result.extend(&out.buffer));
            out.buffer.resize(len, 1);
            time
        };
        Self::new(name, Box::new(run))
    }

    /// A call that allocates its result. Freeing that is timed too.
    pub fn allocating<T: AsRef<[u8]>>(
        name: &'static str,
        call: impl Fn(&[u8]) -> T + 'static,
    ) -> Self {
        let run = move |inputs: &[&[u8]], out: &mut Output, passes| {
            timed(inputs, passes, |input| {
                let made = call(input);
                black_box(made.as_ref().as_ptr());
                out.result.iter_mut().for_each(|result| result.extend(made.as_ref()));
            })
        };
        Self::new(name, Box::new(run))
    }

    /// Enough for the output of any batch.
    pub const COLUMN_ROOM: usize = 4 << 20;

    /// A call on the batch whose index is its input. It appends where each row ends, and returns
    /// the length of its output.
    pub fn column(
        name: &'static str,
        call: impl Fn(usize, &mut Vec<u8>, &mut Vec<i32>) -> usize + 'static,
    ) -> Self {
        let run = move |inputs: &[&[u8]], out: &mut Output, passes| {
            let mut len = 0;
            out.buffer.resize(Self::COLUMN_ROOM, 1);
            let time = timed(inputs, passes, |input| {
                out.ends.clear();
                len = call(input[0].into(), &mut out.buffer, &mut out.ends);
                black_box((&out.buffer, &out.ends));
            });
            out.result
                .iter_mut()
                .for_each(|result| *result = Self::column_result(&out.buffer[..len], &out.ends));
            time
        };
        Self::new(name, Box::new(run))
    }

    pub fn column_result(bytes: &[u8], ends: &[i32]) -> Vec<u8> {
        bytes.iter().copied().chain(ends.iter().flat_map(|end| end.to_ne_bytes())).collect()
    }

    /// Copies as many bytes as the binary form has, given how many of those a byte of input is.
    pub fn memcpy(eighths: usize) -> Self {
        let copy = move |input: &[u8], out: &mut [u8]| {
            let len = input.len() * eighths / 8;
            out[..len].copy_from_slice(&input[..len]);
            len
        };
        Self { role: Role::Reference, ..Self::slice("memcpy", copy) }
    }

    /// Our slice call, on a codec that the compiler cannot see into.
    pub fn at_run_time(name: &'static str, codec: basewide::Codec, direction: Direction) -> Self {
        let codec = black_box(Box::new(codec));
        match direction {
            Direction::Encode => {
                Self::slice(name, move |i, o| codec.encode_slice(i, o).unwrap().len())
            }
            Direction::Decode => {
                Self::slice(name, move |i, o| codec.decode_slice(i, o).unwrap().len())
            }
        }
    }

    /// Our streams, fed `piece` bytes at a time.
    pub fn pushing(codec: basewide::Codec, direction: Direction, piece: usize) -> Self {
        Self::appending("basewide", move |input, out| match direction {
            Direction::Encode => {
                let (mut encoder, mut text) =
                    (codec.encoder(), String::from_utf8(take(out)).unwrap());
                input.chunks(piece).for_each(|piece| encoder.push(piece, &mut text));
                encoder.finish(&mut text);
                *out = text.into_bytes();
            }
            Direction::Decode => {
                let mut decoder = codec.decoder();
                input.chunks(piece).for_each(|piece| decoder.push(piece, out).unwrap());
                decoder.finish(out).unwrap();
            }
        })
    }

    pub fn time(&self, inputs: &[&[u8]], out: &mut Output, passes: usize) -> Duration {
        (self.run)(inputs, out, passes)
    }

    pub fn result(&self, input: &[u8], out: &mut Output) -> Vec<u8> {
        // So that no contender passes on the output of the one before.
        out.buffer.fill(1);
        out.result = Some(Vec::new());
        self.time(&[input], out, 1);
        out.result.take().unwrap_or_default()
    }
}

/// Our slice call on a `const` codec.
macro_rules! ours {
    ($codec:expr, $direction:expr) => {
        match $direction {
            $crate::contenders::Direction::Encode => {
                Contender::slice("basewide", |i, o| $codec.encode_slice(i, o).unwrap().len())
            }
            $crate::contenders::Direction::Decode => {
                Contender::slice("basewide", |i, o| $codec.decode_slice(i, o).unwrap().len())
            }
        }
    };
}
pub(crate) use ours;

/// data-encoding wants its output cut to the exact length.
pub fn data_encoding(encoding: data_encoding::Encoding, direction: Direction) -> Contender {
    match direction {
        Direction::Encode => Contender::slice("data-encoding", move |input, out| {
            let len = encoding.encode_len(input.len());
            encoding.encode_mut(input, &mut out[..len]);
            len
        }),
        Direction::Decode => Contender::slice("data-encoding", move |input, out| {
            let len = encoding.decode_len(input.len()).unwrap();
            encoding.decode_mut(input, &mut out[..len]).unwrap()
        }),
    }
}

/// The slice calls of crates that give them one shape in every radix.
macro_rules! slice_calls {
    ("basenc", $encoding:expr, $direction:expr) => {
        match $direction {
            Direction::Encode => {
                Contender::slice("basenc", |i, o| $encoding.encode_into(i, o).len())
            }
            Direction::Decode => {
                Contender::slice("basenc", |i, o| $encoding.decode_bytes_into(i, o).unwrap().len())
            }
        }
    };
    ($name:literal, $engine:expr, $direction:expr) => {
        match $direction {
            Direction::Encode => {
                Contender::slice($name, move |i, o| $engine.encode_slice(i, o).unwrap())
            }
            Direction::Decode => {
                Contender::slice($name, move |i, o| $engine.decode_slice(i, o).unwrap())
            }
        }
    };
}
pub(crate) use slice_calls;
