//! Takes the kernels through text that is not plain.
//!
//! The first gap of skipped bytes gives the shape of lines, and the text is decoded where it lies
//! for as long as it keeps that shape or its gaps are few. Elsewhere its skipped bytes are squeezed
//! out into a stage, and the stage is decoded. This deals only in whole groups, skipped bytes and
//! loosely padded blocks, and stops short of anything else.

use super::gaps::gap;
use super::plain;
use crate::alphabet::Radix;
use crate::buffer::{Bytes, Slot, wipe};
use crate::compat::cold_path;
use crate::format::Format;
use crate::kernel::{Lines, MAX_STEP};
use crate::modes::Padding;

/// Text up to this long has too few lines to repay learning their shape.
pub(super) const TAIL: usize = 192;
/// The stage shares the first-level cache with the input and the output. Compaction looks a
/// byte past each block, hence the odd one.
const STAGE: usize = 4097;
/// How much is staged after lines have failed, at first and at most. It doubles, so that ragged
/// text pays for few tries.
const BACK_OFF: [usize; 2] = [STAGE / 2, 16 * STAGE];

/// A guess at the lines ahead, which spares learning them.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    width: usize,
    /// The symbols before the next ending.
    left: usize,
}

impl Shape {
    pub(super) const UNKNOWN: Self = Self { width: 0, left: 0 };

    #[inline(always)]
    pub(super) fn is_known(&self) -> bool {
        self.width > 0
    }

    /// Counts `symbols` that were read elsewhere, and at most one ending among them.
    #[inline(always)]
    pub(super) fn pass_over(&mut self, symbols: usize) {
        let next_line = if symbols > self.left { self.width } else { 0 };
        self.left = (self.left + next_line).saturating_sub(symbols);
    }
}

/// Decodes text that has no skipped bytes, from the start of a group.
#[inline(always)]
fn unbroken<const SECRET: bool>(format: &Format, text: &[u8], out: &mut Bytes) -> usize {
    let radix = format.radix();
    let mut len = radix.whole_symbols(text.len());
    if radix.bytes_in(len) > out.room() {
        len = radix.groups_in_bytes(out.room()) * radix.group_symbols();
    }
    match len - format.kernels.decode::<SECRET>(&text[..len], out) {
        read if read == len => read,
        read => read + blocks::<SECRET>(format, &text[read..], out),
    }
}

/// Decodes from the start of a group, and returns how much it read.
#[inline(always)]
pub(super) fn decode<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    shape: &mut Shape,
    out: &mut Bytes,
) -> usize {
    if !format.alphabet().skips() {
        return unbroken::<SECRET>(format, text, out);
    }
    let read = up_to_tail::<SECRET>(format, text, 0, shape, out);
    match &text[read..] {
        tail if (Radix::MAX_GROUP_SYMBOLS..=TAIL).contains(&tail.len()) => {
            read + staged::<SECRET, { TAIL + MAX_STEP }>(format, tail, out).0
        }
        _ => read,
    }
}

/// Decodes until at most a [`TAIL`] is left, if nothing stops it before. The first `read` bytes are
/// symbols, and are done.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn up_to_tail<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    read: usize,
    shape: &mut Shape,
    out: &mut Bytes,
) -> usize {
    if text.len() - read <= TAIL {
        return read;
    }
    let end = lines::<SECRET>(format, text, read, shape, out);
    match &text[end..] {
        tail if tail.len() <= TAIL => end,
        rest => {
            cold_path();
            let mut later = *shape;
            let more = out.within(usize::MAX, |out| {
                irregular::<SECRET>(format, rest, end - read, &mut later, out)
            });
            *shape = later;
            end + more
        }
    }
}

/// Goes on where lines have failed after `regular` bytes, with the stage and lines in turn.
#[inline(never)]
fn irregular<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    mut regular: usize,
    shape: &mut Shape,
    out: &mut Bytes,
) -> usize {
    let (mut read, mut back_off) = (0, BACK_OFF[0]);
    while text.len() - read > TAIL {
        if regular >= BACK_OFF[0] {
            back_off = BACK_OFF[0].max(back_off / 2);
        } else {
            let (more, can_go_on) = ragged::<SECRET>(format, &text[read..], back_off, out);
            read += more;
            if !can_go_on || text.len() - read <= TAIL {
                break;
            }
            back_off = BACK_OFF[1].min(2 * back_off);
        }
        regular = lines::<SECRET>(format, &text[read..], 0, shape, out);
        read += regular;
    }
    read
}

/// Decodes a last piece of text, if it is short, and plain once its skipped bytes are out. What
/// `follows_lines` most often has none but at its start.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn plain_tail<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    follows_lines: bool,
    out: &mut Bytes,
) -> bool {
    let rest = &text[gap::<SECRET>(format, text).len()..];
    rest.len() <= TAIL
        && (follows_lines && plain::all_or_nothing::<SECRET>(format, rest, out)
            || compacted::<SECRET, { TAIL + MAX_STEP }, _>(
                format,
                rest,
                #[inline(always)]
                |kept| plain::all_or_nothing::<SECRET>(format, kept, out),
            ))
}

/// Decodes text where it lies: up to a gap, and then as lines that end in the like. The first
/// `read` bytes are symbols, and are done.
#[inline(always)]
fn lines<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    read: usize,
    shape: &mut Shape,
    out: &mut Bytes,
) -> usize {
    // A codec that writes lines is mostly given its own.
    let own = format.settings.wrap.as_ref().map_or(0, |wrap| wrap.width.get());
    let indent = if read == 0 { gap::<SECRET>(format, text).len() } else { 0 };
    if read == 0 {
        shape.width = if shape.is_known() { shape.width } else { own };
        if let read @ 1.. = expected_lines::<SECRET>(format, &text[indent..], shape, out) {
            return indent + read;
        }
    }
    let symbols = format.kernels.decode_run::<SECRET>(&text[indent + read..], out);
    let end = indent + read + symbols;
    let (read, ending) =
        (indent + read + whole_groups(format, symbols, out), gap::<SECRET>(format, &text[end..]));
    if ending.is_empty() {
        return read + blocks::<SECRET>(format, &text[read..], out);
    }
    // The first line may be only the end of one. If so, the second gives the width.
    let (mut width, second) = (end - indent, &text[end + ending.len()..]);
    if second.get(width).is_some_and(|&byte| byte != ending[0]) {
        width = match own > 0 && second.get(own) == Some(&ending[0]) {
            true => own,
            false => format.kernels.scan::<SECRET>(&second[..second.len().min(STAGE)]),
        };
    }
    let lines = Lines { width, ending, left: end - read };
    read + walk::<SECRET>(format, lines, &text[read..], shape, out)
}

/// Decodes text that starts with a symbol, for as long as it has `shape`. The kernel checks that.
#[inline(always)]
pub(super) fn expected_lines<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    shape: &mut Shape,
    out: &mut Bytes,
) -> usize {
    let (width, left) = (shape.width, if shape.left > 0 { shape.left } else { shape.width });
    let Some(([.., last], after)) = text.split_at_checked(left) else { return 0 };
    let ending = gap::<SECRET>(format, after);
    if ending.is_empty() || format.alphabet().is_skipped::<SECRET>(*last) {
        return 0;
    }
    walk::<SECRET>(format, Lines { width, ending, left }, text, shape, out)
}

#[inline(always)]
fn walk<const SECRET: bool>(
    format: &Format,
    mut lines: Lines<&[u8]>,
    text: &[u8],
    shape: &mut Shape,
    out: &mut Bytes,
) -> usize {
    shape.width = lines.width;
    let read = format.kernels.decode_lines::<SECRET>(&mut lines, text, out);
    shape.left = lines.left;
    read
}

/// Takes back the bytes of the partial group that a run of `symbols` ends in, and returns the
/// symbols that stay.
#[inline(always)]
pub(super) fn whole_groups(format: &Format, symbols: usize, out: &mut Bytes) -> usize {
    let radix = format.radix();
    out.truncate(out.len() - radix.odd_symbols(symbols) * radix.bits() / 8);
    radix.whole_symbols(symbols)
}

/// Decodes a run of symbols, and while runs end in loose padding, the runs after it.
#[inline(never)]
fn blocks<const SECRET: bool>(format: &Format, text: &[u8], out: &mut Bytes) -> usize {
    let (pad, mut rest, mut len) = (format.alphabet().pad(), text, usize::MAX);
    loop {
        // Guessing that a block is like the last lets the CPU run ahead of the check.
        let (before, is_likely) = (out.len(), rest.get(len) == Some(&pad));
        let fits = is_likely && format.radix().bytes_in(len) <= out.room();
        if !fits || format.kernels.decode::<SECRET>(&rest[..len], out) != 0 {
            out.truncate(before);
            len = format.kernels.decode_run::<SECRET>(rest, out);
        }
        let (symbols, after) = rest.split_at(len);
        let is_block = format.settings.padding == Padding::Loose
            && after.first() == Some(&pad)
            && plain::ends_validly::<SECRET>(format, symbols);
        if !is_block {
            return text.len() - rest.len() + whole_groups(format, symbols.len(), out);
        }
        rest = &after[after.iter().take_while(|&&byte| byte == pad).count()..];
    }
}

/// Stages about `len` bytes of `text`. Returns how much it read, and whether to go on.
#[inline(always)]
fn ragged<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    len: usize,
    out: &mut Bytes,
) -> (usize, bool) {
    let mut read = 0;
    loop {
        // Text whose bytes cannot fit is not worth compacting.
        let chunk =
            (text.len() - read).min(len).min(STAGE).min(out.room().saturating_mul(2).max(TAIL));
        let (more, can_go_on) =
            staged::<SECRET, { STAGE + MAX_STEP }>(format, &text[read..][..chunk], out);
        read += more;
        if !can_go_on || read >= len / 2 + len / 4 || text.len() - read <= TAIL {
            return (read, can_go_on);
        }
    }
}

/// Decodes `text` through a stage of `LEN`. Returns how much it read, and whether to go on.
#[inline(always)]
fn staged<const SECRET: bool, const LEN: usize>(
    format: &Format,
    text: &[u8],
    out: &mut Bytes,
) -> (usize, bool) {
    let (kept, done) = compacted::<SECRET, LEN, _>(format, text, |kept| {
        (kept.len(), unbroken::<SECRET>(format, kept, out))
    });
    // Reading stops at the first kept byte that is not done. Either search is short beside the
    // work that it ends.
    let mut places =
        (0..text.len()).filter(|&at| !format.alphabet().is_skipped::<SECRET>(text[at]));
    let all_groups_done = kept - done < format.radix().group_symbols();
    let stop = match kept - done {
        0 => None,
        left if left <= done => places.nth_back(left - 1),
        _ => places.nth(done),
    };
    let read = stop.unwrap_or(text.len());
    (read, all_groups_done && read > text.len() / 2)
}

/// Gives `read` what is left of `text` without its skipped bytes, in a stage of `LEN`.
#[inline(always)]
fn compacted<const SECRET: bool, const LEN: usize, T>(
    format: &Format,
    text: &[u8],
    read: impl FnOnce(&[u8]) -> T,
) -> T {
    let mut stage = [Slot::uninit(); LEN];
    let (kept, ()) = Bytes::fill(
        &mut stage,
        #[inline(always)]
        |stage| format.kernels.compact::<SECRET>(text, stage),
    );
    let (result, used) = (read(kept), kept.len() + MAX_STEP);
    if SECRET {
        wipe(&mut stage[..used]);
    }
    result
}
