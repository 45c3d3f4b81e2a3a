//! Decodes text that comes in pieces, into output of any size.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::groups::{Groups, ONE_LINE};
use super::plain::{self, Passed};
use super::rules::{Group, Machine, prefix_len};
use crate::buffer::{Bytes, wipe_with};
use crate::compat::cold_path;
use crate::error::{DecodeError, DecodeErrorKind, Fault};
use crate::format::Format;
#[cfg(feature = "alloc")]
use crate::format::Settings;

/// When the kernels can read nothing, the machine reads this many bytes before they get another
/// try. That takes it past whatever stopped them, and bounds the cost of text that keeps stopping
/// them: text of nothing but `=` takes 37 times the instructions without it.
const MIN_BY_MACHINE: usize = 96;

/// If the machine still has no whole group after this many bytes, it is in a run of skipped ones:
/// within a group, after padding, or before a prefix. Passing the run in bulk is at least 16× as fast.
const MAX_BY_MACHINE: usize = 128;

#[derive(Clone)]
pub(crate) struct Stream<const SECRET: bool = false> {
    machine: Machine,
    /// Bytes that are waiting for room.
    queue: Group,
    failure: Option<DecodeError>,
}

impl<const SECRET: bool> Stream<SECRET> {
    pub(crate) const START: Self =
        Self { machine: Machine::START, queue: Group::EMPTY, failure: None };

    /// The stream and the text that are left, once the first `done` symbols of `text` are decoded.
    #[inline]
    pub(super) fn after<'t>(format: &Format, text: &'t [u8], done: usize) -> (Self, &'t [u8]) {
        let read = prefix_len(format, text) + done;
        (Self::at(read, format.radix().bytes_in(done)), &text[read..])
    }

    /// The stream that goes on from [`Machine::at`].
    #[inline]
    pub(super) fn at(read: usize, decoded: usize) -> Self {
        Self { machine: Machine::at(read, decoded), ..Self::START }
    }

    /// Decodes until `text` is used up, `out` is full or a fault sets the [status](Self::status),
    /// and returns how much it read. The byte at fault is not read.
    #[inline]
    pub(crate) fn push(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        // A piece that is one line needs none of the loop's set-up. That is 1.5× on MIME, line by
        // line.
        let is_ready =
            self.failure.is_none() && self.is_drained() && self.machine.is_between_groups(format);
        if text.len() <= ONE_LINE && is_ready {
            let read = self.by_kernels(
                format,
                out,
                #[inline(always)]
                |out| plain::decode_piece::<SECRET>(format, text, out),
            );
            if read > 0 {
                return read;
            }
        }
        out.apart(|out| self.push_in_turns(format, text, out))
    }

    /// [`push`](Self::push) without its shortcut. The kernels take all the whole groups that they can,
    /// and the machine takes what stops them.
    #[inline(never)]
    pub(super) fn push_in_turns(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        let mut read = 0;
        while self.failure.is_none() && self.drain(out) && read < text.len() {
            let mut at_least = 0;
            if self.machine.is_between_groups(format) {
                let passed = self.by_kernels(format, out, |out| {
                    Groups::<SECRET>(format).decode(&text[read..], out)
                });
                read += passed;
                if passed == 0 {
                    at_least = MIN_BY_MACHINE;
                } else if text.len() - read >= format.radix().group_symbols() {
                    continue;
                }
            }
            let turn = &text[read..text.len().min(read + MAX_BY_MACHINE)];
            let in_turn = self.by_machine(format, turn, at_least, out);
            read += in_turn;
            // Once the machine has read one skipped byte, more of them change only its offset.
            if in_turn == MAX_BY_MACHINE && Groups::<SECRET>(format).skips(text[read - 1]) {
                let skipped = Groups::<SECRET>(format).long_gap(&text[read..]);
                self.machine.pass_over(skipped, 0);
                read += skipped;
            }
        }
        read
    }

    /// Lets `decode` write within the codec's limit, and tells the machine what it has read.
    #[inline(always)]
    fn by_kernels(
        &mut self,
        format: &Format,
        out: &mut Bytes,
        decode: impl FnOnce(&mut Bytes) -> Passed,
    ) -> usize {
        let (Passed { read, pads }, written) = out.within(
            self.machine.allowance(format),
            #[inline(always)]
            |out| (decode(out), out.len()),
        );
        self.machine.pass_over(read, written);
        self.machine.pass_padding(format, pads);
        read
    }

    /// Reads `at_least` bytes one by one, and then the rest of their group.
    #[inline(always)]
    fn by_machine(
        &mut self,
        format: &Format,
        text: &[u8],
        at_least: usize,
        out: &mut Bytes,
    ) -> usize {
        for (at, &byte) in text.iter().enumerate() {
            let entry = format.alphabet().entry::<SECRET>(byte);
            match self.machine.feed::<SECRET, true>(format, byte, entry) {
                Ok(group) => self.queue = group,
                Err(error) => {
                    self.failure = Some(error);
                    return at;
                }
            }
            if !self.drain(out) || at >= at_least && self.machine.is_between_groups(format) {
                return at + 1;
            }
        }
        text.len()
    }

    /// Ends the text, as far as `out` has room, and returns whether that was all of it. Then the
    /// stream is ready for a new text.
    #[inline]
    pub(crate) fn finish(&mut self, format: &Format, out: &mut Bytes) -> Result<bool, DecodeError> {
        self.status()?;
        // If the last bytes must wait, the next call ends an empty text, which changes nothing:
        // only Base16 can need a prefix, and it has no last bytes.
        if self.drain(out) {
            let last = self.machine.finish::<SECRET>(format);
            self.queue = last.inspect_err(|error| self.failure = Some(error.clone()))?;
            self.machine = Machine::START;
        }
        Ok(self.drain(out))
    }

    /// Ends a text whose bytes must all fit in `out`.
    #[inline]
    pub(super) fn finish_within(
        &mut self,
        format: &Format,
        out: &mut Bytes,
    ) -> Result<(), DecodeError> {
        let too_small = self.machine.error(Fault::OutputTooSmall);
        if self.is_drained() && self.finish(format, out)? { Ok(()) } else { Err(too_small) }
    }

    /// Whether no bytes are waiting for room.
    #[inline]
    pub(crate) fn is_drained(&self) -> bool {
        self.queue.len() == 0
    }

    /// The fault that has stopped this stream, if any.
    #[inline]
    pub(crate) fn status(&self) -> Result<(), DecodeError> {
        let Some(error) = &self.failure else { return Ok(()) };
        cold_path();
        Err(error.clone())
    }

    /// Lets the stream go on as if the byte at fault had never come.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn forget_fault(&mut self) {
        self.failure = None;
    }

    /// Takes a byte that cannot go on the text as the text's end, and returns how much came before.
    #[inline]
    pub(super) fn end_before_fault(&mut self) -> usize {
        use DecodeErrorKind::{InvalidByte, InvalidPadding};
        self.failure.take_if(|error| matches!(error.kind(), InvalidByte | InvalidPadding));
        self.machine.offset() as usize
    }

    /// Overwrites what the stream holds of a secret.
    #[inline]
    pub(super) fn wipe(&mut self) {
        if SECRET {
            wipe_with(&mut self.machine, Machine::START);
            wipe_with(&mut self.queue, Group::EMPTY);
        }
    }

    #[inline]
    fn drain(&mut self, out: &mut Bytes) -> bool {
        while !self.is_drained() && out.room() > 0 {
            out.push(self.queue.pop());
        }
        self.is_drained()
    }
}

/// The same calls, to a vector. It grows only once it is full, so an exact capacity is enough.
#[cfg(feature = "alloc")]
impl Stream {
    #[inline]
    pub(crate) fn push_to_vec(
        &mut self,
        format: &Format,
        mut text: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        loop {
            text = &text[Bytes::extend(out, |out| self.push(format, text, out))..];
            if self.is_drained() {
                return self.status();
            }
            out.reserve_exact(self.spare_for(format, 0, text.len(), out));
        }
    }

    #[inline]
    pub(crate) fn finish_to_vec(
        &mut self,
        format: &Format,
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        while !Bytes::extend(out, |out| self.finish(format, out))? {
            out.reserve_exact(self.spare_for(format, 0, 0, out));
        }
        Ok(())
    }

    /// The spare capacity that `out` should have for `buffered` decoded bytes that the caller holds,
    /// for those that wait here, and for those of `text` more bytes of text.
    #[inline]
    pub(crate) fn spare_for(
        &self,
        format: &Format,
        buffered: usize,
        text: usize,
        out: &Vec<u8>,
    ) -> usize {
        // A machine that has just been finished no longer knows how much of its limit was used.
        let is_unknown = self.machine.offset() == 0 && format.settings.limit != Settings::NO_LIMIT;
        let allowance = if is_unknown { 0 } else { self.machine.allowance(format) };
        // Bytes wait only between groups, so the machine holds no symbols to count.
        let waiting = buffered + self.queue.len();
        let more = waiting + format.radix().bytes_in(text).min(allowance);
        super::room::spare_for(format, out, more, allowance.saturating_add(waiting))
    }
}
