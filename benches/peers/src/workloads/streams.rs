//! The streams and the adapters. Each is made, used and finished inside the timed call.

use std::io::{Read, Write};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use base64::engine::general_purpose::STANDARD;
use base64::read::DecoderReader;
use base64::write::EncoderWriter;
use basewide::io::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
use basewide::{BASE64, BASE64_MIME};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

use super::Size::Exactly;
use super::{KIB, Workload};
use crate::contenders::Contender;
use crate::contenders::Direction::{self, Decode, Encode};

const STREAMS: &str = "Streams";

/// A piece as large as any input.
const WHOLE: usize = 1 << 20;

#[inline(always)]
fn write(writer: &mut impl Write, input: &[u8], piece: usize) {
    input.chunks(piece).for_each(|piece| writer.write_all(piece).unwrap());
}

#[inline(always)]
fn read(reader: &mut impl Read, out: &mut [u8], piece: usize) -> usize {
    let mut len = 0;
    loop {
        let end = out.len().min(len + piece);
        match reader.read(&mut out[len..end]).unwrap() {
            0 => return len,
            more => len += more,
        }
    }
}

/// Polls a tokio adapter whose inner value is always ready.
struct Polled<T>(T);

impl<T: Unpin> Polled<T> {
    #[inline(always)]
    fn run<R>(&mut self, mut call: impl FnMut(Pin<&mut T>, &mut Context) -> Poll<R>) -> R {
        loop {
            if let Poll::Ready(result) =
                call(Pin::new(&mut self.0), &mut Context::from_waker(Waker::noop()))
            {
                return result;
            }
        }
    }
}

impl<T: AsyncRead + Unpin> Read for Polled<T> {
    #[inline(always)]
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        let mut out = ReadBuf::new(out);
        self.run(|reader, context| reader.poll_read(context, &mut out)).map(|()| out.filled().len())
    }
}

impl<T: AsyncWrite + Unpin> Write for Polled<T> {
    #[inline(always)]
    fn write(&mut self, input: &[u8]) -> std::io::Result<usize> {
        self.run(|writer, context| writer.poll_write(context, input))
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.run(T::poll_flush)
    }
}

/// The base64 crate has one adapter for each direction, and it stands against all of ours.
fn peers(direction: Direction, piece: usize) -> Vec<Contender> {
    fn with(
        name: &'static str,
        engine: impl base64::Engine + 'static,
        direction: Direction,
        piece: usize,
    ) -> Contender {
        match direction {
            Encode => Contender::appending(name, move |i, o| {
                let mut writer = EncoderWriter::new(o, &engine);
                write(&mut writer, i, piece);
                writer.finish().unwrap();
            }),
            Decode => Contender::slice(name, move |i, o| {
                read(&mut DecoderReader::new(i, &engine), o, piece)
            }),
        }
    }
    vec![
        with("base64", STANDARD, direction, piece),
        #[cfg(not(target_family = "wasm"))]
        with(
            "base64 Simd",
            base64::engine::Simd::standard(base64::engine::general_purpose::PAD),
            direction,
            piece,
        ),
    ]
}

fn adapters(piece: usize) -> [(&'static str, Direction, Contender); 6] {
    macro_rules! writer {
        ($writer:ident) => {
            Contender::appending("basewide", move |i, o| {
                let mut writer = $writer::new(&BASE64, o);
                write(&mut writer, i, piece);
                writer.finish().unwrap();
            })
        };
    }
    let tokio_writer = Contender::appending("basewide", move |i, o| {
        let mut writer = Polled(basewide::tokio::EncodeWriter::new(&BASE64, o));
        write(&mut writer, i, piece);
        writer.run(AsyncWrite::poll_shutdown).unwrap();
    });
    let tokio_reader = Contender::slice("basewide", move |i, o| {
        read(&mut Polled(basewide::tokio::DecodeReader::new(&BASE64, i)), o, piece)
    });
    [
        ("EncodeWriter", Encode, writer!(EncodeWriter)),
        (
            "DecodeReader",
            Decode,
            Contender::slice("basewide", move |i, o| {
                read(&mut DecodeReader::new(&BASE64, i), o, piece)
            }),
        ),
        (
            "EncodeReader",
            Encode,
            Contender::slice("basewide", move |i, o| {
                read(&mut EncodeReader::new(&BASE64, i), o, piece)
            }),
        ),
        ("DecodeWriter", Decode, writer!(DecodeWriter)),
        ("tokio EncodeWriter", Encode, tokio_writer),
        ("tokio DecodeReader", Decode, tokio_reader),
    ]
}

pub fn all() -> Vec<Workload> {
    let mut rows = Vec::new();
    let uses = [(WHOLE, 12), (WHOLE, 1400), (WHOLE, 256 * KIB), (32, 4 * KIB)];
    for (piece, len) in uses {
        for (name, direction, ours) in adapters(piece) {
            let name =
                if piece == WHOLE { name.into() } else { format!("{name}, {piece} B at a time") };
            let mut all = peers(direction, piece);
            all.push(ours);
            let row = Workload::new(STREAMS, &name, (BASE64, direction), Exactly(len), all);
            // Making and moving an adapter is most of the work for a tiny message.
            rows.push(row.at_least(if len < 100 { 0.7 } else { 0.95 }));
        }
    }
    let one_shot = Contender::at_run_time("our one-shot call", BASE64_MIME, Decode);
    let all = vec![Contender::pushing(BASE64_MIME, Decode, 78), one_shot];
    let name = "Decoder, MIME, a line at a time";
    rows.push(Workload::new(STREAMS, name, (BASE64_MIME, Decode), Exactly(64 * KIB), all));
    for piece in [4, 32] {
        let theirs = Contender::appending("data-encoding", move |input, out| {
            let mut text = String::from_utf8(std::mem::take(out)).unwrap();
            let mut encoder = (const { &data_encoding::BASE64 }).new_encoder(&mut text);
            input.chunks(piece).for_each(|piece| encoder.append(piece));
            encoder.finalize();
            *out = text.into_bytes();
        });
        let all = vec![Contender::pushing(BASE64, Encode, piece), theirs];
        let name = format!("Encoder, {piece} B at a time");
        rows.push(Workload::new(STREAMS, &name, (BASE64, Encode), Exactly(4 * KIB), all));
    }
    rows
}
