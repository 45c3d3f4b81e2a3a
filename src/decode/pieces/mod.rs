//! Decodes text that comes in pieces, into output of any size.

mod shortcuts;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::bulk::{self, Shape};
use super::rules::{Group, Machine};
use crate::buffer::{Bytes, wipe_with};
use crate::compat::cold_path;
use crate::error::{DecodeError, DecodeErrorKind, Fault};
use crate::format::{Format, by_radix};

/// The bytes that go one by one before the kernels get another try. It takes the machine past
/// whatever stopped them, and bounds what text that keeps stopping them can cost.
const PATIENCE: usize = 96;

#[derive(Clone)]
pub(crate) struct Stream {
    machine: Machine,
    shape: Shape,
    /// While this is above 0, the stream is going and between groups, and the limit allows this
    /// many bytes. It spares plain pieces those checks, and all else zeroes it.
    credit: usize,
    /// Bytes that are waiting for room.
    queue: Group,
    /// Whether the text has ended, so that only those are left of it.
    is_ending: bool,
    failure: Option<DecodeError>,
}

impl Stream {
    pub(crate) const START: Self = Self::of(Machine::START);

    #[inline]
    pub(super) const fn of(machine: Machine) -> Self {
        Self {
            machine,
            shape: Shape::UNKNOWN,
            credit: 0,
            queue: Group::EMPTY,
            is_ending: false,
            failure: None,
        }
    }

    /// Whether no bytes are waiting for room.
    #[inline]
    pub(crate) fn is_drained(&self) -> bool {
        self.queue.len() == 0
    }

    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn failure(&self) -> Option<&DecodeError> {
        self.failure.as_ref()
    }

    /// The fault that has stopped this stream for good, if any.
    #[inline]
    pub(crate) fn status(&self) -> Result<(), DecodeError> {
        let Some(error) = &self.failure else { return Ok(()) };
        cold_path();
        Err(error.clone())
    }

    /// The most that this stream may yet write, under the limit.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn allowance(&self, format: &Format) -> usize {
        let more = if self.is_ending { 0 } else { self.machine.allowance(format) };
        more.saturating_add(self.queue.len())
    }

    /// Room enough to push `text` more bytes of text, once a push has run out of it. It is never 0
    /// while bytes are waiting.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn room_for(&self, format: &Format, text: usize) -> usize {
        // Bytes wait only between groups, so the machine holds no symbols to count.
        self.queue.len() + format.radix().bytes_in(text).min(self.machine.allowance(format))
    }

    /// Decodes until `text` is used up, `out` is full or a fault sets the [status](Self::status),
    /// and returns how much it read. The byte at fault is not read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        if self.push_plain(format, text, out) {
            text.len()
        } else {
            self.push_other(format, text, out)
        }
    }

    /// [`push`](Self::push) for a piece that is not plain.
    #[inline(always)]
    fn push_other(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        out.within(
            usize::MAX,
            #[inline(always)]
            |out| {
                if self.shape.is_known() && text.len() > bulk::TAIL && self.is_going() {
                    by_radix!(format, self.push_lines::<_>(format, text, out))
                } else {
                    self.push_any::<false>(format, text, out)
                }
            },
        )
    }

    #[inline(always)]
    fn is_going(&self) -> bool {
        self.failure.is_none() && self.is_drained()
    }

    /// [`push`](Self::push), without its shortcuts.
    #[inline(never)]
    pub(crate) fn push_any<const SECRET: bool>(
        &mut self,
        format: &Format,
        text: &[u8],
        out: &mut Bytes,
    ) -> usize {
        self.credit = 0;
        let mut read = 0;
        while self.failure.is_none() && self.drain(out) && read < text.len() {
            self.is_ending = false;
            let mut at_least = 0;
            if self.machine.is_between_groups(format) {
                let before = out.len();
                let passed = out.within(self.machine.allowance(format), |out| {
                    bulk::decode::<SECRET>(format, &text[read..], &mut self.shape, out)
                });
                self.machine.pass_over(passed, out.len() - before);
                read += passed;
                at_least = PATIENCE;
            }
            read += self.feed::<SECRET>(format, &text[read..], at_least, out);
        }
        read
    }

    /// Gives the machine `at_least` bytes one by one, and the rest of their group.
    #[inline(always)]
    fn feed<const SECRET: bool>(
        &mut self,
        format: &Format,
        text: &[u8],
        at_least: usize,
        out: &mut Bytes,
    ) -> usize {
        for (at, &byte) in text.iter().enumerate() {
            match self.machine.feed::<SECRET>(format, byte, format.alphabet().entry::<SECRET>(byte))
            {
                Ok(group) if group.len() > 0 => {
                    self.queue = group;
                    self.shape.pass_over(format.radix().group_symbols());
                    if !self.drain(out) {
                        return at + 1;
                    }
                }
                Ok(_) => {}
                Err(error) => {
                    self.failure = Some(error);
                    return at;
                }
            }
            if at >= at_least && self.machine.is_between_groups(format) {
                return at + 1;
            }
        }
        text.len()
    }

    /// Ends the text, as far as `out` has room, and returns whether that was all of it. Then the
    /// stream is ready for a new text.
    #[inline(always)]
    pub(crate) fn finish<const SECRET: bool>(
        &mut self,
        format: &Format,
        out: &mut Bytes,
    ) -> Result<bool, DecodeError> {
        if self.is_going() && self.machine.is_complete(format) {
            *self = Self::START;
            return Ok(true);
        }
        self.credit = 0;
        self.finish_any::<SECRET>(format, out)
    }

    #[inline]
    fn finish_any<const SECRET: bool>(
        &mut self,
        format: &Format,
        out: &mut Bytes,
    ) -> Result<bool, DecodeError> {
        self.status()?;
        if self.drain(out) && !self.is_ending {
            let last = self.machine.finish::<SECRET>(format);
            self.queue = last.inspect_err(|error| self.failure = Some(error.clone()))?;
            (self.machine, self.shape, self.is_ending) = (Machine::START, Shape::UNKNOWN, true);
        }
        let is_done = self.drain(out);
        self.is_ending &= !is_done;
        Ok(is_done)
    }

    /// [`push`](Self::push) for all of `text`, to a vector that grows.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push_to_vec(
        &mut self,
        format: &Format,
        mut text: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        if Bytes::extend(
            out,
            #[inline(always)]
            |out| self.push_plain(format, text, out),
        ) {
            return Ok(());
        }
        cold_path();
        loop {
            let read = Bytes::extend(
                out,
                #[inline(always)]
                |out| self.push_other(format, text, out),
            );
            if self.is_drained() {
                return self.status();
            }
            text = &text[read..];
            super::reserve(format, out, self.room_for(format, text.len()), self.allowance(format));
        }
    }

    /// [`finish`](Self::finish), likewise.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn finish_to_vec(
        &mut self,
        format: &Format,
        out: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        while !Bytes::extend(out, |out| self.finish::<false>(format, out))? {
            super::reserve(format, out, self.queue.len(), self.allowance(format));
        }
        Ok(())
    }

    /// Ends a text whose bytes must all fit in `out`.
    #[inline]
    pub(super) fn finish_whole<const SECRET: bool>(
        &mut self,
        format: &Format,
        out: &mut Bytes,
    ) -> Result<(), DecodeError> {
        let too_small = self.machine.error(Fault::OutputTooSmall);
        if self.is_drained() && self.finish::<SECRET>(format, out)? {
            Ok(())
        } else {
            Err(too_small)
        }
    }

    /// Takes a byte that cannot go on the text as the text's end, and returns how much came before.
    #[inline]
    pub(super) fn end_before_fault(&mut self) -> usize {
        use DecodeErrorKind::{InvalidByte, InvalidPadding};
        self.failure.take_if(|error| matches!(error.kind(), InvalidByte | InvalidPadding));
        self.machine.offset() as usize
    }

    #[inline]
    pub(super) fn wipe(&mut self) {
        wipe_with(&mut self.machine, Machine::START);
        wipe_with(&mut self.queue, Group::EMPTY);
    }

    #[inline]
    fn drain(&mut self, out: &mut Bytes) -> bool {
        while !self.is_drained() && out.room() > 0 {
            out.push(self.queue.pop());
        }
        self.is_drained()
    }
}
