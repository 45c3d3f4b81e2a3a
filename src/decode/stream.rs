//! Decodes text that comes in pieces, into output of any size.

use super::bulk;
use super::rules::{Group, Machine};
use crate::buffer::Bytes;
use crate::error::{DecodeError, DecodeErrorKind};
use crate::format::Format;

/// The bytes that go one by one before the kernels get another try. It takes the machine past
/// whatever stopped them, and bounds what text that keeps stopping them can cost.
const PATIENCE: usize = 96;

#[derive(Clone)]
pub(crate) struct Stream {
    machine: Machine,
    /// Bytes that are waiting for room.
    queue: Group,
    failure: Option<DecodeError>,
}

impl Stream {
    pub(crate) const START: Self =
        Self { machine: Machine::START, queue: Group::EMPTY, failure: None };

    /// A stream that has read whole groups in `text` bytes of text, and written their `bytes`.
    #[inline]
    pub(super) fn after(text: usize, bytes: usize) -> Self {
        let mut stream = Self::START;
        stream.machine.pass_over(text, bytes);
        stream
    }

    /// Whether no bytes are waiting for room.
    #[inline]
    pub(crate) fn is_drained(&self) -> bool {
        self.queue.len() == 0
    }

    /// The fault that has stopped this stream for good, if any.
    #[inline]
    pub(crate) fn status(&self) -> Result<(), DecodeError> {
        self.failure.as_ref().map_or(Ok(()), |error| Err(error.clone()))
    }

    /// How many more bytes the limit lets this stream write.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn allowance(&self, format: &Format) -> usize {
        self.machine.allowance(format).saturating_add(self.queue.len())
    }

    /// Room enough to push `text` more bytes of text. It is never 0 while bytes are waiting.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn room_for(&self, format: &Format, text: usize) -> usize {
        // Bytes wait only between groups, so the machine holds no symbols to count.
        (self.queue.len() + format.radix().bytes_in(text)).min(self.allowance(format))
    }

    /// Decodes until `text` is used up, `out` is full or a fault sets the [status](Self::status),
    /// and returns how much it read. The byte at fault is not read.
    pub(crate) fn push(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> usize {
        let mut read = 0;
        while self.failure.is_none() && self.drain(out) && read < text.len() {
            let mut at_least = 0;
            if self.machine.is_between_groups() {
                let start = out.len();
                let passed = out.lend_at_most(self.machine.allowance(format), |out| {
                    bulk::decode(&format.kernels, &text[read..], out)
                });
                self.machine.pass_over(passed, out.len() - start);
                read += passed;
                at_least = PATIENCE;
            }
            if read < text.len() {
                read += self.feed(format, &text[read..], at_least, out);
            }
        }
        read
    }

    /// Gives the machine `at_least` bytes one by one, and the rest of their group.
    #[inline(never)]
    fn feed(&mut self, format: &Format, text: &[u8], at_least: usize, out: &mut Bytes) -> usize {
        for (at, &byte) in text.iter().enumerate() {
            match self.machine.feed(format, byte) {
                Ok(group) if group.len() > 0 => {
                    self.queue = group;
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
            if at >= at_least && self.machine.is_between_groups() {
                return at + 1;
            }
        }
        text.len()
    }

    /// Ends the text, as far as `out` has room, and returns whether that was all of it.
    #[inline]
    pub(crate) fn finish(&mut self, format: &Format, out: &mut Bytes) -> Result<bool, DecodeError> {
        self.status()?;
        if self.drain(out) {
            let last = self.machine.finish(format);
            self.queue = last.inspect_err(|error| self.failure = Some(error.clone()))?;
            // Once the text has ended, ending it again gives nothing.
            self.machine = Machine::START;
        }
        Ok(self.drain(out))
    }

    /// Decodes `text` to its end, all of which must fit.
    #[inline]
    pub(super) fn complete(
        &mut self,
        format: &Format,
        text: &[u8],
        out: &mut Bytes,
    ) -> Result<(), DecodeError> {
        self.push(format, text, out);
        let too_small = self.machine.error(DecodeErrorKind::OutputTooSmall);
        if self.is_drained() && self.finish(format, out)? { Ok(()) } else { Err(too_small) }
    }

    #[inline]
    fn drain(&mut self, out: &mut Bytes) -> bool {
        while out.room() > 0
            && let Some(byte) = self.queue.pop()
        {
            out.push(byte);
        }
        self.is_drained()
    }
}
