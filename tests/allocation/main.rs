//! What each call allocates. It needs a global allocator, and so a binary of its own.

mod allocator;
mod columns;
mod secrets;
mod stack;
mod untrusted;

use std::fmt::Write;
use std::io::{self, Read};

use basewide::io::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
use basewide::presets::*;
use basewide::{Codec, DecodeError, DecodeErrorKind, LineEnding};

use allocator::{Usage, held_by, usage_of};

const CODECS: [Codec; 5] =
    [BASE64, BASE64_MIME, BASE32_FORGIVING, HEX, BASE64.with_wrap(70, LineEnding::Lf)];

#[test]
fn slice_calls_never_allocate() {
    let (bytes, mut out, mut shown) =
        (vec![7; 10_000], vec![0; 30_000], String::with_capacity(30_000));
    for codec in CODECS {
        let good = codec.encode(&bytes);
        for mut text in
            [good.replace('H', "H "), good.clone() + "=*A", good].map(String::into_bytes)
        {
            shown.clear();
            let usage = usage_of(|| {
                let (mut encoder, mut decoder) = (codec.encoder(), codec.decoder());
                (
                    codec.encode_slice(&bytes, &mut out).is_ok(),
                    write!(shown, "{}", codec.display(&bytes)),
                    (encoder.push_slice(&bytes, &mut out), encoder.finish_slice(&mut out)),
                    (decoder.push_slice(&text, &mut out), decoder.finish_slice(&mut out)),
                    codec.decode_slice(&text, &mut out).is_ok(),
                    (codec.decode_array::<32>(&text), codec.validate(&text)),
                    codec.decode_leading_slice(&text, &mut out),
                    codec.secret().decode_slice(&text, &mut out).is_ok(),
                    codec.decode_in_place(&mut text).is_ok(),
                )
            });
            assert_eq!(usage, Usage::default(), "{codec:?}");
        }
    }
}

#[test]
fn allocating_calls_allocate_once_and_zero_nothing() {
    let bytes = vec![7; 10_000];
    for codec in CODECS {
        let text = codec.encode(&bytes);
        let once = |largest| Usage { allocations: 1, largest, ..Usage::default() };
        assert_eq!(usage_of(|| codec.encode(&bytes)), once(text.len()));
        assert_eq!(usage_of(|| codec.decode(&text)), once(codec.max_decoded_len(text.len())));
    }
}

#[test]
fn streams_fill_an_exact_capacity() {
    let bytes = vec![7; 10_000];
    for codec in CODECS {
        let mut text = String::with_capacity(codec.encoded_len(bytes.len()).unwrap());
        let mut decoded = Vec::with_capacity(bytes.len());
        let usage = usage_of(|| {
            let (mut encoder, mut decoder) = (codec.encoder(), codec.decoder());
            bytes.chunks(999).for_each(|piece| encoder.push(piece, &mut text));
            encoder.finish(&mut text);
            text.as_bytes()
                .chunks(999)
                .for_each(|piece| decoder.push(piece, &mut decoded).unwrap());
            decoder.finish(&mut decoded).unwrap();
        });
        assert_eq!((usage, &decoded), (Usage::default(), &bytes));
    }
}

#[test]
fn room_that_is_enough_is_used() {
    let (mut out, mut text) = (Vec::with_capacity(9), String::with_capacity(3));
    let usage = usage_of(|| {
        BASE64.decode_append("aGkh", &mut out).unwrap();
        BASE64.decode_leading("aGkh\" and much more", &mut out).unwrap();
        BASE64.decode_append("aGkh", &mut out).unwrap();
        DecodeReader::new(&BASE64, &b"aGkh"[..]).read_to_string(&mut text).unwrap();
    });
    assert_eq!((usage, &out[..], &text[..]), (Usage::default(), &b"hi!hi!hi!"[..], "hi!"));
}

#[test]
fn a_reader_grows_only_when_reads_keep_filling_it() {
    /// Gives up to so many symbols a read.
    struct Trickle(usize);
    impl Read for Trickle {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            io::repeat(b'A').take(self.0 as u64).read(out)
        }
    }
    let allocations = |each_read, reads| {
        let mut reader = DecodeReader::new(&BASE64, Trickle(each_read));
        usage_of(|| (0..reads).for_each(|_| assert!(reader.read(&mut [0; 999]).is_ok())))
            .allocations
    };
    assert_eq!([allocations(1000, 50), allocations(2000, 2), allocations(2000, 50)], [0, 0, 1]);
}

#[cfg(feature = "serde_json")]
#[test]
fn a_short_json_field_is_written_without_the_heap() {
    let (form, to) =
        (basewide::serde::Form::new(BASE64).json(), &mut serde_json::Serializer::new(io::sink()));
    assert_eq!(usage_of(|| form.serialize(&[7; 24], to)), Usage::default());
}

#[test]
fn appending_grows_geometrically() {
    for codec in [HEX, HEX.with_limit(1)] {
        let mut out = Vec::new();
        let usage = usage_of(|| (0..10_000).try_for_each(|_| codec.decode_append("00", &mut out)));
        assert!(out.len() == 10_000 && usage.allocations < 20, "{usage:?}");
    }
    let (mut decoder, mut out) = (HEX.decoder(), Vec::new());
    let usage = usage_of(|| (0..10_000).try_for_each(|_| decoder.push("00", &mut out)));
    assert!(out.len() == 10_000 && usage.allocations < 20, "{usage:?}");
}

#[test]
fn readers_append_geometrically() {
    for (codec, text) in
        [(BASE64, "aGkh"), (BASE64.with_limit(1 << 20), "aGkh"), (BASE64_NO_PAD, "aGk")]
    {
        let (mut string, mut bytes, mut capacities) = (String::new(), Vec::new(), Vec::new());
        for _ in 0..30_000 {
            DecodeReader::new(&codec, text.as_bytes()).read_to_string(&mut string).unwrap();
            let mut reader = DecodeReader::new(&codec, text.as_bytes());
            io::BufRead::fill_buf(&mut reader).unwrap();
            reader.read_to_end(&mut bytes).unwrap();
            capacities.push((string.capacity(), bytes.capacity()));
        }
        capacities.dedup();
        assert!(string.as_bytes() == bytes && capacities.len() < 40, "{}", capacities.len());
    }
}

#[test]
fn a_data_url_allocates_its_bytes_and_its_media_type() {
    for data in ["AAAA", "AA%41A", "AA\nAA"] {
        let text = format!("data:a/b;base64,{}#", data.repeat(10_000));
        for text in [&text, text.trim_end_matches('#')] {
            assert_eq!(usage_of(|| text.parse::<basewide::DataUrl>().unwrap()).allocations, 2);
        }
    }
}

#[test]
fn a_limit_bounds_what_is_allocated_and_read() {
    const LIMIT: usize = 1000;
    // The system hands out zeros without touching them. They are faulty text to `BASE64`, so an
    // error of another kind would show that it had read on.
    let mut text = vec![0; if cfg!(target_family = "wasm") { 1 << 24 } else { 1 << 30 }];
    text[..2 * LIMIT].fill(b'A');
    for codec in [BASE64, BASE64_MIME].map(|codec| codec.with_limit(LIMIT)) {
        let refused = |result: Result<(), DecodeError>| {
            assert_eq!(result.unwrap_err().kind(), DecodeErrorKind::LimitExceeded)
        };
        let usage = usage_of(|| {
            refused(codec.decode(&text).map(drop));
            refused(codec.decode_append(&text, &mut Vec::new()));
            refused(codec.validate(&text).map(drop));
            for piece in [3, 700, text.len()] {
                let (mut decoder, mut out) = (codec.decoder(), Vec::new());
                refused(text.chunks(piece).try_for_each(|piece| decoder.push(piece, &mut out)));
            }
        });
        assert!(usage.largest <= LIMIT, "{usage:?}");
    }
}

#[test]
fn adapters_use_constant_memory() {
    let usage = |len| {
        usage_of(|| {
            let mut text = EncodeReader::new(&BASE64_MIME, io::Read::take(io::repeat(7), len));
            let mut writer = DecodeWriter::new(&BASE64_MIME, io::sink());
            io::copy(&mut text, &mut writer).unwrap();
            writer.finish().unwrap()
        })
    };
    assert_eq!(usage(200_000), usage(2_000_000));
}

#[test]
fn finishing_keeps_to_the_limit() {
    const LIMIT: usize = 786_433;
    let (codec, mut out) = (BASE64_URL_NO_PAD.with_limit(LIMIT), Vec::new());
    let (text, mut decoder) = (codec.encode(vec![7; LIMIT]), codec.decoder());
    text.as_bytes().chunks(4096).for_each(|piece| decoder.push(piece, &mut out).unwrap());
    decoder.finish(&mut out).unwrap();
    assert_eq!((out.len(), out.capacity()), (LIMIT, LIMIT));
}

#[test]
fn no_call_grows_a_result_past_the_limit() {
    type Call = fn(&Codec, &[u8], &mut Vec<u8>) -> bool;
    let calls: [Call; 6] = [
        |codec, text, out| DecodeReader::new(codec, text).read_to_end(out).is_ok(),
        |codec, text, out| {
            let mut reader = DecodeReader::new(codec, text);
            io::BufRead::fill_buf(&mut reader).is_ok() && reader.read_to_end(out).is_ok()
        },
        |codec, text, out| {
            let mut string = String::from_utf8(std::mem::take(out)).unwrap();
            let read = DecodeReader::new(codec, text).read_to_string(&mut string);
            *out = string.into_bytes();
            read.is_ok()
        },
        |codec, text, out| {
            let mut decoder = codec.decoder();
            text.chunks(999).all(|piece| decoder.push(piece, out).is_ok())
                && decoder.finish(out).is_ok()
        },
        |codec, text, out| codec.decode_leading(text, out).is_ok(),
        |codec, text, out| codec.decode_append(text, out).is_ok(),
    ];
    for (limit, before) in [(1_600_000, 0), (160_001, 100_000), (3000, 3000), (1000, 1), (2, 0)] {
        for (len, (at, call)) in [limit, 2 * limit]
            .into_iter()
            .flat_map(|len| calls.iter().enumerate().map(move |call| (len, call)))
        {
            let codec = BASE64_NO_PAD.with_limit(limit);
            let (text, mut out) = (codec.encode(vec![7; len]), vec![7; before]);
            assert_eq!(call(&codec, text.as_bytes(), &mut out), len == limit);
            assert!(out.capacity() <= before + limit, "call {at}: {} for {limit}", out.capacity());
        }
    }
}

#[test]
fn leading_text_takes_memory_for_itself_alone() {
    let mut input = vec![b'A'; 1 << 22];
    for end in [40, 4000, 400_000].into_iter().rev() {
        input[end] = b'"';
        for codec in [BASE64, BASE64_FORGIVING] {
            let usage =
                usage_of(|| assert_eq!(codec.decode_leading(&input, &mut Vec::new()), Ok(end)));
            assert!(usage.largest <= 4 * end + 100 && usage.allocations < 10, "{usage:?}");
            if end <= 4000 {
                assert_eq!((usage.allocations, usage.largest), (1, end / 4 * 3));
            }
        }
    }
}

#[test]
fn idle_adapters_hold_little() {
    struct Paused;
    impl Read for Paused {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    fn writer<W: io::Write>(mut writer: W, input: &[u8]) -> W {
        writer.write_all(input).unwrap();
        if input.len() > 1000 {
            writer.flush().unwrap();
        }
        writer
    }
    fn reader<R: Read>(mut reader: R) -> R {
        while reader.read(&mut [0; 100]).is_ok() {}
        reader
    }
    for len in [0, 40, 900, 1_000_000] {
        let input = vec![b'A'; len];
        let source = || input.as_slice().chain(Paused);
        let held = [
            held_by(|| writer(EncodeWriter::new(&BASE64_MIME, io::sink()), &input)),
            held_by(|| writer(DecodeWriter::new(&BASE64_MIME, io::sink()), &input)),
            held_by(|| reader(EncodeReader::new(&BASE64_MIME, source()))),
            held_by(|| reader(DecodeReader::new(&BASE64_MIME, source()))),
        ];
        assert!(held.iter().all(|&held| held < 2048), "{held:?} after {len} bytes");

        // A codec that is no preset is copied to the heap, and here so is the adapter.
        let codec = BASE64_MIME.with_limit(1 << 30);
        let flushed = |mut writer: Box<dyn io::Write>| writer.flush().map(|()| writer).unwrap();
        let held = [
            held_by(|| flushed(Box::new(writer(EncodeWriter::new(&codec, io::sink()), &input)))),
            held_by(|| flushed(Box::new(writer(DecodeWriter::new(&codec, io::sink()), &input)))),
            held_by(|| Box::new(reader(EncodeReader::new(&codec, source())))),
            held_by(|| Box::new(reader(DecodeReader::new(&codec, source())))),
        ];
        assert!(held.iter().all(|&held| held < 2048), "{held:?} after {len} bytes, boxed");
    }
}

#[test]
fn a_small_message_through_a_preset_needs_no_heap() {
    let usage_of_decoding = usage_of(|| {
        let mut writer = DecodeWriter::new(&BASE64, io::sink());
        io::Write::write_all(&mut writer, &[b'A'; 400]).and_then(|()| writer.finish()).unwrap();
    });
    assert_eq!(usage_of_decoding.allocations, 0);
    let usage = usage_of(|| {
        let mut writer = EncodeWriter::new(&BASE64, io::sink());
        io::Write::write_all(&mut writer, &[7; 400]).and_then(|()| writer.finish()).unwrap();
        DecodeReader::new(&BASE64, &b"aGk="[..]).read(&mut [0; 9]).unwrap()
    });
    assert_eq!(usage, Usage::default());
}
