//! Takes a column through one direction, a chunk of rows at a time.
//!
//! Each row takes the first of three ways that can do it. The first two only succeed or give up.
//!
//! 1. **Joined.** If rows lie side by side and are whole groups, their results lie side by side
//!    too. So one ordinary kernel call does them all. That serves hex, and some fixed widths.
//!    Blocks would take 2.2 to 3.2 times the instructions.
//! 2. **In blocks,** by the [loop over rows](crate::kernel::rows). Alone, short rows would take 2.5
//!    times the instructions.
//! 3. **Alone,** by the code of `encode` or `decode`. Only this way finds a fault in a text.
//!
//! The output grows by the rule in [`output`](super::output).

use alloc::vec::Vec;

use super::chunk::{Chunk, Joined, checked_row};
use super::error::{Cause, ColumnError};
use super::layout::ByteColumn;
use super::offset::ColumnOffset;
use super::output::Growable;
use crate::alphabet::Radix;
use crate::kernel::rows::{CHUNK, Notes, Presence, Rows};

/// A call of the loop over rows repays its set-up if it takes this many.
const WORTHWHILE: usize = 4;

/// The three ways, for encoding or for decoding. Each appends to `out`.
pub(crate) trait Direction {
    type Out: Growable;

    fn radix(&self) -> Radix;

    /// The length of the result for `len` bytes of whole groups.
    fn scale(radix: Radix, len: usize) -> usize;

    /// Fails if the output would pass what the offsets count, where that can be known before
    /// anything is allocated.
    fn check_len(&mut self, _out: &Self::Out) -> Result<(), ColumnError> {
        Ok(())
    }

    /// Takes all the rows or none, and returns which.
    fn joined(&mut self, rows: Joined, out: &mut Self::Out) -> bool;

    /// Takes some of the rows, notes their ends, and returns their number.
    fn in_blocks(&self, rows: Rows, out: &mut Self::Out) -> usize;

    /// Takes the row with this `index`.
    fn alone(&mut self, index: usize, row: &[u8], out: &mut Self::Out) -> Result<(), ColumnError>;
}

/// Both outputs, which are cut back to these lengths after an error or a panic in `on_error`.
struct Outputs<'a, Out: Growable, O> {
    out: &'a mut Out,
    offsets: &'a mut Vec<O>,
    cut_back_to: Option<(usize, usize)>,
    capacity: usize,
}

impl<Out: Growable, O> Drop for Outputs<'_, Out, O> {
    #[inline]
    fn drop(&mut self) {
        if let Some((len, count)) = self.cut_back_to {
            self.out.truncate(len);
            self.offsets.truncate(count);
        }
        self.out.release_spare(self.capacity);
    }
}

/// Appends the result of each row, or after an error, nothing.
#[cfg_attr(not(basewide_dev), inline(always))]
pub(crate) fn append<D: Direction, O: ColumnOffset>(
    mut direction: D,
    column: ByteColumn<'_>,
    out: &mut D::Out,
    offsets: &mut Vec<O>,
) -> Result<(), ColumnError> {
    let (cut_back_to, capacity) = (Some((out.len(), offsets.len())), out.capacity());
    let mut outputs = Outputs { out, offsets, cut_back_to, capacity };
    let (out, offsets) = (&mut *outputs.out, &mut *outputs.offsets);
    column.check()?;
    let more = column.rows.saturating_add(offsets.is_empty().into());
    let mut for_later = 0;
    if offsets.capacity() - offsets.len() < more {
        direction.check_len(out)?;
        // The offsets get exactly what they need now, and room for later columns only at the end.
        // So that room cannot crowd out this column's results.
        for_later = (offsets.len() / 8).saturating_sub(more);
        offsets.try_reserve_exact(more).map_err(|_| ColumnError(Cause::OutOfMemory))?;
    }
    if offsets.is_empty() {
        out.check_len(0, O::MAX_LEN)?;
        offsets.push(O::of_len(out.len()));
    }
    let (mut notes, mut first) = (Notes::new(), 0);
    let mut backoff = Backoff { rows_left: 0, next: 1 };
    while let Some(chunk) = Chunk::at(&column, first)? {
        let (radix, start) = (direction.radix(), out.len());
        if chunk.joined(radix).is_some_and(|rows| direction.joined(rows, out)) {
            chunk.append_ends(start, radix, D::scale, offsets);
        } else {
            by_rows(&mut direction, &chunk, &mut notes, &mut backoff, out)?;
            offsets.extend(notes.ends[..chunk.rows.len()].iter().map(|&end| O::of_len(end)));
        }
        out.check_len(0, O::MAX_LEN)?;
        first = chunk.rows.end;
    }
    _ = offsets.try_reserve_exact(for_later);
    outputs.cut_back_to = None;
    Ok(())
}

/// How many rows go alone before the loop over rows gets another try. That doubles while it keeps
/// giving up early, so a column of long, wrapped or bad rows pays for few tries. Trying at every
/// row takes 1.35 times the instructions.
struct Backoff {
    rows_left: usize,
    next: usize,
}

/// Takes the rows of `chunk` in blocks or alone, and notes their ends.
#[cfg_attr(not(basewide_dev), inline(always))]
fn by_rows<D: Direction>(
    direction: &mut D,
    chunk: &Chunk,
    notes: &mut Notes,
    backoff: &mut Backoff,
    out: &mut D::Out,
) -> Result<(), ColumnError> {
    let (source, first, count) = (chunk.read(notes), chunk.rows.start, chunk.rows.len().min(CHUNK));
    let mut at = 0;
    while at < count {
        if backoff.rows_left == 0 {
            let (range, width, start) = (at..count, chunk.width(), out.len());
            let done = direction.in_blocks(Rows { source, notes, range, width, start }, out);
            at += done;
            if at >= count {
                break;
            }
            backoff.rows_left = if done < WORTHWHILE { backoff.next } else { 1 };
            backoff.next = (2 * backoff.rows_left).min(CHUNK);
        }
        let stop = count.min(at + backoff.rows_left);
        backoff.rows_left -= stop - at;
        while at < stop {
            if notes.presence[at] == Presence::Present {
                let row = checked_row(source, notes, first, at)?;
                direction.alone(first + at, row, out)?;
            }
            notes.ends[at] = out.len();
            at += 1;
        }
    }
    Ok(())
}
