//! Puts one input through every stream and adapter, in pieces.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use basewide::io::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
use basewide::{Codec, DecodeError, Progress};

use super::calls::{UNTOUCHED, fault_of};
use super::model::Outcome;

/// Sizes of pieces, used in turn and over again. Each is at least 1.
#[derive(Clone)]
pub(crate) struct Sizes<'a>(std::iter::Cycle<std::slice::Iter<'a, usize>>);

impl<'a> Sizes<'a> {
    pub(crate) fn new(sizes: &'a [usize]) -> Self {
        Self(sizes.iter().cycle())
    }

    pub(crate) fn next(&mut self) -> usize {
        self.0.next().map_or(1, |&size| size.max(1))
    }

    fn pieces<'b>(&mut self, mut input: &'b [u8]) -> Vec<&'b [u8]> {
        let piece = || {
            let piece;
            (piece, input) = input.split_at(self.next().min(input.len()));
            Some(piece).filter(|piece| !piece.is_empty())
        };
        std::iter::from_fn(piece).collect()
    }
}

/// A reader or a writer that moves a piece at a time, and fails softly in between.
pub(crate) struct Flaky<'a, T> {
    pub(crate) inner: T,
    sizes: Sizes<'a>,
    calls: usize,
}

impl<'a, T> Flaky<'a, T> {
    pub(crate) fn new(inner: T, sizes: &'a [usize]) -> Self {
        Self { inner, sizes: Sizes::new(sizes), calls: sizes.len() }
    }

    fn allowance(&mut self, wanted: usize) -> io::Result<usize> {
        self.calls += 1;
        match self.calls % 5 {
            0 => Err(ErrorKind::WouldBlock.into()),
            2 => Err(ErrorKind::Interrupted.into()),
            _ => Ok(wanted.min(self.sizes.next())),
        }
    }
}

impl<T: Read> Read for Flaky<'_, T> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.allowance(out.len())?;
        self.inner.read(&mut out[..len])
    }
}

impl<T: Write> Write for Flaky<'_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allowance(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Calls until it no longer would block. Any other error must be faulty text.
pub(crate) fn unblocked<T>(mut call: impl FnMut() -> io::Result<T>) -> Result<T, DecodeError> {
    loop {
        match call() {
            Ok(value) => return Ok(value),
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::InvalidData);
                return Err(error.downcast().unwrap());
            }
        }
    }
}

pub(crate) fn outcome(bytes: Vec<u8>, result: Result<(), DecodeError>) -> Outcome {
    Outcome { bytes, fault: result.err().as_ref().map(fault_of) }
}

/// Drives a slice form, which finishes when it is given no piece. It may change `slack` bytes past
/// those that it reports.
fn through_slices(
    input: &[u8],
    sizes: &[usize],
    slack: usize,
    mut call: impl FnMut(Option<&[u8]>, &mut [u8]) -> Result<Progress, DecodeError>,
) -> Outcome {
    let (mut output, mut sizes) = (Vec::new(), Sizes::new(sizes));
    let result =
        sizes.pieces(input).into_iter().map(Some).chain([None]).try_for_each(|mut piece| {
            loop {
                let mut out = vec![UNTOUCHED; sizes.next()];
                let progress = call(piece, &mut out)?;
                let mut past = out.iter().skip(progress.written() + slack);
                assert!(past.all(|&byte| byte == UNTOUCHED), "a write past the result");
                output.extend(&out[..progress.written()]);
                if progress.is_done() {
                    assert_eq!(progress.read(), piece.map_or(0, <[u8]>::len));
                    return Ok(());
                }
                assert!(progress.read() + progress.written() > 0, "no progress");
                piece = piece.map(|piece| &piece[progress.read()..]);
            }
        });
    outcome(output, result)
}

/// Reads in pieces, some of them through the reader's own buffer.
pub(crate) fn read_all(mut reader: impl BufRead, sizes: &[usize]) -> Outcome {
    let (mut output, mut sizes) = (Vec::new(), Sizes::new(sizes));
    loop {
        let mut out = vec![0; sizes.next()];
        let mut read = || match out.len() % 3 {
            0 => reader.fill_buf()?.read(&mut out).inspect(|&len| reader.consume(len)),
            _ => reader.read(&mut out),
        };
        match unblocked(&mut read) {
            Ok(len @ 1..) => output.extend(&out[..len]),
            last => {
                assert_eq!(unblocked(|| reader.read(&mut out)), last, "the end is final");
                return outcome(output, last.map(drop));
            }
        }
    }
}

/// Reads a piece, and then the rest at once.
fn read_rest(mut reader: impl Read, first: usize) -> Outcome {
    let mut output = vec![0; first];
    let len = unblocked(|| reader.read(&mut output));
    output.truncate(len.unwrap_or(0));
    let result = unblocked(|| reader.read_to_end(&mut output));
    outcome(output, result.map(drop))
}

/// Writes `input`, and flushes now and then.
pub(crate) fn write_all(
    writer: &mut impl Write,
    input: &[u8],
    sizes: &[usize],
) -> Result<(), DecodeError> {
    for (at, mut piece) in Sizes::new(sizes).pieces(input).into_iter().enumerate() {
        while !piece.is_empty() {
            let len = unblocked(|| writer.write(piece))?;
            assert!(len > 0, "a writer took nothing");
            piece = &piece[len..];
        }
        if at % 7 == 1 {
            unblocked(|| writer.flush())?;
        }
    }
    Ok(())
}

/// A check of one stream or adapter: its input, what that must come to, and the sizes of pieces.
pub(crate) type Check = fn(&Codec, &[u8], &Outcome, &[usize]);

pub(crate) const ENCODE_CHECKS: [Check; 5] = [
    |codec, bytes, expected, sizes| {
        let (mut encoder, mut pushed) = (codec.encoder(), String::new());
        for piece in Sizes::new(sizes).pieces(bytes) {
            encoder.push(piece, &mut pushed);
            pushed.shrink_to_fit();
        }
        encoder.finish(&mut pushed);
        assert_eq!(pushed.as_bytes(), expected.bytes, "{codec:?}");
    },
    |codec, bytes, expected, sizes| {
        let mut encoder = codec.encoder();
        let sliced = through_slices(bytes, sizes, 0, |piece, out| match piece {
            Some(piece) => Ok(encoder.push_slice(piece, out)),
            None => Ok(encoder.finish_slice(out)),
        });
        assert_eq!(&sliced, expected);
    },
    |codec, bytes, expected, sizes| {
        assert_eq!(&read_all(EncodeReader::new(codec, Flaky::new(bytes, sizes)), sizes), expected);
    },
    |codec, bytes, expected, sizes| {
        assert_eq!(&read_rest(EncodeReader::new(codec, bytes), sizes[0]), expected);
    },
    |codec, bytes, expected, sizes| {
        let mut writer = EncodeWriter::new(codec, Flaky::new(Vec::new(), sizes));
        write_all(&mut writer, bytes, sizes).unwrap();
        unblocked(|| writer.try_finish()).unwrap();
        assert_eq!(writer.finish().unwrap().inner, expected.bytes);
    },
];

pub(crate) const DECODE_CHECKS: [Check; 5] = [
    |codec, text, expected, sizes| {
        let (mut decoder, mut pushed) = (codec.decoder(), Vec::new());
        let mut result = Ok(());
        for piece in Sizes::new(sizes).pieces(text) {
            pushed.shrink_to_fit();
            let next = decoder.push(piece, &mut pushed);
            assert!(result.is_ok() || next == result, "a failure is final");
            result = next;
        }
        let finished = decoder.finish(&mut pushed);
        assert!(result.is_ok() || finished == result, "a failure is final");
        assert_eq!(finished.as_ref().err(), codec.validate(text).as_ref().err());
        assert_eq!(&outcome(pushed, finished), expected, "{codec:?} on {}", text.escape_ascii());
    },
    |codec, text, expected, sizes| {
        let mut decoder = codec.decoder();
        let sliced = through_slices(text, sizes, 4, |piece, out| match piece {
            Some(piece) => decoder.push_slice(piece, out),
            None => decoder.finish_slice(out),
        });
        assert_eq!(&sliced, expected);
    },
    |codec, text, expected, sizes| {
        assert_eq!(&read_all(DecodeReader::new(codec, Flaky::new(text, sizes)), sizes), expected);
    },
    |codec, text, expected, sizes| {
        assert_eq!(&read_rest(DecodeReader::new(codec, text), sizes[0]), expected);
    },
    |codec, text, expected, sizes| {
        let mut writer = DecodeWriter::new(codec, Flaky::new(Vec::new(), sizes));
        let result =
            write_all(&mut writer, text, sizes).and_then(|()| unblocked(|| writer.try_finish()));
        assert_eq!(unblocked(|| writer.flush()), result, "a failure is final");
        assert_eq!(&outcome(writer.get_ref().inner.clone(), result), expected);
    },
];
