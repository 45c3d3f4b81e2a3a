//! Encodes bytes that come in pieces, into output of any size.

use core::mem::take;

use super::lines::Cursor;
use crate::buffer::Text;
use crate::format::Format;
use crate::radix::Radix;

/// A group with CRLF before each symbol, and after the last.
const MAX_QUEUED: usize = 3 * Radix::MAX_GROUP_SYMBOLS + 2;

#[derive(Clone)]
pub(crate) struct Stream {
    cursor: Cursor,
    /// The start of a group, waiting for the rest.
    carry: [u8; Radix::MAX_GROUP_BYTES],
    carried: usize,
    /// Text that is waiting for room, from `sent` to `queued`.
    queue: [u8; MAX_QUEUED],
    sent: usize,
    queued: usize,
}

impl Stream {
    pub(crate) const START: Self = Self {
        cursor: Cursor::START,
        carry: [0; _],
        carried: 0,
        queue: [0; _],
        sent: 0,
        queued: 0,
    };

    /// Whether no text is waiting for room.
    #[inline]
    pub(crate) fn is_drained(&self) -> bool {
        self.sent == self.queued
    }

    /// Room enough to push `bytes` more bytes and finish.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn room_for(&self, format: &Format, bytes: usize) -> usize {
        // The carry is less than a group, and the cursor can bring one more ending.
        let held = self.queued - self.sent + MAX_QUEUED + 2;
        super::len(format, bytes).map_or(usize::MAX, |len| len.saturating_add(held))
    }

    /// Encodes until `bytes` is used up or `out` is full, and returns how many it read.
    pub(crate) fn push(&mut self, format: &Format, bytes: &[u8], out: &mut Text) -> usize {
        let (radix, mut rest) = (format.radix(), bytes);
        while self.drain(out) && !rest.is_empty() {
            if self.carried == 0 {
                let room = radix.whole_symbols(self.cursor.symbols_within(format, out.room()));
                let whole = radix.groups_in_bytes(rest.len()) * radix.group_bytes();
                let direct;
                (direct, rest) = rest.split_at(whole.min(radix.bytes_in(room)));
                self.cursor.write(format, direct, out);
            }
            while self.carried < radix.group_bytes()
                && let Some(&byte) = rest.split_off_first()
            {
                self.carry[self.carried] = byte;
                self.carried += 1;
            }
            if self.carried == radix.group_bytes() && out.room() >= MAX_QUEUED {
                self.cursor.write(format, &self.carry[..take(&mut self.carried)], out);
            } else if self.carried == radix.group_bytes() {
                self.enqueue(format, false);
            }
        }
        bytes.len() - rest.len()
    }

    /// Ends the text, as far as `out` has room, and returns whether that was all of it.
    pub(crate) fn finish(&mut self, format: &Format, out: &mut Text) -> bool {
        // Once the text has ended, ending it again queues nothing.
        self.drain(out) && {
            self.enqueue(format, true);
            self.drain(out)
        }
    }

    fn enqueue(&mut self, format: &Format, is_last: bool) {
        let mut queue = Text::over(&mut self.queue);
        self.cursor.write(format, &self.carry[..self.carried], &mut queue);
        if is_last {
            self.cursor.finish(format, &mut queue);
        }
        (self.carried, self.sent, self.queued) = (0, 0, queue.len());
    }

    #[inline]
    fn drain(&mut self, out: &mut Text) -> bool {
        if self.is_drained() {
            return true;
        }
        let end = self.queued.min(self.sent + out.room());
        out.push(&self.queue[self.sent..end]);
        self.sent = end;
        self.is_drained()
    }
}
