//! The two kinds of piece that a stream mostly gets, taken without its general loop. Like all that
//! is faster than the machine, they succeed or give up.

use super::Stream;
use crate::buffer::Bytes;
use crate::compat::cold_path;
use crate::decode::{bulk, gaps, plain};
use crate::format::Format;

impl Stream {
    /// Reads all of a piece that is whole groups, perhaps with padding and a line ending, or none
    /// of it. Returns which.
    #[inline(always)]
    pub(crate) fn push_plain(&mut self, format: &Format, text: &[u8], out: &mut Bytes) -> bool {
        if text.len() > bulk::TAIL && (self.shape.is_known() || format.settings.wrap.is_some()) {
            return false;
        }
        let Some(&[before_last, last]) = text.last_chunk() else { return false };
        let is_skipped = |byte: u8| format.alphabet().is_skipped::<false>(byte);
        let body = match is_skipped(last) {
            true if is_skipped(before_last) => &text[..text.len() - 2],
            true => &text[..text.len() - 1],
            false => text,
        };
        if format.radix().spare_bits(body.len()) > 0 {
            return false;
        }
        if body.last() == Some(&format.alphabet().pad()) {
            cold_path();
            let Some(symbols) = plain::symbols::<false>(format, body) else { return false };
            let is_done = self.push_symbols(format, symbols, text.len(), out);
            if is_done {
                self.machine.pass_padding(format, body.len() - symbols.len());
                self.credit = 0;
            }
            return is_done;
        }
        self.push_symbols(format, body, text.len(), out)
    }

    /// Reads a piece of `len`, if its `symbols` hold nothing else and their bytes fit.
    #[inline(always)]
    fn push_symbols(
        &mut self,
        format: &Format,
        symbols: &[u8],
        len: usize,
        out: &mut Bytes,
    ) -> bool {
        let (before, bytes) = (out.len(), format.radix().bytes_in(symbols.len()));
        if bytes >= self.credit {
            cold_path();
            let is_clear = self.is_going() && self.machine.is_between_groups(format);
            if !is_clear || bytes > self.machine.allowance(format) {
                return false;
            }
            (self.credit, self.is_ending) = (self.machine.allowance(format), false);
        }
        if bytes > out.room() || format.kernels.decode::<false>(symbols, out) != 0 {
            cold_path();
            out.truncate(before);
            return false;
        }
        self.machine.pass_over(len, bytes);
        self.credit -= bytes;
        true
    }

    /// [`push`](Self::push) for a piece that is likely to go on with the lines of the last. The
    /// machine reads only the groups that the two cuts fall in. The piece must be longer than a
    /// group, and the stream going.
    #[inline(never)]
    pub(super) fn push_lines<const BITS: usize>(
        &mut self,
        format: &Format,
        text: &[u8],
        out: &mut Bytes,
    ) -> usize {
        format.expect_radix::<BITS>();
        self.credit = 0;
        let read = out.within(
            self.machine.allowance(format),
            #[inline(always)]
            |out| {
                let (radix, machine) = (format.radix(), &mut self.machine);
                let Some(head) = machine.lacks(format) else { return 0 };
                if head > 0 {
                    if out.room() < radix.group_bytes()
                        || !machine.take_symbols(format, &text[..head])
                    {
                        return 0;
                    }
                    let mut group = machine.take_group(format);
                    (0..group.len()).for_each(|_| out.push(group.pop()));
                    self.shape.pass_over(radix.group_symbols());
                }
                let before = out.len();
                let indent = gaps::gap::<false>(format, &text[head..]).len();
                let lines = indent
                    + bulk::expected_lines::<false>(
                        format,
                        &text[head + indent..],
                        &mut self.shape,
                        out,
                    );
                machine.pass_over(lines, out.len() - before);
                let tail = &text[head + lines..];
                let is_done =
                    tail.len() < radix.group_symbols() && machine.take_symbols(format, tail);
                if is_done { text.len() } else { head + lines }
            },
        );
        match &text[read..] {
            [] => read,
            rest => read + self.push_any::<false>(format, rest, out),
        }
    }
}
