//! Encodes bytes that come in pieces, into output of any size.
//!
//! Whole groups go straight to the kernel. The bytes of an incomplete group wait in the *carry* for
//! the next piece. If the output has no room for a group's whole text, the text is sent in parts.

use core::mem::take;

use super::cursor::Cursor;
use crate::alphabet::Radix;
use crate::buffer::{Ascii, Bytes, Separator, Slot, Text};
use crate::compat::cold_path;
use crate::format::Format;

/// A group with a separator before each symbol, the prefix and the final ending.
const fn group_len(separator: usize) -> usize {
    (1 + separator) * Radix::MAX_GROUP_SYMBOLS + 4
}

/// Room for a few small writes.
const CARRY: usize = 48;

#[derive(Clone)]
pub(crate) struct Stream {
    cursor: Cursor,
    /// The start of a group, waiting for the rest, after any that have been gathered.
    carry: [u8; CARRY],
    carried: usize,
    /// Set while the carry's text is waiting for room.
    waiting: Option<Waiting>,
    /// Whether the text has ended, so that only that is left of it.
    is_ending: bool,
}

/// How much of the carry's text has been sent. That text is made anew for each part, since keeping
/// it would make a stream large.
#[derive(Clone, Copy)]
struct Waiting {
    is_last: bool,
    sent: u8,
}

impl Stream {
    pub(crate) const START: Self = Self {
        cursor: Cursor::START,
        carry: [0; CARRY],
        carried: 0,
        waiting: None,
        is_ending: false,
    };

    /// Whether no text is waiting for room.
    #[inline]
    pub(crate) fn is_drained(&self) -> bool {
        self.waiting.is_none()
    }

    /// Room enough to push `bytes` more bytes and finish.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn room_for(&self, format: &Format, bytes: usize) -> usize {
        let Some(wrap) = &format.settings.wrap else {
            let symbols = format.radix().symbols_for(bytes);
            return symbols.saturating_add(2 * self.carried + group_len(0));
        };
        let len = super::layout::len(format, bytes.saturating_add(self.carried));
        len.map_or(usize::MAX, |len| len.saturating_add(group_len(wrap.separator.len())))
    }

    /// Takes all of `bytes` into the carry if they fit, which makes writes of 4 bytes 4× as
    /// fast. The next push or finish must then be given [room for](Self::room_for) them.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn gather(&mut self, bytes: &[u8]) -> bool {
        let fits = bytes.len() <= CARRY - self.carried && self.is_drained();
        if fits {
            self.add_to_carry(bytes, bytes.len());
        }
        fits
    }

    /// Encodes until `bytes` is used up or `out` is full, and returns how many it read.
    ///
    /// Splitting a group's text is slow. So unless it `FILLS` its output to the last byte, it stops
    /// before a group that does not fit, once it has written something.
    #[cfg_attr(not(basewide_dev), inline(always))]
    #[cfg_attr(basewide_dev, inline(never))]
    pub(crate) fn push<const FILLS: bool>(
        &mut self,
        format: &Format,
        bytes: &[u8],
        out: &mut Text,
    ) -> usize {
        let (radix, before, mut rest) = (format.radix(), out.len(), bytes);
        if !self.drain(format, out) {
            return 0;
        }
        self.is_ending &= bytes.is_empty();
        if self.carried > 0 {
            rest = self.top_up(format, rest, out);
            if self.carried > 0 {
                return bytes.len() - rest.len();
            }
        }
        let symbols = radix.groups_in_bytes(rest.len()) * radix.group_symbols();
        let fitting = radix.whole_symbols(self.cursor.symbols_within(format, symbols, out.room()));
        if fitting > 0 {
            let groups;
            (groups, rest) = rest.split_at(radix.bytes_in(fitting));
            self.cursor.write(format, groups, out);
        }
        if fitting == symbols {
            rest = self.add_to_carry(rest, rest.len());
        } else if FILLS || out.len() == before {
            cold_path();
            rest = self.add_to_carry(rest, radix.group_bytes());
            self.waiting = Some(Waiting { is_last: false, sent: 0 });
            self.send_waiting(format, out);
        }
        bytes.len() - rest.len()
    }

    /// Fills up the carry's last group from the front of `bytes`, writes the carry's whole groups,
    /// and returns the rest of `bytes`.
    #[inline(always)]
    fn top_up<'b>(&mut self, format: &Format, bytes: &'b [u8], out: &mut Text) -> &'b [u8] {
        let group = format.radix().group_bytes();
        if self.carried >= group {
            out.rest_as_empty(|out| self.write_gathered(format, out));
        }
        let rest = self.add_to_carry(bytes, (group - self.carried).min(bytes.len()));
        if self.carried == group {
            self.write_carry(format, false, out);
            self.drain(format, out);
        }
        rest
    }

    #[cfg_attr(not(basewide_unoptimised), inline(never))]
    #[cfg_attr(basewide_unoptimised, inline)]
    fn write_gathered(&mut self, format: &Format, out: &mut Text) {
        let whole = format.radix().groups_in_bytes(self.carried) * format.radix().group_bytes();
        self.cursor.write(format, &self.carry[..whole], out);
        self.carry.copy_within(whole..self.carried, 0);
        self.carried -= whole;
    }

    /// Moves the first `len` of `bytes` to the carry, and returns the rest.
    #[inline(always)]
    fn add_to_carry<'b>(&mut self, bytes: &'b [u8], len: usize) -> &'b [u8] {
        let (front, rest) = bytes.split_at(len);
        Bytes::refill(&mut self.carry[self.carried..], |carry| carry.push_slice(front));
        self.carried += len;
        rest
    }

    /// Ends the text, as far as `out` has room, and returns whether that was all of it. Then the
    /// stream is ready for a new text.
    #[inline]
    pub(crate) fn finish(&mut self, format: &Format, out: &mut Text) -> bool {
        if self.drain(format, out) && !self.is_ending {
            self.write_carry(format, true, out);
            self.is_ending = true;
        }
        let is_done = self.drain(format, out);
        self.is_ending &= !is_done;
        is_done
    }

    /// Writes the carry, or leaves it waiting if it may not fit.
    #[inline(always)]
    fn write_carry(&mut self, format: &Format, is_last: bool, out: &mut Text) {
        let separator = format.settings.wrap.as_ref().map_or(0, |wrap| wrap.separator.len());
        if out.room() < group_len(separator) {
            self.waiting = Some(Waiting { is_last, sent: 0 });
            return;
        }
        let carry = &self.carry[..take(&mut self.carried)];
        match is_last {
            true => self.cursor.finish::<false>(format, carry, out),
            false => self.cursor.write(format, carry, out),
        }
    }

    #[inline]
    fn drain(&mut self, format: &Format, out: &mut Text) -> bool {
        self.is_drained() || self.send_waiting(format, out)
    }

    #[inline]
    #[cold]
    fn send_waiting(&mut self, format: &Format, out: &mut Text) -> bool {
        let Some(Waiting { is_last, sent }) = self.waiting else { return true };
        let (mut after, mut slots) =
            (Self { waiting: None, ..*self }, [Slot::uninit(); group_len(Separator::MAX)]);
        let text = Ascii::written(&mut slots, |text| after.write_carry(format, is_last, text));
        let unsent = text.split_at(sent.into()).1;
        let (fitting, rest) = unsent.split_at(unsent.len().min(out.room()));
        out.push(fitting);
        match rest.len() {
            0 => *self = after,
            _ => self.waiting = Some(Waiting { is_last, sent: sent + fitting.len() as u8 }),
        }
        self.is_drained()
    }
}
