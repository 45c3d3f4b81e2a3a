//! Decodes text that comes in pieces, into output of any size.
//!
//! A piece rarely starts or ends at a group, so one step has three parts:
//!
//! ```text
//! pieces    aGVsbG | 8gdGhlcmUsIHdvcmx | kIQ==
//! head               8g                          completes the group that the last piece left open
//! groups               dGhlcmUsIHdv              go to the kernels
//! tail                             cmx           opens a group for the next piece
//! ```
//!
//! Whatever stops a step, such as padding or a fault, goes to the state machine a byte at a time.

use super::groups::{FEW_BYTES, Groups};
use super::plain;
use super::rules::{Group, Machine, prefix_len};
use crate::buffer::{Bytes, wipe_with};
use crate::compat::cold_path;
use crate::error::{DecodeError, DecodeErrorKind, Fault};
use crate::format::Format;

/// The kernels get their next try once this many bytes have been read since the start of their
/// last. That bounds the cost of text that keeps stopping them: MIME with a stray `=` in each group
/// takes 3.6 times as long without it.
const MIN_TURN: usize = 96;

/// If the machine still has no whole group after this many bytes, it is in a run of skipped ones:
/// within a group, after padding, or before a prefix. Passing the run in bulk is at least 16× as
/// fast.
const MAX_BY_MACHINE: usize = 128;

#[derive(Clone)]
pub(crate) struct Stream<const SECRET: bool = false> {
    pub(super) machine: Machine,
    /// Bytes that are waiting for room.
    pub(super) queue: Group,
    failure: Option<DecodeError>,
}

impl<const SECRET: bool> Stream<SECRET> {
    pub(crate) const START: Self = Self::at(0, 0);

    /// The stream and the text that are left, once the first `done` symbols of `text` are decoded.
    #[inline]
    pub(super) fn after<'t>(format: &Format, text: &'t [u8], done: usize) -> (Self, &'t [u8]) {
        let read = prefix_len(format, text) + done;
        (Self::at(read, format.radix().bytes_in(done)), &text[read..])
    }

    /// The stream that goes on from [`Machine::at`].
    #[inline]
    pub(super) const fn at(read: usize, decoded: usize) -> Self {
        Self { machine: Machine::at(read, decoded), queue: Group::EMPTY, failure: None }
    }

    /// Decodes until `text` is used up, `out` is full or a fault sets the [status](Self::status),
    /// and returns how much it read. The byte at fault is not read.
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline(never))]
    pub(crate) fn push(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        let mut read = 0;
        if self.failure.is_none() && self.is_drained() {
            read = self.step(format, text, out);
            if read == text.len() {
                return read;
            }
        }
        read + out.rest_as_empty(|out| self.in_turns(format, &text[read..], out))
    }

    /// Reads the head, the groups and the tail of `text`, as far as those are good and fit. Returns
    /// how much it read.
    #[inline(always)]
    fn step(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        let mut rest = text;
        if !self.machine.is_between_groups(format) {
            rest = &rest[self.machine.complete_group::<SECRET>(format, rest, out)..];
            if !self.machine.is_between_groups(format) {
                return text.len() - rest.len();
            }
        }
        if rest.last() == Some(&format.alphabet().pad())
            && Groups::<SECRET>(format).may_be_plain(rest)
            && out.rest_as_empty(|out| self.last_piece(format, rest, out))
        {
            return text.len();
        }
        let (read, written) = out.within(
            self.machine.allowance(format),
            #[inline(always)]
            |out| (Groups::<SECRET>(format).decode(rest, out), out.len()),
        );
        self.machine.pass_over(read, written);
        if read == rest.len() {
            return text.len();
        }
        rest = &rest[read..];
        text.len() - rest.len() + self.machine.open_group::<SECRET>(format, rest)
    }

    /// Reads all of `text` to an empty `out`, if it is plain, valid and fits. Leaving the padding
    /// to the machine makes a short message take 1.7 times as long.
    #[inline(never)]
    fn last_piece(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> bool {
        let append = |out: &mut Bytes| plain::append_padded::<SECRET>(format, text, out);
        let is_done = out.within(self.machine.allowance(format), append);
        if is_done {
            self.machine.pass_over(text.len(), out.len());
            let pads = plain::pads(format.radix(), format.alphabet().pad(), text);
            self.machine.pass_padding(format, pads);
        }
        is_done
    }

    /// Goes on where a step has stopped. The machine takes what stopped it, and then another step
    /// follows.
    #[inline(never)]
    fn in_turns(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        // Bytes that had to wait have stopped no step.
        let (mut rest, mut at_least) = (text, self.is_drained().then_some(FEW_BYTES));
        while self.failure.is_none() && self.drain(out) && !rest.is_empty() {
            at_least = match at_least {
                Some(at_least) => {
                    rest = self.by_machine(format, rest, at_least, out);
                    None
                }
                None => {
                    let read = self.step_out_of_line(format, rest, out);
                    rest = &rest[read..];
                    Some(MIN_TURN.saturating_sub(read).max(FEW_BYTES))
                }
            };
        }
        text.len() - rest.len()
    }

    #[inline(never)]
    fn step_out_of_line(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        self.step(format, text, out)
    }

    /// [`push`](Self::push), for a stream that has no fault and no bytes waiting. Its step is
    /// not inlined, so the calls for whole texts share one copy of that step.
    #[inline]
    pub(super) fn push_rest(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        let read = self.step_out_of_line(format, text, out);
        read + self.in_turns(format, &text[read..], out)
    }

    /// Reads `at_least` bytes one by one, and then the rest of their group. Returns what is left.
    #[inline(always)]
    fn by_machine<'t>(
        &mut self,
        format: &Format,
        text: &'t [u8],
        at_least: usize,
        out: &mut Bytes,
    ) -> &'t [u8] {
        let (groups, (turn, rest)) =
            (Groups::<SECRET>(format), text.split_at(text.len().min(MAX_BY_MACHINE)));
        for (at, &byte) in turn.iter().enumerate() {
            let entry = format.alphabet().entry::<SECRET>(byte);
            match self.machine.feed::<SECRET>(format, byte, entry) {
                Ok(group) => self.queue = group,
                Err(error) => {
                    self.failure = Some(error);
                    return &text[at..];
                }
            }
            if !self.drain(out) || at >= at_least && self.machine.is_between_groups(format) {
                return &text[at + 1..];
            }
        }
        // Once the machine has read one skipped byte, more of them change only its offset.
        let is_in_gap = !rest.is_empty() && groups.skips(turn[turn.len() - 1]);
        let skipped = if is_in_gap { groups.long_gap(rest) } else { 0 };
        self.machine.pass_over(skipped, 0);
        &rest[skipped..]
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

    /// Ends a text whose bytes must all fit in `out`. How far the kernels got before it was full
    /// depends on the backend, so that error has the offset 0.
    #[inline]
    pub(super) fn finish_within(
        &mut self,
        format: &Format,
        out: &mut Bytes,
    ) -> Result<(), DecodeError> {
        let fits = self.is_drained() && self.finish(format, out)?;
        if fits { Ok(()) } else { Err(DecodeError::new(Fault::OutputTooSmall, 0)) }
    }

    /// Whether no bytes are waiting for room.
    #[inline]
    pub(crate) fn is_drained(&self) -> bool {
        self.queue.len == 0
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
        self.machine.offset as usize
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
