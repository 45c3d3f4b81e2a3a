//! What the streams and `io` adapters promise beyond giving the right bytes.

use std::io::{ErrorKind, Read, Write};

use basewide::io::{DecodeReader, DecodeWriter, EncodeWriter};
use basewide::*;

use crate::effort::{noise, thinned};
use crate::{check_decode, check_encode, valid};

#[test]
fn input_larger_than_the_buffers() {
    let bytes = noise(0, 100_001);
    for codec in thinned([BASE64_MIME, BASE32, HEX.with_wrap(7, LineEnding::Lf)]) {
        let text = codec.encode(&bytes);
        check_encode(&codec, &bytes, text.as_bytes(), &[70_000, 1, 9000]);
        check_decode(&codec, text.as_bytes(), &valid(&bytes), &[70_000, 1, 9000]);
    }
}

#[test]
fn flush_writes_whole_groups_and_never_pads() {
    let mut writer = EncodeWriter::new(&BASE64, Vec::new());
    writer.write_all(b"hell").unwrap();
    writer.flush().unwrap();
    assert_eq!(writer.get_ref(), b"aGVs");
    writer.write_all(b"o").unwrap();
    assert_eq!(writer.finish().unwrap(), b"aGVsbG8=");
}

#[test]
fn dropped_writers_finish() {
    let (mut text, mut bytes) = (Vec::new(), Vec::new());
    EncodeWriter::new(&BASE64, &mut text).write_all(b"hi").unwrap();
    DecodeWriter::new(&BASE64_NO_PAD, &mut bytes).write_all(b"aGk").unwrap();
    assert_eq!((&text[..], &bytes[..]), (&b"aGk="[..], &b"hi"[..]));
}

#[test]
fn a_full_sink_is_reported() {
    let mut sink = [0; 3];
    let mut writer = EncodeWriter::new(&BASE64, &mut sink[..]);
    assert_eq!(writer.write_all(&[0; 100_000]).unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(writer.flush().unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);

    let mut writer = DecodeWriter::new(&HEX, &mut sink[..]);
    writer.write_all(b"01020304").unwrap();
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(sink, [1, 2, 3]);
}

#[test]
#[cfg(panic = "unwind")]
fn a_sink_that_panicked_is_not_written_to_again() {
    struct Panicky<'a>(&'a mut usize);
    impl Write for Panicky<'_> {
        fn write(&mut self, _: &[u8]) -> std::io::Result<usize> {
            *self.0 += 1;
            std::panic::resume_unwind(Box::new(()));
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let mut writes = 0;
    let write = || EncodeWriter::new(&BASE64, Panicky(&mut writes)).write_all(&[0; 100_000]);
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(write)).is_err());
    assert_eq!(writes, 1);
}

#[test]
fn an_empty_read_is_not_the_end() {
    let mut reader = DecodeReader::new(&BASE64, &b"aGk="[..]);
    assert_eq!(reader.read(&mut []).unwrap(), 0);
    assert_eq!(std::io::read_to_string(reader).unwrap(), "hi");
}

#[test]
fn slice_forms_and_growing_forms_can_be_mixed() {
    let codec = BASE32.with_wrap(1, LineEnding::CrLf).with_final_line_ending(LineEnding::CrLf);
    let (mut encoder, mut text) = (codec.encoder(), String::new());
    assert_eq!(encoder.push_slice("hello", &mut []).read(), 5);
    encoder.push(" world", &mut text);
    encoder.finish(&mut text);
    assert_eq!(text, codec.encode("hello world"));

    let (mut decoder, mut bytes) = (codec.with_limit(11).decoder(), Vec::new());
    let read = decoder.push_slice(&text, &mut []).unwrap().read();
    decoder.push(&text[read..], &mut bytes).unwrap();
    decoder.finish(&mut bytes).unwrap();
    assert_eq!(bytes, b"hello world");
}

#[test]
fn a_finished_stream_starts_a_new_text() {
    let (mut encoder, mut decoder, mut buffer) = (BASE64.encoder(), BASE64.decoder(), [0; 8]);
    for _ in 0..2 {
        assert!(encoder.push_slice("hi", &mut buffer).is_done());
        assert_eq!((encoder.finish_slice(&mut buffer).written(), &buffer[..4]), (4, &b"aGk="[..]));
        assert_eq!(decoder.push_slice("aGk=", &mut buffer).unwrap().written(), 2);
        assert!(decoder.finish_slice(&mut buffer).unwrap().is_done());
    }
}
