//! The tokio adapters, with `Pending` at any point.
//!
//! Each poll is a separate blocking call here, so every `Pending` is also a cancellation.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};

use basewide::tokio::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
use basewide::{BASE64, BASE64_MIME};
use proptest::collection::vec;
use proptest::prelude::*;
use tokio::io::{AsyncBufRead, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, ReadBuf};

use crate::config::{config, noise};
use crate::properties::{any_bytes, any_sizes, any_spec};
use crate::support::streams::{Flaky, outcome, read_all, unblocked, write_all};
use crate::valid;

/// Turns `WouldBlock` into `Pending`.
struct Async<T> {
    inner: T,
    shutdowns: usize,
}

fn flaky<T>(inner: T, sizes: &[usize]) -> Async<Flaky<'_, T>> {
    Async { inner: Flaky::new(inner, sizes), shutdowns: 0 }
}

fn pending<T>(result: io::Result<T>) -> Poll<io::Result<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::WouldBlock => Poll::Pending,
        result => Poll::Ready(result),
    }
}

impl<T: Read + Unpin> AsyncRead for Async<T> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context,
        out: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        pending(self.inner.read(out.initialize_unfilled()).map(|len| out.advance(len)))
    }
}

impl<T: Write + Unpin> AsyncWrite for Async<T> {
    fn poll_write(
        mut self: Pin<&mut Self>,
        _: &mut Context,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        assert_eq!(self.shutdowns, 0, "a write after shutdown");
        pending(self.inner.write(bytes))
    }

    fn poll_flush(mut self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        pending(self.inner.flush())
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        self.shutdowns += 1;
        if self.shutdowns == 1 { Poll::Pending } else { Poll::Ready(Ok(())) }
    }
}

/// Turns `Pending` into `WouldBlock`.
struct Blocking<T>(T);

impl<T: Unpin> Blocking<T> {
    fn poll<R>(
        &mut self,
        call: impl FnOnce(Pin<&mut T>, &mut Context) -> Poll<io::Result<R>>,
    ) -> io::Result<R> {
        match call(Pin::new(&mut self.0), &mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => result,
            Poll::Pending => Err(ErrorKind::WouldBlock.into()),
        }
    }
}

impl<T: AsyncRead + Unpin> Read for Blocking<T> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut out = ReadBuf::new(out);
        self.poll(|reader, context| reader.poll_read(context, &mut out))
            .map(|()| out.filled().len())
    }
}

impl<T: AsyncBufRead + Unpin> BufRead for Blocking<T> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        match Pin::new(&mut self.0).poll_fill_buf(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => result,
            Poll::Pending => Err(ErrorKind::WouldBlock.into()),
        }
    }

    fn consume(&mut self, len: usize) {
        Pin::new(&mut self.0).consume(len);
    }
}

impl<T: AsyncWrite + Unpin> Write for Blocking<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.poll(|writer, context| writer.poll_write(context, bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.poll(T::poll_flush)
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn encoders_match_the_model(spec in any_spec(), bytes in any_bytes(), sizes in any_sizes()) {
        let (codec, text) = (spec.codec(), spec.encode(&bytes));
        let reader = Blocking(EncodeReader::new(&codec, flaky(&bytes[..], &sizes)));
        prop_assert_eq!(read_all(reader, &sizes), valid(&text));

        let mut writer = Blocking(EncodeWriter::new(&codec, flaky(Vec::new(), &sizes)));
        write_all(&mut writer, &bytes, &sizes).unwrap();
        unblocked(|| writer.poll(AsyncWrite::poll_shutdown)).unwrap();
        let sink = writer.0.into_inner();
        prop_assert_eq!((sink.inner.inner, sink.shutdowns), (text, 2));
    }

    #[test]
    fn decoders_match_the_model(
        spec in any_spec(),
        bytes in any_bytes(),
        edits in vec(any::<(u16, u8, u8)>(), 0..3),
        sizes in any_sizes(),
    ) {
        let (codec, text) = (spec.codec(), spec.damaged_text(&bytes, &edits));
        let reader = Blocking(DecodeReader::new(&codec, flaky(&text[..], &sizes)));
        prop_assert_eq!(read_all(reader, &sizes), spec.decode(&text));

        let mut writer = Blocking(DecodeWriter::new(&codec, flaky(Vec::new(), &sizes)));
        let result = write_all(&mut writer, &text, &sizes)
            .and_then(|()| unblocked(|| writer.poll(AsyncWrite::poll_shutdown)));
        prop_assert_eq!(outcome(writer.0.into_inner().inner.inner, result), spec.decode(&text));
    }
}

/// The pipe is far smaller than the text, so this ends only if each side wakes the other.
#[test]
fn tasks_wake_each_other_through_a_pipe() {
    let (bytes, (near, far)) = (noise(0, 200_000), tokio::io::duplex(100));
    let (sent, mut received) = (bytes.clone(), Vec::new());
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    runtime.spawn(async move {
        let mut writer = EncodeWriter::new(&BASE64_MIME, near);
        writer.write_all(&sent).await?;
        writer.shutdown().await
    });
    runtime.block_on(DecodeReader::new(&BASE64_MIME, far).read_to_end(&mut received)).unwrap();
    assert_eq!(received, bytes);
}

/// Always ready, with no byte, one space or many. It fails the test if one poll keeps calling it.
struct Endless(usize, u8);

impl AsyncRead for Endless {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context,
        out: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        self.0 += 1;
        assert!(self.0 < 10_000, "a poll that does not end");
        match self.1 {
            0 => return Poll::Ready(Err(ErrorKind::Interrupted.into())),
            1 => out.put_slice(b" "),
            _ => out.put_slice(&vec![b' '; out.remaining()]),
        }
        Poll::Ready(Ok(()))
    }
}

/// Is set when it is woken.
struct Flag(AtomicBool);

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[test]
fn a_poll_yields_while_only_skipped_bytes_come() {
    for kind in 0..3 {
        let flag = Arc::new(Flag(AtomicBool::new(false)));
        let waker = Waker::from(flag.clone());
        let mut reader = DecodeReader::new(&BASE64_MIME, Endless(0, kind));
        let poll = Pin::new(&mut reader).poll_fill_buf(&mut Context::from_waker(&waker));
        assert!(poll.is_pending() && flag.0.load(Ordering::Relaxed));
        assert!(reader.get_ref().0 > 1);
        let error = Blocking(&mut reader).read(&mut [0; 9]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::WouldBlock);
    }
}

#[test]
fn a_write_after_shutdown_is_an_error() {
    // The first poll is left pending, as a cancelled call is. The second finishes.
    for polls in 1..=2 {
        let sink = || Async { inner: Vec::new(), shutdowns: 0 };
        let mut encoding = Blocking(EncodeWriter::new(&BASE64, sink()));
        let mut decoding = Blocking(DecodeWriter::new(&BASE64, sink()));
        encoding.write_all(b"h").unwrap();
        decoding.write_all(b"aA==").unwrap();
        for poll in 1..=polls {
            assert_eq!(encoding.poll(AsyncWrite::poll_shutdown).is_ok(), poll == 2);
            assert_eq!(decoding.poll(AsyncWrite::poll_shutdown).is_ok(), poll == 2);
        }
        assert_eq!(encoding.write(b"i").unwrap_err().kind(), ErrorKind::BrokenPipe);
        assert_eq!(decoding.write(b"aQ==").unwrap_err().kind(), ErrorKind::BrokenPipe);
        encoding.poll(AsyncWrite::poll_shutdown).unwrap();
        assert_eq!(encoding.0.abandon().inner, b"aA==");
        assert_eq!(decoding.0.abandon().inner, b"h");
    }
}

#[test]
fn flushing_reaches_the_inner_writer() {
    let sink = || Async { inner: io::BufWriter::new(Vec::new()), shutdowns: 0 };
    let mut writer = Blocking(EncodeWriter::new(&BASE64, sink()));
    writer.write_all(b"hi!?").and_then(|()| writer.flush()).unwrap();
    assert_eq!(writer.0.get_ref().inner.get_ref(), b"aGkh");

    let mut writer = Blocking(DecodeWriter::new(&BASE64, sink()));
    writer.write_all(b"aGkhaG").unwrap();
    assert_eq!(writer.poll(AsyncWrite::poll_shutdown).unwrap_err().kind(), ErrorKind::InvalidData);
    assert_eq!(writer.0.get_ref().inner.get_ref(), b"hi!");
    assert_eq!(writer.write(b"k=").unwrap_err().kind(), ErrorKind::InvalidData);
}

/// Holds what it is given until it is flushed. While `stalled`, it does nothing.
#[derive(Default)]
struct Gate {
    stalled: bool,
    is_full: bool,
    held: Vec<u8>,
    flushed: Vec<u8>,
}

impl Write for Gate {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stalled {
            Err(ErrorKind::WouldBlock.into())
        } else {
            Write::write(&mut self.held, bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.is_full {
            return Err(ErrorKind::StorageFull.into());
        }
        self.flushed.append(&mut self.held);
        Ok(())
    }
}

fn gate(stalled: bool, is_full: bool) -> Async<Gate> {
    Async { inner: Gate { stalled, is_full, ..Gate::default() }, shutdowns: 0 }
}

/// Polls once, and so cancels what is pending.
fn once<T>(call: impl Future<Output = T>) -> Poll<T> {
    std::pin::pin!(call).poll(&mut Context::from_waker(Waker::noop()))
}

#[test]
fn a_pending_write_has_taken_nothing() {
    let mut writer = DecodeWriter::new(&BASE64, gate(true, false));
    assert!(matches!(once(writer.write(b"aGkh")), Poll::Ready(Ok(4))));
    assert!(once(writer.write(b"*")).is_pending());
    writer.get_mut().inner.stalled = false;
    assert!(matches!(once(writer.write(b"aGk=")), Poll::Ready(Ok(4))));
    let Poll::Ready(Ok(sink)) = once(writer.finish()) else { panic!("the text is valid") };
    assert_eq!(sink.inner.flushed, b"hi!hi");
}

#[test]
fn shutdown_flushes_the_inner_writer() {
    let mut writer = Blocking(EncodeWriter::new(&BASE64, gate(false, true)));
    writer.write_all(b"hi").unwrap();
    assert_eq!(writer.poll(AsyncWrite::poll_shutdown).unwrap_err().kind(), ErrorKind::StorageFull);
    writer.0.get_mut().inner.is_full = false;
    assert_eq!(writer.poll(AsyncWrite::poll_shutdown).unwrap_err().kind(), ErrorKind::WouldBlock);
    assert_eq!(writer.0.get_ref().inner.flushed, b"aGk=");

    // The inner shutdown is under way, so nothing may flush it again.
    writer.0.get_mut().inner.is_full = true;
    writer.poll(AsyncWrite::poll_shutdown).unwrap();
    assert!(matches!(once(writer.0.try_finish()), Poll::Ready(Ok(()))));
}

#[test]
fn finishing_can_be_cancelled_and_leaves_the_inner_writer_open() {
    let mut writer = EncodeWriter::new(&basewide::HEX_0X, gate(true, false));
    assert!(once(writer.write_all(b"h")).is_ready());
    assert!(once(writer.try_finish()).is_pending() && once(writer.try_finish()).is_pending());
    writer.get_mut().inner.stalled = false;
    assert!(matches!(once(writer.try_finish()), Poll::Ready(Ok(()))));
    assert_eq!(writer.get_ref().inner.flushed, b"0x68");

    assert!(once(writer.write_all(b"i")).is_ready());
    let Poll::Ready(Ok(sink)) = once(writer.finish()) else { panic!("the sink is ready") };
    assert_eq!((&sink.inner.flushed[..], sink.shutdowns), (&b"0x680x69"[..], 0));

    let mut writer = DecodeWriter::new(&BASE64, gate(false, false));
    assert!(once(writer.write_all(b"aGkhaG")).is_ready());
    assert!(
        matches!(once(writer.try_finish()), Poll::Ready(Err(error)) if error.kind() == ErrorKind::InvalidData)
    );
    assert_eq!(writer.get_ref().inner.flushed, b"hi!");
}

#[test]
fn one_poll_does_a_good_deal() {
    let context = &mut Context::from_waker(Waker::noop());
    let text = [vec![b' '; 100_000], vec![b'A'; 100_000]].concat();
    let (mut reader, mut space) = (DecodeReader::new(&BASE64_MIME, &text[..]), vec![0; 1 << 16]);
    let mut out = ReadBuf::new(&mut space);
    assert!(Pin::new(&mut reader).poll_read(context, &mut out).is_ready());
    assert!(Pin::new(&mut reader).poll_read(context, &mut out).is_ready());
    assert!(out.filled().len() > 20_000, "{}", out.filled().len());
}

#[test]
fn a_writer_counts_skipped_bytes_as_work() {
    let (spaces, mut writer) = (vec![b' '; 1 << 20], DecodeWriter::new(&BASE64_MIME, Vec::new()));
    assert!(matches!(once(writer.write(&spaces)), Poll::Ready(Ok(1..=262_144))));
    assert!(once(writer.write_all(&spaces)).is_pending());
    assert!((0..1000).any(|_| once(writer.write(&spaces[..1000])).is_pending()));
    assert!(once(writer.write_all(b"aGk=")).is_ready() && once(writer.try_finish()).is_ready());
    assert_eq!(writer.get_ref(), b"hi");
}

/// Polls `call` until it is done, and returns how often it yielded. It must ask to be woken each
/// time.
fn yields(call: impl Future<Output = ()>) -> usize {
    let flag = Arc::new(Flag(AtomicBool::new(false)));
    let (waker, mut call) = (Waker::from(flag.clone()), std::pin::pin!(call));
    let mut is_pending = || call.as_mut().poll(&mut Context::from_waker(&waker)).is_pending();
    (0..)
        .take_while(|_| is_pending())
        .inspect(|_| assert!(flag.0.swap(false, Ordering::Relaxed)))
        .count()
}

#[test]
fn an_adapter_yields_for_each_mib_though_its_inner_value_is_always_ready() {
    const MIB: usize = 3;
    let input = vec![b'A'; MIB << 20];
    let (bytes, text) = (BASE64.decode(&input).unwrap(), BASE64.encode(&input).into_bytes());

    async fn write(mut writer: impl AsyncWrite + Unpin, input: &[u8], piece: usize) {
        for piece in input.chunks(piece) {
            writer.write_all(piece).await.unwrap();
        }
        writer.shutdown().await.unwrap();
    }
    async fn read(mut reader: impl AsyncBufRead + Unpin, expected: &[u8], is_buffered: bool) {
        let mut out = Vec::new();
        match is_buffered {
            true => tokio::io::copy_buf(&mut reader, &mut out).await.map(drop).unwrap(),
            false => reader.read_to_end(&mut out).await.map(drop).unwrap(),
        }
        assert!(out == expected);
    }
    for (piece, is_buffered) in [(usize::MAX, false), (100, true)] {
        let (mut encoded, mut decoded) = (Vec::new(), Vec::new());
        let counts = [
            yields(write(EncodeWriter::new(&BASE64, &mut encoded), &input, piece)),
            yields(write(DecodeWriter::new(&BASE64, &mut decoded), &input, piece)),
            yields(read(EncodeReader::new(&BASE64, &input[..]), &text, is_buffered)),
            yields(read(DecodeReader::new(&BASE64, &input[..]), &bytes, is_buffered)),
        ];
        assert!(counts.iter().all(|count| (MIB..=2 * MIB).contains(count)), "{counts:?}");
        assert!(encoded == text && decoded == bytes);
    }
}

/// The `fill_buf` of some libraries polls a second time, and panics if that is pending.
#[test]
fn a_reader_that_has_been_ready_stays_ready() {
    fn check(reader: impl AsyncBufRead + Unpin) {
        let mut reader = Blocking(reader);
        loop {
            let mut fill = || reader.fill_buf().map(<[u8]>::len).map_err(|error| error.kind());
            let first = fill();
            if first != Err(ErrorKind::WouldBlock) {
                assert_eq!([fill(), fill()], [first; 2]);
                let Ok(len @ 1..) = first else { return };
                reader.consume(len);
            }
        }
    }
    /// Fails at every read.
    struct Lost;
    impl Read for Lost {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::ConnectionReset.into())
        }
    }
    // At one of these lengths, the read that ends the input is also the one that uses up the
    // budget.
    for len in (521_344..521_900).step_by(64).chain([1 << 20]) {
        for end in ["", "A", "*"] {
            let input = [&vec![b'A'; len], end.as_bytes()].concat();
            check(DecodeReader::new(&BASE64, &input[..]));
            check(EncodeReader::new(&BASE64, &input[..]));
        }
        let inner = Read::chain(Read::take(io::repeat(b'A'), len as u64), Lost);
        check(DecodeReader::new(&BASE64, Async { inner, shutdowns: 0 }));
    }
}
