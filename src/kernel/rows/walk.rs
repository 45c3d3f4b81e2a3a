//! Finds each row, and walks over them.

use core::hint::black_box;
use core::ops::Range;
use core::ptr;

use super::WINDOW;
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::slice_ext::SliceExt;

/// The bytes in one of Arrow's views.
pub(crate) const VIEW: usize = 16;

/// The longest value that a view holds itself.
const MAX_INLINE: usize = 12;

/// The rows in a chunk. Its [`Notes`] take 4 KiB of stack.
pub(crate) const CHUNK: usize = 256;

/// Where the rows of a chunk are.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// Each lies in these bytes, between two neighbours in [`Notes::bounds`].
    Adjacent(&'a [u8]),
    /// `views` goes on to the column's end, so that a block can read past a value in its view.
    Views { views: &'a [u8], buffers: &'a [&'a [u8]] },
}

/// What is known about each row of a chunk. It is one struct, so that one register reaches it all.
pub(crate) struct Notes {
    pub(crate) bounds: [usize; CHUNK + 1],
    pub(crate) presence: [Presence; CHUNK],
    /// Where its result ends in the output.
    pub(crate) ends: [usize; CHUNK],
}

impl Notes {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { bounds: [0; CHUNK + 1], presence: [Presence::Null; CHUNK], ends: [0; CHUNK] }
    }
}

/// Whether a row is null, as a mask for its length. So a null row is an empty one, with no branch.
#[derive(Clone, Copy, PartialEq)]
#[repr(i8)]
pub(crate) enum Presence {
    Null = 0,
    Present = -1,
}

impl Presence {
    /// `len`, or 0 for a null row.
    #[inline(always)]
    pub(super) fn keep(self, len: usize) -> usize {
        len & self as isize as usize
    }
}

impl<'a> Source<'a> {
    /// The bytes of row `at`, unless it is outside its buffer.
    #[inline(always)]
    pub(crate) fn get(self, notes: &Notes, at: usize) -> Option<&'a [u8]> {
        match self {
            Self::Adjacent(values) => values.get(notes.bounds[at]..notes.bounds[at + 1]),
            Self::Views { views, buffers } => {
                let view = views.array(at * VIEW);
                match view_len(view) {
                    len @ ..=MAX_INLINE => Some(view.part(4, len)),
                    len => buffers.get(field(view, 8))?.get(field(view, 12)..)?.get(..len),
                }
            }
        }
    }
}

#[inline(always)]
pub(crate) fn view_len(view: &[u8; VIEW]) -> usize {
    field(view, 0)
}

#[inline(always)]
fn field(view: &[u8; VIEW], at: usize) -> usize {
    u32::from_ne_bytes(*view.array(at)) as usize
}

/// Some rows of a chunk.
pub(crate) struct Rows<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) notes: &'a mut Notes,
    pub(crate) range: Range<usize>,
    /// The length of every row, if the layout fixes that.
    pub(crate) width: Option<usize>,
    /// The length of the output before the first of them.
    pub(crate) start: usize,
}

/// The rows that a loop has done, and the slots that it has filled for them.
pub(crate) type RowsAndWritten = (usize, usize);

/// A row of `len` bytes at the front of `input`, and the slots for its result.
pub(crate) struct Row<'a> {
    pub(crate) input: &'a [u8; WINDOW],
    pub(crate) len: usize,
    pub(crate) presence: Presence,
    pub(super) output: &'a mut [Slot; WINDOW],
}

/// A row's length, and a window from its start on. The length is not checked.
type Found<'a> = (&'a [u8; WINDOW], usize);

// The loops use pointers. With checked slices they take a third more instructions.
impl<'a> Rows<'a> {
    /// Gives each row to `write`, which returns how many slots it has filled, until it gives up.
    #[inline(always)]
    pub(super) fn for_each(
        self,
        slots: &mut [Slot],
        write: impl Fn(Row) -> Option<usize>,
    ) -> RowsAndWritten {
        match self.source {
            Source::Adjacent(values) => {
                let Some(last) = values.len().checked_sub(WINDOW) else { return (0, 0) };
                self.walk(
                    (CHUNK, slots),
                    #[inline(always)]
                    |notes, at| {
                        let (start, end) = (notes.bounds[at], notes.bounds[at + 1]);
                        if start > last {
                            return None;
                        }
                        // SAFETY: a window follows `last`.
                        let window = unsafe { &*values.as_ptr().add(start).cast() };
                        Some((window, notes.presence[at].keep(end.wrapping_sub(start))))
                    },
                    write,
                )
            }
            Source::Views { views, buffers } => {
                let buffers = if buffers.is_empty() { const { &[&[] as &[u8]] } } else { buffers };
                self.walk(
                    (views.len().saturating_sub(4 + WINDOW) / VIEW, slots),
                    #[inline(always)]
                    |notes, at| {
                        // SAFETY: `at` is below the count, which leaves so many bytes.
                        let views = unsafe { &*views.as_ptr().add(at * VIEW).cast() };
                        viewed(views, buffers, notes.presence[at])
                    },
                    write,
                )
            }
        }
    }

    /// It calls `find` for no row from `count` on.
    #[inline(always)]
    fn walk(
        self,
        (count, slots): (usize, &mut [Slot]),
        find: impl Fn(&Notes, usize) -> Option<Found<'a>>,
        write: impl Fn(Row) -> Option<usize>,
    ) -> RowsAndWritten {
        let Self { notes, range, start, .. } = self;
        let Some(room) = slots.len().checked_sub(WINDOW) else { return (0, 0) };
        // `end` counts from the start of the whole output, which is at `origin`.
        let (origin, last) = (slots.as_mut_ptr().wrapping_sub(start), start.saturating_add(room));
        let (count, mut at, mut end) = (count.min(range.end).min(CHUNK), range.start, start);
        while at < count && end <= last {
            // SAFETY: that is within the slots, and a window follows `last`.
            let output = unsafe { &mut *origin.wrapping_add(end).cast() };
            let Some((input, len)) = find(notes, at) else {
                cold_path();
                break;
            };
            let Some(filled) = write(Row { input, len, presence: notes.presence[at], output })
            else {
                cold_path();
                break;
            };
            end += filled;
            notes.ends[at] = end;
            at += 1;
        }
        (at - range.start, end - start)
    }
}

/// The row of the view that `views` starts with.
///
/// Whether a value is in its view is as hard to predict as its length. So this works out both
/// places, and picks one with no branch.
#[inline(always)]
fn viewed<'a>(
    views: &'a [u8; 4 + WINDOW],
    buffers: &[&'a [u8]],
    presence: Presence,
) -> Option<Found<'a>> {
    let view = views.array(0);
    let len = presence.keep(view_len(view));
    // For a value in its view, the other fields are data, and this mask makes them 0. A compiler
    // that could see it would branch on it.
    let outside = black_box(usize::from(len > MAX_INLINE).wrapping_neg());
    let (buffer, start) = (buffers.get(field(view, 8) & outside)?, field(view, 12));
    if start.saturating_add(WINDOW) & outside > buffer.len() {
        return None;
    }
    let inside = views.array::<WINDOW>(4).as_ptr().expose_provenance();
    let elsewhere = buffer.as_ptr().expose_provenance().wrapping_add(start);
    let window = ptr::with_exposed_provenance(inside ^ (inside ^ elsewhere) & outside);
    // SAFETY: it is `inside`, or else `elsewhere`, which a window has just been found to follow.
    Some((unsafe { &*window }, len))
}
