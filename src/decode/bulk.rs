//! Takes the kernels through as much text as they can manage, by the fastest of four ways.
//!
//! 1. Regular lines are decoded where they lie: one shows the width and the ending of the rest.
//! 2. So is a run of symbols.
//! 3. So is text with a skipped byte here and there, except around each.
//! 4. Anything else has its skipped bytes squeezed out, a chunk at a time, into a stage.
//!
//! It deals only in whole groups and skipped bytes, and stops short of anything else.

use crate::buffer::{Bytes, Slot};
use crate::kernel::{COMPACT_SLACK, Kernels, Lines};

/// Less text than this is not worth a kernel's call.
const MIN_TEXT: usize = 8;
/// The most padding and white space that is looked for at the end.
pub(super) const MAX_TRAILER: usize = 16;
/// How far the end of a line is looked for.
const MAX_WIDTH: usize = 256;
/// The stage shares the first-level cache with the input and the output.
const CHUNK: usize = 4096;
/// The most chunks that are compacted before the faster ways get another try.
const MAX_CHUNKS: usize = 64;

/// Decodes from the start of `text`, which is the start of a group, and returns how much it read.
#[inline(never)]
pub(super) fn decode(kernels: &Kernels, text: &[u8], out: &mut Bytes) -> usize {
    let alphabet = kernels.alphabet();
    // Without its trailer, the last run can go to the kernel in one piece.
    let is_trailer = |byte: &&u8| !alphabet.is_symbol(**byte);
    let body = text.len() - text.iter().rev().take(MAX_TRAILER).take_while(is_trailer).count();

    let (mut rest, mut chunks) = (&text[..body], 1);
    while rest.len() >= MIN_TEXT {
        let before = rest.len();
        if alphabet.skips() {
            rest = &rest[lines(kernels, rest, out)..];
        }
        rest = &rest[run(kernels, rest, out)..];
        if !alphabet.skips() || rest.len() < MIN_TEXT {
            break;
        }
        rest = &rest[kernels.decode_sparse(rest, out)..];
        if before - rest.len() >= CHUNK.min(before / 2) {
            chunks = 1;
            continue;
        }
        // Each try that gets little done doubles the wait for the next, so ragged text pays
        // for few of them.
        for _ in 0..chunks {
            let (read, can_go_on) = chunk(kernels, rest, out);
            rest = &rest[read..];
            if !can_go_on {
                return body - rest.len();
            }
        }
        chunks = MAX_CHUNKS.min(2 * chunks);
    }
    body - rest.len()
}

/// The most symbols, in whole groups, whose bytes fit in `out`.
#[inline(always)]
fn symbols_that_fit(kernels: &Kernels, out: &Bytes) -> usize {
    kernels.radix().groups_in_bytes(out.room()) * kernels.radix().group_symbols()
}

/// Decodes the symbols that `text` starts with, or most of them.
#[inline(always)]
fn run(kernels: &Kernels, text: &[u8], out: &mut Bytes) -> usize {
    let len = kernels.radix().whole_symbols(text.len()).min(symbols_that_fit(kernels, out));
    len - kernels.decode(&text[..len], out)
}

/// Decodes regular lines, of which the first may be just the end of one.
#[inline(always)]
pub(super) fn lines(kernels: &Kernels, text: &[u8], out: &mut Bytes) -> usize {
    let mut rest = text;
    for _ in 0..2 {
        let (line, after) = rest.split_at(kernels.scan(&rest[..rest.len().min(MAX_WIDTH)]));
        let is_skipped = |byte: &&u8| kernels.alphabet().is_skipped(**byte);
        let (ending, next) =
            after.split_at(after.iter().take(Lines::MAX_ENDING).take_while(is_skipped).count());
        let Some(first) = ending.first() else { break };

        let shape = Lines::new(line.len(), ending);
        if next.get(line.len()) == Some(first)
            && shape.suit(kernels.radix())
            && let count @ 1.. = kernels.decode_lines(&shape, rest, out)
        {
            rest = &rest[count * shape.stride()..];
            break;
        }
        let read = run(kernels, line, out);
        if read < line.len() {
            rest = &rest[read..];
            break;
        }
        rest = next;
    }
    text.len() - rest.len()
}

/// Compacts and decodes one chunk. Returns how much it read, and whether to go on.
#[inline(never)]
fn chunk(kernels: &Kernels, text: &[u8], out: &mut Bytes) -> (usize, bool) {
    let chunk = &text[..text.len().min(CHUNK).min(symbols_that_fit(kernels, out))];
    if chunk.len() < MIN_TEXT {
        return (0, false);
    }
    let mut stage = [Slot::uninit(); CHUNK + COMPACT_SLACK];
    let kept = kernels.compact(chunk, &mut stage);
    let done = run(kernels, kept, out);

    // Reading stops at the first kept byte that is not done. Either search is short beside the
    // work that it ends.
    let mut places = (0..chunk.len()).filter(|&at| !kernels.alphabet().is_skipped(chunk[at]));
    let left = kept.len() - done;
    let all_groups_done = left < kernels.radix().group_symbols();
    let stop = match left {
        0 => None,
        _ if all_groups_done => places.nth_back(left - 1),
        _ => places.nth(done),
    };
    let read = stop.unwrap_or(chunk.len());
    (read, all_groups_done && read >= chunk.len() / 2)
}
